/* Written by tools/fit_weights.py.
 * Fitted on the UCI Cuff-Less Blood Pressure Estimation set (Kachuee et al. 2015, CC BY 4.0). */
#include "weights.h"

/* clang-format off */
const int16_t ucf_scale[UCF_FUSED] = {2713, 1047, 7570, 1812, 3182, 1142, 3598, 4053, 1736, 1783, 3140, 12005};

const ucf_population ucf_weights[2] = {
    {
        .mean = 1298,
        .weight = {-63, 258, 114, -69, -146, 315, 182, -268, 462, 370, -200, -55},
        .variance = {518, 518, 2511, 12919, 23667, 1600, 8, 3651},
        .slope = {-322, 18, -961, 220},
    },
    {
        .mean = 670,
        .weight = {-43, 204, 27, -24, -59, 125, 82, -118, 229, 106, -78, -22},
        .variance = {177, 177, 750, 1255, 5688, 1600, 640, 1175},
        .slope = {-316, -61, -424, 268},
    },
};

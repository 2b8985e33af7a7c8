/* Written by tools/fit_weights.py.
 * Fitted on the UCI Cuff-Less Blood Pressure Estimation set (Kachuee et al. 2015, CC BY 4.0). */
#include "weights.h"

/* clang-format off */
const int16_t ucf_scale[UCF_FUSED] = {2713, 1047, 7570, 1812, 3182, 1005, 3598, 4053, 1736, 1783, 3140, 12005};

const ucf_population ucf_weights[2] = {
    {
        .mean = 1298,
        .weight = {-67, 370, 97, -117, -187, 278, 191, -233, 423, 391, -187, -59},
        .variance = {537, 537, 2622, 13987, 24621, 1600, 121, 3159},
        .slope = {-322, 18, -961, 220},
    },
    {
        .mean = 670,
        .weight = {-45, 248, 25, -51, -75, 100, 87, -106, 214, 111, -68, -24},
        .variance = {186, 186, 786, 1481, 5812, 1600, 804, 965},
        .slope = {-316, -61, -424, 268},
    },
};

/* Written by tools/fit_weights.py.
 * Fitted on the UCI Cuff-Less Blood Pressure Estimation set (Kachuee et al. 2015, CC BY 4.0). */
#include "weights.h"

/* clang-format off */
const int16_t ucf_scale[UCF_FUSED] = {2713, 1047, 7590, 1812, 3183, 1005, 3602, 4068, 1738, 1784, 3157, 12003};

const ucf_population ucf_weights[2] = {
    {
        .mean = 1298,
        .weight = {-65, 373, 93, -120, -186, 279, 194, -234, 425, 392, -183, -59},
        .variance = {538, 538, 2624, 14220, 24616, 1600, 120, 3138},
        .slope = {-323, 19, -960, 220},
    },
    {
        .mean = 670,
        .weight = {-45, 249, 23, -53, -74, 100, 89, -106, 216, 111, -65, -24},
        .variance = {186, 186, 787, 1522, 5812, 1600, 803, 961},
        .slope = {-316, -61, -423, 268},
    },
};

/* Written by tools/fit_weights.py.
 * Fitted on the UCI Cuff-Less Blood Pressure Estimation set (Kachuee et al. 2015, CC BY 4.0). */
#include "weights.h"

/* clang-format off */
const ucf_population ucf_weights = {
    .mean = {1298, 670},
    .steady = 13,
    .scale = {2719, 1039, 329, 2369, 1867, 3224, 1049, 3679, 4114, 1752, 1792, 3200, 2578},
    .weight = {
        {-74, 346, -5, 101, -136, -212, 266, 207, -249, 449, 389, -196, -230},
        {-48, 222, -20, 24, -76, -89, 88, 91, -104, 226, 115, -71, -108},
    },
    .variance = {
        {102, 0, 2930, 3640, 3416, 946, 1600, 10075},
        {114, 0, 950, 539, 1018, 78, 1600, 10492},
    },
    .slope = {
        {-412, -32, -820, 337},
        {-161, -53, -338, 233},
    },
};

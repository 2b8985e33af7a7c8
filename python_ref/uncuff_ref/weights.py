"""Written by tools/fit_weights.py. core_c/src/weights.h gives the units.

Fitted on the UCI Cuff-Less Blood Pressure Estimation set (Kachuee et al. 2015, CC BY 4.0).
"""

SCALE = (2713, 1047, 7590, 1812, 3183, 1005, 3602, 4068, 1738, 1784, 3157, 12003)


class _Sbp:
    mean = 1298
    weight = (-65, 373, 93, -120, -186, 279, 194, -234, 425, 392, -183, -59)
    variance = (538, 538, 2624, 14220, 24616, 1600, 120, 3138)
    slope = (-323, 19, -960, 220)


class _Dbp:
    mean = 670
    weight = (-45, 249, 23, -53, -74, 100, 89, -106, 216, 111, -65, -24)
    variance = (186, 186, 787, 1522, 5812, 1600, 803, 961)
    slope = (-316, -61, -423, 268)


WEIGHTS = (_Sbp, _Dbp)

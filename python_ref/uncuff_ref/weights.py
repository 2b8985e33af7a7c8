"""Written by tools/fit_weights.py. core_c/src/weights.h gives the units.

Fitted on the UCI Cuff-Less Blood Pressure Estimation set (Kachuee et al. 2015, CC BY 4.0).
"""

SCALE = (2713, 1047, 7570, 1812, 3182, 1005, 3598, 4053, 1736, 1783, 3140, 12005)


class _Sbp:
    mean = 1298
    weight = (-67, 370, 97, -117, -187, 278, 191, -233, 423, 391, -187, -59)
    variance = (537, 537, 2622, 13987, 24621, 1600, 121, 3159)
    slope = (-322, 18, -961, 220)


class _Dbp:
    mean = 670
    weight = (-45, 248, 25, -51, -75, 100, 87, -106, 214, 111, -68, -24)
    variance = (186, 186, 786, 1481, 5812, 1600, 804, 965)
    slope = (-316, -61, -424, 268)


WEIGHTS = (_Sbp, _Dbp)

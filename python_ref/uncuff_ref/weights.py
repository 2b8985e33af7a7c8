"""Written by tools/fit_weights.py. core_c/src/weights.h gives the units.

Fitted on the UCI Cuff-Less Blood Pressure Estimation set (Kachuee et al. 2015, CC BY 4.0).
"""

SCALE = (2713, 1047, 7570, 1812, 3182, 1142, 3598, 4053, 1736, 1783, 3140, 12005)


class _Sbp:
    mean = 1298
    weight = (-63, 258, 114, -69, -146, 315, 182, -268, 462, 370, -200, -55)
    variance = (518, 518, 2511, 12919, 23667, 1600, 8, 3651)
    slope = (-322, 18, -961, 220)


class _Dbp:
    mean = 670
    weight = (-43, 204, 27, -24, -59, 125, 82, -118, 229, 106, -78, -22)
    variance = (177, 177, 750, 1255, 5688, 1600, 640, 1175)
    slope = (-316, -61, -424, 268)


WEIGHTS = (_Sbp, _Dbp)

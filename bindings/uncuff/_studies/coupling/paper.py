"""The figures of Martinez et al., J. Clin. Med. 2018, tables 1 to 3."""

from .records import BACKWARD, FORWARD

SUBJECTS = (43, 40, 37)
ALIGNED_R = (0.941, 0.917, 0.932)
# Normal against prehypertensive, normal against hypertensive, the last two, and all three.
P_VALUES = {
    "unaligned_r": (0.4466, 0.4552, 0.9600, 0.6726),
    "COH": (0.2355, 0.0069, 0.1630, 0.0281),
    "pCOH": (0.2355, 0.0069, 0.1630, 0.0281),
    f"PDC {BACKWARD}": (0.6258, 0.1861, 0.4536, 0.4248),
    f"DTF {BACKWARD}": (0.5324, 0.2061, 0.4475, 0.4219),
    f"ffDTF {BACKWARD}": (0.2527, 0.2928, 0.9715, 0.4352),
    f"dDTF {BACKWARD}": (0.2681, 0.2973, 0.9552, 0.4506),
    f"PDC {FORWARD}": (0.0264, 0.0102, 0.7250, 0.0188),
    f"DTF {FORWARD}": (0.1788, 0.0479, 0.5995, 0.1304),
    f"ffDTF {FORWARD}": (0.0762, 0.0022, 0.1128, 0.0064),
    f"dDTF {FORWARD}": (0.0718, 0.0020, 0.1249, 0.0061),
}
# From COH, PDC, DTF, ffDTF, dDTF and all five.
ACCURACY = {
    "Linear": (66.3, 51.3, 53.8, 65.0, 62.5, 70.0),
    "Diagonal linear": (66.3, 51.3, 53.8, 65.0, 62.5, 70.0),
    "Quadratic": (60.0, 52.5, 50.0, 62.5, 62.5, 58.8),
    "Diagonal quadratic": (60.0, 52.5, 50.0, 62.5, 62.5, 65.0),
    "Mahalanobis": (70.0, 52.5, 48.8, 61.3, 61.3, 65.0),
    "SVM": (66.3, 55.0, 53.7, 56.2, 56.2, 67.5),
    "Nearest neighbour": (63.8, 45.0, 56.2, 47.5, 47.5, 71.3),
    "Tree": (71.3, 57.5, 65.0, 52.5, 57.5, 60.0),
    "Naive Bayes": (62.5, 52.5, 50.0, 62.5, 62.5, 65.0),
    "Output codes": (53.7, 53.7, 53.7, 53.7, 53.7, 60.0),
    "Ensemble": (63.8, 51.2, 50.0, 53.7, 56.2, 62.5),
    "Neural network": (77.5, 66.3, 63.7, 78.8, 67.5, 87.5),
}
MAJORITY = 100 * SUBJECTS[0] / (SUBJECTS[0] + SUBJECTS[2])

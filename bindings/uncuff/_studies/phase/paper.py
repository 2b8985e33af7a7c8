"""The figures of Kern and Bernhard: table 1, section 2.3, equation 9 and figure 9."""

PRESSURES = ("sbp", "mean", "dbp")

R = {
    "transit_foot": (-0.3805, -0.4177, -0.4341),
    "transit_upstroke": (-0.5558, -0.5931, -0.6119),
    "transit_peak": (-0.5984, -0.6296, -0.6471),
    "single": (0.8600, 0.9002, 0.8391),
    "multi": (0.8837, 0.9146, 0.8742),
    "coherent": (0.8945, 0.9322, 0.9082),
    "zero_padded": (0.5778, 0.5828, 0.4849),
    "heart_rate": (0.8936, 0.9305, 0.8774),
}
BATCH = {"multi": (5, 5, 8), "coherent": (15, 15, 11)}
SLOPE = 39.5549  # mmHg of SBP for each radian
GENERATED_SBP = tuple(110 + 3.5 * k for k in range(21))

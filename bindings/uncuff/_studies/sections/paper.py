"""The figures of Shin and Min 2017: table 3."""

PRESSURES = ("sbp", "dbp", "pulse", "map")
OLDEST = 30  # years; the paper's 25 subjects were 17 to 29

R = {
    "pp": (-0.092, -0.258, 0.017, -0.199),
    "pn": (-0.330, -0.412, -0.174, -0.436),
    "nn": (0.501, -0.005, 0.548, 0.327),  # the text gives the first and third as negative
    "np": (0.206, -0.181, 0.309, 0.036),
    "height": (0.703, 0.171, 0.736, 0.514),
    "pressure_index": (0.826, 0.122, 0.852, 0.601),
}

"""Which stage each source file belongs to. C files and modules of uncuff_ref have the same names."""

# Their time is charged to the stage that called them.
HELPERS = "Shared helpers"
ENGINE = "Engine"

FILES = {
    "Filter": ("filter", "marks"),
    "Beat detector": ("detector", "pulse"),
    "Quality": ("quality",),
    "Sections": ("sections",),
    "Harmonics": ("shape", "harmonics", "coherent"),
    "SpO2": ("spo2",),
    "R peaks, arrival": ("rpeak", "arrival"),
    "Pressure": (
        "estimator",
        "features",
        "sawtooth",
        "fusion",
        "reading",
        "regression",
        "weights",
        "calibration",
    ),
    ENGINE: ("engine", "beat"),
    HELPERS: ("fixed", "wave", "tables", "types", "libgcc"),
}


def stage_of(file):
    """A file that is not listed is a stage of its own."""
    return next((stage for stage, files in FILES.items() if file in files), file)


def in_order(stages):
    return [stage for stage in dict.fromkeys([*FILES, *sorted(stages)]) if stage in stages]

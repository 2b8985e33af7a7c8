"""Units, errors, configuration and the beat record. core_c/include/uncuff/types.h describes each field."""

# MicroPython compiles `_NAME = const(n)` to the bare number, which saves heap and a lookup.
try:
    from micropython import const as const  # type: ignore[import-not-found, attr-defined, unused-ignore]
except ImportError:

    def const(value: int) -> int:  # type: ignore[misc, no-redef, unused-ignore]
        return value


NONE = -0x20000000
SAMPLE_MAX = 0xFFFFFF
SECOND = 12800
TIME_MASK = 0xFFFFFFF
TURN = 65536
ONE = 4096

OK = 0
BAD_PPG_RATE = 1
BAD_ECG_RATE = 2
BAD_SETTING = 3
BAD_CUFF = 4
NO_SIGNAL = 5
NOTHING_TO_UNDO = 6
BLOB_TRUNCATED = 7
BLOB_FOREIGN = 8
BLOB_VERSION = 9
BLOB_CORRUPT = 10

NO_CONTACT = 1
NOISE = 2
CLIPPED = 4
GAP = 8
ODD_SHAPE = 16
IRREGULAR = 32

MODEL_FUSED = 0
MODEL_TRANSIT = 1
MODEL_PHASE = 2
MODEL_SECTIONS = 3
MODEL_RATE = 4

GIVEN = 0
UNCALIBRATED = 1
EXPIRED = 2
UNRELIABLE = 3


class Config:
    """The defaults of ucf_default_config(): PPG alone at 100 Hz, rising in systole."""

    def __init__(self) -> None:
        self.ppg_rate_uhz = 100_000_000
        self.ecg_rate_uhz = 0
        self.inverted = 0
        self.contact_level = 0
        self.full_scale = 0
        self.model = MODEL_FUSED
        self.height_mm = 0
        self.cut_delay = 0
        self.batch = 15
        self.spo2_curve = [1100, -250, 0]

    def copy(self) -> "Config":
        other = Config()
        for name in other.__dict__:
            setattr(other, name, getattr(self, name))
        other.spo2_curve = list(self.spo2_curve)
        return other


class Beat:
    """One beat, from its foot to the next. A field that was not measured is NONE."""

    def __init__(self) -> None:
        self.time = self.reported = self.flags = self.interval = self.rate = NONE
        self.foot = self.peak = self.period = self.width = NONE
        self.amplitude = self.slope = self.likeness = self.pat = NONE
        self.harmonic = [NONE] * 3
        self.phase = [NONE] * 3
        self.phase_shift = self.phase_invariant = self.coherent_shift = NONE
        self.section = [NONE] * 8
        self.section_mean = [NONE] * 4
        self.section_ratio = self.pressure_index = self.spo2 = self.withheld = NONE
        self.sbp = self.dbp = self.map = self.sbp_sd = self.dbp_sd = self.map_sd = NONE

    def record(self) -> list[int]:
        """The fields in the order of the C struct."""
        return (
            [self.time, self.reported, self.flags, self.interval, self.rate]
            + [self.foot, self.peak, self.period, self.width]
            + [self.amplitude, self.slope, self.likeness, self.pat]
            + self.harmonic
            + self.phase
            + [self.phase_shift, self.phase_invariant, self.coherent_shift]
            + self.section
            + self.section_mean
            + [self.section_ratio, self.pressure_index, self.spo2, self.withheld]
            + [self.sbp, self.dbp, self.map, self.sbp_sd, self.dbp_sd, self.map_sd]
        )

"""What a recording comes to: the headline figures, and the tables of its beats and cuff readings."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import Withheld
from .spans import REASONS
from .tables import ABSENT, Table, clock, counted, number
from .timeline import Reading

WITHHELD = {
    Withheld.UNCALIBRATED: "not calibrated",
    Withheld.EXPIRED: "calibration expired",
    Withheld.UNRELIABLE: "signal unreliable",
}
# A cuff reading is set beside the estimates of this long before it.
BEFORE_CUFF_S = 10.0


def _quantile(values: NDArray[Any], share: float = 0.5) -> float:
    known = values[np.isfinite(values)]
    return float(np.quantile(known, share)) if len(known) else np.nan


def _pressure(beats: NDArray[Any]) -> str:
    sbp, dbp = _quantile(beats["sbp"]), _quantile(beats["dbp"])
    return f"{sbp:.0f}/{dbp:.0f}" if np.isfinite(sbp) else ABSENT


def _spread(values: NDArray[Any]) -> str:
    low, high = (number(_quantile(values, share), 0) for share in (0.05, 0.95))
    return "steady" if low == high else f"mostly {low} to {high}"


def warnings(beats: NDArray[Any]) -> list[str]:
    if not len(beats):
        return ["No pulse was found in this recording."]
    return [] if beats["good"].any() else ["No beat was good, so this may not be a pulse at all."]


def tiles(beats: NDArray[Any], duration_s: float) -> list[tuple[str, str, str]]:
    """Medians, each with the range that holds 90% of the beats."""
    if np.isfinite(beats["sbp"]).any():
        made = [("Median pressure", f"{_pressure(beats)} mmHg", f"SBP {_spread(beats['sbp'])}")]
    else:
        why = WITHHELD[Withheld(int(np.bincount(beats["withheld"]).argmax()))] if len(beats) else "no pulse"
        made = [("Median pressure", ABSENT, why)]
    for name, label, unit in (
        ("hr_bpm", "Median heart rate", " bpm"),
        ("spo2", "SpO2, uncalibrated", "%"),
        ("pat_ms", "Pulse arrival time", " ms"),
    ):
        good = beats[name][beats["good"]]
        if np.isfinite(good).any():
            made.append((label, f"{_quantile(good):.0f}{unit}", _spread(good)))
    share = f"{np.floor(100 * beats['good'].mean()):.0f}%" if len(beats) else ABSENT
    return [*made, ("Good beats", share, f"of {len(beats):,} in {clock(duration_s)}")]


def _verdicts(beats: NDArray[Any]) -> Table:
    counts = {
        "Good": beats["good"],
        **{f"Rejected: {why}": beats["flags"] & flag > 0 for flag, why in REASONS.items()},
        "With a pressure": np.isfinite(beats["sbp"]),
        **{f"No pressure: {why}": beats["withheld"] == code for code, why in WITHHELD.items()},
    }
    rows = [
        [label, f"{kind.sum():,}", number(100 * kind.mean(), 1)]
        for label, kind in counts.items()
        if kind.any()
    ]
    note = "A beat can be rejected for several reasons."
    return Table(counted(len(beats), "beat").capitalize(), ["", "Beats", "%"], rows, note)


def _readings(beats: NDArray[Any], used: Sequence[Reading], unused: Sequence[Reading]) -> Table:
    rows = []
    for reading in sorted([*used, *unused]):
        time_s, sbp, dbp = reading
        # Only what was reported before the reading, which could not yet know it.
        first, end = np.searchsorted(beats["reported_s"], [time_s - BEFORE_CUFF_S, time_s])
        taken = "no" if reading in unused else "yes"
        rows.append([clock(time_s), f"{sbp:g}/{dbp:g}", _pressure(beats[first:end]), taken])
    note = (
        "How far an estimate lies from the next reading is the one check of accuracy that this page offers."
    )
    return Table("Cuff readings", ["Time", "Cuff", "Estimate just before", "Accepted"], rows, note)


def tables(beats: NDArray[Any], used: Sequence[Reading], unused: Sequence[Reading]) -> list[Table]:
    made = [_readings(beats, used, unused)] if used or unused else []
    return [*made, _verdicts(beats)] if len(beats) else made

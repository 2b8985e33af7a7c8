"""What a recording comes to, as figures and as a few lines of text."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .._beats import Beats, Flag, Withheld
from .._readers.source import plural

_MEASURED = ("hr_bpm", "spo2", "pat_ms", "pressure_index")  # of good beats
_PRESSURES = ("sbp", "dbp", "map", "sbp_sd", "dbp_sd")  # of beats that have one
_KEPT = np.dtype([("flags", "u1"), ("withheld", "u1"), *((name, "f4") for name in _MEASURED + _PRESSURES)])
_WHY_NONE = {
    "uncalibrated": "it takes a cuff reading, as in --cuff 30:120/80",
    "expired": "the calibration has expired, so it takes a new cuff reading",
    "unreliable": "the signal is too unreliable, or lacks what the model needs",
}


class Tally:
    """Keeps of each beat only what the summary needs."""

    def __init__(self) -> None:
        self._kept = bytearray()

    def add(self, beats: Beats) -> None:
        self._kept += beats[list(_KEPT.names or ())].astype(_KEPT).tobytes()

    def figures(self) -> dict[str, Any]:
        """Counts, and medians that are None where nothing was measured."""
        beats = np.frombuffer(self._kept, _KEPT)
        good = beats[beats["flags"] == 0]

        def median(values: Beats) -> float | None:
            known = values[np.isfinite(values)]
            return round(float(np.median(known)), 2) if len(known) else None

        rejected = {str(flag.name).lower(): int((beats["flags"] & int(flag) > 0).sum()) for flag in Flag}
        withheld = {why.name.lower(): int((beats["withheld"] == int(why)).sum()) for why in Withheld if why}
        return {
            "beats": len(beats),
            "good_beats": len(good),
            **{name: median(good[name]) for name in _MEASURED},
            "beats_with_pressure": int(np.isfinite(beats["sbp"]).sum()),
            **{name: median(beats[name]) for name in _PRESSURES},
            "rejected": {why: count for why, count in rejected.items() if count},
            "withheld": {why: count for why, count in withheld.items() if count},
        }


def _length(seconds: float) -> str:
    if seconds < 120:
        return f"{seconds:.1f} s"
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes} min {rest} s" if minutes < 60 else f"{minutes // 60} h {minutes % 60} min"


def _pressure(found: dict[str, Any]) -> str:
    if found["sbp"] is None:
        reasons = {why: n for why, n in found["withheld"].items() if why != "uncalibrated"}
        calibrated = found["cuff_used"] or found["calibration_loaded"]
        why = max(reasons, key=lambda why: reasons[why]) if reasons and calibrated else "uncalibrated"
        if why == "uncalibrated" and found["cuff_used"]:
            return "none: no good beat follows the cuff reading"
        return f"none: {_WHY_NONE[why]}"
    return (
        f"{found['sbp']:.0f}/{found['dbp']:.0f} mmHg, SD {found['sbp_sd']:.0f}/{found['dbp_sd']:.0f} "
        f"({plural(found['beats_with_pressure'], 'beat')}; an estimate, not for medical use)"
    )


def text(found: dict[str, Any], notes: Sequence[str]) -> str:
    """`found` is the object that --json prints."""
    lines = [f"{found['file']}: {_length(found['duration_s'])}", *(f"  {note}" for note in notes), ""]
    if not found["good_beats"]:
        tried = f" None of {plural(found['beats'], 'possible beat')} was good." if found["beats"] else ""
        return "\n".join([*lines, f"No pulse found.{tried}"])
    rejected = ", ".join(f"{why.replace('_', ' ')} {count:,}" for why, count in found["rejected"].items())
    rows = {"Beats": f"{found['beats']:,}, of which {found['good_beats']:,} good"}
    rows["Beats"] += f" (rejected: {rejected})" if rejected else ""
    for title, name, form in (
        ("Median rate", "hr_bpm", "{:.1f} bpm"),
        ("Median SpO2", "spo2", "{:.0f}% (uncalibrated)"),
        ("Median arrival", "pat_ms", "{:.0f} ms after the R peak"),
    ):
        if found[name] is not None:
            rows[title] = form.format(found[name])
    rows["Median pressure"] = _pressure(found)
    return "\n".join([*lines, *(f"{title:<17}{value}" for title, value in rows.items())])

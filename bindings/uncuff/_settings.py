"""Checks settings given in everyday units, and turns them into the engine's configuration."""

import numbers
from collections.abc import Sequence
from typing import TypedDict

from uncuff_ref import types

from ._errors import InputError

MODELS = {
    "fused": types.MODEL_FUSED,
    "transit": types.MODEL_TRANSIT,
    "phase": types.MODEL_PHASE,
    "sections": types.MODEL_SECTIONS,
    "rate": types.MODEL_RATE,
}


class Settings(TypedDict, total=False):
    """The rarer settings of `analyze` and `Monitor`; docs/python.md describes them."""

    cut_delay_s: float | None
    batch: int
    contact_level: float | None
    full_scale: float | None
    spo2_curve: Sequence[float]


def number(value: object, name: str, low: float, high: float, unit: str = "") -> float:
    """The value, if it is a number from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise InputError(f"{name} must be a number, not {value!r}")
    if not low <= float(value) <= high:
        raise InputError(f"{name} must be {low:g} to {high:g}{unit and ' '}{unit}, not {float(value):g}")
    return float(value)


def ppg_rate_uhz(fs: float) -> int:
    return round(1e6 * number(fs, "the PPG's sample rate", 20, 1000, "Hz"))


def ecg_rate_uhz(fs: float) -> int:
    return round(1e6 * number(fs, "the ECG's sample rate", 100, 1000, "Hz"))


def _level(value: float | None, name: str, scale: float) -> int:
    if value is None:
        return 0
    limit = types.SAMPLE_MAX / scale
    return round(number(value, name, -limit, limit) * scale) or 1  # 0 would turn the check off


def configure(
    fs: float,
    ecg_fs: float | None,
    inverted: bool,
    height_cm: float | None,
    model: str,
    scale: float,
    settings: Settings,
) -> types.Config:
    for name in settings.keys() - Settings.__annotations__.keys():
        raise TypeError(f"there is no setting named {name!r}")
    if model not in MODELS:
        raise InputError(f"the model must be one of {', '.join(MODELS)}, not {model!r}")
    if inverted not in (True, False):
        raise InputError(f"inverted must be True or False, not {inverted!r}")
    config = types.Config()
    config.ppg_rate_uhz = ppg_rate_uhz(fs)
    config.ecg_rate_uhz = 0 if ecg_fs is None else ecg_rate_uhz(ecg_fs)
    config.inverted = int(inverted)
    config.model = MODELS[model]
    config.contact_level = _level(settings.get("contact_level"), "contact_level", scale)
    config.full_scale = _level(settings.get("full_scale"), "full_scale", scale)
    if height_cm is not None:
        config.height_mm = round(10 * number(height_cm, "the height", 50, 250, "cm"))
    delay = settings.get("cut_delay_s", 0.0)
    config.cut_delay = (
        types.NONE if delay is None else round(types.SECOND * number(delay, "cut_delay_s", 0, 1, "s"))
    )
    config.batch = round(number(settings.get("batch", config.batch), "batch", 2, 32, "beats"))
    if "spo2_curve" in settings:
        curve = [round(10 * number(c, "a term of spo2_curve", -1000, 1000)) for c in settings["spo2_curve"]]
        if len(curve) not in (2, 3):
            raise InputError(f"spo2_curve must have 2 or 3 terms, not {len(curve)}")
        config.spo2_curve = [*curve, 0][:3]
    return config

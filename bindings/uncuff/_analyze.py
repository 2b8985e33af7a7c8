"""A whole recording through a Monitor."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import repeat
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._beats import Beats, joined
from ._counts import as_samples, scale_for
from ._engines import Name
from ._errors import InputError
from ._monitor import Monitor, check_red
from ._polarity import is_inverted
from ._settings import Settings, ecg_rate_uhz, ppg_rate_uhz

if TYPE_CHECKING:
    from typing_extensions import Unpack

_BLOCK = 1 << 16  # samples a push: its working arrays then stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Result:
    """What `analyze` found."""

    beats: Beats = field(repr=False)
    """A structured array with one row for each beat, and NaN where a value was not measured."""
    inverted: bool
    """The polarity, as given or as decided."""
    calibration: bytes = field(repr=False)
    """The calibration at the end of the recording."""
    unused_cuff: list[tuple[float, float, float]]
    """Readings that had too few good beats before them, or came after the end."""


def recorded(samples: ArrayLike, name: str) -> NDArray[Any]:
    array = as_samples(samples, name)
    if not len(array):
        raise InputError(f"{name} is empty")
    return array


def analyze(
    ppg: ArrayLike,
    fs: float,
    ecg: ArrayLike | None = None,
    red: ArrayLike | None = None,
    cuff: Iterable[Sequence[float]] | None = (),
    height_cm: float | None = None,
    inverted: bool | None = None,
    engine: Name = "c",
    *,
    ecg_fs: float | None = None,
    model: str = "fused",
    calibration: bytes | None = None,
    calibration_age_s: float | None = None,
    **settings: Unpack[Settings],
) -> Result:
    """Find the beats of a recording and, given a cuff reading or a calibration, their blood pressure.

    ppg: the pulse wave (infrared, on an oximeter) at `fs` Hz, from 20 to 1000. Integers are ADC counts of
        up to 24 bits and reach the engine unchanged. Floats are scaled to counts, and NaN is a lost sample.
    ecg: an ECG of the same time, for arrival times, at `ecg_fs` Hz (100 to 1000; `fs` if not given).
    red: raw red light in the units of `ppg`, sample for sample, for SpO2.
    cuff: readings as (t_s, sbp, dbp) in mmHg. Each describes the 10 s before t_s and takes effect at t_s.
    height_cm: the person's height, for the pressure index.
    inverted: True for raw light, which falls in systole. None decides from the recording.
    engine: "c", or "ref" for the Python reference, which gives the same bits slowly.
    model: "fused", a paper's model ("transit", "phase", "sections") or the control "rate".
    calibration: that of an earlier Result, made `calibration_age_s` ago (None: unknown).

    Raises InputError, which names the cause, for anything that it cannot use.
    """
    pulse, rate = recorded(ppg, "ppg"), ppg_rate_uhz(fs) / 1e6
    colour = None if red is None else recorded(red, "red")
    if colour is not None:
        check_red(colour, pulse)
    heart = None if ecg is None else recorded(ecg, "ecg")
    ecg_rate = None
    if heart is not None:
        ecg_rate = ecg_rate_uhz(fs if ecg_fs is None else ecg_fs) / 1e6
        ppg_s, ecg_s = len(pulse) / rate, len(heart) / ecg_rate
        if abs(ppg_s - ecg_s) > 1 + 0.01 * ppg_s:
            raise InputError(
                f"ppg lasts {ppg_s:g} s, but ecg lasts {ecg_s:g} s at {ecg_rate:g} Hz: "
                "give its rate as ecg_fs, or pad the shorter with NaN"
            )
    if inverted is None:
        inverted = is_inverted(pulse, rate)
    monitor = Monitor(
        rate,
        ecg_fs=ecg_rate,
        inverted=inverted,
        ppg_scale=min(scale_for(light) for light in (pulse, colour) if light is not None),
        ecg_scale=None if heart is None else scale_for(heart),
        height_cm=height_cm,
        model=model,
        calibration=calibration,
        calibration_age_s=calibration_age_s,
        engine=engine,
        **settings,
    )
    for reading in () if cuff is None else cuff:
        try:
            at_s, sbp, dbp = reading
        except (TypeError, ValueError):
            raise InputError(f"cuff must be a list of (t_s, sbp, dbp), but holds {reading!r}") from None
        monitor.cuff(sbp, dbp, at_s)
    count = -(-len(pulse) // _BLOCK)
    pieces = (repeat(None) if signal is None else np.array_split(signal, count) for signal in (heart, colour))
    beats = joined([*map(monitor.push, np.array_split(pulse, count), *pieces), monitor.finish()])
    return Result(beats, bool(inverted), monitor.calibration, monitor.unused_cuff)

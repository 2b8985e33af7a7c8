"""Noticing that a calibration already holds a recording's cuff readings, from an earlier run."""

from collections.abc import Callable
from dataclasses import replace

from .. import _cuff
from .._readers.source import plural
from .._readers.stream import Stream
from . import calibration_file
from .run import Request, Run


def counted_once(stream: Stream, request: Request, progress: Callable[[float], None]) -> Run:
    """A run whose readings replace their own earlier copies in the calibration.

    A copy has the same pressures and, to the last bit, the same pulse. Only a run shows the pulse, so
    a trial is made first where the pressures match.
    """
    work = Run(stream, request)
    if request.calibration is None:
        return work
    held = set(calibration_file.readings(request.calibration))
    pressures = {_cuff.tenths(sbp, dbp) for _, sbp, dbp in work.cuff}
    if not any(reading[-2:] in pressures for reading in held):
        return work
    trial = Run(stream, replace(request, calibration=None, calibration_age_s=None))
    for _ in trial.blocks(progress):
        pass
    if copies := held.intersection(calibration_file.readings(trial.monitor.calibration)):
        work = Run(
            stream, replace(request, calibration=calibration_file.without(request.calibration, copies))
        )
        count = plural(len(copies), "cuff reading")
        work.notes.append(f"The calibration already held {count} of this recording; each counts once.")
    return work

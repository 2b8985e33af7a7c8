"""Times the calls of a script on uncuff_ref. Runs unchanged on CPython and MicroPython."""

import gc
import struct
import sys

from uncuff_ref import types
from uncuff_ref.engine import Engine

_ECG, _CUFF = 2, 3
_MASK = 0x3FFFFFFF  # where a board's clock wraps
_FUNCTION = type(lambda: None)


class Stopwatch:
    """Wraps what each stage's modules make public. A call inside another counts for the outer one."""

    def __init__(self, clock, stage_of_module):
        self.ticks = [0] * (max(stage_of_module.values()) + 1)
        self._clock = clock
        self._running = False
        self._originals = []
        modules = {
            name[11:]: module for name, module in sys.modules.items() if name.startswith("uncuff_ref.")
        }
        for file, stage in stage_of_module.items():
            for name, value in list(modules[file].__dict__.items()) if file in modules else ():
                if isinstance(value, type) and getattr(value, "__module__", "") == modules[file].__name__:
                    for method in list(value.__dict__):
                        self._wrap([value], method, getattr(value, method, None), stage)
                elif getattr(value, "__globals__", {}).get("__name__") == modules[file].__name__:
                    self._wrap(modules.values(), name, value, stage)

    def _wrap(self, owners, name, function, stage):
        if name.startswith("_") or not isinstance(function, _FUNCTION):
            return

        def timed(*arguments):
            if self._running:
                return function(*arguments)
            self._running = True
            start = self._clock()
            result = function(*arguments)
            self.ticks[stage] += (self._clock() - start) & _MASK
            self._running = False
            return result

        for owner in owners:
            if getattr(owner, name, None) is function:
                self._originals.append((owner, name, function))
                setattr(owner, name, timed)

    def remove(self):
        for original in self._originals:
            setattr(*original)


def _engine(settings):
    config, engine = types.Config(), Engine()
    for name, value in settings.items():
        setattr(config, name, value)
    if engine.init(config) != types.OK:  # no assert: mpy-cross would drop it, call and all
        raise ValueError(settings)
    return engine


def run(script, settings, clock, stage_ticks=None):
    """`script` is a file of Script.calls. Returns [ticks, *stage_ticks] of each call that completed a beat,
    [calls, ticks] of the other PPG calls and of the ECG calls, and the last beat's record."""
    engine = _engine(settings)
    push_ppg, push_ecg = engine.push_ppg, engine.push_ecg
    stage_ticks = stage_ticks or []
    beats, ppg, ecg = [], [0, 0], [0, 0]
    row = bytearray(12)
    idle = min((-clock() + clock()) & _MASK for _ in range(100))
    gc.collect()
    while script.readinto(row):
        kind, first, second = struct.unpack("<iii", row)
        if kind == _CUFF:
            engine.cuff(first, second)
            continue
        for stage in range(len(stage_ticks)):
            stage_ticks[stage] = 0
        start = clock()
        complete = push_ecg(first) if kind == _ECG else push_ppg(first, second)
        ticks = ((clock() - start) & _MASK) - idle
        if complete:
            beats.append([ticks] + stage_ticks)  # noqa: RUF005
        else:
            total = ecg if kind == _ECG else ppg
            total[0] += 1
            total[1] += ticks
    return beats, ppg, ecg, engine.record()

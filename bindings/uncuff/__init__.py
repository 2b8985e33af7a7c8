"""Beats and cuff-calibrated blood pressure from a PPG. Not a medical device.

`analyze` takes a whole recording, `Monitor` takes a stream, and `detect_r_peaks` takes an ECG alone.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ._errors import InputError
from ._version import VERSION as __version__

if TYPE_CHECKING:
    from ._analyze import Result, analyze
    from ._beats import Flag, Withheld
    from ._monitor import Monitor
    from ._r_peaks import detect_r_peaks

__all__ = ["Flag", "InputError", "Monitor", "Result", "Withheld", "__version__", "analyze", "detect_r_peaks"]

# Imported on first use, so that `uncuff --help` does not wait for NumPy.
_HOMES = {
    "Flag": "_beats",
    "Monitor": "_monitor",
    "Result": "_analyze",
    "Withheld": "_beats",
    "analyze": "_analyze",
    "detect_r_peaks": "_r_peaks",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'uncuff' has no attribute {name!r}")
    globals()[name] = getattr(import_module(f".{_HOMES[name]}", __name__), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})

"""Channels of formats that state their own rate."""

from .._errors import InputError
from .source import Channel, Options, Series, Signal
from .table import AGREE


def rated_channel(name: str, number: int, samples: Series, fs: float, options: Options) -> Channel:
    def open_as(role: str) -> Signal:
        flag, given = ("--ecg-fs", options.ecg_fs) if role == "ecg" else ("--fs", options.fs)
        if role != "ppg" and not (role == "ecg" and given):
            given = None
        if given:
            differs = not abs(fs / given - 1) <= AGREE
            warnings = (f"{flag} {given:g} is used, but the header says {fs:g} Hz.",) if differs else ()
            return Signal(samples, given, notes=(f"Rate: {given:g} Hz, from {flag}.",), warnings=warnings)
        if not 0 < fs < 1e7:
            raise InputError(f"its header gives a sample rate of {fs:g} Hz: give the true one with {flag}")
        return Signal(samples, fs, notes=(f"Rate: {fs:g} Hz, from the header.",))

    return Channel(name, number, open_as)

"""The chosen channels on one time axis, at rates that the engine takes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from .._errors import InputError
from . import choose, mending, names
from .source import Channel, Facts, Floats, Options, Series, Signal

PPG_HZ = (20.0, 1000.0)
ECG_HZ = (100.0, 1000.0)

_FASTEST_HZ = 1e5
_BLOCK_S = 240.0
_TITLES = {"ppg": "PPG", "ecg": "ECG", "red": "red", "abp": "arterial line"}


@dataclass(frozen=True)
class Stream:
    """An open recording. Time 0 is the PPG's first sample; red and arterial pressure come at its rate."""

    name: str
    title: str  # the file, as messages name it
    ppg: Signal
    ecg: Signal | None
    red: Signal | None
    abp: Signal | None
    columns: dict[str, str]  # the name, or else the number, of the channel in each role
    facts: Facts

    @property
    def duration_s(self) -> float:
        return self.ppg.samples.size / self.ppg.fs

    @property
    def start_of_day_s(self) -> float | None:
        """The time of day at time 0, if the file has a clock."""
        origin = self.facts.start_of_day_s
        return None if origin is None else origin + self.ppg.start_s

    def blocks(self) -> Iterator[tuple[Floats, Floats | None, Floats | None]]:
        """PPG, ECG and red over the same few minutes, until the PPG ends."""
        size, step = self.ppg.samples.size, round(_BLOCK_S * self.ppg.fs)
        for start in range(0, size, step):
            stop = min(start + step, size)
            ecg = None
            if self.ecg:
                first, last = (math.ceil(edge * self.ecg.fs / self.ppg.fs) for edge in (start, stop))
                ecg = self.ecg.samples.read(first, last)
            yield (
                self.ppg.samples.read(start, stop),
                ecg,
                self.red.samples.read(start, stop) if self.red else None,
            )


def check_rates(options: Options) -> None:
    for flag, fs, (low, high) in (("--fs", options.fs, PPG_HZ), ("--ecg-fs", options.ecg_fs, ECG_HZ)):
        if fs is not None and not low <= fs <= high:
            raise InputError(f"{flag} {fs:g} is not a sample rate between {low:g} and {high:g} Hz")


def _slowed(signal: Signal, title: str, facts: Facts) -> Signal:
    if signal.fs <= PPG_HZ[1]:
        return signal
    if signal.fs > _FASTEST_HZ:
        raise InputError(f"the {title} would be sampled at {signal.fs:.4g} Hz: give its true rate with --fs")
    factor = math.ceil(signal.fs / PPG_HZ[1])
    facts.notes.append(f"The {title} is averaged down from {signal.fs:.5g} to {signal.fs / factor:.5g} Hz.")
    return replace(
        signal,
        samples=mending.averaged(signal.samples, factor),
        fs=signal.fs / factor,
        start_s=signal.start_s + (factor - 1) / 2 / signal.fs,
        counts=False,
    )


def _beside(signal: Signal, ppg: Signal) -> Signal:
    """The signal at the PPG's own sample times."""
    ratio = signal.fs / ppg.fs
    offset = (ppg.start_s - signal.start_s) * signal.fs
    if abs(ratio - 1) * ppg.samples.size < 1:
        return replace(signal, samples=Series(ppg.samples.size, signal.samples.delayed(-round(offset)).read))

    def fetch(start: int, stop: int) -> Floats:
        places = offset + np.arange(start, stop) * ratio
        first, last = math.floor(places[0]), math.ceil(places[-1]) + 1
        return np.interp(places, np.arange(first, last), signal.samples.read(first, last))

    return replace(signal, samples=Series(ppg.samples.size, fetch), fs=ppg.fs, counts=False)


def assemble(name: str, title: str, channels: Sequence[Channel], options: Options, facts: Facts) -> Stream:
    chosen = choose.choose(channels, options, facts)
    fs = chosen["ppg"].signal.fs
    if fs < PPG_HZ[0]:
        raise InputError(
            f"{chosen['ppg'].channel.label} is sampled at {fs:.3g} Hz, and a pulse wave needs "
            f"{PPG_HZ[0]:g} Hz or more (if that rate is wrong, give the true one with --fs)"
        )
    for role, slowest in (("ecg", ECG_HZ[0]), ("red", PPG_HZ[0] / 2), ("abp", PPG_HZ[0] / 2)):
        if role in chosen and chosen[role].signal.fs < slowest:
            choice = chosen.pop(role)
            reason = (
                f"{choice.channel.label} is sampled at {choice.signal.fs:.4g} Hz, and needs {slowest:g} Hz"
            )
            if getattr(options, role):
                raise InputError(reason)
            facts.notes.append(f"The {_TITLES[role]} is left out: {reason}.")
    said = [f"{_TITLES[role]} from {choice.channel.label}" for role, choice in chosen.items()]
    unused = [c for c in channels if all(c is not choice.channel for choice in chosen.values())]
    facts.notes.append(
        f"Columns: {', '.join(said)}" + (f"; not used: {names.listing(unused)}." if unused else ".")
    )
    for role in ("ppg", "ecg"):
        if role in chosen:
            signal = chosen[role].signal
            for own, told in ((signal.notes, facts.notes), (signal.warnings, facts.warnings)):
                told += [line if role == "ppg" else f"ECG: {line}" for line in own if line not in told]
    signals = {role: _slowed(choice.signal, _TITLES[role], facts) for role, choice in chosen.items()}
    ppg, ecg = signals["ppg"], signals.get("ecg")
    if ecg:
        ecg = replace(ecg, samples=ecg.samples.delayed(round((ecg.start_s - ppg.start_s) * ecg.fs)))
    red, abp = (_beside(signals[role], ppg) if role in signals else None for role in ("red", "abp"))
    columns = {role: choice.channel.name or str(choice.channel.number) for role, choice in chosen.items()}
    return Stream(name, title, ppg, ecg, red, abp, columns, facts)

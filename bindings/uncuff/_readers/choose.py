"""Deciding which channel is the PPG, and which are its companions."""

from collections.abc import Sequence
from dataclasses import dataclass

from .._errors import InputError
from . import content, names
from .source import Channel, Facts, Options, Signal

SLOWEST_WAVEFORM_HZ = 8.0

_RIVAL = 0.8  # of the best score; an ECG with wide complexes can reach 0.75


@dataclass(frozen=True)
class Choice:
    channel: Channel
    signal: Signal
    character: content.Character


def _opened(channels: Sequence[Channel], role: str) -> list[Choice]:
    """Those that can be read. If none can, the reason of the first is the error."""
    found, errors = [], []
    for channel in channels:
        try:
            signal = channel.open(role)
        except InputError as error:
            errors.append(error)
        else:
            found.append(Choice(channel, signal, content.describe(signal)))
    if errors and not found:
        raise errors[0]
    return found


def _of_kind(channels: Sequence[Channel], *kinds: str | None) -> list[Channel]:
    return [channel for channel in channels if names.kind(channel.name) in kinds]


def _is_rates(choice: Choice) -> bool:
    signal = choice.signal
    values = signal.samples.head(1 << 14)
    if not content.like_heart_rates(values):
        return False
    if signal.fs < SLOWEST_WAVEFORM_HZ:
        return True
    doubted = names.kind(choice.channel.name) == "rate" or (
        not signal.sure_of_unit and content.drifts(values)
    )
    return doubted and choice.character.pulse < content.CLEAR


def _clearest(choices: list[Choice]) -> Choice:
    """Of channels that names cannot tell apart. Columns that show different pulses leave it to the user."""
    best = max(choices, key=lambda choice: choice.character.pulse)
    if best.character.pulse < content.PULSING:
        return best
    rivals = [c for c in choices if c.character.pulse >= max(content.PULSING, _RIVAL * best.character.pulse)]
    if not all(c is best or content.same_pulse(best.signal, c.signal) for c in rivals):
        which = names.listing([choice.channel for choice in rivals])
        raise InputError(f"{which} could each be the PPG: choose one with --ppg")
    # A raw signal sits on a high level that filtering removes, and infrared on a higher one than red.
    return max(rivals, key=lambda choice: choice.character.level)


def _instead(idle: Choice, named: list[Choice], channels: Sequence[Channel], facts: Facts) -> Choice:
    """Another colour of light, if it shows the pulse that the best-named does not."""
    try:
        others = _opened(_of_kind(channels, "red", None), "ppg")
    except InputError:
        others = []
    clear = [choice for choice in named + others if choice.character.pulse >= content.CLEAR]
    said = f"{idle.channel.label} shows no clear pulse"
    if lights := [choice for choice in clear if names.kind(choice.channel.name)]:
        best = max(lights, key=lambda choice: choice.character.pulse)
        facts.notes.append(f"{said}, so {best.channel.label} is taken.")
        return best
    if clear:
        facts.warnings.append(f"{said}, but {clear[0].channel.label} does: if that is the PPG, give --ppg.")
    return idle


def _ppg(channels: Sequence[Channel], facts: Facts) -> Choice:
    named = _opened(_of_kind(channels, "ppg"), "ppg")
    usable = [choice for choice in named if choice.character.varies and not _is_rates(choice)]
    fast = [choice for choice in usable if choice.signal.fs >= SLOWEST_WAVEFORM_HZ] or usable
    if fast:
        first = min(names.rank(choice.channel.name, "ppg") for choice in fast)
        best = _clearest([choice for choice in fast if names.rank(choice.channel.name, "ppg") == first])
        return best if best.character.pulse >= content.PULSING else _instead(best, fast, channels, facts)
    candidates = _of_kind(channels, "red", "rate", "time", "counter", None)
    leads = _of_kind(channels, "ecg")
    volts = leads if all(names.is_bare_lead(channel.name) for channel in leads) else []
    try:
        others = _opened(candidates + volts, "ppg")
    except InputError:
        if not named:
            raise
        others = []
    if any(c.channel not in volts and c.character.pulse >= content.PULSING for c in others):
        others = [c for c in others if c.channel not in volts]
    others = [c for c in others if c.channel not in volts or c.character.pulse >= content.CLEAR]
    waves = [choice for choice in others if not _is_rates(choice)]
    pulsing = [choice for choice in waves if choice.character.pulse >= content.PULSING]
    if pulsing:
        best = _clearest([c for c in pulsing if names.kind(c.channel.name) == "red"] or pulsing)
        if len(others) > 1:
            facts.notes.append(f"No name marks the PPG; {best.channel.label} shows the pulse best.")
        return best
    if flat := [choice for choice in named if not _is_rates(choice)]:
        return flat[0]
    if rates := [choice for choice in named + others if _is_rates(choice)]:
        raise InputError(content.not_a_waveform(rates[0].channel.label))
    if waves := [c for c in waves if names.kind(c.channel.name) not in ("time", "counter")]:
        if len(waves) > 1:
            facts.notes.append("No name marks the PPG, and no column shows a clear pulse; --ppg picks one.")
        return max(waves, key=lambda choice: (choice.character.varies, choice.character.pulse))
    if not channels:
        raise InputError("it holds times, but no samples")
    raise InputError(f"none of {names.listing(channels)} looks like a PPG: if one is, name it with --ppg")


def _companion(channels: Sequence[Channel], role: str, facts: Facts) -> Choice | None:
    named = sorted(_of_kind(channels, role), key=lambda channel: names.rank(channel.name, role))
    for channel in named:
        try:
            (choice,) = _opened([channel], role)
        except InputError as error:
            facts.notes.append(f"{channel.label} is left out: {error}.")
        else:
            if choice.character.varies:
                return choice
    if role != "ecg" or named:
        return None
    try:
        spiky = [c for c in _opened(_of_kind(channels, None), role) if c.character.spikes >= 0.4]
    except InputError:
        return None
    if spiky:
        best = max(spiky, key=lambda choice: choice.character.spikes)
        facts.notes.append(f"No name marks an ECG; {best.channel.label} has the shape of one.")
        return best
    return None


def choose(channels: Sequence[Channel], options: Options, facts: Facts) -> dict[str, Choice]:
    """The channel in each role that the file can fill. There is always a "ppg"."""
    flags = {"ppg": options.ppg, "ecg": options.ecg, "red": options.red, "abp": options.abp}
    off = {role for role, flag in flags.items() if role != "ppg" and flag and flag.lower() == "none"}
    given = {
        role: names.find(channels, flag, f"--{role}")
        for role, flag in flags.items()
        if flag is not None and role not in off
    }
    for role, channel in given.items():
        if clash := [other for other in given if other != role and given[other] is channel]:
            raise InputError(f"--{role} and --{clash[0]} both name {channel.label}")
    free = [channel for channel in channels if channel not in given.values()]
    ppg = given.get("ppg") or _ppg(free, facts).channel
    chosen = {
        "ppg": _opened([ppg], "ppg")[0]
    }  # opened last, since its companions may take their rate from it
    if _is_rates(chosen["ppg"]):
        raise InputError(content.not_a_waveform(ppg.label))
    if names.is_green(ppg.name):
        off.add("red")  # SpO2 compares red with infrared
    for role in ("ecg", "red", "abp"):
        free = [channel for channel in free if all(channel is not c.channel for c in chosen.values())]
        if role in given:
            chosen[role] = _opened([given[role]], role)[0]
        elif role not in off and (found := _companion(free, role, facts)):
            chosen[role] = found
    return chosen

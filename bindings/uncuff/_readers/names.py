"""What a column's name says about it."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Protocol, TypeVar

from .._errors import InputError
from .source import label


def _unaccented(text: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


def _set(text: str) -> frozenset[str]:
    return frozenset(_unaccented(text).split())


_GREEN = _set("green grn grun vert verde")
# Each role's words, best first.
_ROLES = {
    "ppg": (
        _set("ir infrared infrarot infrarouge infrarrojo infrarosso infravermelho nir ик 红外 红外光 赤外"),
        _set("ppg pleth plethysmogram plethysmograph photoplethysmogram photoplethysmography bvp plet"),
        _GREEN,
        _set("pulse puls pouls pulso pulsewave pulswelle фпг 脉搏波 脈波"),
    ),
    "red": (_set("red rot rouge rojo rosso vermelho красный 红光 赤色"),),
    "ecg": (
        _set("ii mlii"),
        _set("ecg ekg electrocardiogram экг 心电 心电图 心電図"),
        _set("lead iii avr avl avf mcl mli mliii"),
    ),
    "abp": (_set("abp art ibp arterial"), _set("bp")),
}
_CHEST_LEAD = re.compile(r"I|V|[vV][1-6]")
_TIME = _set(
    "time timestamp timestamps times timer stamp datetime date elapsed clock epoch unix uptime ticks tick "
    "millis micros zeit zeitstempel uhrzeit temps tiempo tempo tijd tid czas cas время 时间 时间戳 時間 時刻"
)
_COUNTER = _set("index idx counter seq sequence row frame packet nr no id")
_RATE = _set("hr bpm heartrate rate pr herzfrequenz чсс 心率 心拍数")
_OTHER = _set(
    "spo sao o oxygen temp temperature battery batt bat vbat acc accel accelerometer ax ay az gyro gyr gx gy "
    "gz mag resp respiration breath eda gsr eeg emg eog cvp pap icp co rssi ambient ibi rr hrv sbp dbp sys "
    "dia systolic diastolic map nibp cuff label status event marker annotation"
)
# A word that makes "ir" or "ecg" the name of something about the signal, not of the signal.
_ABOUT = _set(
    "valid quality sqi flag flags peak peaks beat beats threshold gain current off ambient status "
    "temp temperature"
)
_WAVE = _set("wave waveform signal raw")
_DERIVED = _set("filtered filt filter smooth smoothed clean cleaned avg average mean ac dc norm normalized")

_SECONDS = {
    1.0: _set("s sec secs second seconds sek sekunden сек 秒"),
    1e-3: _set("ms msec millis millisecond milliseconds мс 毫秒"),
    1e-6: _set("us μs usec micros microsecond microseconds"),
    1e-9: _set("ns nanos nanosecond nanoseconds"),
    60.0: _set("min minute minutes"),
    3600.0: _set("hours"),
}


def words(name: str) -> list[str]:
    """The words of "irValue", "IR_Count" or "Zeit (s)", in lower case and without accents."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", _unaccented(name))
    found = re.findall(r"[^\W\d_]+", spaced.lower())
    joined = (re.fullmatch(r"(raw)?(ppg|ecg|ir|red|pleth)(raw|val|value|data|led)?", word) for word in found)
    return [match[2] if match else word for word, match in zip(found, joined, strict=True)]


def time_unit(name: str) -> float | None:
    """Seconds per unit, if the name has one."""
    found = set(words(name))
    return next((unit for unit, spelled in _SECONDS.items() if found & spelled), None)


def counts_samples(name: str) -> bool:
    """Whether a column of this name that only rises is an index, whatever its steps."""
    return bool(set(words(name)) & {"sample", "samples", "n", "count"}) and not time_unit(name)


def is_green(name: str) -> bool:
    return bool(set(words(name)) & _GREEN)


def is_bare_lead(name: str) -> bool:
    """Whether the name is an ECG lead's that could as well mean volts or intensity."""
    return bool(_CHEST_LEAD.fullmatch(name.strip()))


def kind(name: str) -> str | None:
    """A role, "time", "counter", "rate" or "other". None if the name says nothing."""
    found = set(words(name))
    if found & _TIME or (found and found <= {"t", "ts"}.union(*_SECONDS.values())):
        return "time"
    if found & _RATE:
        return "rate"
    if found & _WAVE and found & {"spo", "beat"} and not any(found & spelled for spelled in _ROLES["ppg"]):
        return None  # "SpO2 wave" is no percentage
    if found & _ABOUT:
        return "other"
    for role in ("red", "ppg", "abp", "ecg"):
        if any(found & spelled for spelled in _ROLES[role]):
            return "ppg" if role == "red" and "infra" in found else role
    if name.strip() == "R":  # beside IR, in SparkFun's examples
        return "red"
    if is_bare_lead(name):
        return "ecg"
    if found & _COUNTER:
        return "counter"
    return "other" if found & _OTHER else None


def rank(name: str, role: str) -> tuple[bool, int]:
    """Lower for the better of two columns in one role: raw before filtered, then by the words above."""
    found = set(words(name))
    places = (place for place, spelled in enumerate(_ROLES[role]) if found & spelled)
    return bool(found & _DERIVED), next(places, len(_ROLES[role]))


class _Named(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def number(self) -> int: ...


_T = TypeVar("_T", bound=_Named)


def listing(columns: Sequence[_Named]) -> str:
    shown = ", ".join(label(column.name, column.number) for column in columns[:12])
    return shown + (f" and {len(columns) - 12} more" if len(columns) > 12 else "")


def find(columns: Sequence[_T], wanted: str, flag: str) -> _T:
    """The column that the user means by a name, with or without its unit, or by a number from 1."""

    def plain(name: str) -> str:
        return " ".join(unicodedata.normalize("NFKC", name).casefold().split())

    for found in (
        [c for c in columns if c.name == wanted and not wanted.isdecimal()],
        [c for c in columns if str(c.number) == wanted],
        [c for c in columns if plain(c.name) == plain(wanted)],
        [c for c in columns if plain(re.split(r"[(\[]", c.name)[0]) == plain(wanted)],
    ):
        if len(found) == 1 and wanted:
            return found[0]
        if found and wanted:
            numbers = " or ".join(str(column.number) for column in found[:12])
            raise InputError(f"several columns are called {wanted!r}: give {flag} the number, {numbers}")
    raise InputError(f"{flag} {wanted!r} is not among its columns of numbers ({listing(columns)})")

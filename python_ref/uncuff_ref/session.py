"""A board's side of the serial protocol (docs/protocol.md): commands in; beats, state and samples out."""

from array import array

from .protocol import CHECKED, DAMAGED, PENDING, TYPED, Reader, Writer
from .types import BAD_CUFF, NO_SIGNAL, NONE, OK, Config, const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from .engine import Engine

VERSION = 1

FIRMWARE_PYTHON = 1
FIRMWARE_NATIVE = 2

SENSOR_OK = 0
SENSOR_SILENT = 1
SENSOR_FOREIGN = 2
SENSOR_NONE = 3

UNKNOWN_COMMAND = 64
BAD_FIELD = 65
NOT_REPLAYING = 66
NOT_STORED = 67

_NUMBER_MASK = const(0xFFFFFFF)
_CLOCK_MASK = const(0x3FFFFFFF)
_PATIENCE_S = const(30)
_RAW_VALUES = const(10)

# protocol.pack() of each name.
_OK = const(491)
_ID = const(292)
_RAW = const(18487)
_TIME = const(664997)
_CUFF = const(120006)
_UNDO = const(702607)
_GET = const(7348)
_PUT = const(17076)
_LOAD = const(408612)
_REPLAY = const(609759289)
_SET = const(19636)
_START = const(20579924)
_FEED = const(201892)
_FINISH = const(211232360)
_LIVE = const(403141)

_SETTINGS = "ppg_rate_uhz ecg_rate_uhz inverted contact_level full_scale model height_mm cut_delay batch"


class _Raw:
    """One stream's sample count, and the values that wait to fill a line."""

    def __init__(self) -> None:
        self.values = array("i", [0] * _RAW_VALUES)
        self.number = self.count = 0

    def add(self, value: int) -> None:
        self.values[self.count] = value
        self.count += 1

    def send(self, writer: Writer, name: bytes, samples: int) -> None:
        if self.count == _RAW_VALUES:
            self.count = 0
            writer.begin(name)
            writer.field(self.number - samples & _NUMBER_MASK)
            for index in range(_RAW_VALUES):
                writer.field(self.values[index])
            writer.end()


class Session:
    """Drives `engine`, which the firmware has started with `config` and given its stored calibration.

    `write(buffer, size)` sends bytes. `clock()` counts microseconds and wraps at 2^30, as time.ticks_us
    does. `store(blob)` keeps a calibration and returns whether it could.

    The firmware calls banner() once, receive() for each byte, ppg() and ecg() for each sample and second()
    once a second, and keeps `sensor` up to date. While `replaying`, samples are ignored. When that ends the
    engine starts again from time 0, so both streams must start again together. `host_minute` is the
    Unix time in minutes that a host last told, or NONE; the firmware may take it and put NONE back.
    """

    def __init__(
        self,
        engine: "Engine",
        config: Config,
        write: "Callable[[bytearray, int], object]",
        clock: "Callable[[], int]",
        store: "Callable[[bytes], bool]",
        firmware: int = FIRMWARE_PYTHON,
    ) -> None:
        self.engine = engine
        self.config = config
        self.clock = clock
        self.store = store
        self.firmware = firmware
        self.reader = Reader()
        self.writer = Writer(write)
        self.sensor = SENSOR_OK
        self.replaying = self.raw = self.lead_off = False
        self.ppg_raw = _Raw()
        self.ecg_raw = _Raw()
        self.beats = self.damaged = self.silent_s = self.replay_s = 0
        self.tag = self.host_minute = NONE
        self.answer = [OK]  # what follows the tag in the last `ok`
        self.replay_config = config
        self.own = engine.save_calibration()  # the user's calibration, while a replay has the engine
        self.held = bytearray(len(self.own))

    def banner(self) -> None:
        config = self.config
        self.writer.line(
            b"uncuff",
            [VERSION, self.firmware, self.sensor, int(self.replaying)]
            + [config.ppg_rate_uhz, config.ecg_rate_uhz, config.inverted, 1_000_000, len(self.held)],
        )

    def ppg(self, ppg: int, red: int) -> bool:
        """Pushes a live sample. True when it completed a beat."""
        if self.replaying:
            return False
        raw = self.ppg_raw
        raw.number = raw.number + 1 & _NUMBER_MASK
        if self.raw:
            raw.add(ppg)
            raw.add(red)
            raw.send(self.writer, b"ppg", _RAW_VALUES // 2)
        if not self.engine.push_ppg(ppg, red):
            return False
        self._beat(NONE)
        return True

    def ecg(self, ecg: int) -> None:
        if self.replaying:
            return
        raw = self.ecg_raw
        raw.number = raw.number + 1 & _NUMBER_MASK
        self.lead_off = ecg == NONE
        if self.raw:
            raw.add(ecg)
            raw.send(self.writer, b"ecg", _RAW_VALUES)
        self.engine.push_ecg(ecg)

    def second(self) -> None:
        if self.replaying:
            self.replay_s = self.replay_s + 1 & _NUMBER_MASK
            self.silent_s = min(self.silent_s + 1, _PATIENCE_S)
            if self.silent_s == _PATIENCE_S and self.sensor != SENSOR_NONE:
                self.restart()
            return
        writer = self.writer
        writer.begin(b"state")
        writer.field(self.engine.signal())
        writer.field(self.sensor)
        writer.field(1 if self.lead_off else 0)
        writer.field(self.damaged)
        writer.end()

    def save(self) -> bool:
        """Stores the user's calibration. In a replay it stores nothing, and succeeds."""
        return self.replaying or self.store(self.engine.save_calibration())

    def restart(self) -> int:
        """Starts the live stream again with `config`, which may have changed. The calibration stays."""
        own = self.own if self.replaying else self.engine.save_calibration()
        status = self._start(self.config)
        if status == OK:
            self.engine.load_calibration(own, self.replay_s)
            self.replaying = False
            self.replay_s = 0
            self.banner()
        return status

    def receive(self, byte: int) -> None:
        reader = self.reader
        kind = reader.push(byte)
        if kind == CHECKED:
            if reader.name != _OK and reader.count and reader.fields[0] >= 0:  # an echo gets no answer
                self._command()
        elif kind == DAMAGED:
            self.damaged = self.damaged + 1 & _NUMBER_MASK
        elif kind != PENDING:
            self.writer.note(self._typed(reader.name if kind == TYPED else 0))

    def _start(self, config: Config) -> int:
        status = self.engine.init(config)
        if status == OK:
            self.beats = self.ppg_raw.number = self.ecg_raw.number = 0
            self.ppg_raw.count = self.ecg_raw.count = 0
        return status

    def _beat(self, ticks: int) -> None:
        writer = self.writer
        writer.begin(b"beat")
        writer.field(self.beats)
        writer.field(ticks)
        for value in self.engine.record():
            writer.field(value)
        writer.end()
        self.beats = self.beats + 1 & _NUMBER_MASK

    def _stored(self, status: int) -> int:
        return status if status != OK or self.save() else NOT_STORED

    def _typed(self, name: int) -> str:
        count = self.reader.count
        sbp = self.reader.fields[0]
        dbp = self.reader.fields[1]
        if name == _ID and count == 0:
            self.banner()
            status = OK
        elif name == _UNDO and count == 0:
            status = self._stored(self.engine.undo_cuff())
        elif name == _CUFF and count == 2 and 0 <= sbp < 1000 and 0 <= dbp < 1000:
            status = self._stored(self.engine.cuff(sbp * 10, dbp * 10))
        else:
            return "type: cuff 120/80, undo or id"
        if status == OK:
            return "done"
        if status == NOT_STORED:
            return "done, but not stored"
        if status == BAD_CUFF:
            return "refused: impossible pressure"
        return "refused: no steady pulse" if status == NO_SIGNAL else "nothing to undo"

    def _command(self) -> None:
        reader = self.reader
        name = reader.name
        self.silent_s = 0
        if reader.fields[0] != self.tag or name in (_ID, _GET):
            self.tag = reader.fields[0]
            self.answer = [OK]
            self.answer[0] = self._carry_out(name, reader.fields[1 : reader.count])
        self.writer.line(b"ok", [self.tag] + self.answer)

    def _carry_out(self, name: int, fields: "array[int]") -> int:
        engine = self.engine
        count = len(fields)
        if name == _ID:
            self.banner()
        elif name == _RAW:
            if count < 1:
                return BAD_FIELD
            self.raw = fields[0] != 0
            self.ppg_raw.count = self.ecg_raw.count = 0
        elif name == _TIME:
            if count < 1 or fields[0] < 0:
                return BAD_FIELD
            self.host_minute = fields[0]
        elif name == _CUFF:
            return BAD_FIELD if count < 2 else self._stored(engine.cuff(fields[0], fields[1]))
        elif name == _UNDO:
            return self._stored(engine.undo_cuff())
        elif name == _GET:
            self.writer.line(b"blob", engine.save_calibration())
        elif name == _PUT:
            if not _fits(fields, len(self.held)) or min(fields[1:]) < 0 or max(fields[1:]) > 255:
                return BAD_FIELD
            for index in range(1, count):
                self.held[fields[0] + index - 1] = fields[index]
        elif name == _LOAD:
            if count < 2 or not 0 <= fields[0] <= len(self.held):
                return BAD_FIELD
            return self._stored(engine.load_calibration(bytes(self.held[: fields[0]]), fields[1]))
        elif name == _REPLAY:
            if not self.replaying:
                self.own = engine.save_calibration()
            self.replaying = True
            self.replay_config = Config()
            return self._start(self.replay_config)
        elif name == _LIVE:
            return self.restart() if self.replaying else OK
        elif name not in (_SET, _START, _FEED, _FINISH):
            return UNKNOWN_COMMAND
        elif not self.replaying:
            return NOT_REPLAYING
        elif name == _SET:
            return self._set(fields)
        elif name == _START:
            return self._start(self.replay_config)
        elif name == _FEED:
            return self._feed(fields)
        else:
            began = self.clock()
            while engine.finish():
                self._beat(self.clock() - began & _CLOCK_MASK)
                began = self.clock()
            self.answer += [self.beats, 0, 0, 0]
        return OK

    def _set(self, fields: "array[int]") -> int:
        names = _SETTINGS.split()
        if not _fits(fields, len(names) + 3):
            return BAD_FIELD
        for offset in range(1, len(fields)):
            index = fields[0] + offset - 1
            if index < len(names):
                setattr(self.replay_config, names[index], fields[offset])
            else:
                self.replay_config.spo2_curve[index - len(names)] = fields[offset]
        return OK

    def _feed(self, fields: "array[int]") -> int:
        kinds = str(fields[0]) if len(fields) else "0"
        if len(kinds) > 9 or kinds.strip("123") or len(fields) != 1 + len(kinds) + kinds.count("2"):
            return BAD_FIELD
        engine = self.engine
        clock = self.clock
        spent = [0, 0, 0]  # on PPG, on ECG, in the longest call
        at = 1
        for kind in kinds:
            value = fields[at]
            red = fields[at + 1] if kind == "2" else NONE
            at += 2 if kind == "2" else 1
            stream = 1 if kind == "3" else 0
            complete = False
            began = clock()
            if stream:
                engine.push_ecg(value)
            else:
                complete = engine.push_ppg(value, red)
            ticks = clock() - began & _CLOCK_MASK
            if complete:
                self._beat(ticks)
            else:
                spent[stream] = spent[stream] + ticks & _CLOCK_MASK
                spent[2] = max(spent[2], ticks)
        self.answer += [self.beats] + spent
        return OK


def _fits(fields: "array[int]", size: int) -> bool:
    """Whether the fields are an index and at least one value, which all fall within `size` places."""
    return len(fields) > 1 and 0 <= fields[0] <= size - (len(fields) - 1)

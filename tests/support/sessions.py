"""The protocol's session in C and in the reference, each as a serial port with a sensor to drive by hand."""

import itertools

from uncuff._core import ffi, lib

from uncuff_ref import session as reference
from uncuff_ref.engine import Engine
from uncuff_ref.types import Config
from uncuff_sim.person import Person

PPG_HZ, ECG_HZ = 50, 150
_LIVE = {"ppg_rate_uhz": PPG_HZ * 10**6, "ecg_rate_uhz": ECG_HZ * 10**6, "inverted": 1}
_PERSON = Person(seconds=60)
PPG, RED = (channel.tolist() for channel in _PERSON.ppg(_PERSON.times(PPG_HZ)))
ECG = _PERSON.ecg(_PERSON.times(ECG_HZ)).tolist()


class _Port:
    """`stored` lists the calibrations that the session has stored."""

    def __init__(self):
        self.timeout = 0
        self.sent = bytearray()
        self.stored = []
        self.can_store = True
        self._ticks = itertools.count((1 << 30) - 2000, 7)  # wraps early
        self._played = 0

    def _clock(self):
        return next(self._ticks) % (1 << 30)

    def _store(self, blob):
        if self.can_store:
            self.stored.append(bytes(blob))
        return self.can_store

    @property
    def in_waiting(self):
        return len(self.sent)

    def read(self, size=None):
        data = bytes(self.sent[:size])
        del self.sent[:size]
        return data

    def write(self, data):
        for byte in data:
            self.receive(byte)

    def play(self, seconds):
        """Goes on with the synthetic person."""
        for index in range(self._played, self._played + seconds * PPG_HZ):
            at = index % len(PPG)
            for value in ECG[3 * at : 3 * at + 3]:
                self.ecg(value)
            self.ppg(PPG[at], RED[at])
            if index % PPG_HZ == PPG_HZ - 1:
                self.second()
        self._played += seconds * PPG_HZ


class Reference(_Port):
    def __init__(self):
        super().__init__()
        config = Config()
        vars(config).update(_LIVE)
        engine = Engine()
        engine.init(config)
        self.session = reference.Session(
            engine, config, lambda buffer, size: self.sent.extend(buffer[:size]), self._clock, self._store
        )

    def __getattr__(self, name):
        return getattr(self.session, name)


class C(_Port):
    def __init__(self):
        super().__init__()
        self._callbacks = (
            ffi.callback("void(void *, uint8_t)", lambda _, byte: self.sent.append(byte)),
            ffi.callback("uint32_t(void *)", lambda _: self._clock()),
            ffi.callback(
                "bool(void *, const uint8_t *)",
                lambda _, blob: self._store(ffi.buffer(blob, lib.UCF_BLOB_SIZE)),
            ),
        )
        self._port = ffi.new("ucf_port *", [*self._callbacks, ffi.NULL, 10**6, reference.FIRMWARE_PYTHON])
        self._config = ffi.new("ucf_config *")
        self._engine = ffi.new("ucf_engine *")
        self.session = ffi.new("ucf_session *")
        lib.ucf_default_config(self._config)
        for name, value in _LIVE.items():
            setattr(self._config, name, value)
        lib.ucf_init(self._engine, self._config)
        lib.ucf_session_init(self.session, self._engine, self._config, self._port)
        self.session.sensor = lib.UCF_SENSOR_OK

    def __getattr__(self, name):
        function = getattr(lib, f"ucf_session_{name}")
        return lambda *arguments: function(self.session, *arguments)

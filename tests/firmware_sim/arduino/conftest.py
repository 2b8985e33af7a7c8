import sys
import zipfile
from contextlib import ExitStack, closing
from pathlib import Path

import numpy as np
import pytest

from support import native, needs
from uncuff._board.link import Link
from uncuff._verify.mega import Event, Mega
from uncuff_sim.max30102 import ADDRESS, Max30102
from uncuff_sim.person import Person

HARDWARE = Path("/usr/share/arduino/hardware")
BUILDER = Path("/usr/share/arduino-builder")


class WiredMega(Mega):
    """A Mega with a MAX30102 on its I2C bus, and a person's finger on that."""

    def __init__(self, elf, person, finger_off=(0, 0), **options):
        super().__init__(elf)
        times = person.times(500)
        infrared, red = (light.astype(float) for light in person.ppg(times))
        for light in (infrared, red):
            light[(times >= finger_off[0]) & (times < finger_off[1])] = 400
        self.sensor = Max30102(lambda t: (np.interp(t, times, red), np.interp(t, times, infrared)), **options)
        self.plugged_in = True
        self.lines = []
        self.link = Link(self, "the Mega", timeout=60)
        self._register = None

    def on_bus(self, event, value):
        if event in (Event.BUS_START_WRITE, Event.BUS_START_READ):
            self.sensor.advance(self.seconds * 1e6)
            if event == Event.BUS_START_WRITE:
                self._register = None
            return self.plugged_in and value == ADDRESS
        if event == Event.BUS_STOP:
            return 0
        if self._register is None:
            self._register = value
            return 1
        register = self._register
        self._register = register if register == 0x07 else min(register + 1, 0xFF)
        if event == Event.BUS_READ:
            return self.sensor.read(register, 1)[0]
        self.sensor.write(register, bytes([value]))
        return 1

    def run_until(self, seconds):
        """The lines that arrive until then."""
        lines = self.link.take()
        while self.seconds < seconds:
            lines += self.link.read()
        self.lines += lines
        return lines


@pytest.fixture(scope="session")
def library(tmp_path_factory):
    """The library as the Arduino IDE unpacks its zip."""
    folder = tmp_path_factory.mktemp("arduino")
    native.run(sys.executable, needs.ROOT / "tools/package.py", "arduino", folder)
    with zipfile.ZipFile(folder / "uncuff-arduino.zip") as archive:
        archive.extractall(folder / "libraries")
    return folder / "libraries" / "uncuff"


def build_example(library, name):
    """The example, built for a Mega."""
    needs.tool("simavr")
    if not (HARDWARE / "arduino/avr").is_dir():
        needs.missing("needs the Arduino AVR core: apt install arduino-core-avr")
    build = library.parents[1] / "build"
    build.mkdir(exist_ok=True)
    output = native.run(
        needs.tool("arduino-builder"),
        *("-compile", "-hardware", HARDWARE, "-hardware", BUILDER, "-tools", BUILDER, "-warnings", "all"),
        *("-libraries", library.parent, "-fqbn", "arduino:avr:mega:cpu=atmega2560", "-build-path", build),
        # Debian's avr-gcc lacks this macro, which the core's String uses.
        *("-prefs", "compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__"),
        library / "examples/PulseOximeter/PulseOximeter.ino",
    )
    assert [line for line in output.splitlines() if "warning" in line and str(library) in line] == []
    return (build / "PulseOximeter.ino.elf").rename(library.parents[1] / f"{name}.elf")


@pytest.fixture(scope="session")
def sketch(library):
    return build_example(library, "example")


@pytest.fixture
def board_with_short_hours(library, sketch):
    """Runs the example with its hourly save set to 15 s."""
    source = library / "examples/PulseOximeter/PulseOximeter.ino"
    source.write_text(source.read_text().replace("3600000", "15000"))
    with closing(WiredMega(build_example(library, "short-hours"), Person(20))) as board:
        yield board


@pytest.fixture(scope="module")
def power_up(sketch):
    with ExitStack() as stack:
        yield lambda *arguments, **options: stack.enter_context(
            closing(WiredMega(sketch, *arguments, **options))
        )

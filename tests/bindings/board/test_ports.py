import os
from contextlib import closing
from types import SimpleNamespace

import pytest

from uncuff._board import ports
from uncuff._errors import InputError


def port(device, vid, serial_number=None):
    return SimpleNamespace(device=device, vid=vid, description="USB", serial_number=serial_number)


PICO, ESP32 = port("COM3", 0x2E8A, "E66"), port("COM4", 0x10C4, "0001")
MODEM, BUILT_IN = port("COM5", 0x1199), port("COM1", None)


@pytest.fixture
def plugged(monkeypatch):
    listed = []
    monkeypatch.setattr(ports.list_ports, "comports", lambda: listed)
    return listed


def test_the_one_board_is_found_among_other_ports(plugged):
    plugged += [BUILT_IN, MODEM, PICO]
    assert ports.find_port() == "COM3"
    assert ports.find_port("COM9") == "COM9"


@pytest.mark.parametrize(
    ("listed", "message"),
    [
        ([BUILT_IN], "no board found"),
        ([MODEM], "no port looks like .*COM5"),
        ([ESP32, PICO], "several.*COM3.*COM4"),
    ],
)
def test_it_never_guesses(plugged, listed, message):
    plugged += listed
    with pytest.raises(InputError, match=message):
        ports.find_port()


def test_a_board_is_followed_to_a_new_port_unless_it_has_a_twin(plugged):
    plugged += [PICO, ESP32, port("COM7", 0x10C4, "0001"), MODEM]
    assert ports.port_of(ports.usb_serial_number("COM3")) == "COM3"
    assert ports.port_of("0001") is None
    assert ports.port_of(None) is None


def test_a_port_that_cannot_be_opened_says_why(tmp_path):
    with pytest.raises(InputError, match="there is no port"):
        ports.open_port(str(tmp_path / "gone"))
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="as a serial port"):
        ports.open_port(str(tmp_path / "file"))
    near, far = os.openpty()
    with closing(ports.open_port(os.ttyname(far))), pytest.raises(InputError, match="is in use"):
        ports.open_port(os.ttyname(far))
    os.close(near)
    os.close(far)

"""`uncuff flash`: the MicroPython firmware, onto a board."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .._errors import InputError
from ._options import MODELS

if TYPE_CHECKING:
    from uncuff_board.settings import Settings

HELP = "install the firmware on a board that runs MicroPython"
EXAMPLES = """
uncuff flash                               a MAX30102 on the default pins
uncuff flash --ecg 26 --lead-off 14,15     with an AD8232, on a Pico
uncuff flash --port COM5 --sda 8 --scl 9   another port, other pins
"""

_SETTINGS = "sda scl ecg lead_off swap_leds ppg_hz ecg_hz model height_cm spo2_curve"
_LARGEST_NATIVE = 1 << 20


def _number(text: str) -> int | None:
    try:
        return None if text.lower() == "none" else int(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number or 'none'") from None


def _pins(text: str) -> list[int | None] | None:
    return None if text.lower() == "none" else [_number(part) for part in text.split(",")]


def _curve(text: str) -> list[int] | None:
    try:
        return None if text.lower() == "none" else [round(10 * float(part)) for part in text.split(",")]
    except (ValueError, OverflowError):
        raise argparse.ArgumentTypeError(f"{text!r} is not three numbers such as 110,-25,0") from None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", help="the serial port (default: the one board that is plugged in)")
    parser.add_argument("--native", type=Path, metavar="FILE", help="also install this uncuff_native.mpy")
    own = parser.add_mutually_exclusive_group()
    for choice, meaning in (("keep", "leave it in charge"), ("replace", "move it to main.1.py")):
        own.add_argument(
            f"--{choice}-main",
            dest="own_main",
            action="store_const",
            const=choice,
            help=f"if the board has its own main.py, {meaning}",
        )
    parser.add_argument("--forget-calibration", action="store_true", help="erase it, for another person")

    group = parser.add_argument_group(
        "settings",
        "They stay on the board until changed; 'none' restores the default.\nA PIN is a GPIO number.",
        argument_default=argparse.SUPPRESS,
    )
    add = group.add_argument
    add("--sda", type=_number, metavar="PIN", help="the sensor's SDA (default: Pico 4, ESP32 21)")
    add("--scl", type=_number, metavar="PIN", help="the sensor's SCL (default: Pico 5, ESP32 22)")
    add("--ecg", type=_number, metavar="PIN", help="the ADC pin with the ECG (default: no ECG)")
    add("--lead-off", type=_pins, metavar="PIN,PIN", help="the AD8232's LO+ and LO-")
    add("--swap-leds", action=argparse.BooleanOptionalAction, help="for a sensor with red and IR swapped")
    add("--ppg-hz", type=_number, metavar="HZ", help="50, 100 or 200 (default: the board chooses)")
    add("--ecg-hz", type=_number, metavar="HZ", help="125, 250 or 500 (default: the board chooses)")
    add("--model", choices=MODELS, help="(default: fused)")
    add("--height", dest="height_cm", type=_number, metavar="CM", help="for the pressure index")
    add("--spo2-curve", type=_curve, metavar="A,B,C", help="SpO2 = A + B R + C R^2 (default: 110,-25,0)")
    add("--defaults", action="store_true", default=False, help="drop the board's earlier settings")


def _native(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(_LARGEST_NATIVE)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error


def _wiring(settings: "Settings") -> str:
    pins = [f"SDA {settings.sda}", f"SCL {settings.scl}"]
    pins.append("no ECG" if settings.ecg is None else f"ECG {settings.ecg}")
    if settings.lead_off:
        pins.append("lead-off " + " and ".join(map(str, settings.lead_off)))
    return f"Pins: {', '.join(pins)}."


def run(args: argparse.Namespace) -> int:
    from rich.console import Console
    from rich.progress import track

    from .._board.install import Request, install
    from .._board.link import open_link
    from .._board.micropython import connect
    from .._board.ports import find_port

    changes: dict[str, Any] = {name: getattr(args, name) for name in _SETTINGS.split() if name in args}
    native = _native(args.native) if args.native else None
    request = Request(changes, args.defaults, args.own_main, args.forget_calibration, native)
    port = find_port(args.port)
    console = Console(stderr=True)
    with connect(port) as board:
        outcome = install(
            board,
            request,
            lambda files: (
                track(files, "Copying", console=console, transient=True) if console.is_terminal else files
            ),
        )
    copied = {0: "nothing to copy", 1: "copied 1 file"}.get(outcome.copied, f"copied {outcome.copied} files")
    print(f"{port}: {outcome.description}; {copied}.", _wiring(outcome.settings), *outcome.notes, sep="\n")
    if outcome.settings.ecg is not None:
        print("Run the board and this computer on battery while ECG electrodes are attached.")
    if outcome.fault:
        raise InputError(f"the firmware is installed, but {outcome.fault}")
    print("The sensor answers.")
    if outcome.starts:
        with open_link(port, timeout=5) as link:
            print(f"The firmware is running ({link.identify().firmware_name}). Next: uncuff monitor")
    return 0

"""`uncuff simulate`: the MicroPython firmware on an emulated board."""

import argparse

from ._simulate_options import add_arguments

__all__ = ["EXAMPLES", "HELP", "add_arguments", "run"]

HELP = "run the MicroPython firmware on an emulated board"
EXAMPLES = """
uncuff simulate --cuff 20:120/80 --sbp 20:120,50:150
uncuff simulate pulse.csv -o beats.csv
uncuff simulate --finger-off 20+5 --stall 40+0.5 --clock-error 1.5
uncuff simulate --pty     then, in another terminal: uncuff monitor --port /dev/pts/N
"""


def run(args: argparse.Namespace) -> int:
    from ._simulate_run import simulate

    return simulate(args)

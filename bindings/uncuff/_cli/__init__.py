"""The `uncuff` command. Each subcommand is a module with HELP, EXAMPLES, add_arguments and run."""

import argparse
import importlib
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from .._errors import InputError
from .._version import VERSION

COMMANDS = [
    "analyze",
    "evaluate",
    "study",
    "simulate",
    "verify",
    "flash",
    "monitor",
]

EXAMPLES = """\
uncuff demo                                  a synthetic recording, start to end
uncuff analyze pulse.csv --cuff 30:120/80    your own, with a cuff reading at 30 s
uncuff COMMAND --help                        each command's options"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"uncuff: {message} (see {self.prog} --help)\n")


def _examples(text: str) -> str:
    return "examples:\n" + "\n".join(f"  {line.strip()}" for line in text.strip().splitlines())


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="uncuff",
        description="Beats and cuff-calibrated blood pressure from a pulse oximeter. Not a medical device.",
        epilog=_examples(EXAMPLES),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"uncuff {VERSION}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name in COMMANDS:
        module = importlib.import_module(f"{__name__}.{name}")
        command = commands.add_parser(
            name,
            help=module.HELP,
            description=module.HELP,
            epilog=_examples(module.EXAMPLES),
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    parser = _parser()
    try:
        try:
            args = parser.parse_args(argv)
            if "run" not in args:
                parser.print_help(sys.stderr)
                return 2
            return int(args.run(args))
        finally:
            sys.stdout.flush()
    except BrokenPipeError:
        # Python flushes once more on its way out, and would complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (InputError, OSError) as error:
        print(f"uncuff: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("uncuff: interrupted", file=sys.stderr)
        return 130

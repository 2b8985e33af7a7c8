"""The `uncuff` command. Each subcommand is a module with HELP, EXAMPLES, add_arguments and run."""

import argparse
import importlib
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from .._errors import InputError
from .._version import VERSION

COMMANDS = [
    "demo",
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


def _sentence(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "there is not enough memory for this"
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error)


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a name that the terminal cannot show is no error
    try:
        try:
            parser = _parser()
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
    except (InputError, OSError, MemoryError) as error:
        print(f"uncuff: {_sentence(error)}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("uncuff: interrupted", file=sys.stderr)
        return 130

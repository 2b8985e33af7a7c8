"""uncuff evaluate: a pressure model against an arterial line."""

import argparse

from ._options import MODELS, add_reader_arguments, reader_options

HELP = "measure a pressure model against an arterial line"
EXAMPLES = """\
uncuff evaluate data/bp-uci --report accuracy.html
uncuff evaluate data/bp-uci --ppg-only --cuff-every 120
uncuff evaluate data/kern/kern --model phase --cuff-at 30 --cuff-at 300 --json
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "records", nargs="+", metavar="RECORDS", help="files or folders with a PPG and an arterial line"
    )
    parser.add_argument(
        "--model",
        choices=MODELS,
        default="fused",
        help="the model under test; the others stand beside it (default: fused)",
    )
    parser.add_argument(
        "--cuff-at",
        type=float,
        action="append",
        metavar="S",
        help="take a cuff reading from the line at this time; may be repeated (default: 30)",
    )
    parser.add_argument("--cuff-every", type=float, metavar="S", help="after those, take one this often")
    parser.add_argument("--ppg-only", action="store_true", help="leave the ECG out")
    parser.add_argument("--jobs", type=int, metavar="N", help="records at a time (default: one a core)")
    parser.add_argument("--json", action="store_true", help="print one JSON object instead of tables")
    parser.add_argument("--report", metavar="PAGE.html", help="write the tables and plots as one page")
    add_reader_arguments(parser, abp=True)


def run(args: argparse.Namespace) -> int:
    from .._evaluation import evaluate
    from .._evaluation.protocol import Protocol

    protocol = Protocol(tuple(args.cuff_at or Protocol.cuff_at_s), args.cuff_every, args.ppg_only)
    findings = evaluate(args.records, reader_options(args), protocol, model=args.model, jobs=args.jobs)
    findings.publish(as_json=args.json, report=args.report)
    return 0

"""uncuff study: repeat one of the four papers on real recordings."""

import argparse

from ._options import add_reader_arguments, reader_options

HELP = "repeat one of the four papers on real recordings"
EXAMPLES = """\
uncuff study phase data/kern/kern --report phase.html
uncuff study transit data/bp-uci --json
uncuff study sections data/ppg-bp
uncuff study coupling data/bp-uci --report coupling.html
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    studies = parser.add_subparsers(dest="study", metavar="STUDY", required=True)

    def add(name: str, summary: str) -> argparse.ArgumentParser:
        examples = "\n".join(f"  {line}" for line in EXAMPLES.splitlines() if line.split()[2] == name)
        study = studies.add_parser(
            name,
            help=summary,
            description=summary,
            epilog=f"example:\n{examples}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        study.add_argument("--json", action="store_true", help="print one JSON object instead of tables")
        study.add_argument("--report", metavar="PAGE.html", help="write the tables and plots as one page")
        return study

    def add_records(study: argparse.ArgumentParser, channels: str) -> None:
        study.add_argument("records", nargs="+", metavar="RECORDS", help=f"files or folders with {channels}")
        study.add_argument("--jobs", type=int, metavar="N", help="records at a time (default: one a core)")
        add_reader_arguments(study, abp=True)

    phase = add("phase", "Kern and Bernhard: the phase shift between harmonics against pressure")
    phase.add_argument("record", metavar="RECORD", help="a recording with PPG, ECG and an arterial line")
    add_reader_arguments(phase, abp=True)

    transit = add("transit", "Ghosh et al.: pressure from the transit time")
    add_records(transit, "PPG, ECG, and an arterial line or cuff readings")

    sections = add("sections", "Shin and Min: the pressure index from derivative sections")
    sections.add_argument("folder", metavar="FOLDER", help="a folder with subjects.csv and segments.npz")
    sections.add_argument(
        "--fs", type=float, default=1000.0, metavar="HZ", help="sample rate (default: 1000, that of PPG-BP)"
    )
    sections.add_argument(
        "--inverted", action="store_true", help="the PPG falls in systole, as raw light does"
    )

    coupling = add("coupling", "Martinez et al.: how closely the PPG follows arterial pressure")
    add_records(coupling, "PPG and an arterial line")
    coupling.add_argument(
        "--order", type=int, metavar="N", help="order of the autoregression (default: chosen by BIC)"
    )


def run(args: argparse.Namespace) -> int:
    from .._studies import require_extra

    if args.study == "phase":
        from .._studies import phase

        findings = phase.study(args.record, reader_options(args))
    elif args.study == "transit":
        from .._studies import transit

        findings = transit.study(args.records, reader_options(args), jobs=args.jobs)
    elif args.study == "sections":
        from .._studies import sections

        findings = sections.study(args.folder, args.fs, inverted=args.inverted)
    else:
        require_extra("sklearn", "statsmodels")
        from .._studies import coupling

        findings = coupling.study(args.records, reader_options(args), order=args.order, jobs=args.jobs)
    findings.publish(as_json=args.json, report=args.report)
    return 0

"""python -m tools.accuracy: convert the public data sets, and score beat detection on them."""

import argparse
import os
import sys
from pathlib import Path

from uncuff import InputError

from . import convert, page, score


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.accuracy", description=__doc__)
    parser.add_argument(
        "--data", type=Path, default=os.environ.get("UNCUFF_DATA"), help="default: $UNCUFF_DATA"
    )
    commands = parser.add_subparsers(dest="command", required=True)
    converting = commands.add_parser("convert", help="write a downloaded data set into the data folder")
    converting.add_argument("kind", choices=convert.KINDS)
    converting.add_argument("source", type=Path, help="the folder that the download was unpacked into")
    scoring = commands.add_parser("score", help="print the tables of docs/accuracy.md")
    scoring.add_argument("tables", nargs="*", metavar="TABLE", help=f"any of {', '.join(score.TABLES)}")
    scoring.add_argument("--no-peers", action="store_true", help="run uncuff alone")
    scoring.add_argument("--write", action="store_true", help="also put the new rows into that page")
    args = parser.parse_args()
    if args.data is None:
        parser.error("name the data folder with --data or UNCUFF_DATA")
    if unknown := set(getattr(args, "tables", ())) - set(score.TABLES):
        parser.error(f"there is no table called {min(unknown)}")
    try:
        if args.command == "convert":
            print(convert.KINDS[args.kind](args.source, args.data))
        else:
            for name in args.tables or score.TABLES:
                rows = score.TABLES[name](args.data, not args.no_peers)
                print(page.markdown(rows), flush=True)
                if args.write:
                    page.PATH.write_text(page.updated(page.PATH.read_text("utf-8"), rows), "utf-8")
    except (InputError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()

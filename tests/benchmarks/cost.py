"""Prints the engine's instruction counts and sizes on emulated targets. Run it with `make cost`."""

import argparse

from benchmarks import tables
from benchmarks.emulated import CORTEX_M0_GOALS, Measurement
from benchmarks.stages import in_order
from uncuff._verify.targets import TARGETS


def totals(measured):
    names = dict.fromkeys(name for one in measured.values() for name in one.figures)
    rows = [
        [name, *(one.figures.get(name) for one in measured.values()), CORTEX_M0_GOALS.get(name)]
        for name in names
    ]
    return tables.render(["", *measured, "cortex-m0 goal"], rows)


def stages(one):
    columns = {}
    if one.runs:
        for title, run in {"Per second, PPG": one.ppg, "Per second, with ECG": one.with_ecg}.items():
            columns[title] = {stage: run.per_second(count) for stage, count in run.settled.by_stage.items()}
        columns["Most in one call"] = one.stage_worst
    columns["Flash, bytes"] = one.flash_by_stage
    rows = [
        [stage, *(column.get(stage) for column in columns.values())] for stage in in_order(one.flash_by_stage)
    ]
    return tables.render(["Stage", *columns], rows)


def profile(one):
    """Each function, with a shared helper listed once for every stage that calls it."""
    sizes = {piece.name: piece.size for piece in one.pieces}
    parts = ["Deepest stack: " + " > ".join(f"{name} {size}" for name, size in one.stack_path)]
    if one.runs:
        counts = [one.ppg.settled.by_function, one.with_ecg.settled.by_function, one.worst.by_function]
        keys = sorted(
            {key for count in counts for key in count}, key=lambda key: (key[0], -counts[1][key], key)
        )
        rows = [
            [
                ": ".join(key),
                *(one.ppg.per_second(count[key]) for count in counts[:2]),
                counts[2][key],
                sizes[key[1]],
            ]
            for key in keys
        ]
        parts.append(
            tables.render(["Function", "Per second", "With ECG", "In the worst call", "Bytes"], rows)
        )
    largest = sorted(one.pieces, key=lambda piece: (piece.stage, -piece.size))
    parts.append(tables.render(["In flash", "Bytes"], [[f"{p.stage}: {p.name}", p.size] for p in largest]))
    return "\n\n".join(parts)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--target", choices=[*TARGETS, "all"], default="cortex-m0")
    parser.add_argument(
        "--profile", action="store_true", help="also list each function, and the deepest stack"
    )
    parser.add_argument(
        "--write", action="store_true", help="measure all targets and rewrite docs/benchmarks.md"
    )
    args = parser.parse_args()
    measured = {name: Measurement(name) for name in TARGETS if args.write or args.target in (name, "all")}
    for name, one in measured.items():
        print(f"{name}\n\n{stages(one)}\n")
        if args.profile:
            print(profile(one), end="\n\n")
        if args.write and name == "cortex-m0":
            tables.write(name, stages(one))
    print(totals(measured))
    if args.write:
        tables.write("totals", totals(measured))


if __name__ == "__main__":
    main()

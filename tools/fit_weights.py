"""Fits the estimator's population weights and writes them for both languages.

It reads the features from the installed C core, so build that from the same sources first, and again after.
"""

import argparse
import sys
from pathlib import Path

from uncuff import InputError

from .weights import figures, mean, table, traces, variance

FOLDS = 10


def _by_fold(records: list[traces.Trace]) -> tuple[table.Table, list[table.Table], variance.Errors]:
    """Weights from all patients, weights without each fold, and the errors of those on the fold."""
    pairs, scale = mean.pairs(records)
    tables = [mean.fit(pairs.rows(pairs.patient % FOLDS != fold), scale) for fold in range(FOLDS)]
    return mean.fit(pairs, scale), tables, variance.errors(records, mean.patients(records) % FOLDS, tables)


def fit(records: list[traces.Trace]) -> table.Table:
    whole, _, errors = _by_fold(records)
    return whole.with_variance(variance.fit(errors))


def cross_validate(records: list[traces.Trace]) -> str:
    _, tables, errors = _by_fold(records)
    tables = [tables[fold].with_variance(variance.fit(errors, fold)) for fold in range(FOLDS)]
    return figures.markdown(records, [tables[fold] for fold in mean.patients(records) % FOLDS])


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.fit_weights", description=__doc__)
    parser.add_argument("folder", type=Path, help="WFDB records with PPG, ECG and an arterial line")
    parser.add_argument("--cross-validate", action="store_true", help="print the figures, and write nothing")
    args = parser.parse_args()
    try:
        records = traces.traces(args.folder)
    except InputError as error:
        parser.error(str(error))
    patients = len({record.patient for record in records})
    if patients < 2 * FOLDS:
        parser.error(f"the fit needs {2 * FOLDS} patients, and {args.folder} holds {patients}")
    if args.cross_validate:
        print(cross_validate(records))
        return 0
    for path, text in table.files(fit(records)).items():
        path.write_text(text, encoding="utf-8")
        print(f"wrote {path.relative_to(table.ROOT)}")
    return 0


if __name__ == "__main__":
    sys.exit(main())

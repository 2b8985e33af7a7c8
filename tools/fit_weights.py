"""Fits the estimator's population weights and writes them for both languages.

It reads the features from the installed C core, so build that from the same sources first, and again after.
"""

import argparse
import sys
from pathlib import Path

from uncuff import InputError

from .weights import figures, mean, table, traces, variance

FOLDS = 10


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m tools.fit_weights", description=__doc__)
    parser.add_argument("folder", type=Path, help="WFDB records with PPG, ECG and an arterial line")
    parser.add_argument("--cross-validate", action="store_true", help="print the figures, and write nothing")
    args = parser.parse_args()
    try:
        records = traces.traces(args.folder)
    except InputError as error:
        parser.error(str(error))
    patients = mean.patients(records)
    if patients.max() + 1 < 2 * FOLDS:
        parser.error(f"{args.folder} holds {patients.max() + 1} patients, and the fit needs {2 * FOLDS}")
    pairs, scale = mean.pairs(records)
    folds = patients % FOLDS
    tables = [mean.fit(pairs.rows(pairs.patient % FOLDS != fold), scale) for fold in range(FOLDS)]
    errors = variance.errors(records, folds, tables)
    if args.cross_validate:
        tables = [tables[fold].with_variance(variance.fit(errors, fold)) for fold in range(FOLDS)]
        print(figures.markdown(records, [tables[fold] for fold in folds]))
        return 0
    for path, text in table.files(mean.fit(pairs, scale).with_variance(variance.fit(errors))).items():
        path.write_text(text, encoding="utf-8")
        print(f"wrote {path.relative_to(table.ROOT)}")
    return 0


if __name__ == "__main__":
    sys.exit(main())

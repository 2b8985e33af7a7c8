"""Kern and Bernhard: the phase shift between the first two harmonics of the PPG, against pressure."""

import os
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from scipy import stats

from ..._errors import InputError
from ..._report.findings import Findings
from ..._report.page import Plot
from .. import regression
from . import generator, paper, plots, record, series, tables
from .series import Series

LEAST_RANGE = 20.0  # mmHg of SBP; the paper's record covers 74


def _correlations(found: Series) -> dict[str, float]:
    return {name: found.line(column).r for column, name in enumerate(paper.PRESSURES)}


def _best(by_size: Mapping[int, Mapping[str, float]], pressure: str) -> int | None:
    known = {size: abs(r[pressure]) for size, r in by_size.items() if np.isfinite(r[pressure])}
    return max(known, key=known.__getitem__, default=None)


def _beyond_rate(single: Series, rate: Series) -> dict[str, float]:
    """How far the phase shift repeats the heart rate, and its partial correlation with SBP given the rate."""
    rates = rate.values[np.searchsorted(rate.period, single.period)]
    shift, sbp = (regression.fit(rates, values) for values in (single.values, single.pressures[:, 0]))
    return {"r": shift.r, "partial_r_sbp": regression.fit(shift.residuals, sbp.residuals).r}


def study(path: str | os.PathLike[str], options: Mapping[str, Any]) -> Findings:
    loaded = record.load(path, options)
    by_beat, searched = series.by_beat(loaded), series.searched(loaded)
    r = {name: _correlations(found) for name, found in by_beat.items()}
    search = {name: {size: _correlations(s) for size, s in sizes.items()} for name, sizes in searched.items()}
    batch = {name: {p: _best(sizes, p) for p in paper.PRESSURES} for name, sizes in search.items()}
    for name, best in batch.items():
        r[name] = {p: np.nan if size is None else search[name][size][p] for p, size in best.items()}

    size = batch["multi"]["sbp"]
    fitted = by_beat["single"] if size is None else searched["multi"][size]
    line = fitted.line(0)
    if np.isnan(line.slope):
        raise InputError(f"the pressure or the phase shift of {path} never changes, so nothing can correlate")
    shown = generator.typical(loaded, by_beat["single"])
    generated = generator.generate(loaded, shown, line)
    data = {
        "periods": len(loaded.usable),
        "r": r,
        "batch": batch,
        "search": search,
        "against_heart_rate": _beyond_rate(by_beat["single"], by_beat["heart_rate"]),
        "regression": {
            "periods": size or 1,
            "slope": line.slope,
            "intercept": line.intercept,
            "residual_sd": line.residual_sd,
            "normality_p": stats.normaltest(line.residuals).pvalue if len(line.x) >= 20 else np.nan,
        },
        "generator": generated
        and {
            "sbp": paper.GENERATED_SBP,
            "recovered": generated.recovered,
            "worst_error": generated.worst_error,
        },
    }
    low, high = np.nanpercentile(loaded.pressures[:, 0], [1, 99])
    warnings = []
    if high - low < LEAST_RANGE:
        warnings.append(f"SBP moves by only {high - low:.0f} mmHg in this record, so r says little.")
    if generated is None:
        warnings.append("The generator was not run: on this line, 110 to 180 mmHg is more than a whole turn.")

    def draw() -> Iterator[Plot]:
        yield plots.course(loaded, by_beat)
        yield from plots.method(loaded, shown)
        yield from plots.search(search, r["single"])
        yield from plots.regression(fitted)
        if generated is not None:
            yield from plots.generated(generated, loaded.recording.fs)

    return Findings(
        "Harmonic phase shift against pressure (Kern and Bernhard)",
        f"{loaded.recording.name}: {len(loaded.usable)} of {len(loaded.pressures)} periods between R peaks",
        tables.tables(data),
        data,
        draw,
        warnings,
    )

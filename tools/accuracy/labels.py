"""Reference beats: from a database's own annotations, or by software from an ECG."""

from collections.abc import Sequence

import numpy as np
from wfdb.io.annotation import ann_label_table, is_qrs

from . import detectors
from .matching import TOLERANCE_S, Floats, Labels

# Detectors are given this long to learn a signal.
SETTLING_S = 5
SPAN_S = 10
FEWEST_BEATS = 3
LONGEST_STUCK_S = 1.0
# WFDB counts flutter waves (!) as QRS complexes; the standards for detectors do not.
_BEAT_SYMBOLS = {row.symbol for row in ann_label_table.itertuples() if is_qrs[row.label_store]} - {"!"}


def annotated(times: Floats, symbols: Sequence[str], duration_s: float) -> Labels:
    """Every annotated beat. The spans leave out ventricular flutter, which lies between [ and ]."""
    kinds = np.array(symbols)
    starts, ends = [SETTLING_S, *times[kinds == "]"]], [*times[kinds == "["], duration_s - SETTLING_S]
    spans = np.array(list(zip(starts, ends, strict=False)), float)
    return Labels(times[np.isin(kinds, list(_BEAT_SYMBOLS))], spans)


def _connected(ppg: Floats, fs: float) -> bool:
    changes = np.flatnonzero(np.diff(ppg, prepend=np.nan, append=np.nan))
    return bool(np.isfinite(ppg).all() and np.diff(changes).max() < LONGEST_STUCK_S * fs)


def _near(times: Floats, others: Floats) -> bool:
    return bool(np.all(np.any(np.abs(times[:, None] - others) < TOLERANCE_S, axis=1)))


def agreed(ecg: Floats, ppg: Floats, fs: float) -> Labels:
    """The R peaks of xqrs, in the spans where SleepECG finds the same ones and the PPG is connected."""
    first, second = detectors.xqrs(ecg, fs), detectors.sleepecg(ecg, fs)
    spans = []
    for start in range(SETTLING_S, int(len(ecg) / fs) - SETTLING_S - SPAN_S + 1, SPAN_S):
        end = start + SPAN_S
        ours, theirs = (times[(times >= start) & (times < end)] for times in (first, second))
        same = len(ours) >= FEWEST_BEATS and _near(ours, second) and _near(theirs, first)
        if same and _connected(ppg[round(start * fs) : round(end * fs)], fs):
            spans.append((start, end))
    return Labels(first, np.array(spans, float))

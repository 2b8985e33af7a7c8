"""The report of one recording, gathered block by block so that a long one never has to be held whole."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _beats
from .._version import VERSION
from . import average, summary, timeline
from .page import Page
from .tables import Table
from .trace import Trace

# The least rates at which the page keeps each signal.
PPG_HZ = 50
ECG_HZ = 125
# A day's beats are held until the page is written, and only their times need double precision.
_KEPT = np.dtype(
    [
        (name, "f4" if kind.kind == "f" and not name.endswith("_s") else kind)
        for name, (kind, *_) in (_beats.DTYPE.fields or {}).items()
    ]
)


class Collector:
    """Give it every block of samples with the beats found in it, then write the page."""

    def __init__(self, fs: float, ecg_fs: float | None = None, inverted: bool = False) -> None:
        """`ecg_fs` defaults to `fs`. `inverted` says that the PPG falls in systole."""
        self._fs = fs
        self._inverted = inverted
        self._ppg = Trace(fs, PPG_HZ)
        self._ecg = Trace(ecg_fs or fs, ECG_HZ)
        self._beats = bytearray()

    def add(self, ppg: ArrayLike, ecg: ArrayLike | None, beats: NDArray[Any]) -> None:
        self._ppg.add(ppg)
        if ecg is not None:
            self._ecg.add(ecg)
        self.add_beats(beats)

    def add_beats(self, beats: NDArray[Any]) -> None:
        """Beats that came with no samples, as those of `Monitor.finish` do."""
        self._beats += beats.astype(_KEPT).tobytes()

    def write(
        self,
        path: str | os.PathLike[str],
        *,
        title: str,
        subtitle: str = "",
        cuff: Sequence[timeline.Reading] = (),
        unused_cuff: Sequence[timeline.Reading] = (),
        settings: Mapping[str, Any] | None = None,
        notes: Sequence[str] = (),
        warnings: Sequence[str] = (),
    ) -> None:
        """`cuff` is every reading that was given, and `unused_cuff` those of them that the engine refused."""
        beats = np.frombuffer(self._beats, _KEPT)
        duration_s = self._ppg.samples_in / self._fs
        unused = [(float(t), float(sbp), float(dbp)) for t, sbp, dbp in unused_cuff]
        used = [(float(t), float(sbp), float(dbp)) for t, sbp, dbp in cuff if (t, sbp, dbp) not in unused]
        traces = {"ppg": self._ppg, **({"ecg": self._ecg} if self._ecg.samples_in else {})}

        page = Page(title, subtitle)
        for warning in (*warnings, *summary.warnings(beats)):
            page.text(warning, warning=True)
        page.tiles(summary.tiles(beats, duration_s))
        timeline.add(page, beats, traces, duration_s, self._inverted, (used, unused))
        for plot in average.plots(beats, self._ppg, self._inverted):
            page.plot(plot)
        tables = summary.tables(beats, used, unused)
        rows = [[str(name), str(value)] for name, value in {**(settings or {}), "uncuff": VERSION}.items()]
        for table in tables:
            page.table(table, wide=False)
        page.table(Table("Settings", ["", ""], rows, "\n".join(notes), labels=2), wide=len(tables) % 2 == 0)
        page.write(path)

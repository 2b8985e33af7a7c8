"""Many records at once: who they belong to, and working through them in parallel."""

import json
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Generic, TypeVar

from rich.console import Console
from rich.progress import track

from ._errors import InputError
from ._readers import find_records
from ._report.tables import counted, printable

S = TypeVar("S")
T = TypeVar("T")

LABELS_FILE = "reference.json"


@dataclass(frozen=True)
class Member:
    """One record, with what the reference.json beside it says: {"NAME": {"group": ..., ...}, ...}."""

    path: Path
    name: str
    patient: str
    """Equal for the records of one folder that share a `group`. Any other record is its own patient."""
    labels: dict[str, Any]


@dataclass(frozen=True)
class Outcome(Generic[T]):
    done: list[tuple[Member, T]]
    failed: dict[str, str]
    """The reason for each record that was left out, by its path."""

    @property
    def patients(self) -> int:
        return len({member.patient for member, _ in self.done})

    def describe(self) -> str:
        return f"{counted(len(self.done), 'record')} of {counted(self.patients, 'patient')}"

    def warnings(self) -> list[str]:
        if not self.failed:
            return []
        names = [Path(path).name for path in self.failed]
        more = f" and {len(names) - 10} more" if len(names) > 10 else ""
        return [f"Left out because they could not be used: {', '.join(names[:10])}{more}."]


def _labels(folder: Path) -> dict[str, dict[str, Any]]:
    path = folder / LABELS_FILE
    if not path.is_file():
        return {}
    try:
        labels = json.loads(path.read_bytes())
    except (OSError, ValueError, RecursionError) as error:
        raise InputError(f"cannot read the patient groups in {path}: {error}") from error
    if not isinstance(labels, dict) or not all(isinstance(entry, dict) for entry in labels.values()):
        raise InputError(f'{path} must look like {{"RECORD": {{"group": "PATIENT"}}, ...}}')
    return labels


def members(paths: Sequence[str | os.PathLike[str]]) -> list[Member]:
    """The records that `paths` name, each once, with folders expanded."""
    folders: dict[Path, dict[str, dict[str, Any]]] = {}
    found: dict[Path, Member] = {}
    for path in map(Path, find_records(paths)):
        folder = path.parent.resolve()
        if folder not in folders:
            folders[folder] = _labels(folder)
        # A WFDB record goes by its own name, or by that of its header or signal file.
        is_wfdb = path.suffix in (".hea", ".dat") or Path(f"{path}.hea").is_file()
        name = path.name.removesuffix(".hea").removesuffix(".dat") if is_wfdb else path.stem
        identity = folder / (name if is_wfdb else path.name)
        labels = folders[folder].get(path.name, folders[folder].get(name, {}))
        patient = str(identity) if labels.get("group") is None else f"{folder} group {labels['group']}"
        found.setdefault(identity, Member(path, name, patient, labels))
    return list(found.values())


@dataclass(frozen=True)
class _Failure:
    reason: str


def _attempt(work: Callable[[Path], T], path: Path) -> T | _Failure:
    try:
        return work(path)
    except InputError as error:
        return _Failure(str(error))
    except Exception as error:  # one record must not cost the hours spent on the others
        return _Failure(f"unexpected {type(error).__name__}: {error}")


@contextmanager
def _mapper(jobs: int) -> Iterator[Callable[..., Iterator[Any]]]:
    if jobs == 1:
        yield map
        return
    pool = ProcessPoolExecutor(jobs, initializer=signal.signal, initargs=(signal.SIGINT, signal.SIG_IGN))
    try:
        yield pool.map
    finally:
        pool.shutdown(cancel_futures=True)


def each(work: Callable[[S], T], items: Sequence[S], label: str, jobs: int | None = None) -> Iterator[T]:
    """`work(item)` for each item in order, with a progress bar, from `jobs` processes (default: one a core).

    `work`, the items and the results must pickle.
    """
    if jobs is not None and jobs < 1:
        raise InputError(f"--jobs must be at least 1, not {jobs}")
    with _mapper(max(1, min(jobs or os.cpu_count() or 1, len(items)))) as mapper:
        results = mapper(work, items)  # the workers start here, before the bar has a thread to be forked
        if sys.stderr.isatty():
            yield from track(results, label, len(items), console=Console(stderr=True), transient=True)
        else:
            yield from results


def run(
    work: Callable[[Path], T], records: Sequence[Member], label: str, jobs: int | None = None
) -> Outcome[T]:
    """`each` over records. One that fails is named on standard error, and the rest go on."""
    outcome: Outcome[T] = Outcome([], {})
    results = each(partial(_attempt, work), [member.path for member in records], label, jobs)
    for result, member in zip(results, records, strict=True):
        if not isinstance(result, _Failure):
            outcome.done.append((member, result))
        elif len(records) == 1:
            raise InputError(result.reason)
        else:
            outcome.failed[str(member.path)] = result.reason
            print(printable(f"Skipped {member.name}: {result.reason}"), file=sys.stderr)
    if not outcome.done:
        raise InputError(f"none of the {len(records)} records could be used")
    return outcome

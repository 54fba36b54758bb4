"""Finds what is stored and has not changed for so many days, and deletes it with its copies."""

import datetime
import re
import shutil
import time
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from railcrane.pipeline.disk.faults import SaveError
from railcrane.pipeline.disk.record import Record, run_folders
from railcrane.pipeline.shift.changes import ListTaken, Opened
from railcrane.pipeline.shift.state import Shift
from railcrane.pipeline.store.runs import RunStore
from railcrane.pipeline.store.shifts import ShiftStore
from railcrane.pipeline.tracking.deleting import delete_runs
from railcrane.pipeline.tracking.store import DEFAULT_DATABASE, Store
from railcrane.solvers.model.errors import InputError, require_range
from railcrane.solvers.model.wording import DAY_S

MOST_DAYS = 36_500
DELETING = ".deleting-"
_OWN_NAME = re.compile(r"\d\d-\d\d-\d\d-[0-9a-f]{6}(-sweep)?|[0-9a-f]{12}")


@dataclass(frozen=True)
class Stored:
    """What goes or stays as a whole: a run, a sweep, or a list with its shift and its plans."""

    kind: Literal["list", "run", "sweep"]
    id: str
    name: str
    changed: float
    folders: list[Path]
    is_in_force: bool = False
    """Whether it is a shift with an issued plan, to which drivers may still be working."""

    @property
    def day(self) -> datetime.date:
        """The day on which it last changed."""
        return datetime.datetime.fromtimestamp(self.changed).date()


def older_than(days: int, runs: RunStore, shifts: ShiftStore) -> list[Stored]:
    """List what has not changed for so many days, the oldest first.

    Only folders that Railcrane itself has named are taken.
    """
    require_range("days", days, 1, MOST_DAYS)
    by_upload: defaultdict[str | None, list[Path]] = defaultdict(list)
    for folder in filter(_is_ours, runs.root.glob("????-??-??/*")):
        by_upload[runs.upload_of(f"{folder.parent.name}_{folder.name}")].append(folder)
    found = [*map(_run_or_sweep, by_upload.pop(None, [])), *_lists(runs, shifts, by_upload)]
    since = time.time() - days * DAY_S
    return sorted((each for each in found if each.changed < since), key=lambda each: each.changed)


def remote_stores(chosen: Sequence[Stored]) -> list[str]:
    """Name the MLflow servers that were sent copies. Those stay, since others may rely on them."""
    return sorted({store.shown for store in _copies(chosen) if not store.database})


def delete(chosen: Sequence[Stored], runs: RunStore, shifts: ShiftStore) -> list[OSError]:
    """Delete these for good. Returns a fault for each folder that had to stay.

    Raises:
        TrackingError: A local MLflow store cannot be cleared. The folders then stay, since only
            they tell which of its runs are theirs.
    """
    copies = _copies(chosen)
    beside = Store.at(str(runs.root / DEFAULT_DATABASE.name))
    for store in dict.fromkeys([beside, *copies]):
        if store.database and store.database.is_file():
            delete_runs(store, set().union(*copies.values()))
    shifts.remove(each.id for each in chosen if each.kind == "list")
    faults: list[OSError] = []
    for folder in (folder for each in chosen for folder in each.folders):
        try:
            # Renamed first, so that no half-deleted run is ever shown.
            name = DELETING + folder.name.removeprefix(DELETING)
            shutil.rmtree(folder.rename(folder.with_name(name)))
        except OSError as error:
            faults.append(SaveError.of(error, folder))
        with suppress(OSError):
            folder.parent.rmdir()
    return faults


def _lists(
    runs: RunStore, store: ShiftStore, plans: dict[str | None, list[Path]]
) -> Iterator[Stored]:
    """Gather each first list with its shift, the newer lists of that, and their `plans`."""
    shifts = {each: store.shift(each) for each in store.shift_ids()}
    uploads = {folder.name: folder for folder in filter(_is_ours, runs.root.glob("uploads/*"))}
    newer = {}
    for shift in shifts.values():
        taken = {each.upload for each in shift.changes if isinstance(each, Opened | ListTaken)}
        newer[shift.id] = taken - {shift.id}
    for upload in {*shifts, *uploads, *filter(None, plans)}.difference(*newer.values()):
        own = [uploads[each] for each in (upload, *newer.get(upload, ())) if each in uploads]
        folders = own + plans.get(upload, [])
        shift = shifts.get(upload, Shift(upload, ()))
        changed = max([*map(_changed_at, folders), *(change.made_at for change in shift.changes)])
        name = upload
        with suppress(InputError, OSError, KeyError):  # what is damaged is cleared too
            name, _ = runs.upload(upload) or (upload, [])
        yield Stored("list", upload, name, changed, folders, bool(shift.in_force))


def _run_or_sweep(folder: Path) -> Stored:
    kind: Literal["run", "sweep"] = "sweep" if folder.name.endswith("-sweep") else "run"
    trains = dict.fromkeys(record.train for record in _records_in(folder))
    place = f"{folder.parent.name}/{folder.name}"
    return Stored(kind, place, ", ".join(trains), _changed_at(folder), [folder])


def _copies(chosen: Sequence[Stored]) -> dict[Store, set[str]]:
    """By each MLflow store that was logged to: the ids of the runs and the sweeps."""
    copies: defaultdict[Store, set[str]] = defaultdict(set)
    for folder in (folder for each in chosen for folder in each.folders):
        for record in _records_in(folder):
            own = copies[Store.at(record.params.get("tracking.uri"))]
            own.update(filter(None, (record.id, record.sweep)))
    return copies


def _records_in(top: Path) -> Iterator[Record]:
    for folder in run_folders(top):
        with suppress(InputError, OSError):
            yield from filter(None, [Record.open(folder)])


def _is_ours(folder: Path) -> bool:
    is_named_so = _OWN_NAME.fullmatch(folder.name.removeprefix(DELETING))
    return bool(is_named_so) and folder.is_dir() and not folder.is_symlink()


def _changed_at(folder: Path) -> float:
    """Find when a folder last changed. A run whose work order was ticked since is not old."""
    return max(path.lstat().st_mtime for path in (folder, *folder.iterdir()))

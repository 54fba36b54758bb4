"""Finds the runs, shifts and uploads that are older than so many days, and deletes them."""

import re
import shutil
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from railcrane.pipeline.shift.run_store import RunStore
from railcrane.pipeline.shift.store import ShiftStore
from railcrane.pipeline.storage.faults import SaveError
from railcrane.solvers.model.errors import require_range
from railcrane.solvers.model.wording import DAY_S

MOST_DAYS = 36_500
DELETING = ".deleting-"
_OWN_NAME = re.compile(r"\d\d-\d\d-\d\d-[0-9a-f]{6}(-sweep)?|[0-9a-f]{12}")


@dataclass(frozen=True)
class Clearing:
    """A shift goes or stays whole: one that has changed since keeps all its plans and lists."""

    store: ShiftStore
    shifts: list[str]
    runs: list[Path]
    uploads: list[Path]

    @classmethod
    def find(cls, runs: RunStore, store: ShiftStore, days: int) -> "Clearing":
        """Only folders that Railcrane itself has named are taken."""
        require_range("days", days, 1, MOST_DAYS)
        since = time.time() - days * DAY_S
        changed = store.last_changed()
        in_use = set()
        for shift in (shift for shift, made_at in changed.items() if made_at >= since):
            for values in (change.values for change in store.changes(shift)):
                in_use.add(runs.folder_of_upload(values.get("upload", shift)))
                if "plan" in values:
                    in_use.add(runs.folder_of(values["plan"]))

        def old_among(pattern: str) -> list[Path]:
            folders = (path for path in runs.root.glob(pattern) if path not in in_use)
            return [path for path in folders if _is_ours(path) and _changed_at(path) < since]

        shifts = [shift for shift, made_at in changed.items() if made_at < since]
        return cls(store, shifts, old_among("????-??-??/*"), old_among("uploads/*"))

    def __bool__(self) -> bool:
        return bool(self.shifts or self.runs or self.uploads)

    def carry_out(self) -> list[OSError]:
        """Returns a fault for each folder that had to stay, such as one with an open file."""
        self.store.remove(self.shifts)
        faults: list[OSError] = []
        for folder in (*self.runs, *self.uploads):
            try:
                # Renamed first, so that no half-deleted run is ever shown.
                name = DELETING + folder.name.removeprefix(DELETING)
                shutil.rmtree(folder.rename(folder.with_name(name)))
            except OSError as error:
                faults.append(SaveError.of(error, folder))
            with suppress(OSError):
                folder.parent.rmdir()
        return faults


def _is_ours(folder: Path) -> bool:
    is_named_so = _OWN_NAME.fullmatch(folder.name.removeprefix(DELETING))
    return bool(is_named_so) and folder.is_dir() and not folder.is_symlink()


def _changed_at(folder: Path) -> float:
    """A run whose work order has been ticked since, or a sweep that has gone on, is not old."""
    return max(path.lstat().st_mtime for path in (folder, *folder.iterdir()))

"""What the page keeps on disk: the files that were dropped in, and the runs made from them."""

import datetime
import errno
import os
import re
import secrets
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from railcrane.pipeline.disk.faults import DamagedError
from railcrane.pipeline.disk.files import (
    is_writable,
    make_folder,
    read_json,
    write_file,
    write_json,
)
from railcrane.pipeline.disk.record import Record
from railcrane.pipeline.settings.catalogue import by_key
from railcrane.pipeline.sheets.source import Source, joint_name
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import phrase

OUTPUTS = Path("outputs")
NOTE_FILE = "page.json"
API_MARK = ".from-api"
_DEVICE = re.compile(r"(?i)con|prn|aux|nul|(com|lpt)\w")
"""Windows takes these for devices, whatever their ending."""
_UPLOAD_ID = re.compile(r"[0-9a-f]{12}")
PLAN_ID = re.compile(r"[0-9]{4}(-[0-9]{2}){2}_([0-9]{2}-){3}[0-9a-f]{6}")


@dataclass(frozen=True)
class StoredPlan:
    id: str
    folder: Path
    upload: str
    """The upload that it, or the plan that it revises, was made from."""
    record: Record

    @property
    def has_plan(self) -> bool:
        """Whether the run found a plan."""
        return self.record.has_plan

    @property
    def is_damaged(self) -> bool:
        """Whether one of the files that its page needs is spoilt."""
        return self.record.is_damaged(self.folder)

    @property
    def made(self) -> datetime.datetime:
        """When the run began, in local time."""
        return datetime.datetime.fromtimestamp(self.record.started)


class FolderInUseError(InputError):
    """A page is running on this folder."""


class RunStore:
    """The uploads and the plans in a folder. Their ids have a fixed form, so none is a path."""

    def __init__(self, root: Path) -> None:
        self.root = root.resolve()

    @contextmanager
    def claim(self) -> Iterator[None]:
        """Keep other processes out. The system lets go even if this one is killed."""
        lock = FileLock(self.root / ".page.lock")
        try:
            self.root.mkdir(parents=True, exist_ok=True)
            if not is_writable(self.root):  # on Windows, filelock would take that for a held lock
                raise OSError(errno.EACCES, os.strerror(errno.EACCES))
            lock.acquire(timeout=0)
        except Timeout:
            raise FolderInUseError(
                phrase(
                    "another Railcrane page is using {root}; use that one, or stop it first",
                    root=self.root,
                )
            ) from None
        except OSError as error:
            raise InputError(
                phrase("{root} cannot be used: {strerror}", root=self.root, strerror=error.strerror)
            ) from None
        try:
            yield
        finally:
            lock.release()

    def folder_of_upload(self, upload: str) -> Path:
        """Return where an upload's files lie."""
        return self.root / "uploads" / upload

    def is_from_api(self, upload: str | None) -> bool:
        """Say whether an upload came with a request to the API."""
        if not (upload and _UPLOAD_ID.fullmatch(upload)):
            return False
        return (self.folder_of_upload(upload) / API_MARK).exists()

    def mark_as_from_api(self, upload: str) -> None:
        """Note that an upload, its shift and its plans are the API's."""
        write_file(self.folder_of_upload(upload) / API_MARK, "")

    def upload_ids(self) -> Iterator[str]:
        """Yield the ids of all uploads, in no order."""
        return filter(_UPLOAD_ID.fullmatch, (path.name for path in self.root.glob("uploads/*")))

    def add_upload(
        self, sources: Sequence[Source], example: str | None = None, is_from_api: bool = False
    ) -> str:
        """Keep the files that were dropped together, or that of an example. Returns their id."""
        upload = secrets.token_hex(6)
        folder = self.folder_of_upload(upload)
        make_folder(folder)
        if is_from_api:
            self.mark_as_from_api(upload)
        files = []
        for key, source in by_key("manifest", sources).items():
            suffix = Path(source.name).suffix.lower()
            suffix = suffix if re.fullmatch(r"\.[a-z]{1,4}", suffix) else ""
            # Among several files, a name may say what its file holds.
            stem = re.sub(r"[^\w -]", "_", Path(source.name).stem)[-60:].strip() or "file"
            stem += "_" if _DEVICE.fullmatch(stem) else ""
            files.append(f"{key}/{stem}{suffix}" if len(sources) > 1 else key + suffix)
            make_folder((folder / files[-1]).parent)
            write_file(folder / files[-1], source.data)
        note = {"name": joint_name(sources), "file": files[0], "others": files[1:]}
        write_json(folder / NOTE_FILE, note | {"example": example, "has_board": True})
        return upload

    def upload(self, upload: str) -> tuple[str, list[Path]] | None:
        """Return an upload's name and its files, if it exists."""
        note = self.folder_of_upload(upload) / NOTE_FILE
        if not _UPLOAD_ID.fullmatch(upload) or not note.is_file():
            return None
        stored = read_json(note)
        files = stored["file"], *stored.get("others", ())
        return stored["name"], [note.parent / file for file in files]

    def manifest_of(self, upload: str) -> str | list[str]:
        """The setting `manifest` for an upload's files. The upload must exist."""
        _, paths = self.upload(upload) or ("", [])
        return list(map(str, paths)) if len(paths) > 1 else str(paths[0])

    def example_of(self, upload: str) -> str | None:
        """The example whose settings an upload has, if any. The upload must exist."""
        return read_json(self.folder_of_upload(upload) / NOTE_FILE).get("example")

    def sources(self, upload: str) -> list[Source]:
        """An upload's files, by the names that they came with. The upload must exist."""
        name, paths = self.upload(upload) or ("", [])
        sources = list(map(Source.read, paths))
        return sources if len(paths) > 1 else [replace(sources[0], name=name)]

    def new_plan(self, upload: str) -> tuple[str, Path]:
        """Make the folder for a new plan of an upload, and return it after its id."""
        plan_id = f"{datetime.datetime.now():%Y-%m-%d_%H-%M-%S}-{secrets.token_hex(3)}"
        folder = self.folder_of(plan_id)
        make_folder(folder)
        write_json(folder / NOTE_FILE, {"upload": upload})
        return plan_id, folder

    def folder_of(self, plan_id: str) -> Path:
        """Return a plan's folder, for an id that `new_plan` has given."""
        return self.root.joinpath(*plan_id.split("_"))

    def upload_of(self, plan_id: str) -> str | None:
        """The upload that a plan is made from, even before it has a run."""
        return self.note_of(plan_id).get("upload")

    def note_of(self, plan_id: str) -> dict[str, Any]:
        """Read the note in a plan's folder. It is empty if there is none."""
        with suppress(OSError, ValueError):
            if PLAN_ID.fullmatch(plan_id):
                return read_json(self.folder_of(plan_id) / NOTE_FILE)
        return {}

    def plan(self, plan_id: str) -> StoredPlan | None:
        """The stored run with this id, if there is one that can be opened."""
        with suppress(InputError, OSError):
            return self.open_plan(plan_id)
        return None

    def open_plan(self, plan_id: str) -> StoredPlan | None:
        """Open a plan's run, if it has one. Raises InputError if that is damaged."""
        if not PLAN_ID.fullmatch(plan_id):
            return None
        folder = self.folder_of(plan_id)
        if not (folder / NOTE_FILE).is_file() or not (record := Record.open(folder)):
            return None
        if "upload" not in (note := read_json(folder / NOTE_FILE)):
            raise DamagedError.at(folder / NOTE_FILE)
        return StoredPlan(plan_id, folder, note["upload"], record)

    def plan_ids(self, before: str | None = None) -> Iterator[str]:
        """Yield the plans' ids, the newest first. A day's folder is read once it is reached."""
        for day in sorted(self.root.glob("????-??-??"), reverse=True):
            if day.is_dir() and day.name <= (before or day.name):
                ids = sorted((f"{day.name}_{name}" for name in os.listdir(day)), reverse=True)  # noqa: PTH208
                earlier = (each for each in ids if before is None or each < before)
                yield from filter(PLAN_ID.fullmatch, earlier)

    def plans_without_board(self, upload: str) -> Iterator[str]:
        """Yield the ids of an upload's plans, if the page that took it kept no shifts."""
        if self.upload(upload):
            note = read_json(self.folder_of_upload(upload) / NOTE_FILE)
            if not note.get("has_board"):
                yield from (each for each in self.plan_ids() if self.upload_of(each) == upload)

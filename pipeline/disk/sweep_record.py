"""sweep.json: a sweep's folder, which is all that its jobs share, and all that continues it."""

import time
import uuid
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path

from railcrane.pipeline.disk.faults import DamagedError
from railcrane.pipeline.disk.files import write_json
from railcrane.pipeline.disk.record import FORMAT_VERSION, Exit, Record, open_stored, run_folders

SWEEP_FILE = "sweep.json"
STOP = ".stop"
TRACKING_DOWN = ".tracking-down"
CONTINUING = ".continuing"
# These settings change where and how jobs run, but not the question that they answer.
INCIDENTAL = ("hydra/launcher", "hydra.launcher", "hydra.sweep.dir", "tracking", "workers")


@dataclass
class Sweep:
    folder: Path
    overrides: list[str] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)
    """Those of Hydra's flags that choose the config."""
    directory: str = ""
    """Where the command was run, since its paths may be relative."""
    name: str = "sweep"
    exit_status: int = Exit.INTERRUPTED
    files: list[str] = field(default_factory=list)
    id: str = field(default_factory=lambda: uuid.uuid4().hex)
    started: float = field(default_factory=time.time)
    ended: float = 0.0
    format_version: int = FORMAT_VERSION
    rerun_of: str | None = None
    """The id of the sweep that it repeats."""
    repeated: dict[str, str] = field(default_factory=dict)
    """By each job's folder: the id of the job that it repeats."""
    cpsat_start: str = "none"
    """What `solver=cpsat` starts from in all its jobs, unless its command says."""

    @classmethod
    def open(cls, folder: Path) -> "Sweep | None":
        """The sweep in a folder, if it has one."""
        stored = open_stored(folder / SWEEP_FILE, cls)
        if stored is None:
            return None
        stored.setdefault("cpsat_start", "anneal")  # as in every sweep that does not say
        return cls(folder, **stored)

    @classmethod
    def around(cls, folder: Path) -> "Sweep | None":
        """The nearest sweep above a folder."""
        return next(filter(None, map(cls.open, folder.resolve().parents)), None)

    @classmethod
    def holding(cls, folder: Path, record: Record) -> "Sweep | None":
        """The sweep above a job's folder."""
        parents = folder.resolve().parents if record.sweep else ()
        return next((s for s in map(cls.open, parents) if s and s.id == record.sweep), None)

    def save(self) -> None:
        """Write the sweep's record into its folder."""
        self.folder.mkdir(parents=True, exist_ok=True)
        stored = {name: value for name, value in asdict(self).items() if name != "folder"}
        write_json(self.folder / SWEEP_FILE, stored)

    def jobs(self) -> list[tuple[Path, Record]]:
        """The folder and the record of each job, in their order. A damaged one is not done yet."""
        jobs = []
        for folder in sorted(run_folders(self.folder), key=lambda at: (len(at.name), at)):
            with suppress(DamagedError):
                record = Record.open(folder)
                if record and record.sweep == self.id and not record.is_damaged(folder):
                    jobs.append((folder, record))
        return jobs

    def raise_flag(self, flag: str) -> None:
        """Flags are files, so that jobs in other processes see them."""
        (self.folder / flag).touch()

    def has_flag(self, flag: str) -> bool:
        """Whether a flag is raised. Flags are files, so that all jobs see them."""
        return (self.folder / flag).exists()

    def lower_flags(self) -> None:
        """Remove the flags that an earlier start has left."""
        for flag in (STOP, TRACKING_DOWN, CONTINUING):
            (self.folder / flag).unlink(missing_ok=True)

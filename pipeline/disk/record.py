"""run.json: what a run's folder says about itself, for sweeps and for MLflow."""

import platform
import time
import uuid
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field, fields
from enum import IntEnum
from functools import cache
from pathlib import Path
from typing import Any

import railcrane
from railcrane.pipeline.disk.faults import DamagedError, NewerError
from railcrane.pipeline.disk.files import checksum_of, read_json, write_json
from railcrane.pipeline.disk.own_files import STAGING
from railcrane.pipeline.disk.passwords import without_password

FORMAT_VERSION = 1
RECORD_FILE = "run.json"
NEEDED_FILES = ("schedule.csv", "config.yaml", "input/manifest", "problem.json", "plan.json")
OWN_PLAN = "own_plan"
"""Stands for the solver, in a run that keeps the order that it is given."""
LIBRARIES = ("numba", "numpy", "ortools", "hydra-core", "openpyxl")

METHODS = ("plan_method", "bound_method")
"""The fields of result.json that say where its plan and its bound came from."""


class Exit(IntEnum):
    OK = 0
    FAILED = 1
    BAD_INPUT = 2
    NO_PLAN = 3
    UNSAFE = 4
    INTERRUPTED = 130


@dataclass
class Record:
    params: dict[str, Any]
    """The settings, under their override names."""
    name: str = ""
    train: str = ""
    exit_status: int = Exit.FAILED
    message: str | None = None
    """Why the run failed or has no plan."""
    sha256: dict[str, str] = field(default_factory=dict)
    """Of each input file, by the setting that names it."""
    schedule_sha256: str = ""
    """Of schedule.csv, as it was written. Blank if that is not known."""
    files: list[str] = field(default_factory=list)
    trace: list[list[float | None]] = field(default_factory=list)
    """Seconds, best objective and lower bound."""
    sweep: str | None = None
    """The id of the sweep that the run is a job of."""
    revision: int = 0
    versions: dict[str, str] = field(default_factory=dict)
    """Of Railcrane, Python and the libraries that can change a plan."""
    id: str = field(default_factory=lambda: uuid.uuid4().hex)
    started: float = field(default_factory=time.time)
    ended: float = 0.0
    format_version: int = FORMAT_VERSION
    reasons: dict[str, str] = field(default_factory=dict)
    """By language: why it has no plan, for a page that is read in another than its own."""
    json_sha256: dict[str, str] = field(default_factory=dict)
    """By name, of its JSON files as they were written. Programs take those with no checker."""
    is_draft: bool = False
    """Whether its plan was made for the planner to issue or to discard."""
    problem: str = ""
    """The same for all runs of one problem, whose objectives compare. Blank if it is not known."""
    varied: list[str] = field(default_factory=list)
    """The overrides that its sweep varies."""
    rerun_of: str | None = None
    """The id of the run that it repeats."""

    @property
    def finished(self) -> bool:
        """Whether running it again would only repeat it."""
        return self.exit_status in (Exit.OK, Exit.NO_PLAN, Exit.UNSAFE)

    @property
    def has_plan(self) -> bool:
        """Whether the run found a plan."""
        return "schedule.csv" in self.files

    @property
    def is_answer(self) -> bool:
        """Whether it has a result, even if that is no plan or the solve was stopped."""
        return self.finished or self.exit_status == Exit.INTERRUPTED

    @property
    def failure(self) -> str | None:
        """Why it has no result."""
        return None if self.is_answer else self.message

    def save(self, path: Path) -> None:
        """Write the record to its file, which marks the run as ended."""
        self.ended = time.time()
        write_json(path, asdict(self))

    @classmethod
    def open(cls, folder: Path) -> "Record | None":
        """The record in a run's folder, if it has one."""
        stored = open_stored(folder / RECORD_FILE, cls)
        if stored is not None and "params" not in stored:
            raise DamagedError.at(folder / RECORD_FILE)
        return None if stored is None else cls(**stored)

    def measures(self, folder: Path) -> dict[str, Any]:
        """The contents of the run's result.json, or nothing. Raises DamagedError."""
        path = folder / "result.json"
        if path.name not in self.files:
            return {}
        if path.is_file() and "status" in (measures := read_json(path)):
            return measures
        raise DamagedError.at(path)

    def is_damaged(self, folder: Path) -> bool:
        """Whether its result is unreadable, or a file that opening it needs is empty or gone."""
        needed = (name for name in self.files if name.startswith(NEEDED_FILES))
        try:
            self.measures(folder)
            return not all((folder / name).stat().st_size for name in needed)
        except (DamagedError, OSError):
            return True

    def is_json_edited(self, folder: Path) -> bool:
        """Whether one of its JSON files has changed. Raises OSError if one is gone."""
        return any(checksum_of(folder / name) != own for name, own in self.json_sha256.items())


def run_folders(top: Path) -> Iterator[Path]:
    """Yield the folders of the complete runs at or under a folder."""
    for path in top.rglob(RECORD_FILE):
        if not any(part.startswith(STAGING) for part in path.relative_to(top).parts):
            yield path.parent


def open_stored(path: Path, kind: type) -> dict[str, Any] | None:
    """Read the fields of a dataclass that Railcrane stored. None if there is no such file."""
    try:
        stored = read_json(path)
        version = int(stored["format_version"])
        str(stored["id"])
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (ValueError, KeyError, TypeError):
        raise DamagedError.at(path) from None
    if version > FORMAT_VERSION:
        raise NewerError.at(path)
    return {field.name: stored[field.name] for field in fields(kind) if field.name in stored}


@cache
def versions() -> dict[str, str]:
    """The versions of Railcrane, Python and the libraries that shape a plan."""
    from importlib.metadata import version

    ours = {"railcrane": railcrane.__version__, "python": platform.python_version()}
    return ours | {name: version(name) for name in LIBRARIES}


def shareable(config: Any) -> Any:
    """Return a config without its passwords, in values that JSON and UTF-8 can hold."""
    if isinstance(config, Mapping):
        return {key: shareable(value) for key, value in config.items()}
    if isinstance(config, list | tuple):
        return list(map(shareable, config))
    if isinstance(config, str | Path):
        config = str(config)
        return without_password(config.encode(errors="replace").decode())
    if isinstance(config, float):
        return round(config, 9) if abs(config) < float("inf") else str(config)
    return config


def params_of(config: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Flatten a config. A group's choice goes under the group's own name, as in solver=ga."""
    for key, value in config.items():
        if key == "instance" and (config.get("manifest") or config.get("problem")):
            continue  # no bundled train is read
        if isinstance(value, Mapping):
            yield from params_of(value, f"{prefix}{key}.")
        else:
            is_choice = prefix.count(".") == 1 and key == "name"
            yield prefix[:-1] if is_choice else f"{prefix}{key}", value


def method_of(params: Mapping[str, Any]) -> str:
    """Name what made a run's plan, as tables show it."""
    if params.get("keep_plan") is True:
        return OWN_PLAN
    if params.get("solver") == "cpsat" and (start := params.get("solver.start", "none")) != "none":
        return f"{start}+cpsat (hybrid)"
    return str(params.get("solver"))


def status_of(measures: Mapping[str, Any]) -> str:
    """Return a run's status. A stored result may name its unsafe wagons beside another one."""
    return "unsafe" if measures.get("unsafe") else measures.get("status", "failed")


def train_of(params: Mapping[str, Any], known: str = "") -> str:
    """Name a run's train: by its files as they were typed, or as `known`, or by its instance."""
    manifest = params.get("manifest")
    typed = " + ".join(map(str, manifest)) if isinstance(manifest, list) else manifest
    return str(typed or known or params.get("instance"))

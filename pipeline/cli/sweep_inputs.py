"""A sweep's copies of its configs and input files, which are all that `continue` reads."""

import hashlib
import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from railcrane.pipeline.disk.files import write_file
from railcrane.pipeline.disk.passwords import scrubbed
from railcrane.pipeline.disk.record import RECORD_FILE
from railcrane.pipeline.disk.sweep_record import SWEEP_FILE, Sweep
from railcrane.pipeline.run.stored_run import StoredRun
from railcrane.pipeline.settings.catalogue import FILE_SETTINGS
from railcrane.pipeline.settings.overrides import choices_in
from railcrane.pipeline.settings.own_code import TARGET
from railcrane.pipeline.sheets.source import Source
from railcrane.solvers.model.errors import InputError

COPIES = "sweep-input"
FOLDER_FLAGS = ("--config-dir", "-cd", "--config-path", "-cp")
NAME_FLAGS = ("--config-name", "-cn")
MOST_CONFIGS = 500


def keep_configs(sweep: Sweep, flags: list[str]) -> list[str]:
    """Copy the user's own configs into a sweep, and return the flags that choose the copies."""
    kept: list[str] = []
    words = [part for flag in flags for part in flag.split("=", 1)]
    for flag, value in pairwise(words):
        if flag in FOLDER_FLAGS and Path(value).is_dir():
            copy = f"{COPIES}/config-{len(kept) // 2}"
            configs = list(_configs_under(Path(value)))
            for path in (*configs, *_modules_named(Path(value), configs)):
                target = sweep.folder / copy / path.relative_to(value)
                target.parent.mkdir(parents=True, exist_ok=True)
                data = path.read_bytes()
                write_file(target, data if path.suffix == ".py" else scrubbed(data))
            kept += [flag, copy]
        elif flag in FOLDER_FLAGS + NAME_FLAGS:
            kept += [flag, value]
    return kept


def flags_of(sweep: Sweep) -> list[str]:
    """A sweep's flags for Hydra, with the paths of its own copies made absolute."""
    return [str(sweep.folder / word) if word.startswith(COPIES) else word for word in sweep.flags]


def keep_files(sweep: Sweep, overrides: list[str], config: dict[str, object]) -> None:
    """Copy into a sweep every file that its command or its config names."""
    named = [choice for name in FILE_SETTINGS for choice in choices_in(overrides, name)]
    for path in (*named, *(path for name in FILE_SETTINGS for path in paths_in(config, name))):
        keep_file(sweep, path, refresh=True)


def copy_inputs(original: Sweep, sweep: Sweep) -> None:
    """Give a new sweep another's copies. One that has none has its files in its jobs."""
    if (original.folder / COPIES).is_dir():
        shutil.copytree(original.folder / COPIES, sweep.folder / COPIES)
    for named in (x for name in FILE_SETTINGS for x in choices_in(original.overrides, name)):
        keep_file(sweep, named, refresh=False, kept_by=original)


def paths_in(config: Mapping[str, object], setting: str) -> list[str]:
    """The files that a setting names."""
    value = config.get(setting)
    return [str(path) for path in (value if isinstance(value, list) else [value]) if path]


def keep_file(sweep: Sweep, named: str, refresh: bool, kept_by: Sweep | None = None) -> Path | None:
    """Return the sweep's copy of a file, and make it if need be. None if it cannot be read.

    Args:
        sweep: Whose copy it is.
        named: The file's path, as the user typed it.
        refresh: Whether to copy the file again, even if there is a copy.
        kept_by: The sweep whose jobs may have a copy, if that is another.
    """
    original = Path(os.path.expanduser(named))
    folder = sweep.folder / COPIES / hashlib.sha256(os.fsencode(named)).hexdigest()[:12]
    if refresh or not folder.is_dir():
        with suppress(InputError):
            source = None if refresh else _copy_in_a_job(kept_by or sweep, named)
            source = source or Source.read(
                original / "schedule.csv" if original.is_dir() else original
            )
            data = source.data
            if source.name.endswith((".yaml", ".yml")):
                data = scrubbed(data)
            folder.mkdir(parents=True, exist_ok=True)
            write_file(folder / source.name, data)
    copies = folder.iterdir() if folder.is_dir() else ()
    return next((path for path in copies if not path.name.endswith(".partial")), None)


def _copy_in_a_job(sweep: Sweep, named: str) -> Source | None:
    """Find a finished job's copy of a file, for a sweep that was stored without its own."""
    for folder, record in sweep.jobs():
        for setting in FILE_SETTINGS:
            if record.params.get(setting) == named and record.is_answer:
                path = StoredRun.open(folder).files.get(setting)
                if path:
                    return replace(Source.read(path), name=Path(named).stem + path.suffix)
    return None


def _modules_named(root: Path, configs: list[Path]) -> list[Path]:
    """List the modules in a folder of configs, if one of those names any code."""
    has_code = any(TARGET.encode() in path.read_bytes() for path in configs)
    return sorted(root.glob("*.py")) if has_code else []


def _configs_under(root: Path) -> Iterator[Path]:
    count = 0
    for folder, subfolders, names in os.walk(root):
        subfolders[:] = [name for name in subfolders if not name.startswith(".")]
        if Path(folder) != root and {RECORD_FILE, SWEEP_FILE, "pyvenv.cfg"} & set(names):
            subfolders.clear()
            continue
        for name in (name for name in names if name.endswith(".yaml") and count < MOST_CONFIGS):
            count += 1
            yield Path(folder, name)

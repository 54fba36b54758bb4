"""What it takes to repeat a run from its folder alone."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from railcrane.pipeline.disk.passwords import MASK
from railcrane.pipeline.disk.record import RECORD_FILE, Record, params_of
from railcrane.pipeline.run.folder import CONFIG_FILE
from railcrane.pipeline.settings.groups import FILE_SETTINGS
from railcrane.pipeline.settings.terminal_file import Config, read_settings_file
from railcrane.pipeline.sheets.source import Source
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import listed


@dataclass(frozen=True)
class StoredRun:
    folder: Path
    record: Record
    config: Config
    """Its resolved settings, with the terminal's among them."""
    files: dict[str, Path]
    """Its copies of the input files, by the keys of `settings.by_key`."""

    @classmethod
    def open(cls, folder: Path) -> "StoredRun":
        """The run in a folder. Raises InputError if there is none."""
        if not (record := Record.open(folder)):
            raise InputError(f"{folder} is not a run's folder: it has no {RECORD_FILE}")
        copies = (Path(name) for name in record.files if name.startswith("input/"))
        files = {Path(at.parts[1]).stem: (folder / at).resolve() for at in copies}
        files = {key: path for key, path in files.items() if _setting_of(key) in FILE_SETTINGS}
        if "manifest" not in map(_setting_of, files):
            raise InputError(f"the run in {folder} failed before it had read its manifest")
        return cls(folder, record, read_settings_file(folder / CONFIG_FILE), files)

    def edits(self) -> list[str]:
        """A warning for each input, and for the settings, that has changed since the run."""
        names = [
            f"input/{path.name}"
            for setting, path in self.files.items()
            if _differs(Source.read(path), self.record.sha256.get(setting))
        ]
        as_run = self.record.params
        as_kept = dict(params_of(self.config))
        settings = [
            name
            for name in as_run | as_kept
            if str(as_run.get(name)) != str(as_kept.get(name)) and not name.startswith("instance")
        ]
        if settings:
            names.append(f"{CONFIG_FILE} ({listed(settings)})")
        return [f"{name} has been changed since its run was made." for name in names]

    def copies(self, typed: set[str]) -> dict[str, Any]:
        """Settings that read the kept files, except those for which another was typed."""
        new_train = any(name.partition(".")[0] in ("manifest", "instance") for name in typed)
        copies: dict[str, Any] = {}
        for setting in set(map(_setting_of, self.files)) - typed:
            paths = [str(path) for key, path in self.files.items() if _setting_of(key) == setting]
            copies[setting] = paths if len(paths) > 1 else paths[0]
        if new_train:
            copies.pop("manifest", None)
        elif "name" not in typed:
            copies["name"] = self.record.train
        if self.record.revision and not typed & {"revision", "resume"}:
            copies["revision"] = self.record.revision
        return copies


def _setting_of(key: str) -> str:
    return key.partition("-")[0]


def _differs(copy: Source, sha256: str | None) -> bool:
    """A copy from which a password was taken out cannot be compared."""
    is_scrubbed = copy.name.startswith("terminal") and MASK.encode() in copy.data
    return sha256 not in (None, copy.sha256) and not is_scrubbed

"""A run as it lies in its folder: what it takes to repeat it, and what has been edited."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from railcrane.pipeline.disk.files import checksum_of
from railcrane.pipeline.disk.passwords import MASK
from railcrane.pipeline.disk.record import RECORD_FILE, Record, params_of
from railcrane.pipeline.run.folder import CONFIG_FILE
from railcrane.pipeline.run.stored_problem import PLAN_FILE, PROBLEM_FILE
from railcrane.pipeline.settings.catalogue import FILE_SETTINGS
from railcrane.pipeline.settings.terminal_file import Config, read_settings_file
from railcrane.pipeline.sheets.source import Source
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import listed, phrase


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
        """Open the run in a folder. Raises InputError if there is none."""
        if not (record := Record.open(folder)):
            raise InputError(
                phrase(
                    "{folder} is not a run's folder: it has no {record_file}",
                    folder=folder,
                    record_file=RECORD_FILE,
                )
            )
        copies = (Path(name) for name in record.files if name.startswith("input/"))
        files = {Path(at.parts[1]).stem: (folder / at).resolve() for at in copies}
        files = {key: path for key, path in files.items() if _setting_of(key) in FILE_SETTINGS}
        config = read_settings_file(folder / CONFIG_FILE)
        if record.params.get("problem") and PROBLEM_FILE in record.files:
            files["problem"] = (folder / PROBLEM_FILE).resolve()
        elif "manifest" not in map(_setting_of, files):
            raise InputError(
                phrase("the run in {folder} failed before it had read its manifest", folder=folder)
            )
        return cls(folder, record, config, files)

    def edits(self) -> list[str]:
        """Word a warning for each input, and for the settings, that has changed since the run."""
        names = []
        for setting, path in self.files.items():
            if setting != "problem" and _differs(
                Source.read(path), self.record.sha256.get(setting)
            ):
                names.append(f"input/{path.name}")
        for name in self.record.json_sha256.keys() & {PROBLEM_FILE, PLAN_FILE}:
            if checksum_of(self.folder / name) != self.record.json_sha256[name]:
                names.append(name)
        as_run = self.record.params
        as_kept = dict(params_of(self.config))
        settings = [
            name
            for name in as_run | as_kept
            if str(as_run.get(name)) != str(as_kept.get(name)) and not name.startswith("instance")
        ]
        if settings:
            names.append(f"{CONFIG_FILE} ({listed(settings)})")
        return [
            phrase("{name} has been changed since its run was made.", name=name) for name in names
        ]

    def copies(self, typed: set[str]) -> dict[str, Any]:
        """Make the settings that read the kept files, except those that were `typed`."""
        new_train = any(name.partition(".")[0] in ("manifest", "instance") for name in typed)
        copies: dict[str, Any] = {}
        for setting in set(map(_setting_of, self.files)) - typed:
            paths = [str(path) for key, path in self.files.items() if _setting_of(key) == setting]
            copies[setting] = paths if len(paths) > 1 else paths[0]
        if new_train:
            copies.pop("manifest", None)
            copies["problem"] = None
        elif "name" not in typed:
            copies["name"] = self.record.train
        if self.record.revision and not typed & {"revision", "resume"}:
            copies["revision"] = self.record.revision
        return copies


def _setting_of(key: str) -> str:
    return key.partition("-")[0]


def _differs(copy: Source, sha256: str | None) -> bool:
    """Say whether a copy has changed. One that had a password taken out cannot be compared."""
    is_scrubbed = copy.name.startswith("terminal") and MASK.encode() in copy.data
    return sha256 not in (None, copy.sha256) and not is_scrubbed

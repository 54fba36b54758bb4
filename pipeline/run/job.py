"""A run from its config to its record and MLflow. A failure is recorded, and never raised."""

import traceback
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from railcrane.pipeline.config.messages import in_words
from railcrane.pipeline.config.settings import Tracking, read_settings
from railcrane.pipeline.config.translation import LANGUAGES
from railcrane.pipeline.config.typed_values import parse_dataclass
from railcrane.pipeline.report.screen import console
from railcrane.pipeline.run.folder import CONFIG_FILE, FAULT_FILE, RunFolder
from railcrane.pipeline.run.stages import Watcher, run_stages
from railcrane.pipeline.sheets.diagnostics import error_text
from railcrane.pipeline.storage.files import write_file
from railcrane.pipeline.storage.record import (
    Exit,
    Record,
    method_of,
    params_of,
    shareable,
    train_of,
    versions,
)
from railcrane.pipeline.storage.sweep_record import Sweep
from railcrane.pipeline.tracking.runs import MlflowLogger
from railcrane.pipeline.tracking.store import TrackingError, require_memory
from railcrane.solvers.check.result import Result
from railcrane.solvers.model.errors import InputError


def run_job(
    config: Mapping[str, Any],
    path: Path,
    watcher: Watcher,
    sweep: Sweep | None = None,
    copies: Mapping[str, Any] | None = None,
) -> Record:
    """`copies` are settings that point at kept copies of the files. They are used, not recorded."""
    record = Record(dict(params_of(shareable(config))), sweep=sweep.id if sweep else None)
    folder = None
    try:
        folder = RunFolder(path, record)
        settings = read_settings({**config, **(copies or {})})
        _note_result(record, run_stages(settings, folder, watcher), settings.language)
    except InputError as error:
        record.exit_status = Exit.BAD_INPUT
        record.message = shareable(error_text(error, config.get("language")))
    except OSError as error:
        record.message = shareable(f"{error.filename or path}: {error.strerror or error}")
    except Exception as error:
        record.message = shareable(f"A fault in Railcrane: {error!r}")
        with suppress(InputError):
            assert folder is not None
            write_file(folder.file(FAULT_FILE), shareable(traceback.format_exc()))
            record.message += f". The details are in {path / FAULT_FILE}"
    record.name = _name(record)
    # A mistyped command must not spoil an earlier run in the same folder.
    if folder and (sweep or record.train):
        record.versions = versions()
        with suppress(InputError):
            text = yaml.safe_dump(shareable(config), allow_unicode=True, sort_keys=False, width=200)
            write_file(folder.file(CONFIG_FILE), text)
        record.save(path)
    return record


def track(tracking: Tracking, path: Path, record: Record, sweep: Sweep | None = None) -> bool:
    """Returns whether the run is in MLflow. If it cannot be, the user is told how to try again."""
    try:
        if isinstance(limit_mb := record.params.get("memory_mb"), int):
            require_memory(limit_mb)
        MlflowLogger(tracking).log_run(path, record, sweep)
    except TrackingError as error:
        later = f"railcrane log {console.as_argument(sweep.folder if sweep else path)}"
        saved = f"The files are saved. To log them later: {later}"
        console.warn(f"not logged to MLflow at {error}\n{saved}")
        return False
    return True


def tracking_of(config: Mapping[str, Any]) -> Tracking | None:
    """None when tracking is off, or so badly set that the job has been refused."""
    try:
        tracking = parse_dataclass(Tracking, config.get("tracking"), "tracking.")
    except InputError:
        return None
    return tracking if tracking.name == "mlflow" else None


def _note_result(record: Record, result: Result, language: str) -> None:
    steps = [(step.elapsed_s, step.objective, step.lower_bound) for step in result.trace]
    if result.evaluation:
        steps.append((result.solve_s, result.objective, result.lower_bound))
    record.trace = [[round(elapsed_s, 4), *values] for elapsed_s, *values in steps]
    if result.reason:
        record.reasons = {each: in_words(result.reason, each) for each in LANGUAGES}
    record.message = record.reasons.get(language)
    record.exit_status = Exit.OK if result.evaluation else Exit.NO_PLAN
    if result.interrupted:
        record.exit_status = Exit.INTERRUPTED


def _name(record: Record) -> str:
    """What tells runs apart in MLflow's comparison view."""
    params = record.params
    train = record.train or Path(train_of(params)).name
    solver = "pareto" if params.get("study") == "pareto" else method_of(params)
    seed = f" seed={params['seed']}" if params.get("seed") else ""
    cranes = f" cranes={params['crane.count']}" if params.get("crane.count", 1) != 1 else ""
    revision = f" revision {record.revision}" if record.revision else ""
    return f"{train} {solver} α={params.get('alpha')}{cranes}{seed}{revision}"

"""A run from its config to its record and MLflow. A failure is recorded, and never raised."""

import logging
import traceback
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from railcrane.pipeline.disk.faults import explain
from railcrane.pipeline.disk.files import write_file
from railcrane.pipeline.disk.log_file import report_fault
from railcrane.pipeline.disk.record import (
    Exit,
    Record,
    method_of,
    params_of,
    shareable,
    train_of,
)
from railcrane.pipeline.disk.sweep_record import Sweep
from railcrane.pipeline.report.screen import console
from railcrane.pipeline.run.folder import FAULT_FILE, RunFolder
from railcrane.pipeline.run.stages import Watcher, run_stages
from railcrane.pipeline.settings.groups import Tracking, read_settings
from railcrane.pipeline.settings.typed_values import parse_dataclass
from railcrane.pipeline.sheets.diagnostics import error_text
from railcrane.pipeline.text.messages import in_words
from railcrane.pipeline.text.translation import LANGUAGES
from railcrane.pipeline.tracking.runs import MlflowLogger
from railcrane.pipeline.tracking.store import TrackingError, require_memory
from railcrane.solvers.check.result import Result, Status
from railcrane.solvers.model.errors import InputError

log = logging.getLogger(__name__)


def run_job(
    config: Mapping[str, Any],
    path: Path,
    watcher: Watcher,
    sweep: Sweep | None = None,
    copies: Mapping[str, Any] | None = None,
) -> Record:
    """`copies` are settings that point at kept copies of the files. They are used, not recorded."""
    record = _new_record(config, sweep)
    folder = None
    try:
        folder = RunFolder(path, record)
        with folder.writing():
            _attempt({**config, **(copies or {})}, folder, watcher)
            record.name = _name(record)
            # A mistyped command must not spoil an earlier run in the same folder.
            if sweep or record.train:
                folder.save(config)
    except InputError as error:
        _note_failure(record, Exit.BAD_INPUT, error.args[0], config)
    except OSError as error:
        log.error("A run could not be saved", exc_info=error)
        _note_failure(record, Exit.FAILED, explain(error), config)
        if not (folder and _saves_the_reason(folder, config)):
            record.train = ""  # as for any run that has left nothing to show or to log
            record.files = []
    record.name = record.name or _name(record)
    return record


def give_up(config: Mapping[str, Any], path: Path, reason: str) -> Record:
    """Record a run as failed, without attempting it."""
    record = _new_record(config, None)
    _note_failure(record, Exit.FAILED, reason, config)
    with suppress(InputError, OSError):
        _saves_the_reason(RunFolder(path, record), config)
    return record


def _new_record(config: Mapping[str, Any], sweep: Sweep | None) -> Record:
    return Record(dict(params_of(shareable(config))), sweep=sweep.id if sweep else None)


def _saves_the_reason(folder: RunFolder, config: Mapping[str, Any]) -> bool:
    """There may be room for that alone. It must not replace an earlier run."""
    if folder.has_earlier_run:
        return False
    folder.record.name = _name(folder.record)
    with suppress(OSError, InputError), folder.writing():
        folder.save(config)
        return True
    return False


def _attempt(config: Mapping[str, Any], folder: RunFolder, watcher: Watcher) -> None:
    """Raises only OSError, after which none of the run's files can be trusted to be there."""
    record = folder.record
    try:
        settings = read_settings(config)
        _note_result(record, run_stages(settings, folder, watcher), settings.language)
    except InputError as error:
        record.exit_status = Exit.BAD_INPUT
        record.message = shareable(error_text(error, config.get("language")))
    except OSError:
        raise
    except Exception as error:
        _note_failure(record, Exit.FAILED, report_fault(error), config)
        with suppress(InputError):
            write_file(folder.file(FAULT_FILE), shareable(traceback.format_exc()))


def _note_failure(record: Record, status: Exit, text: str, config: Mapping[str, Any]) -> None:
    record.exit_status = status
    record.reasons = {language: shareable(in_words(text, language)) for language in LANGUAGES}
    record.message = record.reasons.get(str(config.get("language")), record.reasons["en"])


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
    if result.status is Status.UNSAFE:
        record.exit_status = Exit.UNSAFE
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

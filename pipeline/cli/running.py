"""Runs a config that Hydra has composed, and logs it."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from railcrane.pipeline.cli.own_code import build
from railcrane.pipeline.disk.record import Record
from railcrane.pipeline.disk.sweep_record import Sweep
from railcrane.pipeline.inputs import PlanRequest
from railcrane.pipeline.report.screen import console
from railcrane.pipeline.run.job import ON_ITS_OWN, Lineage, run_job
from railcrane.pipeline.run.load import load
from railcrane.pipeline.run.stages import Watcher
from railcrane.pipeline.settings.groups import Tracking
from railcrane.pipeline.settings.own_code import with_own_names
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.pipeline.settings.terminal_file import Config
from railcrane.pipeline.settings.typed_values import parse_dataclass
from railcrane.pipeline.tracking.runs import MlflowLogger
from railcrane.pipeline.tracking.store import TrackingError, require_memory
from railcrane.solvers.model.errors import InputError


def run_config(
    config: Config,
    folder: Path,
    watcher: Watcher,
    sweep: Sweep | None = None,
    copies: Config | None = None,
    lineage: Lineage = ON_ITS_OWN,
) -> Record:
    """Load and run a config. A failure, of its settings too, is recorded and never raised.

    Args:
        config: The settings as they were given, which the run records.
        folder: Where the run is saved.
        watcher: Follows the run, and can stop it.
        sweep: The sweep that it is a job of.
        copies: Settings that point at kept copies of the files. They are used, but not recorded.
        lineage: What tells it from the sweep's other jobs, and the run that it repeats.
    """
    config = with_own_names(config)

    def make_request() -> PlanRequest:
        settings = read_settings(config | (copies or {}), is_own_config=True)
        return replace(load(replace(settings, written=config)), own=build(settings))

    return run_job(make_request, config, folder, watcher, sweep=sweep, lineage=lineage)


def track(tracking: Tracking, path: Path, record: Record, sweep: Sweep | None = None) -> bool:
    """Log a run to MLflow, and return whether that worked. If not, say how to try again."""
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
    """Read a config's tracking. None if it is off, or so wrong that the job has been refused."""
    try:
        tracking = parse_dataclass(Tracking, config.get("tracking"), "tracking.")
    except InputError:
        return None
    return tracking if tracking.name == "mlflow" else None

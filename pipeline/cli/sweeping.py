"""A sweep in the launching process: its start, and its end however that comes."""

import logging
import os
import re
import signal
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any, cast

from hydra.experimental.callback import Callback
from omegaconf import DictConfig, OmegaConf

from railcrane.pipeline.cli.running import tracking_of
from railcrane.pipeline.cli.sweep_inputs import keep_configs, keep_files
from railcrane.pipeline.cli.unused import warn_of_unused
from railcrane.pipeline.disk.own_files import OwnFiles, set_aside_unlisted
from railcrane.pipeline.disk.passwords import scrub_file
from railcrane.pipeline.disk.record import Exit, Record, shareable
from railcrane.pipeline.disk.sweep_record import (
    CONTINUING,
    INCIDENTAL,
    STOP,
    TRACKING_DOWN,
    Sweep,
)
from railcrane.pipeline.report.screen import console
from railcrane.pipeline.settings.groups import Tracking
from railcrane.pipeline.settings.hydra_errors import explain
from railcrane.pipeline.settings.overrides import names_in, swept_names, unquoted, value_of
from railcrane.pipeline.tracking.runs import MlflowLogger
from railcrane.pipeline.tracking.store import TrackingError
from railcrane.solvers.core.signals import STOP_SIGNALS, ignore_stop_signals
from railcrane.solvers.model.errors import InputError

SUMMARY_FILES = (
    "summary.csv",
    "summary-seeds.csv",
    "gap-by-solver.png",
    "against-alpha.png",
    "against-time.png",
)
STUDY_FILES = ("table2.csv", "table3.csv", "distance.csv", "figure5.png", "paper.md")


@dataclass
class Supervisor:
    """What the launching process knows. Hydra builds the callback, so there is only one."""

    overrides: list[str] = field(default_factory=list)
    flags: list[str] = field(default_factory=list)
    continues: bool = False
    sweep: Sweep | None = None
    exit_status: Exit | None = None


_supervisor = Supervisor()


class SweepStarter(Callback):
    def on_multirun_start(self, config: DictConfig, **_: Any) -> None:
        """Record the sweep in its folder, before its first job starts."""
        folder = Path(config.hydra.sweep.dir).resolve()
        sweep = Sweep.open(folder) or Sweep(folder)
        sweep.overrides = [o for o in _supervisor.overrides if not o.startswith("hydra.sweep.dir")]
        sweep.name = shareable(" ".join(["sweep", *_essential(sweep.overrides)]))
        sweep.directory = os.fspath(Path.cwd())
        if _supervisor.continues and not sweep.files:
            set_aside_unlisted(folder, SUMMARY_FILES + STUDY_FILES)
        own = OwnFiles(folder)
        own.count_as_ours(sweep.files)
        own.require_free(SUMMARY_FILES)
        if not _supervisor.continues:
            sweep.flags = keep_configs(sweep, _supervisor.flags)
            swept = config.hydra.sweeper.get("params") or {}
            typed = [*sweep.overrides, *(f"{name}={values}" for name, values in swept.items())]
            keep_files(sweep, typed, cast(dict[str, object], OmegaConf.to_container(config)))
        sweep.save()
        sweep.lower_flags()
        if _supervisor.continues:
            sweep.raise_flag(CONTINUING)
        _supervisor.sweep = sweep
        for number in STOP_SIGNALS:
            signal.signal(number, lambda *_: _on_interrupt(sweep))
        if "n_jobs" in config.hydra.launcher:
            _shield_joblib_workers()
        warn_of_unused(names_in(sweep.overrides), is_sweep=True)
        console.say(f"Sweeping into {console.as_argument(folder)}")


def _shield_joblib_workers() -> None:
    """Ctrl-C would kill an idle worker, and joblib then kills the busy ones before they save."""
    from joblib.parallel import BACKENDS, register_parallel_backend

    register_parallel_backend("loky", partial(BACKENDS["loky"], initializer=ignore_stop_signals))


def _on_interrupt(sweep: Sweep) -> None:
    if sweep.has_flag(STOP):
        raise KeyboardInterrupt
    sweep.raise_flag(STOP)


def with_one_folder(overrides: list[str]) -> list[str]:
    """Move to each job's subfolder the part of the sweep's folder that differs between jobs."""
    swept = {name.partition(".")[0] for name in swept_names(overrides)}
    parts = folder.parts if (folder := value_of(overrides, "hydra.sweep.dir")) else ()
    named = (set(re.findall(r"\$\{(\w+)[.}]", part)) for part in parts)
    varying = (at for at, names in enumerate(named) if swept & names)
    if (first := next(varying, None)) is None:
        return overrides
    subfolder = value_of(overrides, "hydra.sweep.subdir") or "${hydra.job.num}"
    others = [override for override in overrides if not override.startswith("hydra.sweep.")]
    below = Path(*parts[first:], subfolder).as_posix()
    return [*others, f"hydra.sweep.dir={Path(*parts[:first])}", f"hydra.sweep.subdir='{below}'"]


def _essential(overrides: list[str]) -> list[str]:
    return [override for override in overrides if not override.lstrip("+").startswith(INCIDENTAL)]


@contextmanager
def supervising(overrides: list[str], flags: list[str], continues: bool) -> Iterator[Supervisor]:
    """Sums up the sweep, if Hydra turns out to run one."""
    folder = value_of(overrides, "hydra.sweep.dir")
    earlier = Sweep.open(folder) if folder else None
    if earlier and earlier.jobs() and _essential(earlier.overrides) != _essential(overrides):
        raise InputError(f"{folder} holds another sweep ({earlier.name}); choose a new folder")
    _supervisor.overrides = overrides
    _supervisor.flags = flags
    _supervisor.continues = continues
    broken = None
    try:
        yield _supervisor
    except (KeyboardInterrupt, Exception) as error:
        sweep = _supervisor.sweep
        if sweep and isinstance(error, KeyboardInterrupt):
            sweep.raise_flag(STOP)
        if not sweep or not (sweep.jobs() or sweep.has_flag(STOP)):
            raise
        broken = error
    if _supervisor.sweep:
        _supervisor.exit_status = _finish(_supervisor.sweep, broken)


def _finish(sweep: Sweep, broken: BaseException | None) -> Exit:
    from railcrane.pipeline.sweeps.summary import summarise

    stopped = sweep.has_flag(STOP)
    ignore_stop_signals()
    scrub_file(sweep.folder / "multirun.yaml")
    jobs = sweep.jobs()
    try:
        sweep.exit_status = summarise(sweep)
        if broken and not stopped:
            logging.getLogger(__name__).error("A sweep's launcher stopped", exc_info=broken)
            console.complain(f"Error: the launcher stopped: {explain(broken)}")
        if broken or stopped:
            failure = Exit.BAD_INPUT if isinstance(broken, InputError) else Exit.FAILED
            sweep.exit_status = Exit.INTERRUPTED if stopped else failure
            folder = console.as_argument(sweep.folder)
            console.say(f"To go on from here: railcrane continue {folder}")
    finally:
        sweep.ended = time.time()
        sweep.save()
        _close_parents(sweep, jobs)
        sweep.lower_flags()
        for number in STOP_SIGNALS:
            signal.signal(number, signal.default_int_handler)
    return Exit(sweep.exit_status)


def _close_parents(sweep: Sweep, jobs: list[tuple[Path, Record]]) -> None:
    for tracking in dict.fromkeys(filter(None, (_tracking_used(record) for _, record in jobs))):
        try:
            MlflowLogger(tracking).close_sweep(sweep)
        except TrackingError as error:
            if not sweep.has_flag(TRACKING_DOWN):
                console.warn(f"the summary is not logged to MLflow at {error}")


def _tracking_used(record: Record) -> Tracking | None:
    """A job's own tracking, as far as the command does not replace it."""
    used = {key: record.params.get(f"tracking.{key}") for key in ("uri", "experiment")}
    used["name"] = record.params.get("tracking")
    for key, _, value in (override.partition("=") for override in _supervisor.overrides):
        if key == "tracking":
            used["name"] = value
        elif key.removeprefix("tracking.") in used and key != "name" and "," not in value:
            used[key.removeprefix("tracking.")] = unquoted(value)
    return tracking_of({"tracking": used})


def launched_here() -> bool:
    """Whether this is the process that launched the sweep."""
    return _supervisor.sweep is not None

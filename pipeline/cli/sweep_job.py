"""One job of a sweep, which may run in another process or on another machine."""

import math
import os
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

from hydra.conf import HydraConf
from omegaconf import OmegaConf

from railcrane.pipeline.cli.running import run_config, track, tracking_of
from railcrane.pipeline.cli.sweep_inputs import keep_file, paths_in
from railcrane.pipeline.disk.own_files import set_aside_unlisted
from railcrane.pipeline.disk.record import RECORD_FILE, Exit, Record, params_of, shareable
from railcrane.pipeline.disk.sweep_record import (
    CONTINUING,
    INCIDENTAL,
    STOP,
    TRACKING_DOWN,
    Sweep,
)
from railcrane.pipeline.report.screen import console
from railcrane.pipeline.run.folder import RUN_FILES
from railcrane.pipeline.run.job import Lineage
from railcrane.pipeline.run.stages import Watcher
from railcrane.pipeline.settings.catalogue import FILE_SETTINGS, by_key
from railcrane.pipeline.settings.overrides import names_in, swept_names, unquoted
from railcrane.pipeline.settings.own_code import with_own_names
from railcrane.pipeline.settings.terminal_file import Config, with_terminal
from railcrane.pipeline.sheets.source import Source
from railcrane.solvers.core.signals import ignore_stop_signals
from railcrane.solvers.model.budget import core_count
from railcrane.solvers.model.errors import InputError

FLAG_POLL_S = 0.05


def run_sweep_job(config: Config, folder: Path, context: HydraConf, here: bool) -> float:
    """Run one job of a sweep.

    Returns the objective. `here` is whether this process launched the sweep.
    """
    if not here and threading.current_thread() is threading.main_thread():
        ignore_stop_signals()  # the launcher passes them on as a flag
    if not (sweep := Sweep.around(folder) or Sweep.open(Path(context.sweep.dir).resolve())):
        raise InputError(f"this machine cannot see the sweep's folder {context.sweep.dir}")
    if sweep.has_flag(STOP):
        if here:
            raise KeyboardInterrupt
        return math.inf
    terminal = _copies(config, sweep).get("terminal") if sweep.has_flag(CONTINUING) else None
    typed = names_in(context.overrides.task)
    config = with_own_names(with_terminal(config, typed, terminal and Path(terminal)))
    is_plain_cpsat = context.runtime.choices.get("solver") == "cpsat"
    if sweep.cpsat_start != "none" and is_plain_cpsat and "solver.start" not in typed:
        config["solver"]["start"] = sweep.cpsat_start
    if not config.get("work_limit"):
        config["workers"] = config.get("workers") or _share_of_cores(context)
    copies = _copies(config, sweep)
    record = _finished_before(config, copies, folder, sweep)
    kept = record is not None
    repeats = sweep.repeated.get(Path(os.path.relpath(folder, sweep.folder)).as_posix())
    lineage = Lineage(_varied(context, sweep), repeats)
    used = (copies if sweep.has_flag(CONTINUING) else {}) | _own_export(config, folder)
    if sweep.has_flag(CONTINUING) and not (folder / RECORD_FILE).exists():
        set_aside_unlisted(folder, RUN_FILES)
    record = record or run_config(config, folder, Watcher(_Polled(sweep)), sweep, used, lineage)
    if record.exit_status == Exit.INTERRUPTED:
        sweep.raise_flag(STOP)
    measures = record.measures(folder)
    console.show_job(context.job.num, record, measures, kept)
    tracking = None if sweep.has_flag(TRACKING_DOWN) else tracking_of(config)
    if tracking and not track(tracking, folder, record, sweep):
        sweep.raise_flag(TRACKING_DOWN)
    return math.inf if measures.get("objective") is None else measures["objective"]


def _varied(context: HydraConf, sweep: Sweep) -> tuple[str, ...]:
    """List those of a job's overrides that its sweep gives several values."""
    preset = (f"{name}={values}" for name, values in (context.sweeper.get("params") or {}).items())
    swept = swept_names([*sweep.overrides, *preset])
    pairs = (override.lstrip("+").partition("=") for override in context.overrides.task)
    return tuple(f"{name}={unquoted(value)}" for name, _, value in pairs if name in swept)


class _Polled:
    """Whether the sweep is to stop. Solvers ask too often to look at the disk each time."""

    def __init__(self, sweep: Sweep) -> None:
        self._sweep = sweep
        self._stopped = False
        self._looked = 0.0

    def __call__(self) -> bool:
        if not self._stopped and time.monotonic() - self._looked > FLAG_POLL_S:
            self._stopped = self._sweep.has_flag(STOP)
            self._looked = time.monotonic()
        return self._stopped


def _copies(config: Config, sweep: Sweep) -> dict[str, Any]:
    refresh = not sweep.has_flag(CONTINUING)
    copies: dict[str, Any] = {}
    for name in FILE_SETTINGS:
        kept = [keep_file(sweep, path, refresh) for path in paths_in(config, name)]
        if kept and all(kept):
            copies[name] = list(map(str, kept)) if len(kept) > 1 else str(kept[0])
    return copies


def _own_export(config: Config, folder: Path) -> dict[str, Any]:
    """Make the setting by which a job exports its model into its own folder."""
    solver = config.get("solver")
    if not isinstance(solver, dict) or not solver.get("export"):
        return {}
    return {"solver": solver | {"export": os.fspath(folder / Path(str(solver["export"])).name)}}


def _share_of_cores(context: Any) -> int:
    cores = core_count()
    launcher = context.launcher
    if "ray" in launcher:
        return max(int(OmegaConf.select(launcher, "ray.remote.num_cpus", default=1)), 1)
    at_once = launcher.get("n_jobs", 1)
    return max(cores // (at_once if at_once > 0 else max(cores + 1 + at_once, 1)), 1)


def _finished_before(
    config: Config, copies: dict[str, Any], folder: Path, sweep: Sweep
) -> Record | None:
    """The job's record, if it has finished with the same settings and the same files.

    Raises InputError rather than let `continue` write another question's answer over it.
    """
    record = None
    with suppress(InputError):
        record = Record.open(folder)
    if not record or not record.finished or record.sweep != sweep.id or record.is_damaged(folder):
        return None
    params = (pair for pair in params_of(shareable(config)) if not pair[0].startswith(INCIDENTAL))
    changed = [name for name, value in params if record.params.get(name, value) != value]
    is_sampled = record.params.get("study") == "tune"
    if changed and sweep.has_flag(CONTINUING) and not is_sampled:
        fault = f"the finished job in {folder} had another {changed[0]}"
        raise InputError(f"{fault}; start a new sweep")
    paths = {
        key: Path(path)
        for name in FILE_SETTINGS
        for key, path in by_key(name, paths_in(copies, name)).items()
    }
    keys = (paths.keys() & record.sha256.keys()) - {"terminal"}
    same_files = all(Source.read(paths[key]).sha256 == record.sha256[key] for key in keys)
    if not same_files and sweep.has_flag(CONTINUING):
        console.warn(f"the sweep's copy of a file has changed since the job in {folder} was run")
    return record if not changed and (same_files or sweep.has_flag(CONTINUING)) else None

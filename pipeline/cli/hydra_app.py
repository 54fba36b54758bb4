"""Hands the command line to Hydra, and takes each composed config back from it."""

import os
import secrets
import sys
from contextlib import redirect_stderr, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TextIO, cast

import hydra
from hydra.core.hydra_config import HydraConfig
from hydra.errors import HydraException
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from railcrane.pipeline.cli import sweeping
from railcrane.pipeline.cli.own_code import make_importable
from railcrane.pipeline.cli.single_run import single_run
from railcrane.pipeline.cli.sweep_job import run_sweep_job
from railcrane.pipeline.disk.log_file import start_log
from railcrane.pipeline.disk.passwords import masked, scrub_file, without_password
from railcrane.pipeline.disk.record import Exit
from railcrane.pipeline.report.screen import console
from railcrane.pipeline.run.stored_run import StoredRun
from railcrane.pipeline.settings.composing import plain
from railcrane.pipeline.settings.hydra_errors import explain
from railcrane.pipeline.settings.overrides import for_hydra, names_in, split_arguments
from railcrane.pipeline.settings.own_code import names_code
from railcrane.solvers.model.errors import InputError

SWEEP_STARTER = f"++hydra.callbacks.sweep._target_={sweeping.__name__}.SweepStarter"


@dataclass
class _Launch:
    """What `_task` needs beside its config. Hydra passes it nothing else."""

    kept: StoredRun | None = None
    typed: tuple[str, ...] = ()
    exit_status: Exit = Exit.OK


_launch = _Launch()


@dataclass
class _WithoutJobErrors:
    """Hydra puts a line of its own above any error of a job, and has no setting against that."""

    stream: TextIO

    def write(self, text: str) -> int:
        is_hydras = text.startswith("Error executing job with overrides")
        return len(text) if is_hydras else self.stream.write(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.stream, name)


def run_hydra(arguments: list[str], kept: StoredRun | None = None, continues: bool = False) -> Exit:
    """Run Hydra with a command's arguments, and return the exit status.

    With `kept`, repeats that run. `continues` says that a sweep reads only its own folder.
    """
    overrides, flags = split_arguments(arguments)
    overrides = sweeping.with_one_folder(overrides)
    _launch.kept = kept
    _launch.typed = tuple(overrides)
    unique = secrets.token_hex(3)
    OmegaConf.register_new_resolver("unique", lambda *_: unique, replace=True)
    os.environ["HYDRA_FULL_ERROR"] = "1"  # raise, rather than print and exit
    sys.argv[1:] = [*_groups_of(kept, overrides), *map(for_hydra, overrides), SWEEP_STARTER, *flags]
    try:
        with (
            redirect_stderr(cast(TextIO, _WithoutJobErrors(sys.stderr))),
            sweeping.supervising(overrides, flags, continues) as supervisor,
        ):
            hydra.main("pkg://railcrane.conf", "config", version_base="1.3")(_task)()
    except InputError:
        raise
    except (HydraException, OmegaConfBaseException, ValueError) as error:
        raise InputError(without_password(explain(error))) from error
    return _launch.exit_status if supervisor.exit_status is None else supervisor.exit_status


def _groups_of(kept: StoredRun | None, overrides: list[str]) -> list[str]:
    """Hydra takes solver.population only once it knows that the solver is ga."""
    typed = names_in(overrides)
    groups = (g for g in ("solver", "instance") if kept and g not in typed)
    used = (g for g in groups if any(name.startswith(f"{g}.") for name in typed))
    return [f"{group}={kept.config[group]['name']}" for group in used if kept]


def _task(composed: DictConfig) -> float | None:
    """Make one run, or one job of a sweep. A tuning sweeper minimises what it returns."""
    start_log()  # a sweep's job may have a process of its own
    console.show_solver_notices()
    context = HydraConfig.get()
    folder = Path(context.runtime.output_dir)
    with suppress(OSError):
        os.chdir(context.runtime.cwd)  # paths are the user's, even with hydra.job.chdir or on Ray
    config = plain(composed)
    if names_code([config, _launch.kept and _launch.kept.config]):
        folders = (each.path for each in context.runtime.config_sources if each.schema == "file")
        make_importable([*folders, str(Path.cwd())])
    if isinstance(tracking := config.get("tracking"), dict) and tracking.get("uri"):
        tracking["uri"] = masked(str(tracking["uri"]))
    scrub_file(folder / (context.output_subdir or ".hydra") / "config.yaml")
    if context.mode == RunMode.MULTIRUN:
        return run_sweep_job(config, folder, context, sweeping.launched_here())
    typed = names_in(_launch.typed)
    _launch.exit_status = single_run(config, typed, folder, _launch.kept)
    return None

"""The commands that run from a stored folder: `rerun` and `continue`."""

import argparse
import os
import secrets
import time
from contextlib import suppress
from pathlib import Path

from railcrane.pipeline.disk.record import Exit
from railcrane.pipeline.disk.sweep_record import SWEEP_FILE, Sweep
from railcrane.pipeline.settings.overrides import names_in, swept_names, value_of
from railcrane.pipeline.settings.own_code import names_code
from railcrane.pipeline.settings.terminal_file import read_settings_file
from railcrane.solvers.model.errors import InputError

CONSENT = "--own-code"


def rerun(parser: argparse.ArgumentParser, arguments: list[str]) -> Exit:
    """Repeat a run or a whole sweep from its folder, and say whether the results match."""
    from railcrane.pipeline.cli.hydra_app import run_hydra
    from railcrane.pipeline.run.stored_run import StoredRun

    parser.add_argument("--config-dir", help="where the modules of a single run's classes are")
    options = _parsed(parser, arguments)
    if sweep := Sweep.open(options.folder.resolve()):
        _require_consent(_settings_of(sweep), options)
        return _rerun_sweep(sweep, options.settings)
    kept = StoredRun.open(options.folder)
    typed = names_in(options.settings)
    _require_consent(
        {key: value for key, value in kept.config.items() if key not in typed}, options
    )
    flags = ["--config-dir", options.config_dir] if options.config_dir else []
    return run_hydra([*options.settings, *flags], kept)


def continue_sweep(parser: argparse.ArgumentParser, arguments: list[str]) -> Exit:
    """Run the jobs of a sweep that have not finished."""
    from railcrane.pipeline.cli.sweep_inputs import COPIES

    options = _parsed(parser, arguments)
    if not (sweep := Sweep.open(options.folder.resolve())):
        raise InputError(f"{options.folder} is not a sweep's folder: it has no {SWEEP_FILE}")
    _require_consent(_settings_of(sweep), options)
    # The store is found from where the sweep was run, and so are files that it has no copy of.
    folder = sweep.folder
    has_moved = not folder.is_relative_to(sweep.directory) and (folder / COPIES).exists()
    if Path(sweep.directory).is_dir() and not (has_moved and folder.is_relative_to(Path.cwd())):
        os.chdir(sweep.directory)
    return _run_what_is_left(sweep, options.settings)


def _parsed(parser: argparse.ArgumentParser, arguments: list[str]) -> argparse.Namespace:
    parser.add_argument("folder", type=Path)
    parser.add_argument("settings", nargs="*", metavar="SETTING=VALUE")
    parser.add_argument(CONSENT, action="store_true", help="run the classes that it names")
    return parser.parse_intermixed_args(arguments)


def _rerun_sweep(original: Sweep, settings: list[str]) -> Exit:
    """Begin a new sweep with another's command and copies, run it, and compare the two."""
    from railcrane.pipeline.cli.sweep_inputs import copy_inputs
    from railcrane.pipeline.sweeps.comparing import show_rerun
    from railcrane.pipeline.sweeps.jobs import jobs_of

    if changed := swept_names(settings) | (names_in(settings) & swept_names(original.overrides)):
        raise InputError(f"a rerun has the same jobs; to vary {min(changed)}, start a new sweep")
    usual = Path(time.strftime(f"outputs/%Y-%m-%d/%H-%M-%S-{secrets.token_hex(3)}-sweep"))
    folder = (value_of(settings, "hydra.sweep.dir") or usual).resolve()
    if folder.is_dir() and any(folder.iterdir()):
        raise InputError(f"{folder} is not empty; choose a new folder")
    jobs = jobs_of(original)
    sweep = Sweep(folder, original.overrides, original.flags, rerun_of=original.id)
    sweep.repeated = {job.name: job.record.id for job in jobs}
    sweep.cpsat_start = original.cpsat_start
    sweep.save()
    copy_inputs(original, sweep)
    status = _run_what_is_left(sweep, [x for x in settings if not x.startswith("hydra.sweep.dir")])
    show_rerun(jobs, jobs_of(sweep))
    return status


def _run_what_is_left(sweep: Sweep, settings: list[str]) -> Exit:
    from railcrane.pipeline.cli.hydra_app import run_hydra
    from railcrane.pipeline.cli.sweep_inputs import flags_of

    kept = [each for each in sweep.overrides if names_in([each]).isdisjoint(names_in(settings))]
    overrides = [*kept, *settings, f"hydra.sweep.dir={sweep.folder}"]
    return run_hydra(["--multirun", *overrides, *flags_of(sweep)], continues=True)


def _require_consent(stored: object, options: argparse.Namespace) -> None:
    """Refuse to run the code that stored settings name, unless the user has asked for that."""
    if names_code(stored) and not options.own_code:
        raise InputError(
            f"the settings in {options.folder} name code to run, with _target_. "
            f"If you trust them, add {CONSENT}"
        )


def _settings_of(sweep: Sweep) -> list[object]:
    """Gather what a sweep is run again from: its command, and its configs as text and as read."""
    from railcrane.pipeline.cli.sweep_inputs import flags_of

    found: list[object] = [dict.fromkeys(sweep.overrides)]
    for path in (path for folder in flags_of(sweep) for path in Path(folder).glob("**/*.yaml")):
        found.append({path.read_text("utf-8", "replace"): None})
        with suppress(InputError):  # YAML can spell a key with escapes
            found.append(read_settings_file(path))
    return found

"""Chooses between planning and the small commands beside it."""

import argparse
import errno
import json
import logging
import os
from pathlib import Path

import railcrane
from railcrane.pipeline.cli import repeating, upkeep
from railcrane.pipeline.disk.faults import NO_ROOM, DamagedError, explain
from railcrane.pipeline.disk.passwords import masked
from railcrane.pipeline.disk.record import Exit, Record, run_folders
from railcrane.pipeline.disk.sweep_record import Sweep
from railcrane.pipeline.report.screen import console
from railcrane.pipeline.settings.catalogue import NOT_OF_THE_YARD, unused_settings
from railcrane.pipeline.settings.groups import Tracking
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.pipeline.settings.typed_values import parse_dataclass
from railcrane.pipeline.text.messages import error_text
from railcrane.pipeline.tracking.runs import MlflowLogger
from railcrane.pipeline.tracking.store import Store, TrackingError
from railcrane.pipeline.tracking.ui import serve_ui
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import counted

NOT_THE_USERS_FAULT = (*NO_ROOM, errno.EIO)

log = logging.getLogger(__name__)


def dispatch(arguments: list[str]) -> Exit:
    """Run the command that the arguments name. Bad input becomes a message and a status."""
    try:
        return _run_command(arguments)
    except InputError as error:
        console.complain(f"Error: {error}")
        return Exit.BAD_INPUT
    except TrackingError as error:
        console.complain(f"Error: not logged to MLflow at {error}")
        return Exit.FAILED
    except BrokenPipeError:
        return Exit.OK  # the help was piped to a reader that has left
    except OSError as error:
        log.error("A file could not be used", exc_info=error)
        console.complain(f"Error: {explain(error)}")
        return Exit.FAILED if error.errno in NOT_THE_USERS_FAULT else Exit.BAD_INPUT


def _run_command(arguments: list[str]) -> Exit:
    commands = {
        "check": _check,
        "template": _template,
        "schema": _schema,
        "ui": _ui,
        "log": _log,
        "continue": repeating.continue_sweep,
        "rerun": repeating.rerun,
        "compare": _compare,
        "prepare": upkeep.prepare,
        "clear": upkeep.clear,
        "bug-report": upkeep.bug_report,
    }
    name = next(iter(arguments), "")
    if "--version" in arguments:
        console.say(f"railcrane {railcrane.__version__}")
        return Exit.OK
    if name in commands:
        parser = argparse.ArgumentParser(f"railcrane {name}", description=commands[name].__doc__)
        return commands[name](parser, arguments[1:])
    from railcrane.pipeline.cli.hydra_app import run_hydra

    return run_hydra(arguments)


def _check(parser: argparse.ArgumentParser, arguments: list[str]) -> Exit:
    """Show how a file is understood. Nothing is solved or written."""
    from railcrane.pipeline.manifest.reader import inspect_manifest
    from railcrane.pipeline.report.screen.parse_report import show_reading
    from railcrane.pipeline.settings.composing import compose_config
    from railcrane.pipeline.settings.overrides import names_in
    from railcrane.pipeline.settings.terminal_file import with_terminal
    from railcrane.pipeline.sheets.source import Source

    parser.add_argument("file", help="several files are read as the sheets of one")
    parser.add_argument("settings", nargs="*", metavar="FILE or SETTING=VALUE")
    options = parser.parse_args(arguments)
    others = [word for word in options.settings if "=" not in word and Path(word).suffix]
    overrides = [word for word in options.settings if word not in others]
    first = options.file.removeprefix("manifest=")
    is_list = first.startswith("[") and first.endswith("]") and not os.path.exists(first)
    files = compose_config([f"manifest={first}"])["manifest"] if is_list else [first]
    config = with_terminal(compose_config(overrides), names_in(overrides))
    config["manifest"] = [*files, *others]
    settings = read_settings(config, for_solving=False)
    for warning in unused_settings(
        names_in(overrides), {*NOT_OF_THE_YARD, "experiment"} - {"stock"}, "by check"
    ):
        console.warn(warning)
    try:
        reading = inspect_manifest(list(map(Source.read, settings.manifest)), settings)
        show_reading(reading, settings.language)
        if reading.refusal:
            raise reading.refusal
    except InputError as error:
        raise InputError(error_text(error, settings.language)) from None
    return Exit.OK


def _template(parser: argparse.ArgumentParser, arguments: list[str]) -> Exit:
    """Write a blank workbook to fill in, and an example."""
    from railcrane.pipeline.manifest.template import write_templates

    parser.add_argument("folder", nargs="?", type=Path, default=Path())
    for path in write_templates(parser.parse_args(arguments).folder):
        console.say(f"Wrote {path}")
    return Exit.OK


def _schema(parser: argparse.ArgumentParser, arguments: list[str]) -> Exit:
    """Print the JSON Schema of a list of rows, the settings, events, a result or a schedule."""
    from railcrane.pipeline.schemas import SCHEMAS, schema_of

    parser.add_argument("name", choices=SCHEMAS)
    print(json.dumps(schema_of(parser.parse_args(arguments).name), indent=2))
    return Exit.OK


def _ui(parser: argparse.ArgumentParser, arguments: list[str]) -> Exit:
    """Open the logged runs in MLflow's web interface."""
    parser.add_argument("--port", type=int, default=5000)
    parser.add_argument("settings", nargs="*", metavar="tracking.uri=URI")
    options = parser.parse_args(arguments)
    store = Store.at(_tracking_settings(options.settings).get("uri"))
    console.say(f"Starting MLflow at http://127.0.0.1:{options.port} (Ctrl-C stops it)")
    serve_ui(store, options.port)


def _log(parser: argparse.ArgumentParser, arguments: list[str]) -> Exit:
    """Log to MLflow every run under these folders that is not there yet."""
    hint = "and tracking.uri=, tracking.experiment="
    parser.add_argument("folders", nargs="+", metavar="FOLDER", help=hint)
    words = parser.parse_args(arguments).folders
    chosen = _tracking_settings([word for word in words if word.startswith("tracking.")])
    folders = [Path(word) for word in words if not word.startswith("tracking.")]
    paths = sorted({path.resolve() for top in folders for path in run_folders(top)})
    if not paths:
        raise InputError(f"there are no runs under {', '.join(map(str, folders)) or 'no folder'}")
    loggers: dict[Tracking, MlflowLogger] = {}
    sweeps: dict[tuple[Tracking, str], Sweep] = {}
    records = {path: record for path in paths if (record := _whole_record(path))}
    for path, record in records.items():
        own = {name: record.params.get(f"tracking.{name}") for name in ("uri", "experiment")}
        given = {name: value for name, value in (own | chosen).items() if value}
        tracking = parse_dataclass(Tracking, given, "tracking.")
        if sweep := Sweep.holding(path, record):
            sweeps[tracking, sweep.id] = sweep
        logger = loggers.setdefault(tracking, MlflowLogger(tracking, patient=True))
        logger.log_run(path, record, sweep)
    for (tracking, _), sweep in sweeps.items():
        loggers[tracking].close_sweep(sweep)
    logged = sum(logger.newly_logged for logger in loggers.values())
    console.say(f"Logged {counted(logged, 'run')}; {len(records) - logged} there already.")
    return Exit.OK if len(records) == len(paths) else Exit.BAD_INPUT


def _whole_record(folder: Path) -> Record | None:
    """Open a run's record. A damaged run is named, and does not stop the others."""
    try:
        if record := Record.open(folder):
            record.measures(folder)
    except DamagedError as error:
        console.complain(f"Error: {error}")
        return None
    return record


def _compare(parser: argparse.ArgumentParser, arguments: list[str]) -> Exit:
    """Set two runs or sweeps side by side: what differs in settings, versions and results."""
    from railcrane.pipeline.sweeps.comparing import open_jobs, show_comparison

    parser.add_argument("folders", nargs=2, type=Path, metavar="FOLDER")
    first, second = parser.parse_args(arguments).folders
    jobs = open_jobs(first), open_jobs(second)
    console.say(f"A: {first}\nB: {second}")
    show_comparison(*jobs)
    return Exit.OK


def _tracking_settings(words: list[str]) -> dict[str, str]:
    """What is typed, or else what MLflow's own variables say."""
    variables = {"uri": "MLFLOW_TRACKING_URI", "experiment": "MLFLOW_EXPERIMENT_NAME"}
    settings = {key: value for key, name in variables.items() if (value := os.environ.get(name))}
    for key, _, value in (word.partition("=") for word in words):
        settings[key.removeprefix("tracking.")] = value
    if "uri" in settings:
        settings["uri"] = masked(settings["uri"])
    parse_dataclass(Tracking, settings, "tracking.")
    return settings

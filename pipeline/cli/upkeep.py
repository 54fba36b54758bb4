"""The commands that look after an installation."""

import argparse
import logging
import sys
import time
from pathlib import Path

from railcrane.pipeline.report.screen import console
from railcrane.pipeline.storage.faults import explain
from railcrane.pipeline.storage.files import write_file
from railcrane.pipeline.storage.log_file import log_path
from railcrane.pipeline.storage.record import Exit
from railcrane.solvers.model.budget import core_count
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import counted


def prepare(parser: argparse.ArgumentParser, arguments: list[str]) -> Exit:
    """Compile the solvers for every kind of yard, so that no later plan waits for that."""
    from railcrane.solvers.prepare import KINDS, Preparation, PreparationError

    parser.parse_args(arguments)
    preparation = Preparation(core_count())
    if preparation.missing:
        console.say(
            f"Compiling {len(preparation.missing)} of {len(KINDS)} parts; this takes minutes."
        )
    started = time.monotonic()
    try:
        for kind in preparation.run():
            done = len(KINDS) - len(preparation.missing)
            console.say(
                f"  {done} of {len(KINDS)} after {time.monotonic() - started:.0f} s: {kind}"
            )
    except PreparationError as error:
        logging.getLogger(__name__).error("The solvers could not be prepared", exc_info=error)
        console.complain(f"Error: {error}. The details are in {log_path()}")
        return Exit.FAILED
    console.say("Everything is compiled.")
    return Exit.OK


def clear(parser: argparse.ArgumentParser, arguments: list[str]) -> Exit:
    """Delete the old runs, shifts and uploads under outputs/. MLflow keeps its own copies."""
    from railcrane.pipeline.shift.clearing import Clearing
    from railcrane.pipeline.shift.run_store import OUTPUTS, RunStore
    from railcrane.pipeline.shift.store import SHIFTS_FILE, ShiftStore

    parser.add_argument("--older-than", type=int, required=True, metavar="DAYS")
    parser.add_argument("--yes", action="store_true", help="do not ask first")
    options = parser.parse_args(arguments)
    runs = RunStore(OUTPUTS)
    if not runs.root.is_dir():
        raise InputError(f"there is no {runs.root}; run this where Railcrane was run")
    with runs.claim():
        clearing = Clearing.find(runs, ShiftStore(runs.root / SHIFTS_FILE), options.older_than)
        counts = len(clearing.runs), len(clearing.shifts), len(clearing.uploads)
        what = ", ".join(map(counted, counts, ("run", "shift", "upload")))
        console.say(f"Older than {counted(options.older_than, 'day')} in {runs.root}: {what}")
        if not clearing:
            return Exit.OK
        if not (options.yes or _agrees("Delete them for good?")):
            console.say("Nothing is deleted. To delete them without being asked, add --yes.")
            return Exit.OK
        faults = clearing.carry_out()
    for fault in faults:
        console.complain(f"Error: {explain(fault)}")
    console.say("The others are deleted." if faults else "They are deleted.")
    return Exit.FAILED if faults else Exit.OK


def _agrees(question: str) -> bool:
    try:
        return sys.stdin.isatty() and input(f"{question} [y/N] ").strip().lower() in ("y", "yes")
    except EOFError:
        return False


def bug_report(parser: argparse.ArgumentParser, arguments: list[str]) -> Exit:
    """Gather versions, the compile cache's state and the log, without lists or passwords."""
    from railcrane.pipeline.cli.bug_report import report_text

    parser.add_argument("file", nargs="?", type=Path, help="by default, a new one in this folder")
    path = parser.parse_args(arguments).file
    path = path or Path(time.strftime("railcrane-report-%Y-%m-%d-%H-%M-%S.txt"))
    if path.exists():
        raise InputError(f"{path} is there already; choose another name")
    write_file(path, report_text())
    console.say(f"Wrote {console.as_argument(path)}. It holds no list and no password.")
    return Exit.OK

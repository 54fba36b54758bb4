"""The commands that look after an installation."""

import argparse
import logging
import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING

from railcrane.pipeline.disk.faults import explain
from railcrane.pipeline.disk.files import write_file
from railcrane.pipeline.disk.log_file import log_path
from railcrane.pipeline.disk.record import Exit
from railcrane.pipeline.report.screen import console
from railcrane.solvers.model.budget import core_count
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import counted

if TYPE_CHECKING:
    from railcrane.pipeline.store.clearing import Stored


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
    """Delete old runs, sweeps, lists and shifts under outputs/, and their local MLflow copies."""
    from railcrane.pipeline.store import clearing
    from railcrane.pipeline.store.database import Database
    from railcrane.pipeline.store.migrations import MIGRATIONS
    from railcrane.pipeline.store.runs import OUTPUTS, RunStore
    from railcrane.pipeline.store.shifts import ShiftStore
    from railcrane.pipeline.tracking.store import TrackingError

    parser.add_argument("--older-than", type=int, required=True, metavar="DAYS")
    parser.add_argument("--in-force", action="store_true", help="shifts with an issued plan too")
    parser.add_argument("--yes", action="store_true", help="do not ask first")
    options = parser.parse_args(arguments)
    runs = RunStore(OUTPUTS)
    if not runs.root.is_dir():
        raise InputError(f"there is no {runs.root}; run this where Railcrane was run")
    with runs.claim():
        shifts = ShiftStore(Database(runs.root, MIGRATIONS))
        old = clearing.older_than(options.older_than, runs, shifts)
        chosen = [each for each in old if options.in_force or not each.is_in_force]
        _name_all(
            "These shifts are in force, and stay unless you add --in-force:",
            [each for each in old if each.is_in_force and not options.in_force],
        )
        age = f"older than {counted(options.older_than, 'day')} in {runs.root}"
        if not chosen:
            console.say(f"Nothing {'else ' if old else ''}is {age}.")
            return Exit.OK
        _name_all(f"These are {age}, and go with their copies in MLflow's local store:", chosen)
        for store in clearing.remote_stores(chosen):
            console.say(f"The copies in {store} stay; delete them there.")
        if not (options.yes or _agrees("Delete them for good?")):
            console.say("Nothing is deleted. To delete them without being asked, add --yes.")
            return Exit.OK
        try:
            faults = clearing.delete(chosen, runs, shifts)
        except TrackingError as error:
            console.complain(f"Error: the folders stay, as MLflow could not be cleared: {error}")
            return Exit.FAILED
    for fault in faults:
        console.complain(f"Error: {explain(fault)}")
    console.say("The others are deleted." if faults else "They are deleted.")
    return Exit.FAILED if faults else Exit.OK


def _name_all(heading: str, stored: "list[Stored]") -> None:
    if stored:
        console.say(heading)
    for each in stored:
        kind = "shift" if each.is_in_force else each.kind
        console.say(f"  {each.day}  {kind:<5}  {each.id}  {each.name}")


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

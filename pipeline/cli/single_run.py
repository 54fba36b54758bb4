"""One run, followed on the terminal."""

from contextlib import suppress
from pathlib import Path

from railcrane.pipeline.cli.running import run_config, track, tracking_of
from railcrane.pipeline.cli.unused import warn_of_unused
from railcrane.pipeline.disk.faults import DamagedError
from railcrane.pipeline.disk.record import Exit, Record, versions
from railcrane.pipeline.report.screen import console, summary
from railcrane.pipeline.report.screen.progress import progress_bar
from railcrane.pipeline.run.job import Lineage
from railcrane.pipeline.run.stages import Watcher
from railcrane.pipeline.run.stored_run import StoredRun
from railcrane.pipeline.settings.groups import Tracking
from railcrane.pipeline.settings.terminal_file import Config, add_warnings, overlaid, with_terminal
from railcrane.pipeline.tracking.store import Store
from railcrane.solvers.core.signals import STOP_SIGNALS, catching_interrupt

OPENINGS = {"infeasible": "Proved impossible. ", "unknown": ""}


def single_run(config: Config, typed: set[str], folder: Path, kept: StoredRun | None) -> Exit:
    """Make one run, or repeat a kept one, and log it."""
    if kept:
        config = overlaid(config, kept.config, typed)
        add_warnings(config, *kept.edits())
        _note_versions(kept.record)
    if not kept or "terminal" in typed:
        config = with_terminal(config, typed)
    warn_of_unused(typed, is_sweep=False, study=config.get("study"))
    tracking = tracking_of(config)
    with catching_interrupt(*STOP_SIGNALS) as pressed:
        watcher = Watcher(pressed.is_set, summary.show_inputs, progress_bar, summary.show_outcome)
        copies, original = (kept.copies(typed), kept.record.id) if kept else (None, None)
        record = run_config(config, folder, watcher, None, copies, Lineage(rerun_of=original))
        if record.message:
            status = record.measures(folder).get("status", "")
            console.complain(OPENINGS.get(status, "Error: ") + record.message)
        if kept and record.train and kept.folder.resolve() != folder.resolve():
            from railcrane.pipeline.sweeps.comparing import open_jobs, show_rerun

            with suppress(DamagedError):
                show_rerun(open_jobs(kept.folder), open_jobs(folder))
        if record.has_plan:
            console.show_files(folder, record.files)
        logged = tracking and record.train and track(tracking, folder, record)
        if tracking and logged and not record.message:
            console.say(f"Logged to MLflow as '{record.name}'{_where(tracking)}")
    return Exit.INTERRUPTED if pressed.is_set() else Exit(record.exit_status)


def _where(tracking: Tracking) -> str:
    store = Store.at(tracking.uri)
    place = console.as_argument(store.database) if store.database else store.shown
    opens = "" if tracking.uri else "; `railcrane ui` opens it"
    return f", in the experiment '{tracking.experiment}' at {place}{opens}"


def _note_versions(record: Record) -> None:
    now = versions()
    changed = [f"{name} {was}" for name, was in record.versions.items() if now.get(name) != was]
    if changed:
        console.say(f"That run was made with {', '.join(changed)}, so this one may differ.")

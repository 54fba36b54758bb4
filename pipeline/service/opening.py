"""The changes with which a shift opens: for a new list, or for plans that were made without one."""

from railcrane.pipeline.disk.record import shareable
from railcrane.pipeline.run.stored_run import StoredRun
from railcrane.pipeline.service.board import FROM_THE_SERVER
from railcrane.pipeline.service.workspace import Workspace
from railcrane.pipeline.settings.groups import Settings
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.pipeline.settings.terminal_file import overlaid
from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.shift.changes import Change, Issued, Opened, Reported
from railcrane.solvers.model.revision.events import LiftMade

NOT_KEPT = ("manifest", "problem", "plan", "keep_plan", "resume", "done", "events", "revision")
"""What a plan's settings may have, and its shift's do not."""


def opening(upload: str, settings: Settings) -> Opened:
    """Make a shift's first change."""
    left_out = (*NOT_KEPT, *FROM_THE_SERVER)
    own = {name: value for name, value in settings.written.items() if name not in left_out}
    return Opened(upload, shareable(own))


def changes_for_older_plans(workspace: Workspace, upload: str) -> list[Change]:
    """Open a shift for the plans of a release that kept none for them, if an upload has any.

    The newest plan is in force, and its lifts made are ticked.
    """
    store = workspace.store
    plan_ids = [job.id for job in workspace.jobs.table.of_shift(upload)]
    stored = (store.plan(each) for each in plan_ids or store.plans_without_board(upload))
    runs = [run for run in stored if run and run.has_plan]
    if not runs:
        return []
    newest = max(runs, key=lambda run: run.record.started)
    outcome = workspace.plans.outcome(newest.id)
    assert outcome is not None
    kept = StoredRun.open(newest.folder)
    config = overlaid(dict(workspace.defaults().written), kept.config, ())
    config["name"] = newest.record.train
    if not store.is_from_api(upload):
        config["now"] = None
        if newest.record.revision:  # its own manifest has all that was cancelled, added or late
            upload = store.add_upload([Source.read(kept.files["manifest"])])
            config |= {"encoding": None, "sheet": None}
    ended = newest.record.ended
    changes: list[Change] = [
        opening(upload, read_settings(config)),
        Issued(newest.id, max(run.record.revision for run in runs), made_at=ended),
    ]
    if made := tuple(map(LiftMade.of, outcome.problem.replan.done)):
        changes.append(Reported(made, made_at=ended))
    return changes

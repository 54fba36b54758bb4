"""Opens a shift: for a new list, from the store, or from the plans of a page that kept none."""

from contextlib import suppress

from railcrane.pipeline.disk.record import shareable
from railcrane.pipeline.run.stored_run import StoredRun
from railcrane.pipeline.settings.terminal_file import Config, overlaid
from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.shift.changes import Change, Kind, key_of, place_in
from railcrane.pipeline.shift.state import Shift
from railcrane.pipeline.store.runs import StoredPlan
from railcrane.pipeline.web.app_state import AppState
from railcrane.pipeline.web.board.board import FROM_THE_SERVER, Board
from railcrane.solvers.model.errors import InputError

OF_ONE_RUN = ("manifest", "plan", "keep_plan", "resume", "done", "now", "revision")


def find_board(state: AppState, shift_id: str, language: str) -> Board | None:
    """A shift has the id of the upload that it began with."""
    if changes := state.shifts.changes(shift_id):
        return Board(state, Shift.of(shift_id, changes), language)
    with state.changing, suppress(InputError):  # such a plan's own page says what is wrong
        if state.shifts.changes(shift_id):
            return find_board(state, shift_id, language)
        if runs := state.store.plans_without_board(shift_id):
            return _adopt(state, runs, language)
    return None


def new_board(state: AppState, upload: str, config: Config, language: str) -> Board:
    """A shift with a list and settings, and no plan yet."""
    return Board(state, Shift(upload, ()), language).record(_opening(upload, config))


def _opening(upload: str, config: Config) -> Change:
    own = {
        name: value for name, value in config.items() if name not in OF_ONE_RUN + FROM_THE_SERVER
    }
    return Change(Kind.OPEN, {"upload": upload, "config": shareable(own)})


def _adopt(state: AppState, runs: list[StoredPlan], language: str) -> Board | None:
    """The newest plan is in force. Its manifest has all that was cancelled, added or late."""
    run = runs[0]
    if (outcome := state.plans.outcome(run.id)) is None:
        return None
    kept = StoredRun.open(run.folder)
    config: Config = overlaid(state.config(), kept.config, ()) | {"name": run.record.train}
    config["crane"] = config["crane"] | {"at": None}
    upload = run.upload
    if run.record.revision:
        upload = state.store.add_upload([Source.read(kept.files["manifest"])])
        config |= {"encoding": None, "sheet": None}
    revision = max(each.record.revision for each in runs)
    issue = Change(Kind.ISSUE, {"plan": run.id, "revision": revision}, made_at=run.record.ended)
    changes = [_opening(upload, config), issue]
    if made := {key_of(lift.container): place_in(lift) for lift in outcome.problem.replan.done}:
        changes.append(Change(Kind.TICK, {"lifts": made}, made_at=run.record.ended))
    return Board(state, Shift(run.upload, ()), language).record(*changes)

"""Makes the changes that report events and newer lists to a shift."""

from collections.abc import Collection, Iterable

from railcrane.pipeline.report.outcome import Outcome, Standing
from railcrane.pipeline.service.board import Board
from railcrane.pipeline.shift.changes import ListTaken, Reported
from railcrane.pipeline.shift.differences import differences
from railcrane.pipeline.text.messages import label
from railcrane.solvers.model.equipment import LiftKey
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.revision.events import Event, LiftMade
from railcrane.solvers.model.schedule import Lift


def reported(board: Board, events: Iterable[Event]) -> Reported:
    """Make one change of some events, each with what it leaves to the plan in force filled in.

    So an event keeps its meaning, whichever plan comes into force later.
    """
    return Reported(tuple(map(board.situation.copy().apply, events)))


def list_taken(board: Board, upload: str) -> ListTaken:
    """Make the change by which a shift goes on with a newer list. Raises its refusal, if any."""
    old = board.read(board.shift.lists[-1]).accepted()
    new = board.read(upload).accepted()
    name, _ = board.workspace.store.upload(upload) or ("", [])
    return ListTaken(upload, name, tuple(differences(old, new, board.situation.made)))


def ticks(board: Board, keys: Collection[LiftKey], shown_id: str | None) -> list[Event]:
    """Report lifts as made, just as the plan that the planner was looking at has them.

    A twin lift has one tick for both its halves, and a unit that has left a stack was set down
    there. A tick from a plan that has been replaced counts only if the plan in force agrees.
    """
    situation = board.situation
    shown = _plan_shown(board, shown_id)
    first_rows = board.listed.piles.first_row.items()
    wanted = {*keys, *(first.key for second, first in first_rows if second.key in keys)}
    wanted -= {*situation.made, *(lift.unload.key for lift in shown.plan.schedule if lift.unload)}
    reports: dict[LiftKey, Event] = {}
    for hoist in shown.plan.hoists:
        if any(lift.container.key in wanted for lift in hoist):
            for lift in hoist:
                if lift.container.key in wanted or lift.container.key not in situation.cancelled:
                    reports[lift.container.key] = _tick(board, lift, shown.standing)
    for name, _ in wanted - reports.keys():
        raise InputError(label("not_in_force", container=name))
    return list(reports.values())


def keys_through(board: Board, last: LiftKey, shown_id: str | None) -> list[LiftKey]:
    """List the shown plan's lifts up to one, apart from those that cannot have been made."""
    situation = board.situation
    listed = {unit.key for unit in board.listed.to_lift} - situation.cancelled
    keys: list[LiftKey] = []
    for lift in _plan_shown(board, shown_id).plan.schedule:
        key = lift.container.key
        if key == last:
            return [*keys, last]
        if (key in listed or lift.is_shift) and not situation.is_down(lift.crane, board.now_s or 0):
            keys.append(key)
    return [last]


def _plan_shown(board: Board, plan_id: str | None) -> Outcome:
    """Get the plan that a form was drawn from, if that is one of this shift's."""
    workspace = board.workspace
    if (
        plan_id
        and plan_id != board.shift.in_force
        and workspace.store.upload_of(plan_id) == board.shift.id
    ):
        outcome = workspace.plans.outcome(plan_id)
        return board.with_standing(plan_id, outcome) if outcome else board.in_force
    return board.in_force


def _tick(board: Board, lift: Lift, standing: Standing) -> LiftMade:
    report = LiftMade.of(lift)
    if standing is Standing.REPLACED:
        planned = board.situation.planned.get(report.key)
        if not (planned and report.is_at(planned.site)):
            raise InputError(label("not_in_force", container=report.container))
        return LiftMade.of(planned)
    return report

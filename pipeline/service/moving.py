"""The planner's own moves. Each is judged at once, and a valid one makes a draft."""

from railcrane.pipeline.replan import edits
from railcrane.pipeline.service import requests
from railcrane.pipeline.service.board import Board
from railcrane.pipeline.service.service import Service
from railcrane.pipeline.shift.changes import HandMove
from railcrane.pipeline.text.messages import Message, joined, label
from railcrane.solvers.check.evaluation import Evaluation
from railcrane.solvers.model.equipment import LiftKey
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.revision.events import PlacePinned, TurnPinned
from railcrane.solvers.model.schedule import Lift, Site, hoists_of

MOST_RULES = 2


class Editor:
    """Moves one lift in the shown plan, in the shift as it stands now."""

    def __init__(self, service: Service, board: Board, key: LiftKey) -> None:
        """Take hold of a lift. Raises InputError if it cannot be moved."""
        self._service = service
        self._board = board
        self.problem = board.problem
        self.order = edits.still_to_make(self.problem, board.shown.plan.schedule)
        pending = {unit.key: unit for unit in self.problem.past.pending}
        if key not in pending:
            raise InputError(label("not_to_come", container=key[0]))
        self.unit = pending[key]
        is_current = board.shown.problem == self.problem
        self.before = board.shown.plan if is_current else edits.judged(self.problem, self.order)

    def move_load(self, site: Site, token: str | None) -> Board:
        """Put the load in a place, and pin it there."""
        board = self._board
        if any(x.container == self.unit and x.site.agrees_with(site) for x in self.order):
            return board
        for other in edits.in_the_way(self.order, self.unit, site):
            if other.container.key in board.situation.pinned_places:
                raise InputError(label("pinned_there", container=other.container.name))
        return self._keep(edits.with_load_moved(self.problem, self.order, self.unit, site), token)

    def move_lift(self, step: int, crane: int, token: str | None) -> Board:
        """Give the lift a crane, and the step that has this number in the shown plan."""
        if all(lift.container != self.unit for lift in self.order):
            raise InputError(label("not_to_come", container=self.unit.name))
        earlier = {
            lift.container.key for lift in self._board.shown.plan.schedule[: max(step - 1, 0)]
        }
        ahead = sum(hoist[0].container.key in earlier for hoist in hoists_of(self.order))
        return self._keep(edits.with_lift_moved(self.order, self.unit, ahead, crane), token, step)

    def _keep(self, order: list[Lift], token: str | None, step: int | None = None) -> Board:
        """Make a draft of an order, unless it breaks a rule."""
        after = edits.judged(self.problem, order)
        if after.violations:
            broken = after.violations[:MOST_RULES]
            rules = joined((Message("sentence", text=fault.message) for fault in broken), ". ")
            known = {fault.message for fault in self.before.violations}
            is_old = all(fault.message in known for fault in after.violations)
            raise InputError(label("replan_first" if is_old else "not_moved", rules=rules))
        move = HandMove(self._pins(after, step), costs_of(self.before, after), step)
        board = self._board
        request = requests.revision(board, self.problem, after.schedule, True, keep_plan=True)
        return self._service.start(board, request, token, move=move)

    def _pins(self, plan: Evaluation, step: int | None) -> tuple[PlacePinned | TurnPinned, ...]:
        """Pin what was moved. The turns that are pinned already hold in the new order."""
        ahead = self.problem.past.ahead(plan.schedule)
        moved = next(lift for lift in ahead if lift.container == self.unit)
        pinned = self._board.situation.pinned_turns
        turns = (TurnPinned.of(lift, ahead) for lift in ahead if lift.container.key in pinned)
        return PlacePinned.of(moved) if step is None else TurnPinned.of(moved, ahead), *turns


def costs_of(before: Evaluation, after: Evaluation) -> dict[str, float]:
    """Work out the seconds that a change adds to each measure."""
    costs = {}
    for name in ("makespan_s", "tenant_time_s", "late_s", "objective"):
        costs[name] = getattr(after, name) - getattr(before, name)
    costs["early_s"] = _early_s(after) - _early_s(before)
    return {name: round(seconds, 3) for name, seconds in costs.items()}


def _early_s(plan: Evaluation) -> float:
    return sum(early_s for _, early_s in plan.called_early)

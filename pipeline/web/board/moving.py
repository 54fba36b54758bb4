"""The planner's own moves. Each is judged at once, and a valid one makes a draft."""

from typing import Any

from railcrane.pipeline.replan import edits
from railcrane.pipeline.shift.changes import key_of
from railcrane.pipeline.web.board.board import Board
from railcrane.pipeline.web.board.drafting import start_draft
from railcrane.solvers.check.evaluation import Evaluation
from railcrane.solvers.model.equipment import Container
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.schedule import Lift, Site, hoists_of

MOST_RULES = 2


class Editor:
    """The shown plan's order, in the shift as it stands now."""

    def __init__(self, board: Board, unit: Container) -> None:
        """Raises InputError if this unit's lift cannot be moved."""
        self._board = board
        self._revision = board.revision()
        self.problem = self._revision.inputs().problem
        self.order = edits.still_to_make(self.problem, board.shown.plan.schedule)
        pending = {own.key: own for own in self.problem.past.pending}
        if unit.key not in pending:
            raise InputError(board.words("not_to_come", container=unit.name))
        self.unit = pending[unit.key]
        is_current = board.shown.problem == self.problem
        self.before = board.shown.plan if is_current else edits.judged(self.problem, self.order)

    def move_load(self, site: Site, token: str | None) -> Board:
        """Put the load in a place."""
        board = self._board
        if any(x.container == self.unit and x.site.agrees_with(site) for x in self.order):
            return board
        for other in edits.in_the_way(self.order, self.unit, site):
            if key_of(other.container) in board.shift.pins["place"]:
                raise InputError(board.words("pinned_there", container=other.container.name))
        order = edits.with_load_moved(self.problem, self.order, self.unit, site)
        assert site.wagon is not None
        return self._keep(order, token, pin="place", wagon=site.wagon.position)

    def move_lift(self, step: int, crane: int, token: str | None) -> Board:
        """Give the lift a crane, and the step that has this number in the shown plan."""
        if all(lift.container != self.unit for lift in self.order):
            raise InputError(self._board.words("not_to_come", container=self.unit.name))
        steps = enumerate(self._board.shown.plan.schedule, 1)
        earlier = {lift.container.key for number, lift in steps if number < step}
        ahead = sum(hoist[0].container.key in earlier for hoist in hoists_of(self.order))
        order = edits.with_lift_moved(self.order, self.unit, ahead, crane)
        return self._keep(order, token, pin="lift", step=step, crane=crane)

    def _keep(self, order: list[Lift], token: str | None, **move: Any) -> Board:
        words = self._board.words
        after = edits.judged(self.problem, order)
        if after.violations:
            rules = (words.said(fault.message) for fault in after.violations[:MOST_RULES])
            known = {fault.message for fault in self.before.violations}
            is_old = all(fault.message in known for fault in after.violations)
            raise InputError(
                words("replan_first" if is_old else "not_moved", rules=". ".join(rules))
            )
        move |= {"lift": key_of(self.unit), "costs": costs_of(self.before, after)}
        ahead = self.problem.past.ahead(after.schedule)
        revision = self._revision.starting_from(ahead, keep_plan=True, study=None)
        return start_draft(self._board, revision, token, move=move)


def costs_of(before: Evaluation, after: Evaluation) -> dict[str, float]:
    """The seconds that a change adds to each measure."""
    names = "makespan_s", "tenant_time_s", "late_s", "objective"
    costs = {name: getattr(after, name) - getattr(before, name) for name in names}
    was_s, now_s = (sum(early_s for _, early_s in plan.called_early) for plan in (before, after))
    return {
        name: round(seconds, 3) for name, seconds in (costs | {"early_s": now_s - was_s}).items()
    }

"""The problem to solve: its data, with what the lifts already made have settled."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from railcrane.solvers.model.cargo.claims import Claims
from railcrane.solvers.model.consistency import (
    require_cranes_at_outages,
    require_set_downs_made,
    require_sound,
)
from railcrane.solvers.model.equipment import (
    Container,
    LiftKey,
    Move,
)
from railcrane.solvers.model.past import Past
from railcrane.solvers.model.precedence import awaited_lifts, require_no_circle
from railcrane.solvers.model.problem_data import ProblemData
from railcrane.solvers.model.schedule import Lift, in_halves
from railcrane.solvers.model.visits import Span, Visit


@dataclass(frozen=True)
class Problem(ProblemData):
    """The trains under one rail of cranes, and what a plan for them should minimise.

    Attributes:
        wagons: All wagons of all trains.
        containers: All containers, with those that stay aboard or are stored.
        alpha: The weight of tenant time against the makespan, from 0 to 1.
        priorities: By tenant, what its window and its trucks' turn times are multiplied by, from 0
            to 1,000. The default is 1.
        crane: The cranes.
        limits: The deadline, the breaks, and the limits of the yard and the line.
        allow: What a plan may give up.
        replan: The lifts already made, and what tenants were told.
        clock_s: The time of day of second 0, in seconds after midnight. Messages then give
            clock times.
        clock_change: The second at which the clocks change, and by how many seconds, if they do.
        stacks: Where the stacks lie.
        tracks: By name, where each track lies. A wagon that names none is on the first.
        split_after: The wagons after this position stand on the next track, from its start.
        windows: How the tenants' time is counted.
    """

    def __post_init__(self) -> None:
        super().__post_init__()
        require_sound(self)
        if self.crane.out:
            require_cranes_at_outages(self, self.past.outages)
        require_no_circle(self.awaited)
        require_set_downs_made(self, {lift.container for lift in in_halves(self.replan.done)})

    @cached_property
    def awaited(self) -> dict[Container, list[Container]]:
        """By container: those whose lifts must end before its own starts."""
        return awaited_lifts(self, self._is_sure_to_be_lifted)

    @cached_property
    def past(self) -> Past:
        """The state of the yard after the lifts already made."""
        return Past(self)

    @cached_property
    def old_places(self) -> dict[LiftKey, Lift]:
        """By the key of each load that is still to be made: its lift in the resumed plan."""
        lifts = self.past.ahead(self.replan.resumed or ())
        return {x.container.key: x for x in lifts if x.container.move is Move.LOAD and x.wagon}

    @cached_property
    def claims(self) -> Claims:
        """Which loads go first, if not all fit."""
        loads = [unit for unit in self.past.pending if unit.move is Move.LOAD]
        return Claims(loads, self.old_places.keys(), self.layout.has_stacks)

    def ready_s(self, container: Container) -> float:
        """Return when its truck, the clock and the lifts already made let a container be lifted."""
        ends_s = (self.past.ends_s.get(unit.key, 0) for unit in self.awaited.get(container, ()))
        return max(container.ready_s, self.replan.now_s, *ends_s)

    def promise_s(self, visit: Visit | None) -> float:
        """When a visit's trucks were told to come, or 0."""
        promises = self.replan.promises
        return promises.get(visit, promises.get(visit.tenant, 0.0)) if visit else 0.0

    def may_leave_behind(self, container: Container) -> bool:
        """Whether a plan need not lift this container."""
        return self.allow.left_behind and container.move is Move.LOAD and not container.must_go

    def _is_sure_to_be_lifted(self, container: Container) -> bool:
        return container in self.past.pending and not self.may_leave_behind(container)


def with_deadline(problem: Problem, deadline_s: float | None) -> Problem:
    """Return a problem with another deadline, or with none."""
    return replace(problem, limits=replace(problem.limits, deadline_s=deadline_s))


def without_promises(problem: Problem) -> Problem:
    """Return a problem in which no tenant has been told anything."""
    return replace(problem, replan=replace(problem.replan, promises={}))


def without_change_price(problem: Problem) -> Problem:
    """Return a problem in which a load's new place costs nothing."""
    return replace(problem, replan=replace(problem.replan, change_s=0))


def running_late(problem: Problem) -> Problem:
    """Return the same problem, if its departures and due times may be missed."""
    return replace(problem, allow=replace(problem.allow, late=has_due_times(problem)))


def has_due_times(problem: Problem) -> bool:
    """Whether any lift can be late."""
    dues = [problem.limits.deadline_s, *(wagon.due_s for wagon in problem.wagons)]
    dues += [unit.due_s for unit in problem.containers]
    return any(due_s is not None for due_s in dues)


def with_whole_hoists(problem: Problem, planned: Iterable[Lift]) -> Problem:
    """The problem in which, if one half of a planned twin lift has been made, so has the other."""
    made = {lift.hoist for lift in problem.replan.done}
    halves = [x for x in planned if x.hoist in made and x.container in problem.past.pending]
    if not (problem.crane.twin_lift and halves):
        return problem
    return replace(problem, replan=replace(problem.replan, done=(*problem.replan.done, *halves)))


def must_ring(problem: Problem, visit: Visit, before: Span | None, after: Span | None) -> bool:
    """Say whether a tenant must be told that its window has moved from `before` to `after`.

    That takes a move of `ring_s`, or any earlier opening. Of a window that is open already, only
    the end counts.
    """
    if not (before and after):
        return before != after
    opens_later_s = 0 if visit in problem.past.windows else after[0] - before[0]
    moved_s = max(opens_later_s, abs(after[1] - before[1]))
    return opens_later_s < 0 or (moved_s > 0 and moved_s >= problem.replan.ring_s)

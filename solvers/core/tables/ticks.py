"""The model's unit of time, and the moment from which it counts."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain
from math import gcd

from railcrane.solvers.core.arrays import UNLIMITED
from railcrane.solvers.model.equipment import Container
from railcrane.solvers.model.features import features_of
from railcrane.solvers.model.problem import Problem

NOT_WAITED_FOR = {"handling_s", "due_s", "deadline_s", "change_s", "ring_s"}
"""Any other field in seconds is taken for a moment that a lift may have to wait for."""


def thousandths(value: float) -> int:
    """Seconds as whole milliseconds."""
    return round(value * 1000)


@dataclass(frozen=True)
class Ticks:
    """Times as whole numbers. By default they are milliseconds from the start of work."""

    zero_ms: int = 0
    tick_ms: int = 1

    def length(self, seconds: float) -> int:
        """A duration in ticks."""
        return thousandths(seconds) // self.tick_ms

    def until(self, moment_s: float | None) -> int:
        """Count the ticks until a moment, rounded down. One that is not given is never reached."""
        if moment_s is None:
            return UNLIMITED
        return (thousandths(moment_s) - self.zero_ms) // self.tick_ms

    def wait_for(self, moment_s: float) -> int:
        """The ticks until a moment, or 0 if it has passed."""
        return max(self.until(moment_s), 0)

    def seconds(self, ticks: int) -> float:
        """The moment of a tick, in seconds from the start of work."""
        return (self.zero_ms + ticks * self.tick_ms) / 1000


def ticks_for(problem: Problem, lifts: list[Container], starts_s: Iterable[float]) -> Ticks:
    """Choose the tick: the longest time of which every time that matters is a multiple."""
    zero_s = _zero_s(problem, lifts)
    pace_s = problem.layout.pace_s
    lengths = [pace_s, *map(problem.lift_time_s, lifts)]
    lengths.append(problem.crane.start_stop_s)
    if "crane.trolley_m_min" in features_of(problem):
        lengths.append(1)  # the trolley's points lie at whole seconds
    lengths += [station.at * pace_s for station in problem.past.stations.values()]
    moments = [*_moments(problem, lifts, zero_s), *(at for at in starts_s if at > zero_s)]
    zero_ms = thousandths(zero_s)
    steps = [*map(thousandths, lengths), *(thousandths(at) - zero_ms for at in moments)]
    return Ticks(zero_ms, gcd(*steps) or 1)


def _zero_s(problem: Problem, lifts: list[Container]) -> float:
    """The latest moment before which no plan starts a lift, and after which every plan ends."""
    past = problem.past
    free_s = [station.free_s for station in past.stations.values()]
    first_free_s = min(free_s) if len(free_s) == problem.crane.count else 0.0
    zero_s = max(problem.replan.now_s, past.latest_s, first_free_s)
    return min(zero_s, past.end_s) if all(map(problem.may_leave_behind, lifts)) else zero_s


def _moments(problem: Problem, lifts: list[Container], zero_s: float) -> Iterator[float]:
    past = problem.past
    owners = (*lifts, *problem.wagons, problem.limits, problem.replan)
    # Derived, because a moment that is missed here is rounded, and gives a false proof.
    names = {name for owner in owners for name in vars(owner) if name.endswith("_s")}
    waits = [*_given(owners, names - NOT_WAITED_FOR), *past.ends_s.values()]
    waits += [*problem.replan.promises.values(), *chain(*problem.limits.breaks)]
    arrivals = [truck.arrives_s for truck in problem.truck_of.values() if truck.at_stacks]
    waits += arrivals
    waits = [moment for moment in waits if moment > zero_s]
    yield from waits
    yield from (station.free_s for station in past.stations.values())
    if "crane.trolley_m_min" in features_of(problem):
        yield from (lift.end_s for lift in past.last.values())
    if problem.allow.left_behind or problem.windows.per_train:
        yield from (closes_s for _, closes_s in (*past.windows.values(), *past.turns.values()))
        yield from arrivals
    if problem.windows.from_ready:
        yield from (*(unit.ready_s for unit in lifts), *past.openings_s.values())
    shared = problem.crane.count > 1
    if waits or shared or problem.allow.late:
        # Waiting can be pushed right up to a due time, and lateness is measured from it.
        yield from _given(owners, ["due_s"])
    if shared or problem.allow.late or problem.replan.promises or problem.limits.breaks:
        yield from _given(owners, ["deadline_s"])


def _given(owners: Iterable[object], names: Collection[str]) -> Iterator[float]:
    values = (getattr(owner, name, None) for owner in owners for name in names)
    return (value for value in values if value is not None)

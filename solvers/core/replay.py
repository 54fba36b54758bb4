"""Runs the scheduler over lifts that no solver planned, or that are timed already.

It serves a planner's own order, lifts that were ticked without a time, and the drivers' notes.
Nothing here asks whether an order is valid: that is for the checker.
"""

from collections.abc import Sequence
from dataclasses import replace
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from railcrane.solvers.core.arrays import NONE, UNLIMITED, Records, records
from railcrane.solvers.core.schedule.scheduler import FORWARD, TASK, TaskList, propagate
from railcrane.solvers.core.schedule.timeline import WINDOW
from railcrane.solvers.core.tables.ticks import Ticks
from railcrane.solvers.core.tables.timing import timing_of
from railcrane.solvers.core.tables.yard import TENANT
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift, Schedule, hoists_of
from railcrane.solvers.model.visits import visit_of

MILLISECONDS = Ticks()


class Step(NamedTuple):
    """A lift in an order."""

    lift: Lift
    not_before_s: float | None
    """None keeps the lift's own times."""


class Cause(Enum):
    """The last thing that a lift waited for."""

    TRAVEL = auto()
    NEIGHBOUR = auto()
    BREAK = auto()
    TRUCK = auto()
    OTHER_LIFT = auto()
    """One that it comes `after`, or that sets its unit down."""
    TRAIN = auto()
    NOW = auto()
    OUTAGE = auto()
    PROMISE = auto()
    CHOICE = auto()
    """It could start sooner, but for the length of a window or the room in the yard."""


class Wait(NamedTuple):
    """Why a lift starts when it does."""

    cause: Cause
    arrival_s: float
    """When its crane could be there, if it had the rail to itself."""
    neighbour: Lift | None
    """The last lift of another crane that is in its way after that, whatever the cause."""


def replay(problem: Problem, steps: Sequence[Step]) -> list[Lift]:
    """Start each lift as early as the cranes, the breaks and the lifts before it allow."""
    seconds = MILLISECONDS.seconds
    times = _scheduled(problem, steps)[["value", "duration"]].tolist()
    return [
        lift if from_s is None else replace(lift, start_s=seconds(at), end_s=seconds(at + length))
        for (lift, from_s), (at, length) in zip(steps, times, strict=True)
    ]


def at_once(problem: Problem, order: Sequence[Lift], as_promised: bool = False) -> Schedule:
    """The lifts already made, then these, each as early as the ones before it allow.

    With `as_promised`, no truck is there before its tenant was told to come.
    """
    past = problem.past
    steps = []
    for lift in order:
        ready_s = max(problem.ready_s(lift.container), lift.wagons_in_s)
        visit = visit_of(problem, lift.container, lift.wagon)
        if as_promised and visit not in past.windows:
            ready_s = max(ready_s, problem.promise_s(visit))
        steps.append(Step(lift, max(ready_s, past.latest_s, _past_stations_s(problem, lift))))
    return (*problem.replan.done, *sorted(replay(problem, steps), key=lambda lift: lift.start_s))


def waits(problem: Problem, schedule: Schedule) -> dict[Lift, Wait]:
    """Why each lift that is still to be made starts when it does. A twin lift's first half says."""
    past = problem.past
    planned = sorted(past.ahead(schedule), key=lambda lift: lift.start_s)
    hoists = hoists_of(planned, problem.crane.twin_lift)
    lifts = [*_still_at_their_stations(problem), *(hoist[0] for hoist in hoists)]
    tasks = _scheduled(problem, [Step(lift, None) for lift in lifts])
    ends_s = {lift.container: lift.end_s for lift in schedule}
    awaited = problem.awaited
    found = {}
    for hoist, task in zip(reversed(hoists), reversed(tasks), strict=False):
        lift = hoist[0]
        pickup, _ = problem.layout.ends_of(lift)
        arrival_s = max(MILLISECONDS.seconds(task.arrival), past.arrival_s(lift.crane, pickup))
        cleared_s = MILLISECONDS.seconds(task.cleared)
        is_blocked = task.neighbour != NONE and arrival_s < cleared_s
        units = [half.container for half in hoist]
        resumed_s = (end for begin, end in problem.limits.breaks if begin < lift.start_s)
        awaited_s = (ends_s.get(other, 0) for unit in units for other in awaited.get(unit, ()))
        out = (outage for outage in past.outages if outage.crane == lift.crane)
        back_s = max((outage.until_s or 0 for outage in out), default=0)
        is_first_after = all(x.crane != lift.crane or x.start_s >= lift.start_s for x in planned)
        until_s = {
            Cause.OUTAGE: past.arrival_s(lift.crane, pickup) if back_s and is_first_after else -1,
            Cause.TRAVEL: arrival_s,
            Cause.NOW: problem.replan.now_s,
            Cause.NEIGHBOUR: max(cleared_s, _past_stations_s(problem, lift)),
            Cause.BREAK: max(resumed_s, default=0),
            Cause.TRUCK: max(unit.ready_s for unit in units),
            Cause.TRAIN: lift.wagons_in_s,
            Cause.OTHER_LIFT: max(awaited_s, default=0),
            Cause.PROMISE: problem.promise_s(visit_of(problem, lift.container, lift.wagon)),
        }
        start = MILLISECONDS.until(lift.start_s)
        causes = (cause for cause, at_s in until_s.items() if MILLISECONDS.until(at_s) == start)
        neighbour = lifts[task.neighbour] if is_blocked else None
        found[lift] = Wait(next(causes, Cause.CHOICE), arrival_s, neighbour)
    return found


def _still_at_their_stations(problem: Problem) -> list[Lift]:
    """List each crane's last lift made, unless the crane is known to have moved since."""
    stations = problem.past.stations
    return [
        lift
        for crane, lift in problem.past.last.items()
        if stations.get(crane) == (problem.layout.ends_of(lift)[1].along, lift.end_s)
    ]


def _past_stations_s(problem: Problem, lift: Lift) -> float:
    pickup, setdown = problem.layout.ends_of(lift)
    past = problem.past
    return max(past.earliest_s(lift.crane, pickup), past.clear_s(lift.crane, setdown))


def _scheduled(problem: Problem, steps: Sequence[Step]) -> Records:
    """Make one forward pass. All lifts count as one tenant's, so there is no cap on tenants."""
    containers = [step.lift.container for step in steps]
    timing = timing_of(problem, [], containers, [], MILLISECONDS, always=True)
    assert timing is not None
    crane_count = max((step.lift.crane for step in steps), default=1)
    work = TaskList(
        tasks=_tasks(problem, steps),
        task_of=np.arange(len(steps), dtype=np.int64),
        last_task=np.zeros(crane_count, np.int64),
        tenants=records(1, TENANT),
        windows=records(1, WINDOW),
        max_tenants=UNLIMITED,
    )
    propagate(timing, work, len(steps), FORWARD)
    return work.tasks


def _tasks(problem: Problem, steps: Sequence[Step]) -> Records:
    layout = problem.layout
    tasks = records(len(steps), TASK)
    for index, (lift, not_before_s) in enumerate(steps):
        task = tasks[index]
        task.lift = index
        task.crane = lift.crane - 1
        ends = layout.ends_of(lift)
        task.pickup, task.setdown = (layout.beside(end.along, lift.crane, 1) for end in ends)
        task.pickup_across, task.setdown_across = (MILLISECONDS.length(e.across_s) for e in ends)
        if not_before_s is None:
            task.is_fixed = 1
            task.value = MILLISECONDS.until(lift.start_s)
            task.duration = MILLISECONDS.until(lift.end_s) - task.value
            continue
        task.bound = MILLISECONDS.until(not_before_s)
        handling_s = problem.lift_time_s(lift.container)
        task.duration = MILLISECONDS.length(handling_s + layout.travel_s(*ends))
        task.value = -UNLIMITED  # so that it holds up no lift that is wrongly listed before it
    timed = (step.lift for step in steps if step.lift.end_s and step.not_before_s is not None)
    twins = {tuple(hoist) for hoist in hoists_of(timed, problem.crane.twin_lift)}
    for index, (first, second) in enumerate(pairwise(steps)):
        if (first.lift, second.lift) in twins:
            tasks.joined[index + 1] = 1
            tasks.duration[index : index + 2] = tasks.duration[index : index + 2].max()
    return tasks

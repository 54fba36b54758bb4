"""Builds a plan for given places as a dispatcher would: a crane that is free takes its next lift.

Each crane has a zone of the rail. Of the lifts there that are ready when it is free, it takes the
one with the least

    rank + thrift × (the ticks until it could begin to lift that unit).

A lift that a waiting truck depends on takes that truck's rank. With no thrift and `arrival_ranks`
this is first come, first served, and with `departure_ranks` it is the nearest truck first.
"""

from typing import NamedTuple

import numpy as np

from railcrane.solvers.core.arrays import NONE, UNLIMITED, Ints, Record, fill
from railcrane.solvers.core.jit import inline, kernel
from railcrane.solvers.core.schedule.list_scheduling import task_list, time_next
from railcrane.solvers.core.schedule.repair import (
    reset_cargo,
    set_aside,
    step_in_the_way,
    update_cargo,
)
from railcrane.solvers.core.schedule.scheduler import FORWARD, after_linked_tasks
from railcrane.solvers.core.schedule.timeline import Timeline, new_timeline
from railcrane.solvers.core.tables.yard import (
    NOWHERE,
    Plan,
    Timing,
    Yard,
    blank_plan,
    tenants_in,
    wagons_in,
)

RANK_TICKS = 1 << 36


class Dispatcher(NamedTuple):
    rank: Ints
    """By lift."""
    thrift: int
    lifts_left: Ints
    """By tenant."""
    is_present: Ints
    wanted_by: Ints
    """By lift: of the trucks' lifts that it holds up, the one that is ready first, or NONE."""


def dispatch(yard: Yard, place_of: Ints, rank: Ints, thrift: int = 0) -> Plan:
    """Build a dispatcher's plan for given places. The yard must have `carrying`."""
    assert yard.timing is not None
    plan = blank_plan(yard)
    plan.place_of[:] = place_of
    plan.crane_of[:] = _zones(yard, place_of)
    tenants = tenants_in(yard, plan)[place_of != NOWHERE]
    lifts_left = np.bincount(tenants, minlength=len(yard.tenants))
    is_present = yard.tenants.started * (lifts_left > 0) * yard.tenants.takes_room
    dispatcher = Dispatcher(rank, thrift, lifts_left, is_present, np.full(len(rank), NONE))
    _dispatch(yard, yard.timing, dispatcher, plan, new_timeline(yard))
    return plan


def arrival_ranks(yard: Yard, place_of: Ints, positions: Ints) -> Ints:
    """Trucks as they come, and then each train from head to tail, unloading a wagon first.

    `positions` has each wagon's in its train.
    """
    wagon = wagons_in(yard, place_of)
    lifts = yard.lifts
    truckless = yard.tenants.truckless[lifts.tenant]
    trains = yard.wagons.train[wagon], yard.wagons.arrives[wagon], yard.wagons.due[wagon]
    keys = lifts.effect, positions[wagon], *trains, lifts.ready * (1 - truckless), truckless
    return np.argsort(np.lexsort(keys))


def departure_ranks(yard: Yard, place_of: Ints) -> Ints:
    """Rank all trucks alike, and then the trains as they leave. No travel outweighs a rank."""
    is_truckless = yard.tenants.truckless[yard.lifts.tenant]
    return RANK_TICKS * is_truckless * (1 + _departure_turns(yard, place_of))


def urgency_ranks(yard: Yard, place_of: Ints, step: int) -> Ints:
    """Tenants as their last trucks come, then trains as they leave: `step` ticks for each."""
    lifts = yard.lifts
    last_ready = np.zeros(len(yard.tenants), np.int64)
    np.maximum.at(last_ready, lifts.tenant, lifts.ready)
    tenant_turn = np.argsort(np.argsort(last_ready, kind="stable")) - len(yard.tenants)
    truckless = yard.tenants.truckless[lifts.tenant]
    return step * np.where(truckless, _departure_turns(yard, place_of), tenant_turn[lifts.tenant])


def _departure_turns(yard: Yard, place_of: Ints) -> Ints:
    """By lift: how many of the wagons' departures come before it is due."""
    due = np.minimum(yard.lifts.due, yard.wagons.due[wagons_in(yard, place_of)])
    return np.searchsorted(np.unique(yard.wagons.due), due)


def _zones(yard: Yard, place_of: Ints) -> Ints:
    """By lift: its crane, so that each has a stretch of rail with an equal share of work."""
    assert yard.carrying is not None
    routes = yard.carrying.routes[np.arange(len(place_of)), wagons_in(yard, place_of)]
    along = yard.carrying.points.along
    middles = along[routes.pickup] + along[routes.setdown]
    work = routes.duration * (place_of != NOWHERE)
    distinct, index = np.unique(middles, return_inverse=True)
    at_each = np.bincount(index, work, len(distinct))
    share = (np.cumsum(at_each) - at_each / 2) / (work.sum() + 1)
    return (share * yard.crane_count).astype(np.int64)[index]


@inline
def _note_wanted(
    yard: Yard, dispatcher: Dispatcher, plan: Plan, timeline: Timeline, begin: int, end: int
) -> None:
    """For each truck's lift among these steps, find the lift that has to be made first for it."""
    fill(dispatcher.wanted_by, NONE)
    for lift in plan.order[begin:end]:
        if yard.tenants[yard.lifts[lift].tenant].truckless:
            continue
        first = lift
        for _ in range(end - begin):  # lifts can block each other in a circle
            step = step_in_the_way(yard, plan, timeline, first, begin, end)
            if step == NONE:
                break
            first = plan.order[step]
        rival = dispatcher.wanted_by[first]
        if rival == NONE or yard.lifts[lift].ready < yard.lifts[rival].ready:
            dispatcher.wanted_by[first] = lift


@inline
def _free_at(yard: Yard, timing: Timing, timeline: Timeline, task: Record) -> int:
    """When a task is there to be made, and its crane has ended its last."""
    moment = after_linked_tasks(timing.links, task_list(yard, timeline), FORWARD, task)
    if task.link != NONE:
        moment = max(moment, timeline.tasks[task.link].value + timeline.tasks[task.link].duration)
    return max(moment, task.bound)


@inline
def _next_step(
    yard: Yard,
    timing: Timing,
    dispatcher: Dispatcher,
    plan: Plan,
    timeline: Timeline,
    steps: tuple[int, int],
) -> int:
    """Choose the next lift.

    Among the steps from one on. A lift that breaks a rule is taken only if all would.
    """
    step, count = steps
    _note_wanted(yard, dispatcher, plan, timeline, step, count)
    is_full = sum(dispatcher.is_present) >= yard.max_tenants
    task = timeline.tasks[step]
    chosen = step
    least = (2, UNLIMITED, UNLIMITED)
    for later in range(step, count):
        lift = plan.order[later]
        time_next(yard, timing, plan, timeline, lift, step)
        needs_room = yard.tenants[task.tenant].takes_room and not dispatcher.is_present[task.tenant]
        is_blocked = step_in_the_way(yard, plan, timeline, lift, step, count) != NONE
        must_wait = int(is_blocked or (needs_room and is_full))
        moment = _free_at(yard, timing, timeline, task)
        rank = dispatcher.rank[lift]
        wanted_by = dispatcher.wanted_by[lift]
        if wanted_by != NONE and yard.lifts[wanted_by].ready <= moment:
            rank = min(rank, dispatcher.rank[wanted_by])
        cost = rank + dispatcher.thrift * (task.value - moment)
        if (must_wait, moment, cost) < least:
            least = (must_wait, moment, cost)
            chosen = later
    return chosen


@kernel
def _dispatch(
    yard: Yard, timing: Timing, dispatcher: Dispatcher, plan: Plan, timeline: Timeline
) -> None:
    reset_cargo(yard, timeline.cargo)
    count = set_aside(yard, yard.limits, plan, timeline)
    fill(timeline.step_of, NONE)
    fill(timeline.last_task, NONE)
    for step in range(count):
        later = _next_step(yard, timing, dispatcher, plan, timeline, (step, count))
        lift = plan.order[later]
        plan.order[later] = plan.order[step]
        plan.order[step] = lift
        time_next(yard, timing, plan, timeline, lift, step)
        task = timeline.tasks[step]
        timeline.last_task[task.crane] = timeline.step_of[lift] = step
        place = yard.places[plan.place_of[lift]]
        update_cargo(yard.lifts[lift], place, timeline.cargo[place.wagon])
        dispatcher.lifts_left[task.tenant] -= 1
        has_more = dispatcher.lifts_left[task.tenant] > 0
        dispatcher.is_present[task.tenant] = has_more and yard.tenants[task.tenant].takes_room

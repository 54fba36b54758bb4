"""Builds a plan for given places as a dispatcher would: a crane that is free takes its next lift.

Each crane has a zone of the rail. Of the lifts there that are ready when it is free, it takes the
one with the least

    rank + thrift × (the ticks until it could begin to lift that unit, digging included).

With no thrift, and the ranks of `arrival_ranks`, that is first come, first served.
"""

from typing import NamedTuple

import numpy as np

from railcrane.solvers.core.arrays import NONE, UNLIMITED, Ints, fill, row_of
from railcrane.solvers.core.jit import inline, kernel
from railcrane.solvers.core.schedule.list_scheduling import set_task, task_list
from railcrane.solvers.core.schedule.repair import overload, reset_cargo, set_aside, update_cargo
from railcrane.solvers.core.schedule.scheduler import next_start
from railcrane.solvers.core.schedule.timeline import Timeline, new_timeline
from railcrane.solvers.core.schedule.waiting import digging_at
from railcrane.solvers.core.tables.travel import route_of
from railcrane.solvers.core.tables.yard import (
    FILLS,
    NOWHERE,
    Plan,
    Timing,
    Yard,
    blank_plan,
    tenants_in,
    wagons_in,
)


class Dispatcher(NamedTuple):
    rank: Ints
    """By lift."""
    thrift: int
    lifts_left: Ints
    """By tenant."""
    is_present: Ints


def dispatch(yard: Yard, place_of: Ints, rank: Ints, thrift: int = 0) -> Plan:
    """The yard must have `carrying`."""
    assert yard.timing is not None
    plan = blank_plan(yard)
    plan.place_of[:] = place_of
    plan.crane_of[:] = _zones(yard, place_of)
    tenants = tenants_in(yard, plan)[place_of != NOWHERE]
    lifts_left = np.bincount(tenants, minlength=len(yard.tenants))
    is_present = yard.tenants.started * (lifts_left > 0) * (1 - yard.tenants.truckless)
    dispatcher = Dispatcher(rank, thrift, lifts_left, is_present)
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


def urgency_ranks(yard: Yard, place_of: Ints, step: int) -> Ints:
    """Tenants as their last trucks come, then trains as they leave: `step` ticks for each."""
    lifts = yard.lifts
    last_ready = np.zeros(len(yard.tenants), np.int64)
    np.maximum.at(last_ready, lifts.tenant, lifts.ready)
    tenant_turn = np.argsort(np.argsort(last_ready, kind="stable")) - len(yard.tenants)
    due = np.minimum(lifts.due, yard.wagons.due[wagons_in(yard, place_of)])
    train_turn = np.searchsorted(np.unique(yard.wagons.due), due)
    truckless = yard.tenants.truckless[lifts.tenant]
    return step * np.where(truckless, train_turn, tenant_turn[lifts.tenant])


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
def _is_unblocked(yard: Yard, timing: Timing, plan: Plan, timeline: Timeline, lift: int) -> bool:
    place = yard.places[plan.place_of[lift]]
    cargo = timeline.cargo[place.wagon]
    is_unborne = yard.lifts[lift].effect == FILLS and cargo.awaited & ~cargo.loaded & place.below
    if is_unborne or overload(yard, yard.lifts[lift], place, cargo):
        return False
    for link in row_of(timing.links.predecessors, lift):
        other = timing.links.predecessors[link]
        if timeline.step_of[other] == NONE and plan.place_of[other] != NOWHERE:
            return False
    return True


@inline
def _time_task(
    yard: Yard, timing: Timing, plan: Plan, timeline: Timeline, lift: int, step: int
) -> int:
    """Write a lift's task at a step, as if it were made next. Returns its ticks of digging."""
    task = timeline.tasks[step]
    set_task(yard, timing.rail, plan, lift, task)
    digging = digging_at(yard.carrying, timeline.step_of, lift, step)
    task.duration = digging + route_of(yard, lift, plan.place_of[lift]).duration
    task.bound = max(task.ready, timing.day.promised[task.tenant])
    task.link = timeline.last_task[task.crane]
    task.value = next_start(timing, task_list(yard, timeline), task)
    return digging


@inline
def _next_step(
    yard: Yard,
    timing: Timing,
    dispatcher: Dispatcher,
    plan: Plan,
    timeline: Timeline,
    steps: tuple[int, int],
) -> int:
    """Among the steps from one on. A lift that breaks a rule is taken only if all would."""
    step, count = steps
    is_full = sum(dispatcher.is_present) >= yard.max_tenants
    task = timeline.tasks[step]
    chosen = step
    least = (2, UNLIMITED, UNLIMITED)
    for later in range(step, count):
        lift = plan.order[later]
        digging = _time_task(yard, timing, plan, timeline, lift, step)
        has_room = yard.tenants[task.tenant].truckless or dispatcher.is_present[task.tenant]
        may_go = (has_room or not is_full) and _is_unblocked(yard, timing, plan, timeline, lift)
        moment = task.bound
        if task.link != NONE:
            moment = max(
                moment, timeline.tasks[task.link].value + timeline.tasks[task.link].duration
            )
        cost = dispatcher.rank[lift] + dispatcher.thrift * (task.value - moment + digging)
        if (int(not may_go), moment, cost) < least:
            least = (int(not may_go), moment, cost)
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
        _time_task(yard, timing, plan, timeline, lift, step)
        task = timeline.tasks[step]
        timeline.last_task[task.crane] = timeline.step_of[lift] = step
        place = yard.places[plan.place_of[lift]]
        update_cargo(yard.lifts[lift], place, timeline.cargo[place.wagon])
        dispatcher.lifts_left[task.tenant] -= 1
        has_more = dispatcher.lifts_left[task.tenant] > 0
        dispatcher.is_present[task.tenant] = has_more and not yard.tenants[task.tenant].truckless

"""Puts times to a list of tasks. Tasks that cannot overlap are made in the order of the list.

A *forward* pass starts each as early as it can. A *backward* pass is the same with time mirrored,
and ends each as late as it can. A task's `value` is its start in the first, and minus its end in
the second. The scheduler knows nothing of places, so it times any order, valid or not.
"""

from typing import NamedTuple

from railcrane.solvers.core.arrays import (
    NONE,
    UNLIMITED,
    Ints,
    Record,
    Records,
    fill,
    record_type,
    row_of,
    unsigned,
)
from railcrane.solvers.core.jit import inline, kernel
from railcrane.solvers.core.tables.travel import NO_CONFLICT, clearance
from railcrane.solvers.core.tables.yard import Day, Links, Rail, Timing

FORWARD = 0
BACKWARD = 1

# Given: `pickup` and `setdown` on the shifted rail, and where they are across the yard; `joined`
# for the second half of a twin lift; `bound`, the least value; and `is_fixed`, if that is to stay.
# Found: `value`; `arrival`, when its own crane can be there; `neighbour`, the task of another crane
# that holds it up beyond that, and `cleared`, until when; and `link`, its crane's task before it.
# `ready`, `due` and `start` are for the caller.
TASK = record_type(
    "lift tenant crane pickup setdown pickup_across setdown_across duration joined bound is_fixed "
    "value arrival neighbour cleared link ready due start"
)


class TaskList(NamedTuple):
    """What a pass works on."""

    tasks: Records
    task_of: Ints
    """By lift, or NONE."""
    last_task: Ints
    """By crane."""
    tenants: Records
    windows: Records
    """By tenant. Each comes with its `first` and its `last` task."""
    max_tenants: int


@inline
def _clear_of_crane(
    rail: Rail, tasks: Records, direction: int, latest: int, task: Record, value: int
) -> tuple[int, int]:
    """Wait for a crane's latest conflicting task, since its earlier ones cannot hold longer.

    Returns the value that this leaves, and that task.
    """
    while latest != NONE:
        other = tasks[unsigned(latest)]
        if direction == FORWARD:
            between = clearance(rail, other, task)
        else:
            between = clearance(rail, task, other)
        if between != NO_CONFLICT:
            return max(value, other.value + other.duration + between), latest
        if other.value + other.duration <= value:
            break
        latest = other.link
    return value, NONE


@inline
def _clear_of_cranes(rail: Rail, work: TaskList, direction: int, task: Record) -> int:
    own = work.last_task[unsigned(task.crane)]
    value, _ = _clear_of_crane(rail, work.tasks, direction, own, task, task.bound)
    task.arrival = value
    task.neighbour = NONE
    for latest in work.last_task:
        if latest != own:
            cleared, other = _clear_of_crane(rail, work.tasks, direction, latest, task, value)
            if cleared > value:
                value = cleared
                task.neighbour = other
    task.cleared = value
    return value


@inline
def after_linked_tasks(links: Links, work: TaskList, direction: int, task: Record) -> int:
    """The least value that the lifts allow which this one is linked to."""
    value = -UNLIMITED
    earlier = links.successors if direction == BACKWARD else links.predecessors
    for link in row_of(earlier, task.lift):
        index = work.task_of[earlier[link]]
        if index != NONE:
            value = max(value, work.tasks[index].value + work.tasks[index].duration)
    return value


@inline
def _outside_breaks(day: Day, direction: int, value: int, duration: int) -> int:
    for number in range(len(day.breaks)):
        begin = day.breaks[number, 0]
        end = day.breaks[number, 1]
        if direction == BACKWARD:
            begin = -day.breaks[-1 - number, 1]
            end = -day.breaks[-1 - number, 0]
        if value < end and value + duration > begin:
            value = end
    return value


@inline
def next_start(timing: Timing, work: TaskList, task: Record) -> int:
    """When a task could start, if a forward pass took it next and there were no cap on tenants."""
    value = _clear_of_cranes(timing.rail, work, FORWARD, task)
    value = max(value, after_linked_tasks(timing.links, work, FORWARD, task))
    return _outside_breaks(timing.day, FORWARD, value, task.duration)


@inline
def _leaves_at(work: TaskList, tenant: int, index: int) -> int:
    """Find when a tenant leaves the yard.

    Before a task of a forward pass: 0 for a tenant yet to come, UNLIMITED for one not done.
    """
    window = work.windows[tenant]
    is_to_come = window.first >= index and not work.tenants[tenant].started
    if is_to_come or not work.tenants[tenant].takes_room:
        return 0
    return UNLIMITED if window.last >= index else max(window.closes, work.tenants[tenant].closed)


@inline
def _first_room(day: Day, work: TaskList, index: int) -> int:
    """Find when enough of the tenants before a task have left for one more to come."""
    moment = 0
    while True:
        present = 0
        soonest = UNLIMITED
        for other in range(len(work.tenants) + len(day.lingering)):
            if other < len(work.tenants):
                leaves = _leaves_at(work, other, index)
            else:
                leaves = day.lingering[other - len(work.tenants)]
            if leaves > moment:
                present += 1
                soonest = min(soonest, leaves)
        if present < work.max_tenants or soonest == UNLIMITED:
            return moment
        moment = soonest


@inline
def _under_cap(day: Day, work: TaskList, direction: int, index: int) -> int:
    """Forward, a tenant waits for room. Backward, it leaves before those who take its room."""
    tenant = work.tasks[index].tenant
    window = work.windows[tenant]
    if direction == FORWARD:
        if window.first == index:
            started = work.tenants[tenant].started
            window.admitted = 0 if started else _first_room(day, work, index)
        return window.admitted
    value = -UNLIMITED
    for later in work.windows:
        if window.last < later.first <= later.last and window.gone <= later.admitted:
            value = max(value, later.closes)
    return value


@kernel
def propagate(timing: Timing, work: TaskList, count: int, direction: int) -> None:
    """Time the first `count` tasks in one pass, and note each tenant's extremes in its window."""
    tasks = work.tasks
    # One crane keeps to the cap by its order alone.
    crowd = len(work.tenants) + len(timing.day.lingering)
    capped = len(work.last_task) > 1 and work.max_tenants < crowd
    fill(work.last_task, NONE)
    for window in work.windows:
        window.opens = UNLIMITED
        window.closes = -UNLIMITED
    for offset in range(count):
        index = offset if direction == FORWARD else count - 1 - offset
        task = tasks[unsigned(index)]
        task.link = work.last_task[unsigned(task.crane)]
        is_twin = offset > 0 and tasks[unsigned(index + direction)].joined
        if is_twin:
            value = max(task.bound, tasks[task.link].value)
        else:
            value = _clear_of_cranes(timing.rail, work, direction, task)
        value = max(value, after_linked_tasks(timing.links, work, direction, task))
        if capped:
            value = max(value, _under_cap(timing.day, work, direction, index))
        if not task.is_fixed:
            task.value = _outside_breaks(timing.day, direction, value, task.duration)
        if is_twin:
            tasks[task.link].value = task.value
        work.last_task[unsigned(task.crane)] = index
        window = work.windows[unsigned(task.tenant)]
        window.closes = max(window.closes, task.value + task.duration)
    for index in range(count):
        window = work.windows[unsigned(tasks[index].tenant)]
        window.opens = min(window.opens, tasks[index].value)
        if direction == FORWARD:
            window.gone = window.closes

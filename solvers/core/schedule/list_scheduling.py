"""Times a plan under cranes, breaks, promises, twin lifts and `after`, by passes of the scheduler.

The first passes start every lift as early as is allowed. The later ones shorten the windows.
"""

from railcrane.solvers.core.arrays import NONE, UNLIMITED, Record, fill, unsigned
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.schedule.scheduler import (
    BACKWARD,
    FORWARD,
    TaskList,
    next_start,
    propagate,
)
from railcrane.solvers.core.schedule.timeline import Timeline, window_cost
from railcrane.solvers.core.tables.travel import across_at, route_of, stops_of
from railcrane.solvers.core.tables.twins import can_twin
from railcrane.solvers.core.tables.yard import Plan, Rail, Timing, Yard, ready_at


@inline
def _first_start(rail: Rail, crane: int, pickup: int, setdown: int) -> int:
    """What the cranes' stations allow, or UNLIMITED if either stop is out of this one's reach."""
    row = unsigned(crane)
    return max(rail.earliest[row, unsigned(pickup)], rail.clear[row, unsigned(setdown)])


@inline
def _nearest_crane_in_reach(rail: Rail, crane: int, pickup: int, setdown: int) -> int:
    cranes = len(rail.earliest)
    for away in range(cranes):
        for other in (crane - away, crane + away):
            if 0 <= other < cranes and _first_start(rail, other, pickup, setdown) < UNLIMITED:
                return other
    return crane


@inline
def set_task(yard: Yard, rail: Rail, plan: Plan, lift: int, task: Record) -> None:
    """Fill in all but its duration. A lift that is out of its crane's reach gets another crane."""
    place = plan.place_of[unsigned(lift)]
    wagon = yard.places[unsigned(place)].wagon
    route = route_of(yard, lift, place)
    pickup, setdown = stops_of(yard.carrying, route, wagon)
    if yard.lifts[unsigned(lift)].crane != NONE:
        plan.crane_of[lift] = yard.lifts[unsigned(lift)].crane
    crane = plan.crane_of[unsigned(lift)]
    if _first_start(rail, crane, pickup, setdown) == UNLIMITED:
        crane = plan.crane_of[lift] = _nearest_crane_in_reach(rail, crane, pickup, setdown)
    task.lift = lift
    task.tenant = route.tenant
    task.crane = crane
    task.pickup = rail.shifted[unsigned(crane), unsigned(pickup)]
    task.setdown = rail.shifted[unsigned(crane), unsigned(setdown)]
    task.pickup_across = across_at(yard.carrying, pickup)
    task.setdown_across = across_at(yard.carrying, setdown)
    task.joined = 0
    task.ready = max(ready_at(yard, lift, place), _first_start(rail, crane, pickup, setdown))
    task.due = min(yard.wagons[unsigned(wagon)].due, yard.deadline)


@inline
def _join(yard: Yard, timing: Timing, plan: Plan, before: Record, task: Record) -> None:
    if before.joined or before.crane != task.crane or plan.alone[task.lift]:
        return
    here = plan.place_of[before.lift]
    if can_twin(yard, timing, before.lift, here, task.lift, plan.place_of[task.lift]):
        task.joined = 1
        task.duration = before.duration = max(task.duration, before.duration)


@inline
def _list_tasks(yard: Yard, timing: Timing, plan: Plan, timeline: Timeline, count: int) -> None:
    """Make a task of each lift. `waiting.walk` must have found how long each takes."""
    for index in range(count):
        task = timeline.tasks[index]
        set_task(yard, timing.rail, plan, plan.order[index], task)
        task.duration = timeline.steps[index].end - timeline.steps[index].start
        task.ready = max(task.ready, timeline.windows[unsigned(task.tenant)].held)
        if index and timing.twin_weight != NONE:
            _join(yard, timing, plan, timeline.tasks[index - 1], task)


@inline
def _measure_lateness(yard: Yard, plan: Plan, timeline: Timeline, count: int) -> int:
    """Add up the lateness.

    After a forward pass. Sets each step's `due` to the latest end that adds no lateness.
    """
    fill(timeline.train_late, 0)
    of_loads = of_lifts = 0
    for index in range(count):
        task = timeline.tasks[index]
        end = task.value + task.duration
        own = max(end - yard.lifts[task.lift].due, 0)
        of_loads += own
        of_lifts += max(own, end - task.due)
        if end > task.due:
            train = yard.wagons[yard.places[plan.place_of[task.lift]].wagon].train
            timeline.train_late[train] = max(timeline.train_late[train], end - task.due)
    for index in range(count):
        task = timeline.tasks[index]
        train = yard.wagons[yard.places[plan.place_of[task.lift]].wagon].train
        own_due = max(yard.lifts[task.lift].due, task.value + task.duration)
        timeline.steps[index].due = min(own_due, task.due + timeline.train_late[train])
    for late in timeline.train_late:
        of_loads += late
    # Where lateness is forbidden, the sum over lifts is the better guide towards none.
    return of_loads if yard.allow_late else of_lifts


@inline
def _start_as_told(timing: Timing, timeline: Timeline, work: TaskList, count: int) -> bool:
    """Start each task no earlier than it was told to.

    From the given starts, or else from the promises. Returns whether a promise held a lift.
    """
    is_held = False
    for task in work.tasks[:count]:
        if len(timeline.not_before):
            task.bound = max(task.ready, timeline.not_before[task.lift])
        else:
            task.bound = max(task.ready, timing.day.promised[task.tenant])
            is_held |= task.bound > task.ready
    propagate(timing, work, count, FORWARD)
    return is_held


@inline
def _start_when_ready(timing: Timing, work: TaskList, count: int) -> None:
    for task in work.tasks[:count]:
        task.bound = task.ready
    propagate(timing, work, count, FORWARD)


@inline
def _end_by(timing: Timing, timeline: Timeline, work: TaskList, count: int, latest: int) -> None:
    """End each task as late as possible without adding lateness, and by `latest`."""
    for index in range(count):
        work.tasks[index].bound = -min(latest, timeline.steps[index].due)
    propagate(timing, work, count, BACKWARD)


@inline
def _keep_promises_that_fit(timing: Timing, work: TaskList, count: int) -> None:
    """After a backward pass, start each task at its promise, or sooner if it has to."""
    for task in work.tasks[:count]:
        latest_start = -task.value - task.duration
        task.bound = max(task.ready, min(timing.day.promised[task.tenant], latest_start))
    propagate(timing, work, count, FORWARD)


@inline
def _end_within_windows(timing: Timing, timeline: Timeline, work: TaskList, count: int) -> None:
    """After a forward pass, end each task as late as possible within its tenant's window."""
    for index in range(count):
        closes = work.windows[work.tasks[index].tenant].closes
        work.tasks[index].bound = -min(closes, timeline.steps[index].due)
    propagate(timing, work, count, BACKWARD)


@inline
def _start_within_openings(timing: Timing, work: TaskList, count: int) -> None:
    """After a backward pass, start each task as early as possible within its tenant's window."""
    for task in work.tasks[:count]:
        opens = 0 if work.tenants[task.tenant].started else -work.windows[task.tenant].closes
        task.bound = max(task.ready, opens)
    propagate(timing, work, count, FORWARD)


@inline
def _keep_starts(work: TaskList, count: int, direction: int) -> None:
    for task in work.tasks[:count]:
        task.start = task.value if direction == FORWARD else -task.value - task.duration


@inline
def _tenant_time(work: TaskList, direction: int) -> int:
    total = 0
    for index in range(len(work.tenants)):
        window = work.windows[index]
        if window.last >= 0 and direction == FORWARD:
            total += window_cost(work.tenants[index], window.opens, window.closes)
        elif window.last >= 0:
            total += window_cost(work.tenants[index], -window.closes, -window.opens)
    return total


@inline
def _shorten_windows(
    yard: Yard, timing: Timing, timeline: Timeline, work: TaskList, count: int
) -> None:
    """Move the tasks so that the tenants' windows are short.

    Where lifts wait for the clock, this tries a second way, and keeps the better.
    """
    makespan = timing.day.busy
    for window in work.windows:
        makespan = max(makespan, window.closes)
    _end_within_windows(timing, timeline, work, count)
    _keep_starts(work, count, BACKWARD)
    if yard.has_times:
        tenant_time = _tenant_time(work, BACKWARD)
        _end_by(timing, timeline, work, count, makespan)
        _start_within_openings(timing, work, count)
        if _tenant_time(work, FORWARD) < tenant_time:
            _keep_starts(work, count, FORWARD)


@inline
def _write_steps(yard: Yard, timeline: Timeline, count: int) -> None:
    """A lone crane's steps keep their times without waiting, which the annealer's estimates use."""
    saved = 0
    for index in range(count):
        step = timeline.steps[index]
        task = timeline.tasks[index]
        step.joined = task.joined
        if yard.crane_count > 1:
            step.start = task.start
        elif task.joined:
            saved = step.end - timeline.steps[index - 1].end
            step.start = timeline.steps[index - 1].start
        else:
            step.start -= saved
        step.end = step.start + task.duration
        step.wait = task.start - step.start


@inline
def waits_freely(yard: Yard, timing: Timing, timeline: Timeline) -> bool:
    """Whether `waiting.wait_where_cheapest` applies, which is exact where this module is not."""
    plain = yard.crane_count == 1 and timing.twin_weight == NONE
    return plain and not (len(timing.day.breaks) or len(timeline.not_before))


@inline
def task_list(yard: Yard, timeline: Timeline) -> TaskList:
    """The parts of a timeline that the scheduler works on."""
    return TaskList(
        timeline.tasks,
        timeline.step_of,
        timeline.last_task,
        yard.tenants,
        timeline.windows,
        yard.max_tenants,
    )


@inline
def time_next(
    yard: Yard, timing: Timing, plan: Plan, timeline: Timeline, lift: int, step: int
) -> None:
    """Write a lift's task at a step, as soon as it can follow those before.

    The timeline's `last_task` has each crane's latest step.
    """
    task = timeline.tasks[step]
    set_task(yard, timing.rail, plan, lift, task)
    task.duration = route_of(yard, lift, plan.place_of[lift]).duration
    task.bound = max(task.ready, timing.day.promised[task.tenant])
    task.link = timeline.last_task[task.crane]
    task.value = next_start(timing, task_list(yard, timeline), task)


@inline
def schedule_list(yard: Yard, timing: Timing, plan: Plan, timeline: Timeline, count: int) -> int:
    """Fill in the steps' times. Returns the lateness."""
    _list_tasks(yard, timing, plan, timeline, count)
    work = task_list(yard, timeline)
    is_held = _start_as_told(timing, timeline, work, count)
    lateness = _measure_lateness(yard, plan, timeline, count)
    if lateness and is_held:
        # Promises give way to due times, but no further than the least lateness needs.
        _start_when_ready(timing, work, count)
        lateness = _measure_lateness(yard, plan, timeline, count)
        _end_by(timing, timeline, work, count, 2 * UNLIMITED)
        _keep_promises_that_fit(timing, work, count)
    _keep_starts(work, count, FORWARD)
    for index in range(count):
        timeline.steps[index].earliest_end = work.tasks[index].value + work.tasks[index].duration
    idles = (yard.has_times or yard.crane_count > 1) and yard.has_openings
    if idles and not (waits_freely(yard, timing, timeline) or len(timeline.not_before)):
        _shorten_windows(yard, timing, timeline, work, count)
    _write_steps(yard, timeline, count)
    return lateness

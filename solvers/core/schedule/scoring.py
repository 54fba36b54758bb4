"""Turns a plan into times and a cost. Every solver scores plans here."""

from railcrane.solvers.core.arrays import NONE, UNLIMITED, Record, fill, unsigned
from railcrane.solvers.core.jit import inline, kernel
from railcrane.solvers.core.schedule.holding import hold_over_break, keep_holds, release_holds
from railcrane.solvers.core.schedule.list_scheduling import schedule_list, waits_freely
from railcrane.solvers.core.schedule.repair import (
    inbound_top_beside,
    repair_order,
    reset_cargo,
    set_aside,
)
from railcrane.solvers.core.schedule.timeline import Score, Timeline, window_cost
from railcrane.solvers.core.schedule.waiting import (
    count_tenants,
    wait_when_forced,
    wait_where_cheapest,
    walk,
)
from railcrane.solvers.core.tables.stowage import departure_faults, stow_all, unmended_wagons
from railcrane.solvers.core.tables.travel import work_of
from railcrane.solvers.core.tables.yard import UNMENDED_WORTH, Carrying, Limits, Plan, Timing, Yard


@inline
def cost_of(yard: Yard, score: Score) -> int:
    """The objective, in the model's units."""
    times = yard.tenant_weight * score.tenant_time + yard.crane_weight * score.makespan
    return times + yard.change_weight * score.moved


@inline
def shortfall_of(score: Score) -> int:
    """The first aim as one number: wagons not mended, and then loads left behind."""
    return score.unmended * UNMENDED_WORTH + score.left


@inline
def is_valid(yard: Yard, score: Score) -> bool:
    """Whether a plan with this score keeps every rule."""
    return score.faults == 0 and (score.lateness == 0 or yard.allow_late)


@inline
def _departure(
    yard: Yard, limits: Limits | None, plan: Plan, timeline: Timeline, count: int
) -> tuple[int, int, int, int]:
    """The departing trains' faults, the wagons not mended, and the two worths left behind."""
    if limits is None:
        return 0, 0, 0, 0
    stow_all(yard, timeline.loading, plan.place_of)
    unmended = unmended_wagons(limits, timeline.loading)
    faults = departure_faults(yard, limits, timeline.loading) - unmended
    left = soft_left = 0
    for step in range(count, len(plan.order)):
        left += yard.lifts[plan.order[step]].worth
        soft_left += yard.lifts[plan.order[step]].soft_worth
        faults += not yard.lifts[plan.order[step]].optional
    return faults, unmended, left, soft_left


@inline
def _time_steps(
    yard: Yard, timing: Timing | None, plan: Plan, timeline: Timeline, count: int
) -> tuple[int, int]:
    """Time a plan's steps. Returns the lateness, and the excess over the cap on tenants."""
    last = timeline.steps[count - 1]
    walk(yard, plan, timeline, count)
    if timing is None:
        lateness = wait_when_forced(yard, plan, timeline.steps, count) if yard.has_times else 0
        lateness += max(last.end + last.wait - yard.deadline, 0)
        waits = last.wait > 0
    else:
        lateness = schedule_list(yard, timing, plan, timeline, count)
        waits = last.wait > 0 and waits_freely(yard, timing, timeline) and yard.has_openings
    excess = 0
    if waits or yard.max_tenants < len(yard.tenants):
        excess = count_tenants(yard, plan, timeline, count)
    if waits:
        wait_where_cheapest(timeline, count)
    return lateness, excess


@inline
def _find_windows(yard: Yard, timing: Timing | None, timeline: Timeline, count: int) -> None:
    steps = timeline.steps
    for window in timeline.windows:
        window.opens = steps[window.first].start + steps[window.first].wait
        window.closes = steps[window.last].end + steps[window.last].wait
    if timing is not None and yard.crane_count > 1:
        for window in timeline.windows:
            window.opens = UNLIMITED
            window.closes = 0
        for index in range(count):
            window = timeline.windows[unsigned(timeline.tasks[index].tenant)]
            window.opens = min(window.opens, steps[index].start)
            window.closes = max(window.closes, steps[index].end)


@inline
def _measure_windows(yard: Yard, timing: Timing | None, timeline: Timeline) -> tuple[int, int, int]:
    """The weighted tenant time, the makespan, and by how much tenants are called early."""
    tenant_time = makespan = early = 0
    for index in range(len(yard.tenants)):
        tenant = yard.tenants[index]
        window = timeline.windows[index]
        if window.last < 0:
            tenant_time += tenant.priority * (tenant.closed - tenant.since)
            continue
        tenant_time += window_cost(tenant, window.opens, window.closes)
        makespan = max(makespan, window.closes)
        if timing is not None:
            early += max(timing.day.promised[index] - window.opens, 0)
    if timing is not None:
        makespan = max(makespan, timing.day.busy)
    return tenant_time, makespan, early


@inline
def _truck_waiting(
    yard: Yard, carrying: Carrying | None, plan: Plan, timeline: Timeline, count: int
) -> int:
    """What it adds to the tenant time that each window counts from its first truck's ready time."""
    if carrying is None:
        return 0
    if not yard.from_ready:
        return 0
    for window in timeline.windows:
        window.since = UNLIMITED
    for lift in plan.order[:count]:
        route = carrying.routes[lift, yard.places[plan.place_of[lift]].wagon]
        window = timeline.windows[route.tenant]
        window.since = min(window.since, route.since)
    waiting = 0
    for index in range(len(yard.tenants)):
        tenant = yard.tenants[index]
        window = timeline.windows[index]
        if window.last >= 0:
            waiting += tenant.priority * ((0 if tenant.started else window.opens) - window.since)
    return waiting


@inline
def _time_plan(
    yard: Yard, plan: Plan, timeline: Timeline, count: int
) -> tuple[int, int, int, int, int]:
    """The tenant time, the makespan, the lateness, the earliness and the excess over the cap."""
    for window in timeline.windows:
        window.held = 0
    pause = NONE  # the latest break that has had its turn
    on_trial = NONE  # the first break whose hold has not paid yet
    least = (0, 0, 0)
    while True:
        lateness, excess = _time_steps(yard, yard.timing, plan, timeline, count)
        _find_windows(yard, yard.timing, timeline, count)
        tenant_time, makespan, early = _measure_windows(yard, yard.timing, timeline)
        value = (lateness, early, yard.tenant_weight * tenant_time + yard.crane_weight * makespan)
        if on_trial == NONE or value < least:
            keep_holds(timeline)
            least = value
            on_trial = NONE
        if yard.has_openings and not len(timeline.not_before):
            pause = hold_over_break(yard, yard.timing, timeline, pause + 1)
        if pause != NONE:
            on_trial = pause if on_trial == NONE else on_trial
        elif on_trial != NONE:
            release_holds(timeline)
            pause = on_trial
            on_trial = NONE
        else:
            return tenant_time, makespan, lateness, early, excess


@inline
def _count_changes(timing: Timing | None, plan: Plan, timeline: Timeline, count: int) -> int:
    if timing is None:
        return 0
    if not len(timing.old.place_of):
        return 0
    changes = 0
    fill(timeline.last_task, NONE)
    for step in range(count):
        lift = plan.order[step]
        changes += plan.place_of[lift] != timing.old.place_of[lift]
        changes += timeline.last_task[plan.crane_of[lift]] != timing.old.previous[lift]
        timeline.last_task[plan.crane_of[lift]] = lift
    return changes


@inline
def _count_moved(yard: Yard, plan: Plan, count: int) -> int:
    moved = 0
    if yard.change_weight:
        for lift in plan.order[:count]:
            moved += yard.is_new_place[plan.place_of[lift], lift]
    return moved


@inline
def _tops_too_soon(
    yard: Yard, limits: Limits | None, plan: Plan, timeline: Timeline, count: int
) -> int:
    """Count the long tops that one crane puts on while another still takes the next one off."""
    if limits is None:
        return 0
    if yard.crane_count == 1 or not len(limits.spacing.wells_beside):
        return 0
    faults = 0
    for step in range(count):
        lift = plan.order[step]
        for side in range(2):
            top = inbound_top_beside(yard, limits.spacing, lift, plan.place_of[lift], side)
            if top != NONE:
                faults += timeline.steps[step].start < timeline.steps[timeline.step_of[top]].end
    return faults


@inline
def _crane_work(timing: Timing | None, timeline: Timeline, count: int) -> int:
    if timing is None:
        return timeline.steps[count - 1].end if count else 0
    work = 0
    fill(timeline.last_task, NONE)
    for index in range(count):
        task = timeline.tasks[index]
        if not task.joined:
            work += work_of(timing.rail, timeline.tasks, timeline.last_task[task.crane], task)
        timeline.last_task[task.crane] = index
    return work


@inline
def _queueing(yard: Yard, carrying: Carrying | None, timeline: Timeline, count: int) -> int:
    if carrying is None:
        return 0
    ticks = 0
    for index in range(count):
        task = timeline.tasks[index]
        if queues(yard, task):
            ticks += task.start - yard.lifts[task.lift].ready
    return ticks


@inline
def queues(yard: Yard, task: Record) -> bool:
    """Whether a task is for a truck that comes to a wagon at a known time."""
    return yard.tenants[task.tenant].takes_room and yard.lifts[task.lift].ready > 0


@inline
def measure(yard: Yard, plan: Plan, timeline: Timeline) -> Score:
    """Score a plan, after repairing its order and its cranes in place."""
    reset_cargo(yard, timeline.cargo)
    count = set_aside(yard, yard.limits, plan, timeline)
    faults, unmended, left, soft_left = _departure(yard, yard.limits, plan, timeline, count)
    faults += repair_order(yard, yard.timing, plan, timeline, count)
    tenant_time, makespan, lateness, early, excess = _time_plan(yard, plan, timeline, count)
    tenant_time += _truck_waiting(yard, yard.carrying, plan, timeline, count)
    changes = _count_changes(yard.timing, plan, timeline, count)
    moved = _count_moved(yard, plan, count)
    lateness = lateness if count else 0
    faults += excess + _tops_too_soon(yard, yard.limits, plan, timeline, count)
    return Score(
        tenant_time,
        makespan,
        lateness,
        faults,
        unmended,
        left,
        soft_left,
        early,
        changes,
        moved,
        count,
        _crane_work(yard.timing, timeline, count),
        _queueing(yard, yard.carrying, timeline, count),
    )


@kernel
def score_plan(yard: Yard, plan: Plan, timeline: Timeline) -> Score:
    """Call `measure`, from Python or from a kernel that is not worth a copy of its own."""
    return measure(yard, plan, timeline)

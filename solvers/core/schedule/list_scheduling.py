"""Times a list of lifts under cranes, breaks, promises, twin lifts and `after`.

Lifts that cannot overlap are made in the order of the list. A *forward* pass starts each as early
as it can. A *backward* pass is the same with time mirrored, and ends each as late as it can. A
task's `value` is its start in the first, and minus its end in the second.

With its coordinate *shifted* by the spacing of the cranes before it, the rule of Bierwirth and
Meisel (2009) is simple: a lower crane's lift conflicts with a higher one's if it lies further on,
and the two are then as far apart in time as on the shifted rail.
"""

from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.schedule.timeline import Timeline
from railcrane.solvers.core.tables.twins import can_twin
from railcrane.solvers.core.tables.yard import (
    NOWHERE,
    UNLIMITED,
    Plan,
    Record,
    Records,
    Timing,
    Yard,
    fill,
    unsigned,
)

FORWARD = 0
BACKWARD = 1


@inline
def _nearest_crane_in_reach(timing: Timing, crane: int, wagon: int) -> int:
    for away in range(len(timing.earliest)):
        for other in (crane - away, crane + away):
            if 0 <= other < len(timing.earliest) and timing.earliest[other, wagon] < UNLIMITED:
                return other
    return crane


@inline
def _join(yard: Yard, timing: Timing, plan: Plan, before: Record, task: Record) -> None:
    if before.joined or before.crane != task.crane or plan.alone[task.lift]:
        return
    one = before.lift
    other = task.lift
    if can_twin(yard, timing, one, plan.place_of[one], other, plan.place_of[other]):
        task.joined = 1
        task.handling = before.handling = max(task.handling, before.handling)


@inline
def _list_tasks(yard: Yard, timing: Timing, plan: Plan, timeline: Timeline, count: int) -> None:
    for index in range(count):
        number = unsigned(plan.order[index])
        lift = yard.lifts[number]
        wagon = unsigned(yard.places[unsigned(plan.place_of[number])].wagon)
        if timing.earliest[unsigned(plan.crane_of[number]), wagon] == UNLIMITED:
            plan.crane_of[number] = _nearest_crane_in_reach(timing, plan.crane_of[number], wagon)
        task = timeline.tasks[index]
        task.lift = number
        task.tenant = lift.tenant
        task.crane = plan.crane_of[number]
        task.shifted = timing.rail[wagon] - timing.spacing * task.crane
        task.handling = lift.handling
        task.joined = 0
        task.ready = max(
            lift.ready,
            timing.earliest[unsigned(task.crane), wagon],
            timeline.spans[unsigned(lift.tenant)].held,
        )
        task.due = min(yard.wagons[wagon].due, yard.deadline)
        if index and timing.twin_weight != NOWHERE:
            _join(yard, timing, plan, timeline.tasks[index - 1], task)


@inline
def _clear_of_crane(timing: Timing, tasks: Records, index: int, task: Record, value: int) -> int:
    """Wait for a crane's latest conflicting task. Its earlier ones cannot hold longer."""
    while index != NOWHERE:
        other = tasks[unsigned(index)]
        overlap = other.shifted - task.shifted
        if other.crane > task.crane or (other.crane == task.crane and overlap < 0):
            overlap = -overlap
        cleared = other.value + other.handling + overlap * timing.pace
        if cleared <= value:
            break
        if overlap > 0 or other.crane == task.crane:
            return cleared
        index = other.link
    return value


@inline
def _outside_breaks(timing: Timing, direction: int, value: int, handling: int) -> int:
    for number in range(len(timing.breaks)):
        begin = timing.breaks[number, 0]
        end = timing.breaks[number, 1]
        if direction == BACKWARD:
            begin = -timing.breaks[-1 - number, 1]
            end = -timing.breaks[-1 - number, 0]
        if value < end and value + handling > begin:
            value = end
    return value


@inline
def _after_neighbours(timing: Timing, timeline: Timeline, direction: int, task: Record) -> int:
    """The task's own bound, raised by the lifts that `after` ties it to."""
    links = timing.successors if direction == BACKWARD else timing.predecessors
    value = task.bound
    for link in range(links[unsigned(task.lift)], links[unsigned(task.lift + 1)]):
        step = timeline.step_of[links[link]]
        if step != NOWHERE:
            value = max(value, timeline.tasks[step].value + timeline.tasks[step].handling)
    return value


@inline
def _leaves_at(yard: Yard, timeline: Timeline, tenant: int, index: int) -> int:
    """Before a step of a forward pass: 0 for a tenant yet to come, UNLIMITED for one not done."""
    span = timeline.spans[tenant]
    if span.first >= index and not yard.tenants[tenant].started:
        return 0
    return UNLIMITED if span.last >= index else max(span.closes, yard.tenants[tenant].closed)


@inline
def _first_room(yard: Yard, timing: Timing, timeline: Timeline, index: int) -> int:
    """When enough of the tenants before a step have left for one more to come."""
    moment = 0
    while True:
        present = 0
        soonest = UNLIMITED
        for other in range(len(yard.tenants) + len(timing.lingering)):
            if other < len(yard.tenants):
                leaves = _leaves_at(yard, timeline, other, index)
            else:
                leaves = timing.lingering[other - len(yard.tenants)]
            if leaves > moment:
                present += 1
                soonest = min(soonest, leaves)
        if present < yard.max_tenants or soonest == UNLIMITED:
            return moment
        moment = soonest


@inline
def _under_cap(yard: Yard, timing: Timing, timeline: Timeline, direction: int, index: int) -> int:
    """Forward, a tenant waits for room. Backward, it leaves before those who take its room."""
    tenant = timeline.tasks[index].tenant
    span = timeline.spans[tenant]
    if direction == FORWARD:
        if span.first == index:
            started = yard.tenants[tenant].started
            span.admitted = 0 if started else _first_room(yard, timing, timeline, index)
        return span.admitted
    value = -UNLIMITED
    for later in timeline.spans:
        if span.last < later.first <= later.last and span.gone <= later.admitted:
            value = max(value, later.closes)
    return value


@inline
def _propagate(yard: Yard, timing: Timing, timeline: Timeline, count: int, direction: int) -> None:
    """One pass, from each task's `bound`. Leaves each tenant's extreme values in its span."""
    tasks = timeline.tasks
    # One crane keeps to the cap by its order alone.
    capped = yard.crane_count > 1 and yard.max_tenants < len(yard.tenants) + len(timing.lingering)
    fill(timeline.last_task, NOWHERE)
    for span in timeline.spans:
        span.opens = UNLIMITED
        span.closes = -UNLIMITED
    for offset in range(count):
        index = offset if direction == FORWARD else count - 1 - offset
        task = tasks[unsigned(index)]
        value = _after_neighbours(timing, timeline, direction, task)
        if capped:
            value = max(value, _under_cap(yard, timing, timeline, direction, index))
        twin = timeline.last_task[unsigned(task.crane)]
        is_twin = offset > 0 and tasks[unsigned(index + direction)].joined
        if is_twin:
            value = max(value, tasks[twin].value)
        else:
            for last in timeline.last_task:
                value = _clear_of_crane(timing, tasks, last, task, value)
        task.value = _outside_breaks(timing, direction, value, task.handling)
        task.link = twin
        timeline.last_task[unsigned(task.crane)] = index
        if is_twin:
            tasks[twin].value = task.value
        span = timeline.spans[unsigned(task.tenant)]
        span.closes = max(span.closes, task.value + task.handling)
    for index in range(count):
        span = timeline.spans[unsigned(tasks[index].tenant)]
        span.opens = min(span.opens, tasks[index].value)
        if direction == FORWARD:
            span.gone = span.closes


@inline
def _measure_lateness(yard: Yard, plan: Plan, timeline: Timeline, count: int) -> int:
    """After a forward pass. Sets each step's `due` to the latest end that adds no lateness."""
    fill(timeline.train_late, 0)
    of_loads = of_lifts = 0
    for index in range(count):
        task = timeline.tasks[index]
        end = task.value + task.handling
        own = max(end - yard.lifts[task.lift].due, 0)
        of_loads += own
        of_lifts += max(own, end - task.due)
        if end > task.due:
            train = yard.wagons[yard.places[plan.place_of[task.lift]].wagon].train
            timeline.train_late[train] = max(timeline.train_late[train], end - task.due)
    for index in range(count):
        task = timeline.tasks[index]
        train = yard.wagons[yard.places[plan.place_of[task.lift]].wagon].train
        own_due = max(yard.lifts[task.lift].due, task.value + task.handling)
        timeline.steps[index].due = min(own_due, task.due + timeline.train_late[train])
    for late in timeline.train_late:
        of_loads += late
    # Where lateness is forbidden, the sum over lifts is the better guide towards none.
    return of_loads if yard.allow_late else of_lifts


@inline
def _start_early(yard: Yard, timing: Timing, plan: Plan, timeline: Timeline, count: int) -> int:
    """Earliest starts that keep the promises as far as the due times allow. Returns the lateness.

    If keeping them all is late, the passes are: forward without promises, for the least lateness;
    backward, for the latest starts that add none; and forward from those or the promises.
    """
    tasks = timeline.tasks
    promised = False
    for index in range(count):
        task = tasks[index]
        given = timeline.not_before[task.lift]
        task.bound = max(
            task.ready, given if timeline.not_before[-1] else timing.promised[task.tenant]
        )
        promised |= task.bound > task.ready and not timeline.not_before[-1]
    lateness = 0
    for stage in range(4):
        _propagate(yard, timing, timeline, count, BACKWARD if stage == 2 else FORWARD)
        if stage < 2:
            lateness = _measure_lateness(yard, plan, timeline, count)
        if stage == 3 or (stage == 0 and not (lateness and promised)):
            break
        for index in range(count):
            task = tasks[index]
            latest_start = -task.value - task.handling
            kept = min(timing.promised[task.tenant], latest_start) if stage == 2 else 0
            task.bound = -timeline.steps[index].due if stage == 1 else max(task.ready, kept)
    for index in range(count):
        tasks[index].start = tasks[index].value
        timeline.steps[index].earliest_end = tasks[index].value + tasks[index].handling
    return lateness


@inline
def _tenant_time(yard: Yard, timeline: Timeline, direction: int) -> int:
    total = 0
    for index in range(len(yard.tenants)):
        tenant = yard.tenants[index]
        span = timeline.spans[index]
        if span.last < 0:
            continue
        closes = span.closes if direction == FORWARD else -span.opens
        length = max(closes, tenant.closed) if tenant.started else span.closes - span.opens
        total += tenant.priority * length
    return total


@inline
def _shorten_windows(yard: Yard, timing: Timing, timeline: Timeline, count: int) -> None:
    """Try the latest starts that move no window's end. Then, where lifts wait for the clock, try
    the earliest starts within the latest openings that keep the makespan. Keeps the better."""
    tasks = timeline.tasks
    makespan = timing.busy
    for index in range(count):
        closes = timeline.spans[tasks[index].tenant].closes
        tasks[index].bound = -min(closes, timeline.steps[index].due)
        makespan = max(makespan, closes)
    least = UNLIMITED << 10
    for stage in range(3 if yard.has_times else 1):
        direction = FORWARD if stage == 2 else BACKWARD
        _propagate(yard, timing, timeline, count, direction)
        tenant_time = _tenant_time(yard, timeline, direction)
        for index in range(count):
            task = tasks[index]
            if stage != 1 and tenant_time < least:
                task.start = task.value if stage == 2 else -task.value - task.handling
            opens = -timeline.spans[task.tenant].closes
            if stage == 0:
                task.bound = -min(makespan, timeline.steps[index].due)
            else:
                task.bound = max(task.ready, 0 if yard.tenants[task.tenant].started else opens)
        least = tenant_time if stage == 0 else least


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
        step.end = step.start + task.handling
        step.wait = task.start - step.start


@inline
def waits_freely(yard: Yard, timing: Timing, timeline: Timeline) -> bool:
    """Whether `waiting.wait_where_cheapest` applies, which is exact where this module is not."""
    plain = yard.crane_count == 1 and len(timing.breaks) == 0 and timing.twin_weight == NOWHERE
    return plain and not timeline.not_before[-1]


@inline
def schedule_list(yard: Yard, timing: Timing, plan: Plan, timeline: Timeline, count: int) -> int:
    """Fill in the steps' times. Returns the lateness."""
    _list_tasks(yard, timing, plan, timeline, count)
    lateness = _start_early(yard, timing, plan, timeline, count)
    idles = yard.has_times or yard.crane_count > 1
    if idles and not (waits_freely(yard, timing, timeline) or timeline.not_before[-1]):
        _shorten_windows(yard, timing, timeline, count)
    _write_steps(yard, timeline, count)
    return lateness

"""Builds a plan from passes along the yard, lifting whatever can be lifted on the way.

The rules of thumb are fixed choices of who joins which pass. The annealer searches among them.
"""

from railcrane.solvers.core.arrays import NONE, UNLIMITED, Record, copy_into, fill, unsigned
from railcrane.solvers.core.jit import inline, kernel
from railcrane.solvers.core.schedule.repair import (
    overload,
    reset_cargo,
    top_in_the_way,
    update_cargo,
)
from railcrane.solvers.core.tables.stowage import load_faults, put_on, take_off
from railcrane.solvers.core.tables.travel import route_of, travel, travel_between
from railcrane.solvers.core.tables.twins import can_twin
from railcrane.solvers.core.tables.yard import ANYWHERE, FILLS, NOWHERE, Limits, Plan, Timing, Yard
from railcrane.solvers.rules.builder import Builder, Passes


@inline
def _is_new(yard: Yard, builder: Builder, tenant: int) -> bool:
    record = yard.tenants[tenant]
    return not record.started and builder.lifts_left[tenant] == record.lift_count


@inline
def _can_start(yard: Yard, builder: Builder, lift: int, place: int) -> bool:
    crane = builder.crane[0]
    row = yard.places[unsigned(place)]
    if overload(yard, yard.lifts[lift], row, builder.cargo[unsigned(row.wagon)]):
        return False
    if top_in_the_way(yard, yard.limits, builder.cargo, lift, place) != NONE:
        return False
    if crane.present >= yard.max_tenants and _is_new(yard, builder, yard.lifts[lift].tenant):
        return False
    pickup = route_of(yard, lift, place).pickup
    ready = max(builder.ready[lift], yard.wagons[unsigned(row.wagon)].arrives * builder.crane_count)
    if ready > crane.clock + travel_between(yard.carrying, crane.position, pickup):
        crane.next_ready = min(crane.next_ready, ready)
        return False
    return True


@inline
def _keeps_limits(
    yard: Yard, limits: Limits | None, builder: Builder, load: int, place: int
) -> bool:
    """Say whether a load in a place keeps its wagon's limits.

    A given loading keeps them as a whole, though parts of it may not.
    """
    if limits is None:
        return True
    if builder.is_given:
        return True
    put_on(yard, builder.loading, load, place)
    faults = load_faults(yard, limits, builder.loading, load)
    take_off(yard, builder.loading, load)
    return faults == 0


@inline
def _append(yard: Yard, builder: Builder, plan: Plan, lift: int, place: int) -> None:
    crane = builder.crane[0]
    record = yard.lifts[lift]
    plan.order[crane.steps] = lift
    plan.place_of[lift] = place
    builder.done[lift] = 1
    crane.steps += 1
    crane.present += _is_new(yard, builder, record.tenant)
    builder.lifts_left[record.tenant] -= 1
    is_last = builder.lifts_left[record.tenant] == 0
    crane.present -= is_last and yard.tenants[record.tenant].takes_room
    if place == NOWHERE:
        return
    row = yard.places[place]
    route = route_of(yard, lift, place)
    crane.clock += travel_between(yard.carrying, crane.position, route.pickup) + route.duration
    crane.position = route.setdown
    update_cargo(record, row, builder.cargo[row.wagon])
    if yard.lifts[lift].effect == FILLS:
        put_on(yard, builder.loading, lift, place)


@inline
def _can_load(yard: Yard, builder: Builder, candidate: Record) -> bool:
    load = candidate.load
    if builder.done[unsigned(load)] or not _can_start(yard, builder, load, candidate.place):
        return False
    return _keeps_limits(yard, yard.limits, builder, load, candidate.place)


@inline
def _second_of_twin(
    yard: Yard, timing: Timing | None, builder: Builder, plan: Plan, wagon: int
) -> int:
    """A candidate that can be lifted with the load just made, or NONE."""
    if timing is None:
        return NONE
    if timing.twin_weight == NONE or builder.crane[0].steps == 0:
        return NONE
    last = plan.order[builder.crane[0].steps - 1]
    if yard.places[plan.place_of[last]].wagon != wagon:
        return NONE
    firsts = builder.first_candidate
    for row in range(firsts[wagon * len(yard.tenants)], firsts[(wagon + 1) * len(yard.tenants)]):
        candidate = builder.candidates[row]
        pairs = can_twin(yard, timing, last, plan.place_of[last], candidate.load, candidate.place)
        if pairs and _can_load(yard, builder, candidate):
            return row
    return NONE


@inline
def _first_to_load(yard: Yard, builder: Builder, begin: int, end: int) -> int:
    for row in range(begin, end):
        if _can_load(yard, builder, builder.candidates[unsigned(row)]):
            return row
    return NONE


@inline
def _longest_waiting(yard: Yard, builder: Builder, passes: Passes, turn: int, wagon: int) -> int:
    """The best candidate of the tenants who joined first, or NONE."""
    group = unsigned(builder.group_of[wagon])
    chosen = NONE
    least = (turn, UNLIMITED)
    firsts = builder.first_candidate
    for index in range(builder.crane[0].waiting):
        tenant = builder.waiting[unsigned(index)]
        owner = wagon * len(yard.tenants) + tenant
        joins = passes.joins[unsigned(tenant), group]
        if joins <= least[0] and builder.lifts_left[unsigned(tenant)]:
            begin = firsts[unsigned(owner)]
            found = _first_to_load(yard, builder, begin, firsts[unsigned(owner + 1)])
            if found != NONE and (joins, builder.candidates[found].rank) < least:
                chosen = found
                least = (joins, builder.candidates[found].rank)
    return chosen


@inline
def _next_lift(
    yard: Yard, builder: Builder, passes: Passes, plan: Plan, turn: int, index: int
) -> tuple[int, int]:
    """An unload at this wagon, or else the load of the tenant who has waited longest."""
    wagon = yard.wagons[index]
    cargo = builder.cargo[index]
    group = builder.group_of[index]
    for unload in range(wagon.first_unload, wagon.first_unload + wagon.unload_count):
        lift = yard.lifts[unload]
        invited = not builder.done[unload] and passes.joins[lift.tenant, group] <= turn
        if invited and _can_start(yard, builder, unload, yard.options[lift.first_option]):
            return unload, yard.options[lift.first_option]
    is_full = builder.load_cells[index] & ~(cargo.inbound | cargo.loaded) == 0
    if is_full or builder.crane[0].clock >= builder.closes[index]:
        return NONE, NOWHERE
    row = _second_of_twin(yard, yard.timing, builder, plan, index)
    if row == NONE:
        row = _longest_waiting(yard, builder, passes, turn, index)
    if row == NONE:
        return NONE, NOWHERE
    return builder.candidates[row].load, builder.candidates[row].place


@inline
def _share_out(yard: Yard, builder: Builder, plan: Plan, begin: int, leftward: int) -> None:
    """Cut the pass that has just been made into a run for each crane, and interleave the runs."""
    count = builder.crane[0].steps - begin
    cranes = builder.crane_count
    for offset in range(count):
        builder.scratch[offset] = plan.order[begin + offset]
    step = begin
    for offset in range(count // cranes + 1):
        for run in range(cranes):
            source = run * count // cranes + offset
            if source < (run + 1) * count // cranes:
                plan.order[step] = builder.scratch[source]
                plan.crane_of[plan.order[step]] = cranes - 1 - run if leftward else run
                step += 1


@inline
def _note_waiting(builder: Builder, passes: Passes, turn: int) -> None:
    crane = builder.crane[0]
    crane.waiting = 0
    for tenant in range(len(builder.waiting)):
        has_joined = False
        for group in range(passes.joins.shape[1]):
            has_joined |= passes.joins[tenant, group] <= turn
        if has_joined and builder.lifts_left[tenant]:
            builder.waiting[crane.waiting] = tenant
            crane.waiting += 1


@inline
def _make_pass(yard: Yard, builder: Builder, passes: Passes, plan: Plan, turn: int) -> None:
    leftward = passes.leftward[turn] if turn < len(passes.leftward) else turn % 2
    begin = builder.crane[0].steps
    _note_waiting(builder, passes, turn)
    for offset in range(len(yard.wagons)):
        wagon = len(yard.wagons) - 1 - offset if leftward else offset
        while True:
            lift, place = _next_lift(yard, builder, passes, plan, turn, wagon)
            if lift == NONE:
                break
            _append(yard, builder, plan, lift, place)
    if builder.crane_count > 1:
        _share_out(yard, builder, plan, begin, leftward)


@inline
def _forced_place(yard: Yard, builder: Builder, lift: int, position: int) -> int:
    """Choose a place for a load that fits nowhere.

    On the wagons that leave last: the least overloaded place, and of those the nearest.
    """
    record = yard.lifts[lift]
    chosen = NOWHERE
    least = (UNLIMITED, UNLIMITED, UNLIMITED)
    for option in range(record.first_option, record.first_option + record.option_count):
        place = yard.places[yard.options[option]]
        excess = overload(yard, record, place, builder.cargo[place.wagon])
        rank = (-builder.closes[place.wagon], excess, travel(position, place.position))
        if rank < least:
            chosen = yard.options[option]
            least = rank
    return chosen


@inline
def _step_after_tenant(yard: Yard, builder: Builder, plan: Plan, tenant: int) -> int:
    """Find the step just after a tenant's last lift so far, or the end if it has none."""
    for step in range(builder.crane[0].steps, 0, -1):
        lift = plan.order[step - 1]
        if yard.lifts[lift].tenant == tenant and plan.place_of[lift] != NOWHERE:
            return step
    return builder.crane[0].steps


@inline
def _force_in(yard: Yard, builder: Builder, plan: Plan, lift: int) -> None:
    """Insert a lift that no pass has made, beside those of its tenant.

    At the end it would hold its window open, which costs far more than making room for it.
    """
    step = _step_after_tenant(yard, builder, plan, yard.lifts[lift].tenant)
    beside = plan.place_of[plan.order[step - 1]] if step else NOWHERE
    position = ANYWHERE if beside == NOWHERE else yard.places[beside].position
    _append(yard, builder, plan, lift, _forced_place(yard, builder, lift, position))
    for later in range(builder.crane[0].steps - 1, step, -1):
        plan.order[later] = plan.order[later - 1]
    plan.order[step] = lift


@inline
def _force_the_rest(yard: Yard, builder: Builder, plan: Plan) -> None:
    """Complete the plan, so that a search can mend it."""
    for lift in range(len(yard.lifts)):
        if builder.done[lift]:
            continue
        if builder.is_given or yard.lifts[lift].optional:
            _append(yard, builder, plan, lift, builder.given[lift])
        else:
            _force_in(yard, builder, plan, lift)


@inline
def _reset(yard: Yard, builder: Builder, plan: Plan) -> None:
    crane = builder.crane[0]
    crane.steps = crane.clock = crane.present = 0
    crane.position = yard.origin
    reset_cargo(yard, builder.cargo)
    copy_into(builder.loading.place_of, builder.given)
    fill(builder.loading.first_load, NONE)
    fill(builder.loading.train_weight, 0)
    fill(builder.done, 0)
    fill(plan.crane_of, 0)
    fill(plan.alone, 0)
    for load in yard.loads:
        builder.loading.place_of[load] = NOWHERE
    for index in range(len(yard.tenants)):
        builder.lifts_left[index] = yard.tenants[index].lift_count
        crane.present += yard.tenants[index].started and yard.tenants[index].takes_room


@inline
def _next_turn(passes: Passes, turn: int) -> int:
    """The next pass that somebody joins, or UNLIMITED."""
    soonest = UNLIMITED
    for joins in passes.joins.flat:
        if turn < joins < soonest:
            soonest = int(joins)
    return soonest


@kernel
def build(yard: Yard, builder: Builder, passes: Passes, plan: Plan) -> None:
    """Fill in a complete plan. It breaks a rule only where the passes get stuck."""
    _reset(yard, builder, plan)
    crane = builder.crane[0]
    turn = _next_turn(passes, -1)
    while crane.steps < len(yard.lifts):
        before = crane.steps
        crane.next_ready = UNLIMITED
        _make_pass(yard, builder, passes, plan, turn)
        if _next_turn(passes, turn) < UNLIMITED:
            turn = _next_turn(passes, turn)
        elif crane.steps > before:
            turn += 1
        elif crane.next_ready < UNLIMITED:
            crane.clock = crane.next_ready
        else:
            _force_the_rest(yard, builder, plan)

"""Keeps the loads' places on the wagons sound, whatever the order, and as units come and go."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

from railcrane.solvers.check.departure import AXLE_RULES, SAFETY_RULES, axle_faults
from railcrane.solvers.check.evaluation import evaluate
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.cargo.standing import places_meant
from railcrane.solvers.model.equipment import Container, LiftKey, Move, Wagon, WagonKey
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.problem_data import ProblemData, Replan
from railcrane.solvers.model.revision.revise import without_idle_waits
from railcrane.solvers.model.schedule import Lift, carried_over
from railcrane.solvers.model.terminal import Allow
from railcrane.solvers.solve import solve

BUDGET = Budget(work_limit=0.1)
"""Counted work, so that one day always goes the same way."""
CHANGE_S = 600
"""What a load's new place is charged, so that few loads move."""


def with_sound_places(
    listed: ProblemData,
    plan: Sequence[Lift],
    begun: Collection[LiftKey],
    train: str | None,
    now_s: float,
) -> list[Lift]:
    """Return a plan in which one train's loads have places that hold for the list as it stands.

    Args:
        listed: The list.
        plan: The lifts with their places, in their order. Those that were begun are among them.
        begun: The lifts that are made, or are under way.
        train: The train whose units have changed.
        now_s: The time now. A train that was due to leave before it gets no new loads.

    Raises:
        InputError: The reports have two units in one place of that train.
    """
    own = [lift for lift in plan if lift.wagon and lift.wagon.train == train]
    elsewhere = {lift.container.key for lift in plan} - {lift.container.key for lift in own}
    departure_s = listed.limits.departure_s(x for x in listed.wagons if x.train == train)
    if departure_s and departure_s < now_s:
        loads = {unit.key for unit in listed.to_lift if unit.move is Move.LOAD}
        elsewhere |= loads - {lift.container.key for lift in own}
    problem = _train_alone(listed, own, begun, elsewhere, train)
    own = [replace(lift, stack=None) for lift in own]
    start = tuple(carried_over(own, problem.to_lift, problem.wagons))
    problem = replace(problem, replan=Replan(resumed=start, change_s=CHANGE_S))
    if len(start) == len(problem.to_lift) and _has_sound_wagons(problem, start):
        return list(plan)
    schedule = solve(problem, "anneal", BUDGET, start=start, is_part=True).schedule
    if schedule is None:  # so nothing more can be loaded safely
        schedule = tuple(lift for lift in start if lift.container.move is Move.UNLOAD)
    from_s = min((lift.start_s for lift in own if lift.container.key not in begun), default=0)
    later = [replace(x, start_s=from_s + x.start_s, end_s=from_s + x.end_s) for x in schedule]
    kept = [lift for lift in plan if lift.container.key in elsewhere or lift.container.key in begun]
    return kept + carried_over(later, listed.containers, listed.wagons)


def without_loads(
    plan: Sequence[Lift], begun: Collection[LiftKey], train: str | None
) -> list[Lift]:
    """Take those of a train's loads out of a plan that are not begun."""
    own = (x for x in plan if x.container.move is Move.LOAD and x.wagon and x.wagon.train == train)
    dropped = {lift.container.key for lift in own}.difference(begun)
    return [lift for lift in plan if lift.container.key not in dropped]


def awaited_at_wagons(plan: Sequence[Lift]) -> dict[LiftKey, list[LiftKey]]:
    """Find the lifts that each must still follow as the plan has it, for its wagon's sake.

    A load follows the unloads before it, which make its room and its payload. In a well all lifts
    keep their order, and a top also follows the tops that come off the wells beside it.
    """
    earlier: defaultdict[WagonKey, list[Lift]] = defaultdict(list)
    awaited = {}
    for lift in plan:
        if (wagon := lift.wagon) is None:
            continue
        is_load = lift.container.move is Move.LOAD
        before = earlier[wagon.key]
        if wagon.tiers == 1:
            before = [x for x in before if is_load and x.container.move is Move.UNLOAD]
        elif is_load and lift.tier == 2:
            beside = [x for step in (-1, 1) for x in earlier[wagon.train, wagon.position + step]]
            before = before + [x for x in beside if x.container.move is Move.UNLOAD and x.tier != 1]
        awaited[lift.container.key] = [x.container.key for x in before if x.hoist != lift.hoist]
        earlier[wagon.key].append(lift)
    return awaited


def deliveries_awaited(problem: Problem, plan: Sequence[Lift]) -> dict[LiftKey, list[LiftKey]]:
    """Find the loads that would unbalance their wagon if another load's truck never came.

    Returns:
        By each such load: the deliveries to the stacks that it should wait for.
    """
    loads_on: dict[Wagon, list[Lift]] = {}
    for lift in plan:
        if lift.container.move is Move.LOAD and lift.wagon and lift.wagon.has_axle_loads:
            loads_on.setdefault(lift.wagon, []).append(lift)
    awaited: dict[LiftKey, list[LiftKey]] = {}
    for wagon, loads in loads_on.items():
        for lift in loads:
            first = problem.piles.first_row.get(lift.container)
            if first is None or not first.has_truck or problem.awaited[first]:
                continue
            others = {x.container: places_meant(x, wagon)[0] for x in loads if x is not lift}
            if axle_faults(problem, wagon, problem.past.riders[wagon] | others, certain=False):
                for other in others:
                    awaited.setdefault(other.key, []).append(first.key)
    return awaited


def _has_sound_wagons(problem: Problem, lifts: Sequence[Lift]) -> bool:
    """Say whether some lifts keep the rules of the wagons, whatever their times."""
    of_wagons = {*SAFETY_RULES, "wagon length", "unload before load", "own wagon"}
    of_wagons |= {"pinned wagon", "pinned place"}
    plan = evaluate(problem, lifts)
    can_be_mended = any(fault.rule in AXLE_RULES for fault in plan.unsafe)
    return not (can_be_mended or any(fault.rule in of_wagons for fault in plan.violations))


def _train_alone(
    listed: ProblemData,
    own: Sequence[Lift],
    begun: Collection[LiftKey],
    elsewhere: Collection[LiftKey],
    train: str | None,
) -> Problem:
    """Make the problem of one train as it stands now, with no times and no piles."""
    wagons = tuple(wagon for wagon in listed.wagons if wagon.train == train)
    site_of = {lift.container.key: lift.site for lift in own}
    units = []
    for unit in listed.on_trains:
        is_bound = unit.wagon in wagons if unit.wagon else any(map(unit.is_bound_for, wagons))
        if unit.key in elsewhere or not is_bound:
            continue
        if unit.key not in begun:
            units.append(_for_placing(unit))
        elif unit.move is Move.LOAD:
            site = site_of[unit.key]._asdict()
            units.append(replace(_for_placing(unit), move=Move.STAY, stack=None, after=(), **site))
    crane = replace(listed.crane, at=(), start=(), twin_lift=False)
    return Problem(
        wagons,
        without_idle_waits(units),
        0,
        crane=crane if crane.reach or crane.out else replace(crane, count=1),
        limits=replace(listed.limits, deadline_s=None, breaks=(), max_tenants=None),
        allow=Allow(left_behind=True, late=True),
        stacks=listed.stacks,
        tracks=listed.tracks,
        split_after=listed.split_after,
    )


def _for_placing(unit: Container) -> Container:
    """Strip a row of its times, its crane and its pile."""
    bay = str(unit.stack_place.bay if unit.stack_place else 1)
    untimed = replace(unit, ready_s=0, due_s=None, pinned_crane=None)
    return replace(untimed, stack=unit.stack and bay, truck=None)

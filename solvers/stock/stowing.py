"""Completes an order of lifts with places and digs, and searches for the order's best ones."""

import math
import random
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from railcrane.solvers.core.clock import Clock
from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.layout import Point
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift
from railcrane.solvers.stock.forecast import Leaving, forecast
from railcrane.solvers.stock.stacker import NoPlaceError, Stacker

WORK_PER_LIFT = 3e-5
WORK_PER_CHOICE = 3e-4
MOST_RANK = 3
TRIES_PER_CHOICE = 40
"""The search ends after so many tries without a gain, for each choice that there is."""


def completed(problem: Problem, order: Sequence[Lift], keeps_places: bool = True) -> list[Lift]:
    """Give an order's lifts their places in the stacks, and put the digs that it needs among them.

    Args:
        problem: The list, and the lifts already made.
        order: The lifts that are still to be made. Its shifts stay, if their units are there.
        keeps_places: Whether a lawful place that a lift has already is kept.

    Raises:
        NoPlaceError: A unit has nowhere to go.
    """
    if not problem.layout.has_stacks:
        return list(order)
    stacker = _stacker_for(problem, order)
    stacker.keeps_places = keeps_places
    return _replayed(problem, order, stacker)


def with_fewest_digs(
    problem: Problem, order: Sequence[Lift], clock: Clock, seed: int
) -> list[Lift]:
    """Complete an order afresh, and then try the second or third best place at single choices.

    Each try plays the rest of the day by the best places, so it sees the digs that follow.
    """
    first = _stacker_for(problem, order)
    first.keeps_places = False
    best = first.copy()
    lifts = _replayed(problem, order, best)
    draw = random.Random(seed)
    in_vain = 0
    while in_vain < TRIES_PER_CHOICE * best.choices and not clock.expired and _digs_twice(lifts):
        trial = first.copy()
        number = draw.randrange(best.choices)
        keeps_later = draw.random() < 0.5
        ranks = {at: rank for at, rank in best.ranks.items() if at < number or keeps_later}
        trial.ranks = ranks | {number: draw.randint(0, MOST_RANK)}
        try:
            tried = _replayed(problem, order, trial)
        except NoPlaceError:
            trial.cost_s = math.inf
        clock.spend(WORK_PER_LIFT * len(order) + WORK_PER_CHOICE * trial.choices)
        in_vain = 0 if trial.cost_s < best.cost_s - 1e-6 else in_vain + 1
        if trial.cost_s <= best.cost_s + 1e-6:
            best, lifts = trial, tried
    return lifts


def _digs_twice(lifts: list[Lift]) -> bool:
    """Say whether a unit is dug from a place that was chosen. Only such digs can be saved."""
    placed = set()
    for lift in lifts:
        name = lift.container.name
        if lift.is_shift and name in placed:
            return True
        if lift.is_shift or (lift.container.enters_stack and not lift.container.stack_place):
            placed.add(name)
    return False


def _stacker_for(problem: Problem, order: Sequence[Lift]) -> Stacker:
    """Make a stacker that knows from an order when, and to which wagon, today's units leave."""
    leavings = forecast(problem)
    moments_s = _moments_s(problem, order)
    for name, leaving in leavings.items():
        leavings[name] = leaving._replace(at_s=max(leaving.at_s, max(moments_s, default=0) + 1))
    for lift, at_s in zip(order, moments_s, strict=True):
        if lift.container.leaves_stack:
            leavings[lift.container.name] = Leaving(at_s, 0.1, (lift.wagon,) if lift.wagon else ())
    return Stacker(problem, problem.past.stock, leavings)


def _moments_s(problem: Problem, order: Sequence[Lift]) -> list[float]:
    """Give each lift a time that is later than the last one's, even if the order has none."""
    moments_s = [problem.replan.now_s]
    for lift in order:
        moments_s.append(max(moments_s[-1] + 1, lift.start_s, lift.container.ready_s))
    return moments_s[1:]


def _replayed(problem: Problem, order: Sequence[Lift], stacker: Stacker) -> list[Lift]:
    layout = problem.layout
    listed = {lift.container.key for lift in (*problem.replan.done, *order)}
    lifts = []
    crane_at: dict[int, Point] = {}
    for wanted, now_s in zip(order, _moments_s(problem, order), strict=True):
        unit = wanted.container
        if (unload := problem.piles.unload_of(unit)) and unload.key not in listed:
            wanted = replace(wanted, unload=unload)
        is_absent = unit.stack and not unit.enters_stack and unit.name not in stacker.stock.place_of
        if is_absent and not wanted.unload:
            lifts += [] if wanted.is_shift else [wanted]  # the checker says what is wrong with it
            continue
        while True:
            lift = _next_for(problem, stacker, wanted, now_s, crane_at.get(wanted.crane))
            stacker.apply(lift)
            lifts.append(lift)
            crane_at[lift.crane] = layout.ends_of(lift)[1]
            if lift.container.name == unit.name:
                break
    return lifts


def _next_for(
    problem: Problem, stacker: Stacker, wanted: Lift, now_s: float, crane_at: Point | None
) -> Lift:
    """Get the next lift for one that is wanted, by its own crane if that can, or else another."""
    layout = problem.layout
    cranes = dict.fromkeys([wanted.crane, *range(1, problem.crane.count + 1)])
    if not (problem.crane.reach or problem.crane.out):
        return stacker.next_for(wanted, now_s, crane_at, lambda *_: True)
    try:
        own = partial(layout.is_in_reach, crane=wanted.crane)
        lift = stacker.next_for(wanted, now_s, crane_at, own)
    except NoPlaceError:
        lift = stacker.next_for(wanted, now_s, crane_at, layout.is_in_reach)
    able = (crane for crane in cranes if layout.is_in_reach(*layout.ends_of(lift), crane=crane))
    is_chosen = lift.is_shift or lift.stack
    return replace(lift, crane=next(able, lift.crane)) if is_chosen else lift


def has_choices(problem: Problem) -> bool:
    """Say whether a plan has more to decide at the stacks than the order of the listed lifts.

    It has not if each unit has its place, and no pile of it is shared with another lift or covered.
    """
    if not problem.layout.has_stacks:
        return False
    listed = set(problem.containers)
    if any(x.stack or x.unload or x.container not in listed for x in problem.replan.done):
        return True
    rows = [unit for unit in problem.past.pending if unit.stack]
    if any(unit.stack_place is None for unit in rows) or loads_to_bring_near(problem):
        return True
    stock = problem.past.stock
    user_of: dict[object, str] = {}
    for unit in rows:
        place = unit.stack_place
        for pile in stock.covered(unit.name, place) if place and place.tier else ():
            if user_of.setdefault(pile, unit.name) != unit.name:
                return True
    order = [Lift(unit, unit.wagon, 0, 0) for unit in sorted(rows, key=lambda x: x.leaves_stack)]
    return (
        bool(stock.piles or user_of or problem.stacks.zones) and completed(problem, order) != order
    )


def loads_to_bring_near(problem: Problem) -> list[str]:
    """Name the loads in piles whose trains are not in yet, if cranes may work ahead for them."""
    names = []
    for unit in problem.past.pending if problem.stacks.work_ahead else ():
        if unit.move is Move.LOAD and unit.name in problem.past.stock.piles_of:
            wagons = filter(unit.is_bound_for, problem.wagons)
            if any(wagon.arrives_s > problem.replan.now_s for wagon in wagons):
                names.append(unit.name)
    return names

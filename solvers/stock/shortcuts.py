"""Changes to a plan that may save work: going straight from train to train, and working ahead."""

from collections.abc import Sequence
from dataclasses import replace

from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift, shift_of
from railcrane.solvers.stock.stowing import loads_to_bring_near

LEAST_GAIN_S = 30
"""A load is brought near only if its way to the wagon is longer than this."""

AHEAD_IN_LIFTS = 3
"""The idle time that is allowed for bringing one load near, in handling times."""


def with_direct_changes(problem: Problem, lifts: Sequence[Lift]) -> list[Lift]:
    """Make one lift of a unit's unload and its load, wherever both trains are in for it.

    That lift takes the turn of either, so it must not pass another lift at the other's wagon.
    """
    order = list(lifts)
    for load in lifts:
        row = problem.piles.unload_of(load.container)
        unload = next((lift for lift in order if lift.container == row), None) if row else None
        if not (unload and unload.wagon and load.wagon):
            continue
        first, last = order.index(unload), order.index(load)
        passed = {lift.wagon for lift in order[first + 1 : last]}
        direct = replace(load, unload=row)
        if load.wagon.arrives_s <= unload.start_s and load.wagon not in passed:
            order[first] = replace(direct, start_s=unload.start_s, end_s=unload.end_s)
            del order[last]
        elif load.end_s <= (unload.wagon.due_s or load.end_s) and unload.wagon not in passed:
            order[last] = direct
            del order[first]
    return order


def with_work_ahead(problem: Problem, lifts: Sequence[Lift]) -> list[Lift]:
    """Add a shift for each far load, from the furthest, in a crane's idle time before its train."""
    layout, stock = problem.layout, problem.past.stock
    shifted = {lift.container.name for lift in lifts if lift.is_shift}
    names = {name for name in loads_to_bring_near(problem) if not stock.above(name)} - shifted
    loads = [lift for lift in lifts if lift.container.name in names]
    carry_s = {lift: layout.travel_s(*layout.ends_of(lift)) for lift in loads}
    needed_s = AHEAD_IN_LIFTS * problem.crane.handling_s
    gaps = _idle_times(problem, lifts, needed_s)
    added = []
    for load in sorted(loads, key=carry_s.__getitem__, reverse=True):
        early = (gap for gap in gaps if gap[0] + needed_s <= load.wagons_in_s)
        if carry_s[load] > LEAST_GAIN_S and (gap := next(early, None)):
            gaps.remove(gap)
            unit = load.container
            row = shift_of(unit, stock.shifts[unit.name] + 1, load.stack_name, None)
            added.append(Lift(row, None, gap[0], gap[0] + needed_s, crane=gap[1]))
    return sorted([*lifts, *added], key=lambda lift: lift.start_s)


def _idle_times(
    problem: Problem, lifts: Sequence[Lift], length_s: float
) -> list[tuple[float, int]]:
    """Cut the cranes' waits into spells of a length. Gives each one's start, and its crane."""
    free_s = dict.fromkeys(range(1, problem.crane.count + 1), problem.past.until_s)
    spells = []
    for lift in lifts:
        count = min(int((lift.start_s - free_s[lift.crane]) // length_s), len(lifts))
        spells += [(free_s[lift.crane] + turn * length_s, lift.crane) for turn in range(count)]
        free_s[lift.crane] = lift.end_s
    return sorted(spells)

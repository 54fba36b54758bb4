"""A bound for carrying: chooses the places for which the cranes must cross the least rail.

Cut the rail at every point. Let a stretch be crossed loaded R times to the right and L times to
the left, and let δ be the cranes that start to its left less those that end there. All crossings
to the right then outnumber those to the left by δ, so there are at least

    max(2 R − δ, 2 L + δ)

in all. R and L are linear in the choice of places. docs/proof.md has the rest of the argument.
"""

from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model

from railcrane.solvers.check.result import Method
from railcrane.solvers.core.bounds.workload import Workload
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.search import Search
from railcrane.solvers.core.tables.twins import NO_TWIN
from railcrane.solvers.core.tables.yard import Carrying, Yard, blank_plan
from railcrane.solvers.cpsat.packing import can_stow
from railcrane.solvers.cpsat.runner import LINEAR, optimise
from railcrane.solvers.cpsat.stowage import Expression, Stowage
from railcrane.solvers.model.features import FULL_YARD

VALID_FOR = FULL_YARD

MOST_OPTIONS = 30_000
OPTIONS_PER_MB = 30
MOST_WAITING = 1.5
"""Where ready times alone make the makespan so many times the work, it is not tried."""


def bound_carrying(search: Search, clock: Clock) -> None:
    """Raise the bound, and leave the best places found in `search.loading`."""
    yard = search.yard
    if yard.carrying is None or search.best is None or not search.model.features <= VALID_FOR:
        return
    work = Workload(yard, search.most_left)
    waits = work.least_makespan() > MOST_WAITING * work.least_time(np.arange(len(yard.lifts)))
    too_large = len(yard.options) > min(MOST_OPTIONS, search.spare_mb * OPTIONS_PER_MB)
    if waits or too_large or search.settled or clock.expired or not can_stow(search, clock):
        return
    model = cp_model.CpModel()
    stowage = Stowage(model, yard, range(len(yard.lifts)))
    model.add(stowage.shortfall() <= search.best.aims.shortfall)
    model.minimize(crane_work(model, yard, yard.carrying, stowage))
    stowage.hint(search.best.plan.place_of)

    def keep(solution: cp_model.CpSolverSolutionCallback) -> None:
        place_of = blank_plan(yard).place_of
        stowage.read(solution, place_of)
        search.suggest(place_of)

    def raise_bound(ticks: int) -> None:
        search.raise_bound(work.least_cost(makespan=-(-ticks // yard.crane_count)), Method.CARRYING)

    optimise(model, keep, raise_bound, search, clock, **LINEAR)


def crane_work(
    model: cp_model.CpModel, yard: Yard, carrying: Carrying, stowage: Stowage
) -> Expression:
    """Bound the ticks that all cranes together spend lifting and travelling."""
    stops, stop_of = np.unique(carrying.points.along, return_inverse=True)
    # By stop: the change in R and in L from the stretch before it to the one after it.
    rightward: list[list[Expression]] = [[] for _ in stops]
    leftward: list[list[Expression]] = [[] for _ in stops]
    work: list[Expression] = []
    visited = []
    for lift, choices in stowage.at.items():
        routes = np.asarray(carrying.routes)[lift, stowage.places["wagon"][list(choices)]]
        sources = stop_of[routes["pickup"]]
        targets = stop_of[routes["setdown"]]
        # What is left of a lift without its run along the rail. Half of a twin lift takes half.
        lifting = routes["duration"] - abs(stops[sources] - stops[targets])
        lifting //= 1 if yard.lifts.twin_group[lift] == NO_TWIN else 2
        for at, source, target, ticks in zip(
            choices.values(), sources, targets, lifting, strict=True
        ):
            work.append(int(ticks) * at)
            changes = rightward if source < target else leftward
            if source != target:
                changes[min(source, target)].append(at)
                changes[max(source, target)].append(-at)
        if not yard.lifts.optional[lift] and len(routes):
            visited += [(int(ends.min()), int(ends.max())) for ends in (sources, targets)]
    # Some end of a lift is at or before the first of these stops, and some at or beyond the last.
    first = min((highest for _, highest in visited), default=0)
    last = max((lowest for lowest, _ in visited), default=0)
    crossings = _crossings(model, yard, rightward, leftward, range(first, last))
    lengths = np.diff(stops).tolist()
    return cp_model.LinearExpr.sum(work) + cp_model.LinearExpr.weighted_sum(crossings, lengths)


def _crossings(
    model: cp_model.CpModel,
    yard: Yard,
    rightward: list[list[Expression]],
    leftward: list[list[Expression]],
    between: range,
) -> list[cp_model.IntVar]:
    """By stretch. A lone crane crosses those `between` two lifts: twice, unless δ is not 0."""
    cranes = yard.crane_count
    most = len(yard.lifts)
    stretches = range(len(rightward) - 1)
    rights, lefts = (_running_sums(model, changes[:-1], most) for changes in (rightward, leftward))
    started, ended = ([model.new_int_var(0, cranes, "") for _ in stretches] for _ in range(2))
    for earlier, later in (*pairwise(started), *pairwise(ended)):
        model.add(earlier <= later)
    heads_right = model.new_bool_var("the_crane_ends_right_of_its_start")
    crossings = [model.new_int_var(0, 2 * (most + cranes), f"crossings_{s}") for s in stretches]
    for stretch, count in enumerate(crossings):
        surplus = started[stretch] - ended[stretch]
        model.add(count >= 2 * rights[stretch] - surplus)
        model.add(count >= 2 * lefts[stretch] + surplus)
        if cranes == 1 and stretch in between:
            model.add(count >= 2 - surplus - 2 * (1 - heads_right))
            model.add(count >= 2 + surplus - 2 * heads_right)
            model.add(count >= 1)
    return crossings


def _running_sums(
    model: cp_model.CpModel, changes: list[list[Expression]], most: int
) -> list[cp_model.IntVar]:
    sums: list[cp_model.IntVar] = []
    for own in changes:
        sums.append(model.new_int_var(0, most, ""))
        model.add(sums[-1] == cp_model.LinearExpr.sum([*sums[-2:-1], *own]))
    return sums

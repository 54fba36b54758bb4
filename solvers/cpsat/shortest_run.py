"""Finds the shortest run of wagons that holds all lifts, for one crane and one tenant.

Unless it has to wait, the best plan is then one sweep, which takes

    Σ handling + the distance between the first and the last wagon of that run.

Whether a run holds the loads is a packing question. Counting answers most such questions, the
annealer finds the loadings that there are, and CP-SAT proves that there are no others.
"""

from collections.abc import Iterator

import numpy as np
from ortools.sat.python import cp_model

from railcrane.solvers.anneal.filling import Filler
from railcrane.solvers.check.result import Method
from railcrane.solvers.core.arrays import Ints
from railcrane.solvers.core.bounds.room import room_for
from railcrane.solvers.core.bounds.workload import Workload
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.randomness import new_random_state
from railcrane.solvers.core.search import Search
from railcrane.solvers.core.tables.yard import Yard, blank_plan, with_only
from railcrane.solvers.cpsat.packing import can_stow
from railcrane.solvers.cpsat.runner import new_solver, run
from railcrane.solvers.cpsat.stowage import Stowage
from railcrane.solvers.model.features import DOUBLE_STACK, ONE_CRANE_ONE_TIER
from railcrane.solvers.rules.solver import apply_rules

VALID_FOR = ONE_CRANE_ONE_TIER | DOUBLE_STACK
"""The bound holds for the plans that leave no load behind."""

Run = tuple[int, int]
"""The positions of its first and its last wagon."""


def shorten_run(search: Search, clock: Clock) -> None:
    """Look for the crane's shortest run, to raise the bound.

    The search must have a plan that leaves no load behind.
    """
    yard = search.yard
    assert search.best is not None
    is_valid = search.model.features <= VALID_FOR and len(yard.tenants) == 1
    if not is_valid or not can_stow(search, clock):
        return
    length = _length_of(yard, search.best.plan.place_of)
    apply_rules(search, search.best.plan.place_of)
    too_short: list[Run] = []
    while not (clock.expired or search.settled):
        open_runs = [own for own in _longest_runs(yard, length) if not _is_in(own, too_short)]
        if not open_runs:
            bound = Workload(yard, left=0).cost_of_lone_tenant(length)
            search.raise_bound(bound, Method.SHORTEST_RUN)
            return
        if (place_of := _load_any(search, open_runs, too_short, clock)) is not None:
            length = _length_of(yard, place_of)
            apply_rules(search, place_of, Method.SHORTEST_RUN)
        elif not all(_is_in(own, too_short) for own in open_runs):
            return


def _length_of(yard: Yard, place_of: Ints) -> int:
    return int(np.ptp(yard.places.position[place_of]))


def _longest_runs(yard: Yard, length: int) -> Iterator[Run]:
    """Yield the longest runs that are shorter than a length.

    Each run that is shorter than this lies in one of these.
    """
    positions = np.unique(yard.wagons.position).tolist()
    reached = -1
    for first in positions:
        last = max((at for at in positions if first <= at < first + length), default=reached)
        if last > reached:
            yield first, last
        reached = last


def _is_in(own: Run, others: list[Run]) -> bool:
    return any(first <= own[0] and own[1] <= last for first, last in others)


def _load_any(search: Search, runs: list[Run], too_short: list[Run], clock: Clock) -> Ints | None:
    """A loading of one of the runs. Those that are proved to have none go into `too_short`."""
    positions = search.yard.places.position
    yards = {}
    for first, last in runs:
        yard = with_only(search.yard, (first <= positions) & (positions <= last))
        if _may_hold(yard):
            yards[first, last] = yard
        else:
            too_short.append((first, last))
    for yard in yards.values():
        filler = Filler(yard, new_random_state(search.seed))
        filler.run(1, 0, clock)
        if filler.shortfall == 0:
            return filler.place_of
    for own, yard in yards.items():
        if clock.expired:
            break
        status, place_of = _pack(search, yard, clock)
        if status == cp_model.INFEASIBLE:
            too_short.append(own)
        elif status != cp_model.UNKNOWN:
            return place_of
    return None


def _may_hold(yard: Yard) -> bool:
    """Whether it has room for the feet of all loads, and for so many of each length or longer."""
    if not yard.lifts.option_count.all():
        return False
    feet = yard.lifts.feet[yard.loads]
    measures = [feet, *((feet >= least).astype(np.int64) for least in np.unique(feet))]
    return not len(feet) or all(
        room_for(yard, yard.loads, worths.tolist()) >= worths.sum() for worths in measures
    )


def _pack(search: Search, yard: Yard, clock: Clock) -> tuple[cp_model.CpSolverStatus, Ints]:
    model = cp_model.CpModel()
    stowage = Stowage(model, yard, yard.loads.tolist())
    model.add_bool_and(stowage.made.values())
    place_of = blank_plan(yard).place_of
    solver = new_solver(linearization_level=2)
    return run(solver, model, search, clock, lambda found: stowage.read(found, place_of)), place_of

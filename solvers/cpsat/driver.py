"""Builds the pair model, which holds for any yard, and solves it, one aim after another."""

import math
from collections.abc import Callable
from functools import partial

from ortools.sat.python import cp_model

from railcrane.solvers.check.result import Method
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.search import Aims, Search
from railcrane.solvers.core.tables.yard import may_stay_unmended
from railcrane.solvers.cpsat import aims, constraints, sequencing
from railcrane.solvers.cpsat.packing import can_stow
from railcrane.solvers.cpsat.runner import optimise
from railcrane.solvers.cpsat.stowage import Expression
from railcrane.solvers.cpsat.variables import Variables

BYTES_PER_PAIR = 15_000


def improve(search: Search, clock: Clock) -> None:
    """Starts from the best plan, if there is one. Gives a reason if the model is too large."""
    yard = search.yard
    model = cp_model.CpModel()
    pairs = len(yard.lifts) ** 2 // 2
    size_mb = pairs * BYTES_PER_PAIR * min(yard.crane_count, 2) / 1e6
    if size_mb > search.spare_mb:
        needed_mb = math.ceil(search.budget.memory_mb + size_mb - search.spare_mb)
        search.reason = (
            f"CP-SAT's model of {len(yard.lifts):,} lifts needs about {needed_mb:,} MB, and "
            f"memory_mb is {search.budget.memory_mb:,}; use solver=exact"
        )
        return
    if not can_stow(search, clock):
        return
    horizon = search.model.horizon
    busy = 0 if yard.timing is None else yard.timing.day.busy
    latest = horizon if yard.allow_late else max(min(horizon, yard.deadline), busy)
    x = Variables(model, yard, latest)
    building = clock.portion(clock.left / 2)
    sequencing.pair_twins(model, x)
    sequencing.separate_lifts(model, x, building)
    if building.expired:
        return
    for add in (*constraints.RULES, *constraints.REDUNDANT):
        add(model, x)
    measures = x.stowage.shortfall(), aims.lateness(model, x), aims.earliness(model, x)
    may_fall_short = yard.lifts.optional.any() or may_stay_unmended(yard)
    may_vary = may_fall_short, yard.allow_late, not isinstance(measures[2], int)
    for rank, measure in enumerate(measures):
        if may_vary[rank] and not _settle_aim(x, search, rank, measure, clock):
            return
    # Unless the aims are proved, the model leaves out plans that do better on one of them.
    proved = search.aims_settled or not any(may_vary)
    raise_bound = partial(search.raise_bound, method=Method.CPSAT_PAIRS)
    _minimise(x, search, aims.cost(x), clock, raise_bound if proved else None)


def _settle_aim(x: Variables, search: Search, rank: int, measure: Expression, clock: Clock) -> bool:
    """Minimise one aim, and hold it at the best plan's value. False if there is no plan."""
    earlier = search.best.aims[:rank] if search.best else (0,) * rank
    if search.best is None or search.best.aims[: rank + 1] > search.least_aims[: rank + 1]:
        proved_so_far = earlier <= search.least_aims[:rank]
        on_bound = partial(_raise_aim, search, earlier) if proved_so_far else None
        _minimise(x, search, measure, clock.portion(clock.left / 2), on_bound)
    if search.best is None:
        return False
    x.model.add(measure <= search.best.aims[rank])
    return True


def _raise_aim(search: Search, earlier: tuple[int, ...], bound: int) -> None:
    search.raise_aims(Aims(*[*earlier, max(bound, 0)]))


def _minimise(
    x: Variables,
    search: Search,
    measure: Expression,
    clock: Clock,
    on_bound: Callable[[int], None] | None,
) -> None:
    x.model.clear_hints()
    if search.best is not None:
        x.hint(search.best)
    x.model.minimize(measure)

    def offer(solution: cp_model.CpSolverSolutionCallback) -> None:
        plan, starts = x.read(solution)
        search.offer(plan, Method.CPSAT_PAIRS)  # among equal plans, one without needless waits
        search.offer(plan, Method.CPSAT_PAIRS, starts)

    optimise(x.model, offer, on_bound, search, clock)

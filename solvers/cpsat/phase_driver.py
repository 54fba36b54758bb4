"""Solves the phase model: small parts of it for good plans, and then all of it for a proof.

CP-SAT's own searches near a plan seldom move a whole tenant, and stall. So the neighbourhoods are
chosen here, and CP-SAT finds the best plan in each.
"""

import math
import random
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from ortools.sat.python import cp_model

from railcrane.solvers.check.result import Method
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.search import Scored, Search
from railcrane.solvers.core.signals import as_they_end
from railcrane.solvers.cpsat.neighbourhoods import NEIGHBOURHOODS, Surroundings
from railcrane.solvers.cpsat.phases import PhaseModel, Scope, most_phases
from railcrane.solvers.cpsat.runner import QUICK_START, is_affordable, new_solver, optimise, run
from railcrane.solvers.model.budget import LARGEST_SEED

NEIGHBOURHOOD_SHARE = 0.9
"""What goes on searching near good plans. The rest goes on a search that could prove one."""

GROUPING_SHARE = 0.3
EXPLORING_SHARE = 0.7
"""By these shares of that time, the first plans are found, and each has been improved."""

MOST_GROUPINGS = 300
PARENTS = 4
Grouping = tuple[int, ...]
"""By tenant: the number of its group. Groups are numbered in the order of their first tenants."""

SECONDS_PER_LIFT = 0.0025
FIRST_PLAN_FACTOR = 3
"""A neighbourhood gets so long for each lift of the yard, and a first plan so many times that."""

PATIENCE = 12
"""After so many neighbourhoods without a better plan, a search turns to the next first plan."""

FIRST_SHARE = 0.4
GROWTH = 1.15
"""A kind of neighbourhood grows by this if it was solved in time, and else shrinks by it."""

SMALL_MODEL = {**QUICK_START, "linearization_level": 0, "max_presolve_iterations": 1}
"""The linear relaxation is weak here, and clause learning alone is several times quicker."""

# A choice is a lift in a phase, or at a place.
BYTES_PER_CHOICE = 15_000
BUILDING_S_PER_CHOICE = 5e-5
BUILDING_S_PER_CONSTRAINT = 2e-5


def can_build(search: Search, clock: Clock) -> bool:
    """Whether a neighbourhood's model fits in memory, and leaves half the time for solving it."""
    yard = search.yard
    return _is_affordable(search, clock, len(yard.lifts) * most_phases(yard) + len(yard.options))


def improve_by_phases(search: Search, clock: Clock) -> None:
    """Search on each core, from the best plan if there is one, and then try for a proof."""
    limit = NEIGHBOURHOOD_SHARE * clock.left
    turn = clock.portion(limit, lambda: search.settled or search.memory.is_spent())
    workers = [_Worker(search, number) for number in range(search.budget.threads)]
    with ThreadPoolExecutor(len(workers)) as pool:
        for working in as_they_end([pool.submit(worker.run, turn) for worker in workers]):
            working.result()
    yard = search.yard
    phases = most_phases(yard)
    if search.settled or not _is_affordable(search, clock, len(yard.options) * phases**2 // 4):
        return
    x = PhaseModel(yard, Scope.in_sweeps(yard, phases), search.model.horizon)
    if search.best:
        x.model.add(x.cost <= search.best.cost)

    def offer(solution: cp_model.CpSolverSolutionCallback) -> None:
        search.offer(x.read(solution), Method.CPSAT_PHASES)

    raise_bound = partial(search.raise_bound, method=Method.CPSAT_PHASES)
    optimise(x.model, offer, raise_bound, search, clock, **SMALL_MODEL)


def _is_affordable(search: Search, clock: Clock, choices: int) -> bool:
    size_mb = choices * BYTES_PER_CHOICE / 1e6
    return is_affordable(search, clock, size_mb, choices * BUILDING_S_PER_CHOICE)


class _Worker:
    """One core's search. Its models leave plans out, so it proves nothing."""

    def __init__(self, search: Search, number: int) -> None:
        self._shared = search
        self._search = search.branch()
        self._rng = random.Random(f"{search.seed} {number}")
        self._shares = dict.fromkeys(NEIGHBOURHOODS, FIRST_SHARE)
        self._limit = SECONDS_PER_LIFT * len(search.yard.lifts)

    def run(self, clock: Clock) -> None:
        """Find first plans, improve them in turn, and at last improve the best of all workers."""
        exploring = clock.portion(EXPLORING_SHARE * clock.left)
        if self._search.best is None:
            for start in self._first_plans(clock.portion(GROUPING_SHARE * clock.left), clock):
                self._descend(start, exploring)
        while self._shared.best and not clock.expired:
            self._descend(self._shared.best, clock)

    def _first_plans(self, turn: Clock, clock: Clock) -> list[Scored]:
        """Try groups of tenants that share a sweep, and list their plans from the best.

        One sweep for all suits a low α, and one for each a high α. Each further grouping moves
        a tenant of one of the best so far. Only the first may take longer than the `turn`.
        """
        yard = self._search.yard
        count = len(yard.tenants)
        tried: dict[Grouping, Scored | None] = {}

        def attempt(grouping: Grouping, limit: Clock) -> None:
            if grouping not in tried:
                x = self._model_of(Scope.in_groups(yard, grouping))
                tried[grouping] = self._solve(x, limit)[0]

        def cost_of(grouping: Grouping) -> float:
            return plan.cost if (plan := tried[grouping]) else math.inf

        attempt((0,) * count, clock.portion(clock.left / 2))
        attempt(tuple(range(count)), turn.portion(FIRST_PLAN_FACTOR * self._limit))
        for _ in range(MOST_GROUPINGS):
            if turn.expired:
                break
            groups = list(self._rng.choice(sorted(tried, key=cost_of)[:PARENTS]))
            groups[self._rng.randrange(count)] = self._rng.randrange(max(groups) + 2)
            numbered = list(dict.fromkeys(groups))
            attempt(tuple(map(numbered.index, groups)), turn.portion(self._limit))
        return sorted(filter(None, tried.values()), key=lambda plan: plan.cost)

    def _descend(self, current: Scored, clock: Clock) -> None:
        """Move to the best plan of one neighbourhood after another, until that gains nothing."""
        stalled = 0
        while stalled < PATIENCE and not clock.expired:
            kind = self._rng.choice(NEIGHBOURHOODS)
            around = Surroundings(self._search.yard, current.plan, self._rng)
            x = self._model_of(kind(around, self._shares[kind]))
            x.hint(current.plan, around.phase_of)
            x.model.add(x.cost <= current.cost)
            found, is_solved = self._solve(x, clock.portion(self._limit))
            self._shares[kind] = min(self._shares[kind] * (GROWTH if is_solved else 1 / GROWTH), 2)
            stalled = 0 if found and found.cost < current.cost else stalled + 1
            current = found or current

    def _model_of(self, scope: Scope) -> PhaseModel:
        return PhaseModel(self._search.yard, scope, self._search.model.horizon)

    def _solve(self, x: PhaseModel, clock: Clock) -> tuple[Scored | None, bool]:
        """Solve a model. Returns its best plan, and whether it was solved to the end."""
        found: list[Scored] = []

        def offer(solution: cp_model.CpSolverSolutionCallback) -> None:
            if plan := self._search.offer(x.read(solution), Method.CPSAT_PHASES):
                found.append(plan)

        seed = self._rng.randrange(LARGEST_SEED)
        status = run(new_solver(**SMALL_MODEL), x.model, self._search, clock, offer, seed)
        clock.spend(len(x.model.proto.constraints) * BUILDING_S_PER_CONSTRAINT)
        best = min(found, key=lambda plan: plan.cost, default=None)
        return best, status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)

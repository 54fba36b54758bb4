"""The rules of thumb that a plan's saving is measured against."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from railcrane.solvers.check.result import Method
from railcrane.solvers.core.arrays import Ints
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.search import Search
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.core.tables.yard import Yard, blank_plan, is_huge
from railcrane.solvers.model.features import ONE_CRANE_ONE_TIER, SEVERAL_CRANES, Features
from railcrane.solvers.rules.builder import Passes, new_builder, one_pass
from railcrane.solvers.rules.passes import build

STUCK = "This rule of thumb finds no valid plan. There may be one: try solver=exact"


@dataclass(frozen=True)
class Sweep:
    """One pass along the train, from the better end, and more for whatever had to wait."""

    VALID_FOR: ClassVar[Features] = ONE_CRANE_ONE_TIER | SEVERAL_CRANES

    def run(self, search: Search, clock: Clock) -> None:
        """Offer the plan that serves all tenants at once."""
        _follow(search, _all_at_once(search.yard), clock=clock)
        search.reason = STUCK


@dataclass(frozen=True)
class ByTenant:
    """One tenant after another, those who free the most wagons first."""

    VALID_FOR: ClassVar[Features] = Sweep.VALID_FOR

    def run(self, search: Search, clock: Clock) -> None:
        """Offer the plan that serves one tenant after another."""
        _follow(search, _one_by_one(search.yard), clock=clock)
        search.reason = STUCK


def apply_rules(
    search: Search,
    given: Ints | None = None,
    method: Method = Method.RULE,
    clock: Clock | None = None,
) -> None:
    """Offer the plans of both rules. With `given`, each lift keeps that place."""
    _follow(search, _all_at_once(search.yard), given, method, clock)
    _follow(search, _one_by_one(search.yard), given, method, clock)


def first_fit(model: Model) -> Ints:
    """By lift: the places of one pass that puts on each wagon whatever fits."""
    yard = model.yard
    plan = blank_plan(yard)
    builder = new_builder(model, cranes=1)
    build(yard, builder._replace(ready=0 * builder.ready), one_pass(yard, builder), plan)
    return plan.place_of


def _all_at_once(yard: Yard) -> Ints:
    return np.zeros(len(yard.tenants), np.int64)


def _one_by_one(yard: Yard) -> Ints:
    unloads = np.bincount(yard.lifts.tenant[yard.unloads], minlength=len(yard.tenants))
    wagons_taken = yard.tenants.lift_count - 2 * unloads
    return np.argsort(np.lexsort((wagons_taken, -yard.tenants.started)))


def _follow(
    search: Search,
    turn_of_tenant: Ints,
    given: Ints | None = None,
    method: Method = Method.RULE,
    clock: Clock | None = None,
) -> None:
    """Try both directions, and the trains both together and in the order that they leave."""
    yard = search.yard
    plan = blank_plan(yard)
    # Sharing a pass among cranes can crowd the yard, which one crane's pass never does.
    capped = yard.max_tenants < len(yard.tenants)
    for cranes in sorted({yard.crane_count, 1 if capped else yard.crane_count}):
        builder = new_builder(search.model, given, cranes)
        together, leftward = one_pass(yard, builder)
        groups = np.arange(together.shape[1]) * (turn_of_tenant.max() + 1)
        for delay in (together, together + groups) if groups.any() else (together,):
            for directions in (leftward, 1 - leftward):
                if is_huge(yard) and search.best and clock and clock.expired:
                    return
                build(yard, builder, Passes(delay + turn_of_tenant[:, None], directions), plan)
                search.offer(plan, method)

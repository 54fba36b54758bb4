"""A bound for any number of tenants: sharing the crane's travel means waiting for others' lifts.

While n windows are open, each is charged 1/n of the crane's travel, and each lift holds up n − 1
other tenants. Call a part of a window *quiet* for the threshold θ if at most θ are open. Since

    1/n = 1/m + Σ over θ = n … m − 1 of  1 / (θ (θ + 1))        for m tenants,

each tenant and threshold has a small problem of its own: cover lifts by quiet parts, paying
for their length and for the lifts left out. Parts begin only where a window opens or closes,
so their number is limited, and a multiplier prices that. With k cranes, all this bounds k times
the cost, and a part has a stretch of rail for each crane. docs/proof.md has the argument.
"""

from collections.abc import Callable, Mapping
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from railcrane.solvers.core.arrays import Ints
from railcrane.solvers.core.bounds.room import by_options
from railcrane.solvers.core.bounds.workload import Workload, most_at_once
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.tables.yard import Yard
from railcrane.solvers.model.features import (
    DOUBLE_STACK,
    ONE_CRANE_ONE_TIER,
    PINNED_CRANES,
    SEVERAL_CRANES,
)

VALID_FOR = ONE_CRANE_ONE_TIER | DOUBLE_STACK | SEVERAL_CRANES | PINNED_CRANES
"""The bound holds for the plans that leave no load behind."""

SCALE = 64
PART_PRICES = np.array([0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 6, 9])
"""The multipliers that are tried, in costs of holding up one tenant for one lift."""
WINDOW_SHARES = (0, SCALE // 2, 3 * SCALE // 4, SCALE)
"""The parts of `SCALE` that are tried for charging a window by its own least length."""
WORK_PER_CELL = 3e-9


class Alone(NamedTuple):
    """The least ticks for a tenant that has the yard to itself."""

    window: int
    work: int
    """What all cranes together spend on its lifts, and on the way between them."""


def each_alone(yard: Yard) -> dict[int, Alone]:
    """By tenant, as far as the workload bound can tell."""
    work = Workload(yard, left=0)
    return {
        tenant: Alone(
            work.least_window(tenant), work.least_work(np.flatnonzero(yard.lifts.tenant == tenant))
        )
        for tenant in np.flatnonzero(yard.tenants.lift_count).tolist()
    }


def sharing_bound(yard: Yard, clock: Clock, alone: Mapping[int, Alone] | None = None) -> int:
    """Work out the lower bound that follows from the tenants sharing the crane.

    0 if the clock runs out. `alone` may be better than that of `each_alone`.
    """
    alone = alone or each_alone(yard)
    has_slack = any(yard.crane_count * own.window > own.work for own in alone.values())
    ranges_of = cache(partial(_ranges_of, yard))
    shares = WINDOW_SHARES if has_slack else [0]
    return max(_bound(yard, alone, ranges_of, share, clock) for share in shares)


def _bound(
    yard: Yard,
    alone: Mapping[int, Alone],
    ranges_of: Callable[[int], Ints],
    window_share: int,
    clock: Clock,
) -> int:
    cranes = yard.crane_count
    work_share = SCALE - window_share
    priorities = np.asarray(yard.tenants.priority[list(alone)])
    thresholds = np.arange(1, len(alone))
    travel_rates = SCALE * yard.crane_weight // (thresholds * (thresholds + 1))
    delay_rates = work_share * yard.tenant_weight * np.sort(priorities)[:-1]
    lift_delay = work_share * yard.tenant_weight * priorities.min() * yard.lifts.handling.mean()
    prices = (PART_PRICES * lift_delay).astype(np.int64)

    total = 0
    shared = np.zeros((len(thresholds), len(prices)), np.int64)
    for (tenant, (window, work)), priority in zip(alone.items(), priorities.tolist(), strict=True):
        if clock.expired:
            return 0
        handling = int(yard.lifts.handling[yard.lifts.tenant == tenant].sum())
        total += (
            yard.tenant_weight * priority * (window_share * cranes * window + work_share * work)
        )
        total += SCALE * yard.crane_weight * handling
        total += SCALE * yard.crane_weight * (work - handling) // len(alone)
        ranges = ranges_of(tenant)
        shared += _cheapest_cover(ranges, travel_rates, delay_rates, prices) - cranes * prices
        clock.spend(shared.size * len(ranges) ** 2 * WORK_PER_CELL)
    total += _best_with_falling_prices(shared)
    return -(-total // (SCALE * cranes))  # a cost is a whole number


def _ranges_of(yard: Yard, tenant: int) -> Ints:
    """Tabulate the ranges of a tenant's lifts.

    For each of its lifts: the first and the last position it can have, and the least it takes.

    Of the loads that share their places, the nth from either end is at least n places in.
    """
    ranges = []
    for group in by_options(yard, np.flatnonzero(yard.lifts.tenant == tenant)):
        positions = yard.places.position[most_at_once(yard, yard.allowed[:, group[0]])].tolist()
        handling = int(yard.lifts.handling[group].min())
        for first, last in zip(positions, positions[-len(group) :], strict=False):
            ranges.append((first, last, handling))
    return np.array(ranges)


def _cheapest_cover(ranges: Ints, travel_rates: Ints, delay_rates: Ints, prices: Ints) -> Ints:
    """By threshold and price of a part. A lift is left out if its range lies between two."""
    firsts, lasts, handling = ranges.T
    points = np.unique(ranges[:, :2])
    rates = delay_rates[:, None]
    # By point: the least cost so far with a quiet part that reaches it.
    reaching = np.empty((len(points), len(delay_rates), len(prices)), np.int64)
    for index, point in enumerate(points):
        passed = handling * (lasts < point)
        reaching[index] = rates * passed.sum() + prices
        if index:
            left_out = (firsts > points[:index, None]) @ passed
            resumed = (reaching[:index] + rates * left_out[:, None, None]).min(axis=0) + prices
            extended = reaching[index - 1] + travel_rates[:, None] * (point - points[index - 1])
            reaching[index] = np.minimum(reaching[index], np.minimum(resumed, extended))
    beyond = (firsts > points[:, None]) @ handling
    covers: Ints = (reaching + rates * beyond[:, None, None]).min(axis=0)
    return np.minimum(covers, rates * handling.sum())


def _best_with_falling_prices(shared: Ints) -> int:
    """The highest sum over the thresholds, where none has a higher price than the one before."""
    best = np.zeros(shared.shape[1], np.int64)
    for by_price in shared[::-1]:
        best = by_price + np.maximum.accumulate(best)
    return int(best.max())

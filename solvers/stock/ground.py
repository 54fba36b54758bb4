"""Ranks the lawful places for a unit, over all piles at once.

A place costs seconds of a crane's time: the way to it, the way on to the unit's wagon, and the dig
that is risked by covering a unit which leaves earlier. In a full yard it also pays to keep the
piles that leave late, and the bare ground, for the units that need them.
"""

from collections.abc import Collection, Iterator, Mapping
from copy import copy
from typing import Any, NamedTuple

import numpy as np

from railcrane.solvers.model.cargo.stock import ON_THE_GROUND, Pile, Stock, castings_ft
from railcrane.solvers.model.equipment import StackPlace
from railcrane.solvers.model.layout import Point
from railcrane.solvers.model.problem_data import ProblemData
from railcrane.solvers.stock.forecast import Leaving

BARE, UNSIZED, BEARS_NOTHING = 0, 1, -1
"""What a pile's top may be, if it is not the feet between a unit's castings."""

WHOLE, FRONT, REAR = range(3)
"""Which part of its top unit a pile has."""

DIG_IN_LIFTS = 4
"""What a dig costs, in handling times. It has its travel too, and a truck mostly waits for it."""

THRIFT_IN_LIFTS = 2
"""The most that a place costs for being better than its unit needs, if no ground is bare."""

SAME_TRAIN_RISK = 0.05
"""Loads of one train can be taken from the top."""


class Choice(NamedTuple):
    """A lawful place, with its travel, the chance that it causes a dig, and its whole price."""

    place: StackPlace
    travel_s: float
    risk: float
    price_s: float


class Weights(NamedTuple):
    """What a second of travel counts for: on the way to a place, and on from it."""

    there: float = 1.0
    onward: float = 1.0


class Ground:
    """The stock as arrays by bay and row, both from 0."""

    def __init__(self, problem: ProblemData, stock: Stock, leavings: Mapping[str, Leaving]) -> None:
        """Look at a stock, which is changed only together with `refresh`."""
        self.stock = stock
        self.leavings = leavings
        self.dig_s = DIG_IN_LIFTS * problem.crane.handling_s
        self._problem = problem
        stacks, layout = problem.stacks, problem.layout
        shape = stacks.last_bay + 1, stacks.rows  # nothing is put in the extra bay
        bays, rows = range(1, shape[0] + 1), range(1, shape[1] + 1)
        self._along = np.array([layout.point_at(StackPlace(bay)).along for bay in bays])
        self._across = np.array([layout.point_at(StackPlace(1, row)).across_s for row in rows])
        self._height, self._top, self._part = (np.zeros(shape, np.int64) for _ in range(3))
        self._leaves_s = np.full((*shape, stacks.tiers), np.inf)
        self._spread_s = np.ones_like(self._leaves_s)
        self._open, self._is_booked = self._open_ground(shape)
        self._has_long_units = any(map(stock.is_long, stock.units))
        self._is_usable = np.logical_or.reduce(list(self._open.values()))
        self.refresh(stock.piles)

    def copy(self) -> "Ground":
        """Make a copy, with a stock of its own."""
        other = copy(self)
        other.stock = self.stock.copy()
        for name in ("_height", "_top", "_part", "_leaves_s", "_spread_s"):
            setattr(other, name, getattr(self, name).copy())
        return other

    def refresh(self, piles: Collection[Pile]) -> None:
        """Take in that some piles have changed, or the forecast for a unit in them."""
        stock = self.stock
        bays, rows, tiers = self._leaves_s.shape
        for pile in (pile for pile in piles if pile[0] <= bays and pile[1] <= rows):
            at = pile[0] - 1, pile[1] - 1
            self._height[at] = stock.heights[pile]
            self._top[at], self._part[at] = self._top_of(pile)
            self._leaves_s[at] = np.inf
            for tier, name in stock.piles[pile].items():
                if tier <= tiers:
                    leaving = self.leavings[name]
                    self._leaves_s[at][tier - 1], self._spread_s[at][tier - 1] = leaving[:2]

    def choices(
        self,
        name: str,
        origin: Point | None,
        now_s: float,
        spared: Collection[Pile],
        weights: Weights,
    ) -> Iterator[Choice]:
        """Yield a unit's lawful places, from the best.

        Args:
            name: The unit's.
            origin: Where the crane comes from, if that is known.
            now_s: The time now.
            spared: Piles that it must stay off.
            weights: Of its travel.
        """
        is_long = self.stock.is_long(name)
        bays, rows = np.nonzero(self._lawful(name, is_long, spared))
        leaving = self.leavings[name]
        there_s = self._travel_s(bays, rows, origin) if origin else np.zeros(len(bays))
        onward_s = self._onward_s(bays, rows, leaving)
        risk, waste = self._risk_and_waste(bays, rows, leaving, now_s)
        if is_long:  # on two short units it covers a second pile
            second = self._risk_and_waste(bays + 1, rows, leaving, now_s)[0]
            risk = np.maximum(risk, second)
        is_booked = self._is_booked[bays, rows] | self._is_booked[bays + is_long, rows]
        costs = there_s
        if self._problem.stacks.places == "best":
            thrift_s = THRIFT_IN_LIFTS * self._problem.crane.handling_s * self._fullness() ** 2
            costs = weights.there * there_s + weights.onward * onward_s
            waste = waste + self._leaves_a_gap(bays, rows, is_long) * self._has_long_units
            costs = costs + self.dig_s * (risk + is_booked) + thrift_s * waste
        heights = self._height[bays, rows]
        for index in np.lexsort((heights, costs)):
            place = StackPlace(int(bays[index]) + 1, int(rows[index]) + 1, int(heights[index]) + 1)
            travel_s = there_s[index] + onward_s[index]
            yield Choice(place, float(travel_s), float(risk[index]), float(costs[index]))

    def has_ground_for(self, name: str) -> bool:
        """Say whether a unit would have a place if the stacks were empty."""
        is_open = self._open[self._problem.stacks.use_for(self.stock.units[name])]
        return bool((is_open[:-1] & is_open[1:] if self.stock.is_long(name) else is_open).any())

    def _open_ground(self, shape: tuple[int, int]) -> tuple[dict[str | None, Any], Any]:
        """Find where a unit may be put, by the use of its zones, and the piles that rows name."""
        problem = self._problem
        bays, rows = np.indices(shape) + 1
        is_open = bays < shape[0]
        is_booked = np.zeros(shape, bool)
        for unit in problem.containers:
            if not (place := unit.stack_place) or not (unit.enters_stack or place.tier is None):
                continue
            for bay, row in self.stock.covered(unit.name, place):
                if bay <= shape[0] and row <= shape[1]:
                    is_booked[bay - 1, row - 1] = True
                    # Nobody knows what such a unit, or an unlisted one under it, could bear.
                    is_unknown = place.tier != 1 and (bay, row) not in problem.stock.heights
                    is_open[bay - 1, row - 1] &= not (place.tier is None or is_unknown)
        in_zone: dict[str | None, Any] = {None: np.ones(shape, bool)}
        for zone in problem.stacks.zones:
            in_zone[zone.use] = in_zone.get(zone.use, False) | zone.holds(bays, rows)
            in_zone[None] &= ~zone.holds(bays, rows)
        is_open &= ~in_zone.pop("nothing", np.zeros(shape, bool))
        return {use: is_open & inside for use, inside in in_zone.items()}, is_booked

    def _top_of(self, pile: Pile) -> tuple[int, int]:
        stock = self.stock
        if (name := stock.top_of(pile)) is None:
            return BEARS_NOTHING if stock.heights[pile] else BARE, WHOLE
        piles = stock.piles_of[name]
        if stock.units[name].kind in ON_THE_GROUND or len(piles) != 1 + stock.is_long(name):
            return BEARS_NOTHING, WHOLE
        return self._castings_of(name), WHOLE if len(piles) == 1 else FRONT + piles.index(pile)

    def _castings_of(self, name: str) -> int:
        size = self.stock.units[name].size
        return castings_ft(size) if size else UNSIZED

    def _lawful(self, name: str, is_long: bool, spared: Collection[Pile]) -> Any:
        """Find the piles that can take a unit, or its front if it is long."""
        stacks, unit = self._problem.stacks, self.stock.units[name]
        top, part, height = self._top, self._part, self._height
        tiers = 1 if unit.kind in ON_THE_GROUND else stacks.tiers
        has_room = self._open[stacks.use_for(unit)] & (height < tiers)
        for bay, row in spared:
            has_room[bay - 1 : bay, row - 1 : row] = False
        castings = self._castings_of(name)
        if not is_long:
            return has_room & ((top == BARE) | ((top == castings) & (part == WHOLE)))
        alike = (top == BARE) | ((top == 20) & (part == WHOLE) & (castings == 40))
        bears = (alike[:-1] & alike[1:]) | ((top == castings) & (part == FRONT))[:-1]
        return has_room[:-1] & has_room[1:] & (height[:-1] == height[1:]) & bears

    def _travel_s(self, bays: Any, rows: Any, point: Point) -> Any:
        along_s = abs(self._along[bays] - point.along)
        along_s = along_s + self._problem.crane.start_stop_s * (along_s > 0)
        return np.maximum(along_s, abs(self._across[rows] - point.across_s))

    def _onward_s(self, bays: Any, rows: Any, leaving: Leaving) -> Any:
        """Find the seconds from each pile to the nearest end of the wagons that may take a unit."""
        if not leaving.wagons:
            return np.zeros(len(bays))
        layout = self._problem.layout
        points = [layout.point_of(wagon) for wagon in leaving.wagons]
        first, last = min(point.along for point in points), max(point.along for point in points)
        along = self._along[bays]
        beyond_s = np.maximum(np.maximum(first - along, along - last), 0)
        return np.maximum(beyond_s, abs(self._across[rows] - points[0].across_s))

    def _risk_and_waste(self, bays: Any, rows: Any, leaving: Leaving, now_s: float) -> Any:
        """Find the chance that a pile's units leave first, and how ill its times fit, up to ½."""
        under_s, spread_s = self._leaves_s[bays, rows], self._spread_s[bays, rows]
        later = (under_s - leaving.at_s) / np.hypot(spread_s, leaving.spread_s)
        outlasts = (1 + np.tanh(0.85 * later)) / 2  # near enough to the normal distribution
        if leaving.wagons:
            outlasts = np.where(later == 0, 1 - SAME_TRAIN_RISK, outlasts)
        own_lead_s = max(leaving.at_s - now_s, 1)
        lead_s = np.maximum(under_s.min(axis=1, initial=np.inf) - now_s, 0)
        return 1 - outlasts.prod(axis=1), abs(0.5 - own_lead_s / (own_lead_s + lead_s))

    def _leaves_a_gap(self, bays: Any, rows: Any, is_long: bool) -> Any:
        """Find the places on bare ground that needlessly cost a row its room for a long unit."""
        is_bare = (self._height == 0) & self._is_usable
        index = np.arange(len(is_bare))[:, None]
        before = np.maximum.accumulate(np.where(is_bare, -1, index))[bays, rows]
        after = np.minimum.accumulate(np.where(is_bare, len(index), index)[::-1])[::-1][bays, rows]
        left, right = bays - before - 1, after - bays - 1 - is_long
        lost = (after - before - 1) // 2 - left // 2 - right // 2 - is_long
        return is_bare[bays, rows] & (lost > 0)

    def _fullness(self) -> float:
        """Give the share of the ground that is taken, up to the last bay in use."""
        is_taken = self._height > 0
        bays = np.flatnonzero(is_taken.any(axis=1))
        return float(is_taken[bays[0] : bays[-1] + 1].mean()) if len(bays) else 0.0

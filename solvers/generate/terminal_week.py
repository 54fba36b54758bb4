"""A seeded synthetic week, in which each unit lies in the stacks for a night or more.

Units come and go by train or by truck. Their stays follow those of a Rotterdam terminal in 2021:
28 hours at the median, and under 69 for nine in ten.
"""

import math
import random
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

from railcrane.solvers.generate.terminal_day import GATE_CLOSES_S, HOUR_S, DayDraw, DayRecipe
from railcrane.solvers.model.cargo.stock import castings_ft
from railcrane.solvers.model.equipment import ANY_PLACE, Container, Move, StackPlace, Wagon
from railcrane.solvers.model.errors import InputError, require_range
from railcrane.solvers.model.problem_data import ProblemData
from railcrane.solvers.model.terminal import Stacks
from railcrane.solvers.model.wording import DAY_S, phrase

MOST_IN_TURN = 31
"""The most days that follow one another."""
MOST_SLOTS = 6000
STAY_SIGMA = 0.7
"""Of the logarithm of a stay."""
LONGEST_IN_STAYS = 5
ROAD_SIZES = (20, 20, 40, 40, 45)


@dataclass(frozen=True)
class WeekRecipe:
    """What to generate.

    Attributes:
        seed: Picks the week.
        days: How many there are.
        hours: For which the terminal is open each day.
        trains: On each day.
        wagons: Of each train.
        fill: The share of the stacks that is taken at the start. Trucks bring and take as many
            more units each day as keep it so.
        stay_h: The median of the hours for which a unit stays.
        tenants: How many firms there are.
    """

    seed: int = 0
    days: int = 7
    hours: float = 14
    trains: int = 2
    wagons: int = 10
    fill: float = 0.6
    stay_h: float = 28
    tenants: int = 40

    def __post_init__(self) -> None:
        require_range("instance.days", self.days, 1, MOST_IN_TURN)
        require_range("instance.hours", self.hours, 1, 24)
        require_range("instance.fill", self.fill, 0, 0.8)
        require_range("instance.stay_h", self.stay_h, 12, 480)


class _Stay(NamedTuple):
    """A unit's two rows, each with its day, and its time on the second of them."""

    comes_on: int
    set_down: Container
    leaves_on: int
    pickup: Container
    leaves_s: float


def generate_week(recipe: WeekRecipe, stacks: Stacks) -> list[ProblemData]:
    """Make each day's list. The first has the stock, and a later one's pick-ups have no places."""
    require_range("bays × rows × tiers of a generated week", _slots_of(stacks), 1, MOST_SLOTS)
    return _Week(recipe, stacks).lists()


def _slots_of(stacks: Stacks) -> int:
    return stacks.last_bay * stacks.rows * stacks.tiers


class _Week:
    def __init__(self, recipe: WeekRecipe, stacks: Stacks) -> None:
        self._recipe = recipe
        self._stacks = stacks
        self._random = random.Random(recipe.seed)
        day = DayRecipe(recipe.seed, recipe.hours, recipe.trains, recipe.wagons)
        self._day = replace(day, tenants=recipe.tenants)
        self._draw = DayDraw(self._day)
        self._longest = math.ceil(LONGEST_IN_STAYS * recipe.stay_h / 24)
        self._wagons: dict[int, list[Wagon]] = {}
        self._stays: list[_Stay] = []

    def lists(self) -> list[ProblemData]:
        recipe = self._recipe
        days = range(-self._longest, recipe.days + self._longest)
        for day, number in product(days, range(recipe.trains)):
            self._add_train(day, number)
        while sum(map(_bays_of, self._at_the_start())) < recipe.fill * _slots_of(self._stacks):
            for day in range(-self._longest, recipe.days):
                unit = self._draw.unit(Move.DELIVER, self._random.choice(ROAD_SIZES))
                self._add_collected(day, self._by_truck(unit, Move.DELIVER))
        return [self._list_of(day) for day in range(recipe.days)]

    def _add_train(self, day: int, number: int) -> None:
        train = self._draw.train(number)
        self._wagons.setdefault(day, []).extend(train)
        for unit in self._draw.cargo(train, Move.UNLOAD, self._day.inbound):
            self._add_collected(day, unit)
        for load in self._draw.cargo(train, Move.LOAD, self._day.outbound):
            delivery = self._by_truck(load, Move.DELIVER)
            self._stays.append(_Stay(day - self._nights(), delivery, day, load, train[0].arrives_s))

    def _add_collected(self, day: int, set_down: Container) -> None:
        pickup = self._by_truck(set_down, Move.COLLECT)
        self._stays.append(_Stay(day, set_down, day + self._nights(), pickup, pickup.ready_s))

    def _by_truck(self, unit: Container, move: Move) -> Container:
        ready_s = self._draw.arrival(60, self._recipe.hours * HOUR_S - GATE_CLOSES_S)
        row = Container(unit.name, move, size=unit.size, weight_t=unit.weight_t)
        return self._draw.with_truck(row, ready_s)

    def _nights(self) -> int:
        stay_h = self._random.lognormvariate(math.log(self._recipe.stay_h), STAY_SIGMA)
        return min(max(round(stay_h / 24), 1), self._longest)

    def _at_the_start(self) -> list[_Stay]:
        return [stay for stay in self._stays if stay.comes_on < 0 <= stay.leaves_on]

    def _list_of(self, day: int) -> ProblemData:
        rows = []
        for stay in self._stays:
            if stay.comes_on == day:
                rows.append(replace(stay.set_down, stack=ANY_PLACE, leaves_s=_leaves_s(stay, day)))
            elif stay.leaves_on == day:
                rows.append(stay.pickup)
        if day == 0:
            places = self._piled_at_random()
            rows = [replace(unit, stack=places.get(unit.name, unit.stack)) for unit in rows]
            for stay in (stay for stay in self._at_the_start() if stay.leaves_on):
                unit = stay.pickup
                stored = Container(unit.name, Move.STORED, size=unit.size, weight_t=unit.weight_t)
                rows.append(replace(stored, stack=places[unit.name], leaves_s=_leaves_s(stay, 0)))
        return ProblemData(tuple(self._wagons[day]), tuple(rows))

    def _piled_at_random(self) -> dict[str, str]:
        """Pile the first stock by length alone, mostly one tier short of the highest."""
        stacks, draw = self._stacks, self._random
        pairs = list(product(range(1, stacks.last_bay, 2), range(1, stacks.rows + 1)))
        free = draw.sample(pairs, len(pairs))
        stays = self._at_the_start()
        usual = min(self._recipe.fill + 0.15, 1) * stacks.tiers
        room: dict[int, list[StackPlace]] = {}
        places = {}
        for stay in draw.sample(stays, len(stays)):
            own = room.setdefault(castings_ft(stay.pickup.feet), [])
            if not (own or free):
                raise InputError(phrase("the stacks are too small for this week's units"))
            if not own:
                bay, row = free.pop()
                tiers = range(1, max(int(usual + draw.random()), 1) + 1)
                bays = range(bay, bay + 3 - _bays_of(stay))
                own += [StackPlace(at, row, tier) for tier, at in product(tiers, bays)]
            places[stay.pickup.name] = str(own.pop(0))
        return places


def _bays_of(stay: _Stay) -> int:
    return 1 if castings_ft(stay.pickup.feet) == 20 else 2


def _leaves_s(stay: _Stay, day: int) -> float:
    return (stay.leaves_on - day) * DAY_S + stay.leaves_s

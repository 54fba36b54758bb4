"""The tracks and the stacks from above: to scale along the rail, and in order across it."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from railcrane.pipeline.report.rows import PlanRows
from railcrane.pipeline.report.words import Words
from railcrane.solvers.model.cargo.stock import Pile, Stock
from railcrane.solvers.model.equipment import Move, StackPlace, Wagon

# In the drawing's own units.
WIDTH = 900
LEFT = 100
TRACK_HEIGHT = 20
STACKS_HEIGHT = 200
AXIS_HEIGHT = 34
MOST_CARRIES = 120
"""More lines than this hide the yard."""


class Look(NamedTuple):
    """How a pile is drawn from one of the plan's `moments` on, by that moment's index."""

    moment: int
    kind: str
    label: str
    tip: str


BARE = Look(0, "bare", "", "")


@dataclass(frozen=True)
class Shape:
    """A rectangle, by its centre. A pile has each later look too, from the moment of that."""

    x: float
    y: float
    width: float
    height: float
    kind: str
    label: str
    tip: str
    looks: tuple[Look, ...] = ()


@dataclass
class YardPlan:
    height: float = 0
    moments: list[str] = field(default_factory=list)
    """The start, and each later time at which the stacks change."""
    shown: int = 0
    """The index of the one that is drawn at first, which is after the lifts already made."""
    shapes: list[Shape] = field(default_factory=list)
    carries: list[tuple[Shape, Shape]] = field(default_factory=list)
    side_labels: list[tuple[float, str]] = field(default_factory=list)
    bay_labels: list[tuple[float, str]] = field(default_factory=list)
    metre_labels: list[tuple[float, str]] = field(default_factory=list)


def yard_plan(plan_rows: PlanRows, words: Words) -> YardPlan | None:
    """Lay out the yard from above. Returns None for a yard that is just a row of wagons."""
    layout = plan_rows.problem.layout
    return _Drawer(plan_rows, words).plan() if layout.by_metres and layout.is_shaped else None


class _Drawer:
    def __init__(self, plan_rows: PlanRows, words: Words) -> None:
        self._problem = problem = plan_rows.problem
        self._schedule = plan_rows.plan.schedule
        self._words = words
        self._plan = YardPlan()
        self._pickups = {unit.name: unit.move for unit in problem.containers if unit.leaves_stack}
        self._piles = self._through_the_day()
        stands = problem.layout.stands.values()
        edges_m = [0.0, *(at.centre + side * at.length / 2 for at in stands for side in (-1, 1))]
        edges_m += [problem.stacks.along_m(bay) + problem.stacks.bay_m for bay, _ in self._piles]
        self._first_m = min(edges_m)
        self._last_m = max(*edges_m, 1)
        self._scale = (WIDTH - LEFT - 20) / (self._last_m - self._first_m)

    def plan(self) -> YardPlan:
        plan = self._plan
        wagons = self._draw_tracks()
        piles = self._draw_stacks()
        carries = []
        for lift in self._schedule:
            if lift.wagon and (place := lift.stack_place) and _pile_of(place) in piles:
                carries.append((piles[_pile_of(place)], wagons[lift.wagon]))
        plan.carries = carries if len(carries) <= MOST_CARRIES else []
        step_m = 50 * (1 + int(self._last_m - self._first_m) // 600)
        plan.metre_labels = [(self._x(m), f"{m} m") for m in range(0, int(self._last_m), step_m)]
        plan.height += AXIS_HEIGHT
        return plan

    def _through_the_day(self) -> dict[Pile, list[Look]]:
        """Follow the stock through the plan, and list each pile's looks."""
        problem, plan = self._problem, self._plan
        stock = problem.stock.copy()
        piles = {*stock.piles, *map(_pile_of, stock.place_of.values())}
        looks = {pile: [self._look(stock, pile)] for pile in sorted(piles)}
        plan.moments.append(self._words.moment(0))
        for lift in sorted(self._schedule, key=lambda lift: lift.end_s):
            ends = (end for end in (lift.origin, lift.destination) if isinstance(end, StackPlace))
            for pile in {*stock.apply(lift), *map(_pile_of, ends)}:
                look = self._look(stock, pile)._replace(moment=len(plan.moments))
                looks.setdefault(pile, [BARE]).append(look)
            if lift.stack_place:
                plan.moments.append(self._words.moment(lift.end_s))
            if lift.container.key in problem.past.ends_s:
                plan.shown = len(plan.moments) - 1
        return looks

    def _look(self, stock: Stock, pile: Pile) -> Look:
        names = [name for _, name in sorted(stock.piles.get(pile, {}).items(), reverse=True)]
        names += sorted(self._untiered.get(pile, set()) & stock.place_of.keys())
        if not (height := stock.heights.get(pile) or len(names)):
            return BARE
        moves = [self._pickups.get(name, Move.STORED) for name in names]
        kind = (
            "for-train"
            if Move.LOAD in moves
            else "for-truck"
            if Move.COLLECT in moves
            else "stored"
        )
        lines = (
            f"{stock.place_of[name]} {name}: {self._words(move.value)}"
            for name, move in zip(names, moves, strict=True)
        )
        return Look(0, kind, str(height), "\n".join(lines))

    @cached_property
    def _untiered(self) -> dict[Pile, set[str]]:
        """The units that have no tier, by the pile where they are drawn."""
        names: dict[Pile, set[str]] = {}
        for unit in self._problem.containers:
            if (place := unit.stack_place) and not place.tier:
                names.setdefault(_pile_of(place), set()).add(unit.name)
        return names

    def _x(self, metres: float) -> float:
        return round(LEFT + (metres - self._first_m) * self._scale, 1)

    def _draw_tracks(self) -> dict[Wagon | None, Shape]:
        """Trains that use one track in turn get a line each."""
        problem = self._problem
        stands = {w: problem.layout.stands[w.train, w.position] for w in problem.wagons}
        lines = {(at.track_name, wagon.train): at.track.across_m for wagon, at in stands.items()}
        heights = {}
        for name, train in sorted(lines, key=lines.__getitem__):
            heights[name, train] = y = self._plan.height + TRACK_HEIGHT / 2
            track = self._words("track_named", name=name or len(heights))
            self._plan.side_labels.append((y, " · ".join(filter(None, (track, train)))[:18]))
            self._plan.height += TRACK_HEIGHT
        shapes: dict[Wagon | None, Shape] = {}
        for wagon, at in stands.items():
            own = (lift for lift in self._schedule if wagon in (lift.origin, lift.destination))
            lifts = (f"{x.container.name}: {' → '.join(self._words.ends(x))}" for x in own)
            tip = "\n".join([self._words.wagon(wagon), *lifts])
            size = at.length * self._scale - 2, TRACK_HEIGHT - 5
            centre = self._x(at.centre), heights[at.track_name, wagon.train]
            shapes[wagon] = Shape(*centre, *size, "on-track", str(wagon.position), tip)
        self._plan.shapes += shapes.values()
        return shapes

    def _draw_stacks(self) -> dict[Pile, Shape]:
        if not self._piles:
            return {}
        plan = self._plan
        stacks = self._problem.stacks
        rows = max(row for _, row in self._piles)
        height = min(STACKS_HEIGHT / rows, TRACK_HEIGHT)
        top = plan.height + TRACK_HEIGHT
        shapes: dict[Pile, Shape] = {}
        for (bay, row), looks in self._piles.items():
            centre = self._x(stacks.along_m(bay)), round(top + (row - 0.5) * height, 1)
            size = max(stacks.bay_m * self._scale - 1.5, 1), max(height - 1.5, 1)
            shown = [look for look in looks if look.moment <= plan.shown][-1]
            shapes[bay, row] = Shape(*centre, *size, *shown[1:], tuple(looks) if looks[1:] else ())
        plan.shapes += shapes.values()
        for row in range(1, rows + 1, 1 + rows // 6):
            plan.side_labels.append((top + (row - 0.5) * height, self._words("row_named", row=row)))
        last_bay = max(bay for bay, _ in self._piles)
        for bay in range(1, last_bay + 1, 5 * (1 + last_bay // 70)):
            plan.bay_labels.append(
                (self._x(stacks.along_m(bay)), self._words("bay_named", bay=bay))
            )
        plan.height = top + rows * height
        return shapes


def _pile_of(place: StackPlace) -> Pile:
    return place.bay, place.row or 1

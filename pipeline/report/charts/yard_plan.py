"""The tracks and the stacks from above: to scale along the rail, and in order across it."""

from dataclasses import dataclass, field

from railcrane.pipeline.report.rows import PlanRows
from railcrane.pipeline.report.words import Words
from railcrane.solvers.model.cargo.piles import tier_of
from railcrane.solvers.model.equipment import Container, Move, Wagon

# In the drawing's own units.
WIDTH = 900
LEFT = 100
TRACK_HEIGHT = 20
STACKS_HEIGHT = 200
AXIS_HEIGHT = 34
MOST_CARRIES = 120
"""More lines than this hide the yard."""


@dataclass(frozen=True)
class Shape:
    """A rectangle, by its centre."""

    x: float
    y: float
    width: float
    height: float
    kind: str
    label: str
    tip: str


@dataclass
class YardPlan:
    height: float = 0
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
        self._piles: dict[tuple[int, int], list[Container]] = {}
        for unit in problem.containers:
            if place := unit.stack_place:
                self._piles.setdefault((place.bay, place.row or 1), []).append(unit)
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
        ends = ((piles.get(lift.container), wagons.get(lift.wagon)) for lift in self._schedule)
        carries = [(pile, wagon) for pile, wagon in ends if pile and wagon]
        plan.carries = carries if len(carries) <= MOST_CARRIES else []
        step_m = 50 * (1 + int(self._last_m - self._first_m) // 600)
        plan.metre_labels = [(self._x(m), f"{m} m") for m in range(0, int(self._last_m), step_m)]
        plan.height += AXIS_HEIGHT
        return plan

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
            own = (lift for lift in self._schedule if lift.wagon == wagon)
            lifts = (f"{x.container.name}: {' → '.join(self._words.ends(x))}" for x in own)
            tip = "\n".join([self._words.wagon(wagon), *lifts])
            size = at.length * self._scale - 2, TRACK_HEIGHT - 5
            centre = self._x(at.centre), heights[at.track_name, wagon.train]
            shapes[wagon] = Shape(*centre, *size, "on-track", str(wagon.position), tip)
        self._plan.shapes += shapes.values()
        return shapes

    def _draw_stacks(self) -> dict[Container, Shape]:
        if not self._piles:
            return {}
        plan = self._plan
        stacks = self._problem.stacks
        rows = max(row for _, row in self._piles)
        height = min(STACKS_HEIGHT / rows, TRACK_HEIGHT)
        top = plan.height + TRACK_HEIGHT
        shapes: dict[Container, Shape] = {}
        for (bay, row), units in self._piles.items():
            centre = self._x(stacks.along_m(bay)), round(top + (row - 0.5) * height, 1)
            size = max(stacks.bay_m * self._scale - 1.5, 1), max(height - 1.5, 1)
            count = len({unit.name for unit in units})
            from_top = sorted(units, key=tier_of, reverse=True)
            tip = "\n".join(f"{u.stack} {u.name}: {self._words(u.move.value)}" for u in from_top)
            shape = Shape(*centre, *size, _kind(units), str(count) if count > 1 else "", tip)
            plan.shapes.append(shape)
            shapes |= dict.fromkeys(units, shape)
        for row in range(1, rows + 1, 1 + rows // 6):
            plan.side_labels.append((top + (row - 0.5) * height, self._words("row_named", row=row)))
        last_bay = max(bay for bay, _ in self._piles)
        for bay in range(1, last_bay + 1, 5 * (1 + last_bay // 70)):
            plan.bay_labels.append(
                (self._x(stacks.along_m(bay)), self._words("bay_named", bay=bay))
            )
        plan.height = top + rows * height
        return shapes


def _kind(units: list[Container]) -> str:
    """What a pile is mainly for."""
    if any(unit.goes_by_train for unit in units):
        return "for-train"
    return "stored" if all(unit.move is Move.STORED for unit in units) else "for-truck"

"""Problems in which every lift has fixed ends, so that any solver can order them.

Their places have no tiers, and so are in no pile. What the piles demand is stated with `after`.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import cycle

from railcrane.solvers.model.cargo.stock import Pile
from railcrane.solvers.model.equipment import Container, LiftKey, Move, StackPlace
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift, Schedule
from railcrane.solvers.stock.forecast import leaving_of

Waits = Mapping[LiftKey, Iterable[LiftKey]]
"""By lift: those that must end before it starts."""


class Fixed:
    """One such problem, with the way between its lifts and the real ones."""

    def __init__(self, problem: Problem, lifts: Sequence[Lift], waits: Waits) -> None:
        """Fix the ends of some lifts. Raises InputError if the `waits` go in a circle.

        Args:
            problem: The real one.
            lifts: All that are still to be made, each with its places in the stacks.
            waits: What the piles add to the problem's own.
        """
        self._real = problem
        done = problem.replan.done
        seen: Counter[str] = Counter()
        names = {}
        for unit in (lift.container for lift in (*done, *lifts)):
            seen[unit.name] += 1
            names[unit.key] = (
                f"{unit.name} ({seen[unit.name]})" if seen[unit.name] > 1 else unit.name
            )
        self._row_of = {x.container.key: self._row(x, names[x.container.key], ()) for x in done}
        for lift in lifts:
            unit = lift.container
            own = (other.key for other in problem.awaited.get(unit, ()))
            after = dict.fromkeys(
                names[key] for key in (*own, *waits.get(unit.key, ())) if key in names
            )
            self._row_of[unit.key] = self._row(lift, names[unit.key], tuple(after))
        self._lift_of = {self._row_of[x.container.key].key: x for x in (*done, *lifts)}
        rows = self._rows_in_listed_order()
        resumed = problem.replan.resumed and self.inward(problem.replan.resumed)
        replan = replace(problem.replan, done=self.inward(done), resumed=resumed)
        stacks = replace(problem.stacks, zones=())
        self.problem = replace(problem, containers=rows, replan=replan, stacks=stacks)

    def inward(self, lifts: Iterable[Lift]) -> Schedule:
        """Put real lifts in this problem's terms. Those that it lacks are left out."""
        known = (lift for lift in lifts if lift.container.key in self._row_of)
        return tuple(
            replace(x, container=self._row_of[x.container.key], stack=None, unload=None)
            for x in known
        )

    def outward(self, schedule: Schedule) -> list[Lift]:
        """Turn those of this problem's lifts that are still to be made into the real ones."""
        lifts = []
        for lift in self.problem.past.ahead(schedule):
            real = self._lift_of[lift.container.key]
            lifts.append(replace(lift, container=real.container, stack=real.stack))
        return lifts

    def _rows_in_listed_order(self) -> tuple[Container, ...]:
        """List the rows. Units on one wagon stand in the order of the list, so that is kept."""
        rows = dict(self._row_of)
        listed = []
        for unit in self._real.containers:
            if unit.key in rows:
                listed.append(rows.pop(unit.key))
            elif unit.move in (Move.STAY, Move.UNLOAD) and unit.key not in self._real.past.ends_s:
                listed.append(replace(unit, move=Move.STAY, stack=None, after=()))
        return (*listed, *rows.values())

    def _row(self, lift: Lift, name: str, after: tuple[str, ...]) -> Container:
        unit = replace(lift.container, name=name, after=after, leaves_s=None)
        if not unit.stack:
            return unit
        layout = self._real.layout
        place = lift.stack_place or StackPlace(layout.bay_near(layout.ends_of(lift)[0].along))
        unit = replace(unit, stack=_without_tier(place))
        if lift.is_shift and isinstance(lift.destination, StackPlace):
            return replace(unit, to_stack=_without_tier(lift.destination))
        return unit


def _without_tier(place: StackPlace) -> str:
    return str(place._replace(tier=None))


def as_stowed(problem: Problem, lifts: Sequence[Lift]) -> Fixed:
    """Fix a completed order. Each pile keeps the order of its lifts, and each unit that of its."""
    stock = problem.past.stock.copy()
    last: dict[Pile | str, LiftKey] = {}
    waits = {}
    for lift in lifts:
        touched: list[Pile | str] = [lift.container.name, *stock.apply(lift)]
        waits[lift.container.key] = [last[each] for each in touched if each in last]
        last |= dict.fromkeys(touched, lift.container.key)
    return Fixed(problem, lifts, waits)


def sketch(problem: Problem, is_top_down: bool) -> Fixed:
    """Fix a problem roughly, with no digs, and with guesses for the places that are to be chosen.

    Args:
        problem: The real one.
        is_top_down: Whether a lift waits for those that clear its way, unless they are due later.
    """
    layout, stock = problem.layout, problem.past.stock
    points = {wagon: layout.point_of(wagon) for wagon in problem.wagons}
    reached = [wagon for wagon, point in points.items() if layout.is_in_reach(point, point)]
    spread = [layout.bay_near(layout.at(wagon)) for wagon in reached]
    loads = {unit.name: unit for unit in problem.past.pending if unit.move is Move.LOAD}
    bays = cycle(spread or sorted({place.bay for place in stock.place_of.values()}) or [1])
    guesses: dict[str, StackPlace] = {}
    lifts = []
    for unit in sorted(problem.past.pending, key=lambda unit: unit.leaves_stack):
        if unit.enters_stack and unit.stack_place is None:
            load = loads.get(unit.name)
            near = (
                [unit.wagon]
                if unit.wagon
                else [w for w in reached if load and load.is_bound_for(w)]
            )
            bay = layout.bay_near(layout.at(near[len(guesses) % len(near)])) if near else next(bays)
            guesses[unit.name] = StackPlace(bay, 1)
        place = guesses.get(unit.name) or stock.place_of.get(unit.name)
        lifts.append(Lift(unit, unit.wagon, 0, 0, stack=place and str(place)))
    return Fixed(problem, lifts, _top_down(problem) if is_top_down else {})


def _top_down(problem: Problem) -> Waits:
    """Have a pick-up wait for those on top of it, and a set-down for those that it would cover."""
    stock = problem.past.stock
    pickups = {unit.name: unit for unit in problem.past.pending if unit.leaves_stack}
    due_s = {name: leaving_of(problem, unit).at_s for name, unit in pickups.items()}
    waits = {}
    for unit in problem.past.pending:
        in_the_way: Iterable[str] = ()
        at_s = max(unit.ready_s, unit.wagon.arrives_s if unit.wagon else 0)
        if unit.leaves_stack:
            in_the_way, at_s = stock.above(unit.name), due_s[unit.name]
        elif (place := unit.stack_place) and place.tier:
            piles = stock.covered(unit.name, place)
            in_the_way = (name for pile in piles for name in stock.piles.get(pile, {}).values())
        waits[unit.key] = [pickups[x].key for x in in_the_way if x in pickups and due_s[x] <= at_s]
    return waits

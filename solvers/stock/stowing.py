"""Completes an order of lifts with places and digs."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import partial

from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.layout import Point
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift
from railcrane.solvers.stock.forecast import Leaving, forecast
from railcrane.solvers.stock.stacker import NoPlaceError, Stacker


def completed(problem: Problem, order: Sequence[Lift], keeps_places: bool = True) -> list[Lift]:
    """Give an order's lifts their places in the stacks, and put the digs that it needs among them.

    Args:
        problem: The list, and the lifts already made.
        order: The lifts that are still to be made. Its shifts stay, if their units are there.
        keeps_places: Whether a lawful place that a lift has already is kept.

    Raises:
        NoPlaceError: A unit has nowhere to go.
    """
    if not problem.layout.has_stacks:
        return list(order)
    return Stowing(problem, order, keeps_places).finished().lifts


class Stowing:
    """An order that is being completed, one choice of a place at a time.

    Attributes:
        stacker: Has the stock after the lifts so far.
        lifts: Those lifts, with their places and their digs.
        step: How many of the order's own lifts are behind it.
    """

    def __init__(self, problem: Problem, order: Sequence[Lift], keeps_places: bool) -> None:
        self._problem = problem
        self._order = list(zip(order, _moments_s(problem, order), strict=True))
        self._listed = {lift.container.key for lift in (*problem.replan.done, *order)}
        self._crane_at: dict[int, Point] = {}
        self.stacker = _stacker_for(problem, order)
        self.stacker.keeps_places = keeps_places
        self.lifts: list[Lift] = []
        self.step = 0

    @property
    def is_complete(self) -> bool:
        """Whether all of the order's lifts are behind it."""
        return self.step == len(self._order)

    def copy(self) -> "Stowing":
        """Make a copy on which to try another place."""
        other = copy(self)
        other.stacker, other.lifts = self.stacker.copy(), self.lifts.copy()
        other._crane_at = self._crane_at.copy()
        return other

    def finished(self) -> "Stowing":
        """Go on to the end by the best places, and return itself."""
        while not self.is_complete:
            self.advance()
        return self

    def advance(self, rank: int = 0) -> None:
        """Go on until a place has been chosen, which is that of this rank, or to the end."""
        self.stacker.rank = rank
        self.stacker.offered = []
        while not (self.is_complete or self.stacker.offered):
            self._add_lift()

    def _add_lift(self) -> None:
        problem, stacker = self._problem, self.stacker
        wanted, now_s = self._order[self.step]
        unit = wanted.container
        if (unload := problem.piles.unload_of(unit)) and unload.key not in self._listed:
            wanted = replace(wanted, unload=unload)
        is_absent = unit.stack and not unit.enters_stack and unit.name not in stacker.stock.place_of
        if is_absent and not wanted.unload:
            self.lifts += [] if wanted.is_shift else [wanted]  # the checker says what is wrong
            self.step += 1
            return
        lift = _next_for(problem, stacker, wanted, now_s, self._crane_at.get(wanted.crane))
        stacker.apply(lift)
        self.lifts.append(lift)
        self._crane_at[lift.crane] = problem.layout.ends_of(lift)[1]
        self.step += lift.container.name == unit.name


def _stacker_for(problem: Problem, order: Sequence[Lift]) -> Stacker:
    """Make a stacker that knows from an order when, and to which wagon, today's units leave."""
    leavings = forecast(problem)
    moments_s = _moments_s(problem, order)
    for name, leaving in leavings.items():
        leavings[name] = leaving._replace(at_s=max(leaving.at_s, max(moments_s, default=0) + 1))
    for lift, at_s in zip(order, moments_s, strict=True):
        if lift.container.leaves_stack:
            leavings[lift.container.name] = Leaving(at_s, 0.1, (lift.wagon,) if lift.wagon else ())
    return Stacker(problem, problem.past.stock, leavings)


def _moments_s(problem: Problem, order: Sequence[Lift]) -> list[float]:
    """Give each lift a time that is later than the last one's, even if the order has none."""
    moments_s = [problem.replan.now_s]
    for lift in order:
        moments_s.append(max(moments_s[-1] + 1, lift.start_s, lift.container.ready_s))
    return moments_s[1:]


def _next_for(
    problem: Problem, stacker: Stacker, wanted: Lift, now_s: float, crane_at: Point | None
) -> Lift:
    """Get the next lift for one that is wanted, by its own crane if that can, or else another."""
    layout = problem.layout
    cranes = dict.fromkeys([wanted.crane, *range(1, problem.crane.count + 1)])
    if not (problem.crane.reach or problem.crane.out):
        return stacker.next_for(wanted, now_s, crane_at, lambda *_: True)
    try:
        own = partial(layout.is_in_reach, crane=wanted.crane)
        lift = stacker.next_for(wanted, now_s, crane_at, own)
    except NoPlaceError:
        lift = stacker.next_for(wanted, now_s, crane_at, layout.is_in_reach)
    able = (crane for crane in cranes if layout.is_in_reach(*layout.ends_of(lift), crane=crane))
    is_chosen = lift.is_shift or lift.stack
    return replace(lift, crane=next(able, lift.crane)) if is_chosen else lift


def has_choices(problem: Problem) -> bool:
    """Say whether a plan has more to decide at the stacks than the order of the listed lifts.

    It has not if each unit has its place, and no pile of it is shared with another lift or covered.
    """
    if not problem.layout.has_stacks:
        return False
    listed = set(problem.containers)
    if any(x.stack or x.unload or x.container not in listed for x in problem.replan.done):
        return True
    rows = [unit for unit in problem.past.pending if unit.stack]
    if any(unit.stack_place is None for unit in rows) or loads_to_bring_near(problem):
        return True
    stock = problem.past.stock
    user_of: dict[object, str] = {}
    for unit in rows:
        place = unit.stack_place
        for pile in stock.covered(unit.name, place) if place and place.tier else ():
            if user_of.setdefault(pile, unit.name) != unit.name:
                return True
    order = [Lift(unit, unit.wagon, 0, 0) for unit in sorted(rows, key=lambda x: x.leaves_stack)]
    return (
        bool(stock.piles or user_of or problem.stacks.zones) and completed(problem, order) != order
    )


def loads_to_bring_near(problem: Problem) -> list[str]:
    """Name the loads in piles whose trains are not in yet, if cranes may work ahead for them."""
    names = []
    for unit in problem.past.pending if problem.stacks.work_ahead else ():
        if unit.move is Move.LOAD and unit.name in problem.past.stock.piles_of:
            wagons = filter(unit.is_bound_for, problem.wagons)
            if any(wagon.arrives_s > problem.replan.now_s for wagon in wagons):
                names.append(unit.name)
    return names

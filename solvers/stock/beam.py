"""Searches for the places with which an order needs the fewest digs, by ever wider beams.

A beam keeps the most promising ways to have made the first choices, and extends each by its best
few places. Covering a unit that leaves earlier is charged at once, and not when it is dug away.
"""

from collections.abc import Sequence
from contextlib import suppress

from railcrane.solvers.core.clock import Clock
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift
from railcrane.solvers.stock.stacker import NoPlaceError
from railcrane.solvers.stock.stowing import Stowing

WIDTHS = (6, 24, 72, 200)
PLACES_TRIED = 4
MOST_STEPS = 6000
"""A beam's width times the choices. On a whole day, the time is better spent on the order."""
WORK_PER_STEP = 4e-4


def with_fewest_digs(problem: Problem, order: Sequence[Lift], clock: Clock) -> list[Lift]:
    """Complete an order afresh. Raises NoPlaceError if no way that was tried has room for all."""
    first = Stowing(problem, order, keeps_places=False)
    first.stacker.most_offered = PLACES_TRIED
    best = None
    with suppress(NoPlaceError):
        best = first.copy().finished()
    for width in WIDTHS:
        if best and (not _digs_twice(best.lifts) or width * best.stacker.choices > MOST_STEPS):
            break
        found = _search(first, width, clock)
        if found and (best is None or found.stacker.cost_s < best.stacker.cost_s):
            best = found
    return (best or first.finished()).lifts


def _search(first: Stowing, width: int, clock: Clock) -> Stowing | None:
    """Complete an order with a beam of a width, unless the time or the room runs out."""
    beam, complete = [first], []
    while beam and not clock.expired:
        clock.spend(WORK_PER_STEP * len(beam))
        beam = _extended(beam, width)
        complete += [each for each in beam if each.is_complete]
        beam = [each for each in beam if not each.is_complete]
    return min(complete, key=lambda each: each.stacker.cost_s, default=None)


def _extended(beam: list[Stowing], width: int) -> list[Stowing]:
    """Make one more choice in each way, and keep the best of all that differ."""
    candidates = []
    for parent in beam:
        with suppress(NoPlaceError):
            child = _advanced(parent, 0)
            prices_s = [choice.price_s for choice in child.stacker.offered] or [0]
            for rank, price_s in enumerate(prices_s):
                candidates.append(
                    (parent.stacker.price_s + price_s, -child.step, rank, parent, child)
                )
    kept: dict[object, Stowing] = {}
    for _, _, rank, parent, best_child in sorted(candidates, key=lambda each: each[:3]):
        child = _advanced(parent, rank) if rank else best_child
        kept.setdefault((child.step, frozenset(child.stacker.stock.place_of.items())), child)
        if len(kept) == width:
            break
    return list(kept.values())


def _advanced(parent: Stowing, rank: int) -> Stowing:
    child = parent.copy()
    child.advance(rank)
    return child


def _digs_twice(lifts: list[Lift]) -> bool:
    """Say whether a unit is dug from a place that was chosen. Only such digs can be saved."""
    placed = set()
    for lift in lifts:
        name = lift.container.name
        if lift.is_shift and name in placed:
            return True
        if lift.is_shift or (lift.container.enters_stack and not lift.container.stack_place):
            placed.add(name)
    return False

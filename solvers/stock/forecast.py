"""When each unit in the stacks is expected to leave, how surely, and towards where."""

from typing import NamedTuple

from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.problem_data import ProblemData

USUAL_STAY_S = 28 * 3600
"""The median in a Rotterdam terminal. It stands for a leaving time that nobody has given."""

BOOKED_SPREAD_S = 600.0
FORECAST_SPREAD_S = 7200.0
SPREAD_PER_LEAD = 0.15
"""A time is trusted the less, the further off it is. Taken as exact, a vague one misleads."""


class Leaving(NamedTuple):
    """What is expected of a unit's pick-up.

    Attributes:
        at_s: Its time.
        spread_s: How far off that may well be.
        wagons: Those of which one will take the unit, if it leaves by train.
    """

    at_s: float
    spread_s: float
    wagons: tuple[Wagon, ...] = ()


def forecast(problem: ProblemData) -> dict[str, Leaving]:
    """Work out each unit's leaving from the list: by its pick-up, its `leaves_s`, or the usual."""
    leavings = {}
    for unit in sorted(problem.containers, key=lambda unit: unit.leaves_stack):
        if unit.stack:
            leavings[unit.name] = leaving_of(problem, unit)
    return leavings


def leaving_of(problem: ProblemData, unit: Container) -> Leaving:
    """Work out what one row says of its unit's leaving."""
    if unit.leaves_stack:
        wagons = tuple(filter(unit.is_bound_for, problem.wagons)) if unit.move is Move.LOAD else ()
        at_s = max(unit.ready_s, min((wagon.arrives_s for wagon in wagons), default=0))
        return Leaving(at_s, BOOKED_SPREAD_S, wagons)
    if unit.leaves_s is not None:
        lead_s = max(unit.leaves_s, 0)
        return Leaving(lead_s, FORECAST_SPREAD_S + SPREAD_PER_LEAD * lead_s)
    return Leaving(USUAL_STAY_S, USUAL_STAY_S / 2)

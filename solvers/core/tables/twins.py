"""Which lifts may be the two halves of a twin lift, for every solver."""

from railcrane.solvers.core.arrays import row_of
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.tables.yard import Timing, Yard
from railcrane.solvers.model.equipment import Container, Move
from railcrane.solvers.model.problem import Problem

TWIN_FT = 20
NO_TWIN = 0


def twin_groups(problem: Problem, lifts: list[Container]) -> list[int]:
    """By lift: a number that it shares with all that could be its other half, or NO_TWIN."""
    numbers: dict[object, int] = {}
    groups = []
    for unit in lifts:
        is_candidate = unit.size == TWIN_FT and not (unit.stack or problem.is_unweighed(unit))
        kind = unit.tenant, unit.wagon if unit.move is Move.UNLOAD else None
        groups.append(numbers.setdefault(kind, len(numbers) + 1) if is_candidate else NO_TWIN)
    has_a_pair = len(numbers) < len(groups) - groups.count(NO_TWIN)
    return groups if problem.crane.twin_lift and has_a_pair else [NO_TWIN] * len(lifts)


def has_twins(yard: Yard) -> bool:
    """Whether any two lifts could be one."""
    return bool(yard.lifts.twin_group.any())


@inline
def can_twin(yard: Yard, timing: Timing, one: int, here: int, other: int, there: int) -> bool:
    """Whether two lifts, in these two places, can be one."""
    first = yard.lifts[one]
    second = yard.lifts[other]
    if first.twin_group == NO_TWIN or first.twin_group != second.twin_group:
        return False
    if first.weight + second.weight > timing.twin_weight:
        return False
    for index in row_of(timing.links.predecessors, other):
        if timing.links.predecessors[index] == one:
            return False
    a = yard.places[here]
    b = yard.places[there]
    return a.wagon == b.wagon and a.deck == b.deck and abs(a.offset - b.offset) == TWIN_FT

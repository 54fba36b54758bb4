"""What becomes of a unit whose move is not made, and of the moves that depended on that one."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from railcrane.solvers.model.cargo.piles import Piles
from railcrane.solvers.model.equipment import Container, Move


def with_dependents(
    containers: Sequence[Container], cancelled: Iterable[Container]
) -> dict[Container, Container]:
    """Find all moves that cannot be made, each with the `cancelled` move that is the cause.

    A unit that is never set down in a stack cannot be picked up there.
    """
    pickup_of = {first: second for second, first in Piles(containers).first_row.items()}
    causes = {unit: unit for unit in cancelled}
    return {pickup_of[unit]: unit for unit in causes if unit in pickup_of} | causes


def move_instead(unit: Container, is_set_down_first: bool) -> Move | None:
    """Say where a unit is if its move is not made: it stays aboard, or stays stored.

    None means that the row has no more to say: the unit never comes, or its other row has it.
    """
    if unit.move is Move.UNLOAD:
        return Move.STAY
    if unit.leaves_stack and unit.stack_place and not is_set_down_first:
        return Move.STORED
    return None


def without_moves(
    containers: Sequence[Container], cancelled: Iterable[Container]
) -> list[Container]:
    """Return the rows that are left if these moves, and those that depend on them, are not made."""
    unmade = with_dependents(containers, cancelled)
    first_row = Piles(containers).first_row
    units = []
    for unit in containers:
        if unit not in unmade:
            units.append(unit)
            continue
        move = move_instead(unit, unit in first_row)
        if move is Move.STAY:
            units.append(replace(unit, move=move, stack=None, after=()))
        elif move is Move.STORED:
            units.append(replace(unit, move=move, wagon=None, offset_ft=None, tier=None, after=()))
    return units

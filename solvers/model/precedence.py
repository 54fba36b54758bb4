"""Which lifts must wait for which: by the column `after`, by pinned turns, and for a set-down."""

from collections.abc import Callable, Mapping
from graphlib import CycleError, TopologicalSorter

from railcrane.solvers.model.equipment import Container
from railcrane.solvers.model.errors import InputError, did_you_mean
from railcrane.solvers.model.problem_data import ProblemData
from railcrane.solvers.model.wording import phrase


def awaited_lifts(
    problem: ProblemData, is_sure: Callable[[Container], bool]
) -> dict[Container, list[Container]]:
    """Find, for each container, those whose lifts must end before its own starts.

    Args:
        problem: The list.
        is_sure: Whether every plan still has to lift a container.

    Raises:
        InputError: A container comes after one that is not lifted.
    """
    named: dict[str, list[Container]] = {}
    for unit in problem.to_lift:
        named.setdefault(unit.name, []).append(unit)
    turns: dict[str | None, dict[int, list[Container]]] = {}
    for unit in problem.to_lift:
        if unit.pinned_turn is not None:
            turns.setdefault(unit.turn_group, {}).setdefault(unit.pinned_turn, []).append(unit)
    awaited = {}
    for unit in problem.containers:
        before = []
        for name in unit.after:
            if name not in named:
                hint = did_you_mean(name, sorted(named.keys() - {unit.name}))
                raise InputError(
                    phrase(
                        "{name} comes after '{other_name}', which is not lifted{hint}",
                        name=unit.name,
                        other_name=name,
                        hint=hint,
                    )
                )
            before += named[name]
        if unit.pinned_turn is not None and unit.is_lifted:
            before += _earlier_turns(turns[unit.turn_group], unit.pinned_turn, is_sure)
        if first := problem.piles.first_row.get(unit):
            before.append(first)
        awaited[unit] = before
    return awaited


def require_no_circle(awaited: Mapping[Container, list[Container]]) -> None:
    """Raise InputError if some lifts wait for each other."""
    try:
        TopologicalSorter({unit: own for unit, own in awaited.items() if own}).prepare()
    except CycleError as error:
        units = error.args[1]
        circle = " after ".join(unit.name for unit in reversed(units))
        raise InputError(
            phrase("the column 'after' goes in a circle: {circle}", circle=circle),
            "circle_of_after",
        ) from None


def _earlier_turns(
    turns: Mapping[int, list[Container]], turn: int, is_sure: Callable[[Container], bool]
) -> list[Container]:
    """List the lifts of the turns before one, back to a turn that is sure to be taken.

    That one waits for all turns before it, so they need not be listed.
    """
    lifts = []
    for earlier in sorted(turns, reverse=True):
        if earlier < turn:
            lifts += turns[earlier]
            if any(map(is_sure, turns[earlier])):
                break
    return lifts

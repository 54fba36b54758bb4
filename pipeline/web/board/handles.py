"""What the board's forms call a lift, since a container's name may hold any letters."""

import hashlib
from collections.abc import Collection
from functools import lru_cache

from railcrane.pipeline.service.board import Board
from railcrane.pipeline.text.messages import label
from railcrane.pipeline.web.wording import PageWords
from railcrane.solvers.model.equipment import Container, LiftKey
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.revision.situation import Situation


def handle_of(unit: Container) -> str:
    """Make a lift's name for forms and addresses. It stays the same in a newer list."""
    return hashlib.sha256(f"{unit.move} {unit.key[0]}".encode()).hexdigest()[:12]


@lru_cache(maxsize=8)
def units_of(board: Board) -> dict[str, Container]:
    """Collect by handle the lifts of the list, and any others that the two plans still have."""
    if not board.shift.in_force:
        return {}
    problems = board.in_force.problem, board.shown.problem, board.listed
    lifts = *board.in_force.plan.schedule, *board.shown.plan.schedule
    units = [unit for problem in problems for unit in problem.to_lift]
    units += [lift.container for lift in lifts if lift.is_shift]
    return {handle_of(unit): unit for unit in units}


def unit_named(board: Board, handle: str) -> Container:
    """Find a form's lift. Raises InputError if the shift has it no longer."""
    if (unit := units_of(board).get(handle)) is None:
        raise InputError(label("no_such_lift"))
    return unit


def words_of(board: Board) -> PageWords:
    """Get the page's words, in a board's language and with its clock."""
    return PageWords(board.language, board.timetable)


def pins_of(situation: Situation, key: LiftKey) -> list[str]:
    """Name a lift's pins as the forms do: its `place`, and its turn as a `lift`."""
    pinned: dict[str, Collection[LiftKey]] = {
        "place": situation.pinned_places,
        "lift": situation.pinned_turns,
    }
    return [name for name, keys in pinned.items() if key in keys]

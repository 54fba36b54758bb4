"""What is settled, and what is wrong, between the rows that concern the stacks."""

from railcrane.pipeline.manifest.cancelled_rows import PICK_UP, SET_DOWN
from railcrane.pipeline.manifest.entries import Entry
from railcrane.pipeline.sheets.answers import Answer, choices, column_answers
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.text.messages import Shortlist
from railcrane.solvers.model.cargo.piles import Piles
from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.terminal import Stacks

USUAL_LENGTHS_M = ("13.6", "19.7", "26.7")
"""Of wagons of 40, 60 and 80 ft."""


def settle_stacks(entries: list[Entry], wagons: list[Wagon], findings: Findings) -> bool:
    """Give a unit's second row the place of its first. Returns whether places can be used.

    They need the wagons' lengths. A list that was accepted without those has its places dropped.
    """
    set_down = _set_down_at(entries)
    for entry in (entry for entry in entries if entry.move in PICK_UP):
        if not entry.row["stack"] and set_down.get(entry.container):
            entry.values["stack"] = set_down[entry.container]
    placed = [entry for entry in entries if entry["stack"]]
    if not placed or not wagons or any(wagon.length_m for wagon in wagons):
        return True
    row = placed[0].row
    answers = choices("wagon_length_m", *USUAL_LENGTHS_M)
    answers += (Answer(("answers", "wagon_length_m"), "17.5", is_example=True),)
    if row["stack"] and not any(entry.move in ("collect", "deliver") for entry in entries):
        answers += column_answers(row.title_of("stack"))
    examples = Shortlist(tuple(entry["stack"] for entry in placed), most=3)
    findings.ask("stacks_without_lengths", row.location("stack"), answers, examples=examples)
    findings.raise_errors()
    for entry in placed:
        entry.values["stack"] = None
    return False


def check_rows(entries: list[Entry], stacks: Stacks, findings: Findings) -> None:
    """Name the row of each repeated container, and of each place that cannot be."""
    rows = [
        (entry, _bare(entry, entry["stack"]))
        for entry in entries
        if entry.container and entry.move != "empty"
    ]
    entry_of = {id(unit): entry for entry, unit in rows}
    faulted = {error.location for error in findings.errors}
    for code, unit, other in Piles([unit for _, unit in rows]).faults(stacks):
        row = entry_of[id(unit)].row
        where = row.location("container" if code == "repeated_container" else "stack")
        if where in faulted:
            continue
        faulted.add(where)
        values = {"name": unit.name, "stack": unit.stack, "last": stacks.last_bay}
        rival = {"other": other.name, "there": other.stack}
        findings.error(where, code, location=entry_of[id(other)].row.location(), **values, **rival)


def bare_units(entries: list[Entry]) -> dict[int, Container]:
    """By index: all that the piles need to know of each row that has a unit."""
    places = _set_down_at(entries)
    units = {}
    for index, entry in enumerate(entries):
        if entry.container and entry.move != "empty":
            second_place = places.get(entry.container) if entry.move in PICK_UP else None
            units[index] = _bare(entry, entry["stack"] or second_place)
    return units


def _set_down_at(entries: list[Entry]) -> dict[str, str | None]:
    return {entry.container: entry["stack"] for entry in entries if entry.move in SET_DOWN}


def _bare(entry: Entry, stack: str | None) -> Container:
    """A row as the piles see it, whatever other faults it has."""
    wagon = Wagon(1) if entry.move in ("unload", "stay") else None
    return Container(entry.container, Move(entry.move), wagon=wagon, stack=stack)

"""What statuses do: a cancelled or held unit stays put, and a defective wagon takes no load."""

import re
from collections.abc import Iterator
from dataclasses import replace

from railcrane.pipeline.manifest.entries import LIFTS, Entry
from railcrane.pipeline.manifest.stack_rows import bare_units
from railcrane.pipeline.settings.dialect import STATUSES
from railcrane.pipeline.sheets.answers import Answer, column_answers
from railcrane.pipeline.sheets.diagnostics import Location
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.tables.cells.names import whole
from railcrane.pipeline.tables.table import Row
from railcrane.pipeline.tables.vocabulary import STATUS_KEYS, fold, is_word
from railcrane.pipeline.text.messages import Message
from railcrane.solvers.model.cargo.cancelling import move_instead, with_dependents
from railcrane.solvers.model.cargo.piles import Piles
from railcrane.solvers.model.equipment import Move


def with_statuses(entries: list[Entry], findings: Findings) -> list[Entry]:
    """Return the entries as they are to be planned, without the moves that are not made today."""
    holds: dict[int, Location] = {}
    for index, entry in enumerate(entries):
        closes, holds_unit = _effects(entry, findings)
        if stored := entry["in_stock"]:
            holds_unit = holds_unit or _effects(replace(stored, move=entry.move), findings)[1]
        # A wagon is defective if any of its rows says so.
        entry.values["defective"] = True if closes else None
        if closes:
            findings.warn("defective_wagon", closes)
        if entry.move in LIFTS and entry.row.is_cancelled:
            holds[index] = entry.row.location()
        elif entry.move in LIFTS and holds_unit:
            holds[index] = holds_unit
    _close_whole_cars(entries)
    return _without_moves(entries, holds, findings) if holds else entries


def _without_moves(
    entries: list[Entry], holds: dict[int, Location], findings: Findings
) -> list[Entry]:
    """Take out the moves that are cancelled or held.

    `holds` has the cell or the row that stops each of those entries, by its index.
    """
    units = bare_units(entries)
    first_row = Piles(list(units.values())).first_row
    causes = with_dependents(list(units.values()), (units[at] for at in holds if at in units))
    planned = []
    for index, entry in enumerate(entries):
        if units.get(index) not in causes:
            planned.append(entry)
            continue
        unit = units[index]
        location = holds.get(index, entry.row.location())
        case = Message("unit_at", name=entry.container, location=location)
        move = move_instead(unit, unit in first_row)
        if causes[unit] != unit:
            findings.warn("depends_on_unmade", case, other=causes[unit].name)
        elif not entry.row.is_cancelled:
            findings.warn("on_hold", case)
        elif move:
            findings.warn("cancelled_stays", case)
        planned += _left_in_place(entry, move)
    unlifted = {unit.name for unit in causes} - {e.container for e in planned if e.move in LIFTS}
    for entry in (entry for entry in planned if entry["after"]):
        entry.values["after"] = tuple(name for name in entry["after"] if name not in unlifted)
    return planned


def _effects(entry: Entry, findings: Findings) -> tuple[Location | None, Location | None]:
    """The cell that closes an entry's wagon, and the cell that holds its unit."""
    row = entry.row
    closes = row.location("defective") if entry["defective"] else None
    holds = row.location("hold") if row["hold"] and not _says_no(row, "hold") else None
    for where, _ in _bad_statuses(row, "wagon_status", findings):
        closes = where
    if entry.move in ("load", "collect") and _is_withheld(entry):
        holds = row.location("released")
    statuses = list(_bad_statuses(row, "status", findings))
    if entry["damaged"]:
        statuses.append((row.location("damaged"), "barred"))
    for where, status in statuses:
        if status == "defective" or (status == "barred" and entry.move != "load"):
            closes = where
        else:
            holds = where
    if entry.move == "empty":
        return closes or holds, None
    return (closes, holds) if entry.label else (None, holds or closes)


def _is_withheld(entry: Entry) -> bool:
    """A blank says no as well, in a column where only the released units have a mark."""
    if entry["released"] is not None or "released" not in entry.row.columns:
        return entry["released"] is False
    return entry.row.table.marks_only("released")


def _close_whole_cars(entries: list[Entry]) -> None:
    """Platforms cannot be parted, so a fault of one is the car's."""

    def car_of(entry: Entry) -> tuple[object, ...]:
        return entry["train"], *(
            fold(entry.row[name]) for name in ("position", "wagon", "wagon_number")
        )

    closed = {car_of(entry) for entry in entries if entry["defective"] and entry["platform"]}
    for entry in (entry for entry in entries if closed and entry.label and car_of(entry) in closed):
        entry.values["defective"] = True


def _says_no(row: Row, column: str) -> bool:
    return is_word(whole(row[column]), "no") or row.table.vocabulary.status(row[column]) == "ok"


def _bad_statuses(row: Row, column: str, findings: Findings) -> Iterator[tuple[Location, str]]:
    for own in row.each(column):
        if (status := row.table.vocabulary.status(own[column])) is None:
            _ask_about_status(own, column, findings)
        elif status not in ("ok", "cancelled"):
            yield own.location(column), status


def _ask_about_status(row: Row, column: str, findings: Findings) -> None:
    word = row[column]
    # Hydra takes only Latin letters in a setting's name.
    if re.fullmatch(r"[A-Za-z][A-Za-z\d ]*", word):
        answers = [Answer(("statuses", word), status) for status in STATUSES]
    else:
        answers = [Answer(("synonyms", key), word) for key in STATUS_KEYS]
    answers += column_answers(row.title_of(column))
    findings.ask("unknown_status", row.location(column), answers, text=word)


def _left_in_place(entry: Entry, move: Move | None) -> list[Entry]:
    """What is left of an entry whose unit is not lifted, but has this move instead."""
    values = entry.values | {"after": None}
    if move is Move.STAY:
        return [replace(entry, move="stay", values=values | {"stack": None})]
    left = []
    if entry["defective"]:
        left.append(replace(entry, move="empty", container="", values={"defective": True}))
    if move is Move.STORED:
        left.append(replace(entry, move="stored", label=None, values=values | {"offset_ft": None}))
    return left

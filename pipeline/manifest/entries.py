"""Turns a manifest's rows into typed entries, each judged on its own."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import count
from typing import Any

from railcrane.pipeline.manifest.cancelled_rows import drop_idle_cancelled, restore_cancelled
from railcrane.pipeline.manifest.row_forms import count_from_one, make_plain
from railcrane.pipeline.manifest.weights import ask_about_units, check_units, settle_weight
from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.json.portbase import CompositionSheet
from railcrane.pipeline.tables.cells.names import (
    container_name,
    is_container_number,
    right_check_digit,
)
from railcrane.pipeline.tables.cells.sizes import kind_in_size
from railcrane.pipeline.tables.cells.values import Values
from railcrane.pipeline.tables.cells.wagon_labels import WagonLabel, label_of, serial_is_position
from railcrane.pipeline.tables.columns import COLUMNS, WAGON_LABELS, Kind, Owner
from railcrane.pipeline.tables.conventions import Conventions
from railcrane.pipeline.tables.table import Row, Table
from railcrane.pipeline.tables.table_moves import moves_by_table
from railcrane.pipeline.text.messages import Message
from railcrane.solvers.model.errors import did_you_mean

AT_STACKS = ("collect", "deliver", "stored")
MOVES = ("unload", "load", "empty", "stay", *AT_STACKS)
LIFTS = ("unload", "load", "collect", "deliver")
# What shows that a row is about a unit, even if it has no container number.
UNIT_COLUMNS = ("size", "weight_t", "net_t", "unit_tare_t")
_CUT_SHORT = re.compile(r"\d[.,]\d+E\+\d+", re.IGNORECASE)


@dataclass(frozen=True)
class Entry:
    row: Row
    move: str
    container: str
    label: WagonLabel | None
    values: dict[str, Any]
    """By column name."""

    def __getitem__(self, column: str) -> Any:
        return self.values.get(column)


def row_order(entry: Entry) -> tuple[bool, bool]:
    """Give a row's sort key, by which a file that lists only wagons decides their order."""
    return entry.move == "load", "container" in entry.row.table.columns


def read_entries(tables: list[Table], conventions: Conventions, findings: Findings) -> list[Entry]:
    """The typed values of the tables' rows. Faults go to `findings`."""
    hints = moves_by_table(tables, findings)
    if any(isinstance(table.sheet, CompositionSheet) for table in tables):
        hints = [hint or "load" for hint in hints]  # no row then takes its wagon from the one above
    else:
        restore_cancelled(tables)
    for table, hint in zip(tables, hints, strict=True):
        _require_containers(table, findings)
        check_units(table, findings)
        make_plain(table, hint, findings)
    drop_idle_cancelled(tables, hints)
    rows = [row for table in tables for row in table.rows]
    if len(rows) > limits.ROWS:
        raise findings.too_many("rows", limits.ROWS)
    count_from_one(rows, findings)
    _require_wagons(rows, findings)
    values = Values(rows, conventions, findings)
    if len(values.names["tenant"]) > limits.TENANTS:
        raise findings.too_many("tenants", limits.TENANTS)
    reader = _EntryReader(rows, values, findings)
    entries = [entry for pair in zip(tables, hints, strict=True) for entry in reader.entries(*pair)]
    ask_about_units(rows, findings)
    return entries


def _require_containers(table: Table, findings: Findings) -> None:
    """Report a missing column of containers once, rather than for each row."""
    if "container" in table.columns:
        return
    moves = {table.vocabulary.move(row["move"]) for row in table.rows}
    unknown = [
        (at, text) for at, text in table.ignored.items() if not table.vocabulary.ignores(text)
    ]
    cells = [table.sheet.rows[row.number] for row in table.rows]
    near = [
        text
        for at, text in unknown
        if table.vocabulary.nearest_heading(text) == "container"
        or any(is_container_number("".join(row[at : at + 1])) for row in cells)
    ]
    header = table.sheet.location(table.header_row)
    if near:
        raise findings.refusal("likely_container_column", header, heading=near[0])
    if moves & set(MOVES) - {"empty"} or any(row["tenant"] for row in table.rows):
        raise findings.refusal("no_container_column", header)


def _require_wagons(rows: list[Row], findings: Findings) -> None:
    """Report a missing column of wagons once. Only the trucks at the stacks need none."""
    at_train = [row for row in rows if row.table.vocabulary.move(row["move"]) not in AT_STACKS]
    labels = [name for name in WAGON_LABELS if name != "serial"]
    if not at_train or any(row[name] for row in rows for name in labels):
        return
    tables = list({id(row.table): row.table for row in rows}.values())
    if any(serial_is_position(table, Findings("")) for table in tables):
        return
    has_column = any(name in table.columns for table in tables for name in labels)
    findings.raise_errors()
    raise findings.refusal("no_wagon_listed" if has_column else "no_wagon_column")


class _EntryReader:
    def __init__(self, rows: list[Row], values: Values, findings: Findings) -> None:
        self._values = values
        self._findings = findings
        taken = {row["container"] for row in rows}
        self._bookings = (name for n in count(1) if (name := f"Booking {n}") not in taken)

    def entries(self, table: Table, hint: str | None) -> list[Entry]:
        by_serial = serial_is_position(table, self._findings)
        entries = [entry for row in table.rows if (entry := self._entry(row, hint, by_serial))]
        self._size_companions(entries)
        return entries

    def _size_companions(self, entries: list[Entry]) -> None:
        """Containers that share a row share its wagon, which two without a size could not."""
        aboard = [entry for entry in entries if entry.move in ("unload", "stay")]
        in_row = Counter(entry.row.number for entry in aboard)
        for entry in (e for e in aboard if in_row[e.row.number] > 1 and e["size"] is None):
            entry.values["size"] = 20
            self._findings.note("assumed_twenty_ft", entry.row.location())

    def _entry(self, row: Row, hint: str | None, by_serial: bool) -> Entry | None:
        label = label_of(row, by_serial, self._findings)
        if (
            row.table.vocabulary.move(row["move"]) in AT_STACKS
            and label
            and label.column == "serial"
        ):
            label = None  # it only counts the row
        if set(row.cells) <= {"serial", "step", "status", "cancelled", "hold"} and not label:
            row.table.left_out.append((row.number, "is_unread"))
            return None
        if (move := self._move(row, label, hint)) is None:
            return None
        name = container_name(row["container"])
        is_booked = any(row[column] for column in (*UNIT_COLUMNS, "tenant", "destination"))
        if move == "load" and not name and is_booked:
            name = next(self._bookings)
            self._findings.note("booking", row.named(name))
        typed = (COLUMNS[column] for column in row.cells)
        read = (c.name for c in typed if c.kind is not Kind.OWN and c.owner is not Owner.ORDER)
        entry = Entry(row, move, name, label, {c: self._values.read(row, c) for c in read})
        if not row["kind"] and (kind := kind_in_size(row["size"])):
            entry.values["kind"] = kind
        if move != "empty":
            settle_weight(row, entry.values, self._findings)
        if entry["tare_t"] == 0:
            entry.values["tare_t"] = None
            if label:
                self._findings.warn("zero_weight", row.location("tare_t"))
        self._check(entry)
        return entry

    def _move(self, row: Row, label: WagonLabel | None, hint: str | None) -> str | None:
        if text := row["move"]:
            if not (move := row.table.vocabulary.move(text)):
                advice = did_you_mean(text, MOVES) or Message("the_moves")
                self._findings.error(row.location("move"), "not_a_move", text=text, hint=advice)
            return move
        is_unit = row["container"] or (not label and any(row[column] for column in UNIT_COLUMNS))
        if not is_unit and (row["tenant"] or not label):
            self._findings.error(row.location("container"), "no_container")
        elif not is_unit:
            return "empty"
        elif not label and hint in AT_STACKS and row["stack"]:
            return hint
        elif not label:
            return "unload" if hint == "unload" else "load"
        elif "move" in row.columns:
            self._findings.error(row.location("move"), "no_move", name=row["container"])
        else:
            move = hint if hint in ("load", "stay") else "unload"
            self._findings.note("assumed_move", move=move)
            return move
        return None

    def _check(self, entry: Entry) -> None:
        row = entry.row
        name = entry.container
        error = self._findings.error
        if entry.move == "empty" and name:
            error(row.location("container"), "empty_with_container", name=name)
        if entry.move == "empty" and any(entry[column] for column in UNIT_COLUMNS):
            self._findings.warn("empty_with_figures", row.location())
        if entry.move != "empty" and not name:
            error(row.location("container"), "move_without_container", move=entry.move)
        if entry.move in AT_STACKS and entry.label:
            error(row.location("wagon"), "wagon_at_stacks", move=entry.move)
        if entry.move in ("stay", "empty") and entry.values.pop("stack", None):
            self._findings.note("stack_without_lift", row.location("stack"), move=entry.move)
        if entry.move not in ("load", *AT_STACKS) and not entry.label:
            error(row.location("wagon"), "move_without_wagon", move=entry.move)
        if entry["offset_ft"] is not None and not entry.label:
            error(row.location("offset_ft"), "offset_without_wagon", name=name)
        if name and (digit := right_check_digit(name)):
            where = row.location("container")
            self._findings.note("check_digit", name=name, location=where, digit=digit)
        if _CUT_SHORT.fullmatch(name):
            self._findings.warn("container_cut_short", row.location("container"))

"""Reads one cell, in the way that its column declares."""

import re
from dataclasses import replace
from typing import Any

from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.sheet import Number
from railcrane.pipeline.tables.cells.hazards import read_hazards
from railcrane.pipeline.tables.cells.names import Spellings, container_name, whole
from railcrane.pipeline.tables.cells.numbers import decimal_mark, read_number
from railcrane.pipeline.tables.cells.places import PlaceReader
from railcrane.pipeline.tables.cells.sizes import read_size
from railcrane.pipeline.tables.cells.times import TimeReader
from railcrane.pipeline.tables.columns import COLUMNS, POUND_T, TONNES, Column, Kind, Owner
from railcrane.pipeline.tables.conventions import Conventions
from railcrane.pipeline.tables.table import Row, Table
from railcrane.pipeline.tables.vocabulary import fold, is_word, kind_named, tier_named
from railcrane.pipeline.text.messages import CellError

HEAVIEST_CAR_T = 400
"""The payload of a car of five platforms is less."""
_NUMERIC = (Kind.NUMBER, Kind.COUNT, Kind.DURATION, Kind.MOMENT)
_DURATION = re.compile(r"(?:(\d{1,2}):)?(\d{1,2}):([0-5]\d)")


class Values:
    def __init__(self, rows: list[Row], conventions: Conventions, findings: Findings) -> None:
        self._findings = findings
        self._times = TimeReader(rows, conventions.timetable, findings)
        self._places = PlaceReader(rows, findings)
        self._sizes = {fold(code): feet for code, feet in conventions.sizes.items()}
        self.names = {
            column.name: Spellings(row[column.name] for row in rows)
            for column in COLUMNS.values()
            if column.kind is Kind.NAME
        }
        cells = (row[name] for row in rows for name in row.cells if COLUMNS[name].kind in _NUMERIC)
        marks = set(map(decimal_mark, cells)) - {None}
        self._decimal_mark = marks.pop() if len(marks) == 1 else None

    def read(self, row: Row, name: str) -> Any:
        """Read a cell's value.

        Returns None for a blank, and for a wrong one after recording why.
        """
        column = COLUMNS[name]
        readers = {
            Kind.NAME: self._name,
            Kind.NUMBER: self._number,
            Kind.COUNT: self._count,
            Kind.DURATION: self._duration,
            Kind.MOMENT: self._moment,
            Kind.SIZE: self._size,
            Kind.UNIT_KIND: self._unit_kind,
            Kind.FLAG: self._flag,
            Kind.HAZARD: self._hazard,
            Kind.TIER: self._tier,
            Kind.CONTAINERS: self._containers,
            Kind.STACK: self._stack,
        }
        try:
            return readers[column.kind](row, column) if row[name] else None
        except CellError as error:
            self._findings.fault(row.location(name), error.message)
            return None

    def _name(self, row: Row, column: Column) -> str | None:
        return self.names[column.name][row[column.name]]

    def _number(self, row: Row, column: Column) -> float:
        unit = row.heading(column.name).unit
        if column.unit == "t":
            unit = _unit_beside(row, column.name) or unit
        if column.unit == "t" and unit not in column.units:
            unit = row.table.weight_unit
        if unit in ("ton", "tons") and _has_pounds(row.table):
            unit = "shortton"  # what a ton is, where pounds are used
        if column.name == "payload_t" and (row["platform"] or row["slot"]):
            column = replace(column, bounds=(column.bounds[0], HEAVIEST_CAR_T))
        # Semicolons come from a locale whose point may separate thousands.
        usual = None if row.table.sheet.delimiter == ";" else "."
        return read_number(row[column.name], column, unit, self._decimal_mark, usual)

    def _count(self, row: Row, column: Column) -> int:
        if not (number := self._number(row, column)).is_integer():
            raise CellError("not_whole", text=row[column.name])
        return int(number)

    def _duration(self, row: Row, column: Column) -> float:
        """01:30 is a minute and a half, since no lift takes hours."""
        if not (found := _DURATION.fullmatch(row[column.name])):
            return self._number(row, column)
        hours, minutes, seconds = (int(part or 0) for part in found.groups())
        if found[1] and not seconds and hours:
            raise CellError("long_lift_time", text=found[0])
        total = Number(3600 * hours + 60 * minutes + seconds)
        return read_number(total, column, "s", None, ".")

    def _moment(self, row: Row, column: Column) -> float:
        return self._times.read(row, column.name, lambda: self._number(row, column))

    def _size(self, row: Row, column: Column) -> int:
        text = row[column.name]
        if given := self._sizes.get(fold(whole(text))):
            return given
        feet, other = read_size(text, is_iso="iso" in fold(row.title_of(column.name)))
        if other:
            key = fold(text).upper()
            self._findings.warn("unclear_size", text=text, feet=feet, other=other, key=key)
        return feet

    def _unit_kind(self, row: Row, column: Column) -> str:
        if (kind := kind_named(row[column.name])) is None:
            raise CellError("not_a_kind", text=row[column.name])
        return kind

    def _flag(self, row: Row, column: Column) -> bool:
        text = whole(row[column.name])
        if not (is_word(text, "yes") or is_word(text, "no")):
            raise CellError("not_a_flag", text=text)
        return is_word(text, "yes")

    def _hazard(self, row: Row, column: Column) -> str | None:
        """Those of all its columns, each of which answers for its own cell."""
        classes = []
        for own in row.each(column.name):
            try:
                classes += read_hazards(own[column.name])
            except CellError as error:
                self._findings.fault(own.location(column.name), error.message)
        return ";".join(dict.fromkeys(classes)) or None

    def _tier(self, row: Row, column: Column) -> int:
        text = row[column.name]
        if tier := tier_named(text):
            return tier
        if not any(map(str.isdigit, text)):
            raise CellError("not_a_tier", text=text)
        return self._count(row, column)

    def _containers(self, row: Row, column: Column) -> tuple[str, ...]:
        names = (whole(name.strip()) for name in row[column.name].split(";"))
        return tuple(container_name(name) for name in names if name)

    def _stack(self, row: Row, column: Column) -> str | None:
        return self._places.read(row)


def _unit_beside(row: Row, name: str) -> str | None:
    """Find a weight's unit in a column of units: the one right after it, or else the only one.

    That of the units' weights does not speak for a wagon's figures.
    """
    cells = {own.columns["weight_unit"]: own["weight_unit"] for own in row.each("weight_unit")}
    text = cells.get(row.columns[name] + 1)
    has_weights = row.columns.keys() & {"weight_t", "net_t"}
    if text is None and not (COLUMNS[name].owner is Owner.WAGON and has_weights):
        text = next(iter(cells.values()), None)
        if len(set(map(fold, cells.values()))) > 1:
            raise CellError("which_weight_unit", text=row[name])
    if text and fold(text) not in TONNES:
        raise CellError("not_a_weight_unit", text=text)
    return text and fold(text)


def _has_pounds(table: Table) -> bool:
    units = table.weight_unit, *(heading.unit for heading in table.headings.values())
    return any(TONNES.get(unit or "") == POUND_T for unit in units)

"""Accounts for each row under a header: it is read, or is left out for a reason that is given."""

import re
from collections.abc import Iterator
from dataclasses import replace

from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.diagnostics import column_letters
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.sheet import Broken
from railcrane.pipeline.tables.cells.sizes import fuller_size
from railcrane.pipeline.tables.columns import COLUMNS, SAFETY_LIMITS, WAGON_LABELS, Owner
from railcrane.pipeline.tables.guesses import weigh_guesses
from railcrane.pipeline.tables.table import Line, Row, Table
from railcrane.pipeline.tables.vocabulary import fold, is_word
from railcrane.pipeline.text.messages import Message
from railcrane.solvers.model.errors import closest_to

_COMMENT = re.compile(r"[#※*]|\W+$")
_CONTAINER_NUMBER = re.compile(r"[A-Za-z]{4}[\d\s-]{6,}")


class RowReader:
    def __init__(
        self,
        table: Table,
        lines: list[Line],
        findings: Findings,
    ) -> None:
        self._table = table
        self._sheet = table.sheet
        self._lines = lines
        self._vocabulary = table.vocabulary
        self._findings = findings
        weigh_guesses(table, lines, findings)
        self._groups = list(dict.fromkeys(h.group for h in table.headings.values() if h.group))
        self._columns = {group: self._columns_of(group) for group in ("", *self._groups)}
        self._repeating = [(at, h) for at, h in table.headings.items() if COLUMNS[h.column].repeats]
        if len(self._repeating) > limits.REPEATING_COLUMNS:
            raise findings.too_many("repeating_columns", limits.REPEATING_COLUMNS)
        self._above: dict[int, str] = {}

    def read(self) -> None:
        """Sort the lines under a header into the table's rows and those left out."""
        data = (at for at, line in enumerate(self._lines) if not self._may_be_a_remark(*line))
        last_data = max(data, default=-1)
        for index, (number, cells) in enumerate(self._lines):
            first = next(filter(None, cells))
            is_comment = sum(map(bool, cells)) == 1 and _COMMENT.match(first)
            if is_comment or self._is_total(number, cells) or 0 <= last_data < index:
                self._table.left_out.append((number, "remark"))
                self._findings.note(
                    "remark", location=self._sheet.location(number), text=first[:40]
                )
            elif self._fits_header(number, cells):
                cells = self._spelt_out(number, cells)
                self._reconcile(cells)
                self._read_row(number, cells)

    def _columns_of(self, group: str) -> dict[str, int]:
        headings = list(reversed(self._table.headings.items()))
        shared = {heading.column: at for at, heading in headings if not heading.group}
        return shared | {heading.column: at for at, heading in headings if heading.group == group}

    def _row(self, number: int, cells: list[str], group: str = "") -> Row:
        repeats = tuple(
            Row(self._table, number, {heading.column: cells[at]}, {heading.column: at})
            for at, heading in self._repeating
            if heading.group in ("", group) and any(cells[at : at + 1])
        )
        columns = self._columns[group]
        for repeat in reversed(repeats):
            columns = columns | repeat.columns
        named = {name: cells[at] for name, at in columns.items() if at < len(cells) and cells[at]}
        return Row(self._table, number, named, columns, repeats)

    def _may_be_a_remark(self, number: int, cells: list[str]) -> bool:
        """Prose, with nothing in it that makes a wagon or a lift. It counts only below the data."""
        row = self._row(number, cells, next(iter(self._groups), ""))
        filled = list(filter(None, cells))
        if any(map(self._vocabulary.move, filled)) or any(map(_CONTAINER_NUMBER.fullmatch, filled)):
            return False
        if row["move"] and closest_to(row["move"], ("unload", "load", "empty", "stay")):
            return False
        placed = any(re.fullmatch(r"[\d .-]+", row[name]) for name in WAGON_LABELS)
        named = row["container"] and row["destination"]
        lifts = row["container"] and row["container"] != filled[0] and len(filled) > 2
        is_prose = re.search(r"[^\W\d]{2}.* .*[^\W\d]|:|[가-힣]{2}", filled[0])
        may_be_a_name = row["container"] == filled[0] and not re.search(":| .* ", filled[0])
        after_blank = number > 0 and not any(self._sheet.rows[number - 1])
        is_data = placed or named or lifts or (may_be_a_name and not after_blank)
        return bool(is_prose) and not is_data

    def _is_total(self, number: int, cells: list[str]) -> bool:
        """Say whether a row is one of totals.

        A tenant may be called Total, so the row must not look like a container's.
        """
        row = self._row(number, cells)
        named = row["container"] and row["tenant"] and not row["container"][0].isdigit()
        placed = any(row[column] for column in (*WAGON_LABELS, "destination"))
        lifts = self._vocabulary.move(row["move"]) or (named and placed)
        return self._vocabulary.is_total(next(filter(None, cells))) and not lifts

    def _fits_header(self, number: int, cells: list[str]) -> bool:
        table = self._table
        location = self._sheet.location(number)
        if self._sheet.delimiter and any(cells[len(table.header) :]):
            self._findings.error(location, "too_wide", delimiter=self._sheet.delimiter)
            return False
        return True

    def _reconcile(self, cells: list[str]) -> None:
        """Columns that mean the same must agree. The first then holds what they say."""
        table = self._table
        for at, heading in table.headings.items():
            first = self._columns[heading.group][heading.column]
            one, other = (cells[index] if index < len(cells) else "" for index in (first, at))
            if one == other or COLUMNS[heading.column].repeats:
                continue
            if heading.column == "size" and (size := fuller_size(one, other)):
                cells[first] = size
            else:
                both = {"one": column_letters(first), "other": column_letters(at)}
                header = self._sheet.location(table.header_row)
                self._findings.error(header, "rival_columns", column=heading.column, **both)

    def _spelt_out(self, number: int, cells: list[str]) -> list[str]:
        """Replace a row's ditto marks by the value above, and its placeholders by blanks."""
        cells = list(cells)
        for at in (at for at in self._table.headings if at < len(cells) and cells[at]):
            location = self._sheet.location(number, at, self._table.header[at])
            if is_word(cells[at], "dittos"):
                if at not in self._above:
                    self._findings.error(location, "lone_ditto", text=cells[at])
                self._findings.note("ditto", location)
                cells[at] = self._above.get(at, "")
            elif is_word(cells[at], "placeholders"):
                is_open = fold(cells[at]) not in ("na", "") or "?" in cells[at]
                is_limit = self._table.headings[at].column in SAFETY_LIMITS
                record = self._findings.warn if is_limit and is_open else self._findings.note
                record("placeholder", location, text=cells[at])
                cells[at] = ""
            self._above[at] = cells[at]
        return cells

    def _read_row(self, number: int, cells: list[str]) -> None:
        location = self._sheet.location(number)
        for row in self._parts(number, cells):
            faults = [
                (part.location(name), fault)
                for part in (row, *row.repeats)
                for name, cell in part.cells.items()
                if (fault := _fault(cell))
            ]
            for where, fault in faults:
                self._findings.fault(where, fault)
            if reason := self._reason_to_leave_out(row):
                self._leave_out(row, reason)
            elif not faults:
                self._table.rows.append(row)
                self._doubt_cells(row)
        if len(self._table.rows) > limits.ROWS:
            raise self._findings.too_many("rows", limits.ROWS)
        if number in self._sheet.hidden_rows:
            self._findings.warn("hidden_row", location)

    def _parts(self, number: int, cells: list[str]) -> Iterator[Row]:
        """A row for each container that it lists, and one for its wagon if none describes it."""
        shared = self._row(number, cells)
        arrives = False
        for group in self._groups:
            row = self._row(number, cells, group)
            if row.cells.keys() <= shared.cells.keys():
                continue
            if self._vocabulary.move(group):
                row.cells.setdefault("move", group)
            if group == "load" and any(shared[name] for name in WAGON_LABELS):
                self._findings.note("load_on_wagon_row")
                if row.columns.get("due_s") == shared.columns.get("due_s"):
                    row.cells.pop("due_s", None)
            arrives |= group != "load"
            yield row
        if not self._groups or (not arrives and any(shared[name] for name in WAGON_LABELS)):
            yield shared

    def _reason_to_leave_out(self, row: Row) -> str | None:
        cells = [(row.number, row.columns[name]) for name in row.cells if name in row.columns]
        key = [(row.number, row.columns["container"])] if row["container"] else cells
        if not any(COLUMNS[name].owner is not Owner.ORDER for name in row.cells):
            return "is_unread"
        if all(cell in self._sheet.continued for cell in key) and self._continues(row):
            return "is_merged"
        if all(cell in self._sheet.struck for cell in key):
            return "is_struck"
        marked = row["cancelled"] and not is_word(row["cancelled"], "no")
        statuses = [row["move"], *(own["status"] for own in row.each("status"))]
        said = any(map(self._vocabulary.is_cancelled, statuses))
        return "is_cancelled" if marked or said else None

    def _continues(self, row: Row) -> bool:
        """Whether the row says nothing that the row above it did not."""
        above = (other for other in self._table.rows[-8:] if other["container"] == row["container"])
        said = {name: cell for name, cell in row.cells.items() if name not in ("serial", "step")}
        return any(said.items() <= other.cells.items() for other in above)

    def _leave_out(self, row: Row, reason: str) -> None:
        self._table.left_out.append((row.number, reason))
        where = row.named() if row["container"] else row.location()
        if row["container"] and reason in ("is_struck", "is_cancelled"):
            self._table.cancelled.append(replace(row, is_cancelled=True))
            self._findings.note("not_planned", where, reason=Message(reason))
        else:
            self._findings.note("left_out", where, reason=Message(reason))

    def _doubt_cells(self, row: Row) -> None:
        for name in row.cells:
            if (row.number, row.columns.get(name)) in self._sheet.struck:
                self._findings.ask("struck_cell", row.location(name), text=row[name][:40])
        if any(map(self._vocabulary.is_cancelled, row.cells.values())):
            self._findings.warn("cancelled_cell", row.location())


def _fault(cell: str) -> Message | None:
    if isinstance(cell, Broken):
        return Message("broken_cell", reason=cell.reason)
    if len(cell) > limits.CELL_CHARACTERS:
        return Message("long_cell", limit=limits.CELL_CHARACTERS)
    if "\ufffd" in cell:
        return Message("lost_characters", text=cell)
    return None

"""Cells as text, and where each came from."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.diagnostics import Location, Origin
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.text.messages import Message


class Number(str):
    """A numeric cell of a workbook or of JSON. Its point is certainly a decimal point."""

    unit = ""
    """What its number format shows after it."""


class Broken(str):
    """A cell without a usable value. Its text says why."""

    reason: Message

    def __new__(cls, reason: Message) -> "Broken":
        cell = super().__new__(cls, reason.text())
        cell.reason = reason
        return cell


def error_cell(error: str) -> Broken:
    """A cell that holds a spreadsheet's error, such as #N/A."""
    return Broken(Message("formula_error", error=error))


@dataclass(frozen=True)
class Sheet:
    """Rows and columns count from 0 here, and from 1 and A for the user."""

    name: str | None
    """None for a text file."""
    rows: list[list[str]]
    delimiter: str | None = None
    struck: set[tuple[int, int]] = field(default_factory=set)
    """The cells that are struck through."""
    continued: set[tuple[int, int]] = field(default_factory=set)
    """The cells that are merged with the one above them."""
    hidden_rows: set[int] = field(default_factory=set)
    own_name: str = ""
    """Among several files, whose names are in `name`: the sheet's own, or else its file's."""
    origins: tuple[Origin, ...] = ()
    """By row, for a JSON file."""

    @property
    def is_of_workbook(self) -> bool:
        """Whether it is one of a workbook's sheets, and not a file of text."""
        return not (self.delimiter or self.origins)

    @property
    def title(self) -> str:
        """What it goes by, for the setting `sheet` and for the move that it stands for."""
        return self.own_name or self.name or ""

    def location(self, row: int, column: int | None = None, heading: str = "") -> Location:
        """A row, or a cell of it."""
        return Location(
            self.name, row, column, heading, self.origins[row] if self.origins else None
        )


def put(sheet: Sheet, row: int, column: int, text: str, findings: Findings) -> None:
    """Fill one cell, and add blanks up to it."""
    if row >= limits.ROWS or column >= limits.COLUMNS:
        raise findings.too_large(sheet.name)
    sheet.rows.extend([] for _ in range(row + 1 - len(sheet.rows)))
    cells = sheet.rows[row]
    cells += [""] * (column + 1 - len(cells))
    cells[column] = text


def keep_live_text(
    sheet: Sheet, at: tuple[int, int], runs: Iterable[tuple[str, bool | None]]
) -> None:
    """Drop the words of a cell that are struck through. If all are, the whole cell is.

    Args:
        sheet: It has the cell already.
        at: The cell's row and column.
        runs: Each part of its text, and whether that is struck. None is as the cell's own font.
    """
    row, column = at
    is_struck = at in sheet.struck
    live = "".join(text for text, own in runs if not (is_struck if own is None else own))
    if row >= len(sheet.rows) or column >= len(sheet.rows[row]):
        return
    if any(map(str.isalnum, live)):
        sheet.rows[row][column] = live
        sheet.struck.discard(at)
    elif any(map(str.isalnum, sheet.rows[row][column])):
        sheet.struck.add(at)


def fill_merged(sheet: Sheet, top: int, end: int, column: int, findings: Findings) -> None:
    """A merged cell's value holds down its rows. Across columns it is one cell, the leftmost."""
    rows = sheet.rows
    if top >= len(rows) or column >= len(rows[top]):
        return
    for number in range(top + 1, min(end, len(rows))):
        if (number, column) in sheet.continued or len(sheet.continued) > limits.CELLS:
            raise findings.refusal("too_many_merges")
        put(sheet, number, column, rows[top][column], findings)
        sheet.continued.add((number, column))

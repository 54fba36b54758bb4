"""One sheet of a workbook, laid out so that it prints on A4 at 9 pt or more."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any

from railcrane.pipeline.report.tables import Cell, Grid
from railcrane.pipeline.report.words import width_of

A4 = 9
# Widths are in digits. These many fit at 9 pt, even where a wider font stands in for Calibri.
WIDEST_UPRIGHT_PAGE = 80
WIDEST_PAGE = 120
WIDEST_COLUMN = 48
LONGEST_WORD = 16
MARGIN = 1
LINE_HEIGHT = 15.5

BOX = {"border": 1, "border_color": "#999999", "valign": "vcenter", "align": "center"}
STYLES: dict[str, dict[str, Any]] = {
    "line": {"valign": "top"},
    "bold": {"valign": "top", "bold": True},
    "alert": {"valign": "top", "bold": True, "bg_color": "#FDE9D9"},
    "cell": BOX,
    "heading": BOX | {"bold": True, "bg_color": "#E5E5E5"},
    "set down": BOX | {"bold": True, "bg_color": "#222222", "font_color": "#FFFFFF"},
    "dangerous": BOX | {"bold": True, "bg_color": "#FFB84D", "border": 2, "border_color": "black"},
}


@dataclass
class _Row:
    cells: Sequence[Cell]
    style: str
    marks: set[str] = field(default_factory=set)

    @property
    def is_in_table(self) -> bool:
        return self.style in ("cell", "heading")


class PrintedSheet:
    """Filled from the top down. Text goes in by `write_string`, so it is never a formula.

    What is left off the paper is only hidden, so that the sheet can still be read back whole.
    """

    def __init__(self, book: Any, name: str, title: str, issue: str) -> None:
        """Add a sheet, on which every page has the title, the issue and its number."""
        self._sheet = book.add_worksheet(name)
        self._styles = {
            key: book.add_format(own | {"text_wrap": True}) for key, own in STYLES.items()
        }
        self._rows: list[_Row] = []
        self._columns: list[str] = []
        foot = f"{title[-90:]} · {issue}".replace("&", "&&")
        self._sheet.set_footer(
            f"&L&11 {foot[:230].rstrip('&')}&R&11 &P / &N", {"scale_with_doc": False}
        )

    def alert(self, text: str) -> None:
        """A line that must not be missed."""
        self._rows.append(_Row([text], "alert"))

    def line(self, text: str, bold: bool = False) -> None:
        """Text across the whole width."""
        self._rows.append(_Row([text], "bold" if bold else "line"))

    def table(self, grid: Grid, long: bool = False) -> None:
        """Write a table. The headings of a `long` one are repeated on every page."""
        if long:
            self._sheet.repeat_rows(len(self._rows))
            self._sheet.freeze_panes(len(self._rows) + 1, 0)
        self._columns = max(self._columns, grid.columns, key=len)
        self._rows.append(_Row(grid.headings, "heading"))
        marks = grid.marks or [set() for _ in grid.rows]
        self._rows += [
            _Row(cells, "cell", own) for cells, own in zip(grid.rows, marks, strict=True)
        ]

    def finish(self, hidden: Collection[str] = (), spared: Sequence[str] = ()) -> None:
        """Write it all. The `spared` columns are hidden too, in turn, until the rest can fit."""
        widths = self._widths(hidden, spared)
        for column in range(len(self._columns)):
            options = {"hidden": column not in widths}
            self._sheet.set_column(column, column, widths.get(column, 10), None, options)
        for number, row in enumerate(self._rows):
            write = self._write_cells if row.is_in_table else self._write_line
            height = LINE_HEIGHT * write(number, row, widths or {0: WIDEST_UPRIGHT_PAGE}) + 3
            self._sheet.set_row(number, height, None, {"hidden": "made" in row.marks})
        if not widths:
            self._sheet.set_column(0, 0, WIDEST_UPRIGHT_PAGE)
        if sum(widths.values()) > WIDEST_UPRIGHT_PAGE:
            self._sheet.set_landscape()
        self._sheet.set_paper(A4)
        self._sheet.set_margins(left=0.4, right=0.4, top=0.5, bottom=0.8)
        self._sheet.fit_to_pages(1, 0)
        self._sheet.hide_gridlines(2)

    def _widths(self, hidden: Collection[str], spared: Sequence[str]) -> dict[int, int]:
        """By each column that shows. Where the page is too narrow, the widest ones wrap."""
        widths = {}
        least = {}
        for column in (at for at, name in enumerate(self._columns) if name not in hidden):
            rows = [row for row in self._rows if row.is_in_table and column < len(row.cells)]
            texts = [_text(row.cells[column]) for row in rows]
            cells = (text for text, row in zip(texts, rows, strict=True) if row.style == "cell")
            lines = (line for text in cells for line in text.split("\n"))
            words = (word for text in texts for word in text.split())
            least[column] = min(max(map(_width, words), default=0), LONGEST_WORD) + MARGIN
            widths[column] = min(max(map(_width, lines), default=0) + MARGIN, WIDEST_COLUMN)
            widths[column] = max(widths[column], least[column])
        for column in (self._columns.index(name) for name in spared if name in self._columns):
            if sum(least[at] for at in widths) > WIDEST_PAGE:
                widths.pop(column, None)
        while sum(widths.values()) > WIDEST_PAGE:
            widths[max(widths, key=lambda at: (widths[at] - least[at], widths[at]))] -= 1
        return widths

    def _write_line(self, number: int, row: _Row, widths: dict[int, int]) -> int:
        """Write one row, and return how many lines it takes."""
        style = self._styles[row.style]
        if len(self._columns) > 1:
            self._sheet.merge_range(number, 0, number, len(self._columns) - 1, "", style)
        self._write(number, 0, row.cells[0], style)
        return _lines(_text(row.cells[0]), sum(widths.values()) - MARGIN)

    def _write_cells(self, number: int, row: _Row, widths: dict[int, int]) -> int:
        for column, (cell, name) in enumerate(zip(row.cells, self._columns, strict=False)):
            style = row.style
            if name == "move" and row.marks & {"load", "deliver"}:
                style = "set down"
            elif name in ("container", "hazard") and "hazard" in row.marks:
                style = "dangerous"
            self._write(number, column, cell, self._styles[style])
        shown = ((cell, widths[at]) for at, cell in enumerate(row.cells) if at in widths)
        return max((_lines(_text(cell), width - MARGIN) for cell, width in shown), default=1)

    def _write(self, row: int, column: int, cell: Cell, style: Any) -> None:
        if not isinstance(cell, str):
            self._sheet.write(row, column, cell, style)
        elif cell.startswith("<r>"):
            # XlsxWriter would take such a string for its own markup, and not escape it.
            self._sheet.write_rich_string(row, column, cell[:1], cell[1:2], cell[2:], style)
        elif cell:
            self._sheet.write_string(row, column, cell, style)


def _text(cell: Cell) -> str:
    return "" if cell is None else f"{cell:.10g}" if isinstance(cell, float) else str(cell)


def _width(text: str) -> int:
    return width_of(text) + sum(map(str.isupper, text)) // 3


def _lines(text: str, width: int) -> int:
    """How many it takes, if it is broken between words where it can be."""
    count = 0
    for line in text.split("\n"):
        used = width + 1
        for word in map(_width, line.split() or [""]):
            if used + 1 + word > width:
                count += max(-(-word // max(width, 1)), 1)
                used = word
            else:
                used += 1 + word
    return count

"""work-order.xlsx: each crane's lifts, the train as loaded and each tenant's queue."""

import io
from typing import Any

import xlsxwriter

from railcrane.pipeline.report.alerts import alerts, issue_line
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.report.tables import Cell, Grid, PlanTables
from railcrane.pipeline.report.words import Words, width_of

A4 = 9
WIDEST_COLUMN = 48
WIDEST_UPRIGHT_PAGE = 105
LINE_HEIGHT = 16


def work_order(outcome: Outcome) -> bytes:
    """The lifts come first, because `resume` and `plan` read the first table."""
    words = outcome.words
    plan_tables = PlanTables(outcome.rows, words, outcome.changes)
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:

        def new_sheet(name: str) -> _Sheet:
            title = f"{words('work_order')}: {outcome.inputs.name} · {name}"
            return _Sheet(book, name, title, issue_line(outcome, words))

        for crane in plan_tables.crane_numbers:
            name = (
                words("crane_number", number=crane) if outcome.rows.has_cranes else words("lifts")
            )
            lifts = plan_tables.lifts(crane, for_reading_back=True)
            _write_lifts(new_sheet(name), outcome, lifts, words)
        sheet = new_sheet(words("as_loaded"))
        sheet.line(f"{words('front_hint')} {words('inspection')}")
        sheet.table(plan_tables.wagons(), long=True)
        sheet.finish()
        tenants = {}
        for window in outcome.plan.windows:
            times = words.interval((window.first_lift_s, window.end_s))
            title = f"{words.visit(window.visit, outcome.problem)}: {times}"
            tenants[title] = plan_tables.queue(window)
        changes = {
            words("ring"): plan_tables.moved_windows(),
            words("new_places"): plan_tables.new_places(),
        }
        for name, tables in (
            ("tenants", tenants),
            ("left_behind", {"": plan_tables.left_behind()}),
            ("what_changed", changes),
        ):
            if name == "tenants" or any(grid.rows for grid in tables.values()):
                _write_tables(new_sheet(words(name)), tables)
    return content.getvalue()


def _write_lifts(sheet: "_Sheet", outcome: Outcome, lifts: Grid, words: Words) -> None:
    for alert in alerts(outcome, words):
        sheet.alert(f"⚠ {alert}")
    if changes := outcome.changes:
        counts = {"windows": len(changes.windows), "places": len(changes.places)}
        sheet.line(words("changes_summary", **counts), bold=True)
    finish = f"{words('makespan')}: {words.moment(outcome.plan.makespan_s)}"
    sheet.line(f"{words.verdict(outcome.result)} · {finish}")
    if outcome.problem.limits.breaks:
        sheet.line(words.breaks(outcome.problem.limits.breaks), bold=True)
    if "place" in lifts.columns:
        sheet.line(words("front_hint"))
    if "dig" in lifts.columns:
        sheet.line(words("dig_hint"))
    sheet.table(lifts, long=True)
    sheet.finish()


def _write_tables(sheet: "_Sheet", tables: dict[str, Grid]) -> None:
    for title, grid in ((title, grid) for title, grid in tables.items() if grid.rows):
        sheet.line("")
        sheet.line(title, bold=True)
        sheet.table(grid)
    sheet.finish()


class _Sheet:
    """Writes from the top down. Text goes in by `write_string`, so it is never a formula."""

    def __init__(self, book: Any, name: str, title: str, issue: str) -> None:
        self._sheet = book.add_worksheet(name)
        self._row = 1
        self._issue = issue
        self._alerts: dict[int, str] = {}
        loud = {"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#FDE9D9"}
        self._alert = book.add_format(loud)
        self._widths: dict[int, int] = {}
        box = {"border": 1, "border_color": "#999999", "valign": "vcenter", "text_wrap": True}
        box |= {"align": "center"}
        self._cell = book.add_format(box)
        self._heading = book.add_format(box | {"bold": True, "bg_color": "#E5E5E5"})
        self._bold = book.add_format({"bold": True, "font_size": 12})
        self._sheet.write_string(0, 0, title, book.add_format({"bold": True, "font_size": 14}))
        self.line(issue, bold=True)

    def alert(self, text: str) -> None:
        """It is written last, across the table's whole width."""
        self._alerts[self._row] = text
        self._row += 1

    def line(self, text: str, bold: bool = False) -> None:
        if text:
            self._sheet.write_string(self._row, 0, text, self._bold if bold else None)
        self._row += 1

    def table(self, grid: Grid, long: bool = False) -> None:
        if long:
            self._sheet.repeat_rows(self._row)
            self._sheet.freeze_panes(self._row + 1, 0)
        self._write_row(list(grid.headings), self._heading)
        for row in grid.rows:
            self._write_row(row, self._cell)

    def finish(self) -> None:
        for column, width in self._widths.items():
            self._sheet.set_column(column, column, width)
        for row, text in self._alerts.items():
            self._sheet.merge_range(row, 0, row, max(len(self._widths) - 1, 1), "", self._alert)
            self._sheet.write_string(row, 0, text, self._alert)
            lines = 1 + _width(text) // max(sum(self._widths.values()), 20)
            self._sheet.set_row(row, LINE_HEIGHT * lines + 2)
        if sum(self._widths.values()) > WIDEST_UPRIGHT_PAGE:
            self._sheet.set_landscape()
        self._sheet.set_paper(A4)
        self._sheet.set_margins(left=0.5, right=0.5, top=0.5, bottom=0.7)
        self._sheet.fit_to_pages(1, 0)
        self._sheet.set_footer(f"&L&A&C{self._issue}&R&P / &N")
        self._sheet.hide_gridlines(2)

    def _write_row(self, cells: list[Cell], style: Any) -> None:
        height = 1
        for column, cell in enumerate(cells):
            if isinstance(cell, str):
                self._write_text(column, cell, style)
            else:
                self._sheet.write(self._row, column, cell, style)
            lines = [_width(line) + 3 for line in str("" if cell is None else cell).split("\n")]
            self._widths[column] = min(max(self._widths.get(column, 0), *lines), WIDEST_COLUMN)
            height = max(height, sum(-(-width // WIDEST_COLUMN) for width in lines))
        self._sheet.set_row(self._row, LINE_HEIGHT * height + 2)
        self._row += 1

    def _write_text(self, column: int, text: str, style: Any) -> None:
        if text.startswith("<r>"):
            # XlsxWriter would take such a string for its own markup, and not escape it.
            self._sheet.write_rich_string(self._row, column, text[:1], text[1:2], text[2:], style)
        else:
            self._sheet.write_string(self._row, column, text, style)


def _width(text: str) -> int:
    return width_of(text) + sum(map(str.isupper, text)) // 3

"""work-order.xlsx: each crane's lifts, the train as loaded and each tenant's queue."""

import io

import xlsxwriter

from railcrane.pipeline.report.alerts import alerts, issue_line
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.report.tables import Grid, PlanTables
from railcrane.pipeline.report.words import Words
from railcrane.pipeline.report.workbook.printed_sheet import PrintedSheet

FOR_READING_BACK = ("offset_ft", "tier", "stack", "to_stack")
SPARED = ("crane", "ready_s", "end_time", "due_s", "wagon_number", "size", "weight_t")
"""The columns that a driver can do without, in the order that they go if the page is too narrow."""


def work_order(outcome: Outcome) -> bytes:
    """The lifts come first, because `resume` and `plan` read the first table."""
    words = outcome.words
    plan_tables = PlanTables(outcome.rows, words, outcome.changes)
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:

        def new_sheet(name: str, part: str = "") -> PrintedSheet:
            title = f"{outcome.subject} · {part or name}"
            sheet = PrintedSheet(book, name, title, issue_line(outcome, words))
            sheet.line(f"{words('work_order')}: {title}", bold=True)
            sheet.line(issue_line(outcome, words), bold=True)
            return sheet

        for crane in plan_tables.crane_numbers:
            whose = words("crane_number", number=crane)
            sheet = new_sheet(whose if outcome.rows.has_cranes else words("lifts"), whose)
            _write_lifts(sheet, outcome, plan_tables.lifts(crane, for_reading_back=True), words)
        sheet = new_sheet(words("as_loaded"))
        sheet.line(f"{words('front_hint')} {words('inspection')}")
        sheet.table(plan_tables.wagons(), long=True)
        sheet.finish(spared=SPARED)
        tenants = {}
        for window in (w for w in outcome.plan.windows if outcome.problem.past.ahead(w.lifts)):
            times = words.interval((window.first_lift_s, window.end_s))
            title = f"{words.visit(window.visit, outcome.problem)}: {times}"
            tenants[title] = plan_tables.queue(window)
        changes = {
            words("ring"): plan_tables.moved_windows(),
            words("new_places"): plan_tables.new_places(),
        }
        for name, tables in (
            ("tenants", tenants),
            ("trucks", {"": plan_tables.trucks()}),
            ("left_behind", {"": plan_tables.left_behind()}),
            ("what_changed", changes),
        ):
            if (name == "tenants" and not outcome.plan.turns) or any(
                grid.rows for grid in tables.values()
            ):
                _write_tables(new_sheet(words(name)), tables)
    return content.getvalue()


def _write_lifts(sheet: PrintedSheet, outcome: Outcome, lifts: Grid, words: Words) -> None:
    for alert in alerts(outcome, words):
        sheet.alert(f"⚠ {alert}")
    if changes := outcome.changes:
        counts = {"windows": len(changes.windows), "places": len(changes.places)}
        sheet.line(words("changes_summary", **counts), bold=True)
        if changes.dropped:
            sheet.line(words("dropped", names=", ".join(changes.dropped)), bold=True)
    finish = f"{words('makespan')}: {words.moment(outcome.plan.makespan_s)}"
    sheet.line(f"{words.verdict(outcome.result)} · {finish}")
    if departures := words.departures(outcome.problem):
        sheet.line(departures, bold=True)
    if outcome.problem.limits.breaks:
        sheet.line(words.breaks(outcome.problem.limits.breaks), bold=True)
    if "place" in lifts.columns:
        sheet.line(words("front_hint"))
    if outcome.plan.shifts:
        sheet.line(words("dig_hint"))
    seconds = ("start_s", "end_s") if words.timetable else ()
    ends_name_it = ("wagon",) if "pickup" in lifts.columns else ()
    sheet.table(lifts, long=True)
    sheet.finish(hidden=(*FOR_READING_BACK, *seconds, *ends_name_it), spared=SPARED)


def _write_tables(sheet: PrintedSheet, tables: dict[str, Grid]) -> None:
    for title, grid in ((title, grid) for title, grid in tables.items() if grid.rows):
        sheet.line("")
        sheet.line(title, bold=True)
        sheet.table(grid)
    sheet.finish(spared=SPARED)

"""Accounts for the columns that are not read, and asks about those that the plan may need."""

from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.answers import column_answers
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.tables.columns import COLUMNS, Owner
from railcrane.pipeline.tables.suspicions import Unread, suspicion_of
from railcrane.pipeline.tables.table import Table, tidy
from railcrane.pipeline.tables.vocabulary import Certainty, is_word
from railcrane.pipeline.text.messages import Message, Shortlist
from railcrane.solvers.model.errors import offering

EXAMPLES = 3


def account_for_columns(
    tables: list[Table], timetable: Timetable | None, findings: Findings
) -> None:
    """Note which columns were ignored or read by a guess, and ask about any that matter."""
    for table in tables:
        for at, heading in table.headings.items():
            if heading.certainty is Certainty.GUESS:
                findings.note("guessed_column", heading=table.header[at], column=heading.column)
        for column in _unread(table, timetable):
            _account_for(column, findings)


def _unread(table: Table, timetable: Timetable | None) -> list[Unread]:
    read = {at for at, h in table.headings.items() if COLUMNS[h.column].owner is not Owner.ORDER}
    columns = {at: Unread(table, at, timetable) for at, text in enumerate(table.header) if text}
    for row in {row.number: row for row in table.rows}.values():
        for at, cell in enumerate(table.sheet.rows[row.number]):
            text = "" if at in read else tidy(cell[: limits.CELL_CHARACTERS])
            if text and not is_word(text, "placeholders"):
                columns.setdefault(at, Unread(table, at, timetable)).cells.append((row, text))
    return [columns[at] for at in sorted(columns.keys() - read)]


def _account_for(column: Unread, findings: Findings) -> None:
    heading = column.heading[:40]
    sheet = column.table.sheet
    if column.table.vocabulary.ignores(column.heading):
        findings.note("ignored_as_asked", heading=heading)
    elif column.cells and (suspicion := suspicion_of(column)):
        where = sheet.location(suspicion.cells[0][0].number, column.index, heading)
        examples = tuple(dict.fromkeys(f"'{cell[:40]}'" for _, cell in suspicion.cells))
        findings.ask(
            suspicion.code,
            where,
            column_answers(column.heading, *suspicion.meanings),
            examples=Shortlist(examples[:EXAMPLES]),
            advice="" if heading else Message("give_it_a_heading"),
        )
    elif heading:
        end = offering(column.nearest) or "."
        findings.note("ignored_column", heading=heading, end=end)
    else:
        for row, _ in column.cells:
            findings.note("headless_cells", sheet.location(row.number, column.index))

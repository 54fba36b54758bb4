"""How a file was understood, for `railcrane check` and for the planner's page."""

from dataclasses import dataclass, replace

from railcrane.pipeline.manifest.reader import Reading
from railcrane.pipeline.report.screen.console import say, show_table
from railcrane.pipeline.sheets.diagnostics import column_letters, notes_in, warnings_in
from railcrane.pipeline.tables.columns import COLUMNS, Owner
from railcrane.pipeline.tables.table import Table
from railcrane.pipeline.tables.vocabulary import IGNORE, Certainty
from railcrane.pipeline.text.messages import Message
from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.wording import counted

HOW_KNOWN = {
    Certainty.GUESS: "guessed",
    Certainty.SYNONYM: "known",
    Certainty.OWN_NAME: "known",
    Certainty.GIVEN: "given",
}


@dataclass(frozen=True)
class ColumnMeaning:
    letter: str
    heading: str
    meaning: str | None
    """None for a column that is ignored."""
    how: str
    unit: str
    example: str


def meanings_of(table: Table) -> list[ColumnMeaning]:
    """How each column of a table was understood."""
    below = table.sheet.rows[table.header_row + 1 : table.header_row + 100]
    cells = [table.sheet.rows[row.number] for row in table.rows] or below
    meanings = []
    for at, text in ((at, text) for at, text in enumerate(table.header) if text):
        heading = table.headings.get(at)
        example = next((row[at] for row in cells if at < len(row) and row[at].strip()), "")[:30]
        meaning = ColumnMeaning(column_letters(at), text, None, "ignored", "", example)
        if table.vocabulary.ignores(text):
            meaning = replace(meaning, meaning=IGNORE, how="given")
        elif heading and COLUMNS[heading.column].owner is not Owner.ORDER:
            how = HOW_KNOWN[heading.certainty]
            meaning = replace(meaning, meaning=heading.column, how=how, unit=heading.unit or "")
        meanings.append(meaning)
    return meanings


def counts_of(problem: Problem) -> str:
    """A line that counts a problem's lifts, wagons and tenants."""
    moves = [container.move for container in problem.containers]
    counts = {
        "unload": moves.count(Move.UNLOAD),
        "load": moves.count(Move.LOAD),
        **{move.value: moves.count(move) for move in (Move.COLLECT, Move.DELIVER) if move in moves},
        "wagon": len(problem.wagons),
        "tenant": len(problem.tenants),
    }
    stays = [f"{moves.count(Move.STAY)} staying aboard"] if Move.STAY in moves else []
    stored = [f"{moves.count(Move.STORED)} stored"] if Move.STORED in moves else []
    return ", ".join([*(counted(count, noun) for noun, count in counts.items()), *stays, *stored])


def show_reading(reading: Reading, language: str = "en") -> None:
    """Print how a file was understood."""
    counts = f": {counts_of(reading.problem)}" if reading.problem else ""
    say(reading.name + counts, "bold")
    for warning in warnings_in(reading.diagnostics, language):
        say(Message("warning", text=warning).text(language), "bold red")
    for table in reading.tables:
        header = table.sheet.location(table.header_row)
        read = len({row.number for row in table.rows})
        tally = Message("table_read", header=header, read=read, left_out=len(table.left_out))
        say(f"\n{tally.text(language)}")
        columns = meanings_of(table)
        rows = [(c.letter, c.heading, c.meaning, c.unit, c.how, c.example) for c in columns]
        show_table(Message("table_headings").text(language).split(", "), rows, names=6)
    if notes := notes_in(reading.diagnostics, language):
        say(f"\n{Message('notes').text(language)}")
    for note in notes:
        say(f"  {note}", "yellow")

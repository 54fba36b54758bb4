"""Works out what a table without a column of moves lists: unloads, loads or the stock."""

from railcrane.pipeline.settings.dialect import ANSWER_CHOICES
from railcrane.pipeline.sheets.answers import choices
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.json.portbase import CompositionSheet
from railcrane.pipeline.tables.table import Row, Table
from railcrane.pipeline.text.messages import Shortlist

MOVE_OF_ANSWER = {"unloads": "unload", "loads": "load", "stock": "stored"}


def moves_by_table(tables: list[Table], findings: Findings) -> list[str | None]:
    """Return, for each table, the move of its rows that give none, if anything says so."""
    moves = iter(_moves_of([table for table in tables if not table.is_stock], findings))
    return ["stored" if table.is_stock else next(moves) for table in tables]


def _moves_of(tables: list[Table], findings: Findings) -> list[str | None]:
    if len(tables) == 1:  # a lone table is often called a load list, though it has the unloads too
        return [None]
    moves = [_move_in_title(table) if "container" in table.columns else None for table in tables]
    if any(isinstance(table.sheet, CompositionSheet) for table in tables):
        return moves
    for index, table in enumerate(tables):
        others = [pair for pair in zip(tables, moves, strict=True) if pair[0] is not table]
        if not moves[index] and (key := _doubt_about(table, others)):
            moves[index] = _as_answered(table, key, findings)
    return moves


def _move_in_title(table: Table) -> str | None:
    titles = table.title, table.sheet.title
    return next(filter(None, map(table.vocabulary.move_named_in, titles)), None)


def _doubt_about(table: Table, others: list[tuple[Table, str | None]]) -> str | None:
    """Name the key of `answers` that would settle what a table lists, if that is in doubt."""
    units = [row for row in table.rows if row["container"]]
    if not units or any(row["move"] for row in units):
        return None
    has_other_loads = any(_is_load(row, move) for other, move in others for row in other.rows)
    if all(row.wagon for row in units) and len(units) == len(table.rows):
        has_wagon_list = any("container" not in other.columns for other, _ in others)
        return "units_with_wagons" if has_wagon_list and not has_other_loads else None
    is_in_stacks = all(row["stack"] for row in units) and not any(row.wagon for row in units)
    return "units_with_places" if is_in_stacks and has_other_loads else None


def _as_answered(table: Table, key: str, findings: Findings) -> str | None:
    if answer := getattr(table.answers, key):
        return MOVE_OF_ANSWER[answer]
    units = [row for row in table.rows if row["container"]]
    examples = Shortlist(tuple(row["container"] for row in units), most=3)
    answers = choices(key, *ANSWER_CHOICES[key])
    findings.ask(key, units[0].location("container"), answers, examples=examples)
    return None


def _is_load(row: Row, move: str | None) -> bool:
    """Say whether a row is a load. `move` is that of the row's table, if it has one."""
    own = row.table.vocabulary.move(row["move"]) or move
    return bool(row["container"]) and (own == "load" if own else not row.wagon)

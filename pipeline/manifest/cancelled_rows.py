"""Takes back those cancelled rows that still say where a unit is, or what it is."""

from collections import Counter, defaultdict

from railcrane.pipeline.tables.cells.names import container_name
from railcrane.pipeline.tables.table import Row, Table

SET_DOWN = ("unload", "deliver")
PICK_UP = ("load", "collect")


def restore_cancelled(tables: list[Table]) -> None:
    """Put each cancelled row back among its table's rows, unless another row replaces it."""
    rows_of: defaultdict[str, list[Row]] = defaultdict(list)
    for row in (row for table in tables for row in table.rows):
        rows_of[_name(row)].append(row)
    for table in (table for table in tables if table.cancelled):
        for row in table.cancelled:
            if table.vocabulary.is_cancelled(row["move"]):
                row.cells["move"] = _safest_move(row)
            others = rows_of[_name(row)]
            if all(is_pair(_move(row), _move(other)) for other in others):
                others.append(row)
                table.rows.append(row)
        table.rows.sort(key=lambda row: row.number)


def drop_idle_cancelled(tables: list[Table], hints: list[str | None]) -> None:
    """Drop again those that say nothing of any unit in the terminal, such as a mere booking.

    Args:
        tables: The tables, with plain rows.
        hints: For each, the move that its title stands for, if any.
    """
    row_counts = Counter(_name(row) for table in tables for row in table.rows)
    for table, hint in zip(tables, hints, strict=True):
        kept = []
        for row in table.rows:
            is_aboard = row.wagon and (_move(row) or hint) != "load"
            has_more = is_aboard or row["stack"] or row_counts[_name(row)] > 1
            if has_more or not row.is_cancelled:
                kept.append(row)
        table.rows = kept
        read = {row.number for row in kept if row.is_cancelled}
        table.left_out = [(number, why) for number, why in table.left_out if number not in read]


def is_pair(one: str | None, other: str | None) -> bool:
    """Whether two moves can be those of a unit that passes through a stack."""
    return (one in SET_DOWN and other in PICK_UP) or (one in PICK_UP and other in SET_DOWN)


def _safest_move(row: Row) -> str:
    """Choose the move of a cancelled row.

    Where the word stands in place of the move, the unit is taken to be where the row says.
    """
    if row.wagon:
        return "unload"
    return "collect" if row["stack"] else "load"


def _name(row: Row) -> str:
    return container_name(row["container"])


def _move(row: Row) -> str | None:
    return row.table.vocabulary.move(row["move"])

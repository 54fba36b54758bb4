"""Tests the headings that are only guessed, and says which columns are guessed or ignored."""

import re
from itertools import islice

from railcrane.pipeline.config.messages import Message
from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.tables.columns import COLUMNS, Kind, Owner
from railcrane.pipeline.tables.sizes import is_size
from railcrane.pipeline.tables.table import Table
from railcrane.pipeline.tables.vocabulary import Certainty, Vocabulary, is_word
from railcrane.solvers.model.equipment import read_stack_place

_LOOKS_LIKE_A_LIMIT = re.compile(
    r"\b(max|maximum|limit|weight|wt|wgt|mass|gross|net|tare|payload|capacity|kg|lbs?|tons?|tonnes?"
    r"|axles?|eta|etd|ready|due|deadline|cut ?off|closing|departure|arrival|latest|earliest|length"
    r"|size|hazard|hazmat|dangerous|dg|imo|imdg|un ?n[or])\b"
    r"|gewicht|중량|하중|무게|최대|제한|마감|도착시|출발시|위험",
    re.IGNORECASE,
)


def weigh_guesses(table: Table, rows: list[list[str]]) -> None:
    """Drop a guess that the column's cells do not bear out, or that another guess rivals."""
    taken = set()
    for at, heading in list(table.headings.items()):
        if heading.certainty is not Certainty.GUESS:
            continue
        cells = [row[at] for row in rows if at < len(row) and row[at]]
        fitting = sum(_suits(cell, COLUMNS[heading.column].kind) for cell in cells)
        if 2 * fitting < len(cells) or (heading.column, heading.group) in taken:
            del table.headings[at]
        else:
            taken.add((heading.column, heading.group))


def _suits(cell: str, kind: Kind) -> bool:
    if kind is Kind.SIZE:
        return is_size(cell)
    if kind is Kind.STACK:
        return bool(read_stack_place(cell)) or not any(map(str.isdigit, cell))
    if kind is Kind.FLAG:
        return is_word(cell, "yes") or is_word(cell, "no")
    has_digit = any(map(str.isdigit, cell))
    return has_digit or kind in (Kind.OWN, Kind.NAME, Kind.CONTAINERS, Kind.TIER, Kind.HAZARD)


def note_columns(tables: list[Table], vocabulary: Vocabulary, findings: Findings) -> None:
    """Say which columns were ignored, and which were read by a guess."""
    for table in tables:
        for at, heading in table.headings.items():
            if COLUMNS[heading.column].owner is Owner.ORDER:
                findings.note("ignored_column", heading=table.header[at], end=".")
            elif heading.certainty is Certainty.GUESS:
                findings.note("guessed_column", heading=table.header[at], column=heading.column)
        _note_headless(table, findings)
    ignored = {text[:40]: (table, at) for table in tables for at, text in table.ignored.items()}
    for text, (table, at) in islice(ignored.items(), limits.COLUMNS):
        near = vocabulary.nearest_heading(text)
        near = near if near not in table.columns else None
        end = Message("did_you_mean", closest=near) if near else "."
        has_unit = near and COLUMNS[near].units
        is_limit = has_unit or _LOOKS_LIKE_A_LIMIT.search(text.replace("_", " "))
        if is_limit and _is_filled(table, at):
            findings.warn("ignored_limit", heading=text, end=end)
        else:
            findings.note("ignored_column", heading=text, end=end)


def _is_filled(table: Table, at: int) -> bool:
    return any("".join(table.sheet.rows[row.number][at : at + 1]).strip() for row in table.rows)


def _note_headless(table: Table, findings: Findings) -> None:
    for row in table.rows:
        for at, cell in enumerate(table.sheet.rows[row.number]):
            if cell.strip() and not "".join(table.header[at : at + 1]):
                findings.note("headless_cells", table.sheet.location(row.number, at))

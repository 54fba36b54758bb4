"""Finds the columns that hold part of a value: a unit of weight, a date, a row or a tier."""

import re

from railcrane.pipeline.settings.clock_times import is_clock_time, is_date_alone
from railcrane.pipeline.tables.columns import COLUMNS, DATE_OF, TONNES
from railcrane.pipeline.tables.table import Line, Table, cells_under
from railcrane.pipeline.tables.vocabulary import Certainty, Heading, fold

_DATE_OR_TIME = re.compile("date|datum|day|tag|일자|날짜|time|uhrzeit|zeit|tijd|heure|시각|시간")
_OTHER_MEANINGS = {"t", "mt", "st"}
"""These are units of weight, but a column of them alone may as well say top, empty or stay."""


def find_parts(table: Table, lines: list[Line]) -> None:
    """Give such columns their meaning, and take it from any whose whole is not there."""
    _find_weight_units(table, lines)
    _find_dates(table, lines)
    _settle_place(table, lines)


def _unread(table: Table, lines: list[Line]) -> dict[int, set[str]]:
    """By each column that nothing is known of yet: its different cells, if it has any."""
    free = (at for at, text in table.ignored.items() if not table.vocabulary.ignores(text))
    return {at: cells for at in free if (cells := set(cells_under(lines, at).values()))}


def _find_weight_units(table: Table, lines: list[Line]) -> None:
    if any(COLUMNS[name].unit == "t" for name in table.columns):
        for at, cells in _unread(table, lines).items():
            units = set(map(fold, cells))
            if units <= TONNES.keys() and not units <= _OTHER_MEANINGS:
                table.headings[at] = Heading("weight_unit", Certainty.GUESS)


def _find_dates(table: Table, lines: list[Line]) -> None:
    """Pair "Appointment date" with "Appointment time", and "Date" with the time beside it."""
    for name, at in table.columns.items():
        if name not in DATE_OF or DATE_OF[name] in table.columns:
            continue
        has_dates = all(map(is_date_alone, cells_under(lines, at).values() or [""]))
        for other, cells in _unread(table, lines).items():
            subject, own = (_DATE_OR_TIME.sub("", fold(table.header[i])) for i in (other, at))
            if subject != own and (subject or abs(other - at) > 1):
                continue
            if has_dates and all(map(is_clock_time, cells)):
                table.headings[other] = table.headings[at]
                table.headings[at] = Heading(DATE_OF[name], Certainty.GUESS)
                break
            # One date on every row, under no name but "Date", is the list's own.
            if all(map(is_date_alone, cells)) and (subject or len(cells) > 1):
                table.headings[other] = Heading(DATE_OF[name], Certainty.GUESS)
                break


def _settle_place(table: Table, lines: list[Line]) -> None:
    """Beside a bay and a row, a tier is the pile's and not a wagon's top deck."""
    columns = table.columns
    places = cells_under(lines, columns["stack"]).values() if "stack" in columns else ()
    has_bays = any(re.fullmatch(r"\d{1,3}(\.0)?", place) for place in places)
    is_spread = has_bays and {"stack_row", "tier"} <= columns.keys() and "stack_tier" not in columns
    if is_spread and not table.is_given("tier"):
        table.headings[columns["tier"]] = Heading("stack_tier", Certainty.GUESS)
    idle = ("stack_row", "stack_tier") * (not has_bays) + ("stack_block",) * (not places)
    for at in (columns[name] for name in idle if name in columns):
        if table.headings[at].certainty is Certainty.GUESS:
            del table.headings[at]

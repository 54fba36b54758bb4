"""Decides whether a column that is not read holds a fact that bears on safety or on the times.

Three things must meet: the heading names such a fact, the cells have its form, and the list does
not give that fact already. Where the cells leave no doubt, the heading may be anything. So a column
of seals, bookings or TEU raises no question.
"""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from railcrane.pipeline.settings.clock_times import (
    ClockTime,
    is_date_alone,
    read_clock_time,
    read_range,
)
from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.tables.cells.hazards import is_hazard, read_hazards
from railcrane.pipeline.tables.cells.names import whole
from railcrane.pipeline.tables.cells.numbers import tonnes_in
from railcrane.pipeline.tables.cells.sizes import is_size, kind_in_size
from railcrane.pipeline.tables.columns import POUND_T, WAGON_LABELS
from railcrane.pipeline.tables.table import Row, Table
from railcrane.pipeline.tables.vocabulary import is_about, is_word, kind_named
from railcrane.pipeline.text.messages import CellError
from railcrane.solvers.model.cargo.facts import WEIGHING_ERROR_T
from railcrane.solvers.model.cargo.weights import HEAVIEST_GROSS_T
from railcrane.solvers.model.wording import DAY_S

Cells = list[tuple[Row, str]]

CELLS_SAMPLED = 50
TOPIC_OF = {
    **{"weight_t": "weight", "net_t": "weight", "tare_t": "tare", "payload_t": "payload"},
    **{"hazard": "hazard", "size": "size", "ready_s": "arrival", "due_s": "departure"},
}
"""By column: the topic of a heading that is a misspelling of it."""
_HHMM = re.compile(r"([01]\d|2[0-3])[0-5]\d")
_UN_NUMBER = re.compile(r"(?i)\bUN ?\d{4}\b")
_SIZE_CODE = re.compile(r"(?i)(2[025]|4[025]|L5)'? ?([A-Z][A-Z\d]|ft)|[24]0'")
_WAGON_TYPE = re.compile(r"(?i)[SLRK][bdf]*gg?[j-s]{1,5}( ?\d{2,3})?")


@dataclass
class Unread:
    """A column that is not read, with those of its cells that say something."""

    table: Table
    index: int
    timetable: Timetable | None
    cells: Cells = field(default_factory=list)

    @property
    def heading(self) -> str:
        """Its heading as typed, or nothing."""
        return "".join(self.table.header[self.index : self.index + 1])

    @cached_property
    def nearest(self) -> str | None:
        """The column that its table lacks, and whose heading it has but for a slip."""
        near = self.table.vocabulary.nearest_heading(self.heading[:40]) if self.heading else None
        return near if near and self.lacks(near) else None

    @cached_property
    def is_on_loads(self) -> bool:
        """Whether it is filled on a row that names no wagon, so that it is about units."""
        return any(row["container"] and not row.wagon for row, _ in self.cells)

    @cached_property
    def is_of_units(self) -> bool:
        """Whether it may be about units, rather than about their wagons."""
        return all(row["container"] for row, _ in self.cells) and not self.names("wagon")

    def names(self, *topics: str) -> bool:
        """Whether its heading has a word of any of these topics of words.yaml."""
        is_misspelt = TOPIC_OF.get(self.nearest or "") in topics
        return is_misspelt or any(is_about(self.heading, topic) for topic in topics)

    def lacks(self, *columns: str) -> bool:
        """Whether its table gives none of these columns."""
        return not self.table.columns.keys() & set(columns)

    def mostly(self, test: Callable[[str], object]) -> bool:
        """Whether most of its cells pass a test."""
        cells = [cell for _, cell in self.cells[:CELLS_SAMPLED]]
        return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)


class Suspicion(NamedTuple):
    code: str
    """That of its question."""
    meanings: tuple[str, ...]
    """The columns that it may be, the likeliest first."""
    cells: Cells
    """Those that raise it."""


def suspicion_of(column: Unread) -> Suspicion | None:
    """Say what an unread column seems to hold, if the plan would need that."""
    tests = _status, _hazard, _trailer, _wagon_figure, _weight, _time, _size, _wagon_type, _order
    return next((found for test in tests if (found := test(column)) and found.cells), None)


def _status(column: Unread) -> Suspicion | None:
    vocabulary = column.table.vocabulary
    cells = column.cells
    if column.mostly(lambda cell: is_word(whole(cell), "yes") or is_word(whole(cell), "no")):
        if column.names("release"):
            withheld = [pair for pair in cells if is_word(whole(pair[1]), "no")]
            return Suspicion("unread_status", ("released",), withheld)
        if column.names("stop"):
            stopped = [pair for pair in cells if not is_word(whole(pair[1]), "no")]
            return Suspicion(
                "unread_status", ("hold", "damaged", "defective", "cancelled"), stopped
            )

    def alarms(cell: str) -> bool:
        # Short words such as BO are as often a country or a line.
        is_bad = len(cell) > 3 and vocabulary.status(cell) not in (None, "ok")
        return is_bad or (is_about(cell, "alarm") and not is_about(cell, "all_clear"))

    alarming = set(filter(alarms, {cell for _, cell in cells}))
    open_cells = [(row, cell) for row, cell in cells if cell in alarming and not _is_stopped(row)]
    return Suspicion("unread_status", ("status", "wagon_status"), open_cells)


def _is_stopped(row: Row) -> bool:
    """Whether a column that is read stops a row already, so that a remark only gives the reason."""
    statuses = (own[name] for name in ("status", "wagon_status") for own in row.each(name))
    is_bad = any(row.table.vocabulary.status(cell) not in (None, "ok") for cell in statuses)
    return is_bad or any(is_word(row[name], "yes") for name in ("hold", "defective", "damaged"))


def _hazard(column: Unread) -> Suspicion | None:
    def classes(cell: str) -> list[str]:
        return read_hazards(cell) if is_hazard(cell) else []

    def is_dangerous(cell: str) -> bool:
        return bool(classes(cell) or is_word(cell, "yes") or re.fullmatch(r"\d{2,4}", whole(cell)))

    different = {cell for _, cell in column.cells}
    are_classes = all(map(is_hazard, different))
    # Under any heading, classes stand on only some units, and go beyond what counts of TEU do.
    is_sparse = len(column.cells) < sum(bool(row["container"]) for row in column.table.rows)
    found = {own for cell in different for own in classes(cell)} if are_classes else set()
    is_other = column.names("figure", "weight", "reference", "place", "wagon", "axle", "size")
    looks_so = found - {"1", "2"} and (is_sparse or any("." in own for own in found))
    is_said = column.names("hazard") or (looks_so and not is_other)
    telling = {x for x in different if _UN_NUMBER.search(x) or (is_said and is_dangerous(x))}
    cells = [(row, cell) for row, cell in column.cells if cell in telling and row["container"]]
    if are_classes:
        cells = [(row, cell) for row, cell in cells if set(classes(cell)) - _classes_on(row)]
        return Suspicion("unread_hazard", ("hazard",), cells)
    return Suspicion("hazard_without_class", (), [x for x in cells if not _classes_on(x[0])])


def _classes_on(row: Row) -> set[str]:
    """Collect the hazard classes of a row.

    A division counts for its class too, which another column may give without it.
    """
    cells = (own["hazard"] for own in row.each("hazard"))
    classes = {own for cell in cells if is_hazard(cell) for own in read_hazards(cell)}
    return classes | {own[0] for own in classes}


def _trailer(column: Unread) -> Suspicion | None:
    def is_unknown(row: Row) -> bool:
        return bool(row["container"]) and "trailer" not in (
            kind_named(row["kind"]),
            kind_in_size(row["size"]),
        )

    cells = [(row, cell) for row, cell in column.cells if is_about(cell, "trailer")]
    if column.names("firm"):
        return None
    return Suspicion("unread_trailer", ("kind",), [pair for pair in cells if is_unknown(pair[0])])


def _wagon_figure(column: Unread) -> Suspicion | None:
    """A wagon's payload, tare or axle limit."""
    if column.is_on_loads or column.lacks(*WAGON_LABELS) or column.names("train", "figure"):
        return None
    is_limit = column.names("payload") or (column.names("limit") and column.names("weight", "load"))
    if column.names("axle"):
        meaning = "axle_limit_t" if is_limit else None
    elif is_limit:
        meaning = "payload_t"
    else:
        is_own_weight = column.names("weight") and not (column.is_of_units or column.names("gross"))
        meaning = "tare_t" if column.names("tare") or is_own_weight else None
    if meaning and column.lacks(meaning) and column.mostly(lambda x: (tonnes_in(x) or 0) >= 9):
        meanings = dict.fromkeys((meaning, "payload_t", "tare_t"))
        return Suspicion("unread_wagon_figure", tuple(meanings), column.cells)
    return None


def _weight(column: Unread) -> Suspicion | None:
    """A unit's weight, where the list gives none or gives another."""
    if not column.is_of_units or column.names("train", "figure", "limit", "payload", "axle"):
        return None
    if not column.mostly(
        lambda cell: 0 < (tonnes_in(cell) or 0) <= 2.5 * HEAVIEST_GROSS_T["trailer"]
    ):
        return None
    if column.names("tare"):
        is_needed = column.lacks("weight_t", "unit_tare_t") and not column.lacks("net_t")
        return Suspicion("unread_weight", ("unit_tare_t",), column.cells) if is_needed else None
    if column.lacks("weight_t", "net_t"):
        is_said = column.names("weight") or _could_only_be_weights(column)
        return Suspicion("unread_weight", ("weight_t", "net_t"), column.cells) if is_said else None
    is_chosen = "weight_t" in column.table.columns and column.table.is_given("weight_t")
    if is_chosen or not column.names("weight"):
        return None
    # Either column may be in pounds.
    by_factor = (
        [(row, cell) for row, cell in column.cells if _contradicts(column, row, cell, factor)]
        for factor in (1, 1000 * POUND_T, 1 / (1000 * POUND_T))
    )
    as_written, *in_pounds = by_factor
    return Suspicion("rival_weight", ("weight_t",), as_written if all(in_pounds) else [])


def _could_only_be_weights(column: Unread) -> bool:
    """Whether each unit has a figure here, and these vary as weights do and as numbers do not."""
    units = {row.number for row in column.table.rows if row["container"]}
    weights = sorted({tonnes_in(cell) or 0 for _, cell in column.cells})
    is_counting = weights[-1] - weights[0] <= len(weights)
    are_likely = 2 <= weights[0] <= weights[-1] <= HEAVIEST_GROSS_T["trailer"]
    is_other = column.names("reference", "size", "place") or set(weights) <= {20, 30, 40}
    return 2 * len(column.cells) > len(units) and are_likely and not (is_counting or is_other)


def _contradicts(column: Unread, row: Row, cell: str, factor: float) -> bool:
    """Whether a second weight, times a factor, differs from the one that is read.

    A lower one may be the net weight, unless its heading says that it is gross.
    """
    names = ["weight_t"] if row["weight_t"] else ["net_t", "unit_tare_t"]
    own_t = sum(tonnes_in(row[name]) or 0 for name in names) if row[names[-1]] else 0
    other_t = factor * (tonnes_in(cell) or 0)
    may_be_net = other_t < own_t and factor == 1 and not column.names("gross")
    return bool(own_t and other_t) and abs(other_t - own_t) > WEIGHING_ERROR_T and not may_be_net


def _time(column: Unread) -> Suspicion | None:
    """A time of this day, at which a truck or a train comes or a train leaves."""
    if column.names("bookkeeping"):
        return None
    if column.mostly(is_date_alone):
        is_needed = column.lacks("ready_date") and not column.lacks("ready_s")
        is_of_times = column.names("arrival") or column.names("bare_date")
        differ = len({cell for _, cell in column.cells}) > 1
        undated = [x for x in column.cells if (time := _time_in(x[0]["ready_s"])) and not time.days]
        is_open = is_needed and is_of_times and differ
        return Suspicion("unread_date", ("ready_date",), undated) if is_open else None
    meanings = ("due_s",) if column.names("departure") else ("ready_s", "arrives_s")
    is_said = column.names("departure", "arrival")
    if column.names("train", "wagon") and not column.names("departure"):
        meanings = ("arrives_s",)
    has_departure = meanings == ("due_s",) and column.timetable and column.timetable.departure_s
    if has_departure or not column.lacks(meanings[0]):
        return None

    def is_today(cell: str) -> bool:
        if not (time := _time_in(cell)):
            return is_said and bool(_HHMM.fullmatch(cell))
        return not time.days or (is_said and _is_during_work(time, column.timetable))

    if not column.mostly(lambda cell: _time_in(cell) or _HHMM.fullmatch(cell)):
        return None
    cells = [pair for pair in column.cells[:CELLS_SAMPLED] if is_today(pair[1])]
    return Suspicion("unread_time", meanings if is_said else (*meanings, "due_s"), cells)


def _time_in(cell: str) -> ClockTime | None:
    with suppress(CellError):
        return read_clock_time(cell) or next(iter(read_range(cell) or ()), None)
    return None


def _is_during_work(time: ClockTime, timetable: Timetable | None) -> bool:
    """Say whether a time falls while the cranes are working.

    Without a start, no dated time can bind the plan.
    """
    with suppress(CellError):
        return timetable is not None and 0 < timetable.until(time) < 2 * DAY_S
    return False


def _size(column: Unread) -> Suspicion | None:
    are_sizes = (
        column.mostly(is_size) if column.names("size") else column.mostly(_SIZE_CODE.fullmatch)
    )
    if column.lacks("size") and column.is_of_units and are_sizes and not column.names("train"):
        return Suspicion("unread_size", ("size",), column.cells)
    return None


def _wagon_type(column: Unread) -> Suspicion | None:
    is_needed = column.lacks("wagon_type", "wagon_ft") and not column.lacks(*WAGON_LABELS)
    if is_needed and column.mostly(_WAGON_TYPE.fullmatch):
        return Suspicion("unread_wagon_type", ("wagon_type",), column.cells)
    return None


def _order(column: Unread) -> Suspicion | None:
    """Small numbers, one for each wagon, in another order than the rows that give the positions."""
    numbers = [int(whole(cell)) for _, cell in column.cells if whole(cell).isdecimal()]
    if (
        len(numbers) < len(column.cells)
        or not column.lacks("position")
        or numbers == sorted(numbers)
    ):
        return None
    triples = {(row["train"], row.wagon, whole(cell)) for row, cell in column.cells}
    wagons = {(train, label) for train, label, _ in triples}
    is_by_wagon = len(triples) == len(wagons) == len({(train, cell) for train, _, cell in triples})
    are_painted = all(len(label) > 4 for _, label in wagons)
    is_a_count = min(numbers) <= 1 and max(numbers) <= 2 * len(set(numbers))
    if is_by_wagon and are_painted and is_a_count and not column.names("figure"):
        return Suspicion("unread_order", ("position",), column.cells)
    return None

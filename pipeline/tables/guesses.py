"""Tests what a heading seems to mean against the cells under it."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace

from railcrane.pipeline.settings.clock_times import is_clock_time
from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.answers import column_answers
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.sheet import Broken
from railcrane.pipeline.tables.cells.names import whole
from railcrane.pipeline.tables.cells.numbers import tonnes_in
from railcrane.pipeline.tables.cells.sizes import is_size
from railcrane.pipeline.tables.cells.wells import read_platform, read_slot
from railcrane.pipeline.tables.columns import COLUMNS, TONNES, WAGON_LABELS, Column, Kind
from railcrane.pipeline.tables.parts import find_parts
from railcrane.pipeline.tables.table import Line, Table, cells_under
from railcrane.pipeline.tables.vocabulary import (
    Certainty,
    Heading,
    fold,
    is_about,
    is_ticked,
    is_word,
    kind_named,
    tier_named,
)
from railcrane.pipeline.text.messages import Shortlist
from railcrane.solvers.model.cargo.weights import HEAVIEST_GROSS_T
from railcrane.solvers.model.equipment import UNIT_KINDS
from railcrane.solvers.model.errors import closest_to

SHIP_NUMBER = re.compile(r"(?i)(?:IMO ?)?\d{7}")
LONGEST_PLACE = 24
LIGHTEST_WAGON_T = 9
_OF_A_WAGON = re.compile("wag|car(?!go)|화차")
_TESTS: dict[str, Callable[[str], object]] = {
    "position": str.isdecimal,
    "serial": str.isdecimal,
    "platform": read_platform,
    "slot": read_slot,
    "tier": lambda cell: tier_named(cell) or cell in ("1", "2"),
    "wagon_mark": re.compile("[A-Za-z]{2,4}").fullmatch,
    "container_mark": re.compile("[A-Za-z]{4}").fullmatch,
    "weight_unit": lambda cell: fold(cell) in TONNES,
}


def weigh_guesses(table: Table, lines: list[Line], findings: Findings) -> None:
    """Drop a guess that the column's cells do not bear out, or that another guess rivals."""
    _find_kinds(table, lines)
    _find_slots(table, lines)
    _find_owners(table, lines, findings)
    taken = set()
    for at, heading in list(table.headings.items()):
        column = COLUMNS[heading.column]
        may_be_chance = heading.certainty is Certainty.OWN_NAME and column.is_everyday_word
        if heading.certainty is not Certainty.GUESS and not may_be_chance:
            continue
        cells = cells_under(lines, at)
        unfitting = [number for number, cell in cells.items() if not _suits(cell, column)]
        if column.kind is Kind.HAZARD and _only_marks_hazards(table.header[at], cells.values()):
            del table.headings[at]
        elif 2 * len(unfitting) > len(cells):
            del table.headings[at]
            where = table.sheet.location(unfitting[0], at, table.header[at])
            findings.note("guess_dropped", where, column=column.name)
        elif (heading.column, heading.group) in taken and not column.repeats:
            del table.headings[at]
        else:
            taken.add((heading.column, heading.group))
    _keep_one_weight(table)
    find_parts(table, lines)
    if "position" in table.columns and _places_units(table, lines):
        at = table.columns["position"]
        del table.headings[at]
        findings.warn("not_positions", table.sheet.location(table.header_row, at, table.header[at]))


def _find_owners(table: Table, lines: list[Line], findings: Findings) -> None:
    """Tell a unit's own tare and payload, as its door has them, from those of its wagon."""
    columns = table.columns
    if "container" not in columns:
        return
    units = cells_under(lines, columns["container"]).keys()
    labels = (columns[name] for name in WAGON_LABELS if name in columns and name != "serial")
    without_wagon = set(units).difference(*(cells_under(lines, at) for at in labels))
    has_units_tare = False
    for name in (name for name in ("tare_t", "payload_t") if name in columns):
        at = columns[name]
        heading = table.headings[at]
        cells = cells_under(lines, at)
        is_said = heading.certainty is Certainty.GIVEN or table.header[at] == name
        is_said |= bool(_OF_A_WAGON.search(fold(table.header[at])))
        if is_said or not cells or not cells.keys() <= units:
            continue
        heaviest_t = max(tonnes_in(cell, heading.unit) or 0 for cell in cells.values())
        on_loads = bool(cells.keys() & without_wagon)
        if name == "tare_t" and (on_loads or 0 < heaviest_t < LIGHTEST_WAGON_T):
            has_units_tare = True
            table.headings[at] = replace(heading, column="unit_tare_t", certainty=Certainty.GUESS)
        elif name == "payload_t" and heaviest_t <= HEAVIEST_GROSS_T["tank"]:
            if on_loads:
                del table.headings[at]
                findings.note("units_payload", heading=table.header[at])
            elif has_units_tare:
                where = table.sheet.location(min(cells), at, table.header[at])
                examples = Shortlist(tuple(dict.fromkeys(cells.values())), most=3)
                answers = column_answers(table.header[at], name)
                findings.ask("whose_payload", where, answers, examples=examples)


def _only_marks_hazards(heading: str, cells: Iterable[str]) -> bool:
    """Whether a column such as "RID" has ticks or UN numbers, and so gives no classes."""
    marks = (is_ticked(cell) or re.fullmatch(r"(?i)(UN)? ?\d{2,4}", whole(cell)) for cell in cells)
    return not is_about(heading, "class") and any(marks)


def _keep_one_weight(table: Table) -> None:
    """Read the first of several gross weights. As unread columns, the others must agree."""
    seen = set()
    for at, heading in list(table.headings.items()):
        if heading.column == "weight_t" and heading.group in seen:
            del table.headings[at]
        elif heading.column == "weight_t":
            seen.add(heading.group)


def _suits(cell: str, column: Column) -> bool:
    has_digit = any(map(str.isdigit, cell))
    if isinstance(cell, Broken) or len(cell) > limits.CELL_CHARACTERS:
        return True  # it says nothing against the guess, and is refused later
    if test := _TESTS.get(column.name):
        return bool(test(whole(cell)))
    match column.kind:
        case Kind.SIZE:
            return is_size(cell)
        case Kind.STACK:
            return len(cell) <= LONGEST_PLACE
        case Kind.FLAG:
            return is_word(whole(cell), "yes") or is_word(whole(cell), "no")
        case Kind.UNIT_KIND:
            return bool(kind_named(cell) or closest_to(cell, UNIT_KINDS))
        case Kind.HAZARD:  # anything else is refused, since it may be a mistyped class
            return not SHIP_NUMBER.fullmatch(whole(cell))
        case Kind.MOMENT:  # and not a booking's reference
            return is_clock_time(cell) or bool(re.fullmatch(r"\d{1,5}([.,:]\d+)* ?\D{0,7}", cell))
    return has_digit or column.kind in (Kind.OWN, Kind.NAME, Kind.CONTAINERS)


def _find_kinds(table: Table, lines: list[Line]) -> None:
    """A heading such as "Unit type" stands over sizes in some lists, and over kinds in others."""
    for at, text in enumerate(table.header):
        heading = table.vocabulary.heading(text)
        if not heading or (heading.column, heading.certainty) != ("size", Certainty.GUESS):
            continue
        kinds = set(map(kind_named, cells_under(lines, at).values()))
        is_free = "kind" not in table.columns and table.vocabulary.heading("kind")
        if is_free and None not in kinds and kinds - {"container"}:
            table.headings[at] = replace(heading, column="kind", unit=None)


def _find_slots(table: Table, lines: list[Line]) -> None:
    """Under "Position", North American lists often have a unit's slot or its tier."""
    if (at := table.columns.get("position")) is None:
        return
    cells = cells_under(lines, at).values()
    for name, test in (("slot", read_slot), ("tier", tier_named)):
        if cells and name not in table.columns and all(map(test, cells)):
            table.headings[at] = Heading(name, Certainty.GUESS)


def _places_units(table: Table, lines: list[Line]) -> bool:
    """Whether the column of positions has each unit's place on its wagon, and not the wagon's.

    One slip leaves most wagons with a position of their own, and is refused later.
    """
    columns = table.columns
    certainty = table.headings[columns["position"]].certainty
    label_at = columns.get("wagon_number", columns.get("wagon"))
    if label_at is None or certainty is Certainty.GIVEN:
        return False
    indices = columns.get("train", len(table.header)), label_at, columns["position"]
    pairs = set()
    for _, row in lines:
        train, label, position = ("".join(row[at : at + 1]) for at in indices)
        if label and position:
            pairs.add(((train, fold(label)), (train, whole(position))))
    wagons = Counter(wagon for wagon, _ in pairs)
    positions = Counter(position for _, position in pairs)
    sound = sum(wagons[wagon] == positions[position] == 1 for wagon, position in pairs)
    could_be_a_slip = len(pairs) <= min(len(wagons), len(positions)) + 1
    is_likely = fold(table.header[columns["position"]]) == "pos" and len(pairs) > len(wagons)
    return 2 * sound < len(wagons) and (is_likely or not could_be_a_slip)

"""Spoil a cell or a column of a good list: the train is the same, shows it, or names it.

A cell that is read as if it were blank, or as if it were unchanged, does not show the change.
"""

import re
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railcrane.pipeline.disk.files import csv_bytes
from railcrane.pipeline.manifest.reader import Reader
from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.sheets.diagnostics import Severity, column_letters, warnings_in
from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.tables.vocabulary import fold

LISTS = {
    "export": """
        move,Pos,Wagon No,Container,Tenant,Size,Weight,Car type,Max load,IMO,Sub Risk,ETA,ETD,Status
        unload,1,318045520011,DEMU0000016,Alder,40,21.3,Sgns,58,3,6.1,14:30,18:00,Released
        unload,2,318045520029,DEMU0000021,Birch,22G1,9,Sggrss,88,,,,18:00,
        empty,3,318045520037,,,,,Sgns,55,,,,18:00,OK
        load,,,DEMU0000037,Alder,20,18,,,8,,,,Booked""",
    "plain": """
        Wagon,Container,Haulier,Destination,Size,Net,Unit Tare,Payload
        1,DEMU0000016,Alder,Busan,20,11,2.2,50
        2,DEMU0000021,Birch,Busan,40,12,3.8,52
        ,DEMU0000037,Alder,Busan,20,14,2.2,""",
    "wells": """
        Container,Railcar,Slot,Size,Weight (lb),Load limit (lb)
        DEMU 100001,DTTX 600101,AB1,40,51600,120000
        DEMU 100002,DTTX 600101,AT1,53,17800,120000
        DEMU 100003,DTTX 600101,BB1,40,41000,118000""",
}
SPOILERS = [
    *("#N/A", "#REF!", "TBA", "?", "n/a", "xyz", "0", "-1", "1e9", "3,5", "12 cwt", "25:99", "1/2"),
    *(
        "EMPTY",
        "Hold",
        "DO NOT LOAD",
        "cancelled",
        '"',
        "yes",
        "2027-13-45",
        "Total",
        "# x",
        "\ufffd",
    ),
]
# What these say is the same as nothing, or as what was there.
SAYS_NOTHING = {
    "IMO": "0|no|n|nil|na|none|false",
    "Sub Risk": "0|no|n|nil|na|none|false",
    "Status": "empty|ok|e|f|l",
    "Net": "0+t?",
    "move": "empty",
    "ETA": "0+",
}


def grid(name):
    return [line.strip().split(",") for line in LISTS[name].strip().splitlines()]


CELLS = [
    (name, row, column)
    for name in LISTS
    for row in range(1, len(grid(name)))
    for column in range(len(grid(name)[0]))
]
READER = Reader(timetable=Timetable(14 * 3600))


@cache
def reading(name, row, column, text):
    cells = grid(name)
    cells[row][column] = text
    return reading_of(cells)


def reading_of(cells):
    header, *rows = cells
    data = csv_bytes(header, (dict(zip(header, own, strict=True)) for own in rows), guarded=str)
    return READER.inspect(Source("train.csv", data))


def fault(name, row, column, text):
    """What is wrong with the reading of a spoilt list, if anything."""
    cells = grid(name)
    spoilt, good, blank = (
        reading(name, row, column, own) for own in (text, cells[row][column], "")
    )
    assert good.problem is not None
    found = [*spoilt.diagnostics, *(spoilt.refusal.diagnostics if spoilt.refusal else ())]
    said = " ".join(each.text() for each in found if each not in good.diagnostics)
    if re.search(rf"row {row + 1}\b(?!, column (?!{column_letters(column)}\b))", said):
        return None
    if spoilt.refusal:
        # Where two rows contradict each other, either may be the one that is shown.
        return None if "row" in said else f"refused without a place: {said}"
    if re.fullmatch(SAYS_NOTHING.get(cells[0][column], "-"), fold(text)):
        return None
    if cells[0][column] == "Sub Risk" and text == cells[row][column - 1]:
        return None
    is_lost = spoilt.problem == blank.problem or spoilt.problem == good.problem
    return f"dropped without its cell being named: {said}" if is_lost else None


@pytest.mark.slow
@pytest.mark.parametrize("name", LISTS)
def test_the_usual_slips(name):
    faults = {
        (grid(name)[0][cell[2]], cell[1], text): found
        for cell in CELLS
        for text in SPOILERS
        if cell[0] == name and (found := fault(*cell, text))
    }
    assert faults == {}


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.sampled_from(CELLS), st.text("0123456789.,:;/+-# aektxAT가", min_size=1, max_size=6))
def test_any_text(cell, text):
    if re.search(r"\w", text) and fold(text) != fold(grid(cell[0])[cell[1]][cell[2]]):
        assert fault(*cell, text) is None


@pytest.mark.parametrize("heading", ["Weight", "Max load", "IMO", "Car type", "ETD", "Size"])
@pytest.mark.parametrize("text", ["TBA", "?", "#N/A", "xyz"])
def test_a_limit_that_cannot_be_read_is_never_a_mere_note(heading, text):
    spoilt = reading("export", 1, grid("export")[0].index(heading), text)
    warnings = [found for found in spoilt.diagnostics if found.severity is Severity.WARNING]
    assert spoilt.refusal or any("row 2" in found.text() for found in warnings)


def with_columns(name, heading, *new):
    """Replace a column by others, each a heading and a function of the old cell."""
    header, *rows = grid(name)
    at = header.index(heading)
    cells = [[*header[:at], *(text for text, _ in new), *header[at + 1 :]]]
    for row in rows:
        own = (change(row[at]) if row[at] else "" for _, change in new)
        cells.append([*row[:at], *own, *row[at + 1 :]])
    return reading_of(cells)


def is_same_or_named(changed, name, *headings):
    if changed.refusal:
        return any(heading in str(changed.refusal) for heading in headings)
    return changed.problem == reading_of(grid(name)).problem


OTHER_NAMES = {
    "Weight": "Bruttogewicht|Poids brut|Brutogewicht|Waga|WGT_GROSS|Wieght|Feld 7",
    "Max load": "Lastgrenze|Charge utile|MaxLoadValue|Permitted load|Paylod",
    "IMO": "RID|ADR|Gefahrgut|Gevarenklasse|Classe de danger|DG_CLASS|Feld 7",
    "Sub Risk": "Nebengefahr|Feld 7",
    "Size": "Größe|Length|Laenge|Taille",
    "Car type": "Gattung|Wagontype|Feld 7",
    "ETA": "Ankunft|Aankomst|Pickup|Feld 7",
    "ETD": "Abfahrt|Vertrek|Closing",
}


@pytest.mark.parametrize(
    ("heading", "other"), [(own, x) for own, names in OTHER_NAMES.items() for x in names.split("|")]
)
def test_a_renamed_column_is_read_or_asked_about(heading, other):
    assert is_same_or_named(with_columns("export", heading, (other, str)), "export", other)


@settings(derandomize=True, max_examples=100, deadline=None)
@given(
    st.sampled_from(["Weight", "IMO", "Sub Risk", "Car type", "ETA"]), st.text("qxzjk", min_size=3)
)
def test_no_name_hides_a_column_whose_cells_leave_no_doubt(heading, other):
    assert is_same_or_named(
        with_columns("export", heading, (other[:30], str)), "export", other[:30]
    )


@pytest.mark.parametrize(
    ("name", "heading", "new"),
    [
        (
            "export",
            "Weight",
            [("Weight", lambda t: f"{1000 * float(t):g}"), ("UOM", lambda _: "KG")],
        ),
        (
            "export",
            "Weight",
            [("Weight", lambda t: f"{1000 * float(t):g}"), ("Q", lambda _: "kgs")],
        ),
        ("export", "ETA", [("ETA date", lambda _: "2027-01-12"), ("ETA", str)]),
        ("export", "ETD", [("ETD", lambda _: "13.01.2027"), ("ETD time", str)]),
        ("wells", "Weight (lb)", [("Weight", str), ("Unit", lambda _: "LB")]),
    ],
)
def test_a_value_that_is_split_over_two_columns_is_read_as_one(name, heading, new):
    assert with_columns(name, heading, *new).problem == reading_of(grid(name)).problem


HARMLESS = {
    "Seal": st.integers(10_000, 9_999_999),
    "Booking": st.from_regex(r"[A-Z]{0,3}[0-9]{4,8}", fullmatch=True),
    "TEU": st.integers(1, 4),
    "Order no": st.integers(1, 40_000),
    "Created": st.datetimes().map(lambda moment: f"{moment:%H:%M}"),
    "Line": st.sampled_from(["MSC", "ONE", "BO", "HMM"]),
    "Price": st.floats(1, 900).map("{:.2f}".format),
}


@pytest.mark.slow
@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.sampled_from(list(LISTS)), st.sampled_from(list(HARMLESS)), st.data())
def test_an_added_column_that_says_nothing_of_the_plan_changes_nothing(name, heading, data):
    header, *rows = grid(name)
    at = data.draw(st.integers(0, len(header)))
    values = [heading, *(str(data.draw(HARMLESS[heading])) for _ in rows)]
    pairs = zip([header, *rows], values, strict=True)
    added = reading_of([[*row[:at], value, *row[at:]] for row, value in pairs])
    good = reading_of(grid(name))
    assert added.problem == good.problem
    assert len(warnings_in(added.diagnostics)) == len(warnings_in(good.diagnostics))

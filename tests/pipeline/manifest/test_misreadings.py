"""Each way in which an office file could be misread, with the right value."""

import datetime
import io
import zipfile

import openpyxl
import pytest
import xlsxwriter
from openpyxl.styles import Font

from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.sheets.diagnostics import warnings_in
from railcrane.solvers.model.errors import InputError
from tests.pipeline.manifest.test_forms import same, workbook
from tests.support.running import DATA
from tests.support.trains import diagnose, read, yard

HEADER = ["move", "container", "tenant", "wagon", "destination"]
ROWS = [["unload", "A", "P", 1, "X"], ["unload", "B", "Q", 2, "X"], ["load", "C", "P", None, "X"]]
CLEAN = yard(workbook(Train=[HEADER, *ROWS]))
TEXT = "move,container,tenant,wagon,destination\nunload,A,P,1,X\nunload,B,Q,2,X\nload,C,P,,X\n"
AT_TWO = {"timetable": Timetable(14 * 3600)}


def with_cell(heading, value, number_format=None, formula=None):
    """A workbook whose load has one more cell."""
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate([[*HEADER, heading], *ROWS]):
            sheet.write_row(number, 0, row)
        style = book.add_format({"num_format": number_format} if number_format else {})
        sheet.write_formula(3, 5, formula, style, value) if formula else sheet.write(
            3, 5, value, style
        )
    return content.getvalue()


def edited(change):
    book, content = (
        openpyxl.load_workbook(io.BytesIO(workbook(Train=[HEADER, *ROWS]))),
        io.BytesIO(),
    )
    change(book["Train"])
    book.save(content)
    return content.getvalue()


def repacked(content, change):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)))
    return packed.getvalue()


@pytest.mark.parametrize(
    ("heading", "value", "number_format", "field", "expected"),
    [
        ("ETA", 1530, "00\\:00", "ready_s", 5400),
        ("ready_s", 1530, '0":"00', "ready_s", 5400),
        ("ETA", 1530, None, "ready_s", 5400),
        ("ready_s", 1530, None, "ready_s", 1530),
        ("ready", 14.5 / 24, 32, "ready_s", 1800),
        ("ready", 46377 + 14.5 / 24, "yyyy-mm-dd hh:mm", "ready_s", 1800),
        ("ready", 0, "hh:mm;;", "ready_s", 0),
        ("도착시각", "16시", None, "ready_s", 7200),
        ("Truck ETA", "오후 3시 5분", None, "ready_s", 3900),
        ("Cut-off", "16:00", None, "due_s", 7200),
        ("Lift time", 2, '0" min"', "handling_s", 120),
        ("Lift time", 90 / 86400, "mm:ss", "handling_s", 90),
        ("Lift time", "01:30", None, "handling_s", 90),
        ("weight", 24500, '#,##0" kg"', "weight_t", 24.5),
        ("weight", 24500, '0.0,"t"', "weight_t", 24.5),
        ("Gross Wt", 30, None, "weight_t", 30),
        ("size", 2210, None, "size", 20),
        ("Type", "26TK", None, "size", 26),
        ("size", "45PW", None, "size", 45),
        ("size", "22GP", None, "size", 20),
        ("size", "53'HC", None, "size", 53),
        ("hazard", 6.1, None, "hazard", "6.1"),
        ("IMO class", "3 (8)", None, "hazard", "3;8"),
    ],
)
def test_a_cell_is_read_as_it_is_shown(heading, value, number_format, field, expected):
    problem, _ = read(with_cell(heading, value, number_format), **AT_TWO)
    assert getattr(problem.containers[-1], field) == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (with_cell("ready", 46377, 31), "a date with no time"),
        (with_cell("ready", "03/04/2026 15:00"), "is unclear"),
        (with_cell("ETA", 600), "could be 6:00 or 600 seconds"),
        (with_cell("weight_t", 0, formula="=28000/1000"), "a formula that has no value yet"),
        (with_cell("weight", 3, '0" stone"'), "'3 stone' is not a number"),
        (with_cell("hazard", "UN 1203"), "not a dangerous-goods class"),
        (TEXT.replace("1,X", '1,"X').replace(",,X", ',,X"'), "joins rows 2 to 4"),
        (TEXT.replace("A", "DEMA0000079").replace("B", "DEMA 000007-9"), "is already in row 2"),
        (TEXT.replace("A,P", "A,〃"), "has no value above it"),
        (TEXT.replace(",1,", ",3.18046E+11,"), "cut the painted number short"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_what_cannot_be_known_is_refused_with_its_place(content, message):
    with pytest.raises(InputError, match=message) as caught:
        read(content, **AT_TWO)
    assert "row" in str(caught.value)


def strike_an_added_row(sheet):
    sheet.append(["load", "D", "Q", None, "X"])
    sheet["B5"].font = Font(strike=True)


def format_the_last_row(sheet):
    sheet["A1048576"].font = Font(bold=True)


def as_strict(part):
    for kind in (b"spreadsheetml", b"officeDocument"):
        usual = b"http://schemas.openxmlformats.org/%s/2006/" % kind
        part = part.replace(usual, b"http://purl.oclc.org/ooxml/%s/" % kind)
    return part


SAME_TRAIN = {
    "struck": (edited(strike_an_added_row), "struck through: D"),
    "hidden": (edited(lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True)), "Hidden"),
    "formatted to the end": (edited(format_the_last_row), ""),
    "carriage return": (edited(lambda sheet: sheet.cell(4, 3, "P_x000D_\n")), ""),
    "strict": (repacked(workbook(Train=[HEADER, *ROWS]), as_strict), ""),
    "cancelled": (TEXT.replace("ion\n", "ion,Status\n") + "load,D,Q,,X,취소\n", "cancelled: D"),
    "ditto": (TEXT.replace("2,X", "2,〃").replace(",,X", ",,상동"), "ditto mark"),
    "remarks": (TEXT + "\nChecked by,,Planner A\nNote: brakes tested", "Skipped row 7"),
    "text formula": (TEXT.replace(",A,", ',="A",'), ""),
    "remark on two lines": (
        TEXT.replace("ion\n", "ion,remark\n").replace("1,X", '1,X,"a, b\nc"'),
        "",
    ),
    "merged down": (
        workbook(Train=[HEADER, ROWS[0], [], *(f"{c}2:{c}3" for c in "ABCDE"), *ROWS[1:]]),
        "merged with the row above",
    ),
    "two-row header": (
        workbook(
            Train=[
                ["move", "Container", None, "wagon", "destination"],
                [None, "No", "Tenant"],
                *ROWS,
            ]
        ),
        "",
    ),
    "ods": ((DATA / "small.ods").read_bytes(), ""),
    "xls": ((DATA / "small.xls").read_bytes(), ""),
}


@pytest.mark.parametrize("form", SAME_TRAIN)
def test_forms_of_one_train(form):
    content, note = SAME_TRAIN[form]
    problem, notes = read(content)
    assert same(problem, CLEAN)
    assert note in " ".join(notes)


@pytest.mark.parametrize(
    "header",
    [
        "wagon,destination,container 1,tenant 1,container 2,tenant 2",
        "wagon,destination,container,tenant,container,tenant",
        "wagon,destination,Container,Tenant,Container B,Tenant B",
    ],
)
def test_a_wagon_a_row(header):
    problem = yard(f"{header}\n1,X,A,P,B,Q\n2,X,C,P,,\n3,X,,,,")
    units = [(unit.name, unit.tenant, unit.wagon.position) for unit in problem.containers]
    assert (units, len(problem.wagons)) == ([("A", "P", 1), ("B", "Q", 1), ("C", "P", 2)], 3)


def test_unloads_and_loads_side_by_side_over_a_row_of_units():
    problem = yard("Wagon,Unload,,Load,\n,Container,Tenant,Container,Tenant\n1,A,P,C,Q\n2,,,D,Q")
    assert [(unit.move, unit.wagon.position) for unit in problem.containers] == [
        ("unload", 1),
        ("load", 1),
        ("load", 2),
    ]
    (unit,) = yard("container,wagon,Weight,Ready\n,,kg,min\nA,1,21000,30").containers
    assert (unit.weight_t, unit.ready_s) == (21, 1800)


@pytest.mark.parametrize("tenant", ["", "TBA", "미정"])
def test_lifts_with_no_tenant_are_one_unnamed_tenants(tenant):
    problem, notes = read(TEXT.replace("P", tenant))
    assert problem.tenants == ("", "Q")
    assert any("unnamed tenant: A, C" in note for note in notes)


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        (with_cell("Truck arrival", "00:00:00"), "row 4, column F"),
        (with_cell("Truck arrival", "23:00"), "wait for hours"),
        (with_cell("Lift time", 2), "is its unit right"),
        (with_cell("size", "45RT"), "40 ft in ISO 6346, and often 45 ft"),
        (TEXT.replace(",P,", ",Cancelled,"), "says that it is cancelled"),
        (with_cell("ready", 1530), "type them as 15:30"),
        (TEXT.replace(",2,", ",1207,"), "a kilometre or more apart"),
        ("move,wagon\nempty,1", "nothing to lift"),
        (workbook(Mon=[HEADER, ROWS[0]], Tue=[HEADER, ROWS[1]]), "'Mon', 'Tue' are joined"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_implausible_results_are_doubted(content, doubt):
    assert doubt in " ".join(warnings_in(diagnose(content, **AT_TWO)[1]))


def test_a_terminal_settles_sheets_and_size_codes():
    book = workbook(Mon=[HEADER, ROWS[0]], Tue=[[*HEADER, "size"], [*ROWS[1], "45GP"]])
    problem, notes = read(book, sheets=("tue",), sizes={"45gp": 40})
    assert ([(unit.name, unit.size) for unit in problem.containers], notes) == ([("B", 40)], [])


def test_times_around_midnight():
    text = "container,wagon,ready,due\nA,1,{},{}"
    night, _ = read(
        text.format("2026-03-03 00:20", "2026-03-03 01:30"), timetable=Timetable(22 * 3600)
    )
    assert (night.containers[0].ready_s, night.wagons[0].due_s) == (8400, 12_600)
    dated = Timetable(22 * 3600, datetime.date(2026, 3, 1))
    assert (
        read(text.format("2026-03-03 00:20", ""), timetable=dated)[0].containers[0].ready_s
        == 94_800
    )
    assert read(text.format("24:20", ""), timetable=Timetable(900))[0].containers[0].ready_s == 300


def test_cyrillic_is_not_taken_for_korean():
    problem, notes = read(TEXT.replace("P", "Волга Транс").encode("cp1251"))
    assert "Волга Транс" in problem.tenants
    assert any("1251, which gives 'Волга Транс'" in note for note in notes)


def test_an_ods_that_repeats_a_cell_for_ever_is_refused():
    repeat = b'<table:table-row table:number-rows-repeated="900000">'
    bomb = repacked(
        (DATA / "small.ods").read_bytes(), lambda part: part.replace(b"<table:table-row>", repeat)
    )
    with pytest.raises(InputError, match="goes beyond"):
        read(bomb)

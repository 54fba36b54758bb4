"""One train, saved and typed in many ways."""

import io
from datetime import time

import openpyxl
import pytest

from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.tables.vocabulary import Vocabulary
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.solve import solve
from tests.support.running import DATA
from tests.support.trains import read, yard

CLEAN = """move,container,tenant,wagon,destination,handling_s
unload,A1,NA,1,Köln,62.5
empty,,,2,Köln,
unload,B2,Bada,3,Ulsan,
load,C3,Bada,,Köln,
"""
HEADER, *ROWS = CLEAN.splitlines(keepends=True)
KOREAN = CLEAN.replace("Köln", "부산").replace("Bada", "똠방운수")


def same(problem, other):
    return (problem.wagons, set(problem.containers)) == (other.wagons, set(other.containers))


def workbook(**sheets):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.merge_cells(row) if isinstance(row, str) else sheet.append(row)
    book.save(content)
    return content.getvalue()


@pytest.mark.parametrize("name", ["korean-cp949.csv", "typed-semicolons.csv", "two-sheets.xlsx"])
def test_office_files_give_the_clean_files_optimum(name):
    result = solve(yard((DATA / name).read_bytes(), alpha=0.3), "exact", Budget(60))
    assert (result.status, result.objective) == ("optimal", 2183.5)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *((CLEAN, name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")),
        *((KOREAN, name) for name in ("utf-16", "cp949")),
        (CLEAN.replace("Köln", "Düsseldorf").replace("Bada", "Größe"), "cp1252"),
    ],
)
def test_encodings(text, encoding):
    assert same(yard(text.encode(encoding)), yard(text))


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", ";").replace("62.5", "62,5"),
        CLEAN.replace("62.5", '"62,5"'),
        "sep=~\n" + CLEAN.replace(",", "~"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", " , "),
        "Load list, train 3001\n\n" + CLEAN + "\nTotal,3,,,,\n",
        "".join(f",,{line}\n" for line in CLEAN.splitlines(keepends=True)),
        "".join([HEADER, *ROWS[:2], "Page 2\n", HEADER, *ROWS[2:]]),
        "".join([HEADER, *reversed(ROWS)]),
        CLEAN.replace(",3,", ",3.0,"),
        CLEAN.replace(
            HEADER, " MOVE ,Container No.,Trucking Firm,Wagon,도착역,Lift time (s),Seal\n"
        ),
        "".join(line.partition(",")[2] for line in CLEAN.splitlines(keepends=True)),
        CLEAN.replace("unload", "하차").replace("load", "상차").replace("empty", "공차"),
        CLEAN.replace("C3,Bada,,Köln", "C3, BADA\u200b ,,ko\u0308ln"),
        CLEAN.replace("empty,,", "empty,-,-"),
    ],
)
def test_text_forms(text):
    assert same(yard(text), yard(CLEAN))


def test_a_workbook_with_merged_cells_and_two_sheets():
    wagons = [["Train"], "A1:E1", ["wagon", "container", "tenant", "dest", "handling"]]
    wagons += [[1.0, "A1", "NA", "Köln", 62.5], [2], [3, "B2", "Bada", "Ulsan"], "D3:D4"]
    loads = [["container", "tenant", "destination"], ["C3", "Bada", "Köln"]]
    problem, notes = read(workbook(Wagons=wagons, Loads=loads, Notes=[["Call first"]]))
    assert same(problem, yard(CLEAN))
    assert any("Skipped sheet 'Notes'" in note for note in notes)


def test_a_wagon_on_a_sheet_of_loads_is_a_pin():
    header = ["wagon", "container", "tenant", "destination"]
    problem = yard(
        workbook(Unloads=[header, [1, "A", "P", "X"]], Loads=[header, [1, "B", "P", "X"]])
    )
    assert [(c.move, c.wagon.position) for c in problem.containers] == [("unload", 1), ("load", 1)]


def test_painted_numbers_take_positions_from_the_rows_of_each_train():
    problem, notes = read("""
        순번,move,container,tenant,화차번호,destination,train,size
        1,unload,A,P,76001,X,1,20
        2,unload,B,P,76001,X,1,20
        3,empty,,,33 80 4950 123-4,X,1,
        4,empty,,,71000,X,2,
        5,load,C,P,338049501234,X,,40
        6,load,D,P,,X,,40
    """)
    assert [(w.train, w.position) for w in problem.wagons] == [("1", 1), ("1", 2), ("2", 1)]
    assert [load.wagon for load in problem.containers[2:]] == [problem.wagons[1], None]
    assert any("order of the rows" in note for note in notes)


def test_a_columns_own_name_wins_over_a_synonym():
    problem, notes = read("move,container,carrier,tenant,wagon\nunload,A,Ocean Line,P,1")
    assert (problem.tenants, notes) == (("P",), ["Ignored the column 'carrier'."])


@pytest.mark.parametrize("heading", ["순번", "wagon", "Position"])
def test_a_position_column_beside_painted_numbers(heading):
    problem = yard(f"move,{heading},화차번호\nempty,7,71000\nempty,2,76001")
    assert [(wagon.position, wagon.number) for wagon in problem.wagons] == [
        (2, "76001"),
        (7, "71000"),
    ]


def test_synonyms_can_be_added():
    vocabulary = Vocabulary({"tenant": ["Spedition"], "unload": ["Entladen"]})
    text = CLEAN.replace("tenant", "Spedition").replace("unload", "entladen")
    assert same(read(text, vocabulary=vocabulary)[0], yard(CLEAN))


def test_identifiers():
    problem, notes = read(
        "container,tenant,wagon\ndemu 603166-8,P,1\nDEMU6031669,Total,2\n007 a,P,3"
    )
    assert [container.name for container in problem.containers] == [
        "DEMU6031668",
        "DEMU6031669",
        "007 a",
    ]
    assert [note for note in notes if "check digit" in note] == [
        "DEMU6031669 (row 3, column A (container)) has a wrong check digit: it should be 8."
    ]


def test_a_near_miss_of_a_heading_is_pointed_out():
    notes = read("container,wagon,tennant\nA,1,P")[1]
    assert "Ignored the column 'tennant'; did you mean 'tenant'?" in notes
    with pytest.raises(InputError, match=r"synonyms\.payload_t=paylod_t"):
        read("move,wagon,paylod_t\nempty,1,40")


@pytest.mark.parametrize(
    ("heading", "cell", "field", "value"),
    [
        ("총중량(Kg)", "24500", "weight_t", 24.5),
        ("weight_kg", "24,500", "weight_t", 24.5),
        ("Weight (kg)", "24.500", "weight_t", 24.5),
        ("weight_t", "24,500", "weight_t", 24.5),
        ("weight", "24 500 kg", "weight_t", 24.5),
        ("size", "22G1", "size", 20),
        ("size", "45G1", "size", 40),
        ("size", "L5G1", "size", 45),
        ("규격", "40'HC", "size", 40),
        ("ready (min)", "1,5", "ready_s", 90),
        ("ready_s", "23:30", "ready_s", 1800),
        ("ready_s", "00:10", "ready_s", 4200),
        ("ready_s", "오후 11:30", "ready_s", 1800),
        ("ready_s", "22:30", "ready_s", 0),  # that truck is there already
    ],
)
def test_values(heading, cell, field, value):
    text = f"move;container;tenant;wagon;{heading}\nunload;A;P;1;{cell}"
    problem, _ = read(text, timetable=Timetable(23 * 3600))
    assert getattr(problem.containers[0], field) == value


def test_a_workbooks_clock_times():
    rows = [
        ["container", "tenant", "wagon", "ready", "departure"],
        ["A", "P", 1, time(14, 30), time(1)],
    ]
    problem, _ = read(workbook(Train=rows), timetable=Timetable(14 * 3600))
    assert (problem.containers[0].ready_s, problem.wagons[0].due_s) == (1800, 11 * 3600)


def test_wagons_whose_merged_destination_was_lost_are_pointed_out():
    notes = read("move,container,tenant,wagon,destination\nempty,,,1,X\nempty,,,2,\nload,A,P,,X")[1]
    assert notes == ["No load goes on the 1 wagon without a destination."]


def test_a_heading_that_one_terminal_teaches_stays_unknown_to_the_next():
    assert Vocabulary({"tenant": ["Fuhrbetrieb"]}).heading("Fuhrbetrieb").column == "tenant"
    assert Vocabulary().heading("Fuhrbetrieb") is None

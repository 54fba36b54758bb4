"""What can be read in a list is read. The rest is a question, which one answer settles."""

import io
import shlex

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from railcrane import InputError, solve
from railcrane.pipeline.manifest.reader import inspect_manifest
from railcrane.pipeline.manifest.writer import manifest_bytes
from railcrane.pipeline.settings.overrides import names_in, split_arguments
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.pipeline.settings.terminal_file import with_terminal
from railcrane.pipeline.sheets.diagnostics import notes_in, warnings_for_drivers
from railcrane.pipeline.sheets.source import Source
from tests.support.running import config_of
from tests.support.trains import read, rows

WAGONS = "wagon,wagon_type,status|1,Sgns,|2,Sgns,Bad order|3,Sgns,"
PLACED = "move,container,wagon,wagon_type,stack|empty,,1,Sgns,|load,A,,,{}"


def reading(files, *typed):
    """`files` is one list, or several by name. A bar ends a row."""
    overrides, _ = split_arguments(list(typed))
    settings = read_settings(with_terminal(config_of(*overrides), names_in(overrides)), False)
    named = files if isinstance(files, dict) else {"train.csv": files}
    sources = [Source(name, text.replace("|", "\n").encode()) for name, text in named.items()]
    return inspect_manifest(sources, settings)


def units(files, *typed):
    return reading(files, *typed).accepted().containers


QUESTIONS = {
    "unknown_status": "move,container,wagon,status|empty,,1,|load,A,,Zoll offen|load,B,,",
    "unknown_status, in Korean": "move,container,wagon,status|empty,,1,|load,A,,검사 중",
    "unread_weight": 'container,wagon,"Waga, kg"|A,1,24000',
    "unknown_place": PLACED.format("A0502"),
    "unknown_place, a word": PLACED.format("KRAAN"),
    "unknown_block": PLACED.format("A-5-2") + "|load,B,,,5.2",
    "stacks_without_lengths": "move,container,wagon,stack|unload,A,1,2.1.1",
    "unlisted_wagon_of_load": "move,container,wagon|empty,,1|load,A,16",
    "look_alike": "move,container,wagon|empty,,1|load,DEMU0001007,|load,DEMU000100,",
    "whose_payload": "container,wagon,Tare (kg),Payload (kg)|A,1,3750,26730",
    "units_with_wagons": {"a.csv": WAGONS, "b.csv": "container,wagon|A,1"},
    "units_with_places": {"a.csv": PLACED.format("5.1.1"), "b.csv": "container,stack|B,5.1.2"},
}


@pytest.mark.slow
@pytest.mark.parametrize("case", QUESTIONS)
def test_each_answer_that_is_offered_settles_its_question_as_it_is_printed(case):
    given = ["answers.blocks.B=31.1"] * (case == "unknown_block")
    (question,) = reading(QUESTIONS[case], *given).refusal.diagnostics
    assert question.message.code == case.partition(",")[0]
    assert question.answers
    for answer in question.answers:
        assert answer.as_typed in question.text()
        assert reading(QUESTIONS[case], *given, *shlex.split(answer.as_typed)).refusal is None


def test_answers_add_up_among_themselves_and_with_a_terminals(tmp_path):
    (tmp_path / "terminal.yaml").write_text("synonyms: {ignore: [Waga]}")
    text = "container,wagon,Waga,Stop,UN No|A,1,24000,Y,1203"
    typed = f"terminal={tmp_path}/terminal.yaml", "synonyms.ignore=Stop", "synonyms.ignore=UN No"
    assert len(units(text, *typed)) == 1


def test_a_boxs_own_tare_and_payload_are_not_its_wagons():
    header = "move,container,wagon,wagon_type,Net (kg),Tare (kg),Max payload (kg)"
    problem = reading(f"{header}|unload,A,1,Sgns,9000,3750,26730|load,B,,,20000,2200,28280").problem
    assert [(wagon.tare_t, wagon.payload_t) for wagon in problem.wagons] == [(20, 60)]
    assert [unit.weight_t for unit in problem.containers] == [12.75, 22.2]


def test_a_wagons_own_tare_and_payload_stay_its_own():
    text = "move,container,wagon,Tare,Payload|unload,A,1,12,28|load,B,,,"
    assert [(w.tare_t, w.payload_t) for w in reading(text).problem.wagons] == [(12, 28)]


def test_each_weight_has_its_own_unit():
    text = "container,wagon,payload_t,weight,UOM|A,1,40,52000,LB|B,2,40,24000,KG|C,3,40,21000,"
    problem = reading(text, "units.weight=kg").problem
    assert [unit.weight_t for unit in problem.containers] == [23.587, 24, 21]
    assert {wagon.payload_t for wagon in problem.wagons} == {40}
    assert "'cwt', is unknown" in str(reading(f"{text}cwt", "units.weight=kg").refusal)


@pytest.mark.parametrize("headings", ["Appointment Date,Appointment Time", "Date,ETA"])
def test_a_date_and_a_time_are_read_together(headings):
    text = f"container,wagon,{headings}|A,1,2027-01-12,14:30|B,2,2027-01-13,14:10"
    ready_s = [unit.ready_s for unit in units(text, "start_time=2027-01-12 14:00")]
    assert ready_s == [1800, 87_000]


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        *((heading, "Y N") for heading in ("Gesperrt", "Damaged", "Geblokkeerd")),
        *((heading, "nein ja") for heading in ("Released", "Customs cleared", "Freigabe")),
        ("Released", " x"),
        ("Statut", "bloqué libéré"),
    ],
)
def test_a_unit_that_may_not_go_is_held(heading, cells):
    one, other = cells.split(" ")
    text = f"move,container,wagon,{heading}|empty,,1,|load,A,,{one}|load,B,,{other}"
    assert [unit.name for unit in units(text)] == ["B"]


def test_a_load_list_that_names_wagons_pins_its_loads():
    (unit,) = units({"wagons.csv": WAGONS, "loads.csv": "container,wagon|A,3"})
    assert (unit.move, unit.wagon.position) == ("load", 3)


def test_a_stock_list_beside_a_train_is_not_loaded():
    files = {"train.csv": PLACED.format("5.1.1"), "stock.csv": "container,stack|B,5.1.2"}
    assert [unit.move for unit in units(files)] == ["load", "stored"]


@pytest.mark.parametrize(
    ("text", "typed", "place"),
    [
        ("10.02.1 (DEPOT)", "", (10, 2, 1)),
        ("10.02.1 (DEPOT)", "answers.blocks.DEPOT=21.3", (30, 4, 1)),
        ("B-06-1-2", "", (6, 1, 2)),
        ("A0502", "answers.place_pattern=KBBRR", (5, 2, None)),
        ("B12", "answers.place_pattern=KBBRR answers.blocks.B=31", (42, None, None)),
        ("120C3", "answers.place_pattern=BBBRT", (120, 3, 3)),
        ("2.15.1", "answers.place_pattern=R.B.T", (15, 2, 1)),
        ("C0502", "answers.place_pattern=KBBRR answers.blocks.C=truck", None),
    ],
)
def test_a_place_is_put_on_the_rail_and_keeps_its_own_name(text, typed, place):
    problem = reading(PLACED.format(text), *typed.split()).accepted()
    (unit,) = problem.containers
    assert unit.stack_place == place
    assert place is None or text.partition(" ")[0] in unit.stack
    assert read(manifest_bytes(problem))[0].containers == (unit,)


def test_a_place_may_be_spread_over_columns():
    text = "move,container,wagon,wagon_type,Block,Bay,Row,Tier|empty,,1,Sgns,,,,|load,A,,,A1,5,2,3"
    assert [(unit.stack_place, unit.tier) for unit in units(text)] == [((5, 2, 3), None)]


@pytest.mark.parametrize("text", ["2001-02-05", "05.02.2001", "05-Feb"])
def test_a_place_that_became_a_date_gets_that_advice(text):
    assert "format the column as text" in str(reading(PLACED.format(text)).refusal)


@pytest.mark.parametrize("other", ["D\u0415\u041cU0001007", "D\u0395MU0001007", "DEMUO0O1007"])
def test_one_number_that_is_typed_twice_is_not_loaded_twice(other):
    text = "move,container,wagon|empty,,1|empty,,2|load,DEMU0001007,|load,{},"
    assert "looks like DEMU0001007 (row 4)" in str(reading(text.format(other)).refusal)
    assert len(units(text.format("DEMU0001008"))) == 2


@pytest.mark.parametrize("is_cell_struck", [False, True])
def test_only_the_live_text_of_a_cell_is_read(is_cell_struck):
    def corrected(old, new):
        struck = old if is_cell_struck else TextBlock(InlineFont(strike=True), old)
        return CellRichText([struck, TextBlock(InlineFont(b=True), new)])

    book = openpyxl.Workbook()
    book.active.append(["container", "tenant", "wagon"])
    book.active.append([corrected("A", " B"), corrected("Aram", " Bada"), corrected("1", "3")])
    for cell in book.active[2]:
        cell.font = Font(strike=is_cell_struck)
    book.save(saved := io.BytesIO())
    (unit,) = read(saved.getvalue())[0].containers
    assert (unit.name, unit.tenant, unit.wagon.position) == ("B", "Bada", 3)


def test_a_struck_cell_on_a_live_row_is_not_planned_by():
    book = openpyxl.Workbook()
    book.active.append(["container", "wagon", "weight"])
    book.active.append(["A", 1, 24])
    book.active["C2"].font = Font(strike=True)
    book.save(saved := io.BytesIO())
    with pytest.raises(InputError, match=r"column C \(weight\): '24' is struck through"):
        read(saved.getvalue())


def test_a_driver_is_told_of_wagons_and_units_and_not_of_rows():
    found = reading({"wagons.csv": WAGONS, "loads.csv": "container,weight,status|A,9,|B,9,hold"})
    assert warnings_for_drivers(found.diagnostics) == [
        "These wagons take no load, because of their status: wagon 2.",
        "On hold, so not lifted today: B.",
    ]


@pytest.mark.parametrize("name", ["exact", "cpsat", "sweep"])
def test_a_load_waits_for_an_unload_whose_place_is_not_known(name):
    text = "unload A 1 Sgns 40ft 9t ready_s=600 {}|load B 20ft 9t"
    known, unknown = (solve(rows(text.format(at)), name).schedule for at in ("offset_ft=0", ""))
    assert (unknown[0].container.name, unknown[0].offset_ft) == ("A", None)
    assert name == "sweep" or known[0].container.name == "B"


@pytest.mark.parametrize(
    ("cells", "code"), [("1,Busan,#DIV/0!", "broken_cell"), ("NaN,Busan,9", "not_a_wagon")]
)
def test_only_the_cause_of_a_lost_row_is_reported(cells, code):
    text = f"move,container,wagon,destination,weight|unload,A,{cells}|load,B,,Busan,9"
    assert [each.message.code for each in reading(text).refusal.diagnostics] == [code]


def test_a_wagon_types_figures_may_be_quoted_and_a_wrong_one_is_named(tmp_path):
    path = tmp_path / "terminal.yaml"
    path.write_text('wagon_types: {Own: {wagon_ft: "60", payload_t: "56.5"}}')
    text = "container,wagon,wagon_type|A,1,Own"
    assert reading(text, f"terminal={path}").problem.wagons[0].payload_t == 56.5
    path.write_text("wagon_types: {Own: {wagon_ft: 60, payload_t: heavy}}")
    with pytest.raises(InputError, match=r"wagon_types\.Own\.payload_t must be a number"):
        reading(text, f"terminal={path}")


@pytest.mark.parametrize(
    ("code", "feet"), [("32TN", 30), ("32GP", 30), ("44GB", 40), ("26GB", 20), ("45HC", 45)]
)
def test_a_field_for_iso_codes_is_read_as_one(code, feet):
    assert units(f"container,wagon,wagon_ft,ISO code|A,1,60,{code}")[0].size == feet


def test_uic_letters_and_numbers_and_the_newer_code_for_tanks():
    text = "container,wagon,wagon_type,size|A,318049610006,Sgrs,22K2|B,318049610013,Sgns,20"
    found = reading(text)
    assert (found.problem.wagons[0].wagon_ft, found.problem.containers[0].kind) == (60, "tank")
    assert sum("wrong check digit" in note for note in notes_in(found.diagnostics)) == 1


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp949", ("한빛운송", "바다물류")),
        ("cp1250", ("Przewozy Łódź", "Dvořák Doprava")),
        ("cp1252", ("Müller Spedition", "Größe & Söhne")),
        ("cp932", ("山田運送", "さくら物流")),
    ],
)
def test_a_file_that_is_not_unicode_says_how_it_was_read(encoding, names):
    text = "container,tenant,wagon\nA,{},1\nB,{},2".format(*names)
    problem, notes = read(text.encode(encoding))
    assert tuple(unit.tenant for unit in problem.containers) == names
    assert any(f"which gives '{names[0]}'" in note for note in notes)

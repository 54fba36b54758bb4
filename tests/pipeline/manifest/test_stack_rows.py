"""The columns stack, track and arrives_s, and the moves at the stacks."""

import io

import openpyxl
import pytest

from railcrane import InputError, Stacks
from railcrane.pipeline.manifest.reader import Reader
from railcrane.pipeline.manifest.writer import manifest_bytes
from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.sheets.source import Source
from railcrane.solvers.generate.terminal_day import DayRecipe, generate_day
from tests.support.trains import read

HEADER = "move,container,wagon,wagon_type,stack\nempty,,1,Sgns,\nempty,,2,Sgns,\n"


def places(rows, **options):
    problem, notes = read(HEADER + rows.replace("|", "\n"), **options)
    return [unit.stack for unit in problem.containers], notes


@pytest.mark.parametrize(
    ("cell", "place"),
    [
        *(("21.06.1", (21, 6, 1)), ("21-06-1", (21, 6, 1)), ("\uff12\uff11.6.1", (21, 6, 1))),
        *(("3.10", (3, 10, None)), ("03", (3, None, None)), ("3.0", (3, None, None))),
    ],
)
def test_a_place_is_read_as_it_is_typed(cell, place):
    (unit,) = read(f"{HEADER}load,A,,,{cell}")[0].containers
    assert unit.stack_place == place


@pytest.mark.parametrize("word", ["TRUCK", "LKW", "차량"])
def test_a_word_for_a_truck_is_no_place(word):
    stacks, notes = places(f"load,A,,,{word}")
    assert stacks == [None]
    assert any(f"'{word}' is read as a truck" in note and "row 4" in note for note in notes)


@pytest.mark.parametrize(
    ("rows", "stacks"),
    [
        ("unload,A,1,,ANY|collect,A,,,", ["any", "any"]),
        ("load,A,,,|deliver,A,,,2.1.1", ["2.1.1", "2.1.1"]),
        ("unload,A,1,,2.1.1|load,A,,,02.01.1", ["2.1.1", "02.01.1"]),
        ("load,A,,,2.1.3|stored,B,,,2.1.4", ["2.1.3", "2.1.4"]),  # nothing is listed under them
        ("collect,A,,,2.1.1|deliver,B,,,2.1.1", ["2.1.1", "2.1.1"]),  # one after the other
        ("deliver,A,,,2.1.1|unload,B,1,,2.1.1", ["2.1.1", "2.1.1"]),  # one on top of the other
        ("deliver,A,,,any|load,A,,,", ["any", "any"]),
        ("load,A,,,2.1|load,B,,,2.1", ["2.1", "2.1"]),
    ],
)
def test_rows_that_belong_together(rows, stacks):
    assert places(rows)[0] == stacks


@pytest.mark.parametrize(
    ("rows", "cell", "cause"),
    [
        *(
            (f"load,A,,,{text}", "4, column E", "is not a stack place")
            for text in ("21.x.1", "21..1", "1.2.3.4", "0.1.1", "-3")
        ),
        ("load,A,,,2021-06-01 08:00", "4, column E", "date"),
        ("collect,A,,,2.x", "4, column E", "is not a stack place"),
        ("load,A,,,2.1.1|stored,B,,,02.01.1", "5, column E", "one place: B is at 02.01.1, and so"),
        ("stored,A,,,2.1.1|collect,B,,,2.1.1", "5, column E", "two units in one place"),
        ("load,A,,,999.1.1", "4, column E", "beyond the rail, whose last bay is 163"),
        ("collect,A,,,", "4, column E", "A is collected, but never arrives"),
        ("collect,A,,,TRUCK", "4, column E", "A is collected, but never arrives"),
        ("unload,A,1,,|collect,A,,,", "5, column E", "A is collected, but never arrives"),
        ("load,A,,,any", "4, column E", "'any' is only for an unload"),
        ("deliver,A,,,", "4, column E", "A needs a stack place"),
        ("deliver,A,,,2|collect,A,,,3", "5, column E", "set down at 2 in row 4, but picked up"),
        ("collect,A,,,2|collect,A,,,2", "5, column B", "is already in row 4"),
        ("deliver,A,,,2|collect,A,,,|load,A,,,", "6, column B", "is already in row 4"),
        ("collect,A,1,,2", "4, column C", "a collect row has no wagon"),
    ],
)
def test_bad_input_gets_its_cell_and_its_cause(rows, cell, cause):
    with pytest.raises(InputError) as refusal:
        places(rows)
    (error,) = refusal.value.diagnostics
    assert f"row {cell}" in error.text()
    assert cause in error.text()
    assert error.text("ko") != error.text()


def test_a_terminal_says_how_many_bays_it_has():
    assert places("load,A,,,999", stacks=Stacks(bays=999))[0] == ["999"]
    with pytest.raises(InputError, match="whose last bay is 54"):
        places("load,A,,,55", stacks=Stacks(bays=54))


def test_a_place_that_a_workbook_has_made_a_number_is_refused_only_if_it_has_lost_a_digit():
    def workbook(place):
        book, content = openpyxl.Workbook(), io.BytesIO()
        for row in (["container", "wagon", "wagon_type", "stack"], ["A", 1, "Sgns", place]):
            book.active.append(row)
        book.save(content)
        return Reader().manifest(Source("train.xlsx", content.getvalue()))[0].containers[0].stack

    assert (workbook(21.06), workbook(21)) == ("21.06", "21")
    with pytest.raises(InputError, match="may have lost a 0"):
        workbook(21.10)


@pytest.mark.parametrize("word", ["KRAAN", "Lane 3"])
def test_a_word_that_is_neither_a_place_nor_a_truck_is_a_question(word):
    with pytest.raises(InputError, match=f"row 4.*'{word}'") as refusal:
        places(f"load,A,,,{word}")
    assert [each.message.code for each in refusal.value.diagnostics] == ["unknown_place"]


@pytest.mark.parametrize("more", ["", "collect,B,,4.1.1"])
def test_stacks_without_the_wagons_lengths_are_a_question(more):
    with pytest.raises(InputError) as refusal:
        read(f"move,container,wagon,stack\nunload,A,1,2.1.1\nstored,S,,3.1.1\n{more}")
    assert "stacks_without_lengths" in [each.message.code for each in refusal.value.diagnostics]


def test_a_train_arrives_by_the_clock_and_may_be_there_already():
    text = "container,wagon,train,track,arrives_s\nA,1,S,east,13:30\nB,1,T,West,15:00\nC,2,T,west,"
    problem, _ = read(text, timetable=Timetable(14 * 3600))
    assert [(w.track, w.arrives_s) for w in problem.wagons] == [
        ("east", 0),
        ("West", 3600),
        ("West", 3600),
    ]


def test_a_generated_day_is_read_back_as_it_was_written():
    day = generate_day(DayRecipe(5))
    problem, _ = read(manifest_bytes(day))
    assert set(problem.wagons) == set(day.wagons)
    assert set(problem.containers) == set(day.containers)


@pytest.mark.parametrize(
    ("times", "hours"),
    [("17:00 19:00 23:30 05:30", [11, 13, 17.5, 0]), ("07:00 19:00", [1, 0])],
)
def test_trucks_that_come_all_day_long_are_not_taken_for_yesterdays(times, hours):
    trucks = "".join(f"\ndeliver,T{n},,,{n},{time}" for n, time in enumerate(times.split(), 1))
    text = f"move,container,wagon,wagon_type,stack,ready\nempty,,1,Sgns,,{trucks}"
    problem, _ = read(text, timetable=Timetable(6 * 3600))
    assert [unit.ready_s / 3600 for unit in problem.containers] == hours

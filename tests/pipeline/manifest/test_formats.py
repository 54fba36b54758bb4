"""One workbook, as LibreOffice 7.4 saves it in each format, gives one reading.

It has a sheet of errors, merged cells, a hidden row and a hidden sheet, a row that is struck
through, durations, and units that come from number formats.
"""

import datetime
from dataclasses import replace

import pytest

from railcrane.pipeline.manifest.reader import Reader
from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.sheets.cell_formats import as_displayed
from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.tables.vocabulary import Vocabulary
from railcrane.solvers.model.errors import InputError
from tests.support.running import DATA
from tests.support.trains import read

WORKBOOKS = ("train.xlsx", "train.xls", "train.ods")


def reading(name, sheet):
    reader = Reader(timetable=Timetable(22 * 3600), sheets=() if name.endswith("csv") else (sheet,))
    return reader.inspect(Source.read(DATA / "formats" / name))


@pytest.mark.parametrize("name", WORKBOOKS)
def test_each_workbook_gives_the_same_train_and_the_same_findings(name):
    found, usual = reading(name, "Train"), reading(WORKBOOKS[0], "Train")
    assert (found.problem, found.diagnostics) == (usual.problem, usual.diagnostics)
    units = [
        (u.name, u.weight_t, u.ready_s, u.handling_s, u.hazard) for u in found.problem.containers
    ]
    assert units == [
        ("A", 24, 8400, 120, "5.1"),
        ("B", 18.5, 1800, 90, None),
        ("C", 21, 4500, None, None),
        ("D", 12.5, 3600, None, None),
    ]
    assert [wagon.payload_t for wagon in found.problem.wagons] == [60, 30, 30]
    codes = {diagnostic.message.code for diagnostic in found.diagnostics}
    assert {"hidden_row", "hidden_sheet", "not_planned"} <= codes


@pytest.mark.parametrize("name", [*WORKBOOKS, "errors.csv"])
def test_an_error_is_never_a_blank_or_a_name(name):
    _, *errors = reading(name, "Errors").refusal.diagnostics
    said = [(error.location.column, error.message.text()) for error in errors]
    assert sorted(said) == [
        (column, f"the cell holds the error {error}")
        for column, error in [(2, "#N/A"), (4, "#DIV/0!"), (5, "#N/A")]
    ]


@pytest.mark.parametrize("text", ["#REF!", "#NV", "#WERT!", "Err:502", "########"])
def test_other_errors_in_a_text_file(text):
    with pytest.raises(InputError, match=r"row 2, column C \(tenant\): the cell holds the error"):
        read(f"container,wagon,tenant\nA,1,{text}")


def test_a_text_file_is_held_to_the_columns_of_a_workbook_but_may_end_in_blank_ones():
    header = "container,wagon," + ",".join(f"c{number}" for number in range(100_000))
    with pytest.raises(InputError, match="more than 200 columns"):
        read(f"{header}\nA,1")
    assert len(read(f"container,wagon{',' * 16_000}\nA,1")[0].containers) == 1


@pytest.mark.parametrize(
    ("encoding", "wagon", "tenant"),
    [
        ("cp1251", "№ вагона", "Trans-Волга"),
        ("cp1250", "Číslo vozu", "Łódź"),
        ("cp932", "貨車", "東京"),
    ],
)
def test_a_terminals_words_settle_the_encoding(encoding, wagon, tenant):
    data = f"container;{wagon};tenant\nA;1;{tenant}".encode(encoding)
    assert read(data, vocabulary=Vocabulary({"wagon": [wagon]}))[0].tenants == (tenant,)


def test_a_file_with_no_known_heading_is_still_split_into_its_columns():
    found = Reader().inspect(Source("a.csv", b"Wg;Einheit;Firma\n1;A;P, Q\n2;B;R"))
    assert found.sheets[0].rows[1] == ["1", "A", "P, Q"]


def test_the_csv_file_lacks_only_what_text_cannot_hold_and_is_warned_of():
    found, usual = reading("train.csv", ""), reading(WORKBOOKS[0], "Train").problem
    *units, struck = found.problem.containers
    assert (tuple(units), struck.name) == (usual.containers, "X")
    assert found.problem.wagons == (*usual.wagons[:2], replace(usual.wagons[2], payload_t=None))
    (warning,) = (d for d in found.diagnostics if d.message.code == "no_payload")
    assert "row 5, column G" in warning.text()


def test_a_date_that_an_ods_keeps_as_a_duration_is_a_date():
    assert (
        as_displayed(datetime.timedelta(hours=1_106_007, minutes=5), "15:05")
        == "2026-03-02 15:05:00"
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("container,wagon" + ",Sub Risk" * 21, "more than 20 columns of hazards and statuses"),
        ("wagon" + ",container" * 100 + f"\n1{',A' * 100}" * 101, "more than 10,000 rows"),
        ("container,wagon,Truck ETA\nA,1," + "1-" * 50_000, "more than 200 characters"),
        ("container,wagon\nA,1\n" + "(" * 100_000 + ",2", "more than 200 characters"),
        (b"container,wagon\nA,1\n" + b"a" * 100_000 + b" \xe9,2", "more than 200 characters"),
    ],
    ids=["repeating columns", "units side by side", "a long range", "brackets", "a long word"],
)
def test_hostile_lists(text, message):
    with pytest.raises(InputError, match=message):
        read(text)

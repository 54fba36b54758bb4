"""Statuses of wagons and units, in the usual words and in a terminal's own."""

import pytest

from railcrane.pipeline.manifest.reader import reader_for
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.pipeline.sheets.diagnostics import warnings_in
from railcrane.pipeline.sheets.source import Source
from railcrane.solvers.model.errors import InputError
from tests.support.running import config_of, rows_in, run
from tests.support.trains import yard

ROWS = {"U": "unload,U,1,", "empty": "empty,,2,", "L": "load,L,,", "S": "load,S,,3.1.1"}


def day(row, status, *settings, heading="Status"):
    """The moves that are planned, the wagons that are closed, and the warnings."""
    lines = [f"{cells},20,{status * (name == row)}" for name, cells in ROWS.items()]
    text = "\n".join([f"move,container,wagon,stack,length_m,{heading}", *lines])
    reader = reader_for(read_settings(config_of(*settings), for_solving=False))
    problem, diagnostics = reader.manifest(Source("train.csv", text.encode()))
    moves = " ".join(unit.move for unit in problem.containers)
    closed = [wagon.position for wagon in problem.wagons if wagon.defective]
    return moves, closed, " ".join(warnings_in(diagnostics))


@pytest.mark.parametrize(
    ("row", "status", "moves", "closed"),
    [
        ("empty", "Bad order", "unload load load", [2]),
        ("empty", "DO NOT LOAD", "unload load load", [2]),
        ("empty", "Hold", "unload load load", [2]),
        ("U", "B/O", "unload load load", [1]),
        ("U", "bad order - brakes", "unload load load", [1]),
        ("U", "Customs hold", "stay load load", []),
        ("L", "DO NOT LOAD", "unload load", []),
        ("L", "Defective", "unload load", []),
        ("L", "통관보류", "unload load", []),
        ("S", "On hold", "unload load stored", []),
    ],
)
def test_a_status_takes_effect_and_its_cell_is_named(row, status, moves, closed):
    *planned, warnings = day(row, status)
    assert planned == [moves, closed]
    assert f"row {2 + list(ROWS).index(row)}, column F" in warnings


@pytest.mark.parametrize("status", ["OK", "Booked", "Released", "No hold", "확정"])
def test_a_good_status_changes_nothing(status):
    assert day("L", status) == ("unload load load", [], "")


@pytest.mark.parametrize("status", ["Zoll", "Hold lifted", "Cancellation requested"])
def test_a_status_that_is_not_understood_is_asked_about(status):
    with pytest.raises(
        InputError, match=rf"row 4, column F \(Status\): the status '{status}' is not"
    ):
        day("L", status)


@pytest.mark.parametrize(
    ("heading", "row", "cell", "planned"),
    [
        ("Wagon status", "U", "Hold", ("unload load load", [1])),
        ("Bad order", "U", "Y", ("unload load load", [1])),
        ("Hold", "L", "Customs", ("unload load", [])),
        ("Hold", "L", "N", ("unload load load", [])),
        ("Status,Customs status", "L", "Booked,Not released", ("unload load", [])),
    ],
)
def test_other_columns_of_status(heading, row, cell, planned):
    assert day(row, cell, heading=heading)[:2] == planned


def test_a_terminals_own_words():
    assert day("L", "Zoll offen", "statuses.Zoll offen=hold")[0] == "unload load"
    assert day("L", "Zoll", "statuses.Zoll=cancelled")[0] == "unload load"
    assert day("L", "Hold", "statuses.Hold=ok") == ("unload load load", [], "")
    with pytest.raises(InputError, match=r"statuses\.Zoll must be one of ok, cancelled, hold"):
        day("L", "Zoll", "statuses.Zoll=held")


def test_a_unit_that_is_held_on_its_wagon_is_not_collected_or_waited_for():
    rows = "unload,A,1,3.1.1,20,Hold,\ncollect,A,,,,,\nunload,B,2,,20,,A"
    problem = yard(f"move,container,wagon,stack,length_m,status,after\n{rows}")
    assert [(u.name, u.move, u.after) for u in problem.containers] == [
        ("A", "stay", ()),
        ("B", "unload", ()),
    ]


def test_no_load_goes_on_a_wagon_in_bad_order(tmp_path):
    rows = "unload,U,1,\nempty,,2,Bad order\nempty,,6,\nload,A,,\nload,B,,"
    (tmp_path / "t.csv").write_text(f"move,container,wagon,status\n{rows}")
    run(tmp_path / "run", f"manifest={tmp_path}/t.csv")
    assert {lift["wagon"] for lift in rows_in(tmp_path / "run/schedule.csv")} == {"1", "6"}

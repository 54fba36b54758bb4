"""Times as they are typed and exported, in cells and in settings."""

import pytest

from railcrane.pipeline.run.load import load
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.pipeline.sheets.diagnostics import warnings_in
from railcrane.solvers.model.errors import InputError
from tests.support.running import config_of, result_in, rows_in, run
from tests.support.trains import diagnose

BERLIN = {"timezone": "Europe/Berlin"}
HALF_PAST_TWO = [
    *("14:30-15:30", "14:30 - 15:00", "1430-1500", "14.30~15.00", "2:30-3:00 PM", "14:30 to 15:00"),
    *("20270112143000", "202701121430", "20270112T1430", "20270112 14:30", "2027-01-12 1430"),
    *("12-Jan-2027 14:30", "12JAN27 1430", "Jan 12, 2027 2:30 PM", "Tue, 12 January 2027 14:30"),
    *("12/01/2027 14:30", "01/12/2027 14:30", "1/12/27 2:30 PM", "12.01.27 14.30", "12.01. 14:30"),
    *("1월 12일 14시 30분", "12 Jan 14:30", "2027-01-12 14:30-15:00", "2027-01-12 14:30:00.250"),
    *("2027-01-12T14:30:00+01:00", "2027-01-12T13:30Z", "2027-01-12T08:30-05:00", "13:30 UTC"),
    *("2027-01-12 08:30:00-05:00", "2027-01-12 22:30 +0900", "2027-01-12 15:30 GMT+2"),
]


def timetable(start_time, **settings):
    return read_settings({"start_time": start_time, **settings}, for_solving=False).timetable


def ready(cell, start_time, due="", **settings):
    text = f'container,wagon,Appointment,due\nA,1,"{cell}",{due}'
    problem, diagnostics = diagnose(text, timetable=timetable(start_time, **settings))
    return problem.containers[0].ready_s, " ".join(warnings_in(diagnostics))


@pytest.mark.parametrize("cell", HALF_PAST_TWO)
def test_forms_of_one_time(cell):
    assert ready(cell, "2027-01-12 14:00", **BERLIN) == (1800, "")


@pytest.mark.parametrize("text", ["1430", "14.30", "12/01/2027 14:30", "2027-01-12T13:30Z"])
def test_a_setting_is_read_like_a_cell(text):
    assert timetable("12-Jan-2027 14:00", departure=text, **BERLIN).departure_s == 1800


def test_a_whole_hour_needs_no_minutes():
    assert timetable("2pm").start_s == timetable("14h").start_s == 14 * 3600


def test_a_date_that_the_start_does_not_settle_is_asked_about():
    for start_time in ("14:00", "2027-06-01 14:00"):
        with pytest.raises(InputError, match="the date '03/04/2027' is unclear"):
            ready("03/04/2027 14:30", start_time)
    with pytest.raises(InputError, match="start_time: the date '03/04/2027' is unclear"):
        timetable("03/04/2027 14:00")


def test_a_truck_after_midnight_comes_then_if_the_train_is_still_there():
    assert ready("02:30", "14:00", departure="04:00")[0] == 45_000
    assert ready("02:30", "14:00", due="04:00")[0] == 45_000
    seconds, warnings = ready("02:30", "14:00", departure="23:00")
    assert (seconds, "ready already" in warnings, "row 2, column C" in warnings) == (0, True, True)


def test_an_offset_that_is_not_the_machines_is_warned_of():
    assert "set timezone" in ready("2027-01-12T14:30+13:17", "2027-01-12 00:00")[1]


@pytest.mark.parametrize(
    ("start_time", "departure", "minutes"),
    [
        ("2027-03-28 01:55", "2027-03-28 03:02", 7),
        ("2027-03-28 01:55", "03:02", 7),
        ("2027-03-28 01:55", "02:30", 5),
        ("2027-10-31 01:55", "03:02", 127),
        ("2027-10-31 01:55", "02:30", 35),
        ("2027-10-31 02:40", "02:30", 50),
        ("2027-10-31 01:55", "2027-10-31T02:30+01:00", 95),
    ],
)
def test_the_time_until_a_departure_across_a_change_of_the_clocks(start_time, departure, minutes):
    assert timetable(start_time, departure=departure, **BERLIN).departure_s == 60 * minutes


def test_a_break_keeps_its_place_on_the_clock():
    night = {"start_time": "2027-03-28 01:00", "breaks": ["03:30-04:00"], **BERLIN}
    assert read_settings(night, for_solving=False).limits.breaks == ((5400, 7200),)


@pytest.mark.parametrize(
    ("start_time", "ends"), [("2027-03-28 01:58", "03:00:45"), ("2027-10-31 02:58", "02:00:45")]
)
def test_a_plan_across_a_change_shows_the_new_time_and_is_resumed(tmp_path, start_time, ends):
    (tmp_path / "t.csv").write_text("container,wagon\nA,1\nB,2")
    night = f"manifest={tmp_path}/t.csv", f"start_time={start_time}", "timezone=Europe/Berlin"
    run(tmp_path / "first", *night, "solver=sweep")
    assert rows_in(tmp_path / "first/schedule.csv")[-1]["end_time"] == ends
    assert "The clocks go" in result_in(tmp_path / "first")["warnings"][0]
    inputs = load(read_settings(config_of(*night, f"resume={tmp_path}/first", "done=2"))).inputs
    assert [(x.start_s, x.end_s) for x in inputs.problem.replan.done] == [(0, 70), (95, 165)]
    assert inputs.problem.moment(165) == ends
    assert len(warnings_in(inputs.diagnostics)) == 1


def test_an_unknown_zone_is_named():
    with pytest.raises(InputError, match="did you mean 'Europe/Berlin'"):
        timetable("14:00", timezone="Europe/Berlim")

"""Re-planning: what has happened, what was promised, and the ways out."""

import csv

import openpyxl
import pytest

from tests.support.running import result_in, rows_in, run

DAY = """move,container,tenant,wagon,destination,ready
unload,A,P,1,X,
unload,B,P,2,X,
unload,C,Q,3,X,
unload,D,Q,4,X,
unload,E,R,5,X,
load,F,P,,X,
load,G,Q,,X,
"""
PLAN = [
    ("A", 1, 0),
    ("F", 1, 70),
    ("B", 2, 165),
    ("C", 3, 260),
    ("G", 3, 330),
    ("D", 4, 425),
    ("E", 5, 520),
]


def clock(seconds):
    return f"14:{seconds // 60:02}:{seconds % 60:02}"


@pytest.fixture
def rows():
    times = ("start_s", "end_s", "start_time", "end_time")
    return [
        {"step": step, "container": name, "wagon": wagon}
        | dict(zip(times, (start, start + 70, clock(start), clock(start + 70)), strict=True))
        for step, (name, wagon, start) in enumerate(PLAN, 1)
    ]


@pytest.fixture
def replan(tmp_path, rows):
    def go(*settings, manifest=DAY):
        (tmp_path / "day.csv").write_text(manifest)
        with (tmp_path / "old.csv").open("w", newline="") as file:
            writer = csv.DictWriter(file, list(rows[0]))
            writer.writeheader()
            writer.writerows(rows)
        files = f"manifest={tmp_path}/day.csv", f"resume={tmp_path}/old.csv"
        return run(tmp_path / "new", *files, "start_time=14:00", *settings)

    return go


def starts(folder):
    return {
        row["container"]: float(row["start_s"]) for row in rows_in(folder / "new" / "schedule.csv")
    }


LATE_TRUCK = DAY.replace("F,P,,X,", "F,P,,X,14:07")


@pytest.mark.slow
def test_nobody_is_called_earlier_and_the_cost_of_that_is_given(tmp_path, replan, capsys):
    replan("done=1", manifest=LATE_TRUCK)
    kept, result = starts(tmp_path), result_in(tmp_path / "new")
    assert min(kept["C"], kept["D"], kept["G"]) >= 260
    assert kept["E"] >= 520
    assert capsys.readouterr().out.index("Windows that moved") < 200
    replan("done=1", "promises=free", manifest=LATE_TRUCK)
    assert (
        result["objective"] - result_in(tmp_path / "new")["objective"] == result["promise_cost"] > 0
    )


def test_a_departure_can_break_a_promise_and_is_named(tmp_path, replan, capsys):
    no_show = DAY.replace("load,F,P,,X,\n", "")
    assert replan("done=1", "departure=14:09", manifest=no_show).exit_status == 0
    assert result_in(tmp_path / "new")["called_early"] == {"Q": 50, "R": 50}
    assert (
        "Q is called 0 min 50 s earlier than it was told, because the train must leave by 14:09"
        in capsys.readouterr().out
    )


def test_an_unchanged_day_changes_nothing(tmp_path, replan, capsys):
    replan("done=2")
    assert starts(tmp_path) == {name: start for name, _, start in PLAN}
    assert "No load has a new place" in capsys.readouterr().out


@pytest.mark.parametrize(
    "edit", [{"start_s": 765, "end_s": 835}, {"start_time": "14:12:45", "end_time": "14:13:55"}]
)
def test_a_corrected_time_counts_in_either_column(tmp_path, replan, rows, edit):
    rows[2] |= edit
    replan("done=3")
    assert (starts(tmp_path)["B"], starts(tmp_path)["C"]) == (765, 860)


def test_times_that_contradict_each_other_are_named(replan, rows):
    rows[2] |= {"start_s": 765, "end_s": 835, "start_time": "14:20:00", "end_time": "14:21:10"}
    assert "contradict each other in row 4" in replan("done=3").message


def test_a_later_start_time_says_what_moved(replan, capsys):
    replan("done=2", "start_time=14:15")
    assert "R: was 14:08:40 – 14:09:50, now 14:23:40 – 14:24:50" in capsys.readouterr().out


@pytest.mark.parametrize("how", ["ticked", "renumbered", "listed"])
def test_a_lift_made_out_of_turn_is_never_planned_again(tmp_path, replan, rows, how):
    rows.insert(1, rows.pop()) if how != "ticked" else None
    for step, row in enumerate(rows, 1):
        row |= {"step": step} | (
            {"done": "x" * (row["container"] in "AE")} if how == "ticked" else {}
        )
    if how == "listed":
        rows[:] = [{"container": "A"}, {"container": "E"}]
    assert replan(*["done=2"] * (how == "renumbered")).exit_status == 0
    assert list(starts(tmp_path).items())[:2] == [("A", 0), ("E", 170)]


def test_a_row_that_is_moved_but_not_renumbered_is_named(replan, rows):
    rows.insert(1, rows.pop())
    assert "E (row 3, step 7)" in replan("done=2").message


def test_a_schedule_must_say_what_is_done_and_now_sets_the_clock(tmp_path, replan):
    assert "does not say which lifts have been made" in replan().message
    replan("done=2", "now=14:40")
    assert starts(tmp_path)["B"] == 2400


def test_ticks_in_the_workbook_make_the_next_revision(tmp_path, replan):
    replan("done=1", "language=ko")
    book = openpyxl.load_workbook(tmp_path / "new" / "work-order.xlsx")
    for row in book.worksheets[0].iter_rows():
        if row[0].value in (2, 3):
            row[-1].value = "✓"
    book.save(tmp_path / "ticked.xlsx")
    run(
        tmp_path / "next",
        f"manifest={tmp_path}/day.csv",
        f"resume={tmp_path}/ticked.xlsx",
        "start_time=14:00",
    )
    sheet = openpyxl.load_workbook(tmp_path / "next" / "work-order.xlsx").worksheets[0]
    assert sheet["A2"].value.startswith("Revision 2, issued")
    assert sheet["A2"].value.endswith("re-planned from 14:03:55")
    assert (
        "Q: your lifts for day.csv are from 14:04 to 14:09"
        in (tmp_path / "next" / "notices.txt").read_text()
    )


@pytest.mark.slow
def test_a_day_that_cannot_be_met_names_its_ways_out(tmp_path, replan):
    record = replan("done=2", "departure=14:09")
    assert record.exit_status == 3
    assert "deadline of 14:09: the earliest possible finish is 14:09:50" in record.message
    assert "allow.late=true there is a plan that is 50 s late" in record.message
    replan("done=2", "departure=14:09", "allow.left_behind=true")
    assert rows_in(tmp_path / "new" / "left-behind.csv") == [
        {"container": "G", "tenant": "Q", "reason": "No time to load it by 14:09"}
    ]
    replan("done=2", "departure=14:09", "allow.left_behind=true", "allow.late=true")
    result = result_in(tmp_path / "new")
    assert (result["status"], result["left_behind"], result["late_s"]) == ("optimal", 0, 50)


def test_a_truck_that_comes_after_the_departure_is_named(replan):
    record = replan("done=1", "departure=14:11", manifest=LATE_TRUCK.replace("14:07", "14:10"))
    assert "F is not ready until 14:10" in record.message


def test_lateness_is_proved_least_beyond_small_yards(tmp_path):
    run(tmp_path, "instance=data05", "deadline_s=2280", "allow.late=true", "time_limit=60")
    assert (result_in(tmp_path)["status"], result_in(tmp_path)["late_s"]) == ("optimal", 100)


def test_no_lift_overlaps_a_break_and_the_driver_is_told(tmp_path, replan):
    replan("done=2", "breaks=[14:03-14:30]")
    assert starts(tmp_path)["B"] == 1800
    cells = {
        c
        for row in openpyxl.load_workbook(tmp_path / "new" / "work-order.xlsx")["Lifts"].values
        for c in row
    }
    assert "After the break, 14:03 – 14:30" in cells

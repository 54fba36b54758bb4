"""A run with stacks: its files, its documents, a planner's own order, and a re-plan."""

import re

import openpyxl
import pytest

from railcrane.pipeline.run.reopening import reopen
from tests.support.running import result_in, rows_in, run

MANIFEST = """move,container,tenant,wagon,length_m,stack,ready_s
unload,IN,,1,20,any,
empty,,,2,20,,
empty,,,3,20,,
load,LOW,,,,3.1.1,
stored,TOP,,,,3.1.2,
collect,IN,Aram,,,,600
deliver,NEW,Bada,,,2.1.1,
load,NEW,,,,,
"""
TERMINAL = """crane: {speed_m_min: 60}
stacks: {bay_m: 20}
tracks: {A: {across_m: -5}}
windows: {from: ready}
"""
DAY = ("instance=terminal-day", "instance.trucks=40", "instance.wagons=6", "instance.tenants=6")
DAY += ("instance.hours=5", "split_after=3", "work_limit=0.5", "solver=anneal")


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    folder = tmp_path_factory.mktemp("stacks")
    (folder / "day.csv").write_text(MANIFEST)
    (folder / "terminal.yaml").write_text(TERMINAL)
    files = f"manifest={folder / 'day.csv'}", f"terminal={folder / 'terminal.yaml'}"
    assert run(folder / "run", *files).exit_status == 0
    return folder / "run", files


def test_the_schedule_has_each_stack_and_dig_and_no_wagon_for_a_truck_at_the_stacks(first):
    lifts = {(row["container"], row["move"]): row for row in rows_in(first[0] / "schedule.csv")}
    cells = {key: (row["wagon"], row["stack"], row["digs"]) for key, row in lifts.items()}
    assert cells["LOW", "load"] == ("3", "3.1.1", "1")
    assert cells["IN", "collect"] == ("", cells["IN", "unload"][1], "0") == ("", "01.01.1", "0")
    assert (cells["TOP", "shift"], lifts["TOP", "shift"]["to_stack"]) == (
        ("", "3.1.2", "0"),
        "03.02.1",
    )
    assert cells["NEW", "deliver"] == ("", "2.1.1", "0")
    assert float(lifts["LOW", "load"]["end_s"]) - float(lifts["LOW", "load"]["start_s"]) == 70
    result = result_in(first[0])
    assert (result["status"], result["digs"], result["tenant_time_s"]) == ("optimal", 1, 140)
    assert result["fcfs_objective"] >= result["objective"] == (140 + 670) / 2


def test_the_work_order_says_from_where_to_where_and_what_to_dig(first):
    sheet = openpyxl.load_workbook(first[0] / "work-order.xlsx").active
    header, *lines = (row for row in sheet.iter_rows(values_only=True) if row[2])
    said = [tuple(line[header.index(name)] for name in ("Note", "From", "To")) for line in lines]
    assert ("To clear the way for LOW", "Stack 3.1.2", "Stack 03.02.1") in said
    assert (None, "Stack 3.1.1", "Wagon 3") in said
    assert (None, "Truck", "Stack 2.1.1") in said
    assert (None, "Wagon 1", "Stack 01.01.1") in said


def test_the_report_shows_the_yard_the_travel_and_the_saving(first, open_page):
    page = open_page(first[0] / "report.html")
    assert page.locator("#yard .on-track").count() == 3
    assert "03.01.2 TOP: stored" in page.locator("#yard").text_content()
    assert page.locator("#yard .for-train text").all_text_contents() == ["2"]
    page.locator("#yard-moment").press("End")
    assert page.locator("#yard output").inner_text() == "670 s"
    assert page.locator("#yard g.for-train").count() == 0
    assert page.locator("#yard g.stored").text_content() == "03.02.1 TOP: stored1"
    assert page.locator("#cranes th").all_inner_texts()[2:] == [
        *(
            "Lifting (min)",
            "Digs and other shifts (min)",
            "Loaded travel (min)",
            "Empty travel (min)",
        ),
        "Waiting (min)",
    ]
    minutes = list(map(float, page.locator("#cranes td").all_inner_texts()[2:]))
    assert sum(minutes) == pytest.approx(670 / 60, abs=0.2)
    assert {"loaded", "empty"} <= set(page.locator("svg.chart text").all_text_contents())
    assert "First come, first served" in page.inner_text("#savings")


def test_a_planners_own_order_is_timed_with_its_digs_and_its_faults_are_named(first, tmp_path):
    order = tmp_path / "mine.csv"
    order.write_text("container,wagon\nNEW,\nLOW,3\nNEW,2\nIN,1\nIN,")
    run(tmp_path / "good", *first[1], f"plan={order}")
    assert result_in(tmp_path / "good")["own_plan_objective"] == (140 + 670) / 2
    order.write_text("container,move,wagon\nNEW,load,2\nNEW,deliver,\nLOW,,3\nIN,,1\nIN,,")
    run(tmp_path / "bad", *first[1], f"plan={order}")
    (broken,) = result_in(tmp_path / "bad")["own_plan_violations"]
    assert broken.startswith("set down first: NEW")


@pytest.mark.slow
@pytest.mark.parametrize("file", ["schedule.csv", "work-order.xlsx"])
@pytest.mark.parametrize("settings", [(), ("windows.per_train=true", "language=ko")])
def test_a_day_is_resumed_from_its_own_files(tmp_path, file, settings):
    assert run(tmp_path / "old", *DAY, *settings).exit_status == 0
    old = rows_in(tmp_path / "old/schedule.csv")
    now_s = float(old[40]["start_s"]) - 0.5
    done = sum(float(row["start_s"]) < now_s for row in old)
    resume = f"resume={tmp_path / 'old' / file}", f"done={done}", f"now={now_s}"
    assert run(tmp_path / "new", *DAY, *settings, *resume).exit_status == 0
    before, after = (result_in(tmp_path / name) for name in ("old", "new"))
    assert rows_in(tmp_path / "new/schedule.csv")[:done] == old[:done]
    assert (after["called_early"], after["warnings"]) == ({}, [])
    assert after["objective"] <= before["objective"]
    outcome = reopen(tmp_path / "new")
    assert outcome.plan.objective == after["objective"]
    assert all(change.before and change.after for change in outcome.changes.windows)


@pytest.mark.parametrize(
    ("setting", "said"),
    [
        ("windows.from=arrival", "windows.from must be one of first_lift, ready"),
        ("tracks.A.start=5", "there is no setting tracks.A.start; did you mean 'start_m'?"),
        ("stacks.bays=2", r"row 5, column F \(stack\): LOW is at 3.1.1, beyond the rail"),
        ("crane.reach=[[2,3]]", "no crane reaches IN at wagon 1 and"),
    ],
)
def test_a_setting_that_cannot_hold_is_named(first, tmp_path, setting, said):
    record = run(tmp_path, *first[1], setting)
    assert (record.exit_status, bool(re.search(said, record.message))) == (2, True), record.message


def test_a_notice_names_only_the_trains_at_which_its_tenant_has_lifts(tmp_path):
    (tmp_path / "trains.csv").write_text(
        "move,container,tenant,train,wagon,length_m,stack\n"
        "unload,A,Aram,North,1,20,\nunload,B,Bada,South,1,20,\ncollect,C,Bada,,,,2.1.1\n"
    )
    assert run(tmp_path / "run", f"manifest={tmp_path / 'trains.csv'}").exit_status == 0
    notices = (tmp_path / "run" / "notices.txt").read_text(encoding="utf-8-sig")
    assert "Aram: your lifts for North are" in notices
    assert "Bada: your lifts for South are" in notices
    assert "Bada: your trucks at the stacks are served as they come" in notices

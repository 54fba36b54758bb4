"""What a planner expects of the first plan and of the board."""

import io
import re

import pytest
from openpyxl import Workbook, load_workbook

from railcrane import Result, Status
from railcrane.pipeline.run import stages
from tests.support.board import TRAIN, Planner, text_of
from tests.support.live import DAY


def upload(planner, content, name, **fields):
    return planner.client.post("/trains", data={"file": (io.BytesIO(content), name)} | fields)


def test_a_mended_file_keeps_the_settings(planner):
    wrong = upload(planner, TRAIN.replace("40,25", "40,heavy").encode(), "train.csv").location
    assert 'id="mended"' in planner.client.get(wrong).text
    mended = upload(planner, TRAIN.encode(), "train.csv", seen="1", start="14:00", cranes="2")
    html = planner.client.get(mended.location).text
    assert re.search(r'name="start"[^>]* value="14:00"', html)


def test_the_yard_is_remembered_for_the_next_list(planner):
    planner.open(DAY, **{"tracks": "1", "track-0": "North", "across_m-0": "-7.5"})
    planner.restart()
    planner.open(DAY.replace("Aram", "Dara"))
    assert planner.board.settings.tracks["North"].across_m == -7.5
    order = planner.client.get(f"/plans/{planner.shift.in_force}/orders/1").text
    assert re.search("leaves at 18:00.*North|North.*leaves at 18:00", text_of(order))


def test_a_quick_replan_that_finds_no_plan_searches_on(tmp_path, monkeypatch, without_documents):
    planner = Planner(tmp_path, "work_limit=null", "time_limit=7").open()
    solve, limits_s = stages.solve, []

    def solve_slowly(problem, solver, budget, **options):
        """Stands for a day that needs more than a quick search."""
        limits_s.append(budget.time_limit)
        if budget.time_limit < 7:
            return Result(solver, Status.UNKNOWN)
        return solve(problem, solver, budget, **options)

    monkeypatch.setattr(stages, "solve", solve_slowly)
    planner.set("cancel", "on", "M")
    planner.press("replan")
    assert limits_s == [1.2, 7]
    assert planner.issue() == []


def test_after_going_back_only_the_way_out_that_was_chosen_counts(planner):
    planner.open(departure="14:11")
    offer = {"seen": planner.shift.version, "shown": planner.shift.draft_id}
    planner.press("allow", "late", tab=offer)
    assert len(planner.lifts()) == 8
    planner.press("allow", "left_behind", tab=offer)
    plan = planner.board.shown.plan
    assert plan.left_behind
    assert plan.makespan_s <= 11 * 60


def test_a_train_short_of_room_and_of_time_is_offered_both_ways_together(planner):
    planner.open(TRAIN + "".join(f"load,N{x},R,,40,10,,,\n" for x in range(3)), departure="14:11")
    failed = planner.shift.draft_id
    offers = re.findall(r'value="allow ([^"]+)"', planner.client.get(f"/plans/{failed}").text)
    assert offers == ["left_behind", "left_behind late"]
    planner.press("allow", offers[1], tab={"seen": planner.shift.version, "shown": failed})
    assert len(planner.board.shown.plan.left_behind) == 1


def test_a_break_that_would_be_tomorrow_is_asked_about(planner):
    train = planner.client.post("/trains", data={"cells": TRAIN}).location
    form = {"start": "14:00", "breaks_field": "2:10-2:25"}
    assert "did you mean 14:10" in text_of(planner.client.post(f"{train}/plan", data=form).text)


def test_a_breakdown_far_from_the_train_and_a_half_typed_load_are_asked_about(planner):
    planner.open(cranes="2")
    assert "really at wagon 999" in planner.press("save", out_crane="1", out_at="999")[0]
    assert "has no entry under" in planner.press("replan", new_name="N")[0]
    assert planner.shift.draft is None


def test_home_and_board_say_the_same_finish(planner):
    planner.open()
    finish = re.search(r"Done by \d\d:\d\d", planner.page())[0]
    assert finish in text_of(planner.client.get("/").text)


def test_a_workbook_is_in_the_pages_language(planner):
    planner.open()
    address = f"/plans/{planner.shift.in_force}/files/work-order.xlsx"
    english = load_workbook(io.BytesIO(planner.client.get(address).data)).sheetnames
    planner.client.post("/language", data={"language": "ko", "back": "/"})
    korean = load_workbook(io.BytesIO(planner.client.get(address).data)).sheetnames
    assert english[0].isascii()
    assert not korean[0].isascii()


def test_choosing_a_sheet_keeps_the_others_on_offer(planner):
    book = Workbook()
    for sheet in (book.active, book.create_sheet("Tuesday")):
        for line in TRAIN.splitlines():
            sheet.append(line.split(","))
    book.save(content := io.BytesIO())
    train = upload(planner, content.getvalue(), "week.xlsx").location
    html = planner.client.get(f"{train}?sheet=Tuesday").text
    assert "<option>Sheet</option>" in html
    assert "<option selected>Tuesday</option>" in html


def test_the_board_does_not_speak_of_solvers_or_of_alpha(planner):
    assert not re.search("solver|α", planner.open().page())


@pytest.mark.parametrize("name", ["crane.out", "synonyms.COLUMN", "stacks.bays", "allow.late"])
def test_no_setting_is_shown_by_its_internal_name(planner, name):
    with planner.client.application.test_request_context():
        assert name not in planner.state.words().plainly(f"see {name} for that")

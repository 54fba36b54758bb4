"""What a planner has pinned, typed or issued stays so, and no document says otherwise."""

import io
import json

import openpyxl
import pytest

from railcrane.pipeline.run.folder import RunFolder
from tests.support.board import TRAIN, Planner, text_of

WITH_TIMES = TRAIN.replace("hazard\n", "hazard,ready_s\n")


@pytest.fixture
def planner(tmp_path):
    planner = Planner(tmp_path)
    yield planner
    planner.state.jobs.close()


def drag(planner, name, position):
    wagons = [wagon.position for wagon in planner.board.shown.problem.wagons]
    errors = planner.press("place", planner.handle(name), site=f"{wagons.index(position)} 20 1")
    assert errors == []


def wagon_of(planner, name):
    return planner.lifts()[name].wagon.position


def paper(planner, plan_id, name):
    reply = planner.client.get(f"/plans/{plan_id}/files/{name}")
    if name.endswith(".xlsx"):
        sheet = openpyxl.load_workbook(io.BytesIO(reply.data)).worksheets[0]
        return " ".join(str(cell) for row in sheet.values for cell in row)
    return text_of(reply.text)


def test_a_pin_holds_its_place_when_re_plan_is_pressed_twice_at_once(planner):
    drag(planner.open(), "M", 2)
    with planner.state.jobs.turn:
        for _ in range(2):
            form = planner.drawn() | {"partial": "", "do": "replan"}
            planner.client.post(planner.address, data=form)
    planner.wait()
    assert wagon_of(planner, "M") == 2


def test_and_after_a_re_plan_that_failed(planner, monkeypatch):
    drag(planner.open(), "M", 2)
    with monkeypatch.context() as patch:
        patch.setattr(RunFolder, "write_result", lambda *_: 1 / 0)
        planner.press("replan")
    assert planner.board.draft is None
    planner.press("replan")
    assert wagon_of(planner, "M") == 2


def test_an_issued_pin_stays_when_a_later_drag_is_discarded(planner):
    drag(planner.open(), "M", 2)
    planner.issue()
    drag(planner, "M", 6)
    planner.press("discard", planner.shift.draft_id)
    planner.press("replan")
    assert wagon_of(planner, "M") == 2


def test_a_tick_records_what_its_row_shows(planner):
    drag(planner.open(), "M", 2)
    assert planner.press("through", planner.handle("M")) == []
    made = {lift.container.name: lift for lift in planner.board.problem.replan.done}
    assert made["M"].wagon.position == 2


def test_a_firms_delay_can_be_corrected_to_an_earlier_time(planner):
    planner.open()
    for time in ("16:30", "15:30"):
        assert planner.press("save", firm="R", firm_at=time) == []
    times = {unit.ready_s for unit in planner.board.problem.containers if unit.tenant == "R"}
    assert times == {5400}


def test_the_newest_word_on_a_truck_counts(planner):
    def ready_s():
        return next(unit.ready_s for unit in planner.board.problem.containers if unit.name == "M")

    planner.open(WITH_TIMES).set("ready", "16:20", "M")
    assert planner.export(WITH_TIMES.replace("K,P,,40,25", "K,P,,40,24")) == []
    assert ready_s() == 8400
    assert planner.export(WITH_TIMES.replace("M,R,,40,10,,,", "M,R,,40,10,,,,17:20")) == []
    assert ready_s() == 12_000
    planner.set("ready", "15:00", "M")
    assert ready_s() == 3600


def test_undoing_what_the_issued_plan_rests_on_is_news_for_the_drivers(planner):
    planner.open().set("cancel", "on", "L")
    cancellation = planner.shift.version
    assert planner.press("replan") == planner.issue() == []
    assert "Not in the drivers' plan yet" not in planner.page()
    assert planner.press("undo", cancellation) == []
    assert "Not in the drivers' plan yet" in planner.page()


def test_what_a_firm_was_told_cannot_be_undone(planner):
    def openings():
        return {window.tenant: window.start_s for window in planner.board.in_force.plan.windows}

    planner.open().press("save", firm="P", firm_at="15:00")
    delay = planner.shift.version
    assert planner.press("replan") == planner.issue() == []
    told = openings()
    assert planner.press("undo", planner.shift.version) == planner.press("undo", delay) == []
    assert planner.press("replan") == planner.issue() == []
    assert told["P"] >= 3600
    assert all(opens_s >= told[tenant] for tenant, opens_s in openings().items())


def test_a_broken_cranes_lifts_are_not_ticked_and_it_goes_on_from_where_it_stood(planner):
    planner.open(crane_count="2").set("now", "14:00")
    lifts = planner.lifts()
    assert planner.press("save", out_crane=2, out_at=8) == []
    last = [name for name, lift in lifts.items() if lift.crane == 1][-1]
    assert planner.press("through", planner.handle(last)) == []
    assert {lift.crane for lift in planner.board.problem.replan.done} == {1}
    planner.set("now", "14:20")
    assert planner.press("repair", 2) == []
    problem = planner.board.problem
    assert problem.past.stations[2] == (problem.layout.at_position(8), 1200)


def test_a_tick_ahead_of_the_clock_leaves_recorded_times_alone_and_out_of_the_break(planner):
    planner.open(breaks_field="14:06-14:20").set("now", "14:04")
    names = list(planner.lifts())
    assert planner.press("through", planner.handle(names[1])) == []
    assert planner.press("replan") == planner.issue() == []
    recorded = planner.board.in_force.problem.replan.done
    planner.set("now", "14:22")
    assert planner.press("through", planner.handle(list(planner.lifts())[5])) == []
    done = planner.board.problem.replan.done
    assert (done[:2], len(done), done[-1].end_s) == (recorded, 6, 1320)
    assert not [lift for lift in done if 360 <= lift.start_s < 1200]


@pytest.mark.parametrize("name", ["work-order.xlsx", "report.html"])
def test_a_document_says_whether_its_plan_is_in_force(planner, name):
    def standing(plan_id):
        text = paper(planner, plan_id, name)
        return [word for word in ("DRAFT", "REPLACED") if word in text]

    first = planner.open().shift.in_force
    planner.press("replan")
    second = planner.shift.draft_id
    assert (standing(first), standing(second)) == ([], ["DRAFT"])
    folder = planner.state.store.folder_of(second)
    assert json.loads((folder / "result.json").read_bytes())["issued"] is None
    assert not (folder / name).exists()
    planner.issue()
    assert (standing(first), standing(second)) == (["REPLACED"], [])

"""On the board, what the newest export says of a unit counts, even once it is loaded."""

import io

import openpyxl
import pytest

from railcrane.pipeline.web.board.handles import units_of
from tests.support.board import Planner, text_of

HEADER = "move,container,tenant,wagon,size,weight_t,payload_t,hazard\n"
FIRST = "empty,,,1,,,40,|empty,,,2,,,40,|load,A,P,1,20,15,,|load,B,Q,,20,18,,|load,C,R,,20,2,,"
OTHERS = "load,B,Q,,20,18,,|load,C,R,,20,2,,"
THROUGH = """move,container,tenant,wagon,wagon_type,stack,truck,ready
empty,,,1,Sgns,,,
deliver,A,P,,,2.1.1,X,14:05
collect,B,P,,,3.1.1,X,
load,A,,,,,,
"""


def listed(text):
    return HEADER + text.replace("|", "\n") + "\n"


@pytest.fixture
def planner(tmp_path):
    planner = Planner(tmp_path / "outputs")
    yield planner
    planner.state.jobs.close()


@pytest.fixture
def a_is_loaded(planner):
    planner.open(listed(FIRST))
    assert planner.set("done", "on", "A") == []
    return planner


def replanned(planner):
    assert planner.press("replan") == planner.issue() == []
    return planner.lifts()


@pytest.mark.parametrize("move", ["stay", "unload", "load"])
def test_a_new_weight_is_listed_and_used(a_is_loaded, move):
    planner = a_is_loaded
    assert planner.export(listed(f"{move},A,P,1,20,27,40,|empty,,,2,,,40,|{OTHERS}")) == []
    assert "15 → 27" in planner.page()
    lifts = replanned(planner)
    assert (lifts["A"].container.weight_t, lifts["B"].wagon.position) == (27, 2)


def test_the_facts_outlast_an_export_that_lacks_the_unit_or_its_weight(a_is_loaded):
    planner = a_is_loaded
    planner.export(listed(f"stay,A,P,1,20,27,40,3|empty,,,2,,,40,|{OTHERS}"))
    planner.export(listed(f"stay,A,P,1,20,,40,|empty,,,2,,,41,|{OTHERS}"))
    planner.export(listed(f"empty,,,1,,,40,|empty,,,2,,,42,|{OTHERS}"))
    unit = replanned(planner)["A"].container
    assert (unit.weight_t, unit.hazard) == (27, "3")


def test_a_load_that_stands_on_another_wagon_is_planned_around_there(a_is_loaded):
    planner = a_is_loaded
    assert planner.export(listed(f"empty,,,1,,,40,|stay,A,P,2,20,27,40,|{OTHERS}")) == []
    assert "1 → 2" in planner.page()
    for _ in range(2):
        lifts = replanned(planner)
        assert (lifts["A"].wagon.position, lifts["B"].wagon.position) == (2, 1)
    assert planner.set("done", "on", "B") == []


@pytest.mark.parametrize("move", ["stay", "load"])
def test_an_overloaded_wagon_is_shown_at_once_on_the_board_and_the_papers(a_is_loaded, move):
    planner = a_is_loaded
    assert planner.export(listed(f"{move},A,P,1,20,41,40,|empty,,,2,,,40,|{OTHERS}")) == []
    plan = f"/plans/{planner.shift.in_force}"
    book = openpyxl.load_workbook(
        io.BytesIO(planner.client.get(f"{plan}/files/work-order.xlsx").data)
    )
    cells = " ".join(str(cell) for row in book.worksheets[0].values for cell in row)
    for text in (planner.page(), text_of(planner.client.get(f"{plan}/orders/1").text), cells):
        assert "Wagon 1 must not leave" in text
    assert 'id="verdict" class="unsafe"' in planner.client.get(planner.address).text


def test_a_plan_that_would_now_overload_a_wagon_is_no_longer_called_optimal(a_is_loaded):
    planner = a_is_loaded
    assert planner.lifts()["B"].wagon.position == 1
    planner.export(listed(f"stay,A,P,1,20,27,40,|empty,,,2,,,40,|{OTHERS}"))
    assert "must not leave so. B brings wagon 1 to 45 t" in planner.page()
    assert "Optimal" not in planner.page().partition("History")[0]
    replanned(planner)
    assert "must not leave" not in planner.page()


def test_ticking_a_pick_up_ticks_its_set_down(planner):
    planner.open(THROUGH)
    load, delivery = (
        next(handle for handle, unit in units_of(planner.board).items() if unit.key == ("A", move))
        for move in ("load", "deliver")
    )
    assert planner.set(f"done-{load}", "on") == []
    assert set(planner.made) == {"load A", "deliver A"}
    assert "left the stack" in planner.set(f"done-{delivery}", "")[0]


def test_a_new_time_for_one_lift_is_that_of_its_whole_truck(planner):
    planner.open(THROUGH)
    assert planner.set("ready", "16:00", "B") == []
    replanned(planner)
    assert [turn.start_s for turn in planner.board.shown.plan.turns] == [7200]


def test_a_typed_time_late_in_a_long_day_is_of_that_day(planner):
    planner.open(THROUGH.replace("14:05", "17:00"), start="06:00")
    assert planner.set("ready", "19:00", "B") == planner.set("now", "18:30") == []
    replanned(planner)
    shown = planner.board.shown
    assert (shown.problem.replan.now_s, shown.plan.turns[0].start_s) == (12.5 * 3600, 13 * 3600)

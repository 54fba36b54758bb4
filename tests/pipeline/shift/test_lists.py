"""What a shift makes of its list, its pins and its plan in force."""

import pytest

from railcrane import InputError, evaluate, solve
from railcrane.pipeline.settings.timetable import Timetable
from railcrane.pipeline.shift.differences import differences
from railcrane.pipeline.shift.lists import with_reports
from railcrane.pipeline.shift.outlook import leads_s
from railcrane.pipeline.shift.pins import with_pins
from railcrane.pipeline.shift.state import Shift
from tests.support.trains import rows, timed

TWO_PM = Timetable(14 * 3600)
FIRST = rows("unload A 1 9t|unload B 2 9t|load L 9t|load M 9t")
TICKS = {"unload A": [None, 1, None, None], "load L": [None, 1, None, None]}


def test_a_newer_export_may_lack_an_unload_made_and_show_a_load_made_as_aboard():
    newer = rows("stay L 1 9t|unload B 2 12t|load N 9t")
    problem = with_reports(Shift("s", (), ticks=TICKS), [FIRST, newer], TWO_PM)
    assert sorted(f"{unit.move} {unit.name}" for unit in problem.containers) == [
        *("load L", "load N", "unload A", "unload B")
    ]
    found = [
        (each["name"], each["what"], each["fields"]) for each in differences(FIRST, newer, TICKS)
    ]
    assert found == [("B", "changed", {"weight_t": [9, 12]}), ("M", "gone", {}), ("N", "new", {})]


def test_a_newer_export_without_the_wagon_of_a_lift_made_is_refused():
    with pytest.raises(InputError, match="A has been lifted at wagon 1, which the newer list"):
        with_reports(Shift("s", (), ticks=TICKS), [FIRST, rows("unload B 2")], TWO_PM)


def test_a_pinned_lift_keeps_its_turn_but_waits_for_no_late_truck():
    problem = rows("unload A 1|unload B 9|unload C 2 ready_s=5000|unload D 8|unload E 3|load L")
    plan = timed(problem, "A 1 0", "B 9 300", "C 2 600", "E 3 700", "D 8 900", "L 9 1000")
    pins = {"lift": {"unload E"}, "place": {"load L"}}
    found = solve(with_pins(problem, Shift("s", (), pins=pins), plan), work_limit=0.2).schedule
    names = [lift.container.name for lift in found]
    assert (sorted(names[:2]), names[2]) == (["A", "B"], "E")
    assert found[names.index("L")].wagon.position == 9


@pytest.mark.parametrize(("now_s", "lead_s"), [(10, 60), (70, 0), (165, 0), (225, -60)])
def test_a_crane_is_on_time_until_its_next_lift_should_have_ended(now_s, lead_s):
    plan = evaluate(FIRST, timed(FIRST, "A 1 0", "B 2 95", "M 2 165", "L 1 260"))
    assert leads_s(plan, ["unload A"], [], now_s) == {1: lead_s}

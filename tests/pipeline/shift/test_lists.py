"""What a shift makes of its list, its pins and its plan in force."""

import pytest

from railcrane import InputError, evaluate, solve
from railcrane.pipeline.shift.differences import differences
from railcrane.pipeline.shift.outlook import leads_s
from railcrane.solvers.model.revision.events import LiftMade, ListUpdated, PlacePinned, TurnPinned
from railcrane.solvers.model.revision.revise import revise
from railcrane.solvers.model.revision.situation import Situation
from tests.support.trains import rows, timed

FIRST = rows("unload A 1 9t|unload B 2 9t|load L 9t|load M 9t")
MADE = [LiftMade("A", wagon=1), LiftMade("L", wagon=1)]


def test_a_newer_export_may_lack_an_unload_made_and_show_a_load_made_as_aboard():
    newer = rows("stay L 1 9t|unload B 2 12t|load N 9t")
    problem = revise(FIRST, (), [*MADE, ListUpdated.of(newer)])
    assert sorted(f"{unit.move} {unit.name}" for unit in problem.containers) == [
        *("load L", "load N", "unload A", "unload B")
    ]
    found = differences(FIRST, newer, Situation(FIRST, (), MADE).made)
    assert [(each.name, each.what, each.fields) for each in found] == [
        *(("B", "changed", {"weight_t": [9, 12]}), ("M", "gone", {}), ("N", "new", {}))
    ]


def test_a_newer_export_without_the_wagon_of_a_lift_made_is_refused():
    with pytest.raises(InputError, match="A has been lifted at wagon 1, which the newer list"):
        revise(FIRST, (), [*MADE, ListUpdated.of(rows("unload B 2"))])


def test_a_pinned_lift_keeps_its_turn_but_waits_for_no_late_truck():
    problem = rows("unload A 1|unload B 9|unload C 2 ready_s=5000|unload D 8|unload E 3|load L")
    plan = timed(problem, "A 1 0", "B 9 300", "C 2 600", "E 3 700", "D 8 900", "L 9 1000")
    pinned = revise(problem, plan, [TurnPinned("E"), PlacePinned("L")])
    found = solve(pinned, work_limit=0.2).schedule
    names = [lift.container.name for lift in found]
    assert (sorted(names[:2]), names[2]) == (["A", "B"], "E")
    assert found[names.index("L")].wagon.position == 9


@pytest.mark.parametrize(("now_s", "lead_s"), [(10, 60), (70, 0), (165, 0), (225, -60)])
def test_a_crane_is_on_time_until_its_next_lift_should_have_ended(now_s, lead_s):
    plan = evaluate(FIRST, timed(FIRST, "A 1 0", "B 2 95", "M 2 165", "L 1 260"))
    assert leads_s(plan, [("A", "unload")], [], now_s) == {1: lead_s}

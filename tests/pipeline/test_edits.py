"""Moving a load or a lift by hand."""

import pytest

from railcrane.pipeline.replan.edits import judged, site_near, with_lift_moved, with_load_moved
from tests.support.short_names import with_values
from tests.support.trains import rows, timed


def moved(problem, steps, name, position, centre_ft=0):
    load = next(unit for unit in problem.containers if unit.name == name)
    wagon = next(wagon for wagon in problem.wagons if wagon.position == position)
    site = site_near(wagon, load, centre_ft, 1)
    return judged(problem, with_load_moved(problem, list(timed(problem, *steps)), load, site))


def places(plan):
    return [(x.container.name, x.wagon.position, x.offset_ft) for x in plan.schedule]


def test_a_load_gets_the_best_step_for_its_new_place():
    problem = rows("unload A 1|unload B 5|unload C 9|load L")
    plan = moved(problem, ["A 1 0", "L 1 70", "B 5 240", "C 9 410"], "L", 5)
    assert [place[:2] for place in places(plan)] == [("A", 1), ("B", 5), ("L", 5), ("C", 9)]
    assert (plan.valid, plan.makespan_s) == (True, 480)


def test_two_short_loads_change_places_with_a_long_one():
    problem = rows(
        "empty - 1 wagon_ft=40|empty - 2 wagon_ft=40|load A 20ft|load B 20ft|load L 40ft"
    )
    steps = "A 1 0 offset_ft=0", "B 1 70 offset_ft=20", "L 2 165 offset_ft=0"
    assert sorted(places(moved(problem, steps, "L", 1))) == [("A", 2, 0), ("B", 2, 20), ("L", 1, 0)]


@pytest.mark.parametrize(
    ("wagon", "rule"),
    [
        ("unload U 2 payload_t=9 5t", "payload"),
        ("stay S 2 5t", "wagon length"),
        ("empty - 2 defective=yes", "defective wagon"),
        ("unload U 2 ready_s=900 5t", "deadline"),
    ],
)
def test_the_rule_that_is_named_is_one_that_the_place_breaks(wagon, rule):
    problem = rows(f"empty - 1|{wagon}|load L 20t", deadline_s=1000)
    steps = ["L 1 0", "U 2 900"] if wagon.startswith("unload") else ["L 1 0"]
    assert moved(problem, steps, "L", 2).violations[0].rule == rule


def test_a_lift_moves_to_a_step_and_a_crane_and_a_twin_lift_stays_one():
    problem = rows("unload A 1 20ft|unload B 1 20ft|unload C 9", twin_lift=True, crane_count=2)
    order = list(timed(problem, "A 1 0", "B 1 0", "C 9 0 2"))
    plan = judged(problem, with_lift_moved(order, order[0].container, 1, 2))
    assert [[(x.container.name, x.crane) for x in hoist] for hoist in plan.hoists] == [
        [("C", 2)],
        [("A", 2), ("B", 2)],
    ]
    lone = with_values(problem, crane_reach=((1, 9), (5, 9)))
    broken = judged(lone, with_lift_moved(order, order[0].container, 1, 2))
    assert broken.violations[0].rule == "reach"

"""`revise`: from a plan and its events to the problem that is left."""

import pytest

from railcrane import (
    Container,
    CraneDown,
    CraneRepaired,
    InputError,
    Lift,
    LiftAdded,
    LiftCancelled,
    LiftMade,
    LiftRestored,
    LiftUnmade,
    Move,
    Outage,
    PlacePinned,
    Problem,
    TenantDelayed,
    TrainArrived,
    TruckArrived,
    TruckExpected,
    UnitMissing,
    Wagon,
    revise,
)

WAGONS = Wagon(1), Wagon(2), Wagon(3)
A = Container("A", Move.UNLOAD, "P", WAGONS[0])
B = Container("B", Move.UNLOAD, "Q", WAGONS[1])
K = Container("K", Move.LOAD, "Q")
PROBLEM = Problem(WAGONS, (A, B, K))
PLAN = Lift(A, WAGONS[0], 0, 70), Lift(B, WAGONS[1], 95, 165), Lift(K, WAGONS[1], 165, 235)


def after(*events, now_s=None, **options):
    return revise(PROBLEM, PLAN, events, now_s, **options)


def times(problem):
    return [(lift.container.name, lift.start_s, lift.end_s) for lift in problem.replan.done]


def unit(problem, name):
    return next(unit for unit in problem.containers if unit.name == name)


@pytest.mark.parametrize(
    ("events", "expected"),
    [
        ([LiftMade("A"), LiftMade("B")], [("A", 0, 70), ("B", 95, 165)]),
        ([LiftMade("A", end_s=100)], [("A", 30, 100)]),
        ([LiftMade("B"), LiftMade("A", 0, 80), LiftUnmade("B")], [("A", 0, 80)]),
        ([LiftMade("A", 0, 120), LiftMade("B")], [("A", 0, 120), ("B", 145, 215)]),
    ],
)
def test_a_lift_made_has_its_stated_times_or_else_the_plans(events, expected):
    assert times(after(*events)) == expected


def test_stated_times_stay_when_later_lifts_were_quick():
    problem = after(LiftMade("A", 0, 70), LiftMade("B"), now_s=150, made_by_now=True)
    assert times(problem) == [("A", 0, 70), ("B", 95, 150)]


def test_revising_in_two_steps_is_as_revising_once():
    first, second = [LiftMade("A"), TruckExpected("K", 900)], [LiftMade("B")]
    assert revise(after(*first, now_s=80), PLAN, second, 200) == after(*first, *second, now_s=200)


def test_the_later_of_two_events_counts():
    assert after(LiftCancelled("K"), LiftRestored("K")) == after()
    assert unit(after(TenantDelayed("Q", 900), TruckExpected("K", 300)), "K").ready_s == 300
    assert unit(after(TruckExpected("K", 300), TenantDelayed("Q", 900)), "K").ready_s == 900


def test_a_cancelled_unload_stays_aboard_and_an_added_load_is_lifted():
    problem = after(LiftCancelled("A"), LiftAdded(Container("N", Move.LOAD, "P")))
    assert (unit(problem, "A").move, unit(problem, "N").move) == (Move.STAY, Move.LOAD)


def test_a_pin_has_the_plans_place_unless_it_gives_one():
    assert unit(after(PlacePinned("K")), "K").wagon == WAGONS[1]
    assert unit(after(PlacePinned("K", wagon=3)), "K").wagon == WAGONS[2]


def test_a_repair_ends_a_breakdown_and_keeps_its_place():
    assert after(CraneDown(1, 3), CraneRepaired(1), now_s=600).crane.out == (Outage(1, 3, 600),)


@pytest.mark.parametrize(
    ("events", "message"),
    [
        ([LiftMade("Z")], "no container 'Z'"),
        ([LiftMade("A", wagon=3)], "the manifest has it on wagon 1"),
        ([LiftMade("K", wagon=9)], "no wagon 9"),
        ([LiftMade("A", 0, 70), LiftMade("B", 60, 130)], "must follow one another"),
        ([PlacePinned("A")], "A is no load"),
        ([TenantDelayed("X", 5)], "no tenant 'X'"),
    ],
)
def test_an_event_that_contradicts_the_list_or_another_is_refused(events, message):
    with pytest.raises(InputError, match=message):
        after(*events)


def test_a_time_of_none_is_bad_input():
    with pytest.raises(InputError, match="ready_s"):
        Container("A", Move.LOAD, ready_s=None)


def test_arrivals_give_a_truck_and_a_train_their_times():
    problem = after(TruckArrived("K", 40), TrainArrived(None, 300, wagons=(1, 2)))
    assert unit(problem, "K").ready_s == 40
    assert [wagon.arrives_s for wagon in problem.wagons] == [300, 300, 0]
    with pytest.raises(InputError, match="no such wagons of train '9'"):
        after(TrainArrived("9", 300))


def test_a_missing_unit_is_not_on_its_wagon():
    assert [each.name for each in after(UnitMissing("A")).containers] == ["B", "K"]


def test_an_unbooked_truck_collects_a_stored_unit():
    stored = Container("S", Move.STORED, stack="1.1.1")
    collect = Container("S", Move.COLLECT, "P", stack="1.1.1", ready_s=60)
    assert revise(Problem((), (stored,)), (), [LiftAdded(collect)]).containers == (collect,)

"""The lifts already made are fact: what follows from them, and what they can never cause."""

import pytest

from railcrane.solvers.check.evaluation import evaluate
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.visits import Visit
from railcrane.solvers.solve import solve
from tests.support.any_day import any_day
from tests.support.brute_past import past_until, whereabouts
from tests.support.short_names import with_values
from tests.support.trains import timed, yard

SOLVERS = ("exact", "cpsat", "anneal")
ROW = "container,tenant,wagon\nA,P,20\nB,P,2\nC,P,1\nD,P,30"


def after(problem, *made, **settings):
    return with_values(problem, done=timed(problem, *made), **settings)


def rest(problem, name):
    """By container: the start of each lift that the solver adds."""
    result = solve(problem, name, Budget(work_limit=0.3))
    assert result.schedule, result.reason
    return {
        lift.container.name: lift.start_s for lift in result.schedule[len(problem.replan.done) :]
    }


def test_a_crane_stands_at_its_last_lift_however_the_lifts_are_listed():
    past = after(yard(ROW), "B 2 250", "A 20 0").past
    assert past.stations == {1: (2, 320)}
    assert past.windows == {Visit("P"): (0, 320)}
    assert [unit.name for unit in past.pending] == ["C", "D"]


@pytest.mark.parametrize(("start_s", "clear_s"), [(1000, 70 + 20 * 25), (250, 250)])
def test_a_lift_shows_that_the_crane_in_its_way_had_given_way(start_s, clear_s):
    past = after(yard(ROW), "A 20 0 1", f"B 2 {start_s} 2", crane_count=2).past
    assert past.stations[1] == (0, clear_s)


def test_two_cranes_that_worked_too_close_both_stand_where_they_did():
    past = after(yard(ROW), "C 1 0 1", "B 2 10 2", crane_count=2).past
    assert past.stations == {1: (1, 70), 2: (2, 80)}


@pytest.mark.parametrize(
    ("now_s", "position"), [(100, 20), (750, 20), (875, 25), (1000, 30), (5000, 30), (760, 20.4)]
)
def test_at_now_a_crane_has_moved_as_far_as_the_resumed_plan_needs(now_s, position):
    problem = yard(ROW)
    old = timed(problem, "A 20 0", "D 30 1000", "B 2 2000")
    past = after(problem, "A 20 0", resumed=old, now_s=now_s).past
    assert past.stations[1] == pytest.approx((position, now_s))


def test_a_crane_that_was_held_up_is_no_further_than_it_could_get():
    problem = yard(ROW)
    old = timed(problem, "A 20 0", "D 30 320")
    assert after(problem, "A 20 500", resumed=old, now_s=620).past.stations[1] == (22, 620)


def test_a_crane_that_could_start_anywhere_is_at_its_first_lift_unless_another_is_in_its_way():
    problem = yard(ROW, crane_count=2, now_s=100)
    old = timed(problem, "A 20 0 2", "D 30 5000 1")
    assert with_values(problem, resumed=old[1:]).past.stations == {1: (30, 100)}
    assert after(problem, "A 20 0 2", resumed=old).past.stations == {1: (18, 100), 2: (20, 100)}


def test_cranes_that_could_start_anywhere_stand_in_their_order():
    problem = yard(ROW, crane_count=2, now_s=100)
    old = timed(problem, "A 20 9000 1", "B 2 5000 2")
    assert with_values(problem, resumed=old).past.stations == {1: (20, 100), 2: (22, 100)}


def test_a_crane_is_free_once_all_its_lifts_have_ended():
    assert after(yard(ROW), "A 20 0 end_s=500", "B 2 100").past.stations == {1: (2, 500)}


def test_giving_way_is_timed_to_the_thousandth():
    past = after(
        yard(ROW), "A 20 0 1", "B 2 900 2", crane_count=2, crane_gap=2, travel_s=1.001
    ).past
    assert past.stations[1] == (-1, 91.021)


@pytest.mark.slow
def test_the_stations_are_those_that_brute_force_finds():
    for seed in range(1500):
        problem = any_day(seed)
        spacing = problem.layout.spacing
        ours = {c: (at - c * spacing, free_s) for c, (at, free_s) in problem.past.stations.items()}
        assert ours == whereabouts(problem), seed
        assert problem.past.end_s == max((lift.end_s for lift in problem.replan.done), default=0)
        assert problem.past.latest_s == past_until(problem)


def test_crane_at_wins_over_the_resumed_plan_but_not_over_a_later_lift():
    problem = with_values(yard(ROW), resumed=(), crane_at=(7,), now_s=100)
    assert after(problem, "A 20 0").past.stations[1] == (7, 100)
    assert after(problem, "A 20 50").past.stations[1] == (7, 120)
    assert after(problem, "A 20 100").past.stations[1] == (20, 170)
    assert after(problem, "A 20 100", now_s=0).past.stations[1] == (7, 170)


@pytest.mark.parametrize(("at", "message"), [((1,), "is for 1 cranes"), ((4, 5), "too close")])
def test_crane_at_must_suit_the_cranes(at, message):
    with pytest.raises(InputError, match=f"crane.at .*{message}"):
        yard(ROW, crane_count=2, crane_at=at)


@pytest.mark.parametrize("name", SOLVERS)
def test_a_plan_for_now_starts_from_where_the_crane_stands(name):
    problem = after(yard(ROW), "A 20 0", "B 2 520", "C 1 615", now_s=2000)
    assert rest(with_values(problem, crane_at=(4,)), name) == {"D": 2000 + 26 * 25}
    assert rest(with_values(problem, resumed=()), name) == {"D": 2000 + 29 * 25}
    assert rest(problem, name) == {"D": 2000}


@pytest.mark.parametrize("name", SOLVERS)
def test_a_quick_crane_is_not_charged_for_travel_that_it_has_made(name):
    problem = after(yard(ROW.removesuffix("\nD,P,30")), "A 20 0", "B 2 250", deadline_s=500)
    assert rest(with_values(problem, promises={"P": 1}, breaks=((900, 960),)), name) == {"C": 345}


@pytest.mark.parametrize("name", SOLVERS)
@pytest.mark.parametrize(("cap", "start_s"), [(5, 95), (2, 95), (1, 300)])
def test_under_a_cap_a_lift_under_way_holds_up_only_a_tenant_who_needs_its_room(name, cap, start_s):
    problem = yard("container,tenant,wagon,handling_s\nA,P,1,300\nB,Q,9,\nC,R,10,")
    problem = after(problem, "A 1 0 1", "B 9 0 2", crane_count=2, max_tenants=cap)
    assert rest(problem, name) == {"C": start_s}


@pytest.mark.parametrize("name", SOLVERS)
def test_a_yard_that_is_over_the_cap_empties_before_anyone_else_comes(name):
    problem = yard("container,tenant,wagon\nA,P,1\nB,Q,2\nC,R,3\nD,P,4\nE,Q,5")
    problem = after(problem, "A 1 0", "B 2 95", max_tenants=1)
    assert list(rest(problem, name))[-1] == "C"


@pytest.mark.parametrize("name", SOLVERS)
def test_a_lift_under_way_may_end_after_the_deadline(name):
    problem = yard("container,tenant,wagon,handling_s\nA,P,1,900\nB,Q,9,")
    assert rest(after(problem, "A 1 0 1", crane_count=2, deadline_s=100), name) == {"B": 0}


def test_lifts_are_judged_in_the_order_of_time_however_they_are_listed():
    problem = yard("move,container,wagon\nunload,U,1\nload,L,", crane_count=2)
    unsafe, safe = timed(problem, "U 1 500 1", "L 1 0 2"), timed(problem, "L 1 500 1", "U 1 0 2")
    assert [fault.rule for fault in evaluate(problem, unsafe).violations] == ["unload before load"]
    assert evaluate(problem, safe).valid
    assert evaluate(problem, safe).schedule == safe[::-1]

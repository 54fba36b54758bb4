"""Where units are put, and what is dug. A bay is 6.1 m, so a unit of 40 ft covers two."""

from dataclasses import replace

import pytest

import railcrane
from benchmarks.bays import as_problem, fewest_digs, random_bay
from railcrane import Crane, InputError, Lift, LiftMade, Move, Stacks, Zone, evaluate, revise
from railcrane.solvers.live.worklist import Worklist
from tests.support.brute_stock import replay_faults
from tests.support.trains import rows

TRUCKS_ONLY = "empty - 1 length_m=20"


def yard(text, stacks=None, **settings):
    crane = Crane(speed_m_min=100, trolley_m_min=80)
    return rows(text, **{"crane": crane, "stacks": Stacks(**stacks or {})} | settings)


def planned(problem, solver="exact", **options):
    result = railcrane.solve(problem, solver, work_limit=0.3, **options)
    assert replay_faults(problem, result.schedule) == []
    return result


def lifts_of(result, name):
    return [lift for lift in result.schedule if lift.container.name == name]


def place_of(result, name):
    return str(lifts_of(result, name)[0].destination)


def test_a_unit_is_not_put_on_one_that_leaves_earlier():
    lying = "stored SOON size=20 stack=1.1.1 leaves_s=40000|"
    lying += "stored LATE size=20 stack=2.1.1 leaves_s=400000"
    text = f"{TRUCKS_ONLY}|{lying}|deliver NEW tenant=P size=20 stack=any leaves_s=150000"
    assert place_of(planned(yard(text, {"bays": 2, "rows": 1})), "NEW") == "02.01.2"


def test_the_bound_counts_the_time_between_a_firms_trucks():
    text = "unload A 1 tenant=P length_m=20|unload B 2 tenant=P length_m=20 ready_s=9000|"
    text += "deliver NEW tenant=Q size=20 stack=any"
    result = planned(yard(text, windows=railcrane.Windows("ready")))
    assert 9000 < result.lower_bound <= result.objective


def test_a_dug_unit_stays_where_it_is_put_and_is_not_dug_again():
    text = (
        f"{TRUCKS_ONLY}|stored TOP size=20 stack=3.1.3|collect MID tenant=P size=20 stack=3.1.2|"
        "collect LOW tenant=Q size=20 stack=3.1.1 ready_s=3600"
    )
    result = planned(yard(text))
    assert [lift.container.move for lift in result.schedule] == ["shift", "collect", "collect"]
    assert result.evaluation.digs == 1


def test_two_trucks_digs_do_not_bury_each_other_for_ever():
    text = (
        f"{TRUCKS_ONLY}|collect A tenant=P size=20 stack=1.1.1|stored X size=20 stack=1.1.2|"
        "collect B tenant=Q size=20 stack=2.1.1"
    )
    work = Worklist(yard(text, {"bays": 2, "rows": 1}), ())
    first, second = work.jobs["A", Move.COLLECT], work.jobs["B", Move.COLLECT]
    assert str(work.begin(1, [first], 0)[0].destination) == "02.01.2"
    with pytest.raises(InputError, match="X"):
        work.begin(1, [second], 100)
    assert work.begin(1, [first], 100)[0].container.name == "A"
    assert str(work.begin(1, [second], 200)[0].destination) == "01.01.1"


def test_a_long_unit_buries_the_next_bay_too():
    text = (
        f"{TRUCKS_ONLY}|load LOW size=20 stack=6.1.1|stored SIDE size=20 stack=5.1.1|"
        "stored TOP size=40 stack=5.1.2"
    )
    assert [lift.container.name for lift in planned(yard(text)).schedule] == ["TOP", "LOW"]


@pytest.mark.parametrize(
    ("lying", "new", "has_room"),
    [
        ("stored A size=20 stack=1.1.1|stored B size=20 stack=2.1.1", "size=40", True),
        ("stored A size=20 stack=1.1.1", "size=40", False),  # one end would hang in the air
        ("stored A size=40 stack=1.1.1", "size=20", False),
        ("stored A size=40 stack=1.1.1", "size=45", True),
        ("stored A size=40 stack=1.1.1", "size=45 kind=trailer", False),
        ("stored A size=45 kind=trailer stack=1.1.1", "size=40", False),
        ("stored A size=40 stack=1.1.4", "size=40", False),
        ("stored A size=40 stack=1.1.3", "size=40", True),  # with a gap in the export under it
    ],
)
def test_only_what_can_bear_a_unit_gets_one(lying, new, has_room):
    problem = yard(
        f"{TRUCKS_ONLY}|{lying}|deliver N tenant=P stack=any {new}", {"bays": 2, "rows": 1}
    )
    if has_room:
        assert lifts_of(planned(problem), "N")[0].destination.tier > 1
    else:
        with pytest.raises(InputError, match=r"the stacks are full: .* can take N up to tier 4"):
            planned(problem)


def test_zones_keep_tanks_dangerous_goods_and_closed_ground_apart():
    zones = Zone("tanks", rows=(4, 4)), Zone("dangerous", rows=(3, 3)), Zone("nothing", rows=(1, 1))
    facts = {"BOX": "", "TANK": "kind=tank", "ACID": "hazard=8"}
    units = (f"deliver {name} tenant=P size=20 stack=any {own}" for name, own in facts.items())
    result = planned(yard("|".join([TRUCKS_ONLY, *units]), {"rows": 4, "zones": zones}))
    assert [lifts_of(result, name)[0].destination.row for name in facts] == [2, 4, 3]


def test_a_unit_with_no_lawful_place_is_named():
    problem = yard(f"{TRUCKS_ONLY}|deliver BOX tenant=P stack=any", {"zones": (Zone("tanks"),)})
    with pytest.raises(InputError, match="BOX has no lawful place, even in empty stacks"):
        planned(problem)


def test_a_unit_goes_on_top_of_what_is_there():
    text = f"{TRUCKS_ONLY}|deliver LOW tenant=P stack=2.1.1 ready_s=1800|"
    text += "deliver HIGH tenant=Q stack=2.1.2"
    result = planned(yard(text))
    assert (place_of(result, "HIGH"), place_of(result, "LOW")) == ("02.01.1", "02.01.2")


def test_a_unit_that_must_be_covered_first_is_dug_for_later():
    text = "empty - 1 length_m=20 arrives_s=7200|load LOW stack=2.1.1|"
    text += "deliver HIGH tenant=P stack=2.1.2 due_s=1800"
    result = planned(yard(text))
    assert [lift.container.move for lift in result.schedule][:2] in (
        ["deliver", "shift"],
        ["shift", "deliver"],
    )
    assert result.evaluation.makespan_s < 7200 + 100


TWO_TRAINS = (
    "unload X 1 train=IN length_m=20 stack=any due_s=900|"
    "empty - 1 train=OUT length_m=20 arrives_s={}|load X train=OUT stack=any"
)


def test_a_unit_changes_trains_in_one_lift_only_if_both_are_in():
    (lift,) = planned(yard(TWO_TRAINS.format(0))).schedule
    assert (lift.origin.train, lift.destination.train) == ("IN", "OUT")
    first, second = planned(yard(TWO_TRAINS.format(3600))).schedule
    assert first.destination == second.origin


FAR_LOAD = "empty - 1 length_m=20 arrives_s=3600|load FAR size=20 stack=40.9.1"


@pytest.mark.parametrize(("work_ahead", "shifts"), [(True, 1), (False, 0)])
def test_idle_time_brings_the_next_trains_load_near(work_ahead, shifts):
    plan = planned(yard(FAR_LOAD, {"work_ahead": work_ahead})).evaluation
    assert (plan.shifts, plan.digs, plan.makespan_s < 3600 + 90) == (shifts, 0, work_ahead)


BURIED = (
    f"{TRUCKS_ONLY}|collect LOW tenant=P size=20 stack=9.1.1 ready_s=3000|"
    "stored MID size=20 stack=9.1.2|stored TOP size=20 stack=9.1.3"
)


@pytest.mark.parametrize(("policy", "is_dug_ahead"), [("live", True), ("nearest", False)])
def test_the_live_policy_digs_for_a_booked_truck_and_another_waits_one_lift(policy, is_dug_ahead):
    booked = yard(f"{BURIED}|deliver NEW tenant=Q size=20 stack=any ready_s=9000")
    actual = yard(f"{BURIED}|deliver NEW tenant=Q size=20 stack=any ready_s=5")
    day = railcrane.simulate(booked, policy, actual=actual, work_limit=0.1).first.evaluation
    turns_s = {turn.truck: turn.length_s for turn in day.turns}
    assert (turns_s["LOW"] < 100) == is_dug_ahead
    assert turns_s["NEW"] < 2 * 70 + 30


def test_a_lift_made_implies_its_digs_and_the_next_plan_knows_where_they_went():
    problem = yard(f"{BURIED}|collect AWAY tenant=Q size=20 stack=1.1.1 ready_s=5000")
    plan = planned(problem).schedule
    later = revise(problem, plan, [LiftMade("LOW")], now_s=3200)
    assert [lift.container.name for lift in later.replan.done] == ["TOP", "MID", "LOW"]
    assert planned(later, start=plan).schedule == plan


def test_a_dig_can_be_reported_at_another_place():
    problem = yard(BURIED)
    plan = planned(problem).schedule
    report = LiftMade("TOP", move=Move.SHIFT, set_down_at="12.3.1")
    later = revise(problem, plan, [report], now_s=2900)
    assert str(later.past.stock.place_of["TOP"]) == "12.03.1"
    assert len(lifts_of(planned(later, start=plan), "TOP")) == 1


def test_a_users_own_order_gets_its_places_and_digs():
    problem = yard(f"{BURIED}|deliver NEW tenant=Q size=20 stack=any")
    order = [Lift(unit, None, 0, 0) for unit in problem.to_lift]
    plan = evaluate(problem, railcrane.time_order(problem, order))
    assert (plan.violations, plan.digs) == ((), 2)


@pytest.mark.parametrize(
    ("to_stack", "said"),
    [
        ("9.1.4", "where it lies already"),
        ("5.1.2", "with nothing under it"),
        ("1.1.1", "which is taken"),
        ("1.1.2", "on LONG, which cannot bear it"),
        ("5.18.1", "which is no place of the stacks"),
        ("5.1", "which is no place of the stacks"),
        ("20.1.1", "which is not in a zone for it"),
        ("30.1.5", "above the highest tier"),
    ],
)
def test_the_checker_names_what_is_wrong_with_a_place(to_stack, said):
    text = f"{BURIED}|stored LONG size=40 stack=1.1.1|stored HIGH size=20 stack=30.1.4"
    problem = yard(text, {"zones": (Zone("nothing", (20, 20)),)})
    first, *others = planned(problem).schedule
    wrong = replace(first, container=replace(first.container, to_stack=to_stack))
    assert any(said in str(fault) for fault in evaluate(problem, [wrong, *others]).violations)


def test_the_checker_finds_a_dig_that_is_left_out():
    problem = yard(BURIED)
    (fault,) = evaluate(problem, planned(problem).schedule[-1:]).violations
    assert str(fault) == "pile: LOW is picked up at 9.1.1 from under TOP, MID"


@pytest.mark.parametrize("seed", range(4))
def test_a_small_bay_is_emptied_with_the_fewest_digs(seed):
    bay = random_bay(4, 3, seed)
    assert planned(as_problem(bay, 900 * (seed % 2))).evaluation.shifts == fewest_digs(bay)


@pytest.mark.slow
def test_a_baseline_serves_the_waiting_trucks_even_if_that_makes_a_train_late():
    day = railcrane.generate_day(7000, allow={"late": True})
    assert railcrane.solve(day, "nearest", work_limit=1).evaluation.turn_mean_s < 600

"""Each measure of a plan, worked out by hand."""

from railcrane.solvers.check.evaluation import Delay, delays, evaluate, rank_of, travel_by_crane
from tests.support.short_names import with_values
from tests.support.trains import rows, timed

THREE = "unload A 1 tenant=P|unload B 9 tenant=Q|unload C 3 tenant=P"


def test_the_measures_of_two_cranes_to_the_thousandth():
    settings = {"handling_s": 70.001, "travel_s": 2.001, "priorities": {"P": 0.333}}
    problem = rows(THREE, crane_count=2, alpha=0.123, **settings)
    plan = evaluate(problem, timed(problem, "C 3 100", "A 1 0.002", "B 9 10 2"))
    assert [lift.container.name for lift in plan.schedule] == ["A", "B", "C"]
    windows = [(w.tenant, w.start_s, w.end_s, w.length_s, len(w.lifts)) for w in plan.windows]
    assert windows == [("P", 0.002, 170.001, 169.999, 2), ("Q", 10, 80.001, 70.001, 1)]
    assert (plan.makespan_s, plan.tenant_time_s, plan.travel_s) == (170.001, 240, 4.002)
    assert plan.weighted_tenant_time_s == 126.610667
    assert plan.objective == 164.663989041
    assert (plan.mean_tenants, plan.peak_tenants) == (240 / 170.001, 2)


def test_tenant_time_keeps_its_thousandths():
    problem = rows("unload A 1", handling_s=70.001)
    assert evaluate(problem, timed(problem, "A 1 0")).tenant_time_s == 70.001


def test_a_later_lift_that_is_less_late_does_not_count_for_its_train():
    problem = rows("unload A 1 due_s=10|unload B 2 due_s=160", allow_late=True)
    assert evaluate(problem, timed(problem, "A 1 0", "B 2 95")).late_s == 60


def test_a_plan_with_no_lifts_measures_nothing():
    plan = evaluate(rows("empty - 1"), ())
    assert (plan.objective, plan.makespan_s, plan.tenant_time_s, plan.late_s) == (0, 0, 0, 0)
    assert (plan.mean_tenants, plan.peak_tenants, plan.travel_s, plan.valid) == (0, 0, 0, True)


def test_travel_counts_from_each_start_and_through_where_a_crane_stands_at_now():
    problem = rows(THREE, crane_count=2, crane_start=(0, 12), crane_at=(7, 10), now_s=500)
    schedule = timed(problem, "A 1 25", "C 3 600", "B 9 600 2")
    problem = with_values(problem, done=schedule[:1])
    assert travel_by_crane(problem, schedule) == {1: (1 + 6 + 4) * 25, 2: (2 + 1) * 25}


def test_a_train_is_as_late_as_its_latest_lift_and_a_load_by_its_own_due_time():
    cargo = "unload A 1 train=S due_s=60|unload B 2 train=S due_s=150|unload C 3 train=T"
    problem = rows(
        f"{cargo}|empty - 4 train=T|load D due_s=300", deadline_s=259.999, allow_late=True
    )
    schedule = timed(problem, "A 1 0", "B 2 95", "C 3 190", "D 4 285.001")
    late = [(d.train, d.container, d.due_s, round(d.late_s, 3)) for d in delays(problem, schedule)]
    load = problem.containers[-1]
    assert late == [("S", None, 150, 15), ("T", None, 259.999, 95.002), (None, load, 300, 55.001)]
    assert evaluate(problem, schedule).late_s == 165.003


def test_a_lift_that_ends_on_time_or_is_made_already_is_not_late():
    problem = rows("empty - 1 due_s=70|load A due_s=70", allow_late=True)
    assert delays(problem, timed(problem, "A 1 0")) == []
    late = timed(problem, "A 1 1")
    assert delays(problem, late) == [
        Delay(None, None, 70, 1),
        Delay(None, late[0].container, 70, 1),
    ]
    assert delays(with_values(problem, done=late), late) == []


def test_only_a_window_that_is_yet_to_open_can_break_its_promise():
    problem = rows(THREE, promises={"P": 50, "Q": 270.001})
    schedule = timed(problem, "A 1 0", "B 9 270", "C 3 490")
    assert evaluate(problem, schedule).called_early == (("P", 50), ("Q", 0.001))
    assert evaluate(with_values(problem, done=schedule[:1]), schedule).called_early == (
        ("Q", 0.001),
    )
    assert evaluate(with_values(problem, promises={"Q": 270}), schedule).called_early == ()


def test_plans_rank_by_unsafe_wagons_feet_left_lateness_promises_and_then_the_objective():
    cargo = "stay S 1 Sgns 20ft 30t offset_ft=0|empty - 3"
    cargo += "|stay T 2 45t payload_t=40|stay U 4 45t payload_t=40"
    settings = {"allow_left_behind": True, "allow_late": True, "promises": {"P": 7.001}}
    problem = rows(f"{cargo}|load A 20ft 9t tenant=P|load B 9t|load C 45ft 9t", **settings)
    plan = evaluate(with_values(problem, deadline_s=66), timed(problem, "A 3 0"))
    assert ([load.name for load in plan.left_behind], plan.loaded_ft) == (["B", "C"], 20)
    assert rank_of(plan) == (1, 40 + 45, 4, 7.001, 70)

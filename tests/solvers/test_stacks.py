"""Plans from the stacks. A metre takes a second, and wagon n lies across from bay n."""

import random
from collections import Counter
from dataclasses import replace

import pytest

from railcrane import Crane, InputError, Replan, Stacks, Windows, evaluate
from railcrane.solvers.anneal.cooling import Cooler
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.randomness import new_random_state
from railcrane.solvers.core.replay import Cause, at_once, waits
from railcrane.solvers.core.search import Search
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.cpsat.crossings import bound_carrying
from railcrane.solvers.generate.terminal_day import DayRecipe, generate_day
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.rules.solver import apply_rules
from railcrane.solvers.solve import solve, trace_curve
from tests.support.short_names import with_values
from tests.support.trains import bundled, rows

GENERAL = ["exact", "anneal", "cpsat"]
FOUR = "empty - 1 length_m=20|empty - 2|empty - 3|empty - 4"
BUSY = Crane(count=2, speed_m_min=100, trolley_m_min=80, start_stop_s=8)


def yard(text, **settings):
    return rows(text, **{"crane": Crane(speed_m_min=60), "stacks": Stacks(20)} | settings)


def solved(problem, name="exact", **options):
    return solve(
        problem, name, Budget(work_limit=0.3) if name == "anneal" else Budget(60), **options
    )


def steps(result):
    return [(x.container.name, x.wagon and x.wagon.position) for x in result.schedule]


def small_day(seed=0, **settings):
    recipe = DayRecipe(seed, hours=4, trains=2, wagons=6, trucks=40, tenants=8)
    return with_values(generate_day(recipe), **{"crane": BUSY, "split_after": 3} | settings)


@pytest.mark.parametrize("name", GENERAL)
def test_a_pile_is_taken_from_the_top_to_the_nearest_wagons(name):
    result = solved(yard(f"{FOUR}|load A stack=4.1.1|load B stack=4.1.2"), name)
    assert steps(result) == [("B", 4), ("A", 3)]
    plan = result.evaluation
    assert (plan.makespan_s, plan.carry_s, plan.travel_s, plan.digs) == (160, 20, 0, 0)


@pytest.mark.parametrize("name", GENERAL)
def test_a_dig_is_made_where_the_crane_then_finishes_sooner(name):
    text = f"{FOUR}|collect A tenant=P stack=1.1.1|collect B tenant=Q stack=1.1.2 ready_s=900"
    plan = solved(yard(text, alpha=0), name).evaluation
    assert (plan.digs, plan.makespan_s) == (1, 970)


@pytest.mark.parametrize("name", GENERAL)
def test_a_dig_is_made_where_waiting_for_the_unit_on_top_costs_more(name):
    text = f"{FOUR}|collect B tenant=Q stack=1.1.2 ready_s=900|collect A tenant=P stack=1.1.1"
    plan = solved(yard(text), name).evaluation
    assert (plan.digs, plan.makespan_s) == (1, 970)
    plan = solved(yard(f"{text} ready_s=880".replace("900", "800")), name).evaluation
    assert (plan.digs, plan.makespan_s) == (0, 950)


@pytest.mark.parametrize("alpha", [0, 0.5, 1])
def test_with_no_trucks_a_plan_is_judged_by_its_makespan(alpha):
    problem = yard(f"{FOUR}|load A tenant=P stack=4|load B stack=1", alpha=alpha)
    result = solved(problem)
    assert (result.status, result.objective, result.evaluation.windows) == ("optimal", 200, ())
    with pytest.raises(InputError, match="no lift has a truck"):
        trace_curve(problem, "exact", Budget())


def test_a_window_from_ready_counts_the_wait_for_a_train():
    text = "unload A 1 tenant=P ready_s=100 arrives_s=400"
    assert solved(yard(text)).evaluation.tenant_time_s == 70
    assert solved(yard(text, windows=Windows("ready"))).evaluation.tenant_time_s == 370


@pytest.mark.parametrize("name", GENERAL)
def test_with_a_window_for_each_train_a_load_joins_its_tenants_train(name):
    text = (
        "unload A 1 tenant=P train=S length_m=20|empty - 1 train=T arrives_s=900|"
        "unload B 2 tenant=P train=T arrives_s=900|load C tenant=P|collect D tenant=P stack=1"
    )
    plan = solved(yard(text, windows=Windows(per_train=True), alpha=0.9), name).evaluation
    assert {window.train: window.length_s for window in plan.windows} == {"S": 140, "T": 70}
    assert [turn.truck for turn in plan.turns] == ["D"]


@pytest.mark.parametrize("name", ["sweep", "by_tenant", "ga", "milp", "nmip"])
def test_other_solvers_refuse_stacks_by_name(name):
    with pytest.raises(InputError, match=r"not model .*stack; use solver=exact"):
        solved(yard(f"{FOUR}|load A stack=4"), name)


def test_the_baseline_takes_trucks_as_they_come_and_wagons_from_head_to_tail():
    text = (
        "empty - 1 length_m=20|unload U 2 stack=any|load A stack=9|load B stack=1|"
        "collect LATE tenant=P stack=1 ready_s=20|collect SOON tenant=Q stack=9 ready_s=10"
    )
    expected = [("A", 1), ("SOON", None), ("LATE", None), ("U", 2), ("B", 2)]
    assert steps(solved(yard(text), "fcfs")) == expected


@pytest.mark.parametrize(
    ("loads", "makespan_s"),
    [
        ("load A 1 stack=4|load B 2 stack=4", 140 + 60 + 40 + 40),  # back for the second
        ("load A 2 stack=1|load B 4 stack=3", 140 + 60),  # across the gap between them, once
        ("load A 4 stack=1|load B 1 stack=4", 140 + 120),  # loaded both ways
    ],
)
def test_the_bound_for_carrying_is_tight_where_only_crossings_count(loads, makespan_s):
    problem = yard(f"{FOUR}|{loads}", alpha=0)
    search = Search(Model(problem), Budget(workers=1), 0)
    apply_rules(search)
    bound_carrying(search, Clock(60))
    assert search.model.costs.objective(search.bound) == solved(problem).objective == makespan_s


@pytest.mark.slow
def test_a_train_from_the_stacks_comes_with_a_gap_and_beats_the_baseline():
    problem = bundled("stacks", speed_m_min=100, split_after=13, alpha=0)
    result = solve(problem, "exact", Budget(work_limit=12))
    assert result.gap < 0.06
    assert result.objective < 0.7 * solve(problem, "fcfs", Budget(work_limit=1)).objective


@pytest.mark.parametrize("seed", range(6))
def test_a_replay_of_a_plans_order_gives_times_that_keep_every_rule(seed):
    problem = small_day(seed, windows=Windows("ready"))
    plan = solve(problem, "anneal", Budget(work_limit=0.2)).evaluation
    assert at_once(problem, plan.schedule) == plan.schedule
    assert Cause.CHOICE not in {wait.cause for wait in waits(problem, plan.schedule).values()}


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_a_day_that_goes_as_planned_can_be_resumed_at_any_moment(seed):
    problem = small_day(seed, windows=Windows(["first_lift", "ready"][seed % 2], seed % 3 == 0))
    plan = solve(problem, "anneal", Budget(work_limit=0.2)).evaluation
    promises = {window.visit: window.first_lift_s for window in plan.windows}
    for now_s in range(37, int(plan.makespan_s), 331):
        done = tuple(lift for lift in plan.schedule if lift.start_s < now_s)
        later = replace(problem, replan=Replan(done, now_s, promises, plan.schedule))
        again = evaluate(later, plan.schedule)
        assert (again.violations, again.objective) == ((), plan.objective), now_s
    result = solve(later, "anneal", Budget(work_limit=0.02), start=plan.schedule)
    assert result.objective <= plan.objective


def test_the_generator_has_the_figures_of_a_real_terminal():
    days = [generate_day(DayRecipe(seed)) for seed in range(8)]
    lifts = [unit for day in days for unit in day.to_lift if unit.goes_by_train]
    assert 0.96 < sum(bool(unit.stack) for unit in lifts) / len(lifts) < 0.995
    places = [unit.stack_place for day in days for unit in day.containers if unit.stack_place]
    assert tuple(map(max, zip(*places, strict=True))) == (53, 17, 4)  # a long unit covers bay 54
    loads = ((day, unit) for day in days for unit in day.piles.lying() if unit.move == "load")
    counts = list(Counter((id(day), *unit.stack_place[:2]) for day, unit in loads).values())
    assert 0.4 < sum(count > 1 for count in counts) / len(counts) < 0.6
    assert sum(not unit.goes_by_train for unit in days[0].to_lift) == 300


def test_first_plans_begin_at_either_end_of_the_rail():
    problem = yard(f"{FOUR}|load A stack=1|load B stack=2|load C stack=3|load D stack=4")
    search = Search(Model(problem), Budget(), 0)
    cooler = Cooler(search, new_random_state(0))
    plans = (cooler.dispatch(1, random.Random(seed), Clock(60)) for seed in range(12))
    orders = {"".join(search.model.containers[lift].name for lift in plan.order) for plan in plans}
    assert orders == {"ABCD", "DCBA"}

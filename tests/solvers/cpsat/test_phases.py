"""The phase model has the yard's optimum, and its restricted form claims nothing."""

import random
from dataclasses import replace

import pytest

from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.search import Search
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.cpsat import phase_driver
from railcrane.solvers.cpsat.neighbourhoods import NEIGHBOURHOODS, Surroundings
from railcrane.solvers.cpsat.phase_driver import improve_by_phases
from railcrane.solvers.cpsat.phases import PhaseModel, Scope, most_phases, suits_phases
from railcrane.solvers.cpsat.runner import new_solver
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.solve import solve
from tests.support.brute_days import best_day
from tests.support.brute_force import optimum
from tests.support.short_names import with_values
from tests.support.small_days import small_day
from tests.support.small_yards import small_yard
from tests.support.trains import basic_train, bundled, rows

# Each firm loads the wagon that the other unloads, so they cannot be served one after the other.
CROSSED = (
    "unload A 1 tenant=P|unload B 5 tenant=Q|load C 5 tenant=P|load D 1 tenant=Q"
    "|unload E 9 tenant=P"
)


def searching(problem):
    return Search(Model(problem), Budget(workers=1), 0)


def all_plans(yard):
    return Scope.in_sweeps(yard, most_phases(yard))


def all_plans_in_any_order(yard):
    return replace(all_plans(yard), chain=())


def model_optimum(model, scope=all_plans):
    x = PhaseModel(model.yard, scope(model.yard), model.horizon)
    solver = new_solver(num_workers=1)
    if solver.status_name(solver.solve(x.model)) == "INFEASIBLE":
        return None
    plan = Search(model, Budget(), 0).score(x.read(solver), "cpsat_phases")
    assert plan.cost == round(solver.objective_value)
    return model.costs.objective(plan.cost)


def first_plans(search):
    return phase_driver._Worker(search, 0)._first_plans(Clock(60), Clock(60))


def without_times(seed):
    problem = small_yard(seed, most_lifts=5)
    wagons = {wagon: replace(wagon, due_s=None) for wagon in problem.wagons}
    units = (
        replace(unit, wagon=wagons.get(unit.wagon), ready_s=0, due_s=None)
        for unit in problem.containers
    )
    return with_values(problem, wagons=tuple(wagons.values()), containers=tuple(units), done=())


def real_wagons(seed):
    start = random.Random(seed).choice([(), (1,), (4,)])
    return with_values(small_day(seed, "wagons"), crane_start=start, allow_left_behind=False)


def best_objective(problem):
    best = best_day(problem)
    return best and best.objective


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "brute_force"),
    [
        (lambda seed: basic_train(seed, most_lifts=5), optimum),
        (without_times, optimum),
        (real_wagons, best_objective),
    ],
    ids=["the paper's", "shared wagons", "real wagons"],
)
def test_its_optimum_is_that_of_brute_force(make, brute_force):
    planned = 0
    for seed in range(60):
        problem = make(seed)
        model = Model(problem)
        if model.containers and model.yard.lifts.option_count.all() and suits_phases(model):
            best = brute_force(problem)
            assert model_optimum(model) == pytest.approx(best), seed
            if len(model.yard.tenants) <= 2:
                assert model_optimum(model, all_plans_in_any_order) == pytest.approx(best), seed
            planned += best is not None
    assert planned >= 15


def test_a_load_waits_for_an_unload_that_only_its_weight_needs():
    text = (
        "unload A 1 20ft 20t payload_t=30 tenant=P|load B 1 20ft 20t tenant=Q"
        "|unload C 2 40ft 9t tenant=Q|load D 2 40ft 9t tenant=P"
    )
    heavy, light = (rows(text.replace("20t", weight), alpha=0.9) for weight in ("20t", "9t"))
    assert model_optimum(Model(heavy)) == optimum(heavy) > model_optimum(Model(light))


def test_the_restricted_model_gives_a_plan_but_no_bound():
    problem = rows(CROSSED, alpha=0.9)
    search = searching(problem)
    first_plans(search)
    assert search.objective > optimum(problem)
    assert search.bound is None
    improve_by_phases(search, Clock(2, counts_work=True))
    assert (search.settled, search.objective) == (True, optimum(problem))
    assert search.best.method == search.bound_method == "cpsat_phases"


@pytest.mark.slow
def test_a_plan_is_found_where_the_restricted_model_has_none():
    three = f"{CROSSED}|unload F 12 tenant=R|load G 9 tenant=R|load H 12 tenant=Q"
    search = searching(rows(three, max_tenants=2))
    first_plans(search)
    assert (search.best, search.impossible) == (None, False)
    improve_by_phases(search, Clock(2, counts_work=True))
    assert search.best


@pytest.mark.slow
def test_a_long_train_gets_a_plan_from_cold():
    budget = Budget(work_limit=3, workers=1)
    result = solve(bundled("long-train"), "cpsat", budget, options={"start": "none"})
    assert result.plan_method == "cpsat_phases"


@pytest.mark.parametrize("kind", NEIGHBOURHOODS)
@pytest.mark.parametrize("seed", range(3))
def test_each_neighbourhood_holds_the_plan_that_it_is_drawn_from(kind, seed):
    problem = bundled("data07", alpha=0.1)
    search = searching(problem)
    search.begin_with(solve(problem, "anneal", Budget(work_limit=0.05)).schedule)
    search.take_start()
    around = Surroundings(search.yard, search.best.plan, random.Random(seed))
    x = PhaseModel(search.yard, kind(around, 0.4), search.model.horizon)
    x.hint(search.best.plan, around.phase_of)
    solver = new_solver(num_workers=1, fix_variables_to_their_hinted_value=True)
    assert solver.status_name(solver.solve(x.model)) == "OPTIMAL"
    assert solver.objective_value <= search.best.cost


@pytest.mark.slow
def test_by_default_the_plan_is_cpsats_own_and_repeats_under_a_work_limit():
    """The annealer has no part in it, and neither has a rule of thumb."""
    first, again = (
        solve(bundled("data01", alpha=0.3), "cpsat", Budget(work_limit=1.5)) for _ in "12"
    )
    assert (first.plan_method, first.start_objective) == ("cpsat_phases", None)
    assert first.objective == 2183.5
    assert first.schedule == again.schedule


@pytest.mark.parametrize(
    ("settings", "model", "method"),
    [
        ({}, "auto", "cpsat_phases"),
        ({}, "pairs", "cpsat_pairs"),
        ({"breaks": ((600, 700),)}, "auto", "cpsat_pairs"),
    ],
)
def test_from_cold_it_is_used_only_where_it_holds(settings, model, method):
    options = {"start": "none", "model": model}
    found = []
    result = solve(
        bundled("data01", **settings),
        "cpsat",
        Budget(600, workers=1),
        options=options,
        on_progress=lambda progress: found.append(progress.objective),
        stop=lambda: any(found),
    )
    assert result.plan_method == method

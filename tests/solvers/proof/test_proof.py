"""The exact solver against brute force, CP-SAT and known optima."""

import random
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.cases import known_cases
from railcrane.solvers.check.result import Method
from railcrane.solvers.core.bounds.sharing import sharing_bound
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.search import Search
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.generate.generator import Recipe, generate
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.proof import prover, splitting
from railcrane.solvers.proof.duals import Duals
from railcrane.solvers.proof.instance import relax
from railcrane.solvers.proof.prover import Proof
from railcrane.solvers.proof.rounding import plan_along
from railcrane.solvers.proof.tables import Tables
from railcrane.solvers.solve import solve
from tests.support.brute_force import optimum, outcomes
from tests.support.short_names import with_values
from tests.support.small_yards import small_yard
from tests.support.trains import basic_train, bundled

MEMORY = 500_000_000


def poorly_started(problem, seed):
    """A search whose best plan is the worst of some random ones."""
    model, draw = Model(problem), np.random.default_rng(seed)
    scratch, search = Search(model, Budget(), 0), Search(model, Budget(), 0)
    plan, valid = model.plan(()), []
    for _ in range(40):
        draw.shuffle(plan.order)
        plan.place_of[:] = [draw.choice(np.flatnonzero(wagons)) for wagons in model.yard.allowed.T]
        valid.append(scratch.offer(plan, Method.START))
    if valid := list(filter(None, valid)):
        search.offer(max(valid, key=lambda scored: scored.cost).plan, Method.START)
    return search


def solvable(make, seeds):
    for seed in seeds:
        problem = make(seed, most_lifts=6)
        if (
            len(problem.to_lift) > len(problem.replan.done)
            and (best := optimum(problem)) is not None
        ):
            yield seed, problem, best


def everyone(search):
    return list(range(len(search.yard.tenants)))


@pytest.mark.slow
def test_equal_to_brute_force():
    for seed in range(300):
        problem = basic_train(seed, most_lifts=6 if seed % 10 else 7)
        result, best = solve(problem, "exact", Budget(60)), optimum(problem)
        assert result.status == ("infeasible" if best is None else "optimal"), seed
        assert result.objective == pytest.approx(best), seed
        if result.earliest_finish_s:
            assert (
                result.earliest_finish_s == min(outcomes(with_values(problem, deadline_s=None)))[0]
            )


@pytest.mark.slow
def test_trials_with_few_open_windows_give_no_bound(monkeypatch):
    """At so low an α, the best plans have more open than the trials allow."""
    tuning = prover.TUNING._replace(warm_up_pass_work=0, warm_up_caps=(1, 2))
    monkeypatch.setattr(prover, "TUNING", tuning)
    crowded = 0
    for seed in range(12):
        problem = replace(generate(Recipe(seed, 4, 2, tenants=3, destinations=1)), alpha=0.05)
        best = optimum(problem)
        crowded += best < (optimum(with_values(problem, max_tenants=1)) or np.inf)
        search = poorly_started(problem, seed)
        Proof(search, everyone(search), MEMORY, Clock(60)).run()
        assert (search.settled, search.objective) == (True, pytest.approx(best)), seed
    assert crowded >= 6


@pytest.mark.slow
def test_the_search_finds_the_optimum_from_a_poor_plan():
    improved = 0
    for seed, problem, best in solvable(basic_train, range(300, 600)):
        search = poorly_started(problem, seed)
        if search.best:
            improved += search.model.costs.objective(search.best.cost) > best + 1e-6
            Proof(search, everyone(search), MEMORY, Clock(60)).run()
            assert search.settled, seed
            assert search.model.costs.objective(search.best.cost) == pytest.approx(best), seed
    assert improved > 150


@pytest.mark.slow
@pytest.mark.parametrize("make", [basic_train, small_yard])
def test_any_multipliers_give_a_valid_bound(make):
    for seed, problem, best in solvable(make, range(60)):
        search, draw = Search(Model(problem), Budget(), 0), np.random.default_rng(seed)
        instance = relax(search.yard, everyone(search))
        tables, duals = (
            Tables(instance, search.yard.max_tenants, Clock(60)),
            Duals(search.yard, instance),
        )
        usual = duals.values
        for spread in (0, 0.01, 0.3, 3, 1e9):
            duals.values = usual + spread * usual.max() * draw.normal(size=len(usual))
            multipliers = duals.multipliers()
            bound = tables.solve(multipliers)[0] + duals.constant(multipliers)
            assert search.model.costs.objective(-(-bound // duals.scale)) <= best + 1e-6, seed


@pytest.mark.slow
@pytest.mark.parametrize("make", [basic_train, small_yard])
def test_the_bound_holds_when_stopped_early_or_short_of_memory_or_tenants(make):
    bounded = 0
    for seed, problem, best in solvable(make, range(100, 150)):
        for work, memory, tenants in (
            (3e-4, MEMORY, 9),
            (4e-3, MEMORY, 9),
            (1, 1, 9),
            (1, MEMORY, 1),
        ):
            search = poorly_started(problem, seed)
            if search.best:
                Proof(
                    search, everyone(search)[:tenants], memory, Clock(work, counts_work=True)
                ).run()
                bounded += search.bound is not None
                assert search.model.costs.objective(search.bound or 0) <= best + 1e-6, seed
    assert bounded > 100


@pytest.mark.slow
@pytest.mark.parametrize(
    ("unloading_score", "expected"),
    [(prover.TUNING.unloading_score, {"opening", "closing"}), (2, {"unloading"})],
)
def test_splitting_alone_finds_and_proves_the_optimum(monkeypatch, unloading_score, expected):
    """With hardly any pricing and the narrowest search, the splits have to do the work."""
    lazy = {"whole_rounds": 0, "first_width": 1, "most_steps": 6, "least_score": 0}
    recipes = (Recipe(seed, unloads=6, loads=5, tenants=3, destinations=2) for seed in range(25))
    larger = [replace(generate(recipe), alpha=0.3) for recipe in recipes]
    cases = list(solvable(basic_train, range(600, 660)))
    cases += [(0, problem, solve(problem, "exact", Budget(60)).objective) for problem in larger]
    monkeypatch.setattr(prover, "TUNING", prover.TUNING._replace(**lazy, mending_work=0))
    preferring = splitting.TUNING._replace(unloading_score=unloading_score)
    monkeypatch.setattr(splitting, "TUNING", preferring)
    events, halves = [], prover.halves
    monkeypatch.setattr(prover, "halves", lambda *a: events.append(a[-1].event) or halves(*a))
    for seed, problem, best in cases:
        search = poorly_started(problem, seed)
        if search.best:
            Proof(search, everyone(search), MEMORY, Clock(60)).run()
            assert search.settled, seed
            assert search.model.costs.objective(search.best.cost) == pytest.approx(best), seed
    assert set(events) >= expected


@pytest.mark.slow
@pytest.mark.parametrize("make", [basic_train, small_yard])
def test_the_sharing_bound_is_below_brute_force(make):
    for seed, problem, best in solvable(make, range(700, 770)):
        model = Model(problem)
        assert model.costs.objective(sharing_bound(model.yard, Clock(60))) <= best + 1e-6, seed


@pytest.mark.slow
def test_the_sharing_bound_is_close_below_the_plans_of_many_tenants():
    shares = []
    for seed in range(40):
        draw = random.Random(seed)
        recipe = Recipe(
            seed, *(draw.randint(5, 14) for _ in range(2)), tenants=draw.randint(3, 9),
            twenty_ft=draw.choice([0, 0.6]), priorities=seed % 3 == 0,
        )  # fmt: skip
        problem = with_values(
            generate(recipe), alpha=draw.choice([0.05, 0.2, 0.5]), travel_s=draw.choice([25, 200])
        )
        model = Model(problem)
        bound = model.costs.objective(sharing_bound(model.yard, Clock(60)))
        shares.append(bound / solve(problem, "anneal", Budget(work_limit=0.05)).objective)
    assert max(shares) <= 1
    assert np.median(shares) > 0.8


def test_any_walk_is_rounded_to_a_plan_of_every_lift_in_a_place_that_it_may_use():
    yard, draw = Model(bundled("real-train")).yard, np.random.default_rng(0)
    instance = relax(yard, list(range(len(yard.tenants))))
    for length in (0, 30, 300):
        plan = plan_along(yard, instance, draw.integers(len(instance.assignments), size=length))
        assert sorted(plan.order) == list(range(len(yard.lifts)))
        assert yard.allowed[plan.place_of, np.arange(len(yard.lifts))].all()


@pytest.mark.slow
@pytest.mark.parametrize(("train", "alpha"), [("data06", 0.1), ("data10", 0.5)])
def test_a_proved_plan_is_the_same_with_any_number_of_threads(train, alpha):
    results = [
        solve(bundled(train, alpha=alpha), "exact", Budget(60, workers=n)) for n in (1, 2, 4)
    ]
    assert {result.status for result in results} == {"optimal"}
    assert len({result.schedule for result in results}) == 1


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_agrees_with_cpsat_beyond_brute_force(seed):
    problem = replace(
        generate(Recipe(seed, unloads=5, loads=4, tenants=3, destinations=2)), alpha=0.3
    )
    ours, theirs = (solve(problem, name, Budget(120)) for name in ("exact", "cpsat"))
    assert (ours.status, theirs.status) == ("optimal", "optimal")
    assert ours.objective == theirs.objective


@pytest.mark.slow
@pytest.mark.parametrize("train", [f"data{number:02}" for number in range(1, 11)])
def test_agrees_with_the_known_optima(train):
    cases = [case for case in known_cases() if case.train == train and case.proved]
    assert cases
    for case in cases:
        result = solve(case.problem, "exact", Budget(120))
        assert (result.status, result.objective) == ("optimal", case.best)


@pytest.mark.slow
@pytest.mark.parametrize("train", ["fifteen-tenants", "tenfold", "real-train"])
def test_any_size_gets_a_plan_and_a_bound(train):
    problem = bundled(train, alpha=0.3)
    result = solve(problem, "exact", Budget(work_limit=1, memory_mb=400))
    assert result.status == "feasible"
    assert 70 * len(problem.to_lift) < result.lower_bound < result.objective

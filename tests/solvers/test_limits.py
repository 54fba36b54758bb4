"""A limit is kept, or refused with the least that would do. The benchmarks measure by how much."""

import gc
import re
from dataclasses import replace

import numpy as np
import pytest

from railcrane.solvers.core import memory
from railcrane.solvers.core.bounds.workload import most_at_once
from railcrane.solvers.core.tables import yard as yard_tables
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.core.tables.places import most_options
from railcrane.solvers.cpsat import runner
from railcrane.solvers.generate.generator import Recipe, generate
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.needs import LimitError, require_limits
from railcrane.solvers.registry import SOLVERS
from railcrane.solvers.rules import builder
from railcrane.solvers.solve import solve
from tests.support.any_day import any_day
from tests.support.running import railcrane, result_in
from tests.support.trains import bundled
from tests.support.wagon_days import wagon_day

TRAINS = ("real-train", "three-trains", "mixed-wagons", "double-stack", "twin-lift", "tenfold")


@pytest.fixture(scope="module")
def largest():
    return generate(Recipe(unloads=1000, loads=1000, tenants=100, destinations=1))


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_refusal_names_the_least_that_is_accepted(largest, solver):
    with pytest.raises(
        LimitError, match=r"time_limit=0\.01 memory_mb=100 cannot be kept"
    ) as raised:
        solve(largest, solver, Budget(0.01, memory_mb=100))
    found = re.search(r"least time_limit=([\d.]+) memory_mb=(\d+)", str(raised.value))
    least = Budget(float(found[1]), memory_mb=int(found[2]))
    require_limits(largest, solver, least)
    for less in ({"time_limit": least.time_limit - 0.1}, {"memory_mb": least.memory_mb - 1}):
        with pytest.raises(LimitError, match=f"^{next(iter(less))}=[\\d.]+ cannot"):
            require_limits(largest, solver, replace(least, **less))


@pytest.mark.parametrize("train", TRAINS)
def test_no_time_is_too_short_for_a_real_train(train):
    problem = bundled(train, allow_left_behind=True)
    assert solve(problem, "anneal", Budget(0.001, memory_mb=300)).status != "infeasible"


def test_the_options_are_counted_generously():
    days = (draw(seed) for draw in (any_day, wagon_day) for seed in range(60))
    for problem in (*map(bundled, TRAINS), *days):
        assert len(Model(problem).yard.options) <= most_options(problem)


@pytest.mark.parametrize("train", TRAINS)
def test_candidates_are_the_same_however_many_are_sorted_at_once(monkeypatch, train):
    whole = builder.new_builder(Model(bundled(train)))
    monkeypatch.setattr(builder, "CELLS_AT_ONCE", 100)
    model = Model(bundled(train))
    in_parts = builder.new_builder(model)
    assert in_parts.candidates.tolist() == whole.candidates.tolist()
    yard = model.yard
    rows = in_parts.candidates
    owners = yard.places.wagon[rows.place] * len(yard.tenants) + yard.lifts.tenant[rows.load]
    firsts = in_parts.first_candidate
    assert owners.tolist() == np.repeat(np.arange(len(firsts) - 1), np.diff(firsts)).tolist()
    assert len(rows) == yard.allowed[:, yard.loads].sum()


@pytest.mark.parametrize("seed", range(20))
def test_the_most_places_at_once_are_as_many_as_can_be(seed):
    yard = Model(wagon_day(seed)).yard
    usable = np.random.default_rng(seed).random(len(yard.places)) < 0.7
    chosen = yard.places[most_at_once(yard, usable)]
    for wagon in range(len(yard.wagons)):
        most = {0: 0}
        for cells in yard.places.cells[usable & (yard.places.wagon == wagon)].tolist():
            for taken, count in list(most.items()):
                if not taken & cells:
                    most[taken | cells] = max(most.get(taken | cells, 0), count + 1)
        own = chosen.cells[chosen.wagon == wagon]
        assert (len(own), own.sum()) == (max(most.values()), np.bitwise_or.reduce(own))


@pytest.mark.parametrize("train", ["real-train", "twin-lift", "stacks"])
def test_the_shortcuts_for_a_huge_yard_give_a_plan_and_a_valid_bound(monkeypatch, train):
    usual = solve(bundled(train), "anneal", Budget(work_limit=0.2))
    monkeypatch.setattr(yard_tables, "HUGE_OPTIONS", 0)
    result = solve(bundled(train), "exact", Budget(work_limit=0.01))
    assert (result.status, result.bound_method) == ("feasible", "workload")
    assert result.lower_bound <= usual.objective


@pytest.mark.slow
def test_cpsat_has_fewer_workers_where_memory_is_short(monkeypatch):
    workers = []
    usual = runner.cp_model.CpSolver.solve

    def noting(solver, *arguments):
        workers.append(solver.parameters.num_workers)
        return usual(solver, *arguments)

    monkeypatch.setattr(runner.cp_model.CpSolver, "solve", noting)
    monkeypatch.setattr(memory, "_resident_mb", lambda _: 0)
    for memory_mb in (330, 2000):
        budget = Budget(1, workers=8, memory_mb=memory_mb)
        solve(bundled("data01"), "cpsat", budget, options={"start": "rule", "model": "pairs"})
    assert (workers[0] < 4, workers[-1]) == (True, 8)


@pytest.mark.parametrize("solver", ["cpsat", "nmip", "milp"])
def test_a_search_that_reaches_the_limit_of_memory_ends(monkeypatch, solver):
    readings = iter([0] * 10)
    monkeypatch.setattr(memory, "_resident_mb", lambda _: next(readings, 5000))
    options = {"start": "rule"} if solver == "cpsat" else {}
    result = solve(bundled("data05"), solver, Budget(100_000), options=options)
    assert (result.status in ("feasible", "unknown"), result.interrupted) == (True, False)


@pytest.mark.slow
def test_mlflow_is_not_loaded_where_it_would_break_the_limit(tmp_path):
    done = railcrane(tmp_path, "solver=sweep", "memory_mb=250", "hydra.run.dir=run")
    assert re.search(r"since MLflow needs memory_mb=\d+\n.*railcrane log run", done.stderr)
    assert (done.returncode, result_in(tmp_path / "run")["status"]) == (0, "feasible")
    assert not (tmp_path / "outputs").exists()


@pytest.mark.slow
@pytest.mark.parametrize("solver", ["anneal", "cpsat", "exact", "ga", "sweep"])
def test_a_model_is_freed_as_soon_as_its_solve_ends(solver):
    """The rules that a plan is compared with make models of their own right after it."""
    problem = bundled("data01")
    solve(problem, solver, Budget(0.2))  # compiling keeps what it has seen
    gc.collect()
    before = _count_models()
    gc.disable()
    try:
        solve(problem, solver, Budget(0.2))
        assert _count_models() == before
    finally:
        gc.enable()


def _count_models():
    return sum(type(each) is Model for each in gc.get_objects())

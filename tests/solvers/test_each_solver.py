"""What is particular to one solver."""

import re

import numpy as np
import pytest
from ortools.linear_solver.python import model_builder

from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.solve import solve
from tests.support.trains import bundled, paper_example, yard


def test_sweep_makes_one_pass():
    positions = [
        lift.wagon.position for lift in solve(bundled("data01"), "sweep", Budget()).schedule
    ]
    assert len(set(np.sign(np.diff(positions))) - {0}) == 1


def test_by_tenant_serves_one_tenant_at_a_time():
    assert solve(bundled("data01"), "by_tenant", Budget()).evaluation.peak_tenants == 1


def test_a_stuck_rule_of_thumb_says_so():
    result = solve(bundled("data01", deadline_s=1900), "by_tenant", Budget())
    assert result.status == "unknown"
    assert "rule of thumb finds no valid plan" in result.reason


def test_the_ga_improves_with_generations():
    problem = bundled("data05")
    first, later = (solve(problem, "ga", Budget(60), options={"generations": n}) for n in (0, 300))
    assert later.objective < 0.8 * first.objective


def test_anneal_stops_once_restarts_agree():
    assert solve(bundled("data01", alpha=0.3), "anneal", Budget(3600)).objective == 2183.5


@pytest.mark.slow
def test_anneal_plans_three_trains_within_their_departures():
    assert solve(bundled("three-trains"), "anneal", Budget(work_limit=3)).status == "feasible"


@pytest.mark.parametrize("start", ["anneal", "rule"])
def test_cpsat_records_its_start_and_is_no_worse(start):
    result = solve(bundled("data05"), "cpsat", Budget(work_limit=0.3), options={"start": start})
    assert result.lower_bound <= result.objective <= result.start_objective


def test_highs_agrees_with_the_papers_example():
    result = solve(paper_example(), "milp", Budget(60), options={"backend": "highs"})
    assert (result.status, result.objective) == ("optimal", (445 + 470) / 2)


def test_an_exported_model_has_the_same_optimum(tmp_path):
    for name in ("model.mps", "model.lp"):
        solve(paper_example(), "milp", Budget(0.001), options={"export": str(tmp_path / name)})
    model, solver = model_builder.Model(), model_builder.Solver("scip")
    assert model.import_from_mps_file(str(tmp_path / "model.mps"))
    solver.solve(model)
    assert solver.objective_value == pytest.approx((445 + 470) / 2)
    assert re.search(
        "Minimize.*Subject to.*Z_0_1.*End", (tmp_path / "model.lp").read_text(), re.DOTALL
    )


@pytest.mark.parametrize("name", ["milp", "nmip"])
def test_a_model_that_would_not_fit_is_refused(name):
    with pytest.raises(InputError, match="memory_mb is 2,000"):
        solve(bundled("tenfold"), name, Budget())


@pytest.mark.parametrize(
    "times", [{"travel_s": 23.333}, {"travel_s": 23.333, "handling_s": 66.667}]
)
def test_milp_keeps_every_digit(times):
    text = "container,tenant,wagon\nA,P,1\nB,Q,12\nC,P,20\nD,P,\nE,Q,"
    tight = yard(text, **times, deadline_s=5 * times.get("handling_s", 70) + 19 * 23.333)
    ours, best = (solve(tight, name, Budget(60)) for name in ("milp", "exact"))
    assert ours.objective == best.objective is not None


@pytest.mark.parametrize(("model", "memory_mb"), [("pairs", 500), ("auto", 400)])
def test_cpsat_leaves_a_model_that_would_not_fit_to_the_annealer(model, memory_mb):
    budget = Budget(work_limit=0.1, memory_mb=memory_mb)
    result = solve(bundled("tenfold"), "cpsat", budget, options={"model": model})
    assert (result.status, result.plan_method in ("rule", "annealing")) == ("feasible", True)


@pytest.mark.parametrize("train", ["data04", "data07"])
def test_a_proof_gives_the_same_plan_with_any_number_of_threads(train):
    results = [
        solve(bundled(train, alpha=0.3), "exact", Budget(60, workers=n)) for n in (1, 2, 4, 4)
    ]
    assert {(result.status, result.schedule) for result in results} == {
        ("optimal", results[0].schedule)
    }

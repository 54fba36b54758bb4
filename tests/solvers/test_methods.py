"""A result says which method found its plan, and which gave its bound."""

from dataclasses import replace

import pytest

from railcrane.solvers.model.budget import Budget
from railcrane.solvers.solve import solve, trace_curve
from tests.support.trains import bundled, rows

SMALL = "unload A 1 tenant=P|unload B 3 tenant=Q|unload C 5 tenant=P|load D tenant=Q"


def methods(problem, solver, work=0.2, start=None, options=None):
    budget = Budget(work_limit=work, workers=1)
    result = solve(problem, solver, budget, start=start, options=options)
    return result.plan_method, result.bound_method


@pytest.mark.slow
@pytest.mark.parametrize(
    ("solver", "expected"),
    [
        ("sweep", ("rule", None)),
        ("fcfs", ("rule", None)),
        ("ga", ("ga", None)),
        ("anneal", ("annealing", None)),
        ("exact", ("annealing", "relaxation")),
    ],
)
def test_each_solver_names_its_own(solver, expected):
    assert methods(bundled("data01"), solver, work=1) == expected


@pytest.mark.parametrize("solver", ["milp", "nmip"])
def test_so_do_the_papers_models(solver):
    result = solve(rows(SMALL), solver, Budget(60, workers=1))
    assert (result.plan_method, result.bound_method) == (solver, solver)


def test_cpsat_takes_no_credit_for_the_plan_that_it_was_handed():
    hybrid = solve(bundled("data01"), "cpsat", Budget(work_limit=0.5), options={"start": "anneal"})
    assert hybrid.plan_method == "annealing"


def test_a_given_plan_that_nothing_beats_is_the_start():
    problem = bundled("data01")
    best = solve(problem, "exact", Budget(60)).schedule
    assert methods(problem, "exact", work=5, start=best) == ("start", "relaxation")


def test_without_a_plan_there_is_no_method():
    assert methods(rows("empty - 1|load A|load B"), "exact") == (None, None)


def test_a_plan_of_the_curve_has_them_too():
    result, _ = trace_curve(replace(rows(SMALL), alpha=0.3), "exact", Budget(60))
    assert None not in (result.plan_method, result.bound_method)

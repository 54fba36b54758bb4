"""Days with places to choose: each plan is replayed apart, and no bound or proof is false."""

import random
from contextlib import suppress

import pytest

import railcrane
from railcrane import LiftMade, evaluate, revise
from railcrane.solvers.check.evaluation import rank_of
from railcrane.solvers.stock.stacker import NoPlaceError
from tests.support.brute_stock import best_in_tiny_yard, replay_faults, tiny_yard
from tests.support.stack_days import stock_day

SOLVERS = ("exact", "anneal", "cpsat", "nearest", "fcfs")


def audit(problem):
    """Hold each solver's claims against all the others' plans, and then re-plan half-way."""
    results = [railcrane.solve(problem, name, work_limit=0.1) for name in SOLVERS]
    plans = [result.evaluation for result in results if result.evaluation]
    for plan in plans:
        assert evaluate(problem, plan.schedule).valid
        assert replay_faults(problem, plan.schedule) == []
    if not plans:
        return False
    best = min(plans, key=rank_of)
    for result in results:
        assert result.status != "infeasible"
        assert not result.is_best or rank_of(result.evaluation) == rank_of(best)
        assert best.left_behind or (result.lower_bound or 0) <= best.objective
    now_s = random.Random(best.makespan_s).choice([0, *(x.start_s for x in best.schedule)])
    made = [LiftMade.of(lift, with_times=True) for lift in best.schedule if lift.start_s < now_s]
    later = revise(problem, best.schedule, made, now_s)
    again = railcrane.solve(later, "anneal", work_limit=0.05, start=best.schedule)
    assert replay_faults(problem, again.schedule) == []
    return True


@pytest.mark.slow
@pytest.mark.parametrize("first", [0, 24])
def test_no_answer_is_wrong_on_a_day_that_draws_all_rules(first):
    planned = 0
    for seed in range(first, first + 24):
        with suppress(NoPlaceError):
            planned += audit(stock_day(seed))
    assert planned >= 12


@pytest.mark.slow
def test_plans_are_near_the_best_over_all_places_and_shifts_and_bounds_below_it():
    shares = []
    for seed in range(25):
        problem = tiny_yard(seed)
        best = best_in_tiny_yard(problem)
        result = railcrane.solve(problem, work_limit=1)
        assert result.lower_bound <= best <= result.objective, seed
        assert result.status != "optimal" or result.objective == best, seed
        shares.append(result.objective / best)
    assert sum(shares) / len(shares) < 1.05

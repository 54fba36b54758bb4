"""Small yards with real wagons, bad days, cranes, tiers and twin lifts, against brute force."""

from functools import cache

import pytest

from railcrane.solvers.check.evaluation import rank_of
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.solve import solve
from tests.support.brute_days import best_day
from tests.support.short_names import with_values
from tests.support.small_days import KINDS, small_day

MIXES = [(kind,) for kind in KINDS] + [("cranes", "bad day"), ("stack", "twin"), KINDS]


def values(result):
    return rank_of(result.evaluation)


@cache
def solved_by_force(seed, kinds):
    problem = small_day(seed, *kinds)
    return problem, best_day(problem)


def compare(problem, best, name):
    """Returns whether the plan is the best one, or None if there is no plan."""
    budget = Budget(work_limit=0.3) if name == "anneal" else Budget(60, workers=1)
    result = solve(problem, name, budget, options={"start": "none"} if name == "cpsat" else None)
    if best is None:
        assert result.status == "infeasible" or (name, result.status) == ("anneal", "unknown")
        return None
    assert result.evaluation, result.reason
    if name == "anneal":
        assert values(result) >= tuple(best)
        return values(result) == tuple(best)
    assert result.status == "optimal"
    assert values(result) == pytest.approx(best)
    return True


@pytest.mark.slow
@pytest.mark.parametrize("kinds", MIXES, ids="+".join)
def test_equal_to_brute_force(kinds):
    for name in ("exact", "cpsat", "anneal"):
        found = [compare(*solved_by_force(seed, kinds), name) for seed in range(20)]
        assert found.count(True) >= 8, name
        assert found.count(False) <= 1, name  # only the annealer can miss


@pytest.mark.slow
@pytest.mark.parametrize("kinds", [("twin",), ("twin", "cranes")], ids="+".join)
def test_twin_lifts_never_make_a_plan_worse_and_often_make_it_better(kinds):
    gains = []
    for seed in range(60):
        problem = small_day(seed, *kinds)
        on, off = (
            solve(with_values(problem, twin_lift=on), "exact", Budget(60)) for on in (True, False)
        )
        if off.evaluation:
            assert values(on) <= values(off)
            gains.append(values(on) < values(off))
    assert sum(gains) >= 12  # one in five


@pytest.mark.parametrize("name", ["sweep", "by_tenant", "ga", "milp", "nmip"])
@pytest.mark.parametrize(("kind", "word"), [("stack", "tiers"), ("twin", "crane.twin_lift")])
def test_other_solvers_refuse_tiers_and_twin_lifts_by_name(name, kind, word):
    with pytest.raises(InputError, match=f"not model .*{word}.*; use solver=exact"):
        solve(small_day(1, kind), name, Budget())


@pytest.mark.slow
@pytest.mark.parametrize("name", ["sweep", "by_tenant"])
def test_the_rules_of_thumb_obey_the_other_rules(name):
    planned = 0
    for seed in range(25):
        kinds = "wagons", "cranes", "bad day"
        if (result := solve(small_day(seed, *kinds), name, Budget())).evaluation:
            planned += 1
            assert values(result) >= tuple(solved_by_force(seed, kinds)[1])
    assert planned >= 5

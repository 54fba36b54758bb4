"""One suite for all solvers."""

import signal

import pytest

from railcrane.solvers.check.evaluation import evaluate
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.registry import SOLVERS
from railcrane.solvers.solve import solve
from tests.support.brute_force import optimum, outcomes
from tests.support.short_names import with_values
from tests.support.small_yards import small_yard
from tests.support.trains import basic_train, bundled, paper_example, yard

PROVERS = ("exact", "cpsat", "milp", "nmip")
RULES = ("sweep", "by_tenant", "fcfs", "nearest")
PAPERS = ("ga", "milp", "nmip")
SEARCHERS = [name for name in SOLVERS if name not in RULES]
OPTIONS = {"ga": {"generations": 60}}
HEADER = "move,container,tenant,wagon,destination\n"


def solved(problem, name, **options):
    # The annealer proves nothing, so where there is no plan it uses all that it is given.
    budget = Budget(work_limit=0.15) if name == "anneal" else Budget(60)
    return solve(problem, name, budget, options=OPTIONS.get(name, {}) | options)


def assert_sound(problem, name, result):
    best = optimum(problem)
    if best is None:
        assert result.status == "infeasible" if name in PROVERS else result.schedule is None
        assert result.reason
        return
    assert result.status != "infeasible"
    if result.schedule is None:
        assert name in RULES
        return
    assert evaluate(problem, result.schedule).valid
    assert (result.lower_bound or 0) - 1e-6 <= best <= result.objective + 1e-6
    if name in PROVERS:
        assert result.status == "optimal"
    if name in (*PROVERS, "anneal"):
        assert result.objective == pytest.approx(best)


@pytest.mark.slow
@pytest.mark.parametrize("name", SOLVERS)
def test_against_brute_force_on_the_basic_model(name):
    for seed in range(8 if name == "milp" else 30):
        problem = basic_train(seed, most_lifts=5 if name in PAPERS else 6)
        assert_sound(problem, name, solved(problem, name))


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in SOLVERS if name not in PAPERS])
def test_against_brute_force_on_real_yards(name):
    for seed in range(1000, 1040):
        problem = small_yard(seed, most_lifts=6)
        assert_sound(problem, name, solved(problem, name))


@pytest.mark.slow
@pytest.mark.parametrize("name", SEARCHERS)
@pytest.mark.parametrize("alpha", [0, 1])
def test_a_tie_goes_to_the_plan_that_is_better_on_the_other_measure(name, alpha):
    rows = "unload,A,P,1,X\nunload,B,Q,2,X\nunload,C,R,4,Y\nload,D,P,,X\nload,E,Q,,X"
    problem = yard(HEADER + rows, alpha=alpha)
    pairs = outcomes(problem)
    best = min(pairs, key=lambda pair: pair[::-1] if alpha else pair)
    assert any(pair != best and pair[alpha] == best[alpha] for pair in pairs)
    plan = solved(problem, name).evaluation
    assert (plan.makespan_s, plan.tenant_time_s) == best


@pytest.mark.slow
@pytest.mark.parametrize("name", SOLVERS)
@pytest.mark.parametrize(
    ("rows", "objective"),
    [
        ("empty,,,1,X", 0),
        ("unload,A,P,7,", 70),
        ("unload,A,P,1,\nunload,B,P,3,", 190),  # two lifts and two hops
        ("empty,,,1,X\nempty,,,2,X\nload,A,P,,X\nload,B,P,,X", 165),
    ],
)
def test_trains_with_little_to_do(name, rows, objective):
    assert solved(yard(HEADER + rows), name).objective == objective


@pytest.mark.slow
@pytest.mark.parametrize("name", SOLVERS)
def test_with_a_work_limit_one_seed_gives_one_plan(name):
    slow = name in ("milp", "nmip")
    problem = paper_example() if slow else bundled("data04", alpha=0.3)
    first, second = (solve(problem, name, Budget(work_limit=0.2), seed=3) for _ in range(2))
    assert first.schedule
    assert first.schedule == second.schedule


@pytest.mark.parametrize("name", ["ga", "anneal"])
def test_seeds_differ(name):
    problem = bundled("long-train")
    plans = {solve(problem, name, Budget(work_limit=0.05), seed=seed).schedule for seed in (0, 1)}
    assert len(plans) == 2


@pytest.mark.parametrize("name", ["exact", "anneal", "ga", "cpsat"])
def test_ctrl_c_keeps_the_best_plan_so_far(name):
    pressed, usual = [], signal.getsignal(signal.SIGINT)

    def press_once(progress):
        if progress.objective and not pressed:
            pressed.append(signal.raise_signal(signal.SIGINT))

    options = {"cpsat": {"start": "rule"}, "ga": {"generations": 10**9}}.get(name)
    result = solve(
        bundled("long-train"), name, Budget(3600), options=options, on_progress=press_once
    )
    assert result.interrupted
    assert result.status == "feasible"
    assert signal.getsignal(signal.SIGINT) is usual


@pytest.mark.parametrize("name", ["milp", "nmip"])
def test_a_time_out_is_not_infeasible(name):
    result = solve(bundled("data10"), name, Budget(0.001), options=OPTIONS.get(name))
    assert result.status == "unknown"
    assert "does not prove" in result.reason


def test_cpsat_out_of_time_still_gives_a_plan():
    result = solve(bundled("data10"), "cpsat", Budget(0.001))
    assert (result.status, result.plan_method in ("rule", "annealing")) == ("feasible", True)


@pytest.mark.parametrize("name", PAPERS)
@pytest.mark.parametrize(
    "column", ["size", "weight_t", "payload_t", "ready_s", "due_s", "priority", "wagon_teu"]
)
def test_the_papers_solvers_refuse_what_they_do_not_model(name, column):
    value = {"size": 20, "wagon_teu": 3, "due_s": 900}.get(column, 30)
    problem = yard(f"move,container,tenant,wagon,{column}\nunload,A,P,1,{value}")
    with pytest.raises(InputError, match=f"does not model {column}; use solver=exact"):
        solved(problem, name)


@pytest.mark.parametrize("name", ["exact", "anneal", "cpsat"])
def test_waiting_goes_before_a_window_rather_than_into_it(name):
    problem = yard("""
        move,container,tenant,wagon,destination,ready_s
        unload,A,P,1,X,
        load,B,P,,X,1000
    """)
    assert [lift.start_s for lift in solved(problem, name).schedule] == [930, 1000]


@pytest.mark.slow
@pytest.mark.parametrize("name", ["exact", "anneal", "cpsat"])
def test_replanning_is_never_worse_than_the_old_plan(name):
    problem = bundled("real-train")
    old = solve(problem, "anneal", Budget(work_limit=0.5))
    halfway = with_values(problem, done=old.schedule[:50])
    new = solve(halfway, name, Budget(0.01), start=old.schedule)
    assert new.schedule[:50] == old.schedule[:50]
    assert new.objective <= old.objective


def test_a_plan_that_breaks_a_rule_never_leaves_solve(monkeypatch):
    monkeypatch.setattr("railcrane.solvers.core.tables.model.Model.schedule", lambda *_: ())
    with pytest.raises(RuntimeError, match="broke a rule"):
        solve(paper_example(), "sweep", Budget())

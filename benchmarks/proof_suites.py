"""The exact solver's proofs and gaps, and the trade-off curve."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from statistics import median

from benchmarks.cases import (
    FIRST_FRESH_SEED,
    ORDINARY,
    Case,
    fresh_twin,
    known_cases,
    ordinary_cases,
    paper_cases,
    train_named,
)
from benchmarks.measuring import SEEDS, Finding, gap_of, percent_above, run, run_command, signed
from railcrane.solvers.check.result import Result
from railcrane.solvers.generate.generator import generate
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.pareto.frontier import Curve
from railcrane.solvers.solve import trace_curve


def proofs() -> Iterator[Finding]:
    results = {case: run(case, case.problem, "exact", 10) for case in paper_cases()}
    times = _proof_times(list(results.values()))
    agree = all(
        r.objective == c.best if c.proved else percent_above(r.objective, c.best) <= 0
        for c, r in results.items()
    )
    yield Finding(
        "exact, 50 paper-sized cases",
        "each proved within 1 s",
        _spread(times) + ("" if agree else "; DISAGREES with best known"),
        len(times) == 50 and max(times) <= 1 and agree,
    )
    twins = (run(f"like {c}", fresh_twin(c, n), "exact", 10) for n, c in enumerate(paper_cases()))
    times = _proof_times(list(twins))
    yield Finding("exact, 10 s, 50 fresh cases", "48 proved", _spread(times), len(times) >= 48)


def _proof_times(results: list[Result]) -> list[float]:
    return [result.solve_s for result in results if result.status == "optimal"]


def _spread(times: list[float]) -> str:
    return f"{len(times)} proved; median {median(times):.2f} s, longest {max(times):.1f} s"


def ordinary() -> Iterator[Finding]:
    cases = ordinary_cases("day")
    for seed in SEEDS:
        results = {case: run(case, case.problem, "exact", 10, seed) for case in cases}
        times = _proof_times(list(results.values()))
        widest = max(map(gap_of, results.values()))
        worst = max(percent_above(result.objective, case.best) for case, result in results.items())
        yield Finding(
            f"exact, 10 s, 30 ordinary cases, seed {seed}",
            "28 proved; no gap above 1%; none above best known",
            f"{_spread(times)}; widest gap {widest:.2f}%; worst plan {worst:+.2f}%",
            len(times) >= 28 and widest <= 1 and worst <= 0,
        )
    sample = cases[::7]
    peers = [run(case, case.problem, "cpsat", 10) for case in sample]
    above = (
        percent_above(p.objective, results[c].objective) for p, c in zip(peers, sample, strict=True)
    )
    yield Finding(f"CP-SAT from cold, 10 s, {len(sample)} of them", "", signed(above), None)
    yield _gaps("late trucks", [case.problem for case in ordinary_cases("late")], 3, SEEDS)


def fresh_days() -> Iterator[Finding]:
    """Like the ordinary trains, with three to six tenants. The seeds take turns.

    Where the proof fails, the plan is held against that of annealing on all cores.
    """
    for late_trucks, widest in ((0, 1), (0.08, 3)):
        results = []
        above = []
        for number, (tenants, alpha) in enumerate(product(range(3, 7), (0.1, 0.3, 0.7))):
            recipe = replace(ORDINARY, seed=FIRST_FRESH_SEED + number, tenants=tenants)
            train = replace(generate(replace(recipe, late_trucks=late_trucks)), alpha=alpha)
            name = f"{tenants} tenants α={alpha}"
            results.append(run(name, train, "exact", 10, number // 4))
            if results[-1].status != "optimal":
                annealed = run(name, train, "anneal", 10, number // 4, patience=10**6)
                above.append(percent_above(results[-1].objective, annealed.objective))
        worst = max(map(gap_of, results))
        yield Finding(
            f"exact, 10 s, {len(results)} fresh days" + " with late trucks" * bool(late_trucks),
            f"no gap above {widest}%",
            f"{len(_proof_times(results))} proved; widest gap {worst:.1f}%",
            worst <= widest,
        )
        target = "no worse on average"
        yield Finding("its other plans, against annealing", target, signed(above), sum(above) <= 0)


def gaps() -> Iterator[Finding]:
    nine = replace(ORDINARY, loads=36, tenants=9)
    trains = (generate(replace(nine, seed=FIRST_FRESH_SEED + seed)) for seed in range(3))
    alphas = zip(trains, (0.3, 0.5, 0.7), strict=True)
    yield _gaps("nine tenants", [replace(train, alpha=alpha) for train, alpha in alphas], 5, SEEDS)
    for train, widest in {
        "full-train": 3,
        "fifteen-tenants": 8,
        "long-train": 8,
        "tenfold": 20,
    }.items():
        yield _gaps(train, [case.problem for case in known_cases() if case.train == train], widest)


def _gaps(name: str, problems: list[Problem], widest: float, seeds: range = range(1)) -> Finding:
    """Each problem's widest gap, over the seeds."""
    found = [max(gap_of(run(name, each, "exact", 10, seed)) for seed in seeds) for each in problems]
    measured = "gaps " + ", ".join(f"{gap:.1f}%" for gap in found)
    return Finding(
        f"exact, 10 s, {name}", f"no gap above {widest}%", measured, max(found) <= widest
    )


def memory() -> Iterator[Finding]:
    hard = ("instance=random", "instance.unloads=33", "instance.loads=30", "instance.tenants=8")
    for limit_mb in (350, 2000):
        done = run_command(*hard, "alpha=0.1", f"memory_mb={limit_mb}", "time_limit=30")
        yield Finding(
            f"exact, 30 s, 63 lifts, memory_mb={limit_mb}",
            "kept to",
            f"{done.peak_mb:.0f} MB",
            done.peak_mb <= limit_mb,
        )


def pareto() -> Iterator[Finding]:
    for number in range(1, 11):
        train = f"data{number:02}"
        result, curve = trace_curve(train_named(train), "exact", Budget(60))
        assert curve is not None
        state = "complete" if curve.complete else f"{sum(p.proved for p in curve.points)} proved"
        worst = max(_best_on(curve, case) for case in paper_cases() if case.train == train)
        yield Finding(
            f"trade-off curve, 60 s, {train}",
            "complete and proved" if number <= 5 else "within 1% at the five α",
            f"{len(curve.points)} plans, {state}, {result.solve_s:.1f} s; {worst:+.2f}%",
            curve.complete if number <= 5 else worst <= 1,
        )


def _best_on(curve: Curve, case: Case) -> float:
    values = (case.alpha * p.tenant_time_s + (1 - case.alpha) * p.makespan_s for p in curve.points)
    return percent_above(min(values), case.best)

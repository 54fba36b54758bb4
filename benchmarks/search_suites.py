"""The annealer, the genetic algorithm, time limits, and CP-SAT's redundant constraints."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import mean, median
from unittest.mock import patch

from benchmarks.cases import fresh_twin, large_cases, paper_cases, tenfold, train_named
from benchmarks.measuring import Finding, percent_above, run, run_command
from railcrane.solvers.generate.generator import Recipe, generate
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.registry import SOLVERS


def anneal() -> Iterator[Finding]:
    gaps = [percent_above(run(c, c.problem, "anneal", 1).objective, c.best) for c in paper_cases()]
    reached = sum(gap <= 0 for gap in gaps)
    yield Finding(
        "anneal, 1 s, 50 paper-sized cases",
        "best known in 49; none 1% above",
        f"{reached}; worst {max(gaps):+.2f}%",
        reached >= 49 and max(gaps) <= 1,
    )
    gaps = [percent_above(run(c, c.problem, "anneal", 10).objective, c.best) for c in large_cases()]
    yield Finding(
        "anneal, 10 s, 9 cases of 61 to 115 lifts",
        "mean at or below best known; none 1% above",
        f"mean {mean(gaps):+.2f}%; worst {max(gaps):+.2f}%",
        mean(gaps) <= 0 and max(gaps) <= 1,
    )
    case = tenfold()
    done = run_command("instance=tenfold", f"alpha={case.alpha}", "solver=anneal", "time_limit=30")
    gap = percent_above(done.result["objective"], case.best)
    yield Finding(
        "anneal, 30 s, 440 lifts",
        "below best known; under 1 GB",
        f"{gap:+.2f}%; {done.peak_mb:.0f} MB",
        gap < 0 and done.peak_mb < 1000,
    )


def ga() -> Iterator[Finding]:
    results = {case: run(case, case.problem, "ga", 60) for case in paper_cases()}
    gap = mean(percent_above(result.objective, case.best) for case, result in results.items())
    took_s = median(result.solve_s for case, result in results.items() if case.train == "data10")
    yield Finding(
        "ga, 4,000 generations",
        "44 lifts in 2.5 s; mean gap under 12%",
        f"{took_s:.2f} s; {gap:.1f}% over the 50 cases",
        took_s < 2.5 and gap < 12,
    )


def limits() -> Iterator[Finding]:
    overruns = {}
    for train, limit_s in (
        ("data10", 1),
        ("data10", 3),
        ("long-train", 2),
        ("tenfold", 1),
        ("tenfold", 4),
        ("three-trains", 2),
    ):
        for solver in SOLVERS:
            try:
                took_s = run(f"{train}, {limit_s} s", train_named(train), solver, limit_s).solve_s
            except InputError:
                continue  # the paper's solvers refuse what is too large or too real for them
            overruns[f"{solver} on {train} at {limit_s} s"] = took_s - limit_s
    worst = max(overruns, key=overruns.__getitem__)
    yield Finding(
        f"every solver's time limit, {len(overruns)} runs",
        "within 0.5 s",
        f"worst {overruns[worst]:+.2f} s ({worst})",
        overruns[worst] <= 0.5,
    )


def cpsat() -> Iterator[Finding]:
    cases = paper_cases()
    fresh = [fresh_twin(case, number) for number, case in enumerate(cases)][::3]
    known: dict[str, list[tuple[Problem, float | None]]] = {
        "the 50 cases": [(case.problem, case.best) for case in cases],
        "fresh cases": [(train, run("", train, "exact", 60).objective) for train in fresh],
    }
    for name, optima in known.items():
        above = _cpsat_above(optima)
        measured = f"mean {mean(above):+.2f}%; worst {max(above):+.1f}%, of {len(above)}"
        measured += f"; {sum(gap <= 0 for gap in above)} at the optimum"
        is_met = mean(above) <= 1 and max(above) <= 5
        yield Finding(f"cpsat, 10 s, {name}", "1% on average; 5% at worst", measured, is_met)
    result = run_command("solver=cpsat", "alpha=0.3").result
    above_pct = percent_above(result["objective"], cases[1].best)
    yield Finding(
        "the command solver=cpsat alpha=0.3",
        "the optimum, found by CP-SAT",
        f"{above_pct:+.2f}%, from {result['plan_method']}",
        above_pct <= 0 and result["plan_method"].startswith("cpsat"),
    )


def _cpsat_above(optima: Sequence[tuple[Problem, float | None]]) -> list[float]:
    """The seeds 0, 1 and 2 take turns."""
    return [
        percent_above(run(at, problem, "cpsat", 10, at % 3).objective, best)
        for at, (problem, best) in enumerate(optima)
    ]


def redundant() -> Iterator[Finding]:
    from railcrane.solvers.cpsat import constraints

    recipes = (Recipe(seed, unloads=6, loads=5, tenants=3, destinations=2) for seed in range(8))
    problems = [replace(generate(recipe), alpha=0.3) for recipe in recipes]
    for left_out in (None, *constraints.REDUNDANT):
        with patch.object(
            constraints, "REDUNDANT", [a for a in constraints.REDUNDANT if a is not left_out]
        ):
            results = [run("", problem, "cpsat", 5, model="pairs") for problem in problems]
        proved = sum(result.status == "optimal" for result in results)
        work = (
            f"cpsat without {left_out.__name__}"
            if left_out
            else "cpsat with all its redundant constraints"
        )
        took_s = sum(result.solve_s for result in results)
        yield Finding(
            f"{work}, 5 s, 11 lifts", "", f"{proved} of 8 proved; {took_s:.1f} s in all", None
        )

"""Days as they happen: the live policy against the others, its speed, and the margins."""

import time
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from statistics import fmean, median

import psutil

import railcrane
from benchmarks.measuring import Finding
from railcrane import Noise, Problem, Result
from railcrane.pipeline.run.load import load
from railcrane.pipeline.settings.composing import compose_config
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.solvers.model.schedule import Schedule
from railcrane.solvers.simulation.judging import half_width
from railcrane.solvers.simulation.margins import days_by_plan, holding_of
from railcrane.solvers.simulation.study import Simulation, Study, gather

SEEDS = (0, 7100, 7101)
"""The bundled day, and two on which the policy's prices were not chosen."""
DAYS = 8
SLOW_DAYS = 2
"""Where each day needs a plan of its own."""
PLANNING_S = 10
CALM = Noise(truck_sd_s=0, unbooked=0, no_show=0, handling=0, pace=0, train_late_s=0, outages=0)
USUAL = replace(CALM, truck_sd_s=900, handling=0.25)
OTHER_NOISES = {
    "no noise": CALM,
    "trucks 30 min off": replace(USUAL, truck_sd_s=1800),
    "a fifth unbooked": replace(USUAL, unbooked=0.2),
    "trains 30 min late": replace(USUAL, train_late_s=1800),
}
_SOLVED: list[tuple[Problem, Result]] = []


def policies() -> Iterator[Finding]:
    runs = {name: _simulated(name, USUAL) for name in ("plan", "fcfs", "nearest", "live")}
    runs["hindsight"] = _simulated("hindsight", USUAL)
    for name, own in runs.items():
        yield Finding(f"trucks 15 min off: {name}", "", _figures(own), None)
    for figure, most in ("turn_mean_s", 0.9), ("turn_max_s", 1), ("late_s", 0.1):
        live, nearest = _paired(runs["live"], runs["nearest"], figure)
        half = half_width([a - b for a, b in zip(live, nearest, strict=True)])
        measured = f"{fmean(live):.0f} s against {fmean(nearest):.0f} s, ± {half:.0f} s"
        is_met = fmean(live) <= most * fmean(nearest)
        yield Finding(f"live's {figure}", f"{most} of nearest's", measured, is_met)
    blind_s, known_s = map(fmean, _paired(runs["live"], runs["hindsight"], "turn_mean_s"))
    yield Finding("live against hindsight", "", f"{blind_s:.0f} s against {known_s:.0f} s", None)
    for title, noise in OTHER_NOISES.items():
        yield from _against_all(title, noise)
    thinking_s = [seconds for run in runs["live"] for seconds in run.thinking_s]
    thinking_s += [seconds for run in _simulated("live", Noise()) for seconds in run.thinking_s]
    measured = f"median {1000 * median(thinking_s):.1f} ms, at most {max(thinking_s):.2f} s"
    is_met = median(thinking_s) <= 0.1 and max(thinking_s) <= 1
    yield Finding("a decision", "0.1 s, and 1 s at most", measured, is_met)


def simulation_speed() -> Iterator[Finding]:
    """A day is drawn, worked and checked. The plan for the trains is made once, beforehand."""
    for hours, trains, trucks in (12, 3, 300), (24, 6, 500):
        sizes = f"instance.hours={hours}", f"instance.trains={trains}", f"instance.trucks={trucks}"
        problem = _problem("instance=terminal-day", *sizes)
        for policy, most_s in ("nearest", 1), ("live", 60):
            times_s = []
            started = time.perf_counter()
            for _ in Study(problem, policy, _planner).drawn(Noise(), 6, 0):
                times_s.append(time.perf_counter() - started)
                started = time.perf_counter()
            later_s = fmean(times_s[1:])
            measured = f"{later_s:.2f} s a day; the first, with its plan, {times_s[0]:.1f} s"
            is_met = later_s <= most_s * len(problem.to_lift) / 500
            work = f"{len(problem.to_lift)} lifts, {policy}"
            yield Finding(work, f"{most_s} s for 500", measured, is_met)
    memory_mb = psutil.Process().memory_info().rss / 1e6
    yield Finding("memory after all that", "1 GB", f"{memory_mb:.0f} MB", memory_mb < 1000)


def margins() -> Iterator[Finding]:
    for name in ("data01", "data05", "real-train", "stacks"):
        problem = _problem(f"instance={name}")
        plan = railcrane.solve(problem, time_limit=3).evaluation
        assert plan is not None
        holding = holding_of(problem, plan, Noise(), seed=0, reliability=0.9)
        fresh = [day.evaluation for day in days_by_plan(problem, plan, Noise(), seed=1, days=400)]
        told_s = dict(holding.ends_s)
        shares = [fmean(day.makespan_s <= (holding.finish_s or 0) for day in fresh)]
        if told_s:
            shares.append(fmean(w.end_s <= told_s[w.visit] for d in fresh for w in d.windows))
        measured = " and ".join(f"{share:.0%}" for share in shares)
        is_met = all(0.85 <= share <= 0.95 for share in shares)
        yield Finding(f"{name}: the finish, and the notices", "85% to 95%", measured, is_met)


def _against_all(title: str, noise: Noise) -> Iterator[Finding]:
    live = _simulated("live", noise)
    yield Finding(f"{title}: live", "", _figures(live), None)
    for name in ("plan", "fcfs", "nearest"):
        other = _simulated(name, noise)
        pairs = [tuple(map(fmean, _paired(live, other, x))) for x in ("objective", "late_s")]
        is_met = all(own <= theirs for own, theirs in pairs)
        yield Finding(f"{title}: {name}", "live is no worse", _figures(other), is_met)


def _simulated(policy: str, noise: Noise) -> list[Simulation]:
    is_slow = policy == "hindsight" or (policy == "plan" and noise.unbooked)
    days = 1 if noise == CALM else SLOW_DAYS if is_slow else DAYS
    studies = (_study(seed, policy) for seed in SEEDS)
    return [gather(policy, study.drawn(noise, days, 1), lambda: False) for study in studies]


@cache
def _study(seed: int, policy: str) -> Study:
    return Study(_problem("instance=terminal-day", f"instance.seed={seed}"), policy, _planner)


def _planner(problem: Problem, start: Schedule | None) -> Result:
    """Solve each problem once, so that two policies which ask for one plan get the same."""
    for solved, result in _SOLVED:
        if solved == problem:
            return result
    _SOLVED.append((problem, railcrane.solve(problem, time_limit=PLANNING_S, start=start)))
    return _SOLVED[-1][1]


def _problem(*overrides: str) -> Problem:
    return load(read_settings(compose_config(list(overrides)))).inputs.problem


def _paired(
    one: list[Simulation], other: list[Simulation], figure: str
) -> tuple[list[float], list[float]]:
    """List a figure for the days that both have worked."""
    pairs: list[tuple[float, float]] = []
    for first, second in zip(one, other, strict=True):
        pairs += zip(first.values(figure), second.values(figure), strict=False)
    return [pair[0] for pair in pairs], [pair[1] for pair in pairs]


def _figures(runs: list[Simulation]) -> str:
    def mean(figure: str) -> float:
        return fmean(value for run in runs for value in run.values(figure))

    turns = " / ".join(f"{mean(f'turn_{x}_s') / 60:.1f}" for x in ("mean", "p95", "max"))
    return f"turns {turns} min, late {mean('late_s') / 60:.1f} min, {mean('objective'):.0f}"

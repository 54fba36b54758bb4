"""Trains that are loaded from the stacks, and a terminal's whole day."""

import math
import warnings
from collections.abc import Iterator
from dataclasses import replace

import railcrane
from benchmarks.cases import FIRST_FRESH_SEED, TRAINS
from benchmarks.measuring import SEEDS, Finding, gap_of, percent_above, run, run_command, signed
from benchmarks.yard_suites import audited
from railcrane import Crane, Problem, Replan
from railcrane.pipeline.run.load import load
from railcrane.pipeline.settings.composing import compose_config
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.solvers.generate.terminal_day import DayRecipe, generate_day
from railcrane.solvers.model.wording import listed
from railcrane.solvers.registry import BASELINES
from tests.support.stack_days import stack_day

BEST_KNOWN_S = {"stacks1": 4002, "stacks2": 4034, "stacks3": 3861}
"""Makespans, from a separate program that chose the places first and the order then."""
WIDEST_GAP = 6
SMALL_DAYS = 1000
DAY_S = 30
REPLAN_S = 5
FRESH_DAYS = 4
MOST_TURN_SHARE = 0.6
LONGEST_TURN_S = 1800


def stacks() -> Iterator[Finding]:
    for name, known_s in BEST_KNOWN_S.items():
        with warnings.catch_warnings(action="ignore"):
            terminal = TRAINS / "stacks.yaml"
            problem = railcrane.read_manifest(TRAINS / f"{name}.csv", alpha=0, terminal=terminal)
        results = [run(name, problem, "exact", 10, seed) for seed in SEEDS]
        ends_s = [result.objective or math.inf for result in results]
        widest = max(map(gap_of, results))
        baselines = (f"{rule} {run('', problem, rule, 10).objective} s" for rule in BASELINES)
        yield Finding(
            f"exact, 10 s, {name}, α = 0, {len(SEEDS)} seeds",
            f"at most {known_s} s; no gap above {WIDEST_GAP}%",
            f"{listed(map(round, ends_s))} s; widest gap {widest:.1f}%; {listed(baselines)}",
            max(ends_s) <= known_s and widest <= WIDEST_GAP,
        )
    gaps = [gap_of(run("fresh", _fresh_train(number), "exact", 10)) for number in range(4)]
    yield Finding(
        "exact, 10 s, four generated trains that are loaded from the stacks",
        f"no gap above {WIDEST_GAP}%",
        f"gaps of {', '.join(f'{gap:.1f}%' for gap in gaps)}",
        max(gaps) <= WIDEST_GAP,
    )


def _fresh_train(number: int) -> Problem:
    recipe = DayRecipe(FIRST_FRESH_SEED + number, trains=1, inbound=0, outbound=0.9, trucks=0)
    day = generate_day(recipe)
    # One late truck would settle the makespan by itself.
    units = tuple(replace(unit, ready_s=0) for unit in day.containers)
    return replace(day, containers=units, alpha=0, crane=Crane(speed_m_min=100), split_after=13)


def stack_days() -> Iterator[Finding]:
    yield audited(stack_day, SMALL_DAYS, "with stacks")


def turn_times() -> Iterator[Finding]:
    """Whole days of 300 trucks through the command, with the bundled seed and fresh ones."""
    for seed in (0, *range(FIRST_FRESH_SEED, FIRST_FRESH_SEED + FRESH_DAYS)):
        day = "instance=terminal-day", f"instance.seed={seed}"
        done = run_command(*day, f"time_limit={DAY_S}")
        ours = done.result
        nearest, fcfs = (
            run_command(*day, f"solver={name}", "allow.late=true").result
            for name in ("nearest", "fcfs")
        )
        share = ours["turn_mean_s"] / nearest["turn_mean_s"]
        means = (f"{each['turn_mean_s'] / 60:.1f}" for each in (ours, nearest, fcfs))
        yield Finding(
            f"exact, {DAY_S} s, a generated day of 300 trucks, seed {seed}",
            f"mean turn time at most {MOST_TURN_SHARE} of nearest's; none over "
            f"{LONGEST_TURN_S // 60} min; no train late; under 1 GB",
            f"{share:.2f} of nearest's; means of exact, nearest and fcfs {', '.join(means)} min; "
            f"longest {ours['turn_max_s'] / 60:.1f} min; {ours['late_s']:g} s late; "
            f"{done.peak_mb:.0f} MB; gap {100 * ours['gap']:.0f}%",
            share <= MOST_TURN_SHARE
            and ours["turn_max_s"] <= LONGEST_TURN_S
            and not ours["late_s"]
            and done.peak_mb < 1000,
        )


def terminal_day() -> Iterator[Finding]:
    problem = load(read_settings(compose_config(["instance=terminal-day"]))).inputs.problem
    long = run("terminal-day", problem, "exact", 10 * DAY_S, seed=100)
    runs = [run("terminal-day", problem, "exact", DAY_S, seed) for seed in SEEDS]
    above = [percent_above(result.objective, long.objective) for result in runs]
    yield Finding(
        f"exact, {DAY_S} s, terminal-day, {len(SEEDS)} seeds",
        "within 2% of a run ten times as long",
        signed(above),
        max(above) <= 2,
    )
    assert long.evaluation is not None
    yield _replanned(problem, long.evaluation)


def _replanned(problem: Problem, plan: railcrane.Evaluation) -> Finding:
    """A third of the way through the day, one firm's next trucks are 40 minutes late."""
    now_s = round(plan.makespan_s / 3)
    done = tuple(lift for lift in plan.schedule if lift.start_s < now_s)
    promises = {w.tenant: w.first_lift_s for w in plan.windows if w.first_lift_s >= now_s}
    late = next(turn.tenant for turn in plan.turns if turn.start_s > now_s)
    units = (
        replace(unit, ready_s=unit.ready_s + 2400)
        if unit.tenant == late and now_s < unit.ready_s < now_s + 3600
        else unit
        for unit in problem.containers
    )
    replan = Replan(done, now_s, promises, plan.schedule)
    problem = replace(problem, containers=tuple(units), replan=replan)
    quick, long = (
        run("re-plan", problem, "exact", limit_s, start=plan.schedule)
        for limit_s in (REPLAN_S, 10 * REPLAN_S)
    )
    above = percent_above(quick.objective, long.objective)
    early = len(quick.evaluation.called_early) if quick.evaluation else math.inf
    return Finding(
        f"exact, {REPLAN_S} s, terminal-day with a late firm",
        "a plan in time that keeps the promises",
        f"{quick.solve_s:.1f} s; {above:+.2f}% against ten times as long; {early} called early",
        quick.solve_s <= REPLAN_S + 0.5 and not early,
    )

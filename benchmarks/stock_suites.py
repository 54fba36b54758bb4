"""Choosing places and digging: single bays, a week, and a day in large stacks."""

from collections.abc import Iterator
from statistics import fmean, median

import railcrane
from benchmarks.bays import as_problem, fewest_digs, random_bay
from benchmarks.cases import FIRST_FRESH_SEED
from benchmarks.measuring import Finding, percent_above, run, run_command
from railcrane.pipeline.run.load import generated

SIZES = ((3, 5), (4, 4), (4, 5), (5, 4), (5, 5))
"""Tiers and piles."""
BAYS_OF_A_SIZE = 6
BAY_S = 3
WEEKS = (0, FIRST_FRESH_SEED, FIRST_FRESH_SEED + 1)
WEEK = ("instance=terminal-week", "policy=live", "noise=none", "time_limit=1")
VAGUE = "noise.truck_sd_s=8300"
"""As for errors that are spread evenly over ±4 h."""
LARGE = {"instance.stay_h": 145, "instance.days": 1, "stacks.bays": 76, "stacks.rows": 17}


def bays() -> Iterator[Finding]:
    for tiers, piles in SIZES:
        ours, least = [], []
        for number in range(BAYS_OF_A_SIZE):
            bay = random_bay(tiers, piles, FIRST_FRESH_SEED + number)
            plan = run("", as_problem(bay, 900 * (number % 2)), "exact", BAY_S).evaluation
            assert plan is not None
            ours.append(plan.shifts)
            least.append(fewest_digs(bay))
        above = percent_above(fmean(ours), fmean(least))
        yield Finding(
            f"exact, {BAY_S} s, {BAYS_OF_A_SIZE} bays of {tiers} × {piles}",
            "within 3% of the fewest digs",
            f"{fmean(ours):.2f} digs against {fmean(least):.2f}, {above:+.1f}%",
            above <= 3,
        )


def week() -> Iterator[Finding]:
    nearest, chosen, ahead = (
        [run_command(*WEEK, VAGUE, f"instance.seed={seed}", *own).result for seed in WEEKS]
        for own in (
            ("stacks.places=nearest", "stacks.work_ahead=false"),
            ("stacks.work_ahead=false",),
            (),
        )
    )
    digs, turns_s = (
        [fmean(result[figure] for result in own) for own in (nearest, chosen, ahead)]
        for figure in ("digs", "turn_mean_s")
    )
    yield Finding(
        f"live, {len(WEEKS)} weeks, against the nearest free place",
        "half the digs, and a shorter mean turn time",
        f"{digs[1]:.0f} digs a day against {digs[0]:.0f}; "
        f"{turns_s[1]:.0f} s against {turns_s[0]:.0f}",
        digs[1] <= digs[0] / 2 and turns_s[1] < turns_s[0],
    )
    yield Finding(
        "the same, with work done in idle time",
        "a further tenth off the mean turn time",
        f"{turns_s[2]:.0f} s against {turns_s[1]:.0f}; {digs[2]:.0f} digs a day",
        turns_s[2] <= 0.9 * turns_s[1],
    )


def large_stock() -> Iterator[Finding]:
    problem = generated("terminal-week", LARGE)
    size = f"{len(problem.to_lift)} lifts and {len(problem.stock.place_of)} units in the stacks"
    done = run_command(WEEK[0], "time_limit=30", *(f"{name}={x}" for name, x in LARGE.items()))
    result = done.result
    yield Finding(
        f"exact, {size}",
        "a plan in 30 s; under 1 GB",
        f"{result['status']} after {result['solve_s']:.1f} s, with {result['digs']} digs and a "
        f"mean turn time of {result['turn_mean_s']:.0f} s; {done.peak_mb:.0f} MB",
        result["solve_s"] <= 30.5 and done.peak_mb < 1000,
    )
    thinking_s = railcrane.simulate(problem, days=2, time_limit=2).thinking_s
    measured = f"median {1000 * median(thinking_s):.1f} ms, at most {max(thinking_s):.2f} s"
    is_met = median(thinking_s) <= 0.1 and max(thinking_s) <= 1
    yield Finding("a decision on that day", "0.1 s, and 1 s at most", measured, is_met)

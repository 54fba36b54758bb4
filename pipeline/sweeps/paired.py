"""Compares the jobs of a sweep day by day, since all have met the same simulated days."""

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from railcrane.pipeline.disk.files import write_frame
from railcrane.pipeline.report.screen import console
from railcrane.pipeline.report.words import Words
from railcrane.solvers.simulation.judging import half_width

FIGURES = ("objective", "turn_mean_s", "turn_max_s", "late_s", "tenant_time_s", "digs")
SHOWN = ("objective", "turn_mean_s", "turn_max_s", "late_s")
REFERENCE = "nearest"


def show_differences(
    folder: Path, jobs: pd.DataFrame, varied: list[str], file: Callable[[str], Path]
) -> None:
    """Write and show each job's mean difference from the job that it is compared with.

    That is `nearest`, or else the first policy, under the same settings. If all have one policy,
    it is the first job with the same list and seed.

    Args:
        folder: The sweep's.
        jobs: A row for each job that has simulated days.
        varied: The settings that differ between them.
        file: Gives the path for a file of the sweep.
    """
    settings = ["solver", "alpha", *varied]
    compared = ["policy"] if "policy" in varied else [x for x in settings if not _picks_days(x)]
    shared = ["instance", "seed", *(name for name in settings if name not in compared)]
    named = [name for name in ("instance", "seed", *settings) if jobs[name].nunique() > 1]
    rows = []
    for _, group in jobs.groupby(shared, dropna=False, sort=False):
        own = group.to_dict("records")
        first = next((job for job in own if job.get("policy") == REFERENCE), own[0])
        for job in (job for job in own if job is not first):
            about = {"job": job["job"], **{name: job[name] for name in named}}
            about["against"] = " ".join(f"{x}={first[x]}" for x in compared if x in named)
            rows += [about | row for row in _differences(folder, job, first)]
    if not rows:
        return
    write_frame(file("paired.csv"), pd.DataFrame(rows))
    console.say("\nDifferences on the same days, with their 95% confidence intervals:", "bold")
    lines = []
    for row in (row for row in rows if row["figure"] in SHOWN):
        lines.append([*(row[name] for name in (*named, "against", "figure")), _in_words(row)])
    console.show_table([*named, "against", "figure", "difference"], lines, names=len(named) + 2)
    if "policy" in varied and "hindsight" in set(jobs.policy):
        console.say(f"  {Words()('no_real_policy')}")


def _picks_days(setting: str) -> bool:
    return setting.startswith(("instance.", "actual"))


def _differences(folder: Path, job: Any, first: Any) -> Iterator[dict[str, Any]]:
    days, base = (pd.read_csv(folder / x["job"] / "days.csv", index_col=0) for x in (job, first))
    for figure in FIGURES:
        pairs = pd.concat([days[figure], base[figure]], axis=1, keys=["own", "base"]).dropna()
        if pairs.empty:
            continue
        differences = pairs.own - pairs.base
        mean, half = differences.mean(), half_width(differences.tolist())
        yield {
            "figure": figure,
            "days": len(pairs),
            "difference": round(mean, 3),
            "interval": None if half is None else round(half, 3),
            "difference_pct": round(100 * mean / pairs.base.mean(), 2)
            if pairs.base.any()
            else None,
            "within_noise": None if half is None else bool(abs(mean) <= half),
        }


def _in_words(row: dict[str, Any]) -> str:
    text = f"{row['difference']:+.0f}"
    if row["interval"] is not None:
        text += f" ± {row['interval']:.0f}"
    if row["within_noise"]:
        return f"{text} (within the noise)"
    return text if row["difference_pct"] is None else f"{text} ({row['difference_pct']:+.0f}%)"

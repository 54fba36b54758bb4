"""Answers "what would another crane buy?" for a sweep over crane.count."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import pandas as pd

from railcrane.pipeline.disk.files import write_frame
from railcrane.pipeline.report.screen import console
from railcrane.pipeline.sweeps.jobs import Job, aims_of, varied_settings

MEANS = [
    *("objective", "makespan_s", "tenant_time_s", "lower_bound"),
    *("turn_mean_s", "late_s", "punctual_share", "loaded_ft"),
]
SHOWN = [
    *("cranes", "status", "gap_pct", "objective_saved_pct", "saved_least_pct", "saved_most_pct"),
    *("train_min_saved", "tenant_min_saved", "turn_min_saved", "late_min", "punctual_pct"),
]
UNPROVED = (
    "With such gaps, the saving may be anywhere from saved_least_pct to saved_most_pct: a better "
    "plan for fewer cranes may exist. experiment=cranes answers from worked days instead."
)


def show_extra_cranes(jobs: list[Job], file: Callable[[str], Path]) -> None:
    """Write and show each number of cranes against the next lower one, for jobs with a plan."""
    others = [name for name in varied_settings(jobs) if name != "crane.count"]
    case = ["instance", "solver", "alpha", *others]
    table = _by_cranes(jobs, case)
    fewer = table.groupby(case, dropna=False)[MEANS].shift()
    # A plan that is later, or loads less, may have the lower objective for that.
    is_fair = (table.late_s == fewer.late_s) & (table.loaded_ft == fewer.loaded_ft)
    figures = {
        "objective_saved_pct": 100 * (1 - table.objective / fewer.objective).where(is_fair),
        "train_min_saved": (fewer.makespan_s - table.makespan_s) / 60,
        "tenant_min_saved": (fewer.tenant_time_s - table.tenant_time_s) / 60,
        "turn_min_saved": (fewer.turn_mean_s - table.turn_mean_s) / 60,
        "gap_pct": 100 * (table.objective / table.lower_bound - 1),
        "saved_least_pct": 100 * (1 - table.objective / fewer.lower_bound).where(is_fair),
        "saved_most_pct": 100 * (1 - table.lower_bound / fewer.objective).where(is_fair),
        "late_min": table.late_s / 60,
        "punctual_pct": 100 * table.punctual_share,
    }
    table = table.assign(**{name: values.round(1) for name, values in figures.items()})
    write_frame(file("cranes.csv"), table)
    named = [name for name in case if table[name].nunique() > 1]
    shown = table[[*named, *SHOWN]].dropna(axis=1, how="all").astype(object).fillna("")
    console.say("\nWhat another crane buys, against the row above", "bold")
    console.show_table(list(shown.columns), shown.to_numpy().tolist(), len(named) + 2)
    if (table.saved_most_pct - table.saved_least_pct > 1).any():
        console.say(f"  {UNPROVED}", "yellow")


def _by_cranes(jobs: list[Job], case: list[str]) -> pd.DataFrame:
    """Take the best plan of each problem, and then the means over the problems of each case."""
    rows = []
    for job in sorted(jobs, key=lambda job: (aims_of(job), job.measures["objective"])):
        row: dict[str, Any] = {name: job.setting(name) for name in case}
        row |= {"cranes": int(job.setting("crane.count")), "problem": job.problem}
        row["status"] = "late" if job.measures.get("late_s") else job.status
        if job.record.params.get("policy") and job.status == "feasible":
            row["status"] = "simulated"
        rows.append(row | {name: job.measures.get(name) for name in MEANS})
    table = pd.DataFrame(rows).astype(dict.fromkeys(MEANS, float))
    groups = table.drop_duplicates([*case, "problem"]).groupby([*case, "cranes"], dropna=False)
    statuses = groups.status.agg(lambda each: "/".join(dict.fromkeys(each)))
    return groups[MEANS].mean().assign(status=statuses).reset_index()

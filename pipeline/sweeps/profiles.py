"""Works out the performance profiles of Dolan and Moré: how often each method is near the best."""

import math

import pandas as pd

from railcrane.pipeline.sweeps.charts import FIRST_MOMENT_S
from railcrane.pipeline.sweeps.jobs import Job, best_objectives


def method_settings(jobs: list[Job], factors: list[str]) -> list[str]:
    """List the factors that differ between jobs of one problem, and so belong to the method."""
    methods = []
    for factor in factors:
        pairs = {(job.problem, str(job.setting(factor))) for job in jobs}
        if len(pairs) > len(dict(pairs)):
            methods.append(factor)
    return methods


def method_name(job: Job, settings: list[str]) -> str:
    """Name a job's method by its solver or policy, and by the other `settings`."""
    words = [job.setting("policy") or job.setting("solver")]
    for name in settings:
        value = str(job.setting(name))
        if value and value not in words:
            words.append(f"{name.removeprefix('solver.')}={value[:20]}")
    return " ".join(words)


def profile_tables(jobs: list[Job], settings: list[str]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Measure each method on each problem and seed that has a plan. A failure counts as infinite.

    Returns:
        The percent above the best objective, and the time to reach it over the quickest's.
    """
    best = best_objectives(jobs)
    solved = {job.problem for job in jobs if job.name in best}
    rows = []
    for job in (job for job in jobs if job.problem in solved):
        above_pct = reached_s = math.inf
        if (least := best.get(job.name)) is not None:
            above_pct = 100 * (job.measures["objective"] - least) / (least or 1)
            for elapsed_s, objective, _ in reversed(job.record.trace):
                if objective is None or abs(objective - least) > 1e-6 * least:
                    break
                reached_s = max(elapsed_s or 0, FIRST_MOMENT_S)
        case = f"{job.problem} {job.setting('seed')}"
        rows.append((case, method_name(job, settings), above_pct, reached_s))
    table = pd.DataFrame(rows, columns=["case", "method", "above_pct", "reached_s"])
    above, reached = (
        table.pivot_table(name, "case", "method", sort=False).fillna(math.inf)
        for name in ("above_pct", "reached_s")
    )
    return above, reached.div(reached.min(axis=1), axis=0).fillna(math.inf)

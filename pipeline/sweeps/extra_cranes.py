"""Answers "what would another crane buy?" for a sweep over crane.count."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd

from railcrane.pipeline.disk.files import write_frame
from railcrane.pipeline.report.screen import console

MEASURES = ["objective", "makespan_s", "tenant_time_s"]


def show_extra_cranes(jobs: pd.DataFrame, varied: list[str], file: Callable[[str], Path]) -> None:
    """Compare each number of cranes, by its mean over seeds, with the next lower one."""
    case = ["instance", "solver", "alpha", *(name for name in varied if name != "crane.count")]
    jobs = jobs.assign(cranes=jobs["crane.count"].astype(int))
    table = jobs.groupby([*case, "cranes"], dropna=False)[MEASURES].mean().reset_index()
    fewer = table.groupby(case, dropna=False)[MEASURES].shift()
    table["objective_saved_pct"] = (100 * (1 - table.objective / fewer.objective)).round(1)
    table["train_min_saved"] = ((fewer.makespan_s - table.makespan_s) / 60).round(1)
    table["tenant_min_saved"] = ((fewer.tenant_time_s - table.tenant_time_s) / 60).round(1)
    write_frame(file("cranes.csv"), table)
    console.say("\nWhat another crane buys, against the row above", "bold")
    console.show_table(list(table.columns), table.astype(object).fillna("").to_numpy().tolist(), 2)

"""Answers "who loses?": each tenant's figures in each job, against its best in the sweep."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd

from railcrane.pipeline.disk.files import write_file, write_frame
from railcrane.pipeline.report.screen import console
from railcrane.pipeline.sweeps.answer_charts import tenants_against_alpha
from railcrane.pipeline.sweeps.jobs import Job

WORST = {
    "loses most": "loss_s",
    "tied up longest": "tenant_time_s",
    "starts last": "start_s",
    "waits most": "wait_s",
}
MOST_SHOWN = 20


def show_tenants(jobs: list[Job], factors: list[str], file: Callable[[str], Path]) -> None:
    """Write each tenant's figures. If α is varied, also draw them, and name who fares worst."""
    settings = list(dict.fromkeys(["instance", "alpha", "seed", *factors]))
    rows = []
    for job in jobs:
        about = {"job": job.name} | {name: job.setting(name) for name in settings}
        rows += [about | figures for figures in job.measures.get("tenants", ())]
    if not rows:
        return
    table = pd.DataFrame(rows)
    held = [name for name in settings if name != "alpha"]
    least_s = table.groupby([*held, "tenant"], dropna=False).tenant_time_s.transform("min")
    table["loss_s"] = (table.tenant_time_s - least_s).round(3)
    write_frame(file("tenants.csv"), table)
    if "alpha" not in factors:
        return
    named = [name for name in held if table[name].nunique() > 1]
    _, first = next(iter(table.groupby(held, dropna=False, sort=False)))
    title = " ".join([first.instance.iloc[0], *(f"{x}={first[x].iloc[0]}" for x in named[1:])])
    write_file(file("tenants.png"), tenants_against_alpha(first, title))
    lines = []
    for _, own in list(table.groupby("job", sort=False))[:MOST_SHOWN]:
        worst = (_worst(own, figure) for figure in WORST.values())
        lines.append([*(own[name].iloc[0] for name in (*named, "alpha")), *worst])
    console.say("\nWho fares worst, in minutes. A loss is against that tenant's best α", "bold")
    console.show_table([*named, "alpha", *WORST], lines, names=len(named) + 1 + len(WORST))


def _worst(tenants: pd.DataFrame, figure: str) -> str:
    worst = tenants.sort_values(figure).iloc[-1]
    return f"{worst.tenant} {worst[figure] / 60:.1f}" if worst[figure] else "-"

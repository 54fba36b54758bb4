"""The charts that answer a sweep's question: profiles, differences and tenants."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from railcrane.pipeline.report.charts.drawing import MARKERS, as_png, chart_style, label
from railcrane.pipeline.report.charts.palette import GREY, colour
from railcrane.pipeline.sweeps.charts import DASHES, MOST_CURVES

MOST_ROWS = 24
AXES = {
    "objective": ("Objective", 1),
    "makespan_s": ("Makespan (min)", 1 / 60),
    "tenant_time_s": ("Tenant time (min)", 1 / 60),
    "turn_mean_s": ("Mean turn (min)", 1 / 60),
    "turn_max_s": ("Longest turn (min)", 1 / 60),
    "late_s": ("Lateness (min)", 1 / 60),
    "punctual_share": ("Trains on time (% points)", 100),
}
"""By figure: what its axis is called, and the factor to that unit."""


def profiles(above_pct: pd.DataFrame, slower: pd.DataFrame | None) -> bytes:
    """Draw performance profiles. Each table has a row for each case and a column for each method.

    Args:
        above_pct: How far a method's objective is above the best. Infinite without a plan.
        slower: Its time to reach the best plan, as a multiple of the quickest method's.
    """
    with chart_style():
        figure = Figure(figsize=(9, 4.2), layout="constrained")
        panels = figure.subplots(1, 1 if slower is None else 2, sharey=True, squeeze=False)[0]
        _draw_shares(panels[0], above_pct, 0)
        panels[0].set_xscale("symlog", linthresh=1)
        panels[0].set_xlabel("At most so far above the best objective (%)")
        panels[0].set_ylabel(f"Share of the {len(above_pct)} cases (%)")
        if slower is not None:
            _draw_shares(panels[1], slower, 1)
            panels[1].set_xscale("log")
            panels[1].set_xlabel("Reaches the best within so many times the quickest")
        for axes in panels:
            axes.xaxis.set_major_formatter("{x:g}")
            axes.set_ylim(-2, 102)
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
        figure.suptitle("Performance profiles: higher is better", x=0.02, ha="left")
        return as_png(figure)


def _draw_shares(axes: Axes, ratios: pd.DataFrame, least: float) -> None:
    values = ratios.to_numpy(float)
    end = 1.5 * max(values[np.isfinite(values)].max(initial=0), 10)
    for index, method in enumerate(ratios.columns[:MOST_CURVES]):
        own = np.sort(ratios[method].to_numpy(float))
        steps = np.array([least, *own[np.isfinite(own)], end])
        shares = 100 * np.searchsorted(own, steps, side="right") / len(own)
        style: dict[str, Any] = {"color": colour(index), "ls": DASHES[index % len(DASHES)]}
        axes.step(steps, shares, where="post", label=label(str(method)), **style)
    axes.set_xlim(least, end)


def differences(rows: Sequence[Mapping[str, Any]], titles: Sequence[str]) -> bytes:
    """Draw paired differences with their intervals, given what each row compares."""
    compared = list(dict.fromkeys(titles))[:MOST_ROWS]
    figures = list(dict.fromkeys(row["figure"] for row in rows))
    with chart_style():
        size = (max(9, 3 + 2.2 * len(figures)), 1.4 + 0.35 * len(compared))
        figure = Figure(figsize=size, layout="constrained")
        panels = figure.subplots(1, len(figures), sharey=True, squeeze=False)[0]
        for row, title in zip(rows, titles, strict=True):
            if title in compared:
                axes = panels[figures.index(row["figure"])]
                name, scale = AXES.get(row["figure"], (row["figure"], 1))
                shade = GREY if row["within_noise"] else colour(0)
                at = scale * row["difference"], compared.index(title)
                axes.errorbar(*at, xerr=scale * row["interval"], fmt="o", color=shade, capsize=3)
                axes.set_xlabel(name)
        for axes in panels:
            axes.axvline(0, color="black", linewidth=0.8)
        panels[0].set_yticks(range(len(compared)), compared, parse_math=False)
        panels[0].set_ylim(len(compared) - 0.5, -0.5)
        heading = "Paired differences, with 95% intervals. Grey ones are within the noise"
        figure.suptitle(heading, x=0.02, ha="left")
        return as_png(figure)


def tenants_against_alpha(tenants: pd.DataFrame, title: str) -> bytes:
    """Draw the tenants of one list whose time changes most with α."""
    losses = tenants.groupby("tenant").loss_s.max().sort_values(ascending=False)
    shown = {"tenant_time_s": "Tied up", "wait_s": "Of that, waiting", "start_s": "First lift"}
    with chart_style():
        figure = Figure(figsize=(10, 3.8), layout="constrained")
        for axes, (measure, name) in zip(figure.subplots(1, 3), shown.items(), strict=True):
            for index, tenant in enumerate(losses.index[:MOST_CURVES]):
                own = tenants[tenants.tenant == tenant].sort_values("alpha")
                style = {"color": colour(index), "marker": MARKERS[index % len(MARKERS)]}
                axes.plot(own.alpha, own[measure] / 60, label=label(tenant), mfc="none", **style)
            axes.set(xlabel="α", ylabel=f"{name} (min)")
        figure.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=6)
        figure.suptitle(f"Each tenant of {title}", x=0.02, ha="left", parse_math=False)
        return as_png(figure)

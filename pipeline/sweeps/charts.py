"""A sweep's charts, from its table of jobs that have a plan, each with its `method`."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from railcrane.pipeline.report.charts.drawing import MARKERS, as_png, chart_style, label
from railcrane.pipeline.report.charts.palette import colour

MOST_METHODS = 30
MOST_TRAINS = 10
MEASURES = {"makespan_s": "Makespan (min)", "tenant_time_s": "Tenant time (min)"}
DASHES = ("-", "--", ":", "-.")
MOST_CURVES = 12
FIRST_MOMENT_S = 0.01


def gap_by_solver(jobs: pd.DataFrame) -> bytes:
    """Draw each run's distance from the best plan, and their mean."""
    means = jobs.groupby("method").above_best_pct.mean().sort_values().head(MOST_METHODS)
    with chart_style():
        figure = Figure(figsize=(9, 1.3 + 0.4 * len(means)), layout="constrained")
        axes = figure.subplots()
        for row, (name, mean) in enumerate(means.items()):
            gaps = jobs.above_best_pct[jobs.method == name]
            axes.barh(row, mean, 0.7, color=colour(0), alpha=0.25)
            heights = row + np.linspace(-0.25, 0.25, len(gaps) + 2)[1:-1]
            axes.plot(gaps, heights, "o", color=colour(0), ms=3.5, clip_on=False)
        labels = [f"{name} ({mean:.1f}%)" for name, mean in means.items()]
        axes.set_yticks(range(len(means)), labels, parse_math=False)
        axes.invert_yaxis()
        axes.set_xlim(0, max(axes.get_xlim()[1], 1))
        axes.set_xlabel("Above the sweep's best plan for the same problem (%)")
        axes.set_title("Gap by solver: each run, and the mean", loc="left")
        return as_png(figure)


def against_time(jobs: pd.DataFrame, title: str = "") -> bytes:
    """The mean gaps of `gaps_at`. Each job has its `trace`, and the `best` for its problem."""
    last_s = max(jobs.solve_s.max(), 10 * FIRST_MOMENT_S)
    moments = np.geomspace(FIRST_MOMENT_S, 1.05 * last_s, 200)
    with chart_style():
        figure = Figure(figsize=(9, 4.6), layout="constrained")
        plans, bounds = figure.subplots(1, 2, sharex=True, sharey=True)
        for index, method in enumerate(list(dict.fromkeys(jobs.method))[:MOST_CURVES]):
            own = jobs[jobs.method == method]
            runs = zip(own.trace, own.best, strict=True)
            gaps = np.mean([gaps_at(moments, trace, best) for trace, best in runs], axis=0)
            style = {"color": colour(index), "ls": DASHES[index % len(DASHES)]}
            plans.plot(moments, gaps[0], label=method, **style)
            if gaps[1].min() < 100:
                bounds.plot(moments, gaps[1], **style)
        plans.set_title("The plan, above the best plan", loc="left")
        bounds.set_title("The bound, below the best plan", loc="left")
        plans.set_xscale("log")
        plans.set_yscale("symlog", linthresh=0.1, linscale=0.5)
        plans.set_ylim(-0.02, 130)
        plans.set_ylabel("Mean gap (%); 100 while there is none")
        for axes in (plans, bounds):
            axes.set_xlabel("Solving time (s)")
            axes.xaxis.set_major_formatter("{x:g}")
            axes.yaxis.set_major_formatter("{x:g}")
        figure.legend(*plans.get_legend_handles_labels(), loc="outside lower center", ncols=5)
        if title:
            figure.suptitle(title, fontsize=10)
        return as_png(figure)


def gaps_at(moments: NDArray[np.float64], trace: list[Any], best: float) -> NDArray[np.float64]:
    """Work out a run's gaps at some moments.

    Two rows, for the plan and the bound: 100 |value − best| ÷ the larger of the two.

    That is at most 100, so a run that has no value yet can count as 100 in a mean.
    """
    elapsed_s, *values = np.array([[0, None, None], *trace], float).T
    current = np.array(values)[:, np.searchsorted(elapsed_s, moments, side="right") - 1]
    current = current.clip(min=0)  # a solver's first bounds may be negative
    gaps = 100 * abs(current - best) / np.maximum(current, best).clip(min=1e-9)
    return np.nan_to_num(gaps, nan=100)


def against_alpha(jobs: pd.DataFrame, title: str = "") -> bytes:
    """A row for each train. Lines are means over seeds and settings, and bands their range."""
    trains = list(dict.fromkeys(jobs.instance))[:MOST_TRAINS]
    solvers = list(dict.fromkeys(jobs.solver))
    with chart_style():
        figure = Figure(figsize=(9, 0.9 + 2.2 * len(trains)), layout="constrained")
        panels = figure.subplots(len(trains), len(MEASURES), sharex=True, squeeze=False)
        for train, row in zip(trains, panels, strict=True):
            for axes, (measure, name) in zip(row, MEASURES.items(), strict=True):
                _draw_measure(axes, jobs[jobs.instance == train], measure, solvers)
                axes.set_title(label(train), loc="left")
                axes.set_ylabel(name)
        for axes in panels[-1]:
            axes.set_xlabel("α")
            axes.set_xticks(sorted(set(jobs.alpha))[:: 1 + jobs.alpha.nunique() // 12])
        keys = panels[0, 0].get_legend_handles_labels()
        figure.legend(*keys, loc="outside lower center", ncols=5)
        if title:
            figure.suptitle(title, fontsize=10)
        return as_png(figure)


def _draw_measure(axes: Axes, jobs: pd.DataFrame, measure: str, solvers: list[str]) -> None:
    for index, solver in enumerate(solvers):
        own = jobs[jobs.solver == solver].astype({"alpha": float})
        minutes = own.groupby("alpha")[measure].agg(["mean", "min", "max"]) / 60
        marker = MARKERS[index % len(MARKERS)]
        dashes = DASHES[index % len(DASHES)]
        shade = colour(index)
        axes.plot(minutes["mean"], color=shade, marker=marker, ls=dashes, mfc="none", label=solver)
        band = minutes["min"], minutes["max"]
        axes.fill_between(minutes.index, *band, color=shade, alpha=0.15, lw=0)

"""report.html for simulated days: the distributions, the queue, and the plan against one day."""

from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from railcrane.pipeline.report.charts.drawing import as_chart, chart_style
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.report.page import render
from railcrane.pipeline.report.simulation.figures import (
    caveats,
    figures_grid,
    heading,
    unsafe_lines,
)
from railcrane.pipeline.report.words import Words
from railcrane.pipeline.sheets.diagnostics import warnings_in
from railcrane.solvers.simulation.study import Simulation

BLUE, ORANGE, GREY = "#0072b2", "#d55e00", "#999999"
MOMENTS = 145
HISTOGRAMS = ("turn_mean_s", "late_s", "tenant_time_s")


def simulation_page(outcome: Outcome, simulation: Simulation) -> str:
    """Make the report, as one HTML file that needs no other."""
    words = outcome.words
    drawers: dict[str, Callable[[Figure, Simulation, Words], None]] = {}
    if any(simulation.turns):
        drawers |= {"sim_turns": _draw_turns, "sim_queue": _draw_queue}
    if len(simulation.days) > 1:
        drawers["sim_by_day"] = _draw_days
    if simulation.first.planned.schedule:
        drawers["sim_against_plan"] = _draw_against_plan
    charts = {}
    with chart_style():
        for name, draw in drawers.items():
            figure = Figure(figsize=(10, 3), layout="constrained")
            draw(figure, simulation, words)
            charts[name] = as_chart(figure, [])
    first = simulation.first
    warnings = warnings_in(outcome.inputs.diagnostics, words.language)
    return render(
        "simulation.html",
        words,
        outcome=outcome,
        heading=heading(outcome, simulation, words),
        alerts=[*unsafe_lines(simulation, words), *warnings],
        caveats=caveats(outcome, words),
        figures=figures_grid(simulation, words),
        charts=charts,
        is_plan_whole=len(first.planned.schedule) >= len(first.evaluation.schedule),
    )


def _draw_turns(figure: Figure, simulation: Simulation, words: Words) -> None:
    minutes = [(end_s - start_s) / 60 for day in simulation.turns for start_s, end_s in day]
    axes = figure.subplots()
    axes.hist(minutes, bins=60, weights=np.full(len(minutes), 100 / len(minutes)), color=BLUE)
    axes.set(xlabel=words("sim_turn_axis"), ylabel=words("sim_trucks_axis"), xlim=(0, None))


def _draw_queue(figure: Figure, simulation: Simulation, words: Words) -> None:
    moments_s = np.linspace(0, max(simulation.values("makespan_s")), MOMENTS)
    queues = []
    for day in simulation.turns:
        starts_s, ends_s = np.sort(np.reshape(day, (-1, 2)), axis=0).T
        came, left = (np.searchsorted(times, moments_s, "right") for times in (starts_s, ends_s))
        queues.append(came - left)
    axes = figure.subplots()
    if len(queues) > 1:
        low, high = np.percentile(queues, [10, 90], axis=0)
        axes.fill_between(moments_s, low, high, color=BLUE, alpha=0.2, label=words("sim_band"))
    axes.plot(moments_s, np.mean(queues, axis=0), color=BLUE, label=words("sim_mean"))
    axes.set(ylabel=words("sim_queue_axis"), ylim=(0, None))
    figure.legend(loc="outside upper left", ncols=2)
    _show_times(axes, words)


def _draw_days(figure: Figure, simulation: Simulation, words: Words) -> None:
    names = [name for name in HISTOGRAMS if simulation.values(name)]
    for axes, name in zip(figure.subplots(1, len(names), squeeze=False)[0], names, strict=True):
        minutes = np.array(simulation.values(name)) / 60
        span = minutes.min(), max(minutes.max(), minutes.min() + 1)
        axes.hist(minutes, bins=12, range=span, color=BLUE)
        axes.set(xlabel=words(f"sim_{name}"), ylabel=words("sim_days_axis"))
        axes.yaxis.set_major_locator(MaxNLocator(integer=True))


def _draw_against_plan(figure: Figure, simulation: Simulation, words: Words) -> None:
    """Draw how many of the planned lifts had ended by each moment, by the plan and really."""
    first = simulation.first
    planned = {lift.container.key for lift in first.planned.schedule}
    axes = figure.subplots()
    for name, day, colour in (
        ("sim_planned", first.planned, GREY),
        ("sim_worked", first.evaluation, BLUE),
    ):
        ends_s = sorted(lift.end_s for lift in day.schedule if lift.container.key in planned)
        axes.step(
            [0, *ends_s], range(len(ends_s) + 1), where="post", color=colour, label=words(name)
        )
    dues_s = {first.problem.limits.deadline_s, *(wagon.due_s for wagon in first.problem.wagons)}
    for index, due_s in enumerate(sorted(filter(None, dues_s))):
        axes.axvline(due_s, color=ORANGE, ls=":", label=None if index else words("sim_departure"))
    axes.set(ylabel=words("sim_lifts_axis"), ylim=(0, None))
    figure.legend(loc="outside upper left", ncols=3)
    _show_times(axes, words)


def _show_times(axes: Axes, words: Words) -> None:
    end_s = axes.get_xlim()[1]
    step_s = next((step for step in (300, 900, 1800, 3600) if end_s / step <= 14), 3 * 3600)
    axes.set(xticks=np.arange(0, end_s, step_s), xlim=(0, end_s))
    if timetable := words.timetable:
        axes.xaxis.set_major_formatter(FuncFormatter(lambda at_s, _: timetable.clock(at_s, False)))
    else:
        axes.xaxis.set_major_formatter(FuncFormatter(lambda at_s, _: f"{at_s / 60:g}"))
        axes.set_xlabel(words("sim_minutes_axis"))

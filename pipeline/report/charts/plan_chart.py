"""The cranes' paths along the train, above the tenants' windows and the crowd in the yard."""

from itertools import accumulate
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator, MultipleLocator

from railcrane.pipeline.report.alerts import issue_line
from railcrane.pipeline.report.charts.drawing import as_chart, as_png, chart_style, label
from railcrane.pipeline.report.charts.fonts import BASE_FAMILIES, families_for
from railcrane.pipeline.report.charts.palette import GREY, INK, LOADED, colour
from railcrane.pipeline.report.charts.svg_chart import Chart
from railcrane.pipeline.report.crane_paths import (
    as_drawn,
    carrying_times,
    crane_paths,
    is_in_metres,
)
from railcrane.pipeline.report.outcome import Outcome, Standing
from railcrane.pipeline.report.rows import wagon_cells
from railcrane.pipeline.report.words import Words, width_of
from railcrane.solvers.check.evaluation import Evaluation
from railcrane.solvers.check.waits import Turn, Window
from railcrane.solvers.model.equipment import LiftKey, Move
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift

Stays = list[Window | Turn]

# Inches. The layout is fixed, because an automatic one takes longer than the solve.
WIDTH = 10.0
PATH_HEIGHT = 2.5
CROWD_HEIGHT = 0.8
TENANT_HEIGHT = 0.24
TOP = 0.55
GAP = 0.34
BOTTOM = 0.65
RIGHT = 0.4
PER_LETTER = 0.08
SHAPES = {Move.UNLOAD: "^", Move.LOAD: "v", Move.COLLECT: "o", Move.DELIVER: "s", Move.SHIFT: "x"}
FILLED = (Move.UNLOAD, Move.COLLECT)
MOST_FULL_ROWS = 20
"""The rows of more windows than this are lower."""
LOW_TENANT_HEIGHT = 0.15
UPRIGHT: dict[str, Any] = {"rotation": 90, "ha": "right", "va": "bottom", "fontsize": 9}
CRANE_STYLES = ("-", "--", ":", "-.")
TICK_STEPS_S = (10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 14_400, 43_200)


def plan_pictures(outcome: Outcome) -> tuple[Chart, bytes]:
    """The chart for a page, and the same as a PNG with a title."""
    words = outcome.words
    how = words("how", alpha=f"{outcome.settings.alpha:g}", solver=outcome.settings.method)
    with chart_style():
        figure = plan_figure(outcome.problem, outcome.plan, words)
        chart = as_chart(figure, _spots(outcome.problem, outcome.plan, words))
        _letter_tenants(figure.axes[1], words)
        name = label(outcome.inputs.name) if families_for(outcome.inputs.name) else words("title")
        title = f"{name} · {how} · {words.verdict(outcome.result)}"
        if outcome.standing is not Standing.IN_FORCE:
            title = f"{name} · {issue_line(outcome, words)}"
        top = 1 - 0.07 / figure.get_figheight()
        figure.suptitle(title, y=top, fontsize=10, family=list(families_for(name) or BASE_FAMILIES))
        return chart, as_png(figure)


def plan_chart(problem: Problem, plan: Evaluation, words: Words) -> Chart:
    """The chart of a plan for a page, with a spot to point at for each lift."""
    with chart_style():
        return as_chart(plan_figure(problem, plan, words), _spots(problem, plan, words))


def _letter_tenants(axes: Axes, words: Words) -> None:
    """A browser finds its own fonts. A PNG numbers a name that none has, as tenants.csv does."""
    names = [text.get_text() for text in axes.get_yticklabels()]
    shown = [
        name if families_for(name) else words("tenant_number", number=n)
        for n, name in enumerate(names, 1)
    ]
    families = list(families_for("".join(shown)) or BASE_FAMILIES)
    axes.set_yticks(range(len(names)), shown, family=families)


def _spots(problem: Problem, plan: Evaluation, words: Words) -> list[tuple[float, float, str]]:
    return [
        (*_mark(problem, lift), _details(problem, step, lift, words))
        for step, lift in enumerate(plan.schedule, 1)
    ]


def _mark(problem: Problem, lift: Lift) -> tuple[float, float]:
    """Find where a lift's marker goes: at its wagon, or else at its stack."""
    layout = problem.layout
    if lift.wagon and not layout.is_shaped:
        return middle_s(lift), lift.wagon.position
    pickup, setdown = layout.ends_of(lift)
    leaves_s, arrives_s = carrying_times(problem, lift)
    if pickup.along == setdown.along:
        time_s, point = middle_s(lift), pickup
    elif lift.container.move is Move.LOAD:
        time_s, point = arrives_s, setdown
    else:
        time_s, point = leaves_s, pickup
    return time_s, float(as_drawn(problem, np.array([point.along]))[0])


def _details(problem: Problem, step: int, lift: Lift, words: Words) -> str:
    container = lift.container
    wagon = (f"{words(key)} {value}" for key, value in wagon_cells(lift.wagon).items() if value)
    lines = [
        f"{step}. {container.name} · {words(container.move.value)}",
        words.tenant(container.tenant) if container.has_truck else "",
        " → ".join(words.ends(lift)) if problem.layout.has_stacks else "",
        ", ".join(wagon),
        words.interval((lift.start_s, lift.end_s)),
    ]
    return "\n".join(filter(None, lines))


def plan_figure(problem: Problem, plan: Evaluation, words: Words) -> Figure:
    """Draw a plan's chart. Its first axes hold the path. Call it inside `chart_style`."""
    rows = _stays_by_row(problem, plan, words)
    names = [label(name) for name, _ in rows]
    figure, (path, windows, crowd) = _layout(names)
    _draw_path(path, problem, plan, words)
    _draw_stays(windows, problem, [stays for _, stays in rows], names)
    _draw_crowd(crowd, problem, plan)
    path_title = "path_in_metres" if is_in_metres(problem) else "path"
    titles = path_title, "windows", "in_yard"
    if len(plan.stays) > len(plan.windows):
        titles = path_title, "windows_and_turns", "in_yard_with_trucks"
    for axes, title in zip((path, windows, crowd), titles, strict=True):
        axes.set_title(words(title), loc="left", y=1, fontsize=9, color="#444444")
        axes.tick_params(labelbottom=axes is crowd)
    _time_axis(crowd, max(plan.makespan_s, 60), words)
    _mark_moments([path, windows, crowd], problem, plan, words)
    return figure


def middle_s(lift: Lift) -> float:
    """The moment halfway through a lift."""
    return (lift.start_s + lift.end_s) / 2


def _stays_by_row(problem: Problem, plan: Evaluation, words: Words) -> list[tuple[str, Stays]]:
    """A named row for each window, and one for each firm's trucks at the stacks."""
    rows: list[tuple[str, Stays]] = [(words.visit(w.visit, problem), [w]) for w in plan.windows]
    by_firm: dict[str, Stays] = {}
    for turn in plan.turns:
        if turn.at_stacks:
            by_firm.setdefault(turn.tenant, []).append(turn)
    return rows + [(words.at_stacks(firm), turns) for firm, turns in sorted(by_firm.items())]


def _colour_of(tenant: str, problem: Problem) -> str:
    """Choose a tenant's colour, which is the same in every plan for these trains."""
    return colour(problem.tenants.index(tenant))


def _layout(names: list[str]) -> tuple[Figure, list[Axes]]:
    row = TENANT_HEIGHT if len(names) <= MOST_FULL_ROWS else LOW_TENANT_HEIGHT
    heights = [PATH_HEIGHT, max(row * len(names), 0.5), CROWD_HEIGHT]
    left = max(0.3 + PER_LETTER * max(map(width_of, names), default=0), 0.6)
    total = TOP + sum(heights) + 2 * GAP + BOTTOM
    figure = Figure(figsize=(WIDTH, total))
    top = total - TOP
    for height in heights:
        box = (left / WIDTH, (top - height) / total, 1 - (left + RIGHT) / WIDTH, height / total)
        figure.add_axes(box, sharex=figure.axes[0] if figure.axes else None)
        top -= height + GAP
    return figure, figure.axes


def _draw_cranes(axes: Axes, problem: Problem, plan: Evaluation, words: Words) -> list[Line2D]:
    """Draw the cranes' paths, and return the lines that need a key."""
    paths = crane_paths(problem, plan.schedule)
    lines = []
    for crane, coordinates in paths.coordinates.items():
        style = CRANE_STYLES[(crane - 1) % len(CRANE_STYLES)]
        name = words("crane_number", number=crane)
        shade = GREY if len(paths.coordinates) == 1 else "#555555"
        positions = as_drawn(problem, coordinates)
        lines += axes.plot(paths.times, positions, ls=style, color=shade, lw=1, label=name)
    return lines if len(lines) > 1 else []


def _draw_carrying(axes: Axes, problem: Problem, plan: Evaluation, words: Words) -> list[Line2D]:
    """Loaded travel, over the cranes' paths. Returns the keys for it and for empty travel."""
    if not problem.layout.has_stacks:
        return []
    segments = []
    for lift in plan.schedule:
        ends = np.array([point.along for point in problem.layout.ends_of(lift)])
        segments.append(np.transpose([carrying_times(problem, lift), as_drawn(problem, ends)]))
    width = 2.6 if len(segments) <= 150 else 1.6
    axes.add_collection(LineCollection(segments, colors=LOADED, linewidths=width, zorder=2.5))
    return [
        Line2D([], [], color=LOADED, lw=2.6, label=words("loaded_travel")),
        Line2D([], [], color=GREY, lw=1, label=words("empty_travel")),
    ]


def _draw_lifts(axes: Axes, problem: Problem, plan: Evaluation, words: Words) -> list[Line2D]:
    """Draw the lifts, and return their keys. A lift with no truck is in no tenant's colour."""
    count = len(plan.schedule)
    size = 7 if count <= 70 else 5 if count <= 150 else 3.5
    groups: dict[LiftKey, list[tuple[float, float]]] = {}
    for lift in plan.schedule:
        unit = lift.container
        own = _colour_of(unit.tenant, problem) if unit.has_truck else GREY
        groups.setdefault((own, unit.move), []).append(_mark(problem, lift))
    for (own, move), marks in groups.items():
        fill = own if move in FILLED else "white"
        style: dict[str, Any] = {"color": own, "mfc": fill, "ms": size, "mew": 1.3, "zorder": 3}
        axes.plot(*np.transpose(marks), SHAPES[move], **style)
    made = {Move.UNLOAD, Move.LOAD, *(move for _, move in groups)}
    fills = {move: INK if move in FILLED else "white" for move in SHAPES if move in made}
    return [
        Line2D([], [], color=INK, mfc=fill, marker=SHAPES[move], ls="", label=words(move.value))
        for move, fill in fills.items()
    ]


def _draw_path(axes: Axes, problem: Problem, plan: Evaluation, words: Words) -> None:
    cranes = _draw_cranes(axes, problem, plan, words)
    travel = _draw_carrying(axes, problem, plan, words)
    keys = _draw_lifts(axes, problem, plan, words)
    positions = [wagon.position for wagon in problem.wagons] or [1]
    if problem.layout.is_shaped:
        coordinates = np.array([problem.layout.at(wagon) for wagon in problem.wagons] or [0])
        positions = [round(at) for at in as_drawn(problem, coordinates)]
    if cranes or (travel and plan.schedule):
        positions += [round(edge) for edge in axes.dataLim.intervaly]
    margin = max(0.7, 0.03 * (max(positions) - min(positions)))
    axes.set_ylim(min(positions) - margin, max(positions) + margin)
    axes.yaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    tight = {"columnspacing": 1, "borderpad": 0, "handletextpad": 0.3, "ncols": 8}
    handles = [*cranes[: 8 - len(travel) - len(keys)], *travel, *keys]
    axes.legend(handles=handles, loc="lower right", bbox_to_anchor=(1, 1), **tight)


def _draw_stays(axes: Axes, problem: Problem, rows: list[Stays], names: list[str]) -> None:
    for index, stays in enumerate(rows):
        own = _colour_of(stays[0].tenant, problem)
        band = index - 0.33, 0.66
        lifts = [(x.start_s, x.end_s - x.start_s) for stay in stays for x in stay.lifts]
        axes.broken_barh([(stay.start_s, stay.length_s) for stay in stays], band, fc=own, alpha=0.3)
        axes.broken_barh(lifts, band, fc=own)
    axes.set_yticks(range(len(names)), names)
    axes.set_ylim(max(len(rows), 1) - 0.4, -0.6)
    axes.grid(axis="y", visible=False)


def _draw_crowd(axes: Axes, problem: Problem, plan: Evaluation) -> None:
    changes = sorted([(w.start_s, 1) for w in plan.stays] + [(w.end_s, -1) for w in plan.stays])
    times = [time for time, _ in changes]
    counts = list(accumulate(step for _, step in changes))
    axes.fill_between(times, counts, step="post", color="#bbbbbb", edgecolor="#555555")
    highest = max(plan.peak_tenants, 1)
    if problem.limits.max_tenants and problem.limits.max_tenants <= highest + 1:
        highest = max(highest, problem.limits.max_tenants)
        axes.axhline(problem.limits.max_tenants, color=INK, linestyle=":", linewidth=1)
    axes.set_ylim(0, highest * 1.15)
    axes.yaxis.set_major_locator(MaxNLocator(3, integer=True))


def _time_axis(axes: Axes, end_s: float, words: Words) -> None:
    step_s = next((step for step in TICK_STEPS_S if end_s / step <= 10), round(end_s / 10, -4))

    def tick(seconds: float, _: int) -> str:
        clock = words.timetable and words.timetable.clock(seconds, with_seconds=step_s < 60)
        return f"{seconds:.0f}\n{clock}" if clock else f"{seconds:.0f}"

    axes.set_xlim(-0.01 * end_s, 1.02 * end_s)
    axes.xaxis.set_major_locator(MultipleLocator(step_s))
    axes.xaxis.set_major_formatter(FuncFormatter(tick))
    axes.set_xlabel(words("time_axis"))


def _mark_moments(panels: list[Axes], problem: Problem, plan: Evaluation, words: Words) -> None:
    """The deadline, each train's departure and the moment of re-planning, if in view."""
    moments = {problem.limits.deadline_s: words("deadline")}
    for train in dict.fromkeys(wagon.train for wagon in problem.wagons):
        dues = [w.due_s for w in problem.wagons if w.train == train and w.due_s is not None]
        moments[max(dues, default=None)] = f"{label(train or '')} {words('deadline')}"
    if problem.replan.done or problem.replan.now_s:
        moments[problem.past.until_s] = words("replanned")
    _mark_breaks(panels, problem, plan, words)
    for time_s, name in moments.items():
        if time_s is not None and time_s <= 1.02 * plan.makespan_s:
            for axes in panels:
                axes.axvline(time_s, color=INK, linestyle="--", linewidth=0.8)
            place = panels[0].get_xaxis_transform()
            panels[0].text(time_s, 0.02, name, transform=place, **UPRIGHT)


def _mark_breaks(panels: list[Axes], problem: Problem, plan: Evaluation, words: Words) -> None:
    for start_s, end_s in (pause for pause in problem.limits.breaks if pause[0] < plan.makespan_s):
        for axes in panels:
            axes.axvspan(start_s, end_s, fc="#eeeeee", ec="#cccccc", hatch="//", lw=0, zorder=0)
        place = panels[0].get_xaxis_transform()
        middle = (start_s + end_s) / 2
        panels[0].text(middle, 0.97, words("break"), transform=place, ha="center", va="top", size=9)

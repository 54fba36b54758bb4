"""The trade-off curve's files: pareto.csv, each plan's schedule, and pareto.html."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from matplotlib.figure import Figure

from railcrane.pipeline.disk.files import write_csv, write_file
from railcrane.pipeline.report.alerts import unsafe_alerts
from railcrane.pipeline.report.charts.drawing import as_chart, chart_style
from railcrane.pipeline.report.charts.palette import GREY, colour
from railcrane.pipeline.report.charts.plan_chart import plan_chart
from railcrane.pipeline.report.charts.svg_chart import Chart
from railcrane.pipeline.report.data_files import write_schedule
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.report.page import render
from railcrane.pipeline.report.tables import Cell, Grid, PlanTables
from railcrane.pipeline.report.words import Words, in_minutes
from railcrane.pipeline.report.workbook.work_order import work_order
from railcrane.solvers.pareto.frontier import Curve, Point

MEASURES = ("makespan_s", "tenant_time_s", "weighted_tenant_time_s")
COLUMNS = ("plan", *MEASURES, "proved", "alpha_from", "alpha_to", "schedule", "work_order")


def write_curve(outcome: Outcome, at_points: list[Outcome], file: Callable[[str], Path]) -> None:
    """Write the documents of a run's trade-off curve, given the outcome of each of its points."""
    curve = outcome.curve
    assert curve is not None
    problem = outcome.problem
    words = outcome.words
    rows = []
    plans = []
    for number, point in enumerate(curve.points, 1):
        plan_rows = replace(outcome.rows, plan=point.plan)
        name = f"plans/plan-{number:02}.csv"
        write_schedule(file(name), plan_rows)
        workbook = f"plans/work-order-{number:02}.xlsx"
        write_file(file(workbook), work_order(at_points[number - 1]))
        alphas = [round(alpha, 4) for alpha in point.alphas] if point.alphas else [None, None]
        measures = (getattr(point.plan, name) for name in MEASURES)
        cells = (number, *measures, "yes" if point.proved else "no", *alphas, name, workbook)
        rows.append(dict(zip(COLUMNS, cells, strict=True)))
        chart = plan_chart(problem, point.plan, words)
        lifts = PlanTables(plan_rows, words).lifts()
        cost = _cost(curve, number, words)
        plans.append({"cost": cost, "chart": chart, "lifts": lifts, "work_order": workbook})
    write_csv(file("pareto.csv"), COLUMNS, rows)
    page = render(
        "pareto.html",
        words,
        name=outcome.inputs.name,
        unsafe=unsafe_alerts(outcome.plan.unsafe, words),
        curve=curve,
        weighted=problem.has_priorities,
        chart=_chart(curve, words),
        points=_table(curve, words),
        plans=plans,
        chosen=1 + [each.plan.schedule for each in at_points].index(outcome.plan.schedule),
    )
    write_file(file("pareto.html"), page)


def _cost(curve: Curve, number: int, words: Words) -> str:
    """A plan against the fastest, and against its neighbour on that side."""

    def against(other_number: int) -> str:
        point = curve.points[number - 1]
        other = curve.points[other_number - 1]
        crane = in_minutes(point.makespan_s - other.makespan_s)
        tenants = in_minutes(other.tenant_time_s - point.tenant_time_s)
        return words("trade", other=other_number, crane=crane, tenants=tenants)

    return " ".join(map(against, sorted({1, number - 1}))) if number > 1 else words("fastest")


def _chart(curve: Curve, words: Words) -> Chart:
    def draw(points: list[Point], style: str, **options: object) -> None:
        makespans = [p.makespan_s / 60 for p in points]
        tenant_times = [p.tenant_time_s / 60 for p in points]
        if points:
            axes.plot(makespans, tenant_times, style, **options)  # type: ignore[arg-type]

    with chart_style():
        figure = Figure(figsize=(10, 3.4))
        axes = figure.add_axes((0.08, 0.15, 0.88, 0.8))
        draw(curve.points, "-", color=GREY, linewidth=1, drawstyle="steps-post")
        for proved, fill, name in ((True, colour(0), "proved"), (False, "white", "unproved")):
            points = [point for point in curve.points if point.proved == proved]
            draw(points, "o", color=colour(0), mfc=fill, label=words(name))
        hollow = [point for point in curve.points if not point.alphas]
        draw(hollow, "s", color=colour(5), mfc="none", ms=10, label=words("no_alpha"))
        axes.set_xlabel(words("makespan_min"))
        axes.set_ylabel(words("tenant_min"))
        axes.legend(loc="upper right")
        spots = []
        for number, point in enumerate(curve.points, 1):
            tip = f"{words('point')} {number}\n{_cost(curve, number, words)}"
            spots.append((point.makespan_s / 60, point.tenant_time_s / 60, tip))
        return as_chart(figure, spots)


def _table(curve: Curve, words: Words) -> Grid:
    columns = ["point", "makespan_min", "tenant_min", "proof", "alphas"]
    rows: list[list[Cell]] = [
        [
            number,
            round(point.makespan_s / 60, 1),
            round(point.tenant_time_s / 60, 1),
            words("proved" if point.proved else "unproved"),
            "{:.2f} – {:.2f}".format(*point.alphas) if point.alphas else words("no_alpha"),
        ]
        for number, point in enumerate(curve.points, 1)
    ]
    return Grid(columns, list(map(words, columns)), rows)

"""The figures of simulated days: in result.json, and as a table for people."""

from dataclasses import astuple, replace
from statistics import fmean
from typing import TYPE_CHECKING, Any

from railcrane.pipeline.report.alerts import unsafe_alerts
from railcrane.pipeline.report.json_files import ResultFile
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.report.tables import Grid
from railcrane.pipeline.report.words import Words
from railcrane.solvers.check.waits import TenantFigures

if TYPE_CHECKING:
    from railcrane.solvers.simulation.study import Simulation

SCALES = {
    **dict.fromkeys(("turn_mean_s", "turn_p95_s", "turn_max_s", "late_s"), 1 / 60),
    **dict.fromkeys(("punctual_share", "on_time_share", "wrong_notice_share"), 100),
    **dict.fromkeys(("tenant_time_s", "makespan_s"), 1 / 60),
    **dict.fromkeys(("digs", "left_behind", "objective"), 1),
}
"""The figures that people are shown, with the factor to their minutes or their percent."""


def with_means(fields: ResultFile, outcome: Outcome, simulation: "Simulation") -> ResultFile:
    """Replace the first day's figures by the means over all days."""
    names = list(simulation.days[0])
    means: dict[str, Any] = {name: simulation.mean(name) for name in names}
    metrics = {name: means.pop(name) for name in simulation.metrics}
    busy_s = [means.pop(name) for name in list(means) if name.endswith("_busy_s")]
    intervals = {name: half for name in names if (half := simulation.interval(name)) is not None}
    unsafe = unsafe_lines(simulation, Words())
    timetable = outcome.settings.timetable
    return replace(
        fields,
        **means,
        policy=simulation.policy,
        days=len(simulation.days),
        intervals=intervals,
        busy_s=busy_s,
        metrics=metrics,
        tenants=_mean_by_tenant(simulation),
        finish_time=timetable and timetable.clock(means["makespan_s"]),
        issued=None,
        unsafe=unsafe,
        warnings=[*unsafe, *fields.warnings[len(fields.unsafe) :], *caveats(outcome, Words())],
    )


def _mean_by_tenant(simulation: "Simulation") -> list[TenantFigures]:
    """Take each tenant's mean figures, over the days on which it came."""
    days_of: dict[str, list[tuple[float, ...]]] = {}
    for figures in (figures for day in simulation.tenants for figures in day):
        days_of.setdefault(figures.tenant, []).append(astuple(figures)[1:])
    return [
        TenantFigures(tenant, *(round(fmean(values), 3) for values in zip(*days, strict=True)))
        for tenant, days in days_of.items()
    ]


def unsafe_lines(simulation: "Simulation", words: Words) -> list[str]:
    """Say why wagons must not leave, on the first day on which any must not."""
    if simulation.unsafe is None:
        return []
    number, day = simulation.unsafe
    alerts = unsafe_alerts(day.evaluation.unsafe, words)
    return [words("on_day", number=number, text=alert) for alert in alerts]


def caveats(outcome: Outcome, words: Words) -> list[str]:
    """List what a reader must know to take the figures rightly."""
    settings = outcome.settings
    lines = [] if settings.actual else [words("noise_is_assumed")]
    return [words("no_real_policy"), *lines] if settings.policy == "hindsight" else lines


def heading(outcome: Outcome, simulation: "Simulation", words: Words) -> str:
    """Say which days were worked, and by which policy."""
    key = "recorded_day" if outcome.settings.actual else "drawn_days"
    key = "days_in_turn" if outcome.settings.is_a_week else key
    return words(key, policy=simulation.policy, count=len(simulation.days))


def figures_grid(simulation: "Simulation", words: Words) -> Grid:
    """Make the table of each figure's mean, its interval and its range."""
    titles = {name: words(f"sim_{name}") for name in SCALES}
    busy = [name for name in simulation.days[0] if name.endswith("_busy_s")]
    busy = [name for name in busy if name not in simulation.metrics]
    titles |= {name: words("sim_busy_s", number=at) for at, name in enumerate(busy, 1)}
    titles |= {name: name for name in simulation.metrics}
    rows: list[list[Any]] = []
    for name, title in titles.items():
        values = simulation.values(name)
        if values and (any(values) or name not in ("digs", "left_behind")):
            cells = simulation.mean(name), simulation.interval(name), min(values), max(values)
            scale = SCALES.get(name, 1 / 60 if name in busy else 1)
            rows.append([title, *("" if x is None else round(x * scale, 1) for x in cells)])
    columns = ["sim_figure", "sim_mean", "sim_interval", "sim_least", "sim_most"]
    return Grid(columns, list(map(words, columns)), rows)

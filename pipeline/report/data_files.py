"""The files that programs read: the CSV and JSON files."""

from collections.abc import Callable, Iterable
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from railcrane.pipeline.disk.files import write_csv, write_file, write_json
from railcrane.pipeline.disk.record import FORMAT_VERSION
from railcrane.pipeline.inputs import Inputs
from railcrane.pipeline.manifest.portbase.writer import as_loaded
from railcrane.pipeline.manifest.writer import stock_bytes
from railcrane.pipeline.report.alerts import unsafe_alerts
from railcrane.pipeline.report.json_files import ResultFile
from railcrane.pipeline.report.left_behind import left_behind
from railcrane.pipeline.report.outcome import Outcome, Standing
from railcrane.pipeline.report.rows import (
    SCHEDULE_COLUMNS,
    TENANT_COLUMNS,
    TRUCK_COLUMNS,
    WAIT_COLUMNS,
    PlanRows,
    Row,
    columns_in_use,
)
from railcrane.pipeline.report.search_notes import search_notes
from railcrane.pipeline.report.simulation.figures import with_means
from railcrane.pipeline.report.words import Words
from railcrane.pipeline.settings.groups import Settings
from railcrane.pipeline.sheets.diagnostics import notes_in, warnings_for_drivers
from railcrane.solvers.check.evaluation import MEASURES
from railcrane.solvers.check.result import Result
from railcrane.solvers.check.waits import tenant_figures

LOADING_COLUMNS = (
    *("train", "wagon", "wagon_number", "wagon_type", "wagon_ft", "destination"),
    *("containers", "sizes", "offsets_ft", "tiers", "loaded_ft"),
    *("weight_t", "payload_t", "tare_t", "axle_t", "max_axle_t"),
)


def write_data_files(outcome: Outcome, file: Callable[[str], Path]) -> None:
    """Write a plan's tables, for other systems to read."""
    plan_rows = outcome.rows
    words = outcome.words
    write_schedule(file("schedule.csv"), plan_rows)
    write_json(file("schedule.json"), schedule_rows(plan_rows))
    tenants = plan_rows.tenants()
    extra = columns_in_use(tenants, "priority start_time end_time train")
    write_csv(file("tenants.csv"), [*TENANT_COLUMNS, *extra, *WAIT_COLUMNS], tenants)
    if trucks := plan_rows.trucks():
        extra = columns_in_use(trucks, "ready_time end_time")
        write_csv(file("trucks.csv"), [*TRUCK_COLUMNS, *extra], trucks)
    write_csv(file("loading.csv"), LOADING_COLUMNS, map(_with_units, plan_rows.wagons()))
    if simulation := outcome.simulation:
        days = [{"day": number} | day for number, day in enumerate(simulation.days, 1)]
        write_csv(file("days.csv"), list(days[0]), days)
    if outcome.problem.layout.has_stacks:
        problem, plan = outcome.problem, outcome.plan
        if simulation and simulation.last and outcome.inputs.next_days:
            problem, plan = simulation.last.problem, simulation.last.evaluation
        write_file(file("stock.csv"), stock_bytes(problem, plan.schedule))
    composition = None if simulation else outcome.inputs.composition
    if composition and (
        message := as_loaded(composition, outcome.problem.wagons, plan_rows.departs)
    ):
        write_json(file("train-composition.json"), message)
    if outcome.problem.allow.left_behind:
        columns = "container", "tenant", "reason"
        write_csv(file("left-behind.csv"), columns, left_behind(plan_rows, words))


def write_schedule(path: Path, plan_rows: PlanRows) -> None:
    """Write one row for each lift, with the optional columns that the plan uses."""
    rows = plan_rows.lifts()
    write_csv(path, _schedule_columns(plan_rows, rows), rows)


def schedule_rows(plan_rows: PlanRows) -> list[Row]:
    """List the rows of schedule.json, as `ScheduledLift` declares them."""
    rows = plan_rows.lifts()
    columns = _schedule_columns(plan_rows, rows)
    return [{name: None if row[name] == "" else row[name] for name in columns} for row in rows]


def _schedule_columns(plan_rows: PlanRows, rows: list[Row]) -> list[str]:
    train = ["train"] if plan_rows.problem.trains else []
    extra = columns_in_use(rows, "wagon_number start_time end_time offset_ft tier crane")
    at_stacks = ["stack", "digs", "to_stack"] if plan_rows.problem.layout.has_stacks else []
    return [
        *SCHEDULE_COLUMNS,
        *train,
        *extra,
        *at_stacks,
        *columns_in_use(rows, "from_train from_wagon"),
    ]


def result_fields(
    settings: Settings, inputs: Inputs, result: Result, outcome: Outcome | None
) -> dict[str, Any]:
    """Gather the contents of result.json. `outcome` is None if there is no plan."""
    plan = result.evaluation
    savings = {saving.against: saving for saving in outcome.savings} if outcome else {}
    own = savings["own_plan"].other if "own_plan" in savings else None
    others = {name: s.other.objective for name, s in savings.items() if s.other and s.counts}
    unsafe = unsafe_alerts(plan.unsafe, Words()) if plan else []
    measures: dict[str, Any] = {name: getattr(plan, name, None) for name in MEASURES}
    timetable = settings.timetable
    is_issued = outcome is not None and outcome.standing is not Standing.DRAFT
    fields = ResultFile(
        unsafe=unsafe,
        status=result.status,
        objective=result.objective,
        lower_bound=result.lower_bound,
        gap=result.gap,
        **measures,
        left_behind=len(plan.left_behind) if plan else None,
        most_loadable_ft=result.most_loadable_ft,
        called_early=_by_tenant(plan.called_early) if plan else None,
        promise_cost=outcome.changes.promise_cost if outcome and outcome.changes else None,
        moved_loads=len(plan.moved_loads) if plan else None,
        revision=inputs.revision,
        issued=outcome.issued.isoformat() if is_issued and outcome else None,
        finish_time=timetable.clock(plan.makespan_s) if plan and timetable else None,
        solve_s=round(result.solve_s, 4),
        solver=settings.method,
        plan_method=result.plan_method,
        bound_method=result.bound_method,
        alpha=settings.alpha,
        seed=settings.seed,
        start_objective=result.start_objective,
        sweep_objective=others.get("sweep"),
        by_tenant_objective=others.get("by_tenant"),
        fcfs_objective=others.get("fcfs"),
        nearest_objective=others.get("nearest"),
        own_plan_objective=others.get("own_plan"),
        own_plan_violations=list(map(str, own.violations)) if own else None,
        earliest_finish_s=result.earliest_finish_s,
        reason=result.reason,
        ways_out=list(result.ways_out),
        warnings=[*unsafe, *warnings_for_drivers(inputs.diagnostics)],
        interrupted=result.interrupted,
        format_version=FORMAT_VERSION,
        tenants=tenant_figures(plan.stays) if plan else [],
        metrics=dict(outcome.metrics) if outcome else {},
        notes=[*notes_in(inputs.diagnostics, "en"), *(search_notes(outcome) if outcome else ())],
    )
    if outcome and outcome.holding:
        on_time_share, finish_s = outcome.holding.on_time_share, outcome.holding.finish_s
        fields = replace(fields, on_time_share=on_time_share, reliable_finish_s=finish_s)
    if outcome and outcome.simulation:
        fields = with_means(fields, outcome, outcome.simulation)
    return asdict(fields)


def _by_tenant(called_early: Iterable[tuple[str, float]]) -> dict[str, float]:
    """Add up how early each tenant is called, over its windows."""
    sums: dict[str, float] = {}
    for tenant, early_s in called_early:
        sums[tenant] = round(sums.get(tenant, 0) + early_s, 3)
    return sums


def _with_units(row: dict[str, Any]) -> dict[str, Any]:
    """Add to a wagon's row its units, from front to rear and bottom before top."""
    lists = {
        "containers": [unit.name for unit, _ in row["leaves"]],
        "sizes": [unit.size or "" for unit, _ in row["leaves"]],
        "offsets_ft": [place.offset_ft for _, place in row["leaves"]],
        "tiers": [place.tier for _, place in row["leaves"]],
    }
    return row | {name: "; ".join(map(str, values)) for name, values in lists.items()}

"""Sums a sweep up from its jobs' folders: tables, charts, failures and the exit status."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd

from railcrane.pipeline.disk.files import write_file, write_frame
from railcrane.pipeline.disk.own_files import OwnFiles
from railcrane.pipeline.disk.record import METHODS, Exit, Record, method_of, status_of, train_of
from railcrane.pipeline.disk.sweep_record import INCIDENTAL, Sweep
from railcrane.pipeline.report.screen import console
from railcrane.pipeline.sweeps import charts, paper
from railcrane.pipeline.sweeps.extra_cranes import show_extra_cranes
from railcrane.pipeline.sweeps.paired import show_differences
from railcrane.solvers.model.wording import counted

Jobs = list[tuple[Path, Record]]

KEYS = ["instance", "solver", "alpha", "seed"]
TIMES = ["makespan_s", "tenant_time_s"]
MEASURES = ["objective", "lower_bound", "gap", *TIMES, "mean_tenants", "solve_s"]
TURNS = ["turn_mean_s", "turn_p95_s", "turn_max_s"]
AIMS = ["left_behind", "loaded_ft", "late_s"]
# Settings that make another problem of the same train, so that objectives do not compare.
PROBLEM_SETTINGS = (
    *("instance.", "crane.", "deadline_s", "departure", "start_time", "resume", "done"),
    *("now", "promises", "breaks", "allow.", "max_", "separation", "terminal", "sheet", "sizes"),
    *("dangerous_goods", "windows.", "noise", "days", "actual"),
)
MOST_SHOWN = 60


def summarise(sweep: Sweep, jobs: Jobs) -> Exit:
    """Show and write a sweep's summary. Returns its exit status."""
    if not jobs:
        return Exit.OK
    own = OwnFiles(sweep.folder)
    own.count_as_ours(sweep.files)
    names = []

    def file(name: str) -> Path:
        names.append(name)
        return own.claim(name)

    with own.writing():
        _write_summary(sweep, jobs, file)
        own.commit(dropped=sweep.files)
    sweep.files = names
    is_study = jobs[0][1].params.get("study") == "paper"
    status = _show_failures(sweep, jobs, time_out_is_a_result=is_study)
    console.show_files(sweep.folder, sweep.files)
    return status


def _write_summary(sweep: Sweep, jobs: Jobs, file: Callable[[str], Path]) -> None:
    varied = _varied_settings(jobs)
    table = _job_table(sweep, jobs, varied)
    groups = _over_seeds(table, varied)
    write_frame(file("summary.csv"), table)
    if len(groups) < len(table):
        write_frame(file("summary-seeds.csv"), groups)
    planned = table.dropna(subset="objective")
    study = jobs[0][1].params.get("study")
    is_simulated = any(record.params.get("policy") for _, record in jobs)
    if not (planned.empty or is_simulated):
        methods = [name for name in varied if not name.startswith(PROBLEM_SETTINGS)]
        write_file(file("gap-by-solver.png"), charts.gap_by_solver(planned, methods))
        write_file(file("against-alpha.png"), charts.against_alpha(planned))
        traces = pd.Series([record.trace for _, record in jobs])
        timed = table.assign(trace=traces, best=_best(table, varied))
        timed = timed.dropna(subset=["best", "solve_s"])
        caveat = paper.CAVEAT if study == "paper" else ""
        write_file(file("against-time.png"), charts.against_time(timed, methods, caveat))
    if study == "paper" and not planned.empty:
        paper.write_study(table, jobs[0][1].params, file)
    else:
        _show(groups, several_seeds=len(groups) < len(table))
    if is_simulated:
        has_days = [(sweep.folder / job / "days.csv").is_file() for job in planned.job]
        show_differences(sweep.folder, planned.loc[has_days], varied, file)
    elif "crane.count" in varied and not planned.empty:
        show_extra_cranes(planned, varied, file)
    if study == "tune" and not planned.empty:
        best = planned.sort_values("objective").iloc[0]
        settings = " ".join(f"{name}={best[name]}" for name in varied)
        console.say(f"\nBest: {best.objective:.10g} with {settings}", "bold")


def _varied_settings(jobs: Jobs) -> list[str]:
    """The settings that differ between jobs, beyond those that every summary has."""
    values: dict[str, set[str]] = {}
    for _, record in jobs:
        for name, value in record.params.items():
            follows_seed = name == "instance.seed" and value == record.params.get("seed")
            if not follows_seed and not name.startswith(INCIDENTAL):
                values.setdefault(name, set()).add(str(value))
    varied = [name for name, seen in values.items() if len(seen) > 1]
    for name in [name for name in varied if name.startswith("noise.")]:
        pairs = {(record.params.get("noise"), record.params.get(name)) for _, record in jobs}
        if len(pairs) == len(values["noise"]):  # it only follows from the preset
            varied.remove(name)
    return [name for name in varied if name not in (*KEYS, "manifest")]


def _job_table(sweep: Sweep, jobs: Jobs, varied: list[str]) -> pd.DataFrame:
    rows = []
    for folder, record in jobs:
        params = record.params
        measures = record.measures(folder)
        status = "interrupted" if record.exit_status == Exit.INTERRUPTED else status_of(measures)
        train = train_of(params, record.train)
        rows.append(
            {"job": folder.relative_to(sweep.folder).as_posix(), "instance": train}
            | {"solver": method_of(params)}
            | {name: params.get(name) for name in ("alpha", "seed")}
            | {name: "" if params.get(name) is None else str(params[name]) for name in varied}
            | {"status": status}
            | {name: measures.get(name) for name in MEASURES}
            | {"message": record.message}
            | {name: measures.get(name) for name in METHODS}
        )
    table = pd.DataFrame(rows).astype(dict.fromkeys(MEASURES, float))
    best = _best(table, varied)
    above = (100 * (table.objective - best) / best.where(best > 0, 1)).round(4)
    table.insert(list(table).index("message"), "above_best_pct", above)
    turns = pd.DataFrame([record.measures(folder) for folder, record in jobs], columns=TURNS)
    table = pd.concat([table, turns.astype(float).dropna(axis=1, how="all")], axis=1)
    ways = "allow.late", "allow.left_behind", "policy"
    if any(record.params.get(way) for _, record in jobs for way in ways):
        aims = pd.DataFrame([record.measures(folder) for folder, record in jobs], columns=AIMS)
        table = pd.concat([table, aims], axis=1)
    return table


def _best(table: pd.DataFrame, varied: list[str]) -> pd.Series:
    """By job: the sweep's least objective for the same problem."""
    problem = ["instance", "alpha", *(name for name in varied if name.startswith(PROBLEM_SETTINGS))]
    return table.groupby(problem, dropna=False, sort=False).objective.transform("min")


def _over_seeds(table: pd.DataFrame, varied: list[str]) -> pd.DataFrame:
    groups = table.groupby([*KEYS[:-1], *varied], dropna=False, sort=False)
    return groups.agg(
        runs=("job", "size"),
        status=("status", lambda statuses: "/".join(dict.fromkeys(statuses))),
        objective=("objective", "mean"),
        objective_sd=("objective", "std"),
        objective_min=("objective", "min"),
        objective_max=("objective", "max"),
        **{name: (name, "mean") for name in ("above_best_pct", *TIMES, "solve_s")},
        **{name: (name, "mean") for name in (*TURNS, "late_s") if name in table},
    ).reset_index()


def _show(groups: pd.DataFrame, several_seeds: bool) -> None:
    spread = ["runs", "objective_sd", "objective_min", "objective_max"]
    shown = groups if several_seeds else groups.drop(columns=spread)
    measures = list(shown.loc[:, "objective":].columns)
    shown = shown.head(MOST_SHOWN).assign(
        **{
            name: shown[name].map("{:.2f}".format, na_action="ignore").fillna("-")
            for name in measures
        }
    )
    console.say()
    console.show_table(list(shown.columns), shown.to_numpy().tolist(), names=2)
    if len(groups) > MOST_SHOWN:
        console.say(f"  and {len(groups) - MOST_SHOWN} more rows")


def _show_failures(sweep: Sweep, jobs: Jobs, time_out_is_a_result: bool) -> Exit:
    failed = [
        (folder, record)
        for folder, record in jobs
        if record.exit_status not in (Exit.OK, Exit.INTERRUPTED)
        and not (time_out_is_a_result and record.measures(folder).get("status") == "unknown")
    ]
    if failed:
        console.complain(f"\n{len(failed)} of {counted(len(jobs), 'job')} failed:")
    for folder, record in failed:
        reason = record.message or "; ".join(record.measures(folder).get("unsafe", ()))
        console.complain(f"  #{folder.relative_to(sweep.folder)} {record.name}: {reason}")
    return Exit(min((record.exit_status for _, record in failed), default=Exit.OK))

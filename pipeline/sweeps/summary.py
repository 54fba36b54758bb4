"""Sums a sweep up from its jobs' folders: tables, charts, failures and the exit status."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd

from railcrane.pipeline.disk.files import write_file, write_frame
from railcrane.pipeline.disk.own_files import OwnFiles
from railcrane.pipeline.disk.record import Exit
from railcrane.pipeline.disk.sweep_record import Sweep
from railcrane.pipeline.report.screen import console
from railcrane.pipeline.sweeps import answer_charts, charts, paired, paper
from railcrane.pipeline.sweeps.extra_cranes import show_extra_cranes
from railcrane.pipeline.sweeps.jobs import (
    KEYS,
    TIMES,
    TURNS,
    Job,
    best_objectives,
    factors_of,
    job_table,
    jobs_of,
    metrics_of,
    varied_settings,
)
from railcrane.pipeline.sweeps.profiles import method_name, method_settings, profile_tables
from railcrane.pipeline.sweeps.tenants import show_tenants
from railcrane.solvers.model.wording import counted, listed

File = Callable[[str], Path]
"""Gives the path for a file of the sweep."""

MOST_SHOWN = 60
SHOWN_OF_PLANS = ("objective", *TIMES, "late_s")
SHOWN_OF_DAYS = ("turn_mean_s", "turn_max_s", "late_s", "punctual_share")


def summarise(sweep: Sweep) -> Exit:
    """Show and write a sweep's summary. Returns its exit status."""
    if not (jobs := jobs_of(sweep)):
        return Exit.OK
    own = OwnFiles(sweep.folder)
    own.count_as_ours(sweep.files)
    names = []

    def file(name: str) -> Path:
        names.append(name)
        return own.claim(name)

    with own.writing():
        _write_summary(jobs, file)
        own.commit(dropped=sweep.files)
    sweep.files = names
    _show_notes(jobs)
    status = _show_failures(jobs, time_out_is_a_result=jobs[0].setting("study") == "paper")
    console.show_files(sweep.folder, sweep.files)
    return status


def _write_summary(jobs: list[Job], file: File) -> None:
    varied, factors, study = varied_settings(jobs), factors_of(jobs), jobs[0].setting("study")
    table = job_table(jobs)
    groups = _over_seeds(table, varied, metrics_of(jobs))
    write_frame(file("summary.csv"), table)
    if len(groups) < len(table):
        write_frame(file("summary-seeds.csv"), groups)
    planned = [job for job in jobs if job.measures.get("objective") is not None]
    if study == "paper" and planned:
        paper.write_study(table, jobs[0].record.params, file)
    else:
        _show(groups, several_seeds=len(groups) < len(table))
    if not planned:
        return
    _draw_methods(jobs, table, factors, file)
    if study == "tune":
        best = table.sort_values("objective").iloc[0]
        settings = " ".join(f"{name}={best[name]}" for name in varied)
        console.say(f"\nBest: {best.objective:.10g} with {settings}", "bold")
    elif study != "paper":
        _show_differences(jobs, factors, file)
        show_tenants(planned, factors, file)
    if "crane.count" in factors:
        show_extra_cranes(planned, file)


def _draw_methods(jobs: list[Job], table: pd.DataFrame, factors: list[str], file: File) -> None:
    """Draw how near the best each method comes, and how soon."""
    settings = method_settings(jobs, factors)
    is_simulated = any(job.setting("policy") for job in jobs)
    if settings:
        above_pct, slower = profile_tables(jobs, settings)
        if len(above_pct) > 1 or not is_simulated:
            picture = answer_charts.profiles(above_pct, None if is_simulated else slower)
            write_file(file("profiles.png"), picture)
    if is_simulated:
        return
    table = table.assign(
        method=[method_name(job, settings) for job in jobs],
        trace=pd.Series([job.record.trace for job in jobs]),
        best=table.job.map(best_objectives(jobs)),
    )
    write_file(file("gap-by-solver.png"), charts.gap_by_solver(table.dropna(subset="best")))
    write_file(file("against-alpha.png"), charts.against_alpha(table.dropna(subset="objective")))
    table["best"] = table.groupby("problem").best.transform("min")
    caveat = paper.CAVEAT if jobs[0].setting("study") == "paper" else ""
    timed = table.dropna(subset=["best", "solve_s"])
    write_file(file("against-time.png"), charts.against_time(timed, caveat))


def _show_differences(jobs: list[Job], factors: list[str], file: File) -> None:
    """Write the means and the paired differences, and show the main ones that have an interval."""
    seen, figures = paired.observations(jobs, factors), paired.figures_of(jobs)
    rows = list(paired.differences(seen, factors, figures))
    for name, own in (
        ("means.csv", list(paired.means(seen, factors, figures))),
        ("paired.csv", rows),
    ):
        if own:
            write_frame(file(name), pd.DataFrame(own))
    has_turns = any(row["figure"] == "turn_mean_s" and row["over"] == "days" for row in rows)
    main = [*(SHOWN_OF_DAYS if has_turns else SHOWN_OF_PLANS), *metrics_of(jobs)]
    rows = [x for x in rows if x["figure"] in main and (x["samples"] > 1 or x["over"] == "days")]
    if not rows:
        return
    titles = []
    for row in rows:
        held = ", ".join(f"{name}={row[name]}" for name in factors if row[name])
        title = f"{row['setting']}={row['value']} against {row['against']}"
        titles.append(f"{title} ({held})" if held else title)
    console.say(f"\nPaired over the same {rows[0]['over']}, with 95% confidence intervals", "bold")
    lines = []
    for title, row in zip(titles, rows, strict=True):
        lines.append([title, row["figure"], *paired.cells_of(row)])
    console.show_table(["", "figure", "pairs", "from", "to", "difference"], lines[:MOST_SHOWN], 2)
    if len(lines) > MOST_SHOWN:
        console.say(f"  and {len(lines) - MOST_SHOWN} more in paired.csv")
    if any(row["left_out"] for row in rows):
        console.say("  Pairs without two comparable plans are left out; paired.csv counts them.")
    if all(row["interval"] is not None for row in rows):
        write_file(file("differences.png"), answer_charts.differences(rows, titles))


def _over_seeds(table: pd.DataFrame, varied: list[str], metrics: list[str]) -> pd.DataFrame:
    if "late_s" in table:
        is_late = (table.late_s > 0) & table.status.isin(["optimal", "feasible"])
        table = table.assign(status=table.status.mask(is_late, table.status + ", late"))
    groups = table.groupby([*KEYS[:-1], *varied], dropna=False, sort=False)
    return groups.agg(
        runs=("job", "size"),
        status=("status", lambda statuses: "/".join(dict.fromkeys(statuses))),
        objective=("objective", "mean"),
        objective_sd=("objective", "std"),
        objective_min=("objective", "min"),
        objective_max=("objective", "max"),
        **{name: (name, "mean") for name in ("above_best_pct", *TIMES, "solve_s")},
        **{name: (name, "mean") for name in (*TURNS, "late_s", *metrics) if name in table},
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


def _show_notes(jobs: list[Job]) -> None:
    """Print each of the jobs' warnings and notes once, with the jobs that have it."""
    jobs_with: dict[str, list[str]] = {}
    for job in jobs:
        for note in job.notes:
            jobs_with.setdefault(note, []).append(f"#{job.name}")
    if jobs_with:
        console.say("\nNotes", "bold")
    for note, names in list(jobs_with.items())[:MOST_SHOWN]:
        console.say(f"  {'all' if len(names) == len(jobs) else listed(names)}: {note}", "yellow")
    if len(jobs_with) > MOST_SHOWN:
        console.say(f"  and {len(jobs_with) - MOST_SHOWN} more in summary.csv")


def _show_failures(jobs: list[Job], time_out_is_a_result: bool) -> Exit:
    failed = []
    for job in jobs:
        is_result = time_out_is_a_result and job.status == "unknown"
        if job.record.exit_status not in (Exit.OK, Exit.INTERRUPTED) and not is_result:
            failed.append(job)
    if failed:
        console.complain(f"\n{len(failed)} of {counted(len(jobs), 'job')} failed:")
    for job in failed:
        reason = job.record.message or "; ".join(job.measures.get("unsafe", ()))
        console.complain(f"  #{job.name} {job.record.name}: {reason}")
    return Exit(min((job.record.exit_status for job in failed), default=Exit.OK))

"""Sets two runs or sweeps side by side, and says whether a rerun matches its original."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from railcrane.pipeline.disk.record import RECORD_FILE, Record
from railcrane.pipeline.disk.sweep_record import SWEEP_FILE, Sweep
from railcrane.pipeline.report.screen import console
from railcrane.pipeline.sweeps import paired
from railcrane.pipeline.sweeps.jobs import KEYS, Job, jobs_of, varied_settings
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import counted

SAME_PLAN = "matches"
SAME_VALUE = "matches, with another plan"
OTHER_PROBLEM = "another problem"
ONLY_WHERE = ("tracking", "hydra")


def open_jobs(folder: Path) -> list[Job]:
    """Open a sweep's jobs, or a single run. Raises InputError if the folder has neither."""
    if record := Record.open(folder):
        return [Job(folder.name, folder, record)]
    if not (sweep := Sweep.open(folder)):
        raise InputError(f"{folder} is no run or sweep: it has no {RECORD_FILE} or {SWEEP_FILE}")
    if not (jobs := jobs_of(sweep)):
        raise InputError(f"no job of the sweep in {folder} has ended")
    return jobs


def verdict_on(one: Job, other: Job) -> str:
    """Say in a few words how one job's result stands to another's."""
    before, after = (job.measures.get("objective") for job in (one, other))
    if before is None or after is None:
        is_same = before == after and one.status == other.status
        return SAME_PLAN if is_same else f"differs: {one.status}, then {other.status}"
    if one.problem != other.problem:
        return OTHER_PROBLEM
    if before != after:
        return f"differs by {100 * (after - before) / (before or 1):+.3g}%"
    for name in ("late_s", "loaded_ft"):
        if one.measures.get(name, 0) != other.measures.get(name, 0):
            return f"differs in {name}"
    is_same = one.record.schedule_sha256 in ("", other.record.schedule_sha256)
    return SAME_PLAN if is_same else SAME_VALUE


def show_rerun(originals: list[Job], repeats: list[Job]) -> None:
    """Say whether each result of a rerun matches the one that it repeats."""
    by_id = {job.record.id: job for job in originals}
    pairs = [(by_id[x.record.rerun_of], x) for x in repeats if x.record.rerun_of in by_id]
    console.say("\nAgainst the original", "bold")
    _show_pairs(pairs, ("then", "now"))
    if unmatched := len(repeats) - len(pairs):
        console.say(f"  {counted(unmatched, 'job')} had no result before.")
    differing = [new for old, new in pairs if verdict_on(old, new).startswith("differs")]
    if any(not job.setting("work_limit") for job in differing):
        console.say("  Under a time_limit, only proved results repeat. With work_limit all do.")


def show_comparison(first: list[Job], second: list[Job]) -> None:
    """Show what differs between two runs or sweeps: in settings, files, versions and results."""
    _show_differing("Settings", first, second, lambda job: job.record.params)
    _show_differing("Input files, by checksum", first, second, _checksums)
    _show_differing("Versions", first, second, lambda job: job.record.versions)
    console.say("\nResults", "bold")
    if len(first) == len(second) == 1:
        _show_figures(first[0], second[0])
        return
    settings = [name for name in (*KEYS, *varied_settings(first)) if _varies(first, name)]
    settings += [name for name in (*KEYS, *varied_settings(second)) if _varies(second, name)]
    settings = [name for name in settings if _values(first, name) & _values(second, name)]
    pairs = []
    for one in first:
        alike = (x for x in second if all(x.setting(s) == one.setting(s) for s in settings))
        pairs += [(one, other) for other in alike]
    _show_pairs(pairs, ("A", "B"))
    for side, jobs, taken in zip("AB", (first, second), zip(*pairs, strict=True), strict=False):
        if alone := [job.record.name for job in jobs if job not in taken]:
            console.say(f"  Only in {side}: {'; '.join(alone)}")
    if len(pairs) == len({x.name for x, _ in pairs}) == len({x.name for _, x in pairs}) > 0:
        _show_means(pairs)


def _checksums(job: Job) -> dict[str, str]:
    return {name: digest[:12] for name, digest in job.record.sha256.items()}


def _values(jobs: list[Job], name: str) -> set[str]:
    return {str(job.setting(name)) for job in jobs}


def _varies(jobs: list[Job], name: str) -> bool:
    return len(_values(jobs, name)) > 1


def _show_differing(
    title: str, first: list[Job], second: list[Job], entries: Callable[[Job], Mapping[str, Any]]
) -> None:
    """Show the entries whose values are not the same on both sides."""
    sides: list[dict[str, dict[str, None]]] = [{}, {}]
    for side, jobs in zip(sides, (first, second), strict=True):
        for name, value in (entry for job in jobs for entry in entries(job).items()):
            if value not in (None, []) and not name.startswith(ONLY_WHERE):
                side.setdefault(name, {})[str(value)] = None
    rows = []
    for name in sides[0] | sides[1]:
        values = [side.get(name, {}) for side in sides]
        if values[0] != values[1]:
            rows.append([name, *(", ".join(own)[:60] or "-" for own in values)])
    console.say(f"\n{title}" if rows else f"\n{title}: the same", "bold")
    if rows:
        console.show_table(["", "A", "B"], rows, names=3)


def _show_figures(one: Job, other: Job) -> None:
    rows: list[list[object]] = [["status", one.status, other.status, ""]]
    for name in (*paired.figures_of([one, other]), "lower_bound", "solve_s"):
        before, after = one.measures.get(name), other.measures.get(name)
        is_fair = one.problem == other.problem or name not in ("objective", "lower_bound")
        change = round(after - before, 4) if is_fair and None not in (before, after) else ""  # type: ignore[operator]
        if before or after:
            rows.append([name, before, after, change])
    console.show_table(["", "A", "B", "B − A"], rows)
    if (verdict := verdict_on(one, other)) == OTHER_PROBLEM:
        console.say("  They solve different problems, so their objectives do not compare.")
    else:
        console.say(f"  B {verdict}.")


def _show_pairs(pairs: list[tuple[Job, Job]], sides: tuple[str, str]) -> None:
    rows = []
    for one, other in pairs:
        names = " / ".join(dict.fromkeys([one.record.name, other.record.name]))
        objectives = (job.measures.get("objective") for job in (one, other))
        rows.append([names, verdict_on(one, other), *objectives])
    console.show_table(["", "", *sides], rows, names=2)
    matching = sum(row[1] in (SAME_PLAN, SAME_VALUE) for row in rows)
    console.say(f"  Results that match: {matching} of {len(rows)}.")


def _show_means(pairs: list[tuple[Job, Job]]) -> None:
    """Show the paired differences between two sweeps whose jobs go one to one."""
    sides = []
    for jobs in map(list, zip(*pairs, strict=True)):
        seen = paired.observations(jobs, [])
        number_of = {job.name: str(number) for number, job in enumerate(jobs)}
        sides.append(seen.assign(case=seen.case + seen.job.map(number_of)))
    figures = [name for name in paired.FIGURES if name in sides[0] and name in sides[1]]
    rows = [
        [row["figure"], *paired.cells_of(row)] for row in paired.paired(sides[1], sides[0], figures)
    ]
    if rows:
        console.say("\nMeans, with the 95% confidence interval of each difference", "bold")
        console.show_table(["", "pairs", "A", "B", "B − A"], rows)

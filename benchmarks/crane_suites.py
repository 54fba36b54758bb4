"""Several cranes: ordinary trains, a very large yard, and published problems."""

import csv
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from statistics import mean

from benchmarks.cases import FIRST_FRESH_SEED, ORDINARY, ordinary_cases
from benchmarks.measuring import Finding, gap_of, percent_above, run, run_command, signed
from railcrane import Crane
from railcrane.pipeline.manifest.reader import Reader
from railcrane.pipeline.sheets.source import Source
from railcrane.solvers.generate.generator import generate


def cranes() -> Iterator[Finding]:
    above = []
    peer = []
    for case in ordinary_cases("", "cranes.csv"):
        limit_s = 30 if case.train.startswith("yard") else 10
        result = run(case, case.problem, "exact", limit_s)
        above.append(percent_above(result.objective, case.best))
        cold = run(case, case.problem, "cpsat", limit_s)
        peer.append(percent_above(cold.objective, case.best))
    yield Finding(
        f"exact, 10 s (yards 30 s), {len(above)} cases with 2 or 3 cranes",
        "mean below best known; none 1% above",
        f"mean {mean(above):+.2f}%: {signed(above)}",
        mean(above) < 0 and max(above) <= 1,
    )
    yield Finding("CP-SAT from cold, the same", "", signed(peer), None)
    size = (
        "instance=random",
        "instance.unloads=1000",
        "instance.loads=1000",
        "instance.tenants=40",
    )
    done = run_command(*size, "crane.count=4")
    yield Finding(
        "exact, 10 s, 2,000 lifts and 4 cranes",
        "a plan in time; under 1 GB",
        f"{done.result['status']} in {done.result['solve_s']:.1f} s; {done.peak_mb:.0f} MB",
        done.result["status"] == "feasible"
        and done.result["solve_s"] < 10.5
        and done.peak_mb < 1000,
    )


def crane_gaps() -> Iterator[Finding]:
    """The ordinary trains of `cranes`, and generated ones. The seeds take turns."""
    cases = [case for case in ordinary_cases("", "cranes.csv") if not case.train.startswith("yard")]
    fresh = [
        replace(
            generate(replace(ORDINARY, seed=FIRST_FRESH_SEED + number, tenants=4 + number // 2)),
            alpha=alpha,
            crane=Crane(count=count),
        )
        for number, (count, alpha) in enumerate(((2, 0.3), (3, 0.7), (3, 0.3), (2, 0.7)))
    ]
    for kind, problems in {"ordinary": [case.problem for case in cases], "fresh": fresh}.items():
        results = (run(kind, each, "exact", 10, at % 3) for at, each in enumerate(problems))
        gaps = list(map(gap_of, results))
        yield Finding(
            f"exact, 10 s, {len(gaps)} {kind} cases with 2 or 3 cranes",
            "no gap above 6%",
            "gaps " + ", ".join(f"{gap:.1f}%" for gap in gaps),
            max(gaps) <= 6,
        )


def quay(folder: Path) -> Iterator[Finding]:
    above = {}
    bounds_above = 0
    with (folder / "published.csv").open(encoding="utf-8") as lines:
        rows = list(csv.DictReader(lines))
    for row in rows:
        starts = tuple(map(int, row["starts"].split()))
        problem = replace(
            Reader().manifest(Source.read(folder / row["manifest"]))[0],
            alpha=0,
            crane=Crane(travel_s=1, count=int(row["cranes"]), start=starts),
        )
        published = float(row["makespan_s"])
        result = run(f"{row['manifest']} ({published:g})", problem, "exact", 10)
        above[row["manifest"]] = percent_above(result.objective, published)
        bounds_above += (result.lower_bound or 0) > published
    reached = sum(value <= 0 for value in above.values())
    below = [name for name, value in above.items() if value < 0]
    worst = max(above.values())
    yield Finding(
        f"exact, 10 s, {len(rows)} published crane problems",
        "85 in 90 reached; none 1% above; no bound above",
        f"{reached} reached; worst {worst:+.2f}%; {bounds_above} bounds above; below: {below}",
        90 * reached >= 85 * len(rows) and worst <= 1 and not bounds_above,
    )

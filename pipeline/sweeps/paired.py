"""Means and paired differences, with their confidence intervals.

A sample is a simulated day. Among plans it is a list, with the mean over its seeds, since seeds of
one list say nothing about other lists. Only a sweep of one list has its seeds as samples.
"""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from railcrane.pipeline.sweeps.jobs import TIMES, TURNS, Job, aims_of, metrics_of
from railcrane.solvers.simulation.judging import half_width

FIGURES = [
    *("objective", *TIMES, *TURNS, "late_s", "punctual_share"),
    *("window_max_s", "wait_max_s", "left_behind", "digs"),
]
USUAL_POLICY = "nearest"
Row = dict[str, Any]


def figures_of(jobs: list[Job]) -> list[str]:
    """Name the figures that are compared."""
    return [*FIGURES, *metrics_of(jobs)]


def observations(jobs: list[Job], factors: list[str]) -> pd.DataFrame:
    """Make a table with a row for each plan or simulated day, and the sample that it belongs to."""
    has_lists = len({job.setting("instance") for job in jobs}) > 1
    figures = figures_of(jobs)
    rows = []
    for job in jobs:
        instance, seed, actual = (job.setting(name) for name in ("instance", "seed", "actual"))
        days = [job.measures]
        if is_simulated := "days.csv" in job.record.files:
            days = pd.read_csv(job.folder / "days.csv").to_dict("records")  # type: ignore[assignment]
        for number, day in enumerate(days):
            over, sample = ("lists", instance) if has_lists else ("seeds", seed)
            if is_simulated:
                over, sample = "days", (instance, actual or seed, number)
            row = {
                "case": str((instance, actual, seed, number)),
                "sample": str(sample),
                "over": over,
            }
            row |= {"job": job.name, "problem": job.problem, "aims": str(aims_of(job))}
            row |= {name: str(job.setting(name)) for name in factors}
            rows.append(row | {name: day.get(name) for name in figures})
    return pd.DataFrame(rows).astype(dict.fromkeys(figures, float))


def means(seen: pd.DataFrame, factors: list[str], figures: list[str]) -> Iterator[Row]:
    """Yield each figure's mean over the samples, for each choice of the factors."""
    for choice, own in _groups(seen, factors):
        for figure in figures:
            values = own.groupby("sample")[figure].mean().dropna()
            if values.any():
                about = {"figure": figure, "over": own.over.iloc[0], "samples": len(values)}
                yield choice | about | {"mean": round(values.mean(), 4), "interval": _half(values)}


def differences(seen: pd.DataFrame, factors: list[str], figures: list[str]) -> Iterator[Row]:
    """Yield how each figure changes with one factor, while the other factors stay as they are."""
    for factor in factors:
        is_redefined = factor.startswith("windows.")
        kept = [name for name in figures if not (is_redefined and name == "tenant_time_s")]
        for held, group in _groups(seen, [other for other in factors if other != factor]):
            for value, against in _contrasts(factor, list(dict.fromkeys(group[factor]))):
                about = {"setting": factor, "value": value, "against": against}
                about |= dict.fromkeys(factors, "") | held
                own, base = (group[group[factor] == each] for each in (value, against))
                yield from (about | row for row in paired(own, base, kept))


def paired(own: pd.DataFrame, base: pd.DataFrame, figures: list[str]) -> Iterator[Row]:
    """Yield each figure's mean difference between two sets of observations of the same cases."""
    pairs = own.merge(base, on=["case", "sample", "over"], suffixes=("", " base"))
    is_alike = (pairs.problem == pairs["problem base"]) & (pairs.aims == pairs["aims base"])
    for figure in figures:
        fair = pairs[is_alike] if figure == "objective" else pairs
        both = fair.dropna(subset=[figure, f"{figure} base"])
        samples = both.groupby("sample")[[figure, f"{figure} base"]].mean()
        ours, theirs = samples[figure], samples[f"{figure} base"]
        if ours.any() or theirs.any():
            mean, half = (ours - theirs).mean(), _half(ours - theirs)
            yield {
                "figure": figure,
                "over": both.over.iloc[0],
                "samples": len(samples),
                "left_out": pairs["sample"].nunique() - len(samples),
                "mean": round(ours.mean(), 4),
                "against_mean": round(theirs.mean(), 4),
                "difference": round(mean, 4),
                "interval": half,
                "difference_pct": round(100 * mean / theirs.mean(), 2) if theirs.mean() else None,
                "within_noise": None if half is None else bool(abs(round(mean, 4)) <= half),
            }


def cells_of(row: Row) -> list[str]:
    """Word a comparison in its figure's own unit: the pairs, both means, and the difference."""
    decimals = 0 if abs(row["against_mean"]) >= 100 else 2
    both = (f"{row[name]:.{decimals}f}" for name in ("against_mean", "mean"))
    return [str(row["samples"]), *both, _difference(row, decimals)]


def _difference(row: Row, decimals: int) -> str:
    text = f"{row['difference']:+z.{decimals}f}"
    if row["interval"] is not None:
        text += f" ± {row['interval']:.{decimals}f}"
    if row["within_noise"]:
        return f"{text} (within the noise)" if row["interval"] else "none"
    return text if row["difference_pct"] is None else f"{text} ({row['difference_pct']:+z.1f}%)"


def _contrasts(factor: str, values: list[str]) -> list[tuple[str, str]]:
    """Pair each value with what it is held against: one crane fewer, `nearest`, or the first."""
    if factor == "crane.count":
        values = sorted(values, key=lambda count: (len(count), count))
        return list(zip(values[1:], values, strict=False))
    first = USUAL_POLICY if factor == "policy" and USUAL_POLICY in values else values[0]
    return [(value, first) for value in values if value != first]


def _groups(seen: pd.DataFrame, factors: list[str]) -> Iterator[tuple[Row, pd.DataFrame]]:
    if not factors:
        yield {}, seen
    for values, group in seen.groupby(factors, sort=False) if factors else ():
        yield dict(zip(factors, values, strict=True)), group


def _half(values: "pd.Series[float]") -> float | None:
    half = half_width(values.tolist())
    return half and round(half, 4)

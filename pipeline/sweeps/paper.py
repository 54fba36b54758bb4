"""The tables and the figure of Kim et al. (2018), from a sweep, beside the published ones.

published.csv holds the figures of the paper's Tables 2 and 3.
"""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from railcrane.pipeline.disk.files import write_file, write_frame
from railcrane.pipeline.report.screen import console
from railcrane.pipeline.sweeps.charts import against_alpha

CASE = ["instance", "alpha"]
FIGURE_5_TRAINS = ("data05", "data10")
TABLE_2_TITLE = "Table 2: 100 (GA − model) / model, means by α. The paper's solvers had two hours"
CAVEAT = (
    "Our trains are synthetic. The paper's are real and unpublished, and only their sizes match."
)


def write_study(jobs: pd.DataFrame, params: Mapping[str, Any], file: Callable[[str], Path]) -> None:
    """Write the paper's tables beside those of these jobs."""
    published = pd.read_csv(Path(__file__).with_name("published.csv"), index_col=CASE)
    objective, crowd = (_by_case(jobs, measure) for measure in ("objective", "mean_tenants"))
    published = published.reindex(objective.index)
    optimum = jobs[jobs.status == "optimal"].groupby(CASE).objective.min().reindex(objective.index)
    solvers = list(dict.fromkeys(jobs.solver))
    distance = (100 * (objective[solvers].div(optimum, axis=0) - 1)).add_suffix("_pct")
    table_2 = _table_2(objective, published)
    table_3 = crowd[["ga", "exact"]].assign(paper_ga=published.paper_mean_tenants)
    for name, table in (("table2", table_2), ("table3", table_3), ("distance", distance)):
        write_frame(file(f"{name}.csv"), table.round(2).reset_index())
    write_file(file("figure5.png"), _figure_5(jobs))

    work = params["work_limit"]
    limit = f"{work} units of work" if work else f"{params['time_limit']} s"
    sections = {
        f"Distance from the proved optimum (%), with {limit} a solve": _methods(jobs, distance),
        TABLE_2_TITLE: _means(table_2),
        "Table 3: mean tenants in the yard, by α": _means(table_3),
    }
    pages = [f"# The paper's study\n\n{CAVEAT}"]
    for title, table in sections.items():
        headings = list(table.columns)
        rows = _cells(table)
        console.say(f"\n{title}", "bold")
        console.show_table(headings, rows)
        lines = (f"| {' | '.join(row)} |" for row in [headings, ["---"] * len(headings), *rows])
        pages.append("\n".join([f"## {title}\n", *lines]))
    console.say(f"\n{CAVEAT}")
    write_file(file("paper.md"), "\n\n".join([*pages, "![Figure 5](figure5.png)\n"]))


def _by_case(jobs: pd.DataFrame, measure: str) -> pd.DataFrame:
    """A column for each solver, with the mean over seeds. It is blank where there is no plan."""
    table = jobs.groupby([*CASE, "solver"])[measure].mean().unstack()
    solvers = dict.fromkeys([*table.columns, "ga", "milp", "nmip", "exact"])
    return table.reindex(columns=list(solvers))


def _table_2(objective: pd.DataFrame, published: pd.DataFrame) -> pd.DataFrame:
    columns = {}
    for model in ("nmip", "milp"):
        name = f"ga_vs_{model}_pct"
        columns[name] = 100 * (objective.ga / objective[model] - 1)
        columns[f"paper_{name}"] = published[f"paper_{name}"]
    return pd.DataFrame(columns)


def _figure_5(jobs: pd.DataFrame) -> bytes:
    shown = jobs.dropna(subset="objective")
    for column, wanted in (("solver", ("ga", "exact")), ("instance", FIGURE_5_TRAINS)):
        chosen = shown[shown[column].isin(wanted)]
        shown = shown if chosen.empty else chosen
    return against_alpha(shown, "The paper's Figure 5, on synthetic trains of the same sizes")


def _methods(jobs: pd.DataFrame, distance: pd.DataFrame) -> pd.DataFrame:
    table = jobs.groupby("solver", sort=False).agg(
        runs=("job", "size"),
        with_a_plan=("objective", "count"),
        proved=("status", lambda statuses: (statuses == "optimal").sum()),
        median_s=("solve_s", "median"),
    )
    spread = distance.rename(columns=lambda name: name.removesuffix("_pct")).agg(["mean", "max"])
    return table.join(spread.T.add_suffix("_pct")).reset_index()


def _means(table: pd.DataFrame) -> pd.DataFrame:
    return table.groupby("alpha").mean().reset_index().astype({"alpha": str})


def _cells(table: pd.DataFrame) -> list[list[str]]:
    def cell(value: Any) -> str:
        return (
            "-" if pd.isna(value) else f"{value:z.2f}" if isinstance(value, float) else str(value)
        )

    return [list(map(cell, row)) for row in table.itertuples(index=False)]

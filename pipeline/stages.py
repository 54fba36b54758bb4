"""One run: load, solve, evaluate, report. `job` adds tracking, and deals with failure."""

from collections.abc import Callable
from typing import Any

from pipeline.comparison import compare
from pipeline.load import Inputs, load
from pipeline.report import console
from pipeline.report.folder import RunFolder
from pipeline.report.progress import progress_bar
from pipeline.settings import Settings
from pipeline.studies.frontier import Curve
from pipeline.studies.pareto import trace_curve
from solvers.core.result import Result
from solvers.solve import solve


def run_stages(
    settings: Settings, folder: RunFolder, stop: Callable[[], bool], quiet: bool
) -> Result:
    inputs = load(settings)
    if not quiet:
        console.show_inputs(inputs)

    with progress_bar(settings.budget, visible=not quiet) as on_progress:
        result, curve = _solve(settings, inputs, on_progress=on_progress, stop=stop)

    outcome = compare(settings, inputs, result, curve)

    folder.write_result(settings, inputs, result, outcome)
    if outcome:
        if not quiet:
            console.show_outcome(outcome)
        folder.write_papers(outcome)
    return result


def _solve(settings: Settings, inputs: Inputs, **hooks: Any) -> tuple[Result, Curve | None]:
    task = (inputs.problem, settings.solver, settings.budget)
    hooks |= {"seed": settings.seed, "options": settings.options, "start": inputs.start}
    return (
        trace_curve(*task, **hooks) if settings.study == "pareto" else (solve(*task, **hooks), None)
    )

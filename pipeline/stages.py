"""One run: load, solve, evaluate, report. `job` adds tracking, and deals with failure."""

from collections.abc import Callable

from pipeline.comparison import compare
from pipeline.load import load
from pipeline.report import console
from pipeline.report.folder import RunFolder
from pipeline.report.progress import progress_bar
from pipeline.settings import Settings
from solvers.core.result import Result
from solvers.solve import solve


def run_stages(
    settings: Settings, folder: RunFolder, stop: Callable[[], bool], quiet: bool
) -> Result:
    inputs = load(settings)
    if not quiet:
        console.show_inputs(inputs)

    curve = None
    with progress_bar(settings.budget, visible=not quiet) as on_progress:
        if settings.study == "pareto":
            from pipeline.studies.pareto import trace_curve

            result, curve = trace_curve(settings, inputs, on_progress, stop)
        else:
            result = solve(
                inputs.problem,
                settings.solver,
                settings.budget,
                seed=settings.seed,
                options=settings.options,
                start=inputs.start,
                on_progress=on_progress,
                stop=stop,
            )

    outcome = compare(settings, inputs, result)

    folder.write_result(settings, inputs, result, outcome)
    if outcome and not quiet:
        console.show_outcome(outcome)
    if outcome:
        folder.write_papers(outcome)
    if outcome and curve:
        folder.write_curve(outcome, curve)
        if not quiet:
            console.show_curve(curve)
    return result

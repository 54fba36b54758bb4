"""Works out the problem of a run that did not store it, from that run's copies of its files."""

from dataclasses import replace

from railcrane.pipeline.inputs import PlanRequest
from railcrane.pipeline.manifest.reader import reader_for
from railcrane.pipeline.replan.orders import read_order
from railcrane.pipeline.run.load import load
from railcrane.pipeline.run.stored_run import StoredRun
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.pipeline.sheets.source import Source
from railcrane.solvers.model.schedule import Schedule


def recover(run: StoredRun) -> tuple[PlanRequest, Schedule]:
    """Read an older run's list and schedule again. Raises InputError if they are refused today."""
    config = run.config | run.copies(set())
    config.setdefault("ring_s", 0)  # before this setting, every change was rung
    config.setdefault("timezone", "UTC")  # and before this, the clocks never changed
    request = load(read_settings(config, for_solving=False), is_accepted=True)
    problem = request.inputs.problem
    source = Source.read(run.folder / "schedule.csv")
    lifts = read_order(source, problem, reader_for(request.settings))
    made = tuple(lift for lift in lifts if lift.container.key in problem.past.ends_s)
    replan = replace(problem.replan, done=made)
    if "at" not in run.config.get("crane", {}):
        # Its cranes could be wherever they might have got to by `now`.
        replan = replace(replan, resumed=None)
    inputs = replace(request.inputs, problem=replace(problem, replan=replan))
    return replace(request, inputs=inputs), tuple(lifts)

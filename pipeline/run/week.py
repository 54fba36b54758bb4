"""Works days one after another, each from the stock that the day before has left."""

import datetime
from collections.abc import Iterator
from dataclasses import replace

from railcrane.pipeline.inputs import PlanRequest
from railcrane.pipeline.manifest.reader import reader_for
from railcrane.pipeline.manifest.writer import stock_bytes
from railcrane.pipeline.run.load import naming_the_row
from railcrane.pipeline.sheets.source import Source
from railcrane.solvers.simulation.study import Planner, Study, WorkedDay


def days_in_turn(request: PlanRequest, planner: Planner) -> Iterator[WorkedDay]:
    """Work a request's own day, and then each of its `next_days`."""
    settings, inputs = request.settings, request.inputs
    assert settings.policy is not None
    problem, rows, name = inputs.problem, inputs.rows, inputs.name
    reader = reader_for(settings)
    for number, following in enumerate([*inputs.next_days, None]):
        study = Study(problem, settings.policy, planner, request.own.policy)
        with naming_the_row(rows, name):
            worked = next(study.drawn(settings.noise, 1, settings.seed, first=number))
        yield worked
        if following is None:
            return
        stock = stock_bytes(worked.problem, worked.evaluation.schedule)
        booked = {unit.name for unit in problem.containers if unit.enters_stack}
        came = {unit.name for unit in worked.problem.containers}
        reader = replace(
            reader,
            stock=Source(f"stock after day {number + 1}", stock),
            absent={*reader.absent, *booked} - came,
        )
        if (timetable := reader.timetable) and timetable.date:
            tomorrow = timetable.date + datetime.timedelta(days=1)
            reader = replace(reader, timetable=timetable._replace(date=tomorrow))
        reading = reader.inspect(following, may_be_empty=True)
        problem, rows, name = settings.applied_to(reading.accepted()), reading.rows, following.name

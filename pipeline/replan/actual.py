"""Reads the record of a day as it really happened."""

from dataclasses import replace

from railcrane.pipeline.manifest.reader import Reader
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.tables.cells.names import container_name
from railcrane.pipeline.text.messages import message_of
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.revision.events import EventError
from railcrane.solvers.model.wording import phrase
from railcrane.solvers.simulation.days import Day
from railcrane.solvers.simulation.recorded import recorded_day


def read_actual(source: Source, booked: Problem, reader: Reader) -> Day:
    """Read a manifest that has a day's true times. Raises InputError, which names the row."""
    reading = replace(reader, is_replan=True).inspect(source)
    record = reading.accepted()
    try:
        return recorded_day(booked, record)
    except InputError as error:
        findings = Findings(source.name)
        for row in (row for table in reading.tables for row in table.rows):
            if (
                isinstance(error, EventError)
                and container_name(row["container"]) == error.container
            ):
                findings.fault(row.location(error.field), message_of(error))
                findings.raise_errors()
        raise InputError(phrase("{name}: {fault}", name=source.name, fault=error.args[0])) from None

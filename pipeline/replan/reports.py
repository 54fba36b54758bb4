"""Reads reports of what has happened: rows of lifts made, and files of events."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated

from pydantic import Field, TypeAdapter, ValidationError

from railcrane.pipeline.replan.orders import open_order
from railcrane.pipeline.sheets.decoding import decode
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.json.text import parse_json
from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.tables.cells.names import container_name
from railcrane.pipeline.tables.conventions import Conventions
from railcrane.pipeline.tables.table import Row
from railcrane.pipeline.text.messages import Message, message_of
from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.revision.events import Event, EventError, LiftMade
from railcrane.solvers.model.wording import phrase

TaggedEvent = Annotated[Event, Field(discriminator="kind")]
"""An event in JSON, where `kind` says which it is."""
Reports = Sequence[tuple[Row, LiftMade]]


def read_lifts_made(source: Source, problem: Problem, conventions: Conventions) -> Reports:
    """Read rows that each name a lift made. What a row leaves blank is left to the plan."""
    findings = Findings(source.name)
    order = open_order(source, problem, conventions, findings)
    reports = []
    for row in order.rows:
        names = "start_s", "end_s", "offset_ft", "tier", "crane"
        values = {name: order.values.read(row, name) for name in names}
        unit = order.directory.container(row)
        if unit and row["wagon"] and (step := order.directory.step(row, findings)) and step[1]:
            values["train"], values["wagon"] = step[1].key
        name = unit.name if unit else container_name(row["container"])
        move = Move(row["move"]) if row["move"] else None
        if move is Move.SHIFT:
            values["set_down_at"] = row["to_stack"] or None
        elif unit and unit.enters_stack:
            values["set_down_at"] = order.stack_of(row, unit)
        reports.append((row, LiftMade(name, move=move, **values)))
    findings.raise_errors()
    return reports


def refuse_repeats(reports: Reports, findings: Findings) -> None:
    """Record an error for each row that reports a lift again. The reports must have their moves."""
    seen = set()
    for row, report in reports:
        if report.key in seen:
            findings.error(row.location("container"), "made_twice", name=report.container)
        seen.add(report.key)


@contextmanager
def naming_rows(reports: Reports, file_name: str) -> Iterator[None]:
    """Turn an error about one of these reports into one that names its cell."""
    try:
        yield
    except EventError as error:
        for row, report in reports:
            if report.container == error.container:
                findings = Findings(file_name)
                findings.fault(row.location(error.field), message_of(error))
                findings.raise_errors(Message("keep_the_past"))
        raise


def read_events(source: Source) -> list[Event]:
    """Read a JSON file that lists events. Raises InputError, which names the first fault."""
    findings = Findings(source.name)
    content = parse_json(decode(source.data, None, findings), findings)
    try:
        return TypeAdapter(list[TaggedEvent]).validate_python(content)
    except ValidationError as error:
        fault = error.errors()[0]
        index, _, *path = [*fault["loc"], "", ""]
        text = fault["msg"].removeprefix("Value error, ")
        where = " ".join(filter(None, map(str, path)))
        if not isinstance(index, int):
            raise InputError(
                phrase("{name}: it must be a list of events", name=source.name)
            ) from None
        raise InputError(
            phrase(
                "{name}, event {number}: {fault}",
                name=source.name,
                number=index + 1,
                fault=f"{where}: {text}" if where else text,
            )
        ) from None

"""A re-plan from the lifts that are reported made: the plan before, as a ticked schedule."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypeGuard

from railcrane.pipeline.manifest.entries import LIFTS
from railcrane.pipeline.report.data_files import schedule_rows
from railcrane.pipeline.report.json_files import ScheduledLift
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.report.rows import Row
from railcrane.pipeline.settings.terminal_file import Config
from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.tables.table import name_in_manifest
from railcrane.pipeline.web.api.asking import Asked, as_file
from railcrane.pipeline.web.api.bodies import MADE_COLUMNS, RevisionRequest
from railcrane.pipeline.web.api.findings import error_at, pointer_to
from railcrane.pipeline.web.api.problems import RefusalError


def revision_of(
    earlier: Outcome, config: Config, lists: dict[str, Source], body: RevisionRequest
) -> Asked:
    """`config` and `lists` are those of the earlier plan."""
    ticked = _ticked(earlier, body.done)
    config = config | {
        "crane": config["crane"] | {"at": None},  # they have moved since
        "plan": None,
        "keep_plan": False,
        "made_by_now": False,
        "done": None if any(row["done"] for row in ticked) else 0,  # or no tick seems a slip
        "revision": earlier.inputs.revision + 1,
    }
    asked = Asked.of(body, config, lists)
    return replace(asked, others={**asked.others, "resume": as_file("done", ticked)})


def _ticked(earlier: Outcome, reports: list[Row]) -> list[Row]:
    """The reported lifts come first, so that a finding about one has its row in the request."""
    for index, report in enumerate(reports):
        for key, code, message in _faults_of(report):
            raise RefusalError.of([error_at(pointer_to("done", index, key), code, message)])
    made_before = len(earlier.problem.replan.done)
    rest = [row | {"done": row["step"] <= made_before} for row in schedule_rows(earlier.rows)]
    rows = [_as_made(_take(rest, report), report) for report in reports] + rest
    # Steps give the order in which lifts were made, which need not be the plan's.
    in_order = sorted(rows, key=lambda row: (not row["done"], _start_of(row), row.get("step", 0)))
    for step, row in enumerate(in_order, 1):
        row["step"] = step
    return rows


def _faults_of(report: Row) -> Iterator[tuple[str, str, str]]:
    """Each key, code and message. The reader would pass these over, as it must in a work order."""
    for key in sorted(report.keys() - {*MADE_COLUMNS, *ScheduledLift.__annotations__}):
        yield key, "unknown_key", f"A lift has no '{key[:40]}'. It has {', '.join(MADE_COLUMNS)}"
    name = report.get("container")
    if not (isinstance(name, str | int) and name_in_manifest(str(name))):
        yield "container", "blank", "A lift needs its container"
    if report.get("move") not in (None, *LIFTS):
        yield "move", "not_a_move", f"A lift's move is one of {', '.join(LIFTS)}"


def _take(rows: list[Row], report: Row) -> Row:
    """Remove the row that a report is about. A lift that the plan lacks has none."""
    name = name_in_manifest(str(report.get("container")))
    own = [row for row in rows if row["container"] == name]
    meant = [row for row in own if row["move"] == report.get("move")]
    # Without a move, a unit's two lifts go in turn.
    found = next(iter(meant or [row for row in own if not row["done"]] or own), {})
    if found:
        rows.remove(found)
    return found


def _as_made(planned: Row, report: Row) -> Row:
    stated = {
        key: value for key, value in report.items() if key in MADE_COLUMNS and value is not None
    }
    row = planned | stated | {"done": True}
    if _differs(planned, stated, "start_s", "end_s"):
        row |= _both_times(planned, stated) | {"start_time": None, "end_time": None}
    if _differs(planned, stated, "wagon", "train"):
        row |= {key: stated.get(key) for key in ("wagon_number", "offset_ft", "tier")}
    return row


def _differs(planned: Row, stated: Row, *keys: str) -> bool:
    return any(stated[key] != planned.get(key) for key in keys if key in stated)


def _both_times(planned: Row, stated: Row) -> Row:
    """With one end given, the lift has taken as long as was planned."""
    start_s, end_s = stated.get("start_s"), stated.get("end_s")
    length_s = planned["end_s"] - planned["start_s"] if planned else None
    if length_s and end_s is None and _is_number(start_s):
        return {"end_s": start_s + length_s}
    if length_s and start_s is None and _is_number(end_s):
        return {"start_s": max(end_s - length_s, 0)}
    return {}


def _start_of(row: Row) -> float:
    return row["start_s"] if _is_number(row.get("start_s")) else float("inf")


def _is_number(value: object) -> TypeGuard[float]:
    return isinstance(value, int | float)

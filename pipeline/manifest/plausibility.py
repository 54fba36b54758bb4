"""Warns of values that are allowed but probably mistyped."""

from difflib import get_close_matches
from itertools import pairwise

from railcrane.pipeline.manifest.entries import LIFTS, Entry
from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.tables.columns import Owner, owned_by
from railcrane.pipeline.text.messages import Message, Shortlist
from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.wording import minutes_and_seconds

QUICKEST_LIFT_S = 10
SLOWEST_LIFT_S = 1800
LONGEST_WAIT_S = 3 * 3600
LONGEST_GAP = 50
"""In wagons: about a kilometre."""
_OF_A_LIFT = ("ready_s", "handling_s", "after", "must_go", "truck")
IDLE_COLUMNS = {
    "empty": (*_OF_A_LIFT, "tenant", "size", "kind", "weight_t", "hazard", "offset_ft", "tier"),
    "stay": _OF_A_LIFT,
    "stored": (*_OF_A_LIFT, "due_s"),
    **dict.fromkeys(("unload", "collect", "deliver"), ("must_go",)),
}
"""By move: the columns that have no effect on such a row."""


def check_plausibility(
    entries: list[Entry], problem: Problem, has_composition: bool, findings: Findings
) -> None:
    """Warn of values that are allowed but probably mistyped."""
    if not has_composition:  # beside one, other files only add to its units
        _sheets(entries, findings)
    checks = _destinations, _tenants, _times, _wagons, _payloads
    for check in checks:
        check(entries, problem, findings)
    check_weights(problem, findings)
    _stray_cells(entries, problem, findings)
    if not problem.to_lift:
        findings.warn("nothing_to_lift")


def _sheets(entries: list[Entry], findings: Findings) -> None:
    names = list(dict.fromkeys(entry.row.table.sheet.name for entry in entries))
    if len(names) < 2:
        return
    sheets_of: dict[tuple[object, ...], set[str | None]] = {}
    for entry in (entry for entry in entries if entry.label and entry.move in ("unload", "stay")):
        sheets_of.setdefault((entry["train"],), set()).add(entry.row.table.sheet.name)
    alike = any(len(sheets) > 1 for sheets in sheets_of.values())
    quoted = Shortlist(tuple(f"'{name}'" for name in names))
    if alike:
        findings.warn("joined_sheets", names=quoted)
    elif not entries[0].row.table.sheet.own_name:  # several files are given in order to be joined
        findings.note("joined_sheets", names=quoted)


def _destinations(entries: list[Entry], problem: Problem, findings: Findings) -> None:
    wanted = sorted({entry["destination"] or "" for entry in entries if entry.move == "load"})
    unwanted = sorted({wagon.destination or "" for wagon in problem.wagons} - {"", *wanted})
    for name in unwanted[: limits.LISTED_ERRORS]:
        for close in get_close_matches(name, wanted, n=1, cutoff=0.85):
            findings.note("unwanted_destination", destination=name, closest=close)
    closed = sum(wagon.destination is None for wagon in problem.wagons)
    if wanted and closed == len(problem.wagons):
        findings.note("no_destinations")
    elif wanted and closed:
        findings.note("closed_wagons", count=closed)


def _tenants(entries: list[Entry], problem: Problem, findings: Findings) -> None:
    trucks = [unit for unit in problem.containers if unit.has_truck]
    unnamed = [unit.name for unit in trucks if not unit.tenant]
    if problem.to_lift and not trucks:
        findings.note("no_trucks")
    elif unnamed and len(unnamed) == len(trucks):
        findings.note("no_tenants")
    elif unnamed:
        findings.note("some_without_tenant", names=Shortlist(tuple(unnamed)))
    untimed = [
        e.container for e in entries if e.move in ("collect", "deliver") and e["ready_s"] is None
    ]
    if untimed:
        findings.note("trucks_without_times", names=Shortlist(tuple(untimed)))
    if problem.has_priorities:
        findings.note("priorities")


def _times(entries: list[Entry], problem: Problem, findings: Findings) -> None:
    work_s = sum(problem.lift_time_s(unit) + problem.crane.travel_s for unit in problem.to_lift)
    # Trucks may well come all day. Only a long lull before one suggests a mistyped time.
    last_arrival_s = max((wagon.arrives_s for wagon in problem.wagons), default=0)
    for arrives_s in sorted(unit.ready_s for unit in problem.to_lift):
        if last_arrival_s < arrives_s <= last_arrival_s + work_s + LONGEST_WAIT_S:
            last_arrival_s = arrives_s
    for entry in (entry for entry in entries if entry.move in LIFTS):
        handling_s = entry["handling_s"]
        ready_s = entry["ready_s"] or 0
        if handling_s and not QUICKEST_LIFT_S <= handling_s <= SLOWEST_LIFT_S:
            case = Message("seconds_in", seconds=handling_s, location=entry.row.location())
            findings.warn("unlikely_lift_time", case)
        if ready_s > last_arrival_s + work_s + LONGEST_WAIT_S:
            case = Message(
                "ready_after",
                unit=entry.row.named(entry.container),
                time=minutes_and_seconds(ready_s),
            )
            findings.warn("long_wait", case)


def _wagons(entries: list[Entry], problem: Problem, findings: Findings) -> None:
    for here, there in pairwise(sorted({wagon.position for wagon in problem.wagons})):
        if there - here > LONGEST_GAP:
            findings.warn("far_apart", Message("pair", one=here, other=there))
    for wagon in (wagon for wagon in problem.wagons if wagon.wagon_ft and not wagon.has_axle_loads):
        findings.note("no_axle_loads", wagon)


def _stray_cells(entries: list[Entry], _: Problem, findings: Findings) -> None:
    """Names the cells that say nothing about a row of their kind."""
    of_wagons = [column.name for column in owned_by(Owner.WAGON)]
    for entry in entries:
        row = entry.row
        for name in (name for name in of_wagons if not entry.label and entry[name] is not None):
            findings.note("stray_wagon_fact", row.location(name), column=name)
        # A row of several units may give them a cell that its wagon's own part does not need.
        is_alone = not any(heading.group for heading in row.table.headings.values())
        for name in (name for name in IDLE_COLUMNS.get(entry.move, ()) if is_alone and row[name]):
            record = findings.warn if name == "hazard" and entry[name] else findings.note
            record("idle_cells", row.location(name), move=entry.move)


def _payloads(entries: list[Entry], problem: Problem, findings: Findings) -> None:
    """Name the cell of each wagon that lacks a payload, in a list that gives payloads."""
    listing = [entry for entry in entries if entry.label and "payload_t" in entry.row.columns]
    any_given = any(entry["payload_t"] is not None for entry in listing)
    cells = {
        key: entry.row.location("payload_t")
        for entry in reversed(listing)
        if entry.label
        for key in ((entry["train"], entry.label.position), entry.label.number)
    }
    for wagon in problem.wagons:
        by_number = wagon.number and cells.get(wagon.number)
        cell = cells.get((wagon.train, wagon.position)) or by_number
        case = Message("unit_at", name=wagon, location=cell) if cell and any_given else wagon
        if wagon.payload_t is None and (wagon.wagon_ft or any_given):
            findings.warn("no_payload", case)
        elif wagon.default_payload and any_given:
            findings.warn("default_payload", case)


def check_weights(problem: Problem, findings: Findings) -> None:
    """Say which units have no weight, where a limit depends on that."""
    unweighed = [unit for unit in problem.on_trains if unit.weight_t is None]
    if not (unweighed and problem.has_weight_limits):
        return
    if not problem.counts_weights:
        findings.warn("no_weights")
        return
    departing = [unit for unit in unweighed if unit.move is not Move.UNLOAD]
    names = Shortlist(tuple(unit.name for unit in departing or unweighed))
    record = findings.warn if departing else findings.note
    record(
        "some_unweighed", most_t=max(map(problem.heaviest_t, departing or unweighed)), names=names
    )

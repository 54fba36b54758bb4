"""Warns of values that are allowed but probably mistyped."""

from difflib import get_close_matches
from itertools import pairwise

from railcrane.pipeline.manifest.entries import Entry
from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.tables.columns import Owner, owned_by
from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.wording import counted, listed, span

QUICKEST_LIFT_S = 10
SLOWEST_LIFT_S = 1800
LONGEST_WAIT_S = 3 * 3600
LONGEST_GAP = 50
"""In wagons: about a kilometre."""


def check_plausibility(entries: list[Entry], problem: Problem, findings: Findings) -> None:
    """Warn of values that are allowed but probably mistyped."""
    for check in (_sheets, _destinations, _tenants, _times, _wagons, _weights):
        check(entries, problem, findings)
    if not problem.to_lift:
        findings.warn("There is nothing to lift: no row is an unload or a load.")


def _sheets(entries: list[Entry], _: Problem, findings: Findings) -> None:
    names = list(dict.fromkeys(entry.row.table.sheet.name for entry in entries))
    if len(names) < 2:
        return
    sheets_of: dict[tuple[object, ...], set[str | None]] = {}
    for entry in (entry for entry in entries if entry.label and entry.move in ("unload", "stay")):
        sheets_of.setdefault((entry["train"],), set()).add(entry.row.table.sheet.name)
    alike = any(len(sheets) > 1 for sheets in sheets_of.values())
    quoted = listed(f"'{name}'" for name in names)
    message = f"The sheets {quoted} are joined into one plan. To read just one, set sheet=NAME."
    (findings.warn if alike else findings.note)(message)


def _destinations(entries: list[Entry], problem: Problem, findings: Findings) -> None:
    wanted = sorted({entry["destination"] or "" for entry in entries if entry.move == "load"})
    unwanted = sorted({wagon.destination or "" for wagon in problem.wagons} - {"", *wanted})
    for name in unwanted[: limits.LISTED_ERRORS]:
        for close in get_close_matches(name, wanted, n=1, cutoff=0.85):
            findings.note(f"Wagons go to '{name}', but no load does. Is it '{close}'?")
    closed = sum(wagon.destination is None for wagon in problem.wagons)
    if wanted and closed == len(problem.wagons):
        findings.note("No destination is given, so any load may go on any wagon.")
    elif wanted and closed:
        findings.note(f"No load goes on the {counted(closed, 'wagon')} without a destination.")


def _tenants(entries: list[Entry], problem: Problem, findings: Findings) -> None:
    unnamed = [unit.name for unit in problem.to_lift if not unit.tenant]
    if unnamed and len(unnamed) == len(problem.to_lift):
        findings.note("No tenant is given, so all lifts count as one unnamed tenant's.")
    elif unnamed:
        findings.note(f"Lifts with no tenant count as one unnamed tenant: {listed(unnamed)}.")
    if problem.has_priorities:
        findings.note(
            "A higher priority counts for more: 2 is twice 1. It is not a rank, with 1 first."
        )


def _times(entries: list[Entry], problem: Problem, findings: Findings) -> None:
    work_s = sum(problem.lift_time_s(unit) + problem.crane.travel_s for unit in problem.to_lift)
    for entry in (entry for entry in entries if entry.move in ("unload", "load")):
        handling_s = entry["handling_s"]
        ready_s = entry["ready_s"] or 0
        if handling_s and not QUICKEST_LIFT_S <= handling_s <= SLOWEST_LIFT_S:
            message = "A lift time under 10 s or over 30 min is unlikely; is its unit right?"
            findings.warn(message[:-1], f"{handling_s:g} s in {entry.row.location()}")
        if ready_s > work_s + LONGEST_WAIT_S:
            where = f"{entry.container} ({entry.row.location()}) is ready after {span(ready_s)}"
            findings.warn("The crane will wait for hours", where)
    for train in dict.fromkeys(w.train for w in problem.wagons if w.due_s is not None):
        if any(wagon.due_s is None and wagon.train == train for wagon in problem.wagons):
            of_train = f" of train {train}" if train else ""
            findings.note(f"Only some wagons{of_train} have a due time. The others have none.")


def _wagons(entries: list[Entry], problem: Problem, findings: Findings) -> None:
    for here, there in pairwise(sorted({wagon.position for wagon in problem.wagons})):
        if there - here > LONGEST_GAP:
            advice = "If these are painted numbers, add a position column"
            findings.warn(f"Wagons are a kilometre or more apart. {advice}", f"{here} and {there}")
    for column in owned_by(Owner.WAGON):
        if any(not entry.label and entry[column.name] is not None for entry in entries):
            findings.note(
                f"{column.name} describes a wagon, and counts only on rows that name one."
            )
    for wagon in (wagon for wagon in problem.wagons if wagon.wagon_ft and not wagon.has_axle_loads):
        findings.note("Axle loads are not checked without a tare and a known type", str(wagon))
    for wagon in (wagon for wagon in problem.wagons if wagon.wagon_ft and wagon.payload_t is None):
        findings.warn("No payload is known, so none is checked", str(wagon))


def _weights(_: list[Entry], problem: Problem, findings: Findings) -> None:
    unweighed = [unit for unit in problem.containers if unit.weight_t is None]
    if not (unweighed and problem.has_weight_limits):
        return
    if not problem.unweighed_t:
        findings.warn("No container has a weight, so no payload, axle load or stack is checked.")
        return
    departing = [unit for unit in unweighed if unit.move is not Move.UNLOAD]
    names = listed(unit.name for unit in departing or unweighed)
    allowance = f"the plan allows for up to {problem.unweighed_t:g} t each"
    message = f"Some containers have no weight, and {allowance}: {names}."
    (findings.warn if departing else findings.note)(message)

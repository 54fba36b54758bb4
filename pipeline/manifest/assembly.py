"""Puts entries together into a `Problem`, and finds what is wrong between rows."""

from collections import defaultdict
from dataclasses import replace

from railcrane.pipeline.manifest.entries import LIFTS, Entry
from railcrane.pipeline.manifest.stack_rows import check_rows, settle_stacks
from railcrane.pipeline.manifest.wagons.catalogue import Catalogue
from railcrane.pipeline.manifest.wagons.consist import find_wagons
from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.diagnostics import Location
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.tables.columns import Owner, owned_by
from railcrane.pipeline.text.messages import Message, message_of
from railcrane.solvers.model.cargo.geometry import weight_of
from railcrane.solvers.model.cargo.standing import arrange
from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.terminal import Stacks

Placed = list[tuple[Entry, Wagon | None]]


def assemble(
    entries: list[Entry], catalogue: Catalogue, stacks: Stacks, is_replan: bool, findings: Findings
) -> Problem:
    """Check the entries against each other, and make a problem of them."""
    if sum(entry.move in LIFTS for entry in entries) > limits.LIFTS:
        raise findings.too_many("lifts", limits.LIFTS)
    # Whatever was wrong between the rows might only follow from one that is not understood.
    read = {(entry.row.table.sheet.name, entry.row.number) for entry in entries}
    faulty = _faulty_rows(findings)
    labels = (entry.label for entry in entries if entry.label and entry.move != "load")
    has_lost_wagon = any(not (label.position or label.number) for label in labels)
    if findings.questions or faulty - read or has_lost_wagon:
        findings.raise_errors()
    placed = list(zip(entries, find_wagons(entries, catalogue, findings), strict=True))
    named = {wagon for _, wagon in placed if wagon}
    wagons = sorted(named, key=lambda wagon: (wagon.train or "", wagon.position))
    has_stacks = settle_stacks(entries, wagons, findings)
    placed = [(entry, wagon) for entry, wagon in placed if entry.move != "stored" or has_stacks]
    check_rows([entry for entry, _ in placed], stacks, findings)
    _check_arrivals(placed, is_replan, findings)
    _check_loads(placed, wagons, is_replan, findings)
    _check_order(entries, findings)
    priorities = _priorities(entries, findings)
    findings.raise_errors()
    containers = [_container(entry, wagon) for entry, wagon in placed if entry.move != "empty"]
    try:
        return Problem(tuple(wagons), tuple(containers), priorities=priorities, stacks=stacks)
    except InputError as error:
        raise findings.refusal("as_given", text=message_of(error)) from None


def _container(entry: Entry, wagon: Wagon | None) -> Container:
    columns = (column for column in owned_by(Owner.CONTAINER) if entry[column.name] is not None)
    stated = {column.field_name: entry[column.name] for column in columns}
    stated["assumed_tare_t"] = entry["assumed_tare_t"] or 0
    container = Container(entry.container, Move(entry.move), wagon=wagon, **stated)
    if entry.move in ("collect", "deliver"):
        return replace(container, must_go=False, due_s=entry["due_s"])
    if entry.move != "load":
        return replace(container, must_go=False)
    destination = wagon.destination if wagon else entry["destination"]
    return replace(container, destination=destination, train=entry["train"], due_s=entry["due_s"])


def _check_order(entries: list[Entry], findings: Findings) -> None:
    lifted = [entry.container for entry in entries if entry.move in LIFTS]
    known = set(lifted)
    for entry in entries:
        for name in (name for name in entry["after"] or () if name not in known):
            hint = findings.hint(name, lifted)
            findings.error(entry.row.location("after"), "not_lifted", name=name, hint=hint)


def _check_arrivals(placed: Placed, is_replan: bool, findings: Findings) -> None:
    aboard: defaultdict[Wagon, list[Entry]] = defaultdict(list)
    for entry, wagon in placed:
        if wagon and entry.move in ("unload", "stay"):
            aboard[wagon].append(entry)
    has_loads = any(entry.move == "load" for entry, _ in placed)
    # A cell that could not be read would only cause more errors here.
    faulty = _faulty_rows(findings)
    for wagon, cargo in aboard.items():
        if any((entry.row.table.sheet.name, entry.row.number) in faulty for entry in cargo):
            continue
        units = [_container(entry, wagon) for entry in cargo]
        row = cargo[-1].row
        if not wagon.pockets and (trailers := [e for e in cargo if e["kind"] == "trailer"]):
            where = trailers[0].row.location("wagon")
            findings.error(where, "no_pocket", name=trailers[0].container, wagon=wagon)
            continue
        try:
            arrange(wagon, list(dict.fromkeys(units)))
        except InputError as error:
            findings.fault(row.location("wagon"), message_of(error))
            continue
        _check_payload(wagon, units, row.location("weight_t"), is_replan, findings)
        unplaced = {unit.move for unit in units if unit.is_unplaced}
        staying_ft = sum(unit.feet for unit in units if unit.move is Move.STAY)
        if Move.UNLOAD in unplaced:
            findings.note("assumed_offsets", wagon)
        if Move.STAY in unplaced and has_loads and staying_ft + 20 <= wagon.loading_ft:
            findings.warn("assumed_offsets_of_stays", wagon)


def _check_payload(
    wagon: Wagon, units: list[Container], where: Location, is_replan: bool, findings: Findings
) -> None:
    if wagon.payload_t is None or weight_of(units) <= wagon.payload_t:
        return
    over = {"wagon": wagon, "weight_t": weight_of(units), "payload_t": wagon.payload_t}
    # Before work begins this is more likely a typing error. Later it is a fact.
    staying_t = weight_of(unit for unit in units if unit.move is Move.STAY)
    if wagon.default_payload:
        findings.warn("arrives_over_default", where, **over)
    elif is_replan or staying_t > wagon.payload_t:
        findings.warn("arrives_overloaded", where, **over)
    else:
        findings.error(where, "arrives_overloaded", **over)


def _check_loads(placed: Placed, wagons: list[Wagon], is_replan: bool, findings: Findings) -> None:
    served = {(wagon.train, wagon.destination) for wagon in wagons if wagon.destination}
    trains = sorted({wagon.train for wagon in wagons if wagon.train})
    destinations = sorted({destination for _, destination in served})
    has_destinations = any(entry["destination"] for entry, _ in placed)
    for entry, wagon in (pair for pair in placed if pair[0].move == "load"):
        where = entry.row.location("destination")
        name = entry.container
        goal = entry["destination"]
        train = entry["train"]
        closed = wagon and has_destinations and not wagon.destination
        closed = closed or (wagon and wagon.defective and not is_replan)
        if wagon and (closed or goal not in (None, wagon.destination)):
            code = "pinned_elsewhere" if wagon.destination and not closed else "pinned_to_closed"
            findings.error(where, code, name=name, wagon=wagon, destination=wagon.destination)
        elif entry.label:
            continue
        elif train and train not in trains:
            hint: object = findings.hint(train, trains)
            findings.error(entry.row.location("train"), "no_wagon_in", train=train, hint=hint)
        elif not goal and (has_destinations or not wagons):
            findings.error(where, "no_destination", name=name or Message("this_load"))
        elif goal and goal not in destinations:
            others = Message("wagons_go_to", destinations=", ".join(destinations[:8]))
            hint = findings.hint(goal, destinations) or others
            hint = hint if destinations else Message("wagons_go_nowhere")
            findings.error(where, "unserved", destination=goal, hint=hint)
        elif goal and train and (train, goal) not in served:
            findings.error(where, "unserved_by_train", train=train, destination=goal)


def _priorities(entries: list[Entry], findings: Findings) -> dict[str, float]:
    priorities: dict[str, float] = {}
    for entry in entries:
        tenant = entry["tenant"]
        priority = entry["priority"]
        if tenant and priority is not None and priorities.setdefault(tenant, priority) != priority:
            values = {"tenant": tenant, "here": priority, "above": priorities[tenant]}
            findings.error(entry.row.location("priority"), "rival_priorities", **values)
    return priorities


def _faulty_rows(findings: Findings) -> set[tuple[str | None, int | None]]:
    """Return the sheet and the number of each row that has an error so far."""
    return {(at.sheet, at.row) for at in (error.location for error in findings.errors) if at}

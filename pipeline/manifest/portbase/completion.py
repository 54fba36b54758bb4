"""Fills in what a train composition lacks: tenants, wagon types, sizes and places in feet."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from railcrane.pipeline.manifest.entries import LIFTS, Entry
from railcrane.pipeline.manifest.portbase.second_file import Listed, joined
from railcrane.pipeline.manifest.portbase.slots import (
    MOST_SLOTS,
    SLOT_FT,
    assumed_wagon,
    offsets_for,
)
from railcrane.pipeline.manifest.wagons.catalogue import Catalogue
from railcrane.pipeline.manifest.wagons.consist import find_wagons
from railcrane.pipeline.manifest.wagons.fleet import add_fleet_types
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.json.portbase import CompositionSheet, SlotUnit
from railcrane.pipeline.tables.columns import WAGON_LABELS, Owner, owned_by
from railcrane.pipeline.tables.table import Table
from railcrane.pipeline.tables.vocabulary import fold
from railcrane.pipeline.text.messages import Message
from railcrane.solvers.model.cargo.weights import heaviest_tare_t
from railcrane.solvers.model.equipment import Container, Move, Wagon

GIVES_A_LENGTH = ("wagon_type", "wagon_ft", "wagon_teu")

Aboard = list[tuple[Entry, SlotUnit]]


def composition_among(tables: list[Table], findings: Findings) -> CompositionSheet | None:
    """The train composition that one of the tables is from, if any."""
    sheets = [table.sheet for table in tables if isinstance(table.sheet, CompositionSheet)]
    if any(sheet is not sheets[0] for sheet in sheets):
        raise findings.refusal("several_compositions")
    return next(iter(sheets), None)


def completed(
    entries: list[Entry],
    tables: list[Table],
    sheet: CompositionSheet,
    catalogue: Catalogue,
    fleet: Mapping[str, str],
    line_tenants: Mapping[str, str],
    findings: Findings,
) -> list[Entry]:
    """The entries of a composition and of the files beside it, as those of one manifest."""
    findings.raise_errors()
    for table in (table for table in tables if table.sheet is not sheet):
        for number, _ in (pair for pair in table.left_out if pair[1] != "remark"):
            findings.warn("composition_stands", table.sheet.location(number))
    own: Listed = [(e, sheet.units.get(e.row.number)) for e in entries if _is_from(e, sheet)]
    own, alone = joined(own, [entry for entry in entries if not _is_from(entry, sheet)], findings)
    entries = [*(entry for entry, _ in own), *alone]
    add_fleet_types(entries, fleet, findings)
    _add_tenants(own, line_tenants)
    _weigh_empties(own)
    are_known = _add_places(entries, own, sheet, catalogue, findings)
    if not any(entry.move == "load" for entry in entries):
        return entries
    if not are_known:
        findings.warn("loads_kept")
        return entries
    findings.note("loads_free")
    kept = _kept_on_their_wagons(own, findings)
    return [
        replace(entry, label=None) if _may_move(entry, sheet) and id(entry) not in kept else entry
        for entry in entries
    ]


def _kept_on_their_wagons(own: Listed, findings: Findings) -> set[int]:
    """Find the ids of the entries that go where the message says, though others may move.

    A shift is an order for one slot. Cargo of unknown hazards could be anything, so neither it nor
    any dangerous goods are moved.
    """
    leaving = [(entry, unit) for entry, unit in own if unit and entry.move != "unload"]
    unknown = [e for e, unit in leaving if not (unit.is_described or "hazard" in e.row.cells)]
    for entry in unknown:
        findings.warn("hazards_unknown", entry.container)
    kept = [e for e, unit in leaving if unit.is_shifted or (unknown and e["hazard"])]
    return set(map(id, (*unknown, *kept)))


def _weigh_empties(own: Listed) -> None:
    """An empty unit without a weight weighs its tare, which is taken at the heavy end."""
    for entry, unit in own:
        if unit and unit.cargo.cargo_data.full is False and not entry["weight_t"]:
            tare_t = heaviest_tare_t(entry["kind"] or Container.kind, entry["size"])
            entry.values.update(weight_t=tare_t, assumed_tare_t=tare_t)


def _is_from(entry: Entry, sheet: CompositionSheet) -> bool:
    return entry.row.table.sheet is sheet


def _may_move(entry: Entry, sheet: CompositionSheet) -> bool:
    """A second file pins a load by saying anything of its wagon."""
    about_wagon = (*WAGON_LABELS, "offset_ft", *(each.name for each in owned_by(Owner.WAGON)))
    is_pinned = not _is_from(entry, sheet) and any(entry.row[name] for name in about_wagon)
    return entry.move == "load" and not is_pinned


def _add_tenants(own: Listed, line_tenants: Mapping[str, str]) -> None:
    tenants = {fold(line): tenant for line, tenant in line_tenants.items()}
    for entry, unit in own:
        line = unit.cargo.cargo_data.shipping_company if unit else None
        if line and entry.move in LIFTS and not entry["tenant"]:
            names = map(fold, filter(None, (line.scac_code, line.name)))
            entry.values["tenant"] = next((tenants[key] for key in names if key in tenants), None)


def _add_places(
    entries: list[Entry],
    own: Listed,
    sheet: CompositionSheet,
    catalogue: Catalogue,
    findings: Findings,
) -> bool:
    """Add the units' places on their wagons.

    Returns whether enough is known of all that leaves for a load to change its wagon.
    """
    rows: defaultdict[Wagon, list[Entry]] = defaultdict(list)
    for entry, wagon in zip(entries, find_wagons(entries, catalogue, Findings("")), strict=True):
        if wagon:
            rows[wagon].append(entry)
    are_known = True
    for wagon, described in rows.items():
        aboard = [(e, unit) for e, unit in own if unit and unit.position == wagon.position]
        has_sizes = _has_sizes(aboard, findings)
        has_length = any(entry[name] for entry in described for name in GIVES_A_LENGTH)
        are_known &= not wagon.destination or (has_sizes and has_length)
        slot_count = sheet.slot_counts.get(wagon.position)
        # The solver counts feet and not slots, so it could put more on such a wagon than it has.
        has_few_slots = (slot_count or MOST_SLOTS) < wagon.loading_ft // SLOT_FT
        if has_length and wagon.destination and has_few_slots:
            findings.note("few_slots", wagon)
            are_known = False
        units = {_shape_of(entry): (entry, unit) for entry, unit in aboard if entry["size"]}
        slots = {shape: unit.slot for shape, (_, unit) in units.items()}
        if not has_length:
            wagon = assumed_wagon(wagon.position, slots, slot_count)
            described[0].values.update(wagon_ft=wagon.wagon_ft, pockets=wagon.pockets or None)
            findings.note("length_from_slots", wagon.position, feet=wagon.wagon_ft)
        for shape, offset_ft in (offsets_for(wagon, slots, slot_count) or {}).items():
            entry, unit = units[shape]
            is_free = entry.move == "load" and has_length and not unit.is_shifted
            if entry["offset_ft"] is None and not is_free:
                entry.values["offset_ft"] = offset_ft
    findings.note("slots_as_places")
    return are_known


def _has_sizes(aboard: Aboard, findings: Findings) -> bool:
    """A unit without a size fills its wagon, so one that shares its wagon is given one."""
    moves = [entry.move for entry, _ in aboard]
    most_at_once = moves.count("stay") + max(moves.count("unload"), moves.count("load"))
    unsized = [entry for entry, _ in aboard if entry["size"] is None]
    if most_at_once > 1:
        for entry in unsized:
            entry.values["size"] = SLOT_FT
            case = Message("unit_at", name=entry.container, location=entry.row.location())
            findings.warn("size_from_slot", case, feet=SLOT_FT)
    return all(entry.move == "unload" for entry in unsized)


def _shape_of(entry: Entry) -> Container:
    """Make a container with only those facts of an entry that decide its places."""
    wagon = None if entry.move == "load" else Wagon(1)
    kind = entry["kind"] or Container.kind
    return Container(entry.container, Move(entry.move), wagon=wagon, size=entry["size"], kind=kind)

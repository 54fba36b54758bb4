"""Writes the train as loaded into the composition that it was planned from."""

from copy import deepcopy
from typing import Any

from railcrane.pipeline.manifest.portbase.slots import Slots, slots_for
from railcrane.pipeline.sheets.json.portbase import OUTGOING, TOP, CompositionSheet, SlotUnit
from railcrane.pipeline.tables.table import name_in_manifest
from railcrane.solvers.model.cargo.standing import Consist
from railcrane.solvers.model.equipment import Container, Move, Wagon


def as_loaded(sheet: CompositionSheet, wagons: tuple[Wagon, ...], departs: Consist) -> Any:
    """The message with each slot's outgoing cargo as the plan leaves it. All else is as it came."""
    message: Any = deepcopy(sheet.message)
    units = {name_in_manifest(unit.name): unit for unit in sheet.units.values()}
    entries = {_whole(entry["position"]): entry for entry in message[TOP]["wagons"]}
    for wagon in wagons:
        cargo = departs[wagon]
        own = {unit: units[unit.name] for unit in cargo}
        kept = {unit: at.slot for unit, at in own.items() if _is_in_own_slot(unit, at, wagon)}
        slots = slots_for(wagon, cargo, kept, sheet.slot_counts.get(wagon.position))
        _fill(entries[wagon.position], slots, own)
    return message


def _whole(number: float | str) -> int:
    """The reader also takes 3.0 and "3"."""
    return int(float(number))


def _is_in_own_slot(unit: Container, listed: SlotUnit, wagon: Wagon) -> bool:
    is_placed = unit.move is not Move.LOAD or (unit.wagon and unit.offset_ft is not None)
    return wagon.position == listed.position and bool(is_placed or unit.size is None)


def _fill(entry: dict[str, Any], slots: Slots, listed: dict[Container, SlotUnit]) -> None:
    by_number = {_whole(slot["number"]): slot for slot in entry["slots"]}
    for number, slot in by_number.items():
        if slot.get(OUTGOING) and number not in slots.values():
            del slot[OUTGOING]
    for unit, number in slots.items():
        by_number.setdefault(number, {"number": number})[OUTGOING] = listed[unit].as_given
    entry["slots"] = [by_number[number] for number in sorted(by_number)]

"""Writes the train as loaded into the composition that it was planned from."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass
from typing import Any, NamedTuple

from railcrane.pipeline.manifest.portbase.slots import Slots, slots_for
from railcrane.pipeline.sheets.json.portbase import OUTGOING, TOP, CompositionSheet
from railcrane.pipeline.tables.table import name_in_manifest
from railcrane.solvers.model.cargo.standing import Consist
from railcrane.solvers.model.equipment import Container, Move, Wagon


class ListedUnit(NamedTuple):
    """Where a message has a unit, and its entry there."""

    position: int
    slot: int
    as_given: dict[str, Any]


@dataclass(frozen=True)
class Composition:
    """Portbase's message, with what is needed to write it back.

    Attributes:
        message: As it came.
        units: By the manifest's name for each.
        slot_counts: By a wagon's position, where the message gives one.
    """

    message: Mapping[str, Any]
    units: Mapping[str, ListedUnit]
    slot_counts: Mapping[int, int]

    @classmethod
    def of(cls, sheet: CompositionSheet) -> "Composition":
        """Take what is needed from a message that has been read."""
        units = {
            name_in_manifest(unit.name): ListedUnit(unit.position, unit.slot, unit.as_given)
            for unit in sheet.units.values()
        }
        return cls(sheet.message, units, sheet.slot_counts)


def as_loaded(composition: Composition, wagons: tuple[Wagon, ...], departs: Consist) -> Any:
    """Return the message with each slot's outgoing cargo as a plan leaves it.

    Returns None if a unit leaves that the message does not describe, such as an added load.
    """
    message: Any = deepcopy(composition.message)
    entries = {_whole(entry["position"]): entry for entry in message[TOP]["wagons"]}
    for wagon in wagons:
        cargo = departs[wagon]
        if any(unit.name not in composition.units for unit in cargo):
            return None
        own = {unit: composition.units[unit.name] for unit in cargo}
        kept = {unit: at.slot for unit, at in own.items() if _is_in_own_slot(unit, at, wagon)}
        slots = slots_for(wagon, cargo, kept, composition.slot_counts.get(wagon.position))
        _fill(entries[wagon.position], slots, own)
    return message


def _whole(number: float | str) -> int:
    """Read a whole number in any form that the reader takes, such as 3.0 and "3"."""
    return int(float(number))


def _is_in_own_slot(unit: Container, listed: ListedUnit, wagon: Wagon) -> bool:
    is_placed = unit.move is not Move.LOAD or (unit.wagon and unit.offset_ft is not None)
    return wagon.position == listed.position and bool(is_placed or unit.size is None)


def _fill(entry: dict[str, Any], slots: Slots, listed: dict[Container, ListedUnit]) -> None:
    by_number = {_whole(slot["number"]): slot for slot in entry["slots"]}
    for number, slot in by_number.items():
        if slot.get(OUTGOING) and number not in slots.values():
            del slot[OUTGOING]
    for unit, number in slots.items():
        by_number.setdefault(number, {"number": number})[OUTGOING] = listed[unit].as_given
    entry["slots"] = [by_number[number] for number in sorted(by_number)]

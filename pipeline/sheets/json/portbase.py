"""Lays Portbase's train composition out as a sheet: a row for each lift, stay and empty wagon."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from railcrane.pipeline.sheets.diagnostics import Location, Origin
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.json.rows import sheet_of
from railcrane.pipeline.sheets.sheet import Sheet
from railcrane.pipeline.text.messages import Message

if TYPE_CHECKING:
    from railcrane.pipeline.sheets.json.portbase_form import Cargo, WagonComposition

TOP = "trainComposition"
INCOMING = "incomingCargo"
OUTGOING = "outgoingCargo"
MOVE_OF_TYPE = {"discharge": "unload", "loading": "load", "remain": "stay"}


@dataclass(frozen=True)
class SlotUnit:
    """A slot's cargo, and what happens to it."""

    move: str
    number: str
    """Its equipment number, or else its handling's id, or else its slot."""
    position: int
    slot: int
    cargo: Cargo
    as_given: dict[str, Any]
    origin: Origin
    is_shifted: bool = False

    @property
    def is_described(self) -> bool:
        """Whether the message says what it is. A handling's id only points elsewhere."""
        data = self.cargo.cargo_data
        return bool(data.equipment_number or data.dangerous_good or data.dangerous_goods)

    @property
    def name(self) -> str:
        """The two lifts of a unit that changes its slot need a name each."""
        return f"{self.number} shifted" if self.is_shifted and self.move == "load" else self.number


@dataclass(frozen=True)
class CompositionSheet(Sheet):
    message: Mapping[str, Any] = field(default_factory=dict)
    units: Mapping[int, SlotUnit] = field(default_factory=dict)
    """By row."""
    slot_counts: Mapping[int, int] = field(default_factory=dict)
    """By position, where the message gives one."""


def is_composition(content: Any) -> bool:
    """Whether a JSON file's content is meant as such a message."""
    return isinstance(content, dict) and TOP in content


def sheet_of_composition(message: dict[str, Any], findings: Findings) -> CompositionSheet:
    """Lay a train composition out as a sheet, with each load on the wagon that it is given."""
    # Pydantic takes a tenth of a second to load, and no other file needs it.
    from railcrane.pipeline.sheets.json.portbase_form import wagons_in

    wagons = wagons_in(message, findings)
    units = _paired(list(_cargo_of(wagons, message, findings.file_name)), findings)
    findings.raise_errors()
    rows: list[dict[str, Any]] = []
    origins = []
    by_row = {}
    for index, wagon in enumerate(wagons):
        own = [unit for unit in units if unit.position == wagon.position]
        own.sort(key=lambda unit: (unit.move == "load", unit.slot))
        cells = _wagon_cells(wagon, own)
        remarks = [wagon.remarks, *(slot.remarks for slot in wagon.slots)]
        if any(remarks) or all(unit.move == "load" for unit in own):
            rows.append({"move": "empty", **cells, "remarks": list(filter(None, remarks))})
            name = Message("wagon", name=wagon.position)
            origins.append(Origin(findings.file_name, f"/{TOP}/wagons/{index}", name))
        for unit in own:
            rows.append({"move": unit.move, **cells, **_unit_cells(unit)})
            origins.append(unit.origin)
            by_row[len(rows)] = unit
    filled = [{key: row[key] for key in row if _is_given(row[key])} for row in rows]
    sheet = sheet_of(filled, origins, findings)
    counts = {wagon.position: wagon.number_of_slots for wagon in wagons if wagon.number_of_slots}
    return CompositionSheet(**vars(sheet), message=message, units=by_row, slot_counts=counts)


def _is_given(value: object) -> bool:
    return value not in (None, [])


def _cargo_of(
    wagons: list[WagonComposition], message: dict[str, Any], file_name: str
) -> Iterator[SlotUnit]:
    """Yield the cargo as unloads and loads, though some are two sides of one unit."""
    for index, wagon in enumerate(wagons):
        for at, slot in enumerate(wagon.slots):
            sides = (
                ("unload", INCOMING, slot.incoming_cargo),
                ("load", OUTGOING, slot.outgoing_cargo),
            )
            for move, side, cargo in sides:
                if cargo is None:
                    continue
                data = cargo.cargo_data
                is_same = slot.incoming_cargo == slot.outgoing_cargo
                unnamed = f"Slot {wagon.position}.{slot.number}{'' if is_same else f' {move}'}"
                number = (data.equipment_number or "").strip() or data.handling_id or unnamed
                name = Message("slot_of", wagon=wagon.position, slot=slot.number, side=side)
                origin = Origin(file_name, f"/{TOP}/wagons/{index}/slots/{at}/{side}", name)
                as_given = message[TOP]["wagons"][index]["slots"][at][side]
                yield SlotUnit(move, number, wagon.position, slot.number, cargo, as_given, origin)


def _paired(sides: list[SlotUnit], findings: Findings) -> list[SlotUnit]:
    """A unit that comes and goes in one slot stays. In two, it is shifted."""
    arrivals = {unit.number: unit for unit in sides if unit.move == "unload"}
    departures = {unit.number: unit for unit in sides if unit.move == "load"}
    units = []
    for unit in sides:
        other = (departures if unit.move == "unload" else arrivals).get(unit.number)
        if other and (other.position, other.slot) != (unit.position, unit.slot):
            unit = replace(unit, is_shifted=True)
        elif other and unit.move == "load":
            unit = replace(unit, move="stay", cargo=_with_facts_of(other.cargo, unit.cargo))
        elif other:
            continue
        elif unit.cargo.type == "remain":
            unit = replace(unit, move="stay")
        said = unit.cargo.type
        if said and not (unit.is_shifted if said == "shift" else MOVE_OF_TYPE[said] == unit.move):
            where = Location(None, 0, origin=unit.origin)
            findings.error(where, "other_cargo_type", name=unit.number, type=said)
        if unit.is_shifted and unit.move == "load":
            unit = replace(unit, cargo=_with_facts_of(arrivals[unit.number].cargo, unit.cargo))
            findings.note("shifted_unit", unit.number)
        units.append(unit)
    return units


def _with_facts_of(incoming: Cargo, outgoing: Cargo) -> Cargo:
    """What only its incoming side says of a unit still holds when it leaves."""
    stated = {name: value for name, value in outgoing.cargo_data if _is_given(value)}
    return outgoing.model_copy(update={"cargo_data": incoming.cargo_data.model_copy(update=stated)})


def _wagon_cells(wagon: WagonComposition, units: list[SlotUnit]) -> dict[str, Any]:
    """Make a wagon's cells. A wagon is bound for the terminals of the cargo that it leaves with."""
    terminals = {
        unit.cargo.discharge_terminal or "Onward" for unit in units if unit.move != "unload"
    }
    return {
        "position": wagon.position,
        "wagon_number": wagon.wagon_number,
        "destination": " + ".join(sorted(terminals)) or None,
    }


def _unit_cells(unit: SlotUnit) -> dict[str, Any]:
    data = unit.cargo.cargo_data
    goods = filter(None, [data.dangerous_good, *(data.dangerous_goods or ())])
    return {
        "container": unit.name,
        "iso code": data.size_type.code if data.size_type else None,
        "gross weight (kg)": data.gross_weight,
        "hazard": [good.hazard_class for good in goods],
        "after": unit.number if unit.name != unit.number else None,
        "remarks": data.remarks,
    }

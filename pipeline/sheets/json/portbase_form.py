"""The form of the message in which Portbase is given a train's composition.

It follows UpdateTrainComposition, in version 2.0 of Portbase's operator API for rail. A field of
type Any is known, but plays no part in a plan.
"""

from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, ValidationInfo, model_validator
from pydantic.alias_generators import to_camel

from railcrane.pipeline.sheets.diagnostics import Location, Origin
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.text.messages import Message

_SlotNumber = Annotated[int, Field(ge=1, le=9)]


class _Part(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel, extra="allow", coerce_numbers_to_str=True)

    @model_validator(mode="after")
    def _warn_of_other_keys(self, info: ValidationInfo[Findings]) -> Self:
        known = {name.replace("_", ""): to_camel(name) for name in type(self).model_fields}
        for key in self.model_extra or ():
            if meant := known.get(key.replace("_", "").casefold()):
                raise ValueError(f"{key[:40]} must be spelt {meant}, or it would not be read")
            info.context.warn("unknown_key", ascii(key[:40]))
        return self


class SizeType(_Part):
    code: str
    name: Any = None


class ShippingCompany(_Part):
    name: str | None = None
    scac_code: str | None = None
    smdg_code: Any = None


class DangerousGood(_Part):
    hazard_class: Annotated[str, Field(pattern=r"\d")]
    un_code: Any = None
    gevi: Any = None
    limited_quantity: Any = None
    packing_group: Any = None
    description: Any = None


class CargoData(_Part):
    handling_id: str | None = None
    equipment_number: str | None = None
    size_type: SizeType | None = None
    full: bool | None = None
    shipping_company: ShippingCompany | None = None
    gross_weight: float | None = None
    dangerous_good: DangerousGood | None = None
    dangerous_goods: list[DangerousGood] | None = None
    remarks: str | None = None


class Cargo(_Part):
    cargo_data: CargoData
    discharge_terminal: str
    loading_terminal: Any = None
    type: Literal["discharge", "shift", "loading", "remain"] | None = None


class Slot(_Part):
    number: _SlotNumber
    incoming_cargo: Cargo | None = None
    outgoing_cargo: Cargo | None = None
    remarks: str | None = None


class WagonComposition(_Part):
    position: Annotated[int, Field(ge=1, le=99)]
    wagon_number: str
    number_of_slots: _SlotNumber | None = None
    slots: Annotated[list[Slot], Field(max_length=9)]
    remarks: str | None = None


class TrainComposition(_Part):
    wagons: Annotated[list[WagonComposition], Field(max_length=99)]


class _Visit(_Part):
    visit_id: Any = None
    train_composition: TrainComposition


def wagons_in(message: Any, findings: Findings) -> list[WagonComposition]:
    """Read the wagons of a train composition.

    Raises FileError, with the place of each fault, for a message of another form.
    """
    wagons = []
    try:
        wagons = _Visit.model_validate(message, context=findings).train_composition.wagons
    except ValidationError as error:
        for fault in error.errors():
            findings.error(_at(fault["loc"], findings), "not_portbase", reason=fault["msg"])
    top = "trainComposition", "wagons"
    _require_unique(top, "position", [wagon.position for wagon in wagons], findings)
    for index, wagon in enumerate(wagons):
        numbers = [slot.number for slot in wagon.slots]
        _require_unique((*top, index, "slots"), "number", numbers, findings)
    findings.raise_errors()
    return wagons


def _require_unique(
    path: tuple[str | int, ...], key: str, values: list[int], findings: Findings
) -> None:
    for index, value in enumerate(values):
        if value in values[:index]:
            findings.error(_at((*path, index, key), findings), "given_twice", value=value)


def _at(path: tuple[str | int, ...], findings: Findings) -> Location:
    pointer = "".join(f"/{part}" for part in path)
    origin = Origin(findings.file_name, pointer, Message("as_given", text=pointer))
    return Location(None, 0, origin=origin)

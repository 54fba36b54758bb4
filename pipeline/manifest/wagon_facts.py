"""Puts together what the rows and the catalogue say about one wagon."""

from typing import Any

from railcrane.pipeline.manifest.catalogue import FACTS, GEOMETRY, Catalogue, WagonType
from railcrane.pipeline.manifest.entries import Entry
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.tables.columns import Owner, owned_by
from railcrane.solvers.model.equipment import Wagon
from railcrane.solvers.model.errors import InputError


def build_wagon(
    train: str | None, position: int, entries: list[Entry], catalogue: Catalogue, findings: Findings
) -> Wagon:
    """One wagon, from what its rows and the catalogue say of it."""
    arrivals = [entry for entry in entries if entry.move != "load"]
    if not arrivals:
        findings.note(f"Only a load names wagon {position}, so it is taken to arrive empty.")
    stated = {
        column.field_name: value
        for column in owned_by(Owner.WAGON)
        if (value := _agreed(column.name, entries, position, findings)) is not None
    }
    dues = (entry["due_s"] for entry in arrivals if entry["due_s"] is not None)
    basics = {
        "destination": _agreed("destination", arrivals or entries, position, findings),
        "due_s": min(dues, default=None),
        "number": _painted_number(entries, position, findings),
    }
    facts = _from_catalogue(stated, position, entries, catalogue, findings) | stated
    try:
        return Wagon(position, train=train, **basics, **facts)
    except InputError as error:
        findings.error(entries[0].row.location("wagon"), str(error))
        return Wagon(position, train=train, **basics, teu=8)


def _agreed(column: str, entries: list[Entry], position: int, findings: Findings) -> Any:
    stated = [entry for entry in entries if entry[column] is not None]
    for entry in stated[1:]:
        if entry[column] != stated[0][column]:
            first = f"'{stated[0].row[column]}' in {stated[0].row.location()}"
            message = f"wagon {position} has '{entry.row[column]}' here, but {first}"
            findings.error(entry.row.location(column), message)
    return stated[0][column] if stated else None


def _painted_number(entries: list[Entry], position: int, findings: Findings) -> str | None:
    numbered = {entry.label.key: entry for entry in entries if entry.label and entry.label.number}
    painted = [entry.label.number for entry in numbered.values() if entry.label]
    if len(painted) > 1:
        message = f"wagons {painted[0]} and {painted[1]} are both at position {position}"
        findings.error(list(numbered.values())[1].row.location("wagon"), message)
    return next(iter(painted), None)


def _from_catalogue(
    stated: dict[str, Any],
    position: int,
    entries: list[Entry],
    catalogue: Catalogue,
    findings: Findings,
) -> dict[str, Any]:
    name = stated.get("wagon_type")
    wagon_ft = stated.get("wagon_ft")
    kind = catalogue.named(name, wagon_ft) if name else None
    where = f"wagon {position}"
    if name and kind is None and not (wagon_ft or stated.get("teu")):
        row = next(entry.row for entry in entries if entry["wagon_type"])
        hint = findings.suggestion(name, catalogue.titles)
        advice = "give its wagon_ft, or add it to wagon_types"
        findings.error(
            row.location("wagon_type"), f"the wagon type '{name}' is unknown; {advice}{hint}"
        )
        return {"teu": 8}
    if name and kind is None:
        findings.note(f"The wagon type '{name}' is not in the catalogue, so its rows count", where)
    if kind:
        _note_differences(kind, stated, where, findings)
    if kind and all(
        stated.get(k) in (None, kind.fields.get(k, stated.get(k))) for k in ("wagon_ft", "axles")
    ):
        return dict(kind.fields)
    if kind and kind.fields.get("tiers") == 2:
        return {"tiers": 2}
    # A type that the row contradicts says nothing. The length and axles still tell the bogies.
    length = wagon_ft or (kind.fields["wagon_ft"] if kind else None)
    shaped = (
        catalogue.shaped(length, stated.get("axles"))
        if length and stated.get("tiers") != 2
        else None
    )
    if shaped and kind:
        return dict(shaped.fields)
    if shaped and "axles" in stated:
        return {key: shaped.fields[key] for key in GEOMETRY if key in shaped.fields}
    if length and length >= 80 and "axles" not in stated:
        findings.note("With no axles or type given, a long wagon is taken to be one deck", where)
    return {
        key: kind.fields[key] for key in ("wagon_ft", "payload_t") if kind and key in kind.fields
    }


def _note_differences(
    kind: WagonType, stated: dict[str, Any], where: str, findings: Findings
) -> None:
    for key in (key for key in FACTS if key in stated and key in kind.fields):
        if stated[key] == kind.fields[key]:
            continue
        if key in ("wagon_ft", "axles", "tiers"):
            differs = f"has {key} {kind.fields[key]}, but the row's {stated[key]} is used"
            findings.note(f"In the catalogue, {kind.title} {differs}", where)
        else:
            findings.note(
                "Rows give other weights or lengths than the catalogue, and are used", where
            )

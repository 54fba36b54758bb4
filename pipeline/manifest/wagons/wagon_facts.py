"""Puts together what the rows and the catalogue say about one wagon."""

from collections.abc import Mapping
from typing import Any

from railcrane.pipeline.manifest.entries import Entry
from railcrane.pipeline.manifest.wagons.catalogue import FACTS, GEOMETRY, Catalogue, WagonType
from railcrane.pipeline.manifest.wagons.uic_letters import axle_limit_t, type_by_letters
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.tables.columns import Owner, owned_by
from railcrane.pipeline.text.messages import Message, message_of
from railcrane.solvers.model.equipment import TRAILER_FT, Wagon
from railcrane.solvers.model.errors import InputError

SHAPE = {"wagon_ft", "teu", "axles", "tiers", "pockets"}
WEIGHT_LIMITS = ("payload_t", "axle_limit_t")


def build_wagon(
    train: str | None, position: int, entries: list[Entry], catalogue: Catalogue, findings: Findings
) -> Wagon:
    """Build one wagon from what its rows and the catalogue say of it."""
    arrivals = [entry for entry in entries if entry.move != "load"]
    if not arrivals:
        findings.note("only_a_load_names_it", position=position)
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
    facts = _from_type(stated, position, entries, catalogue, findings) | stated
    if "payload_t" in facts and "payload_t" not in stated:
        facts["default_payload"] = True
    if any(entry["kind"] == "trailer" for entry in arrivals) and not facts.keys() & SHAPE:
        findings.note("assumed_pocket", Message("wagon", name=position))
        facts |= {"wagon_ft": TRAILER_FT, "pockets": True}
    try:
        return Wagon(position, train=train, **basics, **facts)
    except InputError as error:
        findings.fault(entries[0].row.location("wagon"), message_of(error))
        return Wagon(position, train=train, **basics, teu=8)


def _agreed(column: str, entries: list[Entry], position: int, findings: Findings) -> Any:
    stated = [entry for entry in entries if entry[column] is not None]
    for entry in stated[1:]:
        if entry[column] != stated[0][column]:
            first = stated[0].row
            cells = {"position": position, "here": entry.row[column], "first": first[column]}
            where = entry.row.location(column)
            findings.error(where, "rival_facts", location=first.location(), **cells)
    return stated[0][column] if stated else None


def _painted_number(entries: list[Entry], position: int, findings: Findings) -> str | None:
    numbered = {entry.label.key: entry for entry in entries if entry.label and entry.label.number}
    painted = [entry.label.number for entry in numbered.values() if entry.label]
    if len(painted) > 1:
        where = list(numbered.values())[1].row.location("wagon")
        findings.error(where, "two_numbers", one=painted[0], other=painted[1], position=position)
    return next(iter(painted), None)


def _from_type(
    stated: dict[str, Any],
    position: int,
    entries: list[Entry],
    catalogue: Catalogue,
    findings: Findings,
) -> dict[str, Any]:
    name = stated.get("wagon_type") or ""
    where = Message("wagon", name=position)
    kind = catalogue.named(name, stated.get("wagon_ft")) if name else None
    if kind is None and ("wagon_ft" in stated or "teu" not in stated):
        kind = type_by_letters(name)
    if name and kind is None and not stated.keys() & {"wagon_ft", "teu"}:
        row = next(entry.row for entry in entries if entry["wagon_type"])
        hint = findings.hint(name, catalogue.titles)
        findings.error(row.location("wagon_type"), "unknown_type", name=name, hint=hint)
        return {"teu": 8}
    if name and kind is None:
        findings.note("uncatalogued_type", where, name=name)
    if kind:
        _note_differences(kind, stated, where, findings)
    shape = (key for key in ("wagon_ft", "axles") if kind and key in stated and key in kind.fields)
    if kind and all(stated[key] == kind.fields[key] for key in shape):
        _note_assumptions(name, kind, stated, where, findings)
        facts = dict(kind.fields)
    else:
        facts = _from_shape(stated, kind.fields if kind else {}, catalogue, where, findings)
    limit_t = axle_limit_t(name, (facts | stated).get("axles"))
    if limit_t and kind and not kind.is_own:
        facts["axle_limit_t"] = limit_t
    return facts


def _from_shape(
    stated: dict[str, Any],
    usual: Mapping[str, Any],
    catalogue: Catalogue,
    where: Message,
    findings: Findings,
) -> dict[str, Any]:
    """Work out a wagon's fields from its shape.

    The `usual` fields are of a type that the row contradicts. Its shape tells the bogies.
    """
    if usual.get("tiers") == 2:
        return {"tiers": 2}
    length = stated.get("wagon_ft") or usual.get("wagon_ft")
    is_flat = stated.get("tiers") != 2
    # Lacking the row's word, a two-axle wagon is never taken for one that bears twice as much.
    axles = stated.get("axles", 2 if usual.get("axles") == 2 else None)
    shaped = catalogue.shaped(length, axles) if length and is_flat else None
    if shaped and usual:
        has_pockets = usual.get("pockets") and Wagon(1, **shaped.fields).deck_ft >= TRAILER_FT
        return (
            dict(shaped.fields)
            | _lower_limits(usual, shaped.fields)
            | {"pockets": bool(has_pockets)}
        )
    if shaped and "axles" in stated:
        return {key: shaped.fields[key] for key in GEOMETRY if key in shaped.fields}
    if length and length >= 80 and "axles" not in stated:
        findings.note("assumed_one_deck", where)
    return {key: usual[key] for key in ("wagon_ft", *WEIGHT_LIMITS) if key in usual}


def _lower_limits(*builds: Mapping[str, Any]) -> dict[str, float]:
    """A wagon that could be either build bears what the weaker does."""
    limits = {key: [build[key] for build in builds if key in build] for key in WEIGHT_LIMITS}
    return {key: min(values) for key, values in limits.items() if values}


def _note_assumptions(
    name: str, kind: WagonType, stated: dict[str, Any], where: Message, findings: Findings
) -> None:
    assumed = [key for key in FACTS if kind.assumed and key in kind.fields and key not in stated]
    if figures := ", ".join(f"{key} {kind.fields[key]:g}" for key in assumed):
        findings.note("assumed_type", where, name=name, figures=figures)


def _note_differences(
    kind: WagonType, stated: dict[str, Any], where: Message, findings: Findings
) -> None:
    for key in (key for key in FACTS if key in stated and key in kind.fields):
        if stated[key] == kind.fields[key]:
            continue
        if key in ("wagon_ft", "axles", "tiers"):
            values = {"column": key, "usual": kind.fields[key], "stated": stated[key]}
            findings.note("differs_from_type", where, title=kind.title, **values)
        else:
            findings.note("own_figures", where)

"""Adds to a composition what other files say of its units and wagons."""

from dataclasses import replace

from railcrane.pipeline.manifest.entries import AT_STACKS, Entry
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.json.portbase import SlotUnit
from railcrane.pipeline.tables.cells.wagon_labels import WagonLabel
from railcrane.pipeline.tables.table import name_in_manifest

Listed = list[tuple[Entry, SlotUnit | None]]
"""The composition's entries, each with its unit unless it is a wagon alone."""


def joined(own: Listed, others: list[Entry], findings: Findings) -> tuple[Listed, list[Entry]]:
    """The composition's entries with the others' facts, and the others that stand by themselves."""
    own = list(own)
    indices: dict[str, list[int]] = {}
    for index, (_, unit) in enumerate(own):
        if unit:
            indices.setdefault(name_in_manifest(unit.number), []).append(index)
    labels = {entry.label for entry, _ in own if entry.label}
    alone = []
    for other in others:
        if other.move in AT_STACKS:
            alone.append(other)
        elif other.move == "empty":
            if label := next((label for label in labels if _agree(other.label, label)), None):
                alone.append(replace(other, label=label))
            else:
                findings.note("wagon_not_in_composition", other.row.location())
        elif other.container not in indices:
            findings.warn("unit_not_in_composition", other.row.named(other.container))
        else:
            for index in indices[other.container]:
                entry, unit = own[index]
                own[index] = _with_facts(entry, other, unit, findings), unit
    return own, alone


def _agree(given: WagonLabel | None, own: WagonLabel | None) -> bool:
    if not (given and own and (given.position or given.number)):
        return False
    return given.position in (None, own.position) and (not given.number or given.key == own.key)


def _with_facts(entry: Entry, other: Entry, unit: SlotUnit | None, findings: Findings) -> Entry:
    """Add the second file's facts to an entry.

    It takes the other's row too, since statuses are read from there.
    """
    stated = {name: value for name, value in other.values.items() if value is not None}
    rivals = [name for name, value in stated.items() if entry[name] not in (None, value)]
    if unit and not unit.is_shifted:
        if other.row["move"] and other.move != entry.move:
            rivals.append("move")
        if other.label and not _agree(other.label, entry.label):
            rivals.append("wagon")
    for name in rivals:
        where = other.row.location(name)
        findings.error(where, "differs_from", name=other.container, location=entry.row.location())
    return replace(entry, row=other.row, values=entry.values | stated)

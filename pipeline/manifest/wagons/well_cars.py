"""Makes a wagon of each platform of a North American car.

The platforms of a car stand in the order A, E, D, C, B, of which a shorter car lacks E first, and
then D. A list does not say which end leads, so A is taken to.
"""

from collections import defaultdict
from dataclasses import replace

from railcrane.pipeline.manifest.entries import Entry, row_order
from railcrane.pipeline.manifest.wagons.catalogue import Catalogue
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.tables.cells.wagon_labels import WagonLabel
from railcrane.pipeline.tables.cells.wells import read_platform, read_slot
from railcrane.solvers.model.equipment import PLACE_LENGTHS_FT

PLATFORMS = "AEDCB"
SHORTEST_WELL_FT = 40
MOST_OF_ONE_PLATFORM = {"payload_t": 90, "tare_t": 35, "length_m": 30}
"""A higher figure is the whole car's."""


def with_platforms(entries: list[Entry], catalogue: Catalogue, findings: Findings) -> list[Entry]:
    """Positions then count platforms, for every car of a train that has any."""
    if not any(entry.row["platform"] or entry.row["slot"] for entry in entries):
        return entries
    for entry in entries:
        _read_place(entry, findings)
    by_platform: dict[int, list[Entry]] = {}
    for cars in _trains(entries):
        first = 1
        for car in cars:
            letters = _platforms_of(car)
            for entry in car:
                by_platform[id(entry)] = _placed(entry, first, letters, findings)
            placed = [own for entry in car for own in by_platform[id(entry)]]
            if letters and placed:
                _describe(placed, letters, catalogue, findings)
            first += len(letters) or 1
    findings.note("platforms_as_wagons")
    return [own for entry in entries for own in by_platform.get(id(entry), [entry])]


def _read_place(entry: Entry, findings: Findings) -> None:
    row = entry.row
    platform = entry.values["platform"] = read_platform(row["platform"])
    if row["platform"] and not platform:
        findings.error(row.location("platform"), "not_a_platform", text=row["platform"])
    if not row["slot"]:
        return
    if (slot := read_slot(row["slot"])) is None:
        findings.error(row.location("slot"), "not_a_slot", text=row["slot"])
    elif platform not in (None, slot.platform) or entry["tier"] not in (None, slot.tier):
        findings.error(row.location("slot"), "rival_slot", text=row["slot"])
    else:
        entry.values.update(platform=slot.platform, tier=slot.tier)
        if slot.number and entry["size"] == 20 and entry.label and entry["offset_ft"] is None:
            entry.values["offset_ft"] = 20 * (slot.number - 1)


def _trains(entries: list[Entry]) -> list[list[list[Entry]]]:
    """Group entries by train, and by car from its head. A car that no row names has none."""
    labelled = [(entry, entry.label) for entry in entries if entry.label]
    labelled.sort(key=lambda pair: row_order(pair[0]))
    has_trains = len({entry["train"] for entry, _ in labelled} - {None}) > 1
    stands = {
        label.key: (entry["train"] if has_trains else None, label.position)
        for entry, label in reversed(labelled)
        if label.number
    }
    has_positions = any(label.position for _, label in labelled)
    trains: defaultdict[object, dict[int, list[Entry]]] = defaultdict(dict)
    for entry, label in labelled:
        train, position = stands.get(label.key, (None, None))
        train = entry["train"] or train if has_trains else None
        if not has_positions and position is None and label.number and entry.move != "load":
            position = len(trains[train]) + 1
            stands[label.key] = train, position
        if position := label.position or position:
            trains[train].setdefault(position, []).append(entry)
    return [[cars.get(at + 1, []) for at in range(max(cars))] for cars in trains.values() if cars]


def _platforms_of(car: list[Entry]) -> str:
    """List the platforms that a car must have, to have the ones that its rows name."""
    last = max((entry["platform"] or "" for entry in car), default="")
    return "".join(letter for letter in PLATFORMS if letter <= last)


def _placed(entry: Entry, first: int, letters: str, findings: Findings) -> list[Entry]:
    """A row about a whole empty car holds for each of its platforms."""
    assert entry.label is not None
    if not letters:
        return [replace(entry, label=replace(entry.label, position=first))]
    own = entry["platform"] or (letters if entry.move == "empty" or len(letters) == 1 else "")
    if not own:
        column = "platform" if "platform" in entry.row.columns else "slot"
        findings.error(entry.row.location(column), "which_platform", name=entry.container)
    number = entry.label.number
    labels = (
        WagonLabel(
            entry.label.column, first + letters.index(letter), number and f"{number} {letter}"
        )
        for letter in own
    )
    return [replace(entry, label=label, values=dict(entry.values)) for label in labels]


def _describe(car: list[Entry], letters: str, catalogue: Catalogue, findings: Findings) -> None:
    """Fill in what a car's rows leave unsaid of each platform."""
    for entry in car if len(letters) > 1 else ():
        for name, most in MOST_OF_ONE_PLATFORM.items():
            if (entry[name] or 0) > most:
                entry.values[name] /= len(letters)
                findings.warn("shared_by_platforms", entry.row.location(name))
        if entry["axles"]:
            entry.values["axles"] = None
            findings.note("shared_axles", entry.row.location("axles"))
    types = {entry["wagon_type"] for entry in car} - {None}
    if any(map(catalogue.named, types)) or any(entry["kind"] == "trailer" for entry in car):
        return
    bottoms = (e["size"] or 0 for e in car if e["tier"] != 2 and e.move != "load")
    longest_ft = max([SHORTEST_WELL_FT, *bottoms])
    facts = {"wagon_ft": min(feet for feet in PLACE_LENGTHS_FT if feet >= longest_ft)}
    if any(entry["wagon_ft"] or entry["wagon_teu"] for entry in car):
        facts = {}
    if any(entry["tier"] for entry in car) and not any(entry["tiers"] for entry in car):
        facts["tiers"] = 2
    for entry in car:
        entry.values.update(facts)
    if "wagon_ft" in facts:
        findings.note("assumed_wells", car[0].row.location("wagon"), feet=facts["wagon_ft"])

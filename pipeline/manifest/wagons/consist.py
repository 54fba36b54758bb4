"""Works out the wagons of each train from the rows that describe them."""

from collections import Counter, defaultdict
from dataclasses import replace

from railcrane.pipeline.manifest.entries import AT_STACKS, Entry, row_order
from railcrane.pipeline.manifest.wagons.catalogue import Catalogue
from railcrane.pipeline.manifest.wagons.wagon_facts import build_wagon
from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.answers import choices
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.tables.cells.wagon_labels import WagonLabel
from railcrane.pipeline.tables.columns import Owner, owned_by
from railcrane.solvers.model.equipment import Wagon
from railcrane.solvers.model.errors import did_you_mean

Stand = tuple[str | None, int]
"""A train and a position."""


def find_wagons(
    entries: list[Entry], catalogue: Catalogue, findings: Findings
) -> list[Wagon | None]:
    """Find each entry's wagon, if it names one that exists."""
    placed = {
        index: (entry, entry.label)
        for index, entry in enumerate(entries)
        if entry.label and (entry.label.position or entry.label.number)
        if entry.move not in AT_STACKS
    }
    arrivals = (pair for pair in placed.values() if pair[0].move != "load")
    locator = _Locator(sorted(arrivals, key=lambda pair: row_order(pair[0])), findings)
    stands = {index: locator.stand(*pair) for index, pair in placed.items()}
    described: defaultdict[Stand, list[Entry]] = defaultdict(list)
    for index, stand in stands.items():
        if stand:
            described[stand].append(entries[index])
    if len(described) > limits.WAGONS:
        raise findings.too_many("wagons", limits.WAGONS)
    _ask_about_unlisted(described, findings)
    wagons = {at: build_wagon(*at, rows, catalogue, findings) for at, rows in described.items()}
    wagons = _with_trains_times(wagons, described)
    length_m = max((entry.row.table.answers.wagon_length_m or 0 for entry in entries), default=0)
    if length_m and not any(wagon.length_m for wagon in wagons.values()):
        wagons = {at: replace(wagon, length_m=length_m) for at, wagon in wagons.items()}
    return [wagons[at] if (at := stands.get(index)) else None for index in range(len(entries))]


def _ask_about_unlisted(described: dict[Stand, list[Entry]], findings: Findings) -> None:
    """Ask about a wagon that only a load names, which may be a typing slip."""
    listed = {at for at, rows in described.items() if any(row.move != "load" for row in rows)}
    for (train, position), (load, *_) in described.items():
        if (train, position) in listed:
            continue
        others = [at for own, at in listed if own == train]
        is_described = any(load[column.name] for column in owned_by(Owner.WAGON))
        if others and not (is_described or load.row.table.answers.unlisted_wagons):
            where = load.row.location("wagon")
            answers = choices("unlisted_wagons", "empty")
            values = {"name": load.container, "position": position, "last": max(others)}
            findings.ask("unlisted_wagon_of_load", where, answers, **values)


def _with_trains_times(
    wagons: dict[Stand, Wagon], described: dict[Stand, list[Entry]]
) -> dict[Stand, Wagon]:
    """A wagon that gives no time of its own has its train's latest arrival and first departure."""
    arrivals: defaultdict[str | None, float] = defaultdict(float)
    departures: dict[str | None, float] = {}
    for (train, _), wagon in wagons.items():
        arrivals[train] = max(arrivals[train], wagon.arrives_s)
        if wagon.due_s is not None:
            departures[train] = min(departures.get(train, wagon.due_s), wagon.due_s)
    timed = {}
    for stand, wagon in wagons.items():
        if all(entry["arrives_s"] is None for entry in described[stand]):
            wagon = replace(wagon, arrives_s=arrivals[wagon.train])
        if wagon.due_s is None:
            wagon = replace(wagon, due_s=departures.get(wagon.train))
        timed[stand] = wagon
    return timed


class _Locator:
    """Knows the train and position of each wagon that a row other than a load describes."""

    def __init__(self, arrivals: list[tuple[Entry, WagonLabel]], findings: Findings) -> None:
        self._findings = findings
        self._trains = list(dict.fromkeys(filter(None, (entry["train"] for entry, _ in arrivals))))
        self._by_number: dict[str, Stand] = {}
        self._destinations: defaultdict[Stand, set[str | None]] = defaultdict(set)
        self._by_row_order = not any(label.position for _, label in arrivals)
        self._counts: Counter[str | None] = Counter()
        self._listed_on: dict[str | None, str | None] = {}
        for entry, label in arrivals:
            if entry["train"] or len(self._trains) < 2:
                self._register(entry, label)

    def stand(self, entry: Entry, label: WagonLabel) -> Stand | None:
        if label.position is None:
            return self._stand_by_number(entry, label)
        if entry["train"] and self._trains and entry["train"] not in self._trains:
            hint = did_you_mean(entry["train"], self._trains)
            where = entry.row.location("train")
            self._findings.error(where, "no_such_train", train=entry["train"], hint=hint)
            return None
        if entry["train"] or len(self._trains) < 2:
            return self._train_of(entry), label.position
        stands = [(train, label.position) for train in self._trains]
        fitting = [at for at in stands if entry["destination"] in self._destinations.get(at, ())]
        if entry.move == "load" and len(fitting) == 1:
            return fitting[0]
        self._findings.error(entry.row.location("train"), "which_train")
        return None

    def _stand_by_number(self, entry: Entry, label: WagonLabel) -> Stand | None:
        stand = self._by_number.get(label.key)
        where = entry.row.location(label.column)
        error = self._findings.error
        if stand is None and self._by_row_order and entry.move != "load":
            error(entry.row.location("train"), "which_train")
        elif stand is None:
            error(where, "no_such_number", number=label.number, limit=limits.POSITION)
        elif entry["train"] and stand[0] and entry["train"] != stand[0]:
            error(where, "in_other_train", number=label.number, train=stand[0])
        return stand

    def _train_of(self, entry: Entry) -> str | None:
        return entry["train"] or next(iter(self._trains), None)

    def _register(self, entry: Entry, label: WagonLabel) -> None:
        train = self._train_of(entry)
        position = label.position
        if self._by_row_order and label.key not in self._by_number:
            position = self._next_position(entry, train)
        if position is None:
            return
        stand = train, position
        self._destinations[stand].add(entry["destination"])
        if label.number and self._by_number.setdefault(label.key, stand) != stand:
            values = {"number": label.number, "position": self._by_number[label.key][1]}
            self._findings.error(entry.row.location(label.column), "two_positions", **values)

    def _next_position(self, entry: Entry, train: str | None) -> int:
        self._findings.note("by_row_order")
        sheet = entry.row.table.sheet.name
        if self._listed_on.setdefault(train, sheet) != sheet:
            self._findings.error(entry.row.location("wagon"), "unclear_position")
        self._counts[train] += 1
        return self._counts[train]

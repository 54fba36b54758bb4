"""Gives a unit one set of facts, and a truck one firm and one arrival, from all their rows."""

from collections import defaultdict
from collections.abc import Iterable

from railcrane.pipeline.manifest.cancelled_rows import is_pair
from railcrane.pipeline.manifest.entries import LIFTS, Entry
from railcrane.pipeline.manifest.weights import complete_weight
from railcrane.pipeline.sheets.findings import Findings
from railcrane.solvers.model.cargo.facts import UNIT_FACTS, agreed

SOURCES = {"kind": ("kind", "size"), "weight_t": ("weight_t", "net_t")}
"""For a fact that may be worked out from another column: the columns that it can come from."""


def share_facts(entries: list[Entry], findings: Findings) -> None:
    """Fill in each row's blanks from the other rows of its unit, and of its truck."""
    of_unit: defaultdict[str, list[Entry]] = defaultdict(list)
    of_truck: defaultdict[str, list[Entry]] = defaultdict(list)
    for entry in (entry for entry in entries if entry.move in LIFTS):
        of_unit[entry.container].append(entry)
        if entry["truck"] and not entry.row.is_cancelled:
            of_truck[entry["truck"]].append(entry)
    for rows in of_unit.values():
        if len(rows) == 2 and is_pair(rows[0].move, rows[1].move):
            share_unit_facts(rows, findings)
    for name, rows in of_truck.items():
        at_truck = [row for row in rows if row.move in ("collect", "deliver") or not row["stack"]]
        _share(name, at_truck, ("tenant", "ready_s"), "rival_truck_facts", findings)
    for entry in (entry for entry in entries if entry.move != "empty"):
        complete_weight(entry.row, entry.values, findings)


def share_unit_facts(rows: list[Entry], findings: Findings) -> None:
    """Fill in the blanks of one unit's rows from each other, and refuse a contradiction."""
    facts = *UNIT_FACTS, "net_t", "unit_tare_t"
    _share(rows[0].container, rows, facts, "rival_unit_facts", findings)


def _share(
    name: str, rows: list[Entry], facts: Iterable[str], code: str, findings: Findings
) -> None:
    for fact in facts:
        stating = [entry for entry in rows if entry[fact] is not None]
        if not stating:
            continue
        value = agreed(fact, [entry[fact] for entry in stating])
        if value is None:
            _refuse(name, fact, stating, code, findings)
            value = stating[0][fact]  # so that nothing else is reported for it
        for entry in rows:
            keeps_own_time = fact == "ready_s" and entry in stating and not findings.errors
            if not keeps_own_time:
                entry.values[fact] = value


def _refuse(name: str, fact: str, stating: list[Entry], code: str, findings: Findings) -> None:
    def column_of(entry: Entry) -> str:
        return next((column for column in SOURCES.get(fact, ()) if entry.row[column]), fact)

    first = stating[0]
    other = next(entry for entry in reversed(stating) if entry[fact] != first[fact])
    findings.error(
        other.row.location(column_of(other)),
        code,
        name=name,
        here=other.row[column_of(other)],
        first=first.row[column_of(first)],
        location=first.row.location(column_of(first)),
    )

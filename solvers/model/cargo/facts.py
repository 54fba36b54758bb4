"""Makes the rows of one unit agree about that unit, and the rows of one truck about that truck.

A unit that passes through a stack has two rows, and a list may give each fact on either.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from railcrane.solvers.model.equipment import Container, classes_in
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import phrase

UNIT_FACTS = ("size", "kind", "hazard", "weight_t")
WEIGHING_ERROR_T = 0.5
"""Two weights that are no further apart are the same one, and the heavier counts."""
LONGEST_VISIT_S = 3600
"""Arrivals that are further apart are of a truck that comes twice, or of two trucks."""


def agreed(fact: str, values: Sequence[Any]) -> Any:
    """Return the one value that several rows give for a fact, or None if they contradict.

    Args:
        fact: The name of the column or the field.
        values: What each row that is not blank there says. There is at least one.
    """
    if fact == "ready_s":
        return min(values) if max(values) - min(values) <= LONGEST_VISIT_S else None
    if fact.endswith("_t"):
        return max(values) if max(values) - min(values) <= WEIGHING_ERROR_T else None
    if fact == "hazard":
        is_same = all(set(classes_in(value)) == set(classes_in(values[0])) for value in values)
        return values[0] if is_same else None
    return values[0] if len(set(values)) == 1 else None


def with_shared_facts(containers: Iterable[Container]) -> tuple[Container, ...]:
    """Give each row what the other rows of its unit, and of its truck, say.

    Raises:
        InputError: Two rows contradict each other.
    """
    units = list(containers)
    of_unit: defaultdict[str, list[int]] = defaultdict(list)
    of_truck: defaultdict[str, list[int]] = defaultdict(list)
    for index, unit in enumerate(units):
        if unit.stack:
            of_unit[unit.name].append(index)
        if unit.truck and unit.has_truck:
            of_truck[unit.truck].append(index)
    for name, rows in of_unit.items():
        if len(rows) > 1:
            facts = _stated(name, [units[row] for row in rows], (*UNIT_FACTS, "assumed_tare_t"))
            for row in rows:
                units[row] = _with_facts(units[row], facts)
    for name, rows in of_truck.items():
        facts = _stated(f"truck {name}", [units[row] for row in rows], ("tenant", "ready_s"))
        for row in rows:
            # A row that has a time of its own is not lifted before that.
            blanks = {fact: value for fact, value in facts.items() if not getattr(units[row], fact)}
            units[row] = _with_facts(units[row], blanks)
    return tuple(units)


def stated_facts(unit: Container) -> dict[str, Any]:
    """Collect the facts about its unit that a row gives, by field."""
    facts = _stated(unit.name, [unit], UNIT_FACTS)
    return facts | ({"assumed_tare_t": unit.assumed_tare_t} if "weight_t" in facts else {})


def _with_facts(row: Container, facts: dict[str, Any]) -> Container:
    """Give a row some facts. Most rows have them already, and a new row is slow to make."""
    has_them = all(getattr(row, fact) == value for fact, value in facts.items())
    return row if has_them else replace(row, **facts)


def _stated(subject: str, rows: list[Container], facts: Iterable[str]) -> dict[str, Any]:
    """Collect those of the facts that some row has other than by default."""
    stated = {}
    for fact in facts:
        values = [getattr(row, fact) for row in rows]
        values = [value for value in values if value != getattr(Container, fact)]
        if not values:
            continue
        stated[fact] = agreed(fact, values)
        if stated[fact] is None:
            both = " and ".join(map(str, dict.fromkeys(values)))
            raise InputError(
                phrase(
                    "the rows of {subject} contradict each other in {fact}: {both}",
                    subject=subject,
                    fact=fact,
                    both=both,
                )
            )
    return stated

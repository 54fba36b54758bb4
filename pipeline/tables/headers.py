"""Decides whether a row, or two rows together, are a table's header, and what each column means."""

import re
from collections import Counter
from dataclasses import dataclass, replace

from railcrane.pipeline.tables.columns import COLUMNS, MARKED, WAGON_LABELS, Owner
from railcrane.pipeline.tables.vocabulary import Certainty, Heading, Vocabulary, fold

KEY_COLUMNS = {"container", *WAGON_LABELS}
_NUMBERED = re.compile(r"(.+)([1-9]|(?<=[\s_(-])[A-Da-d])\)?")
_NUMBER_WORDS = ("no", "nr", "number", "번호")
_UNITS = {unit for column in COLUMNS.values() for unit in column.units}


@dataclass(frozen=True)
class Header:
    texts: list[str]
    headings: dict[int, Heading]
    height: int = 1


def find_header(upper: list[str], lower: list[str], vocabulary: Vocabulary) -> Header | None:
    """The header that begins at a row, given the row under it."""
    single = _header(upper, vocabulary)
    if _may_continue(upper, lower, vocabulary):
        parents = sum(map(bool, map(vocabulary.move, upper)))
        if single or parents > 1 or not _header(lower, vocabulary):
            double = _header(_joined(upper, lower, vocabulary), vocabulary)
            return replace(double, height=2) if double else single
    return single


def _may_continue(upper: list[str], lower: list[str], vocabulary: Vocabulary) -> bool:
    """Whether the lower row holds subheadings or units, and no data."""
    new = [(at, cell) for at, cell in enumerate(lower) if cell and [cell] != upper[at : at + 1]]
    if not new or sum(map(bool, upper)) < 2:
        return False
    if any(vocabulary.move(cell) or re.search(r"\d{2}|^\d$", cell) for _, cell in new):
        return False
    known = sum(
        fold(cell) in _UNITS
        or fold(cell) in _NUMBER_WORDS
        or bool(vocabulary.heading(cell))
        or bool(vocabulary.heading(f"{''.join(upper[at : at + 1])} {cell}"))
        for at, cell in new
    )
    return 2 * known > len(new)


def _joined(upper: list[str], lower: list[str], vocabulary: Vocabulary) -> list[str]:
    """A heading that spans columns stands in the first of them."""
    texts = []
    parent = ""
    for at in range(max(len(upper), len(lower))):
        above, below = ("".join(row[at : at + 1]) for row in (upper, lower))
        parent = above or (parent if below else "")
        both = f"{parent} {below}".strip()
        states_it = (heading := vocabulary.heading(above)) and heading.unit == fold(below)
        if not below or below == above or states_it:
            texts.append(above)
        elif _heading(both, vocabulary) or not vocabulary.heading(below):
            texts.append(both)
        else:
            texts.append(below)
    return texts


def _heading(text: str, vocabulary: Vocabulary) -> Heading | None:
    """Find what a heading means.

    Also such as "Container 2" and "Unload tenant", which belong to a group.
    """
    if (heading := vocabulary.heading(text)) or vocabulary.ignores(text):
        return heading
    first, _, rest = text.partition(" ")
    group = vocabulary.move(first) or ""
    stem = rest
    if not group and (numbered := _NUMBERED.fullmatch(text)):
        group = numbered[2].upper()
        stem = numbered[1]
    heading = vocabulary.heading(stem) if group else None
    if heading is None or COLUMNS[heading.column].owner in (Owner.WAGON, Owner.ORDER):
        return None
    return replace(heading, group=group)


def _header(texts: list[str], vocabulary: Vocabulary) -> Header | None:
    found = ((at, _heading(text, vocabulary)) for at, text in enumerate(texts) if text)
    headings = _grouped(_with_numbers(texts, {at: heading for at, heading in found if heading}))
    best: dict[tuple[str, str], Certainty] = {}
    for heading in headings.values():
        key = heading.column, heading.group
        best[key] = max(best.get(key, Certainty.GUESS), heading.certainty)
    # Beside a column's own name, a synonym is some other column: a carrier, say, at sea.
    headings = {
        at: h
        for at, h in headings.items()
        if COLUMNS[h.column].repeats or h.certainty == best[h.column, h.group]
    }
    columns = {heading.column for heading in headings.values()}
    alone = columns == {"container"} and sum(map(bool, texts)) == len(headings) == 1
    is_header = alone or (len(columns) > 1 and columns & KEY_COLUMNS)
    return Header(texts, headings) if is_header else None


def _with_numbers(texts: list[str], headings: dict[int, Heading]) -> dict[int, Heading]:
    """Find the columns of numbers that belong to marks.

    A bare "Number" after a column of marks is the number that goes with them.
    """
    numbers = {
        at + 1: Heading(MARKED[heading.column][0], Certainty.GUESS)
        for at, heading in headings.items()
        if heading.column in MARKED and fold("".join(texts[at + 1 : at + 2])) in _NUMBER_WORDS
    }
    return numbers | headings


def _grouped(headings: dict[int, Heading]) -> dict[int, Heading]:
    """Keep the groups that have a container. Headings that merely repeat make groups too."""
    groups = {h.group for h in headings.values() if h.column == "container"}
    # "Sub Risk 2" is the one container's, where there is no "Container 2".
    lone = [at for at, h in headings.items() if COLUMNS[h.column].repeats and h.group not in groups]
    headings = headings | {at: replace(headings[at], group="") for at in lone}
    if groups == {""}:
        plain = {at: h for at, h in headings.items() if not h.group}
        counts = Counter(plain.values())
        repeats = max(count for h, count in counts.items() if h.column == "container")
        seen: Counter[Heading] = Counter()
        if repeats == 1:
            return plain
        for at, heading in plain.items():
            seen[heading] += 1
            if counts[heading] > 1:
                plain[at] = replace(heading, group=str(seen[heading]))
        return plain
    kept = {at: h for at, h in headings.items() if h.group in groups | {""}}
    if "" not in groups:
        return kept
    # "Container, Tenant, Container 2, Tenant 2": the first set has no number.
    numbered = {h.column for h in kept.values() if h.group}
    return {
        at: replace(h, group="0") if not h.group and h.column in numbered else h
        for at, h in kept.items()
    }

"""Recognises headings and words: English and Korean, and the usual German, Dutch and French."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from difflib import get_close_matches
from enum import IntEnum
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from railcrane.pipeline.disk.files import read_bundled
from railcrane.pipeline.settings.dialect import STATUSES, ListLayout
from railcrane.pipeline.sheets import limits
from railcrane.pipeline.tables.cells.names import is_container_number
from railcrane.pipeline.tables.columns import COLUMNS, Column
from railcrane.solvers.model.errors import require_choice

IGNORE = "ignore"
"""The key of `synonyms` for the columns that are not to be used."""
STATUS_KEYS = {f"means_{status}": status for status in STATUSES}
"""The keys of `synonyms` for statuses. Unlike a key of `statuses`, a word here may be any text."""
_AMBIGUOUS_UNITS = ("t", "st", "mt", "s", "m", "min", "ft", "mm")
"""These are units only at the end of a heading."""


class Certainty(IntEnum):
    """Of two columns with one meaning, the more certain is read."""

    GUESS = 0
    SYNONYM = 1
    OWN_NAME = 2
    GIVEN = 3


@dataclass(frozen=True)
class Heading:
    column: str
    certainty: Certainty
    unit: str | None = None
    """The unit that the heading states, which may be one that is not known."""
    group: str = ""
    """Where a row has several containers: which of them this column is about."""


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """A word without its case, spacing and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text).casefold()))


def heading_key(text: str) -> str:
    """What tells headings apart. One that is all punctuation, such as #, stands as it is."""
    return fold(text) or text.strip()


@cache
def _words() -> dict[str, Any]:
    return read_bundled(Path(__file__).with_name("words.yaml"))


def is_word(text: str, kind: str) -> bool:
    """Whether a cell is, but for its case, in one of the lists of words.yaml."""
    return text.casefold() in _words()[kind]


def is_about(text: str, topic: str) -> bool:
    """Whether a heading or a remark has a word of one of the topics of words.yaml."""
    return bool(_topic(topic).search(_spaced(text)))


@cache
def _topic(topic: str) -> re.Pattern[str]:
    return re.compile("|".join(_words()["topics"][topic].split()))


@lru_cache(maxsize=4096)
def _spaced(text: str) -> str:
    """MaxTrainWeight and MAX_TRAIN_WEIGHT are both three words."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|[\W_]+", " ", text).strip().casefold()


def is_ticked(text: str) -> bool:
    """Whether a cell says yes. A 1 may as well be a number, and does not count."""
    return is_word(text, "yes") and not text.isdigit()


def tier_named(text: str) -> int | None:
    """The tier that a word means, if it is known."""
    return 2 if is_word(fold(text), "top") else 1 if is_word(fold(text), "bottom") else None


def kind_named(text: str) -> str | None:
    """The kind of unit that a word means, if it is known."""
    return _meanings("kinds").get(fold(text))


@cache
def _meanings(table: str) -> dict[str, str]:
    """By folded word, for a table of words.yaml."""
    listed = _words()[table]
    return {fold(word): name for name in listed for word in (name, *listed[name])}


def status_within(text: str) -> str | None:
    """The status of a remark such as "Bad order: brakes", which is never ok or cancelled."""
    spaced = re.sub(r"[\W_]+", " ", text.casefold())
    found = _any_of("status_phrases").search(spaced)
    if not found or _any_of("retractions").search(spaced.replace(found[0], " ")):
        return None
    return _meanings("statuses")[fold(found[0])]


@cache
def _any_of(listed: str) -> re.Pattern[str]:
    """Korean joins its words, so only Latin ones need a boundary."""
    return re.compile(rf"(?<![a-z])(?:{'|'.join(_words()[listed])})(?![a-z])")


class Vocabulary:
    def __init__(
        self,
        extra: Mapping[str, Sequence[str]] | None = None,
        statuses: Mapping[str, str] | None = None,
    ) -> None:
        """Add a terminal's words to the usual ones: `statuses` by word, others by meaning."""
        self._headings = dict(_usual_headings())
        self._ignored: set[str] = set()
        self._moves = dict(_meanings("moves"))
        self._statuses = dict(_meanings("statuses"))
        self._total = re.compile(rf"({'|'.join(_words()['totals'])})(\d.*)?")
        self._teach(extra or {}, statuses or {})

    def taught_too(self, layouts: Iterable[ListLayout]) -> "Vocabulary":
        """A copy that knows the words of these layouts too."""
        other = copy(self)
        vars(other).update({name: copy(value) for name, value in vars(self).items()})
        for layout in layouts:
            other._teach(layout.synonyms, layout.statuses)
        return other

    def heading(self, text: str) -> Heading | None:
        """What a heading means, if it is known."""
        if len(text) >= limits.CELL_CHARACTERS or (key := heading_key(text)) in self._ignored:
            return None
        return self._headings.get(key)

    def ignores(self, heading: str) -> bool:
        """Whether a terminal has said that a column is not to be used."""
        return heading_key(heading) in self._ignored

    def nearest_heading(self, text: str) -> str | None:
        """The column that a mistyped heading probably means."""
        close = get_close_matches(fold(text), self._headings, n=1, cutoff=0.85)
        return self._headings[close[0]].column if close else None

    def move(self, text: str) -> str | None:
        """The move that a word means, if it is known."""
        return self._moves.get(fold(text))

    def status(self, text: str) -> str | None:
        """Read a text as one of the statuses of words.yaml, if it or a phrase in it is known."""
        return self._statuses.get(heading_key(text)) or status_within(text)

    def is_cancelled(self, text: str) -> bool:
        """Whether a cell says that its row is cancelled."""
        return self._statuses.get(heading_key(text)) == "cancelled"

    def is_data(self, text: str) -> bool:
        """Whether a cell is a move or a container's number, as no heading is."""
        return bool(self.move(text)) or is_container_number(text)

    def move_named_in(self, title: str) -> str | None:
        """The move that a title such as "Load list" or "상차 목록" stands for, if just one."""
        words = re.sub("목록|리스트|명세|내역", " ", title).split()
        moves = {self.move(word) for word in words if fold(word) not in ("on", "off")} - {None}
        return moves.pop() if len(moves) == 1 else None

    def is_total(self, text: str) -> bool:
        """Whether a cell is the label of a row of totals."""
        return bool(self._total.fullmatch(fold(text)))

    def _teach(self, synonyms: Mapping[str, Sequence[str]], statuses: Mapping[str, str]) -> None:
        moves = _words()["moves"]
        self._statuses |= {heading_key(word): status for word, status in statuses.items()}
        # What is ignored comes last, so that it wins.
        for name in sorted(synonyms, key=lambda name: name == IGNORE):
            require_choice("a key of synonyms", name, [*COLUMNS, *moves, *STATUS_KEYS, IGNORE])
            words = synonyms[name]
            listed = [words] if isinstance(words, str) else words
            if name == IGNORE:
                self._ignored |= set(map(heading_key, listed))
            elif name in STATUS_KEYS:
                self._statuses |= dict.fromkeys(map(heading_key, listed), STATUS_KEYS[name])
            elif name in moves:
                self._moves |= {fold(word): name for word in listed if fold(word)}
            else:
                self._ignored -= set(map(heading_key, listed))
                self._headings |= _headings_for(COLUMNS[name], listed, Certainty.GIVEN)


@cache
def _usual_headings() -> dict[str, Heading]:
    """By `heading_key`. There are thousands, so they are listed once and not for each list."""
    headings: dict[str, Heading] = {}
    for column in COLUMNS.values():
        headings |= _headings_for(column, column.guesses.split(","), Certainty.GUESS)
    for column in COLUMNS.values():
        headings |= _headings_for(column, column.synonyms.split(","), Certainty.SYNONYM)
        _add_own_name(headings, column)
    return headings


def _add_own_name(headings: dict[str, Heading], column: Column) -> None:
    stem, _, ending = column.name.rpartition("_")
    unit = ending if ending in column.units else None
    if unit and ending != "teu" and stem != "wagon":
        for other in column.units:
            headings.setdefault(fold(stem) + other, Heading(column.name, Certainty.GUESS, other))
    headings |= _headings_for(column, [column.name], Certainty.SYNONYM)
    headings[fold(column.name)] = Heading(column.name, Certainty.OWN_NAME, unit)


def _headings_for(column: Column, words: Sequence[str], certainty: Certainty) -> dict[str, Heading]:
    """Make the headings of a column: each word alone, and with each of its units."""
    headings = {}
    for text in (text for text in words if text.strip()):
        word = heading_key(text)
        headings[word] = Heading(column.name, certainty, _unit_in(text, column))
        for unit in column.units:
            heading = Heading(column.name, certainty, unit)
            headings[word + unit] = headings[f"{word}in{unit}"] = heading
    return headings


def _unit_in(heading: str, column: Column) -> str | None:
    """A weight's brackets hold its unit, unless they say which weight it is."""
    words = list(map(fold, re.findall(r"[^\W_]+", heading)))
    bracketed = "".join(re.findall(r"[(\[](.*?)[)\]]", heading)) if column.unit == "t" else ""
    if re.search(r"\d{3}", bracketed):  # as in 1000 kg
        return bracketed
    for last in ("".join(words[-2:]), *words[-1:]):
        if last in column.units:
            return last
    if fold(heading).endswith("kg") and "kg" in column.units:
        return "kg"
    if inside := [word for word in words if word in column.units and word not in _AMBIGUOUS_UNITS]:
        return "shortton" if "short" in words else inside[0]
    names_a_weight = any(word in fold(bracketed) for word in _words()["weights"])
    return bracketed if any(map(str.isalpha, bracketed)) and not names_a_weight else None

"""Reads stack places: as bay.row.tier, over several columns, or in a terminal's own pattern."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from railcrane.pipeline.sheets.answers import Answer, choices, column_answers
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.sheet import Number
from railcrane.pipeline.tables.cells.names import whole
from railcrane.pipeline.tables.table import Row
from railcrane.pipeline.tables.vocabulary import fold, is_word
from railcrane.pipeline.text.messages import CellError, Shortlist
from railcrane.solvers.model.equipment import ANY_PLACE, StackPlace, read_stack_place

LIKELY_PATTERNS = {
    1: ("B",),
    2: ("BB", "BR"),
    3: ("BBR", "BRT"),
    4: ("BBRR", "BBRT"),
    5: ("BBRRT",),
    6: ("BBRRTT",),
}
"""By the number of digits that are run together."""
_REMARK = re.compile(r" ?\(([^()]*)\)$")
_IN_A_BLOCK = re.compile(r"([^\W\d]\w{0,3})[ ./-](\d+[./-][\d./-]+)")
_RUN_TOGETHER = re.compile(r"(?:([^\W\d]{1,3})([ ./-]?))?(\d{1,6})")
_DATE = re.compile(
    r"\d{4}-\d\d-\d\d.*|\d\d?[./-]\d\d?[./-]\d{4}"
    r"|\d\d?[ .-]+[A-Z][a-zä]{2}([ .-]+\d+)?"
)
_MEANT_AS_A_PLACE = re.compile(r"\W*\d.*")


class _Written(NamedTuple):
    """A place as a list has it, counted within its block."""

    block: str
    place: StackPlace
    text: str


class PlaceReader:
    """Turns each place into one on the cranes' rail. A driver still reads it as it was written."""

    def __init__(self, rows: list[Row], findings: Findings) -> None:
        self._findings = findings
        written = (_written_on(row) for row in rows if row["stack"])
        self._blocks = sorted({each.block for each in written if each and each.block})

    def read(self, row: Row) -> str | None:
        """Return the place of a row, or None where a truck stands for it. Raises CellError."""
        cell = row["stack"]
        text = _text_of(cell)
        if isinstance(cell, Number) and re.fullmatch(r"\d+\.\d", text):
            raise CellError("place_as_number", text=text)
        if text.casefold() == ANY_PLACE:
            return ANY_PLACE
        if _DATE.fullmatch(text):
            raise CellError("place_as_date", text=text)
        if written := _written_on(row):
            return self._on_the_rail(written, row)
        if is_word(fold(text), "trucks") or fold(text) in map(fold, row.table.answers.truck_words):
            self._findings.note("word_for_a_truck", row.location("stack"), text=text)
        else:
            self._ask_about(text, row)
        return None

    def _ask_about(self, text: str, row: Row) -> None:
        answers = choices("truck_words", text)
        code = _RUN_TOGETHER.fullmatch(text)
        if code and (code[1] or len(code[3]) > 3):
            block = "K" * len(code[1]) + code[2] if code[1] else ""
            likely = (block + pattern for pattern in LIKELY_PATTERNS[len(code[3])])
            answers = choices("place_pattern", *(own for own in likely if _by_pattern(text, own)))
        elif _MEANT_AS_A_PLACE.fullmatch(text) and not row.table.answers.place_pattern:
            raise CellError("not_a_stack_place", text=" ".join(_parts_on(row)))
        elif any(map(str.isdigit, text)):
            answers = (*answers, Answer(("answers", "place_pattern"), "K-BB-RR-T", is_example=True))
        answers += column_answers(row.title_of("stack"))
        self._findings.ask("unknown_place", row.location("stack"), answers, text=text)

    def _on_the_rail(self, written: _Written, row: Row) -> str | None:
        starts = {fold(block): start for block, start in row.table.answers.blocks.items()}
        start = starts.get(fold(written.block))
        if start == "truck":
            return None
        if written.block and not start and (starts or len(self._blocks) > 1):
            key = ("answers", "blocks", written.block)
            answers = Answer(key, "1.1"), Answer(key, "31.1", is_example=True), Answer(key, "truck")
            blocks = Shortlist(tuple(self._blocks))
            where = row.location("stack")
            self._findings.ask("unknown_block", where, answers, block=written.block, blocks=blocks)
        elif written.block and not start:
            self._findings.note("only_block", block=written.block)
        first = read_stack_place(start or "1") or StackPlace(1)
        bay, stack_row, tier = written.place
        parts = bay + first.bay - 1, stack_row and stack_row + (first.row or 1) - 1, tier
        if read_stack_place(written.text) == parts:
            return written.text
        label = re.sub("[()]", "", written.text)
        return f"{'.'.join(str(part) for part in parts if part)} ({label})"


def _text_of(cell: str) -> str:
    return re.sub(r"^(\d+)\.0$", r"\1", unicodedata.normalize("NFKC", cell))


def _parts_on(row: Row) -> list[str]:
    """A row's cell of places, and after a bare bay those of its row and its tier."""
    text = _text_of(row["stack"])
    if not (text.isdecimal() and row["stack_row"]):
        return [text]
    others = filter(None, (row["stack_row"], row["stack_tier"]))
    return [text, *(_as_number(whole(part)) for part in others)]


def _written_on(row: Row) -> _Written | None:
    """Read a row's place by the terminal's pattern, or else by the usual forms."""
    answers = row.table.answers
    text = ".".join(_parts_on(row))
    block = whole(row["stack_block"])
    label = f"{block} {text}".strip()
    if remark := _REMARK.search(text):
        text = text[: remark.start()]
        if fold(remark[1]) in map(fold, answers.blocks):
            block = remark[1]
        elif any(map(str.isdigit, remark[1])):  # Railcrane has put it on the rail already
            place = read_stack_place(text)
            return place and _Written("", place, label)
    if answers.place_pattern and (own := _by_pattern(text, answers.place_pattern)):
        return _Written((own.block or block).upper(), own.place, label)
    if found := _IN_A_BLOCK.fullmatch(text):
        block, text = found.groups()
    elif text.isdecimal() and len(text) > 3:
        return None  # no rail has a thousand bays
    place = read_stack_place(text)
    return place and _Written(block.upper(), place, label)


def _by_pattern(text: str, pattern: str) -> _Written | None:
    if not (found := _pattern(pattern).fullmatch(text)):
        return None
    parts = found.groupdict()
    place = read_stack_place(".".join(_as_number(parts[key]) for key in "BRT" if parts.get(key)))
    return place and _Written(parts.get("K") or "", place, text)


def _as_number(part: str) -> str:
    """Turn a row's letter into its number, since some yards letter their rows."""
    return str(ord(part.upper()) - ord("A") + 1) if re.fullmatch("[A-Za-z]", part) else part


@lru_cache(maxsize=32)
def _pattern(pattern: str) -> re.Pattern[str]:
    """Make an expression of a pattern such as KBBRR. What follows the bay may be left off."""
    expression = ending = ""
    for between, letters in re.findall("([^KBRT]*)(K+|B+|R+|T+)", pattern):
        name = letters[0]
        is_set_apart = re.search(f"(^|[^KBRT]){letters}([^KBRT]|$)", pattern)
        width = f"{{1,{max(len(letters), 3)}}}" if is_set_apart else f"{{{len(letters)}}}"
        content = rf"\w{width}" if name == "K" else rf"\d{width}|[A-Z]"
        if name in "RT" and "?P<B>" in expression:
            expression += "(?:"
            ending += ")?"
        expression += f"{re.escape(between)}(?P<{name}>{content})"
    return re.compile(expression + ending, re.IGNORECASE)

"""Dangerous-goods classes, as the UN Model Regulations number them."""

import re
import unicodedata
from string import ascii_letters

from railcrane.pipeline.tables.cells.names import whole
from railcrane.pipeline.tables.vocabulary import fold, is_word
from railcrane.pipeline.text.messages import CellError

DIVISIONS = {"1": 6, "2": 3, "4": 3, "5": 2, "6": 2}
"""How many each class has, of those that have any."""
CLASSES = (
    *"123456789",
    *(f"{major}.{minor}" for major, count in DIVISIONS.items() for minor in range(1, count + 1)),
)
HARMLESS = ("nondg", "nodg", "nonhaz", "nonhazardous", "nil", "na")
_BESIDE_A_CLASS = re.compile(
    r"\bUN ?\d{4}\b|\bPG ?(?:I{1,3}|[123])\b|class|klasse|imo|imdg|rid|adr|sub(?:sidiary)?|risks?"
    r"|\b(?:and|und)\b|급",
    re.IGNORECASE,
)
_SEPARATORS = re.compile(r"[\s;/|+&()\[\]:·、-]+")
_CLASS = re.compile(r"(\d+(?:\.\d+)?)[A-S]?", re.IGNORECASE)


def read_hazards(text: str) -> list[str]:
    """Read every class in a cell, such as 3 (6.1, 8). Raises CellError for anything else."""
    text = unicodedata.normalize("NFKC", text)
    if is_word(whole(text), "no") or fold(text) in HARMLESS:
        return []
    lists = filter(None, _SEPARATORS.split(_BESIDE_A_CLASS.sub(" ", whole(text))))
    parts = [part for listed in lists for part in _between_commas(listed)]
    numbers = [found[1].removesuffix(".0") for found in map(_CLASS.fullmatch, parts) if found]
    if not parts or len(numbers) < len(parts):
        raise CellError("not_a_hazard", text=text)
    for number in (number for number in numbers if number not in CLASSES):
        raise CellError("no_such_class", text=number)
    return numbers


def is_hazard(text: str) -> bool:
    """Whether text can be read as a unit's classes, or as its having none."""
    try:
        read_hazards(text)
    except CellError:
        return False
    return True


def _between_commas(text: str) -> list[str]:
    """Split hazard classes at their commas.

    A comma is a decimal mark where that makes a division: 5,1 is one class, and 8,3 are two.
    """
    parts: list[str] = []
    for part in filter(None, text.split(",")):
        joined = f"{parts[-1]}.{part}" if parts else ""
        if joined == "2.3":  # a toxic gas, or a gas that is class 3 too
            parts[-1:] = ["2", "3"]
        elif joined.rstrip(ascii_letters) in CLASSES:
            parts[-1] = joined
        else:
            parts.append(part)
    return parts

"""Container numbers, and names that are typed in more than one way."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

from stdnum import iso6346

# European ILU numbers (EN 13044) have the form and the check digit of ISO 6346.
_ISO_NUMBER = re.compile(r"[A-Z]{3}[UJZABDEK][0-9]{7}")
_SMALL_POWER = re.compile(r"[0-9](\.[0-9]+)?[Ee]\+0[0-3]")


def whole(text: str) -> str:
    """Restore a whole number that a spreadsheet has reformatted.

    3 for the 3.0 or the 3E+00 that a spreadsheet makes of it. A long number has lost digits.
    """
    if _SMALL_POWER.fullmatch(text) and float(text).is_integer():
        return str(int(float(text)))
    return re.sub(r"^(\d+)[.,]0{1,2}$", r"\1", text)


def container_name(text: str) -> str:
    """An ISO 6346 or ILU number in its standard form; anything else as it is."""
    compact = re.sub(r"[ ./\u2010-\u2015-]", "", unicodedata.normalize("NFKC", text)).upper()
    return compact if _ISO_NUMBER.fullmatch(compact) else str(text)


def is_container_number(text: str) -> bool:
    """Whether text has the form of an ISO 6346 number."""
    return bool(_ISO_NUMBER.fullmatch(container_name(text)))


def right_check_digit(name: str) -> str | None:
    """The digit that an ISO 6346 number should end in, if it does not."""
    digit = iso6346.calc_check_digit(name[:-1]) if _ISO_NUMBER.fullmatch(name) else None
    return None if digit == name[-1] else digit


def name_key(text: str) -> str:
    """A name without its case and spaces, for comparing."""
    return unicodedata.normalize("NFKC", whole(text)).casefold().replace(" ", "")


class Spellings:
    """Takes names that differ only in case and spacing for one, in its usual spelling."""

    def __init__(self, names: Iterable[str]) -> None:
        counts = Counter(whole(name) for name in names if name)
        ranked = sorted(
            counts, key=lambda name: (not name.islower(), not name.isupper(), counts[name], name)
        )
        self._usual = {name_key(name): str(name) for name in ranked}

    def __len__(self) -> int:
        return len(self._usual)

    def __getitem__(self, text: str) -> str | None:
        return self._usual.get(name_key(text))

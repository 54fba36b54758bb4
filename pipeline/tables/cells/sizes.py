"""Lengths of units, from feet, trade codes such as 26TK, and ISO 6346 size-type codes."""

import re

from railcrane.pipeline.tables.cells.names import whole
from railcrane.pipeline.tables.vocabulary import fold, kind_named
from railcrane.pipeline.text.messages import CellError
from railcrane.solvers.model.equipment import PLACE_LENGTHS_FT, SHORTEST_UNIT_FT, TRAILER_FT

# The first character of an ISO code, in whole feet rounded up. Older codes use 9 for 45 ft.
ISO_FEET = (10, 20, 30, 40, 45, 24, 24, 25, 25, 26, 27, 41, 43, 45, 45, 48, 49, 53)
ISO_LENGTHS = dict(zip("12349ABCDEFGHKLMNP", ISO_FEET, strict=True))
# ISO's own two-letter type groups, and the letters after which the trade gives the feet.
_ISO_GROUP = re.compile("GP|VH|BK|SN|RE|RT|RS|HR|HI|UT|PL|PF|PC|PS|TN|TD|TG")
TRADE_TYPES = {"TK", "BU", "PW", "OS", "SB", "WB", "SW", "TR", "FT", "F", "FEET", "피트", ""}
TRADE_45_FT = {"GP", "DC", "DV", "HC", "HQ", "RF", "RH", "OT", "FR"}
_TRADE = re.compile(r"(\d\d)(?:FT|FEET)?([A-Z]{0,4}|피트)")
_ISO = re.compile(r"[1-49A-HK-NP][0-9CDEFLMNP](?:[A-Z][0-9A-Z]|\d\d)")


def read_size(text: str, is_iso: bool = False) -> tuple[int, int | None]:
    """Return a unit's length in feet, and the other length that its code could mean.

    Args:
        text: Feet, a trade code or an ISO size-type code.
        is_iso: Whether the field is one for ISO codes, so that 32TN is 30 ft and not 32.
    """
    if kind_in_size(text) == "trailer" and not any(map(str.isdigit, text)):
        return TRAILER_FT, None
    code = fold(whole(text)).upper()
    trade = _TRADE.fullmatch(code) if not re.match(r"\d+[.,:/+]\d|-", whole(text)) else None
    by_trade = int(trade[1]) if trade else None
    if by_trade is not None and not SHORTEST_UNIT_FT <= by_trade <= PLACE_LENGTHS_FT[-1]:
        by_trade = None
    is_code = _ISO.fullmatch(code) and not re.search(r"\d[.,:/+]\d", whole(text))
    by_iso = ISO_LENGTHS[code[0]] if is_code else None
    if by_trade is None or by_iso is None:
        if feet := by_trade or by_iso:
            return feet, None
        raise CellError("not_a_size", text=text)
    letters = code[2:]
    is_group = _ISO_GROUP.fullmatch(letters)
    if is_iso and (is_group or letters not in TRADE_TYPES | TRADE_45_FT):
        return by_iso, None
    if by_trade == 45 and letters not in TRADE_TYPES:
        return (45, 40 if is_group else None) if letters in TRADE_45_FT else (40, 45)
    looks_iso = letters not in TRADE_TYPES and code[0] in "24" and (is_group or code[1] in "25")
    return (by_iso if looks_iso else by_trade), None


def kind_in_size(text: str) -> str | None:
    """The kind of unit that a size code or a word gives, if that is not a plain container."""
    letters = re.sub(r"^\d\d(?:FT|FEET)?|^[A-P][0-9C-P](?=[TK]\d$)", "", fold(text).upper())
    kind = "tank" if re.fullmatch(r"T[\dNDG]|K[\dL]", letters) else kind_named(letters)
    return None if kind == "container" else kind


def is_size(text: str) -> bool:
    """Whether text can be read as a unit's size."""
    try:
        read_size(text)
    except CellError:
        return False
    return True


def fuller_size(one: str, other: str) -> str | None:
    """Of two cells that agree on a size, such as 40 and 45G1, the one that says more."""
    if not (one and other):
        return one or other
    if not (is_size(one) and is_size(other)):
        return None
    lengths = {text: set(read_size(text)) - {None} for text in (one, other)}
    if not lengths[one] & lengths[other]:
        return None
    return min(lengths, key=lambda text: (len(lengths[text]), kind_in_size(text) is None))

"""Numbers as they are typed, with decimal commas, thousands separators and units."""

import re
import unicodedata
from contextlib import suppress

from railcrane.pipeline.sheets.sheet import Number
from railcrane.pipeline.tables.columns import COLUMNS, TONNES, Column
from railcrane.pipeline.tables.vocabulary import fold
from railcrane.pipeline.text.messages import CellError

_AMOUNT = re.compile(
    r"([-+]?[\d.,' ]*\d\.?(?:e[-+]?\d{1,2})?) ?([^\W\d]*(?: [^\W\d]+)?|')", re.IGNORECASE
)


def read_number(
    text: str, column: Column, unit: str | None, shown: str | None, usual: str | None
) -> float:
    """A value in the column's own unit. `unit` is the one to assume if the cell names none.

    Where a mark could be decimal or not, the column's range decides, then the decimal mark
    that other cells have `shown`, then the one that is `usual` in this kind of file.
    """
    amount = _AMOUNT.fullmatch(unicodedata.normalize("NFKC", text))
    readings = _readings(amount[1]) if amount else {}
    stated = fold(amount[2]) if amount else ""
    if isinstance(text, Number):
        readings = {".": float(text)}
        stated = fold(text.unit) if column.units else ""
        text = f"{text} {stated}".strip()
    if not readings or (stated and stated not in column.units):
        raise CellError("not_a_number", text=text)
    scale = column.units.get(stated or unit or "", 1.0)
    least, most = column.bounds
    is_weight = column.unit == "t"
    scaled = {mark: round(value * scale, 9) for mark, value in readings.items()}
    fitting = {m: v for m, v in scaled.items() if least <= v <= most or (v == 0 and is_weight)}
    if not fitting:
        code = "weight_out_of_range" if is_weight else "out_of_range"
        limits = {"least": least, "most": f"{most:,} {column.unit}".strip()}
        raise CellError(code, text=text, is_high=min(scaled.values()) > most, **limits)
    if len(set(fitting.values())) == 1:
        return next(iter(fitting.values()))
    if mark := shown or (usual if usual and usual in text else None):
        return fitting[mark]
    raise CellError("unclear_number", text=text, one=readings["."], other=readings[","])


def tonnes_in(text: str, unit: str | None = None) -> float | None:
    """Read a cell as a weight, if it could be one. Without any unit, it is tonnes or kilograms."""
    for each in [unit] if unit in TONNES else ["kg", "t"]:
        with suppress(CellError):
            weight_t = read_number(text, COLUMNS["tare_t"], each, None, ".")
            return weight_t or None
    return None


def decimal_mark(text: str) -> str | None:
    """The decimal mark that a typed number shows beyond doubt."""
    typed = not isinstance(text, Number) and re.fullmatch(r"[\d.,]+", text)
    marks = list(_readings(text)) if typed else []
    return marks[0] if len(marks) == 1 else None


def _readings(text: str) -> dict[str, float]:
    """The number, by each decimal mark with which it is well formed."""
    readings = {}
    for mark, other in (".,", ",."):
        grouped = rf"[1-9]\d{{0,2}}(?:[{other}' ]\d{{3}})+"
        whole_part = rf"(?:\d+|{grouped}|(?=[{mark}]\d))"
        if re.fullmatch(rf"[-+]?{whole_part}(?:[{mark}]\d*)?(?:[eE][-+]?\d+)?", text):
            readings[mark] = float(re.sub(f"[{other}' ]", "", text).replace(mark, "."))
    return readings

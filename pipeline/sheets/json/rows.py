"""Lays a JSON list of rows out as a sheet, with their keys as its headings."""

from collections.abc import Mapping, Sequence
from typing import Any

from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.diagnostics import Location, Origin
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.sheet import Broken, Number, Sheet
from railcrane.pipeline.text.messages import Message


def sheet_of_rows(rows: Any, findings: Findings) -> Sheet:
    """Lay a JSON file out as a sheet. `rows` is its content, which must be a list of objects."""
    if not isinstance(rows, list):
        raise findings.refusal("not_a_list_of_rows")
    if len(rows) > limits.ROWS:
        raise findings.too_many("rows", limits.ROWS)
    origins = [Origin(findings.file_name, f"/{index}") for index in range(len(rows))]
    for number, (row, origin) in enumerate(zip(rows, origins, strict=True), 1):
        if not isinstance(row, dict):
            raise findings.refusal("not_an_object", Location(None, number, origin=origin))
    return sheet_of(rows, origins, findings)


def sheet_of(
    rows: Sequence[Mapping[str, Any]], origins: Sequence[Origin], findings: Findings
) -> Sheet:
    """A key that a row lacks is a blank cell."""
    keys = list(dict.fromkeys(key for row in rows for key in row))
    if len(keys) > limits.COLUMNS:
        raise findings.too_many("columns", limits.COLUMNS)
    if len(keys) * len(rows) > limits.CELLS:
        raise findings.too_many("cells", limits.CELLS)
    cells = [[_cell(row.get(key)) for key in keys] for row in rows]
    of_keys = Origin(findings.file_name, "", Message("the_keys"))
    return Sheet(None, [keys, *cells], origins=(of_keys, *origins))


def _cell(value: Any) -> str:
    match value:
        case None:
            return ""
        case bool():
            return "yes" if value else "no"
        case int() | float():
            return Number(str(value).removesuffix(".0"))  # some languages always write a point
        case str():
            return value
        case list() if not any(isinstance(item, list | dict) for item in value):
            return ";".join(filter(None, map(_cell, value)))
    return Broken(Message("nested_value"))

"""Reads an .ods workbook from its XML, to the same cells as its .xlsx would give.

The libraries for it give values alone: no errors, merges, hidden rows or strike-through.
"""

import datetime
import re
import zipfile
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from defusedxml.ElementTree import fromstring

from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.cell_formats import as_displayed, as_shown
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.sheet import (
    Broken,
    Sheet,
    error_cell,
    fill_merged,
    keep_live_text,
    put,
)
from railcrane.pipeline.text.messages import Message

OFFICE, STYLE, TABLE, TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def read_ods(archive: zipfile.ZipFile, findings: Findings) -> Iterator[Sheet]:
    """The visible sheets of an .ods workbook."""
    content = fromstring(archive.read("content.xml"))
    parts = [fromstring(archive.read(name)) for name in archive.namelist() if name == "styles.xml"]
    styles = [style for part in (*parts, content) for style in part.iter(f"{STYLE}style")]
    hidden = {_name(s) for s in styles if any(own.get(f"{TABLE}display") == "false" for own in s)}
    struck = _struck_styles(styles)
    tables = content.findall(f"{OFFICE}body/{OFFICE}spreadsheet/{TABLE}table")
    if len(tables) > limits.SHEETS:
        raise findings.too_many("sheets", limits.SHEETS)
    reader = _TableReader(struck, findings)
    for table in tables:
        if table.get(f"{TABLE}style-name") in hidden:
            findings.note("hidden_sheet", name=table.get(f"{TABLE}name"))
        else:
            yield reader.sheet(table)


def _name(style: Element) -> str:
    return style.get(f"{STYLE}name", "")


def _struck_styles(styles: list[Element]) -> dict[str | None, bool]:
    """Find whether each style strikes its text, if it or its parent says. That stands before it."""
    struck: dict[str | None, bool] = {}
    for style in styles:
        lines = [line for own in style if (line := own.get(f"{STYLE}text-line-through-style"))]
        if lines:
            struck[_name(style)] = lines[0] != "none"
        elif (parent := style.get(f"{STYLE}parent-style-name")) in struck:
            struck[_name(style)] = struck[parent]
    return struck


class _TableReader:
    """A few bytes can stand for millions of repeated cells, so those with a value are counted."""

    def __init__(self, is_struck: dict[str | None, bool], findings: Findings) -> None:
        self._is_struck = is_struck
        self._findings = findings
        self._filled = 0

    def sheet(self, table: Element) -> Sheet:
        sheet = Sheet(table.get(f"{TABLE}name", "?"), [])
        column_styles = {
            column: element.get(f"{TABLE}default-cell-style-name")
            for element, columns in _repeated(table.iter(f"{TABLE}table-column"), "columns")
            for column in range(columns.start, min(columns.stop, limits.COLUMNS))
        }
        merges = []
        for row, numbers in _repeated(table.iter(f"{TABLE}table-row"), "rows"):
            if row.get(f"{TABLE}visibility", "visible") != "visible":
                sheet.hidden_rows.update(range(numbers.start, min(numbers.stop, limits.ROWS)))
            for cell, columns in _repeated(iter(row), "columns"):
                if cell.tag != f"{TABLE}table-cell" or not (text := _text(cell)):
                    continue
                style = cell.get(f"{TABLE}style-name") or row.get(f"{TABLE}default-cell-style-name")
                for at in self._places(sheet, numbers, columns):
                    put(sheet, *at, text, self._findings)
                    if self._is_struck.get(style or column_styles.get(at[1])):
                        sheet.struck.add(at)
                    if cell.find(f".//{TEXT}span") is not None:
                        keep_live_text(sheet, at, self._runs(cell))
                if (height := int(cell.get(f"{TABLE}number-rows-spanned", 1))) > 1:
                    merges.append((numbers.start, numbers.start + height, columns.start))
        for merge in merges:
            fill_merged(sheet, *merge, self._findings)
        return sheet

    def _runs(self, cell: Element) -> Iterator[tuple[str, bool | None]]:
        for paragraph in cell.findall(f"{TEXT}p"):
            yield paragraph.text or "", None
            for part in paragraph:
                yield _words(part) or " ", self._is_struck.get(part.get(f"{TEXT}style-name"))
                yield part.tail or "", None
            yield "\n", False

    def _places(self, sheet: Sheet, rows: range, columns: range) -> list[tuple[int, int]]:
        self._filled += len(rows) * len(columns)
        if self._filled > limits.CELLS:
            raise self._findings.too_large(sheet.name)
        return [(row, column) for row in rows for column in columns]


def _repeated(elements: Iterator[Element], along: str) -> Iterator[tuple[Element, range]]:
    """Yield each row, column or cell, with the indices that it stands for."""
    end = 0
    for element in elements:
        start = end
        end += max(int(element.get(f"{TABLE}number-{along}-repeated", 1)), 1)
        yield element, range(start, end)


def _text(cell: Element) -> str:
    kind = cell.get(f"{OFFICE}value-type")
    paragraphs = cell.findall(f"{TEXT}p")
    shown = "\n".join(map(_words, paragraphs)) if paragraphs else None
    if cell.get(f"{CALC}value-type") == "error":
        return error_cell(shown or "#VALUE!")
    if cell.get(f"{TABLE}formula") and kind is None and shown is None:
        return Broken(Message("uncalculated"))
    if kind in ("float", "percentage", "currency"):
        return as_displayed(float(cell.attrib[f"{OFFICE}value"]), shown)
    if kind == "time":
        return as_displayed(_duration(cell.attrib[f"{OFFICE}time-value"]), shown)
    if kind == "date":
        moment = datetime.datetime.fromisoformat(cell.attrib[f"{OFFICE}date-value"])
        return as_shown(moment, "h" if ":" in (shown or "") else "")
    if kind == "boolean":
        return str(cell.get(f"{OFFICE}boolean-value") == "true")
    return shown or cell.get(f"{OFFICE}string-value", "")


def _words(element: Element) -> str:
    """A run of spaces, a tab or a line break is an element with nothing in it."""
    parts = (f"{_words(child) or ' '}{child.tail or ''}" for child in element)
    return (element.text or "") + "".join(parts)


def _duration(text: str) -> datetime.timedelta:
    """Read a duration in ISO 8601, such as PT24H20M00S."""
    if (found := _DURATION.fullmatch(text)) is None:
        raise ValueError(text)
    days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
    length = datetime.timedelta(days, seconds, minutes=minutes, hours=hours)
    return -length if found[1] else length

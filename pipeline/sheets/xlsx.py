"""Reads an .xlsx workbook with openpyxl, which gives number formats and strike-through."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

import openpyxl
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.reader.strings import read_rich_text
from openpyxl.utils import range_boundaries
from openpyxl.utils.datetime import from_excel
from openpyxl.worksheet._reader import WorkSheetParser

from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.cell_formats import as_shown
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.sheet import Broken, Sheet, error_cell, fill_merged, keep_live_text
from railcrane.pipeline.text.messages import Message

_MERGED = re.compile(rb"mergeCell [^>]{0,50}?ref=[\"']([A-Z]{1,3}\d{1,7}:[A-Z]{1,3}\d{1,7})")
_FORMULA = re.compile(rb"[<:]f[ >/]")
_ROW = re.compile(rb"<(?:\w+:)?row ([^>]{0,400})>")
_RECALCULATES = re.compile(rb"fullCalcOnLoad=[\"'](?:1|true)")
_RUN = re.compile(rb"<(?:\w+:)?rPr>")
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_STRICT = re.compile(rb"http://purl\.oclc\.org/ooxml/(spreadsheetml|officeDocument|drawingml)/")
# Built-in formats for dates and times in Korean, Japanese and Chinese, which openpyxl lacks.
_ASIAN_DATE_FORMATS = {*range(27, 37), *range(50, 59)}
MOST_PASSED = 4 * limits.CELLS


def read_xlsx(data: bytes, archive: zipfile.ZipFile, findings: Findings) -> Iterator[Sheet]:
    """The sheets of an .xlsx workbook."""
    names = archive.namelist()
    settings = b"".join(archive.read(name) for name in names if name.endswith("workbook.xml"))
    if _STRICT.search(settings):
        data = _as_transitional(archive)
    book: Any = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    if len(book.worksheets) > limits.SHEETS:
        raise findings.too_many("sheets", limits.SHEETS)
    strings = b"".join(archive.read(name) for name in names if name.endswith("Strings.xml"))
    formulas: Any = None
    scanner = _Scanner(findings)
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            findings.note("hidden_sheet", name=sheet.title)
            continue
        source = archive.read(sheet._worksheet_path)
        cells = list(scanner.rows(sheet))
        read = Sheet(sheet.title, [[_text(cell, book.epoch) for cell in row] for row in cells])
        if _FORMULA.search(source):
            formulas = formulas or openpyxl.load_workbook(io.BytesIO(data), read_only=True)
            written = scanner.rows(formulas[sheet.title])
            _mark_uncalculated(read, cells, written, bool(_RECALCULATES.search(settings)))
        read.struck.update(_struck(cells))
        if _RUN.search(strings) or _RUN.search(source):
            _drop_struck_words(read, source, strings)
        read.hidden_rows.update(_hidden_rows(source))
        for reference in _MERGED.finditer(source):
            left, top, _, bottom = (edge or 1 for edge in range_boundaries(reference[1].decode()))
            fill_merged(read, top - 1, bottom, left - 1, findings)
        yield read


def _as_transitional(archive: zipfile.ZipFile) -> bytes:
    """A Strict Open XML workbook differs from the usual kind in its namespaces."""
    converted = io.BytesIO()
    with zipfile.ZipFile(converted, "w") as target:
        for name in archive.namelist():
            usual = _STRICT.sub(rb"http://schemas.openxmlformats.org/\1/2006/", archive.read(name))
            target.writestr(name, usual.replace(b' conformance="strict"', b""))
    return converted.getvalue()


class _Scanner:
    """Counts the blanks that it passes too: one far cell makes a whole row of them."""

    def __init__(self, findings: Findings) -> None:
        self._findings = findings
        self._passed = 0

    def rows(self, sheet: Any) -> Iterator[tuple[Any, ...]]:
        sheet.reset_dimensions()  # some programs state a wrong size
        for number, row in enumerate(sheet.iter_rows(max_row=_last_row_in_use(sheet)), 1):
            self._passed += 1 + len(row)
            outside = row if number > limits.ROWS else row[limits.COLUMNS :]
            if self._passed > MOST_PASSED or any(cell.value is not None for cell in outside):
                raise self._findings.too_large(sheet.title)
            if number <= limits.ROWS:
                yield row[: limits.COLUMNS]


def _last_row_in_use(sheet: Any) -> int | None:
    """Rows that are only formatted often go on to the end of the sheet."""
    source = sheet.parent._archive.read(sheet._worksheet_path)
    last_value = max(source.rfind(tag) for tag in (b"v>", b"is>", b"f>"))
    rows = _ROW.findall(source, 0, max(last_value, 0))
    number = re.search(rb"\br=[\"'](\d+)", rows[-1]) if rows else None
    return int(number[1]) if number else None


def _text(cell: Any, epoch: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return error_cell(value)
    if isinstance(value, str):
        return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), value)
    if cell.data_type == "n" and cell.style_array.numFmtId in _ASIAN_DATE_FORMATS:
        is_time = cell.style_array.numFmtId in (32, 33) or value < 1
        return as_shown(from_excel(value, epoch), "h:mm" if is_time else "yyyy-mm-dd")
    return as_shown(value, cell.number_format or "General")


def _struck(cells: list[tuple[Any, ...]]) -> Iterator[tuple[int, int]]:
    for number, row in enumerate(cells):
        for column, cell in enumerate(row):
            if cell.value is not None and cell.has_style and cell.font.strike:
                yield number, column


def _drop_struck_words(sheet: Sheet, source: bytes, strings: bytes) -> None:
    """Keep only the live text of the cells whose words have fonts of their own."""
    shared: Any = read_rich_text(io.BytesIO(strings)) if strings else []
    for _, cells in WorkSheetParser(io.BytesIO(source), shared, True, rich_text=True).parse():
        for cell in (cell for cell in cells if isinstance(cell["value"], CellRichText)):
            at = cell["row"] - 1, cell["column"] - 1
            runs = (
                (str(run), bool(run.font.strike) if isinstance(run, TextBlock) else None)
                for run in cell["value"]
            )
            keep_live_text(sheet, at, runs)


def _hidden_rows(source: bytes) -> Iterator[int]:
    for attributes in _ROW.findall(source):
        number = re.search(rb"\br=[\"'](\d+)", attributes)
        if number and re.search(rb"\bhidden=[\"'](?:1|true)", attributes):
            yield int(number[1]) - 1


def _mark_uncalculated(
    sheet: Sheet, saved: list[tuple[Any, ...]], written: Iterator[tuple[Any, ...]], stale: bool
) -> None:
    """Programs that cannot calculate store no value, or store 0 and ask for a recalculation."""
    for row, saved_row, written_row in zip(sheet.rows, saved, written, strict=False):
        for column, (cell, formula) in enumerate(zip(saved_row, written_row, strict=False)):
            is_zero = cell.value == 0 or re.fullmatch(r"0:00(:00)?", row[column])
            no_value = cell.value is None and cell.data_type == "n"
            if formula.data_type == "f" and (no_value or (stale and is_zero)):
                row[column] = Broken(Message("uncalculated"))

"""Splits CSV, TSV and other delimited text into cells."""

import csv
import io
import re
from collections.abc import Iterator
from typing import Protocol

from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.sheet import Sheet

DELIMITERS = ",;\t|"
CHARACTERS_SAMPLED = 10_000
_DECLARATION = re.compile(r'"?sep=([^"\r\n])"?[,;\t]*(?=[\r\n]|$)', re.IGNORECASE)


class KnownWords(Protocol):
    """What is known of a file's words, by which its rows are told apart."""

    def is_data(self, text: str) -> bool:
        """Whether a cell can only be part of a row of data."""


def split_text(text: str, vocabulary: KnownWords, findings: Findings) -> Sheet:
    """Split text into cells, at the delimiter that it declares or seems to use."""
    if declared := _DECLARATION.match(text):
        delimiter = declared[1]
        text = text[declared.end() :]
    else:
        delimiter = _likeliest_delimiter(text[:CHARACTERS_SAMPLED])
    if text.count(delimiter) > limits.CELLS:
        raise findings.too_many("cells", limits.CELLS)
    rows: list[list[str]] = []
    try:
        for row in _rows(text, delimiter):
            if any(row[limits.COLUMNS :]):
                raise findings.too_many("columns", limits.COLUMNS)
            del row[limits.COLUMNS :]
            _require_one_row(row, len(rows), delimiter, vocabulary, findings)
            rows.append(row)
            if len(rows) > limits.ROWS and any(row):
                raise findings.too_many("rows", limits.ROWS)
            del rows[limits.ROWS :]
    except csv.Error:
        raise findings.refusal("open_quotation", row=len(rows) + 1) from None
    return Sheet(None, rows, delimiter)


def _likeliest_delimiter(sample: str) -> str:
    if not set(DELIMITERS).intersection(sample) - {","}:
        return ","
    import clevercsv  # which takes a quarter of a second, so only where there is a choice

    dialect = clevercsv.Detector().detect(sample, list(DELIMITERS))
    return (dialect and dialect.delimiter) or ","  # one column has none


def _require_one_row(
    row: list[str], number: int, delimiter: str, vocabulary: KnownWords, findings: Findings
) -> None:
    """Refuse a row in which two stray quotation marks have made one cell of many rows."""
    for cell in (cell for cell in row if "\n" in cell or "\r" in cell):
        lines = cell.splitlines()
        cells = [part.strip() for line in lines[1:] for part in line.split(delimiter)]
        packed = len(re.findall(rf"{re.escape(delimiter)}(?! )", cell))
        is_data = any(map(vocabulary.is_data, cells))
        if packed >= min(max(len(row) - 1, 1), 3) or (is_data and len(cells) > len(lines)):
            raise findings.refusal("joined_rows", first=number + 1, last=number + len(lines))


def _rows(text: str, delimiter: str) -> Iterator[list[str]]:
    # Spaces around a quoted cell are a typist's, not part of the cell.
    text = re.sub(rf'" +(?={re.escape(delimiter)}|\r|\n|$)', '"', text)
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != " ", strict=True)

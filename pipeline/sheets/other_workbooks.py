"""Reads .ods and .xls workbooks with calamine, which gives their values alone."""

import pickle
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.cell_formats import as_shown
from railcrane.pipeline.sheets.findings import Findings
from railcrane.pipeline.sheets.sheet import Sheet
from railcrane.pipeline.sheets.workbook import fill_merged

PATIENCE_S = 30
_SCRIPT = Path(__file__).with_name("calamine_process.py")
_ODS_PART = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)((?: [^>]*)?)>")
_REPEATS = re.compile(rb"number-(?:rows|columns)-repeated=\"(\d{1,9})")


def read_other_workbook(data: bytes, findings: Findings) -> Iterator[Sheet]:
    """The sheets of a workbook that is not .xlsx, read in a process of its own."""
    command = [sys.executable, "-P", str(_SCRIPT), str(limits.SHEETS), str(limits.CELLS)]
    done = subprocess.run(command, input=data, capture_output=True, timeout=PATIENCE_S)
    if done.returncode:
        raise ValueError("calamine cannot read it")
    sheets = pickle.loads(done.stdout)
    if len(sheets) > limits.SHEETS:
        raise findings.too_many("sheets", limits.SHEETS)
    findings.note("values_only")
    for name, size, values, merges in sheets:
        if size is None:
            findings.note("hidden_sheet", name=name)
            continue
        rows, columns = size
        if rows > limits.ROWS or columns > limits.COLUMNS or rows * columns > limits.CELLS:
            raise findings.too_large(name)
        sheet = Sheet(name, [list(map(as_shown, row)) for row in values])
        for (top, left), (bottom, _) in merges:
            fill_merged(sheet, top, bottom + 1, left, findings)
        yield sheet


def check_ods(content: bytes, findings: Findings) -> None:
    """A few bytes can stand for millions of repeated cells, which calamine would lay out."""
    rows = columns = filled = rows_here = 0
    for kind, attributes in _ODS_PART.findall(content):
        repeats = int(found[1]) if (found := _REPEATS.search(attributes)) else 1
        if kind == b"table":
            rows = 0
        elif kind == b"table-row":
            rows += repeats
            rows_here = repeats
            columns = 0
        else:
            columns += repeats
            if b"value-type" in attributes:
                filled += repeats * rows_here
                if rows > limits.ROWS or columns > limits.COLUMNS or filled > limits.CELLS:
                    raise findings.too_large()
    if re.search(rb'text-line-through-style="(?!none)', content):
        findings.warn("unread_strikes")
    if re.search(rb"<number:number [^>]*/><number:text>[^<]*[A-Za-z:\x80-\xff]", content):
        findings.warn("unread_units")

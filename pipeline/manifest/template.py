"""The blank workbook that planners fill in, and a filled example."""

import io
from collections.abc import Sequence
from pathlib import Path

import xlsxwriter

from railcrane.pipeline.disk.files import write_file
from railcrane.pipeline.manifest.entries import MOVES
from railcrane.pipeline.manifest.writer import BASIC_COLUMNS, manifest_rows
from railcrane.pipeline.tables.columns import COLUMNS
from railcrane.solvers.generate.generator import Recipe, generate
from railcrane.solvers.model.errors import InputError

EXAMPLE = Recipe(seed=1, unloads=12, loads=10, tenants=4, wagons=14)
ROWS_PREPARED = 500
HINTS = {column.name: column.hint for column in COLUMNS.values() if column.hint}


def write_templates(folder: Path) -> list[Path]:
    """Write a blank manifest and an example. Returns their paths."""
    books = {folder / "blank.xlsx": [], folder / "example.xlsx": manifest_rows(generate(EXAMPLE))}
    for path in books:
        if path.exists():
            raise InputError(f"{path} is there already; move it, or name another folder")
    folder.mkdir(parents=True, exist_ok=True)
    for path, rows in books.items():
        write_file(path, _workbook(rows))
    return list(books)


def _workbook(rows: Sequence[dict[str, object]]) -> bytes:
    content = io.BytesIO()
    columns = list(HINTS)
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        sheet = book.add_worksheet("Manifest")
        text = book.add_format({"num_format": "@"})
        for index, column in enumerate(columns):
            needed = column in BASIC_COLUMNS
            shade = "#CFE5F2" if needed else "#EEEEEE"
            heading = book.add_format({"bold": needed, "bg_color": shade})
            is_name = column in ("container", "tenant", "destination", "stack")
            sheet.set_column(index, index, 17 if is_name else 11, text if is_name else None)
            sheet.write_string(0, index, column, heading)
            choices = {"validate": "list", "source": list(MOVES), "show_error": False}
            rule = choices if column == "move" else {"validate": "any"}
            rule |= {"input_message": HINTS[column]}
            sheet.data_validation(1, index, ROWS_PREPARED, index, rule)
        for number, row in enumerate(rows, 1):
            sheet.write_row(number, 0, [row.get(column) for column in columns])
        sheet.freeze_panes(1, 0)
    return content.getvalue()

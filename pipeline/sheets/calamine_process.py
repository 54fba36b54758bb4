"""A script that reads a workbook from its input, and writes its sheets' values as a pickle.

On a damaged file calamine can ask for gigabytes and abort, so it gets a process of its own.
"""

import io
import pickle
import sys
from contextlib import suppress
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

MOST_BYTES = 1_000_000_000


def main(most_sheets: int, most_cells: int) -> None:
    """Each sheet is its name, its rows and columns (None if hidden), its values and its merges."""
    with suppress(ImportError, ValueError):  # not every system has this limit
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    book: Any = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets: list[tuple[Any, ...]] = []
    listed = [about for about in book.sheets_metadata if about.typ == SheetTypeEnum.WorkSheet]
    for about in listed[: most_sheets + 1]:
        if about.visible != SheetVisibleEnum.Visible:
            sheets.append((about.name, None, [], []))
            continue
        cells = book.get_sheet_by_name(about.name)
        rows, columns = (edge + 1 for edge in cells.end or (0, 0))
        values = cells.to_python(skip_empty_area=False) if rows * columns <= most_cells else []
        sheets.append((about.name, (rows, columns), values, cells.merged_cell_ranges or []))
    pickle.dump(sheets, sys.stdout.buffer)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

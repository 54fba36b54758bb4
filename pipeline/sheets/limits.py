"""The most that the reader takes. Each is far above real use; docs/manifest.md lists them."""

FILE_BYTES = 5_000_000
UNPACKED_BYTES = 20_000_000
SHEETS = 50
TABLES = 100
ROWS = 10_000
COLUMNS = 200
CELLS = 500_000
CELL_CHARACTERS = 200
POSITION = 2_000
WAGONS = 2_000
LIFTS = 2_000
TENANTS = 200
LISTED_ERRORS = 30
LISTED_PLACES = 5
BEYOND = (
    f"goes beyond {ROWS:,} rows, {COLUMNS} columns or {CELLS:,} cells; "
    "copy the table to a new workbook"
)

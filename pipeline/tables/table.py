"""A table on a sheet, and its rows."""

import re
import unicodedata
from dataclasses import dataclass, field

from railcrane.pipeline.settings.dialect import Answers
from railcrane.pipeline.sheets.diagnostics import Location
from railcrane.pipeline.sheets.sheet import Broken, Number, Sheet, error_cell
from railcrane.pipeline.tables.cells.names import container_name
from railcrane.pipeline.tables.columns import WAGON_LABELS
from railcrane.pipeline.tables.vocabulary import Certainty, Heading, Vocabulary, is_word
from railcrane.pipeline.text.messages import Message

Line = tuple[int, list[str]]
"""A row's number on its sheet, and its cells."""
_INVISIBLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ufffe\uffff"
    "\ud800-\udfff]"
)
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
# A spreadsheet's errors as its CSV files have them, in English and German, and a column too narrow.
_ERROR = re.compile(r"#(N/A|NV|DIV/0!|NAME\?|[A-Z]{3,8}!|#{2,})|(Err|Fehler):5\d\d")


@dataclass
class Table:
    sheet: Sheet
    header_row: int
    header: list[str]
    headings: dict[int, Heading]
    """By column, for those that are read."""
    title: str
    vocabulary: Vocabulary
    weight_unit: str
    """For weights whose heading and cell name none."""
    answers: Answers = field(default_factory=Answers)
    rows: list["Row"] = field(default_factory=list)
    left_out: list[tuple[int, str]] = field(default_factory=list)
    """Each row under the header that is neither blank nor read, and a code for why."""
    cancelled: list["Row"] = field(default_factory=list)
    """Those of them that name a unit and are cancelled or struck through. The unit still exists."""
    is_stock: bool = False
    """Whether the setting `stock` names its file, so that all its units are stored."""

    @property
    def columns(self) -> dict[str, int]:
        """By column name: the index of the first heading that means it."""
        return {heading.column: index for index, heading in reversed(self.headings.items())}

    def is_given(self, column: str) -> bool:
        """Whether a terminal has said which heading means one of the columns that are read."""
        return self.headings[self.columns[column]].certainty is Certainty.GIVEN

    def marks_only(self, column: str) -> bool:
        """Whether a column of flags says yes on some rows, and no on none."""
        cells = {row[column] for row in self.rows} - {""}
        return bool(cells) and all(is_word(cell, "yes") for cell in cells)

    @property
    def ignored(self) -> dict[int, str]:
        """By index: the headings that are not read."""
        return {at: text for at, text in enumerate(self.header) if text and at not in self.headings}


@dataclass(frozen=True)
class Row:
    """A row of a sheet, or the part of one that is about one of its containers."""

    table: Table = field(repr=False)
    number: int
    cells: dict[str, str]
    """By column name; only those that are filled in."""
    columns: dict[str, int]
    repeats: tuple["Row", ...] = ()
    """One for each filled cell of the columns that may repeat."""
    is_cancelled: bool = False

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")

    @property
    def wagon(self) -> str:
        """What it says of its wagon's position and number, if anything. A serial does not count."""
        return "".join(self[name] for name in WAGON_LABELS if name != "serial")

    def each(self, column: str) -> list["Row"]:
        """A row for each filled cell of a column that may repeat."""
        return [row for row in self.repeats if column in row.cells]

    def heading(self, column: str) -> Heading:
        """How a column's heading was understood."""
        return self.table.headings[self.columns[column]]

    def title_of(self, column: str) -> str:
        """A column's heading, as the user typed it."""
        return self.table.header[self.columns[column]]

    def location(self, column: str = "") -> Location:
        """Locate this row, or its cell in a column."""
        names = WAGON_LABELS if column == "wagon" else (column,)
        index = next((self.columns[name] for name in names if name in self.columns), None)
        heading = "" if index is None else self.table.header[index]
        return self.table.sheet.location(self.number, index, heading)

    def named(self, name: str = "") -> Message:
        """Name this row by its container, or by the name that is given, and by its number."""
        return Message("unit_at", name=name or self["container"], location=self.location())


def cells_under(lines: list[Line], at: int) -> dict[int, str]:
    """Collect, by row, the cells of one column that say something."""
    cells = ((number, row[at]) for number, row in lines if at < len(row) and row[at])
    return {number: cell for number, cell in cells if not is_word(cell, "placeholders")}


def tidy(cell: str) -> str:
    """Text without the differences that nobody can see."""
    if isinstance(cell, Number | Broken) or not cell:
        return cell
    if formula := _TEXT_FORMULA.fullmatch(cell.strip()):
        cell = formula[1]
    visible = _INVISIBLE.sub("", " ".join(cell.split()))
    text = unicodedata.normalize("NFC", " ".join(visible.split()))
    if _ERROR.fullmatch(text):
        return error_cell(text)
    return "" if text in ("-", "–", "—") else text


def name_in_manifest(text: str) -> str:
    """What the reader makes of a container's name."""
    return container_name(tidy(text))

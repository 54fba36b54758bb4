"""Cells as text, and where each came from."""

from dataclasses import dataclass, field

from railcrane.pipeline.config.messages import Message
from railcrane.pipeline.sheets.diagnostics import Location


class Number(str):
    """A workbook's numeric cell. Its point is certainly a decimal point."""

    unit = ""
    """What its number format shows after it."""


class Broken(str):
    """A workbook cell without a usable value. Its text says why."""

    reason: Message

    def __new__(cls, reason: Message) -> "Broken":
        cell = super().__new__(cls, reason.text())
        cell.reason = reason
        return cell


@dataclass(frozen=True)
class Sheet:
    """Rows and columns count from 0 here, and from 1 and A for the user."""

    name: str | None
    """None for a text file."""
    rows: list[list[str]]
    delimiter: str | None = None
    struck: set[tuple[int, int]] = field(default_factory=set)
    """The cells that are struck through."""
    continued: set[tuple[int, int]] = field(default_factory=set)
    """The cells that are merged with the one above them."""
    hidden_rows: set[int] = field(default_factory=set)

    def location(self, row: int, column: int | None = None, heading: str = "") -> Location:
        """A row, or a cell of it."""
        return Location(self.name, row, column, heading)

"""Cells as text, and where each came from."""

from dataclasses import dataclass, field


class Number(str):
    """A workbook's numeric cell. Its point is certainly a decimal point."""

    unit = ""
    """What its number format shows after it."""


class Broken(str):
    """A workbook cell without a usable value. The text says why."""


class CellError(Exception):
    """What is wrong with a cell, without its place."""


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

    def place(self, row: int, column: int | None = None, heading: str = "") -> str:
        parts = [f"sheet '{self.name}'"] if self.name else []
        parts.append(f"row {row + 1}")
        if column is not None:
            parts.append(f"column {column_letters(column)}" + (f" ({heading})" if heading else ""))
        return ", ".join(parts)


def column_letters(index: int) -> str:
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)

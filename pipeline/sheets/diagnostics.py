"""One thing that was found about a file, as a record. It is put into words last."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import Enum, auto

from railcrane.solvers.model.errors import InputError


class Severity(Enum):
    ERROR = auto()
    """The file cannot be planned."""
    WARNING = auto()
    """It bears on safety, and is shown above everything else."""
    NOTE = auto()


class Remedy(Enum):
    """Something that each front end offers in its own way. The value is the command's."""

    NAME_COLUMN = " If the plan must keep to it, name it with synonyms.COLUMN=HEADING."
    SET_WEIGHT_UNIT = "; units.weight, or a heading such as 'weight (kg)' sets the unit"


@dataclass(frozen=True)
class Location:
    """Rows and columns count from 0 here, and from 1 and A for the user."""

    sheet: str | None
    row: int
    column: int | None = None
    heading: str = ""

    def __str__(self) -> str:
        parts = [f"sheet '{self.sheet}'"] if self.sheet else []
        parts.append(f"row {self.row + 1}")
        if self.column is not None:
            heading = f" ({self.heading})" if self.heading else ""
            parts.append(f"column {column_letters(self.column)}{heading}")
        return ", ".join(parts)


@dataclass(frozen=True)
class Diagnostic:
    severity: Severity
    message: str
    location: Location | None = None
    remedy: Remedy | None = None
    file_name: str = ""
    """Given only where nothing around the diagnostic names the file."""

    def text(self, remedies: Mapping[Remedy, str] | None = None) -> str:
        """In words, with a front end's own `remedies` in place of the command's."""
        where = ", ".join(str(part) for part in (self.file_name, self.location) if part)
        remedy = (remedies or {}).get(self.remedy, self.remedy.value) if self.remedy else ""
        return f"{where}: {self.message}{remedy}" if where else self.message + remedy


class FileError(InputError):
    """A file is refused. Each line of the message is one of its `diagnostics`."""

    diagnostics: tuple[Diagnostic, ...] = ()

    @classmethod
    def of(cls, *diagnostics: Diagnostic) -> "FileError":
        """The error that lists these."""
        error = cls("\n  ".join(diagnostic.text() for diagnostic in diagnostics))
        error.diagnostics = diagnostics
        return error


def warnings_in(
    diagnostics: Iterable[Diagnostic], remedies: Mapping[Remedy, str] | None = None
) -> list[str]:
    """The warnings among these, in words."""
    return [found.text(remedies) for found in diagnostics if found.severity is Severity.WARNING]


def notes_in(diagnostics: Iterable[Diagnostic]) -> list[str]:
    """The mere notes among these, in words."""
    return [found.text() for found in diagnostics if found.severity is Severity.NOTE]


def column_letters(index: int) -> str:
    """A spreadsheet's name for a column: 0 is A, and 26 is AA."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)

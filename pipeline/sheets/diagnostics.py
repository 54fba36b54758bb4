"""One thing that was found about a file, as a record. It is put into words last."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto

from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.answers import Answer
from railcrane.pipeline.text.messages import Message, Shortlist, joined
from railcrane.solvers.model.errors import InputError


class Severity(Enum):
    ERROR = auto()
    """The file cannot be planned."""
    WARNING = auto()
    """It bears on safety, and is shown above everything else."""
    NOTE = auto()


@dataclass(frozen=True)
class Origin:
    """Where in a JSON file a row comes from."""

    file_name: str
    pointer: str
    """As in RFC 6901."""
    name: Message | None = None
    """What it is called, unless it is one of a list of rows."""


@dataclass(frozen=True)
class Location:
    """Rows and columns count from 0 here, and from 1 and A for the user."""

    sheet: str | None
    row: int
    column: int | None = None
    heading: str = ""
    origin: Origin | None = None

    @property
    def number(self) -> int:
        """The row, as the user counts. A JSON file has no row of headings."""
        return self.row if self.origin else self.row + 1

    def as_message(self) -> Message:
        """Name the place, as in "row 3, column B (weight)"."""
        parts = [Message("sheet", name=self.sheet)] if self.sheet else []
        parts.append((self.origin and self.origin.name) or Message("row", number=self.number))
        if self.column is not None and not self.origin:
            parts.append(Message("column", letters=column_letters(self.column)))
        return joined([joined(parts, ", "), f" ({self.heading})" if self.heading else ""])


@dataclass(frozen=True)
class Diagnostic:
    severity: Severity
    message: Message
    location: Location | None = None
    cases: tuple[object, ...] = ()
    """Where else it was found, or examples of it."""
    file_name: str = ""
    """Given only where nothing around the diagnostic names the file."""
    answers: tuple[Answer, ...] = ()
    """If it is a question: the likely answers, of which any one settles it."""
    for_drivers: "Diagnostic | None" = None
    """The same with wagons and units in place of rows, if that differs."""

    def text(self, language: str = "en", on_page: bool = False) -> str:
        """Put it into a language."""
        return self.as_message(on_page).text(language)

    def as_message(self, on_page: bool = False) -> Message:
        """Make one message of its file, its location, its finding and its cases."""
        parts: list[object] = [self.message.for_page() if on_page else self.message]
        if self.cases:
            parts += [": ", Shortlist(self.cases, "; ", limits.LISTED_PLACES), "."]
        if self.answers and not on_page:
            settings = " | ".join(answer.as_typed for answer in self.answers)
            parts += [" ", Message("add_one_of", settings=settings)]
        finding = joined(parts)
        if self.severity is Severity.WARNING and "wagon" in self.message.values:
            finding = Message("sentence", text=finding)
        place = [part for part in (self.file_name, self.location) if part]
        return joined([joined(place, ", "), finding], ": ") if place else finding


class FileError(InputError):
    """A file is refused. Each line of the message is one of its `diagnostics`."""

    diagnostics: tuple[Diagnostic, ...] = ()

    @classmethod
    def of(cls, *diagnostics: Diagnostic) -> "FileError":
        """Make the error that lists these diagnostics."""
        error = cls(joined(diagnostics, "\n  "))
        error.diagnostics = diagnostics
        return error


def warnings_in(
    diagnostics: Iterable[Diagnostic], language: str = "en", on_page: bool = False
) -> list[str]:
    """The warnings among these, in words."""
    return [d.text(language, on_page) for d in diagnostics if d.severity is Severity.WARNING]


def warnings_for_drivers(diagnostics: Iterable[Diagnostic], language: str = "en") -> list[str]:
    """Word the warnings for someone who has the train before them, and not the list."""
    return warnings_in((found.for_drivers or found for found in diagnostics), language)


def with_subjects(
    found: Diagnostic, subjects: Mapping[tuple[str | None, int], object]
) -> Diagnostic:
    """Give a warning its form for drivers.

    Args:
        found: The warning.
        subjects: By sheet and row: the wagon or the unit that the row is about.
    """

    def named(value: object) -> object:
        if isinstance(value, Location):
            return subjects.get((value.sheet, value.row), value)
        if isinstance(value, Message) and value.code == "unit_at":
            return value.values["name"]
        if isinstance(value, Message):
            return Message(value.code, **{key: named(own) for key, own in value.values.items()})
        return value

    cases = tuple(dict.fromkeys(map(named, found.cases)))
    return (
        replace(found, for_drivers=replace(found, cases=cases)) if cases != found.cases else found
    )


def notes_in(diagnostics: Iterable[Diagnostic], language: str = "en") -> list[str]:
    """The mere notes among these, in words."""
    return [found.text(language) for found in diagnostics if found.severity is Severity.NOTE]


def column_letters(index: int) -> str:
    """A spreadsheet's name for a column: 0 is A, and 26 is AA."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)

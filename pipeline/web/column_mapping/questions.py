"""The questions about a list, and the answers given earlier, as the fields of a form."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from railcrane.pipeline.manifest.entries import MOVES
from railcrane.pipeline.manifest.reader import Reading
from railcrane.pipeline.settings.dialect import ANSWER_CHOICES, STATUSES, ListLayout
from railcrane.pipeline.sheets.answers import Answer, choices
from railcrane.pipeline.sheets.diagnostics import Diagnostic, Location
from railcrane.pipeline.tables.conventions import Conventions, header_key
from railcrane.pipeline.tables.table import Table
from railcrane.pipeline.tables.vocabulary import IGNORE, STATUS_KEYS
from railcrane.pipeline.web.column_mapping.lessons import as_field, header_of
from railcrane.pipeline.web.wording import PageWords


@dataclass(frozen=True)
class Option:
    value: str
    label: str
    example: str = ""
    """If the planner types the value: one of the right form."""


@dataclass(frozen=True)
class Field:
    """One question, or one earlier answer, with what can be chosen for it."""

    key: str
    """The number of its table, and its own."""
    text: str
    options: list[Option]
    earlier: str = ""


def open_questions(reading: Reading, tables: list[Table], words: PageWords) -> list[Field]:
    """Make a field for each question that has answers to choose from."""
    layouts = [header_key(header_of(table)) for table in tables]
    fields = []
    for number, question in enumerate(questions_in(reading)):
        assert question.location is not None
        table = layouts.index(header_key(header_of(_table_at(question.location, reading))))
        options = [_option(answer, words) for answer in question.answers]
        text = question.text(words.language, on_page=True)
        fields.append(Field(f"{table}-{number}", text[0].upper() + text[1:], options))
    return fields


def questions_in(reading: Reading) -> list[Diagnostic]:
    """List those reasons for refusing a list that a choice can settle."""
    reasons = reading.refusal.diagnostics if reading.refusal else ()
    return [found for found in reasons if found.answers]


def earlier_answers(tables: list[Table], conventions: Conventions, words: PageWords) -> list[Field]:
    """Make a field for each answer that these layouts have, apart from their columns' meanings."""
    fields: list[Field] = []
    for number, table in enumerate(tables):
        layouts = conventions.layouts_of([header_of(table)])
        for subject, given, others in (each for own in layouts for each in _kept_in(own, words)):
            options = [_option(answer, words) for answer in dict.fromkeys((given, *others))]
            fields.append(Field(f"{number}-kept{len(fields)}", subject, options, as_field(given)))
    return fields


def _kept_in(layout: ListLayout, words: PageWords) -> Iterator[tuple[str, Answer, list[Answer]]]:
    """Yield each answer of a layout, after what it is about and before those that could be."""
    status = words("column status")
    for word, meaning in layout.statuses.items():
        given = Answer(("statuses", word), meaning)
        yield f"{status}: {word}", given, [replace(given, value=other) for other in STATUSES]
    for subject, keys in ((status, tuple(STATUS_KEYS)), (words("move"), MOVES)):
        taught = [(key, word) for key in keys for word in layout.synonyms.get(key, ())]
        for key, word in taught:
            others = [Answer(("synonyms", other), word) for other in keys]
            yield f"{subject}: {word}", Answer(("synonyms", key), word), others
    for key, value in vars(layout.answers).items():
        if key == "blocks":
            answers = [Answer(("answers", key, block), start) for block, start in value.items()]
        else:
            answers = list(choices(key, *map(str, value if isinstance(value, tuple) else [value])))
        for given in answers if value else ():
            yield words(f"about {key}"), given, list(choices(key, *ANSWER_CHOICES.get(key, ())))


def _table_at(location: Location, reading: Reading) -> Table:
    own = [table for table in reading.tables if table.sheet.name == location.sheet]
    return max((t for t in own if t.header_row <= location.row), key=lambda t: t.header_row)


def _option(answer: Answer, words: PageWords) -> Option:
    if answer.is_example:
        return Option(as_field(answer), words(f"type {answer.path[1]}"), answer.value)
    return Option(as_field(answer), _label(answer, words))


def _label(answer: Answer, words: PageWords) -> str:
    setting, key, *block = answer.path
    if setting == "statuses":
        return words(f"status {answer.value}")
    if key in STATUS_KEYS:
        return words(f"status {STATUS_KEYS[key]}")
    if key == IGNORE:
        return words("answer ignore")
    if setting == "synonyms":
        return words(key if key in MOVES else f"column {key}")
    if key in ANSWER_CHOICES or (block and answer.value == "truck"):
        return words(f"answer {key} {answer.value}", block="".join(block))
    return words(f"answer {key}", value=answer.value, block="".join(block))

"""Keeps what a planner teaches about a list in the terminal's file, under that list's layout."""

import io
import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from railcrane.pipeline.disk.files import write_file
from railcrane.pipeline.manifest.entries import MOVES
from railcrane.pipeline.manifest.reader import Reading
from railcrane.pipeline.settings.dialect import WEIGHT_UNITS, ListLayout
from railcrane.pipeline.settings.typed_values import parse_dataclass
from railcrane.pipeline.sheets.answers import Answer
from railcrane.pipeline.tables.columns import COLUMNS, Owner
from railcrane.pipeline.tables.conventions import Conventions, header_key
from railcrane.pipeline.tables.scanning import lines_of
from railcrane.pipeline.tables.table import Table, tidy
from railcrane.pipeline.tables.vocabulary import IGNORE, Vocabulary, heading_key
from railcrane.pipeline.web.forms import Form
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import phrase

MEANINGS = [column.name for column in COLUMNS.values() if column.owner is not Owner.ORDER]
TAUGHT_SETTINGS = ("synonyms", "statuses", "answers")


@dataclass
class Lesson:
    """What is newly taught about one layout, and what is taken back."""

    headings: list[str]
    given: list[Answer] = field(default_factory=list)
    withdrawn: list[Answer] = field(default_factory=list)
    weight_unit: str | None = None


def tables_to_teach(reading: Reading, conventions: Conventions) -> dict[str, Table]:
    """Choose one table of each layout, by the name of the field for its unit of weight.

    On a sheet with no header that is known, the fullest of the first rows is offered as one.
    """
    tables = list(reading.tables)
    for sheet in reading.sheets:
        lines = lines_of(sheet)[:20]
        if lines and not any(table.sheet is sheet for table in reading.tables):
            number, cells = max(lines, key=lambda line: sum(map(bool, line[1])))
            vocabulary = conventions.vocabulary.taught_too(conventions.layouts_of([cells]))
            headings = {at: h for at, h in enumerate(map(vocabulary.heading, cells)) if h}
            unit = conventions.weight_unit_under(cells)
            tables.append(Table(sheet, number, cells, headings, "", vocabulary, unit))
    by_layout: dict[frozenset[str], Table] = {}
    for table in tables:
        by_layout.setdefault(header_key(header_of(table)), table)
    numbered = enumerate(by_layout.values())
    return {f"weight_unit-{at}" if at else "weight_unit": table for at, table in numbered}


def header_of(table: Table) -> list[str]:
    """Return the headings by which a table's layout is known."""
    return [str(text) for text in map(tidy, table.sheet.rows[table.header_row]) if text]


def as_field(answer: Answer) -> str:
    """Write an answer as the value of a form's field."""
    return json.dumps([*answer.path, answer.value], ensure_ascii=False)


def lessons_in(form: Form, tables: dict[str, Table]) -> list[Lesson]:
    """Collect the choices that a form has changed. Raises InputError for one that cannot be."""
    lessons = []
    for number, (unit_field, table) in enumerate(tables.items()):
        lesson = Lesson(header_of(table), list(_new_meanings(form, number, table)))
        _add_answers(form, f"{number}-", lesson)
        if form.get(unit_field) in set(WEIGHT_UNITS) - {table.weight_unit}:
            lesson.weight_unit = form[unit_field]
        if lesson != Lesson(lesson.headings):
            _require_sound(lesson)
            lessons.append(lesson)
    return lessons


def write_lessons(terminal: Path, lessons: list[Lesson]) -> None:
    """Add lessons to a terminal's file. Its comments stay, and all that it says of every list."""
    with editing(terminal) as content:
        layouts = content["layouts"] = _listed(content.get("layouts"))
        for lesson in lessons:
            key = header_key(lesson.headings)
            known = (x for x in layouts if header_key(map(str, _listed(x["headings"]))) == key)
            if (layout := next(known, None)) is None:
                layouts.append(layout := {"headings": lesson.headings})
            _apply(lesson, layout)


@contextmanager
def editing(terminal: Path) -> Iterator[dict[str, Any]]:
    """Yield the content of a terminal's file, and then write it back with its comments."""
    yaml = YAML()
    yaml.preserve_quotes = True
    content = (yaml.load(terminal) if terminal.exists() else None) or {}
    yield content
    text = io.StringIO()
    yaml.dump(content, text)
    terminal.parent.mkdir(parents=True, exist_ok=True)
    write_file(terminal.resolve(), text.getvalue())


def _new_meanings(form: Form, number: int, table: Table) -> Iterator[Answer]:
    """Read the lists of meanings for a table's headings, and for the moves on its sheet."""
    texts = {*table.header, *(cell for _, cells in lines_of(table.sheet) for cell in cells)}
    for key in (key[5:] for key in form if key.startswith("text-") and form[key] in texts):
        meaning = form.get(f"meaning-{key}", "")
        is_own = form.get(f"table-{key}", str(number)) == str(number)
        is_changed = meaning != form.get(f"was-{key}", "")
        if is_own and is_changed and meaning in ("", IGNORE, *MEANINGS, *MOVES):
            yield Answer(("synonyms", meaning or IGNORE), form[f"text-{key}"])


def _add_answers(form: Form, prefix: str, lesson: Lesson) -> None:
    """Read the fields of one table's questions, and those of its earlier answers."""
    for name, value in form.items():
        kind, _, key = name.partition("-")
        if not key.startswith(prefix):
            continue
        if kind == "typed" and value.strip():
            example = _from_field(form.get(f"example-{key}", ""))
            lesson.given.append(Answer(example.path, value.strip()))
        elif kind == "answer" and value != (earlier := form.get(f"earlier-{key}", "")):
            lesson.withdrawn += [_from_field(earlier)] if earlier else []
            lesson.given += [_from_field(value)] if value else []


def _from_field(text: str) -> Answer:
    try:
        *path, value = map(str, json.loads(text))
    except (ValueError, TypeError):
        path = []
    if not (len(path) == 2 + (path[:2] == ["answers", "blocks"]) and path[0] in TAUGHT_SETTINGS):
        raise InputError(phrase("this is no answer to a question"))
    return Answer(tuple(path), value)


def _require_sound(lesson: Lesson) -> None:
    """A wrong value in the terminal's file would stop every list."""
    layout: dict[str, Any] = {"headings": lesson.headings}
    _apply(lesson, layout)
    Vocabulary().taught_too([parse_dataclass(ListLayout, layout)])


def _apply(lesson: Lesson, layout: dict[str, Any]) -> None:
    for answer in lesson.withdrawn:
        table = _table_of(answer, layout)
        if answer.adds_a_word:
            _forget(table, answer.value, [answer.path[-1]])
        else:
            table.pop(answer.path[-1], None)
    for answer in lesson.given:
        table = _table_of(answer, layout)
        key = answer.path[-1]
        if answer.adds_a_word:
            # A word has one meaning.
            _forget(table, answer.value, list(table) if answer.path[0] == "synonyms" else [key])
        table[key] = (
            [*_listed(table.get(key)), answer.value] if answer.adds_a_word else answer.value
        )
    if lesson.weight_unit:
        layout["units"] = {"weight": lesson.weight_unit}


def _table_of(answer: Answer, layout: dict[str, Any]) -> dict[str, Any]:
    table = layout
    for part in answer.path[:-1]:
        table[part] = table.get(part) or {}
        table = table[part]
    return table


def _listed(words: Any) -> list[Any]:
    return words if isinstance(words, list) else [] if words is None else [words]


def _forget(table: dict[str, Any], text: str, keys: list[str]) -> None:
    for key in (key for key in keys if key in table):
        words = _listed(table[key])
        others = [word for word in words if heading_key(str(word)) != heading_key(text)]
        if not others:
            del table[key]
        elif len(others) < len(words):
            table[key] = others

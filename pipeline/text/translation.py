"""Translates by gettext catalogues, which `make translations` keeps up to date.

A template from a YAML file has its key as its context in a catalogue, and one from a `phrase` has
none. A catalogue is read as it stands, so that nothing needs compiling.
"""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import IO, Any

import yaml

LANGUAGES = ("en", "ko")
LOCALE = Path(__file__).with_name("locale")


def translated(key: str | None, english: str, language: str) -> str:
    """Translate a template. It stays English if it has no finished translation."""
    return english if language == "en" else _catalogue(language).get((key, english), english)


@cache
def _catalogue(language: str) -> dict[tuple[object, object], str]:
    from babel.messages.pofile import read_po

    with (LOCALE / language / "LC_MESSAGES" / "messages.po").open("rb") as file:
        finished = (entry for entry in read_po(file) if entry.string and not entry.fuzzy)
        return {(entry.context, entry.id): str(entry.string) for entry in finished}


def extract(file: IO[bytes], *_: object, **__: object) -> Iterator[tuple[object, ...]]:
    """Babel's extraction method for a YAML file of templates; see babel.cfg."""
    mapping: Any = yaml.compose(file.read())
    for key, template in mapping.value:
        yield key.start_mark.line + 1, "pgettext", (key.value, template.value), []

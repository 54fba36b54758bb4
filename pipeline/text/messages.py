"""Every text for users is an English template with values, which is put into a language last.

There is one catalogue for each language, and `in_words` is the one function that uses it. Code
that has a sentence to say writes it in place, with `phrase`. Code that picks its words by name
uses `Message` for a finding about a file, and `label` for the words of documents and pages.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from string import Formatter
from typing import Any

from railcrane.pipeline.disk.files import read_bundled
from railcrane.pipeline.text.translation import LANGUAGES, translated
from railcrane.solvers.model.equipment import Wagon
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import MOST_NAMED, Phrase, Series, capitalised, counted

FINDINGS = Path(__file__).with_name("findings.yaml")
LABELS = Path(__file__).with_name("labels.yaml")


@dataclass(init=False)
class Message:
    """A template with its values. A value may be a message itself.

    Attributes:
        code: What programs know it by, or "" if it has no name.
        key: Its context in the catalogues, or None for a template that is written in place.
        template: Its English.
        values: What fills the template in.
    """

    code: str
    key: str | None
    template: str
    values: dict[str, Any]

    def __init__(self, code: str, /, **values: object) -> None:
        """Make the message that `findings.yaml` has under a code."""
        self.code = self.key = code
        self.template = read_bundled(FINDINGS)[code]
        self.values = values

    @classmethod
    def of(cls, code: str, key: str | None, template: str, values: Mapping[str, Any]) -> "Message":
        """Make a message from all its fields."""
        message = cls.__new__(cls)
        message.code, message.key, message.template = code, key, template
        message.values = dict(values)
        return message

    def __hash__(self) -> int:
        return hash((self.code, *self.values.values()))

    def __str__(self) -> str:
        return self.text()

    def text(self, language: str = "en") -> str:
        """Put it into a language."""
        template = translated(self.key, self.template, language)
        return _Wording(language).vformat(template, (), self.values)

    def for_page(self) -> "Message":
        """Return the page's own form of a finding, which names lists in place of settings."""
        key = f"{self.code} on page"
        if key not in read_bundled(FINDINGS):
            return self
        return Message.of(self.code, key, read_bundled(FINDINGS)[key], self.values)


def label(key: str, /, **values: object) -> Message:
    """Make the message that `labels.yaml` has under a key."""
    return Message.of(key, key, read_bundled(LABELS)[key], values)


@dataclass(frozen=True)
class Shortlist:
    """Several values, of which only the first few are named."""

    items: tuple[object, ...]
    joint: str = ", "
    most: int = MOST_NAMED

    def as_message(self) -> Message:
        """Name those few, and say how many more there are."""
        named = joined(self.items[: self.most], self.joint)
        more = len(self.items) - self.most
        return joined([named, Message("and_more", count=more)], " ") if more > 0 else named


def joined(parts: Iterable[object], joint: object = "") -> Message:
    """Make one message of several values, with a joint between them."""
    values = {f"part{number}": part for number, part in enumerate(parts)}
    template = "{joint}".join(f"{{{name}}}" for name in values)
    return Message.of("", None, template, values | {"joint": joint})


class CellError(ValueError):
    """What is wrong with a value, without its location."""

    def __init__(self, code: str, /, **values: object) -> None:
        self.message = Message(code, **values)

    def __str__(self) -> str:
        return self.message.text()


def message_of(error: InputError) -> Message:
    """Return an error's text as a message, with the error's code if it has one."""
    return Message.of(error.code, None, "{text}", {"text": error.args[0]})


def as_message(value: Any) -> Message | None:
    """Return the message that a value stands for, or None if it reads alike in all languages."""
    if isinstance(value, Message):
        return value
    if isinstance(value, Phrase):
        return Message.of("", None, value.template, value.values)
    if isinstance(value, Series):
        return joined(value.parts, value.joint)
    if isinstance(value, tuple):
        return joined(value, Message("joint"))
    if isinstance(value, Wagon):
        painted = f" ({value.number})" if value.number else ""
        wagon = Message("wagon", name=f"{value.position}{painted}")
        return Message("wagon_of_train", wagon=wagon, train=value.train) if value.train else wagon
    return value.as_message() if hasattr(value, "as_message") else None


def in_words(value: object, language: str = "en") -> str:
    """Put a message, a phrase or any value of one into a language."""
    message = as_message(value)
    return str(value) if message is None else message.text(language)


def error_text(error: InputError, language: object) -> str:
    """Put an error into a language. A language that is not known gives English."""
    return in_words(error.args[0], str(language) if language in LANGUAGES else "en")


def as_data(value: object) -> Any:
    """Turn a message into JSON's types. With its templates, it outlasts their rewording."""
    if (message := as_message(value)) is None:
        return value if isinstance(value, int | float) else str(value)
    values = {name: as_data(own) for name, own in message.values.items()}
    return {
        "code": message.code,
        "key": message.key,
        "template": message.template,
        "values": values,
    }


def from_data(data: Any) -> Any:
    """Turn what `as_data` has made into a message again."""
    if not isinstance(data, dict):
        return data
    values = {name: from_data(own) for name, own in data["values"].items()}
    return Message.of(data["code"], data["key"], data["template"], values)


class _Wording(Formatter):
    """Adds two forms: `{count:#wagon}` gives "2 wagons", and `{text!c}` starts a sentence."""

    def __init__(self, language: str) -> None:
        self._language = language

    def convert_field(self, value: Any, conversion: str | None) -> Any:
        return capitalised(in_words(value, self._language)) if conversion == "c" else value

    def format_field(self, value: Any, spec: str) -> str:
        if spec.startswith("#"):
            return counted(value, spec[1:])
        return format(value, spec) if spec else in_words(value, self._language)

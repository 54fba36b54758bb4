"""A message as a code and its values. `messages.yaml` has its words in English."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from string import Formatter
from typing import Any

from railcrane.pipeline.disk.files import read_bundled
from railcrane.pipeline.text.translation import translated
from railcrane.solvers.model.equipment import Wagon
from railcrane.solvers.model.errors import CodedError, InputError, closest_to
from railcrane.solvers.model.wording import MOST_NAMED, Phrase, Series, counted

TEMPLATES = Path(__file__).with_name("messages.yaml")


@dataclass(init=False)
class Message:
    """A value may be a message itself, or anything else that has `text`."""

    code: str
    values: dict[str, Any]

    def __init__(self, code: str, /, **values: object) -> None:
        self.code = code
        self.values = values

    def __hash__(self) -> int:
        return hash((self.code, *self.values.values()))

    def text(self, language: str = "en", on_page: bool = False) -> str:
        """In words. The planner's page has its own for some."""
        templates = read_bundled(TEMPLATES)
        own = f"{self.code} on page"
        key = own if on_page and own in templates else self.code
        template = translated(key, templates[key], language)
        return _Wording(language).vformat(template, (), self.values)


@dataclass(frozen=True)
class Shortlist:
    """Several values, of which only the first few are named."""

    items: tuple[object, ...]
    joint: str = ", "
    most: int = MOST_NAMED

    def text(self, language: str = "en") -> str:
        """Those few, and how many more there are."""
        named = self.joint.join(in_words(item, language) for item in self.items[: self.most])
        more = Message("and_more", count=len(self.items) - self.most)
        return f"{named} {more.text(language)}" if len(self.items) > self.most else named


class CellError(ValueError):
    """What is wrong with a value, without its location."""

    def __init__(self, code: str, /, **values: object) -> None:
        self.message = Message(code, **values)

    def __str__(self) -> str:
        return self.message.text()


def message_of(error: InputError) -> Message:
    """An error of the model, in a form that can be translated if it has one."""
    if isinstance(error, CodedError):
        return Message(error.code, **error.values)
    return Message("as_given", text=error.args[0])


def hint_for(word: str, choices: Iterable[str]) -> Message | str:
    """The end of a message that offers the closest choice, or nothing when none is close."""
    closest = closest_to(word, choices)
    return "" if closest is None else Message("did_you_mean", closest=closest)


def in_words(value: Any, language: str) -> str:
    """A message's value, in a language."""
    if isinstance(value, Phrase):
        template = translated(None, value.template, language)
        return _Wording(language).vformat(template, (), value.values)
    if isinstance(value, Series):
        return in_words(value.joint, language).join(in_words(p, language) for p in value.parts)
    if isinstance(value, tuple):
        return Message("joint").text(language).join(map(str, value))
    if isinstance(value, Wagon):
        painted = f" ({value.number})" if value.number else ""
        wagon = Message("wagon", name=f"{value.position}{painted}")
        value = Message("wagon_of_train", wagon=wagon, train=value.train) if value.train else wagon
    return value.text(language) if hasattr(value, "text") else str(value)


class _Wording(Formatter):
    """Adds one format to Python's: `{count:#wagon}` gives "1 wagon" or "2 wagons"."""

    def __init__(self, language: str) -> None:
        self._language = language

    def format_field(self, value: Any, spec: str) -> str:
        if spec.startswith("#"):
            return counted(value, spec[1:])
        return format(value, spec) if spec else in_words(value, self._language)

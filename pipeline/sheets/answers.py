"""An answer to a question about a list. Each is a setting, which settles that question."""

import re
from dataclasses import dataclass
from typing import Any

from railcrane.pipeline.settings.terminal_file import collects_words


@dataclass(frozen=True)
class Answer:
    """One value of one setting, such as synonyms.weight_t=Bruttogewicht.

    Attributes:
        path: The setting's name in parts, beginning with synonyms, statuses or answers.
        value: What it is set to. For a setting that collects words, the word to add.
        is_example: Whether the value only shows the form, and the user has to give the real one.
    """

    path: tuple[str, ...]
    value: str
    is_example: bool = False

    @property
    def adds_a_word(self) -> bool:
        """Whether the setting is a list, which keeps the words that it has."""
        return collects_words(".".join(self.path))

    @property
    def as_typed(self) -> str:
        """The argument for the command line. Words are matched without their punctuation."""
        value = re.sub(r"""[\s,\[\]"'`$\\!%^]+""", " ", self.value).strip() or self.value
        text = f"{'.'.join(self.path)}={value}"
        return text if re.fullmatch(r"[\w.=/-]+", text) else f'"{text}"'

    @property
    def as_settings(self) -> dict[str, Any]:
        """Give this answer as the settings that a terminal's file or a request would have."""
        settings: Any = [self.value] if self.adds_a_word else self.value
        for part in reversed(self.path):
            settings = {part: settings}
        return settings


def column_answers(heading: str, *meanings: str) -> tuple[Answer, ...]:
    """Offer to read a column as one of these, or not at all. That needs a heading."""
    return tuple(Answer(("synonyms", name), heading) for name in (*meanings, "ignore") if heading)


def choices(key: str, *values: str) -> tuple[Answer, ...]:
    """Offer each of these values for one key of the setting `answers`."""
    return tuple(Answer(("answers", key), value) for value in values)

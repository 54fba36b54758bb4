"""Calls a setting in a message by what a planner knows: its field, or what it is about."""

import re
from functools import cache

from railcrane.pipeline.disk.files import read_bundled
from railcrane.pipeline.settings.catalogue import SETTINGS, TABLES
from railcrane.pipeline.text.messages import LABELS, in_words, label


def in_planners_words(text: str, language: str) -> str:
    """Replace each setting's name in a text, with any value that is given to it."""

    def replacement(found: re.Match[str]) -> str:
        name = found["name"]
        if name in SETTINGS and (own := SETTINGS[name].declared.label):
            words = in_words(own, language)
        else:
            keys = (f"setting {name}", f"setting {name.partition('.')[0]}")
            key = next((key for key in keys if key in read_bundled(LABELS)), "setting")
            words = label(key).text(language)
        return f"“{words}”" + (f": {found['value']}" if found["value"] and name in SETTINGS else "")

    return _names().sub(replacement, text)


@cache
def _names() -> re.Pattern[str]:
    """Match the names that are no everyday words: those with a dot or an underscore."""
    plain = [re.escape(name) for name in SETTINGS if re.search("[._]", name)]
    entries = [rf"{re.escape(table)}\.[A-Za-z\d_.]*[A-Za-z\d]" for table in TABLES]
    names = "|".join(sorted([*plain, *entries], key=len, reverse=True))
    value = r"'[^']*'|\[\S*\]|[!-+\-/-:<-~.]*[A-Za-z\d]"
    return re.compile(rf"(?<![A-Za-z\d_.])(?P<name>{names})(?![A-Za-z\d_])(?:=(?P<value>{value}))?")

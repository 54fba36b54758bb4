"""Quotes what users type, so that Hydra's grammar takes a file's name for what it is."""

import os
import re
from collections.abc import Iterable
from pathlib import Path

from railcrane.pipeline.disk.passwords import masked
from railcrane.pipeline.settings.catalogue import FILE_SETTINGS, SETTINGS, TABLES
from railcrane.pipeline.settings.terminal_file import collects_words
from railcrane.solvers.model.errors import InputError

TEXTS = ("now", *(name for name, each in SETTINGS.items() if each.kind == str | None))
TEXTS_IN_GROUPS = ("solver.export", "tracking.uri", "tracking.experiment")
LISTS = ("sheet", "breaks")
FOLDERS = ("hydra.run.dir", "hydra.sweep.dir")
_LISTS = re.compile(r"\[[^\[\]]*\](,\[[^\[\]]*\])*")
_ITEM = re.compile(r"""'[^']*'|"[^"]*"|[^,\s](?:[^,]*[^,\s])?""")
FLAGS_WITH_VALUES = re.compile(
    r"-(c|p|i|cp|cn|cd|sc)|--(cfg|package|info|config-.*|shell-.*|exp.*)"
)


def split_arguments(arguments: list[str]) -> tuple[list[str], list[str]]:
    """The overrides, and the flags. Hydra needs the overrides all together."""
    overrides: list[str] = []
    flags: list[str] = []
    for before, argument in zip(["", *arguments], arguments, strict=False):
        is_value = FLAGS_WITH_VALUES.fullmatch(before) and "=" not in argument
        if argument.startswith("-") or is_value:
            flags.append(argument)
        elif argument.startswith("~") and not argument.startswith(("~hydra", "~experiment")):
            raise InputError(f"'{argument}' would remove a setting; set it to null instead")
        elif "=" in argument or argument.startswith("~"):
            overrides.append(_without_password(argument))
        else:
            hint = f"did you mean manifest={argument}?"
            hint = hint if "." in argument else "see railcrane --help"
            raise InputError(f"'{argument}' is not of the form SETTING=VALUE; {hint}")
    return _with_words_joined(overrides), flags


def _with_words_joined(overrides: list[str]) -> list[str]:
    """Hydra would keep only the last of synonyms.ignore=A synonyms.ignore=B."""
    joined: list[str] = []
    index_of: dict[str, int] = {}
    for override in overrides:
        key, _, value = override.partition("=")
        if collects_words(key) and key in index_of:
            earlier = joined[index_of[key]].partition("=")[2]
            joined[index_of[key]] = f"{key}={earlier.strip('[]')},{value.strip('[]')}"
        else:
            index_of[key] = len(joined)
            joined.append(override)
    return joined


def for_hydra(override: str) -> str:
    """An override as a user types it, in the form that Hydra's grammar needs."""
    key, _, value = override.partition("=")
    name = key.lstrip("+")
    if collects_words(name):
        words = (unquoted(word.strip()) for word in value.strip("[]").split(","))
        return f"++{name}=[{','.join(map(_literal, words))}]"
    table, *keys = name.split(".")
    is_group = name == "metrics" and not value.startswith("{")
    if is_group:
        return f"{name}={value}"
    if table in TABLES:
        if not any(key[:1].isdigit() or " " in key for key in keys):
            return f"++{name}={value}"
        # In Hydra, no part of a name may start with a digit or have a space, but a table's key may.
        return f"++{table}=" + "".join(f"{{{key}:" for key in keys) + value + "}" * len(keys)
    if name in LISTS and not re.search(r"^null$|^\[?['\"]|^\[\[|^\[\]$", value):
        words = (word.strip() for word in value.removeprefix("[").removesuffix("]").split(","))
        listed = ",".join(map(_literal, words))
        is_list = value.startswith("[") or name == "breaks"
        return f"{key}=[{listed}]" if is_list else f"{key}={listed}"
    if name in FILE_SETTINGS and _LISTS.fullmatch(value) and not os.path.exists(value):
        lists = (map(unquoted, _ITEM.findall(own)) for own in re.findall(r"\[(.*?)\]", value))
        return f"{key}=" + ",".join(f"[{','.join(map(_literal, own))}]" for own in lists)
    is_text = name in FILE_SETTINGS + TEXTS + TEXTS_IN_GROUPS + FOLDERS
    if not is_text or value == "null" or _is_quoted(value, name):
        return override
    if name in FOLDERS:
        # Hydra's users expect to interpolate here, and a Windows separator would escape that.
        value = value.replace(f"{os.sep}${{", "/${")
        return f"{key}={_quoted(os.path.expanduser(value))}"
    is_one_file = name in FILE_SETTINGS and os.path.exists(os.path.expanduser(value))
    choices = [value] if is_one_file or (name == "tracking.uri") else value.split(",")
    return f"{key}={','.join(map(_literal, choices))}"


def names_in(overrides: Iterable[str]) -> set[str]:
    """The names of the settings that these overrides set."""
    return {override.partition("=")[0].lstrip("+") for override in overrides}


def swept_names(overrides: Iterable[str]) -> set[str]:
    """The names of the settings to which a sweep's overrides give several values."""
    return names_in(each for each in overrides if re.search(r"=.*[,(]", each))


def choices_in(overrides: Iterable[str], name: str) -> list[str]:
    """What an override of a file may mean: all of its text, or each of its parts."""
    values = _values_of(overrides, name)
    parts = (part.strip("[] ") for value in values for part in value.split(","))
    typed = (choice for value in values for choice in (value, *value.split(",")))
    return list(dict.fromkeys(map(unquoted, (*typed, *parts))))


def value_of(overrides: list[str], name: str) -> Path | None:
    """The folder that an override names."""
    values = _values_of(overrides, name)
    return Path(os.path.expanduser(unquoted(values[-1]))) if values else None


def _values_of(overrides: Iterable[str], name: str) -> list[str]:
    return [override.partition("=")[2] for override in overrides if names_in([override]) == {name}]


def unquoted(value: str) -> str:
    """A value without one pair of quotation marks around it."""
    return value[1:-1] if len(value) > 1 and value[0] == value[-1] in "'\"" else value


def _without_password(override: str) -> str:
    """Hydra writes its overrides to files."""
    key, _, value = override.partition("=")
    return f"{key}={masked(unquoted(value))}" if key.lstrip("+") == "tracking.uri" else override


def _is_quoted(value: str, name: str) -> bool:
    return unquoted(value) != value and not (name in FILE_SETTINGS and os.path.exists(value))


def _literal(text: str) -> str:
    """Text in which not even ${...} is expanded."""
    return "null" if text == "null" else _quoted(re.sub(r"(\\*)\$\{", r"\1\1\\${", text))


def _quoted(text: str) -> str:
    """Quote a text for Hydra.

    In Hydra's grammar, backslashes need doubling only before a quotation mark.
    """
    escaped = re.sub(r"(\\*)('|$)", lambda found: 2 * found[1] + (found[2] and "\\'"), text)
    return f"'{escaped}'"

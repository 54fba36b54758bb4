"""Settings from a file: a terminal's own, or those that a run has kept. Typed ones win."""

import os
import re
from collections.abc import Collection, Iterator, Mapping
from importlib.resources import files
from pathlib import Path
from typing import Any, ClassVar

import yaml

from railcrane.pipeline.disk.files import read_bundled
from railcrane.pipeline.settings import typed_values
from railcrane.pipeline.settings.catalogue import HYDRA_GROUPS, SETTINGS, TABLES
from railcrane.pipeline.settings.dialect import WORD_LISTS
from railcrane.pipeline.settings.own_code import is_own, refuse_code
from railcrane.solvers.model.errors import InputError, did_you_mean, require_choice
from railcrane.solvers.model.wording import phrase
from railcrane.solvers.simulation.noise import PRESETS

Config = dict[str, Any]

RIVALS = {
    "departure": "deadline_s",
    "deadline_s": "departure",
    "manifest": "instance",
    "problem": "manifest",
}
"""A file's value of each of these is dropped if the other is typed."""
LARGEST_BYTES = 1_000_000


class _Loader(yaml.SafeLoader):
    """Reads 18:30, 0930, no and 2026-03-02 as the text that they look like."""

    yaml_implicit_resolvers: ClassVar[dict[Any, Any]] = {}  # type: ignore[misc]

    def compose_node(self, parent: Any, index: Any) -> Any:
        if self.check_event(yaml.AliasEvent):  # a few of these can stand for gigabytes
            raise yaml.MarkedYAMLError(problem="aliases are not read", problem_mark=self.get_mark())
        return super().compose_node(parent, index)

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        keys = [key.value for key, _ in node.value]
        for key in (key for key, _ in node.value if keys.count(key.value) > 1):
            problem = f"'{key.value}' is given twice"
            raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
        return super().construct_mapping(node, deep)


for _tag, _pattern in {
    "null": "~|null|Null|NULL|",
    "bool": "true|True|TRUE|false|False|FALSE",
    "int": "-?(0|[1-9][0-9]*)",
    "float": r"-?[0-9]*\.[0-9]+([eE][-+][0-9]+)?",
}.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(f"({_pattern})$"), None)


def read_settings_file(path: Path) -> Config:
    """The settings in a YAML file. Raises InputError if it cannot be read."""
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_BYTES + 1)
        if len(data) > LARGEST_BYTES:
            raise InputError(
                phrase("{path}: it is larger than 1 MB, which is the limit", path=path)
            )
        content = yaml.load(data, _Loader) or {}
    except OSError as error:
        raise InputError(
            phrase("{path}: cannot be read: {strerror}", path=path, strerror=error.strerror)
        ) from None
    except yaml.MarkedYAMLError as error:
        line = (
            phrase(", line {number}", number=error.problem_mark.line + 1)
            if error.problem_mark
            else ""
        )
        raise InputError(
            phrase(
                "{path}{line}: this cannot be read as YAML: {problem}",
                path=path,
                line=line,
                problem=error.problem,
            )
        ) from None
    except (yaml.YAMLError, RecursionError):
        raise InputError(
            phrase("{path}: this cannot be read as YAML; save it as UTF-8 text", path=path)
        ) from None
    if not isinstance(content, dict):
        raise InputError(phrase("{path}: it must list settings, as in 'alpha: 0.3'", path=path))
    return nested(content)


def with_terminal(config: Config, typed: Collection[str], path: Path | None = None) -> Config:
    """Add the settings of the file that `terminal` names, or of its copy at `path`."""
    if not config.get("terminal"):
        return config
    path = path or Path(os.path.expanduser(str(config["terminal"])))
    own = read_settings_file(path)
    refuse_code(own, path)
    fixed = {name: value for name, value in own.items() if name not in HYDRA_GROUPS + TABLES}
    for name, _ in flattened(fixed):
        if name not in SETTINGS or name == "terminal":
            hint = did_you_mean(name, SETTINGS) or _by_last_part(name, SETTINGS)
            raise InputError(
                phrase("{path}: there is no setting {name}{hint}", path=path, name=name, hint=hint)
            )
    return overlaid(config, own, typed)


def overlaid(config: Config, layer: Mapping[str, Any], typed: Collection[str]) -> Config:
    """Lay other values over a config, except for the settings whose names were `typed`."""
    layer = {key: value for key, value in layer.items() if RIVALS.get(key) not in typed}
    config = dict(config)
    for group in (group for group in HYDRA_GROUPS if group in layer):
        config.setdefault(group, {"name": None})
        given = layer[group] if isinstance(layer[group], dict) else {"name": layer[group]}
        if group in typed or (is_own(config[group]) and not is_own(given)):
            same = given.get("name", config[group].get("name")) == config[group].get("name")
            layer[group] = given if same and group == "tracking" else {}
            continue
        if given.get("name", config[group]["name"]) != config[group]["name"]:
            own = {key: value for key, value in config[group].items() if f"{group}.{key}" in typed}
            config[group] = {"name": given["name"]} | own
        layer[group] = given
    return _merged(config, layer, typed, "")


def collects_words(name: str) -> bool:
    """Whether a setting is a list of words, to which each answer adds one."""
    table, _, key = name.partition(".")
    return table == "synonyms" or (table == "answers" and key in WORD_LISTS)


def add_warnings(config: Config, *warnings: str) -> None:
    """Add to the lines that head the plan which is made from a config."""
    given = typed_values.typed("warnings", config.get("warnings"), tuple[str, ...])
    config["warnings"] = list(dict.fromkeys([*given, *map(str, warnings)]))


def get_setting(config: Mapping[str, Any], name: str) -> Any:
    """Get the written value of a setting such as alpha or crane.count, or None."""
    group, _, own = name.rpartition(".")
    return (config.get(group, {}) if group else config).get(own)


def set_setting(config: Config, name: str, value: object) -> None:
    """Change a setting such as alpha or crane.count."""
    group, _, own = name.rpartition(".")
    (config.setdefault(group, {}) if group else config)[own] = value


def flattened(config: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Yield each value of a nested config, with its dotted name."""
    for key, value in config.items():
        if isinstance(value, Mapping) and value:
            yield from flattened(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def _merged(base: Config, layer: Mapping[str, Any], typed: Collection[str], prefix: str) -> Config:
    merged = dict(base)
    is_typed_whole = prefix[:-1] in typed and prefix[:-1] not in HYDRA_GROUPS
    for key, value in layer.items():
        name = f"{prefix}{key}"
        if isinstance(value, Mapping) and isinstance(base.get(key), Mapping):
            merged[key] = _merged(base[key], value, typed, f"{name}.")
        elif name not in typed and not (is_typed_whole and key in base):
            merged[key] = value
        elif collects_words(name) and base.get(key):
            # A typed answer settles one more question, and must not reopen those of the file.
            words = *_words_in(name, value), *_words_in(name, base[key])
            merged[key] = list(dict.fromkeys(words))
    return merged


def _words_in(name: str, value: object) -> tuple[str, ...]:
    return typed_values.typed(name, value, tuple[str, ...])


def nested(content: Config) -> Config:
    """Turn keys such as crane.count into nested ones, and a preset of noise into its values."""
    config: Config = {}
    for key, value in content.items():
        if key == "noise" and isinstance(value, str):
            require_choice("noise", value, PRESETS)
            value = dict(bundled_config("noise", f"{value}.yaml"))
        head, dot, rest = str(key).partition(".")
        value = {rest: value} if dot else value
        both = isinstance(value, dict) and isinstance(config.get(head), dict)
        config[head] = config[head] | value if both else value
    return config


def _by_last_part(name: str, known: Collection[str]) -> str:
    alike = [other for other in known if other.rpartition(".")[2] == name.rpartition(".")[2]]
    return did_you_mean(alike[0], alike[:1]) if alike and alike[0] != name else ""


def bundled_config(*parts: str) -> Config:
    """Read one of the files under `conf/`, without composing it."""
    return read_bundled(Path(str(files("railcrane.conf")), *parts))

"""The catalogue of wagon types, and how a freely typed name finds its entry."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any, get_type_hints

from railcrane.pipeline.disk.files import read_bundled
from railcrane.pipeline.settings.typed_values import require_settings, typed
from railcrane.pipeline.tables.vocabulary import fold
from railcrane.solvers.model.equipment import LONGEST_WAGON_FT, Wagon
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.wording import phrase

FACTS = ("wagon_ft", "axles", "tare_t", "payload_t", "length_m", "tiers")
GEOMETRY = ("bogie_span_m", "bogie_inset_m", "swap_places")
FITTINGS = ("axle_limit_t", "pockets", "top_ft")
_FIELD_TYPES = get_type_hints(Wagon)


@dataclass(frozen=True)
class WagonType:
    title: str
    names: tuple[str, ...]
    """Folded."""
    fields: Mapping[str, Any] = field(default_factory=dict)
    """Fields of `Wagon`."""
    needs_length: bool = False
    """Whether its names stand for several lengths, none of them usual."""
    assumed: bool = False
    """Whether its figures lack a source."""
    is_own: bool = False
    """Whether a terminal has added or changed it."""


class Catalogue:
    def __init__(self, extra: Mapping[str, Mapping[str, Any]] | None = None) -> None:
        """Add a terminal's types. Each may be just the changes to one of ours, or be `like` one."""
        self._types = dict(_bundled())
        own = {}
        for title, given in (extra or {}).items():
            if not isinstance(given, Mapping):
                raise InputError(
                    phrase(
                        "wagon_types.{title} must list its facts, as in {{wagon_ft: 60}}",
                        title=title,
                    )
                )
            base = self.named(str(given.get("like", title)), given.get("wagon_ft"))
            if "like" in given and base is None:
                raise InputError(
                    phrase(
                        "wagon_types.{title}.like: there is no type '{name}'",
                        title=title,
                        name=given["like"],
                    )
                )
            if base and base.assumed and "wagon_ft" in given and "like" not in given:
                base = None
            entry = replace(_entry(str(title), given, base), is_own=True)
            own[base.title if base and "like" not in given else entry.title] = entry
        self._types = own | {title: t for title, t in self._types.items() if title not in own}

    @property
    def titles(self) -> list[str]:
        """The names of the known wagon types."""
        return [kind.title for kind in self._types.values()]

    def named(self, text: str, wagon_ft: int | None = None) -> WagonType | None:
        """Such as Sgns60, PCC-SGNS or "SGGMRS 90'". A length tells types of one name apart."""
        types = list(self._types.values())
        if exact := [kind for kind in types if fold(kind.title) == fold(text)]:
            return exact[0]
        words = {fold(word) for word in re.findall(r"[^\W\d_]+", text)}
        words |= {word[1:] for word in words if word.startswith("ss")}  # a slip of the finger
        words |= {fold(text), fold(re.sub(r"(?i)\d+\s*(ft|feet)?", "", text))}
        family = [kind for kind in types if words & set(kind.names)]
        typed = lengths_in(text)
        for length in (*typed, wagon_ft):
            if fitting := [kind for kind in family if kind.fields.get("wagon_ft") == length]:
                return fitting[0]
        if usual := [kind for kind in family if not typed and not kind.needs_length]:
            return usual[0]
        return family[0] if family and wagon_ft and family[0].needs_length else None

    def shaped(self, wagon_ft: int, axles: int | None) -> WagonType | None:
        """The flat wagon of this length and, if they are given, these axles."""
        for kind in self._types.values():
            same_axles = kind.fields.get("axles") and axles in (None, kind.fields["axles"])
            if kind.fields.get("wagon_ft") == wagon_ft and same_axles:
                return kind
        return None


def bundled_fields(title: str) -> dict[str, Any]:
    """The fields of one of Railcrane's own types, whatever a terminal has made of it."""
    return dict(_bundled()[title].fields)


def lengths_in(name: str) -> list[int]:
    """The numbers in a type's name that could be its feet. The shortest, and safest, is first."""
    numbers = map(int, re.findall(r"\d+", name))
    return sorted(feet for feet in numbers if 20 <= feet <= LONGEST_WAGON_FT)


@cache
def _bundled() -> dict[str, WagonType]:
    table = read_bundled(Path(__file__).with_name("wagon_types.yaml"))
    return {title: _entry(title, given, None) for title, given in table.items()}


def _entry(title: str, given: Mapping[str, Any], base: WagonType | None) -> WagonType:
    keys = (*FACTS, *GEOMETRY, *FITTINGS, "pins", "names", "like", "needs_length", "assumed")
    require_settings(given, keys, f"wagon_types.{title}.")
    fields = dict(base.fields if base else {})
    for key in (key for key in (*FACTS, *GEOMETRY, *FITTINGS) if given.get(key) is not None):
        fields[key] = typed(f"wagon_types.{title}.{key}", given[key], _FIELD_TYPES[key])
    try:
        if "pins" in given:
            fields["pins"] = tuple((int(ft), tuple(at)) for ft, at in given["pins"].items())
        if "wagon_ft" not in fields:
            raise InputError(phrase("it needs wagon_ft"))
        Wagon(1, **fields)
        listed = given.get("names", [])
        names = [title, *([listed] if isinstance(listed, str) else map(str, listed))]
    except (TypeError, ValueError, AttributeError) as error:
        fault = phrase("its pins must be such as {example}", example={20: [0, 20, 40], 40: [0, 20]})
        if isinstance(error, InputError):
            fault = str(error).replace(" of wagon 1", "")
        raise InputError(phrase("wagon_types.{title}: {fault}", title=title, fault=fault)) from None
    inherited = base.names if base and "like" not in given else ()
    flags = {name: bool(given.get(name)) for name in ("needs_length", "assumed")}
    return WagonType(title, (*map(fold, names), *inherited), fields, **flags)

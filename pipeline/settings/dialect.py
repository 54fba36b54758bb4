"""The settings that say how a terminal's lists are to be read."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from railcrane.solvers.model.declaring import check_declared, setting
from railcrane.solvers.model.equipment import PLACE_LENGTHS_FT, SHORTEST_UNIT_FT, read_stack_place
from railcrane.solvers.model.errors import InputError, require_choice, require_range
from railcrane.solvers.model.wording import phrase

WEIGHT_UNITS = ("t", "kg", "lb")
STATUSES = ("ok", "cancelled", "hold", "defective")
ANSWER_CHOICES = {
    "units_with_wagons": ("unloads", "loads"),
    "units_with_places": ("stock", "loads"),
    "unlisted_wagons": ("empty",),
}
WORD_LISTS = ("truck_words", "distinct")
"""The keys of `answers` that collect words."""


@dataclass(frozen=True)
class Units:
    """The units of a list's values, where neither their heading nor their cell names one.

    Attributes:
        weight: The unit of weights that name none.
    """

    weight: str = setting("t", choices=WEIGHT_UNITS)

    def __post_init__(self) -> None:
        check_declared(self, "units.")


@dataclass(frozen=True)
class Answers:
    """What a terminal has said about its lists, where they could be read in several ways."""

    units_with_wagons: str | None = None
    """What the units of a list without moves are, if they all name a wagon: unloads or loads."""
    units_with_places: str | None = None
    """Likewise if they name places in the stacks, beside other loads: loads or stock."""
    unlisted_wagons: str | None = None
    """With `empty`, a wagon that only a load names arrives empty."""
    wagon_length_m: float | None = None
    """The length over buffers of the wagons, where none has a length or a type."""
    place_pattern: str | None = None
    """How stack places are written, such as KBBRRT for block, bay, row and tier."""
    blocks: Mapping[str, str] = field(default_factory=dict, hash=False)
    """By block: the bay.row at which it begins, or `truck` if its units are driven over."""
    truck_words: tuple[str, ...] = ()
    """Words in place of a stack place that stand for a truck."""
    distinct: tuple[str, ...] = ()
    """Container numbers that are right, though they look like another."""

    def __post_init__(self) -> None:
        for name, allowed in ANSWER_CHOICES.items():
            require_choice(f"answers.{name}", getattr(self, name) or allowed[0], allowed)
        require_range("answers.wagon_length_m", self.wagon_length_m, 1, 100)
        pattern = self.place_pattern or "B"
        parts = [part[0] for part in re.findall("K+|B+|R+|T+", pattern)]
        if len(pattern) > 20 or "B" not in parts or len(parts) > len(set(parts)):
            raise InputError(
                phrase(
                    "answers.place_pattern needs B for the bay, and may have K, R and T for "
                    "the block, the row and the tier, each in one run, as in KBBRR; not "
                    "'{pattern}'",
                    pattern=pattern,
                )
            )
        for block, start in self.blocks.items():
            if start != "truck" and not read_stack_place(start):
                raise InputError(
                    phrase(
                        "answers.blocks.{block} must be a bay.row, as in 31.1, or truck",
                        block=block,
                    )
                )

    def overlaid(self, other: "Answers") -> "Answers":
        """Add a layout's own answers, which win."""
        own = {name: value for name, value in vars(other).items() if value}
        own |= {name: getattr(self, name) + getattr(other, name) for name in WORD_LISTS}
        own["blocks"] = {**self.blocks, **other.blocks}
        return replace(self, **own)


@dataclass(frozen=True)
class ListLayout:
    """What is taught about the tables that have just these headings, in any order."""

    headings: tuple[str, ...] = ()
    synonyms: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    statuses: Mapping[str, str] = field(default_factory=dict)
    units: Units | None = None
    answers: Answers = Answers()

    def __post_init__(self) -> None:
        if not self.headings:
            raise InputError(phrase("each entry of layouts needs its headings"))
        _require_statuses(self.statuses)


def _require_statuses(statuses: Mapping[str, str]) -> None:
    for word, status in statuses.items():
        require_choice(f"statuses.{word}", status, STATUSES)


@dataclass(frozen=True)
class Dialect:
    """How a terminal's files are to be read.

    Attributes:
        encoding: A text file's encoding, where it is guessed wrongly.
        sheet: The only sheets of a workbook to read.
        synonyms: By column or move: the terminal's own words for it.
        statuses: By a terminal's word for a status: ok, cancelled, hold or defective.
        answers: What the terminal has answered to other questions about its lists.
        sizes: By a terminal's size code: the unit's length in feet.
        wagon_types: By name: the facts of wagon types to add to the catalogue.
        fleet: By painted number, in which x is any digit: a wagon's type.
        line_tenants: By a shipping line's code or name in a train composition: its tenant.
        layouts: Words and answers that hold only for lists with certain headings.
    """

    encoding: str | None = setting(None, by_request=False)
    sheet: tuple[str, ...] = setting((), is_blank=True, by_request=False, label=phrase("Sheet"))
    synonyms: Mapping[str, tuple[str, ...]] = setting({}, written=dict[str, str | list[str]])
    statuses: Mapping[str, str] = setting({})
    answers: Answers = setting(Answers())
    sizes: Mapping[str, int] = setting({})
    wagon_types: Mapping[str, Any] = setting({})
    fleet: Mapping[str, str] = setting({})
    line_tenants: Mapping[str, str] = setting({})
    units: Units = Units()
    layouts: tuple[ListLayout, ...] = setting(())

    def __post_init__(self) -> None:
        _require_statuses(self.statuses)
        for code, feet in self.sizes.items():
            require_range(f"sizes.{code}", feet, SHORTEST_UNIT_FT, PLACE_LENGTHS_FT[-1])

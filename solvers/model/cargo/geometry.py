"""Places on a wagon, and what its bogies bear, as the checker and the reports state them.

The solvers have their own statement of these rules, in `core/tables`.
"""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from railcrane.solvers.model.equipment import PLACE_LENGTHS_FT, SWAP_PLACE_FT, Container, Wagon

FOOT_M = 0.3048


class Place(NamedTuple):
    """Where a unit stands. A container without a size has a place of length 0: all the wagon."""

    offset_ft: int
    length_ft: int
    tier: int = 1

    def overlaps(self, other: "Place") -> bool:
        """Whether two places of one wagon cannot both be taken."""
        if not self.length_ft or not other.length_ft:
            return True
        apart = self.offset_ft >= other.end_ft or other.offset_ft >= self.end_ft
        return self.tier == other.tier and not apart

    @property
    def end_ft(self) -> int:
        """The offset of its rear."""
        return self.offset_ft + self.length_ft


Cargo = Mapping[Container, Place]
"""What one wagon carries."""


def place_length(container: Container) -> int:
    """The shortest of the usual places that holds it."""
    if container.size is None:
        return 0
    return min(length for length in PLACE_LENGTHS_FT if length >= container.size)


def deck_of(wagon: Wagon, place: Place) -> int:
    """The index of the deck on which a place begins."""
    return min(place.offset_ft // wagon.deck_ft, wagon.decks - 1)


def place_at(wagon: Wagon, container: Container, offset_ft: int, tier: int) -> Place:
    """The place that a container takes here, whether or not the wagon has it.

    A top that is longer than its well takes the well's length, and juts out at both ends.
    """
    length = place_length(container)
    if wagon.swap_places and 20 < (container.size or 0) <= SWAP_PLACE_FT:
        length = SWAP_PLACE_FT
    return Place(offset_ft, min(length, wagon.deck_ft) if tier == 2 else length, tier)


def places_for(wagon: Wagon, container: Container) -> list[Place]:
    """List every place that an empty wagon has for a container: by deck, bottom first."""
    if container.kind == "swap_body" and wagon.tiers == 2:
        return []
    if not (length := place_length(container)):
        return [Place(0, 0)]
    tiers = [1] if wagon.tiers == 1 or length == 20 else [1, 2] if length >= 40 else []
    return [
        place_at(wagon, container, offset, tier)
        for front in range(0, wagon.decks * wagon.deck_ft, wagon.deck_ft)
        for tier in tiers
        for offset in _offsets(wagon, container, front, tier)
    ]


def _offsets(wagon: Wagon, container: Container, front: int, tier: int) -> list[int]:
    """List where a container's place may start, on the deck that starts at `front`."""
    length = place_at(wagon, container, front, 1).length_ft
    last = front + wagon.deck_ft - length
    if container.kind == "trailer":
        return [(front + last) // 2] if wagon.pockets and last >= front else []
    if tier == 2 and wagon.deck_ft < length <= wagon.longest_top_ft:
        return [front]
    if (wagon.wagon_ft, wagon.teu, wagon.decks, length) == (None, 2, 1, 45):
        return [0]
    offsets = {*range(front, last + 1, 10), last}
    if wagon.pins:
        offsets = set(dict(wagon.pins).get(length, ()))
    return sorted(offset for offset in offsets if front <= offset <= last)


def beneath(wagon: Wagon, top: Place, cargo: Cargo) -> list[Container]:
    """The units in the bottom of a top place's deck."""
    deck = deck_of(wagon, top)
    return [unit for unit, at in cargo.items() if at.tier == 1 and deck_of(wagon, at) == deck]


def is_full_bottom(units: list[Container]) -> bool:
    """Whether these units can carry one on top: two of 20 ft, or one of 40 ft or more."""
    lengths = list(map(place_length, units))
    return lengths.count(20) >= 2 or any(length >= 40 for length in lengths)


def weight_of(units: Iterable[Container]) -> float:
    """Add up the tonnes that units are known to weigh. `Problem.heaviest_t` gives the most."""
    return round(sum(unit.least_weight_t for unit in units), 3)


def bogie_loads(wagon: Wagon, cargo: Cargo) -> list[float]:
    """Tonnes on each bogie, front to rear, by the lever rule. Empty if they cannot be known."""
    if not wagon.has_axle_loads:
        return []
    assert wagon.tare_t is not None
    assert wagon.bogie_span_m is not None
    span_m = wagon.bogie_span_m
    deck_m = wagon.loading_ft * FOOT_M / wagon.decks
    inset_m = wagon.bogie_inset_m
    if inset_m is None:
        inset_m = deck_m - span_m if wagon.bogies == 3 else (deck_m - span_m) / 2
    loads = [wagon.tare_t / wagon.bogies] * wagon.bogies
    for unit, place in cargo.items():
        centres_m = [(place.offset_ft + place.length_ft / 2) * FOOT_M]
        if not place.length_ft:
            centres_m = [(deck + 0.5) * deck_m for deck in range(wagon.decks)]
        weight_t = (unit.weight_t or 0) / len(centres_m)
        for centre_m in centres_m:
            on_rear_deck = wagon.decks == 2 and centre_m > deck_m
            from_end_m = 2 * deck_m - centre_m if on_rear_deck else centre_m
            inner_share = (from_end_m - inset_m) / span_m
            loads[-2 if on_rear_deck else 1] += weight_t * inner_share
            loads[-1 if on_rear_deck else 0] += weight_t * (1 - inner_share)
    return loads


def heaviest_axle_t(wagon: Wagon, cargo: Cargo) -> float | None:
    """The load on an axle of the heaviest bogie, if the wagon's facts give one."""
    loads = bogie_loads(wagon, cargo)
    return max(loads) * len(loads) / wagon.axles if loads and wagon.axles else None


def most_axle_t(wagon: Wagon, line_limit_t: float) -> float:
    """The lower of the line's limit for an axle, and the wagon's own."""
    return min(line_limit_t, wagon.axle_limit_t or line_limit_t)

"""Between a slot's number and a place in feet. Slots are taken to divide a wagon evenly."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import combinations

from railcrane.solvers.model.cargo.geometry import Place, place_length, places_for
from railcrane.solvers.model.equipment import LONGEST_WAGON_FT, Container, Move, Wagon

SLOT_FT = 20
"""Where a wagon's length or its number of slots is not known."""
MOST_SLOTS = 9
MOST_TRIES = 2_000

Slots = Mapping[Container, int]
Offsets = dict[Container, int]


def slot_ft(wagon: Wagon, slot_count: int | None) -> float:
    """The length of one slot."""
    return wagon.loading_ft / slot_count if slot_count else SLOT_FT


def offsets_for(wagon: Wagon, slots: Slots, slot_count: int | None) -> Offsets | None:
    """Places in the order of the slots, and near to them, as the wagon comes and as it leaves."""
    in_order = sorted(slots, key=slots.__getitem__)
    wanted = {unit: (slots[unit] - 1) * slot_ft(wagon, slot_count) for unit in slots}
    arriving = [unit for unit in in_order if unit.move is not Move.LOAD]
    departing = [unit for unit in in_order if unit.move is not Move.UNLOAD]
    tries = iter(range(MOST_TRIES))

    def in_turn(units: list[Container], front_ft: int, known: Offsets) -> Iterator[Offsets]:
        if not units:
            yield known
            return
        unit, *rest = units
        last_ft = wagon.loading_ft - sum(map(place_length, rest))
        places = [
            place
            for place in places_for(wagon, unit)
            if place.tier == 1 and front_ft <= place.offset_ft == known.get(unit, place.offset_ft)
            if not rest or place.end_ft <= last_ft
        ]
        for place in sorted(places, key=lambda place: abs(place.offset_ft - wanted[unit])):
            if next(tries, None) is not None:
                yield from in_turn(rest, place.end_ft, known | {unit: place.offset_ft})

    both = (all_ for come in in_turn(arriving, 0, {}) for all_ in in_turn(departing, 0, come))
    return next(both, None)


def assumed_wagon(position: int, slots: Slots, slot_count: int | None) -> Wagon:
    """The shortest wagon that has these slots, and holds their cargo."""
    least_ft = min(SLOT_FT * (slot_count or max(slots.values(), default=2)), LONGEST_WAGON_FT)
    pockets = any(unit.kind == "trailer" for unit in slots)
    shortest = Wagon(position, wagon_ft=least_ft, pockets=pockets)
    wagons = (replace(shortest, wagon_ft=feet) for feet in range(least_ft, LONGEST_WAGON_FT + 1, 5))
    return next((w for w in wagons if offsets_for(w, slots, slot_count) is not None), shortest)


def slots_for(
    wagon: Wagon, cargo: Mapping[Container, Place], kept: Slots, slot_count: int | None
) -> Slots:
    """Number each unit of a wagon. Those that are not `kept` get the nearest free slots."""
    length_ft = slot_ft(wagon, slot_count)
    others = sorted(cargo.keys() - kept.keys(), key=lambda unit: (cargo[unit].offset_ft, unit.name))
    wanted = [1 + cargo[unit].offset_ft / length_ft for unit in others]
    last = max(slot_count or MOST_SLOTS, len(cargo))
    free = [slot for slot in range(1, last + 1) if slot not in kept.values()]

    def distance(numbers: tuple[int, ...]) -> float:
        return sum(abs(number - near) for number, near in zip(numbers, wanted, strict=True))

    nearest = min(combinations(free, len(others)), key=distance)
    return {**kept, **dict(zip(others, nearest, strict=True))}

"""Gives loads other places, by an ejection chain between two wagons.

One load takes a place. Those in its way go to the other wagon, where they may eject more.
"""

from typing import NamedTuple

import numpy as np

from railcrane.solvers.anneal.parameters import TUNING
from railcrane.solvers.core.arrays import NONE, Ints, Records, record_type, records, unsigned
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.randomness import RandomState, chance, randint
from railcrane.solvers.core.tables.stowage import (
    Loading,
    cells_and_weight,
    load_faults,
    new_loading,
    put_on,
    take_off,
    wagon_faults,
)
from railcrane.solvers.core.tables.yard import FILLS, NOWHERE, Yard

MOST_RELOCATIONS = 8
WAGONS_TRIED = 3

# `gap` and `crane` say where in the order the lift goes.
RELOCATION = record_type("lift old_place place gap crane")


class Exchange(NamedTuple):
    loading: Loading
    relocations: Records
    in_use: Ints
    """One number: how many of the relocations."""
    rng: RandomState


def new_exchange(yard: Yard, place_of: Ints, rng: RandomState) -> Exchange:
    """An exchange over these places, with nothing moved yet."""
    relocations = records(MOST_RELOCATIONS, RELOCATION)
    return Exchange(new_loading(yard, place_of), relocations, np.zeros(1, np.int64), rng)


@inline
def wagon_at(yard: Yard, place: int) -> int:
    """The wagon of a place, or NONE for no place."""
    return NONE if place == NOWHERE else yard.places[unsigned(place)].wagon


@inline
def note_lift(exchange: Exchange, lift: int) -> None:
    """Record a lift as moved, with the place that it has now."""
    relocation = exchange.relocations[exchange.in_use[0]]
    relocation.lift = lift
    relocation.old_place = relocation.place = exchange.loading.place_of[lift]
    exchange.in_use[0] += 1


@inline
def undo_exchange(yard: Yard, exchange: Exchange) -> None:
    """Put every load that was moved back in its old place."""
    for number in range(exchange.in_use[0]):
        relocation = exchange.relocations[number]
        if yard.lifts[relocation.lift].effect == FILLS:
            take_off(yard, exchange.loading, relocation.lift)
            put_on(yard, exchange.loading, relocation.lift, relocation.old_place)
    exchange.in_use[0] = 0


@inline
def _eject(yard: Yard, exchange: Exchange, load: int) -> bool:
    """False if the load has moved already, or the chain is too long."""
    for number in range(exchange.in_use[0]):
        if exchange.relocations[number].lift == load:
            return False
    if exchange.in_use[0] == MOST_RELOCATIONS:
        return False
    note_lift(exchange, load)
    take_off(yard, exchange.loading, load)
    return True


@inline
def _clear_place(yard: Yard, exchange: Exchange, load: int, place: int) -> bool:
    """Eject the loads whose room or payload this one needs."""
    loading = exchange.loading
    row = yard.places[place]
    spare = yard.wagons[row.wagon].payload - yard.lifts[load].weight
    other = loading.first_load[row.wagon]
    while other != NONE:
        following = loading.next_load[other]
        weight = yard.lifts[other].weight
        if not yard.places[loading.place_of[other]].cells & row.cells and weight <= spare:
            spare -= weight
        elif not _eject(yard, exchange, other):
            return False
        other = following
    return True


@inline
def _options_on(yard: Yard, load: int, wagon: int) -> tuple[int, int]:
    """The range of `yard.options` that a load has on a wagon."""
    lift = yard.lifts[load]
    first = yard.wagons[wagon].first_place
    low = lift.first_option
    high = last = low + lift.option_count
    while low < high:
        middle = (low + high) // 2
        if yard.options[unsigned(middle)] < first:
            low = middle + 1
        else:
            high = middle
    while high < last and yard.options[unsigned(high)] < first + yard.wagons[wagon].place_count:
        high += 1
    return low, high


@inline
def _place_on(yard: Yard, exchange: Exchange, load: int, wagon: int, free_only: bool) -> int:
    """A random place for a load on a wagon, a free one if there is one. NOWHERE if none."""
    begin, end = _options_on(yard, load, wagon)
    if begin == end:
        return NOWHERE
    cells, weight = cells_and_weight(yard, exchange.loading, wagon)
    first = randint(exchange.rng, end - begin)
    if weight + yard.lifts[load].weight <= yard.wagons[wagon].payload:
        for offset in range(first, first + end - begin):
            place = yard.options[begin + offset % (end - begin)]
            if not yard.places[place].cells & cells:
                return place
    return NOWHERE if free_only else yard.options[begin + first]


@inline
def _any_option(yard: Yard, exchange: Exchange, load: int) -> int:
    lift = yard.lifts[load]
    return yard.options[lift.first_option + randint(exchange.rng, lift.option_count)]


@inline
def _pick_place(yard: Yard, exchange: Exchange, load: int, source: int) -> int:
    """Draw a place for a load: any, that of another load, or one on a wagon nearby."""
    rng = exchange.rng
    if source == NONE or chance(rng, 0.5):
        other = yard.loads[randint(rng, len(yard.loads))]
        place = exchange.loading.place_of[other]
        usable = place != NOWHERE and yard.allowed[place, load]
        return place if usable else _any_option(yard, exchange, load)
    wagon = source + randint(rng, 2 * TUNING.nearby_wagons + 1) - TUNING.nearby_wagons
    begin, end = _options_on(yard, load, min(max(wagon, 0), len(yard.wagons) - 1))
    return yard.options[begin + randint(rng, end - begin)] if begin < end else NOWHERE


@inline
def _new_place(yard: Yard, exchange: Exchange, load: int, across: int, own: int) -> int:
    """Find an ejected load a free place on either wagon or elsewhere, or else one across."""
    for attempt in range(WAGONS_TRIED + 1):
        wagon = across if attempt == 0 else own
        if 1 < attempt < WAGONS_TRIED or wagon == NONE:
            wagon = wagon_at(yard, _any_option(yard, exchange, load))
        last = attempt == WAGONS_TRIED
        if last and across == NONE:
            break
        place = _place_on(yard, exchange, load, across if last else wagon, not last)
        if place != NOWHERE:
            return place
    return NOWHERE


@inline
def propose_exchange(yard: Yard, exchange: Exchange, load: int, may_leave: bool) -> bool:
    """Change `exchange.loading`, starting with this load. If False, it still has to be undone.

    With `may_leave`, even a load that is not optional may end up without a place.
    """
    loading = exchange.loading
    if not yard.lifts[load].option_count:
        return False
    source = wagon_at(yard, loading.place_of[load])
    place = _pick_place(yard, exchange, load, source)
    if place == NOWHERE or place == loading.place_of[load]:
        return False
    target = wagon_at(yard, place)
    _eject(yard, exchange, load)
    companion = NONE if source == NONE else loading.first_load[source]
    if companion != NONE and chance(exchange.rng, 0.25):
        _eject(yard, exchange, companion)
    number = 0
    while number < exchange.in_use[0]:
        relocation = exchange.relocations[number]
        if number:
            own = wagon_at(yard, relocation.old_place)
            across = source if own == target else target
            place = _new_place(yard, exchange, relocation.lift, across, own)
        if place == NOWHERE and not (may_leave or yard.lifts[relocation.lift].optional):
            return False
        if place != NOWHERE and not _clear_place(yard, exchange, relocation.lift, place):
            return False
        relocation.place = place
        put_on(yard, loading, relocation.lift, place)
        number += 1
    return True


@inline
def leave_behind(yard: Yard, exchange: Exchange, load: int) -> None:
    """Take a load off its wagon, and give it no other."""
    _eject(yard, exchange, load)
    exchange.relocations[exchange.in_use[0] - 1].place = NOWHERE


@inline
def keeps_limits(yard: Yard, exchange: Exchange) -> bool:
    """Whether the wagons that an exchange has touched keep their limits."""
    for number in range(exchange.in_use[0]):
        relocation = exchange.relocations[number]
        source = wagon_at(yard, relocation.old_place)
        if source != NONE and wagon_faults(yard, yard.limits, exchange.loading, source):
            return False
        placed = relocation.place != NOWHERE
        if placed and load_faults(yard, yard.limits, exchange.loading, relocation.lift):
            return False
    return True


@inline
def change_places(yard: Yard, exchange: Exchange, mending: bool) -> bool:
    """An exchange for a plan: from a random load, and within the limits unless `mending`."""
    load = yard.loads[randint(exchange.rng, len(yard.loads))]
    placed = exchange.loading.place_of[load] != NOWHERE
    if yard.lifts[load].optional and placed and chance(exchange.rng, 0.1):
        leave_behind(yard, exchange, load)
    elif not propose_exchange(yard, exchange, load, False):
        return False
    return mending or keeps_limits(yard, exchange)

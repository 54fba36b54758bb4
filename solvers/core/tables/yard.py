"""The lifts still to be made, as arrays of integers that compiled code can read.

Times and distances are in ticks, counted from the lifts already made. Weights are in kilograms.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from railcrane.solvers.core.arrays import Ints, Records, copy_into, record_type, unsigned
from railcrane.solvers.core.jit import inline

HUGE_OPTIONS = 200_000
"""Several times those of three full trains."""
NOWHERE = -1
"""The place of a load that is left behind."""
ANYWHERE = -1
"""The position of a crane that is not known to stand anywhere."""
FREES, FILLS = 0, 1
"""What a lift does to its place: an unload frees it, and a load fills it.

A lift between a stack and a truck frees the place of `places.TRUCK_LANE`, which is in nobody's way.
"""
UNMENDED_WORTH = 1 << 46
"""What an unsafe wagon adds to a plan's shortfall: more than all loads together are worth."""
SOFT_RANK_FACTOR = 4
"""So that a short load of one rank counts for more than a long one of the next."""
MAY_STAY_BARE = 0
NEEDS_LOAD = 1
MUST_HAVE_LOAD = 2
"""A wagon that gets no load is sound or beyond mending, is left unsafe, or breaks a rule."""


# `wagon` is where an unload stands. `optional` marks a load that may be left behind. `weight` is
# the most that it can weigh, and `least_weight` differs only if it has not been weighed.
# With `Carrying`, a lift's `tenant` is only that of the first wagon that it may use.
# Leaving it behind costs its `worth`: its feet, weighted by the rank of its claim. That spans many
# orders of magnitude, so annealing goes by `soft_worth`, where a rank counts only a few times more.
# `crane` is the index of the one that it is pinned to, or NONE.
# Lifts share a `likeness` if their containers differ in nothing but their names.
LIFT = record_type(
    "effect tenant wagon handling weight least_weight ready due feet worth soft_worth optional "
    "twin_group crane likeness first_option option_count"
)
# A row of the table of places. Two places conflict if they share one of the wagon's `cells`,
# which are bits. `above` and `below` are the cells of its deck's other tier. `length` is 0 for
# the whole wagon.
# A load waits for the inbound units in the cells that are `in_the_way` of its place.
PLACE = record_type("wagon position cells above below in_the_way offset length tier deck")
# `payload` is what is left beside the containers that ride on.
WAGON = record_type(
    "position train payload arrives due inbound_cells inbound_weight "
    "first_unload unload_count first_place place_count"
)
# There is a tenant for each window, one for each truck at the stacks, and a `truckless` one, with
# no priority, for the other lifts. Only a window `takes_room` under the cap on tenants.
# A tenant has `started` if no plan can choose when its time begins to count: a truck at the
# stacks, or a window that a lift already made has opened. It then counts from the tick `since`
# to its last end, and at least until `closed`.
TENANT = record_type("priority started since closed lift_count takes_room truckless")
# In ticks of the gantry's travel, and of the trolley's.
POINT = record_type("along across")
# How a lift is made at one wagon: its two points, its ticks with the carrying, and whose window
# it is in. With `windows.from=ready` that counts `since` then, or for a window that is open
# already, so many ticks more than it has so far.
ROUTE = record_type("pickup setdown duration tenant since")


class Spacing(NamedTuple):
    """Which loads have to stand apart on a train: dangerous goods, and long tops."""

    rank: Ints
    """By wagon: its position in its train, counted in wagons."""
    hazardous: Ints
    """The loads that some rule keeps apart from another load."""
    hazard_of: Ints
    """By lift: a number that it shares with the loads of the same classes, or else 0."""
    distance: Ints
    """By two values of `hazard_of`: the row of `first_clear` for them. Row 0 asks for nothing."""
    first_clear: Ints
    """By distance and wagon: the lowest rank behind it in its train that is so far away."""
    well_ft: Ints
    """By wagon: a unit that is longer than this juts out from its top."""
    wells_beside: Ints
    """By wagon: the two wells, or NONE, where a long top meets its own. Empty if none ever can."""
    inbound_top: Ints
    """By wagon: the unload of the long top that it arrives with, or NONE."""


class Limits(NamedTuple):
    """What must hold as a train departs, beyond room and payload.

    Each wagon has a few linear limits, for axle loads, balance and stacking. Limit r holds if
    Σ (per_kg[place, r] × weight + per_unit[place, r]) ≤ headroom[wagon, r] over its loads,
    each with the weight that is worst for that limit.
    """

    per_kg: Ints
    per_unit: Ints
    headroom: Ints
    scale: Ints
    """By wagon and limit: the excess that counts as one fault."""
    if_bare: Ints
    """By wagon: what follows if it gets no load; see `MAY_STAY_BARE`."""
    train_headroom: Ints
    """By train: the kilograms that may still be loaded."""
    spacing: Spacing


class Rail(NamedTuple):
    """Where the cranes work, and from when. A *stop* is a wagon, or with `Carrying` a point."""

    shifted: Ints
    """By crane and stop: its coordinate on the shifted rail; see `travel`."""
    pace: int
    """Ticks for each unit of that coordinate."""
    start_stop: int
    """Ticks that are added to each run along the rail."""
    spacing: int
    """The least distance along the rail between neighbouring cranes."""
    earliest: Ints
    """By crane and stop: the earliest start of a pick-up there, or UNLIMITED if out of reach."""
    clear: Ints
    """The same for a lift that only sets down there."""


class Day(NamedTuple):
    """The moments that no plan can move."""

    busy: int
    """When the last of the lifts already made ends."""
    lingering: Ints
    """When each tenant leaves who has no lift left, but whose last one is still under way."""
    breaks: Ints
    """The start and the end of each, in order."""
    promised: Ints
    """By tenant: when it was told to come, or 0."""


class Links(NamedTuple):
    """By lift, ragged: the lifts that it has to wait for, and those that wait for it."""

    predecessors: Ints
    successors: Ints


class OldPlan(NamedTuple):
    """By lift: its place, and the lift that its crane made just before it."""

    place_of: Ints
    previous: Ints


class Timing(NamedTuple):
    """What it takes to time a plan with cranes, breaks, promises, twin lifts or `after`."""

    rail: Rail
    day: Day
    links: Links
    old: OldPlan
    """The plan that is being revised. Its arrays are empty if there is none."""
    twin_weight: int
    """The most that a twin lift may weigh, or NONE if there are no twin lifts."""


class Carrying(NamedTuple):
    """Lifts with two ends. A yard that has this has `limits` and `timing` too."""

    points: Records
    """In their order along the rail. A crane's position is then an index of these."""
    start_stop: int
    routes: Records
    """By lift and wagon."""


class Yard(NamedTuple):
    """A part that is None costs nothing: compiled code leaves out the branches that read it."""

    lifts: Records
    """The unloads in the order of their wagons, then the loads."""
    wagons: Records
    """In the order of their positions."""
    places: Records
    """In the order of their wagons."""
    tenants: Records
    options: Ints
    """The places that each lift may use, one lift after another."""
    allowed: NDArray[np.bool_]
    """The same, by place and lift."""
    unloads: Ints
    """The lifts that free a place."""
    loads: Ints
    """The lifts that fill one."""
    origin: int
    """Where a lone crane stands, or ANYWHERE when it may start anywhere."""
    deadline: int
    max_tenants: int
    has_times: bool
    """Whether any lift has a ready time or a due time."""
    allow_late: bool
    from_ready: bool
    """Whether a window opens when its first truck is ready."""
    has_turns: bool
    """Whether some truck counts by its turn time."""
    has_openings: bool
    """Whether a later lift can shorten some window, by opening it later."""
    crane_count: int
    tenant_weight: int
    crane_weight: int
    change_weight: int
    is_new_place: NDArray[np.bool_]
    """By place and lift: whether `change_weight` is charged for it. Empty if nothing ever is."""
    limits: Limits | None
    timing: Timing | None
    carrying: Carrying | None


class Plan(NamedTuple):
    order: Ints
    """All lifts. Scoring moves those that are left behind to the end."""
    place_of: Ints
    """By lift. NOWHERE for a load that is left behind."""
    crane_of: Ints
    """By lift, from 0. Empty unless the yard has `timing`, as is `alone`."""
    alone: Ints
    """By lift: 1 if it is not to be the second of a twin lift, even where it could be."""

    def copy(self) -> "Plan":
        """A plan that shares no array with this one."""
        return Plan(*(part.copy() for part in self))


def blank_plan(yard: Yard) -> Plan:
    """The lifts in their listed order, each in the first place that it may use."""
    count = len(yard.lifts)
    labels = np.zeros(0 if yard.timing is None else count, np.int64)
    place_of = np.full(count, NOWHERE)
    placeable = yard.lifts.option_count > 0
    place_of[placeable] = yard.options[yard.lifts.first_option[placeable]]
    return Plan(np.arange(count), place_of, labels, labels.copy())


def options_of(yard: Yard, lift: int) -> Ints:
    """The places that a lift may use."""
    return np.flatnonzero(yard.allowed[:, lift])


def with_only(yard: Yard, usable: NDArray[np.bool_]) -> Yard:
    """Return a yard in which lifts may use only some of its places."""
    allowed = yard.allowed & usable[:, None]
    lifts = yard.lifts.copy()
    lifts.option_count = allowed.sum(axis=0)
    lifts.first_option = np.cumsum(lifts.option_count) - lifts.option_count
    return yard._replace(lifts=lifts, options=options_in(allowed), allowed=allowed)


def options_in(allowed: NDArray[np.bool_]) -> Ints:
    """The places of each lift in turn, from a table by place and lift."""
    options = np.flatnonzero(allowed.T)
    options %= max(len(allowed), 1)
    return options


def is_huge(yard: Yard) -> bool:
    """Whether merely going through its options is slow, so that only what must be is done."""
    return len(yard.options) > HUGE_OPTIONS


def wagons_open_to(yard: Yard, lifts: Ints) -> NDArray[np.bool_]:
    """By each of these lifts and each wagon: whether it may use a place there."""
    reach = np.zeros((len(lifts), len(yard.wagons)), np.bool_)
    wagon_of = np.array(yard.places.wagon)
    spans = np.asarray(yard.lifts)[["first_option", "option_count"]][lifts].tolist()
    for row, (first, count) in zip(reach, spans, strict=True):
        row[wagon_of[yard.options[first : first + count]]] = True
    return reach


def wagons_in(yard: Yard, place_of: Ints) -> Ints:
    """By lift: the wagon of its place. For a load that is left behind this means nothing."""
    return np.append(yard.places.wagon, 0)[place_of]


def tenants_in(yard: Yard, plan: Plan) -> Ints:
    """By lift: whose window it counts in, at its place in a plan."""
    if yard.carrying is None:
        return yard.lifts.tenant
    wagons = wagons_in(yard, plan.place_of)
    tenants = yard.carrying.routes.tenant[np.arange(len(wagons)), wagons]
    return np.where(plan.place_of == NOWHERE, yard.lifts.tenant, tenants)


def may_stay_unmended(yard: Yard) -> bool:
    """Whether some unsafe wagon could be mended by a load, which a plan may fail to do."""
    return yard.limits is not None and bool((yard.limits.if_bare == NEEDS_LOAD).any())


def alike_loads(yard: Yard) -> list[list[int]]:
    """The loads, in groups that no rule and no cost can tell apart."""
    groups: dict[tuple[int, bytes], list[int]] = {}
    for load in yard.loads.tolist():
        places = yard.allowed[:, load].tobytes() + yard.is_new_place[:, load].tobytes()
        key = int(yard.lifts.likeness[load]), places
        groups.setdefault(key, []).append(load)
    return list(groups.values())


@inline
def copy_plan(target: Plan, source: Plan) -> None:
    """Overwrite one plan with another."""
    copy_into(target.order, source.order)
    copy_into(target.place_of, source.place_of)
    copy_into(target.crane_of, source.crane_of)
    copy_into(target.alone, source.alone)


@inline
def ready_at(yard: Yard, lift: int, place: int) -> int:
    """The earliest start of a lift, by its own ready time and its wagon's arrival."""
    wagon = yard.places[unsigned(place)].wagon
    return max(yard.lifts[unsigned(lift)].ready, yard.wagons[unsigned(wagon)].arrives)

"""What building a plan from passes needs to know, and the room in which it works."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from railcrane.solvers.core.arrays import UNLIMITED, Ints, Records, record_type, records
from railcrane.solvers.core.schedule.timeline import CARGO
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.core.tables.stowage import Loading, new_loading
from railcrane.solvers.core.tables.yard import NOWHERE, Yard

MOST_DEPARTURE_GROUPS = 4
CRANE = record_type("steps clock position present next_ready waiting")
# A load at a place. Of a wagon's candidates, that of the lowest `rank` is preferred: the lower
# tier, and then the load that is hardest to place.
CANDIDATE = record_type("load place rank")
CELLS_AT_ONCE = 300_000
"""Of the table of places. Sorting all at once would take several times their memory."""


class Passes(NamedTuple):
    joins: Ints
    """The first pass in which a tenant is served, by tenant and departure group."""
    leftward: Ints
    """Each pass's direction. Passes beyond these alternate."""


class Builder(NamedTuple):
    """Its clock is that of one crane which makes all lifts, so times are stretched to match."""

    group_of: Ints
    """Wagons that are due at the same time make a departure group. The earliest is 0."""
    closes: Ints
    """By wagon: from when it takes no more loads."""
    load_cells: Ints
    candidates: Records
    """By wagon, tenant and rank, so that a pass can skip the tenants who are not there."""
    first_candidate: Ints
    """By wagon × the number of tenants + tenant."""
    is_given: bool
    given: Ints
    """By lift: its place, if the loading is given."""
    ready: Ints
    crane_count: int
    lifts_left: Ints
    waiting: Ints
    """The tenants who have joined and still have lifts. The crane's `waiting` counts them."""
    done: Ints
    scratch: Ints
    cargo: Records
    loading: Loading
    crane: Records


class _Candidates(NamedTuple):
    rows: Records
    first: Ints
    load_cells: Ints


_free: WeakKeyDictionary[Model, _Candidates] = WeakKeyDictionary()
"""A model's builders share these, since a large yard has millions."""


def new_builder(model: Model, given: Ints | None = None, cranes: int | None = None) -> Builder:
    """Make a builder for a model.

    With `given`, each lift keeps that place. Otherwise loads take the first that fits.
    """
    yard = model.yard
    count = len(yard.lifts)
    cranes = cranes or yard.crane_count
    if given is None and model not in _free:
        _free[model] = _candidates(yard, None)
    candidates = _free[model] if given is None else _candidates(yard, given)
    ready = np.array(yard.lifts.ready)
    if yard.timing is not None:
        ready = np.maximum(ready, yard.timing.day.promised[yard.lifts.tenant])
    closes = np.minimum(yard.wagons.due * cranes, UNLIMITED)
    groups = np.unique(yard.wagons.due, return_inverse=True)[1]
    return Builder(
        group_of=np.minimum(groups, MOST_DEPARTURE_GROUPS - 1),
        closes=np.full_like(closes, UNLIMITED) if yard.allow_late else closes,
        load_cells=candidates.load_cells,
        candidates=candidates.rows,
        first_candidate=candidates.first,
        is_given=given is not None,
        given=np.full(count, NOWHERE) if given is None else given,
        ready=ready * cranes,
        crane_count=cranes,
        lifts_left=np.zeros(len(yard.tenants), np.int64),
        waiting=np.zeros(len(yard.tenants), np.int64),
        done=np.zeros(count, np.int64),
        scratch=np.zeros(count, np.int64),
        cargo=records(len(yard.wagons), CARGO),
        loading=new_loading(yard, np.full(count, NOWHERE)),
        crane=records(1, CRANE),
    )


def for_allotting(model: Model) -> Builder:
    """Make a builder with room for one candidate a load, which an allotment fills in."""
    builder = new_builder(model)
    return builder._replace(
        candidates=records(len(model.yard.loads), CANDIDATE),
        first_candidate=np.zeros_like(builder.first_candidate),
    )


def one_pass(yard: Yard, builder: Builder) -> Passes:
    """The passes of a plan that serves all tenants together."""
    groups = int(builder.group_of.max()) + 1
    count = len(yard.tenants) * groups + 1
    return Passes(np.zeros((len(yard.tenants), groups), np.int64), np.arange(count) % 2)


def hardest_first(yard: Yard) -> Ints:
    """Order all lifts as the loads should get their places."""
    lifts = np.asarray(yard.lifts)
    keys = -lifts["weight"], lifts["due"], -lifts["feet"], lifts["option_count"] > 1
    return np.lexsort((*keys, lifts["optional"]))


def _candidates(yard: Yard, given: Ints | None) -> _Candidates:
    places = np.asarray(yard.places)
    tenant_of = np.array(yard.lifts.tenant)
    rank_of = np.argsort(hardest_first(yard))
    loads = yard.loads[np.lexsort((rank_of[yard.loads], tenant_of[yard.loads]))]
    count = int(yard.lifts.option_count[loads].sum()) if given is None else len(loads)
    rows = np.zeros(count, CANDIDATE)
    first = np.zeros(len(yard.wagons) * len(yard.tenants) + 1, np.int64)
    is_used = np.zeros(len(places), np.bool_)
    made = 0
    for load, place in _pairs(yard, loads, given):
        owner = places["wagon"][place] * len(yard.tenants) + tenant_of[load]
        rank = places["tier"][place] * len(yard.lifts) + rank_of[load]
        order = np.lexsort((rank, owner))
        part = rows[made : made + len(order)]
        for field, values in (("load", load), ("place", place), ("rank", rank)):
            part[field] = values[order]
        made += len(order)
        np.add.at(first, owner + 1, 1)
        is_used[place] = True
    load_cells = np.zeros(len(yard.wagons), np.int64)
    np.bitwise_or.at(load_cells, places["wagon"][is_used], places["cells"][is_used])
    return _Candidates(rows[:made].view(np.recarray), np.cumsum(first), load_cells)


def _pairs(yard: Yard, loads: Ints, given: Ints | None) -> Iterator[tuple[Ints, Ints]]:
    """Loads and their places, for some whole wagons at a time, from the first on."""
    if given is not None:
        placed = loads[given[loads] != NOWHERE]
        placed = placed[yard.allowed[given[placed], placed]]
        yield placed, given[placed]
        return
    wagon_of = yard.places.wagon
    step = max(CELLS_AT_ONCE // max(len(loads), 1), 1)
    cuts = np.unique(np.searchsorted(wagon_of, wagon_of[::step])).tolist()
    for begin, end in pairwise([*cuts, len(wagon_of)]):
        place, column = np.nonzero(yard.allowed[begin:end, loads])
        yield loads[column], place + begin

"""What building a plan from passes needs to know, and the room in which it works."""

from typing import NamedTuple

import numpy as np

from railcrane.solvers.core.arrays import UNLIMITED, Ints, Records, record_type, records
from railcrane.solvers.core.schedule.timeline import CARGO
from railcrane.solvers.core.tables.stowage import Loading, new_loading
from railcrane.solvers.core.tables.yard import FILLS, NOWHERE, Yard

MOST_DEPARTURE_GROUPS = 4
CRANE = record_type("steps clock position present next_ready")
# A load at a place. Of a wagon's candidates, that of the lowest `rank` is preferred: the lower
# tier, and then the load that is hardest to place. Its tenant's rows end at `next_tenant`.
CANDIDATE = record_type("load place tenant rank next_tenant")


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
    is_given: bool
    given: Ints
    """By lift: its place, if the loading is given."""
    ready: Ints
    crane_count: int
    lifts_left: Ints
    done: Ints
    scratch: Ints
    cargo: Records
    loading: Loading
    crane: Records


def new_builder(yard: Yard, given: Ints | None = None, cranes: int | None = None) -> Builder:
    """With `given`, each lift keeps that place. Otherwise loads take the first that fits."""
    count = len(yard.lifts)
    cranes = cranes or yard.crane_count
    candidates = _candidates(yard, given)
    places = np.asarray(yard.places)[candidates.place]
    load_cells = np.zeros(len(yard.wagons), np.int64)
    np.bitwise_or.at(load_cells, places["wagon"], places["cells"])
    ready = np.array(yard.lifts.ready)
    if yard.timing is not None:
        ready = np.maximum(ready, yard.timing.day.promised[yard.lifts.tenant])
    closes = np.minimum(yard.wagons.due * cranes, UNLIMITED)
    groups = np.unique(yard.wagons.due, return_inverse=True)[1]
    return Builder(
        group_of=np.minimum(groups, MOST_DEPARTURE_GROUPS - 1),
        closes=np.full_like(closes, UNLIMITED) if yard.allow_late else closes,
        load_cells=load_cells,
        candidates=candidates,
        first_candidate=np.searchsorted(places["wagon"], np.arange(len(yard.wagons) + 1)),
        is_given=given is not None,
        given=np.full(count, NOWHERE) if given is None else given,
        ready=ready * cranes,
        crane_count=cranes,
        lifts_left=np.zeros(len(yard.tenants), np.int64),
        done=np.zeros(count, np.int64),
        scratch=np.zeros(count, np.int64),
        cargo=records(len(yard.wagons), CARGO),
        loading=new_loading(yard, np.full(count, NOWHERE)),
        crane=records(1, CRANE),
    )


def one_pass(yard: Yard, builder: Builder) -> Passes:
    """The passes of a plan that serves all tenants together."""
    groups = int(builder.group_of.max()) + 1
    count = len(yard.tenants) * groups + 1
    return Passes(np.zeros((len(yard.tenants), groups), np.int64), np.arange(count) % 2)


def hardest_first(yard: Yard) -> Ints:
    """All lifts, in the order in which loads should get their places."""
    lifts = np.asarray(yard.lifts)
    keys = -lifts["weight"], lifts["due"], -lifts["feet"], lifts["option_count"] > 1
    return np.lexsort((*keys, lifts["optional"]))


def _candidates(yard: Yard, given: Ints | None) -> Records:
    lifts = np.asarray(yard.lifts)
    rank = np.argsort(hardest_first(yard))
    load = np.repeat(np.arange(len(lifts)), lifts["option_count"])
    wanted = lifts["effect"][load] == FILLS
    if given is not None:
        wanted &= yard.options == given[load]
    load = load[wanted]
    place = yard.options[wanted]
    candidates = records(len(load), CANDIDATE)
    candidates.load = load
    candidates.place = place
    candidates.tenant = lifts["tenant"][load]
    candidates.rank = yard.places.tier[place] * len(lifts) + rank[load]
    owners = yard.places.wagon[place] * len(yard.tenants) + candidates.tenant
    order = np.lexsort((candidates.rank, owners))
    candidates.next_tenant = np.searchsorted(owners[order], owners, side="right")
    return candidates[order]

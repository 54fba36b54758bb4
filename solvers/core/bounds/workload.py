"""An instant lower bound for any yard: every lift takes its time, and the cranes must travel.

For a set of lifts with handling H that must reach from `left` to `right`, and k cranes, the time
from its first start to its last end is at least (H + the travel that no crane can be spared) / k.
Where lifts carry, H has each one's least carrying in place of that travel. docs/proof.md has the
argument.
"""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from railcrane.solvers.check.result import Method
from railcrane.solvers.core.arrays import NONE, UNLIMITED, Ints, Records
from railcrane.solvers.core.bounds.room import by_options
from railcrane.solvers.core.search import Search
from railcrane.solvers.core.tables.twins import NO_TWIN
from railcrane.solvers.core.tables.yard import ANYWHERE, FILLS, FREES, Yard, is_huge, wagons_open_to
from railcrane.solvers.model.features import FULL_YARD

VALID_FOR = FULL_YARD


def raise_simple_bound(search: Search) -> None:
    """Valid for the plans whose aims are no worse than the best one's."""
    left = search.most_left
    if search.model.features <= VALID_FOR and search.workload_left != left:
        search.raise_bound(Workload(search.yard, left).least_cost(), Method.WORKLOAD)
        search.workload_left = left


class Workload:
    """What every plan that leaves loads of a worth of at most `left` behind has to do."""

    def __init__(self, yard: Yard, left: int = UNLIMITED) -> None:
        self._yard = yard
        self._lifts = lifts = _at_their_best(yard)
        self._left = left
        self.certain = (lifts["optional"] == 0) | (lifts["worth"] > left)
        """By lift: whether it is made."""

    def least_cost(self, makespan: int = 0) -> int:
        """A lower bound on the objective, in the model's units, given one on the makespan."""
        tenants = range(len(self._yard.tenants))
        makespan = max(makespan, self.least_makespan())
        return self._window_cost(tenants) + self._yard.crane_weight * makespan

    def cost_of_lone_tenant(self, length: int) -> int:
        """Bound the cost, given the least distance between the outermost lifts of a lone crane."""
        yard = self._yard
        ticks = self._handling(np.arange(len(self._lifts))) + length
        window = int(yard.tenants.priority[0]) * max(ticks, self.least_window(0))
        return yard.tenant_weight * window + yard.crane_weight * max(ticks, self.least_makespan())

    def least_work(self, lifts: Ints) -> int:
        """Bound the ticks that all cranes spend on and between some lifts, without carrying."""
        yard = self._yard
        if yard.crane_count == 1:
            return self.least_time(lifts)
        assert yard.timing is not None
        _, rail = self._unloads_on_rail(lifts)
        stops = np.unique(rail)
        # Each crane covers one run of the unloads, so only the widest gaps between them are spared.
        gaps = np.sort(np.diff(stops))[: max(len(stops) - yard.crane_count, 0)]
        return self._handling(lifts) + int(gaps.sum()) * yard.timing.rail.pace

    def cost_of_dropped(self, tenants: Iterable[int]) -> int:
        """What these tenants add, at least, to the cost of one crane's plan for the others."""
        tenants = list(tenants)
        handling = self._handling(np.flatnonzero(np.isin(self._lifts["tenant"], tenants)))
        return self._window_cost(tenants) + self._yard.crane_weight * handling

    def least_makespan(self) -> int:
        """A lower bound on the makespan, in ticks."""
        return self.least_end(np.arange(len(self._lifts)))

    def least_end(self, lifts: Ints) -> int:
        """Bound the time by which any plan has made some lifts."""
        yard = self._yard
        made = lifts[self.certain[lifts]]
        ready = self._lifts["ready"][made]
        latest_first = made[np.argsort(-ready)]
        work = np.cumsum(self._doubled_handling(latest_first))
        after_waiting = self._lifts["ready"][latest_first] - (-work // (2 * yard.crane_count))
        alone = ready + self._lifts["handling"][made]
        end = int(max(self.least_time(lifts, yard.origin), *after_waiting, *alone, 0))
        if yard.timing is not None:
            working = -(-self._handling(lifts) // yard.crane_count)
            for start, resume in yard.timing.day.breaks.tolist():
                working += (resume - start) * (working > start)
            end = max(end, working)
        return end

    def least_time(self, lifts: Ints, origin: int = ANYWHERE) -> int:
        """Bound the time from the first start of some lifts, or from the origin, to their end."""
        yard = self._yard
        handling = self._handling(lifts)
        if not handling:
            return 0
        if yard.carrying is not None:
            longest = self._lifts["handling"][lifts[self.certain[lifts]]].max(initial=0)
            return max(-(-handling // yard.crane_count), int(longest))
        if yard.crane_count > 1:
            return self._least_shared_time(lifts)
        left, right = self._reach(lifts)
        travel = max(right - left, 0)
        if origin != ANYWHERE:
            leftward = max(origin - left, 0)
            rightward = max(right - origin, 0)
            travel = max(travel + min(leftward, rightward), leftward, rightward)
        return handling + travel

    def least_window(self, tenant: int) -> int:
        """A lower bound on a tenant's window, or on a truck's turn time, in ticks."""
        yard = self._yard
        own = np.flatnonzero(self._lifts["tenant"] == tenant)
        since = int(yard.tenants.since[tenant])
        if not self._handling(own):
            return int(yard.tenants.closed[tenant]) - since
        if yard.from_ready and self.certain[own].any():
            assert yard.carrying is not None
            made = own[self.certain[own]]
            since += int(yard.carrying.routes.since[made].max(axis=1).min())
            return self.least_end(own) - since
        if yard.tenants.started[tenant]:
            return max(self.least_end(own), since) - since
        # It opens by the time that its most urgent lift must, and closes after its last is ready.
        made = self._lifts[own[self.certain[own]]]
        if yard.allow_late or not len(made) or not yard.has_times:
            return self.least_time(own)
        latest_open = (latest_ends(yard, own[self.certain[own]]) - made["handling"]).min()
        return max(self.least_time(own), self.least_end(own) - int(latest_open))

    def _window_cost(self, tenants: Iterable[int]) -> int:
        priority = self._yard.tenants.priority.tolist()
        return self._yard.tenant_weight * sum(priority[k] * self.least_window(k) for k in tenants)

    def _doubled_handling(self, lifts: Ints) -> Ints:
        """A lift that may be half of a twin lift counts for half its time."""
        chosen = self._lifts[lifts]
        halved = chosen["twin_group"] != NO_TWIN
        return chosen["handling"] * (2 - halved)

    def _handling(self, lifts: Ints) -> int:
        """Of the optional loads, as many are made as the worth that may be left forces."""
        optional = lifts[~self.certain[lifts]]
        worths = np.sort(self._lifts["worth"][optional])
        forced = int((np.cumsum(worths) > self._left).sum())
        quickest = np.sort(self._doubled_handling(optional))[:forced]
        doubled = self._doubled_handling(lifts[self.certain[lifts]]).sum() + quickest.sum()
        return int(doubled + 1) // 2

    def _reach(self, lifts: Ints) -> tuple[int, int]:
        """Find the stretch that some lifts must cover.

        Some lift is at or before the first position, and some at or beyond the second.

        Loads that share their places need so many cells that they cannot all keep to one end.
        """
        yard = self._yard
        places = np.asarray(yard.places)
        left = UNLIMITED
        right = -UNLIMITED
        if len(unloads := lifts[self._lifts["effect"][lifts] == FREES]):
            positions = yard.wagons.position[self._lifts["wagon"][unloads]]
            left = int(positions.min())
            right = int(positions.max())
        loads = lifts[self._lifts["effect"][lifts] == FILLS]
        groups = [loads.tolist()] if is_huge(yard) and len(loads) else by_options(yard, loads)
        for group in [*groups, loads.tolist()] if len(groups) > 1 else groups:
            spared = np.sort(self._lifts["worth"][[g for g in group if not self.certain[g]]])
            made = len(group) - int((np.cumsum(spared) <= self._left).sum())
            usable = np.asarray(yard.allowed[:, group].any(axis=1))
            slots = places["position"][most_at_once(yard, usable)]
            if made := min(made, len(slots)):
                left = min(left, int(slots[-made]))
                right = max(right, int(slots[made - 1]))
        return left, right

    def _unloads_on_rail(self, lifts: Ints) -> tuple[Ints, Ints]:
        """The unloads among these lifts, and their coordinates."""
        assert self._yard.timing is not None
        unloads = lifts[self.certain[lifts] & (self._lifts["effect"][lifts] == FREES)]
        return unloads, self._yard.timing.rail.shifted[0][self._lifts["wagon"][unloads]]

    def _least_shared_time(self, lifts: Ints) -> int:
        yard = self._yard
        assert yard.timing is not None
        made = lifts[self.certain[lifts]]
        unloads, rail = self._unloads_on_rail(lifts)
        stops = np.unique(rail)
        shared = -(-self.least_work(lifts) // yard.crane_count)
        # Lifts that are closer than the cranes' spacing are made one at a time.
        near = (rail >= stops[:, None]) & (rail < stops[:, None] + yard.timing.rail.spacing)
        serial = (int((near @ self._doubled_handling(unloads)).max(initial=0)) + 1) // 2
        return max(shared, serial, int(self._lifts["handling"][made].max(initial=0)))


def _at_their_best(yard: Yard) -> Records:
    """The lifts, each with the least `handling` and `ready` that any of its places gives it.

    One whose window depends on its place is nobody's.
    """
    lifts = np.array(yard.lifts)
    placeable = lifts["option_count"] > 0
    if not (yard.wagons.arrives.any() or yard.carrying):
        return lifts
    reach = wagons_open_to(yard, np.arange(len(lifts)))

    def least(by_wagon: Ints) -> Ints:
        values = np.broadcast_to(by_wagon, reach.shape)
        return values.min(axis=1, where=reach, initial=UNLIMITED)[placeable]

    lifts["ready"][placeable] = np.maximum(lifts["ready"][placeable], least(yard.wagons.arrives))
    if yard.carrying is not None:
        routes = yard.carrying.routes
        lifts["handling"][placeable] = least(routes.duration)
        is_anothers = routes.tenant != lifts["tenant"][:, None]
        lifts["tenant"][(is_anothers & reach).any(axis=1)] = NONE
    return lifts


def most_at_once(yard: Yard, usable: NDArray[np.bool_]) -> list[int]:
    """A largest set of these places that do not conflict: by earliest end, as for intervals."""
    places = np.asarray(yard.places)
    wagon, cells = np.array(places["wagon"]), np.array(places["cells"])
    left = np.flatnonzero(usable)
    _, last_cell = np.frexp(cells[left])
    in_order = left = left[np.lexsort((last_cell, wagon[left]))]
    is_chosen = np.zeros(len(places), np.bool_)
    taken = np.zeros(len(yard.wagons), np.int64)
    # In each round, every wagon takes the first of its places that is still free.
    while len(left):
        firsts = left[np.diff(wagon[left], prepend=NONE) > 0]
        is_chosen[firsts] = True
        taken[wagon[firsts]] |= cells[firsts]
        left = left[~is_chosen[left] & (taken[wagon[left]] & cells[left] == 0)]
    return in_order[is_chosen[in_order]].tolist()


def latest_ends(yard: Yard, lifts: Ints) -> Ints:
    """By when each of these lifts must end, wherever it is made."""
    reach = wagons_open_to(yard, lifts)
    due = np.broadcast_to(yard.wagons.due, reach.shape)
    by_wagon = due.max(axis=1, where=reach, initial=-UNLIMITED)
    return np.minimum(np.minimum(yard.lifts.due[lifts], by_wagon), yard.deadline)

"""The stages that the relaxation remembers, and the lifts that lead from one to the next.

A stage is a set of flags: which tenants have started, which have closed, and which key lifts
have been made. Flags are only ever set, so ascending order is a topological order.
"""

from copy import copy
from dataclasses import dataclass
from functools import reduce
from itertools import combinations
from operator import or_
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from railcrane.solvers.core.arrays import NONE, Ints, Records, record_type, records
from railcrane.solvers.proof.instance import LOAD, Instance, runs_of_batch

STAYS = 1
CLOSES = 2
MOST_FLAGS = 62
MOST_BLOCKS = 12

# `marks` holds all flags. `started` and `closed` are sets of tenants.
# `open_weight` sums the open tenants' priorities.
STAGE = record_type("marks started closed open_weight")


class Graph(NamedTuple):
    stages: Records
    live: NDArray[np.uint8]
    """By stage and assignment: whether the lift may be made so that its tenant STAYS, or CLOSES."""
    effect_of: Ints
    """Assignments that set the same flags share an effect."""
    successors: NDArray[np.int32]
    """By stage and effect: the next stage if the tenant stays, and if it closes."""


@dataclass(frozen=True)
class Key:
    """A lift that every plan makes: one of a batch's, at one of these runs of slots."""

    batch: int
    runs: tuple[tuple[int, int], ...]


class Stages:
    """A graph and the keys that define it. It shrinks by pruning and grows by promoting."""

    def __init__(self, instance: Instance, max_tenants: int) -> None:
        self._instance = instance
        self._count = len(instance.tenants)
        self._keys = [key for k in range(self._count) for key in outer_keys(instance, k)]
        flags = np.zeros(1, np.int64)
        for tenant in range(self._count):
            flags = (flags[:, None] | self._states_of(tenant)).ravel()
        flags = np.sort(flags[self._has_room(flags)])
        self.graph = self._connect(flags, self._under_cap(flags, max_tenants))

    def __len__(self) -> int:
        return len(self.graph.stages)

    @property
    def nbytes(self) -> int:
        """The memory that the graph takes."""
        return sum(part.nbytes for part in self.graph)

    def with_live(self, live: NDArray[np.uint8]) -> "Stages":
        """Return these stages with another mask of what is not yet pruned."""
        other = copy(self)
        other.graph = self.graph._replace(live=live)
        return other

    def with_at_most(self, tenants: int) -> "Stages":
        """Keep the stages with at most so many windows open. The first must be one of them."""
        stages = self.graph.stages
        other = self.with_live(self.graph.live & self._under_cap(stages.marks, tenants))
        other.keep(np.bitwise_count(stages.started & ~stages.closed) <= tenants)
        return other

    def allows(self, walk: Records) -> bool:
        """Whether all steps of a walk are still live."""
        marks = np.asarray(self.graph.stages)["marks"]
        found = np.minimum(np.searchsorted(marks, walk["marks"]), len(marks) - 1)
        live = self.graph.live[found, walk["assignment"]] & (STAYS << walk["closes"])
        return bool(live.all() and (marks[found] == walk["marks"]).all())

    def keep(self, alive: NDArray[np.bool_]) -> None:
        """Forget the other stages. No live lift may lead to them."""
        stages, live, effect_of, successors = self.graph
        renumbered = (np.cumsum(alive) - 1).astype(np.int32)
        self.graph = Graph(stages[alive], live[alive], effect_of, renumbered[successors[alive]])

    def promotable(self) -> list[int]:
        """The single lifts that the stages do not remember yet."""
        if 2 * self._count + len(self._keys) >= MOST_FLAGS:
            return []
        singles = np.flatnonzero(self._instance.batches.lift_count == 1).tolist()
        return sorted(set(singles) - {key.batch for key in self._keys})

    def promote(self, batch: int) -> None:
        """Make a single lift a key. Each stage where its tenant is open splits in two."""
        stages = self.graph.stages
        flag = self._flag(len(self._keys))
        self._keys = [*self._keys, Key(batch, tuple(runs_of_batch(self._instance, batch)))]
        tenant = 1 << int(self._instance.batches.tenant[batch])
        before = np.flatnonzero(stages.closed & tenant == 0)
        after = np.flatnonzero(stages.started & tenant)
        # The new flag is the highest, so the stages stay sorted.
        flags = np.concatenate([stages.marks[before], stages.marks[after] | flag])
        parents = np.concatenate([before, after])
        roomy = self._has_room(flags)
        self.graph = self._connect(flags[roomy], self.graph.live[parents[roomy]])

    def _flag(self, key: int) -> int:
        return 1 << (2 * self._count + key)

    def _flags_of_batch(self, batch: int) -> int:
        return sum(
            self._flag(number) for number, key in enumerate(self._keys) if key.batch == batch
        )

    def _key_flags(self, tenant: int) -> list[int]:
        owners = self._instance.batches.tenant[[key.batch for key in self._keys]]
        return [self._flag(number) for number in np.flatnonzero(owners == tenant).tolist()]

    def _closed(self, tenant: int) -> int:
        return 1 << (self._count + tenant)

    def _states_of(self, tenant: int) -> Ints:
        keys = self._key_flags(tenant)
        started = 1 << tenant
        record = self._instance.tenants[tenant]
        batches = np.flatnonzero(self._instance.batches.tenant == tenant).tolist()
        only_keys = len(batches) == record.lift_count and all(map(self._flags_of_batch, batches))
        fewest = 1 if only_keys and not record.started else 0
        sizes = range(fewest, len(keys) if only_keys else len(keys) + 1)
        states = [started + sum(made) for size in sizes for made in combinations(keys, size)]
        states.append(started + sum(keys) + self._closed(tenant))
        return np.array(states if record.started else [0, *states])

    def _needs(self, slot: int) -> int:
        """The flags without which a slot's inbound container is certainly still on it."""
        unload = int(self._instance.slots.unload[slot])
        if unload == NONE:
            return 0
        return 1 << int(self._instance.batches.tenant[unload]) | self._flags_of_batch(unload)

    def _has_room(self, flags: Ints) -> NDArray[np.bool_]:
        """Whether each block can have had a free slot for every load that it has received."""
        instance = self._instance
        loads = np.unique(instance.assignments.batch[instance.assignments.kind == LOAD]).tolist()
        runs = {batch: [range(*run) for run in runs_of_batch(instance, batch)] for batch in loads}
        slots_of = {
            batch: frozenset(slot for run in runs[batch] for slot in run) for batch in loads
        }
        blocks = sorted(dict.fromkeys(slots_of.values()), key=len, reverse=True)
        roomy = np.ones(len(flags), np.bool_)
        for block in blocks[:MOST_BLOCKS]:
            spare = np.zeros(len(flags), np.int32)
            for needs in map(self._needs, block):
                spare += flags & needs == needs
            for batch in (batch for batch in loads if slots_of[batch] <= block):
                closed = flags & self._closed(int(instance.batches.tenant[batch])) != 0
                begun = flags & self._flags_of_batch(batch) != 0
                made = np.where(closed, instance.batches.lift_count[batch], begun)
                spare -= made * min(map(len, runs[batch]))
            roomy &= spare >= 0
        return roomy

    def _under_cap(self, flags: Ints, max_tenants: int) -> NDArray[np.uint8]:
        present = np.bitwise_count((flags & ~(flags >> self._count)) & ((1 << self._count) - 1))
        live = np.empty((self._count, len(flags)), np.uint8)
        for tenant in range(self._count):
            newcomer = flags >> tenant & 1 == 0
            has_room = present < min(max_tenants, self._count)
            live[tenant] = (has_room | ~newcomer) * (STAYS | CLOSES)
        return np.ascontiguousarray(live[self._instance.assignments.tenant].T)

    def _connect(self, flags: Ints, live: NDArray[np.uint8]) -> Graph:
        """Find every stage's successors, and strike out the lifts that its flags forbid."""
        instance = self._instance
        effects: dict[tuple[int, int, int], int] = {}
        gates: dict[tuple[int, int], int] = {}
        effect_of = []
        gate_of = []
        needs_of = list(map(self._needs, range(len(instance.slots))))
        columns = ["batch", "tenant", "kind", "first_slot", "end_slot"]
        for batch, tenant, kind, *run in instance.assignments[columns].tolist():
            keys = (
                n for n, k in enumerate(self._keys) if k.batch == batch and tuple(run) in k.runs
            )
            sets = sum(map(self._flag, keys))
            once = sets if instance.batches.lift_count[batch] == 1 else 0
            effect_of.append(effects.setdefault((tenant, sets, once), len(effects)))
            gate = (effect_of[-1], reduce(or_, needs_of[slice(*run)]) if kind == LOAD else 0)
            gate_of.append(gates.setdefault(gate, len(gates)))
        successors = np.array([self._follow(flags, *effect) for effect in effects], np.int32)
        ways = ((successors[:, 0] >= 0) * STAYS + (successors[:, 1] >= 0) * CLOSES).astype(np.uint8)
        open_ways = np.array([ways[effect] * (flags & needs == needs) for effect, needs in gates])
        live &= open_ways[gate_of].T
        successors = np.ascontiguousarray(successors.transpose(2, 0, 1))
        return Graph(self._describe(flags), live, np.array(effect_of), successors)

    def _follow(self, flags: Ints, tenant: int, sets: int, once: int) -> tuple[Ints, Ints]:
        closed = self._closed(tenant)
        keys = sum(self._key_flags(tenant))
        stays = flags | 1 << tenant | sets
        allowed = flags & (closed | once) == 0
        can_close = allowed & (stays & keys == keys)
        if self._instance.tenants.lift_count[tenant] > 1:
            can_close &= flags >> tenant & 1 == 1
        return _index(flags, stays, allowed), _index(flags, stays | closed, can_close)

    def _describe(self, flags: Ints) -> Records:
        stages = records(len(flags), STAGE)
        everyone = (1 << self._count) - 1
        stages.marks = flags
        stages.started = flags & everyone
        stages.closed = flags >> self._count & everyone
        open_weight = members(self._count) @ self._instance.tenants.priority
        stages.open_weight = open_weight[stages.started & ~stages.closed]
        return stages


def members(count: int) -> Ints:
    """Tabulate, for every set of tenants, who is in it."""
    return np.arange(1 << count)[:, None] >> np.arange(count) & 1


def most_states(instance: Instance, tenant: int) -> int:
    """By how much a tenant multiplies the number of stages, at most."""
    keys = outer_keys(instance, tenant)
    only_keys = len({key.batch for key in keys}) == instance.tenants.lift_count[tenant]
    return (1 << len(keys)) + (0 if only_keys else 2)


def outer_keys(instance: Instance, tenant: int) -> list[Key]:
    """The lifts that force a tenant furthest left and furthest right."""
    lefts = []
    rights = []
    for batch in np.flatnonzero(instance.batches.tenant == tenant).tolist():
        runs = runs_of_batch(instance, batch)
        count = int(instance.batches.lift_count[batch])
        latest_first = -_end_of_nth([(-end, -first) for first, end in runs], count)
        earliest_end = _end_of_nth(runs, count)
        lefts.append(Key(batch, tuple(run for run in runs if count == 1 or run[0] <= latest_first)))
        rights.append(
            Key(batch, tuple(run for run in runs if count == 1 or run[1] >= earliest_end))
        )
    left = min(lefts, key=lambda key: key.runs[-1])
    right = max(reversed(rights), key=lambda key: key.runs[0])
    return [left] if left == right else [left, right]


def _end_of_nth(runs: list[tuple[int, int]], count: int) -> int:
    """The soonest that so many runs which do not overlap can end."""
    taken: list[int] = []
    for first, end in sorted(runs, key=lambda run: run[1]):
        if len(taken) < count and (not taken or first >= taken[-1]):
            taken.append(end)
    return taken[-1]


def _index(flags: Ints, wanted: Ints, possible: NDArray[np.bool_]) -> Ints:
    """Find where each wanted stage is, or NONE."""
    result = np.full(len(flags), NONE)
    asked = np.flatnonzero(possible)
    found = np.minimum(np.searchsorted(flags, wanted[asked]), len(flags) - 1)
    result[asked] = np.where(flags[found] == wanted[asked], found, NONE)
    return result

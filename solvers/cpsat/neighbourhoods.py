"""Scopes of the phase model that hold one plan and those near it, and are small enough to solve."""

import random
from collections.abc import Callable, Iterable

import numpy as np

from railcrane.solvers.core.tables.yard import Plan, Yard
from railcrane.solvers.cpsat.phases import Scope


class Surroundings:
    """A plan, seen as phases, from which neighbourhoods are drawn.

    Each method takes a `share`: roughly how much of the plan it sets free.
    """

    def __init__(self, yard: Yard, plan: Plan, rng: random.Random) -> None:
        self._place_of: list[int] = plan.place_of.tolist()
        self.phase_of = _phases_in(yard, plan)
        self._order: list[int] = plan.order.tolist()
        self._tenant_of: list[int] = yard.lifts.tenant.tolist()
        self._loads: list[int] = yard.loads.tolist()
        self._count = max(self.phase_of) + 1
        self._rng = rng

    def reordered(self, share: float) -> Scope:
        """Let whole phases change their turns."""
        moved = self._some(range(self._count), 1.5 * share)
        return self._scope({}, self._some(self._loads, 1.5 * share), moved)

    def reloaded(self, share: float) -> Scope:
        """Let some loads change their places, in any phase of their tenant or beside their own."""
        loads = self._some(self._loads, share)
        phases = {}
        for load in loads:
            own = self.phase_of[load]
            beside = range(max(own - 1, 0), min(own + 2, self._count))
            kin = (self.phase_of[lift] for lift in self._lifts_of([self._tenant_of[load]]))
            phases[load] = sorted({*beside, *kin})
        return self._scope(phases, loads)

    def served_apart(self, share: float) -> Scope:
        """Offer some tenants a new sweep each, at any turn."""
        phases: dict[int, list[int]] = {}
        tenants = self._some(set(self._tenant_of), 0.6 * share)
        for new, tenant in enumerate(tenants, self._count):
            phases |= {lift: [self.phase_of[lift], new] for lift in self._lifts_of([tenant])}
        return self._scope(phases, [*phases, *self._some(self._loads, share)])

    def served_anywhere(self, share: float) -> Scope:
        """Let some tenants' lifts join any phase, or a new one."""
        lifts = self._lifts_of(self._some(set(self._tenant_of), 0.4 * share))
        lifts = self._a_run_of(lifts, share)
        phases = {lift: list(range(self._count + 1)) for lift in lifts}
        return self._scope(phases, [*lifts, *self._some(self._loads, share)])

    def regrouped(self, share: float) -> Scope:
        """Share the lifts of some phases afresh among those and a new one, at any turns."""
        chosen = self._some(range(self._count), 0.6 * share)
        if self._rng.random() < 0.5:
            chosen = list(range(chosen[0], min(chosen[0] + max(len(chosen), 2), self._count)))
        lifts = [lift for lift, phase in enumerate(self.phase_of) if phase in chosen]
        lifts = self._a_run_of(lifts, 1.5 * share)
        return self._scope({lift: [*chosen, self._count] for lift in lifts}, lifts, chosen)

    def _scope(
        self, phases: dict[int, list[int]], placed_anew: list[int], moved: Iterable[int] = ()
    ) -> Scope:
        """Keep the plan, but for some lifts' phases, some loads' places and some phases' turns."""
        kept = sorted(set(self._loads).difference(placed_anew))
        return Scope(
            [phases.get(lift, [phase]) for lift, phase in enumerate(self.phase_of)],
            sorted(set(range(self._count)).difference(moved)),
            {load: self._place_of[load] for load in kept},
        )

    def _lifts_of(self, tenants: list[int]) -> list[int]:
        return [lift for lift, tenant in enumerate(self._tenant_of) if tenant in tenants]

    def _a_run_of(self, lifts: list[int], share: float) -> list[int]:
        """Keep those of some lifts that follow one another, up to a share of all lifts."""
        in_order = sorted(lifts, key=self._order.index)
        count = max(round(share * len(self._order)), 2)
        first = self._rng.choice([0, len(lifts) - count, self._rng.randrange(len(lifts))])
        return in_order[max(first, 0) :][:count]

    def _some(self, items: Iterable[int], share: float) -> list[int]:
        """Draw a share of some items, and at least one if there is any."""
        pool = sorted(items)
        count = max(int(share * len(pool) + self._rng.random()), 1)
        return self._rng.sample(pool, min(count, len(pool)))


NEIGHBOURHOODS: tuple[Callable[[Surroundings, float], Scope], ...] = (
    Surroundings.reordered,
    Surroundings.reloaded,
    Surroundings.served_apart,
    Surroundings.served_anywhere,
    Surroundings.regrouped,
)


def _phases_in(yard: Yard, plan: Plan) -> list[int]:
    """Number each lift's phase. A new one begins wherever a window opens or closes."""
    tenants = yard.lifts.tenant[plan.order]
    begins = np.zeros(len(tenants) + 1, np.int64)
    for tenant in range(len(yard.tenants)):
        steps = np.flatnonzero(tenants == tenant)
        begins[[steps[0], steps[-1] + 1]] = 1
    return (np.cumsum(begins) - 1)[np.argsort(plan.order)].tolist()

"""The model's variables, and the hint that a plan gives them."""

import numpy as np
from ortools.sat.python import cp_model

from railcrane.solvers.core.arrays import Ints
from railcrane.solvers.core.search import Scored
from railcrane.solvers.core.tables.yard import NOWHERE, Plan, Yard, alike_loads, blank_plan
from railcrane.solvers.cpsat.stowage import Expression, Literal, Stowage


class Variables:
    """Lists are by lift, or by tenant. Times are in ticks."""

    def __init__(self, model: cp_model.CpModel, yard: Yard, horizon: int) -> None:
        self.model = model
        self.yard = yard
        self.horizon = horizon
        self.lifts = lifts = range(len(yard.lifts))
        tenants = range(len(yard.tenants))
        self.handling: list[int] = yard.lifts.handling.tolist()
        self.lifts_of = [np.flatnonzero(yard.lifts.tenant == k).tolist() for k in tenants]
        self.stowage = Stowage(model, yard, lifts)
        self.at = self.stowage.at
        self.made = self.stowage.made

        timing = yard.timing if yard.crane_count > 1 else None
        self.pace = 1 if timing is None else timing.rail.pace
        self.spacing = 0 if timing is None else timing.rail.spacing
        rail = yard.wagons.position if timing is None else timing.rail.shifted[0]
        self.rail: list[int] = rail[yard.places.wagon].tolist()
        """By place: its coordinate, in units that take `pace` ticks."""
        self.position = [self._position(lift) for lift in lifts]
        self.by_crane = [self._choose_crane(lift) for lift in lifts]
        self.start = [self._time(f"start_{lift}") for lift in lifts]
        self.duration: list[Expression] = list(self.handling)
        self.before: dict[tuple[int, int], Literal] = {}
        """Whether one lift is over, and its crane clear, before the other starts."""
        self.twin: dict[tuple[int, int], Literal] = {}

        self.opens = [self._time(f"tenant_{k}_opens") for k in tenants]
        earliest = [int(closed) for closed in yard.tenants.closed]
        self.closes = [
            model.new_int_var(earliest[k], max(horizon, earliest[k]), f"tenant_{k}_closes")
            for k in tenants
        ]
        self.makespan = self._time("makespan")

    def end(self, lift: int) -> cp_model.LinearExpr:
        """When a lift ends."""
        return self.start[lift] + self.duration[lift]

    def crane(self, lift: int) -> Expression:
        """The index of a lift's crane."""
        return sum(number * chosen for number, chosen in enumerate(self.by_crane[lift]))

    def shifted(self, lift: int) -> Expression:
        """Its coordinate, less the room that the cranes before its own take."""
        return self.position[lift] - self.spacing * self.crane(lift)

    def if_made(self, *lifts: int) -> list[Literal]:
        """The literals under which a constraint on these lifts applies."""
        return [self.made[lift] for lift in lifts if self.yard.lifts.optional[lift]]

    def read(self, solution: cp_model.CpSolverSolutionCallback) -> tuple[Plan, Ints]:
        """The plan, and each lift's start."""
        plan = blank_plan(self.yard)
        self.stowage.read(solution, plan.place_of)
        starts = np.array([solution.value(start) for start in self.start])
        cranes = np.array([solution.value(self.crane(lift)) for lift in self.lifts])
        plan.order[:] = np.lexsort((cranes, starts, plan.place_of == NOWHERE))
        if len(plan.crane_of):
            plan.crane_of[:] = cranes
            plan.alone[:] = 1
            for (_, second), twin in self.twin.items():
                plan.alone[second] &= not solution.value(twin)
        return plan, starts

    def hint(self, best: Scored) -> None:
        """Hint a whole plan to the model."""
        hint = self.model.add_hint
        twin_of = self._in_symmetric_order(best)
        place_of = best.plan.place_of[twin_of]
        starts = best.starts[twin_of].tolist()
        crane_of = best.plan.crane_of[twin_of] if len(best.plan.crane_of) else 0 * place_of
        made = (place_of != NOWHERE).tolist()
        self.stowage.hint(place_of)
        hint(self.makespan, best.score.makespan)
        for lift in (lift for lift in self.lifts if made[lift]):
            hint(self.start[lift], starts[lift])
            if not isinstance(position := self.position[lift], int):
                hint(position, self.rail[place_of[lift]])
            for number, chosen in enumerate(self.by_crane[lift]):
                hint(chosen, int(number == crane_of[lift]))
        for (one, other), first in self.before.items():
            if self.yard.crane_count == 1 and first.index >= 0:
                hint(first, int(made[one] and made[other] and starts[one] < starts[other]))
        for tenant, lifts in enumerate(self.lifts_of):
            if own := [lift for lift in lifts if made[lift]]:
                started = self.yard.tenants.started[tenant]
                hint(self.opens[tenant], 0 if started else min(starts[lift] for lift in own))
                hint(self.closes[tenant], max(starts[lift] + self.handling[lift] for lift in own))

    def _in_symmetric_order(self, best: Scored) -> Ints:
        """By lift: the alike load whose part it takes, so that alike loads go in listed order."""
        part_of = np.arange(len(self.lifts))
        step_of = np.argsort(best.plan.order)
        starts = np.where(best.plan.place_of == NOWHERE, self.horizon + 1, best.starts)
        for loads in alike_loads(self.yard):
            part_of[loads] = sorted(loads, key=lambda load: (starts[load], step_of[load]))
        return part_of

    def _time(self, name: str) -> cp_model.IntVar:
        return self.model.new_int_var(0, self.horizon, name)

    def _position(self, lift: int) -> cp_model.IntVar | int:
        values = sorted({self.rail[place] for place in self.at[lift]})
        if len(values) <= 1:
            return max(values, default=0)
        domain = cp_model.Domain.from_values(values)
        position = self.model.new_int_var_from_domain(domain, f"position_{lift}")
        chosen = sum(self.rail[place] * at for place, at in self.at[lift].items())
        self.model.add(position == chosen).only_enforce_if(self.if_made(lift))
        return position

    def _choose_crane(self, lift: int) -> list[Literal]:
        if self.yard.crane_count == 1:
            return []
        names = (f"lift_{lift}_by_crane_{crane}" for crane in range(self.yard.crane_count))
        literals = [self.model.new_bool_var(name) for name in names]
        self.model.add_exactly_one(literals)
        return literals

"""The pair model's variables, and the hint that a plan gives them."""

from typing import NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from railcrane.solvers.core.arrays import Ints, Record
from railcrane.solvers.core.search import Scored
from railcrane.solvers.core.tables.yard import (
    NOWHERE,
    Carrying,
    Plan,
    Yard,
    alike_loads,
    blank_plan,
    tenants_in,
)
from railcrane.solvers.cpsat.stowage import Expression, Literal, Stowage

PICKUP, SETDOWN = 0, 1


class Member(NamedTuple):
    """A lift, the literals under which it is in a window, and its route's `since` there."""

    lift: int
    conditions: list[Literal]
    since: int = 0


class Variables:
    """Lists are by lift, or by tenant. Times are in ticks."""

    def __init__(self, model: cp_model.CpModel, yard: Yard, horizon: int) -> None:
        self.model = model
        self.yard = yard
        self.horizon = horizon
        self.lifts = lifts = range(len(yard.lifts))
        tenants = range(len(yard.tenants))
        self.handling: list[int] = yard.lifts.handling.tolist()
        self.stowage = Stowage(model, yard, lifts)
        self.at = self.stowage.at
        self.made = self.stowage.made
        self._follow_places: list[tuple[cp_model.IntVar, int, dict[int, int]]] = []
        self.members: list[list[Member]] = [[] for _ in tenants]
        """The lifts that can be in each tenant's window."""
        for lift in lifts:
            self._join_windows(lift)

        timing = yard.timing if yard.crane_count > 1 or yard.carrying else None
        self.pace = 1 if timing is None else timing.rail.pace
        self.spacing = 0 if timing is None else timing.rail.spacing
        rail = yard.wagons.position if timing is None else timing.rail.shifted[0]
        self.rail: list[int] = rail.tolist()
        """By stop: its coordinate, in units that take `pace` ticks."""
        self.position = [self._at_stop("position", lift, PICKUP, self.rail) for lift in lifts]
        self.setdown = self.position
        self.across: list[list[Expression]] = []
        """With `carrying`: where the trolley is at the pick-up and at the set-down, in ticks."""
        self.by_crane = [self._choose_crane(lift) for lift in lifts]
        self.start = [self._time(f"start_{lift}") for lift in lifts]
        self.duration: list[Expression] = list(self.handling)
        self.before: dict[tuple[int, int], Literal] = {}
        """Whether one lift is over, and its crane clear, before the other starts."""
        self.twin: dict[tuple[int, int], Literal] = {}
        if yard.carrying is not None:
            self._carry(yard.carrying)

        self.opens = [self._time(f"tenant_{k}_opens") for k in tenants]
        earliest = [int(closed) for closed in yard.tenants.closed]
        self.closes = [
            model.new_int_var(earliest[k], max(horizon, earliest[k]), f"tenant_{k}_closes")
            for k in tenants
        ]
        self.makespan = self._time("makespan")
        self.since = self.opens
        """From when each window counts."""
        if yard.carrying is not None and yard.from_ready:
            first = int(yard.carrying.routes.since.min(initial=0))
            self.since = [model.new_int_var(first, horizon, f"tenant_{k}_waits") for k in tenants]

    def end(self, lift: int) -> cp_model.LinearExpr:
        """When a lift ends."""
        return self.start[lift] + self.duration[lift]

    def crane(self, lift: int) -> Expression:
        """The index of a lift's crane."""
        return sum(number * chosen for number, chosen in enumerate(self.by_crane[lift]))

    def shifted(self, lift: int, end: int = PICKUP) -> Expression:
        """The coordinate of one of its ends, less the room that the cranes before its own take."""
        return (self.position, self.setdown)[end][lift] - self.spacing * self.crane(lift)

    def stops(self, lift: int, place: int) -> tuple[int, int]:
        """A lift's pick-up and set-down at a place, as the `Rail` knows them."""
        wagon = int(self.stowage.places["wagon"][place])
        if self.yard.carrying is None:
            return wagon, wagon
        route = self._route(lift, place)
        return int(route["pickup"]), int(route["setdown"])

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
            for number, chosen in enumerate(self.by_crane[lift]):
                hint(chosen, int(number == crane_of[lift]))
        for (one, other), first in self.before.items():
            if self.yard.crane_count == 1 and first.index >= 0:
                hint(first, int(made[one] and made[other] and starts[one] < starts[other]))
        for variable, lift, values in self._follow_places:
            if made[lift]:
                hint(variable, values[place_of[lift]])
        tenants = tenants_in(self.yard, best.plan)[twin_of]
        ends = best.ends[twin_of].tolist()
        for tenant in range(len(self.opens)):
            if own := [lift for lift in self.lifts if made[lift] and tenants[lift] == tenant]:
                started = self.yard.tenants.started[tenant]
                hint(self.opens[tenant], 0 if started else min(starts[lift] for lift in own))
                hint(self.closes[tenant], max(ends[lift] for lift in own))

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

    def _route(self, lift: int, place: int) -> Record:
        assert self.yard.carrying is not None
        return np.asarray(self.yard.carrying.routes)[lift, self.stowage.places["wagon"][place]]

    def _by_place(self, name: str, lift: int, values: dict[int, int]) -> Expression:
        """What takes the value of the place that a lift gets."""
        distinct = sorted(set(values.values()))
        if len(distinct) <= 1:
            return max(distinct, default=0)
        domain = cp_model.Domain.from_values(distinct)
        variable = self.model.new_int_var_from_domain(domain, f"{name}_{lift}")
        chosen = sum(values[place] * at for place, at in self.at[lift].items())
        self.model.add(variable == chosen).only_enforce_if(self.if_made(lift))
        self._follow_places.append((variable, lift, values))
        return variable

    def _at_stop(self, name: str, lift: int, end: int, by_stop: list[int]) -> Expression:
        values = {place: by_stop[self.stops(lift, place)[end]] for place in self.at[lift]}
        return self._by_place(name, lift, values)

    def _carry(self, carrying: Carrying) -> None:
        across = carrying.points.across.tolist()
        self.setdown = [self._at_stop("setdown", lift, SETDOWN, self.rail) for lift in self.lifts]
        for lift in self.lifts:
            self.across.append([self._at_stop("across", lift, end, across) for end in (0, 1)])
            durations = {at: int(self._route(lift, at)["duration"]) for at in self.at[lift]}
            self.duration[lift] = self._by_place("duration", lift, durations)

    def _join_windows(self, lift: int) -> None:
        if self.yard.carrying is None:
            self.members[self.yard.lifts.tenant[lift]].append(Member(lift, self.if_made(lift)))
            return
        choices: dict[tuple[int, int], list[Literal]] = {}
        for place, at in self.at[lift].items():
            route = self._route(lift, place)
            choices.setdefault((int(route["tenant"]), int(route["since"])), []).append(at)
        for (tenant, since), places in choices.items():
            conditions = self.if_made(lift)
            if len(choices) > 1:
                conditions = [self.model.new_bool_var(f"lift_{lift}_in_window_{tenant}")]
                self.model.add(conditions[0] == sum(places))
            self.members[tenant].append(Member(lift, conditions, since))

    def _choose_crane(self, lift: int) -> list[Literal]:
        if self.yard.crane_count == 1:
            return []
        names = (f"lift_{lift}_by_crane_{crane}" for crane in range(self.yard.crane_count))
        literals = [self.model.new_bool_var(name) for name in names]
        self.model.add_exactly_one(literals)
        if (pinned := int(self.yard.lifts.crane[lift])) in range(len(literals)):
            self.model.add_bool_or([literals[pinned]])
        return literals

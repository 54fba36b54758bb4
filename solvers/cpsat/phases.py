"""The phase model. A phase is one sweep, in which no window opens or closes.

Within a sweep the order of the lifts is given, so each lift only chooses a phase. A phase takes

    Σ handling of its lifts + the length of its stretch,

and a window spans the phases that have a lift of its tenant. With 2 × tenants − 1 phases, the
model's optimum is the yard's. docs/proof.md has the argument.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import combinations, pairwise, permutations
from typing import Any

import numpy as np
from ortools.sat.python import cp_model

from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.core.tables.yard import (
    ANYWHERE,
    Plan,
    Yard,
    blank_plan,
    may_stay_unmended,
)
from railcrane.solvers.cpsat.stowage import Expression, Stowage
from railcrane.solvers.cpsat.stretches import Stretch
from railcrane.solvers.model.features import (
    CRANE_LAYOUT,
    METRES,
    SHARED_WAGONS,
    TENANTS,
    TRAIN_LIMITS,
)

VALID_FOR = SHARED_WAGONS | TRAIN_LIMITS | METRES | TENANTS | CRANE_LAYOUT | {"train"}
"""One crane, which never has to wait."""

Flag = Any
"""A literal, or True or False where the scope has settled it. That keeps small models small."""


def suits_phases(model: Model) -> bool:
    """Whether the argument holds, and the cost is the only aim."""
    return model.features <= VALID_FOR and not may_stay_unmended(model.yard)


def most_phases(yard: Yard) -> int:
    """Count the most phases that a plan needs.

    Each window's opening and closing begins a phase, but for the very last.
    """
    return 2 * len(yard.tenants) - 1


@dataclass(frozen=True)
class Scope:
    """What a phase model may choose.

    Attributes:
        phases: By lift: the numbers of the phases that it may be in.
        chain: Phases that keep this order among themselves. The others may come anywhere.
        places: The places of the loads that keep theirs.
    """

    phases: Sequence[Sequence[int]]
    chain: Sequence[int] = ()
    places: Mapping[int, int] = field(default_factory=dict)

    @classmethod
    def in_sweeps(cls, yard: Yard, count: int) -> "Scope":
        """Make the scope of all plans with so many phases. `most_phases` leaves no plan out."""
        return cls([range(count)] * len(yard.lifts), range(count))

    @classmethod
    def in_groups(cls, yard: Yard, group_of: Sequence[int]) -> "Scope":
        """Make the scope of the plans with one sweep for each group, given each tenant's group."""
        return cls([[group_of[tenant]] for tenant in yard.lifts.tenant.tolist()])


class Phase:
    """One sweep. Positions and times are in ticks. An empty phase is a point on the crane's way."""

    def __init__(self, model: cp_model.CpModel, stops: list[int], longest: int) -> None:
        """Add a sweep between two of some `stops`, which is at most `longest` from any other."""
        self.stretch = Stretch(model, stops)
        lowest, highest, self.entry, self.exit = (
            model.new_int_var(stops[0], stops[-1], name)
            for name in ("lowest", "highest", "entry", "exit")
        )
        self.rightward = model.new_bool_var("rightward")
        self.length = model.new_int_var(0, stops[-1] - stops[0], "length")
        self.approach = model.new_int_var(0, longest, "approach")
        self.makes: dict[int, Flag] = {}
        model.add(lowest == self.stretch.lowest)
        model.add(highest == self.stretch.highest)
        model.add(self.length == highest - lowest)
        model.add(self.entry == lowest).only_enforce_if(self.rightward)
        model.add(self.exit == highest).only_enforce_if(self.rightward)
        model.add(self.entry == highest).only_enforce_if(~self.rightward)
        model.add(self.exit == lowest).only_enforce_if(~self.rightward)


class PhaseModel:
    """The plans of a scope, with their cost as the objective."""

    def __init__(self, yard: Yard, scope: Scope, horizon: int) -> None:
        self.model = model = cp_model.CpModel()
        self.yard = yard
        self.scope = scope
        self.horizon = horizon
        self.stowage = Stowage(model, yard, range(len(yard.lifts)), scope.places)
        self._handling: list[int] = yard.lifts.handling.tolist()
        self._positions: list[int] = yard.places.position.tolist()
        self.phases = self._make_phases()
        self.before = self._order_phases()
        self.inside: dict[int, list[Flag]] = {number: [] for number in self.phases}
        """By phase: whether each window is open in it."""
        self.windows = [self._window(tenant) for tenant in range(len(yard.tenants))]
        travel = sum(phase.approach + phase.length for phase in self.phases.values())
        self.makespan = travel + sum(self._handling)
        tenant_time = cp_model.LinearExpr.weighted_sum(self.windows, yard.tenants.priority.tolist())
        self.cost = yard.tenant_weight * tenant_time + yard.crane_weight * self.makespan
        for add in RULES:
            add(model, self)
        model.minimize(self.cost)

    def turn_of(self, number: int) -> Expression:
        """Express how many phases come before one."""
        return sum(self.before[other, number] for other in self.phases if other != number)

    def read(self, solution: cp_model.CpSolverSolutionCallback) -> Plan:
        """Read a solution's plan, with each wagon's unloads first. It costs no more than that."""
        plan = blank_plan(self.yard)
        self.stowage.read(solution, plan.place_of)
        along = self.yard.places.position[plan.place_of]
        turns = np.zeros_like(along)
        for number, phase in self.phases.items():
            own = [lift for lift, makes in phase.makes.items() if solution.boolean_value(makes)]
            turns[own] = solution.value(self.turn_of(number))
            along[own] *= 1 if solution.value(phase.rightward) else -1
        plan.order[:] = np.lexsort((self.yard.lifts.effect, along, turns))
        return plan

    def hint(self, plan: Plan, phase_of: Sequence[int]) -> None:
        """Hint a plan, given its phases' numbers. Those that it does not use come last."""
        hint = self.model.add_hint
        for lift, at in self.stowage.at.items():
            hint(at[int(plan.place_of[lift])], True)
        along = self.yard.places.position[plan.place_of]
        for number, phase in self.phases.items():
            own = [lift for lift in plan.order if phase_of[lift] == number] or [plan.order[-1]]
            hint(phase.rightward, bool(along[own[0]] <= along[own[-1]]))
            for lift, makes in phase.makes.items():
                if not isinstance(makes, int):
                    hint(makes, phase_of[lift] == number)
        for (one, other), before in self.before.items():
            if one < other and not isinstance(before, int):
                hint(before, True)

    def _make_phases(self) -> dict[int, Phase]:
        """Add the phases, and put each lift in one whose stretch covers its place."""
        model, choices = self.model, self.scope.phases
        phases = {}
        for number in sorted({number for own in choices for number in own}):
            lifts = [lift for lift, own in enumerate(choices) if number in own]
            stops = {self._positions[place] for lift in lifts for place in self.stowage.at[lift]}
            if all(len(choices[lift]) > 1 for lift in lifts):  # so it may be empty, anywhere
                stops = set(self._positions)
            phase = phases[number] = Phase(model, sorted(stops), self.horizon)
            for lift in lifts:
                makes = phase.makes[lift] = len(choices[lift]) == 1 or model.new_bool_var("makes")
                for place, at in self.stowage.at[lift].items():
                    for reached in phase.stretch.ends_around(self._positions[place]):
                        model.add_bool_or([~at, _negated(makes), reached])
        for lift, own in enumerate(choices):
            model.add_exactly_one(phases[number].makes[lift] for number in own)
        return phases

    def _order_phases(self) -> dict[tuple[int, int], Flag]:
        """Say of each two phases whether the first comes before the second."""
        turn = {number: index for index, number in enumerate(self.scope.chain)}
        before: dict[tuple[int, int], Flag] = {}
        for one, other in combinations(self.phases, 2):
            if one in turn and other in turn:
                before[one, other] = turn[one] < turn[other]
            else:
                before[one, other] = self.model.new_bool_var(f"{one}_before_{other}")
            before[other, one] = _negated(before[one, other])
        for a, b, c in combinations(self.phases, 3) if len(turn) < len(self.phases) else ():
            if not turn.keys() >= {a, b, c}:  # no three of them go round in a circle
                self.model.add_bool_or([before[a, b], before[b, c], before[c, a]])
                self.model.add_bool_or([before[b, a], before[c, b], before[a, c]])
        return before

    def _window(self, tenant: int) -> Expression:
        """Express a window's length: its own lifts, and all else in the phases that it spans."""
        model = self.model
        own = set(np.flatnonzero(self.yard.lifts.tenant == tenant).tolist())
        serves = {}
        for number, phase in self.phases.items():
            if lifts := sorted(own & phase.makes.keys()):
                serves[number] = _implied(model, ([phase.makes[lift]] for lift in lifts))
        length: Expression = sum(self._handling[lift] for lift in own)
        for number, phase in self.phases.items():
            others = [other for other in serves if other != number]
            has_begun = _implied(model, ([serves[x], self.before[x, number]] for x in others))
            goes_on = _implied(model, ([serves[x], self.before[number, x]] for x in others))
            inside = _implied(model, [[serves.get(number, False)], [has_begun, goes_on]])
            self.inside[number].append(inside)
            if inside is not False:
                strangers = (lift for lift in phase.makes if lift not in own)
                handling = sum(self._handling[lift] * phase.makes[lift] for lift in strangers)
                length += self._only_if(inside, phase.length + handling)
                length += self._only_if(_implied(model, [[has_begun, inside]]), phase.approach)
        return length

    def _only_if(self, flag: Flag, ticks: Expression) -> Expression:
        """Express at least some ticks if a flag holds, and at least 0 otherwise."""
        if isinstance(flag, bool):
            return ticks if flag else 0
        counted = self.model.new_int_var(0, self.horizon, "counted")
        self.model.add(counted >= ticks).only_enforce_if(flag)
        return counted


def _negated(flag: Flag) -> Flag:
    return not flag if isinstance(flag, int) else ~flag


def _implied(model: cp_model.CpModel, causes: Iterable[list[Flag]]) -> Flag:
    """Make a flag that must hold if all the flags of any one of some causes do."""
    open_causes = []
    for cause in causes:
        if not any(flag is False for flag in cause):
            open_causes.append([flag for flag in cause if flag is not True])
    if not open_causes or not all(open_causes):
        return bool(open_causes)
    implied = model.new_bool_var("implied")
    for cause in open_causes:
        model.add_bool_or([*map(_negated, cause), implied])
    return implied


def travel_between_phases(model: cp_model.CpModel, x: PhaseModel) -> None:
    """Make the crane go from its start through all phases, from each exit to the next entry."""
    node = {number: index for index, number in enumerate(x.phases, 1)}
    chain = [number for number in x.scope.chain if number in x.phases]
    apart = set(permutations(chain, 2)) - set(pairwise(chain))
    arcs = []

    def approach(phase: Phase, start: Expression, arc: cp_model.IntVar) -> None:
        model.add(phase.approach >= phase.entry - start).only_enforce_if(arc)
        model.add(phase.approach >= start - phase.entry).only_enforce_if(arc)

    for number, phase in x.phases.items():
        is_first = model.new_bool_var(f"{number}_is_first")
        arcs += [(0, node[number], is_first), (node[number], 0, model.new_bool_var("is_last"))]
        if x.yard.origin != ANYWHERE:
            approach(phase, int(x.yard.origin), is_first)
    for one, other in permutations(x.phases, 2):
        if (one, other) not in apart:
            follows = model.new_bool_var(f"{other}_follows_{one}")
            arcs.append((node[one], node[other], follows))
            model.add_implication(follows, x.before[one, other])
            approach(x.phases[other], x.phases[one].exit, follows)
    model.add_circuit(arcs)


def room_on_wagons(model: cp_model.CpModel, x: PhaseModel) -> None:
    """Make each load wait for the unloads in its place.

    A sweep makes a wagon's unloads first, so a load may share their phase.
    """
    choices = x.scope.phases
    for unload, load, at in x.stowage.in_the_way():
        for one in choices[unload]:
            frees = x.phases[one].makes[unload]
            for other in choices[load]:
                if one != other and x.before[one, other] is not True:
                    fills = x.phases[other].makes[load]
                    model.add_bool_or([~at, _negated(frees), _negated(fills), x.before[one, other]])


def payloads(model: cp_model.CpModel, x: PhaseModel) -> None:
    """Keep each wagon within its payload while it is being unloaded and loaded."""
    if not x.yard.wagons.inbound_weight.any():
        return
    when = [model.new_int_var(0, len(x.phases) - 1, "when") for _ in x.scope.phases]
    for number, phase in x.phases.items():
        turn = model.new_int_var(0, len(x.phases) - 1, "turn")
        model.add(turn == x.turn_of(number))
        for lift, makes in phase.makes.items():
            model.add(when[lift] == turn).only_enforce_if(makes)
    x.stowage.keep_payloads(when, never=len(x.phases))


def limits(model: cp_model.CpModel, x: PhaseModel) -> None:
    """Keep the deadline, and let at most `max_tenants` windows overlap."""
    model.add(x.makespan <= min(x.horizon, x.yard.deadline))
    if x.yard.max_tenants < len(x.windows):
        for flags in x.inside.values():
            model.add(sum(flags) <= x.yard.max_tenants)


RULES = (travel_between_phases, room_on_wagons, payloads, limits)

"""The model with an interval for each phase: one sweep, in which no window opens or closes.

Within a sweep the order of the lifts is given, so each lift only chooses a phase. A phase takes

    length = Σ handling of its lifts + highest position − lowest position,

and a window spans the phases that have a lift of its tenant. With 2 × tenants − 1 phases, the
model's optimum is the yard's. docs/proof.md has the argument.
"""

from itertools import pairwise

import numpy as np
from ortools.sat.python import cp_model

from railcrane.solvers.core.arrays import Ints
from railcrane.solvers.core.bounds.workload import Workload
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.core.tables.yard import (
    ANYWHERE,
    Plan,
    Yard,
    alike_loads,
    blank_plan,
    may_stay_unmended,
)
from railcrane.solvers.cpsat.aims import cost_of_time
from railcrane.solvers.cpsat.stowage import Stowage
from railcrane.solvers.model.features import (
    CRANE_LAYOUT,
    METRES,
    SHARED_WAGONS,
    TENANTS,
    TRAIN_LIMITS,
)

VALID_FOR = SHARED_WAGONS | TRAIN_LIMITS | METRES | TENANTS | CRANE_LAYOUT | {"train"}
"""One crane, which never has to wait."""


def suits_phases(model: Model) -> bool:
    """Whether the argument holds, and the cost is the only aim."""
    return model.features <= VALID_FOR and not may_stay_unmended(model.yard)


def most_phases(yard: Yard) -> int:
    """Count the most phases that a plan needs.

    Each window's opening and closing begins a phase, but for the very last.
    """
    return 2 * len(yard.tenants) - 1


class Phase:
    """Positions and times are in ticks. An empty phase is a point on the crane's way."""

    def __init__(self, model: cp_model.CpModel, yard: Yard, horizon: int) -> None:
        stops = cp_model.Domain.from_values(yard.wagons.position.tolist())
        self.lowest = model.new_int_var_from_domain(stops, "lowest")
        self.highest = model.new_int_var_from_domain(stops, "highest")
        self.entry = model.new_int_var_from_domain(stops, "entry")
        self.exit = model.new_int_var_from_domain(stops, "exit")
        self.rightward = model.new_bool_var("rightward")
        self.start = model.new_int_var(0, horizon, "start")
        self.end = model.new_int_var(0, horizon, "end")
        self.makes = [model.new_bool_var(f"makes_{lift}") for lift in range(len(yard.lifts))]
        self.serves = [model.new_bool_var(f"serves_{k}") for k in range(len(yard.tenants))]

        length = model.new_int_var(0, horizon, "length")
        model.new_interval_var(self.start, length, self.end, "phase")
        handling = cp_model.LinearExpr.weighted_sum(self.makes, yard.lifts.handling.tolist())
        model.add(length == handling + self.highest - self.lowest)
        model.add(self.lowest <= self.highest)
        model.add(self.entry == self.lowest).only_enforce_if(self.rightward)
        model.add(self.exit == self.highest).only_enforce_if(self.rightward)
        model.add(self.entry == self.highest).only_enforce_if(~self.rightward)
        model.add(self.exit == self.lowest).only_enforce_if(~self.rightward)
        for tenant, serves in enumerate(self.serves):
            own = np.flatnonzero(yard.lifts.tenant == tenant)
            model.add_max_equality(serves, [self.makes[lift] for lift in own])


class PhaseModel:
    """Lists are by lift, or by tenant."""

    def __init__(self, yard: Yard, phase_count: int, horizon: int) -> None:
        self.model = model = cp_model.CpModel()
        self.yard = yard
        self.horizon = horizon = min(horizon, yard.deadline)
        lifts = range(len(yard.lifts))
        tenants = range(len(yard.tenants))
        self.stowage = Stowage(model, yard, lifts)
        self.phases = [Phase(model, yard, horizon) for _ in range(phase_count)]
        self.position = [self._position(lift) for lift in lifts]
        self.phase_of = [self._choose_phase(lift) for lift in lifts]
        self.opens = [model.new_int_var(0, horizon, f"tenant_{k}_opens") for k in tenants]
        self.closes = [model.new_int_var(0, horizon, f"tenant_{k}_closes") for k in tenants]
        self.makespan = self.phases[-1].end
        for add in (*RULES, *REDUNDANT):
            add(model, self)
        model.minimize(cost_of_time(yard, self.opens, self.closes, self.makespan))

    def keep_tenants_whole(self) -> None:
        """Have all lifts of a tenant in one phase. The model's bound is then not the yard's."""
        for phase in self.phases:
            for makes, tenant in zip(phase.makes, self.yard.lifts.tenant.tolist(), strict=True):
                self.model.add(makes == phase.serves[tenant])

    def read(self, solution: cp_model.CpSolverSolutionCallback) -> Plan:
        """Phase by phase and wagon by wagon, unloads first. It costs no more than the solution."""
        plan = blank_plan(self.yard)
        self.stowage.read(solution, plan.place_of)
        phase_of = np.array([solution.value(phase) for phase in self.phase_of])
        headings = np.array([1 if solution.value(phase.rightward) else -1 for phase in self.phases])
        along = headings[phase_of] * self.yard.places.position[plan.place_of]
        plan.order[:] = np.lexsort((self.yard.lifts.effect, along, phase_of))
        return plan

    def hint(self, plan: Plan) -> None:
        """Hint a plan's places and phases. That needs `most_phases`."""
        part_of = np.arange(len(plan.order))
        for loads in alike_loads(self.yard):
            part_of[loads] = sorted(loads, key=lambda load: plan.place_of[load])
        self.stowage.hint(plan.place_of[part_of])
        numbers = _phases_in(self.yard, plan)[part_of].tolist()
        for phase, number in zip(self.phase_of, numbers, strict=True):
            self.model.add_hint(phase, number)

    def _position(self, lift: int) -> cp_model.IntVar:
        at = self.stowage.at[lift]
        positions = self.stowage.places["position"][list(at)].tolist()
        domain = cp_model.Domain.from_values(positions)
        position = self.model.new_int_var_from_domain(domain, f"position_{lift}")
        self.model.add(position == cp_model.LinearExpr.weighted_sum([*at.values()], positions))
        return position

    def _choose_phase(self, lift: int) -> cp_model.IntVar:
        model = self.model
        number = model.new_int_var(0, len(self.phases) - 1, f"phase_of_{lift}")
        model.add_map_domain(number, [phase.makes[lift] for phase in self.phases])
        model.add_exactly_one(phase.makes[lift] for phase in self.phases)
        for phase in self.phases:
            model.add(phase.lowest <= self.position[lift]).only_enforce_if(phase.makes[lift])
            model.add(phase.highest >= self.position[lift]).only_enforce_if(phase.makes[lift])
        return number


def _phases_in(yard: Yard, plan: Plan) -> Ints:
    """By lift: the number of its phase."""
    tenants = yard.lifts.tenant[plan.order]
    begins = np.zeros(len(tenants) + 1, np.int64)
    for tenant in range(len(yard.tenants)):
        steps = np.flatnonzero(tenants == tenant)
        begins[[steps[0], steps[-1] + 1]] = 1
    return (np.cumsum(begins) - 1)[np.argsort(plan.order)]


def travel_between_phases(model: cp_model.CpModel, x: PhaseModel) -> None:
    """Make the crane travel from each phase's exit to the next one's entry."""
    first = x.phases[0]
    model.add_abs_equality(
        first.start, 0 if x.yard.origin == ANYWHERE else first.entry - x.yard.origin
    )
    for before, after in pairwise(x.phases):
        travel = model.new_int_var(0, x.horizon, "travel")
        model.add_abs_equality(travel, after.entry - before.exit)
        model.add(after.start == before.end + travel)


def room_on_wagons(model: cp_model.CpModel, x: PhaseModel) -> None:
    """Make each load wait for the unloads in its place.

    A sweep makes a wagon's unloads first, so a load may share their phase.
    """
    for unload, load, at in x.stowage.in_the_way():
        model.add(x.phase_of[unload] <= x.phase_of[load]).only_enforce_if(at)
    x.stowage.keep_payloads(x.phase_of, never=len(x.phases))


def windows(model: cp_model.CpModel, x: PhaseModel) -> None:
    """Make each window hold its tenant's phases, and let at most `max_tenants` overlap."""
    visits = []
    for tenant, (opens, closes) in enumerate(zip(x.opens, x.closes, strict=True)):
        for phase in x.phases:
            model.add(opens <= phase.start).only_enforce_if(phase.serves[tenant])
            model.add(closes >= phase.end).only_enforce_if(phase.serves[tenant])
        if x.yard.max_tenants < len(x.opens):
            length = model.new_int_var(0, x.horizon, f"tenant_{tenant}_stays")
            visits.append(model.new_interval_var(opens, length, closes, f"tenant_{tenant}_visit"))
    if visits:
        model.add_cumulative(visits, [1] * len(visits), x.yard.max_tenants)


def windows_cover_own_work(model: cp_model.CpModel, x: PhaseModel) -> None:
    """The workload bound, for each window and for the makespan."""
    work = Workload(x.yard)
    model.add(x.makespan >= work.least_makespan())
    for tenant, (opens, closes) in enumerate(zip(x.opens, x.closes, strict=True)):
        model.add(closes - opens >= work.least_window(tenant))


def alike_loads_along_the_train(model: cp_model.CpModel, x: PhaseModel) -> None:
    """Break symmetry: loads that can change places stand in the order of their numbers."""
    for loads in alike_loads(x.yard):
        for one, other in pairwise(loads):
            model.add(x.position[one] <= x.position[other])


def empty_phases_last(model: cp_model.CpModel, x: PhaseModel) -> None:
    """Break symmetry: no phase with a lift follows one without."""
    for before, after in pairwise(x.phases):
        for serves in after.serves:
            model.add_bool_or([~serves, *before.serves])


RULES = (travel_between_phases, room_on_wagons, windows)
REDUNDANT = (windows_cover_own_work, alike_loads_along_the_train, empty_phases_last)

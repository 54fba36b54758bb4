"""Bounds that hold wherever units are put or shifted: by handling, sure digs and crossings."""

from collections import defaultdict
from collections.abc import Sequence

from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.search import Search
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.equipment import Container, Move
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift
from railcrane.solvers.model.visits import visit_of
from railcrane.solvers.stock.fixing import sketch


def least_makespan_s(problem: Problem) -> float:
    """Bound the end of the plans that leave no load behind.

    From any moment on, the cranes must still handle all that is not ready before it.
    """
    cranes, now_s = problem.crane.count, problem.replan.now_s
    lifts = [(_ready_s(problem, unit), _handling_s(problem, unit)) for unit in problem.past.pending]
    lifts += [(now_s, problem.crane.handling_s)] * _sure_digs(problem)
    least_s, later_s = problem.past.end_s, 0.0
    for ready_s, handling_s in sorted(lifts, reverse=True):
        later_s += handling_s
        least_s = max(least_s, ready_s + max(handling_s, later_s / cranes))
    return least_s


def least_objective(problem: Problem) -> float:
    """Bound the objective of those plans."""
    stays: defaultdict[object, list[Container]] = defaultdict(list)
    for unit in (unit for unit in problem.past.pending if unit.has_truck):
        # A tenant's windows at several trains count as one, since a load's train may be open.
        stays[visit_of(problem, unit, None) or problem.truck_of[unit]].append(unit)
    tenant_s = 0.0
    for units in stays.values():
        tenant_s += problem.priority(units[0].tenant) * _least_stay_s(problem, units)
    share = problem.tenant_share
    return round(share * tenant_s + (1 - share) * least_makespan_s(problem), 6)


def by_crossings(problem: Problem, lifts: Sequence[Lift], clock: Clock) -> float:
    """Bound the objective by the stretches of rail that units must cross, or else return 0.

    A unit that is shifted still crosses them, in several lifts. But it may do so before its train
    has come or while the trolley moves, and a unit with no place yet need cross none. The `lifts`
    are any plan's, to begin from.
    """
    units = [unit for unit in problem.past.pending if unit.stack]
    is_timed = any(_ready_s(problem, unit) or unit.has_truck for unit in units)
    is_open = any(unit.stack_place is None for unit in units) or problem.allow.left_behind
    if is_timed or is_open or problem.is_revision or problem.crane.trolley_m_min:
        return 0
    from railcrane.solvers.cpsat.crossings import bound_carrying

    relaxed = sketch(problem, is_top_down=False)
    start = relaxed.inward(lifts)
    search = Search(Model(relaxed.problem, start), Budget(workers=1), 0)
    search.begin_with(start)
    search.take_start()
    bound_carrying(search, clock)
    return search.model.costs.objective(search.bound or 0)


def _least_stay_s(problem: Problem, units: list[Container]) -> float:
    """Bound a window or a turn time, by its lifts and by how far apart its trucks come."""
    handling_s = sum(_handling_s(problem, unit) for unit in units)
    least_s = handling_s / min(problem.crane.count, len(units))
    if problem.windows.from_ready and not problem.windows.per_train:
        end_s = max(_ready_s(problem, unit) + _handling_s(problem, unit) for unit in units)
        least_s = max(least_s, end_s - min(unit.ready_s for unit in units))
    return least_s


def _ready_s(problem: Problem, unit: Container) -> float:
    wagons = filter(unit.is_bound_for, problem.wagons) if unit.move is Move.LOAD else [unit.wagon]
    arrives_s = min((wagon.arrives_s for wagon in wagons if wagon), default=0)
    return max(unit.ready_s, problem.replan.now_s, arrives_s)


def _handling_s(problem: Problem, unit: Container) -> float:
    """Give a lift's least share of a hoist. An unload needs none if its load can take it along."""
    if unit.move is Move.UNLOAD and unit in problem.piles.changing_trains:
        return 0
    may_be_twin = problem.crane.twin_lift and unit.size == 20 and not unit.stack
    return problem.lift_time_s(unit) / (1 + may_be_twin)


def _sure_digs(problem: Problem) -> int:
    """Count the units that lie on one which must be lifted, and have no lift of their own."""
    leaving = {unit.name for unit in problem.past.pending if unit.leaves_stack}
    return len({other for name in leaving for other in problem.past.stock.above(name)} - leaving)

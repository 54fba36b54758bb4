"""Holds every solver and every bound against brute force on one day."""

import math

from railcrane.solvers.check.evaluation import evaluate, rank_of
from railcrane.solvers.core.bounds import room, sharing, workload
from railcrane.solvers.core.bounds.infeasibility import find_infeasibility
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.search import Search
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.cpsat.crossings import bound_carrying
from railcrane.solvers.cpsat.driver import improve
from railcrane.solvers.cpsat.packing import pack_wagons
from railcrane.solvers.cpsat.stretches import solve_each_alone
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.features import features_of
from railcrane.solvers.proof import instance
from railcrane.solvers.proof.duals import Duals
from railcrane.solvers.proof.tables import Tables
from railcrane.solvers.registry import SOLVERS, solver_class
from railcrane.solvers.solve import solve
from tests.support.brute_days import best_day

PROVERS = ("exact", "cpsat", "milp", "nmip")
OPTIONS = {"ga": {"generations": 60}}
NOISE = 1e-6


def audit(problem):
    """What is wrong, as lines of text, and which solvers have found the best plan."""
    best = best_day(problem)
    faults, equal = list(_bound_faults(problem, best)), set()
    for name in SOLVERS:
        unmodelled = features_of(problem) - solver_class(name).VALID_FOR
        budget = Budget(60, workers=1) if name in PROVERS else Budget(work_limit=0.1)
        try:
            result = solve(problem, name, budget, options=OPTIONS.get(name))
        except InputError as error:
            if not unmodelled or not all(feature in str(error) for feature in unmodelled):
                faults.append(f"{name} refuses it: {error}")
            continue
        faults += [f"{name} {fault}" for fault in _result_faults(problem, best, name, result)]
        if _same(result.evaluation and rank_of(result.evaluation), best):
            equal.add(name)
    return faults, equal


def _same(ours, best):
    if ours is None or best is None:
        return ours is best
    return all(abs(one - other) < NOISE for one, other in zip(ours, best, strict=True))


def _result_faults(problem, best, name, result):
    ours = result.evaluation and rank_of(result.evaluation)
    proved = result.is_best or result.status == "infeasible"
    if proved and not _same(ours, best):
        yield f"calls {ours} {result.status}, but the best is {best}"
    if ours and (result.status == "unsafe") != bool(result.evaluation.unsafe):
        yield f"is {result.status}, with the faults {result.evaluation.unsafe}"
    if name in PROVERS and not proved:
        yield f"proves nothing: {ours}, against {best}"
    if ours and not evaluate(problem, result.schedule).valid:
        yield "breaks a rule"
    if ours and not _same(ours, best) and (best is None or ours < tuple(best)):
        yield f"has {ours}, which beats brute force's {best}"
    if best and (result.lower_bound or 0) > best.objective + NOISE:
        yield f"has the bound {result.lower_bound}, above {best}"


def _bound_faults(problem, best):
    if best is None or not (model := Model(problem)).containers:
        return
    if reason := find_infeasibility(model):
        yield f"counting rules it out: {reason}"
        return
    if room.least_left_behind(model) > best.left_worth:
        yield f"the room is said to be less than {best} uses"
    search = Search(model, Budget(workers=1), 0)
    pack_wagons(search, Clock(60))
    least = search.least_aims
    if search.impossible or (least.unmended, least.left) > best[:2]:
        yield f"packing gives {least}, which is worse than {best}"
    for name, cost in _bounds(model, best.left_worth).items():
        if model.costs.objective(cost) > best.objective + NOISE:
            yield f"the {name} bound is {model.costs.objective(cost)}, above {best}"


def _bounds(model, left_worth):
    """Each that declares itself valid, for the plans that leave so much behind."""
    yard, clock = model.yard, Clock(math.inf)
    costs = {"workload": workload.Workload(yard, left_worth).least_cost()}
    if yard.carrying is not None:
        costs["crossings"] = _crossing_bound(model)
    if model.features <= sharing.VALID_FOR and not left_worth:
        costs["sharing"] = sharing.sharing_bound(yard, clock)
        if yard.crane_count > 1:
            alone = solve_each_alone(Search(model, Budget(workers=1), 0), Clock(60))
            costs["sharing, with stretches"] = sharing.sharing_bound(yard, clock, alone)
    if model.features <= instance.VALID_FOR and not left_worth:
        relaxed = instance.relax(yard, list(range(len(yard.tenants))))
        duals = Duals(yard, relaxed)
        multipliers = duals.multipliers()
        cost, _ = Tables(relaxed, yard.max_tenants, clock).solve(multipliers)
        costs["relaxed"] = -(-(cost + duals.constant(multipliers)) // duals.scale)
    return costs


def _crossing_bound(model):
    """It holds for the plans that load as much as a given one, so it is given the fullest."""
    search = Search(model, Budget(workers=1), 0)
    improve(search, Clock(60))
    search.bound = None
    bound_carrying(search, Clock(60))
    return search.bound or 0

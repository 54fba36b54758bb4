"""Solves the phase model: first with few phases for a plan, then with all for a better one."""

from functools import partial

from ortools.sat.python import cp_model

from railcrane.solvers.check.result import Method
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.search import Search
from railcrane.solvers.cpsat.phases import PhaseModel, most_phases
from railcrane.solvers.cpsat.runner import QUICK_START, is_affordable, new_solver, optimise, run

WHOLE_TENANTS_SHARE = 0.3
HINT_SHARE = 0.1
NEIGHBOURHOOD_SHARE = 0.85
"""What goes on searching near the best plan. The rest goes on a search that could prove it."""
# A choice is a lift in a phase, or at a place.
BYTES_PER_CHOICE = 15_000
BUILDING_S_PER_CHOICE = 5e-5


def can_build(search: Search, clock: Clock) -> bool:
    """Whether the model fits in memory, and leaves half the time for solving it."""
    yard = search.yard
    choices = len(yard.lifts) * most_phases(yard) + len(yard.options)
    size_mb = choices * BYTES_PER_CHOICE / 1e6
    return is_affordable(search, clock, size_mb, choices * BUILDING_S_PER_CHOICE)


def improve_by_phases(search: Search, clock: Clock) -> None:
    """Starts from the best plan, if there is one."""
    # On a long train only a single phase, which is one pass for all tenants, gives a plan in time.
    for count in (len(search.yard.tenants), 1):
        if search.best is None:
            _serve_tenants_whole(search, count, clock.portion(WHOLE_TENANTS_SHARE * clock.left))
    if search.settled or clock.expired:
        return
    x = PhaseModel(search.yard, most_phases(search.yard), search.model.horizon)
    offer = partial(_offer, search, x)
    raise_bound = partial(search.raise_bound, method=Method.CPSAT_PHASES)
    if _hint_best(x, search, clock):
        # A lone worker searches neighbourhoods only if it is told to take turns.
        nearby = {"use_lns_only": True, "interleave_search": search.budget.threads == 1}
        turn = clock.portion(NEIGHBOURHOOD_SHARE * clock.left)
        optimise(x.model, offer, raise_bound, search, turn, **QUICK_START, **nearby)
        _hint_best(x, search, clock)
    if not search.settled:
        optimise(x.model, offer, raise_bound, search, clock, **QUICK_START)


def _serve_tenants_whole(search: Search, phase_count: int, clock: Clock) -> None:
    """Look for a plan that serves each tenant in one go.

    This model leaves plans out, so it can give neither a bound nor a proof that none exists.
    """
    x = PhaseModel(search.yard, phase_count, search.model.horizon)
    x.keep_tenants_whole()
    run(new_solver(**QUICK_START), x.model, search, clock, partial(_offer, search, x))


def _hint_best(x: PhaseModel, search: Search, clock: Clock) -> bool:
    """Hint every variable, by solving for those that a plan leaves open. False if that fails."""
    if search.best is None:
        return False
    x.model.clear_hints()
    x.hint(search.best.plan)
    solver = new_solver(**QUICK_START, fix_variables_to_their_hinted_value=True)
    turn = clock.portion(HINT_SHARE * clock.left)
    status = run(solver, x.model, search, turn, partial(_offer, search, x))
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return False
    x.model.clear_hints()
    for index, value in enumerate(solver.response_proto.solution):
        x.model.add_hint(x.model.get_int_var_from_proto_index(index), value)
    return True


def _offer(search: Search, x: PhaseModel, solution: cp_model.CpSolverSolutionCallback) -> None:
    search.offer(x.read(solution), Method.CPSAT_PHASES)

"""Runs CP-SAT so that it keeps to the clock and leaves Ctrl-C to Python."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

from ortools.sat.python import cp_model

from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.search import Search

OnSolution = Callable[[cp_model.CpSolverSolutionCallback], object]

POLL_S = 0.02
# Loading a model and winding down cannot be interrupted, and take longer the larger it is.
UNSTOPPABLE_S_PER_CONSTRAINT = 4e-6
# CP-SAT's deterministic time runs slower than the wall clock on these models.
DETERMINISTIC_TIME_PER_WORK = 0.3
WORKER_MB = 15
WORKER_MB_PER_CONSTRAINT = 0.003
BUILDING_GRACE_S = 0.3
QUICK_START = {"cp_model_probing_level": 0, "symmetry_level": 0}
"""Probing and the search for symmetries can take seconds, which is longer than they save."""
LINEAR = {"linearization_level": 2, **QUICK_START}
"""For a bound that is mostly the linear relaxation's."""


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, on_solution: OnSolution) -> None:
        super().__init__()
        self._on_solution = on_solution

    def on_solution_callback(self) -> None:
        self._on_solution(self)


def is_affordable(search: Search, clock: Clock, size_mb: float, building_s: float) -> bool:
    """Whether a model fits in memory, and can be built in half the time, or in next to none."""
    return size_mb <= search.spare_mb and building_s <= max(clock.left / 2, BUILDING_GRACE_S)


def new_solver(**parameters: int) -> cp_model.CpSolver:
    """Make a CP-SAT solver, with parameters by CP-SAT's own names."""
    solver = cp_model.CpSolver()
    for name, value in parameters.items():
        setattr(solver.parameters, name, value)
    return solver


def optimise(
    model: cp_model.CpModel,
    on_solution: OnSolution,
    on_bound: Callable[[int], None] | None,
    search: Search,
    clock: Clock,
    **parameters: int,
) -> None:
    """Solve a model of the search's problem, passing on its solutions and its bounds."""
    solver = new_solver(**parameters)
    if on_bound:
        solver.best_bound_callback = lambda bound: on_bound(math.floor(bound))
    status = run(solver, model, search, clock, on_solution)
    if status == cp_model.INFEASIBLE:
        search.rule_out()
    elif status == cp_model.OPTIMAL and on_bound:
        on_bound(round(solver.objective_value))


def run(
    solver: cp_model.CpSolver,
    model: cp_model.CpModel,
    search: Search,
    clock: Clock,
    on_solution: OnSolution,
    seed: int | None = None,
) -> cp_model.CpSolverStatus:
    """Solve within the clock's limit, and stop when it is stopped. `seed` replaces the search's."""
    margin_s = len(model.proto.constraints) * UNSTOPPABLE_S_PER_CONSTRAINT
    parameters = solver.parameters
    parameters.catch_sigint_signal = False
    parameters.random_seed = search.seed if seed is None else seed
    # CP-SAT ignores its own max_memory_in_mb, and each worker has a copy of the model.
    worker_mb = WORKER_MB + len(model.proto.constraints) * WORKER_MB_PER_CONSTRAINT
    parameters.num_workers = max(min(search.budget.threads, int(search.spare_mb / worker_mb)), 1)
    if (
        clock.expired
        or search.memory.is_spent()
        or (not clock.counts_work and clock.left < 2 * margin_s)
    ):
        return cp_model.UNKNOWN
    if clock.counts_work:
        parameters.max_deterministic_time = clock.left * DETERMINISTIC_TIME_PER_WORK
    else:
        parameters.max_time_in_seconds = clock.left - margin_s
    with ThreadPoolExecutor(1) as pool:
        solving = pool.submit(solver.solve, model, _Listener(on_solution))
        try:
            while not wait([solving], POLL_S).done:
                is_needless = search.settled and not clock.counts_work
                if clock.expired or is_needless or search.memory.is_spent():
                    solver.stop_search()
        finally:
            solver.stop_search()
    status = solving.result()
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refused the model: {model.validate()}")
    clock.spend(solver.deterministic_time / DETERMINISTIC_TIME_PER_WORK)
    return status

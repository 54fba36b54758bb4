"""The least time and memory in which a solver can set a problem out, plan it and have it checked.

None of that can be cut short, so a limit below it is refused beforehand. The figures are fitted to
the `largest` benchmark, with room to spare. Only lists far beyond a real train's come near them.
"""

import math

from railcrane.solvers.core.memory import BYTES_PER_OPTION
from railcrane.solvers.core.tables.places import most_options
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.features import (
    CARRYING,
    CRANE_LAYOUT,
    METRES,
    SHARED_WAGONS,
    features_of,
)
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.wording import phrase
from railcrane.solvers.registry import BASELINES

SECONDS_PER_LIFT = 2.5e-4
SECONDS_PER_OPTION = 2.5e-7
SECONDS_PER_ROUTE = 3e-7
ALLOWED_OVERRUN_S = 0.5
BYTES_PER_LIFT = 30_000
BYTES_PER_ROUTE = 45
PYTHON_MB = 230
"""With the kernels and the charts."""
OR_TOOLS_MB = {"cpsat": 90, "nmip": 90, "milp": 230}
"""For `milp`, in two processes."""
LEAST_FOR_EXACT_MB = 320
"""It turns to OR-Tools only where its tables leave room for that."""


PROVABLE_FOR = SHARED_WAGONS | METRES | CRANE_LAYOUT | {"priority"}
PROVABLE_LIFTS = 80
PROVABLE_TENANTS = 7
PROVABLE_LIFTS_OF_ANY_YARD = 12


def is_likely_proved(problem: Problem) -> bool:
    """Say whether `exact` usually proves a problem of this kind and size, in its usual time."""
    lifts = len(problem.past.pending)
    is_small = lifts <= PROVABLE_LIFTS and len(problem.tenants) <= PROVABLE_TENANTS
    is_tiny = lifts <= PROVABLE_LIFTS_OF_ANY_YARD and not problem.layout.has_stacks
    return is_tiny or (is_small and features_of(problem) <= PROVABLE_FOR)


class LimitError(InputError):
    """A limit on time or memory cannot be kept."""


def require_limits(problem: Problem, solver: str, budget: Budget) -> None:
    """Raise LimitError if a limit is too low for a list, with the least that would do."""
    lifts = len(problem.past.pending)
    # A baseline makes a second model, with a route for each lift at each wagon.
    has_two_models = solver in BASELINES
    options = most_options(problem) * (1 + has_two_models)
    routed_models = bool(features_of(problem) & CARRYING) + has_two_models
    routes = lifts * len(problem.wagons) * routed_models

    tables = lifts * BYTES_PER_LIFT + options * BYTES_PER_OPTION + routes * BYTES_PER_ROUTE
    least_mb = 10 * math.ceil((PYTHON_MB + OR_TOOLS_MB.get(solver, 0) + tables / 1e6) / 10)
    least_mb = max(least_mb, LEAST_FOR_EXACT_MB if solver == "exact" else 0)
    needed_s = lifts * SECONDS_PER_LIFT + options * SECONDS_PER_OPTION + routes * SECONDS_PER_ROUTE

    needs = {}
    if not budget.work_limit and budget.time_limit < needed_s - ALLOWED_OVERRUN_S:
        needs["time_limit"] = math.ceil(10 * (needed_s - ALLOWED_OVERRUN_S)) / 10
    if budget.memory_mb < least_mb:
        needs["memory_mb"] = least_mb
    if needs:
        raise LimitError(
            phrase(
                "{given} cannot be kept: solver={solver} needs at least {least} for this list",
                given=" ".join(f"{name}={getattr(budget, name):g}" for name in needs),
                solver=solver,
                least=" ".join(f"{name}={value:g}" for name, value in needs.items()),
            )
        )

"""The solvers by name. Each is imported only when it is asked for."""

from collections.abc import Mapping
from dataclasses import fields
from importlib import import_module
from typing import TYPE_CHECKING

from railcrane.solvers.model.errors import InputError, did_you_mean, require_choice
from railcrane.solvers.model.wording import phrase

if TYPE_CHECKING:
    from railcrane.solvers.core.search import Solver

SOLVERS = {
    "exact": "railcrane.solvers.portfolio:Exact",
    "anneal": "railcrane.solvers.anneal.solver:Anneal",
    "cpsat": "railcrane.solvers.cpsat.solver:CpSat",
    "ga": "railcrane.solvers.paper.ga.solver:Genetic",
    "milp": "railcrane.solvers.paper.mip.milp:Milp",
    "nmip": "railcrane.solvers.paper.mip.nmip:Nmip",
    "sweep": "railcrane.solvers.rules.solver:Sweep",
    "by_tenant": "railcrane.solvers.rules.solver:ByTenant",
    "fcfs": "railcrane.solvers.baseline:FirstComeFirstServed",
    "nearest": "railcrane.solvers.baseline:Nearest",
}
BASELINES = ("fcfs", "nearest")
"""How a terminal works without a planner."""
POLICIES = ("plan", *BASELINES, "live", "hindsight")
"""The ways to work a day as it happens."""
GENERAL_SOLVERS = ("exact", "anneal", "cpsat")
"""These take every rule, and search among revisions for the one that changes least."""


def solver_class(name: str) -> "type[Solver]":
    """A solver's class by name. Only that solver is imported."""
    require_choice("solver", name, SOLVERS)
    module, _, attribute = SOLVERS[name].partition(":")
    return getattr(import_module(module), attribute)


def create_solver(name: str, options: Mapping[str, object]) -> "Solver":
    """A solver with its options. Raises InputError for one that it does not have."""
    kind = solver_class(name)
    known = [field.name for field in fields(kind)]  # type: ignore[arg-type]
    for option in options:
        if option not in known:
            raise InputError(
                phrase(
                    "solver={name} has no option '{option}'{hint}",
                    name=name,
                    option=option,
                    hint=did_you_mean(option, known),
                )
            )
    return kind(**options)

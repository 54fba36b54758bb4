"""The solvers by name. Each is imported only when it is asked for."""

from collections.abc import Mapping
from dataclasses import fields
from importlib import import_module
from typing import TYPE_CHECKING

from solvers.core.errors import InputError, did_you_mean, require_choice

if TYPE_CHECKING:
    from solvers.core.search import Solver

SOLVERS = {
    "exact": "solvers.exact.solver:Exact",
    "anneal": "solvers.anneal.solver:Anneal",
    "cpsat": "solvers.cpsat.solver:CpSat",
    "ga": "solvers.ga.solver:Genetic",
    "milp": "solvers.mip.milp:Milp",
    "nmip": "solvers.mip.nmip:Nmip",
    "sweep": "solvers.rules:Sweep",
    "by_tenant": "solvers.rules:ByTenant",
}


def solver_class(name: str) -> type:
    require_choice("solver", name, SOLVERS)
    module, _, attribute = SOLVERS[name].partition(":")
    return getattr(import_module(module), attribute)


def create_solver(name: str, options: Mapping[str, object]) -> "Solver":
    kind = solver_class(name)
    known = [field.name for field in fields(kind)]
    for option in options:
        if option not in known:
            raise InputError(f"solver={name} has no option '{option}'{did_you_mean(option, known)}")
    return kind(**options)

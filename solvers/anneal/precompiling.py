"""Compiles the moves on a second core. They take as long as all other kernels together."""

from functools import partial
from typing import Any

from railcrane.solvers.anneal.chain import Weights, new_chain
from railcrane.solvers.anneal.one_crane import anneal_one
from railcrane.solvers.anneal.several_cranes import anneal_many
from railcrane.solvers.core.jit import IS_DISABLED, compile_aside, signature_of
from railcrane.solvers.core.randomness import new_random_state
from railcrane.solvers.core.search import Search
from railcrane.solvers.core.tables.yard import Yard

TWO_COMPILERS_MB = 1000


def compile_moves_aside(search: Search) -> bool:
    """Have another process compile the annealer's moves.

    Returns whether that has begun, which it does once for each kind of yard.
    """
    yard = search.yard
    budget = search.budget
    if IS_DISABLED or budget.threads == 1 or budget.memory_mb < TWO_COMPILERS_MB:
        return False
    return compile_aside(moves_for(yard), _signature(yard), partial(_compile_moves, yard))


def moves_for(yard: Yard) -> Any:
    """The kernel that makes the annealer's moves in this yard."""
    return anneal_one if yard.crane_count == 1 and yard.carrying is None else anneal_many


def _compile_moves(yard: Yard) -> None:
    moves_for(yard).compile(_signature(yard))


def _signature(yard: Yard) -> tuple[Any, ...]:
    weights = Weights(*[1.0] * len(Weights._fields))
    chain = new_chain(yard, new_random_state(0))
    return signature_of(moves_for(yard), yard, chain, weights, 1.0, 1)

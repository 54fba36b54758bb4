"""Compiles the proof's kernels ahead of need, while another process compiles the moves."""

import math

from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.generate.generator import Recipe, generate
from railcrane.solvers.proof.beam.search import Beam
from railcrane.solvers.proof.bundle import Bundle
from railcrane.solvers.proof.duals import Duals
from railcrane.solvers.proof.instance import relax
from railcrane.solvers.proof.recurrence import INFINITE
from railcrane.solvers.proof.tables import Tables


def compile_proof() -> None:
    """Compile the proof's kernels.

    Their types are the same for every yard, so a tiny one will do.
    """
    yard = Model(generate(Recipe(unloads=3, loads=3, tenants=1, destinations=1))).yard
    instance = relax(yard, [0])
    clock = Clock(math.inf)
    tables = Tables(instance, yard.max_tenants, clock)
    duals = Duals(yard, instance)
    cost, walk = tables.solve(duals.multipliers())
    tables.prune(duals.multipliers(), INFINITE // 2)
    Bundle(duals, 1.0, []).step(walk, cost)
    Beam(tables, duals, 1, False, clock).search(INFINITE // 2)

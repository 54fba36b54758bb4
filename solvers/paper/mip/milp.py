"""The paper's linear model, on SCIP or HiGHS."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

from ortools.linear_solver.python import model_builder

from railcrane.solvers.check.result import Method
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.search import Search
from railcrane.solvers.model.errors import InputError, require_choice
from railcrane.solvers.model.features import PAPER, Features
from railcrane.solvers.model.wording import phrase
from railcrane.solvers.paper.mip.backend import solve_apart
from railcrane.solvers.paper.mip.export import as_lp, as_mps
from railcrane.solvers.paper.mip.formulation import Formulation, require_fit

# The MIP solvers work in floating point, so their bounds are trusted only this far.
RELATIVE_ERROR = 1e-7
ABSOLUTE_ERROR = 1e-3


@dataclass(frozen=True)
class Milp:
    backend: str = "scip"
    export: str | None = None
    """A .mps or .lp file to write the model to."""

    VALID_FOR: ClassVar[Features] = PAPER

    def __post_init__(self) -> None:
        require_choice("solver.backend", self.backend, ("scip", "highs"))
        if self.export is not None:
            require_choice("the ending of solver.export", Path(self.export).suffix, (".mps", ".lp"))

    def run(self, search: Search, clock: Clock) -> None:
        """Build the linear model, export it if asked, and solve it."""
        require_fit(search, "milp")
        model = model_builder.Model()
        # An export has to be whole, however short the time limit.
        paper = _formulate(model, search, Clock(math.inf) if self.export else clock)
        if self.export:
            _export(model, paper, search, Path(self.export).expanduser())
        if clock.expired:
            return
        model.minimize(paper.cost)
        mps = as_mps(model.export_to_proto())
        answer = solve_apart(mps, self.backend, search.seed, clock, search.memory)
        if answer.values:
            search.offer(paper.read(lambda variable: answer.values[variable.name]), Method.MILP)
        if answer.infeasible:
            search.rule_out()
        elif math.isfinite(answer.bound):
            error = ABSOLUTE_ERROR + RELATIVE_ERROR * abs(answer.bound)
            search.raise_bound(max(math.ceil(answer.bound - error), 0), Method.MILP)


def _formulate(model: model_builder.Model, search: Search, clock: Clock) -> Formulation:
    paper = Formulation(model, search, model.new_num_var)
    x = paper.x
    position = [sum(paper.place[p] * x[i, p] for p in paper.options[i]) for i in paper.lifts]
    for i, j in paper.pairs(clock):
        for (m, n), both in paper.products(i, j).items():
            model.add(x[i, m] + x[j, n] - both <= 1)  # (16)
            model.add(2 * both <= x[i, m] + x[j, n])  # (17), with its signs corrected
        for one, other in ((i, j), (j, i)):
            travel = model.new_num_var(0, math.inf, f"T_{one}_{other}")  # (12)
            model.add(position[other] - position[one] <= travel)  # (18)
            model.add(position[one] - position[other] <= travel)  # (19)
            paper.separate(one, other, travel)  # (20)
    return paper


def _export(model: model_builder.Model, paper: Formulation, search: Search, path: Path) -> None:
    """Write the model with the objective in seconds, as Railcrane reports it."""
    alpha = search.model.problem.alpha
    tick_s = search.model.ticks.seconds(1)
    model.minimize(tick_s * (alpha * (sum(paper.f) - sum(paper.s)) + (1 - alpha) * paper.e))
    text = (as_lp if path.suffix == ".lp" else as_mps)(model.export_to_proto())
    partial = path.with_name(f".{path.name}.partial")
    try:
        if path.exists() and not all(name in path.read_bytes() for name in (b"Y_0", b"F_0")):
            raise InputError(
                phrase(
                    "solver.export: {path} is not a model that Railcrane wrote; move it", path=path
                )
            )
        partial.write_text(text, encoding="ascii")
        partial.replace(path)
    except OSError as error:
        raise InputError(
            phrase(
                "solver.export: cannot write {path}: {strerror}", path=path, strerror=error.strerror
            )
        ) from error

"""The process that `backend` starts. It winds up when its standard input is closed."""

import json
import os
import sys
import threading
import time
from datetime import timedelta
from pathlib import Path

from ortools.math_opt.io.python import mps_converter
from ortools.math_opt.python import mathopt
from ortools.util.python.solve_interrupter import SolveInterrupter

SOLVERS = {"scip": mathopt.SolverType.GSCIP, "highs": mathopt.SolverType.HIGHS}
# Solvers overshoot, and handing over the answer takes time; both grow with the model.
MARGIN_S_PER_VARIABLE = 1e-5


def main(folder: Path) -> None:
    """Solve the request in a folder, and write the answer there."""
    request = json.loads((folder / "request.json").read_text())
    model = mathopt.Model.from_model_proto(mps_converter.mps_to_model_proto(request["mps"]))
    parameters = mathopt.SolveParameters(
        random_seed=request["seed"], relative_gap_tolerance=0, node_limit=request.get("nodes")
    )
    if "until" in request:
        margin_s = model.get_num_variables() * MARGIN_S_PER_VARIABLE
        parameters.time_limit = timedelta(seconds=max(request["until"] - margin_s - time.time(), 0))
    interrupter = SolveInterrupter()
    threading.Thread(target=_interrupt_at_end_of_input, args=[interrupter], daemon=True).start()
    result = mathopt.solve(
        model, SOLVERS[request["backend"]], params=parameters, interrupter=interrupter
    )
    values = result.variable_values() if result.has_primal_feasible_solution() else {}
    reasons = mathopt.TerminationReason
    answer = {
        "values": {variable.name: value for variable, value in values.items()},
        "bound": result.best_objective_bound(),
        # Every variable in the objective is bounded, so the model is never unbounded.
        "infeasible": result.termination.reason
        in (reasons.INFEASIBLE, reasons.INFEASIBLE_OR_UNBOUNDED),
    }
    (folder / "partial").write_text(json.dumps(answer))
    (folder / "partial").replace(folder / "answer.json")


def _interrupt_at_end_of_input(interrupter: SolveInterrupter) -> None:
    os.read(sys.stdin.fileno(), 1)
    interrupter.interrupt()


if __name__ == "__main__":
    main(Path(sys.argv[1]))

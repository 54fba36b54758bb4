"""Makes the list by which the simulator can replay a shift as it was worked."""

from dataclasses import replace

from railcrane.solvers.check.evaluation import carrying_s
from railcrane.solvers.model.cargo.cancelling import without_moves
from railcrane.solvers.model.equipment import LONGEST_LIFT_S
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.problem_data import ProblemData
from railcrane.solvers.model.revision.revise import without_idle_waits
from railcrane.solvers.model.revision.situation import Situation


def as_recorded(problem: Problem, situation: Situation) -> ProblemData:
    """Make the list with the true times, without the trucks that never came."""
    handling_s = {}
    for lift in problem.replan.done:
        taken_s = round(lift.end_s - lift.start_s - carrying_s(problem, lift))
        handling_s[lift.container.key] = min(max(taken_s, 1), LONGEST_LIFT_S)
    absent = [x for x in problem.past.pending if x.has_truck and x.key not in situation.arrived_s]
    rows = [
        replace(unit, handling_s=handling_s.get(unit.key, unit.handling_s))
        for unit in without_moves(problem.containers, absent)
    ]
    return ProblemData(problem.wagons, without_idle_waits(rows), priorities=problem.priorities)

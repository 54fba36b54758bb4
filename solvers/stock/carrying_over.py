"""The stock at the end of a day, as the rows that the next day starts from."""

from railcrane.solvers.model.cargo.facts import stated_facts
from railcrane.solvers.model.equipment import Container, Move
from railcrane.solvers.model.problem_data import ProblemData
from railcrane.solvers.model.schedule import Schedule
from railcrane.solvers.model.wording import DAY_S


def next_days_stock(problem: ProblemData, schedule: Schedule) -> list[Container]:
    """List the units in the stacks after a schedule, by place, with times from a day later."""
    stock = problem.stock.after(sorted(schedule, key=lambda lift: lift.start_s))
    leaves_s = {x.name: x.leaves_s for x in problem.containers if x.leaves_s is not None}
    as_listed = {(unit.name, unit.stack_place): unit.stack for unit in problem.containers}
    rows = []
    for name, place in sorted(stock.place_of.items(), key=lambda pair: [x or 0 for x in pair[1]]):
        known = stated_facts(stock.units[name])
        if name in leaves_s:
            known["leaves_s"] = max(round(leaves_s[name]) - DAY_S, 0)
        rows.append(
            Container(name, Move.STORED, stack=as_listed.get((name, place), str(place)), **known)
        )
    return rows

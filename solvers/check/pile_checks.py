"""The checker's rules for the stacks: what is there to pick up, and where there is room."""

from collections import defaultdict
from collections.abc import Iterator

from railcrane.solvers.check.violation import TOLERANCE, Violation
from railcrane.solvers.model.cargo.piles import pile_of, tier_of
from railcrane.solvers.model.equipment import Container
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift, Schedule
from railcrane.solvers.model.wording import phrase


def check_piles(problem: Problem, planned: Schedule) -> Iterator[Violation]:
    """Check the rules for the stacks. The planned lifts must be in the order of time."""
    at_stacks = [lift for lift in (*problem.past.lifts, *planned) if lift.container.stack]
    left_s = {lift.container: lift.end_s for lift in at_stacks}
    leaving = defaultdict(list)
    for unit in (unit for unit in problem.containers if unit.leaves_stack):
        leaving[pile_of(unit)].append(unit)
    for lift in problem.past.ahead(at_stacks):
        if lift.container.leaves_stack:
            yield from _pick_up(problem, lift, at_stacks)
        elif pile := pile_of(lift.container):
            yield from _set_down(problem, lift, leaving[pile], left_s)


def _pick_up(problem: Problem, lift: Lift, lifts: list[Lift]) -> Iterator[Violation]:
    if first := problem.piles.first_row.get(lift.container):
        ends_s = (other.end_s for other in lifts if other.container == first)
        if lift.start_s < min(ends_s, default=float("inf")) - TOLERANCE:
            taken = phrase("{first} is picked up at {stack}", first=first.name, stack=first.stack)
            yield Violation(
                "set down first", phrase("{taken} before it has been set down there", taken=taken)
            )


def _set_down(
    problem: Problem, lift: Lift, leaving: list[Container], left_s: dict[Container, float]
) -> Iterator[Violation]:
    """A unit that is left behind may lie under its place, but not in it."""
    unit = lift.container
    for other in (other for other in leaving if other.name != unit.name):
        if other in left_s:
            is_early = tier_of(other) <= tier_of(unit) and lift.start_s < left_s[other] - TOLERANCE
        else:
            is_early = tier_of(other) == tier_of(unit) and other in problem.past.pending
        if is_early:
            put = phrase("{name} is set down at {stack}", name=unit.name, stack=unit.stack)
            yield Violation(
                "pile",
                phrase(
                    "{put} before {other} has left {stack}",
                    put=put,
                    other=other.name,
                    stack=other.stack,
                ),
            )

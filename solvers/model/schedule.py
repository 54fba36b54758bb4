"""A hoist is what a crane lifts at once: one container, or the two of a twin lift."""

from collections.abc import Iterable
from dataclasses import replace

from railcrane.solvers.model.problem import Lift, Problem

Hoist = list[Lift]


def hoists_of(lifts: Iterable[Lift], twin_lift: bool = True) -> list[Hoist]:
    """The hoists of a schedule, in its order. Without `twin_lift`, each lift is one."""
    hoists: list[Hoist] = []
    last: dict[int, Hoist] = {}
    for lift in lifts:
        before = last.get(lift.crane, [])
        if twin_lift and len(before) == 1 and before[0].hoist == lift.hoist:
            before.append(lift)
        else:
            last[lift.crane] = [lift]
            hoists.append(last[lift.crane])
    return hoists


def by_crane(hoists: Iterable[Hoist]) -> dict[int, list[Hoist]]:
    """Each crane's hoists in their order, by its number from the lowest."""
    own: dict[int, list[Hoist]] = {}
    for hoist in hoists:
        own.setdefault(hoist[0].crane, []).append(hoist)
    return dict(sorted(own.items()))


def with_whole_hoists(problem: Problem, planned: Iterable[Lift]) -> Problem:
    """The problem in which, if one half of a planned twin lift has been made, so has the other."""
    made = {lift.hoist for lift in problem.replan.done}
    halves = [x for x in planned if x.hoist in made and x.container in problem.past.pending]
    if not (problem.crane.twin_lift and halves):
        return problem
    return replace(problem, replan=replace(problem.replan, done=(*problem.replan.done, *halves)))

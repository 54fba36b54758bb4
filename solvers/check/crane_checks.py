"""The checker's rules for cranes: lift times, twin lifts, travel, reach and interference."""

from collections.abc import Iterator
from itertools import combinations, pairwise

from railcrane.solvers.check.violation import TOLERANCE, Violation
from railcrane.solvers.model.geometry import Place, deck_of, weight_of
from railcrane.solvers.model.hoists import Hoist, by_crane, hoists_of
from railcrane.solvers.model.past import Station
from railcrane.solvers.model.problem import Lift, Problem, Schedule

MOST_CLASHES = 20


def check_cranes(problem: Problem, planned: Schedule) -> Iterator[Violation]:
    """The planned lifts must be in the order of time."""
    last_made = {lift.crane: lift for lift in problem.past.lifts}
    for crane, hoists in by_crane(hoists_of(planned, problem.crane.twin_lift)).items():
        # A plan that is stopped between the halves of a twin lift has that lift under way.
        is_under_way = crane in last_made and last_made[crane].hoist == hoists[0][0].hoist
        if problem.crane.twin_lift and is_under_way:
            hoists[0].insert(0, last_made[crane])
        for hoist in hoists:
            yield from _lift_time(problem, hoist)
            yield from _twin(problem, hoist)
            if hoist[0] != last_made.get(crane):
                yield from _after_the_past(problem, hoist[0])
        for before, hoist in pairwise(hoists):
            free = Station(problem.layout.at(before[0].wagon), before[0].end_s)
            yield from _travel(problem, free, hoist[0])
    for lift in planned:
        yield from _reach(problem, lift)
    yield from _interference(problem, planned)


def _lift_time(problem: Problem, hoist: Hoist) -> Iterator[Violation]:
    needed_s = max(problem.lift_time_s(lift.container) for lift in hoist)
    taken_s = hoist[0].end_s - hoist[0].start_s
    if abs(taken_s - needed_s) > TOLERANCE:
        name = hoist[0].container.name
        yield Violation("lift time", f"{name} takes {needed_s:g} s, not {taken_s:g} s")


def _travel(problem: Problem, free: Station, lift: Lift) -> Iterator[Violation]:
    layout = problem.layout
    arrival_s = free.free_s + abs(layout.at(lift.wagon) - free.at) * layout.pace_s
    if lift.start_s < arrival_s - TOLERANCE:
        rule = "one lift at a time" if lift.start_s < free.free_s else "travel time"
        starts = f"{lift.container.name} starts at {problem.moment(lift.start_s)}"
        arrives = f"the crane is free at {lift.wagon} at {problem.moment(arrival_s)}"
        yield Violation(rule, f"{starts}; {arrives}")


def _twin(problem: Problem, hoist: Hoist) -> Iterator[Violation]:
    if len(hoist) == 1:
        return
    wagon = hoist[0].wagon
    units = [lift.container for lift in hoist]
    stood = problem.past.arrived[wagon]
    front, *_, rear = sorted(
        stood.get(lift.container) or Place(lift.offset_ft or 0, 20, lift.tier or 1)
        for lift in hoist
    )
    in_line = front.end_ft == rear.offset_ft and front.tier == rear.tier
    on_one_deck = deck_of(wagon, front) == deck_of(wagon, rear)
    most_t = problem.crane.max_lift_t
    faults = {
        "are not both 20 ft": [unit.size for unit in units] != [20, 20],
        "belong to different tenants": len({unit.tenant for unit in units}) > 1,
        "are an unload and a load": len({unit.move for unit in units}) > 1,
        "do not stand end to end on one deck": not (in_line and on_one_deck),
        "are not both weighed": any(map(problem.is_unweighed, units)),
        f"weigh more than {most_t:g} t": weight_of(units) > most_t,
    }
    names = " and ".join(unit.name for unit in units)
    for fault, applies in faults.items():
        if applies:
            yield Violation("twin lift", f"{names} {fault}")


def _reach(problem: Problem, lift: Lift) -> Iterator[Violation]:
    name = lift.container.name
    crane = lift.crane
    if crane > problem.crane.count:
        yield Violation("crane", f"{name} is lifted by crane {crane} of {problem.crane.count}")
    elif problem.crane.reach:
        first, last = problem.crane.reach[crane - 1]
        if not first <= lift.wagon.position <= last:
            yield Violation("reach", f"crane {crane} does not reach {name} at {lift.wagon}")


def _after_the_past(problem: Problem, lift: Lift) -> Iterator[Violation]:
    """Time has passed, the crane has to get there, and the other cranes have to be clear."""
    layout = problem.layout
    name = lift.container.name
    if problem.replan.done and lift.start_s < problem.past.latest_s - TOLERANCE:
        yield Violation("lifts already made", f"{name} starts before them")
    for crane, station in problem.past.stations.items():
        if crane == lift.crane:
            yield from _travel(problem, station, lift)
            continue
        ahead = station.at - layout.at(lift.wagon) + layout.spacing * (lift.crane - crane)
        overlap = ahead if crane < lift.crane else -ahead
        if overlap > 0 and lift.start_s < station.free_s + overlap * layout.pace_s - TOLERANCE:
            lifts = f"crane {lift.crane} lifts {name} at {lift.wagon}"
            yield Violation("crane gap", f"{lifts} before crane {crane} can be clear of it")


def _interference(problem: Problem, planned: Schedule) -> Iterator[Violation]:
    """The rule of Bierwirth and Meisel (2009), for every two lifts by different cranes."""
    if problem.crane.count == 1:
        return
    import numpy as np  # only here, so that `import railcrane` is quick

    layout = problem.layout
    rows = [(lift.crane, layout.at(lift.wagon), lift.start_s, lift.end_s) for lift in planned]
    crane, at, start, end = np.array(rows, float).reshape(-1, 4).T
    for lower, upper in combinations(range(1, problem.crane.count + 1), 2):
        one, other = np.ix_(np.flatnonzero(crane == lower), np.flatnonzero(crane == upper))
        overlap = at[one] - at[other] + layout.spacing * (upper - lower)
        apart_s = np.maximum(start[other] - end[one], start[one] - end[other])
        clash = (overlap > 0) & (apart_s < overlap * layout.pace_s - TOLERANCE)
        for row, column in np.argwhere(clash)[:MOST_CLASHES]:
            first = planned[one[row, 0]]
            second = planned[other[0, column]]
            yield Violation(
                "crane gap",
                f"crane {lower} lifts {first.container.name} at {first.wagon} too close to "
                f"crane {upper}, which lifts {second.container.name} at {second.wagon}",
            )

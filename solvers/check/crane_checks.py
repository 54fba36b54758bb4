"""The checker's rules for cranes: lift times, twin lifts, travel, reach and interference."""

from collections.abc import Iterable, Iterator
from itertools import combinations, pairwise
from typing import Any

from railcrane.solvers.check.violation import TOLERANCE, Violation
from railcrane.solvers.model.cargo.geometry import Place, deck_of, weight_of
from railcrane.solvers.model.layout import Point
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Hoist, Lift, Schedule, by_crane, hoists_of
from railcrane.solvers.model.terminal import Outage
from railcrane.solvers.model.wording import phrase, series

MOST_CLASHES = 20


def check_cranes(problem: Problem, planned: Schedule) -> Iterator[Violation]:
    """Check the rules for cranes. The planned lifts must be in the order of time."""
    last_made = problem.past.last
    out = problem.crane.out
    for crane, hoists in by_crane(hoists_of(planned, problem.crane.twin_lift)).items():
        # A plan that is stopped between the halves of a twin lift has that lift under way.
        is_under_way = crane in last_made and last_made[crane].hoist == hoists[0][0].hoist
        if problem.crane.twin_lift and is_under_way:
            hoists[0].insert(0, last_made[crane])
        for hoist in hoists:
            yield from _lift_time(problem, hoist)
            yield from _twin(problem, hoist)
            if hoist[0] != last_made.get(crane) and not any(check_outages(problem, out, hoist[0])):
                yield from _after_the_past(problem, hoist[0])
        for before, hoist in pairwise(hoists):
            _, setdown = problem.layout.ends_of(before[0])
            pickup, _ = problem.layout.ends_of(hoist[0])
            travel_s = drive_s(problem, setdown, pickup)
            yield from _travel(problem, before[0].end_s, travel_s, hoist[0])
    for lift in planned:
        yield from _reach(problem, lift)
        yield from check_outages(problem, out, lift)
    yield from _interference(problem, planned)


def run_s(problem: Problem, distance: Any) -> Any:
    """The gantry's seconds for a distance along the rail, or for an array of them."""
    return distance * problem.layout.pace_s + problem.crane.start_stop_s * (distance > 0)


def drive_s(problem: Problem, source: Point, target: Point) -> float:
    """The longer of the gantry's seconds and the trolley's."""
    along_s = run_s(problem, abs(source.along - target.along))
    return max(along_s, abs(source.across_s - target.across_s))


def _where(lift: Lift) -> str:
    return series([lift.wagon or phrase("stack place {stack}", stack=lift.stack_name)])


def _lift_time(problem: Problem, hoist: Hoist) -> Iterator[Violation]:
    handling_s = max(problem.lift_time_s(lift.container) for lift in hoist)
    carry_s = drive_s(problem, *problem.layout.ends_of(hoist[0]))
    needed_s = handling_s + carry_s
    taken_s = hoist[0].end_s - hoist[0].start_s
    if abs(taken_s - needed_s) > TOLERANCE:
        takes = phrase(
            "{name} takes {needed_s:g} s", name=hoist[0].container.name, needed_s=needed_s
        )
        if carry_s:
            takes = phrase("{takes} with {carry_s:g} s of carrying", takes=takes, carry_s=carry_s)
        yield Violation(
            "lift time", phrase("{takes}, not {taken_s:g} s", takes=takes, taken_s=taken_s)
        )


def _travel(problem: Problem, free_s: float, travel_s: float, lift: Lift) -> Iterator[Violation]:
    if lift.start_s < free_s + travel_s - TOLERANCE:
        rule = "one lift at a time" if lift.start_s < free_s else "travel time"
        unit = lift.container
        where = _where(lift)
        if unit.leaves_stack and lift.stack_name:
            where = phrase("stack place {stack}", stack=lift.stack_name)
        starts = phrase(
            "{name} starts at {start}", name=unit.name, start=problem.moment(lift.start_s)
        )
        arrives = phrase(
            "the crane is free at {where} at {free}",
            where=where,
            free=problem.moment(free_s + travel_s),
        )
        yield Violation(rule, phrase("{starts}; {arrives}", starts=starts, arrives=arrives))


def _twin(problem: Problem, hoist: Hoist) -> Iterator[Violation]:
    if len(hoist) == 1:
        return
    wagon = hoist[0].wagon
    units = [lift.container for lift in hoist]
    names = series((unit.name for unit in units), phrase(" and "))
    if wagon is None or any(unit.stack for unit in units):
        yield Violation(
            "twin lift", phrase("{names} are not both between a wagon and a truck", names=names)
        )
        return
    stood = problem.past.arrived[wagon]
    front, *_, rear = sorted(
        stood.get(lift.container) or Place(lift.offset_ft or 0, 20, lift.tier or 1)
        for lift in hoist
    )
    in_line = front.end_ft == rear.offset_ft and front.tier == rear.tier
    on_one_deck = deck_of(wagon, front) == deck_of(wagon, rear)
    most_t = problem.crane.max_lift_t
    faults = {
        phrase("are not both 20 ft"): [unit.size for unit in units] != [20, 20],
        phrase("belong to different tenants"): len({unit.tenant for unit in units}) > 1,
        phrase("are an unload and a load"): len({unit.move for unit in units}) > 1,
        phrase("do not stand end to end on one deck"): not (in_line and on_one_deck),
        phrase("are not both weighed"): any(map(problem.is_unweighed, units)),
        phrase("weigh more than {most_t:g} t", most_t=most_t): weight_of(units) > most_t,
    }
    for fault, applies in faults.items():
        if applies:
            yield Violation("twin lift", phrase("{names} {fault}", names=names, fault=fault))


def _reach(problem: Problem, lift: Lift) -> Iterator[Violation]:
    name = lift.container.name
    crane = lift.crane
    if (pinned := lift.container.pinned_crane) not in (None, crane):
        yield Violation(
            "pinned crane",
            phrase(
                "{name} is pinned to crane {pinned}, not to crane {crane}",
                name=name,
                pinned=pinned,
                crane=crane,
            ),
        )
    if crane > problem.crane.count:
        yield Violation(
            "crane",
            phrase(
                "{name} is lifted by crane {crane} of {count}",
                name=name,
                crane=crane,
                count=problem.crane.count,
            ),
        )
    elif not all(problem.layout.reaches(crane, end) for end in problem.layout.ends_of(lift)):
        stack = (
            phrase(" and {stack}", stack=lift.stack_name) if lift.wagon and lift.stack_name else ""
        )
        yield Violation(
            "reach",
            phrase(
                "crane {crane} does not reach {name} at {where}{stack}",
                crane=crane,
                name=name,
                where=_where(lift),
                stack=stack,
            ),
        )


def check_outages(problem: Problem, outages: Iterable[Outage], lift: Lift) -> Iterator[Violation]:
    """Check that a broken crane makes no lift, and that the others keep to their side of it."""
    layout = problem.layout
    name = lift.container.name
    for outage in outages:
        if outage.until_s is not None and lift.start_s >= outage.until_s - TOLERANCE:
            continue
        crane = outage.crane
        apart = lift.crane - crane
        nearest = layout.at_position(outage.at) + layout.spacing * apart
        if not apart:
            yield Violation(
                "crane out",
                phrase("{name} is lifted by crane {crane}, which is out", name=name, crane=crane),
            )
        elif any((end.along - nearest) * apart < 0 for end in layout.ends_of(lift)):
            past = phrase("crane {crane}, which is out at wagon {at}", crane=crane, at=outage.at)
            yield Violation(
                "crane out",
                phrase(
                    "crane {crane} cannot get to {name} for {past}",
                    crane=lift.crane,
                    name=name,
                    past=past,
                ),
            )


def _after_the_past(problem: Problem, lift: Lift) -> Iterator[Violation]:
    """Time has passed, the crane has to get there, and the other cranes have to be clear."""
    layout = problem.layout
    past = problem.past
    name = lift.container.name
    pickup, _ = layout.ends_of(lift)
    if problem.replan.done and lift.start_s < past.latest_s - TOLERANCE:
        yield Violation("lifts already made", phrase("{name} starts before them", name=name))
    if problem.crane.trolley_m_min and (last := past.last.get(lift.crane)):
        across_s = abs(layout.ends_of(last)[1].across_s - pickup.across_s)
        if across_s:
            yield from _travel(problem, last.end_s, across_s, lift)
    for crane, (at, free_s) in past.stations.items():
        if crane == lift.crane:
            yield from _travel(problem, free_s, run_s(problem, abs(pickup.along - at)), lift)
        elif lift.start_s < _clear_of_s(problem, crane, lift) - TOLERANCE:
            lifts = phrase(
                "crane {crane} lifts {name} at {where}",
                crane=lift.crane,
                name=name,
                where=_where(lift),
            )
            yield Violation(
                "crane gap",
                phrase("{lifts} before crane {crane} can be clear of it", lifts=lifts, crane=crane),
            )


def _clear_of_s(problem: Problem, crane: int, lift: Lift) -> float:
    """When another crane has left its station, and the stretch of its last lift, to a lift."""
    layout = problem.layout
    ends = layout.ends_of(lift)

    def overlaps(at: float) -> list[float]:
        ahead = (at - end.along + layout.spacing * (lift.crane - crane) for end in ends)
        return [distance if crane < lift.crane else -distance for distance in ahead]

    times = [0.0]
    at, free_s = problem.past.stations[crane]
    if max(overlaps(at)) > 0:
        times.append(free_s + run_s(problem, max(overlaps(at)[0], 0)))
    if last := problem.past.last.get(crane):
        pickup, setdown = layout.ends_of(last)
        if pickup.along != setdown.along and max(overlaps(pickup.along)) > 0:
            times.append(last.end_s)
    return max(times)


def _interference(problem: Problem, planned: Schedule) -> Iterator[Violation]:
    """The rule of Bierwirth and Meisel (2009), for every two lifts by different cranes.

    A lift holds the whole stretch between its ends.
    """
    if problem.crane.count == 1:
        return
    import numpy as np  # only here, so that `import railcrane` is quick

    layout = problem.layout
    rows = [
        (lift.crane, *(point.along for point in layout.ends_of(lift)), lift.start_s, lift.end_s)
        for lift in planned
    ]
    crane, source, target, start, end = np.array(rows, float).reshape(-1, 5).T
    for lower, upper in combinations(range(1, problem.crane.count + 1), 2):
        one, other = np.ix_(np.flatnonzero(crane == lower), np.flatnonzero(crane == upper))
        room = layout.spacing * (upper - lower)
        conflict = np.maximum(source, target)[one] + room > np.minimum(source, target)[other]
        other_waits_s = run_s(problem, np.maximum(target[one] + room - source[other], 0))
        one_waits_s = run_s(problem, np.maximum(source[one] + room - target[other], 0))
        one_is_first = start[other] >= end[one] + other_waits_s - TOLERANCE
        other_is_first = start[one] >= end[other] + one_waits_s - TOLERANCE
        clash = conflict & ~one_is_first & ~other_is_first
        for row, column in np.argwhere(clash)[:MOST_CLASHES]:
            first = planned[one[row, 0]]
            second = planned[other[0, column]]
            yield Violation(
                "crane gap",
                phrase(
                    "crane {lower} lifts {name} at {where} too close to crane {upper}, which "
                    "lifts {other_name} at {other_where}",
                    lower=lower,
                    name=first.container.name,
                    where=_where(first),
                    upper=upper,
                    other_name=second.container.name,
                    other_where=_where(second),
                ),
            )

"""What a crane's driver must know beside each lift: when to wait, and when to give way."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from railcrane.pipeline.report.crane_paths import Paths, as_drawn, crane_paths, is_in_metres
from railcrane.pipeline.report.words import Words
from railcrane.solvers.core.replay import Cause, Wait, waits
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift, Schedule, by_crane, hoists_of

SHORTEST_WAIT_S = 30
WAITING = {
    Cause.TRUCK: "wait_for_truck",
    Cause.PROMISE: "wait_for_truck",
    Cause.TRAIN: "wait_for_train",
}


def driver_notes(problem: Problem, schedule: Schedule, words: Words) -> dict[Lift, list[str]]:
    """Word each lift's notes for its driver. A twin lift's are under its first half."""
    why = waits(problem, schedule)
    paths = crane_paths(problem, schedule) if problem.crane.count > 1 else None
    notes: defaultdict[Lift, list[str]] = defaultdict(list)
    for hoists in by_crane(hoists_of(schedule)).values():
        lifts = [hoist[0] for hoist in hoists]
        for before, lift, hoist in zip([None, *lifts], lifts, hoists, strict=False):
            notes[lift] += [words("twin")] * (len(hoist) - 1)
            if lift in why:
                notes[lift] += _giving_way(problem, paths, before, lift, words)
                notes[lift] += _waiting(problem, why[lift], before, lift, words)
        stays_out = [outage.crane for outage in problem.crane.out if outage.until_s is None]
        if lifts[-1].crane <= problem.crane.count and lifts[-1].crane not in stays_out:
            notes[lifts[-1]] += _giving_way(problem, paths, lifts[-1], None, words)
    return notes


def _waiting(
    problem: Problem, wait: Wait, before: Lift | None, lift: Lift, words: Words
) -> Iterator[str]:
    free_s = before.end_s if before else 0
    pauses = [pause for pause in problem.limits.breaks if free_s <= pause[0] < lift.start_s]
    for pause in pauses:
        yield words("after_break", time=words.interval(pause))
    idle_from_s = max(wait.arrival_s, problem.replan.now_s, *(end for _, end in pauses))
    if neighbour := wait.neighbour:
        yield words("wait_for_crane", crane=neighbour.crane, container=neighbour.container.name)
    elif lift.start_s - idle_from_s >= SHORTEST_WAIT_S:
        yield words(WAITING.get(wait.cause, "wait_until"), time=words.moment(lift.start_s))


def _giving_way(
    problem: Problem, paths: Paths | None, before: Lift | None, lift: Lift | None, words: Words
) -> Iterator[str]:
    """Between two lifts, or after the last: any move beyond the stretch that joins them."""
    if paths is None:
        return
    either = before or lift
    assert either is not None
    crane = either.crane
    station = problem.past.stations.get(crane)
    since_s = max(before.end_s if before else 0, station.free_s if station else 0)
    during = (paths.times >= since_s) & (paths.times <= (lift.start_s if lift else np.inf))
    path = as_drawn(problem, paths.coordinates[crane][during])
    if not len(path):
        return
    stops = [path[0], path[-1] if lift else path[0]]
    for beyond, neighbour, position in (
        (min(stops) - path.min(), crane + 1, np.floor(path.min() + 1e-6)),
        (path.max() - max(stops), crane - 1, np.ceil(path.max() - 1e-6)),
    ):
        if beyond > 0.05:
            where = _position_in_words(problem, int(position), words)
            key = "give_way_first" if lift else "give_way_after"
            yield words(key, crane=neighbour, where=where)


def _position_in_words(problem: Problem, position: int, words: Words) -> str:
    if is_in_metres(problem) and position <= 0:
        return words("head_of_rail")
    if is_in_metres(problem):
        return words("along_rail", metres=position)
    known = [wagon.position for wagon in problem.wagons]
    nearest = min(max(position, min(known)), max(known))
    if nearest == position:
        return words("at_wagon", number=position)
    return words("past_wagon", count=abs(position - nearest), number=nearest)

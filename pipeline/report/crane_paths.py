"""Where each crane is at every moment, with the moves that it makes only to give way.

Take from each crane's coordinate the room that the cranes before it need. The cranes then keep
their distance as long as these *shifted* paths never cross. Each crane would like to stay put
until it must leave for its next lift, and is held between the crane before it and all that the
later ones need.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from railcrane.solvers.check.evaluation import carrying_s
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift, Schedule

Floats = NDArray[np.float64]

MOST_SAMPLES = 4000
LEAST_PACE_S = 1e-3


@dataclass(frozen=True)
class Paths:
    times: Floats
    coordinates: dict[int, Floats]
    """By crane, in the coordinates of `Problem.layout`. Between two times a crane moves evenly."""


def crane_paths(problem: Problem, schedule: Schedule) -> Paths:
    """Work out where each crane is over time, with its moves to give way."""
    layout = problem.layout
    pace_s = max(layout.pace_s, LEAST_PACE_S)
    edges = [time for lift in schedule for stay in _stays(problem, lift) for time in stay[:2]]
    end_s = max(edges, default=0)
    edges += [free_s for _, free_s in problem.past.stations.values() if free_s < end_s]
    times = np.unique([*edges, *np.arange(0, end_s + 1e-9, max(pace_s / 2, end_s / MOST_SAMPLES))])
    cranes = sorted({*(lift.crane for lift in schedule), *range(1, problem.crane.count + 1)})
    needs = {crane: _needed(problem, schedule, crane, times) for crane in cranes}
    floor = np.full(len(times), -np.inf)
    coordinates = {}
    for crane in cranes:
        later = np.min([needs[other] for other in cranes if other >= crane], axis=0)
        wish = layout.beside(_straight_path(problem, schedule, crane, times, pace_s), crane, 0)
        floor = np.minimum(np.maximum(wish, floor), _within_reach_of(later, times / pace_s))
        coordinates[crane] = layout.beside(floor, 0, crane)
        if crane > problem.crane.count:  # it is out of service, and has left the rail
            last_s = max(lift.end_s for lift in schedule if lift.crane == crane)
            coordinates[crane][times > last_s] = np.nan
    return Paths(times, coordinates)


def is_in_metres(problem: Problem) -> bool:
    """Whether the rail is shown in metres, since a wagon's position does not say where it is."""
    return problem.layout.by_metres and problem.layout.is_shaped


def as_drawn(problem: Problem, coordinates: Floats) -> Floats:
    """Coordinates, counted in wagons or in metres."""
    if is_in_metres(problem):
        return problem.layout.metres(coordinates)
    if not problem.layout.by_metres:
        return coordinates
    known = [wagon.position for wagon in problem.wagons]
    positions = range(min(known) - 40, max(known) + 41)
    along = np.maximum.accumulate([*map(problem.layout.at_position, positions)])
    return np.interp(coordinates, along, positions)


def carrying_times(problem: Problem, lift: Lift) -> tuple[float, float]:
    """When a lift has picked its unit up, and when it begins to set it down."""
    arrival_s = max(lift.end_s - problem.lift_time_s(lift.container) / 2, lift.start_s)
    return max(arrival_s - carrying_s(problem, lift), lift.start_s), arrival_s


def _stays(problem: Problem, lift: Lift) -> list[tuple[float, float, float]]:
    """List when and where a lift keeps its crane at its pick-up and at its set-down."""
    pickup, setdown = problem.layout.ends_of(lift)
    if pickup.along == setdown.along:
        return [(lift.start_s, lift.end_s, pickup.along)]
    leaves_s, arrives_s = carrying_times(problem, lift)
    return [(lift.start_s, leaves_s, pickup.along), (arrives_s, lift.end_s, setdown.along)]


def _lifts_of(schedule: Schedule, crane: int) -> list[Lift]:
    return [lift for lift in schedule if lift.crane == crane]


def _needed(problem: Problem, schedule: Schedule, crane: int, times: Floats) -> Floats:
    """A crane's shifted coordinate while it lifts, and infinity at other times."""
    needed = np.full(len(times), np.inf)
    for lift in _lifts_of(schedule, crane):
        first, last = np.searchsorted(times, [lift.start_s, lift.end_s])
        stops = [(time, at) for *edges, at in _stays(problem, lift) for time in edges]
        path = np.interp(times[first : last + 1], *np.transpose(stops))
        needed[first : last + 1] = problem.layout.beside(path, crane, 0)
    for outage in (outage for outage in problem.past.outages if outage.crane == crane):
        last_s = max((lift.end_s for lift in problem.past.lifts), default=0)
        stands = (times >= max(problem.replan.now_s, last_s)) & (
            times <= (outage.until_s or np.inf)
        )
        needed[stands] = problem.layout.beside(problem.layout.at_position(outage.at), crane, 0)
    return needed


def _within_reach_of(needed: Floats, steps: Floats) -> Floats:
    """The furthest that a crane may be, and still be back wherever it is needed."""
    after = np.minimum.accumulate(needed - steps) + steps
    before = np.minimum.accumulate((needed + steps)[::-1])[::-1] - steps
    return np.minimum(after, before)


def _straight_path(
    problem: Problem, schedule: Schedule, crane: int, times: Floats, pace_s: float
) -> Floats:
    layout = problem.layout
    visits = [stay for lift in _lifts_of(schedule, crane) for stay in _stays(problem, lift)]
    if crane <= len(problem.crane.start):
        visits.append((0, 0, layout.at_position(problem.crane.start[crane - 1])))
    if station := problem.past.stations.get(crane):
        is_out = any(outage.crane == crane for outage in problem.past.outages)
        since_s = min(problem.past.until_s, station.free_s) if is_out else station.free_s
        visits.append((since_s, station.free_s, station.at))
    stops: list[tuple[float, float]] = []
    for start_s, end_s, here in sorted(visits):
        if stops:
            left_s, there = stops[-1]
            leaves_s = start_s - max(layout.gantry_s(there, here), abs(here - there) * pace_s)
            stops.append((max(leaves_s, left_s), there))
            stops.append((max(start_s, left_s), here))
        stops.append((end_s, here))
    idle_at = layout.beside(min(map(layout.at, problem.wagons), default=0), 1, crane)
    moments, places = np.transpose(stops or [(0, idle_at)])
    return np.interp(times, moments, places)

"""Refuses a problem whose parts contradict each other."""

import math
from collections import Counter, defaultdict
from itertools import combinations, pairwise

from railcrane.solvers.model.equipment import Container, Wagon
from railcrane.solvers.model.errors import InputError, require_range
from railcrane.solvers.model.problem_data import ProblemData
from railcrane.solvers.model.terminal import Outage
from railcrane.solvers.model.wording import phrase, series


def require_sound(problem: ProblemData) -> None:
    """Raise InputError for the first contradiction in a problem."""
    _require_consistent(problem)
    _require_sound_stacks(problem)
    _require_own_tracks(problem)
    _require_sound_cranes(problem)
    _require_sound_outages(problem)


def crane_numbering(problem: ProblemData) -> str:
    """Say from which end the cranes count, as the end of a message about their positions."""
    if problem.crane.count == 1 or not problem.wagons:
        return ""
    return phrase(
        ". Cranes are numbered from the head of the rail, which is the end with {wagon}",
        wagon=min(problem.wagons, key=problem.layout.at),
    )


def _require_consistent(problem: ProblemData) -> None:
    positions = Counter((wagon.train, wagon.position) for wagon in problem.wagons)
    wagons = set(problem.wagons)
    for container in problem.containers:
        if container.wagon is not None and container.wagon not in wagons:
            raise InputError(
                phrase(
                    "{name} is on {wagon}, which is not listed",
                    name=container.name,
                    wagon=container.wagon,
                )
            )
    for wagon in problem.wagons:
        if positions[wagon.train, wagon.position] > 1:
            raise InputError(phrase("{wagon} is listed more than once", wagon=wagon))


def _require_sound_stacks(problem: ProblemData) -> None:
    moved = {lift.container.name for lift in problem.replan.done}
    for fault in problem.piles.faults(problem.stacks, moved):
        raise InputError(fault.described)
    if problem.layout.has_stacks and not problem.layout.by_metres:
        raise InputError(phrase("places in a stack need the wagons' length_m"))


def _require_sound_cranes(problem: ProblemData) -> None:
    count = problem.crane.count
    positions = {"crane.start": problem.crane.start, "crane.at": problem.crane.at}
    for name, values in (*positions.items(), ("crane.reach", problem.crane.reach)):
        if values and len(values) != count:
            raise InputError(
                phrase(
                    "crane.count is {count}, but {name} is for {other_count} cranes",
                    count=count,
                    name=name,
                    other_count=len(values),
                )
            )
    for number, (first, last) in enumerate(problem.crane.reach, 1):
        if first > last:
            raise InputError(
                phrase(
                    "crane.reach of crane {number} runs backwards: {first} to {last}",
                    number=number,
                    first=first,
                    last=last,
                )
            )
    if count > 1 and problem.crane.gap_m and not any(wagon.length_m for wagon in problem.wagons):
        raise InputError(
            phrase(
                "crane.gap_m needs the wagons' length_m or their type; give those, or give "
                "crane.gap in wagons instead"
            )
        )
    for name, own in positions.items():
        _require_cranes_apart(problem, name, own)


def _require_sound_outages(problem: ProblemData) -> None:
    layout = problem.layout
    count = problem.crane.count
    for crane in (outage.crane for outage in problem.crane.out if outage.crane > count):
        raise InputError(
            phrase(
                "crane.out names crane {crane}, but crane.count is {count}",
                crane=crane,
                count=count,
            )
        )
    for lower, upper in pairwise(problem.crane.out):
        if lower.crane == upper.crane:
            raise InputError(phrase("crane {crane} is said to be out twice", crane=lower.crane))
        here = layout.at_position(lower.at)
        if layout.is_in_the_way(lower.crane, here, upper.crane, layout.at_position(upper.at)):
            fault = phrase(
                "crane {crane} is said to be out behind crane {other_crane}, or too close to it",
                crane=upper.crane,
                other_crane=lower.crane,
            )
            raise InputError(series([fault, crane_numbering(problem)]))


def _require_cranes_apart(problem: ProblemData, name: str, positions: tuple[int, ...]) -> None:
    for number, position in enumerate(positions, 1):
        require_range(
            phrase("{name} of crane {number}", name=name, number=number),
            position,
            -10_000,
            10_000,
        )
    coordinates = [problem.layout.at_position(position) for position in positions]
    for number in range(1, len(coordinates)):
        if coordinates[number] - coordinates[number - 1] < problem.layout.spacing:
            fault = phrase(
                "{name} puts crane {number} behind crane {other_number} or too close to it; list "
                "them in their order, with crane.gap free between them",
                name=name,
                number=number + 1,
                other_number=number,
            )
            raise InputError(series([fault, crane_numbering(problem)]))


def _require_own_tracks(problem: ProblemData) -> None:
    """Trains may use one track in turn, but one must have left before the next arrives."""
    named = {wagon.track for wagon in problem.wagons} - {None}
    on_track: defaultdict[str | None, defaultdict[str | None, list[Wagon]]]
    on_track = defaultdict(lambda: defaultdict(list))
    for wagon in problem.wagons if named else ():
        track = problem.layout.stands[wagon.train, wagon.position].track_name
        if wagon.track and track in named:
            on_track[track][wagon.train].append(wagon)
    for track, trains in on_track.items():
        stays = {train: _stay_of(wagons) for train, wagons in trains.items()}
        for one, other in combinations(stays, 2):
            if stays[one][0] < stays[other][1] and stays[other][0] < stays[one][1]:
                raise InputError(
                    phrase(
                        "trains {one} and {other} are both on track {track} at {time}; give one "
                        "another track, or a departure that is no later than the other's arrival",
                        one=one,
                        other=other,
                        track=track,
                        time=problem.moment(max(stays[one][0], stays[other][0])),
                    )
                )


def _stay_of(wagons: list[Wagon]) -> tuple[float, float]:
    """Find the span from the first arrival of some wagons to their last departure."""
    departures = (math.inf if wagon.due_s is None else wagon.due_s for wagon in wagons)
    return min(wagon.arrives_s for wagon in wagons), max(departures)


def require_cranes_at_outages(problem: ProblemData, outages: list[Outage]) -> None:
    """Raise InputError if the cranes' positions contradict one of the current `outages`.

    `crane.start` is only where they usually park, so it gives way unless cranes would have crossed.
    """
    layout = problem.layout
    name, positions = "crane.at", problem.crane.at
    if not (positions or problem.replan.now_s or problem.replan.done):
        name, positions = "crane.start", problem.crane.start
    for outage in outages:
        broken = outage.crane, layout.at_position(outage.at)
        for crane, position in enumerate(positions, 1):
            if crane == outage.crane:
                contradicts = name == "crane.at" and position != outage.at
            else:
                contradicts = layout.is_in_the_way(crane, layout.at_position(position), *broken)
            if contradicts:
                raise InputError(
                    phrase(
                        "{name} has crane {crane} at wagon {position}, which cannot be while crane "
                        "{broken} is out at wagon {at}; correct one of them",
                        name=name,
                        crane=crane,
                        position=position,
                        broken=outage.crane,
                        at=outage.at,
                    )
                )


def require_set_downs_made(problem: ProblemData, made: set[Container]) -> None:
    """Refuse lifts that are `made` if one takes a unit from a stack before it is set down there."""
    for pickup, setdown in problem.piles.first_row.items():
        if pickup in made and setdown not in made:
            raise InputError(
                phrase(
                    "{name} is said to have left the stack, but its {move} is not made; tick that "
                    "too, or take the other tick back",
                    name=pickup.name,
                    move=setdown.move.value,
                )
            )

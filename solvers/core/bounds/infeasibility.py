"""Quick proofs that no plan exists, in a planner's words."""

from collections.abc import Iterator

import numpy as np

from railcrane.solvers.check.departure import axle_faults
from railcrane.solvers.core.arrays import UNLIMITED, Ints
from railcrane.solvers.core.bounds.room import by_destination, room_for
from railcrane.solvers.core.bounds.workload import Workload, latest_ends
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.core.tables.places import Obstacle, length_of_place
from railcrane.solvers.core.tables.yard import MUST_HAVE_LOAD, is_huge, options_of, wagons_open_to
from railcrane.solvers.model.consistency import crane_numbering
from railcrane.solvers.model.equipment import UNSIZED_FT, Container, Move
from railcrane.solvers.model.features import FULL_YARD
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.wording import counted, listed, phrase, series

VALID_FOR = FULL_YARD


def find_infeasibility(model: Model) -> str | None:
    """Look for a quick proof that no plan exists, and word it.

    All the reasons of the first kind that applies.
    """
    kinds = _riders, _unplaceable_loads, _full_blocks, _late_lifts, _late_trains
    if not model.features <= VALID_FOR:
        return None
    for kind in kinds:
        if reasons := list(dict.fromkeys(kind(model))):
            more = (
                [phrase("and {count} more", count=len(reasons) - 12)] if len(reasons) > 12 else []
            )
            return series([*reasons[:12], *more], "\n")
    return None


def find_barred_lifts(problem: Problem) -> str | None:
    """The lifts that their crane cannot get to. No model of these can be made."""
    layout = problem.layout
    fixed = (unit for unit in problem.past.pending if unit.move is not Move.LOAD)
    ends = {unit: layout.ends(unit, unit.wagon) for unit in fixed}
    for unit in (unit for unit in ends if unit.pinned_crane):
        if not layout.is_in_reach(*ends[unit], crane=unit.pinned_crane):
            fault = phrase(
                "{name} is pinned to crane {pinned_crane}, which cannot get to it",
                name=unit.name,
                pinned_crane=unit.pinned_crane,
            )
            return series([fault, crane_numbering(problem)])
    out = [outage for outage in problem.crane.out if outage.until_s is None]
    if not (barred := [unit.name for unit in ends if out and not layout.is_in_reach(*ends[unit])]):
        return None
    cranes = listed(
        phrase("crane {crane} is out at wagon {at}", crane=outage.crane, at=outage.at)
        for outage in out
    )
    fault = phrase(
        "No crane can get to {names} while {cranes}. Say until when, or cancel them",
        names=listed(barred),
        cranes=cranes,
    )
    return series([fault, crane_numbering(problem)])


def _riders(model: Model) -> Iterator[str]:
    """Wagons that their unloads leave unsafe, and that no load could mend."""
    yard = model.yard
    problem = model.problem
    if yard.limits is None:
        return
    takes_loads = set(yard.places.wagon[yard.allowed[:, yard.loads].any(axis=1)])
    for index, wagon in enumerate(model.wagons):
        if yard.limits.if_bare[index] == MUST_HAVE_LOAD and index not in takes_loads:
            for fault in axle_faults(problem, wagon, problem.past.riders[wagon], certain=True):
                yield phrase("With only what stays aboard, {message}", message=fault.message)


def _unplaceable_loads(model: Model) -> Iterator[str]:
    lifts = model.yard.lifts
    for load in np.flatnonzero((lifts.option_count == 0) & (lifts.optional == 0)).tolist():
        yield _why_unplaceable(model, model.containers[load], model.table.obstacles[load])


def _why_unplaceable(model: Model, load: Container, obstacle: Obstacle) -> str:
    to = phrase(" to {destination}", destination=load.destination) if load.destination else ""
    if load.wagon:
        return phrase(
            "{name} is pinned to {wagon}, which cannot take it{to}",
            name=load.name,
            wagon=load.wagon,
            to=to,
        )
    if obstacle is Obstacle.NO_WAGON:
        of_train = phrase(" of train {train}", train=load.train) if load.train else ""
        sound = phrase("sound ") if any(wagon.defective for wagon in model.problem.wagons) else ""
        does = phrase("goes{to}", to=to) if to else phrase("takes {name}", name=load.name)
        return phrase("No {sound}wagon{of_train} {does}", sound=sound, of_train=of_train, does=does)
    if obstacle is Obstacle.HAZARD:
        return phrase(
            "No wagon{to} has room for {name} that keeps the separation of dangerous goods",
            to=to,
            name=load.name,
        )
    if obstacle is Obstacle.LONG_TOP:
        return phrase(
            "No well{to} has room for {name} that is not beside another long top",
            to=to,
            name=load.name,
        )
    if obstacle in (Obstacle.TOO_HEAVY, Obstacle.NO_PAYLOAD):
        wagons, _ = model.table.wagons_for(load)
        most_t = max(0, *map(model.table.spare_payload, np.flatnonzero(wagons).tolist())) / 1000
        if (weight_t := model.problem.heaviest_t(load)) > most_t:
            weighs = phrase(
                "it weighs {weight_t:g} t, and the most that one takes is {most_t:g} t",
                weight_t=weight_t,
                most_t=most_t,
            )
            return phrase(
                "No wagon{to} can carry {name}: {weighs}", to=to, name=load.name, weighs=weighs
            )
    if load.pinned_crane:
        return phrase(
            "No wagon{to} that crane {pinned_crane} can get to has room for {name}",
            to=to,
            pinned_crane=load.pinned_crane,
            name=load.name,
        )
    if model.problem.crane.out:
        return phrase(
            "No wagon{to} that a working crane can get to has room for {name}",
            to=to,
            name=load.name,
        )
    reach = phrase(" within crane.reach") if model.problem.crane.reach else ""
    return phrase("No wagon{to}{reach} has room for {name}", to=to, reach=reach, name=load.name)


def _full_blocks(model: Model) -> Iterator[str]:
    """Word each set of wagons that is too small for its loads.

    For each set of wagons that some load is confined to, weigh up all loads confined to it.
    """
    yard = model.yard
    for destination, loads in by_destination(model, yard.lifts.optional == 0):
        reach = wagons_open_to(yard, loads)
        own_blocks = reach[:0] if is_huge(yard) else np.unique(reach, axis=0)[:50]
        for block in [reach.any(axis=0), *own_blocks]:
            confined = loads[~(reach & ~block).any(axis=1)]
            if shortage := _shortage(model, confined, np.flatnonzero(block)):
                names = listed(model.containers[load].name for load in confined)
                which = (
                    ""
                    if len(confined) == len(loads)
                    else phrase(" that can take them ({names})", names=names)
                )
                bound_for = destination or phrase("The train")
                yield phrase(
                    "{bound_for}: {shortage}{which}",
                    bound_for=bound_for,
                    shortage=shortage,
                    which=which,
                )
                break


def _shortage(model: Model, loads: Ints, block: Ints) -> str | None:
    yard = model.yard
    wagons = counted(len(block), "wagon")
    lengths = [length_of_place(model.containers[load]) for load in loads]
    in_feet = any(model.wagons[index].wagon_ft for index in block)
    teu = [length // 20 or 2 for length in lengths]
    feet = [length or UNSIZED_FT for length in lengths]
    if min(teu) > 1 and len(loads) > room_for(yard, loads, [1] * len(loads)):
        return phrase(
            "{containers}, {wagons}", containers=counted(len(loads), "container"), wagons=wagons
        )
    measures = [(feet, phrase("ft of places"), "ft"), (teu, "TEU", "TEU")]
    for worths, measure, unit in measures if in_feet else reversed(measures):
        if sum(worths) > (room := room_for(yard, loads, worths)):
            return phrase(
                "{sum} {measure} to load, room for {room} {unit} on {wagons}",
                sum=sum(worths),
                measure=measure,
                room=room,
                unit=unit,
                wagons=wagons,
            )
    weight = int(yard.lifts.weight[loads].sum())
    payload = sum(yard.wagons.payload[block].tolist())
    if weight > payload:
        return phrase(
            "{weight:g} t to load, payload for {payload:g} t on {wagons}",
            weight=weight / 1000,
            payload=payload / 1000,
            wagons=wagons,
        )
    return None


def _due_lifts(model: Model) -> tuple[Ints, Ints]:
    """The lifts that must be made in time, and when each must end."""
    yard = model.yard
    made = np.flatnonzero((yard.lifts.optional == 0) & (yard.has_times and not yard.allow_late))
    return made, latest_ends(yard._replace(deadline=UNLIMITED), made)


def _who_is_due(model: Model, lift: int, due: int) -> str:
    moment = model.problem.moment
    if model.yard.lifts.due[lift] == due:
        container = model.containers[lift]
        return phrase(
            "{name} cannot be lifted by {due}",
            name=container.name,
            due=moment(container.due_s or 0),
        )
    wagons = model.yard.places.wagon[options_of(model.yard, lift)]
    last = max((model.wagons[index] for index in wagons), key=lambda wagon: wagon.due_s or 0)
    train = phrase("Train {train}", train=last.train) if last.train else phrase("The train")
    return phrase("{train} cannot leave by {due}", train=train, due=moment(last.due_s or 0))


def _late_lifts(model: Model) -> Iterator[str]:
    problem = model.problem
    for lift, end in zip(*_due_lifts(model), strict=True):
        record = model.yard.lifts[lift]
        container = model.containers[lift]
        if record.ready + record.handling > end and container.ready_s > problem.replan.now_s:
            ready = phrase(
                "{name} is not ready until {ready}",
                name=container.name,
                ready=problem.moment(container.ready_s),
            )
            takes = phrase(
                "its lift takes {lift_time_s:g} s", lift_time_s=problem.lift_time_s(container)
            )
            yield phrase(
                "{who}: {ready}, and {takes}",
                who=_who_is_due(model, int(lift), end),
                ready=ready,
                takes=takes,
            )


def _late_trains(model: Model) -> Iterator[str]:
    lifts, ends = _due_lifts(model)
    for due in np.unique(ends[ends < UNLIMITED]):
        urgent = lifts[ends <= due]
        needed = Workload(model.yard).least_end(urgent)
        if needed > due:
            count = phrase("the {lifts} due by then", lifts=counted(len(urgent), "lift"))
            earliest = phrase(
                "cannot end before {seconds}",
                seconds=model.problem.moment(model.ticks.seconds(needed)),
            )
            who = _who_is_due(model, int(lifts[np.argmax(ends == due)]), due)
            yield phrase("{who}: {count} {earliest}", who=who, count=count, earliest=earliest)
            return

"""Replays a schedule against the yard's rules. It shares no logic with the solvers."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator

from railcrane.solvers.check.crane_checks import check_cranes
from railcrane.solvers.check.pile_checks import check_piles
from railcrane.solvers.check.stowage_checks import check_stowage
from railcrane.solvers.check.violation import TOLERANCE, Violation
from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift, Schedule, in_halves
from railcrane.solvers.model.visits import spans_of, visit_of
from railcrane.solvers.model.wording import phrase


def check(problem: Problem, schedule: Schedule) -> tuple[Violation, ...]:
    """Find every rule that a schedule breaks. Its lifts may be listed in any order."""
    made, planned = made_and_planned(problem, schedule)
    lifts = tuple(in_halves(planned))
    listed = _listed(problem, lifts)
    judged = (
        *((rule, listed) for rule in (_each_once, _wagons, check_stowage)),
        *((rule, planned) for rule in (check_cranes, check_piles)),
        *((rule, lifts) for rule in (_ready_times, _due_times, _breaks)),
        *((rule, listed) for rule in (_order, _turns, _congestion)),
    )
    broken = (violation for rule, own in judged for violation in rule(problem, own))
    return (*_history(problem, made), *broken)


def made_and_planned(problem: Problem, lifts: Iterable[Lift]) -> tuple[Schedule, Schedule]:
    """A schedule's lifts that were made already, and the others in the order of time."""
    planned = sorted(lifts, key=lambda lift: lift.start_s)
    made = []
    for lift in problem.replan.done:
        if lift in planned:
            planned.remove(lift)
            made.append(lift)
    return tuple(made), tuple(planned)


def _present_at(windows: Collection[tuple[float, float]], moment_s: float) -> int:
    """How many of these windows are open at a moment."""
    return sum(opens_s <= moment_s < closes_s - TOLERANCE for opens_s, closes_s in windows)


def _listed(problem: Problem, lifts: Iterable[Lift]) -> Schedule:
    """Leave out the shifts that a plan has added to the list's own lifts."""
    rows = set(problem.containers)
    return tuple(lift for lift in lifts if not lift.is_shift or lift.container in rows)


def _history(problem: Problem, made: Schedule) -> Iterator[Violation]:
    listed = set(made)
    for step, lift in enumerate(problem.replan.done, 1):
        if lift not in listed:
            yield Violation(
                "lifts already made",
                phrase("step {step} was {name}", step=step, name=lift.container.name),
            )


def _each_once(problem: Problem, planned: Schedule) -> Iterator[Violation]:
    lifted = Counter(lift.container for lift in planned)
    for container in problem.past.pending:
        times = lifted.pop(container, 0)
        may_stay = problem.allow.left_behind and container.move is Move.LOAD
        if times == 0 and may_stay and container.must_go:
            yield Violation("must go", phrase("{name} is left behind", name=container.name))
        elif times > 1 or (times == 0 and not may_stay):
            how = phrase("lifted {times} times", times=times) if times else phrase("never lifted")
            yield Violation(
                "each container once", phrase("{name} is {how}", name=container.name, how=how)
            )
    for container in lifted:
        yield Violation(
            "each container once", phrase("{name} is not one to be lifted", name=container.name)
        )


def _wagons(problem: Problem, planned: Schedule) -> Iterator[Violation]:
    known = set(problem.wagons)
    for lift in planned:
        container = lift.container
        wagon = lift.wagon
        name = container.name
        if wagon is None:
            if container.goes_by_train:
                yield Violation("known wagon", phrase("{name} is lifted at no wagon", name=name))
        elif not container.goes_by_train:
            yield Violation(
                "own wagon",
                phrase("{name} belongs at the stacks, not on {wagon}", name=name, wagon=wagon),
            )
        elif wagon not in known:
            yield Violation(
                "known wagon",
                phrase("{name} is lifted at {wagon}, which is not listed", name=name, wagon=wagon),
            )
        elif container.wagon not in (None, wagon):
            rule = "pinned wagon" if container.move is Move.LOAD else "own wagon"
            yield Violation(
                rule,
                phrase(
                    "{name} belongs on {wagon}, not on {other_wagon}",
                    name=name,
                    wagon=container.wagon,
                    other_wagon=wagon,
                ),
            )
        elif container.move is Move.LOAD and (fault := _unfit_for(container, wagon)):
            yield fault


def _unfit_for(load: Container, wagon: Wagon) -> Violation | None:
    name = load.name
    if wagon.defective:
        return Violation(
            "defective wagon",
            phrase("{name} is put on {wagon}, which is defective", name=name, wagon=wagon),
        )
    if wagon.destination != load.destination:
        goes = (
            phrase("goes to {destination}", destination=wagon.destination)
            if wagon.destination
            else phrase("takes no load")
        )
        return Violation(
            "destination",
            phrase(
                "{name} is for {destination}; {wagon} {goes}",
                name=name,
                destination=load.destination,
                wagon=wagon,
                goes=goes,
            ),
        )
    if load.train not in (None, wagon.train):
        return Violation(
            "train",
            phrase(
                "{name} is for train {train}, not for {wagon}",
                name=name,
                train=load.train,
                wagon=wagon,
            ),
        )
    return None


def _ready_times(problem: Problem, planned: Schedule) -> Iterator[Violation]:
    for lift in planned:
        earliest = {"ready time": lift.container.ready_s, "now": problem.replan.now_s}
        earliest["arrival"] = lift.wagon.arrives_s if lift.wagon else 0
        for rule, earliest_s in earliest.items():
            if lift.start_s < earliest_s - TOLERANCE:
                starts = phrase(
                    "{name} starts at {start}",
                    name=lift.container.name,
                    start=problem.moment(lift.start_s),
                )
                yield Violation(
                    rule,
                    phrase(
                        "{starts}, before {earliest}",
                        starts=starts,
                        earliest=problem.moment(earliest_s),
                    ),
                )
                break


def _due_times(problem: Problem, planned: Schedule) -> Iterator[Violation]:
    if problem.allow.late or not planned:
        return
    for lift in planned:
        wagon = lift.wagon
        dues = (lift.container.due_s, phrase("it")), (wagon.due_s if wagon else None, wagon)
        for due_s, whose in dues:
            if due_s is not None and lift.end_s > due_s + TOLERANCE:
                ends = phrase(
                    "{name} ends at {end}", name=lift.container.name, end=problem.moment(lift.end_s)
                )
                yield Violation(
                    "due time",
                    phrase(
                        "{ends}; {whose} is due at {due}",
                        ends=ends,
                        whose=whose,
                        due=problem.moment(due_s),
                    ),
                )
    last = max(planned, key=lambda lift: lift.end_s)
    if problem.limits.deadline_s is not None and last.end_s > problem.limits.deadline_s + TOLERANCE:
        ends = phrase(
            "{name} ends at {end}", name=last.container.name, end=problem.moment(last.end_s)
        )
        yield Violation(
            "deadline",
            phrase(
                "{ends}, after {deadline}",
                ends=ends,
                deadline=problem.moment(problem.limits.deadline_s),
            ),
        )


def _breaks(problem: Problem, planned: Schedule) -> Iterator[Violation]:
    for start_s, end_s in problem.limits.breaks:
        for lift in planned:
            if lift.start_s < end_s - TOLERANCE and lift.end_s > start_s + TOLERANCE:
                during = phrase(
                    "the break from {start} to {end}",
                    start=problem.moment(start_s),
                    end=problem.moment(end_s),
                )
                yield Violation(
                    "break",
                    phrase("{name} is lifted in {during}", name=lift.container.name, during=during),
                )


def _order(problem: Problem, planned: Schedule) -> Iterator[Violation]:
    made = _listed(problem, in_halves(problem.replan.done))
    by_end = sorted((*made, *planned), key=lambda lift: lift.end_s)
    ends = {lift.container.name: lift.end_s for lift in by_end}
    for lift in planned:
        for name in lift.container.after:
            if lift.start_s < ends.get(name, 0) - TOLERANCE:
                yield Violation(
                    "after",
                    phrase(
                        "{name} starts before {other_name} has ended",
                        name=lift.container.name,
                        other_name=name,
                    ),
                )


def _turns(problem: Problem, planned: Schedule) -> Iterator[Violation]:
    lifts = (*problem.replan.done, *planned)
    turns = {lift: turn for lift in lifts if (turn := lift.container.pinned_turn) is not None}
    for lift in (lift for lift in planned if lift in turns):
        unit = lift.container
        group = (other for other in turns if other.container.turn_group == unit.turn_group)
        for other in (other for other in group if turns[other] < turns[lift]):
            if lift.start_s < other.end_s - TOLERANCE:
                earlier = other.container.name
                yield Violation(
                    "pinned turn",
                    phrase(
                        "{name} starts before {earlier} has ended", name=unit.name, earlier=earlier
                    ),
                )
                break


def _congestion(problem: Problem, planned: Schedule) -> Iterator[Violation]:
    """Check that no window opens while the yard is full. Those that are open may go on."""
    if (most := problem.limits.max_tenants) is None:
        return
    windows = spans_of(problem, (*problem.replan.done, *planned)).values()
    for lift in planned:
        visit = visit_of(problem, lift.container, lift.wagon)
        count = _present_at(windows, lift.start_s)
        if count > most and visit and visit not in problem.past.windows:
            crowd = phrase(
                "{count} tenants are in the yard when {name} is lifted",
                count=count,
                name=lift.container.name,
            )
            yield Violation(
                "tenants in the yard",
                phrase("{crowd}; the limit is {most}", crowd=crowd, most=most),
            )
            return

"""The one way from a plan, and all that has happened since, to the problem that is left."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, replace

from railcrane.solvers.model.cargo.cancelling import without_moves
from railcrane.solvers.model.equipment import Container, Move, Wagon, WagonKey
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.problem_data import ProblemData, Replan
from railcrane.solvers.model.revision.events import Event, TrainArrived
from railcrane.solvers.model.revision.lifts_made import ended_by, lifts_made
from railcrane.solvers.model.revision.newer_lists import rows_with_lifts_made
from railcrane.solvers.model.revision.pins import with_pins
from railcrane.solvers.model.revision.situation import Situation
from railcrane.solvers.model.schedule import Lift, Schedule, carried_over, in_halves
from railcrane.solvers.model.terminal import Outage
from railcrane.solvers.model.visits import Visit, spans_of


def revise(
    problem: Problem,
    plan: Iterable[Lift],
    events: Iterable[Event] = (),
    now_s: float | None = None,
    *,
    made_by_now: bool = False,
) -> Problem:
    """Return the problem that is left to solve. Nothing is changed, and no clock is read.

    Its lifts made are fixed, and no tenant is called earlier than the plan told it.

    Args:
        problem: What the plan was made for. It may have lifts made already.
        plan: The schedule that the cranes have been following.
        events: What has happened since, in its order.
        now_s: The time now, in seconds from the start. By default the problem's own.
        made_by_now: Whether the lifts made had ended by then, whatever was planned. Times that
            an event states stay as they are.

    Raises:
        InputError: An event contradicts the list, or another event.
    """
    plan = tuple(plan)
    return problem_left(problem, plan, Situation(problem, plan, events), now_s, made_by_now)


def problem_left(
    problem: Problem, plan: Schedule, situation: Situation, now_s: float | None, made_by_now: bool
) -> Problem:
    """Do as `revise` does, for events that have been added up to a situation already."""
    now_s = problem.replan.now_s if now_s is None else now_s
    listed = list_as_it_stands(problem, situation)
    listed = replace(listed, containers=rows_left(listed.containers, situation))
    listed = replace(listed, containers=with_pins(listed, situation))

    done = lifts_made(listed, situation)
    if made_by_now:
        done = ended_by(listed, done, now_s, _recorded_until_s(done, situation))
    made = {lift.container.key for lift in in_halves(done)}
    pending = (unit for unit in listed.to_lift if unit.key not in made)
    replan = replace(
        problem.replan,
        done=tuple(done),
        now_s=now_s,
        promises=_promises(problem, plan, situation),
        resumed=tuple(carried_over(plan, pending, listed.wagons, made)),
    )
    since_s = now_s or max((lift.end_s for lift in done), default=0)
    crane = replace(problem.crane, at=situation.positions, out=_outages(situation, since_s))
    return replace(
        problem,
        wagons=listed.wagons,
        containers=listed.containers,
        priorities=listed.priorities,
        crane=crane,
        replan=replan,
    )


def list_as_it_stands(problem: ProblemData, situation: Situation) -> ProblemData:
    """Return the newest list, with the lifts made, the added ones and the trucks' times.

    The cancelled lifts are still in it, and it is not checked.
    """
    newest = situation.lists[-1]
    rows = rows_with_lifts_made(situation.made, situation.lists)
    rows = with_added(rows, situation)
    for index, unit in enumerate(rows):
        if (ready_s := situation.ready_s(unit)) != unit.ready_s:
            rows[index] = replace(unit, ready_s=ready_s)
    values = {own.name: getattr(problem, own.name) for own in fields(ProblemData)}
    wagons, rows = _on_wagons(wagons_as_they_stand(situation), rows)
    values |= {"wagons": wagons, "priorities": newest.priorities}
    values |= {"containers": without_idle_waits(rows), "replan": Replan()}
    return ProblemData(**values)


def wagons_as_they_stand(situation: Situation) -> tuple[Wagon, ...]:
    """Return the newest list's wagons, with the times that have been reported for their trains."""
    wagons = []
    for wagon in situation.lists[-1].wagons:
        arrives_s, due_s = wagon.arrives_s, wagon.due_s
        for event in (event for event in situation.train_times if event.brings(wagon)):
            if isinstance(event, TrainArrived):
                arrives_s = event.at_s
            else:
                arrives_s = arrives_s if event.arrives_s is None else event.arrives_s
                due_s = event.due_s or due_s
        is_same = (arrives_s, due_s) == (wagon.arrives_s, wagon.due_s)
        wagons.append(wagon if is_same else replace(wagon, arrives_s=arrives_s, due_s=due_s))
    return tuple(wagons)


def with_added(rows: Sequence[Container], situation: Situation) -> list[Container]:
    """Return a list's rows and the added lifts that it lacks. Those take a stored unit's place."""
    by_name: dict[str, list[Container]] = {}
    for unit in rows:
        by_name.setdefault(unit.name, []).append(unit)
    added = []
    for unit in situation.added.values():
        if all(goes_with(unit, row) for row in by_name.get(unit.name, ())):
            added.append(unit)
    names = {unit.name for unit in added}
    kept = [unit for unit in rows if unit.move is not Move.STORED or unit.name not in names]
    return kept + added


def goes_with(added: Container, row: Container) -> bool:
    """Say whether a unit can have an added lift beside a row that the list has for it."""
    if added.leaves_stack:
        return row.move is Move.STORED or row.enters_stack
    return added.enters_stack and row.leaves_stack


def rows_left(rows: Sequence[Container], situation: Situation) -> tuple[Container, ...]:
    """Take the cancelled lifts out of some rows, with those that depend on them."""
    cancelled = [unit for unit in rows if unit.key in situation.cancelled]
    absent = {name for name, _ in situation.missing}
    left = without_moves(rows, cancelled)
    return without_idle_waits([unit for unit in left if unit.name not in absent])


def with_arrivals(
    wagons: Sequence[Wagon], rows: Sequence[Container], arrivals_s: Mapping[WagonKey, float]
) -> tuple[tuple[Wagon, ...], list[Container]]:
    """Give some wagons another time of arrival, in the rows that name them too."""
    moved = (replace(w, arrives_s=arrivals_s.get(w.key, w.arrives_s)) for w in wagons)
    return _on_wagons(tuple(moved), rows)


def _on_wagons(
    wagons: tuple[Wagon, ...], rows: Sequence[Container]
) -> tuple[tuple[Wagon, ...], list[Container]]:
    """Return some wagons, and rows that name those in place of their earlier selves."""
    new = {wagon.key: wagon for wagon in wagons}
    moved = []
    for unit in rows:
        wagon = unit.wagon and new.get(unit.wagon.key, unit.wagon)
        moved.append(unit if wagon == unit.wagon else replace(unit, wagon=wagon))
    return wagons, moved


def without_idle_waits(rows: list[Container]) -> tuple[Container, ...]:
    """Return rows in which no lift comes `after` one that is no longer to be made."""
    lifted = {unit.name for unit in rows if unit.is_lifted}
    kept = []
    for unit in rows:
        after = tuple(name for name in unit.after if name in lifted)
        kept.append(unit if after == unit.after else replace(unit, after=after))
    return tuple(kept)


def _recorded_until_s(done: list[Lift], situation: Situation) -> float:
    """Find the last end among the lifts whose times are stated."""
    until_s = 0.0
    for lift in done:
        event = situation.made[lift.container.key]
        if event.start_s is not None or event.end_s is not None:
            until_s = max(until_s, lift.end_s)
    return until_s


def _promises(problem: Problem, plan: Schedule, situation: Situation) -> dict[Visit, float]:
    """Find when each tenant was told to come. Nobody is told of lifts that have no tenant."""
    if situation.told:
        openings_s = {Visit(*visit): opens_s for visit, opens_s in situation.told.openings_s}
    else:
        openings_s = {visit: span[0] for visit, span in spans_of(problem, plan).items()}
    return {visit: opens_s for visit, opens_s in openings_s.items() if visit.tenant and opens_s > 0}


def _outages(situation: Situation, since_s: float) -> tuple[Outage, ...]:
    """List the breakdowns. One that is repaired still says where its crane stands."""
    outages = []
    for crane, outage in situation.outages.items():
        if repair := situation.repairs.get(crane):
            outage = replace(outage, until_s=since_s if repair.at_s is None else repair.at_s)
        if crane not in situation.moved_on:
            outages.append(outage)
    return tuple(outages)

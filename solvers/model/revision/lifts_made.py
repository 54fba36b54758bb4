"""Turns the reports of lifts made into lifts with places and times."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from railcrane.solvers.model.equipment import TIME_DECIMALS, LiftKey, Move, StackPlace
from railcrane.solvers.model.layout import Layout
from railcrane.solvers.model.problem_data import ProblemData
from railcrane.solvers.model.revision.events import EventError, LiftMade, place_fields
from railcrane.solvers.model.revision.newer_lists import sites_seen
from railcrane.solvers.model.revision.situation import Situation
from railcrane.solvers.model.schedule import Lift, shift_of, taken_from
from railcrane.solvers.model.visits import Span
from railcrane.solvers.model.wording import phrase

QUICKEST_PACE = 2
"""How many times quicker than planned the cranes are taken to have been, where that is enough."""


def lifts_made(problem: ProblemData, situation: Situation) -> list[Lift]:
    """Make a lift of each report, in the order of their starts.

    Args:
        problem: The list as it stands, with a row for each lift that is made.
        situation: The reports and the plan.

    Raises:
        EventError: A report contradicts the list, or two lifts of one crane overlap.
    """
    untimed = _at_their_places(problem, situation)
    in_turn = _made_in_turn(problem, situation)
    timed: dict[LiftKey, Lift] = {}
    for key, lift in untimed.items():
        event = situation.made[key]
        if event.start_s is not None or event.end_s is not None:
            planned = situation.planned.get(key)
            length_s = planned.end_s - planned.start_s if planned else 0
            timed[key] = _as_stated(lift, event, length_s or _length_s(problem, lift))
    stated = list(timed.values())
    _require_one_at_a_time(stated)
    for key in (key for key in untimed if key in in_turn and key not in timed):
        planned = situation.planned[key]
        lift = replace(untimed[key], start_s=planned.start_s, end_s=planned.end_s)
        if not any(_overlap(lift, other) for other in stated):
            timed[key] = lift
    _fit_in_the_others(problem, situation, untimed, timed)
    return sorted((timed[key] for key in untimed), key=lambda lift: (lift.start_s, lift.crane))


def ended_by(problem: ProblemData, lifts: list[Lift], now_s: float, fixed_s: float) -> list[Lift]:
    """Shorten the last of some lifts evenly, so that all have ended by now.

    The lifts stay as they are if that would leave one less than a second.

    Args:
        problem: Gives the breaks, in which no shortened lift starts.
        lifts: Those that are made.
        now_s: The time now.
        fixed_s: Until when the times are recorded, and so stay.
    """
    end_s = max((lift.end_s for lift in lifts), default=0)
    if not fixed_s < now_s < end_s:
        return lifts
    breaks = problem.limits.breaks
    now, end = _worked_s(now_s, breaks), _worked_s(end_s, breaks)
    pivot = max(_worked_s(fixed_s, breaks), now - (end - now) / (QUICKEST_PACE - 1))

    def moved(time_s: float, is_start: bool) -> float:
        worked_s = _worked_s(time_s, breaks)
        if worked_s <= pivot or end <= now:
            return min(time_s, now_s)
        worked_s = pivot + (worked_s - pivot) * (now - pivot) / (end - pivot)
        return _moment_s(max(math.floor(round(worked_s, 6)), pivot), breaks, is_start)

    quicker = [
        replace(x, start_s=moved(x.start_s, True), end_s=moved(x.end_s, False)) for x in lifts
    ]
    return quicker if all(lift.start_s < lift.end_s for lift in quicker) else lifts


def _worked_s(time_s: float, breaks: Sequence[Span]) -> float:
    """Count the seconds until a time that are in no break."""
    return time_s - sum(
        min(time_s, end_s) - start_s for start_s, end_s in breaks if start_s < time_s
    )


def _moment_s(worked_s: float, breaks: Sequence[Span], is_start: bool) -> float:
    """Find the time at which so many seconds have been worked. A start comes after a break."""
    time_s = worked_s
    for start_s, end_s in breaks:
        if time_s > start_s or (is_start and time_s == start_s):
            time_s += end_s - start_s
    return time_s


def _at_their_places(problem: ProblemData, situation: Situation) -> dict[LiftKey, Lift]:
    """Make a lift without times of each report. A newer list's word on a load's place counts."""
    units = {unit.key: unit for unit in problem.containers}
    wagons = {wagon.key: wagon for wagon in problem.wagons}
    seen = sites_seen(situation.made, situation.lists)
    first_places = {unit.key: unit.stack for unit in situation.lists[0].containers}
    lifts = {}
    for key, event in situation.made.items():
        if key in seen:
            event = replace(event, **place_fields(seen[key]))
        name = event.container
        if event.move is Move.SHIFT:
            if row := problem.stock.units.get(name):  # else a newer list has lost the unit
                shift = shift_of(row, event.shift_number or 1, row.stack, event.set_down_at)
                lifts[key] = Lift(shift, None, 0, 0, crane=event.crane or 1)
            continue
        if key not in units:
            text = phrase(
                "{name} is reported as lifted, but that lift is cancelled or is not listed",
                name=name,
            )
            raise EventError(text, "made_other_move", name, "container")
        unit = units[key]
        wagon = None if event.wagon is None else wagons.get((event.train, event.wagon))
        if unit.goes_by_train and wagon is None:
            text = phrase("the manifest has no wagon {name}", name=event.wagon)
            raise EventError(text, "unlisted_wagon", name, "wagon")
        if unit.move is Move.UNLOAD and wagon != unit.wagon:
            text = phrase(
                "{name} was unloaded here, but the manifest has it on {wagon}",
                name=name,
                wagon=unit.wagon,
            )
            raise EventError(text, "made_elsewhere", name, "wagon")
        lift = Lift(unit, wagon, 0, 0, event.offset_ft, event.tier, event.crane or 1)
        if (unload := problem.piles.unload_of(unit)) and unload.key not in situation.made:
            lift = replace(lift, unload=unload)
        is_as_first_listed = first_places.get(key, unit.stack) == unit.stack
        lifts[key] = replace(lift, stack=event.set_down_at) if is_as_first_listed else lift
    return _through_the_stock(problem, lifts)


def _through_the_stock(problem: ProblemData, lifts: dict[LiftKey, Lift]) -> dict[LiftKey, Lift]:
    """Give each pick-up the place where its unit then lay, and each set-down its tier."""
    if not problem.piles.are_used:
        return lifts
    stock = problem.stock.copy()
    placed = {}
    for key, lift in lifts.items():
        unit = lift.container
        if unit.enters_stack and lift.stack_place is None:  # nobody has said where it went
            guess = StackPlace(problem.layout.bay_near(problem.layout.stack_point(unit).along))
            lift = replace(lift, stack=str(guess))
        if not unit.enters_stack and (origin := stock.place_of.get(unit.name)):
            lift = taken_from(lift, origin)
        stock.apply(lift)
        placed[key] = lift
    return placed


def _made_in_turn(problem: ProblemData, situation: Situation) -> set[LiftKey]:
    """Find the lifts that their planned crane has made, with none skipped before them."""
    still_listed = {unit.key for unit in problem.to_lift}
    skipping: set[int] = set()
    in_turn = set()
    for key, lift in sorted(situation.planned.items(), key=lambda pair: pair[1].start_s):
        event = situation.made.get(key)
        if event is None and key in still_listed:
            skipping.add(lift.crane)
        elif event and lift.end_s and event.crane == lift.crane and lift.crane not in skipping:
            in_turn.add(key)
    return in_turn


def _as_stated(lift: Lift, event: LiftMade, length_s: float) -> Lift:
    """Give a lift its reported times. With only one of them, it has taken `length_s`."""
    start_s, end_s = event.start_s, event.end_s
    if start_s is None:
        start_s = max((end_s or 0) - length_s, 0)
    if end_s is None:
        end_s = start_s + length_s
    return replace(lift, start_s=round(start_s, TIME_DECIMALS), end_s=round(end_s, TIME_DECIMALS))


def _fit_in_the_others(
    problem: ProblemData,
    situation: Situation,
    untimed: Mapping[LiftKey, Lift],
    timed: dict[LiftKey, Lift],
) -> None:
    """Add to `timed` each lift that it lacks, at once after its crane's lift reported before."""
    before: dict[int, Lift] = {}
    by_planned_hoist: dict[object, Lift] = {}
    for key, lift in untimed.items():
        planned = situation.planned.get(key)
        hoist = (planned.hoist, lift.wagon) if planned and planned.end_s else key
        if key not in timed and (half := by_planned_hoist.get(hoist)):
            timed[key] = replace(lift, start_s=half.start_s, end_s=half.end_s)
        elif key not in timed:
            ready_s = max(lift.container.ready_s, lift.wagons_in_s)
            if planned and planned.end_s:
                ready_s = min(ready_s, planned.start_s)
            lift = replace(lift, start_s=ready_s, end_s=ready_s + _length_s(problem, lift))
            timed[key] = _in_first_gap(problem.layout, lift, before.get(lift.crane), timed.values())
        before[lift.crane] = by_planned_hoist[hoist] = timed[key]


def _in_first_gap(layout: Layout, lift: Lift, before: Lift | None, others: Iterable[Lift]) -> Lift:
    """Put a lift off until it follows the one `before` it, and overlaps none of the `others`."""
    if before:
        lift = _after(layout, lift, before)
    for other in sorted(others, key=lambda other: other.start_s):
        if _overlap(lift, other):
            lift = _after(layout, lift, other)
    return lift


def _after(layout: Layout, lift: Lift, other: Lift) -> Lift:
    travel_s = layout.travel_s(layout.ends_of(other)[1], layout.ends_of(lift)[0])
    start_s = round(max(lift.start_s, other.end_s + travel_s), TIME_DECIMALS)
    end_s = round(start_s + lift.end_s - lift.start_s, TIME_DECIMALS)
    return replace(lift, start_s=start_s, end_s=end_s)


def _length_s(problem: ProblemData, lift: Lift) -> float:
    """Add up the seconds that a lift usually takes: handling and carrying."""
    layout = problem.layout
    return problem.lift_time_s(lift.container) + layout.travel_s(*layout.ends_of(lift))


def _overlap(one: Lift, other: Lift) -> bool:
    return one.crane == other.crane and one.start_s < other.end_s and other.start_s < one.end_s


def _require_one_at_a_time(lifts: list[Lift]) -> None:
    """Refuse a lift that takes no time, or that overlaps another without being its twin."""
    wrong = [lift for lift in lifts if lift.end_s <= lift.start_s]
    for before, lift in pairwise(sorted(lifts, key=lambda lift: (lift.crane, lift.start_s))):
        is_twin = (before.start_s, before.wagon) == (lift.start_s, lift.wagon)
        if _overlap(before, lift) and (lift.container.stack or not is_twin):
            wrong.append(lift)
    for lift in wrong:
        text = phrase("lifts that were made must follow one another in time")
        raise EventError(text, "made_out_of_turn", lift.container.name, "start_s")

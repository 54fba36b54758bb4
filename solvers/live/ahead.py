"""Finds work for an idle crane: digging for booked trucks, and bringing a later train's loads near.

It gives one shift at a time, and the crane is asked again after each. So a truck that comes
meanwhile waits for that one lift at most.
"""

from railcrane.solvers.live.worklist import Job, Worklist
from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.schedule import Lift, shift_of
from railcrane.solvers.stock.shortcuts import LEAST_GAIN_S
from railcrane.solvers.stock.stacker import FOR_A_DIG, WHEN_IDLE

MOST_TRIED = 6
MOST_SHIFTS = 4
"""A unit that has been shifted so often today stays where it is, until it is in the way."""

SOON_S = 3600
MOST_RISK = 0.4
"""Unless its truck is expected soon, a unit is dug only to a place that is likely to last."""

SURELY_S = 3600
"""A truck is taken to come before another if it is booked so much earlier."""
SECONDS_OF_LEAD_PER_TRAVEL = 60
"""A second of travel to a pile counts as so many seconds until its unit is wanted."""


def shift_ahead(work: Worklist, crane: int, now_s: float) -> Lift | None:
    """Choose the most pressing shift that a crane can make without waiting for another."""
    stock = work.stacker.stock
    wanted = []
    for job in work.jobs.values():
        name = job.lift.container.name
        if job.lift.container.leaves_stack and name in stock.piles_of:
            is_for_later = job.lift.container.move is Move.LOAD and not work.is_here(job)
            if stock.above(name) or (is_for_later and _carry_s(work, job) > LEAST_GAIN_S):
                wanted.append(job)

    def urgency(job: Job) -> float:
        lead_s = max(work.stacker.ground.leavings[job.lift.container.name].at_s - now_s, 0)
        travel_s = work.rail.arrival_s(crane, job.ends[0], now_s) - now_s
        return lead_s + SECONDS_OF_LEAD_PER_TRAVEL * travel_s

    wanted = [job for job in wanted if not work.is_off_limits(job)]
    for job in sorted(wanted, key=urgency)[:MOST_TRIED]:
        if (shift := _shift_for(work, crane, job, now_s)) and _is_unhindered(work, shift, now_s):
            return shift
    return None


def _carry_s(work: Worklist, job: Job) -> float:
    return work.problem.layout.travel_s(*job.ends)


def _shift_for(work: Worklist, crane: int, job: Job, now_s: float) -> Lift | None:
    """Dig away the top unit over a job's, or else bring that near, if that is worth doing."""
    stacker, layout = work.stacker, work.problem.layout
    stock, own = stacker.stock, job.lift.container.name
    higher = stock.above(own)
    name = higher[0] if higher else own
    leavings = stacker.ground.leavings
    if stock.shifts[name] >= MOST_SHIFTS or (higher and _goes_first(work, name, own)):
        return None
    spared = {pile for each in (own, *higher) for pile in stock.piles_of[each]}
    weights = FOR_A_DIG if higher else WHEN_IDLE
    if (choice := stacker.best_place(name, now_s, spared, weights, work.reach_of(crane))) is None:
        return None
    if higher:
        is_worth_it = choice.risk <= MOST_RISK or leavings[own].at_s - now_s < SOON_S
    else:
        left_s = layout.travel_s(layout.point_at(choice.place), job.ends[1])
        is_worth_it = choice.risk <= MOST_RISK / 2 and left_s < _carry_s(work, job) - LEAST_GAIN_S
    ends = str(stock.place_of[name]), str(choice.place)
    row = shift_of(stock.units[name], stock.shifts[name] + 1, *ends)
    return Lift(row, None, 0, 0, crane=crane) if is_worth_it else None


def _goes_first(work: Worklist, upper: str, lower: str) -> bool:
    """Say whether a unit is likely to be taken away before the one under it is wanted."""
    leavings = work.stacker.ground.leavings
    margin_s = 0 if leavings[upper].wagons else SURELY_S
    return (
        work.is_picked_up_today(upper) and leavings[upper].at_s <= leavings[lower].at_s - margin_s
    )


def _is_unhindered(work: Worklist, shift: Lift, now_s: float) -> bool:
    ends = work.problem.layout.ends_of(shift)
    length_s = work.problem.crane.handling_s + work.problem.layout.travel_s(*ends)
    arrival_s = work.rail.arrival_s(shift.crane, ends[0], now_s)
    return work.rail.start_s(shift.crane, ends, length_s, now_s) <= arrival_s + 1e-3

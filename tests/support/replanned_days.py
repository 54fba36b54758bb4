"""Small days that are planned again, with all that a planner can say in mid-shift."""

import random
from dataclasses import replace

from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.schedule import Lift
from railcrane.solvers.model.terminal import Outage
from tests.support.any_day import any_day, maybe, moment
from tests.support.brute_places import spots
from tests.support.short_names import with_values
from tests.support.stack_days import stack_day


def replanned_day(seed):
    draw = random.Random(f"replanned day {seed}")
    problem = stack_day(5000 + seed) if seed % 4 == 0 else any_day(5000 + seed)
    for vary in VARIATIONS:
        problem = vary(draw, problem) if draw.random() < 0.55 else problem
    return problem


def _breakdown(draw, problem):
    crane = draw.randint(1, problem.crane.count)
    at = draw.randint(-2, 2) if crane == 1 else draw.randint(3, 8)
    stays_out = problem.crane.count > 1 and draw.random() < 0.5
    out = Outage(crane, at, None if stays_out else moment(draw, 200))
    try:
        return replace(problem, crane=replace(problem.crane, out=(out,)))
    except InputError:  # the cranes are said to stand elsewhere
        return replace(problem, crane=replace(problem.crane, out=(out,), at=(), start=()))


def _pins(draw, problem):
    def pinned(unit):
        crane = maybe(draw, 0.3, draw.randint(1, problem.crane.count))
        turn = maybe(draw, 0.7, draw.randint(0, 2) + 2 * (unit.move is Move.LOAD))
        group = maybe(draw, 0.2, "other")
        return replace(unit, pinned_crane=crane, pinned_turn=turn, turn_group=group)

    units = {unit: pinned(unit) if unit.is_lifted else unit for unit in problem.containers}
    done, resumed = (
        lifts and tuple(replace(lift, container=units[lift.container]) for lift in lifts)
        for lifts in (problem.replan.done, problem.replan.resumed)
    )
    try:
        return with_values(problem, containers=tuple(units.values()), done=done, resumed=resumed)
    except InputError:  # the turns go against `after`, or against a pile
        return problem


def _price_of_change(draw, problem):
    def old_lift(unit):
        wagon = unit.wagon or draw.choice(problem.wagons)
        spot = draw.choice(spots(wagon, unit) or [None])
        place = (min(spot.feet), spot.tier or None) if spot and draw.random() < 0.8 else ()
        return Lift(unit, wagon, 200, 220, *place)

    resumed = tuple(old_lift(unit) for unit in problem.to_lift if unit.move is Move.LOAD)
    prices = {"change_s": draw.choice([3, 7.5, 20, 500]), "ring_s": 60}
    return replace(problem, replan=replace(problem.replan, resumed=resumed, **prices))


VARIATIONS = [_breakdown, _pins, _price_of_change]

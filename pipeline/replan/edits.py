"""A planner's changes to a plan by hand: a load to another place, or a lift to another step.

Each gives the order of the lifts still to be made. Whether that keeps the rules is for the checker.
"""

from dataclasses import replace

import numpy as np

from railcrane.solvers.check.evaluation import Evaluation, evaluate
from railcrane.solvers.check.result import Method
from railcrane.solvers.core.replay import at_once
from railcrane.solvers.core.search import Search
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.core.tables.yard import Plan
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.cargo.geometry import Place, place_at, places_for
from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift, Schedule, Site, carried_over, hoists_of
from railcrane.solvers.ordering import timed
from railcrane.solvers.stock.fixing import as_stowed
from railcrane.solvers.stock.stowing import completed, has_choices


def still_to_make(problem: Problem, schedule: Schedule) -> list[Lift]:
    """List a plan's lifts that a problem still has to make, with its containers and wagons."""
    return carried_over(schedule, problem.past.pending, problem.wagons, problem.past.ends_s)


def judged(problem: Problem, order: list[Lift]) -> Evaluation:
    """An order with its best times, checked and measured."""
    return evaluate(problem, timed(problem, order))


def with_lift_moved(order: list[Lift], unit: Container, step: int, crane: int) -> list[Lift]:
    """Return an order in which a unit's lift has another step and crane.

    `step` counts hoists from 0. Both halves of a twin lift move.
    """
    hoists = hoists_of(order)
    own = next(hoist for hoist in hoists if any(lift.container == unit for lift in hoist))
    hoists.remove(own)
    hoists.insert(step, [replace(lift, crane=crane) for lift in own])
    # Times that only count the steps keep the order and the twins, until real ones are put to them.
    steps = enumerate(hoists)
    return [replace(lift, start_s=at, end_s=at + 1) for at, hoist in steps for lift in hoist]


def site_of(wagon: Wagon, place: Place) -> Site:
    """A place, as a lift names it."""
    offset_ft = place.offset_ft if place.length_ft else None
    return Site(wagon, offset_ft, place.tier if wagon.tiers > 1 else None)


def site_near(wagon: Wagon, load: Container, centre_ft: float, tier: int) -> Site:
    """The place for a load whose middle is nearest to a point. Without any, the wagon's front."""

    def distance(place: Place) -> tuple[bool, float]:
        return place.tier != tier, abs(place.offset_ft + place.length_ft / 2 - centre_ft)

    front = place_at(wagon, load, 0, 1)
    return site_of(wagon, min(places_for(wagon, load), key=distance, default=front))


def in_the_way(order: list[Lift], load: Container, site: Site) -> list[Lift]:
    """The other loads that are planned where this one is to go."""
    wanted = _place_of(load, site)
    others = (x for x in order if x.container.move is Move.LOAD and x.container != load)
    return [
        x
        for x in others
        if x.wagon == site.wagon and wanted.overlaps(_place_of(x.container, x.site))
    ]


def with_load_moved(problem: Problem, order: list[Lift], load: Container, site: Site) -> list[Lift]:
    """Loads in its way take its old place, and each that has moved gets its best step."""
    old = next((lift for lift in order if lift.container == load), None)
    sites = {load: site}
    if old:
        for other in in_the_way(order, load, site):
            sites[other.container] = _swapped(other, site, old.site)
    lifts = order if old else [*order, Lift(load, site.wagon, 0, 0)]
    kept = [_at(lift, sites[lift.container]) if lift.container in sites else lift for lift in lifts]
    if has_choices(problem):
        return _in_turn_at_the_stacks(problem, kept, list(sites))
    if best := _at_best_steps(problem, kept, list(sites)):
        return best
    # The rule that is then named should be one that the place breaks, and not the step.
    last = sorted(kept, key=lambda lift: lift.container in sites)
    orders = ([replace(lift, start_s=0, end_s=0) for lift in own] for own in (last, kept))
    return min(orders, key=lambda own: len(evaluate(problem, at_once(problem, own)).violations))


def _in_turn_at_the_stacks(
    problem: Problem, order: list[Lift], loads: list[Container]
) -> list[Lift]:
    """Put moved loads at their best steps, among lifts whose places and digs stay as they are."""
    lifts = completed(problem, order)
    if not any(lift.unload for lift in lifts):  # no solver has a lift between two wagons
        fixed = as_stowed(problem, lifts)
        rows = [x.container for x in fixed.inward(x for x in lifts if x.container in loads)]
        if best := _at_best_steps(fixed.problem, list(fixed.inward(lifts)), rows):
            return fixed.outward(tuple(best))
    last = sorted(order, key=lambda lift: lift.container in loads)
    orders = ([replace(lift, start_s=0, end_s=0) for lift in own] for own in (order, last))
    return min(orders, key=lambda own: len(judged(problem, own).violations))


def _at(lift: Lift, site: Site) -> Lift:
    return replace(lift, wagon=site.wagon, offset_ft=site.offset_ft, tier=site.tier)


def _place_of(unit: Container, site: Site) -> Place:
    assert site.wagon is not None
    return place_at(site.wagon, unit, site.offset_ft or 0, site.tier or 1)


def _swapped(other: Lift, taken: Site, freed: Site) -> Site:
    """Find the place of a load that gives way to another.

    Two short loads that give way to a long one stay one behind the other.
    """
    assert freed.wagon is not None
    place = _place_of(other.container, other.site)
    behind_ft = max(place.offset_ft - (taken.offset_ft or 0), 0)
    centre_ft = (freed.offset_ft or 0) + behind_ft + place.length_ft / 2
    return site_near(freed.wagon, other.container, centre_ft, freed.tier or 1)


def _at_best_steps(
    problem: Problem, order: list[Lift], loads: list[Container]
) -> list[Lift] | None:
    """Put loads at their best steps. Returns None if no step lets them be in their places."""
    search = Search(Model(problem, tuple(order)), Budget(), 0)
    plan = search.model.plan(tuple(order))
    search.offer(plan, Method.START)
    for load in loads:
        _try_each_step(search, search.best.plan if search.best else plan, load)
    if search.best is None:
        return None
    lifts = problem.past.ahead(search.schedule())
    wanted = {lift.container: lift.site for lift in order}
    is_as_wanted = {lift.container for lift in lifts} == wanted.keys() and all(
        lift.site.agrees_with(wanted[lift.container]) for lift in lifts
    )
    return lifts if is_as_wanted else None


def _try_each_step(search: Search, plan: Plan, load: Container) -> None:
    lift = search.model.containers.index(load)
    trial = plan.copy()
    others = plan.order[plan.order != lift]
    for crane in range(search.yard.crane_count):
        trial.crane_of[lift : lift + 1] = crane
        for step in range(len(plan.order)):
            search.offer(trial._replace(order=np.insert(others, step, lift)), Method.START)

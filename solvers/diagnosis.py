"""Where no plan is found, tries easing one limit at a time, and says which would help."""

from collections.abc import Iterator
from dataclasses import replace

from railcrane.solvers.anneal.solver import Anneal
from railcrane.solvers.check.result import WayOut
from railcrane.solvers.core.bounds.infeasibility import find_infeasibility
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.search import Scored, Search
from railcrane.solvers.model.equipment import Move, Wagon
from railcrane.solvers.model.problem import Problem, has_due_times, without_change_price
from railcrane.solvers.model.wording import listed, phrase, series

TRY_WORK = 0.4
COSTING_WORK = 0.8
MOST_TRIES = 12
NO_ORDER = phrase("No order of the lifts keeps all the limits")


def name_the_limit(search: Search, clock: Clock) -> str:
    """Name the limit that rules a search out, if no reason is known yet."""
    easings = list(_easings(search.model.problem))[:MOST_TRIES]
    helps = [way for way, eased in easings if _try(search.variant(eased), clock, first=True)]
    conditions = series(helps, phrase(", or if "))
    return (
        phrase("{none}. There is a plan if {conditions}", none=NO_ORDER, conditions=conditions)
        if helps
        else NO_ORDER
    )


def blame_default_payloads(search: Search, clock: Clock) -> str:
    """The end of a reason, if there would be a plan but for payloads that are only defaults."""
    problem = search.model.problem
    defaults = [wagon for wagon in problem.wagons if wagon.default_payload]
    eased = _with_wagons(problem, {wagon: replace(wagon, payload_t=None) for wagon in defaults})
    if not (defaults and _try(search.variant(eased), clock, first=True)):
        return ""
    advice = phrase("give the painted payload_t, which may be higher")
    return series(
        [
            "",
            phrase(
                "The payloads of {names} are defaults for their types; {advice}",
                names=listed(defaults),
                advice=advice,
            ),
        ],
        "\n",
    )


def ways_out(search: Search, clock: Clock) -> list[WayOut]:
    """What `allow.left_behind` and `allow.late` would each give, and both if that is better."""
    problem = search.model.problem
    has_loads = any(unit.move is Move.LOAD for unit in search.model.containers)
    useful = {"left_behind": has_loads, "late": has_due_times(problem)}
    settings = [name for name in useful if useful[name] and not getattr(problem.allow, name)]
    ways = [way for name in settings if (way := _way_out(search, [name], clock))]
    is_short_of_room = all(way.left_behind for way in ways)
    if is_short_of_room and len(settings) == 2 and (both := _way_out(search, settings, clock)):
        return [*ways, both] if all(both.left_ft < way.left_ft for way in ways) else ways
    return ways


def _way_out(search: Search, settings: list[str], clock: Clock) -> WayOut | None:
    problem = search.model.problem
    allow = replace(problem.allow, **dict.fromkeys(settings, True))
    # Only the aims are reported, and the makespan is the better guide to them.
    eased = search.variant(replace(without_change_price(problem), alpha=0, allow=allow))
    if (best := _try(eased, clock, first=False)) is None:
        return None
    model = eased.model
    left = [model.containers[load] for load in best.plan.order[best.score.steps :]]
    names = tuple(load.name for load in left)
    late_s = best.aims.late * model.ticks.tick_ms / 1000
    return WayOut(tuple(settings), names, sum(load.feet for load in left), late_s)


def _try(eased: Search, clock: Clock, first: bool) -> Scored | None:
    """Look for a plan under eased limits.

    This may come after the time limit, so it has a small allowance of its own.
    """

    def over() -> bool:
        return clock.stopped or (first and eased.best is not None)

    if not clock.stopped and find_infeasibility(eased.model) is None:
        allowance = Clock(TRY_WORK if first else COSTING_WORK, clock.counts_work, over)
        Anneal(patience=3).run(eased, allowance)
    return eased.best


def _easings(problem: Problem) -> Iterator[tuple[str, Problem]]:
    limits = problem.limits
    easings = {
        phrase("max_tenants is above {max_tenants}", max_tenants=limits.max_tenants): replace(
            limits, max_tenants=None
        ),
        phrase("the deadline is later"): replace(limits, deadline_s=None),
        phrase("the breaks are shorter"): replace(limits, breaks=()),
    }
    for condition, wider in easings.items():
        if wider != limits:
            yield condition, replace(problem, limits=wider)
    for train in dict.fromkeys(wagon.train for wagon in problem.wagons if wagon.due_s is not None):
        name = phrase("train {train}", train=train) if train else phrase("the train")
        undue = {
            wagon: replace(wagon, due_s=None) for wagon in problem.wagons if wagon.train == train
        }
        yield phrase("{name} leaves later", name=name), _with_wagons(problem, undue)
    for container in problem.past.pending:
        if container.due_s is not None:
            eased = (replace(c, due_s=None) if c is container else c for c in problem.containers)
            yield (
                phrase("{name} is due later", name=container.name),
                replace(problem, containers=tuple(eased)),
            )


def _with_wagons(problem: Problem, changed: dict[Wagon, Wagon]) -> Problem:
    wagons: dict[Wagon | None, Wagon] = {w: changed.get(w, w) for w in problem.wagons}
    containers = {c: replace(c, wagon=wagons.get(c.wagon)) for c in problem.containers}
    done = tuple(
        replace(lift, container=containers[lift.container], wagon=wagons.get(lift.wagon))
        for lift in problem.replan.done
    )
    return replace(
        problem,
        wagons=tuple(wagons.values()),
        containers=tuple(containers.values()),
        replan=replace(problem.replan, done=done),
    )

"""The plans that a search begins with: the given start, the rules of thumb, and a full loading."""

from concurrent.futures import ThreadPoolExecutor

from railcrane.solvers.anneal.filling import Filler
from railcrane.solvers.anneal.parameters import TUNING
from railcrane.solvers.check.result import Method
from railcrane.solvers.core.arrays import Ints
from railcrane.solvers.core.bounds.room import least_left_behind
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.randomness import new_random_state
from railcrane.solvers.core.search import Aims, Search
from railcrane.solvers.core.signals import as_they_end
from railcrane.solvers.core.tables.yard import NOWHERE, blank_plan
from railcrane.solvers.rules.dispatch import departure_ranks, dispatch, urgency_ranks
from railcrane.solvers.rules.solver import apply_rules, first_fit

# Filling stops once this many runs in a row have gained nothing.
PATIENCE = 6


def offer_first_plans(search: Search, clock: Clock) -> None:
    """Offer the user's start and the rules' plans, and a filling where places are scarce."""
    search.take_start()
    apply_rules(search, clock=clock)
    _offer_dispatched(search)
    if search.yard.limits is None or not len(search.yard.loads):
        return
    search.raise_aims(Aims(shortfall=least_left_behind(search.model)))
    if search.best is None or search.best.aims.shortfall > search.least_aims.shortfall:
        loading = fullest_loading(search, clock.portion(TUNING.filling_share * clock.limit))
        if loading is not None:
            search.loading = loading
            apply_rules(search, loading, clock=clock)
            _offer_dispatched(search)
    if search.best is None:
        _offer_bare_plan(search)


def usual_loading(search: Search) -> Ints:
    """The places from which a dispatched plan begins."""
    if search.loading is not None:
        return search.loading
    return first_fit(search.model) if search.best is None else search.best.plan.place_of


def _offer_dispatched(search: Search) -> None:
    yard = search.yard
    if yard.carrying is not None:
        place_of = usual_loading(search)
        plan = dispatch(yard, place_of, urgency_ranks(yard, place_of, 0), thrift=1)
        search.offer(plan, Method.RULE)
        if yard.has_turns:
            search.offer(dispatch(yard, place_of, departure_ranks(yard, place_of), 1), Method.RULE)


def fullest_loading(search: Search, clock: Clock) -> Ints | None:
    """Choose places that load the most. None unless every load that must go has a place.

    A quick run comes first, on one thread, so that an easy train always gets one loading.
    """
    enough = search.least_aims.left
    threads = range(search.budget.threads)
    fillers = [Filler(search.yard, new_random_state(search.seed, number)) for number in threads]
    fillers[0].run(1, enough, clock)
    clock = clock.portion(clock.left, lambda: min(f.shortfall for f in fillers) <= enough)

    def persist(filler: Filler) -> None:
        effort = 1.0
        stalled = 0
        while stalled < PATIENCE and not clock.expired:
            before = filler.shortfall
            effort = min(2 * effort, TUNING.most_effort)
            filler.run(effort, enough, clock.portion(clock.left))
            stalled = stalled + 1 if filler.shortfall == before else 0

    with ThreadPoolExecutor(len(fillers)) as pool:
        for filling in as_they_end([pool.submit(persist, filler) for filler in fillers]):
            filling.result()
    fullest = min(fillers, key=lambda filler: filler.shortfall)
    return fullest.place_of if fullest.is_valid else None


def _offer_bare_plan(search: Search) -> None:
    """Offer a plan without the optional loads.

    Where time is short, a plan without the optional loads may be the only one in sight.
    """
    yard = search.yard
    if yard.lifts.optional.any():
        place_of = (blank_plan(yard).place_of if search.loading is None else search.loading).copy()
        place_of[yard.lifts.optional == 1] = NOWHERE
        apply_rules(search, place_of)

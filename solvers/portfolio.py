"""The default solver: anneal briefly, prove what can be proved, and spend the rest on the plan.

The proof runs on a branch of the search that hears nothing from other threads and paces itself
by counted work. So a run that ends in a proof gives the same plan every time.
"""

import math
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, replace
from typing import ClassVar

from railcrane.solvers.anneal.first_plans import offer_first_plans
from railcrane.solvers.anneal.precompiling import compile_moves_aside
from railcrane.solvers.anneal.solver import Anneal, ElitePool, polish
from railcrane.solvers.check.result import Method
from railcrane.solvers.core.arrays import UNLIMITED
from railcrane.solvers.core.bounds import sharing
from railcrane.solvers.core.bounds.infeasibility import find_infeasibility
from railcrane.solvers.core.bounds.workload import Workload, raise_simple_bound
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.search import Aims, Search
from railcrane.solvers.core.tables.twins import has_twins
from railcrane.solvers.core.tables.yard import MAY_STAY_BARE, NEEDS_LOAD, is_huge
from railcrane.solvers.helper_chain import HelperChain
from railcrane.solvers.model.features import FULL_YARD, Features
from railcrane.solvers.model.problem import (
    Problem,
    with_deadline,
    without_change_price,
    without_promises,
)
from railcrane.solvers.model.terminal import Allow
from railcrane.solvers.model.wording import phrase, series
from railcrane.solvers.proof import instance
from railcrane.solvers.proof.parameters import TUNING
from railcrane.solvers.proof.precompiling import compile_proof
from railcrane.solvers.proof.prover import PlanFor, Proof
from railcrane.solvers.proof.sizing import tenants_to_keep

BRIEF = Anneal(patience=2)
UNLIMITED_PATIENCE = Anneal(patience=1_000_000)
# Each chain draws its own random numbers. Other cores' chains count up from 1.
BRIEF_CHAIN = range(0, 1)
LAST_CHAIN = range(-1, 0)
ANY_PLAN_CHAIN = range(-2, -1)
REPEATING_CHAIN = range(-3, -2)
BOUNDS_S_PER_OPTION = 2e-5


@dataclass(frozen=True)
class Exact:
    VALID_FOR: ClassVar[Features] = FULL_YARD

    def run(self, search: Search, clock: Clock) -> None:
        """Anneal and prove, with the methods that are valid for this yard."""
        if compile_moves_aside(search) and search.model.features <= instance.VALID_FOR:
            compile_proof()
        if has_twins(search.yard) and _has_time_for_more(search, clock):
            _start_without_twins(search, clock.portion(TUNING.without_twins_share * clock.limit))
        offer_first_plans(search, clock)
        raise_simple_bound(search)
        branch = search.branch()
        elite = ElitePool(clock)
        with _annealing_beside(search, clock, elite) as plan_for:
            if _has_time_for_more(branch, clock):
                _attempt_proof(branch, clock, plan_for)
            search.start = branch.start
            search.start_method = branch.start_method
            search.loading = branch.loading
            if not branch.settled:
                UNLIMITED_PATIENCE.run_chains(search, clock, LAST_CHAIN, elite)
        raise_simple_bound(search)
        if search.settled and search.best and not branch.settled:
            _find_again(branch, search, clock)
        if branch.settled:
            search.best = branch.best
        polish(search, clock)


@contextmanager
def _annealing_beside(search: Search, clock: Clock, elite: ElitePool) -> Iterator[PlanFor]:
    """Anneal on the other cores meanwhile.

    On the other cores. Where a proof is likely, one of the chains is its helper chain.
    """
    over = threading.Event()
    helper = HelperChain(search, clock) if _is_provable(search) else None
    others = range(2 if helper else 1, search.budget.threads)
    with ThreadPoolExecutor(1) as pool, helper.running() if helper else nullcontext():
        meanwhile = clock.portion(clock.left, over.is_set)
        annealing = pool.submit(UNLIMITED_PATIENCE.run_chains, search, meanwhile, others, elite)
        try:
            yield helper.plan_for if helper else lambda _: None
        finally:
            over.set()
        annealing.result()


def _has_time_for_more(search: Search, clock: Clock) -> bool:
    """Say whether there is time for another model or bound.

    On a huge yard, another model or bound takes seconds to set out, and cannot be cut short.
    """
    needed_s = len(search.yard.options) * BOUNDS_S_PER_OPTION
    return not is_huge(search.yard) or (needed_s < clock.left and search.spare_mb > 0)


def _is_provable(search: Search) -> bool:
    """Whether the relaxation is worth most of the time. Waiting for the clock is not in it."""
    yard = search.yard
    in_reach = len(yard.lifts) <= TUNING.proof_lifts and search.model.features <= instance.VALID_FOR
    return in_reach and not search.model.features & {"promises", "breaks", "change_s"}


def _start_without_twins(search: Search, clock: Clock) -> None:
    """Begin with a plan that has no twin lifts.

    So that allowing twin lifts never loses a plan that is quick to find without them.
    """
    problem = search.model.problem
    single = search.variant(replace(problem, crane=replace(problem.crane, twin_lift=False)))
    if find_infeasibility(single.model) is None:
        Exact().run(single, clock)
    if single.best is not None:
        plan = search.model.plan(single.schedule())
        search.offer(plan._replace(alone=0 * plan.alone), single.best.method)
        search.adopt(single)


def _anneal_briefly(branch: Search, clock: Clock) -> None:
    """A proof prunes by this plan. A large yard gets only a bound, for which any plan will do."""
    lifts = len(branch.yard.lifts)
    work = min(TUNING.brief_share * clock.limit, max(0.05, (lifts / TUNING.brief_lifts) ** 2))
    is_large = lifts > TUNING.proof_lifts
    brief = clock.by_work().portion(work, stop=lambda: is_large and branch.aims_settled)
    BRIEF.run_chains(branch, brief, BRIEF_CHAIN)


def _attempt_proof(branch: Search, clock: Clock, plan_for: PlanFor) -> None:
    lifts = len(branch.yard.lifts)
    _anneal_briefly(branch, clock)
    if branch.best is None:
        _look_for_any_plan(branch, clock)
    if branch.best is None:
        return
    if branch.best.aims.shortfall > branch.least_aims.shortfall:
        _pack(branch, clock.portion(TUNING.packing_share * clock.limit))
    raise_simple_bound(branch)
    if branch.best.aims.late and not branch.best.aims.shortfall:
        _settle_lateness(branch, clock.portion(TUNING.proof_share * clock.left / 2))
    is_relaxed = branch.model.features <= instance.VALID_FOR and not branch.most_left
    if is_relaxed and len(branch.yard.tenants) == 1 and branch.yard.limits is not None:
        _shorten_run(branch, clock.portion(TUNING.run_share * clock.left))
    if is_relaxed:
        _relax_and_search(branch, clock, plan_for)
    elif branch.model.features <= sharing.VALID_FOR and not branch.most_left:
        _bound_several_cranes(branch, clock.portion(TUNING.bound_share * clock.left))
    if branch.yard.carrying is not None:
        _bound_carrying(branch, clock.portion(TUNING.carrying_share * clock.left))
    if lifts <= TUNING.cpsat_proof_lifts and not (is_relaxed and instance.is_exact(branch.yard)):
        _ask_cpsat(branch, clock.portion(0.8 * clock.left))


def _relax_and_search(branch: Search, clock: Clock, plan_for: PlanFor) -> None:
    if branch.settled or clock.expired:
        return
    yard = branch.yard
    memory = int(max(branch.spare_mb, branch.budget.memory_mb / 10) * 1e6)
    provable = _is_provable(branch)
    pass_share = TUNING.proof_pass_share if provable else TUNING.bound_pass_share
    kept = tenants_to_keep(yard, memory, pass_share * clock.limit)
    may_prove = provable and len(kept) == len(yard.tenants)
    share = TUNING.proof_share if branch.has_helpers else TUNING.lone_proof_share
    if not may_prove:
        share = share * TUNING.inexact_share if provable else TUNING.bound_share
        _bound_by_sharing(branch, clock.portion(share * clock.left))
    if kept:
        Proof(branch, kept, memory, clock.portion(share * clock.left), plan_for).run()
    if may_prove:
        # The time may have run out before the relaxation got this far. It takes some 10 ms.
        _bound_by_sharing(branch, Clock(math.inf))


def _bound_by_sharing(search: Search, clock: Clock) -> None:
    if not search.settled and search.model.features <= sharing.VALID_FOR:
        search.raise_bound(sharing.sharing_bound(search.yard, clock), Method.SHARING)


def _bound_several_cranes(search: Search, clock: Clock) -> None:
    if search.settled or clock.expired:
        return
    from railcrane.solvers.cpsat.stretches import solve_each_alone

    alone = solve_each_alone(search, clock.portion(TUNING.stretch_share * clock.left))
    search.raise_bound(sharing.sharing_bound(search.yard, clock, alone), Method.SHARING)


def _settle_lateness(search: Search, clock: Clock) -> None:
    """Prove the least lateness, where that is simple.

    For one train with only a deadline, the least lateness is at its earliest finish.

    The best plan that is so late is then the best one with that finish as its deadline.
    """
    model = search.model
    problem = search.model.problem
    is_one_train = len({wagon.train for wagon in model.wagons}) == 1
    if "due_s" in model.features or not is_one_train or problem.limits.deadline_s is None:
        return
    strict = replace(problem, allow=Allow())
    fastest = _makespan_search(search, strict)
    Exact().run(fastest, clock.portion(clock.left / 2))
    earliest_s = fastest.model.costs.objective(fastest.bound or 0)
    if fastest.best is None or earliest_s <= max(problem.limits.deadline_s, problem.past.end_s):
        return
    search.raise_aims(Aims(late=model.ticks.until(earliest_s) - search.yard.deadline))
    timely = search.variant(with_deadline(strict, fastest.objective))
    timely.begin_with(fastest.schedule(), fastest.best.method)
    Exact().run(timely, clock.portion(clock.left))
    search.adopt(timely if timely.best else fastest)
    if fastest.settled and timely.settled and timely.best and timely.bound_method and search.best:
        early_ms = timely.best.aims.early * timely.model.ticks.tick_ms
        search.raise_aims(search.least_aims._replace(early=early_ms // model.ticks.tick_ms))
        if timely.objective == search.objective and search.aims_settled:
            search.raise_bound(model.costs.without_tie_break(search.best.cost), timely.bound_method)


def _makespan_search(search: Search, problem: Problem) -> Search:
    """A search for the earliest finish, whatever becomes of tenants and of unsafe wagons."""
    zero_priorities = dict.fromkeys(problem.tenants, 0.0)
    relaxed = with_deadline(without_change_price(without_promises(problem)), None)
    fastest = search.variant(replace(relaxed, alpha=0, priorities=zero_priorities))
    if limits := fastest.yard.limits:
        limits.if_bare[limits.if_bare == NEEDS_LOAD] = MAY_STAY_BARE
    return fastest


def _find_again(branch: Search, search: Search, clock: Clock) -> None:
    """Another thread has met the bound first. Look for a plan as good by work that repeats."""
    assert search.bound is not None
    assert search.bound_method is not None
    branch.raise_bound(search.bound, search.bound_method)
    UNLIMITED_PATIENCE.run_chains(branch, clock.by_work(), REPEATING_CHAIN)


def _look_for_any_plan(search: Search, clock: Clock) -> None:
    """Find a plan, or prove that there is none, after the annealer has found none."""
    yard = search.yard
    if not instance.is_exact(yard):
        _pack(search, _until_a_plan(search, clock, 0.3))
    if yard.deadline < UNLIMITED and not (search.impossible or yard.allow_late):
        settle_deadline(search, _until_a_plan(search, clock, 0.8))
    if len(yard.lifts) <= TUNING.cpsat_feasibility_lifts:
        _ask_cpsat(search, _until_a_plan(search, clock, 0.5))
    rest = _until_a_plan(search, clock, 1.0).by_work()
    UNLIMITED_PATIENCE.run_chains(search, rest, ANY_PLAN_CHAIN)


def _until_a_plan(search: Search, clock: Clock, share: float) -> Clock:
    return clock.portion(share * clock.left, stop=lambda: search.best is not None)


def _pack(search: Search, clock: Clock) -> None:
    from railcrane.solvers.cpsat.packing import pack_wagons

    pack_wagons(search, clock)


def _shorten_run(search: Search, clock: Clock) -> None:
    if not search.settled and not clock.expired:
        from railcrane.solvers.cpsat.shortest_run import shorten_run

        shorten_run(search, clock)


def _bound_carrying(search: Search, clock: Clock) -> None:
    from railcrane.solvers.cpsat.crossings import bound_carrying

    bound_carrying(search, clock)


def _ask_cpsat(search: Search, clock: Clock) -> None:
    if not search.settled and not clock.expired:
        from railcrane.solvers.cpsat.driver import improve

        improve(search, clock)


def settle_deadline(search: Search, clock: Clock) -> None:
    """Minimise the makespan alone, to meet the deadline or to prove that it cannot be met."""
    model = search.model
    deadline = search.yard.deadline
    problem = model.problem
    deadline_s = problem.limits.deadline_s or 0
    earliest = Workload(search.yard).least_makespan()
    earliest_s = model.ticks.seconds(earliest) if earliest > deadline else 0.0
    is_earliest = False
    # A lift already made may end after the deadline, and the makespan then says nothing about it.
    makespan_decides = problem.past.end_s <= deadline_s
    if makespan_decides and not problem.allow.left_behind and not clock.expired:
        fastest = _makespan_search(search, problem)

        def in_time() -> bool:
            return fastest.objective is not None and fastest.objective <= deadline_s

        Exact().run(fastest, clock.portion(clock.left, stop=in_time))
        if fastest.impossible:
            return search.rule_out(fastest.reason)
        if fastest.best and in_time():
            search.begin_with(fastest.schedule(), fastest.best.method)
            return search.take_start()
        earliest_s = max(earliest_s, fastest.model.costs.objective(fastest.bound or 0))
        is_earliest = fastest.settled
    if earliest_s > deadline_s:
        limit = phrase(
            "No plan meets the deadline of {deadline}", deadline=problem.moment(deadline_s)
        )
        how = phrase("the lifts cannot end before")
        if is_earliest:
            how = phrase("the earliest possible finish is")
        search.earliest_finish_s = earliest_s if is_earliest else None
        trucks = [
            phrase(
                "{name} is not ready until {ready}",
                name=unit.name,
                ready=problem.moment(unit.ready_s),
            )
            for unit in model.containers
            if unit.ready_s + problem.lift_time_s(unit) > deadline_s and unit.ready_s
        ]
        search.rule_out(
            series(
                [
                    phrase(
                        "{limit}: {how} {earliest}",
                        limit=limit,
                        how=how,
                        earliest=problem.moment(earliest_s),
                    ),
                    *trucks[:12],
                ],
                "\n",
            )
        )
    return None

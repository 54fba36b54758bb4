"""Plans a day on which places are to be chosen, or units to be dug for.

1. The solver orders a sketch of the day, which has no digs.
2. That order is completed with places and digs.
3. The solver orders those lifts, with their ends fixed and each pile's order kept.

Steps 2 and 3 take turns. No proof of a fixed problem covers the places, so none is passed on.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import permutations

from railcrane.solvers.check.evaluation import Evaluation, evaluate, rank_of
from railcrane.solvers.check.result import Method, Progress, Result, Status, WayOut, status_of_plan
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.replay import at_once
from railcrane.solvers.model.equipment import Move
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.problem import Problem, has_due_times, running_late
from railcrane.solvers.model.schedule import Lift, Schedule, carried_over
from railcrane.solvers.model.wording import phrase, series
from railcrane.solvers.stock import bound
from railcrane.solvers.stock.beam import with_fewest_digs
from railcrane.solvers.stock.fixing import Fixed, as_stowed, sketch
from railcrane.solvers.stock.shortcuts import with_direct_changes, with_work_ahead
from railcrane.solvers.stock.stacker import NoPlaceError
from railcrane.solvers.stock.stowing import completed

Solve = Callable[[Problem, Clock, Schedule | None], Result]
"""Solves a problem that has no choices at the stacks, perhaps from a schedule."""

SKETCH_SHARE = 0.3
BOUND_SHARE = 0.3
ROUND_SHARES = (0.6, 0.6, 0.9)
STOWING_SHARE = 0.75
"""Each is of the time that is left. The search for places seldom needs its share."""

MOST_REORDERED = 10
WORK_PER_LIFT = 3e-4
NOT_FOUND = phrase(
    "No plan was found with the places and the digs that were tried. "
    "That does not prove that there is none"
)


class StockPlanner:
    """One solve of such a day."""

    def __init__(
        self,
        problem: Problem,
        solve: Solve,
        clock: Clock,
        on_progress: Callable[[Progress], None],
    ) -> None:
        self._problem = problem
        # A late plan shows the way to one that is in time. But loads may stay behind to make one.
        self._loose = problem if problem.allow.left_behind else running_late(problem)
        self._solve = solve
        self._clock = clock
        self._on_progress = on_progress
        self._best: Evaluation | None = None
        self._method: str | None = None
        self._crossing_bound = 0.0
        self._trace: list[Progress] = []

    def plan(self, name: str, start: Schedule | None, is_a_rule: bool) -> Result:
        """Find a plan.

        Args:
            name: The solver's.
            start: A schedule to begin from. If it is valid, the result is no worse.
            is_a_rule: Whether the solver is a rule of thumb, which digs only once a truck is there.

        Raises:
            NoPlaceError: No order that was tried leaves a place for every unit.
        """
        clock = self._clock
        begun = self._begin_with(start, is_a_rule)
        order, drafted = self._sketched(begun or start, is_a_rule)
        if order is None and self._best is None:
            return self._without_a_plan(name, drafted)
        if order and not is_a_rule:
            self._crossing_bound = bound.by_crossings(
                self._loose, order, clock.portion(BOUND_SHARE * clock.left)
            )
        if is_a_rule and order:
            self._follow_rule(order, drafted.plan_method)
        for share in () if is_a_rule else ROUND_SHARES:
            before = self._best
            order = self._round(order or self._listed_lifts(), share, drafted.plan_method)
            if clock.expired or (before and self._best is before):
                break
        if self._best and not (is_a_rule or clock.expired):
            self._reorder()
            self._work_ahead()
        return self._result(name, drafted)

    def _begin_with(self, start: Schedule | None, is_a_rule: bool) -> Schedule | None:
        """Offer a starting plan as it is, and with what it lacks. Returns it in today's terms."""
        problem = self._problem
        if start is None or (is_a_rule and not problem.is_revision):
            return None
        ahead = carried_over(start, problem.past.pending, problem.wagons, problem.past.ends_s)
        ahead.sort(key=lambda lift: lift.start_s)
        self._offer(ahead, Method.START)
        with suppress(NoPlaceError):
            self._offer_timed(completed(problem, ahead), Method.START)
        return (*problem.replan.done, *ahead)

    def _sketched(
        self, start: Schedule | None, is_a_rule: bool
    ) -> tuple[list[Lift] | None, Result]:
        """Order the listed lifts, from the tops of the piles down if that is possible."""
        clock = self._clock
        for is_top_down in (False,) if is_a_rule else (True, False):
            try:
                fixed = sketch(self._loose, is_top_down)
            except InputError:
                if is_top_down:  # the piles and the column `after` contradict each other
                    continue
                raise
            result = self._solved(fixed, clock.portion(SKETCH_SHARE * clock.left), start)
            if result.schedule is not None:
                return [replace(x, stack=None) for x in fixed.outward(result.schedule)], result
        return None, result

    def _solved(self, fixed: Fixed, clock: Clock, start: Sequence[Lift] | None) -> Result:
        return self._solve(fixed.problem, clock, None if start is None else fixed.inward(start))

    def _round(self, order: list[Lift], share: float, method: str | None) -> list[Lift]:
        """Complete an order, and have the solver better it. Returns the order to go on from."""
        problem, clock = self._problem, self._clock
        try:
            lifts = with_fewest_digs(problem, order, clock.portion(STOWING_SHARE * clock.left))
        except NoPlaceError:
            if self._best:
                return order
            lifts = completed(problem, _pickups_first(problem, order), keeps_places=False)
            if not evaluate(self._loose, at_once(problem, lifts)).valid:
                raise
        self._improve(lifts, clock.portion(share * clock.left), method)
        return self._listed_lifts() if self._best else order

    def _improve(self, lifts: list[Lift], clock: Clock, method: str | None) -> None:
        """Offer a completed order, and the best that the solver makes of it."""
        timed = self._offer_timed(lifts, method)
        if any(lift.unload for lift in lifts):  # no solver has a lift between two wagons
            return
        with suppress(InputError):  # the order in the piles contradicts the column `after`
            fixed = as_stowed(self._loose, lifts)
            result = self._solved(fixed, clock, timed)
            if result.schedule is not None:
                found = fixed.outward(result.schedule)
                method = method if result.plan_method == Method.START else result.plan_method
                if not self._offer(found, method):  # a load that it leaves behind is in the way
                    self._offer_timed(completed(self._problem, _without_shifts(found)), method)
                self._offer_direct_changes(found, method)

    def _offer_direct_changes(self, lifts: list[Lift], method: str | None) -> None:
        problem = self._problem
        listed = _without_shifts(lifts)
        if (direct := with_direct_changes(problem, listed)) != listed:
            self._offer_timed(completed(problem, direct), method)

    def _follow_rule(self, order: list[Lift], method: str | None) -> None:
        """Dig for each lift when its turn has come, as a driver without a plan does."""
        problem = self._problem
        lifts = completed(problem, order, keeps_places=False)
        waiting: list[Lift] = []
        ready_s = 0.0
        for lift in reversed(lifts):
            ready_s = ready_s if lift.is_shift else max(lift.container.ready_s, lift.wagons_in_s)
            row = replace(lift.container, ready_s=ready_s) if lift.is_shift else lift.container
            waiting.insert(0, replace(lift, container=row))
        as_sketched = followed = problem.past.ahead(at_once(problem, waiting, as_promised=True))
        with suppress(InputError):
            fixed = as_stowed(self._loose, waiting)
            if schedule := self._solved(fixed, self._clock, as_sketched).schedule:
                followed = fixed.outward(schedule)
        # The sketch's order ignores who is waiting once digs delay it, so it is only a last resort.
        if not (self._offer(followed, method) and self._best and self._is_in_time(self._best)):
            self._offer(as_sketched, method)
        self._offer_direct_changes(followed, method)

    def _reorder(self) -> None:
        """On a small day, try each lift at each other step, with the digs that then follow."""
        problem, clock = self._problem, self._clock
        before = None
        while self._best is not before and len(order := self._listed_lifts()) <= MOST_REORDERED:
            before = self._best
            for step, other in permutations(range(len(order)), 2):
                if clock.expired:
                    return
                clock.spend(WORK_PER_LIFT * len(order))
                tried = [replace(lift, start_s=0, end_s=0) for lift in order]
                tried.insert(other, tried.pop(step))
                with suppress(NoPlaceError):
                    self._offer_timed(completed(problem, tried, keeps_places=False), self._method)

    def _work_ahead(self) -> None:
        assert self._best is not None
        lifts = self._problem.past.ahead(self._best.schedule)
        if (ahead := with_work_ahead(self._problem, lifts)) != lifts:
            with suppress(NoPlaceError):
                turn = self._clock.portion(0.9 * self._clock.left)
                self._improve(completed(self._problem, ahead), turn, self._method)

    def _listed_lifts(self) -> list[Lift]:
        assert self._best is not None
        return _without_shifts(self._problem.past.ahead(self._best.schedule))

    def _offer_timed(self, lifts: list[Lift], method: str | None) -> list[Lift]:
        """Offer an order with each lift as early as it can be. Returns it with those times."""
        timed = self._problem.past.ahead(at_once(self._problem, lifts, as_promised=True))
        self._offer(timed, method)
        return timed

    def _offer(self, lifts: Sequence[Lift], method: str | None) -> bool:
        """Keep a plan if it is the best so far. Returns whether it is valid, but for lateness."""
        plan = evaluate(self._loose, [*self._problem.replan.done, *lifts])
        if plan.valid and (self._best is None or _rank(plan) < _rank(self._best)):
            self._best, self._method = plan, method and str(method)
            if self._is_in_time(plan):
                self._trace.append(Progress(self._clock.elapsed_s, plan.objective, None))
                self._on_progress(self._trace[-1])
        return plan.valid

    def _is_in_time(self, plan: Evaluation) -> bool:
        return self._problem.allow.late or not plan.late_s

    def _result(self, name: str, drafted: Result) -> Result:
        problem, best = self._problem, self._best
        if best is None or not self._is_in_time(best):
            return self._without_a_plan(name, drafted)
        least = (
            None if best.left_behind else max(bound.least_objective(problem), self._crossing_bound)
        )
        is_best = least == round(best.objective, 6) and not any(rank_of(best)[:-1])
        return Result(
            name,
            status_of_plan(best, is_best),
            best,
            lower_bound=least,
            solve_s=self._clock.elapsed_s,
            interrupted=self._clock.stopped,
            trace=tuple(self._trace),
            plan_method=self._method,
            bound_method=None if least is None else Method.WORKLOAD.value,
            is_best=is_best,
        )

    def _without_a_plan(self, name: str, drafted: Result) -> Result:
        """Say why there is no plan. The sketch proves that only if no place can have mattered."""
        problem = self._problem
        about = {"solve_s": self._clock.elapsed_s, "interrupted": self._clock.stopped}
        is_timeless = self._loose.allow.late or not has_due_times(problem)
        if drafted.schedule is None and self._best is None:
            is_proof = is_timeless and not (problem.crane.reach or problem.crane.out)
            if is_proof or drafted.status is not Status.INFEASIBLE:
                return replace(drafted, **about)  # type: ignore[arg-type]
        status, reason = Status.UNKNOWN, NOT_FOUND
        deadline_s, least_s = problem.limits.deadline_s, bound.least_makespan_s(problem)
        is_hard = not (problem.allow.late or problem.allow.left_behind or problem.replan.done)
        if is_hard and deadline_s is not None and least_s > deadline_s:
            status = Status.INFEASIBLE
            reason = phrase(
                "The lifts cannot end before {least}, wherever the units are put; the deadline is "
                "{deadline}",
                least=problem.moment(least_s),
                deadline=problem.moment(deadline_s),
            )
        ways = (WayOut(("late",), (), 0, self._best.late_s),) if self._best else drafted.ways_out
        reason = series([reason, *map(str, ways)], "\n")
        return Result(name, status, reason=reason, ways_out=ways, **about)  # type: ignore[arg-type]


def _rank(plan: Evaluation) -> tuple[float, ...]:
    """Rank a plan. Among equals, that with fewer changes and then less crane work is better."""
    return *rank_of(plan), len(plan.moved_loads), len(plan.schedule), plan.travel_s + plan.carry_s


def _without_shifts(lifts: Sequence[Lift]) -> list[Lift]:
    return [lift for lift in lifts if not lift.is_shift]


def _pickups_first(problem: Problem, order: list[Lift]) -> list[Lift]:
    """Make room before it is needed: take what lies in the stacks, if its wagon is clear."""
    lying = problem.past.stock.place_of
    unloaded = {lift.wagon for lift in order if lift.container.move is Move.UNLOAD}
    return sorted(order, key=lambda x: x.container.name not in lying or x.wagon in unloaded)

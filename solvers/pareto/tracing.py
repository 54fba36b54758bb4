"""Finds the plans that no other beats on both makespan and tenant time.

Weighted sums miss the points in the curve's hollows. So this minimises tenant time under a
deadline, sets the deadline just below that plan's makespan, and repeats.
"""

import math
from collections.abc import Callable
from dataclasses import replace

from railcrane.solvers.check.evaluation import evaluate, rank_of
from railcrane.solvers.check.result import Progress, Result, Status, status_of_plan
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.problem import Problem, with_deadline
from railcrane.solvers.model.schedule import Schedule
from railcrane.solvers.pareto.frontier import JUST, Curve, Frontier

# A first walk along the curve gives each solve this share of the time. Later walks give more.
FIRST_SHARE = 1 / 120
GROWTH = 4
OWN_ALPHA_SHARE = 1 / 8
SHORTEST_SOLVE = 0.01

Solve = Callable[..., Result]


def trace(
    problem: Problem,
    solver: Solve,
    budget: Budget,
    start: Schedule | None,
    on_progress: Callable[[Progress], None],
    stop: Callable[[], bool],
) -> tuple[Result, Curve | None]:
    """Trace the trade-off curve. Returns the best plan for the problem's own α, and the curve."""
    tracer = _Tracer(problem, budget, solver, stop)
    clock = tracer.clock
    frontier = tracer.frontier
    own = tracer.solve(problem, OWN_ALPHA_SHARE * clock.limit, start)
    if own.status is Status.UNKNOWN and not clock.expired:
        own = tracer.solve(problem, clock.left, start)
    if own.evaluation is None:
        return own, None
    on_progress(Progress(clock.elapsed_s, own.objective, own.lower_bound))
    limit = FIRST_SHARE * clock.limit
    while not (frontier.curve().complete or clock.expired) and limit < GROWTH * clock.limit:
        tracer.walk(limit)
        limit *= GROWTH
    curve = frontier.curve()
    plans = (evaluate(problem, point.plan.schedule) for point in curve.points)
    best = min(plans, key=lambda plan: plan.objective)
    proved = curve.complete or own.is_best
    source = next(found for found in tracer.results if found.schedule == best.schedule)
    result = replace(
        own,
        evaluation=best,
        status=status_of_plan(best, proved),
        is_best=proved,
        lower_bound=best.objective if proved else own.lower_bound,
        solve_s=clock.elapsed_s,
        interrupted=clock.stopped,
        plan_method=source.plan_method,
        bound_method=own.bound_method or source.bound_method,
    )
    return result, curve


class _Tracer:
    def __init__(
        self, problem: Problem, budget: Budget, solver: Solve, stop: Callable[[], bool]
    ) -> None:
        self._problem = problem
        self._budget = budget
        self._solver = solver
        self._interrupted = False
        self._fewest_unsafe = math.inf
        self.clock = Clock.start(budget, lambda: self._interrupted or stop())
        self.results: list[Result] = []
        self.frontier = Frontier(problem.limits.deadline_s)

    def walk(self, limit: float) -> None:
        """Walk from the least tenant time to the least makespan, skipping what is proved."""
        frontier = self.frontier
        deadline_s = self._problem.limits.deadline_s
        if not frontier.fastest_is_proved():
            self.solve(replace(self._problem, alpha=0), 2 * limit, frontier.fastest().schedule)
        while not self.clock.expired and (known := frontier.best_by(deadline_s)):
            if not frontier.is_settled(deadline_s):
                timely = with_deadline(replace(self._problem, alpha=1), deadline_s)
                self.solve(timely, limit, known.schedule)
            deadline_s = round((frontier.best_by(deadline_s) or known).makespan_s - JUST, 3)

    def solve(self, problem: Problem, limit: float, start: Schedule | None) -> Result:
        limit = max(min(limit, self.clock.left), SHORTEST_SOLVE)
        work_limit = limit if self.clock.counts_work else None
        budget = replace(self._budget, time_limit=limit, work_limit=work_limit)
        result = self._solver(problem, budget=budget, start=start, stop=lambda: self.clock.stopped)
        self.clock.spend(limit)
        self._interrupted |= result.interrupted
        result = self._if_as_safe(result)
        self.results.append(result)
        self.frontier.learn(problem.alpha, problem.limits.deadline_s, result)
        return result

    def _if_as_safe(self, result: Result) -> Result:
        """A plan that gains time by leaving one more wagon unsafe has no place on the curve."""
        if result.evaluation is None:
            return result
        unsafe, *_ = rank_of(result.evaluation)
        self._fewest_unsafe = min(self._fewest_unsafe, unsafe)
        if unsafe == self._fewest_unsafe:
            return result
        bound = math.inf if result.is_best else result.lower_bound
        return replace(
            result, status=Status.UNKNOWN, evaluation=None, lower_bound=bound, is_best=False
        )

"""Finds the plans that no other beats on both makespan and tenant time.

Weighted sums miss the points in the curve's hollows. So this minimises tenant time under a
deadline, sets the deadline just below that plan's makespan, and repeats.
"""

from collections.abc import Callable
from dataclasses import replace

from pipeline.load import Inputs
from pipeline.settings import Settings
from pipeline.studies.frontier import JUST, Curve, Frontier
from solvers.core.clock import Clock
from solvers.core.evaluation import evaluate
from solvers.core.result import Progress, Result, Status
from solvers.solve import solve

# A first walk along the curve gives each solve this share of the time. Later walks give more.
FIRST_SHARE, GROWTH = 1 / 120, 4
OWN_ALPHA_SHARE = 1 / 8
SHORTEST_SOLVE = 0.01


def trace_curve(
    settings: Settings,
    inputs: Inputs,
    on_progress: Callable[[Progress], None],
    stop: Callable[[], bool],
) -> tuple[Result, Curve | None]:
    """The curve, and its best plan for the run's own α."""
    tracer = _Tracer(settings, inputs, stop)
    budget = tracer.clock.limit
    own = tracer.solve(settings.alpha, inputs.problem.deadline_s, OWN_ALPHA_SHARE * budget)
    if own.status is Status.UNKNOWN and not tracer.clock.expired:
        own = tracer.solve(settings.alpha, inputs.problem.deadline_s, tracer.clock.left)
    if own.evaluation is None:
        return own, None
    on_progress(Progress(tracer.clock.elapsed_s, own.objective, own.lower_bound))
    limit = FIRST_SHARE * budget
    while (
        not (tracer.frontier.curve().complete or tracer.clock.expired) and limit < GROWTH * budget
    ):
        tracer.walk(limit)
        limit *= GROWTH
    curve = tracer.frontier.curve()
    plans = (evaluate(inputs.problem, point.plan.schedule) for point in curve.points)
    best = min(plans, key=lambda plan: plan.objective)
    proved = curve.complete or own.status is Status.OPTIMAL
    result = replace(
        own,
        evaluation=best,
        status=Status.OPTIMAL if proved else Status.FEASIBLE,
        lower_bound=best.objective if proved else own.lower_bound,
        solve_s=tracer.clock.elapsed_s,
        interrupted=tracer.clock.stopped,
    )
    return result, curve


class _Tracer:
    def __init__(self, settings: Settings, inputs: Inputs, stop: Callable[[], bool]) -> None:
        self._settings, self._inputs, self._interrupted = settings, inputs, False
        self.clock = Clock.start(settings.budget, lambda: self._interrupted or stop())
        self.frontier = Frontier(inputs.problem.deadline_s)

    def walk(self, limit: float) -> None:
        """From the least tenant time to the least makespan, skipping what is proved."""
        deadline_s = self._inputs.problem.deadline_s
        if not self.frontier.fastest_is_proved():
            self.solve(0, deadline_s, 2 * limit)
        while not self.clock.expired and self.frontier.best_by(deadline_s):
            if not self.frontier.is_settled(deadline_s):
                self.solve(1, deadline_s, limit)
            best = self.frontier.best_by(deadline_s)
            assert best is not None
            deadline_s = round(best.makespan_s - JUST, 3)

    def solve(self, alpha: float, deadline_s: float | None, limit: float) -> Result:
        settings, limit = self._settings, max(min(limit, self.clock.left), SHORTEST_SOLVE)
        kind = "work_limit" if self.clock.counts_work else "time_limit"
        known = self.frontier.best_by(deadline_s) if alpha else self.frontier.fastest()
        result = solve(
            replace(self._inputs.problem, alpha=alpha, deadline_s=deadline_s),
            settings.solver,
            replace(settings.budget, **{kind: limit}),  # type: ignore[arg-type]
            seed=settings.seed,
            options=settings.options,
            start=known.schedule if known else self._inputs.start,
            stop=lambda: self.clock.stopped,
        )
        self.clock.spend(limit / 10 if result.status is Status.OPTIMAL else limit)
        self._interrupted |= result.interrupted
        self.frontier.learn(alpha, deadline_s, result)
        return result

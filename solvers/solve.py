"""Runs any solver on a problem, and has the checker pass what it found."""

import signal
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from railcrane.solvers.check.evaluation import Evaluation, evaluate
from railcrane.solvers.check.result import Method, Progress, Result, Status, WayOut, status_of_plan
from railcrane.solvers.core.bounds.infeasibility import find_barred_lifts, find_infeasibility
from railcrane.solvers.core.bounds.workload import Workload
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.search import Search, Solver
from railcrane.solvers.core.signals import STOP_SIGNALS, catching_interrupt
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.core.tables.yard import is_huge
from railcrane.solvers.model.budget import LARGEST_SEED, Budget
from railcrane.solvers.model.errors import InputError, require_range
from railcrane.solvers.model.features import PAPER, features_of
from railcrane.solvers.model.problem import Problem, with_whole_hoists, without_promises
from railcrane.solvers.model.schedule import Schedule
from railcrane.solvers.model.wording import phrase, series
from railcrane.solvers.needs import require_limits
from railcrane.solvers.pareto import tracing
from railcrane.solvers.pareto.frontier import Curve
from railcrane.solvers.registry import BASELINES, GENERAL_SOLVERS, create_solver, solver_class
from railcrane.solvers.stock.planning import StockPlanner
from railcrane.solvers.stock.stowing import has_choices

SHORTEST_PART = 0.001
NONE_FOUND = phrase("No plan was found in time. That does not prove that there is none")
STOPPED = phrase("It was stopped before the solver had handed over a plan. There may be one")


def solve(
    problem: Problem,
    name: str,
    budget: Budget,
    *,
    seed: int = 0,
    options: Mapping[str, object] | None = None,
    start: Schedule | None = None,
    on_progress: Callable[[Progress], None] = lambda _: None,
    stop: Callable[[], bool] = lambda: False,
    is_part: bool = False,
) -> Result:
    """Ctrl-C, or `stop` returning True, ends the solve early with the best plan so far.

    A solve that `is_part` of a longer one is never refused for its limits.
    """
    solver = create_solver(name, options or {})
    require_solvable(problem, name, None if is_part else budget, seed)
    if has_choices(problem) and problem.past.pending:
        with catching_interrupt(*STOP_SIGNALS) as pressed:
            clock = Clock.start(budget, lambda: pressed.is_set() or stop())
            part = partial(_solve_part, name, budget, seed, options)
            planner = StockPlanner(
                with_whole_hoists(problem, start or ()), part, clock, on_progress
            )
            return planner.plan(name, start, is_a_rule=name in BASELINES)
    if reason := find_barred_lifts(problem):
        return Result(name, Status.INFEASIBLE, reason=reason)
    trace: list[Progress] = []

    def record(objective: float | None, bound: float | None) -> None:
        trace.append(Progress(clock.elapsed_s, objective, bound))
        on_progress(trace[-1])

    with catching_interrupt(*STOP_SIGNALS) as pressed:
        clock = Clock.start(budget, lambda: pressed.is_set() or stop())
        problem = with_whole_hoists(problem, start or ())
        revises = name in GENERAL_SOLVERS and problem.is_revision and start is not None
        search = Search(Model(problem, start or (), revises), budget, seed, record)
        if not search.model.containers:
            return _nothing_to_do(problem, name, clock)
        _run(solver, search, clock, start)
        solve_s = clock.elapsed_s
        ways_out = _explain(name, search, clock) if search.best is None else ()
    result = _result(name, search, solve_s, clock.stopped, tuple(trace))
    return replace(result, ways_out=ways_out)


def _solve_part(
    name: str,
    budget: Budget,
    seed: int,
    options: Mapping[str, object] | None,
    problem: Problem,
    clock: Clock,
    start: Schedule | None,
) -> Result:
    """Solve a problem within what is left on a clock, which Ctrl-C stops too."""
    limit = max(clock.left, SHORTEST_PART)
    budget = replace(budget, time_limit=limit, work_limit=budget.work_limit and limit)
    task = partial(solve, seed=seed, options=options, start=start, is_part=True)
    result = task(problem, name, budget, stop=lambda: clock.stopped)
    if result.interrupted and not clock.stopped:  # the part has caught the signal itself
        signal.raise_signal(signal.SIGINT)
    clock.spend(0 if result.is_best else limit)
    return result


def trace_curve(
    problem: Problem,
    name: str,
    budget: Budget,
    *,
    seed: int = 0,
    options: Mapping[str, object] | None = None,
    start: Schedule | None = None,
    on_progress: Callable[[Progress], None] = lambda _: None,
    stop: Callable[[], bool] = lambda: False,
) -> tuple[Result, Curve | None]:
    """Called like `solve`. Returns the best plan for the problem's own α, and the curve."""
    if problem.allow.late or problem.allow.left_behind:
        raise InputError(
            phrase("study=pareto compares whole plans that are in time; turn allow.* off")
        )
    if problem.to_lift and not problem.tenants:
        raise InputError(
            phrase("study=pareto trades crane time for tenant time, but no lift has a truck")
        )
    if "change_s" in features_of(problem):
        raise InputError(
            phrase("study=pareto trades crane time for tenant time alone; set change_s=0")
        )
    require_limits(problem, name, budget)
    solver = partial(solve, name=name, seed=seed, options=options, is_part=True)
    return tracing.trace(without_promises(problem), solver, budget, start, on_progress, stop)


def require_solvable(problem: Problem, name: str, budget: Budget | None, seed: int) -> None:
    """Raise InputError for a rule that the solver lacks, or a limit that it cannot keep."""
    require_range("seed", seed, 0, LARGEST_SEED)
    valid_for = solver_class(name).VALID_FOR
    if unknown := sorted(features_of(problem) - valid_for):
        rules = ", ".join(unknown)
        fault = phrase("solver={name} does not model {rules}", name=name, rules=rules)
        if valid_for == PAPER:
            fault = phrase(
                "solver={name} follows the paper, which does not model {rules}",
                name=name,
                rules=rules,
            )
        advice = "" if name in GENERAL_SOLVERS else phrase("; use solver=exact, anneal or cpsat")
        raise InputError(series([fault, advice]))
    if budget:
        require_limits(problem, name, budget)


def _run(solver: Solver, search: Search, clock: Clock, start: Schedule | None) -> None:
    yard = search.yard
    work = Workload(yard)
    has_deadline = not yard.allow_late and work.certain.any()
    if reason := find_infeasibility(search.model):
        search.rule_out(reason)
    elif has_deadline and work.least_makespan() > yard.deadline:
        from railcrane.solvers.portfolio import settle_deadline

        settle_deadline(search, clock)
    else:
        if start is not None:
            search.begin_with(start)
        solver.run(search, clock)
        if search.model.problem.is_revision:
            search.take_start()  # even a rule of thumb must not be worse than going on as planned


def _explain(name: str, search: Search, clock: Clock) -> tuple[WayOut, ...]:
    """Give a search without a plan its reason. Returns the ways out, which end that reason."""
    from railcrane.solvers.diagnosis import (
        NO_ORDER,
        blame_default_payloads,
        name_the_limit,
        ways_out,
    )

    if not search.impossible and (search.reason or clock.stopped or clock.limit < 0.1):
        search.reason = search.reason or (STOPPED if clock.stopped else NONE_FOUND)
        return ()
    if is_huge(search.yard):  # each way out would need a model of its own
        search.reason = search.reason or (NO_ORDER if search.impossible else NONE_FOUND)
        return ()
    reason = (search.reason or name_the_limit(search, clock)) if search.impossible else NONE_FOUND
    problem = search.model.problem
    assumption = problem.assumption(problem.on_trains) if problem.has_weight_limits else ""
    reason = series([reason, assumption, blame_default_payloads(search, clock)])
    ways = tuple(ways_out(search, clock)) if name in GENERAL_SOLVERS else ()
    search.reason = series([reason, *map(str, ways)], "\n")
    return ways


def _nothing_to_do(problem: Problem, name: str, clock: Clock) -> Result:
    evaluation = evaluate(problem, problem.replan.done)
    if evaluation.violations:
        reason = series((violation.message for violation in evaluation.violations), "\n")
        return Result(name, Status.INFEASIBLE, solve_s=clock.elapsed_s, reason=reason)
    status = status_of_plan(evaluation, is_best=True)
    result = Result(name, status, evaluation, evaluation.objective, clock.elapsed_s, is_best=True)
    return replace(result, plan_method=Method.START.value, bound_method=Method.WORKLOAD.value)


def _result(
    name: str, search: Search, solve_s: float, interrupted: bool, trace: tuple[Progress, ...]
) -> Result:
    costs = search.model.costs
    best = search.best
    bound = None if search.bound is None or search.impossible else costs.objective(search.bound)
    status = Status.INFEASIBLE if search.impossible else Status.UNKNOWN
    evaluation = most_loadable_ft = None
    is_best = False
    if best is not None:
        evaluation = _checked(name, search)
        reached = search.bound is not None and costs.leading(search.bound) >= costs.leading(
            best.cost
        )
        is_best = reached and search.aims_settled
        status = status_of_plan(evaluation, is_best)
        bound = evaluation.objective if is_best else bound
        is_in_feet = evaluation.left_behind and search.model.problem.claims.are_equal
        if is_in_feet and best.aims.unmended == search.least_aims.unmended:
            most_loadable_ft = evaluation.loaded_ft + best.aims.left - search.least_aims.left
    return Result(
        solver=name,
        status=status,
        evaluation=evaluation,
        lower_bound=bound,
        solve_s=solve_s,
        reason=None if best else search.reason,
        earliest_finish_s=search.earliest_finish_s,
        start_objective=None if search.start_cost is None else costs.objective(search.start_cost),
        interrupted=interrupted,
        trace=trace,
        most_loadable_ft=most_loadable_ft,
        plan_method=best.method.value if best else None,
        bound_method=None if bound is None else str(search.bound_method),
        is_best=is_best,
    )


def _checked(name: str, search: Search) -> Evaluation:
    """Have the checker pass the best plan, and return its evaluation.

    A failure here is a bug in a solver, and must never reach a crane.
    """
    assert search.best is not None
    model = search.model
    best = search.best
    evaluation = evaluate(model.problem, search.schedule())
    if evaluation.violations:
        raise RuntimeError(f"solver={name} broke a rule: {evaluation.violations[0]}")
    ours = model.costs.objective(best.cost), best.aims.late * model.ticks.tick_ms / 1000
    for value, checked in zip(ours, (evaluation.objective, evaluation.late_s), strict=True):
        if abs(value - checked) > 1e-6 + 1e-9 * checked:
            raise RuntimeError(f"solver={name} and the checker disagree about the objective")
    beats_bound = search.bound is not None and search.bound > best.cost
    if search.impossible or beats_bound or search.least_aims > best.aims:
        raise RuntimeError(f"solver={name} has a plan that contradicts its own proof")
    return evaluation

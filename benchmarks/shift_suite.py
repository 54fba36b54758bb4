"""Replays shifts in which things go wrong, and re-plans after each."""

import random
from collections.abc import Callable, Iterator
from dataclasses import replace

from benchmarks.cases import FIRST_FRESH_SEED
from benchmarks.measuring import Finding, percent_above, run
from railcrane import Allow, Replan
from railcrane.solvers.check.evaluation import Evaluation
from railcrane.solvers.generate.generator import Recipe, generate
from railcrane.solvers.model.equipment import Container, Move
from railcrane.solvers.model.problem import Problem

SHIFTS = 20
UPSET_MOMENTS = (0.15, 0.35, 0.55)
"""As shares of the first plan's makespan."""
DEPARTURE = 1.3
"""Likewise."""
RECIPE = Recipe(unloads=32, loads=28, tenants=5, wagons=28, twenty_ft=0.4, weights=True)
# The long run ends early once this many of its restarts agree.
PATIENCE = 30

Upset = Callable[[Problem, Container, random.Random], Problem]


def late_truck(problem: Problem, load: Container, draw: random.Random) -> Problem:
    late = replace(load, ready_s=problem.replan.now_s + 60 * draw.randint(15, 45))
    return replace(problem, containers=tuple(late if c == load else c for c in problem.containers))


def no_show(problem: Problem, load: Container, _: random.Random) -> Problem:
    return replace(problem, containers=tuple(c for c in problem.containers if c != load))


def added_load(problem: Problem, load: Container, _: random.Random) -> Problem:
    return replace(problem, containers=(*problem.containers, replace(load, name=f"{load.name}+")))


def slow_crane(problem: Problem, _: Container, draw: random.Random) -> Problem:
    handling_s = problem.crane.handling_s + draw.choice((10, 20))
    return replace(problem, crane=replace(problem.crane, handling_s=handling_s))


UPSETS: tuple[Upset, ...] = (late_truck, no_show, added_load, slow_crane)


def shifts() -> Iterator[Finding]:
    pairs = [pair for number in range(SHIFTS) for pair in _replay(FIRST_FRESH_SEED + number)]
    worse_aims = sum(_aims(quick) > _aims(long) for quick, long in pairs)
    worst = max(
        percent_above(q.objective, long.objective) for q, long in pairs if _aims(q) == _aims(long)
    )
    broken = sum(bool(quick.called_early) for quick, _ in pairs)
    valid = sum(quick.valid for quick, _ in pairs)
    yield Finding(
        f"exact, 3 s, {len(pairs)} re-plans in {SHIFTS} shifts",
        "all valid; promises broken only for the departure; within 1% of a 60 s run",
        f"{valid} valid; {broken} break a promise; {worse_aims} load less, are later or break "
        f"more than the long run; worst {worst:+.2f}%",
        valid == len(pairs) and not worse_aims and worst <= 1,
    )


def _replay(seed: int) -> Iterator[tuple[Evaluation, Evaluation]]:
    """After each upset, the plan of a quick run and of a long one."""
    draw = random.Random(seed)
    problem = generate(replace(RECIPE, seed=seed))
    plan = run(f"shift {seed}", problem, "exact", 1).evaluation
    assert plan is not None
    length_s = plan.makespan_s
    limits = replace(problem.limits, deadline_s=round(DEPARTURE * length_s))
    problem = replace(problem, limits=limits, allow=Allow(left_behind=True, late=True))
    for share, upset in zip(UPSET_MOMENTS, draw.sample(UPSETS, 3), strict=True):
        now_s = round(share * length_s)
        done = tuple(lift for lift in plan.schedule if lift.start_s < now_s)
        to_come = [lift.container for lift in plan.schedule[len(done) :]]
        promises = {w.tenant: w.start_s for w in plan.windows if w.start_s >= now_s}
        problem = replace(problem, replan=Replan(done, now_s, promises))
        problem = upset(problem, draw.choice([c for c in to_come if c.move is Move.LOAD]), draw)
        long = run(upset.__name__, problem, "anneal", 60, 1, plan.schedule, patience=PATIENCE)
        plan = run(upset.__name__, problem, "exact", 3, 0, plan.schedule).evaluation
        assert plan is not None
        assert long.evaluation is not None
        yield plan, long.evaluation


def _aims(plan: Evaluation) -> tuple[float, ...]:
    return -plan.loaded_ft, plan.late_s, sum(early_s for _, early_s in plan.called_early)

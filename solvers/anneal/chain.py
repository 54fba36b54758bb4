"""One annealing chain: its plans, and what it knows about the current one."""

from typing import NamedTuple

import numpy as np

from railcrane.solvers.anneal.exchange import Exchange, new_exchange, undo_exchange
from railcrane.solvers.anneal.parameters import TUNING
from railcrane.solvers.core.arrays import Ints, Records, records
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.randomness import RandomState
from railcrane.solvers.core.schedule.scoring import cost_of, is_valid, shortfall_of
from railcrane.solvers.core.schedule.timeline import STEP, Score, Timeline, new_timeline
from railcrane.solvers.core.schedule.waiting import count_tenants, due_at
from railcrane.solvers.core.tables.yard import ANYWHERE, Plan, Yard, blank_plan, copy_plan

NO_PLAN = np.iinfo(np.int64).max

# `slack` is the energy of waiting and of faults: the most that a move can gain beyond what the
# estimates see. `steps` is how many lifts the current plan makes, and `scored` counts full scores.
STATE = np.dtype(
    [
        *((name, np.float64) for name in ("energy", "slack")),
        *((name, np.int64) for name in ("lateness", "faults", "early", "steps", "scored")),
    ],
    align=True,
)


class Weights(NamedTuple):
    """What each unit of a `Score`'s fields adds to the energy."""

    tenant: float
    crane: float
    lateness: float
    fault: float
    foot: float
    early: float
    change: float
    moved: float = 0.0
    work: float = 0.0
    queueing: float = 0.0


class Chain(NamedTuple):
    current: Plan
    trial: Plan
    best: Plan
    best_rank: Ints
    """The best plan's aims, cost, changes and crane work."""
    timeline: Timeline
    """Of the plan that was scored last."""
    is_previewed: bool
    preview: Timeline
    """If moves are previewed: the current plan's tasks, among which a move's own are timed."""
    current_tasks: Records
    """A copy of those, from which they are put back."""
    steps: Records
    windows: Records
    late_after: Ints
    """By gap: how many of the steps after it are late."""
    step_of: Ints
    neighbours: Ints
    """With several cranes, by step: the same crane's step before it and after it."""
    picked: Ints
    """The steps that the move at hand takes out."""
    by_crane: Ints
    """Room for a step or a time of each crane."""
    held_step: Records
    """Room for one step, while two change places."""
    exchange: Exchange
    """Works on the trial plan's places."""
    state: Records
    rng: RandomState


def is_day_of_turns(yard: Yard) -> bool:
    """Whether trucks count by their turn times, among too many lifts to score every move."""
    return yard.has_turns and len(yard.lifts) >= TUNING.turn_lifts


def new_chain(yard: Yard, rng: RandomState) -> Chain:
    """A chain with blank plans, and room for all its moves."""
    known = new_timeline(yard)
    trial = blank_plan(yard)
    count = len(yard.lifts)
    return Chain(
        current=blank_plan(yard),
        trial=trial,
        best=blank_plan(yard),
        best_rank=np.full(6, NO_PLAN),
        timeline=new_timeline(yard),
        is_previewed=is_day_of_turns(yard),
        preview=new_timeline(yard),
        current_tasks=known.tasks,
        steps=known.steps,
        windows=known.windows,
        late_after=np.zeros(count + 1, np.int64),
        step_of=np.zeros(count, np.int64),
        neighbours=np.zeros((count, 2), np.int64),
        picked=np.zeros(count + 1, np.int64),
        by_crane=np.zeros(yard.crane_count, np.int64),
        held_step=records(1, STEP),
        exchange=new_exchange(yard, trial.place_of, rng),
        state=records(1, STATE),
        rng=rng,
    )


@inline
def energy_of(score: Score, weights: Weights) -> float:
    """What the annealer minimises: the objective, with a price on each kind of fault."""
    energy = weights.tenant * score.tenant_time + weights.crane * score.makespan
    # An unmended wagon costs less than a fault, since a plan with one is still valid.
    energy += weights.fault * (score.faults + score.unmended / 2)
    energy += weights.lateness * score.lateness
    energy += weights.foot * score.soft_left + weights.early * score.early
    energy += weights.work * score.work + weights.queueing * score.queueing
    return energy + weights.change * score.changes + weights.moved * score.moved


@inline
def keep_if_best(yard: Yard, chain: Chain, score: Score) -> None:
    """Keep the trial plan if it is valid and ranks above the chain's best."""
    if not is_valid(yard, score):
        return
    cost = cost_of(yard, score)
    rank = (shortfall_of(score), score.lateness, score.early, cost, score.changes, score.work)
    best = chain.best_rank
    if rank < (best[0], best[1], best[2], best[3], best[4], best[5]):
        best[0], best[1], best[2], best[3], best[4], best[5] = rank
        copy_plan(chain.best, chain.trial)


@inline
def reject_trial(yard: Yard, chain: Chain) -> None:
    """Undo a move, so that the trial plan is the current one again."""
    undo_exchange(yard, chain.exchange)
    copy_plan(chain.trial, chain.current)


@inline
def accept_trial(yard: Yard, chain: Chain, score: Score, energy: float) -> None:
    """Make the plan that was scored last the current one, and note what the estimates need."""
    plan = chain.current
    state = chain.state[0]
    copy_plan(plan, chain.trial)
    chain.exchange.in_use[0] = 0
    state.energy = energy
    state.lateness = score.lateness
    state.faults = score.faults + score.unmended
    state.early = score.early
    state.steps = score.steps
    count_tenants(yard, plan, chain.timeline, score.steps)
    for step in range(len(plan.order)):
        chain.steps[step] = chain.timeline.steps[step]
        chain.step_of[plan.order[step]] = step
    for tenant in range(len(yard.tenants)):
        chain.windows[tenant] = chain.timeline.windows[tenant]


@inline
def position_at(yard: Yard, chain: Chain, step: int) -> int:
    """Find where the crane is at a step of the current plan, or just outside either end."""
    if step < 0:
        return yard.origin
    return chain.steps[step].position if step < chain.state[0].steps else ANYWHERE


@inline
def rate_at(chain: Chain, weights: Weights, gap: int) -> float:
    """The energy of a tick spent just before a step."""
    late = weights.lateness * chain.late_after[gap]
    return weights.crane + weights.tenant * chain.steps[gap].open_weight + late


@inline
def overdue_at(yard: Yard, chain: Chain, step: int) -> int:
    """By how much a step ends after its due time; negative if it is in time."""
    return chain.steps[step].end + chain.steps[step].wait - due_at(yard, chain.current, step)


@inline
def carry_to_gaps(chain: Chain) -> None:
    """Move each relocated lift to its gap in the trial order."""
    order = chain.trial.order
    relocations = chain.exchange.relocations
    for number in range(chain.exchange.in_use[0]):
        relocation = relocations[number]
        step = 0
        while order[step] != relocation.lift:
            step += 1
        target = relocation.gap - 1 if relocation.gap > step else relocation.gap
        for index in range(step, target):
            order[index] = order[index + 1]
        for index in range(step, target, -1):
            order[index] = order[index - 1]
        order[target] = relocation.lift
        for later in range(number + 1, chain.exchange.in_use[0]):
            other = relocations[later]
            other.gap += int(other.gap > relocation.gap) - int(other.gap > step)

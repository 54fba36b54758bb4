"""Says why a lift starts when it does, and why a load is where it is."""

from collections import Counter
from collections.abc import Collection

from railcrane.pipeline.replan import edits
from railcrane.pipeline.report.left_behind import free_places, left_behind
from railcrane.pipeline.report.outcome import Outcome
from railcrane.pipeline.service.moving import costs_of
from railcrane.pipeline.web.board.history import costs_in_words
from railcrane.pipeline.web.wording import PageWords
from railcrane.solvers.check.evaluation import rank_of
from railcrane.solvers.core.replay import Cause, waits
from railcrane.solvers.model.equipment import Container, LiftKey, Move
from railcrane.solvers.model.schedule import Lift, Site

MOST_TRIED = 4


def reasons(
    outcome: Outcome, unit: Container, pinned: Collection[LiftKey], words: PageWords
) -> list[str]:
    """Explain a lift, in a plan as it was made. `pinned` has the loads whose places are pinned."""
    lift = next((x for x in outcome.plan.schedule if x.container.key == unit.key), None)
    if lift is None:
        rows = (row for row in left_behind(outcome.rows, words) if row["container"] == unit.name)
        return [words("why left", reason=row["reason"]) for row in rows] or [words("why unplanned")]
    if lift in outcome.problem.replan.done:
        return [words("why made")]
    if lift.is_shift:
        served = (name for (name, _), digs in outcome.rows.digs.items() if lift in digs)
        return [words("dug_for", container=name) for name in served] or [words("why ahead")]
    if unit.move is not Move.LOAD:
        return [_why_then(outcome, lift, words)]
    is_pinned = unit.key in pinned
    return [_why_then(outcome, lift, words), _why_there(outcome, lift, is_pinned, words)]


def _why_then(outcome: Outcome, lift: Lift, words: PageWords) -> str:
    problem = outcome.problem
    hoist = next(hoist for hoist in outcome.plan.hoists if lift in hoist)
    wait = waits(problem, outcome.plan.schedule)[hoist[0]]
    own = (x for x in outcome.plan.schedule if x.crane == lift.crane and x.start_s < lift.start_s)
    others = [x.container for x in own][-1:]
    if wait.cause is Cause.NEIGHBOUR:
        others = [wait.neighbour.container] if wait.neighbour else []
    elif wait.cause is Cause.OTHER_LIFT:
        others = [other for half in hoist for other in problem.awaited.get(half.container, ())]
        others = [x.container for x in outcome.plan.schedule if x.container in others][-1:]
    # The lifts before it may have been put off so that the crane comes just as its truck does.
    cause = Cause.TRUCK if 0 < lift.container.ready_s == lift.start_s else wait.cause
    key = f"why {cause.name.lower()}"
    if cause in (Cause.TRAVEL, Cause.NEIGHBOUR) and not others:
        key += " first"
    other = others[0].name if others else ""
    return words(key, time=words.minute(lift.start_s), other=other, tenant=lift.container.tenant)


def _why_there(outcome: Outcome, lift: Lift, is_pinned: bool, words: PageWords) -> str:
    problem = outcome.problem
    load = lift.container
    if is_pinned or load.wagon:
        return words("why pinned")
    assert lift.wagon is not None
    consist = outcome.rows.departs.copy()
    consist[lift.wagon] = {unit: at for unit, at in consist[lift.wagon].items() if unit != load}
    here = problem.layout.at(lift.wagon)
    others = (wagon for wagon in problem.wagons if wagon != lift.wagon and load.is_bound_for(wagon))
    wagons = sorted(others, key=lambda wagon: abs(problem.layout.at(wagon) - here))
    free = list(free_places(problem, consist, load, wagons))
    sites = {wagon: edits.site_of(wagon, place) for wagon, place, rule in free if not rule}
    if sites:
        return _against(outcome, load, list(sites.values()), words)
    rules = Counter(words(f"rule {rule}") for *_, rule in free)
    return words("why only_legal", rules=", ".join(rules)) if rules else words("why only_room")


def _against(outcome: Outcome, load: Container, sites: list[Site], words: PageWords) -> str:
    """Say what the best of the nearest other places would cost."""
    problem = outcome.problem
    order = problem.past.ahead(outcome.plan.schedule)
    tried = sites[:MOST_TRIED]
    plans = (edits.judged(problem, edits.with_load_moved(problem, order, load, x)) for x in tried)
    site, best = min(zip(tried, plans, strict=True), key=lambda x: (not x[1].valid, rank_of(x[1])))
    counts = {"count": len(sites), "tried": len(tried), "site": words.site(load, site)}
    if best.violations:
        return words("why others_break", **counts, rule=words.said(best.violations[0].message))
    costs = costs_in_words(costs_of(outcome.plan, best), words)
    return words("why others_cost", **counts, costs=costs)

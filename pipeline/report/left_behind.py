"""Why each load is left behind, found by trying it on the train as it departs."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import compress

from railcrane.pipeline.report.rows import PlanRows, Row
from railcrane.pipeline.report.words import Words
from railcrane.pipeline.text.messages import in_words
from railcrane.solvers.check.departure import axle_faults
from railcrane.solvers.check.stowage_checks import check_load, check_trains
from railcrane.solvers.core.tables.places import Obstacle, PlaceTable
from railcrane.solvers.model.cargo.geometry import Place, place_length
from railcrane.solvers.model.cargo.standing import Consist, is_free, places_agreeing
from railcrane.solvers.model.equipment import Container, Wagon
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.wording import listed


def left_behind(plan_rows: PlanRows, words: Words) -> list[Row]:
    """A row for each load that stays behind, with the reason."""
    if not plan_rows.plan.left_behind:
        return []
    problem = plan_rows.problem
    table = PlaceTable(problem, list(problem.wagons), [], [])
    rows: list[Row] = []
    for load in plan_rows.plan.left_behind:
        reason = _reason(problem, table, plan_rows.departs, load, words)
        if load in problem.claims.expected:
            reason = words("not_arrived", reason=reason)
        facts = {"tenant": load.tenant, "size": load.size, "weight_t": load.weight_t}
        rows.append({"container": load.name, "reason": reason, **facts})
    return rows


def _reason(
    problem: Problem, table: PlaceTable, consist: Consist, load: Container, words: Words
) -> str:
    able, obstacle = table.wagons_for(load)
    if obstacle is Obstacle.NO_WAGON and any(wagon.defective for wagon in problem.wagons):
        return words("no_sound_wagon")
    wagons = list(compress(problem.wagons, able))
    if obstacle is Obstacle.TOO_HEAVY:
        assumption = in_words(problem.assumption([load]), words.language)
        return words("too_heavy") + assumption + _defaults(wagons, words)
    if obstacle:
        return words(obstacle.name.lower())
    due_s = _due(problem, load, wagons)
    if due_s is not None and load.ready_s and load.ready_s + problem.lift_time_s(load) > due_s:
        return words("truck_late", ready=words.moment(load.ready_s), due=words.moment(due_s))
    if not (free := list(free_places(problem, consist, load, wagons))):
        return words("no_room", feet=place_length(load) or load.feet)
    broken: Counter[str] = Counter()
    too_weak = []
    for wagon, _, rule in free:
        if not rule:
            if due_s is None:
                return words("not_fitted")
            return words("no_time", due=words.moment(due_s))
        broken[words(f"rule {rule}")] += 1
        if rule == "payload":
            too_weak.append(wagon)
    rules = ", ".join(rule for rule, _ in broken.most_common())
    return words("would_break", rules=rules) + _defaults(too_weak, words)


def free_places(
    problem: Problem, consist: Consist, load: Container, wagons: Iterable[Wagon]
) -> Iterator[tuple[Wagon, Place, str | None]]:
    """Yield each place with room for a load, and the first rule that it would break there."""
    for wagon in wagons:
        for place in places_agreeing(wagon, load, load.offset_ft, load.tier):
            if is_free(place, consist[wagon]):
                yield wagon, place, next(_rules_broken(problem, consist, load, wagon, place), None)


def _defaults(wagons: list[Wagon], words: Words) -> str:
    """The end of a reason, if some of these wagons may well carry more than is assumed."""
    positions = dict.fromkeys(wagon.position for wagon in wagons if wagon.default_payload)
    return words("default_payloads", positions=words.said(listed(positions))) if positions else ""


def _due(problem: Problem, load: Container, wagons: list[Wagon]) -> float | None:
    """The latest that its lift could end. None if time is no limit."""
    dues = [wagon.due_s for wagon in wagons]
    last = None if None in dues else max(due for due in dues if due is not None)
    limits = [limit for limit in (problem.limits.deadline_s, load.due_s, last) if limit is not None]
    return None if problem.allow.late else min(limits, default=None)


def _rules_broken(
    problem: Problem, consist: Consist, load: Container, wagon: Wagon, place: Place
) -> Iterator[str]:
    loaded = consist.copy()
    loaded[wagon] = consist[wagon] | {load: place}
    checks = (
        check_load(problem, wagon, consist[wagon], load, place),
        axle_faults(problem, wagon, loaded[wagon], certain=False),
        check_trains(problem, loaded, [load]),
    )
    return (violation.rule for check in checks for violation in check)

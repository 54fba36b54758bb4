"""What the planner must hear first: unsafe wagons, warnings, and what the plan has to give up."""

from collections.abc import Iterable, Iterator

from railcrane.pipeline.report.outcome import Outcome, Standing
from railcrane.pipeline.report.words import Words
from railcrane.pipeline.sheets.diagnostics import warnings_for_drivers
from railcrane.pipeline.text.messages import in_words
from railcrane.solvers.check.evaluation import delays
from railcrane.solvers.check.violation import Violation
from railcrane.solvers.model.wording import listed


def alerts(outcome: Outcome, words: Words) -> list[str]:
    """List all that stands at the top of a document, with the gravest first."""
    warnings = warnings_for_drivers(outcome.inputs.diagnostics, words.language)
    return [*unsafe_alerts(outcome.plan.unsafe, words), *warnings, *compromises(outcome, words)]


def unsafe_alerts(faults: Iterable[Violation], words: Words) -> list[str]:
    """A line for each fault of a wagon or a train that the plan cannot mend."""
    return [
        words(
            "must_not_leave",
            wagons=", ".join(map(words.wagon, fault.wagons)) or words("the_train"),
            rule=words(f"rule {fault.rule}"),
            fault=words.said(fault.message),
        )
        for fault in faults
    ]


def compromises(outcome: Outcome, words: Words) -> Iterator[str]:
    """What the plan gives up, in sentences."""
    plan = outcome.plan
    yield from (words.outage(outage) for outage in outcome.problem.past.outages)
    problem = outcome.problem
    if problem.claims.expected and (problem.allow.left_behind or problem.layout.has_stacks):
        names = in_words(listed(load.name for load in problem.claims.expected), words.language)
        yield words("still_expected", names=names)
    if left := plan.left_behind:
        feet = sum(load.feet for load in left)
        names = in_words(listed(load.name for load in left), words.language)
        text = words("left_summary", names=names, feet=feet, loaded=plan.loaded_ft)
        most = outcome.result.most_loadable_ft
        is_limited = most and most < plan.loaded_ft + feet
        yield f"{text} {words('most_loadable', feet=most)}" if is_limited else text
    for delay in delays(outcome.problem, plan.schedule):
        times = {"late": words.length(delay.late_s), "due": words.moment(delay.due_s)}
        if delay.container:
            yield words("load_late", container=delay.container.name, **times)
        else:
            yield words("train_late", train=words.train(delay.train), **times)
    for tenant, early_s in plan.called_early:
        why = _why_early(outcome, tenant, words)
        yield words("called_early", tenant=tenant, early=words.length(early_s), why=why)


def promise_verdict(outcome: Outcome, words: Words) -> str | None:
    """A sentence on what keeping the promises costs, where there is one to say."""
    cost = outcome.changes.promise_cost if outcome.changes else None
    if cost is None or (not cost and outcome.plan.called_early):
        return None
    if not cost:
        return words("promises_free")
    share = f"{100 * cost / max(outcome.plan.objective - cost, 1e-9):.1f}"
    return words("promises_cost", cost=f"{cost:.10g}", share=share)


def issue_line(outcome: Outcome, words: Words) -> str:
    """Say which plan a document is of, and whether that is a draft, in force or replaced."""
    number = outcome.inputs.revision
    if outcome.standing is Standing.DRAFT:
        return words("draft_issue" if number else "draft_first", number=number)
    issued = f"{outcome.issued:%Y-%m-%d %H:%M:%S}"
    line = words("first_issue", issued=issued)
    if number:
        since = words("as_of", time=words.moment(outcome.problem.past.until_s))
        line = f"{words('revision', number=number, issued=issued)}, {since}"
    return words("replaced_issue", issue=line) if outcome.standing is Standing.REPLACED else line


def _why_early(outcome: Outcome, tenant: str, words: Words) -> str:
    """The due time with the least to spare, among the lifts from that tenant's first on."""
    problem = outcome.problem
    plan = outcome.plan
    opens_s = next(window.first_lift_s for window in plan.windows if window.tenant == tenant)
    reasons = []
    for lift in (lift for lift in plan.schedule if lift.start_s >= opens_s):
        if (due_s := lift.container.due_s) is not None:
            text = words("because_load", container=lift.container.name, due=words.moment(due_s))
            reasons.append((due_s - lift.end_s, text))
        wagon = lift.wagon
        train = words.train(wagon.train if wagon else None)
        train = train[0].lower() + train[1:]
        for due_s in (wagon.due_s if wagon else None, problem.limits.deadline_s):
            if due_s is not None:
                text = words("because_train", train=train, due=words.moment(due_s))
                reasons.append((due_s - lift.end_s, text))
    return min(reasons)[1] if reasons else words("because_none")


def holding_lines(outcome: Outcome, words: Words) -> Iterator[str]:
    """Say how a plan holds on uncertain days, if it was tried on them."""
    if (holding := outcome.holding) is None:
        return
    if holding.on_time_share is not None:
        yield words("keeps_departure", percent=round(100 * holding.on_time_share))
    if holding.reliability and holding.finish_s:
        percent = round(100 * holding.reliability)
        if holding.falls_short:
            yield words("falls_short", percent=percent)
        yield words("with_margin", percent=percent, finish=words.moment(holding.finish_s))

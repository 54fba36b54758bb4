"""Works many days under one policy, each from the plan that its bookings give."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from statistics import fmean

from railcrane.solvers.check.evaluation import Evaluation, rank_of
from railcrane.solvers.check.result import Result
from railcrane.solvers.check.waits import TenantFigures, tenant_figures
from railcrane.solvers.live.following import FollowPlan
from railcrane.solvers.live.lookahead import PUNCTUAL_S, Live
from railcrane.solvers.live.own_policy import Chooser, OwnPolicy
from railcrane.solvers.live.policy import Policy
from railcrane.solvers.live.rules import FirstComeFirstServed, Nearest
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.equipment import LiftKey
from railcrane.solvers.model.errors import InputError, require_choice, require_range
from railcrane.solvers.model.problem import Problem, running_late
from railcrane.solvers.model.schedule import Schedule
from railcrane.solvers.model.terminal import MOST_ROWS
from railcrane.solvers.model.wording import MOST_NAMED, phrase, series
from railcrane.solvers.own_code import Metric, measured
from railcrane.solvers.registry import BASELINES, POLICIES
from railcrane.solvers.simulation.days import Day, Draw, loose_trucks, without_lifts
from railcrane.solvers.simulation.judging import Figures, figures_of, half_width, judged
from railcrane.solvers.simulation.noise import MOST_DAYS, Noise
from railcrane.solvers.simulation.simulator import Log, work_day
from railcrane.solvers.solve import solve
from railcrane.solvers.stock.stacker import NoPlaceError

Planner = Callable[[Problem, Schedule | None], Result]
"""Solves a problem, perhaps from a schedule to begin with."""
DISPATCHERS: dict[str, type[Policy]] = {
    "plan": FollowPlan,
    "fcfs": FirstComeFirstServed,
    "nearest": Nearest,
    "live": Live,
    "hindsight": Live,  # whose day the optimiser then improves
}
RULE_BUDGET = Budget(work_limit=1)


class NoPlanError(InputError):
    """The bookings have no plan to begin the day from, as `result` says."""

    def __init__(self, result: Result) -> None:
        super().__init__(result.reason)
        self.result = result


@dataclass(frozen=True)
class WorkedDay:
    """One day, as it was worked.

    Attributes:
        problem: The day as it really was.
        evaluation: Its lifts, checked and measured.
        planned: The plan that it began from. That of a rule, or of `live`, lacks most trucks.
        thinking_s: How long the policy took each time that it was asked.
    """

    problem: Problem
    evaluation: Evaluation
    planned: Evaluation
    thinking_s: list[float]


@dataclass
class Simulation:
    """Some days under one policy.

    Attributes:
        policy: Its name.
        first: The first day, whole.
        days: Each day's figures, by the names of days.csv.
        turns: For each day, when each truck came and left, in seconds.
        thinking_s: How long the policy took each time that it was asked, on all days.
        tenants: For each day, each tenant's figures.
        metrics: The user's own, which each day is measured by too.
        last: The last day, whole.
        unsafe: The number of the first day on which a wagon must not leave, and that day.
    """

    policy: str
    first: WorkedDay
    days: list[Figures] = field(default_factory=list)
    turns: list[list[tuple[float, float]]] = field(default_factory=list, repr=False)
    thinking_s: list[float] = field(default_factory=list, repr=False)
    tenants: list[list[TenantFigures]] = field(default_factory=list, repr=False)
    metrics: Mapping[str, Metric] = field(default_factory=dict, repr=False)
    last: WorkedDay | None = field(default=None, repr=False)
    unsafe: tuple[int, WorkedDay] | None = field(default=None, repr=False)

    def values(self, name: str) -> list[float]:
        """List a figure for each day that has it."""
        return [value for day in self.days if (value := day[name]) is not None]

    def mean(self, name: str) -> float | None:
        """Return a figure's mean over the days, or None if no day has it."""
        return round(fmean(values), 4) if (values := self.values(name)) else None

    def interval(self, name: str) -> float | None:
        """Return half the width of that mean's 95% confidence interval. It takes two days."""
        half = half_width(self.values(name))
        return half and round(half, 4)

    def add(self, worked: WorkedDay) -> None:
        """Count one more day."""
        day = worked.evaluation
        self.last = worked
        notices = {w.visit: (w.first_lift_s, w.end_s) for w in worked.planned.windows}
        own = measured(self.metrics, worked.problem, day)
        self.days.append(figures_of(worked.problem, day, notices) | own)
        self.tenants.append(tenant_figures(day.stays))
        self.turns.append([(turn.start_s, turn.end_s) for turn in day.turns])
        self.thinking_s += worked.thinking_s
        if day.unsafe and not self.unsafe:
            self.unsafe = len(self.days), worked


class Study:
    """One problem under one policy."""

    def __init__(
        self, problem: Problem, policy: str, planner: Planner, chooser: Chooser | None = None
    ) -> None:
        """Prepare to work days.

        Args:
            problem: The bookings.
            policy: Its name.
            planner: The optimiser, which the simple rules lack.
            chooser: The policy itself, if it is the user's own. It gets the places that `live` has.
        """
        if chooser is None:
            require_choice("policy", policy, POLICIES)
        if problem.is_revision:
            raise InputError(phrase("a day is simulated from its start, so drop resume and now"))
        self._problem = problem
        self._policy = policy
        self._planner = planner
        self._chooser = chooser
        self._last: tuple[Problem, Evaluation] | None = None

    def drawn(self, noise: Noise, days: int, seed: int, first: int = 0) -> Iterator[WorkedDay]:
        """Work some drawn days, from the one with the number `first`."""
        require_range("days", days, 1, MOST_DAYS)
        is_reliable = noise.truck_sd_s <= PUNCTUAL_S / 4 and not noise.unbooked
        for number in range(first, first + days):
            draw = Draw(self._problem, noise, seed, number)
            plan = self._plan_for(draw.booked, is_reliable)
            worked = self._work(draw.day(called_s(plan)), plan)
            if faults := worked.evaluation.violations:
                kind = RuntimeError if self._chooser is None else InputError
                raise kind(f"day {number + 1} under {self._policy} is invalid: {faults[0]}")
            yield worked

    def replayed(self, day: Day) -> WorkedDay:
        """Work a recorded day. Raises InputError if what happened leaves no valid way."""
        plan = self._plan_for(day.booked, is_reliable=False)
        worked = self._work(replace(day, called_s=called_s(plan)), plan)
        if faults := worked.evaluation.violations:
            opening = phrase("With what happened on the recorded day, these rules are broken:")
            raise InputError(series([opening, *(x.described for x in faults[:MOST_NAMED])], "\n"))
        return worked

    def _plan_for(self, booked: Problem, is_reliable: bool) -> Evaluation:
        """Plan what the policy needs planned: the whole day, or only the work for the trains.

        `live` has use for the whole day's plan only if the bookings are known to be reliable.
        """
        is_whole = self._policy == "plan" or (self._policy == "live" and is_reliable)
        part = booked if is_whole else without_lifts(booked, loose_trucks(booked))
        if self._last is None or self._last[0] != part:
            try:
                self._last = part, self._first_plan(part)
            except NoPlaceError:  # the trucks that are left out would make room
                if part == booked:
                    raise
                roomy = replace(part.stacks, rows=MOST_ROWS, zones=())
                self._last = part, self._first_plan(replace(part, stacks=roomy))
        return self._last[1]

    def _first_plan(self, booked: Problem) -> Evaluation:
        late = running_late(booked)
        if self._policy not in BASELINES:
            result = self._planner(booked, None)
            if result.evaluation is None and late != booked:
                result = self._planner(late, None)
        elif (result := solve(late, self._policy, RULE_BUDGET)).evaluation is None:
            start = self._planner(late, None)  # the rule finds no places of its own
            result = solve(late, self._policy, RULE_BUDGET, start=start.schedule)
            result = result if result.evaluation else start
        if result.evaluation is None:
            raise NoPlanError(result)
        return result.evaluation

    def _work(self, day: Day, plan: Evaluation) -> WorkedDay:
        if self._chooser is None:
            policy = DISPATCHERS[self._policy](day.booked, plan.schedule)
        else:
            policy = OwnPolicy(self._chooser, self._policy, day.booked, plan.schedule)
        log = work_day(day, policy)
        problem, worked = judged(day, log)
        if policy.work.no_place and not worked.valid:
            raise policy.work.no_place
        if self._policy == "hindsight" and worked.valid:
            worked = self._with_hindsight(replace(day, booked=problem, actual=problem), worked)
        return WorkedDay(problem, worked, plan, log.thinking_s)

    def _with_hindsight(self, known: Day, worked: Evaluation) -> Evaluation:
        """Plan a day again, knowing every time. Under breakdowns, that plan is then followed."""
        best = self._planner(known.actual, worked.schedule).schedule or worked.schedule
        log = Log(list(best))
        if known.breakdowns:
            log = work_day(known, FollowPlan(known.booked, best))
        _, again = judged(known, log)
        return min(again, worked, key=rank_of) if again.valid else worked


def called_s(plan: Evaluation) -> dict[LiftKey, float]:
    """Find, for each lift in a window, when a plan tells its firm to come."""
    times_s: dict[LiftKey, float] = {}
    for window in plan.windows:
        times_s |= dict.fromkeys((lift.container.key for lift in window.lifts), window.first_lift_s)
    return times_s


def gather(
    policy: str,
    days: Iterator[WorkedDay],
    stop: Callable[[], bool],
    metrics: Mapping[str, Metric] | None = None,
) -> Simulation:
    """Work some days and count them, until `stop` gives True after one."""
    simulation = Simulation(policy, next(days), metrics=metrics or {})
    simulation.add(simulation.first)
    while not stop() and (worked := next(days, None)):
        simulation.add(worked)
    return simulation

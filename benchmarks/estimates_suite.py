"""How often the gate's waiting times and a cab's next lifts come true, on simulated days."""

from collections.abc import Iterable, Iterator
from statistics import median

from benchmarks.measuring import Finding
from railcrane import Lift, generate_day, revise, solve
from railcrane.solvers.live.dispatch import Dispatcher
from railcrane.solvers.model.equipment import LiftKey
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.revision.events import Event, LiftMade, TruckArrived
from railcrane.solvers.model.revision.situation import Situation
from railcrane.solvers.model.schedule import Schedule
from railcrane.solvers.simulation.days import Draw
from railcrane.solvers.simulation.noise import Noise
from railcrane.solvers.simulation.simulator import work_day

SEEDS = (11, 12, 13)
PLANNING_S = 10
NEAR_S = 120


class Estimating:
    """A policy that dispatches as the screens do, and notes what they would have shown.

    Attributes:
        ends_s: By the lift of each truck at the stacks: when the gate said that it would end.
        hits: For each lift that a crane was given: whether its screen had that unit as likely.
    """

    def __init__(self, bookings: Problem, plan: Schedule) -> None:
        self._situation = Situation(bookings, plan)
        self._dispatcher = Dispatcher(revise(bookings, plan), self._situation, (), ())
        self._likely: dict[int, list[Lift]] = {}
        self.ends_s: dict[LiftKey, float] = {}
        self.hits: list[bool] = []

    def observe(self, events: Iterable[Event]) -> None:
        dispatcher = self._dispatcher
        for event in events:
            if isinstance(event, LiftMade):
                self._likely = dispatcher.likely_next(event.end_s or 0, 2)
            dispatcher.observe([self._situation.apply(event)])
            if isinstance(event, TruckArrived):
                job = dispatcher.work.jobs.get(event.key)
                if job and not job.lift.wagon:
                    self.ends_s[job.key] = event.at_s + dispatcher.wait_s(job, event.at_s)

    def next_for(self, crane: int, now_s: float) -> list[Lift]:
        hoist = self._dispatcher.ask(crane, now_s)
        likely = self._likely.pop(crane, None)
        if hoist and likely is not None:
            self.hits.append(hoist[0].container.name in [x.container.name for x in likely])
        return hoist


def live_estimates() -> Iterator[Finding]:
    errors_s, hits = [], []
    for seed in SEEDS:
        draw = Draw(generate_day(seed), Noise(), seed, 0)
        plan = solve(draw.booked, "anneal", time_limit=PLANNING_S).schedule or ()
        policy = Estimating(draw.booked, plan)
        lifts = work_day(draw.day({}), policy).lifts  # type: ignore[arg-type]
        told = (x for x in lifts if x.container.key in policy.ends_s)
        errors_s += [lift.end_s - policy.ends_s[lift.container.key] for lift in told]
        hits += policy.hits
    near = sum(abs(error_s) <= NEAR_S for error_s in errors_s) / len(errors_s)
    measured = f"{near:.0%} of {len(errors_s)} within 2 min; median error {median(errors_s):+.0f} s"
    measured += f", worst {max(errors_s, key=abs):+.0f} s"
    yield Finding("the gate's waiting time", "", measured, None)
    measured = f"{sum(hits) / len(hits):.0%} of {len(hits)}"
    yield Finding("a crane's next lift is one of the two that were shown", "", measured, None)

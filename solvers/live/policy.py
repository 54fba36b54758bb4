"""The one shape that policies have. Each only chooses; the worklist keeps the rules."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from railcrane.solvers.live.worklist import Job, Worklist
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.revision.events import Event
from railcrane.solvers.model.schedule import Lift, Schedule
from railcrane.solvers.stock.stacker import NoPlaceError


class StandBy(NamedTuple):
    """A crane is to go to a lift's pick-up, and to ask again by a time."""

    lift: Lift
    until_s: float


class Policy(ABC):
    """Tells each crane its next lift. It is given the bookings and the past, and nothing else."""

    def __init__(self, bookings: Problem, plan: Schedule) -> None:
        """Begin a day, with a plan that gives the loads their places."""
        self.work = Worklist(bookings, plan)

    def observe(self, events: Iterable[Event]) -> None:
        """Take in what has just happened."""
        self.work.observe(events)

    def next_for(self, crane: int, now_s: float) -> list[Lift] | StandBy | None:
        """Give an idle crane one lift or the two of a twin lift, without their times.

        None means that it has nothing to do until something changes.
        """
        work = self.work
        for busy in work.under_way:
            work.rail.run_on(busy, now_s)
        ready = work.ready()
        while isinstance(choice := self.choose(crane, ready, now_s), Job):
            hoist = _with_twin(choice, ready) if work.problem.crane.twin_lift else [choice]
            try:
                return [replace(x, start_s=0, end_s=0) for x in work.begin(crane, hoist, now_s)]
            except NoPlaceError as error:  # a pick-up may yet make room
                work.no_place = error
                ready.remove(choice)
        if shift := self.work_ahead(crane, choice, now_s):
            work.start([shift], (), now_s)
            return [shift]
        if choice:
            work.rail.move(crane, work.problem.layout.ends_of(choice.lift)[0], now_s)
        return choice

    def work_ahead(self, crane: int, choice: StandBy | None, now_s: float) -> Lift | None:
        """Find a shift for a crane that would else be idle. By default there is none."""
        return None

    @abstractmethod
    def choose(self, crane: int, ready: list[Job], now_s: float) -> Job | StandBy | None:
        """Choose for an idle crane among the `ready` jobs that it `can_make`."""


def zones(jobs: Sequence[Job], cranes: Sequence[int]) -> dict[int, tuple[float, float]]:
    """Share the rail among some cranes, so that each stretch has as much of some jobs' work."""
    borders = [-float("inf")]
    total_s = sum(job.work_s for job in jobs)
    passed_s = 0.0
    for job in sorted(jobs, key=lambda job: job.middle):
        passed_s += job.work_s
        while passed_s > total_s * len(borders) / len(cranes) and len(borders) < len(cranes):
            borders.append(job.middle)
    borders += [float("inf")] * (len(cranes) + 1 - len(borders))
    return {crane: (borders[index], borders[index + 1]) for index, crane in enumerate(cranes)}


def _with_twin(job: Job, ready: list[Job]) -> list[Job]:
    """Add the other half of a job, if the plan has it in a twin lift and both are ready."""
    if not job.lift.end_s or job.lift.container.stack:
        return [job]
    return [other for other in ready if other.lift.hoist == job.lift.hoist]

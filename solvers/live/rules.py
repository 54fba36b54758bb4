"""The simple rules by which a terminal works without a planner.

Each crane keeps to a stretch of the rail with an equal share of the booked work. Both rules first
make any lift that a waiting truck depends on.
"""

from abc import abstractmethod

from railcrane.solvers.live.policy import Policy, zones
from railcrane.solvers.live.worklist import Job
from railcrane.solvers.model.equipment import LiftKey, Move
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Schedule


class _Rule(Policy):
    def __init__(self, bookings: Problem, plan: Schedule) -> None:
        super().__init__(bookings, plan)
        self.work.give_up_plan()
        self._zones = zones(list(self.work.jobs.values()), range(1, bookings.crane.count + 1))

    def choose(self, crane: int, ready: list[Job], now_s: float) -> Job | None:
        """Choose among the crane's own jobs: for a waiting truck, or else for the next train."""
        own = [job for job in ready if self._is_for(crane, job)]
        since_s = self.work.wanted_since_s()
        if wanted := [job for job in own if job.key in since_s]:
            return self._best(crane, wanted, since_s, now_s)
        due_s = min((job.due_s for job in own), default=0)
        first = [job for job in own if job.due_s == due_s]
        return self._best(crane, first, {}, now_s) if first else None

    @abstractmethod
    def _best(
        self, crane: int, jobs: list[Job], since_s: dict[LiftKey, float], now_s: float
    ) -> Job:
        """Pick one of some jobs, given since when a truck has been waiting for each."""

    def _is_for(self, crane: int, job: Job) -> bool:
        """Say whether a job is in a crane's stretch, or in that of one which cannot make it."""
        if job.goes_anywhere:
            return self.work.can_make(crane, job)
        middle = job.middle
        for owner, (first, last) in self._zones.items():
            if first <= middle < last and self.work.can_make(owner, job):
                return owner == crane
        return self.work.can_make(crane, job)


class FirstComeFirstServed(_Rule):
    """The truck that has waited longest, or else the train from head to tail."""

    def _best(
        self, crane: int, jobs: list[Job], since_s: dict[LiftKey, float], now_s: float
    ) -> Job:
        def turn(job: Job) -> tuple[float, int, bool]:
            position = job.lift.wagon.position if job.lift.wagon else 0
            return since_s.get(job.key, 0), position, job.lift.container.move is Move.LOAD

        return min(jobs, key=turn)


class Nearest(_Rule):
    """The waiting truck that can be begun soonest, or else the nearest lift of the next train."""

    def _best(
        self, crane: int, jobs: list[Job], since_s: dict[LiftKey, float], now_s: float
    ) -> Job:
        rail = self.work.rail
        ends = {job: self.work.ends_for(crane, job) for job in jobs}
        arrivals_s = {job: rail.arrival_s(crane, ends[job][0], now_s) for job in jobs}
        best, soonest_s = jobs[0], float("inf")
        for job in sorted(jobs, key=arrivals_s.__getitem__):
            if arrivals_s[job] >= soonest_s:
                break
            length_s = self.work.length_s(job)
            lifting_s = rail.start_s(crane, ends[job], length_s, now_s) + length_s - job.work_s
            if lifting_s < soonest_s:
                best, soonest_s = job, lifting_s
        return best

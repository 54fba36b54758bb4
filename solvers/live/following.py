"""Follows a released plan, as drivers with a printed work order do."""

from railcrane.solvers.live.policy import Policy, StandBy
from railcrane.solvers.live.worklist import Job


class FollowPlan(Policy):
    """Each crane makes its own lifts in their order, and passes over those that are overdue.

    A truck that the plan does not know is served when it has come, as if its booking was then.
    """

    def choose(self, crane: int, ready: list[Job], now_s: float) -> Job | StandBy | None:
        """Choose the crane's first job that is ready, unless one before it is not due yet."""
        is_ready = set(ready)
        own = [job for job in self.work.jobs.values() if self._is_for(crane, job)]
        for job in sorted(own, key=self._turn):
            if job in is_ready:
                return job
            if job.lift.start_s > now_s:
                return StandBy(job.lift, job.lift.start_s)
        return None

    def _turn(self, job: Job) -> tuple[float, ...]:
        """Give a job's sort key."""
        if job.lift.end_s:
            return (job.lift.start_s,)
        return (self.work.arrivals_s.get(job.key, 0),)

    def _is_for(self, crane: int, job: Job) -> bool:
        """Say whether the plan gives a job to a crane, or else that is the nearest that can."""
        work = self.work
        if job.lift.end_s and work.can_make(job.lift.crane, job):
            return job.lift.crane == crane
        able = [other for other in job.cranes if work.can_make(other, job)]
        return crane in able and crane == min(able, key=lambda each: self._distance(each, job))

    def _distance(self, crane: int, job: Job) -> float:
        along = self.work.rail.along(crane)
        return 0 if along is None else abs(along - job.middle)

"""The live policy: it looks ahead over the waiting trucks, and keeps an eye on the departures.

A free crane tries out a few next lifts. After each, it plays the waiting trucks through on all
cranes, and adds up a cost in seconds of waiting:

- each truck's turn time, which counts for more the longer it is
- the cranes' time that is lost in travel, waiting and needless digging
- less the work done for a train, at a price that rises as its departure gets tight
"""

import math
from dataclasses import dataclass

from railcrane.solvers.live.ahead import shift_ahead
from railcrane.solvers.live.following import FollowPlan
from railcrane.solvers.live.policy import StandBy, zones
from railcrane.solvers.live.rail import Rail
from railcrane.solvers.live.worklist import Job
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift, Schedule

PUNCTUAL_S = 120.0
BEHIND_S = 600.0
"""A plan is given up once a truck is further off its booking, or a lift so far behind."""
IDLE_S = 300.0
"""A crane whose next lift is planned for sooner than this does not work ahead."""

MOST_TRUCKS = 8
"""How many of the waiting trucks are played through, from the one that came first."""
MOST_TRAIN_LIFTS = 4
PATIENCE_S = 400.0
"""A truck's next second counts for one more with each such time that it has waited."""
CALM_PRICE = 0.8
"""What a second of work for a train is worth, in seconds of a truck's waiting."""
HURRY_PRICE = 10.0
"""What is added to that when the train is in the greatest hurry."""
CALM_LOAD = 0.8
HURRIED_LOAD = 1.4
"""The hurry rises between these shares of the cranes' time that the work until then needs."""
BETWEEN_LIFTS_S = 30.0
RESERVE_S = 600.0
"""A train is meant to be done so long before it is due."""
LATER_TRAIN_S = 200.0
"""In the greatest hurry, a lift for a later train is taken only if it saves this much."""


@dataclass(frozen=True, eq=False)
class _Wait:
    """A job that a truck has been waiting for."""

    job: Job
    since_s: float
    length_s: float
    cranes: list[int]


class Live(FollowPlan):
    """Serves the trucks as they come, and works the trains in between.

    A plan that has every lift is followed for as long as the day keeps to it. Even after that, the
    trains are worked in the plan's order if firms come when they are told to, or if no truck is
    booked at the stacks: there that order is better than any that is made up on the way.
    """

    def __init__(self, bookings: Problem, plan: Schedule) -> None:
        super().__init__(bookings, plan)
        jobs = self.work.jobs.values()
        has_called_firms = any(job.visit and not job.lift.container.ready_s for job in jobs)
        self._keeps_order = has_called_firms or all(
            job.lift.wagon or job.lift.is_shift for job in jobs
        )
        self._is_on_plan = all(job.lift.end_s for job in jobs)

    def choose(self, crane: int, ready: list[Job], now_s: float) -> Job | StandBy | None:
        """Choose the next lift after which the waiting trucks and the trains fare best."""
        self._is_on_plan = self._is_on_plan and all(self._is_as_planned(x, now_s) for x in ready)
        if not self._is_on_plan:
            self.work.give_up_plan()
            ready = [job for job in ready if job.key in self.work.jobs]
        waits = [] if self._is_on_plan else self._waits(ready)
        has_truck = any(crane in wait.cranes for wait in waits)
        if self._is_on_plan or (self._keeps_order and not has_truck):
            return super().choose(crane, ready, now_s)
        return self._look_ahead(crane, ready, waits, now_s)

    def work_ahead(self, crane: int, choice: StandBy | None, now_s: float) -> Lift | None:
        """Use a crane's idle time, unless the plan does so or a truck is waiting."""
        work = self.work
        is_idle = choice is None or choice.until_s - now_s > IDLE_S
        if not (is_idle and work.problem.stacks.work_ahead and work.stacker.stock.piles):
            return None
        is_waited_for = any(job.has_truck for job in work.ready())
        return None if self._is_on_plan or is_waited_for else shift_ahead(work, crane, now_s)

    def _is_as_planned(self, job: Job, now_s: float) -> bool:
        booked_s = job.lift.container.ready_s
        off_s = abs(self.work.arrivals_s.get(job.key, booked_s) - booked_s) if booked_s else 0
        return bool(job.lift.end_s) and off_s <= PUNCTUAL_S and now_s <= job.lift.start_s + BEHIND_S

    def _look_ahead(
        self, crane: int, ready: list[Job], waits: list[_Wait], now_s: float
    ) -> Job | None:
        """Try out the waiting trucks' lifts, a few for the trains, and leaving the crane idle."""
        costs: dict[Job | None, float] = {}
        for wait in waits:
            if crane in wait.cranes:
                rail = self.work.rail.copy()
                others = [other for other in waits if other is not wait]
                cost = self._serve(rail, crane, wait, now_s)
                costs[wait.job] = cost + self._play(rail, others, now_s)[0]
        hurry, due_s = self._hurry(now_s)
        price = CALM_PRICE + HURRY_PRICE * hurry
        awaited = {wait.job for wait in waits}
        for_trains = [job for job in ready if not job.has_truck and job not in awaited]
        for job, lost_s in self._train_lifts(crane, for_trains, hurry, due_s, now_s):
            rail = self.work.rail.copy()
            length_s = self.work.length_s(job)
            rail.add(crane, job.ends, rail.start_s(crane, job.ends, length_s, now_s) + length_s)
            gain = (price if job.due_s <= due_s else CALM_PRICE) * length_s
            costs[job] = lost_s - gain + self._play(rail, waits, now_s)[0]
        if waits and not any(job in costs for job in for_trains):
            cost, first_crane = self._play(self.work.rail.copy(), waits, now_s, idle=crane)
            if self.work.under_way or first_crane > crane:  # so that someone does go on
                costs[None] = cost
        return min(costs, key=costs.__getitem__, default=None)

    def _turn(self, job: Job) -> tuple[float, ...]:
        """Give a job's sort key, by which a firm that has been begun is finished first."""
        is_new = job.visit is not None and job.visit not in self.work.opened
        return is_new and not self._is_on_plan, *super()._turn(job)

    def _waits(self, ready: list[Job]) -> list[_Wait]:
        """List the ready jobs that trucks are waiting for, with the longest wait first."""
        work = self.work
        since_s = work.wanted_since_s(with_windows=not self._keeps_order)
        waits = []
        for job in ready:
            cranes = [crane for crane in job.cranes if work.can_make(crane, job)]
            if job.key in since_s and cranes:
                waits.append(_Wait(job, since_s[job.key], work.length_s(job), cranes))
        return sorted(waits, key=lambda wait: wait.since_s)[:MOST_TRUCKS]

    def _serve(self, rail: Rail, crane: int, wait: _Wait, now_s: float) -> float:
        """Add a truck's lift to a trial, and return its cost."""
        free_s = rail.free_s(crane, now_s)
        ends = self.work.ends_for(crane, wait.job)
        start_s = rail.start_s(crane, ends, wait.length_s, now_s)
        rail.add(crane, ends, start_s + wait.length_s)
        turn_s = start_s + wait.length_s - wait.since_s
        priority = self.work.problem.priority(wait.job.lift.container.tenant)
        return priority * turn_s + turn_s**2 / (2 * PATIENCE_S) + start_s - free_s

    def _play(
        self, rail: Rail, waits: list[_Wait], now_s: float, idle: int = 0
    ) -> tuple[float, int]:
        """Serve some trucks on a trial, each time the one that can leave soonest.

        Returns:
            Their cost, and the crane that serves the first. That is never the `idle` one.
        """
        cost, first_crane = 0.0, 0
        waits = list(waits)
        while waits:
            soonest_s, chosen = math.inf, None
            for wait in waits:
                for crane in wait.cranes:
                    if crane == idle and not first_crane:
                        continue
                    ends = self.work.ends_for(crane, wait.job)
                    end_s = rail.start_s(crane, ends, wait.length_s, now_s) + wait.length_s
                    if end_s < soonest_s:
                        soonest_s, chosen = end_s, (crane, wait)
            if chosen is None:
                return math.inf, 0
            cost += self._serve(rail, *chosen, now_s)
            first_crane = first_crane or chosen[0]
            waits.remove(chosen[1])
        return cost, first_crane

    def _hurry(self, now_s: float) -> tuple[float, float]:
        """Find how tight the next departure is, from 0 to 1, and when it is due."""
        work = self.work
        here = [job for job in work.jobs.values() if not job.has_truck and work.is_here(job)]
        due_s = min((job.due_s for job in here), default=math.inf)
        if due_s == math.inf:
            return 0, due_s
        needed_s = 0.0
        for job in work.jobs.values():
            is_booked = now_s - RESERVE_S <= job.lift.container.ready_s < due_s - RESERVE_S
            is_expected = is_booked or job.key in work.arrivals_s
            if is_expected if job.has_truck else job.due_s == due_s:
                needed_s += job.work_s + BETWEEN_LIFTS_S
        cranes = work.problem.crane.count - len(work.rail.down)
        left_s = max(cranes * (due_s - RESERVE_S - now_s), 1)
        return min(max(needed_s / left_s - CALM_LOAD, 0) / (HURRIED_LOAD - CALM_LOAD), 1), due_s

    def _train_lifts(
        self, crane: int, jobs: list[Job], hurry: float, due_s: float, now_s: float
    ) -> list[tuple[Job, float]]:
        """List the few lifts for a train that lose the least of a crane's time, with that loss."""
        work = self.work
        problem = work.problem
        cranes = [each for each in range(1, problem.crane.count + 1) if each not in work.rail.down]
        first, last = zones([job for job in jobs if job.due_s <= due_s] or jobs, cranes)[crane]
        losses = []
        for job in (job for job in jobs if work.can_make(crane, job)):
            lost_s = work.rail.start_s(crane, job.ends, job.work_s, now_s) - now_s
            avoidable = list(filter(work.is_picked_up_today, work.on_top_of(job)))
            lost_s += len(avoidable) * work.dig_s
            lost_s += max(first - job.middle, job.middle - last, 0) * problem.layout.pace_s
            lost_s += LATER_TRAIN_S * hurry * (job.due_s > due_s)
            losses.append((job, lost_s))
        return sorted(losses, key=lambda pair: pair[1])[:MOST_TRAIN_LIFTS]

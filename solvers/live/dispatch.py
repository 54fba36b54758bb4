"""The live policy in a real yard, where a day may have to be taken up again at any moment."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from railcrane.solvers.check.departure import unsafe_wagons
from railcrane.solvers.check.pile_checks import fault_of_place
from railcrane.solvers.live.lookahead import Live
from railcrane.solvers.live.policy import StandBy
from railcrane.solvers.live.worklist import Job
from railcrane.solvers.model.equipment import Move, StackPlace
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.revision.events import (
    CraneRepaired,
    Event,
    LiftMade,
    TrainArrived,
    TruckArrived,
)
from railcrane.solvers.model.revision.situation import Situation
from railcrane.solvers.model.schedule import Lift, Schedule, in_halves, shift_of


class InTheYard(Live):
    """The live policy for real drivers.

    No crane stands by for a booking, and none is sent to a pile at which another is working.
    """

    def __init__(self, bookings: Problem, plan: Schedule) -> None:
        super().__init__(bookings, plan)
        self._is_on_plan = False
        self.work.give_up_plan()
        self.work.waits_for_piles = True

    def choose(self, crane: int, ready: list[Job], now_s: float) -> Job | None:
        """Choose as the live policy does, or else the crane's first job that is ready."""
        choice = super().choose(crane, ready, now_s)
        if isinstance(choice, StandBy):
            own = (job for job in ready if self._is_for(crane, job))
            return min(own, key=self._turn, default=None)
        return choice


class Dispatcher:
    """Gives each crane one hoist at a time.

    Attributes:
        work: What is left, and what is known.
        current: By crane: the hoist that it has been given and has not ended, with the times that
            are expected.
        unsafe: The faults of wagons and trains that no lift to come can mend, as the day stood
            when it was taken up.
    """

    def __init__(
        self,
        problem: Problem,
        situation: Situation,
        given: Iterable[LiftMade],
        held: Collection[str],
    ) -> None:
        """Take up a day.

        Args:
            problem: What is left, as `revise` gives it.
            situation: All that has been reported. Whoever adds an event to it calls `observe`.
            given: The lifts that cranes hold. Their loads keep their places, if those are sound.
            held: The units that are not to be lifted for now.
        """
        self._situation = situation
        self._policy = InTheYard(problem, _with_sites(problem, given))
        self.work = self._policy.work
        self.work.held = set(held)
        self.work.mend_places()
        coming = (job.lift for job in self.work.jobs.values())
        self.unsafe = tuple(unsafe_wagons(problem, tuple(in_halves(coming))))
        self.current: dict[int, list[Lift]] = {}
        self._untrucked = [x for x in problem.past.pending if x.ready_s and not x.has_truck]
        came = [
            TruckArrived(key[0], at_s, move=key[1]) for key, at_s in situation.arrived_s.items()
        ]
        trains = [event for event in situation.train_times if isinstance(event, TrainArrived)]
        at_start = (wagon for wagon in problem.wagons if not wagon.arrives_s)
        trains += [TrainArrived(wagon.train, 0, (wagon.position,)) for wagon in at_start]
        self.observe([*trains, *sorted(came, key=lambda event: event.at_s)])

    def observe(self, events: Sequence[Event]) -> None:
        """Take in events that the worklist knows. A lift made must be a crane's current one."""
        for event in events:
            if isinstance(event, TruckArrived):
                keys = (x for x in self._situation.on_same_truck(event.key) if x in self.work.jobs)
                self._policy.observe(TruckArrived(x[0], event.at_s, move=x[1]) for x in keys)
                continue
            if isinstance(event, LiftMade):
                self.current.pop(event.crane or 1, None)
            self._policy.observe([event])

    def ask(self, crane: int, now_s: float) -> list[Lift]:
        """Give an idle crane its next hoist, if there is one for it now."""
        self._let_time_pass(now_s)
        if crane in self.work.rail.down:
            return []
        if not isinstance(hoist := self._policy.next_for(crane, now_s), list):
            return []
        return self._hand_out(hoist, now_s)

    def resume(self, reports: Sequence[LiftMade], origin: str | None, now_s: float) -> bool:
        """Let a crane keep a hoist that it was given. Returns False if that no longer holds.

        Args:
            reports: What would be reported once it is made.
            origin: The place in the stacks that the driver was told.
            now_s: The time now.
        """
        self._let_time_pass(now_s)
        found = [self._lift_of(report) for report in reports]
        hoist = [lift for lift in found if lift]
        if len(hoist) < len(reports) or hoist[0].stack_name != origin:
            return False
        work, lift = self.work, hoist[0]
        if not (
            self._can_be_stacked(lift)
            and work.reach_of(lift.crane)(*work.problem.layout.ends_of(lift))
        ):
            return False
        rows = (lift.unload, *(half.container for half in hoist))
        jobs = [work.jobs[row.key] for row in rows if row and row.key in work.jobs]
        work.start(hoist, jobs, now_s)
        self._hand_out(hoist, now_s)
        return True

    def likely_next(self, now_s: float, count: int) -> dict[int, list[Lift]]:
        """Guess each crane's next few lifts: what the policy would choose now, then bookings."""
        work = self.work
        cranes = [x for x in range(1, work.problem.crane.count + 1) if x not in work.rail.down]
        lifts: dict[int, list[Lift]] = {crane: [] for crane in cranes}
        ready = work.ready_next()
        is_ready = set(ready)
        others = [x for x in work.jobs.values() if not (x in is_ready or work.is_held(x))]
        for crane in sorted(cranes, key=lambda x: work.rail.free_s(x, now_s)) * count:
            if len(lifts[crane]) < count and (job := self._policy.choose(crane, ready, now_s)):
                ready.remove(job)
                lifts[crane] += self._with_digs(job)
        for job in sorted(others, key=lambda x: max(x.lift.container.ready_s, x.lift.wagons_in_s)):
            if all(len(own) >= count for own in lifts.values()):
                break
            if able := [crane for crane in job.cranes if crane in lifts]:
                nearest = min(able, key=lambda x: work.rail.arrival_s(x, job.ends[0], now_s))
                lifts[nearest] += self._with_digs(job)
        return {crane: own[:count] for crane, own in lifts.items()}

    def foreseen(self, job: Job) -> Lift:
        """Return a job's lift with the place where its unit lies now, if it lies anywhere."""
        unit = job.lift.container
        place = self.work.stacker.stock.place_of.get(unit.name) if unit.leaves_stack else None
        return replace(job.lift, stack=place and str(place))

    def wait_s(self, job: Job, now_s: float) -> float:
        """Guess the seconds until a job has ended, if the trucks are served as they came."""
        work = self.work
        came_s = work.arrivals_s.get(job.key, now_s)
        since_s = work.wanted_since_s()
        before = [
            work.jobs[key] for key, at_s in since_s.items() if at_s <= came_s and key != job.key
        ]
        cranes = [x for x in job.cranes if x not in work.rail.down] or [1]
        free_s = min(work.rail.arrival_s(x, work.ends_for(x, job)[0], now_s) for x in cranes)
        start_s = free_s + sum(map(work.length_s, before)) / len(cranes)
        awaited = (work.jobs[key].lift for key in job.awaits if key in work.jobs)
        for lift in (job.lift, *awaited):
            is_here = work.is_here(work.jobs[lift.container.key])
            start_s = max(start_s, 0 if is_here else max(lift.wagons_in_s, lift.container.ready_s))
        return start_s + work.length_s(job) - now_s

    def _with_digs(self, job: Job) -> list[Lift]:
        """List the digs that a job needs now, which have no places yet, and then its lift."""
        stock = self.work.stacker.stock
        names = self.work.on_top_of(job)
        digs = (shift_of(stock.units[x], 1, str(stock.place_of[x]), None) for x in names)
        return [*(Lift(row, None, 0, 0) for row in digs), self.foreseen(job)]

    def _let_time_pass(self, now_s: float) -> None:
        """Take in what happens by the clock alone: ready times of units, and ends of breakdowns."""
        due = [unit for unit in self._untrucked if unit.ready_s <= now_s]
        self._untrucked = [unit for unit in self._untrucked if unit.ready_s > now_s]
        self.observe([TruckArrived(unit.name, unit.ready_s, move=unit.move) for unit in due])
        back = [x for x in self.work.rail.down if not self._situation.is_down(x, now_s)]
        self.observe([CraneRepaired(crane) for crane in back])

    def _hand_out(self, hoist: list[Lift], now_s: float) -> list[Lift]:
        problem, crane = self.work.problem, hoist[0].crane
        end_s = round(self.work.rail.free_s(crane, now_s), 3)
        length_s = max(problem.lift_time_s(lift.container) for lift in hoist)
        start_s = round(
            end_s - length_s - problem.layout.travel_s(*problem.layout.ends_of(hoist[0])), 3
        )
        self.current[crane] = [replace(lift, start_s=start_s, end_s=end_s) for lift in hoist]
        return self.current[crane]

    def _lift_of(self, report: LiftMade) -> Lift | None:
        """Make the lift that a report is of, unless it is no longer one to be made like that."""
        work, stock = self.work, self.work.stacker.stock
        name, crane = report.container, report.crane or 1
        if name in work.held:
            return None
        if report.move is Move.SHIFT:
            if name not in stock.place_of or report.shift_number != stock.shifts[name] + 1:
                return None
            ends = str(stock.place_of[name]), report.set_down_at
            row = shift_of(stock.units[name], stock.shifts[name] + 1, *ends)
            return Lift(row, None, 0, 0, crane=crane)
        job = work.jobs.get(report.key)
        if not (job and report.is_at(job.lift.site) and work.is_here(job)):
            return None
        if job.lift.container.pinned_crane not in (None, crane):
            return None
        lift = replace(self.foreseen(job), crane=crane)
        unload = work.problem.piles.unload_of(lift.container)
        if unload and unload.key in work.jobs:
            return replace(lift, unload=unload)
        return replace(lift, stack=report.set_down_at) if report.set_down_at else lift

    def _can_be_stacked(self, lift: Lift) -> bool:
        """Say whether a lift's unit can be got at, and its place in the stacks can take it."""
        stock, unit = self.work.stacker.stock, lift.container
        if isinstance(place := lift.destination, StackPlace):
            given = unit.stack_place if unit.enters_stack else None
            if fault_of_place(self.work.problem.stacks, stock, unit.name, place, given):
                return False
        return not stock.above(unit.name)


def _with_sites(problem: Problem, given: Iterable[LiftMade]) -> Schedule:
    """Return the lifts made and the plan's others, with each given load as it was given."""
    wagons = {wagon.key: wagon for wagon in problem.wagons}
    planned = {lift.container.key: lift for lift in problem.replan.resumed or ()}
    units = {unit.key: unit for unit in problem.past.pending}
    for report in (x for x in given if x.move is Move.LOAD and x.key in units):
        if wagon := wagons.get((report.train, report.wagon or 0)):
            lift = planned.get(report.key) or Lift(units[report.key], wagon, 0, 0)
            planned[report.key] = replace(
                lift, wagon=wagon, offset_ft=report.offset_ft, tier=report.tier
            )
    return (*problem.past.lifts, *planned.values())

"""What a policy knows: the bookings, a plan for the wagons, and the events so far."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile

from railcrane.solvers.live.places import (
    awaited_at_wagons,
    deliveries_awaited,
    with_sound_places,
    without_loads,
)
from railcrane.solvers.live.rail import Ends, Rail
from railcrane.solvers.model.cargo.stock import Pile
from railcrane.solvers.model.equipment import Container, LiftKey, Move, WagonKey
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.precedence import awaited_lifts
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.revision.events import (
    CraneDown,
    CraneRepaired,
    Event,
    LiftAdded,
    LiftCancelled,
    LiftMade,
    LiftRestored,
    TrainArrived,
    TruckArrived,
    UnitMissing,
)
from railcrane.solvers.model.revision.revise import list_as_it_stands, rows_left, with_added
from railcrane.solvers.model.revision.situation import Situation
from railcrane.solvers.model.schedule import Lift, Schedule, carried_over, in_halves
from railcrane.solvers.model.terminal import Outage
from railcrane.solvers.model.visits import Visit, visit_of
from railcrane.solvers.stock.forecast import Leaving, forecast, leaving_of
from railcrane.solvers.stock.stacker import NoPlaceError, Reach, Stacker

DIG_IN_LIFTS = 1.5


@dataclass(eq=False, slots=True)
class Job:
    """A lift that has not been given to a crane yet.

    Attributes:
        key: Its lift's.
        lift: Its unit and its place. If the plan has it, also that plan's times and crane.
        ends: Its pick-up and its set-down, as far as they can be foreseen.
        work_s: The seconds that it is expected to take, without digging.
        cranes: The cranes that may make it.
        due_s: When it should have ended.
        visit: The window that it counts in.
        has_truck: Whether a truck stands at one of its ends.
        awaits: The lifts that must have ended first.
    """

    key: LiftKey
    lift: Lift
    ends: Ends
    work_s: float
    cranes: tuple[int, ...]
    due_s: float
    visit: Visit | None
    has_truck: bool
    awaits: set[LiftKey] = field(default_factory=set)

    @property
    def middle(self) -> float:
        """The coordinate halfway between its ends."""
        return (self.ends[0].along + self.ends[1].along) / 2

    @property
    def goes_anywhere(self) -> bool:
        """Whether it is a delivery without a place, whose truck is sent to any crane."""
        return self.lift.container.move is Move.DELIVER and self.lift.container.stack_place is None


class Worklist:
    """The lifts that are left, and which of them can be made now.

    Each wagon's lifts keep as much of the plan's order as its rules can depend on. So whatever a
    policy picks among the `ready` jobs, the wagons' rules hold.

    Attributes:
        problem: The bookings.
        jobs: The lifts that are left, in the plan's order and then in the list's.
        arrivals_s: By the lift of each truck that has come: when it did.
        under_way: By crane: the jobs that it has been given, and has not ended.
        opened: The windows that have had a lift.
        rail: The cranes, with the times that are expected of the lifts under way.
        stacker: The stock, once the lifts under way have ended.
        held: The units that are not to be lifted for now.
        now_s: The time, by which trains that have left are known. Only a real yard moves it on.
        waits_for_piles: Whether a pile is left alone until the lift under way there has ended.
            A simulated crane waits for that by itself, but a real one may get there first.
        no_place: The last reason why a unit could not be set down.
        clash: Why a train takes no more loads, if the reports have two units in one of its places.
    """

    def __init__(self, problem: Problem, plan: Schedule) -> None:
        """Begin or resume a day. The plan needs all lifts at the trains but those left behind.

        Its shifts and its places in the stacks count until `give_up_plan`.
        """
        self.problem = problem
        self.jobs: dict[LiftKey, Job] = {}
        self.arrivals_s: dict[LiftKey, float] = {}
        self.under_way: dict[int, Sequence[Job]] = {}
        self.opened: set[Visit] = set(problem.past.windows)
        self.held: set[str] = set()
        self.now_s = problem.replan.now_s
        self.waits_for_piles = False
        self._piles_in_use: dict[int, list[Pile]] = {}
        self.rail = Rail(problem)
        self.no_place: NoPlaceError | None = None
        self.clash: InputError | None = None
        self._leavings = forecast(problem)
        self.stacker = Stacker(problem, problem.past.stock, self._leavings)
        self._plan = carried_over(in_halves(plan), problem.containers, problem.wagons)
        self._pickups: dict[str, Job] = {}
        self._dug_for: list[LiftKey] = []
        self._situation = Situation(problem, ())
        self._listed = list_as_it_stands(problem, self._situation)
        self._begun = {lift.container.key: lift for lift in in_halves(problem.replan.done)}
        self._unended: set[LiftKey] = set()
        self._wagons_in: set[WagonKey] = set()
        self._deliveries = deliveries_awaited(problem, self._plan)
        self._list_jobs()

    def observe(self, events: Iterable[Event]) -> None:
        """Take in what has just happened."""
        has_new_list = False
        for event in events:
            match event:
                case TruckArrived():
                    self.arrivals_s[event.key] = event.at_s
                    self._expect(event.key, event.at_s)
                case TrainArrived():
                    self._wagons_in |= {w.key for w in self.problem.wagons if event.brings(w)}
                case LiftMade():
                    self._end(event)
                case CraneDown():
                    self.rail.break_down(Outage(event.crane, event.at))
                case CraneRepaired():
                    self.rail.repair(event.crane)
                case LiftAdded() | LiftCancelled() | LiftRestored() | UnitMissing():
                    self._situation.apply(event)
                    has_new_list = True
        if has_new_list:
            self._take_new_list()

    def give_up_plan(self) -> None:
        """Drop the plan's shifts and its places in the stacks. From now on they are chosen."""
        if self.stacker.keeps_places:
            self.stacker.keeps_places = False
            self._plan = [lift for lift in self._plan if not lift.is_shift]
            self._list_jobs()

    def is_here(self, job: Job) -> bool:
        """Say whether a job's wagon has come, and its truck or any unit that has a ready time."""
        if job.lift.is_shift:
            return self.stacker.stock.place_of.get(job.lift.container.name) == job.lift.stack_place
        is_awaited = job.has_truck or job.lift.container.ready_s
        if is_awaited and job.key not in self.arrivals_s:
            return False
        return job.lift.wagon is None or job.lift.wagon.key in self._wagons_in

    def is_held(self, job: Job) -> bool:
        """Say whether a job's unit is held, or lies under one that is."""
        name = job.lift.container.name
        return bool(self.held) and not self.held.isdisjoint([name, *self.on_top_of(job)])

    def is_off_limits(self, job: Job) -> bool:
        """Say whether a job is held, or has to wait for another crane's lift at its pile."""
        return self.is_held(job) or self.stacker.is_closed_to(job.lift.container)

    def mend_places(self) -> None:
        """Give loads other places, on each train where the plan's no longer keep the rules."""
        self._place_loads(unit for unit in self.problem.past.pending if unit.goes_by_train)
        self._deliveries = deliveries_awaited(self.problem, self._plan)
        self._list_jobs()

    def ready(self) -> list[Job]:
        """List the jobs that could be begun now."""
        jobs = []
        for job in self.jobs.values():
            is_due = self._unended.isdisjoint(job.awaits) and self.is_here(job)
            if is_due and not self.is_off_limits(job):
                jobs.append(job)
        if self.problem.limits.max_tenants is None:
            return jobs
        admitted = self._admitted()
        return [job for job in jobs if job.visit is None or job.visit in admitted]

    def ready_next(self) -> list[Job]:
        """List the jobs that are here, and that wait for no lift but those under way."""
        free = (job for job in self.jobs.values() if self.jobs.keys().isdisjoint(job.awaits))
        return [job for job in free if self.is_here(job) and not self.is_held(job)]

    def wanted_since_s(self, with_windows: bool = True) -> dict[LiftKey, float]:
        """Find since when a truck has been waiting for each job, or for one that it holds up.

        Without `with_windows`, only the trucks at the stacks count.
        """
        since_s: dict[LiftKey, float] = {}
        for key, at_s in self.arrivals_s.items():
            own = self.jobs.get(key)
            if own is None or not own.has_truck or (own.visit and not with_windows):
                continue
            needed = [key] if self.is_here(own) else []
            while needed:
                job = self.jobs.get(needed.pop())
                if job and job.key not in since_s:
                    since_s[job.key] = at_s
                    needed += job.awaits
        return since_s

    def can_make(self, crane: int, job: Job) -> bool:
        """Say whether a crane may make a job, and can get there."""
        return crane in job.cranes and self.rail.can_reach(crane, self.ends_for(crane, job))

    def ends_for(self, crane: int, job: Job) -> Ends:
        """Foresee a job's ends if a crane makes it. A truck that may go anywhere comes to that."""
        point = (
            self.rail.point_of(crane)
            if job.goes_anywhere and not self.stacker.keeps_places
            else None
        )
        return (point, point) if point else job.ends

    def on_top_of(self, job: Job) -> list[str]:
        """Name the units that would have to be dug away for a job now."""
        return self.stacker.stock.above(job.lift.container.name)

    def is_picked_up_today(self, name: str) -> bool:
        """Say whether a unit in the stacks has a job that takes it away."""
        return name in self._pickups

    def length_s(self, job: Job) -> float:
        """Return the seconds that a job is expected to take now, with its digs."""
        return job.work_s + len(self.on_top_of(job)) * self.dig_s

    @property
    def dig_s(self) -> float:
        """What a dig usually takes, with the way there and back."""
        return DIG_IN_LIFTS * self.problem.crane.handling_s

    def reach_of(self, crane: int) -> Reach:
        """Make the test of whether a crane can make a lift between two points now."""
        layout = self.problem.layout
        return lambda *ends: (
            self.rail.can_reach(crane, ends) and layout.is_in_reach(*ends, crane=crane)
        )

    def begin(self, crane: int, hoist: Sequence[Job], now_s: float) -> list[Lift]:
        """Give a crane one job or the two of a twin lift, or else the dig that must come first.

        Raises:
            NoPlaceError: A unit has nowhere to go. Nothing has then changed.
        """
        wanted = replace(hoist[0].lift, crane=crane)
        if onward := self._onward_load(crane, hoist[0]):
            hoist = [hoist[0], onward]
            lifts = [replace(onward.lift, crane=crane, unload=wanted.container)]
        else:
            crane_at = self.rail.point_of(crane)
            # No dig buries a unit that was dug for earlier, or two could bury each other for ever.
            earlier = takewhile(lambda key: key != hoist[0].key, self._dug_for)
            kept_clear = [key[0] for key in earlier if key in self.jobs]
            lift = self.stacker.next_for(wanted, now_s, crane_at, self.reach_of(crane), kept_clear)
            if lift.container.name != wanted.container.name and hoist[0].key not in self._dug_for:
                self._dug_for.append(hoist[0].key)
            hoist = hoist if lift.container.name == wanted.container.name else []
            lifts = [lift, *(replace(job.lift, crane=crane) for job in hoist[1:])]
        self.start(lifts, hoist, now_s)
        return lifts

    def start(self, lifts: Sequence[Lift], jobs: Sequence[Job], now_s: float) -> None:
        """Note that a crane has been given a hoist, by which some jobs are done."""
        lift, layout = lifts[0], self.problem.layout
        ends = layout.ends_of(lift)
        length_s = max(self.problem.lift_time_s(x.container) for x in lifts) + layout.travel_s(
            *ends
        )
        end_s = self.rail.start_s(lift.crane, ends, length_s, now_s) + length_s
        self.rail.add(lift.crane, ends, end_s)
        self.under_way[lift.crane] = jobs
        self._use_piles(lift.crane, self.stacker.apply(lift))
        for job in jobs:
            del self.jobs[job.key]
            self.arrivals_s.pop(job.key, None)
            self._begun[job.key] = job.lift
            if job.lift.container.leaves_stack:
                del self._pickups[job.lift.container.name]
            if job.visit:
                self.opened.add(job.visit)
        if pickup := self._pickups.get(lift.container.name):
            self._place(pickup)

    def _onward_load(self, crane: int, job: Job) -> Job | None:
        """Find the load of an unload's unit, if it can go straight on to its next train now."""
        unit = job.lift.container
        load = self._pickups.get(unit.name) if unit in self._listed.piles.changing_trains else None
        if not (load and self.is_here(load) and self._unended.isdisjoint(load.awaits - {job.key})):
            return None
        ends = self.problem.layout.ends_of(replace(load.lift, unload=unit))
        is_free = load.lift.container.pinned_crane in (None, crane)
        return load if is_free and self.reach_of(crane)(*ends) else None

    def _expect(self, key: LiftKey, at_s: float) -> None:
        """Note that the truck for a unit in the stacks is here."""
        name, move = key
        if move is Move.COLLECT and name in self._leavings:
            self._leavings[name] = Leaving(at_s, 1)
            self.stacker.ground.refresh(self.stacker.stock.piles_of.get(name, ()))

    def _end(self, event: LiftMade) -> None:
        assert event.crane is not None
        assert event.end_s is not None
        self._unended.difference_update(job.key for job in self.under_way.pop(event.crane, ()))
        self.rail.end_lift(event.crane, event.end_s)
        self._use_piles(event.crane, [])

    def _use_piles(self, crane: int, piles: list[Pile]) -> None:
        """Note which piles a crane is working at, in place of any that it was before."""
        if self.waits_for_piles:
            self._piles_in_use[crane] = piles
            self.stacker.closed = {pile for own in self._piles_in_use.values() for pile in own}

    def _admitted(self) -> set[Visit]:
        """Find the windows that may have a lift under the cap on tenants.

        They open in the plan's order, or those that are open could wait for one that cannot open.
        """
        unended = [*self.jobs.values(), *(job for own in self.under_way.values() for job in own)]
        visits = [job.visit for job in unended if job.visit]
        admitted = self.opened.intersection(visits)
        if len(admitted) < (self.problem.limits.max_tenants or math.inf):
            admitted.update([visit for visit in visits if visit not in self.opened][:1])
        return admitted

    def _take_new_list(self) -> None:
        before = set(self._listed.on_trains)
        rows = rows_left(with_added(self.problem.containers, self._situation), self._situation)
        self._listed = replace(self._listed, containers=rows)
        changed = before.symmetric_difference(self._listed.on_trains)
        if changed:
            self._plan = carried_over(self._plan, self._listed.containers, self.problem.wagons)
            self._place_loads(changed)
        self._take_new_units()
        self._list_jobs()

    def _place_loads(self, units: Iterable[Container]) -> None:
        """Give sound places to the loads of each train that some units concern."""
        for train in self._trains_of(units):
            try:
                self._plan = with_sound_places(
                    self._listed, self._plan, self._begun, train, self.now_s
                )
            except InputError as error:
                self.clash = error
                self._plan = without_loads(self._plan, self._begun, train)

    def _take_new_units(self) -> None:
        """Tell the stock of the rows that have been added since the day began."""
        stock = self.stacker.stock
        for unit in self._situation.added.values():
            if unit.stack and (unit.leaves_stack or unit.name not in self._leavings):
                self._leavings[unit.name] = leaving_of(self._listed, unit)
            if unit.stack and unit.name not in stock.units:
                stock.units[unit.name] = unit
                stock.add([] if unit.enters_stack or not unit.stack_place else [unit])
                self.stacker.ground.refresh(stock.piles_of.get(unit.name, ()))

    def _trains_of(self, units: Iterable[Container]) -> list[str | None]:
        """List the trains that some units come on, or might go on."""
        wagons = self.problem.wagons
        trains: set[str | None] = set()
        for unit in units:
            own = [unit.wagon] if unit.wagon else filter(unit.is_bound_for, wagons)
            trains.update(wagon.train for wagon in own)
        return [train for train in dict.fromkeys(w.train for w in wagons) if train in trains]

    def _list_jobs(self) -> None:
        listed = self._listed
        row_of = {unit.key: unit for unit in listed.to_lift}
        lifts = {x.container.key: x for x in self._plan if x.container.key in row_of or x.is_shift}
        for key, unit in row_of.items():
            if key not in lifts and unit.move is not Move.LOAD:
                lifts[key] = Lift(unit, unit.wagon, 0, 0)
        known = self.jobs
        self.jobs = {}
        for key, lift in lifts.items():
            if key not in self._begun:
                is_known = key in known and known[key].lift == lift
                self.jobs[key] = known[key] if is_known else self._job_of(lift)
        under_way = (job.key for own in self.under_way.values() for job in own)
        self._unended = {*self.jobs, *under_way}
        awaited = awaited_lifts(listed, lambda _: False)
        at_wagons = awaited_at_wagons(self._plan)
        for key, job in self.jobs.items():
            job.awaits = {unit.key for unit in awaited.get(row_of.get(key, job.lift.container), ())}
            job.awaits.update(at_wagons.get(key, ()), self._deliveries.get(key, ()))
        own = (job for job in self.jobs.values() if job.lift.container.leaves_stack)
        self._pickups = {job.lift.container.name: job for job in own}

    def _job_of(self, lift: Lift) -> Job:
        listed, unit = self._listed, lift.container
        dues_s = unit.due_s, lift.wagon.due_s if lift.wagon else None, listed.limits.deadline_s
        due_s = min((due_s for due_s in dues_s if due_s is not None), default=math.inf)
        visit = visit_of(listed, unit, lift.wagon)
        job = Job(unit.key, lift, listed.layout.ends_of(lift), 0, (), due_s, visit, unit.has_truck)
        self._place(job)
        return job

    def _place(self, job: Job) -> None:
        """Work out a job's ends from where its unit lies now, and then its time and its cranes."""
        lift, unit, layout = job.lift, job.lift.container, self.problem.layout
        if unit.leaves_stack and (place := self.stacker.stock.place_of.get(unit.name)):
            job.ends = layout.ends(unit, lift.wagon, place)
        job.work_s = self.problem.lift_time_s(unit) + layout.travel_s(*job.ends)
        cranes = range(1, self.problem.crane.count + 1)
        free = [crane for crane in cranes if unit.pinned_crane in (None, crane)]
        job.cranes = tuple(
            crane
            for crane in free
            if job.goes_anywhere or layout.is_in_reach(*job.ends, crane=crane)
        )

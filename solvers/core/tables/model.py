"""Translates between a `Problem` and the integer `Yard` that solvers work on."""

from functools import cached_property

import numpy as np

from railcrane.solvers.core.arrays import (
    NONE,
    UNLIMITED,
    Ints,
    Records,
    integers,
    records,
)
from railcrane.solvers.core.tables.carrying import carrying_of, points_of
from railcrane.solvers.core.tables.costs import Costs, priority_step
from railcrane.solvers.core.tables.limits import limits_of
from railcrane.solvers.core.tables.places import TRUCK_LANE, Mask, PlaceTable, weight_range
from railcrane.solvers.core.tables.ticks import thousandths, ticks_for
from railcrane.solvers.core.tables.timing import lone_station, timing_of
from railcrane.solvers.core.tables.twins import twin_groups
from railcrane.solvers.core.tables.yard import (
    ANYWHERE,
    FILLS,
    FREES,
    LIFT,
    NOWHERE,
    SOFT_RANK_FACTOR,
    TENANT,
    WAGON,
    OldPlan,
    Plan,
    Timing,
    Yard,
    blank_plan,
    options_in,
    options_of,
)
from railcrane.solvers.model.cargo.trucks import Truck
from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.model.features import CARRYING, Features, features_of
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift, Schedule, Site
from railcrane.solvers.model.visits import Visit, stack_truck_of, visit_of
from railcrane.solvers.model.wording import phrase


class Model:
    """A problem in whole numbers.

    It has the places and the times of `start`, so that a search can always equal that schedule.
    With `revises`, plans are scored by their changes to it too. With `routed`, its yard has the
    table of `Carrying`, whether the problem needs that or not.
    """

    def __init__(
        self, problem: Problem, start: Schedule = (), revises: bool = False, routed: bool = False
    ) -> None:
        self.problem = problem
        self.wagons = sorted(problem.wagons, key=problem.layout.at)
        if not all(unit.goes_by_train for unit in problem.past.pending):
            self.wagons.append(TRUCK_LANE)
        self._wagon_index = {wagon: index for index, wagon in enumerate(self.wagons)}
        self.containers = self._containers_left()
        ahead = problem.past.ahead(start)
        self.ticks = ticks_for(problem, self.containers, [lift.start_s for lift in ahead])
        self._charged = problem.old_places if "change_s" in self.features else {}
        self.table = PlaceTable(
            problem, self.wagons, self.containers, [*ahead, *self._charged.values()]
        )
        self.tenants, self._tenant_at = self._visits()
        """The visit or the truck that each tenant of the yard is, or None if it has no truck."""
        self.yard = self._pack(revises, routed or bool(self.features & CARRYING))
        self.horizon = max([self._horizon(), *(self.ticks.until(lift.end_s) for lift in ahead)])
        visits = list(filter(None, self.tenants))
        self.costs = Costs(problem, visits, self.yard, self.ticks, self.horizon)
        self.yard = self.yard._replace(
            tenant_weight=self.costs.tenant_weight,
            crane_weight=self.costs.crane_weight,
            change_weight=self.costs.change_weight,
        )
        if revises and self.yard.timing is not None:
            self.yard = self.yard._replace(timing=self._remembering(self.yard.timing, start))

    @cached_property
    def features(self) -> Features:
        """What the problem uses beyond the paper's."""
        return features_of(self.problem)

    def schedule(self, plan: Plan, steps: Records) -> Schedule:
        """The lifts already made, then those of a plan, at the times of its scored steps."""
        lifts = []
        times = steps[["start", "end", "wait"]].tolist()
        for lift, (start, end, wait) in zip(plan.order, times, strict=False):
            there = self._sites[plan.place_of[lift]]
            start_s, end_s = (self.ticks.seconds(tick + wait) for tick in (start, end))
            crane = int(plan.crane_of[lift]) + 1 if len(plan.crane_of) else 1
            place = None if self.containers[lift].is_unplaced else there.offset_ft, there.tier
            lifts.append(Lift(self.containers[lift], there.wagon, start_s, end_s, *place, crane))
        lifts.sort(key=lambda lift: (lift.start_s, lift.crane))
        return (*self.problem.replan.done, *lifts)

    def plan(self, schedule: Schedule) -> Plan:
        """Follow a schedule as far as it still applies. Lifts that it lacks come last.

        Two lifts are a twin lift only if they are in the schedule.
        """
        yard = self.yard
        plan = blank_plan(yard)
        index_of = {container.key: index for index, container in enumerate(self.containers)}
        wagon_at = {(wagon.train, wagon.position): i for i, wagon in enumerate(self.wagons)}
        taken = np.zeros(len(self.wagons), np.int64)
        blocked = np.array(yard.wagons.inbound_cells)
        order = []
        hoist = None
        # Scoring pairs only lifts that follow each other in the list.
        for lift in sorted(schedule, key=lambda lift: (lift.start_s, lift.crane)):
            if (index := index_of.pop(lift.container.key, None)) is None:
                continue
            order.append(index)
            if len(plan.crane_of):
                plan.crane_of[index] = min(lift.crane, yard.crane_count) - 1
                plan.alone[index] = hoist != lift.hoist
            hoist = lift.hoist
            if yard.lifts.effect[index] == FREES:
                place = yard.places[plan.place_of[index]]
                blocked[place.wagon] &= ~place.cells
            else:
                wagon = (
                    wagon_at.get((lift.wagon.train, lift.wagon.position)) if lift.wagon else None
                )
                plan.place_of[index] = self._claim(index, lift, wagon, taken, blocked)
        for index in sorted(set(yard.loads.tolist()) & set(index_of.values())):
            plan.place_of[index] = self._claim(index, None, None, taken, blocked)
        plan.order[:] = [*order, *index_of.values()]
        return plan

    def starts_in(self, schedule: Schedule) -> Ints:
        """By lift: when a schedule starts it, rounded down to a tick."""
        start_s = {lift.container.key: lift.start_s for lift in schedule}
        return integers([self.ticks.wait_for(start_s.get(c.key, 0)) for c in self.containers])

    def _claim(
        self, load: int, lift: Lift | None, wagon: int | None, taken: Ints, blocked: Ints
    ) -> int:
        """The place for a load that is nearest to what a lift says, and is still free."""
        options = options_of(self.yard, load)
        places = np.asarray(self.yard.places)[options]
        clashes = places["cells"] & taken[places["wagon"]] != 0
        if not len(options) or (self.yard.lifts.optional[load] and (clashes.all() or not lift)):
            return NOWHERE
        waits = places["in_the_way"] & blocked[places["wagon"]] != 0
        offset = places["offset"] if not lift or lift.offset_ft is None else lift.offset_ft
        tier = places["tier"] if not lift or lift.tier is None else lift.tier
        elsewhere = places["wagon"] != wagon
        keys = waits, abs(places["offset"] - offset), places["tier"] != tier, elsewhere, clashes
        best = np.lexsort(keys)[0]
        taken[places["wagon"][best]] |= places["cells"][best]
        return int(options[best])

    def _remembering(self, timing: Timing, earlier: Schedule) -> Timing:
        plan = self.plan(earlier)
        previous = np.full(len(plan.order), NONE)
        last = [NONE] * self.yard.crane_count
        for lift in plan.order:
            previous[lift] = last[plan.crane_of[lift]]
            last[plan.crane_of[lift]] = lift
        return timing._replace(old=OldPlan(plan.place_of, previous))

    def _containers_left(self) -> list[Container]:
        left = self.problem.past.pending
        unloads = [container for container in left if container.move is not Move.LOAD]
        loads = [container for container in left if container.move is Move.LOAD]
        return sorted(unloads, key=self._arrives_on) + loads

    def _arrives_on(self, container: Container) -> int:
        if container.move is Move.LOAD:
            return NONE
        return self._wagon_index[container.wagon or TRUCK_LANE]

    def _visits(self) -> tuple[list[Visit | Truck | None], Ints]:
        """The windows and turns that lifts can be in, and each one's index by lift and wagon.

        At a wagon that it may not use, a lift has that of the first that it may.
        """
        problem = self.problem
        by_lift: list[dict[int, Visit | Truck | None]] = []
        for lift, unit in enumerate(self.containers):
            if truck := stack_truck_of(problem, unit):
                by_lift.append({0: truck})
                continue
            usable: list[int] = []
            if problem.windows.per_train and unit.move is Move.LOAD:
                usable = np.unique(self.table.places.wagon[self.table.allowed[:, lift]]).tolist()
            wagons: dict[int, Wagon | None] = {index: self.wagons[index] for index in usable}
            wagons = wagons or {0: unit.wagon}
            by_lift.append({at: visit_of(problem, unit, wagon) for at, wagon in wagons.items()})
        found = dict.fromkeys(visit for own in by_lift for visit in own.values())
        windows = sorted(visit for visit in found if isinstance(visit, Visit))
        trucks = [truck for truck in found if isinstance(truck, Truck)]
        visits = [*windows, *trucks, *found.keys() & {None}]
        index_of = {visit: index for index, visit in enumerate(visits)}
        firsts = integers([index_of[next(iter(own.values()))] for own in by_lift])
        tenants = np.broadcast_to(firsts[:, None], (len(by_lift), max(len(self.wagons), 1)))
        if problem.windows.per_train:
            tenants = tenants.copy()
            for row, own in zip(tenants, by_lift, strict=True):
                row[list(own)] = [index_of[visit] for visit in own.values()]
        return visits, tenants

    def _pack(self, revises: bool, routed: bool) -> Yard:
        problem = self.problem
        table = self.table
        units = self.containers
        self._require_reach()
        limits = limits_of(problem, self.wagons, units, table, always=routed)
        stops = list(map(problem.layout.point_of, self.wagons))
        carrying = None
        if routed and units:
            stops = points_of(problem, self.wagons, units)
            carrying = carrying_of(
                problem, self.wagons, units, self.tenants, self._tenant_at, self.ticks
            )
        timing = timing_of(problem, stops, units, self.tenants, self.ticks, revises or routed)
        *positions, origin = self._positions()
        table.places.position = integers(positions)[table.places.wagon]
        lifts = self._pack_lifts()
        wagons = self._pack_wagons(positions, lifts)
        waits = lifts.ready.any() or wagons.arrives.any()
        timed = waits or (np.concatenate([lifts.due, wagons.due]) < UNLIMITED).any()
        pauses = timing and (timing.day.promised.any() or timing.day.breaks.any())
        tenants = self._pack_tenants(lifts)
        return Yard(
            lifts=lifts,
            wagons=wagons,
            places=table.places,
            tenants=tenants,
            options=options_in(table.allowed),
            allowed=table.allowed,
            unloads=np.flatnonzero(lifts.effect == FREES),
            loads=np.flatnonzero(lifts.effect == FILLS),
            origin=ANYWHERE if routed else origin,
            deadline=self.ticks.until(problem.limits.deadline_s),
            max_tenants=problem.limits.max_tenants or UNLIMITED,
            has_times=bool(timed or pauses),
            allow_late=bool(problem.allow.late),
            from_ready=problem.windows.from_ready,
            has_turns=any(isinstance(tenant, Truck) for tenant in self.tenants),
            has_openings=not (problem.windows.from_ready or tenants.started.all()),
            crane_count=int(problem.crane.count),
            tenant_weight=0,
            crane_weight=0,
            change_weight=0,
            is_new_place=self._new_places(),
            limits=limits,
            timing=timing,
            carrying=carrying,
        )

    def _new_places(self) -> Mask:
        count = len(self.table.places) if self._charged else 0
        is_new = np.zeros((count, len(self.containers)), np.bool_)
        for load, unit in enumerate(self.containers):
            if old := self._charged.get(unit.key):
                is_new[:, load] = [not site.agrees_with(old.site) for site in self._sites]
        return is_new

    @cached_property
    def _sites(self) -> list[Site]:
        """By place: how a lift names it."""
        sites = []
        for index, offset, length, tier in self.table.places[
            ["wagon", "offset", "length", "tier"]
        ].tolist():
            wagon = self.wagons[index]
            on = None if wagon is TRUCK_LANE else wagon
            sites.append(Site(on, offset if length else None, tier if wagon.tiers > 1 else None))
        return sites

    def _require_reach(self) -> None:
        layout = self.problem.layout
        for unit in self.containers:
            # A load that a breakdown cuts off from its wagon is just one without a place.
            is_fixed = unit.move is not Move.LOAD or (unit.wagon and not self.problem.crane.out)
            ends = layout.ends(unit, unit.wagon)
            if is_fixed and not layout.is_in_reach(*ends):
                where = " and ".join(map(str, filter(None, (unit.wagon, unit.stack))))
                raise InputError(
                    phrase(
                        "no crane reaches {name} at {where}; see crane.reach",
                        name=unit.name,
                        where=where,
                    )
                )

    def _positions(self) -> list[int]:
        """List in ticks of travel the wagons' positions, then a lone crane's origin or ANYWHERE."""
        layout = self.problem.layout
        station = lone_station(self.problem, self.ticks)
        coordinates = [*map(layout.at, self.wagons), *([station.at] if station else [])]
        stops = [self.ticks.length(coordinate * layout.pace_s) for coordinate in coordinates]
        first = min(stops, default=0)
        return [*(stop - first for stop in stops), ANYWHERE][: len(self.wagons) + 1]

    def _pack_lifts(self) -> Records:
        problem = self.problem
        units = self.containers
        lifts = records(len(units), LIFT)
        lifts.effect = [FILLS if unit.move is Move.LOAD else FREES for unit in units]
        lifts.tenant = self._tenant_at[:, 0]
        lifts.wagon = list(map(self._arrives_on, units))
        lifts.handling = [self.ticks.length(problem.lift_time_s(unit)) for unit in units]
        lifts.least_weight = [weight_range(problem, unit)[0] for unit in units]
        lifts.weight = [weight_range(problem, unit)[1] for unit in units]
        lifts.ready = [self.ticks.wait_for(problem.ready_s(unit)) for unit in units]
        lifts.due = [self.ticks.until(unit.due_s) for unit in units]
        lifts.feet = lifts.worth = lifts.soft_worth = [unit.feet for unit in units]
        if problem.allow.left_behind:
            lifts.worth = list(map(problem.claims.worth, units))
            lifts.soft_worth *= SOFT_RANK_FACTOR ** integers(list(map(problem.claims.rank, units)))
        lifts.optional = list(map(problem.may_leave_behind, units))
        lifts.twin_group = twin_groups(problem, units)
        lifts.crane = [unit.pinned_crane - 1 if unit.pinned_crane else NONE for unit in units]
        lifts.likeness = _likenesses(problem, units)
        lifts.option_count = self.table.allowed.sum(axis=0)
        lifts.first_option = np.cumsum(lifts.option_count) - lifts.option_count
        return lifts

    def _pack_wagons(self, positions: list[int], lifts: Records) -> Records:
        trains = list(dict.fromkeys(wagon.train for wagon in self.wagons))
        wagons = records(len(self.wagons), WAGON)
        wagons.position = positions
        wagons.train = [trains.index(wagon.train) for wagon in self.wagons]
        wagons.payload = [min(self.table.spare_payload(i), UNLIMITED) for i in range(len(wagons))]
        wagons.arrives = [self.ticks.wait_for(wagon.arrives_s) for wagon in self.wagons]
        wagons.due = [self.ticks.until(wagon.due_s) for wagon in self.wagons]
        places = self.table.places
        unloads = lifts[lifts.effect == FREES]
        own = np.nonzero(self.table.allowed[:, : len(unloads)].T)[1]
        np.add.at(wagons.inbound_cells, unloads.wagon, places.cells[own])
        np.add.at(wagons.inbound_weight, unloads.wagon, unloads.weight)
        wagons.unload_count = np.bincount(unloads.wagon, minlength=len(wagons))
        wagons.first_unload = np.cumsum(wagons.unload_count) - wagons.unload_count
        wagons.place_count = np.bincount(places.wagon, minlength=len(wagons))
        wagons.first_place = np.cumsum(wagons.place_count) - wagons.place_count
        return wagons

    def _pack_tenants(self, lifts: Records) -> Records:
        problem = self.problem
        step = priority_step(problem, list(filter(None, self.tenants)))
        tenants = records(len(self.tenants), TENANT)
        tenants.lift_count = np.bincount(lifts.tenant, minlength=len(tenants))
        for record, tenant in zip(tenants, self.tenants, strict=True):
            if tenant is None:
                record.started = record.truckless = True
                continue
            record.priority = thousandths(problem.priority(tenant.tenant)) // step
            if isinstance(tenant, Truck):
                arrives_s = tenant.arrives_s
                arrives_s, closed_s = problem.past.turns.get(tenant, (arrives_s, arrives_s))
                record.since = self.ticks.wait_for(arrives_s)
            else:
                record.takes_room = True
                if tenant not in problem.past.windows:
                    continue
                _, closed_s = problem.past.windows[tenant]
            record.started = True
            record.closed = self.ticks.until(closed_s)
        if not (problem.allow.left_behind or problem.windows.per_train):
            # Each is sure to get another lift, so none can end in the past.
            tenants.closed = tenants.closed.clip(min=0)
        return tenants

    def _horizon(self) -> int:
        """Find a time by which every order of the lifts can have ended."""
        yard = self.yard
        timing = self.yard.timing
        lifts = yard.lifts
        length = int(max(yard.wagons.position.max(initial=0), yard.origin))
        work = int(lifts.handling.sum())
        waits = [lifts.ready.max(initial=0), yard.wagons.arrives.max(initial=0)]
        if (carrying := yard.carrying) is not None:
            points = carrying.points
            length = int(max(np.ptp(points.along) + carrying.start_stop, np.ptp(points.across)))
            work = int(carrying.routes.duration.max(axis=1).sum())
        if timing is not None:
            rail = timing.rail
            length += (yard.crane_count - 1) * rail.spacing * rail.pace
            reachable = rail.earliest[rail.earliest < UNLIMITED]
            waits += [np.max(moments, initial=0) for moments in (reachable, *timing.day)]
        return int(max(waits)) + work + len(lifts) * length


def _likenesses(problem: Problem, units: list[Container]) -> list[int]:
    """Number the units, so that those which are alike share a number.

    All fields count, so that a new one does too. A name counts only if lifts are tied by it.
    """
    named = {other.name for unit in units for other in problem.awaited[unit]}
    named |= {unit.name for unit in problem.piles.first_row}
    traits = (vars(unit) | {"name": unit.name in named and unit.name} for unit in units)
    numbers: dict[tuple[object, ...], int] = {}
    return [numbers.setdefault(tuple(own.values()), len(numbers)) for own in traits]

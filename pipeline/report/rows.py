"""A plan as rows and columns, for the CSV files, the work order and the page alike."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from railcrane.pipeline.settings.timetable import Timetable
from railcrane.solvers.check.evaluation import Evaluation, carrying_s, travel_by_crane
from railcrane.solvers.check.waits import waits_in
from railcrane.solvers.model.cargo.geometry import Place, heaviest_axle_t, most_axle_t
from railcrane.solvers.model.cargo.standing import Consist, after_lifts
from railcrane.solvers.model.cargo.stock import digs_by_lift
from railcrane.solvers.model.equipment import Container, LiftKey, Move, Wagon
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift, by_crane

Row = dict[str, Any]

SCHEDULE_COLUMNS = ("step", "container", "move", "tenant", "wagon", "start_s", "end_s")
TENANT_COLUMNS = ("tenant", "start_s", "end_s", "window_s", "lifts")
WAIT_COLUMNS = ("wait_s", "longest_wait_s")
TRUCK_COLUMNS = (
    "truck",
    "tenant",
    "containers",
    "ready_s",
    "end_s",
    "turn_s",
    "lifts",
    "at_stacks",
)


@dataclass(frozen=True)
class PlanRows:
    """A value that the manifest or the settings do not give is None."""

    problem: Problem
    plan: Evaluation
    timetable: Timetable | None

    @cached_property
    def departs(self) -> Consist:
        """What lies on each wagon after the plan."""
        return after_lifts(self.problem.past.arrived, self.plan.schedule)

    @cached_property
    def has_cranes(self) -> bool:
        """Whether more than one crane works, or has worked."""
        return self.problem.crane.count > 1 or any(lift.crane > 1 for lift in self.plan.schedule)

    @cached_property
    def digs(self) -> dict[LiftKey, list[Lift]]:
        """By each lift that any are made for: the digs."""
        return digs_by_lift(self.problem.stock, self.plan.schedule)

    def place_of(self, lift: Lift) -> Place | None:
        """The place that a lift frees or fills, if it is at a wagon and that is known."""
        if lift.wagon is None or (lift.container.is_unplaced and lift.offset_ft is None):
            return None
        consist = self.departs if lift.container.move is Move.LOAD else self.problem.past.arrived
        return consist[lift.wagon][lift.container]

    def lifts(self) -> list[Row]:
        """A row for each lift, in their order."""
        has_tiers = any(wagon.tiers > 1 for wagon in self.problem.wagons)
        steps = enumerate(self.plan.schedule, 1)
        return [self._lift(step, lift, has_tiers) for step, lift in steps]

    def tenants(self) -> list[Row]:
        """A row for each tenant's window."""
        weighted = self.problem.has_priorities
        return [
            {
                "tenant": window.tenant,
                "train": window.train or None,
                "visit": window.visit,
                **self._times(window.start_s, window.end_s),
                "window_s": window.length_s,
                "window_min": round(window.length_s / 60, 1),
                "wait_s": round(sum(waits_in(window)), 3),
                "longest_wait_s": max(waits_in(window)),
                "lifts": len(window.lifts),
                "lift_count": len(window.lifts),
                "priority": self.problem.priority(window.tenant) if weighted else None,
            }
            for window in self.plan.windows
        ]

    def trucks(self) -> list[Row]:
        """A row for each truck whose arrival is known, in the order of their arrivals."""
        return [
            {
                "truck": turn.truck,
                "tenant": turn.tenant,
                "containers": "; ".join(lift.container.name for lift in turn.lifts),
                "ready_s": turn.start_s,
                "end_s": turn.end_s,
                "turn_s": turn.length_s,
                "turn_min": round(turn.length_s / 60, 1),
                "lifts": len(turn.lifts),
                "at_stacks": "yes" if turn.at_stacks else "no",
                "ready_time": self.timetable and self.timetable.clock(turn.start_s),
                "end_time": self.timetable and self.timetable.clock(turn.end_s),
            }
            for turn in self.plan.turns
        ]

    def wagons(self) -> list[Row]:
        """A row for each wagon."""
        return list(map(self._wagon, self.problem.wagons))

    def cranes(self) -> list[Row]:
        """What each crane's time goes on, up to the end of its last lift."""
        travel_s = travel_by_crane(self.problem, self.plan.schedule)
        hoists = by_crane(self.plan.hoists)
        return [
            self._crane(
                crane, [hoist[0] for hoist in hoists.get(crane, ())], travel_s.get(crane, 0)
            )
            for crane in sorted({*hoists, *range(1, self.problem.crane.count + 1)})
        ]

    def _crane(self, crane: int, lifts: list[Lift], travel_s: float) -> Row:
        problem = self.problem
        busy_s = sum(lift.end_s - lift.start_s for lift in lifts)
        digging_s = sum(lift.end_s - lift.start_s for lift in lifts if lift.is_shift)
        carry_s = sum(carrying_s(problem, lift) for lift in lifts if not lift.is_shift)
        end_s = max((lift.end_s for lift in lifts), default=0)
        seconds = {
            "lifting_min": max(busy_s - digging_s - carry_s, 0),
            "digging_min": digging_s,
            "carry_min": carry_s,
            "empty_min": travel_s,
            "travel_min": travel_s,
            "waiting_min": max(end_s - busy_s - travel_s, 0),
        }
        minutes = {name: round(value / 60, 1) for name, value in seconds.items()}
        return {"crane": crane, "lift_count": len(lifts), **minutes}

    def _wagon(self, wagon: Wagon) -> Row:
        cargo = self.departs[wagon]
        heaviest = {replace(u, weight_t=self.problem.heaviest_t(u)): at for u, at in cargo.items()}
        axle_t = heaviest_axle_t(wagon, heaviest)
        is_weighed = wagon.payload_t is not None or any(unit.weight_t for unit in cargo)
        return {
            **wagon_cells(wagon),
            "wagon_type": wagon.wagon_type,
            "wagon_ft": wagon.wagon_ft,
            "destination": wagon.destination,
            "arrives": _in_order(self.problem.past.arrived[wagon]),
            "leaves": _in_order(cargo),
            "loaded_ft": sum(unit.feet for unit in cargo),
            "weight_t": self.problem.heaviest_t(*cargo) if is_weighed else None,
            "payload_t": wagon.payload_t,
            "tare_t": wagon.tare_t,
            "axle_t": None if axle_t is None else round(axle_t, 2),
            "max_axle_t": None
            if axle_t is None
            else most_axle_t(wagon, self.problem.limits.max_axle_t),
            "due_s": wagon.due_s,
        }

    def _lift(self, step: int, lift: Lift, has_tiers: bool) -> Row:
        container = lift.container
        place = self.place_of(lift)
        return {
            "step": step,
            **lift_cells(lift),
            **self._times(lift.start_s, lift.end_s),
            "offset_ft": place.offset_ft if place and container.size else None,
            "tier": place.tier if place and has_tiers else None,
            "digs": len(self.digs.get(container.key, ())),
            "crane": lift.crane if self.has_cranes else None,
            "size": container.size,
            "weight_t": container.weight_t,
            "hazard": container.hazard,
            "ready_s": container.ready_s or None,
            "due_s": container.due_s,
            "done": "x" if step <= len(self.problem.replan.done) else None,
        }

    def _times(self, start_s: float, end_s: float) -> Row:
        return {
            "start_s": start_s,
            "end_s": end_s,
            "start_time": self.timetable and self.timetable.clock(start_s),
            "end_time": self.timetable and self.timetable.clock(end_s),
        }


def lift_cells(lift: Lift) -> Row:
    """Make the cells that say what a lift is, and where it is made."""
    unit = lift.container
    source = lift.unload.wagon if lift.unload else None
    return {
        "container": unit.name,
        "move": unit.move.value,
        "tenant": unit.tenant,
        **wagon_cells(lift.wagon),
        "stack": lift.stack_name,
        "to_stack": unit.to_stack,
        "from_train": source and source.train,
        "from_wagon": source and source.position,
    }


def wagon_cells(wagon: Wagon | None) -> Row:
    """The cells that identify a wagon. They are blank for a lift between a stack and a truck."""
    cells = (wagon.train, wagon.position, wagon.number) if wagon else (None, None, None)
    return dict(zip(("train", "wagon", "wagon_number"), cells, strict=True))


def columns_in_use(rows: list[Row], columns: str) -> list[str]:
    """Those of the named columns that some row fills."""
    return [name for name in columns.split() if any(row[name] is not None for row in rows)]


def _in_order(cargo: dict[Container, Place]) -> list[tuple[Container, Place]]:
    return sorted(cargo.items(), key=lambda item: (item[1].tier, item[1].offset_ft))

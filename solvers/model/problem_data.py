"""The fields of a problem, and what follows from them without knowing the lifts made."""

from collections.abc import Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Any

from railcrane.solvers.model.cargo.facts import with_shared_facts
from railcrane.solvers.model.cargo.piles import Piles
from railcrane.solvers.model.cargo.stock import Stock
from railcrane.solvers.model.cargo.trucks import Truck, trucks_by_unit
from railcrane.solvers.model.cargo.weights import HEAVIEST_GROSS_T
from railcrane.solvers.model.declaring import check_declared, setting
from railcrane.solvers.model.equipment import (
    LONGEST_LIFT_S,
    LONGEST_S,
    TIME_DECIMALS,
    Container,
    Wagon,
)
from railcrane.solvers.model.errors import require_range
from railcrane.solvers.model.layout import Layout
from railcrane.solvers.model.schedule import Schedule
from railcrane.solvers.model.terminal import Allow, Crane, Limits, Stacks, Track, Windows
from railcrane.solvers.model.wording import (
    DAY_S,
    ClockChange,
    clock_time,
    duration,
    listed,
    on_the_clock,
    phrase,
)

HIGHEST_PRIORITY = 1000
ALPHA_DECIMALS = 6
PRIORITY_DECIMALS = 3


@dataclass(frozen=True)
class Replan:
    """Where the work stands, when a plan is revised. Times are in seconds from its start.

    Attributes:
        done: The lifts already made. Every plan begins with them, and no rule judges them.
        now_s: Nothing more starts before this time.
        promises: By tenant, when it was told to come. Its window opens no earlier, unless a
            departure or a due time needs it. A `Window.visit` as the key stands for one window.
        resumed: The plan that was being followed. Without `crane.at`, the cranes stand at `now_s`
            where this has them. With neither, they may be wherever they could have got to.
        change_s: What the objective is charged for each load that gets another place than it has
            in `resumed`.
        ring_s: A tenant is told of a change to its window only if that is at least so long.
    """

    done: Schedule = ()
    now_s: float = setting(
        0.0,
        name="now",
        between=(0, LONGEST_S),
        decimals=TIME_DECIMALS,
        written=float | str,
        is_blank=True,
        per_run=True,
    )
    promises: Mapping[Any, float] = field(default_factory=dict)
    resumed: Schedule | None = None
    change_s: float = setting(
        0.0,
        between=(0, LONGEST_LIFT_S),
        decimals=TIME_DECIMALS,
        label=phrase("Seconds that a new place must gain"),
    )
    ring_s: float = setting(
        120.0, between=(0, LONGEST_S), label=phrase("Ring a firm from (seconds moved)")
    )

    def __post_init__(self) -> None:
        check_declared(self)
        for tenant, promise_s in self.promises.items():
            require_range(f"the promise to {tenant}", promise_s, 0, LONGEST_S)
        promises = {name: round(time, TIME_DECIMALS) for name, time in self.promises.items()}
        object.__setattr__(self, "promises", promises)
        object.__setattr__(self, "done", tuple(self.done))


@dataclass(frozen=True)
class ProblemData:
    """What a `Problem` is given. That class explains each field, and checks them together."""

    wagons: tuple[Wagon, ...]
    containers: tuple[Container, ...]
    alpha: float = setting(
        0.5, between=(0, 1), decimals=ALPHA_DECIMALS, label=phrase("What matters more")
    )
    _: KW_ONLY
    priorities: Mapping[str, float] = field(default_factory=dict)
    crane: Crane = Crane()
    limits: Limits = Limits()
    allow: Allow = Allow()
    replan: Replan = Replan()
    clock_s: int | None = None
    stacks: Stacks = Stacks()
    tracks: Mapping[str, Track] = field(default_factory=dict)
    split_after: int | None = setting(
        None, between=(1, 1_000_000), label=phrase("Train is split after wagon")
    )
    windows: Windows = Windows()
    clock_change: ClockChange | None = None

    def __post_init__(self) -> None:
        check_declared(self)
        require_range("clock_s", self.clock_s, 0, DAY_S)
        for tenant, priority in self.priorities.items():
            require_range(f"the priority of {tenant}", priority, 0, HIGHEST_PRIORITY)
        self._share_facts()

    @property
    def to_lift(self) -> tuple[Container, ...]:
        """The containers that a crane moves."""
        return tuple(container for container in self.containers if container.is_lifted)

    @property
    def on_trains(self) -> tuple[Container, ...]:
        """The containers that come or leave on a wagon."""
        return tuple(container for container in self.containers if container.goes_by_train)

    @cached_property
    def tenants(self) -> tuple[str, ...]:
        """The tenants that send a truck, by name."""
        return tuple(sorted({unit.tenant for unit in self.containers if unit.has_truck}))

    @cached_property
    def truck_of(self) -> dict[Container, Truck]:
        """By each container that is lifted to or from a truck: that truck."""
        return trucks_by_unit(self.containers)

    @property
    def tenant_share(self) -> float:
        """The weight of tenant time in the objective: α, or 0 if there are no trucks at all."""
        return self.alpha if self.tenants else 0.0

    @property
    def trains(self) -> tuple[str, ...]:
        """The trains that have a name."""
        return tuple(dict.fromkeys(wagon.train for wagon in self.wagons if wagon.train))

    @property
    def has_priorities(self) -> bool:
        """Whether some tenant's time counts for more or less than another's."""
        return any(self.priority(tenant) != 1 for tenant in self.tenants)

    @property
    def is_revision(self) -> bool:
        """Whether work has begun, or tenants have been told of an earlier plan."""
        return bool(self.replan.done or self.replan.promises or self.replan.now_s)

    @property
    def has_weight_limits(self) -> bool:
        """Whether any rule for wagons or trains depends on the units' weights."""
        return self.limits.max_train_t is not None or any(
            wagon.payload_t is not None or wagon.has_axle_loads or wagon.tiers > 1
            for wagon in self.wagons
        )

    @cached_property
    def layout(self) -> Layout:
        """Where the wagons and the stacks are under the cranes' rail."""
        return Layout(
            self.wagons, self.crane, self.stacks, self.tracks, self.split_after, self.piles
        )

    @cached_property
    def piles(self) -> Piles:
        """How the rows that concern the stacks belong together."""
        return Piles(self.containers)

    @cached_property
    def stock(self) -> Stock:
        """The units in the stacks at the start. Change only a copy."""
        return Stock(self.containers, self.stacks)

    @cached_property
    def counts_weights(self) -> bool:
        """Whether the list or the settings speak of weights, by a unit's weight or by a limit."""
        has_weight = any(unit.weight_t is not None for unit in self.on_trains)
        has_payload = any(w.payload_t is not None and not w.default_payload for w in self.wagons)
        return has_weight or has_payload or self.limits.max_train_t is not None

    @cached_property
    def unweighed_t(self) -> dict[str, float]:
        """By kind: the most that a unit without a weight is taken to weigh, in tonnes."""
        if not self.counts_weights:
            return dict.fromkeys(HEAVIEST_GROSS_T, 0.0)
        most_t = dict(HEAVIEST_GROSS_T)
        for unit in self.on_trains:
            most_t[unit.kind] = max(most_t[unit.kind], unit.weight_t or 0)
        return most_t

    def heaviest_t(self, *units: Container) -> float:
        """Add up the most that these units can weigh, in tonnes."""
        weights = (self.unweighed_t[u.kind] if u.weight_t is None else u.weight_t for u in units)
        return round(sum(weights), 3)

    def is_unweighed(self, container: Container) -> bool:
        """Whether it lacks a weight, though weights count."""
        return container.weight_t is None and self.counts_weights

    def assumption(self, units: Iterable[Container]) -> str:
        """The end of a message about these units' weight, if some of it is only assumed."""
        assumed = [unit for unit in units if self.is_unweighed(unit) or unit.assumed_tare_t]
        if not assumed:
            return ""
        return phrase(
            " (with no full weight given, {names} may weigh up to {unweighed_t:g} t)",
            names=listed(unit.name for unit in assumed),
            unweighed_t=max(map(self.heaviest_t, assumed)),
        )

    def priority(self, tenant: str) -> float:
        """What a tenant's window is multiplied by in the objective."""
        return round(self.priorities.get(tenant, 1.0), PRIORITY_DECIMALS)

    def lift_time_s(self, container: Container) -> float:
        """The seconds of handling for a container on its own, without carrying."""
        return self.crane.handling_s if container.handling_s is None else container.handling_s

    def moment(self, seconds: float) -> str:
        """A time, as messages give it: on the clock, if the problem has one."""
        if self.clock_s is None:
            return duration(seconds)
        shown_s = self.clock_s + on_the_clock(seconds, self.clock_change)
        return clock_time(shown_s, round(shown_s) % 60 > 0)

    def _share_facts(self) -> None:
        """Make the rows of each unit and each truck agree, in the re-plan's lifts too."""
        containers = with_shared_facts(self.containers)
        pairs = zip(self.containers, containers, strict=True)
        completed = {row: whole for row, whole in pairs if row is not whole and row != whole}
        if not completed:
            return

        def of_whole_rows(lifts: Schedule) -> Schedule:
            return tuple(
                replace(x, container=completed.get(x.container, x.container)) for x in lifts
            )

        resumed = self.replan.resumed and of_whole_rows(self.replan.resumed)
        replan = replace(self.replan, done=of_whole_rows(self.replan.done), resumed=resumed)
        object.__setattr__(self, "containers", containers)
        object.__setattr__(self, "replan", replan)

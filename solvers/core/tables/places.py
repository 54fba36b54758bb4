"""What fits where, stated once: the table of places, their conflicts, and who may use each.

A place is an interval on its wagon, with the top tier laid out far beyond the bottom one. So two
places conflict if their intervals meet, and a wagon's *cells* are its largest sets of places
that all meet. Every solver reads this table, and none knows more about decks, pins or tiers.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence
from enum import Enum, auto
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from railcrane.solvers.core.arrays import Records, records_from
from railcrane.solvers.core.tables.yard import PLACE
from railcrane.solvers.model.equipment import (
    PLACE_LENGTHS_FT,
    SWAP_PLACE_FT,
    Container,
    Move,
    Wagon,
)
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift

WHOLE_WAGON = 0
PIN_PITCH_FT = 10
TIER_SHIFT = 1000

TRUCK_LANE = Wagon(0, teu=1, wagon_type="truck lane")
"""Stands in for the wagon of a lift between a stack and a truck. It has one place, of no cells."""

Mask = NDArray[np.bool_]


class Obstacle(Enum):
    """The masks that strike out a load's places, in the order that they are applied."""

    NO_WAGON = auto()
    TOO_LONG = auto()
    TOO_HEAVY = auto()
    OUT_OF_REACH = auto()
    NO_ROOM = auto()
    """Beside the units that ride on, and the loads that are pinned."""
    NO_PAYLOAD = auto()
    """Likewise."""
    HAZARD = auto()
    LONG_TOP = auto()


class Span(NamedTuple):
    """A place, before it has a row in the table."""

    offset: int
    length: int
    tier: int

    @property
    def begin(self) -> int:
        """Its front, on a line along which the upper tier follows the lower."""
        return self.offset + TIER_SHIFT * (self.tier - 1)

    @property
    def end(self) -> int:
        """Its rear, on the same line."""
        return self.begin + (self.length or 2 * TIER_SHIFT)

    def meets(self, other: "Span") -> bool:
        """Whether two spans of one wagon overlap."""
        return self.begin < other.end and other.begin < self.end


class Frame(NamedTuple):
    """All that decides a wagon's places. Most wagons of a train share theirs with others."""

    deck_ft: int
    decks: int
    tiers: int
    pins: tuple[tuple[int, tuple[int, ...]], ...]
    takes_45_ft: bool
    """Whether it is known only as a wagon of 2 TEU."""
    pockets: bool
    swap_places: bool
    top_ft: int
    weighs_axles: bool
    twin_lift: bool


class Shape(NamedTuple):
    """All that decides a load's places on a frame."""

    length: int
    """Of its place on most wagons."""
    fits_swap_place: bool
    kind: str


def length_of_place(container: Container) -> int:
    """The feet of the shortest place that holds a container, or WHOLE_WAGON without a size."""
    if container.size is None:
        return WHOLE_WAGON
    return next(length for length in PLACE_LENGTHS_FT if container.size <= length)


def kilograms(tonnes: float | None) -> int:
    """A weight as a whole number. No weight is 0."""
    return round(1000 * (tonnes or 0))


def weight_range(problem: Problem, unit: Container) -> tuple[int, int]:
    """The least and the most that a unit can weigh, in kilograms."""
    return kilograms(unit.least_weight_t), kilograms(problem.heaviest_t(unit))


class PlaceTable:
    def __init__(
        self, problem: Problem, wagons: list[Wagon], lifts: list[Container], wanted: list[Lift]
    ) -> None:
        """Build the table.

        The places of the `wanted` lifts are kept, even where others are as good.
        """
        self._problem = problem
        self._wagons = wagons
        self._frames = [_frame(wagon, problem) for wagon in wagons]
        self._payloads = np.array([np.inf if w.payload_t is None else w.payload_t for w in wagons])
        self._points = list(map(problem.layout.point_of, wagons))
        self._in_reach = np.array(list(map(problem.layout.is_in_reach, self._points)), np.bool_)
        self._by_shape: dict[Shape, Mask] = {}
        self._by_kind: dict[tuple[object, ...], tuple[Mask, Mask]] = {}
        arrived = problem.past.arrived
        self.riders = [
            {unit: Span(*at) for unit, at in problem.past.riders[wagon].items()} for wagon in wagons
        ]
        """By wagon: the units that leave with it whatever the plan, and where they stand."""
        loads = [container for container in problem.containers if container.move is Move.LOAD]
        shapes = tuple(sorted(set(map(_shape, loads))))
        named = [(load, load.wagon, load.offset_ft) for load in loads]
        named += [(lift.container, lift.wagon, lift.offset_ft) for lift in wanted]
        pinned: dict[Wagon | None, list[tuple[Shape, int]]] = {}
        for unit, wagon, offset_ft in named:
            if unit.move is Move.LOAD and offset_ft is not None:
                pinned.setdefault(wagon, []).append((_shape(unit), offset_ft))

        rows: list[tuple[int, ...]] = []
        usable: list[bool] = []
        self._place_of_unload: dict[Container, int] = {}
        for index, wagon in enumerate(wagons):
            if wagon is TRUCK_LANE:
                self._place_of_unload |= {u: len(rows) for u in lifts if not u.goes_by_train}
                rows.append((index, 0, 0, 0, 0, 0, 0, WHOLE_WAGON, 1, 0))
                usable.append(False)
                continue
            inbound = {u: Span(*at) for u, at in arrived[wagon].items() if u.move is Move.UNLOAD}
            layout = _layout(
                self._frames[index],
                shapes,
                tuple(inbound.values()),
                tuple(self.riders[index].values()),
                tuple(pinned.get(wagon, ())),
                tuple(span for unit, span in inbound.items() if unit.is_unplaced),
            )
            for unit, span in inbound.items():
                self._place_of_unload[unit] = len(rows) + list(layout).index(span)
            rows += [(index, 0, *row) for row, _ in layout.values()]
            usable += [for_loads for _, for_loads in layout.values()]
        self.places: Records = records_from(rows, PLACE)
        self.obstacles: dict[int, Obstacle] = {}
        """By each lift that has no place: the first mask that left it none."""
        self.allowed = self._allowed(lifts, np.array(usable, np.bool_))
        """By place and lift."""

    def spare_payload(self, wagon: int) -> float:
        """Kilograms, beside the units that ride on."""
        limit_t = self._wagons[wagon].payload_t
        riding = sum(weight_range(self._problem, unit)[1] for unit in self.riders[wagon])
        return np.inf if limit_t is None else kilograms(limit_t) - riding

    def wagons_for(self, load: Container) -> tuple[Mask, Obstacle | None]:
        """The wagons that could take a load if they were empty.

        If a mask leaves none, this gives the wagons that it was applied to, and its name.
        """
        kind = load.destination, load.train, load.wagon, _shape(load), load.offset_ft, load.tier
        if kind not in self._by_kind:
            has_place = {frame: _has_place(frame, load) for frame in set(self._frames)}
            self._by_kind[kind] = (
                np.array(
                    [w is not TRUCK_LANE and load.is_bound_for(w) for w in self._wagons], bool
                ),
                np.array([has_place[frame] for frame in self._frames], np.bool_),
            )
        masks = {
            Obstacle.NO_WAGON: self._by_kind[kind][0],
            Obstacle.TOO_LONG: self._by_kind[kind][1],
            Obstacle.TOO_HEAVY: self._payloads >= weight_range(self._problem, load)[1] / 1000,
            Obstacle.OUT_OF_REACH: self._reached_with(load),
        }
        return _narrowed(np.ones(len(self._wagons), np.bool_), masks)

    def strike(self, obstacle: Obstacle, wagons: Mask, lifts: Mask) -> None:
        """Take all places on the marked `wagons` from the marked `lifts`."""
        self.allowed[np.ix_(wagons[self.places.wagon], lifts)] = False
        struck = np.flatnonzero(lifts)
        for lift in struck[~self.allowed[:, struck].any(axis=0)].tolist():
            self.obstacles.setdefault(lift, obstacle)

    def _reached_with(self, load: Container) -> Mask:
        """By wagon: whether one crane reaches both it and where the load comes from."""
        cranes = self._problem.crane
        if not (load.pinned_crane or (load.stack and (cranes.reach or cranes.out))):
            return self._in_reach
        layout = self._problem.layout
        pickup = [layout.stack_point(load)] if load.stack else []
        reached = (layout.is_in_reach(*pickup, at, crane=load.pinned_crane) for at in self._points)
        return np.fromiter(reached, np.bool_)

    def _places_for(self, shape: Shape) -> Mask:
        if shape not in self._by_shape:
            spans = [_spans(frame, shape) for frame in self._frames]
            rows = self.places[["wagon", *Span._fields]].tolist()
            fitting = [Span(*span) in spans[wagon] for wagon, *span in rows]
            self._by_shape[shape] = np.array(fitting, np.bool_)
        return self._by_shape[shape]

    def _allowed(self, lifts: list[Container], usable: Mask) -> Mask:
        places = np.asarray(self.places)
        wagon_of = places["wagon"]
        allowed = np.zeros((len(places), len(lifts)), np.bool_)
        payload = np.array([self.spare_payload(index) for index in range(len(self._wagons))])
        for index in sorted(range(len(lifts)), key=lambda index: lifts[index].wagon is None):
            load = lifts[index]
            if load.move is not Move.LOAD:
                allowed[self._place_of_unload[load], index] = True
                continue
            _, weight = weight_range(self._problem, load)
            masks = {
                Obstacle.NO_ROOM: usable
                & self._places_for(_shape(load))
                & _suits_pins(load, places["offset"], places["tier"]),
                Obstacle.NO_PAYLOAD: payload[wagon_of] >= weight,
            }
            wagons, on_any_day = self.wagons_for(load)
            fits, today = _narrowed(wagons[wagon_of], masks)
            if obstacle := on_any_day or today:
                self.obstacles[index] = obstacle
                continue
            allowed[:, index] = fits
            if load.wagon and not self._problem.may_leave_behind(load):
                # What a pinned load takes wherever it stands is not there for the others.
                wagon = wagon_of[fits][0]
                taken = np.bitwise_and.reduce(places["cells"][fits])
                usable = usable & ((wagon_of != wagon) | (places["cells"] & taken == 0))
                payload[wagon] -= weight
        return allowed


def _narrowed(kept: Mask, masks: dict[Obstacle, Mask]) -> tuple[Mask, Obstacle | None]:
    """Apply the masks in turn, but stop before the first that would leave nothing."""
    for obstacle, mask in masks.items():
        if not (kept & mask).any():
            return kept, obstacle
        kept = kept & mask
    return kept, None


def _suits_pins(load: Container, offset: Any, tier: Any) -> Any:
    """Whether a place, or each of an array of them, is where a load is pinned, if it is."""
    at_offset = load.offset_ft is None or offset == load.offset_ft
    return at_offset & (load.tier is None or tier == load.tier)


def _has_place(frame: Frame, load: Container) -> bool:
    return any(_suits_pins(load, span.offset, span.tier) for span in _spans(frame, _shape(load)))


def _shape(load: Container) -> Shape:
    fits_swap_place = load.size is not None and 20 < load.size <= SWAP_PLACE_FT
    return Shape(length_of_place(load), fits_swap_place, load.kind)


def _frame(wagon: Wagon, problem: Problem) -> Frame:
    return Frame(
        deck_ft=wagon.deck_ft,
        decks=wagon.decks,
        tiers=wagon.tiers,
        pins=wagon.pins,
        takes_45_ft=wagon.wagon_ft is None and wagon.teu == 2 and wagon.decks == 1,
        pockets=wagon.pockets,
        swap_places=wagon.swap_places,
        top_ft=wagon.longest_top_ft,
        weighs_axles=wagon.has_axle_loads,
        twin_lift=problem.crane.twin_lift,
    )


@lru_cache(maxsize=4096)
def _layout(
    frame: Frame,
    shapes: tuple[Shape, ...],
    inbound: tuple[Span, ...],
    riding: tuple[Span, ...],
    pinned: tuple[tuple[Shape, int], ...],
    assumed: tuple[Span, ...],
) -> dict[Span, tuple[tuple[int, ...], bool]]:
    """Return, for each place of one wagon, the rest of its row and whether loads may use it.

    `assumed` has those `inbound` places that are not known. Every load waits for their units.
    """
    spans = list(dict.fromkeys(span for shape in shapes for span in _spans(frame, shape)))
    # Nothing can be put under a top that rides on.
    topped = {_deck(frame, span) for span in riding if span.tier == 2}
    spans = [s for s in spans if not any(map(s.meets, riding)) and _deck(frame, s) not in topped]
    if not frame.weighs_axles:
        named = [s for shape, offset in pinned for s in _spans(frame, shape) if s.offset == offset]
        spans = _undominated(frame, shapes, spans, inbound, named)
    every = sorted({*spans, *inbound}, key=lambda span: (span.begin, span.length))
    points = _cell_points(every)
    cells = {
        span: sum(1 << bit for bit, point in enumerate(points) if span.begin <= point < span.end)
        for span in every
    }

    def cells_of(deck: int, tier: int) -> int:
        chosen = (s for s in every if s.length and (_deck(frame, s), s.tier) == (deck, tier))
        return int(np.bitwise_or.reduce([0, *(cells[span] for span in chosen)]))

    layout: dict[Span, tuple[tuple[int, ...], bool]] = {}
    for span in every:
        deck = _deck(frame, span)
        above = cells_of(deck, 2) if span.tier == 1 and span.length else 0
        below = cells_of(deck, 1) if span.tier == 2 else 0
        in_the_way = cells[span] | above | below | sum(cells[own] for own in assumed)
        layout[span] = (cells[span], above, below, in_the_way, *span, deck), span in spans
    return layout


def _deck(frame: Frame, span: Span) -> int:
    return min(span.offset // frame.deck_ft, frame.decks - 1)


@lru_cache(maxsize=4096)
def _spans(frame: Frame, shape: Shape) -> tuple[Span, ...]:
    length = SWAP_PLACE_FT if frame.swap_places and shape.fits_swap_place else shape.length
    fronts = range(0, frame.decks * frame.deck_ft, frame.deck_ft)
    spare = frame.deck_ft - length
    if frame.tiers == 2 and (20 < length < 40 or shape.kind == "swap_body"):
        return ()
    if length == WHOLE_WAGON:
        return (Span(0, length, 1),)
    if shape.kind == "trailer":
        has_pocket = frame.pockets and spare >= 0
        return tuple(Span(front + spare // 2, length, 1) for front in fronts) if has_pocket else ()
    bottoms = [Span(offset, length, 1) for offset in _offsets(frame, length)]
    if frame.tiers == 1 or length < 40:
        return tuple(bottoms)
    if frame.deck_ft < length <= frame.top_ft:
        return (*bottoms, *(Span(front, frame.deck_ft, 2) for front in fronts))
    return (*bottoms, *(Span(at.offset, min(length, frame.deck_ft), 2) for at in bottoms))


def _offsets(frame: Frame, length: int) -> list[int]:
    spare = frame.deck_ft - length
    if frame.takes_45_ft and length == 45:
        return [0]
    if frame.pins:
        pins = {pin for pin in dict(frame.pins).get(length, ()) if pin % frame.deck_ft <= spare}
        return sorted(pin for pin in pins if 0 <= pin < frame.decks * frame.deck_ft)
    on_deck = [at for at in range(spare + 1) if at % PIN_PITCH_FT == 0 or at == spare]
    return [deck * frame.deck_ft + at for deck in range(frame.decks) for at in on_deck]


def _undominated(
    frame: Frame,
    shapes: Sequence[Shape],
    spans: list[Span],
    inbound: Sequence[Span],
    pinned: Sequence[Span],
) -> list[Span]:
    """Drop a place if another for the same loads conflicts with no more. Balance forbids this."""
    takers = {span: {shape for shape in shapes if span in _spans(frame, shape)} for span in spans}
    kept = list(spans)

    def conflicts(span: Span) -> set[Span]:
        return set(filter(span.meets, (*kept, *inbound)))

    def has_twin(span: Span) -> bool:
        neighbours = (Span(span.offset + step, 20, span.tier) for step in (-20, 20))
        return frame.twin_lift and span.length == 20 and any(n in spans for n in neighbours)

    def is_dominated(span: Span) -> bool:
        rivals = (other for other in kept if other != span and takers[other] >= takers[span])
        return any(conflicts(other) <= conflicts(span) for other in rivals)

    while True:
        free = (span for span in reversed(kept) if span not in pinned and not has_twin(span))
        if (dropped := next(filter(is_dominated, free), None)) is None:
            return kept
        kept.remove(dropped)


def _cell_points(spans: list[Span]) -> list[int]:
    """Choose the points that stand for a wagon's cells.

    One point for each largest set of places that all meet: the last begin before an end.
    """
    ends = {span.end for span in spans}
    return sorted({max(span.begin for span in spans if span.begin < end) for end in ends})


def most_options(problem: Problem) -> int:
    """About how many options the table would hold, counted without making it.

    A free load counts every span that could take it. A load with a given wagon counts once,
    though that wagon may have several spans for it, so this is no strict upper bound.
    """
    loads = [unit for unit in problem.past.pending if unit.move is Move.LOAD]
    free = Counter((unit.destination, unit.train, _shape(unit)) for unit in loads if not unit.wagon)
    wagons: defaultdict[str | None, Counter[tuple[str | None, Frame]]] = defaultdict(Counter)
    for wagon in problem.wagons:
        wagons[wagon.destination][wagon.train, _frame(wagon, problem)] += 1
    return len(problem.past.pending) + sum(
        load_count * wagon_count * len(_spans(frame, shape))
        for (destination, wanted_train, shape), load_count in free.items()
        for (train, frame), wagon_count in wagons[destination].items()
        if wanted_train in (None, train)
    )

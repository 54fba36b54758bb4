"""Wagons and containers."""

import re
from dataclasses import dataclass, field
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from railcrane.solvers.model.errors import InputError, require_choice, require_range
from railcrane.solvers.model.wording import phrase

LONGEST_S = 1_000_000
LONGEST_LIFT_S = 86_400
TIME_DECIMALS = 3
WEIGHT_DECIMALS = 3
PLACE_LENGTHS_FT = (20, 30, 40, 45, 48, 53)
SWAP_PLACE_FT = 26
"""For a swap body of up to 7.82 m, on a wagon that is built for them."""
TRAILER_FT = 45
"""For a semi-trailer of 13.6 m."""
LONGEST_POCKET_DECK_FT = 64
"""A longer deck would have room for something beside its trailer."""
SHORTEST_UNIT_FT = 10
LONGEST_WAGON_FT = 160
LONGEST_WELL_FT = 59
MOST_PIN_POSITIONS = 30
MOST_CRANES = 12
LAST_TURN = 10_000
TWO_AXLE_RATIO = 2.0
"""The most that one axle of a two-axle wagon may bear, as a multiple of the other."""
UNSIZED_FT = 40
"""What a container without a size counts for, where feet of units are added up."""

UNIT_KINDS = ("container", "tank", "swap_body", "trailer")

FURTHEST_FORECAST_S = 10**9
ANY_PLACE = "any"
"""In place of a stack place: Railcrane chooses one."""


class Move(StrEnum):
    """What happens to a container.

    Attributes:
        UNLOAD: It comes off a wagon.
        LOAD: It goes on a wagon.
        STAY: It rides through.
        COLLECT: It goes from the stack to a truck.
        DELIVER: It goes from a truck to the stack.
        STORED: It lies in the stack, and is lifted only if it is in the way.
        SHIFT: It goes from one place in the stacks to another. Only a plan has such lifts.
    """

    UNLOAD = "unload"
    LOAD = "load"
    STAY = "stay"
    COLLECT = "collect"
    DELIVER = "deliver"
    STORED = "stored"
    SHIFT = "shift"


LiftKey = tuple[str, Move]
"""A unit's name and its move. It names one lift, in newer lists too."""
WagonKey = tuple[str | None, int]
"""A wagon's train and its position."""


class StackPlace(NamedTuple):
    """Each part counts from 1. A unit is in a pile only if all three are known."""

    bay: int
    row: int | None = None
    tier: int | None = None

    def __str__(self) -> str:
        parts = f"{self.bay:02}", self.row and f"{self.row:02}", self.tier and str(self.tier)
        return ".".join(filter(None, parts))  # type: ignore[arg-type]


def key_of(name: str, move: Move, shift_number: int | None) -> LiftKey:
    """Make a lift's key. A unit may be shifted several times, so those lifts are numbered."""
    return f"{name} #{shift_number}" if move is Move.SHIFT else name, move


@lru_cache(maxsize=20_000)
def read_stack_place(text: str) -> StackPlace | None:
    """Read a place such as 21.06.1, if text is one. The yard's own name may follow in brackets."""
    if not (found := re.fullmatch(r"([0-9]{1,6}(?:[./-][0-9]{1,2}){0,2})(?: ?\([^()]*\))?", text)):
        return None
    parts = list(map(int, re.findall("[0-9]+", found[1])))
    return StackPlace(*parts) if all(parts) else None


def classes_in(hazard: str | None) -> tuple[str, ...]:
    """Split text such as "1.1D;3" into its dangerous-goods classes, without their letters."""
    parts = (re.sub(r"(?<=\d)[A-Za-z]$", "", part.strip()) for part in str(hazard or "").split(";"))
    return tuple(filter(None, parts))


def round_fields(instance: object, decimals: int, *names: str) -> None:
    """Round a frozen dataclass's fields, so that the solvers and the checker agree on them."""
    for name in names:
        if (value := number_in(instance, name)) is not None:
            object.__setattr__(instance, name, round(value, decimals))


def number_in(instance: object, name: str) -> float | None:
    """Get a field's number. It may be None only if that is the field's default."""
    value = getattr(instance, name)
    if value is None and getattr(type(instance), name, 0) is None:
        return None
    try:
        return float(value)
    except (TypeError, ValueError):
        raise InputError(
            phrase("{name} must be a number, not '{value}'", name=name, value=value)
        ) from None


def require_whole(instance: object, owner: str, name: str, least: int, most: int) -> None:
    """Check that a field is a whole number in a range, and store 40.0 as 40.

    Args:
        instance: A frozen dataclass.
        owner: What a message calls it.
        name: The field.
        least: The lowest value that is allowed.
        most: The highest.
    """
    if (value := number_in(instance, name)) is not None:
        require_range(f"{name} of {owner}", value, least, most)
        if value != int(value):
            raise InputError(
                phrase(
                    "{name} of {owner} must be a whole number, not {value}",
                    name=name,
                    owner=owner,
                    value=value,
                )
            )
        object.__setattr__(instance, name, int(value))


@dataclass(frozen=True)
class Wagon:
    """One wagon of a train.

    Attributes:
        position: Where it stands along the track, counted in wagons.
        destination: Where it goes next. It takes only loads with the same destination.
        train: Its train, where several stand side by side.
        teu: Its loading length in units of 20 ft, from 1, if `wagon_ft` is not given.
            Such a wagon of 2 TEU also takes one 45 ft container.
        payload_t: The most that it may carry at any moment, in tonnes.
        due_s: The latest end of any lift at it, in seconds from the start.
        number: The number painted on its side.
        wagon_type: The name of its type. It is only shown; the other fields hold the facts.
        wagon_ft: Its loading length in feet, from 20 to 160.
        axles: From 2 to 16. Six or more mean two equal decks, and eight or more four bogies.
        tare_t: Its empty weight, in tonnes.
        length_m: Its length over buffers, in metres.
        tiers: 1, or 2 for a double-stack wagon.
        pins: For each length of place in feet, the offsets in feet at which one may start,
            as pairs. Without them, see docs/wagons.md.
        bogie_span_m: Metres between neighbouring bogies. Axle loads need this and `tare_t`.
        bogie_inset_m: Metres from each end of the loading length to the outer bogie. By
            default a deck's two bogies are centred, and the middle one of three is at the joint.
        track: The name of the track on which it stands.
        arrives_s: The earliest start of any lift at it, in seconds from the start.
        axle_limit_t: The most that one of its axles is built for. The line's limit holds too.
        pockets: Whether each deck has a pocket, and so takes a semi-trailer.
        swap_places: Whether a unit of 21 to 26 ft takes a place of 26 ft, and not one of 30 ft.
        top_ft: The longest unit that may go on top of a well. Without it that is 53 ft, but a top
            that is longer than its well never stands beside another such top.
        defective: Whether it takes no load. It is unloaded like any other.
        default_payload: Whether `payload_t` is only that of its type. Messages then say so.
    """

    position: int
    destination: str | None = None
    train: str | None = None
    teu: int = 2
    payload_t: float | None = None
    due_s: float | None = None
    number: str | None = None
    wagon_type: str | None = None
    wagon_ft: int | None = None
    axles: int | None = None
    tare_t: float | None = None
    length_m: float | None = None
    tiers: int = 1
    pins: tuple[tuple[int, tuple[int, ...]], ...] = ()
    bogie_span_m: float | None = None
    bogie_inset_m: float | None = None
    track: str | None = None
    arrives_s: float = 0.0
    axle_limit_t: float | None = None
    pockets: bool = False
    swap_places: bool = False
    top_ft: int | None = None
    defective: bool = False
    default_payload: bool = field(default=False, compare=False)

    def __post_init__(self) -> None:
        round_fields(self, TIME_DECIMALS, "due_s", "arrives_s")
        round_fields(self, WEIGHT_DECIMALS, "payload_t", "tare_t", "axle_limit_t")
        round_fields(self, 3, "length_m", "bogie_span_m", "bogie_inset_m")
        name = str(self)
        require_whole(self, name, "position", -1_000_000, 1_000_000)
        require_whole(self, name, "teu", 1, 20)
        require_whole(self, name, "wagon_ft", 20, LONGEST_WAGON_FT)
        require_whole(self, name, "axles", 2, 16)
        require_whole(self, name, "tiers", 1, 2)
        require_whole(self, name, "top_ft", 40, PLACE_LENGTHS_FT[-1])
        require_range(f"payload_t of {name}", self.payload_t, 0, 1_000_000)
        require_range(f"due_s of {name}", self.due_s, -LONGEST_S, 1000 * LONGEST_S)
        require_range(f"arrives_s of {name}", self.arrives_s, 0, LONGEST_S)
        require_range(f"tare_t of {name}", self.tare_t, 0, 200)
        require_range(f"axle_limit_t of {name}", self.axle_limit_t, 1, 100)
        require_range(f"length_m of {name}", self.length_m, 1, 100)
        require_range(f"bogie_span_m of {name}", self.bogie_span_m, 1, 50)
        require_range(f"bogie_inset_m of {name}", self.bogie_inset_m, -5, 20)
        self._require_sound_decks()

    def __str__(self) -> str:
        painted = f" ({self.number})" if self.number else ""
        return f"wagon {self.position}{painted}" + (f" of train {self.train}" if self.train else "")

    def __hash__(self) -> int:
        return hash((self.train, self.position))

    @property
    def key(self) -> WagonKey:
        """What no other wagon of a problem shares."""
        return self.train, self.position

    @property
    def loading_ft(self) -> int:
        """The loading length of all its decks, in feet."""
        return self.wagon_ft or 20 * self.teu

    @property
    def decks(self) -> int:
        """1, or 2 for an articulated wagon."""
        return 2 if (self.axles or 0) >= 6 else 1

    @property
    def deck_ft(self) -> int:
        """The loading length of one deck, in feet."""
        return self.loading_ft // self.decks

    @property
    def longest_top_ft(self) -> int:
        """The longest unit that may go on top, if it is a well."""
        is_lone_well = self.tiers == 2 and self.decks == 1
        return self.top_ft or (PLACE_LENGTHS_FT[-1] if is_lone_well else self.deck_ft)

    @property
    def bogies(self) -> int:
        """Two decks share a bogie, unless there are eight axles. A lone axle counts as a bogie."""
        return 4 if (self.axles or 0) >= 8 else self.decks + 1

    @property
    def has_axle_loads(self) -> bool:
        """Whether enough is known to work out what each axle bears."""
        return None not in (self.tare_t, self.bogie_span_m, self.axles)

    def _require_sound_decks(self) -> None:
        pins = tuple(sorted((int(ft), tuple(map(int, at))) for ft, at in dict(self.pins).items()))
        object.__setattr__(self, "pins", pins)
        lengths = (*PLACE_LENGTHS_FT, SWAP_PLACE_FT) if self.swap_places else PLACE_LENGTHS_FT
        if any(length not in lengths for length, _ in pins):
            raise InputError(
                phrase(
                    "the pins of {wagon} must be for places of {lengths} ft",
                    wagon=self,
                    lengths=lengths,
                )
            )
        if len({offset for _, offsets in pins for offset in offsets}) > MOST_PIN_POSITIONS:
            raise InputError(
                phrase(
                    "{wagon} has more than {most_pin_positions} pin positions",
                    wagon=self,
                    most_pin_positions=MOST_PIN_POSITIONS,
                )
            )
        if self.tiers == 2 and not 40 <= self.deck_ft <= LONGEST_WELL_FT:
            raise InputError(
                phrase(
                    "{wagon} has 2 tiers, so a deck must be 40 to {longest_well_ft} ft",
                    wagon=self,
                    longest_well_ft=LONGEST_WELL_FT,
                ),
                "not_a_well",
            )
        if self.pockets and not (
            self.tiers == 1 and TRAILER_FT <= self.deck_ft <= LONGEST_POCKET_DECK_FT
        ):
            raise InputError(
                phrase(
                    "{wagon} has pockets, so it must have one tier, and decks of {trailer_ft} "
                    "to {longest_pocket_deck_ft} ft",
                    wagon=self,
                    trailer_ft=TRAILER_FT,
                    longest_pocket_deck_ft=LONGEST_POCKET_DECK_FT,
                ),
                "not_a_pocket_wagon",
            )


@dataclass(frozen=True)
class Container:
    """A container, tank, swap body or semi-trailer.

    Attributes:
        name: Its number, or any other name. A unit that is set down in a stack and taken from
            there again is listed twice, under one name. A `Problem` gives both rows the size, kind,
            hazard and weight that either has.
        move: What happens to it.
        tenant: The trucking firm. All containers without one count as one tenant.
        wagon: The wagon that it arrives on, or that a load is pinned to.
        destination: Where a load is going.
        train: The train that a load must go on, if it matters.
        handling_s: Seconds for its lift, from 0.001 to 86,400, if not the problem's own.
        size: Its length in feet, from 10 to 53. A container without one fills its wagon.
        weight_t: Its gross weight in tonnes. Without one, the limits must hold however light or
            heavy it is; see docs/wagons.md.
        ready_s: The earliest start of its lift, in seconds from the start: its truck's arrival.
        due_s: The latest end of its lift, in seconds from the start.
        hazard: Its dangerous-goods class, such as "6.1", or several separated by ";".
        must_go: Whether this load may never be left behind.
        offset_ft: Where it stands on `wagon`, or is pinned: feet from the front of the
            loading length to the front of its place.
        tier: Likewise 1 for below, or 2 for on top.
        after: The names of the containers whose lifts must end before this one starts.
        stack: Where it is picked up, is set down or lies: "bay.row.tier", "bay.row" or "bay", or
            "any" for a place of Railcrane's choice. Without one, a truck stands beside its wagon.
        kind: "container", "tank", "swap_body" or "trailer". A trailer counts as at least 45 ft,
            and needs a pocket. A swap body never goes on a well.
        pinned_crane: The number of the crane that must lift it.
        pinned_turn: Its lift starts after those of its `turn_group` with a lower turn have ended.
        turn_group: The name of the lifts whose turns are compared. By default all are.
        truck: The name of its truck. Lifts with the same one are one visit to the terminal.
        assumed_tare_t: How much of `weight_t` is only assumed, for lack of a tare.
        leaves_s: When it is expected to leave the stacks, if no row of this list takes it.
        to_stack: Where a shift sets it down.
        shift_number: Which of its shifts that is, from 1.
    """

    name: str
    move: Move
    tenant: str = ""
    wagon: Wagon | None = None
    destination: str | None = None
    train: str | None = None
    handling_s: float | None = None
    size: int | None = None
    weight_t: float | None = None
    ready_s: float = 0.0
    due_s: float | None = None
    hazard: str | None = None
    must_go: bool = False
    offset_ft: int | None = None
    tier: int | None = None
    after: tuple[str, ...] = ()
    stack: str | None = None
    kind: str = "container"
    pinned_crane: int | None = None
    pinned_turn: int | None = None
    turn_group: str | None = None
    truck: str | None = None
    assumed_tare_t: float = 0.0
    leaves_s: float | None = None
    to_stack: str | None = None
    shift_number: int | None = None

    def __post_init__(self) -> None:
        name = self.name
        object.__setattr__(self, "move", Move(self.move))
        after = (self.after,) if isinstance(self.after, str) else tuple(self.after)
        object.__setattr__(self, "after", after)
        round_fields(self, TIME_DECIMALS, "handling_s", "ready_s", "due_s", "leaves_s")
        require_range(
            f"leaves_s of {name}", self.leaves_s, -FURTHEST_FORECAST_S, FURTHEST_FORECAST_S
        )
        round_fields(self, WEIGHT_DECIMALS, "weight_t", "assumed_tare_t")
        require_range(f"handling_s of {name}", self.handling_s, 0.001, LONGEST_LIFT_S)
        require_range(f"ready_s of {name}", self.ready_s, 0, LONGEST_S)
        require_range(f"due_s of {name}", self.due_s, -LONGEST_S, 1000 * LONGEST_S)
        require_range(f"weight_t of {name}", self.weight_t, 0, 1_000_000)
        require_range(f"assumed_tare_t of {name}", self.assumed_tare_t, 0, self.weight_t or 0)
        require_whole(self, name, "size", SHORTEST_UNIT_FT, PLACE_LENGTHS_FT[-1])
        require_whole(self, name, "offset_ft", 0, 400)
        require_whole(self, name, "tier", 1, 2)
        require_whole(self, name, "pinned_crane", 1, MOST_CRANES)
        require_whole(self, name, "pinned_turn", 0, LAST_TURN)
        require_choice(f"kind of {name}", self.kind, UNIT_KINDS)
        if self.kind == "trailer":
            object.__setattr__(self, "size", max(self.size or 0, TRAILER_FT))
        self._require_sound_ends()

    def __hash__(self) -> int:
        return hash(self.name)

    @property
    def key(self) -> LiftKey:
        """What no other container of a problem shares."""
        return key_of(self.name, self.move, self.shift_number)

    @property
    def is_lifted(self) -> bool:
        """Whether a crane moves it."""
        return self.move not in (Move.STAY, Move.STORED)

    @property
    def goes_by_train(self) -> bool:
        """Whether it comes or leaves on a wagon."""
        return self.move in (Move.UNLOAD, Move.LOAD, Move.STAY)

    @property
    def is_unplaced(self) -> bool:
        """Whether it arrives on a long flat wagon, and nothing says where on that it stands."""
        is_long = self.wagon is not None and self.wagon.loading_ft > 40 and self.wagon.tiers == 1
        return is_long and self.move is not Move.LOAD and bool(self.size) and self.offset_ft is None

    @property
    def has_truck(self) -> bool:
        """Whether a truck stands at one end of its lift."""
        if self.goes_by_train:
            return self.is_lifted and not self.stack
        return self.move in (Move.COLLECT, Move.DELIVER)

    @property
    def leaves_stack(self) -> bool:
        """Whether its lift picks it up in a stack."""
        return self.move is Move.COLLECT or (self.move is Move.LOAD and bool(self.stack))

    @property
    def enters_stack(self) -> bool:
        """Whether its lift sets it down in a stack."""
        return self.move is Move.DELIVER or (self.move is Move.UNLOAD and bool(self.stack))

    @property
    def stack_place(self) -> StackPlace | None:
        """Its bay, row and tier. None without a stack, and for "any"."""
        return read_stack_place(self.stack) if self.stack else None

    @property
    def feet(self) -> int:
        """What it adds to the feet of units loaded."""
        return self.size or UNSIZED_FT

    @property
    def least_weight_t(self) -> float:
        """What it is known to weigh at least, in tonnes."""
        return round((self.weight_t or 0) - self.assumed_tare_t, WEIGHT_DECIMALS)

    @property
    def hazards(self) -> tuple[str, ...]:
        """Its dangerous-goods classes, one by one."""
        return classes_in(self.hazard) if self.hazard else ()

    def is_bound_for(self, wagon: Wagon) -> bool:
        """Whether a sound wagon goes where this load has to, and is of its train and its pin."""
        same_route = wagon.destination == self.destination and self.train in (None, wagon.train)
        return same_route and self.wagon in (None, wagon) and not wagon.defective

    def _require_sound_ends(self) -> None:
        name = self.name
        object.__setattr__(self, "stack", None if self.stack in (None, "") else str(self.stack))
        if self.move in (Move.UNLOAD, Move.STAY) and self.wagon is None:
            raise InputError(phrase("{name} arrives by train, so it needs a wagon", name=name))
        if self.wagon is not None and not self.goes_by_train:
            raise InputError(
                phrase(
                    "the move of {name} is {move}, which has no wagon", name=name, move=self.move
                )
            )
        if self.offset_ft is not None and self.wagon is None:
            raise InputError(phrase("{name} has an offset_ft, so it needs a wagon", name=name))
        if self.stack not in (None, ANY_PLACE) and self.stack_place is None:
            raise InputError(
                phrase(
                    "stack of {name} must be such as 21.06.1, or any, not '{stack}'",
                    name=name,
                    stack=self.stack,
                )
            )
        if self.to_stack and not (self.move is Move.SHIFT and read_stack_place(self.to_stack)):
            raise InputError(
                phrase("to_stack of {name} must be the place to which it is shifted", name=name)
            )
        if self.stack and self.move is Move.STAY:
            raise InputError(
                phrase("{name} stays aboard, so it has no place in a stack", name=name)
            )

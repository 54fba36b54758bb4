"""The departing trains, laid out in feet for a drawing to scale."""

from dataclasses import dataclass

from railcrane.pipeline.report.rows import PlanRows, Row
from railcrane.solvers.model.cargo.geometry import FOOT_M, Place
from railcrane.solvers.model.equipment import Container, Wagon

TIER_FT = 11


@dataclass(frozen=True)
class Box:
    container: Container
    left: float
    top: float
    width: float


@dataclass(frozen=True)
class WagonPicture:
    """Its deck runs from 0 to `wagon.loading_ft`, at a height of `deck`, measured downwards."""

    wagon: Wagon
    figures: Row
    boxes: list[Box]
    bogies: list[float]
    deck: float

    @property
    def overhang(self) -> float:
        """How far a long top juts out at each end."""
        return max([0, *(-box.left for box in self.boxes)])


@dataclass(frozen=True)
class TrainPicture:
    name: str | None
    wagons: list[WagonPicture]

    @property
    def gross_t(self) -> float | None:
        """None unless every tare is known."""
        if any(picture.wagon.tare_t is None for picture in self.wagons):
            return None
        weights_t = ((p.wagon.tare_t or 0) + (p.figures["weight_t"] or 0) for p in self.wagons)
        return round(sum(weights_t), 1)


def train_pictures(plan_rows: PlanRows) -> list[TrainPicture]:
    """The wagons and their units, laid out for drawing."""
    wagons = plan_rows.problem.wagons
    deck = TIER_FT * max((wagon.tiers for wagon in wagons), default=1)
    trains: dict[str | None, TrainPicture] = {}
    for wagon, row in zip(wagons, plan_rows.wagons(), strict=True):
        boxes = [_box(wagon, unit, place, deck) for unit, place in row["leaves"]]
        picture = WagonPicture(wagon, row, boxes, _bogies(wagon), deck)
        trains.setdefault(wagon.train, TrainPicture(wagon.train, [])).wagons.append(picture)
    return list(trains.values())


def _box(wagon: Wagon, unit: Container, place: Place, deck: float) -> Box:
    """A unit stands in the middle of its place. A long top juts out."""
    room = min(place.length_ft or wagon.loading_ft, wagon.loading_ft)
    width = (unit.size or room) if place.tier == 2 else min(unit.size or room, room)
    return Box(unit, place.offset_ft + (room - width) / 2, deck - TIER_FT * place.tier, width)


def _bogies(wagon: Wagon) -> list[float]:
    deck_ft = wagon.loading_ft / wagon.decks
    span_ft = wagon.bogie_span_m / FOOT_M if wagon.bogie_span_m else 0.75 * deck_ft
    if wagon.bogies == 3:
        return [deck_ft - span_ft, deck_ft, deck_ft + span_ft]
    middles = ((deck + 0.5) * deck_ft for deck in range(wagon.decks))
    return [middle + side * span_ft / 2 for middle in middles for side in (-1, 1)]

"""The table of places: which a load may use, and which conflict."""

from itertools import combinations

import pytest

from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.core.tables.places import Obstacle, Span
from railcrane.solvers.core.tables.yard import options_of
from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.problem import Problem
from tests.support.any_day import any_day
from tests.support.trains import rows


def options(text, **settings):
    """The position, offset and tier of each place that the load L may use."""
    model = Model(rows(text, **settings))
    load = [unit.name for unit in model.containers].index("L")
    places = model.yard.places[options_of(model.yard, load)]
    return [(model.wagons[at.wagon].position, at.offset, at.tier) for at in places]


def wagons(text, **settings):
    return sorted({position for position, _, _ in options(text, **settings)})


def test_two_places_of_a_wagon_share_a_cell_if_and_only_if_they_overlap():
    seen = set()
    for seed in range(100):
        places = Model(any_day(seed)).yard.places
        for one, other in combinations(places, 2):
            if one.wagon == other.wagon:
                spans = [Span(at.offset, at.length, at.tier) for at in (one, other)]
                assert bool(one.cells & other.cells) == spans[0].meets(spans[1]), seed
                seen.add(bool(one.cells & other.cells))
    assert seen == {True, False}


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        ("empty - 1 destination=X|empty - 2 destination=Y|load L destination=Y", {}),
        ("empty - 1 wagon_ft=40|empty - 2 wagon_ft=60|load L 45ft", {}),
        ("empty - 1 payload_t=20|empty - 2 payload_t=21|load L 21t", {}),
        ("empty - 1|empty - 2|load L 2", {}),
        ("empty - 1|empty - 2|load L", {"crane_reach": ((2, 2),)}),
        ("stay S 1 20ft wagon_ft=40|empty - 2 wagon_ft=40|load L 40ft", {}),
        ("stay S 1 20ft 15t payload_t=20|empty - 2|load L 20ft 6t", {}),
        ("empty - 1|empty - 2|load P 1 40ft|load L 40ft", {}),
    ],
    ids=["route", "length", "payload", "pin", "reach", "rider", "rider's weight", "other's pin"],
)
def test_each_rule_strikes_out_a_wagon(text, settings):
    assert wagons(text, **settings) == [2]


def test_the_place_of_an_unload_can_be_used_again():
    assert wagons("unload U 1 40ft|load L 40ft") == [1]


def test_a_pinned_load_that_may_stay_behind_keeps_nobody_out():
    text = "empty - 1|empty - 2|load P 1 40ft|load L 40ft"
    assert wagons(text, allow_left_behind=True) == [1, 2]


def test_only_a_long_unit_has_a_place_on_top():
    assert {tier for _, _, tier in options("empty - 1 Well|load L 40ft")} == {1, 2}
    assert {tier for _, _, tier in options("empty - 1 Well|load L 20ft")} == {1}


def test_a_place_that_blocks_more_than_another_is_dropped_unless_it_is_pinned():
    assert (1, 10, 1) not in options("empty - 1 wagon_ft=40|load L 20ft|load M 20ft")
    assert options("empty - 1 wagon_ft=40|load L 1 20ft offset_ft=10") == [(1, 10, 1)]


@pytest.mark.parametrize(
    ("text", "settings", "obstacle"),
    [
        ("empty - 1 wagon_ft=40 payload_t=20|load L 45ft 21t", {}, Obstacle.TOO_LONG),
        ("empty - 1 payload_t=20|load L 21t", {"crane_reach": ((2, 2),)}, Obstacle.TOO_HEAVY),
        ("empty - 1|load L", {"crane_reach": ((2, 2),)}, Obstacle.OUT_OF_REACH),
        ("stay S 1 20ft wagon_ft=40|load L 40ft", {}, Obstacle.NO_ROOM),
        ("stay S 1 20ft 15t payload_t=20|load L 20ft 6t", {}, Obstacle.NO_PAYLOAD),
        (
            "stay S 1 hazard=3|empty - 2|load L hazard=8",
            {"separation": (("3", "8", 1),)},
            Obstacle.HAZARD,
        ),
    ],
)
def test_the_reason_is_the_first_mask_that_leaves_no_place(text, settings, obstacle):
    assert list(Model(rows(text, **settings)).table.obstacles.values()) == [obstacle]


def test_a_load_that_no_wagon_is_bound_for_says_so():
    problem = Problem((Wagon(1, "X"),), (Container("L", Move.LOAD, destination="Y"),))
    assert Model(problem).table.obstacles == {0: Obstacle.NO_WAGON}

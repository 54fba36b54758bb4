"""The checker's rules for the less usual wagons, each kept and then broken."""

import pytest

from railcrane import Container, Lift, Move, Problem, Wagon, evaluate
from tests.support.short_names import problem_of

TWO_AXLES = {"wagon_ft": 40, "axles": 2, "tare_t": 12, "bogie_span_m": 8}
EIGHT_AXLES = {"wagon_ft": 120, "axles": 8, "tare_t": 40, "bogie_span_m": 14.2}
SGSS = {"wagon_ft": 60, "axles": 4, "tare_t": 20, "bogie_span_m": 14.2, "axle_limit_t": 20}


def broken(wagon, *places, staying=()):
    """Each place is a load's own fields, with its offset and its tier."""
    wagon = Wagon(1, **wagon)
    stays = [Container(f"S{n}", Move.STAY, wagon=wagon, **own) for n, own in enumerate(staying)]
    loads = [Container(f"L{n}", Move.LOAD, **own) for n, (own, *_) in enumerate(places)]
    lifts = [
        Lift(load, wagon, 70 * n, 70 * n + 70, *where)
        for n, (load, (_, *where)) in enumerate(zip(loads, places, strict=True))
    ]
    return list(map(str, evaluate(Problem((wagon,), (*stays, *loads)), lifts).violations))


def unit(size, weight_t=None, **others):
    return {"size": size, "weight_t": weight_t, **others}


def test_two_axles_are_held_to_two_to_one():
    assert broken(TWO_AXLES, (unit(20, 9.3), 0)) == []
    assert broken(TWO_AXLES, (unit(20, 9.4), 0)) == [
        "bogie balance: wagon 1 leaves with 14.3 t on one axle and 7.1 t on the other; "
        "the most is 2 to 1"
    ]


@pytest.mark.parametrize("offset_ft", [0, 40, 60, 100])
def test_each_half_of_an_eight_axle_wagon_is_balanced_like_a_wagon_of_its_own(offset_ft):
    assert broken(EIGHT_AXLES, (unit(20, 27.8), offset_ft)) == []
    (fault,) = broken(EIGHT_AXLES, (unit(20, 30), offset_ft))
    assert "37.9 t on one bogie and 12.1 t on the other" in fault


def test_a_wagons_own_axle_limit_holds_where_the_line_allows_more():
    assert broken(SGSS, (unit(40, 60), 10)) == []
    assert broken(SGSS, (unit(40, 60.04), 10)) == [
        "axle load: wagon 1 leaves with 20.01 t on an axle, over 20 t"
    ]


def test_a_trailer_stands_in_a_pocket_and_fills_its_deck():
    trailer = unit(None, kind="trailer")
    pocket_wagon = {"wagon_ft": 104, "axles": 6, "pockets": True}
    assert broken(pocket_wagon, (trailer, 3), (trailer, 55)) == []
    assert broken(pocket_wagon, (trailer, 0)) == [
        "place: L0 is put on wagon 1 at 0 ft, where no place of 45 ft starts"
    ]
    assert broken(pocket_wagon, (trailer, 3), (unit(20), 32)) == [
        "wagon length: L1 is put on wagon 1, which still carries L0"
    ]


def test_a_deck_takes_two_swap_bodies_only_if_it_is_built_for_them():
    pair = (unit(26), 0), (unit(26), 26)
    assert broken({"wagon_ft": 52, "swap_places": True}, *pair) == []
    assert broken({"wagon_ft": 52}, *pair) == [
        "place: L1 is put on wagon 1 at 26 ft, where no place of 30 ft starts"
    ]
    assert broken({"wagon_ft": 52, "swap_places": True}, (unit(27), 26)) != []


def test_a_top_is_longer_than_its_well_only_as_far_as_the_well_allows():
    well = {"wagon_ft": 40, "tiers": 2, "top_ft": 48}
    assert broken(well, (unit(48), 0, 2), staying=[unit(40)]) == []
    assert broken(well, (unit(53), 0, 2), staying=[unit(40)]) == [
        "wagon length: L0 is put on wagon 1, which has no place of its length"
    ]
    assert broken(well, (unit(48), 0, 1)) == [
        "place: L0 is put on wagon 1 at 0 ft, where no place of 48 ft starts"
    ]


def test_a_swap_body_goes_on_no_well():
    well = {"wagon_ft": 48, "tiers": 2}
    assert broken(well, (unit(45), 0)) == []
    assert broken(well, (unit(45, kind="swap_body"), 0)) == [
        "double stack: L0 is put on wagon 1, which is a well and takes no swap body"
    ]


def test_a_defective_wagon_that_was_loaded_already_must_not_leave():
    wagon, load = Wagon(1, defective=True), Container("A", Move.LOAD)
    made = (Lift(load, wagon, 0, 70),)
    plan = evaluate(problem_of((wagon,), (load,), done=made), made)
    assert list(map(str, plan.unsafe)) == ["defective wagon: A is on wagon 1, which is defective"]

"""Where wagons and bays lie. A metre takes a second, and every wagon is 20 m long."""

from dataclasses import replace

import pytest

from railcrane import Container, Crane, InputError, Move, Problem, Stacks, Track, Wagon
from railcrane.solvers.model.features import features_of
from tests.support.short_names import problem_of

CRANE = Crane(speed_m_min=60)


def centres(*wagons, **settings):
    """Each wagon is a position, or a position and a track."""
    pairs = (wagon if isinstance(wagon, tuple) else (wagon, None) for wagon in wagons)
    train = tuple(Wagon(position, length_m=20, track=track) for position, track in pairs)
    layout = problem_of(train, (), **{"crane": CRANE} | settings).layout
    return [layout.at(wagon) for wagon in train]


def test_a_split_train_stands_again_from_the_head_of_the_next_track():
    assert centres(1, 2, 3, 4, split_after=2) == [10, 30, 10, 30]
    tracks = {"A": Track(100), "B": Track(200)}
    assert centres(1, 2, 3, split_after=2, tracks=tracks) == [110, 130, 210]
    assert centres((1, "B"), (2, "B"), split_after=1, tracks=tracks) == [210, 10]


def test_a_missing_position_takes_room_only_on_its_own_track():
    assert centres(1, 5, split_after=3) == [10, 30]
    assert centres((1, "A"), (2, "B"), (4, "B")) == [10, 10, 50]


def test_a_wagons_own_track_wins_over_the_split():
    tracks = {"A": Track(), "B": Track(100), "C": Track(200)}
    assert centres((1, "A"), (2, "C"), split_after=1, tracks=tracks) == [10, 210]


def test_a_reversed_track_counts_towards_the_head_of_the_rail():
    assert centres(1, 2, 3, tracks={"A": Track(300, reversed=True)}) == [290, 270, 250]
    assert centres(1, 2, 3, tracks={"A": Track(reversed=True)}) == [50, 30, 10]
    with pytest.raises(InputError, match=r"track A is reversed.*start_m=40 and pass the head"):
        centres(1, 2, 3, tracks={"A": Track(40, reversed=True)})


def test_without_metres_a_split_still_counts_in_wagons():
    assert centres(1, 2, 3, 4, split_after=2, crane=Crane()) == [1, 2, 1, 2]


def stacked(place, **settings):
    wagon = Wagon(2, length_m=20)
    unit = Container("A", Move.UNLOAD, wagon=wagon, stack=place)
    return problem_of((wagon,), (unit,), **settings)


def carry_s(problem):
    (unit,) = problem.containers
    return problem.layout.travel_s(*problem.layout.ends(unit, unit.wagon))


def test_a_bay_lies_at_a_whole_second_and_any_is_guessed_at_the_bay_beside_the_wagon():
    assert carry_s(stacked("21.06.1", crane=CRANE)) == round(20.5 * 6.1) - 30
    assert carry_s(stacked("1", crane=CRANE, stacks=Stacks(10, start_m=100))) == 75
    assert carry_s(stacked("any", crane=replace(CRANE, start_stop_s=9))) == 3 + 9


def test_travel_takes_the_longer_of_the_gantry_and_the_trolley():
    crane = replace(CRANE, trolley_m_min=60, start_stop_s=5)
    yard = {"crane": crane, "stacks": Stacks(20, row_m=10), "tracks": {"A": Track(across_m=-5)}}
    assert [carry_s(stacked(place, **yard)) for place in ("3.1", "3.4", "2.1")] == [25, 40, 10]


def test_with_lengths_alone_a_mean_wagon_takes_the_travel_time():
    assert carry_s(stacked("4", stacks=Stacks(20))) == 50


def test_stacks_need_the_wagons_lengths():
    wagon = Wagon(1)
    with pytest.raises(InputError, match="need the wagons' length_m"):
        Problem((wagon,), (Container("A", Move.UNLOAD, wagon=wagon, stack="1"),))


def test_a_terminals_figures_for_stacks_change_nothing_for_a_list_without_them():
    crane = Crane(dig_s=60, trolley_m_min=80)
    assert not features_of(Problem((Wagon(1),), (), crane=crane, stacks=Stacks(12)))

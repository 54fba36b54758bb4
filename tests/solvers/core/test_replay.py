"""A given order gets its times from the scheduler, and a given schedule the cause of each wait."""

from dataclasses import replace

import pytest

from railcrane import evaluate
from railcrane.pipeline.report.driver_notes import driver_notes
from railcrane.pipeline.report.words import Words
from railcrane.solvers.core.replay import Cause, Step, at_once, replay, waits
from tests.support.short_names import with_values
from tests.support.trains import rows, timed

TWO = "unload A 1 tenant=P|unload B 2 tenant=Q"


def times(lifts):
    return [(lift.start_s, lift.end_s) for lift in lifts]


def test_a_fixed_lift_keeps_its_times_and_the_next_follows_it():
    problem = rows(TWO)
    first, second = timed(problem, "A 1 10 end_s=50.5", "B 2 0")
    assert times(replay(problem, [Step(first, None), Step(second, 0)])) == [
        (10, 50.5),
        (75.5, 145.5),
    ]


def test_an_order_follows_the_lifts_made_and_the_clock():
    problem = rows(TWO)
    first, second = timed(problem, "A 1 0", "B 2 0")
    assert times(at_once(with_values(problem, done=(first,)), [second])) == [(0, 70), (95, 165)]
    assert at_once(with_values(problem, done=(first,), now_s=300), [second])[1].start_s == 300


def test_the_halves_of_a_twin_lift_both_wait_for_the_later_truck():
    problem = rows("unload A 1 Sgns 20ft|unload B 1 Sgns 20ft ready_s=40", twin_lift=True)
    assert times(at_once(problem, timed(problem, "A 1 0", "B 1 0"))) == [(40, 110)] * 2


def test_an_invalid_order_is_timed_and_left_to_the_checker():
    problem = rows("unload A 1 after=B|unload B 2")
    schedule = at_once(problem, timed(problem, "A 1 0", "B 2 0", "B 2 0 7"))
    assert times(schedule)[:2] == [(0, 70), (95, 165)]
    assert not evaluate(problem, schedule).valid


@pytest.mark.parametrize(
    ("cause", "text", "settings", "second"),
    [
        (Cause.TRAVEL, TWO, {}, "B 2 95"),
        (Cause.NEIGHBOUR, TWO, {"crane_count": 2}, "B 2 95 2"),
        (Cause.BREAK, TWO, {"breaks": ((100, 200),)}, "B 2 200"),
        (Cause.TRUCK, f"{TWO} ready_s=300", {}, "B 2 300"),
        (Cause.OTHER_LIFT, "unload A 1|unload B 9 after=A", {"crane_count": 2}, "B 9 70 2"),
        (Cause.PROMISE, TWO, {"promises": {"Q": 400}}, "B 2 400"),
        (Cause.CHOICE, TWO, {}, "B 2 96"),
    ],
)
def test_each_cause_of_a_wait_is_named(cause, text, settings, second):
    problem = rows(text, **settings)
    schedule = timed(problem, "A 1 0", second)
    wait = waits(problem, schedule)[schedule[1]]
    assert wait.cause is cause
    assert wait.neighbour == (schedule[0] if cause is Cause.NEIGHBOUR else None)


def test_a_lift_under_way_is_a_neighbour_and_lifts_made_have_no_wait():
    problem = rows(TWO, crane_count=2)
    made, planned = timed(problem, "A 1 0", "B 2 95 2")
    assert waits(with_values(problem, done=(made,)), (made, planned)).keys() == {planned}
    assert waits(with_values(problem, done=(made,)), (made, planned))[planned].neighbour == made
    later = replace(planned, start_s=500, end_s=570)
    assert (
        waits(with_values(problem, done=(made,), now_s=500), (made, later))[later].cause
        is Cause.NOW
    )


@pytest.mark.parametrize(("ready_s", "for_truck"), [(300, True), (0, False)])
def test_a_driver_is_told_of_a_wait_for_a_truck(ready_s, for_truck):
    problem = rows(f"{TWO} ready_s={ready_s}")
    schedule = timed(problem, "A 1 0", "B 2 300")
    (note,) = driver_notes(problem, schedule, Words())[schedule[1]]
    assert note.startswith("Wait until")
    assert note.endswith("for the truck") is for_truck

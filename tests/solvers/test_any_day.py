"""Every solver and every bound against brute force, on days that draw all rules and a past.

The benchmark's suite `days` goes on where this share of them ends.
"""

from collections import Counter
from dataclasses import MISSING, fields

import pytest

from railcrane import Allow, Crane, Limits, Replan, Stacks, Track, Windows
from railcrane.solvers.model.equipment import Container, Wagon
from railcrane.solvers.model.problem import Problem
from railcrane.solvers.model.schedule import Lift
from railcrane.solvers.registry import SOLVERS
from tests.support.any_day import any_day
from tests.support.audit import audit
from tests.support.cargo_days import cargo_day
from tests.support.replanned_days import replanned_day
from tests.support.stack_days import stack_day, stock_day
from tests.support.wagon_days import wagon_day

SEEDS_IN_A_BATCH = 48
BATCHES = range(5)
STACK_BATCHES = range(3)
WAGON_BATCHES = range(2)
DAYS = [any_day(seed) for seed in range(SEEDS_IN_A_BATCH * len(BATCHES))]
STACK_DAYS = [stack_day(seed) for seed in range(SEEDS_IN_A_BATCH * len(STACK_BATCHES))]
STOCK_DAYS = [stock_day(seed) for seed in range(SEEDS_IN_A_BATCH)]
WAGON_DAYS = [wagon_day(seed) for seed in range(SEEDS_IN_A_BATCH * len(WAGON_BATCHES))]
CARGO_DAYS = [cargo_day(seed) for seed in range(SEEDS_IN_A_BATCH)]
REPLANNED_DAYS = [replanned_day(seed) for seed in range(SEEDS_IN_A_BATCH)]
ITEMS_OF = {
    Problem: lambda day: [day],
    Crane: lambda day: [day.crane],
    Limits: lambda day: [day.limits],
    Allow: lambda day: [day.allow],
    Stacks: lambda day: [day.stacks],
    Track: lambda day: day.tracks.values(),
    Windows: lambda day: [day.windows],
    Replan: lambda day: [day.replan],
    Wagon: lambda day: day.wagons,
    Container: lambda day: day.containers,
    Lift: lambda day: day.replan.done,
}
# The days with stacks answer for these kinds and fields, and the other days for all the rest.
WITH_STACKS = {
    *(Stacks, Track, Windows, "stacks", "tracks", "split_after", "windows"),
    *("trolley_m_min", "start_stop_s", "track", "arrives_s", "stack", "truck"),
}
# Likewise the days on the less usual wagons.
WITH_WAGONS = {
    "axle_limit_t",
    "pockets",
    "swap_places",
    "top_ft",
    "kind",
    "defective",
    "default_payload",
    "clock_change",
}
WITH_STOCK = {"rows", "tiers", "zones", "places", "work_ahead", "leaves_s"}
# Only a plan has these. test_stock.py replays them, and holds them against brute force.
OF_A_PLAN = {
    (Container, "to_stack"),
    (Container, "shift_number"),
    (Lift, "stack"),
    (Lift, "unload"),
}
NOT_USED = (Crane, "dig_s")
WITH_CARGO = {"assumed_tare_t", "dangerous_goods"}
IN_MID_SHIFT = {"out", "pinned_crane", "pinned_turn", "turn_group", "change_s", "ring_s"}


def audited(days, batch):
    """No answer may be wrong. Counts how often each solver finds the best plan."""
    found = Counter()
    for seed in range(batch * SEEDS_IN_A_BATCH, (batch + 1) * SEEDS_IN_A_BATCH):
        faults, equal = audit(days[seed])
        assert faults == [], seed
        found.update(equal)
    return found


@pytest.mark.slow
@pytest.mark.parametrize("batch", BATCHES)
def test_no_answer_is_wrong(batch):
    found = audited(DAYS, batch)
    assert found.keys() == SOLVERS.keys()
    assert found["anneal"] >= SEEDS_IN_A_BATCH - 2  # it proves nothing, and so may miss


@pytest.mark.slow
@pytest.mark.parametrize("batch", STACK_BATCHES)
def test_no_answer_is_wrong_on_a_day_with_stacks(batch):
    assert audited(STACK_DAYS, batch)["anneal"] >= SEEDS_IN_A_BATCH - 2


@pytest.mark.slow
@pytest.mark.parametrize("batch", WAGON_BATCHES)
def test_no_answer_is_wrong_on_the_less_usual_wagons(batch):
    assert audited(WAGON_DAYS, batch)["anneal"] >= SEEDS_IN_A_BATCH - 2


@pytest.mark.slow
def test_no_answer_is_wrong_where_the_cargo_decides():
    assert audited(CARGO_DAYS, 0)["anneal"] >= SEEDS_IN_A_BATCH - 2


@pytest.mark.slow
def test_no_answer_is_wrong_in_mid_shift():
    assert audited(REPLANNED_DAYS, 0)["anneal"] >= SEEDS_IN_A_BATCH - 2


@pytest.mark.parametrize("seed", [451, 994])
def test_a_twin_lift_keeps_the_pinned_cranes_of_both_units(seed):
    assert audit(replanned_day(seed))[0] == []


def test_the_days_with_stacks_have_every_kind_of_row():
    days = [*STACK_DAYS, *STOCK_DAYS]
    units = [(day, unit) for day in days for unit in day.containers]
    cases = Counter(unit.move for _, unit in units if unit.stack)
    cases["any"] = sum(unit.stack == "any" for _, unit in units)
    cases["second row"] = sum(len(day.piles.first_row) for day in days)
    cases["buried"] = sum(bool(day.stock.above(unit.name)) for day, unit in units)
    cases["waits"] = sum(
        unit.enters_stack and unit.stack_place in day.stock.place_of.values() for day, unit in units
    )
    assert len(cases) == 9
    assert min(cases.values()) >= 10, cases


def test_a_day_is_proved_on_which_twin_lifts_are_allowed_but_none_is_left():
    assert audit(any_day(1531)) == ([], {"exact", "cpsat", "anneal", "fcfs", "nearest"})


@pytest.mark.parametrize(
    ("kind", "field"),
    [
        (kind, field)
        for kind in ITEMS_OF
        for field in fields(kind)
        if (kind, field.name) not in {*OF_A_PLAN, NOT_USED}
    ],
    ids=lambda value: getattr(value, "name", None) or value.__name__,
)
def test_every_field_is_drawn(kind, field):
    default = field.default if field.default_factory is MISSING else field.default_factory()
    days = STACK_DAYS if {kind, field.name} & WITH_STACKS else DAYS
    days = WAGON_DAYS if field.name in WITH_WAGONS else days
    days = STOCK_DAYS if field.name in WITH_STOCK and kind is not Wagon else days
    days = CARGO_DAYS if field.name in WITH_CARGO else days
    days = REPLANNED_DAYS if field.name in IN_MID_SHIFT else days
    items = (item for day in days for item in ITEMS_OF[kind](day))
    assert sum(getattr(item, field.name) != default for item in items) >= 3


def test_the_past_is_seldom_as_it_would_have_been_planned():
    lifts = [(day, lift) for day in DAYS for lift in day.replan.done]
    cases = {
        "quick": sum(x.end_s - x.start_s < day.lift_time_s(x.container) for day, x in lifts),
        "slow": sum(x.end_s - x.start_s > day.lift_time_s(x.container) for day, x in lifts),
        "crane out": sum(x.crane > day.crane.count for day, x in lifts),
        "after now": sum(0 < day.replan.now_s <= x.start_s for day, x in lifts),
        "under way": sum(x.start_s < day.replan.now_s < x.end_s for day, x in lifts),
        "over the cap": sum(len(day.past.windows) > (day.limits.max_tenants or 9) for day in DAYS),
    }
    assert min(cases.values()) >= 3, cases

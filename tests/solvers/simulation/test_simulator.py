"""Days as they happen: every one is valid, and no policy sees ahead."""

import random
from dataclasses import replace
from functools import cache
from statistics import fmean

import pytest

import railcrane
from railcrane import Container, InputError, Move, Noise, Problem, Replan, Wagon, simulate
from railcrane.pipeline.run.load import load
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.solvers.model.problem import with_deadline
from railcrane.solvers.simulation.days import Breakdown, Day, Draw, loose_trucks, without_lifts
from railcrane.solvers.simulation.happenings import happenings
from railcrane.solvers.simulation.judging import half_width, judged
from railcrane.solvers.simulation.margins import days_by_plan, holding_of
from railcrane.solvers.simulation.recorded import recorded_day
from railcrane.solvers.simulation.simulator import work_day
from railcrane.solvers.simulation.study import DISPATCHERS, NoPlanError, Study
from tests.support.any_day import any_day
from tests.support.cargo_days import cargo_day
from tests.support.running import config_of
from tests.support.stack_days import stack_day, stock_day
from tests.support.wagon_days import wagon_day

REAL = ("plan", "fcfs", "nearest", "live")
CALM = read_settings(config_of("noise=none")).noise
BAD = read_settings(config_of("noise=bad")).noise
WILD = Noise(
    truck_sd_s=200,
    unbooked=0.3,
    no_show=0.25,
    handling=0.5,
    train_late_s=100,
    outages=1,
    outage_s=150,
)
SHORT_DAY = "instance=terminal-day", "instance.hours=4", "instance.trains=1", "instance.trucks=80"


@cache
def bundled(*overrides):
    return load(read_settings(config_of(*overrides))).inputs.problem


def quickly(problem, start=None):
    return railcrane.solve(problem, "anneal", work_limit=0.05, start=start)


@cache
def planned(*overrides):
    problem = bundled(*overrides)
    return problem, quickly(problem).evaluation


def times_of(lifts):
    return [(x.container.name, x.crane, x.start_s, x.end_s) for x in lifts]


@pytest.mark.slow
@pytest.mark.parametrize("draw", [any_day, stack_day, stock_day, wagon_day, cargo_day])
def test_small_days_with_every_rule_are_worked_validly(draw):
    worked = 0
    for seed in range(18, 44):
        problem = draw(seed)
        problem = replace(problem, replan=Replan(), crane=replace(problem.crane, at=(), out=()))
        result = railcrane.solve(problem, "anneal", work_limit=0.005)
        for policy in REAL if result.evaluation else ():
            study = Study(problem, policy, lambda *_, result=result: result)
            days = study.drawn(replace(WILD, unbooked=0), 3, seed)
            worked += sum(day.evaluation.valid for day in days)
    assert worked >= 150


@pytest.mark.slow
@pytest.mark.parametrize(
    "overrides",
    [
        SHORT_DAY,
        ("instance=data05", "max_tenants=2", "breaks=[[900,1500]]"),
        ("instance=real-train", "crane.count=3", "crane.start=[1,15,30]"),
        ("instance=double-stack", "crane.count=2"),
        ("instance=twin-lift",),
        ("instance=mixed-wagons",),
        ("instance=stacks",),
    ],
    ids=lambda overrides: overrides[0],
)
def test_every_kind_of_yard_gets_all_its_lifts_made_on_a_bad_day(overrides):
    problem, plan = planned(*overrides)
    for number, policy in enumerate(REAL):
        day = Draw(problem, BAD, 0, number).day({})
        _, worked = judged(day, work_day(day, DISPATCHERS[policy](day.booked, plan.schedule)))
        assert (worked.violations, worked.unsafe) == ((), ())
        assert len(worked.left_behind) == len(plan.left_behind)


def with_another_future(day, moment_s, begun, luck):
    """Change every arrival, lift and breakdown that is still to come, and drop some trucks."""
    rows = []
    for unit in day.actual.containers:
        if unit.is_lifted and unit.key not in begun:
            unit = replace(unit, handling_s=luck.randint(30, 200))
        if unit.has_truck and unit.ready_s > moment_s:
            unit = replace(unit, ready_s=moment_s + luck.randint(1, 7200))
        rows.append(unit)
    actual = replace(day.actual, containers=tuple(rows))
    gone = [u for u in loose_trucks(actual) if u.ready_s > moment_s and luck.random() < 0.3]
    past = [each for each in day.breakdowns if each.end_s <= moment_s]
    assert all(each in past or each.start_s > moment_s for each in day.breakdowns)
    breakdowns = *past, Breakdown(1, moment_s + 1, moment_s + 900)
    return Day(day.booked, without_lifts(actual, gone), breakdowns)


@pytest.mark.slow
@pytest.mark.parametrize("policy", REAL)
@pytest.mark.parametrize("moment_s", [2500, 6000, 10_000])
def test_no_decision_depends_on_what_happens_later(policy, moment_s):
    def decisions(day):
        log = work_day(day, DISPATCHERS[policy](day.booked, plan.schedule))
        given = zip(log.given_s, log.lifts, strict=True)
        return [(at_s, lift.container.key, lift.crane, lift.site[1:]) for at_s, lift in given]

    problem, plan = planned(*SHORT_DAY)
    day = Draw(problem, replace(BAD, outages=0), 1, 0).day({})
    first = decisions(day)
    before = [each for each in first if each[0] <= moment_s]
    begun = {key for _, key, *_ in before}
    second = decisions(with_another_future(day, moment_s, begun, random.Random(moment_s)))
    assert before
    assert second[: len(before)] == before
    assert second != first


def test_a_crane_does_not_set_off_for_a_truck_that_it_cannot_know_of():
    wagons = tuple(Wagon(position) for position in range(1, 10))
    units = Container("A", Move.UNLOAD, "P", wagons[0]), Container("B", Move.UNLOAD, "Q", wagons[8])
    booked = Problem(wagons, units)
    actual = Problem(wagons, (units[0], replace(units[1], ready_s=1000)))
    worked = simulate(booked, "nearest", actual=actual).first.evaluation
    assert times_of(worked.schedule) == [("A", 1, 0, 70), ("B", 1, 1200, 1270)]


@pytest.mark.parametrize("instance", ["data03", "real-train", "twin-lift"])
def test_without_noise_following_a_plan_is_no_worse_than_that_plan(instance):
    problem, plan = planned(f"instance={instance}")
    (day,) = days_by_plan(problem, plan, CALM, seed=0, days=1)
    assert [x.container.name for x in day.evaluation.schedule] == [
        x.container.name for x in plan.schedule
    ]
    assert day.evaluation.makespan_s <= plan.makespan_s


def test_every_setting_meets_the_same_days_and_a_seed_picks_them():
    def arrivals(seed, number, *overrides):
        actual = Draw(bundled(*SHORT_DAY, *overrides), BAD, seed, number).day({}).actual
        return [(unit.key, unit.ready_s) for unit in actual.containers], actual.wagons

    assert arrivals(0, 0) == arrivals(0, 0, "crane.count=3", "alpha=0.9", "crane.handling_s=50")
    assert arrivals(0, 1) != arrivals(0, 0) != arrivals(1, 0)


def test_the_draws_have_the_sizes_that_are_asked_for():
    problem = bundled("instance=terminal-day")
    noise = replace(CALM, truck_sd_s=900, unbooked=0.2, no_show=0.1, handling=0.25)
    day = Draw(problem, noise, 0, 0).day({})
    booked = {unit.key: unit.ready_s for unit in problem.truck_of}
    errors_s = [unit.ready_s - booked[unit.key] for unit in day.actual.truck_of]
    assert fmean(error_s**2 for error_s in errors_s) ** 0.5 == pytest.approx(900, rel=0.1)
    assert 35 <= len(booked) - len(day.booked.truck_of) <= 75
    assert 12 <= len(booked) - len(day.actual.truck_of) <= 40
    handling_s = [unit.handling_s for unit in day.actual.to_lift]
    assert (min(handling_s), max(handling_s)) == (53, 87)


@pytest.mark.slow
def test_one_seed_and_a_work_limit_give_one_result_and_hindsight_is_no_worse():
    def days(policy):
        return simulate(bundled(*SHORT_DAY), policy, noise=BAD, days=2, work_limit=0.1).days

    live = days("live")
    assert days("live") == live
    for known, blind in zip(days("hindsight"), live, strict=True):
        assert (known["late_s"], known["objective"]) <= (blind["late_s"], blind["objective"])


@pytest.mark.slow
def test_live_beats_the_rules_and_leaves_no_truck_waiting_longer():
    problem = bundled("instance=terminal-day", "instance.seed=41")
    noise = replace(CALM, truck_sd_s=900, handling=0.25)
    live, nearest = (
        simulate(problem, policy, noise=noise, days=3, work_limit=0.5)
        for policy in ("live", "nearest")
    )
    assert live.mean("turn_mean_s") < 0.9 * nearest.mean("turn_mean_s")
    assert live.mean("turn_max_s") <= nearest.mean("turn_max_s")
    assert live.mean("late_s") == 0


def test_a_broken_crane_lifts_nothing_and_the_checker_would_see_it():
    problem, plan = planned(*SHORT_DAY)
    day = Day(problem, problem, (Breakdown(2, 3000, 6000),))
    log = work_day(day, DISPATCHERS["live"](problem, plan.schedule))
    during = {
        x.crane for x, at_s in zip(log.lifts, log.given_s, strict=True) if 3000 <= at_s < 6000
    }
    assert (during, judged(day, log)[1].valid) == ({1}, True)
    ((outage, _),) = log.outages
    log.outages = [(outage, 0)]
    assert {fault.rule for fault in judged(day, log)[1].violations} == {"crane out"}


WAGONS = Wagon(1), Wagon(2), Wagon(3)
A, B = (Container(name, Move.UNLOAD, "P", WAGONS[at]) for at, name in enumerate("AB"))
K, L, M, N = (Container(name, Move.LOAD, "Q") for name in "KLMN")


@pytest.mark.parametrize("policy", [*REAL, "hindsight"])
@pytest.mark.parametrize(
    ("units", "lifted"),
    [
        ((A, K), "AK"),
        ((A, B, K, replace(L, ready_s=20_000)), "ABKL"),
        ((A, B, K, L, replace(M, ready_s=900)), "ABKLM"),
        ((A, B, K, L, Container("C", Move.UNLOAD, "R", WAGONS[2])), "ABCKL"),
    ],
    ids=["missing", "hours late", "unbooked load", "unbooked unload"],
)
def test_a_recorded_day_has_just_the_lifts_of_its_record(policy, units, lifted):
    actual = Problem(WAGONS, units)
    day = simulate(Problem(WAGONS, (A, B, K, L)), policy, actual=actual, work_limit=0.02).first
    assert sorted(x.container.name for x in day.evaluation.schedule) == list(lifted)
    assert railcrane.evaluate(actual, day.evaluation.schedule).valid


def test_an_unbooked_load_with_no_room_stays_behind():
    actual = Problem(WAGONS, (K, L, M, replace(N, ready_s=5000)))
    days = simulate(Problem(WAGONS, (K, L, M)), "live", actual=actual, work_limit=0.02).days
    assert days[0]["left_behind"] == 1


def test_a_record_that_contradicts_the_bookings_is_refused():
    with pytest.raises(InputError, match="A has wagon 3 here and 1 in the manifest"):
        recorded_day(Problem(WAGONS, (A,)), Problem(WAGONS, (replace(A, wagon=WAGONS[2]),)))


def test_bookings_without_a_plan_give_the_reason():
    with pytest.raises(NoPlanError) as refusal:
        simulate(Problem(WAGONS, (K, L, M, N)), work_limit=0.02)
    assert refusal.value.result.status == "infeasible"


def test_an_interval_is_students():
    assert half_width([1, 2, 3]) == pytest.approx(4.303 / 3**0.5, abs=0.001)
    assert half_width([1]) is None


@pytest.mark.slow
def test_times_with_a_margin_hold_on_about_nine_fresh_days_in_ten():
    problem, plan = planned("instance=data01")
    holding = holding_of(problem, plan, Noise(), seed=0, reliability=0.9)
    fresh = [day.evaluation for day in days_by_plan(problem, plan, Noise(), seed=1, days=300)]
    assert 0.85 <= fmean(day.makespan_s <= holding.finish_s for day in fresh) <= 0.95
    told_s = dict(holding.ends_s)
    kept = [window.end_s <= told_s[window.visit] for day in fresh for window in day.windows]
    assert 0.85 <= fmean(kept) <= 0.95


@pytest.mark.slow
def test_live_follows_the_whole_days_plan_while_the_day_keeps_to_it():
    problem, plan = planned(*SHORT_DAY)

    def worked(policy, noise):
        day = Draw(problem, noise, 0, 0).day({})
        return judged(day, work_day(day, DISPATCHERS[policy](problem, plan.schedule)))[1]

    assert worked("live", CALM).schedule == worked("plan", CALM).schedule
    noisy = replace(CALM, truck_sd_s=900)
    assert worked("live", noisy).turn_mean_s < 0.75 * worked("plan", noisy).turn_mean_s


def test_a_firm_that_is_called_just_before_the_departure_is_not_given_up():
    booked = with_deadline(Problem(WAGONS, (A, K)), 4000)
    day = Draw(booked, CALM, 0, 0).day({K.key: 3900})
    assert {event.kind for _, event in happenings(day)} == {"train_arrived", "truck_arrived"}

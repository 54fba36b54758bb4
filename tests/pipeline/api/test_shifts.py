"""A shift that another system works, event by event."""

import random
import re
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import product

import pytest

from railcrane import Replan, evaluate, generate_day
from railcrane.pipeline.web.guards import Access
from railcrane.solvers.live.dispatch import Dispatcher, InTheYard
from railcrane.solvers.simulation.happenings import happenings
from railcrane.solvers.simulation.noise import Noise
from railcrane.solvers.simulation.simulator import work_day
from tests.pipeline.manifest.test_json_rows import rows_of
from tests.support.board import text_of
from tests.support.integrator import API, ROWS, TOKEN, WITH_TOKEN
from tests.support.live import DAY, OverTheApi, open_day, rows_of_day
from tests.support.running import serving

OF_TIMES = {"arrival", "crane gap", "lift time", "travel time"}
"""The rules that made-up times can break."""
UNBOOKED = {"name": "X", "move": "deliver", "size": 40, "stack": "any"}
LIFTS = [("IN1", "unload"), ("OUT1", "load"), ("NEW", "deliver"), ("NEW", "collect")]
WAGON_1 = {"position": 1, "train": "T1"}
BACKWARDS = [["X", "collect", 0], ["X", "deliver", 100]]


class Shift:
    def __init__(self, api, **body):
        usual = {"rows": rows_of(DAY), "settings": {"start_time": "6:00"}}
        reply = api.post(f"{API}/shifts", **usual | body)
        assert reply.status_code == 201, reply.json
        self.api, self.address = api, reply.location

    def send(self, kind, **fields):
        return self.api.post(f"{self.address}/events", kind=kind, **fields)

    def is_new(self, kind, **fields):
        reply = self.send(kind, **fields)
        assert reply.status_code == 200, reply.json
        return reply.json["is_new"]

    def next(self, crane=1):
        return self.api.get(f"{self.address}/cranes/{crane}/next").json

    def state(self):
        return self.api.get(self.address).json

    def board(self):
        """The shift, worked out from its whole log."""
        return self.api.state.board(self.address.rpartition("/")[2], "en")


@pytest.fixture
def shift(api):
    return Shift(api)


def test_an_event_that_is_sent_twice_counts_once(shift):
    arrival = {"truck": "12GA3456", "at": "06:05"}
    assert [shift.is_new("truck_arrived", **arrival) for _ in range(2)] == [True, False]
    assert shift.next() == shift.next()
    assert shift.is_new("lift_made", crane=1, at="06:07")
    assert shift.next()["lift"]["container"] == "LOW"
    shift.api.restart()
    assert not shift.is_new("lift_made", crane=1, at="06:07")
    assert shift.state() | {"lifts_made": 1, "waiting": ["LOW"], "now_s": 420} == shift.state()


def test_a_late_event_is_placed_by_its_time(shift):
    shift.is_new("truck_arrived", container="FREE", at="06:20")
    assert shift.next()["lift"]["container"] == "FREE"
    shift.is_new("lift_made", container="FREE", at="06:23")
    shift.is_new("truck_arrived", container="NEW", at="06:02")
    assert shift.state()["now_s"] == 1380
    assert shift.board().situation.arrived_s["NEW", "deliver"] == 120


def test_a_late_lift_is_checked_against_the_later_ones(shift):
    shift.is_new("lift_made", container="FREE", start_s=1200, at="06:23")
    overlapping = shift.send("lift_made", container="NEW", start_s=1100, at="06:21")
    assert overlapping.status_code == 409
    assert "follow one another" in overlapping.text
    shift.is_new("lift_made", container="NEW", start_s=900, at="06:17")
    with shift.api.state.floors.working(shift.board().shift.id) as floor:
        assert list(floor.situation.made) == [("NEW", "deliver"), ("FREE", "collect")]


def test_a_truck_that_came_before_its_lift_was_added_has_come(shift):
    shift.is_new("lift_added", unit=UNBOOKED, at="06:30")
    shift.is_new("truck_arrived", container="X", at="06:28")
    shift.api.restart()
    assert not shift.is_new("lift_added", unit=UNBOOKED)
    assert shift.state()["waiting"] == ["X"]
    assert shift.board().situation.arrived_s["X", "deliver"] == 28 * 60


@pytest.mark.parametrize("seed", range(4))
def test_whatever_is_sent_a_restart_finds_the_same_shift(api, seed):
    """Events are taken in by quicker ways than the whole log, which must not change the result."""
    shift = Shift(api, settings={"crane": {"count": 2}})
    draw = random.Random(seed)
    statuses = set()
    for now_s in range(600, 9000, 120):
        reply = shift.send(**_any_event(draw), at=now_s - draw.choice([0, 0, 500]))
        statuses.add(reply.status_code)
        if draw.random() < 0.5:
            shift.next(draw.randint(1, 2))
        board = shift.board()
        with api.state.floors.working(board.shift.id) as floor:
            for name in ("conditions", "made", "arrived_s", "pinned_places", "pinned_turns"):
                assert getattr(floor.situation, name) == getattr(board.situation, name)
        assert board.revised().containers
        assert board.problem.past.arrived.keys() <= set(board.problem.wagons)
    assert statuses == {200, 409}


def _any_event(draw):
    """Draw an event that has the right form, and may well be untrue."""
    unit = {"container": draw.choice(["IN1", "IN2", "OUT1", "LOW", "TOP", "FREE", "NEW", "X"])}
    crane, time_s = {"crane": draw.randint(1, 2)}, draw.randrange(100, 20_000)
    added = UNBOOKED | {"name": unit["container"], "move": draw.choice(["deliver", "collect"])}
    added |= {"stack": draw.choice(["any", "7.1.2"]), "truck": draw.choice(["12GA3456", "T"])}
    order = [[name, move, at] for at, (name, move) in enumerate(draw.sample(LIFTS, 4))]
    kind, fields = draw.choice(
        [
            *[("truck_arrived", unit), ("lift_made", crane)] * 4,
            *[(f"lift_{x}", unit) for x in ("cancelled", "restored", "unmade")],
            ("unit_missing", unit),
            ("lift_made", unit | crane),
            ("lift_made", unit | crane | {"set_down_at": "9.1.1", "start_s": time_s // 4}),
            ("lift_added", {"unit": added}),
            ("truck_expected", unit | {"ready_s": time_s}),
            ("tenant_delayed", {"tenant": "Cheon", "ready_s": time_s}),
            ("train_arrived", {"train": "T1"}),
            ("train_expected", {"train": "T1", "due_s": time_s}),
            ("crane_down", crane | {"wagon": draw.randint(1, 9)}),
            ("crane_repaired", crane),
            ("place_pinned", unit | {"wagon": draw.choice([1, 9])}),
            ("turn_pinned", crane | {"container": order[1][0], "order": order}),
        ]
    )
    return fields | {"kind": kind}


@pytest.mark.parametrize(
    ("kind", "fields", "cause"),
    [
        ("truck_arrived", {"container": "NOBODY"}, "NOBODY"),
        ("truck_arrived", {"truck": "99"}, "no truck '99'"),
        ("truck_arrived", {"container": "IN1"}, "no lift with a truck"),
        ("truck_arrived", {"container": "FREE", "at": "07:00"}, "after its lift"),
        ("lift_made", {"container": "FREE", "at": "06:40"}, "reported already"),
        ("lift_cancelled", {"container": "FREE"}, "FREE"),
        ("lift_added", {"unit": UNBOOKED | {"name": "IN1"}}, "IN1 is in the list"),
        ("lift_added", {"unit": UNBOOKED | {"move": "unload", "wagon": WAGON_1}}, "no room for"),
        ("turn_pinned", {"container": "X", "crane": 1, "order": BACKWARDS}, "circle"),
        ("train_arrived", {"train": "T9"}, "T9"),
        ("crane_down", {"crane": 3, "wagon": 1}, "crane"),
    ],
)
def test_a_contradiction_gets_409_and_changes_nothing(shift, kind, fields, cause):
    if kind == "turn_pinned":
        for move in ("deliver", "collect"):
            shift.is_new("lift_added", unit=UNBOOKED | {"move": move})
    shift.is_new("truck_arrived", container="FREE", at="06:20")
    shift.next()
    shift.is_new("lift_made", crane=1, at="06:23")
    before = shift.state()
    reply = shift.send(kind, **fields)
    assert (reply.status_code, reply.json["code"]) == (409, "contradiction")
    assert cause in reply.json["findings"][0]["message"]
    assert shift.state() == before


@pytest.mark.parametrize("fields", [{"at": "noon-ish"}, {"at": -1}, {"colour": "red"}])
def test_a_malformed_event_gets_422(shift, fields):
    assert shift.send("truck_arrived", container="FREE", **fields).status_code == 422


def test_a_lift_that_is_taken_back_is_named(shift):
    shift.is_new("truck_arrived", container="FREE", at="06:20")
    shift.next()
    shift.is_new("lift_cancelled", container="FREE", at="06:21")
    assert shift.next()["withdrawn"] == "FREE"


def test_an_event_is_taken_while_a_dispatcher_is_being_made(shift, monkeypatch):
    """The dispatcher that is then used must know of that event."""
    make = Dispatcher.__init__

    def make_during_an_arrival(*arguments):
        monkeypatch.setattr(Dispatcher, "__init__", make)
        arrival = gate.submit(shift.is_new, "truck_arrived", container="FREE", at="06:20")
        assert arrival.result(timeout=60)
        make(*arguments)

    shift.api.restart()
    monkeypatch.setattr(Dispatcher, "__init__", make_during_an_arrival)
    with ThreadPoolExecutor(1) as gate:
        assert shift.next()["lift"]["container"] == "FREE"


def test_no_crane_is_sent_to_a_pile_at_which_another_is_working(api):
    shift = Shift(api, settings={"crane": {"count": 2}, "stacks": {"work_ahead": False}})
    shift.is_new("truck_arrived", container="LOW", at=60)
    lifts = [shift.next(crane)["lift"] for crane in (1, 2, 1, 2)]
    assert {lift["container"] for lift in lifts if lift} == {"TOP"}
    shift.is_new("lift_made", container="TOP", at=300)
    lifts = [shift.next(crane)["lift"] for crane in (1, 2)]
    assert [lift["container"] for lift in lifts if lift] == ["LOW"]


@pytest.mark.parametrize("is_restarted", [False, True])
def test_a_broken_crane_gets_no_lift_until_it_is_repaired(shift, is_restarted):
    shift.next()
    shift.is_new("crane_down", crane=1, wagon=1, at="06:01")
    if is_restarted:
        shift.api.restart()
    shift.is_new("truck_arrived", container="FREE", at="06:20")
    assert shift.next()["lift"] is None
    shift.is_new("crane_repaired", crane=1, at="06:30")
    assert shift.next()["lift"]["container"] == "FREE"


def test_pins_hold_under_live_dispatch(api):
    shift = Shift(api, rows=ROWS, settings={"crane": {"count": 2}})
    schedule = api.get(f"{API}/plans/{shift.state()['plan']}").json["schedule"]
    planned = {row["container"]: row for row in schedule}
    wagon = 9 if planned["M"]["wagon"] != 9 else 1
    shift.is_new("turn_pinned", container="D")
    shift.is_new("place_pinned", container="M", wagon=wagon)
    for name in reversed(planned):
        shift.is_new("truck_arrived", container=name, at=1)
    made = {}
    for now_s, crane in product(range(200, 2000, 200), (1, 2)):
        if lift := shift.next(crane)["lift"]:
            made[lift["container"]] = lift
            shift.is_new("lift_made", crane=crane, at=now_s)
    assert made.keys() == planned.keys()
    assert (made["M"]["wagon"], made["D"]["crane"]) == (wagon, planned["D"]["crane"])


def test_a_load_that_overloads_another_wagon_is_shown_on_the_desk(api):
    shift = Shift(api, rows=ROWS)
    shift.is_new("lift_made", container="D", at=100)
    shift.is_new("lift_made", container="K", wagon=6, at=300)
    desk = text_of(api.client.get(f"/shifts/{shift.state()['id']}/now").text)
    assert re.search(r"agon 6.* 22", desk.partition("Crane 1")[0])


def test_a_train_is_not_loaded_while_the_reports_have_two_units_in_one_place(api):
    shift = Shift(api, rows=rows_of(DAY + "load,OUT2,Aram,T1,,40,22,,4.3.1,,,,,\n"))
    shift.is_new("train_arrived", train="T1", at=1800)
    shift.is_new("lift_made", container="OUT1", wagon=1, at=2400)
    desk = text_of(api.client.get(f"/shifts/{shift.state()['id']}/now").text)
    assert re.search("takes no more loads.* no room for IN1 and OUT1", desk)
    made = []
    for now_s in (2600, 2800, 3000):
        made.append(shift.next()["lift"]["container"])
        shift.is_new("lift_made", crane=1, at=now_s)
    assert (sorted(made[:2]), made[2]) == (["IN1", "IN2"], "OUT2")


@pytest.mark.parametrize("is_restarted", [False, True])
def test_a_load_is_not_sent_to_a_train_that_has_left(api, is_restarted):
    trains = [("T1", 0, 1000), ("T2", 2000, 9000)]
    rows = [
        {"move": "unload", "container": train, "wagon": 1, "train": train}
        | {"arrives_s": arrives_s, "due_s": due_s}
        for train, arrives_s, due_s in trains
    ]
    shift = Shift(api, rows=rows, settings={})
    for name, now_s in (("T1", 100), ("T2", 2100)):
        shift.is_new("train_arrived", train=name, at=now_s - 100)
        shift.is_new("truck_arrived", container=name, at=now_s)
        assert shift.next()["lift"]["container"] == name
        shift.is_new("lift_made", crane=1, at=now_s + 100)
    shift.is_new("lift_added", unit={"name": "X", "move": "load"})
    shift.is_new("truck_arrived", container="X")
    if is_restarted:
        api.restart()
    assert shift.next()["lift"]["train"] == "T2"


def test_a_shift_is_reviewed_though_two_units_have_had_one_place(shift):
    shift.is_new("lift_made", container="FREE", at=300)
    shift.is_new("lift_added", unit=UNBOOKED | {"move": "collect", "stack": "17.2.1"})
    assert shift.api.client.get(f"/shifts/{shift.state()['id']}/review").status_code == 200


def test_the_token_guards_every_screen_of_a_shift_of_the_api(integrator):
    client = integrator(access=Access(token=TOKEN)).client
    shift_id = client.post(f"{API}/shifts", json={"rows": ROWS}, headers=WITH_TOKEN).json["id"]
    screens = [f"/shifts/{shift_id}/{x}" for x in ("now", "gate", "review", "actual.csv")]
    for path in (*screens, f"/cab/{shift_id}/1", f"{API}/shifts/{shift_id}"):
        assert client.get(path).status_code == 401


def test_on_paper_the_next_lift_is_the_plans(api):
    shift = Shift(api, dispatch="paper")
    first = api.get(f"{API}/plans/{shift.state()['plan']}").json["schedule"][0]
    assert shift.next()["lift"]["container"] == first["container"]


def test_an_unknown_shift_or_crane_is_not_found(shift):
    assert shift.api.get(f"{API}/shifts/nothing/cranes/1/next").status_code == 404
    assert shift.api.get(f"{shift.address}/cranes/2/next").status_code == 404


@pytest.mark.slow
def test_the_simulator_gets_the_same_lifts_from_a_real_server(tmp_path):
    settings = {"start_time": "06:00", "crane": {"count": 2}, "work_limit": 0.05}
    noise = Noise(outages=2)
    with serving(tmp_path, "tracking=none") as address:
        shift, plan, day = open_day(address, tmp_path, generate_day(3), settings, noise)
        served = work_day(day, OverTheApi(shift, day)).lifts
    log = work_day(day, InTheYard(day.booked, plan))
    assert any(event.kind == "lift_added" for _, event in happenings(day))
    assert log.outages
    assert len(log.lifts) > len(day.booked.to_lift) > 450
    for ours, theirs in zip(log.lifts, served, strict=True):
        assert _told(ours) == _told(theirs)


def _told(lift):
    return lift.container.key, lift.crane, lift.origin, lift.destination, lift.start_s, lift.end_s


@pytest.mark.parametrize("seed", range(2))
def test_a_day_of_upsets_ends_with_every_lift_made_and_sound_piles(api, seed):
    draw = random.Random(seed)
    day = generate_day(seed, hours=3, trains=2, wagons=4, trucks=14)
    shift = Shift(api, rows=rows_of_day(day), settings={"crane": {"count": 2}})
    coming = [("train_arrived", {"train": train}) for train in day.trains]
    for unit in (unit for unit in day.to_lift if unit.has_truck):
        kind = draw.choice(["truck_arrived"] * 6 + ["lift_cancelled"])
        coming.append((kind, {"container": unit.name, "move": unit.move.value}))
    draw.shuffle(coming)
    for now_s in range(500, 12_000, 130):
        if coming and draw.random() < 0.6:
            kind, fields = coming.pop()
            shift.is_new(kind, **fields, at=now_s - draw.choice([0, 0, 400]))
        if coming and draw.random() < 0.1:
            api.restart()
        for crane in (1, 2):
            if shift.next(crane)["lift"] and draw.random() < 0.85:
                assert shift.is_new("lift_made", crane=crane, at=now_s + 60)
    problem = shift.board().problem
    assert not problem.past.pending
    as_a_plan = evaluate(replace(problem, replan=Replan()), problem.replan.done)
    broken = {fault.rule for fault in as_a_plan.violations}
    assert broken <= OF_TIMES

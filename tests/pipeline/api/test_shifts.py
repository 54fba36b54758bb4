"""A shift that another system works, event by event."""

import random
import re
from itertools import product

import pytest

from railcrane import generate_day
from railcrane.pipeline.shift.review import as_worked
from railcrane.pipeline.web.guards import Access
from railcrane.solvers.live.dispatch import InTheYard
from railcrane.solvers.simulation.simulator import work_day
from tests.pipeline.manifest.test_json_rows import rows_of
from tests.support.board import text_of
from tests.support.integrator import API, ROWS, TOKEN, WITH_TOKEN
from tests.support.live import DAY, OverTheApi, open_day, rows_of_day
from tests.support.running import serving

OF_TIMES = {"arrival", "crane gap", "lift time", "travel time"}
"""The rules that made-up times can break."""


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
    situation = shift.api.state.board(shift.state()["id"], "en").situation
    assert situation.arrived_s["NEW", "deliver"] == 120


@pytest.mark.parametrize(
    ("kind", "fields", "cause"),
    [
        ("truck_arrived", {"container": "NOBODY"}, "NOBODY"),
        ("truck_arrived", {"truck": "99"}, "no truck '99'"),
        ("truck_arrived", {"container": "IN1"}, "no lift with a truck"),
        ("truck_arrived", {"container": "FREE", "at": "07:00"}, "after its lift"),
        ("lift_made", {"container": "FREE", "at": "06:40"}, "reported already"),
        ("lift_cancelled", {"container": "FREE"}, "FREE"),
        ("train_arrived", {"train": "T9"}, "T9"),
        ("crane_down", {"crane": 3, "wagon": 1}, "crane"),
    ],
)
def test_a_contradiction_gets_409_and_changes_nothing(shift, kind, fields, cause):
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


def test_a_broken_crane_gets_no_lift(shift):
    shift.is_new("crane_down", crane=1, wagon=1, at="06:01")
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
    with serving(tmp_path, "tracking=none") as address:
        shift, plan, day = open_day(address, tmp_path, generate_day(3), settings)
        served = work_day(day, OverTheApi(shift, day.booked)).lifts
    alone = work_day(day, InTheYard(day.booked, plan)).lifts
    assert len(alone) > len(day.booked.to_lift) > 450
    for ours, theirs in zip(alone, served, strict=True):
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
    problem = api.state.board(shift.state()["id"], "en").problem
    assert not problem.past.pending
    broken = {fault.rule for fault in as_worked(problem).violations}
    assert broken <= OF_TIMES

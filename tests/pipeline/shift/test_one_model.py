"""One list of events gives one problem, through whichever front end it comes."""

import json

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pydantic import TypeAdapter

import railcrane
from railcrane import (
    Container,
    CraneDown,
    CraneRepaired,
    InputError,
    LiftAdded,
    LiftCancelled,
    LiftMade,
    LiftRestored,
    LiftUnmade,
    Move,
    PlacePinned,
    PlaceUnpinned,
    TenantDelayed,
    TruckExpected,
    TurnPinned,
    TurnUnpinned,
)
from railcrane.pipeline.run.load import load
from railcrane.pipeline.run.stored_problem import read_request
from railcrane.pipeline.settings.parsing import read_settings
from tests.support.board import TRAIN, Planner
from tests.support.integrator import PLANS, ROWS
from tests.support.running import config_of

NOW_S = 1200
DAY = {"start_time": "14:00", "change_s": 30}
NEW = Container("N", Move.LOAD, "Q", size=40, weight_t=5)

LIFTS = st.sampled_from("ABCDEKLM")
LOADS = st.sampled_from("KLM")
TIMES = st.sampled_from([1500, 1800, 3600])
EVENTS = st.one_of(
    *(st.builds(kind, LIFTS) for kind in (LiftMade, LiftUnmade, TurnPinned, TurnUnpinned)),
    *(st.builds(kind, LOADS) for kind in (LiftCancelled, LiftRestored, PlacePinned, PlaceUnpinned)),
    st.builds(TruckExpected, LIFTS, TIMES),
    st.builds(TenantDelayed, st.sampled_from("PQR"), TIMES),
    st.builds(CraneDown, st.just(1), st.integers(1, 9), TIMES),
    st.just(CraneRepaired(1, NOW_S)),
    st.just(LiftAdded(NEW)),
)


def clock(seconds):
    return f"{14 + int(seconds) // 3600}:{int(seconds) // 60 % 60:02}"


def on_the_board(planner, event):
    """Report an event as a planner does. Returns the errors."""
    name = getattr(event, "container", None)
    match event:
        case LiftMade() | LiftUnmade():
            return planner.set("done", "on" * isinstance(event, LiftMade), name)
        case LiftCancelled() | LiftRestored():
            return planner.set("cancel", "on" * isinstance(event, LiftCancelled), name)
        case TruckExpected():
            return planner.set("ready", clock(event.ready_s), name)
        case TenantDelayed():
            return planner.press("save", firm=event.tenant, firm_at=clock(event.ready_s))
        case CraneDown():
            until = clock(event.until_s)
            return planner.press("save", out_crane=1, out_at=event.at, out_until=until)
        case CraneRepaired():
            return planner.press("repair", 1)
        case LiftAdded():
            return planner.press("save", new_name="N", new_tenant="Q", new_size=40, new_weight=5)
    action = "pin" if isinstance(event, PlacePinned | TurnPinned) else "unpin"
    what = "place" if isinstance(event, PlacePinned | PlaceUnpinned) else "lift"
    return planner.press(action, what, planner.handle(name))


def as_json(events):
    return [TypeAdapter(type(event)).dump_python(event, mode="json") for event in events]


@pytest.fixture
def planner(tmp_path):
    (tmp_path / "train.csv").write_text(TRAIN)
    planner = Planner(tmp_path / "server")
    yield planner
    planner.state.jobs.close()


def posted(planner, address, **body):
    """Ask the API for a plan, and return it once it is made."""
    reply = planner.client.post(address, json=body)
    assert reply.status_code == 202, reply.json
    planner.wait()
    return reply.json


@pytest.mark.slow
@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(drawn=st.lists(EVENTS, min_size=3, max_size=9))
def test_every_front_end_gives_one_problem_and_nothing_is_lost(planner, tmp_path, drawn):
    store = planner.state.store
    planner.id = store.upload_of(posted(planner, PLANS, rows=ROWS, settings=DAY)["id"])
    first = planner.board.in_force
    planner.set("now", clock(NOW_S))
    before = planner.board.revised()
    version = planner.shift.version

    events = []
    for event in drawn:
        last = planner.shift.version
        errors = on_the_board(planner, event)
        if planner.shift.version > last:
            events.append(event)
        elif errors:
            with pytest.raises(InputError):
                railcrane.revise(first.problem, first.plan.schedule, [*events, event], NOW_S)
    expected = railcrane.revise(first.problem, first.plan.schedule, events, NOW_S, made_by_now=True)
    assert planner.board.revised() == expected

    (tmp_path / "events.json").write_text(json.dumps(as_json(events)))
    typed = config_of(
        *(f"manifest={tmp_path}/train.csv", f"events={tmp_path}/events.json"),
        *(f"resume={store.folder_of(planner.shift.in_force)}", "made_by_now=true"),
        *("start_time=14:00", "change_s=30", f"now={NOW_S}"),
    )
    assert load(read_settings(typed)).inputs.problem == expected

    address = posted(planner, PLANS, rows=ROWS, settings=DAY)["url"] + "/revisions"
    now = {"now": NOW_S, "made_by_now": True}
    revision = posted(planner, address, events=as_json(events), settings=now)
    assert read_request(store.folder_of(revision["id"]) / "problem.json").inputs.problem == expected

    for number in range(planner.shift.version, version, -1):
        assert planner.press("undo", number) == []
    assert planner.board.revised() == before
    for number in range(planner.shift.version, planner.shift.version - len(events), -1):
        assert planner.press("undo", number) == []
    planner.restart()
    assert planner.board.revised() == expected


def test_a_plan_of_the_api_is_worked_on_the_board_and_the_api_sees_that(planner):
    first = posted(planner, PLANS, rows=ROWS, settings=DAY)
    planner.id = planner.state.store.upload_of(first["id"])
    assert planner.set("done", "on", "A") == planner.press("replan") == planner.issue() == []
    plans = planner.client.get(PLANS).json["plans"]
    assert sorted(plan["standing"] for plan in plans) == ["in_force", "replaced"]
    reply = planner.client.post(f"{first['url']}/revisions", json={})
    assert (reply.status_code, planner.shift.in_force in reply.json["detail"]) == (409, True)

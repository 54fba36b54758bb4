"""The board's rules, through its routes."""

import io
import json
import re
import shutil

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from railcrane.pipeline.service.jobs import Jobs
from railcrane.pipeline.web import forms
from railcrane.pipeline.web.board.actions import BUTTONS
from railcrane.pipeline.web.board.reports import GROUPS, SETTING_FIELDS
from tests.pipeline.manifest.test_portbase import TRAIN as COMPOSITION
from tests.support.board import TRAIN, Planner, text_of
from tests.support.running import DATA, rows_in, run


def test_a_replan_is_a_draft_until_it_is_issued_and_is_issued_once(planner):
    first = planner.open().shift.in_force
    planner.set("cancel", "on", "L")
    tab = planner.drawn()
    planner.press("replan", tab=tab)
    planner.press("replan", tab=tab)
    draft = planner.shift.draft_id
    assert (planner.shift.in_force, len(planner.stored())) == (first, 2)
    assert "No longer lifted: L." in planner.page()
    assert "DRAFT of revision 1" in planner.client.get(f"/plans/{draft}/orders/1").text
    assert planner.press("issue", draft) + planner.press("issue", draft) == []
    assert [issue.revision for issue in planner.shift.issues] == [0, 1]
    assert "DRAFT" not in planner.client.get(f"/plans/{draft}/orders/1").text
    assert "not the one in force" in planner.client.get(f"/plans/{first}").text


def test_a_draft_that_is_discarded_promises_nothing(planner):
    planner.open()
    told = planner.board.in_force.plan.windows
    planner.press("save", firm=told[-1].tenant, firm_at="16:00")
    planner.press("replan")
    planner.press("discard", planner.shift.draft_id)
    planner.press("undo", planner.shift.version - 2)
    planner.press("replan")
    assert planner.board.draft.plan.makespan_s == planner.board.in_force.plan.makespan_s


def test_a_draft_outlasts_ticks_that_follow_it_but_no_other_change(planner):
    planner.open(change_s="500").set("ready", "15:00", "M")
    planner.press("replan")
    first, *_, last = planner.lifts()
    planner.set("done", "on", last)
    assert "has changed since" in planner.issue()[0]
    planner.set("done", "", last)
    planner.set("cancel", "on", "K")
    assert "has changed since" in planner.issue()[0]
    planner.set("cancel", "", "K")
    planner.set("done", "on", first)
    assert planner.issue() == []


def test_a_stale_form_without_a_script_is_merged_and_told(planner):
    stale = planner.open().drawn()
    planner.set("cancel", "on", "L")
    planner.set("done", "on", "A")
    form = stale | {"do": "save", f"ready-{planner.handle('M')}": "1530", "crane_count": "1"}
    page = text_of(planner.client.post(planner.address, data=form).text)
    assert "Meanwhile: Cancelled: L." in page
    assert (planner.cancelled, planner.made) == ({"load L"}, ["unload A"])
    assert planner.trucks == {"load M": "15:30"}


def test_a_wrong_field_keeps_its_text_and_holds_up_no_other(planner):
    planner.open()
    form = {"do": "replan", "now": "soon", "departure": "1800", "new_name": "N", "new_weight": "x"}
    reply = planner.client.post(planner.address, data=planner.drawn() | form)
    assert reply.status_code == 422
    assert all(f'value="{text}"' in reply.text for text in ("soon", "18:00", "N", "x"))
    assert (planner.shift.draft, planner.shift.written["departure"]) == (None, "18:00")


def test_a_load_is_not_ticked_from_a_plan_that_had_it_elsewhere(planner):
    stale = planner.open().drawn()
    free = next(at for at in range(5) if at != 3 and not _is_on(planner, "M", at))
    assert planner.press("place", planner.handle("M"), site=f"{free} 20 1") + planner.issue() == []
    assert "has it elsewhere" in planner.set("done", "on", "M", tab=stale)[0]
    assert planner.set("done", "on", "M") == []
    assert "Untick it first" in planner.press("undo", planner.shift.issues[-1].number)[0]
    assert "had changed meanwhile" in planner.press("step", planner.handle("A"), tab=stale)[0]


def _is_on(planner, name, index):
    return planner.lifts()[name].wagon == planner.board.shown.problem.wagons[index]


def test_the_settings_page_goes_on_with_the_shift_and_undoes_nothing(planner):
    stale = {"seen": planner.open().shift.version, "start": "14:00", "departure": ""}
    planner.set("done", "on", "A")
    planner.set("departure", "19:00")
    planner.client.post(f"{planner.train}/plan", data=stale | {"handling_s": "90"})
    planner.wait()
    problem = planner.board.draft.problem
    assert [lift.container.name for lift in problem.replan.done] == ["A"]
    assert (problem.crane.handling_s, problem.limits.deadline_s) == (90, 5 * 3600)


def test_a_move_says_its_cost_or_its_rule_and_a_replan_keeps_to_the_pins(planner, tmp_path):
    planner.open()
    assert "over its 22 t" in planner.press("place", planner.handle("K"), site="3 20 1")[0]
    reply = planner.send(do=f"place {planner.handle('K')}", site="4 20 1")
    assert re.match(r"Moved K to wagon 9, and pinned it: finish \+\d", reply["notices"][0])
    assert "K is pinned there" in planner.press("place", planner.handle("L"), site="4 20 1")[0]
    assert planner.press("step", planner.handle("C"), step=1, crane=1) == []
    by_hand = planner.state.store.folder_of(planner.shift.draft_id)
    run(tmp_path / "again", f"problem={by_hand}/problem.json", "keep_plan=true", "start_time=14:00")
    assert rows_in(tmp_path / "again/schedule.csv") == rows_in(by_hand / "schedule.csv")
    planner.press("replan")
    assert (next(iter(planner.lifts())), planner.lifts()["K"].wagon.position) == ("C", 9)
    pinned = planner.board.draft.plan
    planner.press("unpin", "place", planner.handle("K"))
    planner.press("unpin", "lift", planner.handle("C"))
    planner.press("replan")
    assert planner.board.draft.plan.objective < pinned.objective


def test_a_lift_goes_to_another_crane_and_stays_there(planner):
    planner.open(crane_count="2")
    other = 3 - planner.lifts()["E"].crane
    assert planner.press("step", planner.handle("E"), step=1, crane=other) == []
    planner.press("replan")
    assert planner.lifts()["E"].crane == other


def test_a_lift_says_why_it_waits_and_a_load_why_it_is_there(planner):
    planner.open(f"{TRAIN}load,X,R,,40,45,,,", switches="1", allow_left_behind="on")
    planner.set("ready", "15:00", "M")
    planner.press("replan")
    why = {name: planner.page(f"/lifts/{planner.handle(name)}") for name in "MKX"}
    assert "It waits for its truck, until 15:00." in why["M"]
    assert re.search(r"Other wagons that could take it: \d.* is wagon \d.*: finish", why["K"])
    assert "left behind: It is heavier than any wagon may carry" in why["X"]


def test_the_board_says_how_the_crane_is_doing_and_whether_the_departure_holds(planner):
    planner.open(departure="14:30").press("through", planner.handle(list(planner.lifts())[5]))
    planner.set("now", "1404")
    assert re.search(r"Crane 1 is \d min ahead.*The departure holds", planner.page())
    planner.press("replan")
    assert planner.board.draft.problem.past.until_s == 240
    planner.set("now", "14:29")
    assert re.search(r"Crane 1 is \d+ min behind.*The train would be \d min late", planner.page())


def test_a_breakdown_is_planned_around_and_its_repair_too(planner):
    planner.open(crane_count="2")
    assert planner.press("save", out_crane="1", out_at="-2") == []
    assert "cannot be followed" in planner.page()
    planner.press("replan")
    assert {lift.crane for lift in planner.lifts().values()} == {2}
    planner.press("replan", out_crane="1", out_at="4")
    assert "No crane can get to A, B, C while crane 1 is out at wagon 4" in planner.page()
    planner.press("repair", 1)
    planner.press("replan")
    assert {lift.crane for lift in planner.lifts().values()} == {1, 2}


def test_a_day_that_cannot_be_met_offers_its_ways_out(planner):
    planner.open(departure="14:30").set("ready", "15:00", "M")
    planner.press("replan")
    assert "M is not ready until 15:00" in planner.page()
    planner.client.set_cookie("railcrane-language", "ko")
    assert "M은(는) 15:00에야 준비됩니다" in planner.page()
    planner.press("allow", "left_behind")
    assert ("M" in planner.lifts(), planner.issue()) == (False, [])


def test_a_newer_export_shows_what_differs_and_keeps_the_ticks(planner):
    planner.open().set("done", "on", "A")
    assert "no container in common" in planner.export("container,wagon\nZ,1")[0]
    assert "is not a number" in planner.export(TRAIN.replace("40,25", "40,heavy"))[0]
    newer = TRAIN.replace("unload,A,P,1,40,20", "empty,,,1,,").replace("M,R,,40,10", "N,R,,40,10")
    assert planner.export(newer.replace("C,Q,5,40,20", "C,Q,5,40,21")) == []
    assert "C: Unit's gross weight 20 → 21 M is no longer listed N is new" in planner.page()
    planner.press("replan")
    assert (next(iter(planner.lifts())), set(planner.lifts())) == ("A", set("ABCDEKLN"))


@pytest.mark.parametrize(
    ("field", "typed", "echoed"),
    [
        ("start", "1400", "14:00"),
        ("start", "9", "09:00"),
        ("departure", "6:30 pm", "18:30"),
        ("departure", "18.30", "18:30"),
        ("departure", "18:30:20", "18:30"),
        ("breaks_field", "12-13; 1600~1615", "12:00-13:00, 16:00-16:15"),
    ],
)
def test_a_time_is_read_one_way_and_echoed(planner, field, typed, echoed):
    page = planner.client.get(planner.open(**{field: typed}).train).text
    assert f'name="{field}" value="{echoed}"' in page


def test_a_time_long_before_the_start_is_asked_about_and_a_blank_start_is_soon(planner):
    assert "did you mean 15:30?" in planner.open().set("ready", "3:30", "M")[0]
    assert planner.open(start="").shift.in_force


def test_the_plan_button_keeps_a_meaning_that_is_chosen(planner):
    text = "container,wagon,When\nA,1,15:30"
    planner.open(text, **{"text-1": "When", "was-1": "", "meaning-1": "ready_s"})
    assert planner.lifts()["A"].start_s == 5400


def test_a_plan_that_a_killed_server_was_making_is_made_after_all(planner, monkeypatch):
    with monkeypatch.context() as killed:
        killed.setattr(Jobs, "submit", lambda *_: None)
        asked = planner.open().shift.draft_id
    planner.restart()
    assert planner.shift.in_force == asked


@pytest.mark.parametrize("revision", [0, 1])
def test_a_plan_of_the_released_page_gets_a_board(planner, revision):
    shutil.copytree(DATA / "release-2-page", planner.root, dirs_exist_ok=True)
    for stored in planner.stored():
        if stored.record.revision > revision:
            shutil.rmtree(stored.folder)
    newest = planner.stored()[0]
    assert "In force" in text_of(planner.client.get(f"/plans/{newest.id}").text)
    planner.id = newest.upload
    assert len(set(planner.made)) == 2 * revision
    planner.press("replan")
    assert planner.issue() == []
    assert planner.board.in_force.inputs.revision == revision + 1
    assert ("L" in planner.lifts()) == (not revision)


def test_the_korean_board_is_all_korean(planner):
    planner.open(TRAIN, departure="14:40", crane_count="2").client.set_cookie(
        "railcrane-language", "ko"
    )
    texts = [
        *planner.press("place", planner.handle("K"), site="3 20 1"),
        *planner.set("handling_s", "-1"),
    ]
    texts += planner.set("breaks_field", "15:00-15:00") + planner.press(
        "save", new_name="N", new_hazard="12"
    )
    assert len(texts) == 4
    planner.press("step", planner.handle("C"), step=1, crane=1)
    planner.press("replan", out_crane="1", out_at="-2", out_until="14:10")
    texts += [planner.page(), planner.page(f"/lifts/{planner.handle('K')}")]
    planner.set("ready", "15:00", "M")
    planner.press("replan")
    texts += [planner.page(), text_of(planner.client.get(planner.train).text)]
    words = set(re.findall(r"[a-z]{3,}", re.sub(r"\S*[/.]\w\S*", "", " ".join(texts))))
    names = {"ailcrane", "nglish", "exact", "separation", *re.findall("[a-z]+", TRAIN)}
    assert words - names == set()


TEXTS = st.sampled_from(
    [
        *("", " ", "0", "-1", "1.5", "2", "1e999", "nan", "9" * 30, "²", "14:30", "47:59", "12-13"),
        *(
            "2027-01-01 10:00",
            "10:00+09:00",
            "1/2 3:00",
            "A",
            "P",
            "=1",
            "<b>",
            "\x00",
            "any",
            "1 2 3",
        ),
    ]
)
FIELDS = [*SETTING_FIELDS, "now", "crane_at", "site", "step", "crane", "seen", "shown"]
FIELDS += [name for names in GROUPS.values() for name in names]


@pytest.fixture
def opened(planner):
    return planner.open()


@pytest.mark.slow
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.dictionaries(st.sampled_from(FIELDS), TEXTS, max_size=4),
    st.sampled_from(["save", "save", *BUTTONS]),
    st.one_of(TEXTS, st.sampled_from("AKM")),
)
def test_no_input_to_the_board_is_a_server_error(opened, fields, button, subject):
    handle = opened.handle(subject) if subject in ("A", "K", "M") else subject
    form = opened.drawn() | fields | {"do": f"{button} {handle}", f"ready-{handle}": subject}
    assert opened.client.post(opened.address, data=form).status_code < 500
    opened.wait()


@pytest.mark.slow
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=60)
@given(st.dictionaries(st.sampled_from([*forms.FIELDS, "seen"]), TEXTS, max_size=2))
def test_no_input_to_the_settings_is_a_server_error(planner, fields):
    train = planner.client.post("/trains", data={"cells": "container,wagon\nA,1"}).location
    for path in ("plan", "choices"):
        reply = planner.client.post(f"{train}/{path}", data=fields)
        assert reply.status_code < 500
    assert planner.client.get(reply.location).status_code < 500
    planner.wait()


def test_a_drafts_workbook_says_so_and_a_ticked_lift_is_not_printed(tmp_path):
    planner = Planner(tmp_path).open()
    planner.set("done", "on", "A")
    order = planner.client.get(f"/plans/{planner.shift.in_force}/orders/1").text
    assert [name for name in "ABCDEKLM" if f">{name}</td>" not in order] == ["A"]
    planner.press("replan")
    address = f"/plans/{planner.shift.draft_id}/files/work-order.xlsx"
    for said in ("DRAFT of revision 1", "Revision 1, issued"):
        book = openpyxl.load_workbook(io.BytesIO(planner.client.get(address).data))
        assert said in book.active.oddFooter.left.text
        planner.press("issue", address.split("/")[2])


def test_small_delays_add_up_until_a_firm_is_rung(planner):
    planner.open("container,tenant,wagon\nA,P,1", ring_s="150")
    rung = []
    for minute in range(1, 5):
        planner.set("ready", f"14:0{minute}", "A")
        planner.press("replan")
        planner.issue()
        rung.append([change.before for change in planner.board.in_force.changes.windows])
    assert rung == [[], [], [(0, 70)], []]


def test_a_tick_at_a_wagon_that_the_newer_list_lacks_is_refused_and_the_board_goes_on(planner):
    assert planner.open().export(TRAIN.replace("unload,A,P,1,40,20,40,40,\n", "")) == []
    assert "which the newer list lacks" in planner.set("done", "on", "A")[0]
    assert "Wagon 1 is no longer listed" in planner.page()


def test_a_crane_that_the_terminal_has_out_stays_out_in_a_replan(tmp_path, without_documents):
    planner = Planner(tmp_path, "crane.count=2", "crane.out=[1,-3]").open()
    planner.press("replan")
    assert {lift.crane for lift in planner.lifts().values()} == {2}


def test_after_a_replan_a_way_out_is_a_draft_too(planner):
    first = planner.open().shift.in_force
    planner.set("departure", "14:05")
    planner.press("replan")
    planner.press("allow", "late")
    assert (planner.shift.in_force, planner.board.draft.inputs.revision) == (first, 1)


def test_a_terminal_whose_size_codes_are_numbers_and_text_has_a_board(planner):
    (planner.root / "terminal.yaml").write_text("sizes: {22: 20, 4H: 40}")
    assert planner.open().shift.in_force


def test_a_draft_whose_file_is_spoilt_cannot_be_issued_but_can_be_discarded(planner):
    planner.open().press("replan")
    draft = planner.shift.draft_id
    schedule = planner.state.store.folder_of(draft) / "schedule.csv"
    schedule.write_bytes(b"\n".join(schedule.read_bytes().splitlines()[:-1]))
    assert "Discard the draft" in planner.page()
    assert "nothing was issued" in planner.issue()[0]
    assert (planner.press("discard", draft), planner.shift.draft) == ([], None)


@pytest.mark.slow
def test_a_train_composition_is_planned_and_re_planned_like_any_list(planner):
    planner.open(json.dumps(COMPOSITION))
    assert "Each load stays on the wagon" in planner.page()
    assert planner.set("now", "14:05") == planner.press("replan") == planner.issue() == []
    assert "Revision 1" in planner.page()


BURIED = """move,container,tenant,wagon,wagon_type,size,stack
unload,IN,,1,Sgns,40,any
load,LOW,,,,20,3.1.1
stored,MID,,,,20,3.1.2
stored,TOP,,,,20,3.1.3
collect,AWAY,P,,,20,9.1.1
"""


def test_a_dig_has_its_own_line_and_tick_and_a_replan_goes_on_from_there(planner):
    planner.open(BURIED)
    top = planner.lifts()["TOP"].container
    assert f"TOP shift 3.1.3 → {top.to_stack}" in planner.page()
    assert "To clear the way for LOW" in planner.page(f"/lifts/{planner.handle('TOP')}")
    assert planner.set("done", "on", "TOP") + planner.set("done", "", "TOP") == []
    assert planner.made == []
    assert planner.set("done", "on", "TOP") + planner.press("replan") + planner.issue() == []
    assert [x.container for x in planner.board.in_force.problem.replan.done] == [top]
    assert planner.set("done", "on", "LOW") == []
    planner.restart()
    assert planner.made == ["shift TOP #1", "shift MID #1", "load LOW"]
    assert planner.board.outlook.obstacles == []


def test_a_load_from_under_others_is_moved_by_hand_and_keeps_its_digs(planner):
    planner.open(BURIED.replace("load,LOW", "empty,,,2,Sgns,,\nload,LOW"))
    other = 2 - planner.lifts()["LOW"].wagon.position
    assert planner.press("place", planner.handle("LOW"), site=f"{other} 10 1") == []
    assert (planner.lifts()["LOW"].wagon.position, planner.board.draft.plan.digs) == (other + 1, 2)

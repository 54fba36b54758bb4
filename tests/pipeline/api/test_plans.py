"""Checking, planning, stopping, documents, re-planning and an order of one's own."""

import json
import re
import time

import pytest

from railcrane.pipeline.report.documents import PAPERS
from railcrane.pipeline.run.folder import DOCUMENTS
from tests.pipeline.manifest.test_portbase import TRAIN as COMPOSITION
from tests.support.board import TRAIN, text_of
from tests.support.integrator import API, PLANS, ROWS, bundled_rows
from tests.support.running import logged, railcrane, result_in, run

CHECKS = f"{API}/checks"
ENDLESS = {"work_limit": None, "time_limit": 600}


def times_of(plan):
    return {row["container"]: (row["start_s"], row["end_s"]) for row in plan["schedule"]}


def test_a_plan_is_the_run_that_the_command_line_makes(api, tmp_path):
    settings = {"alpha": 0.3, "crane": {"handling_s": 60}, "crane.travel_s": 20}
    plan = api.plan(rows=ROWS, settings=settings)
    (tmp_path / "train.csv").write_text(TRAIN)
    typed = "alpha=0.3", "crane.handling_s=60", "crane.travel_s=20", "work_limit=0.02"
    run(tmp_path / "run", f"manifest={tmp_path / 'train.csv'}", *typed)
    assert (plan["state"], plan["result"]) == ("done", result_in(api.folder_of(plan)))
    assert plan["result"]["objective"] == result_in(tmp_path / "run")["objective"]
    assert plan["schedule"] == json.loads((tmp_path / "run" / "schedule.json").read_bytes())


@pytest.mark.slow
def test_it_is_logged_has_each_document_and_can_be_repeated(integrator, tmp_path):
    api = integrator("tracking=mlflow", f"tracking.uri={tmp_path / 'mlflow.db'}")
    settings = {"name": "V1", "allow.left_behind": True, "line_tenants": {"BLUE": "Aram"}}
    plan = api.plan(composition=COMPOSITION, settings=settings)
    documents = api.get(f"{plan['url']}/documents").json["documents"]
    # No truck has a time, so there are no turns to list.
    assert {each["name"] for each in documents} == set(DOCUMENTS) - {"trucks.csv", "stock.csv"}
    for each in documents:
        reply, path = api.get(each["url"]), api.folder_of(plan) / each["name"]
        assert (reply.status_code, path.exists()) == (200, each["name"] not in PAPERS)
        assert each["name"] in PAPERS or reply.data == path.read_bytes()
    assert api.get(f"{plan['url']}/documents/train-composition.json").json == COMPOSITION
    for name in ("config.yaml", "run.json", "page.json", "..", "input"):
        assert api.get(f"{plan['url']}/documents/{name}").status_code == 404
    api.restart()
    _, (logged_run,) = logged(tmp_path, database="mlflow.db")
    assert logged_run.data.metrics["objective"] == plan["result"]["objective"]
    railcrane(tmp_path, "rerun", api.folder_of(plan), "tracking=none", "hydra.run.dir=again")
    assert result_in(tmp_path / "again")["objective"] == plan["result"]["objective"]


def test_a_plan_whose_trucks_have_times_has_their_turns_as_a_document(api):
    plan = api.plan(rows=bundled_rows("stacks"))
    served = api.get(f"{plan['url']}/documents/trucks.csv").data
    assert served == (api.folder_of(plan) / "trucks.csv").read_bytes()


def test_the_page_shows_a_plan_that_has_no_clock(api):
    plan = api.plan(rows=ROWS[:1], settings={"name": "V1"})
    assert re.search("V1 .* Done in 1 min 10 s", text_of(api.client.get("/").text))
    for path in ("", "/orders/1"):
        shown = api.client.get(f"/plans/{plan['id']}{path}", follow_redirects=True)
        assert "V1" in text_of(shown.text)
    page = f"/plans/{api.plan(rows=ROWS, settings={'deadline_s': 100})['id']}"
    assert "cannot be met" in text_of(api.client.get(page, follow_redirects=True).text)


def test_it_is_the_same_when_first_done_and_after_a_restart(api):
    address = api.post(rows=ROWS, settings={"start_time": "14:00"}).location
    early = api.get(f"{address}?wait=30").json
    api.restart()
    assert (early["state"], early["standing"], early) == ("done", "in_force", api.get(address).json)


def test_it_can_be_followed_and_stopped_with_its_best_plan(api):
    first = api.post(rows=bundled_rows("tenfold"), settings=ENDLESS).location
    second = api.post(rows=ROWS).location
    while not (api.get(first).json["progress"] or {}).get("objective"):
        time.sleep(0.02)
    seen = api.get(f"{first}?wait=0.01").json
    assert (seen["state"], api.get(second).json["state"]) == ("solving", "queued")
    assert api.get(f"{API}/health").json["unfinished"] == 2
    assert api.get(f"{first}/documents").json["code"] == "not_done"
    assert api.post(f"{second}/revisions").status_code == 409
    for address in (second, first):
        assert api.post(f"{address}/stop").status_code == 202
    api.wait()
    stopped = api.get(first).json
    assert (stopped["result"]["interrupted"], len(stopped["schedule"])) == (True, 440)
    assert stopped["result"]["objective"] <= seen["progress"]["objective"]
    assert len(api.get(second).json["schedule"]) == len(ROWS)
    assert api.post(f"{first}/stop").json == stopped


def test_a_day_with_no_plan_is_done_and_says_why(api):
    plan = api.plan(rows=ROWS, settings={"deadline_s": 100})
    assert (plan["state"], plan["result"]["status"], plan["schedule"]) == ("done", "infeasible", [])
    assert plan["result"]["ways_out"][0]["allow"] == ["late"]
    assert api.post(f"{plan['url']}/revisions").json["code"] == "no_schedule"


def test_the_terminals_file_holds_unless_the_request_says_otherwise(integrator, tmp_path):
    (tmp_path / "terminal.yaml").write_text("alpha: 0.2\ndeadline_s: 10\nsolver: ga\n")
    settings = {"start_time": "14:00", "departure": "18:00", "solver": "cpsat-cold"}
    result = integrator().plan(rows=ROWS[:1], settings=settings)["result"]
    assert (result["alpha"], result["solver"], result["finish_time"]) == (0.2, "cpsat", "14:01:10")
    assert result["start_objective"] is None


@pytest.mark.parametrize("address", [PLANS, CHECKS])
def test_faults_have_their_codes_rows_and_columns(api, address):
    rows = [ROWS[0], ROWS[1] | {"weight_t": "heavy"}, {"move": "laod", "container": "X"}]
    reply = api.post(address, rows=rows)
    assert (reply.status_code, reply.mimetype) == (422, "application/problem+json")
    assert (reply.json["status"], reply.json["title"][:13]) == (422, "Unprocessable")
    places = [(x["code"], x["row"], x["column"], x["pointer"]) for x in reply.json["findings"]]
    assert places == [
        ("not_a_number", 2, "weight_t", "/rows/1/weight_t"),
        ("not_a_move", 3, "move", "/rows/2/move"),
    ]
    assert not list(api.state.store.upload_ids())


def test_a_check_counts_and_warns_in_the_language_asked_for(api):
    rows = [ROWS[0], ROWS[1] | {"payload_t": "TBA"}]
    found = api.post(CHECKS, rows=rows, settings={"language": "ko"}).json
    assert (found["lifts"], found["wagons"], found["tenants"], found["order"]) == (2, 2, 1, None)
    (warning,) = (each for each in found["findings"] if each["code"] == "placeholder")
    assert (warning["severity"], warning["pointer"]) == ("warning", "/rows/1/payload_t")
    assert "2행" in warning["message"]
    assert api.get(PLANS).json["plans"] == []


@pytest.mark.parametrize(
    ("body", "code", "pointer"),
    [
        ({}, "missing", "/rows"),
        ({"rows": []}, "empty", "/rows"),
        ({"rows": "train.csv"}, "list_type", "/rows"),
        ({"rows": [1]}, "value_error", "/rows/0"),
        ({"rows": ROWS, "manifest": "a.csv"}, "extra_forbidden", "/manifest"),
        ({"rows": ROWS, "settings": ["alpha=1"]}, "value_error", "/settings"),
        ({"rows": ROWS, "settings": {"alpha": 2}}, "bad_setting", "/settings/alpha"),
        ({"rows": ROWS, "settings": {"alhpa": 1}}, "bad_setting", "/settings/alhpa"),
        ({"rows": ROWS, "settings": {"noise": "loud"}}, "bad_setting", "/settings/noise"),
        ({"rows": ROWS, "settings": {"seed": -1}}, "bad_setting", "/settings/seed"),
        ({"rows": ROWS, "settings": {"solver": "milp"}}, "bad_setting", "/settings/solver"),
        ({"rows": ROWS, "settings": {"memory_mb": 50}}, "limit_too_low", "/settings/memory_mb"),
        (
            {"rows": ROWS, "settings": {"crane": {"count": 0}}},
            "bad_setting",
            "/settings/crane/count",
        ),
        ({"rows": ROWS, "order": [{"container": "Z"}]}, "unlisted_container", "/order/0/container"),
        ({"composition": {"wagons": []}}, "missing", "/composition"),
        (
            {"composition": {"trainComposition": {"wagons": [1]}}},
            "not_portbase",
            "/composition/trainComposition/wagons/0",
        ),
        (
            {"composition": COMPOSITION, "rows": [{"container": "A", "size": 20}]},
            "differs_from",
            "/rows/0/size",
        ),
    ],
)
def test_a_refusal_points_into_the_request(api, body, code, pointer):
    assert api.refusal(**body) == [(code, pointer)]


def test_an_order_of_ones_own_is_timed_or_its_broken_rule_is_named(api):
    plan = api.plan(rows=ROWS)
    verdict = api.post(CHECKS, rows=ROWS, order=plan["schedule"]).json["order"]
    assert (verdict["valid"], verdict["objective"]) == (True, plan["result"]["objective"])
    assert verdict["schedule"] == plan["schedule"]
    unloads = [{"container": name} for name in "ABCDE"]
    loads = [{"container": name, "wagon": at} for name, at in zip("KLM", (1, 6, 9), strict=True)]
    verdict = api.post(CHECKS, rows=ROWS, order=unloads + loads).json["order"]
    assert (verdict["valid"], verdict["schedule"]) == (False, None)
    assert [fault["rule"] for fault in verdict["violations"]] == ["payload"]


def test_an_order_can_be_compared_with_or_kept(api):
    order = [{"container": name} for name in "ACB"]
    compared = api.plan(rows=ROWS[:3], order=order)["result"]
    kept = api.plan(rows=ROWS[:3], order=order, settings={"keep_plan": True})
    assert compared["objective"] < compared["own_plan_objective"] == kept["result"]["objective"]
    assert list(times_of(kept)) == list("ACB")


def test_lifts_made_keep_their_times_through_each_revision(api):
    first = api.plan(rows=ROWS, settings={"start_time": "14:00", "alpha": 0.3})
    one, two, three = first["schedule"][:3]
    late = [row | {"ready_s": "14:40"} if row["container"] == "M" else row for row in ROWS]
    done = [{"container": two["container"], "end_s": 300}, one]
    second = api.plan(f"{first['url']}/revisions", done=done, rows=late, settings={"now": "14:06"})
    assert (second["revises"], second["result"]["revision"]) == (first["id"], 1)
    assert list(times_of(second).values())[:2] == [(one["start_s"], one["end_s"]), (230, 300)]
    assert (second["schedule"][2]["start_s"] >= 360, times_of(second)["M"][0] >= 2400) == (
        True,
    ) * 2
    assert not [each for each in second["findings"] if each["code"] == "seconds_count"]
    api.restart()
    done = [one, {"container": second["schedule"][2]["container"]}]
    third = api.plan(f"{second['url']}/revisions", done=done, settings={"now": 900})
    assert third["schedule"][:3] == second["schedule"][:3]
    assert (third["schedule"][3]["start_s"] >= 900, times_of(third)["M"][0] >= 2400) == (True,) * 2
    assert (third["result"]["revision"], third["result"]["alpha"]) == (2, 0.3)
    assert api.get(first["url"]).json["schedule"][2] == three


def test_a_revision_needs_no_lift_to_have_been_made(api):
    second = api.plan(f"{api.plan(rows=ROWS)['url']}/revisions", settings={"now": 500})
    assert (len(second["schedule"]), second["schedule"][0]["start_s"]) == (len(ROWS), 500)
    assert "none_made" not in [each["code"] for each in second["findings"]]


def test_lifts_may_be_made_out_of_turn_and_in_another_place(api):
    first = api.plan(rows=ROWS)
    done = [
        {"container": "M", "wagon": 6, "start_s": 100, "end_s": 170},
        {"container": "D", "start_s": 0, "end_s": 80},
    ]
    second = api.plan(f"{first['url']}/revisions", done=done)
    made = [(row["container"], row["wagon"], row["end_s"]) for row in second["schedule"][:2]]
    assert made == [("D", 6, 80), ("M", 6, 170)]


def test_a_composition_is_revised_with_its_second_list(api):
    first = api.plan(composition=COMPOSITION, rows=[{"container": "K", "tenant": "P"}])
    rows = [{"container": "K", "tenant": "P", "ready_s": 2000}]
    second = api.plan(f"{first['url']}/revisions", rows=rows, done=first["schedule"][:1])
    assert times_of(second)["K"][0] >= 2000
    assert api.get(f"{second['url']}/documents/train-composition.json").json == COMPOSITION


@pytest.mark.parametrize(
    ("done", "code", "pointer"),
    [
        ([{"container": "A"}, {"container": "Z"}], "unlisted_container", "/done/1/container"),
        ([{"container": "A", "ended": 5}], "unknown_key", "/done/0/ended"),
        ([{"container": "A", "wagon": 9}], "made_elsewhere", "/done/0/wagon"),
        ([{"container": "A", "end_s": "soon"}], "not_a_number", "/done/0/end_s"),
        ([{"container": "A"}, {"container": "A"}], "made_twice", "/done/1/container"),
        ([{}], "blank", "/done/0/container"),
        ([{"container": "A", "move": "cancelled"}], "not_a_move", "/done/0/move"),
    ],
)
def test_a_wrong_report_is_refused_at_its_place(api, done, code, pointer):
    assert (code, pointer) in api.refusal(f"{api.plan(rows=ROWS)['url']}/revisions", done=done)


@pytest.mark.parametrize("name", ["schedule.csv", "schedule.json", "result.json", "run.json"])
def test_a_plan_whose_files_are_spoilt_is_not_handed_out(api, name):
    plan = api.plan(rows=ROWS)
    (api.folder_of(plan) / name).write_text("step")
    api.restart()
    spoilt = api.get(plan["url"]).json
    assert (spoilt["state"], spoilt["schedule"]) == ("failed", None)
    assert "damaged" in spoilt["failure"]
    assert api.get(f"{plan['url']}/documents/tenants.csv").status_code == 409


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("schedule.json", '"start_s": 0', '"start_s": 1'),
        ("result.json", '"alpha": 0.5', '"alpha": 0.4'),
        ("train-composition.json", '"outgoingCargo"', '"otherCargo"'),
    ],
)
def test_nor_is_one_whose_json_is_edited_and_still_looks_right(api, name, old, new):
    plan = api.plan(composition=COMPOSITION, settings={"alpha": 0.5})
    path = api.folder_of(plan) / name
    written = path.read_bytes()
    path.write_bytes(written.replace(old.encode(), new.encode()))
    assert api.get(plan["url"]).json["state"] == "failed"
    assert api.get(f"{plan['url']}/documents/{name}").status_code == 409
    path.write_bytes(written)
    assert api.get(plan["url"]).json == plan


def test_a_removed_run_says_so_and_not_why_it_had_no_plan(api):
    plan = api.plan(rows=ROWS, settings={"deadline_s": 100})
    api.restart()
    (api.folder_of(plan) / "run.json").unlink()
    assert "removed" in api.get(plan["url"]).json["failure"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("train", "settings"),
    [
        ("twin-lift", {"crane.twin_lift": True}),
        ("double-stack", {"crane.count": 2, "start_time": "23:50"}),
        ("stacks", {"crane.speed_m_min": 100}),
        ("three-trains", {"allow.late": True}),
    ],
)
def test_any_yard_is_revised_from_lifts_that_were_slower(api, train, settings):
    first = api.plan(rows=bundled_rows(train), settings=settings)
    made = [row for row in first["schedule"] if row["start_s"] < 1200]
    done = [row | {edge: 1.5 * row[edge] for edge in ("start_s", "end_s")} for row in made]
    second = api.plan(f"{first['url']}/revisions", done=done[::-1], settings={"now": 2400})
    past, rest = second["schedule"][: len(made)], second["schedule"][len(made) :]
    assert times_of({"schedule": past}) == times_of({"schedule": done})
    assert min(row["start_s"] for row in rest) >= 2400
    assert len(second["schedule"]) == len(first["schedule"])


def test_a_question_is_a_finding_whose_answers_are_settings(integrator):
    api = integrator()
    rows = [*ROWS[:-1], ROWS[-1] | {"status": "Zoll offen"}]
    (finding,) = api.post(rows=rows).json["findings"]
    assert (finding["code"], finding["pointer"]) == (
        "unknown_status",
        f"/rows/{len(rows) - 1}/status",
    )
    assert {"statuses": {"Zoll offen": "hold"}} in finding["answers"]
    assert api.plan(rows=rows, settings=finding["answers"][0])["state"] == "done"


def test_only_the_plan_in_force_can_be_revised(api):
    first = api.plan(rows=ROWS)
    second = api.plan(f"{first['url']}/revisions", done=first["schedule"][:2])
    again = api.post(f"{first['url']}/revisions")
    assert (again.status_code, again.json["code"]) == (409, "not_in_force")
    assert second["url"] in again.json["detail"]
    assert (api.get(first["url"]).json["standing"], second["standing"]) == ("replaced", "in_force")


def test_a_revision_that_has_no_plan_leaves_no_trace(api):
    first = api.plan(rows=ROWS, settings={"deadline_s": 2000})
    late = {"kind": "tenant_delayed", "tenant": "P", "ready_s": 5000}
    assert api.plan(f"{first['url']}/revisions", events=[late])["schedule"] == []
    assert api.plan(f"{first['url']}/revisions")["schedule"] == first["schedule"]


@pytest.mark.parametrize(
    ("event", "code"),
    [
        ({"kind": "lift_made", "container": "Z"}, "unlisted_container"),
        ({"kind": "lift_made", "container": "A", "ended": 5}, "unexpected_keyword_argument"),
        ({"kind": "lift_made", "container": "A", "end_s": -5}, "value_error"),
        ({"kind": "rain"}, "union_tag_invalid"),
    ],
)
def test_a_wrong_event_is_refused(api, event, code):
    ((found, pointer),) = api.refusal(f"{api.plan(rows=ROWS)['url']}/revisions", events=[event])
    assert (found, pointer.startswith("/events")) == (code, True)

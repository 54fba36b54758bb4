"""The API lets no one in. Nothing here listens on any address but loopback."""

import http.client
import json
import os
from urllib.parse import urlsplit

import pytest
from hypothesis import HealthCheck, given
from hypothesis import settings as property_settings
from hypothesis import strategies as st

from railcrane.pipeline.settings.terminal_file import flattened
from railcrane.pipeline.web import server
from railcrane.pipeline.web.api import routes
from railcrane.pipeline.web.api.asking import NOT_BY_REQUEST
from railcrane.pipeline.web.guards import LARGEST_REQUEST, Access
from railcrane.solvers.model.errors import InputError
from tests.pipeline.manifest.test_json_rows import VALUES
from tests.support.integrator import API, PLANS, ROWS, TOKEN, WITH_TOKEN, description
from tests.support.running import config_of, railcrane, serving

HEALTH = f"{API}/health"
FOR_OTHERS = Access("192.0.2.1", TOKEN, is_api_only=True)
OPERATIONS = [(method, path) for path, own in description()["paths"].items() for method in own]


@pytest.fixture
def listened_on(monkeypatch, tmp_path):
    """What `serve` would listen on. It is stopped before it opens any socket."""
    hosts = []

    def listen(host, _):
        hosts.append(host)
        raise InputError("stopped")

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(server, "_listen", listen)
    monkeypatch.delenv("RAILCRANE_TOKEN", raising=False)
    return hosts


@pytest.mark.parametrize(
    ("arguments", "token", "words"),
    [
        ("--host 0.0.0.0", "", "needs a token in RAILCRANE_TOKEN"),
        ("--host ::", " ", "needs a token in RAILCRANE_TOKEN"),
        ("--api-only", "", "needs a token in RAILCRANE_TOKEN"),
        ("--host terminal.example", TOKEN, "must be an IP address"),
        ("--host 192.0.2.1", "비밀", "must be ASCII"),
        ("--host 192.0.2.1 --open", TOKEN, "no page to show"),
    ],
)
def test_a_wrong_start_opens_no_socket(listened_on, monkeypatch, capsys, arguments, token, words):
    monkeypatch.setenv("RAILCRANE_TOKEN", token)
    assert (server.serve(arguments.split()), listened_on) == (2, [])
    assert words in " ".join(capsys.readouterr().err.split())


def test_loopback_is_the_default_and_any_other_address_has_only_the_api(listened_on, monkeypatch):
    server.serve([])
    assert listened_on == ["127.0.0.1"]
    for host in ("localhost", "::1", "127.0.0.2"):
        assert not server._access(host, False).is_api_only
    monkeypatch.setenv("RAILCRANE_TOKEN", TOKEN)
    access = server._access("192.0.2.1", False)
    assert (access, TOKEN in repr(access)) == (FOR_OTHERS, False)
    assert "RAILCRANE_TOKEN" not in os.environ


@pytest.mark.parametrize("access", [FOR_OTHERS, Access(token=TOKEN)], ids=["others", "loopback"])
def test_every_operation_needs_the_token(integrator, access):
    api = integrator(access=access)
    wrong = "", "Bearer", f"Bearer {TOKEN[:-1]}", f"Bearer {TOKEN}x", f"Basic {TOKEN}", "Bearer é"
    for method, path in OPERATIONS:
        for header in wrong:
            reply = api.send(method, f"{path}?token={TOKEN}", headers={"Authorization": header})
            assert (reply.status_code, reply.headers["WWW-Authenticate"][:6]) == (401, "Bearer")
        assert api.send(method, path, headers=WITH_TOKEN).status_code != 401
    assert api.client.get("/").status_code == (401 if access.is_api_only else 200)


def test_for_other_machines_there_is_no_page_and_the_server_may_have_any_name(integrator):
    api = integrator(access=FOR_OTHERS)
    assert all(
        rule.rule.startswith(f"{API}/") for rule in api.client.application.url_map.iter_rules()
    )
    assert api.get("/", headers=WITH_TOKEN).json["code"] == "not_found"
    named = WITH_TOKEN | {"Host": "cranes.example"}
    assert api.get(HEALTH, headers=named).status_code == 200
    assert api.get(HEALTH, headers=named | {"Origin": "https://other.example"}).status_code == 403


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.example"},
        {"Origin": "http://other.example"},
        {"Origin": "null"},
        {"Origin": "http://localhost.other.example"},
        {"Referer": "http://other.example/"},
        {"Sec-Fetch-Site": "cross-site"},
    ],
)
def test_other_sites_are_turned_away(api, headers):
    for method in ("GET", "POST", "OPTIONS"):
        reply = api.send(method, PLANS, json={"rows": ROWS}, headers=headers)
        assert (reply.status_code, reply.json["code"]) == (403, "other_site")
        assert "Access-Control-Allow-Origin" not in reply.headers


@pytest.mark.parametrize(
    "name", [*NOT_BY_REQUEST, "hydra.run.dir", "tracking.uri", "instance.seed"]
)
def test_a_request_names_no_file_and_no_address(api, name):
    refused = api.refusal(rows=ROWS, settings={name: "elsewhere"})
    assert refused == [("not_by_request", f"/settings/{name.partition('.')[0]}")]


@pytest.mark.parametrize(
    "settings",
    [
        {"solver": {"name": "milp", "export": "model.lp"}},
        {"solver.export": "model.lp"},
        {"solver": "../config"},
        {"+alpha": 0.1},
        {"~tracking": None},
        {"alpha": "${oc.env:HOME}"},
        {"timezone": "../../elsewhere"},
        {"catalogue": {}},
    ],
)
def test_nor_does_it_reach_hydra_or_a_solvers_options(api, settings):
    ((code, _),) = api.refusal(rows=ROWS, settings=settings)
    assert code == "bad_setting"


def test_its_text_stays_text(api):
    name = "../${oc.env:HOME}<b>"
    plan = api.plan(rows=[ROWS[0] | {"tenant": "=1+1"}], settings={"name": name})
    assert (plan["name"], plan["schedule"][0]["tenant"]) == (name, "=1+1")
    assert "'=1+1" in api.get(f"{plan['url']}/documents/schedule.csv").text
    assert "<b>" not in api.client.get("/").text


@pytest.mark.parametrize(
    "settings",
    [
        *({"time_limit": 601}, {"work_limit": 601}, {"memory_mb": 2001}, {"workers": 1024}),
        *({"name": "n" * 121}, {"warnings": ["w" * 100_000]}),
    ],
    ids=lambda settings: next(iter(settings)),
)
def test_limits_are_the_servers(api, settings):
    assert [code for code, _ in api.refusal(rows=ROWS, settings=settings)] == ["above_limit"]


@pytest.mark.parametrize(
    ("data", "media_type", "status", "words"),
    [
        (b'{"rows": []}', "text/plain", 415, "application/json"),
        (b"rows=1", "application/x-www-form-urlencoded", 415, "application/json"),
        (b"", "application/json", 400, "line 1"),
        (b'{"rows": "\xff"}', "application/json", 400, "UTF-8"),
        (b"[" * 1_000_000, "application/json", 400, "16 levels"),
        (b'{"rows": [], "rows": []}', "application/json", 400, "twice"),
        (b"[]", "application/json", 422, "The request"),
        (b'{"rows": [' + b"{}," * 10_000 + b"{}]}", "application/json", 422, "10000"),
        (b" " * (LARGEST_REQUEST + 1), "application/json", 413, "5 MB"),
    ],
    ids=range(9),
)
def test_a_body_of_the_wrong_kind_or_size_is_refused(api, data, media_type, status, words):
    reply = api.send("POST", PLANS, data=data, content_type=media_type)
    assert (reply.status_code, reply.json["status"]) == (status, status)
    assert words in reply.json["detail"]


def test_every_other_error_is_a_problem_too(api, monkeypatch):
    assert api.get(f"{PLANS}/..").json["code"] == "not_found"
    assert api.get("/api/v2/plans").json["code"] == "not_found"
    reply = api.send("DELETE", PLANS)
    assert (reply.json["code"], "POST" in reply.headers["Allow"]) == ("wrong_method", True)
    monkeypatch.setattr(routes, "READING_WAIT_S", 0)
    with routes._readers, routes._readers:
        assert api.post(rows=ROWS).json["code"] == "busy"
    monkeypatch.setattr(routes, "app_state", None)
    assert api.client.get(PLANS).json["code"] == "server_fault"


@pytest.mark.slow
def test_a_real_server_refuses_unread_and_leaves_its_token_nowhere(tmp_path, monkeypatch):
    def send(method, path, body=None, **headers):
        connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=120)
        own = {"Content-Type": "application/json"} | headers
        connection.request(method, path, body and json.dumps(body), own)
        with connection.getresponse() as reply:
            return reply.status, json.load(reply)

    monkeypatch.setenv("RAILCRANE_TOKEN", TOKEN)
    monkeypatch.setenv("RAILCRANE_LOG", str(tmp_path / "log.txt"))
    with serving(tmp_path, "--api-only", never_says=TOKEN) as address:
        assert send("GET", HEALTH, Authorization=f"Bearer {TOKEN}x")[0] == 401
        assert send("GET", "/", **WITH_TOKEN)[0] == 404
        status, problem = send("POST", PLANS, **{"Content-Length": str(10**10)})
        assert (status, problem["code"]) == (413, "too_large")
        _, plan = send("POST", PLANS, {"rows": ROWS}, **WITH_TOKEN)
        while send("GET", f"{plan['url']}?wait=30", **WITH_TOKEN)[1]["state"] != "done":
            pass
    railcrane(tmp_path, "bug-report", "report.txt")
    files = [path for path in tmp_path.rglob("*") if path.is_file()]
    assert {"mlflow.db", "report.txt", "run.json"} <= {path.name for path in files}
    assert [path for path in files if TOKEN.encode() in path.read_bytes()] == []


SETTINGS = [
    name for name, _ in flattened(config_of()) if name.partition(".")[0] not in NOT_BY_REQUEST
]
TABLE_KEYS = [
    "tracks.A",
    "wagon_types.A",
    "sizes.A",
    "synonyms.container",
    "fleet.1",
    "crane",
    "units",
]
ODD = st.sampled_from(["14:00", "25:61", "", "²", 10**30, -1, 1e300, [[1, 2]], {"wagon_ft": 60}])


@given(st.dictionaries(st.sampled_from(SETTINGS + TABLE_KEYS), VALUES | ODD, max_size=2))
@property_settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
def test_no_value_of_a_setting_is_a_server_error(api, settings):
    rows = [*ROWS, {"container": "N", "ready_s": "14:30"}]
    body = json.dumps({"rows": rows, "settings": {"start_time": "14:00"} | settings})
    reply = api.send("POST", f"{API}/checks", data=body, content_type="application/json")
    assert reply.status_code in (200, 400, 422)


def test_the_token_covers_the_pages_of_all_that_the_api_has_made(integrator):
    api = integrator(access=Access(token=TOKEN))
    body = {"rows": ROWS}
    plan_id = api.send("POST", PLANS, json=body, headers=WITH_TOKEN).json["id"]
    api.wait()
    upload = api.state.store.upload_of(plan_id)
    pages = [f"/plans/{plan_id}{rest}" for rest in ("", "/files/schedule.csv", "/orders/1")]
    for page in (*pages, f"/trains/{upload}", f"/shifts/{upload}", f"/plans/{plan_id}/progress"):
        assert api.client.get(page).status_code == 401
    assert api.client.post(f"/plans/{plan_id}/stop").status_code == 401
    assert {api.client.get(page, headers=WITH_TOKEN).status_code for page in pages} == {200}
    assert plan_id in api.client.get("/", headers=WITH_TOKEN).text
    assert plan_id not in api.client.get("/").text
    for path in api.root.rglob("*"):
        os.utime(path, (0, 0))
    assert "Nothing is older" in api.client.get("/clear?days=1").text


def test_headers_and_addresses_are_as_the_rfcs_have_them(integrator):
    api = integrator()
    assert api.post(key='"k"', rows=ROWS).location == api.post(key="k", rows=ROWS).location
    assert api.client.get(f"{API}//health").status_code == 404
    api.state.jobs.close()
    refusal = integrator(access=FOR_OTHERS).get(HEALTH)
    assert refusal.headers["WWW-Authenticate"].startswith('Bearer realm="')

"""Each accepted request makes one plan, though clients repeat it and the server dies."""

import errno
import itertools
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx
import pytest

from railcrane.pipeline.service import jobs
from tests.pipeline.api.test_plans import ENDLESS
from tests.support.integrator import PLANS, ROWS, bundled_rows
from tests.support.running import logged, serving, start_page, wait_for


def listed(api):
    return [plan["id"] for plan in api.get(f"{PLANS}?limit=100").json["plans"]]


def test_a_repeated_key_makes_one_plan_even_at_once_and_after_a_restart(api):
    with ThreadPoolExecutor(6) as clients:
        replies = list(clients.map(lambda _: api.post(key="k", rows=ROWS), range(6)))
    api.wait()
    api.restart()
    replies.append(api.post(key="k", rows=[dict(reversed(row.items())) for row in ROWS]))
    assert {(reply.status_code, reply.json["id"]) for reply in replies} == {(202, *listed(api))}
    assert replies[-1].json["state"] == "done"
    assert api.post(key="k", rows=ROWS[:2]).json["code"] == "key_reused"
    assert api.post(f"{replies[0].location}/revisions", key="k").json["code"] == "key_reused"
    assert api.post(key="k" * 256, rows=ROWS).status_code == 400
    api.post(rows=ROWS)
    assert len(listed(api)) == 2


def test_a_refused_request_does_not_use_its_key_up(api):
    assert api.post(key="k", rows=[]).status_code == 422
    assert api.post(key="k", rows=ROWS).status_code == 202


def test_of_twenty_at_once_each_gets_its_own_plan_or_is_told_when_to_try_again(api):
    def ask(number):
        return api.post(key=str(number), rows=[{"container": f"C{number}", "wagon": 1}])

    with api.state.jobs.turn, ThreadPoolExecutor(20) as clients:
        replies = dict(enumerate(clients.map(ask, range(20))))
        accepted = {number: reply for number, reply in replies.items() if reply.status_code == 202}
        assert len(accepted) in (jobs.MOST_WAITING, jobs.MOST_WAITING + 1)
        for reply in (replies[number] for number in replies.keys() - accepted.keys()):
            assert (reply.status_code, reply.json["code"]) == (429, "queue_full")
            assert int(reply.headers["Retry-After"]) >= 1
        assert ask(min(accepted)).status_code == 202
    api.wait()
    for number, reply in accepted.items():
        assert api.get(reply.location).json["schedule"][0]["container"] == f"C{number}"
    assert len(listed(api)) == len(accepted)


def test_pages_give_each_plan_once_and_none_of_the_planners(api):
    made = [api.plan(rows=ROWS[:1])["id"] for _ in range(5)]
    train = api.client.post("/trains", data={"example": "data05"}).location
    of_the_page = api.client.post(f"{train}/plan", data={"start": "14:00"}).location
    pages = [api.get(f"{PLANS}?limit=2").json]
    while pages[-1]["next"]:
        pages.append(api.get(pages[-1]["next"]).json)
    ids = [[plan["id"] for plan in page["plans"]] for page in pages]
    assert (list(map(len, ids)), [*itertools.chain(*ids)]) == ([2, 2, 1], sorted(made)[::-1])
    assert api.get(f"/api/v1{of_the_page}").status_code == 404
    for query in ("limit=0", "limit=101", "before=..", "page=2"):
        assert api.get(f"{PLANS}?{query}").status_code == 400


def test_a_server_that_closes_leaves_the_waiting_plans_whole_to_the_next(api):
    running = api.post(rows=bundled_rows("tenfold"), settings=ENDLESS).location
    waiting = api.post(rows=ROWS).location
    while api.get(running).json["state"] == "queued":
        pass
    api.restart()
    api.wait()
    stopped = [api.get(each).json["result"]["interrupted"] for each in (running, waiting)]
    assert stopped == [True, False]


def test_a_plan_that_was_saved_and_not_yet_issued_is_issued_by_the_next_server(api, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(jobs.Jobs, "_conclude", lambda *_: None)  # as if it was killed just then
        saved = api.plan(rows=ROWS)
    monkeypatch.setattr(jobs, "run_job", None)
    api.restart()
    again = api.get(saved["url"]).json
    assert (saved["standing"], again) == ("draft", saved | {"standing": "in_force"})


def test_a_request_that_keeps_ending_the_server_fails_and_the_next_is_planned(api, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(jobs, "run_job", lambda *_, **__: 1 / 0)  # like a kill, it leaves no record
        address = api.post(rows=ROWS).location
        for _ in range(jobs.MOST_ATTEMPTS - 1):
            api.wait()
            api.restart()
        api.wait()
    api.restart()
    assert api.plan(rows=ROWS)["state"] == "done"
    plan = api.get(address).json
    assert (plan["state"], plan["failure"]) == ("failed", jobs.GIVEN_UP)


@pytest.mark.parametrize("writes_before", range(7))
def test_a_full_disk_refuses_the_request_or_fails_its_plan(api, monkeypatch, writes_before):
    write_bytes, count = Path.write_bytes, itertools.count()

    def fill_up(path, data):
        if next(count) >= writes_before:
            raise OSError(errno.ENOSPC, "No space left on device")
        return write_bytes(path, data)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", fill_up)
        reply = api.post(key="k", rows=ROWS)
        api.wait()
        if reply.status_code == 202:
            plan = api.get(reply.location).json
            assert (plan["state"], "disk" in plan["failure"]) == ("failed", True)
            return
    assert (reply.status_code, str(api.root) in reply.text, listed(api)) == (507, False, [])
    assert api.plan(key="k", rows=ROWS)["state"] == "done"
    api.restart()
    assert len(listed(api)) == 1


@pytest.mark.slow
def test_accepted_requests_outlast_a_killed_server_and_are_logged_once(tmp_path):
    def ask(client, number):
        settings = {"time_limit": 2, "name": f"train {number}"}
        body = {"rows": ROWS if number else bundled_rows("long-train"), "settings": settings}
        return client.post(PLANS, json=body, headers={"Idempotency-Key": str(number)})

    process, address = start_page(tmp_path)
    with httpx.Client(base_url=address, timeout=120, trust_env=False) as client:
        plans = [ask(client, number).headers["Location"] for number in range(3)]
        wait_for(lambda: client.get(plans[0]).json()["state"] != "queued", process)
    process.kill()
    process.communicate()
    with (
        serving(tmp_path) as address,
        httpx.Client(base_url=address, timeout=120, trust_env=False) as client,
    ):
        assert ask(client, 1).headers["Location"] == plans[1]
        for plan in plans:
            while (state := client.get(plan, params={"wait": 30}).json()["state"]) != "done":
                assert state != "failed"
    names = sorted(run.info.run_name[:7] for run in logged(tmp_path)[1])
    assert names == ["train 0", "train 1", "train 2"]

"""A page that runs for weeks: damaged runs, a full disk, many plans, and clearing the old ones."""

import errno
import os
import re
import shutil
import sqlite3
import sys
import time
from contextlib import closing
from urllib.request import urlopen

import psutil
import pytest

from railcrane.pipeline.cli.commands import dispatch
from railcrane.pipeline.disk.faults import SaveError
from railcrane.pipeline.disk.record import Record
from railcrane.pipeline.run.folder import RunFolder
from railcrane.pipeline.service import jobs
from railcrane.pipeline.web import home_pages
from tests.support.board import TRAIN, Planner, text_of
from tests.support.running import logged, railcrane, serving, start_page, wait_for

DAY_S = 86_400
NOT_NEEDED = ("result.json", "config.yaml", "input/manifest.csv")
"""Without these, a plan can still be checked."""
NO_ROOM = "There is no room on the disk"


def listed(planner, address="/"):
    reply = planner.client.get(address)
    assert reply.status_code == 200
    return re.findall(r'href="/plans/([^"]+)"', reply.text), reply.text


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [*("run.json", "page.json", "schedule.csv", "problem.json", "plan.json"), *NOT_NEEDED],
)
@pytest.mark.parametrize("content", [b"", None])
def test_one_damaged_run_is_marked_and_the_others_show(planner, name, content):
    spoilt = planner.open().shift.in_force
    whole = planner.open().shift.in_force
    path = planner.state.store.folder_of(spoilt) / name
    path.write_bytes(
        b"{}" if content is None and name in ("run.json", "result.json", "page.json") else b""
    )
    planner.restart()
    ids, page = listed(planner)
    assert (set(ids), page.count("Its files are damaged")) == ({spoilt, whole}, 1)
    assert planner.client.get(f"/plans/{whole}").status_code == 200
    reply = planner.client.get(f"/plans/{spoilt}")
    assert reply.status_code == (200 if name in NOT_NEEDED else 422)
    assert re.search("is damaged|has been changed|it is empty", text_of(reply.text))


def test_a_shift_goes_on_from_a_plan_whose_result_is_damaged(planner):
    planner.open().set("done", "on", next(iter(planner.lifts())))
    (planner.state.store.folder_of(planner.shift.in_force) / "result.json").write_bytes(b"")
    assert "result.json is damaged" in planner.page()
    assert planner.press("replan") == planner.issue() == []
    assert "result.json is damaged" not in planner.page()


def test_a_plan_for_which_there_is_no_room_says_so(planner, monkeypatch):
    usage = shutil.disk_usage(planner.root)._replace(free=40_000)
    with monkeypatch.context() as full:
        full.setattr(shutil, "disk_usage", lambda _: usage)
        shift = planner.open().shift
    assert NO_ROOM in planner.client.get(f"/plans/{shift.draft_id}").text
    assert shift.in_force is None
    planner.client.post(f"{planner.train}/plan", data={"start": "14:00"})
    planner.wait()
    assert planner.shift.in_force


def fill_the_disk(*_):
    raise SaveError(errno.ENOSPC, "No space left on device", "work-order.xlsx")


@pytest.mark.parametrize("step", ["write_result", "save"])
def test_a_draft_that_cannot_be_saved_cannot_be_issued(planner, monkeypatch, step):
    in_force = planner.open().shift.in_force
    planner.set("ready", "14:30", "M")
    monkeypatch.setattr(RunFolder, step, fill_the_disk)
    planner.press("replan")
    assert NO_ROOM in planner.page()
    assert (bool(planner.issue()), planner.shift.in_force) == (True, in_force)


def test_an_upload_for_which_there_is_no_room_says_so(planner, monkeypatch):
    monkeypatch.setattr("railcrane.pipeline.store.runs.write_file", fill_the_disk)
    reply = planner.client.post("/trains", data={"cells": TRAIN})
    assert (reply.status_code, NO_ROOM in reply.text) == (507, True)


@pytest.mark.parametrize(("cut_off", "is_made"), [(2, True), (3, False)])
def test_a_plan_that_keeps_ending_the_server_is_given_up(planner, monkeypatch, cut_off, is_made):
    with monkeypatch.context() as patch:
        patch.setattr(jobs, "run_job", lambda *_: 1 / 0)  # like a kill, it leaves no record
        asked = planner.open().shift.draft_id
        for _ in range(cut_off - 1):
            planner.restart()
    for _ in range(2):
        planner.restart()
        assert (planner.shift.in_force == asked) == is_made
        assert ("not tried again" in planner.client.get(f"/plans/{asked}").text) != is_made
    assert planner.open().shift.in_force


def test_the_home_page_opens_only_the_runs_that_it_shows(planner, monkeypatch):
    first = planner.open().shift.in_force
    store = planner.state.store
    older = [f"2020-01-0{day}_12-00-0{at}-abcdef" for day in (3, 2, 1) for at in (4, 3, 2, 1)]
    for plan_id in older:
        shutil.copytree(store.folder_of(first), store.folder_of(plan_id))
    opened = []
    open_record = Record.open
    monkeypatch.setattr(Record, "open", lambda at: opened.append(at) or open_record(at))
    monkeypatch.setattr(home_pages, "PLANS_PER_PAGE", 5)
    ids, page = listed(planner)
    assert len(opened) == 6
    while link := re.search(r'id="older" href="([^"#]+)', page):
        more, page = listed(planner, link[1])
        ids += more
    assert ids == [first, *older]


def age(planner, days):
    """Make all that is stored so much older."""
    for path in planner.root.rglob("*"):
        os.utime(path, (path.stat().st_mtime - days * DAY_S,) * 2)
    with closing(sqlite3.connect(planner.root / "shifts.db")) as database, database:
        database.execute("UPDATE changes SET made_at = made_at - ?", [days * DAY_S])


@pytest.fixture
def two_shifts(tmp_path, without_documents):
    """Both are 40 days old, with a second list, but one is still being worked on."""
    planner = Planner(tmp_path / "outputs")
    old = planner.open().shift
    planner.open().export(TRAIN + "load,N,R,,40,10,,,\n")
    (planner.root / "2020-01-01" / "mine").mkdir(parents=True)
    age(planner, 40)
    planner.set("ready", "14:30", "M")
    yield planner, old
    planner.state.jobs.close()


def assert_only_the_old_one_is_gone(planner, old):
    assert listed(planner)[0] == [planner.shift.in_force]
    assert planner.client.get(f"/shifts/{old.id}").status_code == 404
    assert {path.name for path in planner.root.glob("uploads/*")} == set(planner.shift.lists)
    assert (planner.root / "2020-01-01" / "mine").exists()
    assert planner.press("replan") == planner.issue() == []


def test_the_page_names_old_shifts_and_clears_only_those_that_are_chosen(two_shifts):
    planner, old = two_shifts
    assert "Nothing is older than 41 days" in planner.client.get("/clear?days=41").text
    page = planner.client.get("/clear?days=30").text
    assert re.findall(r'name="shift" value="(\w+)"', page) == [old.id]
    assert planner.state.store.upload(old.id)[0] in page
    for days in ("0", "", "-1", "x"):
        assert planner.client.post("/clear", data={"days": days}).status_code == 422
    planner.client.post("/clear", data={"days": 30})
    assert len(listed(planner)[0]) == 2
    planner.client.post("/clear", data={"days": 30, "shift": [old.id, planner.id]})
    assert_only_the_old_one_is_gone(planner, old)


def test_the_command_clears_only_with_consent_and_not_under_a_page(two_shifts, monkeypatch, capsys):
    planner, old = two_shifts
    monkeypatch.chdir(planner.root.parent)
    assert dispatch(["clear", "--older-than", "30", "--yes"]) == 0
    assert "stay unless you add --in-force" in capsys.readouterr().out
    command = ["clear", "--older-than", "30", "--in-force"]
    assert dispatch(command) == 0
    assert re.search(rf"shift  {old.id} .*\nNothing is deleted", capsys.readouterr().out)
    with planner.state.store.claim():
        assert dispatch([*command, "--yes"]) == 2
    assert len(listed(planner)[0]) == 2
    assert dispatch([*command, "--yes"]) == 0
    assert_only_the_old_one_is_gone(planner, old)


@pytest.mark.slow
def test_only_the_command_clears_sweeps_and_no_copy_stays_in_mlflow(tmp_path):
    (tmp_path / "secret-train.csv").write_text(TRAIN)
    railcrane(tmp_path, "-m", "manifest=secret-train.csv", "alpha=0,1", "solver=sweep")
    planner = Planner(tmp_path / "outputs")
    age(planner, 40)
    railcrane(tmp_path, "solver=sweep")
    planner.client.post("/clear", data={"days": 30, "shift": "all"})
    planner.state.jobs.close()
    assert len(logged(tmp_path)[1]) == 4
    done = railcrane(tmp_path, "clear", "--older-than", "30", "--yes")
    assert (done.returncode, "secret-train.csv" in done.stdout) == (0, True)
    assert len(logged(tmp_path)[1]) == 1
    files = (path for path in planner.root.rglob("*") if path.is_file())
    assert [path for path in files if b"secret-train" in path.read_bytes()] == []


@pytest.mark.slow
def test_the_page_answers_while_it_compiles_and_leaves_no_compiler_behind(tmp_path, monkeypatch):
    for name in ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME"):
        monkeypatch.setenv(name, str(tmp_path / "empty"))
    with serving(tmp_path, "tracking=none") as address, urlopen(address) as reply:
        assert "preparing its solvers: 0 of 9 parts" in reply.read().decode()
        while not (compilers := list(filter(is_compiler, psutil.Process().children(True)))):
            time.sleep(0.05)
    assert not any(process.is_running() for process in compilers)


def is_compiler(process):
    return process.ppid() != os.getpid() and "pickle" in " ".join(process.cmdline())


@pytest.mark.slow
def test_a_second_double_click_opens_the_page_that_is_running(tmp_path, monkeypatch):
    (tmp_path / "browser.py").write_text("import sys; open('opened', 'a').write(sys.argv[1] + ' ')")
    monkeypatch.setenv("BROWSER", f"'{sys.executable}' browser.py %s")
    opened = tmp_path / "opened"
    process, address = start_page(tmp_path, "--open", "tracking=none")
    try:
        wait_for(opened.exists, process)
        assert "running already" in railcrane(tmp_path, "serve", "--open").stdout
        assert opened.read_text().split() == [address, address]
    finally:
        process.kill()
        process.communicate()

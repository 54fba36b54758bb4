"""What the third release stored still opens: a run, a sweep, a shift and a queued request.

That release wrote the samples, and nothing writes them again. Their paths were made relative.
"""

import shutil

import pytest

from railcrane.pipeline.disk.sweep_record import Sweep
from railcrane.pipeline.run.reopening import reopen
from tests.support.board import Planner
from tests.support.integrator import PLANS, Integrator
from tests.support.running import DATA, result_in

SAMPLES = DATA / "release-3"


@pytest.fixture
def samples(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(SAMPLES, tmp_path / "samples"))
    return tmp_path / "samples"


def test_a_run_and_the_jobs_of_a_sweep_open_with_their_results(samples):
    folders = [samples / "run", *(folder for folder, _ in Sweep.open(samples / "sweep").jobs())]
    assert len(folders) == 3
    for folder in folders:
        result, stored = reopen(folder).result, result_in(folder)
        assert (result.status, result.objective) == (stored["status"], stored["objective"])


def test_a_shift_opens_in_mid_course_and_goes_on(samples):
    planner = Planner(samples / "page")
    state = planner.state
    (planner.id,) = (x for x in state.shifts.shift_ids() if not state.store.is_from_api(x))
    shift = planner.shift
    assert (planner.made, planner.trucks) == (["unload A"], {"load M": "14:40"})
    assert (planner.cancelled, len(shift.lists)) == ({"load N"}, 2)
    (pin,) = planner.board.situation.pinned_places.values()
    assert (pin.container, pin.wagon) == ("K", 1)
    assert "Truck at 14:40: M." in planner.page()
    assert (samples / "page/shifts.v1.db").is_file()
    assert planner.board.in_force.plan.objective == 1612.5
    assert list(planner.lifts()) == list("AKBCLDEM")
    for plan in planner.stored():
        report = planner.client.get(f"/plans/{plan.id}/files/report.html")
        assert (report.status_code, "<svg" in report.text) == (200, True)
    assert planner.issue() == planner.set("done", "on", "K") == planner.press("replan") == []
    assert (planner.board.draft.inputs.revision, planner.lifts()["K"].wagon.position) == (3, 1)
    planner.state.jobs.close()


def test_a_request_that_was_still_queued_is_planned(samples):
    api = Integrator(samples / "page")
    api.wait()
    (listed,) = api.get(PLANS).json["plans"]
    plan = api.get(listed["url"]).json
    assert (plan["name"], plan["state"], len(plan["schedule"])) == ("queued", "done", 8)
    api.state.jobs.close()

"""Runs that the second release stored, of lists that are read otherwise today."""

import shutil

import pytest

from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.web.app import create_app
from railcrane.pipeline.web.app_state import AppState
from tests.support.running import DATA, config_of

RUNS = DATA / "release-2-lists"


def test_one_whose_list_is_read_otherwise_keeps_its_files_and_can_be_planned_again(tmp_path):
    client, address, folder = on_the_page(tmp_path, "read-otherwise")
    page = client.get(address)
    assert (page.status_code, "An earlier Railcrane made this plan" in page.text) == (200, True)
    assert 'href="/trains/' in page.text
    with client.get(f"{address}/files/schedule.csv") as download:
        assert download.data == (folder / "schedule.csv").read_bytes()


def on_the_page(root, name):
    """A client of the page, and the address and the folder of a stored plan."""
    state = AppState(config_of("work_limit=0.02"), set(), root)
    upload = state.store.add_upload([Source.read(RUNS / name / "input/manifest.csv")])
    plan_id, folder = state.store.new_plan(upload)
    shutil.copytree(RUNS / name, folder, dirs_exist_ok=True)
    return create_app(state, 80).test_client(), f"/plans/{plan_id}", folder


@pytest.fixture
def stored(tmp_path):
    """A plan that loads a wagon in bad order."""
    return on_the_page(tmp_path, "bad-order")


def test_a_plan_that_no_longer_holds_says_why_and_keeps_its_files(stored):
    client, address, folder = stored
    page = client.get(address)
    assert (page.status_code, "wagon 2, which is defective" in page.text) == (200, True)
    with client.get(f"{address}/files/schedule.csv") as download:
        assert download.data == (folder / "schedule.csv").read_bytes()
    assert client.get(f"{address}/orders/1").status_code == 422


def test_an_edited_one_is_still_not_handed_out(stored):
    client, address, folder = stored
    with (folder / "input/manifest.csv").open("a") as manifest:
        manifest.write("empty,,,7,OK\n")
    assert client.get(f"{address}/files/schedule.csv").status_code == 422

"""A run opens from the problem that it stored, and files of events are read."""

import json
import shutil

import pytest

from railcrane.pipeline.manifest.reader import Reader
from railcrane.pipeline.run.load import load
from railcrane.pipeline.run.reopening import reopen
from railcrane.pipeline.run.stored_problem import request_as_data, request_from_data
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.pipeline.settings.reference import config_text, reference_text
from railcrane.solvers.model.errors import InputError
from tests.support.board import TRAIN
from tests.support.running import ROOT, config_of, railcrane, result_in, run

INSTANCES = sorted(path.stem for path in (ROOT / "conf/instance").glob("*.yaml"))


@pytest.mark.parametrize("instance", INSTANCES)
def test_every_bundled_problem_is_stored_whole(instance):
    request = load(read_settings(config_of(f"instance={instance}")))
    again = request_from_data(json.loads(json.dumps(request_as_data(request))))
    assert again.inputs.problem == request.inputs.problem


def test_a_run_opens_without_the_reader_or_the_catalogue(tmp_path, monkeypatch, without_documents):
    (tmp_path / "train.csv").write_text("container,wagon,wagon_type,size\nA,1,Sgns 60,40\n")
    run(tmp_path / "run", f"manifest={tmp_path}/train.csv", "solver=sweep")
    monkeypatch.setattr(Reader, "inspect", None)
    outcome = reopen(tmp_path / "run")
    assert (outcome.problem.wagons[0].wagon_ft, outcome.plan.valid) == (60, True)
    run(tmp_path / "again", f"problem={tmp_path}/run/problem.json", "solver=sweep")
    assert result_in(tmp_path / "again")["objective"] == outcome.plan.objective


@pytest.fixture
def revised(tmp_path, without_documents):
    """Revises a first plan by the bytes of a file of events."""
    (tmp_path / "train.csv").write_text(TRAIN)
    train = f"manifest={tmp_path}/train.csv", "solver=sweep"
    run(tmp_path / "first", *train)

    def revise(content):
        (tmp_path / "events.json").write_bytes(content)
        typed = config_of(*train, f"resume={tmp_path}/first", f"events={tmp_path}/events.json")
        return load(read_settings(typed)).inputs.problem

    return revise


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_of_events_is_read_as_windows_saves_it(revised, encoding):
    text = '[\r\n{"kind": "lift_made", "container": "A", "end_s": 95}\r\n]\r\n'
    assert [lift.end_s for lift in revised(text.encode(encoding)).replan.done] == [95]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"kind": "lift_made"}', "must be a list of events"),
        ('[{"kind": "lift_made"}]', "event 1: container"),
        ('[{"kind": "lift_made", "container": "A"}, {"kind": "rain"}]', "event 2: .*'rain'"),
        ('[{"kind": "lift_made", "container": "Z"}]', "no container 'Z'"),
        ("[{", "events.json"),
    ],
)
def test_a_wrong_one_gets_its_cause(revised, text, message):
    with pytest.raises(InputError, match=message):
        revised(text.encode())


@pytest.mark.slow
def test_a_moved_sweep_without_copies_of_its_own_is_continued_from_a_jobs(tmp_path):
    (tmp_path / "train.csv").write_text(TRAIN)
    typed = "manifest=train.csv", "alpha=0.2,0.8", "solver=sweep", "tracking=none"
    railcrane(tmp_path, "-m", *typed, "hydra.sweep.dir=sweep")
    sweep = (tmp_path / "sweep").rename(tmp_path / "moved")
    objective = result_in(sweep / "1")["objective"]
    (tmp_path / "train.csv").unlink()
    for folder in ("sweep-input", "1"):
        shutil.rmtree(sweep / folder)
    assert railcrane(tmp_path, "continue", sweep).returncode == 0
    assert result_in(sweep / "1")["objective"] == objective


def test_the_config_and_the_reference_are_as_the_settings_are_declared():
    page = (ROOT / "docs/settings.md").read_text("utf-8")
    assert (ROOT / "conf/config.yaml").read_text("utf-8") == config_text(), "run make settings"
    assert page == reference_text(page), "run make settings"

"""Simulated days and margins, from the command line's settings to the files."""

import re
from statistics import fmean

import pytest
from jsonschema import Draft202012Validator

from railcrane.pipeline.run.reopening import reopen
from railcrane.pipeline.schemas import schema_of
from railcrane.pipeline.settings.parsing import read_settings
from railcrane.pipeline.settings.terminal_file import with_terminal
from railcrane.solvers.simulation.noise import Noise
from tests.support.board import TRAIN, Planner, text_of
from tests.support.running import config_of, logged, railcrane, result_in, rows_in, run

DAY = "instance=terminal-day", "instance.hours=3", "instance.trains=1", "instance.trucks=40"
QUICK = "instance.wagons=8", "work_limit=0.05"
BOOKED = "move,container,tenant,wagon,ready_s,handling_s\nunload,A,P,1,60,\nunload,B,Q,3,120,\n"


@pytest.mark.slow
def test_a_run_has_the_first_day_a_row_for_each_and_their_means(tmp_path, open_page):
    assert run(tmp_path, *DAY, *QUICK, "policy=live", "days=3").exit_status == 0
    result, days = result_in(tmp_path), rows_in(tmp_path / "days.csv")
    Draft202012Validator(schema_of("result")).validate(result)
    assert (result["policy"], result["days"], result["status"]) == ("live", 3, "feasible")
    for name in ("objective", "turn_mean_s", "turn_max_s", "digs"):
        assert result[name] == pytest.approx(fmean(float(day[name]) for day in days), abs=0.01)
    assert (result["intervals"]["turn_mean_s"] > 0, len(result["busy_s"])) == (True, 2)
    assert reopen(tmp_path).plan.objective == pytest.approx(float(days[0]["objective"]))
    assert not (tmp_path / "work-order.xlsx").exists()
    page = open_page(tmp_path / "report.html")
    assert (page.locator("h2").count(), "assumed noise" in page.inner_text("main")) == (4, True)


@pytest.mark.slow
def test_a_sweep_pairs_its_days_and_is_logged(tmp_path):
    policies = "policy=fcfs,nearest,hindsight", "days=3", "noise=bad", "hydra.sweep.dir=sweep"
    done = railcrane(tmp_path, "-m", *DAY, *QUICK, *policies)
    assert (done.returncode, "Hindsight is no real policy" in done.stdout) == (0, True)
    rows = [row for row in rows_in(tmp_path / "sweep/paired.csv") if row["figure"] == "objective"]
    assert [(row["setting"], row["value"], row["against"]) for row in rows] == [
        ("policy", "fcfs", "nearest"),
        ("policy", "hindsight", "nearest"),
    ]
    fcfs, nearest = (result_in(tmp_path / "sweep" / job)["objective"] for job in "01")
    assert float(rows[0]["difference"]) == pytest.approx(fcfs - nearest, abs=0.01)
    jobs = {each.data.params.get("policy"): each for each in logged(tmp_path)[1]}
    assert (jobs["fcfs"].data.metrics["objective"], jobs["fcfs"].data.params["noise"]) == (
        fcfs,
        "bad",
    )


def replayed(folder, actual):
    (folder / "booked.csv").write_text(BOOKED)
    (folder / "actual.csv").write_text(actual)
    files = f"manifest={folder}/booked.csv", f"actual={folder}/actual.csv"
    return run(folder / "run", *files, "policy=nearest")


def test_a_recorded_day_is_replayed_with_its_true_times(tmp_path, without_documents):
    replayed(tmp_path, BOOKED.replace("A,P,1,60,", "A,P,1,500,100") + "load,K,R,,900,\n")
    rows = rows_in(tmp_path / "run/schedule.csv")
    times = [(row["container"], row["start_s"], row["end_s"]) for row in rows]
    assert times[:2] == [("B", "120", "190"), ("A", "550", "650")]
    assert (times[2][0], float(times[2][1]) >= 900) == ("K", True)
    assert (tmp_path / "run/input/actual.csv").is_file()


@pytest.mark.parametrize(
    ("actual", "message"),
    [
        (BOOKED.replace("120", "soon"), r"actual.csv.*row 3.*'soon'"),
        (
            BOOKED.replace("B,Q,3", "B,Q,2"),
            r"actual.csv.*row 3.*wagon 2 here and 3 in the manifest",
        ),
        (BOOKED + "unload,C,Q,9,0,\n", r"actual.csv.*row 4.*no wagon 9"),
        ("", "actual.csv"),
    ],
)
def test_a_bad_record_gets_its_cause_and_its_row(tmp_path, actual, message):
    record = replayed(tmp_path, actual)
    assert record.exit_status == 2
    assert re.search(message, record.message, re.DOTALL), record.message


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ("policy=live days=0", "days must be from 1"),
        ("policy=live noise.unbooked=2", "noise.unbooked must be from 0 to 1"),
        ("policy=live now=600", "from its start"),
        ("policy=live reliability=0.9", "reliability cannot go with policy=live"),
        ("reliability=9", "reliability must be from 0.5 to 0.99"),
    ],
)
def test_a_bad_setting_gets_its_cause(tmp_path, overrides, message):
    record = run(tmp_path, *overrides.split())
    assert (record.exit_status, message in record.message) == (2, True)


def test_the_presets_are_the_same_typed_in_a_file_and_by_default(tmp_path):
    assert read_settings(config_of("noise=typical")).noise == Noise(name="typical")
    (tmp_path / "yard.yaml").write_text("noise: bad\nnoise.pace: 0\n")
    config = with_terminal(config_of(f"terminal={tmp_path}/yard.yaml"), ())
    assert (
        read_settings(config).noise == read_settings(config_of("noise=bad", "noise.pace=0")).noise
    )


@pytest.mark.slow
def test_a_margin_gives_up_some_of_the_objective_to_keep_the_departure(tmp_path):
    day = (
        "instance=data01",
        "alpha=1",
        "work_limit=0.3",
        "noise=none",
        "noise.handling=0.4",
        "noise.pace=0.2",
    )
    run(tmp_path / "free", *day[:3])
    deadline = f"deadline_s={result_in(tmp_path / 'free')['makespan_s'] + 10}"
    run(tmp_path / "tight", *day, deadline)
    run(tmp_path / "safe", *day, deadline, "reliability=0.9")
    tight, safe = result_in(tmp_path / "tight"), result_in(tmp_path / "safe")
    assert tight["on_time_share"] < 0.5 < 0.85 <= safe["on_time_share"]
    assert safe["status"] == "feasible"
    assert safe["lower_bound"] <= tight["objective"] < safe["objective"]
    assert reopen(tmp_path / "safe").holding.finish_s == safe["reliable_finish_s"]
    assert "have the same margin" in text_of((tmp_path / "safe/report.html").read_text("utf-8"))


@pytest.mark.slow
def test_the_planner_asks_for_a_margin_on_the_page(tmp_path):
    planner = Planner(tmp_path).open(TRAIN, departure="14:20", reliability="0.9")
    assert "No plan was found that keeps it on 90% of days" in planner.page()
    assert planner.set("done", "on", "A") == planner.press("replan") == []
    assert "reliability has no effect" in planner.page()
    planner.state.jobs.close()

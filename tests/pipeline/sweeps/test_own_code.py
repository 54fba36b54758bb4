"""A user's own solver, policy and metric, and the places from which `_target_` is refused."""

import json
import sys
from dataclasses import replace

import pytest

import railcrane
from railcrane.pipeline.run.reopening import reopen
from railcrane.pipeline.settings.parsing import read_settings
from tests.support import running
from tests.support.running import ROOT, config_of, logged, result_in, rows_in, run

EXAMPLES = ROOT / "docs" / "examples"
BUILT = []


class Wrong:
    """A solver, a policy and a metric that go wrong in the way that they are told to."""

    def __init__(self, how=None):
        BUILT.append(how)
        self.how = how

    def solve(self, problem, budget, start):
        lifts = list(railcrane.solve(problem, "sweep").schedule)
        if self.how == "exits":
            sys.exit(0)
        return {
            None: lifts,
            "short": lifts[1:],
            "overlaps": [replace(lift, start_s=0, end_s=70) for lift in lifts],
            "nan": [replace(lift, start_s=float("nan")) for lift in lifts],
            "names": [lift.container.name for lift in lifts],
            "nothing": None,
        }[self.how]

    def choose(self, crane, options, now_s):
        return {"idle": None, "copy": replace(options[0])}[self.how]

    def measure(self, problem, plan):
        return {"text": "many", "nan": float("nan")}[self.how]


def own(group, how):
    return f"+{group}._target_={__name__}.Wrong", f"+{group}.how={how}"


@pytest.mark.parametrize(
    ("overrides", "status", "message"),
    [
        (own("solver", "short"), 2, "The plan of solver=Wrong breaks these rules"),
        (own("solver", "overlaps"), 2, "The plan of solver=Wrong breaks these rules"),
        (own("solver", "'nan'"), 2, "must return a list of Lift"),
        (own("solver", "names"), 2, "must return a list of Lift"),
        (own("solver", "exits"), 2, "of test_own_code.py: SystemExit"),
        (own("solver", "other"), 2, "of test_own_code.py: KeyError: 'other'"),
        (own("solver", "nothing"), 3, "solver=Wrong gave no plan"),
        ((*own("solver", "short"), "+solver.typo=1"), 2, "unexpected keyword argument 'typo'"),
        (("+solver._target_=nowhere.Thing",), 2, "nowhere.Thing is not found"),
        (("+solver._target_=collections.Counter",), 2, "has no method `solve`"),
        (own("policy", "idle"), 2, "day 1 under Wrong is invalid"),
        (own("policy", "copy"), 2, "must return one of its options"),
        (own("metrics.mine", "text"), 2, "metrics.mine failed"),
        (own("metrics.objective", "text"), 2, "one of Railcrane's own figures"),
    ],
)
def test_wrong_code_fails_its_run_with_one_message(tmp_path, overrides, status, message):
    record = run(tmp_path, *overrides)
    assert (record.exit_status, record.has_plan) == (status, False)
    assert message in record.message


def test_a_stored_run_opens_without_its_code_being_run(tmp_path, without_documents):
    record = run(tmp_path, *own("solver", "null"), *own("metrics.mine", "'nan'"))
    assert (record.name, result_in(tmp_path)["metrics"]) == ("data01 Wrong α=0.5", {"mine": None})
    BUILT.clear()
    assert reopen(tmp_path).result.plan_method == "own"
    assert run(tmp_path / "again", f"problem={tmp_path / 'problem.json'}").exit_status == 0
    assert BUILT == []


@pytest.mark.parametrize("group", ["solver", "policy", "metrics.mine", "tracking"])
def test_no_other_source_of_settings_can_name_code(tmp_path, group):
    """The page and the API read their settings as `read_settings` does by default."""
    BUILT.clear()
    terminal = tmp_path / "terminal.yaml"
    terminal.write_text(json.dumps({f"{group}._target_": f"{__name__}.Wrong"}))
    with pytest.raises(railcrane.InputError, match="_target_ runs code"):
        run(tmp_path, f"terminal={terminal}")
    with pytest.raises(railcrane.InputError, match="_target_ runs code"):
        read_settings(config_of(*own(group, "short")))
    assert BUILT == []


@pytest.mark.slow
def test_the_examples_join_a_sweep_which_is_logged_and_repeated(tmp_path):
    sweep = "-m", "--config-dir", str(EXAMPLES), "metrics=long_stays", "hydra.sweep.dir=sweep"
    jobs = "solver=unloads_first,sweep", "crane.travel_s=20,25"
    done = running.railcrane(tmp_path, *sweep, *jobs)
    assert done.returncode == 0, done.stderr
    rows = rows_in(tmp_path / "sweep" / "summary.csv")
    assert [row["plan_method"] for row in rows[:2]] == ["own", "own"]
    windows = rows_in(tmp_path / "sweep" / "0" / "tenants.csv")
    assert int(rows[0]["long_stays"]) == sum(float(x["window_s"]) > 900 for x in windows) > 0

    for command in ("rerun", "continue"):
        refused = running.railcrane(tmp_path, command, "sweep")
        assert (refused.returncode, "add --own-code" in refused.stderr) == (2, True)
    assert "add --own-code" in running.railcrane(tmp_path, "rerun", "sweep/0").stderr
    again = running.railcrane(tmp_path, "rerun", "sweep", "--own-code", "hydra.sweep.dir=again")
    assert (again.returncode, "Results that match: 4 of 4." in again.stdout) == (0, True)

    runs = [each for each in logged(tmp_path)[1] if "mlflow.parentRunId" in each.data.tags]
    firsts = [each for each in runs if "rerun_of" not in each.data.tags]
    assert len({each.info.run_name for each in firsts}) == len(firsts) == 4
    origins = {each.data.tags.get("rerun_of") for each in runs} - {None}
    assert origins == {each.data.tags["railcrane.id"] for each in firsts}
    assert {each.data.tags["problem"] for each in runs} == {row["problem"] for row in rows}
    for each in runs:
        assert each.data.tags["version"] == railcrane.__version__
        assert {"long_stays", "seed", "format_version"} & set(each.data.metrics) == {"long_stays"}


@pytest.mark.slow
def test_the_example_policy_works_days_which_the_example_metric_measures(tmp_path):
    day = "instance=terminal-day", "instance.trucks=30", "instance.trains=1", "instance.wagons=6"
    mine = "--config-dir", str(EXAMPLES), "policy=patience", "metrics=long_stays"
    quick = "metrics.long_stays.minutes=2", "solver=fcfs", "days=3", "tracking=none"
    done = running.railcrane(tmp_path, *day, *mine, *quick, "hydra.run.dir=run")
    assert done.returncode == 0, done.stderr
    result = result_in(tmp_path / "run")
    days = [float(day["long_stays"]) for day in rows_in(tmp_path / "run" / "days.csv")]
    assert result["policy"] == "patience"
    assert result["metrics"]["long_stays"] == round(sum(days) / 3, 4) > 0


def test_an_order_gets_its_times_whatever_it_came_with():
    problem = railcrane.generate_train(3, unloads=4, loads=0, tenants=2, alpha=0.2)
    plan = railcrane.solve(problem, "sweep").schedule
    backwards = railcrane.time_order(problem, plan[::-1])
    assert [lift.container for lift in backwards] == [lift.container for lift in plan[::-1]]
    assert railcrane.evaluate(problem, backwards).valid
    assert (problem.alpha, len(backwards), backwards[0].start_s) == (0.2, 4, 0)


def test_a_generated_day_is_that_of_the_command(tmp_path, without_documents):
    small = "instance.trucks=9", "instance.trains=1", "instance.seed=4", "crane.count=3"
    run(tmp_path, "instance=terminal-day", "solver=fcfs", *small)
    day = railcrane.generate_day(4, trucks=9, trains=1, crane={"count": 3})
    assert day == reopen(tmp_path).problem
    with pytest.raises(railcrane.InputError, match="no setting truks"):
        railcrane.generate_day(truks=9)

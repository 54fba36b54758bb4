"""What real runs read and write keeps to the schemas, and says what the CSV files say."""

import json
import re

import pytest
import yaml
from jsonschema import Draft202012Validator, ValidationError

from railcrane.pipeline.disk.files import as_cell
from railcrane.pipeline.manifest.writer import manifest_rows
from railcrane.pipeline.schemas import SCHEMAS, schema_of
from railcrane.pipeline.web.api.asking import NOT_BY_REQUEST
from tests.pipeline.manifest.test_json_rows import TRAINS, rows_of
from tests.support.running import ROOT, config_of, railcrane, result_in, rows_in, run
from tests.support.trains import bundled

QUICK = "work_limit=0.05"


def hold(name, content):
    """Strictly: a key that the schema does not name is a fault too."""
    schema = schema_of(name)
    for part in (schema, *schema.get("$defs", {}).values()):
        if "properties" in part:
            part["additionalProperties"] = False
    Draft202012Validator(schema).validate(content)


def schedule_in(folder):
    return json.loads((folder / "schedule.json").read_bytes())


@pytest.mark.parametrize("name", SCHEMAS)
def test_each_is_a_valid_schema(name):
    Draft202012Validator.check_schema(schema_of(name))


@pytest.mark.slow
@pytest.mark.parametrize(
    "settings",
    [
        ["instance=data02"],
        ["instance=double-stack", "crane.count=2", "start_time=23:30", "breaks=[00:10-00:20]"],
        ["instance=stacks", "crane.out=[[1,2,60]]", "separation=[[3,5.1,1]]"],
        ["instance=mixed-wagons", "sizes.45GP=40", "synonyms.container=Unit"],
    ],
    ids=lambda settings: settings[0],
)
def test_a_runs_files_keep_to_them(tmp_path, without_documents, settings):
    assert run(tmp_path, QUICK, *settings).exit_status == 0
    hold("result", result_in(tmp_path))
    hold("schedule", schedule_in(tmp_path))
    as_text = [{key: as_cell(value) for key, value in row.items()} for row in schedule_in(tmp_path)]
    assert as_text == rows_in(tmp_path / "schedule.csv")
    config = yaml.safe_load((tmp_path / "config.yaml").read_bytes())
    own = {name: value for name, value in config.items() if name not in NOT_BY_REQUEST}
    hold("settings", own | {"solver": config["solver"]["name"]})


def test_so_does_a_run_with_no_plan(tmp_path):
    run(tmp_path, QUICK, "deadline_s=600")
    assert result_in(tmp_path)["ways_out"]
    hold("result", result_in(tmp_path))


def test_a_json_schedule_can_be_resumed_and_its_text_is_as_given(tmp_path, without_documents):
    rows = [{"container": f"=A{at}", "tenant": "@P", "wagon": at} for at in (1, 2)]
    (tmp_path / "train.json").write_text(json.dumps(rows))
    settings = QUICK, f"manifest={tmp_path / 'train.json'}"
    run(tmp_path / "first", *settings)
    first = schedule_in(tmp_path / "first")
    assert {(row["container"], row["tenant"]) for row in first} == {("=A1", "@P"), ("=A2", "@P")}
    resume = f"resume={tmp_path / 'first' / 'schedule.json'}"
    run(tmp_path / "second", *settings, resume, "done=1", "now=500")
    made, rest = schedule_in(tmp_path / "second")
    assert (made, rest["start_s"] >= 500) == (first[0], True)
    hold("result", result_in(tmp_path / "second"))


@pytest.mark.parametrize("path", TRAINS, ids=lambda path: path.stem)
def test_the_bundled_trains_keep_to_the_schema_of_rows(path):
    hold("rows", rows_of(path.read_text("utf-8-sig")))
    hold("rows", manifest_rows(bundled(path.stem)))


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("rows", [{"weight_t": 1000}]),
        ("rows", [{"axles": 2.5}]),
        ("settings", {"crane": {"count": "many"}}),
        ("settings", {"manifest": "train.csv"}),
        ("result", {"status": "optimal"}),
        ("schedule", [{"step": 1}]),
    ],
)
def test_what_is_wrong_does_not(name, content):
    with pytest.raises(ValidationError):
        Draft202012Validator(schema_of(name)).validate(content)


def test_every_setting_is_in_the_schema_or_is_kept_from_requests():
    assert schema_of("settings")["properties"].keys() == config_of().keys() - set(NOT_BY_REQUEST)


def test_the_docs_explain_every_field_of_a_result():
    named = re.findall(r"`(\w+)`", (ROOT / "docs" / "outputs.md").read_text("utf-8"))
    assert schema_of("result")["properties"].keys() <= set(named)


def test_the_command_prints_a_schema(tmp_path):
    assert json.loads(railcrane(tmp_path, "schema", "result").stdout) == schema_of("result")
    assert "choose from" in railcrane(tmp_path, "schema", "row").stderr

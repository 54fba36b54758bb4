"""A JSON list of rows is read as the same sheet would be."""

import csv
import io
import json
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from railcrane.pipeline.manifest.reader import Reader
from railcrane.pipeline.sheets import limits
from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.tables.columns import COLUMNS
from railcrane.solvers.model.errors import InputError
from tests.support.running import ROOT

TRAINS = sorted((ROOT / "conf" / "instance" / "trains").glob("*.csv"))
WAGON = {"move": "empty", "wagon": 1}


def rows_of(text):
    """With numbers as numbers, and no key for a blank cell."""

    def typed(cell):
        with suppress(ValueError):
            return json.loads(cell) if cell[0].isdigit() else cell
        return cell

    rows = csv.DictReader(io.StringIO(text))
    return [{key: typed(cell) for key, cell in row.items() if cell} for row in rows]


def reading(content, name="train.json"):
    text = content if isinstance(content, str) else json.dumps(content)
    return Reader().inspect(Source(name, text.encode()))


def codes(found):
    diagnostics = [*found.diagnostics, *(found.refusal.diagnostics if found.refusal else ())]
    return sorted((each.severity.name, each.message.code) for each in diagnostics)


@pytest.mark.parametrize("path", TRAINS, ids=lambda path: path.stem)
def test_each_bundled_train_gives_the_problem_and_the_findings_of_its_sheet(path):
    text = path.read_text("utf-8-sig")
    as_sheet, as_json = reading(text, "train.csv"), reading(rows_of(text))
    assert as_json.problem == as_sheet.problem is not None
    assert codes(as_json) == codes(as_sheet)


def test_faults_are_those_of_the_sheet_and_rows_count_from_the_first_object():
    text = "move,container,wagon,weight_t,colour\nunload,A,1,heavy,red\nlaod,B,,20,\n"
    found = reading(rows_of(text))
    assert codes(found) == codes(reading(text, "train.csv"))
    assert "row 1 (weight_t): 'heavy' is not a number" in str(found.refusal)
    assert "row 2 (move): " in str(found.refusal)


def test_json_has_its_own_forms_of_flags_lists_blanks_and_whole_numbers():
    rows = [
        {"move": "unload", "container": 7, "wagon": 1.0, "tenant": None, "weight_t": 1.234},
        {"container": "B", "must_go": True, "hazard": [3, "6.1"], "after": ["7"], "size": 40.0},
    ]
    unload, load = reading(rows).problem.containers
    assert (unload.name, unload.wagon.position, unload.weight_t) == ("7", 1, 1.234)
    assert (load.must_go, load.hazard, load.after, load.size) == (True, "3;6.1", ("7",), 40)


def test_keys_may_be_any_heading_that_a_sheet_may_have():
    rows = [{"Wagon": 1, "Container No": "A", "Gross weight (kg)": 21500, "운송사": "아람"}]
    (unit,) = reading(rows).problem.containers
    assert (unit.weight_t, unit.tenant) == (21.5, "아람")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_the_content_decides_whatever_the_name_and_the_encoding(encoding):
    data = json.dumps([WAGON], indent=1).encode(encoding)
    assert len(Reader().manifest(Source("export.txt", data))[0].wagons) == 1


def test_a_title_in_brackets_does_not_make_a_sheet_json():
    assert reading("[Train 5]\nmove,wagon\nempty,1\n", "train.csv").problem


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('[{"wagon": 1},\n {"wagon": }]', "as JSON at line 2, character 12: Expecting value"),
        ('[{"wagon": 1, "wagon": 2}]', "has the key 'wagon' twice"),
        ('[{"weight_t": NaN}]', "NaN is not a number"),
        ('[{"weight_t": 1e999}]', "1e999 is not a number"),
        ('[{"wagon": ' + "9" * 5000 + "}]", "9999 is not a number"),
        ("[" * 100_000, "more than 16 levels of nesting"),
        ('// exported\n[{"wagon": 1}]', "as JSON at line 1, character 1"),
        ([{"container": "\ud800"}], "without its other half"),
        ("[]", "it is empty"),
        ({"rows": [WAGON]}, "it must be a list of rows"),
        ([WAGON, ["unload", "A"]], "row 2: a row must be an object"),
        ([WAGON | {"payload_t": {"value": 60}}], "row 1 (payload_t): the cell holds an object"),
        ([WAGON] * (limits.ROWS + 1), "more than 10,000 rows"),
        ([{str(key): 1} for key in range(201)], "more than 200 columns"),
        ([{str(key % 200): 1} for key in range(2600)], "more than 500,000 cells"),
    ],
    ids=range(15),
)
def test_a_refusal_names_its_cause(content, message):
    assert message in str(reading(content).refusal)


def test_brackets_inside_text_are_not_levels():
    (unit,) = reading(
        [{"wagon": 1, "container": "A", "tenant": '\\"' + "[" * 50}]
    ).problem.containers
    assert unit.tenant.count("[") == 50


VALUES = st.recursive(
    st.none() | st.booleans() | st.integers(-5, 99) | st.floats() | st.text(max_size=6),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=2), inner),
    max_leaves=3,
)


@pytest.mark.slow
@given(st.lists(st.dictionaries(st.sampled_from(sorted(COLUMNS)), VALUES, max_size=3), max_size=3))
def test_any_rows_give_a_problem_or_a_refusal(changes):
    rows = [{"move": "unload", "container": f"C{at}", "wagon": at + 1} for at in range(3)]
    found = reading([row | change for row, change in zip(rows, changes, strict=False)])
    assert found.problem or isinstance(found.refusal, InputError)

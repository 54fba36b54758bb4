"""What is found about a file is a record, which front ends need not read as English."""

import ast
import pickle
from string import Formatter

from railcrane.pipeline.disk.files import read_bundled
from railcrane.pipeline.manifest.reader import Reader
from railcrane.pipeline.sheets.diagnostics import Location, Severity
from railcrane.pipeline.sheets.source import Source
from railcrane.pipeline.text.messages import FINDINGS
from railcrane.solvers.model.cargo.piles import FAULTS
from tests.support.running import ROOT

HEADER = "move,container,tenant,wagon,weight_t"
SOURCES = [*(ROOT / "pipeline").rglob("*.py"), *(ROOT / "solvers/model").glob("*.py")]


def inspect(*rows, header=HEADER, name="train.csv"):
    return Reader().inspect(Source(name, "\n".join([header, *rows]).encode()))


def test_an_error_knows_its_cell_though_the_file_is_named_like_a_row():
    (error,) = inspect("unload,A,P,1,heavy", name="row 7.csv").refusal.diagnostics
    assert (error.severity, error.location) == (Severity.ERROR, Location(None, 1, 4, "weight_t"))
    assert error.text().startswith("row 7.csv, row 2, column E (weight_t): ")


def test_a_front_end_words_the_remedy_and_leaves_the_users_text_alone():
    header = HEADER.replace("weight_t", "weight")
    (error,) = inspect("unload,A,P,1,24000", header=header, name="units.weight").refusal.diagnostics
    assert error.text().endswith("units.weight, or a heading such as 'weight (kg)' sets the unit")
    on_page = error.text(on_page=True)
    assert on_page.startswith("units.weight, row 2")
    remedy = "; the list of units below, or a heading such as 'weight (kg)' sets it"
    assert on_page.endswith(remedy)


def test_a_finding_has_a_code_and_values_and_is_worded_in_either_language():
    (error,) = inspect("unload,A,P,1,{heavy}").refusal.diagnostics
    assert (error.message.code, error.message.values) == ("not_a_number", {"text": "{heavy}"})
    assert error.text("ko").startswith(
        "train.csv, 2행, E열 (weight_t): '{heavy}'은(는) 숫자가 아닙니다"
    )


def test_the_cases_of_one_finding_are_records_too():
    rows = [f"unload,C{number},P,{number},n/a" for number in range(1, 8)]
    (found,) = (d for d in inspect(*rows).diagnostics if d.message.code == "placeholder")
    assert [case.row for case in found.cases] == [1, 2, 3, 4, 5, 6, 7]
    assert found.text().endswith("row 6, column E (weight_t) and 2 more.")
    assert found.text("ko").endswith("6행, E열 (weight_t) 외 2건.")


def fields_of(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name}


def source_nodes():
    trees = (ast.parse(path.read_bytes()) for path in SOURCES)
    return [node for tree in trees for node in ast.walk(tree)]


def test_every_message_is_used():
    said = {node.value for node in source_nodes() if isinstance(node, ast.Constant)}
    said |= FAULTS.keys()
    assert {code.removesuffix(" on page") for code in read_bundled(FINDINGS)} - said == set()


def test_every_call_names_a_message_and_gives_its_values():
    """Many findings are rare, so a slip in one would not show until a user met it."""
    code_at = {"error": 1, "_no_effect": 2, "warn": 0, "note": 0, "refusal": 0, "too_many": 0}
    code_at |= {"Message": 0, "CellError": 0}
    templates, checked = read_bundled(FINDINGS), 0
    for call in (node for node in source_nodes() if isinstance(node, ast.Call)):
        name = ast.unparse(call.func)
        at = code_at.get(name.rpartition(".")[2])
        if at is None or name.startswith(("console", "logging")) or len(call.args) <= at:
            continue
        if isinstance(call.args[at], ast.Constant):
            needed = fields_of(templates[call.args[at].value])
            given = {keyword.arg for keyword in call.keywords}
            assert None in given or given == needed, ast.unparse(call)
            checked += 1
    assert checked > 150


def test_each_line_of_a_refusal_is_a_diagnostic_and_survives_a_process_boundary():
    refusal = inspect("unload,A,P,1,heavy", "unload,B,P,2,light").refusal
    assert [found.location and found.location.row for found in refusal.diagnostics] == [None, 1, 2]
    assert len(str(refusal).splitlines()) == 3
    assert pickle.loads(pickle.dumps(refusal)).diagnostics == refusal.diagnostics

"""What is found about a file is a record, which front ends need not read as English."""

import pickle

from railcrane.pipeline.manifest.reader import Reader
from railcrane.pipeline.sheets.diagnostics import Location, Remedy, Severity
from railcrane.pipeline.sheets.source import Source

HEADER = "move,container,tenant,wagon,weight_t"


def inspect(*rows, header=HEADER, name="train.csv"):
    return Reader().inspect(Source(name, "\n".join([header, *rows]).encode()))


def test_an_error_knows_its_cell_though_the_file_is_named_like_a_row():
    (error,) = inspect("unload,A,P,1,heavy", name="row 7.csv").refusal.diagnostics
    assert (error.severity, error.location) == (Severity.ERROR, Location(None, 1, 4, "weight_t"))
    assert error.text().startswith("row 7.csv, row 2, column E (weight_t): ")


def test_a_front_end_words_the_remedy_and_leaves_the_users_text_alone():
    header = HEADER.replace("weight_t", "weight")
    (error,) = inspect("unload,A,P,1,24000", header=header, name="units.weight").refusal.diagnostics
    assert error.text().endswith(Remedy.SET_WEIGHT_UNIT.value)
    on_page = error.text({Remedy.SET_WEIGHT_UNIT: "; pick a unit"})
    assert on_page.startswith("units.weight, row 2")
    assert on_page.endswith("; pick a unit")


def test_each_line_of_a_refusal_is_a_diagnostic_and_survives_a_process_boundary():
    refusal = inspect("unload,A,P,1,heavy", "unload,B,P,2,light").refusal
    assert [found.location and found.location.row for found in refusal.diagnostics] == [None, 1, 2]
    assert len(str(refusal).splitlines()) == 3
    assert pickle.loads(pickle.dumps(refusal)).diagnostics == refusal.diagnostics

import pytest

from railcrane.pipeline.manifest.reader import Reader
from railcrane.pipeline.manifest.template import write_templates
from railcrane.pipeline.manifest.writer import manifest_bytes
from railcrane.pipeline.sheets.source import Source
from railcrane.solvers.generate.generator import Recipe, generate
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.errors import InputError
from railcrane.solvers.solve import solve
from tests.support.running import ROOT
from tests.support.trains import read

REAL = {"trains": 2, "twenty_ft": 0.5, "late_trucks": 0.2, "stays": 1}
REAL |= dict.fromkeys(("weights", "departures", "priorities"), True)


def test_a_seed_gives_one_train():
    assert generate(Recipe(seed=0)) == generate(Recipe(seed=0)) != generate(Recipe(seed=1))


@pytest.mark.parametrize("seed", range(5))
def test_a_generated_yard_has_a_plan_and_survives_being_saved(seed):
    problem = generate(Recipe(seed, unloads=8, loads=7, tenants=3, **REAL))
    again, notes = read(manifest_bytes(problem))
    assert (again.wagons, set(again.containers)) == (problem.wagons, set(problem.containers))
    assert again.priorities == problem.priorities
    assert [note for note in notes if "priority" not in note] == []
    assert solve(problem, "anneal", Budget(work_limit=0.2)).status == "feasible"


def test_the_templates_can_be_read_and_overwrite_nothing(tmp_path):
    def opened(path):
        return Reader().manifest(Source.read(path), may_be_empty=True)

    blank, example = map(opened, write_templates(tmp_path))
    assert (len(blank[0].containers), len(example[0].containers), example[1]) == (0, 22, [])
    shipped = (ROOT / "docs" / "workbooks" / name for name in ("blank.xlsx", "example.xlsx"))
    assert list(map(opened, shipped)) == [blank, example]
    with pytest.raises(InputError, match="there already"):
        write_templates(tmp_path)

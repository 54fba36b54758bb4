"""Which way imports go, and what an installed Railcrane holds."""

import ast
import inspect
import re
import subprocess
import sys
from dataclasses import fields, is_dataclass
from graphlib import TopologicalSorter
from pathlib import Path
from typing import get_args

import pytest
from hatchling.builders.wheel import WheelBuilder

import railcrane
from railcrane.solvers.model.revision.events import Event
from railcrane.solvers.registry import SOLVERS
from tests.support.running import DATA, ROOT, config_of

# By package, from the top down. A part imports only from the lines under its own.
LAYERS = {
    "pipeline": [
        *("main", "cli web", "service", "store", "sweeps shift schemas", "run", "report tracking"),
        *("inputs", "replan", "manifest", "tables", "sheets", "settings", "text", "disk"),
    ],
    "solvers": [
        *(
            "prepare",
            "simulation",
            "live",
            "solve",
            "diagnosis needs own_code ordering",
            "stock",
            "registry",
            "portfolio",
            "helper_chain baseline",
            "pareto proof paper",
            "cpsat",
        ),
        *("anneal", "rules", "core", "check generate", "model"),
    ],
    "solvers/core": [
        "bounds retiming replay",
        "search",
        "schedule",
        "tables clock randomness",
        "arrays",
        "jit",
        "kernel_cache memory signals",
    ],
}
MOST_MODULES = 15


def imports_under(path):
    files = list(path.rglob("*.py")) if path.is_dir() else [path]
    assert files
    for node in (node for file in files for node in ast.walk(ast.parse(file.read_bytes()))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def parts_of(top):
    paths = (ROOT / top).iterdir()
    return [p for p in paths if not p.name.startswith("_") and (p.is_dir() or p.suffix == ".py")]


def depth(top, part):
    return next(line for line, names in enumerate(LAYERS[top]) if part in names.split())


def python(code):
    return subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout


@pytest.mark.parametrize("top", LAYERS)
def test_each_layer_imports_only_from_those_under_it(top):
    package, upward = f"railcrane.{top.replace('/', '.')}.", []
    for path in parts_of(top):
        ours = (name for name in imports_under(path) if name.startswith(package))
        used = {name.removeprefix(package).split(".")[0] for name in ours} - {path.stem}
        upward += [(path.stem, part) for part in used if depth(top, part) <= depth(top, path.stem)]
    assert upward == []


def test_no_folder_is_a_heap():
    markers = (
        path for top in ("pipeline", "solvers") for path in (ROOT / top).rglob("__init__.py")
    )
    counts = {str(path.parent): len(list(path.parent.glob("[!_]*.py"))) for path in markers}
    assert {folder: count for folder, count in counts.items() if count > MOST_MODULES} == {}


@pytest.mark.parametrize("package", ["model", "check", "generate"])
def test_the_lowest_layers_are_not_compiled(package):
    assert not [name for name in imports_under(ROOT / "solvers" / package) if "numba" in name]


def test_solvers_are_a_plain_library():
    used = set(imports_under(ROOT / "solvers"))
    others = ("railcrane.pipeline", "hydra", "omegaconf", "mlflow", "pandas", "matplotlib", "rich")
    assert not [name for name in used if name.startswith(others)]


def test_only_tracking_knows_mlflow():
    knows = (
        p for p in parts_of("pipeline") if any(n.startswith("mlflow") for n in imports_under(p))
    )
    assert [path.name for path in knows] == ["tracking"]


def test_the_checker_needs_no_solver_and_no_numba():
    assert python("import sys, railcrane; print('numba' in sys.modules)") == "False\n"


@pytest.mark.parametrize(
    "file",
    ["brute_force.py", "brute_days.py", "brute_past.py", "brute_waits.py", "brute_places.py"],
)
def test_brute_force_shares_no_logic_with_the_product(file):
    ours = {name for name in imports_under(ROOT / "tests/support" / file) if "railcrane" in name}
    assert {name.rpartition(".")[2] for name in ours} <= {"Container", "Move", "Problem", "Wagon"}


def test_every_public_field_and_parameter_is_explained():
    for name in railcrane.__all__:
        item = getattr(railcrane, name)
        names = [field.name for field in fields(item)] if is_dataclass(item) else []
        documented = item.__doc__
        if item in get_args(Event):  # its base explains the shared fields, and `kind` is only a tag
            documented = "".join(base.__doc__ or "" for base in item.__mro__)
            names.remove("kind")
        names += inspect.signature(item).parameters if inspect.isfunction(item) else []
        assert item.__doc__, name
        assert [part for part in names if f"{part}: " not in documented] == [], name


def test_a_wheel_holds_the_three_folders_inside_one_package():
    held = {
        Path(file.distribution_path) for file in WheelBuilder(str(ROOT)).recurse_included_files()
    }
    sources = [
        Path("railcrane", path.relative_to(ROOT))
        for top in ("conf", "pipeline", "solvers")
        for path in (ROOT / top).rglob("*.*")
        if path.is_file() and "__pycache__" not in path.parts
    ]
    assert held == {*sources, Path("railcrane/__init__.py"), Path("railcrane/py.typed")}


@pytest.mark.parametrize("name", SOLVERS)
def test_a_solvers_yaml_has_its_defaults(name):
    from railcrane.solvers.registry import solver_class

    assert config_of(f"solver={name}")["solver"] == {"name": name} | vars(solver_class(name)())


@pytest.mark.slow
def test_the_api_needs_neither_hydra_nor_mlflow():
    code = f"""
import sys, railcrane
problem = railcrane.read_manifest({str(DATA / "two-sheets.xlsx")!r}, alpha=0.3)
result = railcrane.solve(problem, time_limit=60)
print(result.status, railcrane.evaluate(problem, result.schedule).objective)
print(sorted({{"hydra", "omegaconf", "mlflow"}} & set(sys.modules)))
"""
    assert python(code).splitlines() == ["optimal 2183.5", "[]"]


def test_the_docs_list_the_whole_api():
    page = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")
    assert set(railcrane.__all__) <= set(re.findall(r"`(\w+)", page))


def test_on_a_mac_cpsat_loads_before_pandas():
    code = (
        "import sys, numpy; sys.platform = 'darwin'; import railcrane.solvers; print(*sys.modules)"
    )
    modules = python(code).split()
    assert "ortools.sat.python.cp_model_helper" in modules
    assert "pandas" not in modules


@pytest.mark.slow
def test_the_examples_in_the_docs_run_and_print_what_they_say():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    examples = [
        code
        for page in pages
        for code in re.findall(r"```python\n(.*?)```", page.read_text("utf-8"), re.S)
    ]
    assert len(examples) >= 3
    for code in examples:
        printed = python(f"import os; os.chdir({str(ROOT)!r})\n{code}").splitlines()
        assert set(re.findall(r"print\(.*\)  # (.*)", code)) <= set(printed), code


def test_no_modules_of_the_model_import_each_other_in_a_circle():
    paths = (ROOT / "solvers" / "model").rglob("[!_]*.py")
    modules = {
        ".".join(["railcrane", *p.relative_to(ROOT).with_suffix("").parts]): p for p in paths
    }
    used = {
        module: {name.rpartition(".")[0] for name in imports_under(path)} & modules.keys()
        for module, path in modules.items()
    }
    assert set(TopologicalSorter(used).static_order()) == modules.keys()

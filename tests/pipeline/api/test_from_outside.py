"""A real server, used by the examples of the guide and by a schema-driven tester."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig

import httpx
import pytest

from tests.support.integrator import API, PLANS, ROWS
from tests.support.running import IS_WINDOWS, ROOT, serving

GUIDE = (ROOT / "docs" / "integrating.md").read_text("utf-8")
CHECKS = (
    *("not_a_server_error", "status_code_conformance", "content_type_conformance"),
    *("response_headers_conformance", "response_schema_conformance", "unsupported_method"),
)
SCRIPTS = sysconfig.get_path("scripts")


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server"), "tracking=none", "work_limit=0.02") as address:
        yield address


def output_of(command, folder, address):
    own = {"RAILCRANE": address, "PATH": SCRIPTS + os.pathsep + os.environ["PATH"]}
    environment = os.environ | own | {"NO_PROXY": "*", "no_proxy": "*", "PYTHONUTF8": "1"}
    done = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, encoding="utf-8", timeout=600
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.mark.slow
@pytest.mark.skipif(IS_WINDOWS, reason="the guide's commands are for a POSIX shell")
@pytest.mark.parametrize("wait", ["wait=0", "wait=30"], ids=["a wait runs out", "as written"])
def test_the_guides_examples_print_what_they_say(address, tmp_path, wait):
    script = "".join(re.findall(r"```sh\n(.*?)```", GUIDE, re.S)).replace("wait=30", wait)
    script = script.replace("3001-a", wait)  # or it would get the plan that is revised already
    printed = output_of(["sh", "-ec", script], tmp_path, address)
    promised = re.findall(r"  # (.*)", script)
    assert len(promised) >= 5
    assert [words for words in promised if words not in printed] == []
    assert "Warning" not in printed
    assert (tmp_path / "work-order.xlsx").read_bytes()[:2] == b"PK"
    (code,) = re.findall(r"```py\n(.*?)```", GUIDE, re.S)
    printed = output_of([sys.executable, "-c", code], tmp_path, address)
    assert printed.splitlines() == re.findall(r"print\(.*\)  # (.*)", code)


def test_the_guide_names_every_route_and_every_code(address):
    paths = httpx.get(f"{address}{API}/openapi.json", trust_env=False).json()["paths"]
    assert [path for path in paths if re.findall(r"/[\w.]+", path)[-1] not in GUIDE] == []
    sources = (path.read_text("utf-8") for path in (ROOT / "pipeline/web/api").glob("*.py"))
    codes = re.findall(r'(?:Error\(\d+, |_busy\(|\d\d: )"([a-z_]+)"', "".join(sources))
    assert len(codes) > 10
    assert [code for code in codes if f"`{code}`" not in GUIDE] == []


@pytest.mark.slow
def test_schemathesis_finds_no_server_error_and_no_reply_that_is_not_described(address, tmp_path):
    plan = httpx.post(address + PLANS, json={"rows": ROWS}, timeout=120, trust_env=False).json()
    # Or else nearly every request about a plan would end at its unknown id.
    (tmp_path / "schemathesis.toml").write_text(f'[parameters]\n"path.plan_id" = "{plan["id"]}"\n')
    command = [
        *(shutil.which("schemathesis", path=SCRIPTS), "run", f"{address}{API}/openapi.json"),
        *("--checks", ",".join(CHECKS), "--phases", "examples,coverage,fuzzing"),
        *("--max-examples", "40", "--seed", "1", "--generation-database", "none"),
        *("--suppress-health-check", "all", "--request-timeout", "120"),
    ]
    printed = output_of(command, tmp_path, address)
    assert int(re.search(r"(\d+) generated", printed)[1]) > 300, printed

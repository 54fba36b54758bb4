"""Takes a plan, a sweep and the page through Windows' own Python, as a user would."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import traceback
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import urlopen

from tests.support.board import TRAIN
from tests.support.running import DATA, ROOT, logged, railcrane, result_in, rows_in, start_page

QUIET = "tracking=none"
SHARE = Path(r"\\server\share")


def succeed(folder, *arguments, **environment):
    done = railcrane(folder, *arguments, **environment)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "not logged" not in done.stderr, done.stderr
    return done.stdout


def prepare(folder):
    subprocess.run([sys.executable, ROOT / "run.py", "prepare"], cwd=folder, check=True)


def plan(folder):
    shutil.copy(DATA / "korean-cp949.csv", folder / "작업 (1).csv")
    manifest = f"manifest={folder}\\작업 (1).csv"
    shown = succeed(folder, manifest, "language=ko", "hydra.run.dir=my runs\\${alpha}")
    assert 'Files in "my runs\\0.5"' in shown, shown
    assert result_in(folder / "my runs" / "0.5")["status"] == "optimal"
    client, (run,) = logged(folder)
    assert "work-order.xlsx" in [file.path for file in client.list_artifacts(run.info.run_id)]


def other_solvers(folder):
    for solver in ("cpsat", "milp", "ga"):
        railcrane(folder, f"solver={solver}", "time_limit=8", QUIET, f"hydra.run.dir={solver}")
        assert result_in(folder / solver)["status"] != "infeasible"
    assert result_in(folder / "cpsat")["objective"] == 2220


def western_console(folder):
    manifest = f"manifest={DATA / 'korean-cp949.csv'}"
    assert "?" in succeed(folder, manifest, "language=ko", QUIET, PYTHONIOENCODING="ascii")


def sweep(folder):
    jobs = "solver=sweep,exact", "alpha=0.3,0.7", "hydra/launcher=joblib"
    succeed(folder, "-m", *jobs, "hydra.sweep.dir=sweep")
    assert len(rows_in(folder / "sweep" / "summary.csv")) == 4
    assert len(logged(folder)[1]) == 5
    assert succeed(folder, "continue", "sweep").count("done before") == 4


def open_work_order(folder):
    succeed(folder, "solver=sweep", QUIET, "hydra.run.dir=run")
    before = (folder / "run" / "schedule.csv").read_bytes()
    with (folder / "run" / "work-order.xlsx").open("rb"):
        done = railcrane(folder, QUIET, "hydra.run.dir=run")
    assert "work-order.xlsx is open in another program" in done.stderr, done.stderr
    assert (done.returncode, (folder / "run" / "schedule.csv").read_bytes()) == (1, before)
    succeed(folder, QUIET, "hydra.run.dir=run")


def network_folder(folder):
    share = SHARE / folder.name
    share.mkdir()
    store = f"tracking.uri={share / 'mlflow.db'}"
    succeed(folder, "solver=sweep", f"hydra.run.dir={share / 'run'}", store)
    assert len(list((share / "mlflow-artifacts").rglob("work-order.xlsx"))) == 1


def long_path(folder):
    deep = folder.joinpath(*["a folder with a long name"] * 9)
    done = railcrane(folder, "solver=sweep", QUIET, f"hydra.run.dir={deep}")
    assert done.returncode == 0 or "is too long" in done.stderr, done.stderr


def page(folder):
    def post(address, **fields):
        with urlopen(address, urlencode(fields).encode()) as reply:
            return reply.url, reply.read().decode()

    def finished(plan_address):
        while not json.load(urlopen(f"{plan_address}/progress"))["ready"]:
            time.sleep(0.2)
        assert urlopen(f"{plan_address}/files/work-order.xlsx").read(2) == b"PK"
        return urlopen(plan_address).read().decode()

    process, address = start_page(folder)
    try:
        assert urlopen(f"{address}/static/app.js").headers.get_content_type() == "text/javascript"
        train, _ = post(f"{address}/trains", cells=TRAIN)
        first, _ = post(f"{train}/plan", start="14:00")
        assert "Done by 14:" in finished(first)
        second, _ = post(f"{first}/replan", now="14:05", **{"ready-7": "14:30"})
        assert "Revision 1" in finished(second)
        port = re.search(r"\d+$", address)[0]
        assert "is in use" in railcrane(folder, "serve", "--port", port).stderr
        assert "another Railcrane page" in railcrane(folder, "serve", "--port", "0").stderr
    finally:
        process.kill()
        process.communicate()


def launcher_without_uv(_):
    launcher = ["cmd", "/c", ROOT / "start-page.cmd"]
    done = subprocess.run(launcher, input=b"\r\n", capture_output=True, timeout=60)
    assert b"winget install" in done.stdout, done


def bug_report(folder):
    succeed(folder, "bug-report", "report.txt")
    assert "Windows" in (folder / "report.txt").read_text("utf-8")


STEPS = (
    *(prepare, plan, other_solvers, western_console, sweep, open_work_order),
    *(network_folder, long_path, page, launcher_without_uv, bug_report),
)

if __name__ == "__main__":
    os.environ["MLFLOW_DISABLE_TELEMETRY"] = "true"
    sys.stdout.reconfigure(encoding="utf-8", line_buffering=True)
    failed = False
    for step in (step for step in STEPS if step.__name__ in (sys.argv[1:] or [step.__name__])):
        try:
            step(Path(tempfile.mkdtemp(prefix="rail crane ")))
            print(f"{step.__name__}: passed")
        except Exception:
            failed = True
            print(f"{step.__name__}: FAILED\n{traceback.format_exc()}")
    sys.exit(failed)

"""Ways to run Railcrane, and to read what it leaves behind."""

import csv
import json
import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from hydra import compose, initialize_config_module
from omegaconf import OmegaConf

from railcrane.pipeline.cli.running import run_config
from railcrane.pipeline.report.screen.summary import show_inputs, show_outcome
from railcrane.pipeline.run.stages import Watcher
from railcrane.pipeline.settings.overrides import for_hydra, names_in
from railcrane.pipeline.settings.terminal_file import with_terminal
from railcrane.pipeline.tracking.store import Store
from railcrane.solvers.core.signals import DEAF_TO_CTRL_C

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data"
COMMAND = [sys.executable, str(ROOT / "run.py")]
IS_WINDOWS = sys.platform == "win32"
TERMINATE = signal.CTRL_BREAK_EVENT if IS_WINDOWS else signal.SIGTERM
UTF_8 = {"PYTHONIOENCODING": "utf-8"}


def railcrane(folder, *arguments, **environment):
    """The real command, in a process of its own."""
    done = subprocess.run(
        [*COMMAND, *arguments],
        cwd=folder,
        env=os.environ | UTF_8 | environment,
        capture_output=True,
        encoding="utf-8",
        timeout=300,
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done


def start(folder, *arguments):
    """The same, in the background, in a process group like a terminal's."""
    return subprocess.Popen(
        [*COMMAND, *arguments],
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        env=os.environ | UTF_8,
        preexec_fn=None if IS_WINDOWS else lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        **DEAF_TO_CTRL_C,
    )


def start_page(folder, *settings, port=0):
    """The server's process, and its address."""
    process = start(folder, "serve", "--port", str(port), *settings)
    line = next(line for line in process.stdout if "http://" in line)
    return process, re.search(r"http://127\.0\.0\.1:\d+", line)[0]


@contextmanager
def serving(folder, *settings, port=0, never_says="Traceback"):
    process, address = start_page(folder, *settings, port=port)
    try:
        yield address
    finally:
        process.send_signal(TERMINATE)
        output = process.communicate(timeout=120)[0]
    assert (process.returncode, "Traceback" in output) == (0, False), output
    assert never_says not in output


def press_ctrl_c(process):
    if IS_WINDOWS:
        process.send_signal(TERMINATE)
    else:
        os.killpg(process.pid, signal.SIGINT)
    output = process.communicate(timeout=120)[0]
    assert "Traceback" not in output, output
    return output


def wait_for(condition, process):
    while not condition():
        assert process.poll() is None, process.stdout.read()
        time.sleep(0.02)


@cache
def _composed(overrides):
    with initialize_config_module("railcrane.conf", version_base="1.3"):
        return compose("config", ["tracking=none", *map(for_hydra, overrides)])


def config_of(*overrides):
    return OmegaConf.to_container(_composed(overrides), resolve=True)


def run(folder, *overrides):
    """One run in this process, which is much faster. Returns its record."""
    folder.mkdir(exist_ok=True)
    config = with_terminal(config_of(*overrides), names_in(overrides))
    return run_config(config, folder, Watcher(on_request=show_inputs, on_outcome=show_outcome))


def result_in(folder):
    return json.loads((folder / "result.json").read_bytes())


def rows_in(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def logged(folder, experiment="railcrane", database="outputs/mlflow.db"):
    """The client of a folder's store, and the runs of an experiment there."""
    client = Store.at(str(folder / database)).client()
    return client, client.search_runs([client.get_experiment_by_name(experiment).experiment_id])

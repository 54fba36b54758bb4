"""Runs a MIP solver in a process of its own, because neither one reliably keeps to its limit."""

import json
import math
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.memory import Memory
from railcrane.solvers.core.signals import DEAF_TO_CTRL_C

POLL_S = 0.02
NODES_PER_WORK = 200
# How long an interrupted solver gets to hand over its best plan.
GRACE_S = 2.0
MOST_OVERRUN_S = 0.7


@dataclass(frozen=True)
class Answer:
    values: dict[str, float] = field(default_factory=dict)
    bound: float = -math.inf
    infeasible: bool = False


def solve_apart(mps: str, backend: str, seed: int, clock: Clock, memory: Memory) -> Answer:
    """Solve a model in a process of its own, which can be ended at the limit."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        folder = Path(name)
        request = {"mps": mps, "backend": backend, "seed": seed}
        if clock.counts_work:
            request["nodes"] = math.ceil(clock.left * NODES_PER_WORK)
        else:
            request["until"] = time.time() + 0.97 * clock.left
        (folder / "request.json").write_text(json.dumps(request))
        command = [sys.executable, "-P", os.fspath(Path(__file__).with_name("worker.py")), name]
        with (folder / "log").open("w") as log:
            pipes = {"stdin": subprocess.PIPE, "stdout": log, "stderr": log}
            with subprocess.Popen(command, **pipes, **DEAF_TO_CTRL_C) as worker:  # type: ignore[call-overload]
                crashed = _supervise(worker, clock, memory)
        if (folder / "answer.json").exists():
            return Answer(**json.loads((folder / "answer.json").read_text()))
        if crashed:
            raise RuntimeError(
                f"{backend} failed: {(folder / 'log').read_text(errors='replace')[-500:]}"
            )
        return Answer()


def _supervise(worker: "subprocess.Popen[bytes]", clock: Clock, memory: Memory) -> bool:
    """Wait for the worker, and end it if it overstays. Returns whether it failed by itself."""
    assert worker.stdin is not None
    try:
        while worker.poll() is None and not (clock.expired or memory.is_spent(worker.pid)):
            time.sleep(POLL_S)
        worker.stdin.close()
        overrun_s = min(max(0.05 * clock.limit, 0.25), MOST_OVERRUN_S)
        return worker.wait(GRACE_S if clock.stopped else overrun_s) != 0
    except subprocess.TimeoutExpired:
        return False
    finally:
        worker.kill()

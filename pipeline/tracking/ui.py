"""Serves a store in MLflow's web interface, to this machine only."""

import os
import subprocess
import sys
from typing import NoReturn

from railcrane.pipeline.tracking.store import Store


def serve_ui(store: Store, port: int) -> NoReturn:
    """Run MLflow's own page for a store, until it is stopped."""
    store.prepare()
    # One reader needs neither MLflow's four workers nor its job runner.
    os.environ.setdefault("MLFLOW_SERVER_ENABLE_JOB_EXECUTION", "false")
    os.environ["MLFLOW_BACKEND_STORE_URI"] = store.uri  # arguments are visible to other users
    options = {"host": "127.0.0.1", "port": port, "workers": 1}
    flags = [f"--{name}={value}" for name, value in options.items()]
    command = [sys.executable, "-m", "mlflow", "ui", *flags]
    if sys.platform == "win32":  # its execv splits paths at spaces, and gives the prompt back
        sys.exit(subprocess.call(command))
    os.execv(sys.executable, command)

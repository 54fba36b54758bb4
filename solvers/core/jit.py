"""How hot loops are compiled, cached, announced and kept off the clock."""

import hashlib
import logging
import os
import pickle
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core import caching, config, event

Function = TypeVar("Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parents[1]
# Compiled code allocates nothing, so it can do without reference counts, which would
# otherwise be updated for every array of every named tuple in every call.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}

log = logging.getLogger(__name__)
_compilers: dict[Any, subprocess.Popen[bytes]] = {}


class _QuickCache(caching.FunctionCache):
    """Loads a kernel without first setting up the compiler, which takes a third of a second."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return self._load_overload(signature, context)
        except Exception:  # that method is private to Numba, and the usual way still works
            return super().load_overload(signature, context)


def inline(function: Function) -> Function:
    """Compile a function that only other compiled functions call, and inline it there."""
    if config.DISABLE_JIT:  # type: ignore[attr-defined]
        return function
    options: dict[str, Any] = _OPTIONS | {"forceinline": True, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(**options)(function))


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    if config.DISABLE_JIT:  # type: ignore[attr-defined]
        return function
    folder = _folder_of(function)
    usual = config.CACHE_DIR  # type: ignore[attr-defined]
    config.CACHE_DIR = str(folder or "")  # type: ignore[attr-defined]
    try:
        compiled: Any = numba.njit(nogil=True, cache=bool(folder), **_OPTIONS)(function)
        if folder is not None:
            compiled._cache = _QuickCache(function)
    finally:
        config.CACHE_DIR = usual  # type: ignore[attr-defined]
    return cast(Function, compiled)


def compile_aside(compiled: Any, kind: str, use: Callable[[], None]) -> bool:
    """Have a compiler process call `use`, and so cache a kernel for this kind of arguments.

    Returns False if there is no need, or no way. If the process fails, the kernel is compiled as
    usual on its first call.
    """
    folder = _folder_of(compiled)
    if folder is None or config.DISABLE_JIT:  # type: ignore[attr-defined]
        return False
    script = "import pickle, sys; pickle.load(sys.stdin.buffer)()"
    try:
        (folder / f"{compiled.__name__}-{kind}.begun").touch(exist_ok=False)
        with tempfile.TemporaryFile() as task:
            pickle.dump(use, task)
            task.seek(0)
            _compilers[compiled] = subprocess.Popen(
                [sys.executable, "-P", "-c", script],
                stdin=task,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
                start_new_session=True,  # after Ctrl-C, its work still fills the cache
            )
    except OSError:
        return False
    return True


def await_compiler(compiled: Any) -> None:
    """Wait, off the clock, for any process that is compiling this kernel."""
    process = _compilers.get(compiled)
    if process and process.poll() is None:
        with event.trigger_event("railcrane:await_compiler"):
            process.wait()


def _folder_of(function: Callable[..., Any]) -> Path | None:
    return cache_folder(function.__module__.split(".")[2])


@cache
def cache_folder(package: str) -> Path | None:
    """A writable folder named after all the sources that a package's kernels can draw on.

    Numba alone misses a change to an inlined function or a constant in another file.
    """
    packages = {"core", package} if package == "core" else {"core", "rules", package}
    paths = sorted(path for name in packages for path in (_PACKAGE / name).rglob("*.py"))
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in paths))
    chosen = config.CACHE_DIR  # type: ignore[attr-defined]
    roots = [Path(chosen)] if chosen else []
    for root in [*roots, _PACKAGE / "__pycache__", platformdirs.user_cache_path("railcrane")]:
        folder = root / f"kernels-{digest.hexdigest()[:16]}"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError:
            continue
        return folder
    return None


class _Stopwatch(event.Listener):
    """Wall time that stands still while Numba compiles or loads its cache."""

    def __init__(self) -> None:
        # One tuple, so that other threads always read a consistent state.
        self._state = (0, 0.0, 0.0)

    def on_start(self, _: event.Event) -> None:
        depth, since, lost = self._state
        self._state = (depth + 1, since if depth else time.perf_counter(), lost)

    def on_end(self, _: event.Event) -> None:
        depth, since, lost = self._state
        self._state = (depth - 1, since, lost if depth > 1 else lost + time.perf_counter() - since)

    @property
    def is_stopped(self) -> bool:
        return self._state[0] > 0

    def now(self) -> float:
        depth, since, lost = self._state
        return (since if depth else time.perf_counter()) - lost


class _Announcer(event.Listener):
    announced = False

    def on_start(self, started: event.Event) -> None:
        ours = started.data["dispatcher"].py_func.__module__.startswith("railcrane.solvers.")
        if ours and not self.announced:
            self.announced = True
            log.info("Compiling the solver. This happens once for each kind of yard.")

    def on_end(self, _: event.Event) -> None:
        pass


stopwatch = _Stopwatch()
event.register("numba:compiler_lock", stopwatch)
event.register("railcrane:await_compiler", stopwatch)
event.register("numba:compile", _Announcer())

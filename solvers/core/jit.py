"""How hot loops are compiled, announced and kept off the clock."""

import logging
import os
import pickle
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core import config, event
from numba.core.compiler_lock import global_compiler_lock

from railcrane.solvers.core.kernel_cache import KernelCache, read_entry, sole_compiler
from railcrane.solvers.core.signals import DEAF_TO_CTRL_C

Function = TypeVar("Function", bound=Callable[..., Any])

IS_DISABLED = bool(config.DISABLE_JIT)  # type: ignore[attr-defined]
# Compiled code allocates nothing, so it can do without reference counts, which would
# otherwise be updated for every array of every named tuple in every call.
_OPTIONS: dict[str, Any] = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}

log = logging.getLogger(__name__)
_compilers: dict[str, subprocess.Popen[bytes]] = {}


def inline(function: Function) -> Function:
    """Compile a function that only other compiled functions call, and inline it there."""
    if IS_DISABLED:
        return function
    options: dict[str, Any] = _OPTIONS | {"forceinline": True, "no_cpython_wrapper": True}
    return cast(Function, numba.njit(**options)(function))


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    if IS_DISABLED:
        return function
    compiled: Any = numba.njit(nogil=True, **_OPTIONS)(function)
    compiled._cache = cache = KernelCache(function)
    load_or_compile = compiled.compile

    def compile_once(signature: Any) -> Any:
        # Numba's lock comes first, so that two threads never each hold one and want the other.
        with global_compiler_lock, sole_compiler(cache.entry_for(signature)):
            return load_or_compile(signature)

    compiled.compile = compile_once
    return cast(Function, compiled)


def signature_of(compiled: Any, *arguments: object) -> tuple[Any, ...]:
    """The types for which a kernel is compiled when it is called so."""
    return tuple(map(compiled.typeof_pyval, arguments))


def compile_aside(compiled: Any, signature: tuple[Any, ...], use: Callable[[], None]) -> bool:
    """Have a compiler process call `use`, which is to compile a kernel for this signature.

    Returns False if there is no need, or no way. If the process fails, the kernel is compiled as
    usual on its first call.
    """
    entry = compiled._cache.entry_for(signature)
    if signature in compiled.overloads or entry in _compilers or read_entry(entry):
        return False
    with suppress(OSError):
        _compilers[entry] = start_compiler(use)
    return entry in _compilers


def start_compiler(
    use: Callable[[], None], errors: int = subprocess.DEVNULL
) -> subprocess.Popen[bytes]:
    """Call `use` in a process of its own, which goes on filling the cache after Ctrl-C."""
    script = "import pickle, sys; pickle.load(sys.stdin.buffer)()"
    process = subprocess.Popen(
        [sys.executable, "-P", "-c", script],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=errors,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        **DEAF_TO_CTRL_C,
    )
    assert process.stdin is not None
    with process.stdin:
        pickle.dump(use, process.stdin)
    return process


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
            log.info(
                "Compiling the solver for this kind of yard. `railcrane prepare` does all kinds."
            )

    def on_end(self, _: event.Event) -> None:
        pass


stopwatch = _Stopwatch()
event.register("numba:compiler_lock", stopwatch)
event.register("numba:compile", _Announcer())

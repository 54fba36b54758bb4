"""Compiles every kernel for every kind of yard, so that no later plan waits for the compiler."""

import subprocess
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import replace
from functools import partial

import psutil

from railcrane.solvers.anneal.cooling import Cooler
from railcrane.solvers.anneal.filling import Filler
from railcrane.solvers.anneal.first_plans import offer_first_plans, usual_loading
from railcrane.solvers.anneal.near_placement import near_places
from railcrane.solvers.anneal.one_way import one_way_plan, suits_one_way
from railcrane.solvers.core import kernel_cache
from railcrane.solvers.core.clock import Clock
from railcrane.solvers.core.jit import IS_DISABLED, start_compiler
from railcrane.solvers.core.randomness import new_random_state
from railcrane.solvers.core.replay import at_once
from railcrane.solvers.core.search import Search
from railcrane.solvers.core.signals import as_they_end
from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.generate.generator import Recipe, generate
from railcrane.solvers.model.budget import Budget
from railcrane.solvers.model.terminal import Allow, Crane
from railcrane.solvers.proof.precompiling import compile_proof
from railcrane.solvers.solve import solve

TINY = Recipe(unloads=4, loads=4, tenants=1, destinations=1)
WORK = 0.01
MOST_PROCESSES = 4
"""Each takes about 500 MB."""


def _use_yard(
    cranes: int = 1, limits: bool = False, timing: bool = False, carrying: bool = False
) -> None:
    """Call each kernel that takes a yard, on a tiny one with these tables."""
    # Without loads, cranes may all go one way, for which there are kernels of their own.
    problem = generate(replace(TINY, loads=0) if cranes > 1 and not limits else TINY)
    problem = replace(problem, crane=Crane(count=cranes), allow=Allow(left_behind=limits))
    search = Search(Model(problem, revises=timing, routed=carrying), Budget(work_limit=WORK), 0)
    yard = search.yard
    rng = new_random_state(0)
    brief = partial(Clock, WORK, counts_work=True)
    offer_first_plans(search, brief())
    at_once(problem, search.schedule())
    cooler = Cooler(search, rng)
    cooler.cool(cooler.construct(1, brief()), 1, 1, brief())
    if yard.limits is not None:
        Filler(yard, rng).run(1, -1, brief())
    if yard.carrying is not None:
        near_places(yard, usual_loading(search), 1, rng, brief())
    if suits_one_way(yard):
        one_way_plan(yard, 1, 1, rng, brief())


def _use_genetic_algorithm() -> None:
    solve(generate(replace(TINY, tenants=2)), "ga", Budget(work_limit=WORK))


KINDS: dict[str, Callable[[], None]] = {
    "one crane": _use_yard,
    "the proof": compile_proof,
    "one crane and weights": partial(_use_yard, limits=True),
    "re-plans and breaks": partial(_use_yard, timing=True),
    "re-plans and weights": partial(_use_yard, limits=True, timing=True),
    "stacks": partial(_use_yard, carrying=True),
    "several cranes": partial(_use_yard, cranes=2),
    "several cranes and weights": partial(_use_yard, cranes=2, limits=True),
    "the genetic algorithm": _use_genetic_algorithm,
}
"""How to make each compile. Those that a planner needs first come first."""


class PreparationError(Exception):
    """A kind could not be compiled, or not be kept."""


def missing_kinds() -> list[str]:
    """Those of which any kernel is not in the cache, or is damaged there."""
    return [] if IS_DISABLED else [kind for kind in KINDS if not _is_prepared(kind)]


class Preparation:
    """Compiles the missing kinds, each in a process of its own, which gives its memory back."""

    def __init__(self, processes: int) -> None:
        self.missing = missing_kinds()
        self._processes = min(max(processes, 1), MOST_PROCESSES)
        self._started: list[subprocess.Popen[bytes]] = []
        self._starting = threading.Lock()
        self._is_stopped = False

    def run(self) -> Iterator[str]:
        """Yields each kind once it is compiled. Raises PreparationError."""
        with ThreadPoolExecutor(self._processes) as pool:
            try:
                kinds = {pool.submit(self._compile, kind): kind for kind in self.missing}
                for compiling in as_they_end(kinds):
                    if compiling.result():
                        self.missing.remove(kinds[compiling])
                        yield kinds[compiling]
            finally:
                self.stop()

    def stop(self) -> None:
        """End the processes. The kernels that they have finished are kept."""
        with self._starting:
            self._is_stopped = True
            for process in self._started:
                process.kill()

    def _compile(self, kind: str) -> bool:
        """False if it was stopped."""
        with self._starting:
            if self._is_stopped:
                return False
            process = start_compiler(partial(_prepare, kind), errors=subprocess.PIPE)
            self._started.append(process)
        with process:
            assert process.stderr is not None
            errors = process.stderr.read().decode(errors="replace")
        if self._is_stopped:
            return False
        if process.returncode:
            fault = PreparationError(
                f"the compiler for {kind} ended with status {process.returncode}"
            )
            fault.add_note(errors)
            raise fault
        if not _is_prepared(kind):
            folders = " nor ".join(map(str, kernel_cache.folders()))
            raise PreparationError(
                f"the compile cache can be written neither in {folders}; "
                "free some space, or set NUMBA_CACHE_DIR to another folder"
            )
        return True


def _prepare(kind: str) -> None:
    """Compile one kind of yard.

    In a compiler process, which gives way to any plan that is being made meanwhile.
    """
    with suppress(psutil.Error):
        psutil.Process().nice(getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 10))
    KINDS[kind]()
    kernel_cache.write_entry(_list_of(kind), "\n".join(kernel_cache.used_entries).encode())


def _is_prepared(kind: str) -> bool:
    listed = kernel_cache.read_entry(_list_of(kind))
    return listed is not None and all(map(kernel_cache.read_entry, listed.decode().split()))


def _list_of(kind: str) -> str:
    """The cache's entry that lists a kind's kernels."""
    return kernel_cache.entry_name("kind", kind, kernel_cache.checksum_of_sources())

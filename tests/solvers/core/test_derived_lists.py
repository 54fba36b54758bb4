"""A field that a new rule brings counts in the tick, and tells loads apart, by itself."""

from dataclasses import dataclass, replace

from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.core.tables.yard import alike_loads
from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.problem import Problem

WAGONS = tuple(map(Wagon, (1, 2, 3, 4)))
LOADS = tuple(Container(name, Move.LOAD) for name in "ABC")


@dataclass(frozen=True, eq=False)
class ShuntedWagon(Wagon):
    shunted_s: float = 0


@dataclass(frozen=True, eq=False)
class Reefer(Container):
    reefer: bool = False


def test_a_new_moment_makes_the_tick_finer():
    assert Model(Problem(WAGONS, LOADS)).ticks.tick_ms == 5000
    shunted = (*WAGONS, ShuntedWagon(5, shunted_s=61))
    assert Model(Problem(shunted, LOADS)).ticks.tick_ms == 1000


def test_a_new_field_tells_loads_apart():
    loads = tuple(Reefer(name, Move.LOAD, reefer=name == "B") for name in "ABC")
    assert alike_loads(Model(Problem(WAGONS, LOADS)).yard) == [[0, 1, 2]]
    assert alike_loads(Model(Problem(WAGONS, loads)).yard) == [[0, 2], [1]]


def test_a_load_that_another_waits_for_is_like_no_other():
    waiting = replace(LOADS[0], name="D", after=("A",))
    assert alike_loads(Model(Problem(WAGONS, (*LOADS, waiting))).yard) == [[0], [1, 2], [3]]

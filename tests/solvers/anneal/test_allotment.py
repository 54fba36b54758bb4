"""The places that loads are allotted before the passes are made."""

import numpy as np

from railcrane.solvers.core.tables.model import Model
from railcrane.solvers.core.tables.yard import NOWHERE
from tests.support.passes import construct, steps
from tests.support.trains import bundled, rows

EARLY = "train=early due_s=5000"
LATE = "train=late due_s=9000"


def test_the_tenant_who_leaves_first_gets_the_room_that_another_would_have_taken():
    problem = rows(
        f"unload A 1 tenant=P {EARLY}|unload B 2 tenant=P {LATE}|load C tenant=P|load D tenant=Q"
    )
    joins = [[0, 2], [1, 1]]
    assert steps(problem, joins) == "A1 C1 B2 D2"
    assert steps(problem, [[1, 2], [1, 1]], allots=True) == "A1 D1 B2 C2"


def test_a_load_takes_the_earliest_train_that_its_tenant_is_there_for():
    problem = rows(
        f"empty - 1 {LATE}|empty - 2 {EARLY}|unload A 3 tenant=P {EARLY}|load B tenant=Q"
    )
    assert steps(problem, [[0, 0], [0, 0]], allots=True) == "A3 B3"
    assert steps(problem, [[0, 0], [1, 1]], allots=True) == "A3 B1"


def test_a_load_leaves_a_crowded_pass_if_a_later_place_is_left_over():
    text = (
        f"unload A 1 tenant=P {EARLY}|unload B 2 tenant=Q {EARLY}|unload C 3 tenant=P {LATE}"
        "|load D tenant=P"
    )
    assert steps(rows(text), [[0, 1], [0, 0]], allots=True) == "A1 B2 C3 D3"
    full = rows(f"{text}|load E 3 tenant=P {LATE}")
    assert steps(full, [[0, 1], [0, 0]], allots=True) == "A1 D1 B2 C3 E3"


def test_a_load_stays_near_its_tenants_other_lifts():
    problem = rows("empty - 1|empty - 7|unload A 8 tenant=P|load B tenant=P|load C tenant=P")
    assert sorted(step[1] for step in steps(problem, [0], allots=True).split()) == ["7", "8", "8"]


def test_a_load_does_not_count_on_room_that_an_inbound_weight_still_takes():
    text = (
        "unload B 2 40ft 5t tenant=P payload_t=8|load C 20ft 20t tenant=P|empty - 9 payload_t=30"
        "|unload A 1 20ft {} tenant=Q payload_t=30"
    )
    assert steps(rows(text.format("25t")), [0, 1], allots=True) == "B2 C9 A1"
    assert steps(rows(text.format("9t")), [0, 1], allots=True) == "C1 B2 A1"


def test_no_passes_get_a_place_twice_or_a_wagon_above_its_payload():
    model, draw = Model(bundled("three-trains")), np.random.default_rng(0)
    yard = model.yard
    for _ in range(50):
        state = construct(model, draw.integers(6, size=(len(yard.tenants), 3)), allots=True)
        loads = yard.loads[state.allotment.place_of[yard.loads] != NOWHERE]
        places = state.allotment.place_of[loads]
        assert len(loads) > 0.9 * len(yard.loads)
        assert yard.allowed[places, loads].all()
        for wagon in range(len(yard.wagons)):
            own = yard.places.wagon[places] == wagon
            cells = yard.places.cells[places[own]]
            assert cells.sum() == np.bitwise_or.reduce(cells)
            assert yard.lifts.weight[loads[own]].sum() <= yard.wagons.payload[wagon]
        assert sorted(state.chain.trial.order) == list(range(len(yard.lifts)))

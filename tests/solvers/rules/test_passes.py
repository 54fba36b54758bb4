"""Who gets a free place in a pass, and what becomes of a load that finds none."""

from tests.support.passes import steps
from tests.support.trains import rows


def test_a_free_place_goes_to_the_tenant_who_has_waited_longest():
    problem = rows("load A tenant=P|load B tenant=Q|unload C 1 tenant=R|unload D 2 tenant=R")
    assert steps(problem, [0, 1, 2]) == "C1 A1 D2 B2"
    assert steps(problem, [1, 0, 2]) == "C1 B1 D2 A2"


def test_among_tenants_who_came_together_it_goes_to_the_longest_load():
    problem = rows("load A 20ft tenant=P|load B 40ft tenant=Q|empty - 1|empty - 2")
    assert steps(problem, [0, 0]) == "B1 A2"


def test_a_load_without_room_is_forced_in_beside_its_tenants_other_lifts():
    """A takes the only wagon that bears B. At the end of the plan, B would keep Q in the yard."""
    problem = rows(
        "load A 9t tenant=P|load B 25t tenant=Q|unload C 3 9t tenant=Q payload_t=20"
        "|unload D 4 9t tenant=R payload_t=20|empty - 1 payload_t=30"
    )
    assert steps(problem, [0, 1, 2]) == "A1 C3 B1 D4"

"""What a problem uses beyond the paper's."""

from railcrane.solvers.model.equipment import Container, Move, Wagon
from railcrane.solvers.model.features import features_of
from tests.support.short_names import problem_of, with_values


def test_features_go_by_the_names_of_their_settings():
    units = (Container("A", Move.LOAD, "P", handling_s=5),)
    paper = problem_of((Wagon(1),), units, 0.1, handling_s=9, travel_s=9, deadline_s=900)
    assert features_of(paper) == set()
    other = with_values(paper, crane_count=2, max_tenants=1, allow_late=True, now_s=5)
    assert features_of(other) == {"crane.count", "max_tenants", "allow.late", "now"}

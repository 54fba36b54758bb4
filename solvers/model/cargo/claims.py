"""Which loads have the first claim to a train that cannot take them all."""

from collections.abc import Collection

from railcrane.solvers.model.equipment import Container, LiftKey


class Claims:
    """Ranks the loads that are still to be made.

    A load gains one rank for having a place in the plan that is being revised, and one for being in
    the yard or on a known truck. No number of feet of a lower rank makes up for a foot of a higher.
    """

    def __init__(
        self, loads: list[Container], placed: Collection[LiftKey], has_stacks: bool
    ) -> None:
        """Rank loads.

        Args:
            loads: Those that are still to be made.
            placed: The keys of those that have a place in the plan that is being revised.
            has_stacks: Whether the list names places in the stacks.
        """
        tells_apart = has_stacks or any(map(_is_at_hand, loads))
        self.expected = [load for load in loads if tells_apart and not _is_at_hand(load)]
        """The loads that have no place, no firm and no truck, in a list that gives such things."""
        expected = set(self.expected)
        points = {load: (load.key in placed) + (load not in expected) for load in loads}
        ranks = sorted(set(points.values()))
        self._rank = {load: ranks.index(own) for load, own in points.items()}
        self._worth_of_a_foot = [1]
        for rank in range(len(ranks) - 1):
            feet = sum(load.feet for load in loads if self._rank[load] == rank)
            self._worth_of_a_foot.append(self._worth_of_a_foot[-1] * (feet + 1))

    @property
    def are_equal(self) -> bool:
        """Whether all loads have one rank, so that a load is worth just its feet."""
        return len(self._worth_of_a_foot) == 1

    def rank(self, load: Container) -> int:
        """Return a load's rank. The lowest that any load has is 0."""
        return self._rank.get(load, 0)

    def worth(self, load: Container) -> int:
        """Return what leaving a load behind costs: its feet, weighted so that ranks come first."""
        return load.feet * self._worth_of_a_foot[self.rank(load)]


def _is_at_hand(load: Container) -> bool:
    return bool(load.stack or load.tenant or load.truck or load.ready_s)

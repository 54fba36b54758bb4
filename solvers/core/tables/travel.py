"""Where a lift begins and ends, how long a crane travels, and how far apart cranes keep.

Take from each crane's coordinate the spacing of the cranes before it. On that *shifted* rail the
rule of Bierwirth and Meisel (2009) is simple: cranes may meet, but never pass each other.
"""

from railcrane.solvers.core.arrays import Record, unsigned
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.tables.yard import ANYWHERE, Rail

NO_CONFLICT = -1


@inline
def ends_of(place: Record) -> tuple[int, int]:
    """A lift's pick-up and its set-down. Its truck stands beside its wagon, so they are one."""
    return place.position, place.position


@inline
def shifted_ends_of(rail: Rail, crane: int, place: Record) -> tuple[int, int]:
    """The same on the shifted rail, for a lift by this crane."""
    at = rail.shifted[unsigned(crane), unsigned(place.wagon)]
    return at, at


@inline
def travel(source: int, target: int) -> int:
    """The ticks from one position to another. A crane that may be anywhere needs none."""
    return 0 if source == ANYWHERE or target == ANYWHERE else abs(source - target)


@inline
def detour(source: int, stop: int, target: int) -> int:
    """The ticks that a stop adds to the way from one position to another."""
    return travel(source, stop) + travel(stop, target) - travel(source, target)


@inline
def clearance(rail: Rail, first: Record, second: Record) -> int:
    """The ticks between one task's end and another's start, or NO_CONFLICT if they may overlap.

    Their `pickup` and `setdown` are on the shifted rail.
    """
    ahead = first.setdown - second.pickup
    if first.crane == second.crane:
        return abs(ahead) * rail.pace
    if first.crane < second.crane:
        conflict = max(first.pickup, first.setdown) > min(second.pickup, second.setdown)
    else:
        conflict = min(first.pickup, first.setdown) < max(second.pickup, second.setdown)
        ahead = -ahead
    return max(ahead, 0) * rail.pace if conflict else NO_CONFLICT

"""2-opt and or-opt: moves that reverse or swap segments of the order, and keep all places."""

from railcrane.solvers.anneal.chain import Chain, Weights
from railcrane.solvers.anneal.moves.segment_estimates import (
    Segment,
    estimate_segments,
    lateness_added,
    lay_out,
)
from railcrane.solvers.anneal.parameters import TUNING
from railcrane.solvers.core.jit import inline
from railcrane.solvers.core.randomness import chance, randint
from railcrane.solvers.core.tables.travel import travel
from railcrane.solvers.core.tables.yard import Yard

GAPS_COMPARED = 6


@inline
def any_gap(yard: Yard, chain: Chain) -> int:
    """A place to cut the order, often at the edge of a tenant's window."""
    if chance(chain.rng, 0.7):
        return randint(chain.rng, chain.state[0].steps + 1)
    window = chain.windows[randint(chain.rng, len(yard.tenants))]
    return window.first if chance(chain.rng, 0.5) else window.last + 1


@inline
def _gap_within(yard: Yard, chain: Chain, gap: int, reach: int) -> int:
    first = max(gap - reach, 0)
    last = min(gap + reach, chain.state[0].steps)
    return first + randint(chain.rng, last - first + 1)


@inline
def _another_gap(yard: Yard, chain: Chain, gap: int) -> int:
    """Draw a gap: any, one close in the order, or one where the crane passes again."""
    style = randint(chain.rng, 3)
    if style == 0:
        return any_gap(yard, chain)
    if style == 1:
        return _gap_within(yard, chain, gap, TUNING.nearby_steps)
    here = chain.steps[min(gap, chain.state[0].steps - 1)].position
    reach = 16 << randint(chain.rng, 4)
    chosen = gap
    least = -1
    for _ in range(GAPS_COMPARED):
        other = _gap_within(yard, chain, gap, reach)
        apart = travel(here, chain.steps[min(other, chain.state[0].steps - 1)].position)
        if abs(other - gap) > TUNING.nearby_steps and (least < 0 or apart < least):
            chosen = other
            least = apart
    return chosen


@inline
def _copy_segment(chain: Chain, target: int, segment: Segment) -> int:
    direction = 1 if segment.exit >= segment.entry else -1
    count = abs(segment.exit - segment.entry) + 1
    for offset in range(count):
        chain.trial.order[target + offset] = chain.current.order[segment.entry + direction * offset]
    return target + count


@inline
def apply_segments(chain: Chain, begin: int, first: Segment, second: Segment) -> None:
    """Write two segments into the trial order, one after the other from `begin`."""
    _copy_segment(chain, _copy_segment(chain, begin, first), second)


@inline
def pick_cuts(yard: Yard, chain: Chain, reversal: bool) -> tuple[int, int, int]:
    """Three gaps in rising order, which bound the two segments of a move."""
    one = any_gap(yard, chain)
    two = _another_gap(yard, chain, one)
    three = one + 1
    if reversal:
        return min(one, two), min(one, two) + 1, max(one, two)
    if chance(chain.rng, 0.7):
        three = _another_gap(yard, chain, one)
    begin = min(one, two, three)
    end = max(one, two, three)
    return begin, one + two + three - begin - end, end


@inline
def move_segments(
    yard: Yard, chain: Chain, weights: Weights, threshold: float, reversal: bool
) -> bool:
    """Swap two neighbouring segments, perhaps turning one round; turning both is a reversal.

    Writes `chain.trial` and returns True, unless the change is estimated above the threshold.
    """
    begin, middle, end = pick_cuts(yard, chain, reversal)
    if not begin < middle < end <= chain.state[0].steps:
        return False
    flip = randint(chain.rng, 4)
    turned = reversal or flip == 0, reversal or flip == 1
    first, second = lay_out(yard, chain, (begin, middle, end), turned)
    change = estimate_segments(yard, chain, weights, first, second)
    may_mend = chain.late_after[begin] > chain.late_after[end]
    if not may_mend and change > threshold:
        return False
    if not may_mend and change == 0 and not chance(chain.rng, TUNING.level_segments):
        return False
    if yard.has_times:
        change += lateness_added(yard, chain, weights, first)
        change += lateness_added(yard, chain, weights, second)
    if change > threshold:
        return False
    apply_segments(chain, begin, first, second)
    return True

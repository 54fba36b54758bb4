"""Cuts a cooling run into short chunks, between which Python can stop it."""

from collections.abc import Iterator

from railcrane.solvers.core.clock import Clock

LEAST_CHUNKS = 40


def chunks(moves: float, largest_chunk: int, clock: Clock) -> Iterator[tuple[float, int]]:
    """Progress from 0 to 1, by moves or by the clock if that is faster, and the next chunk."""
    chunk = max(min(int(moves) // LEAST_CHUNKS, largest_chunk), 2)
    for made in range(0, int(moves), chunk):
        if clock.expired:
            return
        yield min(max(made / moves, clock.used / clock.limit), 1.0), chunk

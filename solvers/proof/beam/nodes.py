"""The search's true states, and the hash table that merges equal ones."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from railcrane.solvers.core.arrays import Ints, Record, Records, copy_into
from railcrane.solvers.core.jit import inline

# `cost` includes the deadline's price. `residual` is the least that the multipliers pay for the
# lifts that are left. `spare` is the time to the deadline, less the lift time that is left.
NODE = np.dtype(
    [
        *((name, np.int64) for name in ("cost", "residual", "bound", "spare")),
        *((name, np.int32) for name in ("stage", "parent", "assignment", "heading")),
    ],
    align=True,
)
EMPTY = -1
_MIXER = -7046029254386353131  # 2**64 over the golden ratio, as a signed integer


class Layer(NamedTuple):
    """States with the same number of lifts made."""

    nodes: Records
    signatures: Ints
    """By node: where the crane is, then a bit for each lift made and each slot filled."""
    buckets: NDArray[np.int32]


@inline
def has_bit(signature: Ints, bit: int) -> bool:
    """Whether a bit of a node's signature is set."""
    return (signature[1 + (bit >> 6)] >> (bit & 63)) & 1 == 1


@inline
def set_bit(signature: Ints, bit: int) -> None:
    """Set a bit of a node's signature."""
    signature[1 + (bit >> 6)] |= 1 << (bit & 63)


@inline
def _same(one: Ints, other: Ints) -> bool:
    difference = 0
    for word in range(len(one)):
        difference |= one[word] ^ other[word]
    return difference == 0


@inline
def _dominates(one: Record, other: Record, deadline_price: int, timed: bool) -> bool:
    cheaper = one.cost + deadline_price * one.spare <= other.cost + deadline_price * other.spare
    return cheaper and (one.spare >= other.spare or not timed)


@inline
def file_node(layer: Layer, index: int, deadline_price: int, timed: bool) -> bool:
    """Enter a node in the hash table, or merge it with an equal state. True if it is new."""
    node = layer.nodes[index]
    signature = layer.signatures[index]
    mask = len(layer.buckets) - 1
    bucket = 0
    for word in signature:
        bucket = (bucket ^ word) * _MIXER
        bucket ^= bucket >> 32
    bucket = ((bucket * _MIXER) >> 32) & mask
    while layer.buckets[bucket] != EMPTY:
        rival = layer.buckets[bucket]
        if _same(signature, layer.signatures[rival]):
            if _dominates(layer.nodes[rival], node, deadline_price, timed):
                return False
            if _dominates(node, layer.nodes[rival], deadline_price, timed):
                layer.nodes[rival] = node
                return False
        bucket = (bucket + 1) & mask
    layer.buckets[bucket] = index
    return True


@inline
def move_node(layer: Layer, source: int, target: int) -> None:
    """Overwrite one node of a layer with another."""
    layer.nodes[target] = layer.nodes[source]
    copy_into(layer.signatures[target], layer.signatures[source])

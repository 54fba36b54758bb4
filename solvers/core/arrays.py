"""The arrays of integers that compiled code works on."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from railcrane.solvers.core.jit import inline

Ints = NDArray[np.int64]
# A NumPy record array and one of its rows. Their fields have no static type.
Records = Any
Record = Any

UNLIMITED = 1 << 50
NONE = -1
"""In place of an index, where there is no such step, lift, wagon or slot."""


def record_type(names: str) -> np.dtype[Any]:
    """A record of 64-bit integers, from its fields' names with spaces between."""
    return np.dtype([(name, np.int64) for name in names.split()], align=True)


def records(count: int, dtype: np.dtype[Any]) -> Records:
    """An array of records that are all zero."""
    return np.zeros(count, dtype).view(np.recarray)


def records_from(rows: Iterable[tuple[int, ...]], dtype: np.dtype[Any]) -> Records:
    """An array of records, one for each tuple."""
    return np.array(list(rows), dtype).view(np.recarray)


def integers(values: Any) -> Ints:
    """An array of the one integer type that kernels are compiled for."""
    return np.array(values, np.int64)


def ragged(rows: Sequence[Sequence[int]]) -> Ints:
    """Lists of different lengths in one array: `row_of` finds each."""
    starts = len(rows) + 1 + np.cumsum([0, *map(len, rows)])
    return integers([*starts, *(value for row in rows for value in row)])


@inline
def unsigned(index: int) -> int:
    """An index that is known not to count from the end, which spares the hottest loops a test."""
    return np.uint64(index)  # type: ignore[return-value]


@inline
def copy_into(target: Ints, source: Ints) -> None:
    """Copy an array without allocating, which compiled code may not."""
    for index in range(len(source)):
        target[index] = source[index]


@inline
def fill(table: Ints, value: int) -> None:
    """Set every cell of an array, without allocating."""
    cells = table.flat
    for cell in range(table.size):
        cells[cell] = value


@inline
def row_of(rows: Ints, row: int) -> range:
    """The indices of one row of a `ragged` array."""
    return range(rows[unsigned(row)], rows[unsigned(row + 1)])

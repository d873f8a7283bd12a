"""What has been seen of an unbounded lattice: a hash table from a point to what lies there.

It is an array of rows (x, y, content) with a length that is a power of two, and is never full.
"""

import numba
import numpy as np

from ..core import rule

UNVISITED = -2
WATER = -1
"""Any other content is an island's index."""


def blank_atlas(length: int) -> np.ndarray:
    return np.full((length, 3), UNVISITED, np.int32)


@rule
def _slot(atlas: np.ndarray, x: int, y: int) -> int:
    mask = len(atlas) - 1
    slot = ((x * 2654435761 + y * 2246822519) >> 9) & mask
    while atlas[slot, 2] != UNVISITED and (atlas[slot, 0] != x or atlas[slot, 1] != y):
        slot = (slot + 1) & mask
    return slot


@rule
def look_up(atlas: np.ndarray, x: int, y: int) -> int:
    return int(atlas[_slot(atlas, x, y), 2])


@rule
def write(atlas: np.ndarray, x: int, y: int, content: int) -> None:
    slot = _slot(atlas, x, y)
    atlas[slot, 0] = x
    atlas[slot, 1] = y
    atlas[slot, 2] = content


@numba.njit(cache=True, nogil=True)
def copy_entries(old: np.ndarray, new: np.ndarray) -> None:
    for row in old:
        if row[2] != UNVISITED:
            write(new, np.int64(row[0]), np.int64(row[1]), row[2])  # type: ignore[arg-type]

"""What has been seen of an unbounded lattice: a hash table from a point to what lies there.

It is an array of rows (x, y, content) with a length that is a power of two, and is never full.
"""

from typing import Any

import numpy as np

from ..core import rule

UNVISITED = -2
WATER = -1
"""Any other content is an island's index."""


def blank_atlas(length: int) -> np.ndarray:
    return np.full((length, 3), UNVISITED, np.int32)


@rule
def _hash(x: Any, y: Any) -> Any:
    return (x * 2654435761 + y * 2246822519) >> 9


@rule
def _slot(atlas: np.ndarray, x: int, y: int) -> int:
    mask = len(atlas) - 1
    slot = _hash(x, y) & mask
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


def copy_entries(old: np.ndarray, new: np.ndarray) -> None:
    """Write every entry into `new` at once. Those that lose their slot to another try the next."""
    entries = old[old[:, 2] != UNVISITED]
    slots = _hash(entries[:, 0].astype(np.int64), entries[:, 1].astype(np.int64))
    while len(entries):
        slots &= len(new) - 1
        free = new[slots, 2] == UNVISITED
        new[slots[free]] = entries[free]
        lost = (new[slots] != entries).any(axis=1)
        entries, slots = entries[lost], slots[lost] + 1

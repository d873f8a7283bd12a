"""Where a study keeps what its runs gave: how each ended, and its outcomes."""

import math
from collections.abc import Iterable, Sequence
from enum import IntEnum

import numpy as np

from ..running.jobs import Result

COLLAPSED = "collapsed"
"""The name of the outcome that every model which can collapse gets besides its own."""

Place = tuple[int, int]
"""A point of a study, and the number of a run at that point."""


class Status(IntEnum):
    WAITING = 0
    FINISHED = 1
    CONCLUDED = 2  # ended early with a result, as when nothing can change any more
    COLLAPSED = 3
    INVALID = 4
    FAILED = 5


LOST = {Status.COLLAPSED: "collapsed", Status.INVALID: "invalid", Status.FAILED: "failed"}
"""The endings that leave a run out of means, and the word for each."""


class Store:
    """Arrays with a row a point and a column a run."""

    def __init__(self, outcomes: Iterable[str], points: int, runs: int) -> None:
        self.status = np.zeros((points, runs), np.int8)
        self.measured = {name: np.full((points, runs), math.nan) for name in outcomes}
        self.reasons: dict[Place, str] = {}

    def record(self, place: Place, result: Result) -> None:
        status = _status(result)
        if status != Status.FINISHED:
            self.reasons[place] = result.error or result.stop_reason or ""
        if not result.error:
            values = {COLLAPSED: result.collapsed, **result.value}
            for name, column in self.measured.items():
                column[place] = values.get(name, math.nan)
        self.status[place] = status

    def values(self, outcome: str, points: Sequence[int] | slice = slice(None)) -> np.ndarray:
        """A collapsed run is NaN: its outcomes cover a shorter time."""
        values = self.measured[outcome][points]
        whole = (self.status[points] != Status.COLLAPSED) | (outcome == COLLAPSED)
        return np.where(np.isfinite(values) & whole, values, np.nan)

    def copy(self, points: int | None = None) -> "Store":
        """Of the first `points` points, or of all."""
        twin = Store((), 0, 0)
        twin.status, twin.reasons = self.status[:points].copy(), dict(self.reasons)
        twin.measured = {name: column[:points].copy() for name, column in self.measured.items()}
        return twin


def _status(result: Result) -> Status:
    if result.error:
        return Status.INVALID if result.invalid else Status.FAILED
    if result.collapsed:
        return Status.COLLAPSED
    return Status.CONCLUDED if result.stop_reason else Status.FINISHED

"""What is measured: series, one value a period, and outcomes, one value a run."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from .collector import Collector as Collector


@dataclass(frozen=True)
class Measure:
    label: str
    help: str = ""
    percent: bool = False
    gaps: bool = False


def series(label: str, help: str = "", *, percent: bool = False, gaps: bool = False) -> Any:
    """Declare a series. Only one with `gaps` may hold NaN, for a period in which it is undefined."""
    return Measure(label, help, percent, gaps)


class BaseSeries:
    """A model's series, as `name: float = series(...)`. The rules' `measure` fills one row of them."""

    def measure(self, world: Any, p: Any) -> None:
        """Fill in the series that a subclass adds. They start at 0, and the paper's are already there."""

    @classmethod
    @lru_cache(64)
    def measures(cls) -> dict[str, Measure]:
        members = [item for base in reversed(cls.__mro__) for item in vars(base).items()]
        return {name: member for name, member in members if isinstance(member, Measure)}

    @classmethod
    @lru_cache(64)
    def dtype(cls) -> np.dtype:
        return np.dtype([(name, np.float64) for name in cls.measures()])


@dataclass(frozen=True)
class Outcome:
    """One number that sums up a run so far, for sweeps and comparisons. NaN where it is undefined."""

    name: str
    label: str
    compute: Callable[[Any], float]
    percent: bool = False
    lower_is_better: bool = False


def member_column(name: str, member: int) -> str:
    """The column of per-member series `name` for the member at position `member`, from 0."""
    return f"{name}_{member + 1}"

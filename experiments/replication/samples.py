"""The measured runs, as experiments and figures receive them."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..running.jobs import Result
from ..studies.statistics import Estimate, mean


class Sample:
    """A cell's runs, without those that failed or collapsed, which are counted."""

    def __init__(self, results: Sequence[Result], keep_collapsed: bool = False) -> None:
        self.total = len(results)
        self.collapsed = sum(result.collapsed for result in results)
        self.errors = [result.error for result in results if result.error and not result.collapsed]
        kept = {
            number: result.value
            for number, result in enumerate(results)
            if not result.error and (keep_collapsed or not result.collapsed)
        }
        self.numbers = np.array(list(kept), int)
        """Each row's run number, as `vary` received it."""
        names = dict.fromkeys(name for run in kept.values() for name in run)
        self._columns = {name: _stack([run.get(name, np.nan) for run in kept.values()]) for name in names}

    def __len__(self) -> int:
        return len(self.numbers)

    def __getitem__(self, name: str) -> np.ndarray:
        """A measured value as floats, with a row a run. Arrays of unequal length are padded with NaN."""
        if not len(self):
            raise LookupError(f"all {self.total} runs of a cell collapsed or failed")
        return self._columns[name].copy()

    def mean(self, name: str) -> Estimate:
        return mean(self[name])


class Runs:
    """Every cell's sample, by the cell's name."""

    def __init__(self, samples: Mapping[str, Sample], reading: str = "default") -> None:
        self._samples = samples
        self.reading = reading
        """The name of the reading that they were run under."""
        self.used: set[str] = set()
        """The cells looked at so far, which tell a reader what an experiment rests on."""

    def __getitem__(self, name: str) -> Sample:
        sample = self._samples[name]
        self.used.add(name)
        return sample


def _stack(values: Sequence[Any]) -> np.ndarray:
    shapes = {np.shape(value) for value in values}
    if len(shapes) == 1:
        return np.array(values, float)
    stacked = np.full((len(values), *np.max([shape for shape in shapes if shape], axis=0)), np.nan)
    for row, value in zip(stacked, values, strict=True):
        row[tuple(map(slice, np.shape(value)))] = value
    return stacked

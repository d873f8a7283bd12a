"""The measured runs, as experiments and figures receive them."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..statistics import Estimate, mean


class Sample:
    """A cell's runs, without those that failed or collapsed."""

    def __init__(self, measured: Mapping[int, Mapping[str, Any]]) -> None:
        self.numbers = np.array(sorted(measured), int)
        """Each row's run number, as `vary` received it."""
        self._runs = [measured[number] for number in sorted(measured)]

    def __len__(self) -> int:
        return len(self._runs)

    def __getitem__(self, name: str) -> np.ndarray:
        """A measured value as floats, with a row a run. Arrays of unequal length are padded with NaN."""
        return _stack([np.asarray(run[name], float) for run in self._runs])

    def mean(self, name: str) -> Estimate:
        return mean(self[name])


class Runs:
    """Every cell's sample, by the cell's name."""

    def __init__(self, samples: Mapping[str, Sample]) -> None:
        self._samples = samples
        self.used: set[str] = set()
        """The cells looked at so far, which tell a reader what an experiment rests on."""

    def __getitem__(self, name: str) -> Sample:
        sample = self._samples[name]
        self.used.add(name)
        return sample


def _stack(arrays: Sequence[np.ndarray]) -> np.ndarray:
    shapes = {array.shape for array in arrays}
    if len(shapes) <= 1:
        return np.array(arrays, float)
    stacked = np.full((len(arrays), *np.max(list(shapes), axis=0)), np.nan)
    for row, array in zip(stacked, arrays, strict=True):
        row[tuple(map(slice, array.shape))] = array
    return stacked

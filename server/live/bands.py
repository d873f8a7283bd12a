"""Luck or law: the median and the 5-95% band of a scenario over many seeds."""

import secrets

import numpy as np

from ...experiments.running.jobs import Job, run_seed
from ...experiments.scenarios.scenario import Scenario
from ..pool import shared_pool
from .run import lead_values

RUNS = 50


def quantiles(runs: list[np.ndarray]) -> np.ndarray:
    """[5%, 50%, 95%] x series x period, over the runs that have a value in that period."""
    stack = np.full((len(runs), len(runs[0]), max(run.shape[1] for run in runs)), np.nan)
    for layer, run in zip(stack, runs, strict=True):
        layer[:, : run.shape[1]] = run
    # np.nanquantile gives the same, but loops in Python over every period once there is a gap.
    stack.sort(axis=0)
    last = np.maximum((~np.isnan(stack)).sum(axis=0) - 1, 0)
    position = np.array([0.05, 0.5, 0.95])[:, None, None] * last
    below = np.take_along_axis(stack, np.floor(position).astype(int), axis=0)
    above = np.take_along_axis(stack, np.ceil(position).astype(int), axis=0)
    return below + (above - below) * (position % 1)


class Band:
    """Fills in as the pool finishes its runs."""

    def __init__(self, visitor: str, scenario: Scenario) -> None:
        self.scenario = scenario
        self.done = self.stopped = 0
        self._name = secrets.token_hex(4)
        self.values = np.empty((3, 0, 0))
        jobs = [Job(scenario.with_seed(run_seed(scenario.seed, run + 1)), lead_values) for run in range(RUNS)]
        self._batch = shared_pool().submit(visitor, jobs)

    def update(self) -> None:
        if self.done == RUNS:
            return
        results = self._batch.results()
        if len(results) > self.done:
            self.done = len(results)
            self.stopped = sum(bool(result.error or result.collapsed) for result in results)
            if runs := [result.value for result in results if result.value is not None]:
                self.values = quantiles(runs)

    def cancel(self) -> None:
        self._batch.cancel()

    @property
    def key(self) -> str:
        """Changes whenever `values` does."""
        return f"{self._name}:{self.done}"


class Bands:
    """The bands that one tab shows: the live run's, under key 0, and a pinned run's, under the pin's."""

    def __init__(self, visitor: str) -> None:
        self._visitor = visitor
        self.shown: dict[int, Band] = {}

    def show(self, wanted: dict[int, Scenario]) -> None:
        """Start the bands that are missing, stop those no longer wanted, and collect finished runs."""
        for key, band in list(self.shown.items()):
            if wanted.get(key) is not band.scenario:
                self.shown.pop(key).cancel()
        for key, scenario in wanted.items():
            if key not in self.shown:
                self.shown[key] = Band(self._visitor, scenario)
            self.shown[key].update()

    @property
    def live_values(self) -> np.ndarray | None:
        return self.shown[0].values if 0 in self.shown and self.shown[0].values.size else None

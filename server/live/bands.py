"""Luck or law: the median and the 5-95% band of a scenario's series over many seeds."""

import math
import secrets
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from ...experiments.drawing.staging import gap
from ...experiments.running.jobs import Job, run_seed
from ...experiments.scenarios.scenario import Scenario
from ...experiments.studies.statistics import band as quantiles
from ...models import Model
from ...models.core.series import member_column
from ..pool import shared_pool
from .run import lead_series

RUNS = 50
_MOST_VALUES = 50_000  # kept of one run: of a longer or wider one, only every second or third period
_POOLED_MEMBERS: dict[str, Callable[..., np.ndarray]] = {"sum": np.sum, "mean": np.mean, "max": np.max}

Columns = dict[str, np.ndarray]


def _columns(periods: int, model: Model[Any, Any]) -> tuple[list[str], int, np.ndarray]:
    """A job's measure: the columns' names, the gap between the periods kept, and a row for each column."""
    every = math.ceil(len(model.columns) * (periods + 1) / _MOST_VALUES)
    with np.errstate(over="ignore"):
        table = model.table()[::every].T.astype(np.float32)
    return model.columns, every, np.where(np.isfinite(table), table, np.nan)


def _line(run: Columns, name: str) -> np.ndarray | None:
    """A column; or, for `sum:SERIES:1,3`, the sum, mean or max over all members but the first and third."""
    if name.count(":") != 2:
        return run.get(name)
    how, series, left_out = name.split(":")
    rows = []
    member = 0
    while (column := member_column(series, member)) in run:
        member += 1
        if str(member) not in left_out.split(","):
            rows.append(run[column])
    return _POOLED_MEMBERS[how](rows, axis=0) if rows and how in _POOLED_MEMBERS else None


class Band:
    """Fills in as the pool finishes its runs."""

    def __init__(self, visitor: str, scenario: Scenario) -> None:
        self.scenario, self.model_class = scenario, scenario.model_class
        self.done = self.stopped = 0
        self.every = 1
        self.runs: dict[int, Columns] = {}
        self._name = secrets.token_hex(4)
        measure = partial(_columns, scenario.periods)
        jobs = [Job(scenario.with_seed(run_seed(scenario.seed, run + 1)), measure) for run in range(RUNS)]
        self._batch = shared_pool().submit(visitor, jobs)

    def update(self) -> None:
        for result in self._batch.results(self.done):
            self.done += 1
            self.stopped += bool(result.error or result.collapsed)
            if result.value is not None:
                names, self.every, table = result.value
                self.runs[result.index] = dict(zip(names, table, strict=True))

    def cancel(self) -> None:
        self._batch.cancel()

    @property
    def key(self) -> str:
        """Changes whenever more runs are in."""
        return f"{self._name}:{self.done}"

    @property
    def abandoned(self) -> bool:
        """Whether the pool gave up on it, as it does when a tab stays hidden."""
        return self._batch.cancelled

    def of(self, name: str) -> np.ndarray | None:
        """[5%, 50%, 95%] x every `every`th period, for one line."""
        lines = [line for run in self.runs.values() if (line := _line(run, name)) is not None]
        return quantiles(lines) if lines else None

    def against(self, other: "Band", name: str, *, ratio: bool) -> np.ndarray | None:
        """The band of the difference from `other`, seed by seed, which leaves out the luck they share."""
        gaps = []
        for index in self.runs.keys() & other.runs.keys():
            ours, theirs = _line(self.runs[index], name), _line(other.runs[index], name)
            if ours is None or theirs is None:
                return None
            gaps.append(gap(self._each_period(ours), other._each_period(theirs), ratio=ratio)[:: self.every])
        return quantiles(gaps) if gaps else None

    def table(self, names: Sequence[str], base: "Band | None" = None, *, ratio: bool = False) -> Columns:
        """[5%, 50%, 95%] x period, by name, with every period filled in. With `base`, of the difference."""
        bands = {name: self.against(base, name, ratio=ratio) if base else self.of(name) for name in names}
        return {
            name: np.array([self._each_period(edge) for edge in edges])
            for name, edges in bands.items()
            if edges is not None
        }

    @property
    def values(self) -> np.ndarray:
        """[5%, 50%, 95%] x the first line of each chart x period."""
        table = self.table(lead_series(self.model_class))
        return np.stack(list(table.values()), axis=1) if table else np.empty((3, 0, 0))

    def _each_period(self, values: np.ndarray) -> np.ndarray:
        if self.every == 1:
            return values
        kept = np.arange(len(values)) * self.every
        return np.interp(np.arange(kept[-1] + 1), kept, values)


class Bands:
    """The bands that one tab shows: the live run's, under key 0, and a pinned run's, under the pin's."""

    def __init__(self, visitor: str) -> None:
        self._visitor = visitor
        self.shown: dict[int, Band] = {}

    def show(self, wanted: dict[int, Scenario]) -> None:
        """Start the bands that are missing, stop those no longer wanted, and collect finished runs."""
        spare = [band for band in self.shown.values() if not band.abandoned]
        self.shown = {}
        for key, scenario in wanted.items():
            # A run that has just been pinned, or replaced by a branch, keeps the band that it had.
            same = (b for b in spare if b.scenario == scenario and b.model_class is scenario.model_class)
            self.shown[key] = next(same, None) or Band(self._visitor, scenario)
            self.shown[key].update()
            spare.append(self.shown[key])
        for band in spare:
            if band not in self.shown.values():
                band.cancel()

    def tables(self) -> dict[int, dict[str, np.ndarray]]:
        """Every column's band, for a download."""
        return {
            key: band.table(list(next(iter(band.runs.values()))))
            for key, band in self.shown.items()
            if band.runs
        }

    def table_against(self, pin: int, *, ratio: bool) -> Columns | None:
        """The same for the live run's difference from a pinned one, if both have a band."""
        live, base = self.shown.get(0), self.shown.get(pin)
        if not (live and live.runs and base):
            return None
        return live.table(list(next(iter(live.runs.values()))), base, ratio=ratio)

    @property
    def live_values(self) -> np.ndarray | None:
        return self.shown[0].values if 0 in self.shown and self.shown[0].runs else None

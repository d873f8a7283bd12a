"""One scenario under many seeds."""

from collections.abc import Generator
from contextlib import closing
from dataclasses import replace
from functools import partial
from typing import Any, Self

import numpy as np
import pandas as pd
import pyarrow as pa

from ...models.core import InputError, unknown
from ..drawing.diagram import Diagram, Marks, Ruler
from ..running.runner import run_jobs
from ..scenarios.scenario import Scenario
from . import notes, statistics
from .study import Study

BAND_VALUES = 2_000_000
"""The figure's band is taken over as many of the first runs as fit in this many numbers."""


class Ensemble(Study):
    """`runs` runs of one scenario. `band` names the series that `figure` draws; the first if left out."""

    kind = "ensemble"

    def __init__(self, scenario: Scenario, runs: int = 50, band: str | None = None) -> None:
        super().__init__(scenario, 1, runs)
        measures = scenario.model_class.Series.measures()
        if band is not None and band not in measures:
            raise unknown("series", band, measures)
        self.band = band or next(iter(measures))
        length = scenario.periods + 1
        self.paths = np.full((min(runs, max(BAND_VALUES // length, 1)), length), np.nan)

    def scenario_at(self, point: int) -> Scenario:
        return self.scenario

    def settings(self) -> pd.DataFrame:
        return pd.DataFrame(index=[0])

    def summary(self) -> pd.DataFrame:
        return self.means()

    def run(self, **options: Any) -> Self:
        for _ in self._tables(self.band, options):
            pass
        return self

    def stream(self, **options: Any) -> Generator[pa.Table, None, None]:
        """As `run`, yielding each run's series in turn: `run`, `seed`, `period` and then the model's own."""
        return self._tables(None, options)

    def series(self, **options: Any) -> pd.DataFrame:
        """As `run`, returning every series of every run in one table."""
        tables = list(self.stream(**options))
        if not tables:
            raise InputError(self.notes()[0])
        return pa.concat_tables(tables).to_pandas()

    def diagram(self, outcome: str | None = None) -> Diagram:
        """The median and 5-95% band of the `band` series; or, for an outcome, its histogram."""
        if outcome is not None:
            return self._histogram(self.outcome(outcome))
        measure, count = self.scenario.model_class.Series.measures()[self.band], len(self.paths)
        low, median, high = statistics.band(self.paths)
        about = f"The median and the 5-95% band of {count:,} runs, among those that reach each period."
        return Diagram(
            measure.label,
            about if count > 1 else f"Seed {self.scenario.seed}.",
            Ruler("Period", whole=True),
            Ruler(measure.label, measure.percent),
            [Marks("line", "", np.arange(len(median)), median, low=low, high=high)],
        )

    def _histogram(self, outcome: str) -> Diagram:
        label, percent = self.outcomes[outcome]
        values = self.values(outcome)[0]
        counts, edges = np.histogram(values[np.isfinite(values)], "sturges")
        columns = Marks("columns", "", (edges[1:] + edges[:-1]) / 2, counts, width=edges[1] - edges[0])
        about = f"{notes.runs_each(self.store)}.{notes.left_out(self.store, outcome)}"
        marks = [columns] if counts.any() else []
        return Diagram(label, about, Ruler(label, percent), Ruler("Runs", whole=True), marks)

    def _tables(self, only: str | None, options: dict[str, Any]) -> Generator[pa.Table, None, None]:
        with closing(run_jobs(self.jobs(partial(_measure, only)), **options)) as results:
            for result in results:
                if result.error:
                    self.record(result)
                    continue
                summary, names, columns = result.value
                self.record(replace(result, value=summary))
                run, length = result.index, columns.shape[1]
                if run < len(self.paths):
                    self.paths[run, :length] = columns[names.index(self.band)]
                keys = [np.full(length, run), np.full(length, self.seed_at(0, run)), np.arange(length)]
                arrays = [pa.array(column, from_pandas=True) for column in (*keys, *columns)]
                yield pa.table(arrays, ["run", "seed", "period", *names])


def _measure(only: str | None, model: Any) -> tuple[dict[str, float], list[str], np.ndarray]:
    history = model.history
    names = [only] if only else list(history)
    return model.summary(), names, np.array([history[name] for name in names])

"""What every kind of study shares: a plan of runs that fills in.

`store` keeps the results, `notes` writes the sentences and `export` the files.
"""

import copy
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np
import pandas as pd

from ...models.core import InputError, Spec, quote, unknown
from .. import drawing
from ..drawing.diagram import Diagram
from ..running.jobs import Job, Result, outcomes, run_seed
from ..running.runner import run_jobs
from ..scenarios.scenario import Scenario
from . import export, notes
from .export import origin
from .factors import Factor, describe
from .statistics import mean_interval
from .store import COLLAPSED, LOST, Place, Status, Store

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MAX_RUNS = 1_000_000


class Quantity(NamedTuple):
    label: str
    percent: bool


class Group(NamedTuple):
    """What a mark of a diagram sums up: the runs at these points, which may differ `along` a factor."""

    name: str
    points: Sequence[int]
    along: Factor | None = None


class Study:
    """`runs` runs at each of a number of points. Tables and figures show whatever has come in so far."""

    kind = ""
    factors: Sequence[Factor] = ()

    def __init__(
        self, scenario: Scenario, points: int, runs: int, measured: Mapping[str, Quantity] | None = None
    ) -> None:
        check_count("runs", runs, 1, MAX_RUNS)
        if points * runs > MAX_RUNS:
            raise InputError(
                f"That makes {points * runs:,} runs, and the limit is {MAX_RUNS:,}: ask for fewer."
            )
        self.scenario, self.points, self.runs, self.total = scenario, points, runs, points * runs
        self.outcomes = dict(measured or outcomes_of(scenario))
        if not self.outcomes and self.kind != "ensemble":
            raise InputError(f"{scenario.model} has no outcomes to study: add one to its `outcomes`.")
        self.store = Store(self.outcomes, points, runs)
        self._asked: list[int] = []

    # What each kind of study provides

    def scenario_at(self, point: int) -> Scenario:
        raise NotImplementedError

    def settings(self) -> pd.DataFrame:
        """What sets the points apart, a row each."""
        raise NotImplementedError

    def summary(self) -> pd.DataFrame:
        """The findings, with 95% intervals."""
        raise NotImplementedError

    def diagram(self, outcome: str | None = None) -> Diagram:
        """The findings on one outcome as plain data, for matplotlib or the browser to draw."""
        raise NotImplementedError

    def design(self) -> dict[str, Any]:
        """What, besides the scenario, decides the results."""
        return {"kind": self.kind, "runs": self.runs}

    def place(self, index: int) -> Place:
        """The point and run of a job. Every point has its first run before any has its second."""
        return index % self.points, index // self.points

    def seed_at(self, point: int, run: int) -> int:
        """Points share their seeds, so that they differ by their settings rather than by luck."""
        return run_seed(self.scenario.seed, run)

    def typical_scenarios(self) -> Iterable[Scenario]:
        """Enough of the points to find every fitted value and addition that acts."""
        return map(self.scenario_at, range(self.points))

    def behind(self, pick: int) -> Group:
        """The runs behind the diagram's mark with this `pick`."""
        return Group("All runs", [pick])

    def describe(self, values: Sequence[Any]) -> str:
        """A value for each factor, in words."""
        return describe(self.factors, values)

    # Running

    def replay(self, point: int, run: int) -> Scenario:
        """The scenario of exactly one run."""
        return self.scenario_at(point).with_seed(self.seed_at(point, run))

    def jobs(self, measure: Callable[[Any], Any] = outcomes) -> Iterator[Job]:
        return (Job(self.replay(*self.place(index)), measure) for index in range(self.total))

    def record(self, result: Result) -> None:
        """Keep the result of the job at its `index` in `jobs`."""
        self.store.record(self.place(result.index), result)

    def run(self, **options: Any) -> Self:
        """Do every run. `options` are those of `run_jobs`: workers, scheduler, journal and progress."""
        with closing(run_jobs(self.jobs(), **options)) as results:
            for result in results:
                self.record(result)
        return self

    def ask(self) -> list[Job]:
        """The jobs wanted next, for a runner of your own. There are none once the study is complete."""
        waiting = [i for i in range(self.total) if self.status[self.place(i)] == Status.WAITING]
        return self._ask_for(waiting, outcomes)

    def tell(self, results: Iterable[Result]) -> None:
        """Keep any of the results of the last `ask`, in any order. `index` is the job's place in it."""
        for result in results:
            self.record(replace(result, index=self._asked[result.index]))

    def _ask_for(self, indices: list[int], measure: Callable[[Any], Any]) -> list[Job]:
        self._asked = indices
        return [Job(self.replay(*self.place(index)), measure) for index in self._asked]

    def copy(self) -> Self:
        """The study as it stands, for another thread to read while runs still come in."""
        twin = copy.copy(self)
        twin.store = self.store.copy()
        return twin

    # Results

    @property
    def status(self) -> np.ndarray:
        """Each run's `Status`, a row a point."""
        return self.store.status

    @property
    def done(self) -> int:
        """How many runs have come in."""
        return int(np.count_nonzero(self.status))

    def count(self, *statuses: Status) -> int:
        return int(np.isin(self.status, statuses).sum())

    def outcome(self, name: str | None) -> str:
        """`name` checked, or the model's first outcome."""
        if name is not None and name not in self.outcomes:
            raise unknown("outcome", name, self.outcomes)
        return name or next(iter(self.outcomes), "")

    def values(self, outcome: str) -> np.ndarray:
        """A row a point and a column a run. A collapsed run is NaN: its outcomes cover a shorter time."""
        return self.store.values(self.outcome(outcome))

    def table(self) -> pd.DataFrame:
        """A row for every run done: its settings, its seed, its outcomes and how it ended."""
        points, runs = np.nonzero(self.status)
        places = list(zip(points.tolist(), runs.tolist(), strict=True))
        table = self.settings().iloc[points].reset_index(drop=True)
        table["run"], table["seed"] = runs, np.array([self.seed_at(*place) for place in places], np.int64)
        for name, values in self.store.measured.items():
            table[f"{name}_outcome" if name in table else name] = values[points, runs]
        table["status"] = np.array([status.name.lower() for status in Status])[self.status[points, runs]]
        table["reason"] = [self.store.reasons.get(place, "") for place in places]
        return table

    def means(self, names: Iterable[str] | None = None) -> pd.DataFrame:
        """A row for each point and outcome: the mean, its interval, and how many runs were left out."""
        settings = self.settings()
        lost = {word: (self.status[: len(settings)] == status).sum(axis=1) for status, word in LOST.items()}
        parts = []
        for name in names or self.outcomes:
            found = mean_interval(self.values(name)[: len(settings)], name == COLLAPSED)
            parts.append(settings.assign(outcome=name, **found, **lost))
        return pd.concat(parts, ignore_index=True) if parts else pd.DataFrame()

    def figure(self, outcome: str | None = None, **style: Any) -> "Figure":
        """The findings on one outcome. `style` may give `theme`, and `width` and `height` in pixels."""
        return drawing.diagram_figure(self.diagram(outcome), self.marks(), **style)

    def departures(self) -> list[Spec]:
        return export.departures(self.typical_scenarios())

    def marks(self, *, names: bool = False) -> str:
        """The fitted values and additions behind the results, as a sentence; empty if there are none."""
        return notes.marks(self.departures(), names)

    def notes(self) -> list[str]:
        """What a reader must know: runs that did not finish, and why."""
        on_factors = notes.on_factors(self.factors, self.scenario, self.typical_scenarios())
        return notes.on_endings(self.store, self.total) + on_factors

    # Files

    def metadata(self) -> dict[str, str]:
        return export.provenance(self.scenario, self.design(), self.departures())

    def origins(self, table: pd.DataFrame) -> Mapping[str, Any]:
        """The columns that say where a CSV table came from."""
        return origin(self.scenario, self.departures())

    def save(self, table: pd.DataFrame, path: str | Path, overwrite: bool = False) -> None:
        """Write one of this study's tables as CSV or Parquet, by the name's ending."""
        arrow = export.stamped(table, export.table_format(Path(path)), self.origins(table))
        export.save_tables([arrow], Path(path), self.metadata(), overwrite)

    def to_bytes(self, table: pd.DataFrame, kind: str) -> bytes:
        """The content of a "csv" or "parquet" file."""
        return export.to_bytes(export.stamped(table, kind, self.origins(table)), kind, self.metadata())


def outcomes_of(scenario: Scenario) -> dict[str, Quantity]:
    model = scenario.model_class
    found = {each.name: Quantity(each.label, each.percent) for each in model.outcomes}
    if any(code < 0 for code in model.endings):
        found.setdefault(COLLAPSED, Quantity("Share of runs that collapse", True))
    return found


def varied(scenario: Scenario, values: Mapping[str, Any]) -> Scenario:
    """`scenario` with other values, left for the run to check. The points then share one copy of a table."""
    present_name = scenario.model_class.Params.present_name
    return replace(scenario, values={**scenario.values, **{present_name(n): v for n, v in values.items()}})


def check_count(what: str, count: object, low: int, high: int) -> None:
    if isinstance(count, bool) or not isinstance(count, int | np.integer) or not low <= count <= high:
        raise InputError(
            f"There cannot be {quote(count)} {what}: give a whole number from {low} to {high:,}."
        )

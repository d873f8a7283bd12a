"""What ensembles, sweeps, comparisons and sensitivity analyses share: a plan of runs that fills in."""

import copy
import io
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, suppress
from dataclasses import replace
from enum import IntEnum
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy.special import stdtrit

from ...models.core import InputError, Spec, quote, unknown
from ..running.jobs import Job, Result, outcomes, run_seed
from ..running.runner import run_jobs
from ..scenarios.link import to_link
from ..scenarios.scenario import Scenario
from . import export
from .factors import Factor

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MAX_RUNS = 1_000_000
COLLAPSED = "collapsed"
"""The name of the outcome that every model which can collapse gets besides its own."""
_LONGEST_LINK = 500


class Status(IntEnum):
    WAITING = 0
    FINISHED = 1
    CONCLUDED = 2  # ended early with a result, as when nothing can change any more
    COLLAPSED = 3
    INVALID = 4
    FAILED = 5


class Quantity(NamedTuple):
    label: str
    percent: bool


class Study:
    """`runs` runs at each of a number of points. Tables and figures show whatever has come in so far."""

    kind = ""
    factors: Sequence[Factor] = ()

    def __init__(self, scenario: Scenario, points: int, runs: int) -> None:
        check_count("runs", runs, 1, MAX_RUNS)
        if points * runs > MAX_RUNS:
            raise InputError(
                f"That makes {points * runs:,} runs, and the limit is {MAX_RUNS:,}: ask for fewer."
            )
        self.scenario, self.points, self.runs, self.total = scenario, points, runs, points * runs
        model = scenario.model_class
        self.outcomes = {each.name: Quantity(each.label, each.percent) for each in model.outcomes}
        if any(code < 0 for code in model.endings):
            self.outcomes.setdefault(COLLAPSED, Quantity("Share of runs that collapse", True))
        self.status = np.zeros((points, runs), np.int8)
        self._values = np.full((len(self.outcomes), points, runs), np.nan)
        self._reasons: dict[tuple[int, int], str] = {}

    # What each kind of study provides

    def scenario_at(self, point: int) -> Scenario:
        raise NotImplementedError

    def settings(self) -> pd.DataFrame:
        """What sets the points apart, a row each."""
        raise NotImplementedError

    def summary(self) -> pd.DataFrame:
        """The findings, with 95% intervals."""
        raise NotImplementedError

    def figure(self, outcome: str | None = None, **style: Any) -> "Figure":
        """The findings on one outcome. `style` may give `theme`, and `width` and `height` in pixels."""
        raise NotImplementedError

    def design(self) -> dict[str, Any]:
        """What, besides the scenario, decides the results."""
        return {"kind": self.kind, "runs": self.runs}

    def place(self, index: int) -> tuple[int, int]:
        """The point and run of a job. Every point has its first run before any has its second."""
        return index % self.points, index // self.points

    def seed_at(self, point: int, run: int) -> int:
        """Points share their seeds, so that they differ by their settings rather than by luck."""
        return run_seed(self.scenario.seed, run)

    def typical_scenarios(self) -> Iterable[Scenario]:
        """Enough of the points to find every fitted value and addition that acts."""
        return map(self.scenario_at, range(self.points))

    # Running

    def jobs(self, measure: Any = outcomes) -> Iterator[Job]:
        for index in range(self.total):
            point, run = self.place(index)
            yield Job(self.scenario_at(point).with_seed(self.seed_at(point, run)), measure)

    def record(self, result: Result) -> None:
        point, run = self.place(result.index)
        status = _status(result)
        if status != Status.FINISHED:
            self._reasons[point, run] = result.error or result.stop_reason or ""
        if not result.error:
            values = {COLLAPSED: result.collapsed, **result.value}
            self._values[:, point, run] = [values[name] for name in self.outcomes]
        self.status[point, run] = status

    def run(self, **options: Any) -> Self:
        """Do every run. `options` are those of `run_jobs`: workers, scheduler, journal and progress."""
        with closing(run_jobs(self.jobs(), **options)) as results:
            for result in results:
                self.record(result)
        return self

    def copy(self) -> Self:
        """The study as it stands, for another thread to read while runs still come in."""
        twin = copy.copy(self)
        twin.status, twin._values, twin._reasons = (
            self.status.copy(),
            self._values.copy(),
            dict(self._reasons),
        )
        return twin

    # Results

    def count(self, *statuses: Status) -> int:
        return int(np.isin(self.status, statuses).sum())

    def outcome(self, name: str | None) -> str:
        """`name` checked, or the model's first outcome."""
        if name is not None and name not in self.outcomes:
            raise unknown("outcome", name, self.outcomes)
        return name or next(iter(self.outcomes))

    def values(self, outcome: str) -> np.ndarray:
        """A row a point and a column a run. A collapsed run is NaN: its outcomes cover a shorter time."""
        values = self._values[list(self.outcomes).index(self.outcome(outcome))]
        usable = np.isfinite(values) & ((self.status != Status.COLLAPSED) | (outcome == COLLAPSED))
        return np.where(usable, values, np.nan)

    def table(self) -> pd.DataFrame:
        """A row for every run done: its settings, its seed, its outcomes and how it ended."""
        points, runs = np.nonzero(self.status)
        places = list(zip(points.tolist(), runs.tolist(), strict=True))
        table = self.settings().iloc[points].reset_index(drop=True)
        table["run"], table["seed"] = runs, np.array([self.seed_at(*place) for place in places], np.int64)
        for name, values in zip(self.outcomes, self._values, strict=True):
            table[f"{name}_outcome" if name in table else name] = values[points, runs]
        table["status"] = np.array([status.name.lower() for status in Status])[self.status[points, runs]]
        table["reason"] = [self._reasons.get(place, "") for place in places]
        return table

    def means(self) -> pd.DataFrame:
        """A row for each point and outcome: the mean, its interval, and how many runs were left out."""
        lost = {
            status.name.lower(): (self.status == status).sum(axis=1)
            for status in (Status.COLLAPSED, Status.INVALID, Status.FAILED)
        }
        parts = [
            self.settings().assign(
                outcome=name, **mean_interval(self.values(name), name == COLLAPSED), **lost
            )
            for name in self.outcomes
        ]
        return pd.concat(parts, ignore_index=True)

    def departures(self) -> list[Spec]:
        return export.departures(self.typical_scenarios())

    def marks(self, *, names: bool = False) -> str:
        """The fitted values and additions behind the results, as a sentence; empty if there are none."""
        groups: dict[str, list[str]] = {}
        for spec in self.departures():
            groups.setdefault(spec.source, []).append(spec.name if names else spec.label)
        return " ".join(f"{source.capitalize()}: {'; '.join(items)}." for source, items in groups.items())

    def notes(self) -> list[str]:
        """What a reader must know: runs that did not finish, and why."""
        verbs = {
            Status.CONCLUDED: "ended early",
            Status.COLLAPSED: "collapsed",
            Status.INVALID: "had invalid settings",
            Status.FAILED: "failed",
        }
        notes = []
        for status, verb in verbs.items():
            reasons = Counter(text for place, text in self._reasons.items() if self.status[place] == status)
            if reasons:
                reason, others = reasons.most_common(1)[0][0].rstrip("."), len(reasons) - 1
                more = f" (and {others:,} other reason{'s' * (others > 1)})" if others else ""
                share = f"{reasons.total():,} of {self.total:,} runs" if self.total > 1 else "The run"
                notes.append(f"{share} {verb}: {reason}{more}.")
        return notes + self._factor_notes()

    def _factor_notes(self) -> list[str]:
        idle = {factor.spec.name for factor in self.factors}
        for scenario in self.typical_scenarios() if idle else ():
            with suppress(InputError):
                params = scenario.params
                idle &= params.unused()
                for change in scenario.changes:
                    params = params.updated(change.values)
                    idle &= params.unused()
        notes = [
            f"{f.label} has no effect under these settings." for f in self.factors if f.spec.name in idle
        ]
        for factor in self.factors:
            if made := [
                c.period for c in self.scenario.changes if {factor.name, factor.spec.name} & {*c.values}
            ]:
                notes.append(f"{factor.label} varies only until period {made[0]}, when the scenario sets it.")
        return notes

    # Files

    def metadata(self) -> dict[str, str]:
        return export.provenance(self.scenario, self.design(), self.departures())

    def save(self, table: pd.DataFrame, path: str | Path, overwrite: bool = False) -> None:
        """Write one of this study's tables as CSV or Parquet, by the name's ending."""
        arrow = self._stamped(table, export.table_format(Path(path)))
        export.save_tables([arrow], Path(path), self.metadata(), overwrite)

    def to_bytes(self, table: pd.DataFrame, kind: str) -> bytes:
        """The content of a "csv" or "parquet" file."""
        file = io.BytesIO()
        export.write_tables([self._stamped(table, kind)], file, kind, self.metadata())
        return file.getvalue()

    def _stamped(self, table: pd.DataFrame, kind: str) -> pa.Table:
        """A CSV table is often passed on alone, so its last columns say where it came from."""
        if kind == "csv":
            table = table.assign(**self.origins(table), version=version("innolab"))
        return pa.Table.from_pandas(table, preserve_index=False)

    def origins(self, table: pd.DataFrame) -> Mapping[str, Any]:
        return origin(self.scenario, self.departures())


def origin(scenario: Scenario, marked: list[Spec]) -> dict[str, str]:
    """The fitted values and additions, and the scenario's address unless it is too long to repeat."""
    link = ""
    with suppress(InputError):
        link = to_link(scenario)
    names = " ".join(spec.name for spec in marked)
    return {"departures": names, "scenario": link if len(link) <= _LONGEST_LINK else ""}


def varied(scenario: Scenario, values: Mapping[str, Any]) -> Scenario:
    """`scenario` with other values, left for the run to check. The points then share one copy of a table."""
    return replace(scenario, values={**scenario.values, **values})


def check_count(what: str, count: object, low: int, high: int) -> None:
    if isinstance(count, bool) or not isinstance(count, int | np.integer) or not low <= count <= high:
        raise InputError(
            f"There cannot be {quote(count)} {what}: give a whole number from {low} to {high:,}."
        )


def mean_interval(values: np.ndarray, shares: bool = False) -> dict[str, np.ndarray]:
    """Each row's count, mean and 95% interval, skipping NaN: Student's, or Wilson's for zeros and ones."""
    count = np.isfinite(values).sum(axis=1)
    with np.errstate(all="ignore"):
        mean = np.nansum(values, axis=1) / count
        sd = np.sqrt(np.nansum((values - mean[:, None]) ** 2, axis=1) / (count - 1))
        sd[count < 2] = math.nan
        centre, half = mean, stdtrit(count - 1, 0.975) * sd / np.sqrt(count)
        if shares:
            pull = 1.96**2 / count
            centre = (mean + pull / 2) / (1 + pull)
            half = np.sqrt(pull * mean * (1 - mean) + pull**2 / 4) / (1 + pull)
    return {"mean": mean, "low": centre - half, "high": centre + half, "sd": sd, "runs": count}


def _status(result: Result) -> Status:
    if result.error:
        return Status.INVALID if result.invalid else Status.FAILED
    if result.collapsed:
        return Status.COLLAPSED
    return Status.CONCLUDED if result.stop_reason else Status.FINISHED

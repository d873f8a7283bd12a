"""How a paper declares its replication: what to run, what to make of the runs, and what to draw.

    paper = Paper("input_output", "What the paper finds, and how much of it comes out, in a few sentences.")

    def measure(model):                       # runs in a worker: a module's function, or a partial of one
        return {"npv": model.summary()["npv"], "gdp": model.history["gdp"]}

    paper.cell("benchmark", measure, runs=20, quick=5)
    paper.null("No R&D", {"rd_multiplier": 0}, cells=["benchmark"], rows=["t1_npv", "t1_gain"])

    @paper.experiment("Table 1: five scenarios", live="benchmark")
    def table_1(runs: Runs) -> Findings:
        '''This docstring is shown to the reader, under the title.'''
        npv = runs["benchmark"]["npv"]
        yield Value("t1_npv", mean(npv))
        yield Claim("t1_gain", exceeds(npv, 40_000), f"Mean NPV is {mean(npv):.0f}.")

    @table_1.figure("Figure 1. GDP in the benchmark.")
    def figure_1(plot: Plot, runs: Runs) -> None:
        axes = plot.axes(xlabel="Period", ylabel="GDP")
        plot.band(axes, runs["benchmark"]["gdp"], label="Ours")

    paper.conclude("R&D pays.", rows=["t1_gain"])

All of it is declared once, and is then run, judged and drawn under each of the model's readings.
The published side of each id is in assets/papers/<model>/published.csv: see `published.py`.
"""

import copy
import inspect
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from importlib import import_module
from typing import Any

from ...assets import PAPERS
from ...models import REGISTRY, get_model
from ...models.core import Change, unknown
from ..scenarios.scenario import Scenario
from ..studies.statistics import Estimate
from .plot import Plot
from .published import Target, read_published
from .samples import Runs

MOST_RUNS = 1000
"""The default never runs more than this in a cell, whatever the paper did."""

Measurer = Callable[[Any], Mapping[str, Any]]
Draw = Callable[[Plot, Runs], None]


@dataclass(frozen=True)
class Value:
    """Our value for a published number. With a label in `reading`, it is a side result: not counted."""

    id: str
    estimate: Estimate | float
    evidence: str = ""
    reading: str = ""


@dataclass(frozen=True)
class Claim:
    """Whether a published claim holds, and a sentence with the figures that decide it."""

    id: str
    holds: Any
    evidence: str
    reading: str = ""


@dataclass(frozen=True)
class NotRun:
    id: str
    reason: str
    reading: str = ""


Finding = Value | Claim | NotRun
Findings = Iterator[Finding]


@dataclass(frozen=True)
class Cell:
    """Runs of one scenario. `Paper.cell` explains the fields."""

    name: str
    scenario: Scenario
    measure: Measurer
    runs: int
    quick: int
    fixed: bool = False
    vary: Callable[[Scenario, int], Scenario] | None = None
    keep_collapsed: bool = False
    scenarios: Mapping[str, Scenario] = field(default_factory=dict)
    """Its scenario under each reading that it is run for."""


@dataclass(frozen=True)
class Drawing:
    draw: Draw
    caption: str
    size: tuple[float, float]


@dataclass
class Experiment:
    """A table, figure or section of the paper."""

    title: str
    text: str
    evaluate: Callable[[Runs], Iterable[Finding]]
    live: Mapping[str, str | Scenario]
    reading: str
    drawings: list[Drawing] = field(default_factory=list)

    def figure(self, caption: str, size: tuple[float, float] = (9, 3.6)) -> Callable[[Draw], Draw]:
        """Add a figure, `size` inches large. Keep to a width of 9, or of 4.5 for two that share a line."""

        def add(draw: Draw) -> Draw:
            self.drawings.append(Drawing(draw, caption, size))
            return draw

        return add


@dataclass(frozen=True)
class Conclusion:
    """One of the paper's main results. `Paper.conclude` explains the fields."""

    text: str
    agrees: Sequence[str]
    misses: Sequence[str]
    rows: Sequence[str] = ()
    note: str = ""
    live: str | Scenario = ""


@dataclass(frozen=True)
class NullModel:
    """The model with a mechanism switched off. `Paper.null` explains the fields."""

    title: str
    values: Mapping[str, Any]
    cells: Sequence[str]
    rows: Sequence[str]

    def twin(self, cell: str) -> str:
        return f"{cell} ({self.title})"


class Paper:
    """A paper's cells, experiments and conclusions, under the default reading; `under` gives the others.

    summary:   a few plain sentences on all readings, without counts: those are added from the verdicts.
    reading:   what to call our own result, where findings give side results beside it.
    most_runs: a lower cap on a cell's runs, by reading.
    """

    def __init__(
        self, model: str, summary: str, *, reading: str = "Ours", most_runs: Mapping[str, int] | None = None
    ) -> None:
        self.model = model
        self.summary = " ".join(summary.split())
        self.reading = reading
        self.reading_name = "default"
        self.most_runs = most_runs or {}
        self.cells: dict[str, Cell] = {}
        self.experiments: list[Experiment] = []
        self.conclusions: list[Conclusion] = []
        self.nulls: list[NullModel] = []
        self._declared = self

    @cached_property
    def published(self) -> dict[str, Target]:
        return read_published(self.model)

    @property
    def readings(self) -> list[str]:
        """The names of the model's readings, the default first."""
        return sorted((each.name for each in get_model(self.model).readings), key=lambda n: n != "default")

    def under(self, reading: str) -> "Paper":
        """The same declarations, with the cells, null models and roles of one reading."""
        declared = self._declared
        paper = copy.copy(declared)
        name = paper.reading_name = get_model(self.model).find_reading(reading).name
        paper.published = {id: target.under(name) for id, target in declared.published.items()}
        paper.cells = {}
        for cell in declared.cells.values():
            if scenario := (cell.scenarios or {"default": cell.scenario}).get(name):
                runs = cell.runs if cell.fixed else min(cell.runs, self.most_runs.get(name, MOST_RUNS))
                paper.cells[cell.name] = replace(cell, scenario=scenario, runs=runs)
        for null in self.nulls:
            for cell in [paper.cells[each] for each in null.cells if each in paper.cells]:
                twin = null.twin(cell.name)
                paper.cells[twin] = replace(cell, name=twin, scenario=cell.scenario.with_values(null.values))
        return paper

    def cell(
        self,
        name: str,
        measure: Measurer,
        *,
        runs: int,
        quick: int = 8,
        preset: str | None = None,
        values: Mapping[str, Any] | None = None,
        changes: Iterable[Change] = (),
        seed: int | None = None,
        fixed: bool = False,
        vary: Callable[[Scenario, int], Scenario] | None = None,
        keep_collapsed: bool = False,
        under: Mapping[str, Mapping[str, Any]] | None = None,
        readings: Sequence[str] | None = None,
    ) -> str:
        """Declare runs of a scenario, and return `name`.

        measure:        the finished model to a dict of numbers and small arrays. Keep whole series to
                        cells of few runs.
        runs, quick:    the paper's count (capped at `MOST_RUNS`), and the count for a quick look.
        seed:           by default each cell has its own, so cells are independent, as `ratio`, `difference`
                        and `t_test` assume. Cells given the same seed share their draws, run by run.
        fixed:          the count is part of the design (one run to draw, one run a grid point), so neither
                        `--quick` nor `--runs` changes it.
        vary:           (scenario, run number) to that run's scenario, for a design with a setting a run.
        keep_collapsed: measure collapsed runs with the rest. Either way they are counted and reported.
        under:          further values by reading. Like `values`, they come on top of the reading's own.
        readings:       the readings to run it under, if not all.
        """
        if name in self.cells:
            raise ValueError(f"{self.model} declares the cell {name!r} twice.")
        seed = zlib.crc32(name.encode()) if seed is None else seed
        changes, under = tuple(changes), under or {}
        if stray := {*under, *(readings or ())} - {*self.readings}:
            raise unknown("reading", stray.pop(), self.readings)
        scenarios = {
            each: Scenario.of(
                self.model, {**(values or {}), **under.get(each, {})}, seed, changes, preset, each
            )
            for each in readings or self.readings
        }
        runs = min(runs, MOST_RUNS)
        first = next(iter(scenarios.values()))
        self.cells[name] = Cell(
            name, first, measure, runs, min(quick, runs), fixed, vary, keep_collapsed, scenarios
        )
        return name

    def experiment(
        self, title: str, *, live: str | Scenario | Mapping[str, str | Scenario], reading: str = ""
    ) -> Callable[[Callable[[Runs], Iterable[Finding]]], Experiment]:
        """Declare a function from the runs to findings. Experiments are shown in the published file's order.

        live:    what the reader can open in the dashboard: a preset's name, a cell's name or a scenario,
                 or several of these by their labels.
        reading: what to call our own result here, if not what the paper does.
        """

        def add(evaluate: Callable[[Runs], Iterable[Finding]]) -> Experiment:
            links = live if isinstance(live, Mapping) else {"": live}
            text = " ".join((inspect.getdoc(evaluate) or "").split())
            self.experiments.append(Experiment(title, text, evaluate, links, reading or self.reading))
            return self.experiments[-1]

        return add

    def null(
        self, title: str, values: Mapping[str, Any], *, cells: Sequence[str], rows: Sequence[str]
    ) -> None:
        """Check that `rows` can fail: judge them again with `values`, which switch off a mechanism.

        The values go into twins of `cells`. A row that agrees both ways is no evidence for the
        mechanism, and is counted apart.
        """
        self.nulls.append(NullModel(title, values, cells, rows))

    def conclude(
        self,
        text: str,
        *,
        rows: Sequence[str] = (),
        note: str = "",
        live: str | Scenario = "",
        agrees: Sequence[str] = (),
        misses: Sequence[str] = (),
    ) -> None:
        """Add one of the paper's main results, as the paper has it, to the matrix against the readings.

        rows: the ids that decide it. It holds where all agree, fails where none does, and else holds in part.
        note: a sentence on why it fares as it does, true of the whole line.
        live: a run that shows it, as for an experiment; that of the first row's experiment if left out.
        agrees, misses: ids as in `rows`, with what `text` or `note` says of them under the default reading.
              A result that contradicts that says so, and cannot be shipped.
        """
        text, note = (" ".join(words.split()) for words in (text, note))
        self.conclusions.append(Conclusion(text, agrees, misses, rows, note, live))


def has_paper(model_id: str) -> bool:
    """Only the models that come with innolab have a replication."""
    return model_id in REGISTRY and (PAPERS / model_id / "published.csv").is_file()


def get_paper(model_id: str) -> Paper:
    """The replication of the model with this id, or an `InputError`."""
    if not has_paper(model_id):
        raise unknown("paper", model_id, filter(has_paper, REGISTRY))
    return import_module(f".{model_id}", __package__).paper.under("default")

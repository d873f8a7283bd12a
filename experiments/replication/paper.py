"""How a paper declares its replication: what to run, what to make of the runs, and what to draw.

    paper = Paper("input_output", "What the paper finds, and how much of it comes out, in a few sentences.")

    def measure(model):                       # runs in a worker: a module's function, or a partial of one
        return {"npv": model.summary()["npv"], "gdp": model.history["gdp"]}

    paper.cell("benchmark", measure, runs=20, quick=5)
    paper.cell("printed", measure, runs=20, quick=5, values={"equation_10": "printed"})

    @paper.experiment("Table 1: five scenarios", live="benchmark")
    def table_1(runs: Runs) -> Findings:
        '''This docstring is shown to the reader, under the title.'''
        npv = runs["benchmark"]["npv"]
        yield Value("t1_npv", mean(npv))
        yield Value("t1_npv", runs["printed"].mean("npv"), reading="Eq. 10 as printed")
        yield Claim("t1_gain", exceeds(npv, 40_000), f"Mean NPV is {mean(npv):.0f}.")

    @table_1.figure("Figure 1. GDP in the benchmark.")
    def figure_1(plot: Plot, runs: Runs) -> None:
        axes = plot.axes(xlabel="Period", ylabel="GDP")
        plot.band(axes, runs["benchmark"]["gdp"], label="Ours")

    paper.conclude("R&D pays.", agrees=["t1_gain"])

The published side of each id is in assets/papers/<model>/published.csv: see `published.py`.
"""

import inspect
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from typing import Any

from ...models import REGISTRY
from ...models.core import Change, unknown
from ..scenarios.scenario import Scenario
from ..studies.statistics import Estimate
from .plot import Plot
from .published import Target, read_published
from .samples import Runs

MOST_RUNS = 1000
"""The default never runs more than this in a cell, whatever the paper did."""

Measure = Callable[[Any], Mapping[str, Any]]
Draw = Callable[[Plot, Runs], None]


@dataclass(frozen=True)
class Value:
    """Our value for a published number. With `reading`, it stands beside the main one and is not counted."""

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
    measure: Measure
    runs: int
    quick: int
    fixed: bool = False
    vary: Callable[[Scenario, int], Scenario] | None = None
    keep_collapsed: bool = False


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
    text: str
    agrees: Sequence[str]
    misses: Sequence[str]


class Paper:
    """A paper's cells, experiments and conclusions.

    summary: a few plain sentences, without counts: those are added from the verdicts.
    reading: a name for the main reading, where findings give others beside it.
    """

    def __init__(self, model: str, summary: str, *, reading: str = "Ours") -> None:
        self.model = model
        self.summary = " ".join(summary.split())
        self.reading = reading
        self.cells: dict[str, Cell] = {}
        self.experiments: list[Experiment] = []
        self.conclusions: list[Conclusion] = []

    @cached_property
    def published(self) -> dict[str, Target]:
        return read_published(self.model)

    def cell(
        self,
        name: str,
        measure: Measure,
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
        """
        if name in self.cells:
            raise ValueError(f"{self.model} declares the cell {name!r} twice.")
        seed = zlib.crc32(name.encode()) if seed is None else seed
        scenario = Scenario.of(self.model, values, seed, changes, preset)
        runs = min(runs, MOST_RUNS)
        self.cells[name] = Cell(name, scenario, measure, runs, min(quick, runs), fixed, vary, keep_collapsed)
        return name

    def experiment(
        self, title: str, *, live: str | Scenario | Mapping[str, str | Scenario], reading: str = ""
    ) -> Callable[[Callable[[Runs], Iterable[Finding]]], Experiment]:
        """Declare a function from the runs to findings. Experiments are shown in the published file's order.

        live:    what the reader can open in the dashboard: a preset's name, a cell's name or a scenario,
                 or several of these by their labels.
        reading: the main reading's name, if it is not the paper's usual one.
        """

        def add(evaluate: Callable[[Runs], Iterable[Finding]]) -> Experiment:
            links = live if isinstance(live, Mapping) else {"": live}
            text = " ".join((inspect.getdoc(evaluate) or "").split())
            self.experiments.append(Experiment(title, text, evaluate, links, reading or self.reading))
            return self.experiments[-1]

        return add

    def conclude(self, text: str, *, agrees: Sequence[str] = (), misses: Sequence[str] = ()) -> None:
        """Add one of the paper's main results, and how it fares, to the summary.

        It rests on the ids in `agrees` (holds, matches or close) and in `misses` (fails or differs).
        A result that contradicts it says so beside it, and cannot be shipped.
        """
        self.conclusions.append(Conclusion(" ".join(text.split()), agrees, misses))


def get_paper(model_id: str) -> Paper:
    """The replication of the model with this id, or an `InputError`."""
    if model_id not in REGISTRY:
        raise unknown("model", model_id, REGISTRY)
    return import_module(f".{model_id}", __package__).paper

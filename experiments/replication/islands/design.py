"""The paper's settings as cells, each under both discovery rules, and its kinds of claim as tests."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import wraps
from itertools import pairwise
from typing import Any

import numpy as np

from ...scenarios.scenario import Scenario
from ...studies.statistics import exceeds, mean, t_test
from .. import Findings, Paper, Plot, Runs, Sample
from ..paper import Measure

paper = Paper(
    "islands",
    """Most of the paper's qualitative results come out, and most of its numbers do not. No one reading gives
    everything. The printed rules give the steady growth and the clusters of section 4.3. The later figures
    and Table 1 lie much nearer to a fitted rule, under which islands are found only beyond the known ones.
    We count that frontier rule throughout the open sea, and show the printed one beside it.""",
    reading="Frontier rule",
)

_NAMES = {
    "N": "n_agents",
    "T": "periods",
    "alpha": "returns_to_scale",
    "eps": "explore_probability",
    "lam": "breakthrough_mean",
    "mu": "sedentary_share",
    "phi": "path_dependence",
    "pi": "island_density",
    "rho": "signal_decay",
    "s": "second_island_productivity",
    "m0": "initial_on_first",
    "L": "torus_side",
}
LOW: dict[str, Any] = {"lam": 1, "pi": 0.1}
HIGH: dict[str, Any] = {"lam": 5, "pi": 0.4}
"""The paper's two levels of opportunity."""
FEW = 250
"""The runs of a reading that is shown but not counted, or of a setting that the paper ran only once."""


@dataclass(frozen=True)
class Ensemble:
    """One setting's cells under the main reading and under the printed rules."""

    main: str
    printed: str


Look = Callable[[Ensemble], Sample]


def cell(measure: Measure, runs: int, quick: int = 6, **symbols: Any) -> str:
    """Declare runs of a setting given in the paper's symbols. Figures with a setting in common share it."""
    values = {_NAMES.get(symbol, symbol): value for symbol, value in symbols.items()}
    changed = Scenario.of("islands", values).values
    symbol_of = {name: symbol for symbol, name in _NAMES.items()}
    parts = [f"{symbol_of.get(n, n)}={f'{v:g}' if isinstance(v, float) else v}" for n, v in changed.items()]
    name = " ".join([measure.__name__, *parts])
    if name in paper.cells:
        runs = max(runs, paper.cells.pop(name).runs)
    return paper.cell(name, measure, runs=runs, quick=quick, values=changed)


def ensemble(measure: Measure, runs: int = 1000, quick: int = 6, **symbols: Any) -> Ensemble:
    """An open sea under both rules. The printed one is shown but not counted, and gets fewer runs."""
    main = cell(measure, runs, quick, discovery_rule="frontier", **symbols)
    return Ensemble(main, cell(measure, min(runs, FEW), quick, **symbols))


def both_readings(evaluate: Callable[[Look], Findings]) -> Callable[[Runs], Findings]:
    """Judge the same claims under the main reading, and beside it under the printed rules."""

    @wraps(evaluate)
    def both(runs: Runs) -> Findings:
        yield from evaluate(lambda cells: runs[cells.main])
        yield from named("As printed", evaluate(lambda cells: runs[cells.printed]))

    return both


def named(reading: str, findings: Findings) -> Findings:
    return (replace(finding, reading=reading) for finding in findings)


def draw_both(plot: Plot, axes: Any, runs: Runs, curve: Mapping[Any, Ensemble], name: str) -> None:
    """The mean of `name` along a curve's keys, under both rules."""
    plot.curve(axes, list(curve), [runs[cells.main][name] for cells in curve.values()], paper.reading)
    printed = [runs[cells.printed][name] for cells in curve.values()]
    plot.curve(axes, list(curve), printed, "As printed", "orange")


def along(look: Look, curve: Mapping[Any, Ensemble], name: str) -> list[np.ndarray]:
    return [look(cells)[name] for cells in curve.values()]


# Shapes of a curve, each of whose points is a sample with a value a run


def never_falls(points: Sequence[Any]) -> bool:
    """No step down is significant at 5%, allowing for the number of steps."""
    steps = list(pairwise(points))
    return not any(mean(b).value < mean(a).value and t_test(a, b) < 0.05 / len(steps) for a, b in steps)


def rises(points: Sequence[Any]) -> bool:
    return exceeds(points[-1], points[0]) and never_falls(points)


def falls(points: Sequence[Any]) -> bool:
    return rises(points[::-1])


def peaks_inside(points: Sequence[Any]) -> bool:
    peak = max(points[1:-1], key=lambda point: mean(point).value)
    return exceeds(peak, points[0]) and exceeds(peak, points[-1])


def bend(x: Any, y: Any) -> float:
    """The farthest that `y` strays from its least-squares line, as a share of its range."""
    return float(np.abs(y - np.polyval(np.polyfit(x, y, 1), x)).max() / np.ptp(y))


def means(points: Iterable[Any]) -> np.ndarray:
    return np.array([mean(point).value for point in points])


def listed(points: Iterable[Any], spec: str = ".3f") -> str:
    """The means of `points`, or plain numbers, for a sentence of evidence."""
    return ", ".join(format(value, spec) for value in means(points)).replace("inf", "∞")

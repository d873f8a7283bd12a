"""The paper's settings as cells, and its kinds of claim as tests."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from ...scenarios.scenario import Scenario
from ...studies.statistics import exceeds, mean, t_test
from .. import Findings, Paper, Plot, Runs
from ..paper import Measurer

paper = Paper(
    "islands",
    """As printed, the model gives the paper's self-sustained growth and its sources, but few of its numbers:
    its blind tests are nearly all claims in words. The closest reading gives many more numbers, by rules that
    the paper does not state. It was picked from about 130 variants, and its timing was chosen after every row
    had been scored, so none of its rows is blind. The paper made 10,000 runs of a setting: we make 300, and
    60 to 200 where runs are long or it states no count.""",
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
RUNS = 300
FEW = 120
"""The runs of a side result, or of a setting that the paper ran only once."""

NO_NEWS = "No news", {"signal_decay": float("inf")}
NO_FINDS = "No islands to find", {"island_density": 0}
"""The two null models, as `Paper.null` takes them."""


def cell(measure: Measurer, runs: int = RUNS, quick: int = 6, under: Any = None, **symbols: Any) -> str:
    """Declare runs of a setting given in the paper's symbols. Figures with a setting in common share it."""
    values = {_NAMES.get(symbol, symbol): value for symbol, value in symbols.items()}
    changed = Scenario.of("islands", values).values
    symbol_of = {name: symbol for symbol, name in _NAMES.items()}
    parts = [f"{symbol_of.get(n, n)}={f'{v:g}' if isinstance(v, float) else v}" for n, v in changed.items()]
    name = " ".join([measure.__name__, *parts])
    if name in paper.cells:
        runs = max(runs, paper.cells.pop(name).runs)
    return paper.cell(name, measure, runs=runs, quick=quick, values=changed, under=under, fixed=runs == 1)


def named(reading: str, findings: Findings) -> Findings:
    """The findings as side results, which are shown but not counted."""
    return (replace(finding, reading=reading) for finding in findings)


def on_curve(runs: Runs, curve: Mapping[Any, str], name: str) -> list[np.ndarray]:
    """The measure `name` at each point of a curve, which maps x to a cell."""
    return [runs[point][name] for point in curve.values()]


def draw_curve(plot: Plot, axes: Any, runs: Runs, curve: Mapping[Any, str], name: str) -> None:
    plot.curve(axes, list(curve), on_curve(runs, curve, name))


def rows(*prefixes: str) -> list[str]:
    """The published ids that begin in one of these ways."""
    return [id for id in paper.published if id.startswith(prefixes)]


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

"""The paper's search for one industry's best R&D intensity: 31 values, with fresh seeds for each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ....models.input_output.model import InputOutput
from ...scenarios.scenario import Scenario
from ...studies.statistics import Estimate, bootstrap
from .. import Plot, Runs
from .summary import NO_LUCK, paper

DISCOUNT_RATES = (0.03, 0.04, 0.05, 0.06, 0.07, 0.08, 0.09, 0.1)
USUAL_RATE = 0.05
INTENSITIES = {2: np.linspace(0, 0.3, 31).round(3), 3: np.linspace(0, 0.09, 31).round(3)}
"""The values tried, by the industry's number."""


def measure_welfare(model: InputOutput) -> dict[str, Any]:
    """Nobody in the model discounts, so one run gives the present value at every rate."""
    history = model.history
    weights = (1 - np.array(DISCOUNT_RATES))[:, None] ** np.arange(1, model.period + 1)
    return {
        "npv": (weights * history["consumption"][1:]).sum(axis=1),
        "growth": history["gdp_growth"][1:].mean(),
    }


@dataclass(frozen=True)
class Search:
    """Runs at each of `industry`'s R&D intensities under `values`, and one more at each without luck."""

    name: str
    industry: int
    values: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for intensity in self.intensities:
            values = {**self.values, f"rd_intensity[{self.industry}]": intensity}
            paper.cell(f"{self.name}, θ = {intensity:g}", measure_welfare, runs=20, quick=4, values=values)
        points, values = len(self.intensities), {**self.values, "expected_value": True}
        exact = f"{self.name}, exact"
        paper.cell(
            exact, measure_welfare, runs=points, quick=points, fixed=True, values=values, vary=self._at
        )

    def _at(self, scenario: Scenario, point: int) -> Scenario:
        return scenario.with_values({f"rd_intensity[{self.industry}]": self.intensities[point]})

    @property
    def intensities(self) -> np.ndarray:
        return INTENSITIES[self.industry]

    def samples(self, runs: Runs, rate: float = USUAL_RATE) -> list[np.ndarray]:
        """The runs' present values at each intensity."""
        column = DISCOUNT_RATES.index(rate)
        return [runs[f"{self.name}, θ = {theta:g}"]["npv"][:, column] for theta in self.intensities]

    def best(self, runs: Runs, rate: float = USUAL_RATE) -> Estimate:
        """The intensity with the highest mean, as the paper finds it."""
        return bootstrap(
            lambda table: self.intensities[table.mean(axis=0).argmax()],
            np.transpose(self.samples(runs, rate)),
        )

    def exact(self, runs: Runs, rate: float = USUAL_RATE) -> np.ndarray:
        """The present value at each intensity, without luck."""
        return runs[f"{self.name}, exact"]["npv"][:, DISCOUNT_RATES.index(rate)]

    def exact_best(self, runs: Runs, rate: float = USUAL_RATE) -> float:
        return float(self.intensities[self.exact(runs, rate).argmax()])

    def loss(self, runs: Runs, intensity: float, rate: float = USUAL_RATE) -> float:
        """The share of the best present value that is lost at `intensity`, without luck."""
        npv = self.exact(runs, rate)
        return float(1 - npv[np.abs(self.intensities - intensity).argmin()] / npv.max())

    def growth(self, runs: Runs) -> np.ndarray:
        return runs[f"{self.name}, exact"]["growth"]


def draw_search(
    plot: Plot,
    runs: Runs,
    what: str,
    searches: Mapping[str, tuple[Search, float]],
    published: Sequence[str] = (),
) -> None:
    """Left, the peak under three settings; right, where it lies under each.

    searches:  a grid and a discount rate for each value of `what`.
    published: the paper's best intensity for the first and the last of them.
    """
    left, right = plot.panels(["The peak", "The best intensity"])
    labels = list(searches)
    theta = f"R&D intensity of industry {searches[labels[0]][0].industry}"
    for colour, label in zip(
        ("orange", "green", "purple"), (labels[0], labels[len(labels) // 2], labels[-1]), strict=True
    ):
        grid, rate = searches[label]
        exact, means = grid.exact(runs, rate), np.mean(grid.samples(runs, rate), axis=1)
        plot.line(left, grid.intensities, 100 * exact / exact.max(), label=f"{what}: {label}", colour=colour)
        plot.line(left, grid.intensities, 100 * means / exact.max(), colour=colour, ls="", marker="o", ms=2.5)
    left.set(xlabel=theta, ylabel="Present value, % of the best")
    places = np.arange(len(labels))
    found = [grid.best(runs, rate) for grid, rate in searches.values()]
    style: dict[str, Any] = {
        "fmt": "o",
        "markersize": 4,
        "elinewidth": 1,
        "color": plot.colour(0),
        "label": "With luck",
    }
    right.errorbar(places, [best.value for best in found], [2 * best.se for best in found], **style)
    plot.line(right, places, [grid.exact_best(runs, rate) for grid, rate in searches.values()], label=NO_LUCK)
    if published:
        plot.paper(right, [0, places[-1]], published)
    right.set_xticks(places, labels)
    right.set(xlabel=what, ylabel=theta, ylim=(0, 1.3 * grid.intensities[-1]))

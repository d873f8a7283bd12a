"""A sweep: every combination of the values of one or two parameters, under the same seeds."""

import math
from collections.abc import Iterable
from itertools import product
from typing import TYPE_CHECKING, Any

import pandas as pd

from ...models.core import InputError
from ..scenarios.scenario import Scenario
from .factors import MAX_POINTS, Vary, grid_factor, typed
from .study import Study, varied

if TYPE_CHECKING:
    from matplotlib.figure import Figure

DEFAULT_RUNS = 20


class Sweep(Study):
    """`Sweep(scenario, {"name": "0:1:11"})`. Whole-number parameters are rounded, and repeats dropped."""

    kind = "sweep"

    def __init__(self, scenario: Scenario, vary: Vary, runs: int = DEFAULT_RUNS) -> None:
        if not 1 <= len(vary) <= 2:
            raise InputError(
                f"A sweep varies one or two parameters, not {len(vary)}. For more, try sensitivity analysis."
            )
        params = scenario.params
        self.factors = [grid_factor(params, name, given) for name, given in vary.items()]
        self.shape = tuple(len(factor.values) for factor in self.factors)
        if (points := math.prod(self.shape)) > MAX_POINTS:
            raise InputError(f"That makes {points:,} points, and the limit is {MAX_POINTS:,}: ask for fewer.")
        super().__init__(scenario, points, runs)
        self._grid = list(product(*(factor.values for factor in self.factors)))

    def scenario_at(self, point: int) -> Scenario:
        return self._with(self._grid[point])

    def settings(self) -> pd.DataFrame:
        return pd.DataFrame(self._grid, columns=[factor.name for factor in self.factors])

    def summary(self) -> pd.DataFrame:
        return self.means()

    def design(self) -> dict[str, Any]:
        return {**super().design(), "vary": {factor.name: typed(factor.values) for factor in self.factors}}

    def typical_scenarios(self) -> Iterable[Scenario]:
        few = [f.values if f.spec.options else (*f.values[:2], *f.values[2:][-1:]) for f in self.factors]
        return map(self._with, product(*few))

    def figure(self, outcome: str | None = None, **style: Any) -> "Figure":
        """A curve for one parameter, or one for each option of a choice; a heat map for two numbers."""
        from .figures import curve_figure, heat_figure

        numbers = sum(f.spec.kind not in ("bool", "choice") and len(f.values) > 1 for f in self.factors)
        return (heat_figure if numbers == 2 else curve_figure)(self, self.outcome(outcome), **style)

    def _with(self, values: tuple[Any, ...]) -> Scenario:
        return varied(self.scenario, {f.name: value for f, value in zip(self.factors, values, strict=True)})

"""A sweep: every combination of the values of one or two parameters, under the same seeds."""

import math
from collections.abc import Iterable
from itertools import cycle, product
from typing import Any

import numpy as np
import pandas as pd

from ...models.core import InputError
from ...models.typed import write
from ..drawing.diagram import Diagram, Marks, Ruler
from ..drawing.palette import MEMBER_COLOURS
from ..drawing.text import show_number
from ..scenarios.scenario import Scenario
from . import notes
from .factors import MAX_POINTS, Vary, grid_factor
from .store import LOST, Status
from .study import Group, Study, varied

DEFAULT_RUNS = 20
_FEWEST_REFINED = 5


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
        return {**super().design(), "vary": {factor.name: factor.text for factor in self.factors}}

    def typical_scenarios(self) -> Iterable[Scenario]:
        few = [f.values if f.spec.options else (*f.values[:2], *f.values[2:][-1:]) for f in self.factors]
        return map(self._with, product(*few))

    def behind(self, pick: int) -> Group:
        return Group(self.describe(self._grid[pick]), [pick])

    def around(self, point: int) -> dict[str, str] | None:
        """The `vary` of a finer sweep between a point's neighbours, or None if it would hold nothing new."""
        vary = {}
        for factor, value in zip(self.factors, self._grid[point], strict=True):
            vary[factor.name] = factor.text
            if factor.is_number and len(factor.values) > 1:
                ordered = sorted(factor.values)
                place = ordered.index(value)
                near = [each for each in ordered[max(place - 1, 0) : place + 2] if math.isfinite(each)]
                count = max(len(ordered), _FEWEST_REFINED)
                vary[factor.name] = f"{write(near[0])}:{write(near[-1])}:{count}"
        params = self.scenario.params
        finer = (set(grid_factor(params, f.name, vary[f.name]).values) - set(f.values) for f in self.factors)
        return vary if any(finer) else None

    def diagram(self, outcome: str | None = None) -> Diagram:
        """A curve for one parameter, or one for each option of a choice; a heat map for two numbers."""
        numbers = sum(factor.is_number and len(factor.values) > 1 for factor in self.factors)
        return self.heat_map(outcome) if numbers == 2 else self.curves(outcome)

    def curves(self, outcome: str | None = None) -> Diagram:
        outcome = self.outcome(outcome)
        label, percent = self.outcomes[outcome]
        table, tips = self._found(outcome)
        along, *by = sorted(self.factors, key=lambda factor: (len(factor.values) == 1, not factor.is_number))
        x = np.array([along.position(value) for value in along.values])
        grid = np.arange(self.points).reshape(self.shape[0], -1)
        curves = (grid.T if along is self.factors[0] else grid)[:, np.argsort(x)]
        x.sort()
        apart = not along.is_number or len(x) == 1
        marks = []
        for number, (points, colour) in enumerate(zip(curves, cycle(MEMBER_COLOURS))):
            name = "".join(f"{other.label}: {other.show(other.values[number])}" for other in by)
            shift = 0.08 * (number - (len(curves) - 1) / 2) * (apart and len(x) > 1)
            mean, low, high = (table[key].to_numpy()[points] for key in ("mean", "low", "high"))
            look: dict[str, Any] = {"colour": colour, "picks": points, "tips": [tips[p] for p in points]}
            marks.append(
                Marks("dots" if apart else "line", name, x + shift, mean, low=low, high=high, **look)
            )
        struck = self._struck()[curves]
        places = np.flatnonzero(struck.any(axis=0))
        points = curves[struck.argmax(axis=0)[places], places]
        why = [tips[point] for point in points]
        marks.append(Marks("flags", self._losses(), x[places], colour="red", picks=points, tips=why))
        about = f"Means of {notes.runs_each(self.store)} a point, with 95% intervals."
        return Diagram(
            label, about + notes.left_out(self.store, outcome), along.ruler, Ruler(label, percent), marks
        )

    def heat_map(self, outcome: str | None = None) -> Diagram:
        outcome = self.outcome(outcome)
        label, percent = self.outcomes[outcome]
        table, tips = self._found(outcome)
        mean, half = table["mean"].to_numpy(), (table["high"] - table["low"]).to_numpy() / 2
        texts = [
            show_number(value, percent) + f"\n± {show_number(reach, percent, 2)}" * math.isfinite(reach)
            for value, reach in zip(mean, half, strict=True)
        ]
        points, struck = np.arange(self.points), self._struck()
        x, y = np.unravel_index(points, self.shape)
        cells = Marks("cells", "", x, y, values=mean, texts=texts, picks=points, tips=tips)
        flags = Marks("flags", self._losses(), x[struck] + 0.36, y[struck] + 0.3, colour="red")
        about = f"Means of {notes.runs_each(self.store)} a cell."
        if np.isfinite(half).any():
            about += f" A typical 95% interval is ± {show_number(np.nanmedian(half), percent, 2)}."
        across, up = (Ruler(f.ruler.label, names=list(map(f.show, f.values))) for f in self.factors)
        about += notes.left_out(self.store, outcome)
        return Diagram(label, about, across, up, [cells, flags], Ruler("", percent))

    def _found(self, outcome: str) -> tuple[pd.DataFrame, list[str]]:
        """Each point's mean, and its tip."""
        table = self.means([outcome])
        lines = (notes.on_mean(row, *self.outcomes[outcome]) for row in table.to_dict("records"))
        return table, [
            "\n".join([self.describe(at), *rest]) for at, rest in zip(self._grid, lines, strict=True)
        ]

    def _struck(self) -> np.ndarray:
        return np.isin(self.status, list(LOST)).sum(axis=1) > 0

    def _losses(self) -> str:
        found = [status for status in LOST if self.count(status)]
        if found == [Status.INVALID]:
            return "Invalid settings"
        return f"Runs {' or '.join(LOST[status] for status in found)} here"

    def _with(self, values: tuple[Any, ...]) -> Scenario:
        return varied(self.scenario, {f.name: value for f, value in zip(self.factors, values, strict=True)})

"""A comparison of policies or other settings with a baseline, seed for seed."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ...models.core import InputError
from ..scenarios.scenario import Scenario
from ..scenarios.scenario_file import to_toml
from .export import departures
from .study import Study, mean_interval, origin

if TYPE_CHECKING:
    from matplotlib.figure import Figure

DEFAULT_RUNS = 50
MAX_SETTINGS = 30


class Comparison(Study):
    """Scenarios by name. The first is the baseline, and its seed gives the seeds of all."""

    kind = "comparison"

    def __init__(self, scenarios: Mapping[str, Scenario], runs: int = DEFAULT_RUNS) -> None:
        if not 2 <= len(scenarios) <= MAX_SETTINGS:
            raise InputError(
                f"A comparison needs a baseline and from 1 to {MAX_SETTINGS - 1} other settings."
            )
        self.names, self.scenarios = list(scenarios), list(scenarios.values())
        if len(models := {scenario.model for scenario in self.scenarios}) > 1:
            raise InputError(f"Cannot compare {' with '.join(sorted(models))}: use scenarios of one model.")
        super().__init__(self.scenarios[0], len(scenarios), runs)

    def scenario_at(self, point: int) -> Scenario:
        return self.scenarios[point]

    def settings(self) -> pd.DataFrame:
        return pd.DataFrame({"setting": self.names})

    def summary(self) -> pd.DataFrame:
        """The means, and the mean difference from the baseline over the seeds under which both ran."""
        table = self.means()
        values = [self.values(name) for name in self.outcomes]
        paired = mean_interval(np.concatenate([rows - rows[0] for rows in values]))
        is_baseline = np.arange(len(table)) % self.points == 0
        for column, key in (("difference", "mean"), ("difference_low", "low"), ("difference_high", "high")):
            table[column] = np.where(is_baseline, np.nan, paired[key])
        return table.assign(pairs=paired["runs"])

    def design(self) -> dict[str, Any]:
        others = dict(zip(self.names[1:], map(to_toml, self.scenarios[1:]), strict=True))
        return {**super().design(), "baseline": self.names[0], "others": others}

    def origins(self, table: pd.DataFrame) -> Mapping[str, Any]:
        each = pd.DataFrame([origin(one, departures([one])) for one in self.scenarios], self.names)
        return each.loc[table["setting"]].to_dict("list")

    def notes(self) -> list[str]:
        lengths = sorted({scenario.periods for scenario in self.scenarios})
        unequal = f"The settings differ in length, from {lengths[0]:,} to {lengths[-1]:,} periods."
        return super().notes() + [unequal] * (len(lengths) > 1)

    def figure(self, outcome: str | None = None, **style: Any) -> "Figure":
        from .figures import difference_figure

        return difference_figure(self, self.outcome(outcome), **style)

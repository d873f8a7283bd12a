"""A comparison of policies or other settings with a baseline, seed for seed."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from ...models.core import InputError
from ..drawing.diagram import Diagram, Marks, Ruler
from ..drawing.text import shorten, show_difference, show_number
from ..scenarios.scenario import Scenario
from ..scenarios.scenario_file import to_toml
from . import notes
from .export import departures, origin
from .statistics import mean_interval
from .study import Group, Study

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
        notes = super().notes() + [unequal] * (len(lengths) > 1)
        if len(readings := {scenario.reading for scenario in self.scenarios} - {""}) > 1:
            notes.append(
                f"The settings follow different readings of the paper: {', '.join(sorted(readings))}."
            )
        return notes

    def behind(self, pick: int) -> Group:
        return Group(self.names[pick], [pick])

    def diagram(self, outcome: str | None = None) -> Diagram:
        """Each setting's difference from the baseline, which has the first row."""
        outcome = self.outcome(outcome)
        label, percent = self.outcomes[outcome]
        table = self.summary()
        table = table[table["outcome"] == outcome]
        unit = 100 if percent else 1
        value, low, high = (unit * table[f"difference{end}"].to_numpy() for end in ("", "_low", "_high"))
        tips = [_tip(row, label, percent) for row in table.to_dict("records")]
        marks = [Marks("dots", "", [0], [0], colour="ink", picks=[0], tips=tips[:1])] * bool(
            table["runs"].iloc[0]
        )
        kinds: dict[str, tuple[np.ndarray, Any]] = {
            "Higher": (low > 0, "blue"),
            "Lower": (high < 0, "orange"),
            "No clear difference": (~(low > 0) & ~(high < 0) & np.isfinite(value), "grey"),
        }
        for name, (chosen, colour) in kinds.items():
            rows = np.flatnonzero(chosen)
            look: dict[str, Any] = {"colour": colour, "width": min(0.6, 0.14 * self.points), "picks": rows}
            look |= {"low": low[rows], "high": high[rows], "tips": [tips[row] for row in rows]}
            marks.append(Marks("bars", name, value[rows], rows, **look))
        rows = np.flatnonzero(np.isnan(value) & (table["runs"] == 0) & self.status.any(axis=1))
        why = [tips[row] for row in rows]
        marks.append(Marks("flags", "No result", 0 * rows, rows, colour="red", picks=rows, tips=why))
        level = f", which gives {show_number(table['mean'].iloc[0], percent)}" * bool(table["runs"].iloc[0])
        return Diagram(
            f"{label}: difference from the baseline",
            f"Against “{shorten(self.names[0], 60)}”{level}. Means of {notes.runs_each(self.store)} each, "
            f"under the same seeds, with 95% intervals.{notes.left_out(self.store, outcome)}",
            Ruler("Difference, percentage points" if percent else "Difference"),
            Ruler("", names=self.names),
            marks,
        )


def _tip(row: dict[Any, Any], label: str, percent: bool) -> str:
    lines = [row["setting"], *notes.on_mean(row, label, percent)]
    if np.isfinite(row["difference"]):
        lines.append("Difference: {} ({})".format(*show_difference(*notes.ends(row, "difference"), percent)))
    return "\n".join(lines)

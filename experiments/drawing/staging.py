"""How the dashboard's main stage shows a chart, so that its download can look the same."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from ...models.core.views import Chart


@dataclass(frozen=True)
class Staging:
    log: bool | None = None
    """In place of the chart's own scale."""
    against: str = ""
    """The series to plot against, in place of time."""
    zoom: tuple[int, int] | None = None
    """The first and the last period in view."""
    base: Mapping[str, ArrayLike] | None = None
    """The series of a run to show the difference from; on a log scale, the ratio."""

    def restyle(self, chart: Chart) -> Chart:
        log = chart.log if self.log is None else self.log
        stacked = chart.stacked and not (log or self.against or self.base)
        chart = replace(chart, log=log, stacked=stacked, events="" if self.against else chart.events)
        if self.base and log:
            return replace(chart, axis=f"{chart.axis}: ratio to the pinned run", percent=False)
        return replace(chart, axis=f"{chart.axis}: difference") if self.base else chart

    def points(self, values: ArrayLike, series: Mapping[str, ArrayLike]) -> tuple[np.ndarray, np.ndarray]:
        """The x and the y in view, for values from period 0 on of the run that has these `series`."""
        y = np.asarray(values, float)
        x = np.asarray(series.get(self.against, ())) if self.against else np.arange(len(y))
        first, last = self.zoom or (0, len(y))
        end = min(last + 1, len(x), len(y))
        return x[first:end], y[first:end]


@np.errstate(all="ignore")
def gap(ours: np.ndarray, theirs: np.ndarray, *, ratio: bool) -> np.ndarray:
    """Over the periods that both runs have. What is not finite is NaN."""
    ours, theirs = ours[: len(theirs)], theirs[: len(ours)]
    values = ours / theirs if ratio else ours - theirs
    return np.where(np.isfinite(values), values, np.nan)

"""The lines, stacks and bands of a chart of a run."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from ...models.core.views import Colour
from .palette import COLOURS, RUN_COLOURS, RUN_DASHES
from .staging import Staging
from .style import Entry, shade

Band = tuple[ArrayLike, ArrayLike, ArrayLike]
"""The 5th, 50th and 95th percentiles of many seeds, from period 0."""
Pool = Callable[..., np.ndarray]
"""`np.sum` or `np.mean`."""

BAND_NAMES = ("Median of many seeds", "5–95% of seeds")


class ShownRun(NamedTuple):
    """A run to compare: its series and their bands by column, from period 0. The live one has no `slot`."""

    label: str
    slot: int | None
    series: Mapping[str, ArrayLike]
    band: Mapping[str, Band] | None = None


class Trace(NamedTuple):
    """A line of the chart. It has several `columns` where it stands for the smaller members."""

    label: str
    colour: Colour
    values: np.ndarray
    dashed: bool = False
    columns: Sequence[str] = ()
    pool: Pool | None = None

    def of(self, series: Mapping[str, ArrayLike]) -> np.ndarray:
        """Its values in another run: pooled, or else side by side. Empty if that run lacks them."""
        if not all(column in series for column in self.columns):
            return np.empty((0, *self.values.shape[1:]))
        table = np.column_stack([series[column] for column in self.columns])
        return table[:, 0] if len(self.columns) == 1 else self.pool(table, axis=1) if self.pool else table


@dataclass(frozen=True)
class Pen:
    """Each method draws, and returns the entries for the legend."""

    theme: str
    staging: Staging
    history: Mapping[str, np.ndarray]

    def lines(self, axes: Axes, traces: list[Trace]) -> list[Entry]:
        entries: list[Entry] = []
        for number, trace in enumerate(traces):
            crowd = trace.values.ndim > 1
            line, *_ = axes.plot(
                *self.staging.points(trace.values, self.history),
                color=COLOURS[self.theme][trace.colour],
                linestyle="--" if trace.dashed else "-",
                linewidth=0.6 if crowd else 1.5,
                alpha=0.5 if crowd else 1,
                marker="o" if len(trace.values) == 1 else "",
                zorder=3 - number / 100,
            )
            entries.append((line, trace.label))
        return entries

    def stack(self, axes: Axes, traces: list[Trace]) -> list[Entry]:
        colours = [COLOURS[self.theme][trace.colour] for trace in traces]
        x, y = self.staging.points(np.column_stack([trace.values for trace in traces]), self.history)
        areas = axes.stackplot(x, np.nan_to_num(y.T), colors=colours, alpha=0.9, linewidth=0)
        axes.margins(y=0)
        return [(area, trace.label) for area, trace in zip(areas, traces, strict=True)]

    def compare(self, axes: Axes, trace: Trace, run: ShownRun) -> list[Entry]:
        """A pinned run's line and any run's band, as far as the run has this trace's series."""
        entries: list[Entry] = []
        colour = COLOURS[self.theme][trace.colour]
        if run.slot is not None:
            colour = RUN_COLOURS[self.theme][run.slot % len(RUN_DASHES)]
            x, y = self.staging.points(trace.of(run.series), run.series)
            if len(y):
                width, dashes = 0.5 if y.ndim > 1 else 1.2, RUN_DASHES[run.slot % len(RUN_DASHES)]
                entries.append((axes.plot(x, y, color=colour, linewidth=width, dashes=dashes)[0], run.label))
        if run.band and len(trace.columns) == 1 and trace.columns[0] in run.band:
            x, edges = self.staging.points(np.column_stack(run.band[trace.columns[0]]), {})
            low, median, high = edges.T
            (line,) = axes.plot(x, median, ":", color=colour, linewidth=1.3)
            entries += zip((line, shade(axes, x, low, high, colour)), BAND_NAMES, strict=True)
        return entries

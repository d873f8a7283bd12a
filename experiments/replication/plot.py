"""What a figure's function draws with, so that all papers' figures look alike in both themes.

Ours are lines, bars and filled dots; the paper's values are hollow diamonds. Take every colour from the
plot, never "black" or "white". Labelled marks are gathered into one legend under the figure, unless
their axes have a legend of their own.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from .. import drawing
from ..drawing.palette import COLOURS, MEMBER_COLOURS, THEME
from ..studies.statistics import Estimate, band, mean
from .published import Target

if TYPE_CHECKING:  # workers import the papers' modules, and have no use for matplotlib
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

Colour = int | str
"""A place in the palette's order, a name from `palette.COLOURS`, or "ink", "muted" or "grid"."""


class Plot:
    def __init__(
        self, figure: "Figure", theme: str, published: Mapping[str, Target], found: Mapping[str, Estimate]
    ) -> None:
        self.figure = figure
        self.theme = theme
        self.published = published
        """The paper's rows by id: `plot.published[id].value`."""
        self.found = found
        """Our estimate for each published number, under the main reading."""

    def colour(self, colour: Colour) -> str:
        name = colour if isinstance(colour, str) else MEMBER_COLOURS[colour % len(MEMBER_COLOURS)]
        named: dict[Any, str] = THEME[self.theme] | COLOURS[self.theme]
        return named.get(name, name)

    def axes(self, **settings: Any) -> "Axes":
        """The only axes. `settings` are those of `Axes.set`, such as xlabel, ylabel and yscale."""
        return self.panels([""], **settings)[0]

    def panels(
        self, titles: Sequence[str], columns: int | None = None, *, sharey: bool = False, **settings: Any
    ) -> list["Axes"]:
        """Axes for each title, in one line or in lines of `columns`."""
        columns = columns or len(titles)
        rows = -(-len(titles) // columns)
        panels: list[Axes] = []
        for place, title in enumerate(titles, 1):
            shared = panels[0] if sharey and panels else None
            panels.append(self.figure.add_subplot(rows, columns, place, sharey=shared))
            panels[-1].set(title=title, **settings)
        return panels

    def line(self, axes: "Axes", *data: ArrayLike, label: str = "", colour: Colour = 0, **style: Any) -> None:
        """A plain line through y, or x and y."""
        axes.plot(*data, label=label, color=self.colour(colour), **{"linewidth": 1.5, **style})

    def curve(
        self,
        axes: "Axes",
        x: ArrayLike,
        points: Iterable[Estimate | ArrayLike],
        label: str = "Ours",
        colour: Colour = 0,
        **style: Any,
    ) -> None:
        """Means ± two standard errors along x. Each point is an estimate, or a value a run."""
        y, reach = _intervals(points)
        self.line(axes, x, y, label=label, colour=colour, **{"marker": "o", "markersize": 3, **style})
        drawing.shade(axes, x, y - reach, y + reach, self.colour(colour))

    def band(
        self, axes: "Axes", series: ArrayLike, x: ArrayLike | None = None, label: str = "", colour: Colour = 0
    ) -> None:
        """The median and the 5-95% band of `series`, which has a row a run."""
        low, median, high = band(np.asarray(series, float))
        x = np.arange(len(median)) if x is None else x
        self.line(axes, x, median, label=label, colour=colour)
        drawing.shade(axes, x, low, high, self.colour(colour))

    def paper(
        self,
        axes: "Axes",
        x: ArrayLike,
        ids: Iterable[str],
        label: str = "Paper",
        colour: Colour = "ink",
        scale: float = 1,
    ) -> None:
        """The published values with these ids, times `scale`, along x."""
        y = [self.published[id].value * scale for id in ids]
        axes.plot(x, y, label=label, **self._diamonds(colour))

    def compare(self, axes: "Axes", ids: Mapping[str, str], scale: float = 1) -> None:
        """Ours beside the paper's, a line for each of `ids`, which maps labels to ids."""
        places = np.arange(len(ids))
        ours, reach = _intervals(self.found.get(id, Estimate(np.nan)) * scale for id in ids.values())
        axes.errorbar(ours, places, xerr=reach, fmt="o", markersize=5, color=self.colour(0), label="Ours")
        theirs = [self.published[id].value * scale for id in ids.values()]
        axes.plot(theirs, places, label="Paper", **self._diamonds("ink"))
        axes.set_yticks(places, list(ids))
        axes.set_ylim(len(ids) - 0.5, -0.5)

    def _diamonds(self, colour: Colour) -> dict[str, Any]:
        hollow = {"marker": "D", "markersize": 5.5, "markerfacecolor": "none", "markeredgewidth": 1.2}
        return {**hollow, "linestyle": "none", "color": self.colour(colour), "zorder": 5}


def _intervals(points: Iterable[Estimate | ArrayLike]) -> tuple[np.ndarray, np.ndarray]:
    estimates = [mean(point) for point in points]
    return np.array([e.value for e in estimates]), np.array([2 * e.se for e in estimates])

"""Maps and charts as plain data. The browser draws them live, and matplotlib draws them for export."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import lru_cache
from typing import Any, Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike

Colour = Literal["blue", "orange", "green", "red", "purple", "sky", "yellow", "grey", "ink"]
Shape = Literal["circle", "square", "triangle", "diamond", "star", "ring", "cross"]


@dataclass(frozen=True)
class Scale:
    """Colours values from `low` to `high` on one continuous ramp, with a bar in the legend."""

    label: str
    low: float
    high: float


@dataclass(frozen=True)
class Axis:
    """The range to show, in data units. `names` labels positions 0, 1, 2... instead of numbers."""

    label: str
    low: float
    high: float
    log: bool = False
    names: Sequence[str] = ()


@dataclass(frozen=True)
class Points:
    """Markers. `size` is a radius in pixels, for all or for each. A layer with no label has no legend.

    With `values` they are coloured on the scene's scale. `agents` gives each one's `unique_id`, so
    that hovering names it and a click inspects it. `tips` is hover text; `texts` is always drawn.
    """

    label: str
    x: ArrayLike
    y: ArrayLike
    _: KW_ONLY
    size: ArrayLike = 3.0
    colour: Colour = "blue"
    values: ArrayLike | None = None
    shape: Shape = "circle"
    agents: ArrayLike | None = None
    tips: Sequence[str] = ()
    texts: Sequence[str] = ()
    opacity: float = 1.0


@dataclass(frozen=True)
class Links:
    """Straight segments from (x, y) to (x2, y2). `width` is in pixels, for all or for each."""

    label: str
    x: ArrayLike
    y: ArrayLike
    x2: ArrayLike
    y2: ArrayLike
    _: KW_ONLY
    width: ArrayLike = 1.0
    colour: Colour = "grey"
    arrows: bool = False
    opacity: float = 0.6


@dataclass(frozen=True)
class Curve:
    """A line through points; with `filled`, shaded down to the bottom axis."""

    label: str
    x: ArrayLike
    y: ArrayLike
    _: KW_ONLY
    colour: Colour = "blue"
    dashed: bool = False
    filled: bool = False


@dataclass(frozen=True)
class Cells:
    """A heat map on the scene's scale: `values[row, column]` is centred on x = column, y = row.

    NaN is left blank. Give the y axis `low` > `high` to put row 0 at the top.
    """

    label: str
    values: ArrayLike


Layer = Points | Links | Curve | Cells


@dataclass(frozen=True)
class Panel:
    """One plot of a scene. `equal` keeps both axes to one unit; a network has no `axes`."""

    x: Axis
    y: Axis
    layers: Sequence[Layer]
    _: KW_ONLY
    title: str = ""
    equal: bool = False
    axes: bool = True
    water: bool = False


@dataclass(frozen=True)
class Scene:
    """The picture of one period. The camera glides to each panel's ranges until the user takes over."""

    panels: Sequence[Panel]
    scale: Scale | None = None


@dataclass(frozen=True)
class Map:
    """A live picture. `draw(model)` runs every frame: keep it under a millisecond, and change nothing."""

    name: str
    title: str
    about: str
    draw: Callable[[Any], Scene]


@dataclass(frozen=True)
class Line:
    """One series of a chart. Without a label it takes the series' own."""

    series: str
    colour: Colour = "blue"
    label: str = ""
    dashed: bool = False


@dataclass(frozen=True)
class Chart:
    """Series against time: `lines`, or one line for each member of the per-member series `members`.

    Beside a pinned run or a band, each line gets a small panel of its own. `events` names a series whose
    positive periods are marked. `when(params)` says whether the chart applies.
    """

    name: str
    title: str
    axis: str
    lines: Sequence[Line] = ()
    _: KW_ONLY
    members: str = ""
    log: bool = False
    stacked: bool = False
    percent: bool = False
    legend: bool = True
    events: str = ""
    when: Callable[[Any], bool] | None = None


@dataclass(frozen=True)
class Headline:
    """A figure above the main view, worked out from one series up to the period on screen.

    how: its value `now`; its `mean` from period 1; its `gain` over period 0; its mean `growth` a period,
         compounded; or `log_growth`, the same for a series that is a logarithm.
    """

    label: str
    series: str
    how: Literal["now", "mean", "gain", "growth", "log_growth"] = "now"


@dataclass(frozen=True)
class Views:
    """The first map, and the first three charts that apply, are shown when the page opens.

    Without `headlines`, the first lines of those charts give the figures.
    """

    maps: Sequence[Map] = ()
    charts: Sequence[Chart] = ()
    headlines: Sequence[Headline] = ()

    def plus(self, *views: Map | Chart | Headline) -> "Views":
        """These views with more in front, for a variant. A map or chart replaces one of the same name."""
        for view in views:
            if not isinstance(view, Map | Chart | Headline):
                raise TypeError(f"Views.plus takes a Map, a Chart or a Headline, not {type(view).__name__}.")
        return Views(
            _in_front([view for view in views if isinstance(view, Map)], self.maps),
            _in_front([view for view in views if isinstance(view, Chart)], self.charts),
            [*(view for view in views if isinstance(view, Headline)), *self.headlines],
        )


_Named = TypeVar("_Named", bound=Map | Chart)


def _in_front(new: list[_Named], old: Sequence[_Named]) -> list[_Named]:
    names = {view.name for view in new}
    return [*new, *(view for view in old if view.name not in names)]


def fan(index: np.ndarray, radius: float) -> tuple[np.ndarray, np.ndarray]:
    """Offsets that spread agents who share a point over a disc, each always to the same side."""
    golden_angle = 2.399963
    angle, reach = index * golden_angle, radius * np.sqrt((index % 13 + 0.5) / 13)
    return reach * np.cos(angle), reach * np.sin(angle)


@lru_cache(16)
def fan_of(count: int, radius: float) -> tuple[np.ndarray, np.ndarray]:
    """`fan` for a whole population, worked out once rather than in every frame."""
    return fan(np.arange(count), radius)

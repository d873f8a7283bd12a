"""The four kinds of layer. Each function draws one, and returns its sample for the legend."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, Patch
from matplotlib.patheffects import withStroke

from ...models.core.views import Cells, Curve, Layer, Links, Points
from .palette import COLOURS, RAMP, THEME
from .style import POINTS_PER_PIXEL, SMALL
from .text import shorten

# Each shape's marker, and the factor that makes it look as large as a circle of the same size.
_MARKERS = {
    "circle": ("o", 1.0),
    "ring": ("o", 1.0),
    "square": ("s", 0.9),
    "triangle": ("^", 1.05),
    "diamond": ("D", 0.8),
    "star": ("*", 1.4),
    "cross": ("x", 0.9),
}
_MOST_ARROWS = 300  # more heads than this would hide the links, and each is a separate drawing


def draw_layer(
    layer: Layer, axes: Axes, theme: str, shades: ScalarMappable, order: float, bare: bool
) -> Artist | None:
    match layer:
        case Points():
            if not bare:
                _texts(layer, axes, theme)
            return _points(layer, axes, theme, shades, order)
        case Links():
            return _links(layer, axes, theme, order)
        case Curve():
            return _curve(layer, axes, theme, order)
        case Cells():
            _cells(layer, axes, shades, order)
            return None  # the colour bar explains it


def _points(layer: Points, axes: Axes, theme: str, shades: ScalarMappable, order: float) -> Artist:
    marker, factor = _MARKERS[layer.shape]
    radii = np.broadcast_to(np.asarray(layer.size, float), np.shape(layer.x))
    sample = COLOURS[theme][layer.colour] if layer.values is None else RAMP[len(RAMP) // 2]
    colour: Any = sample if layer.values is None else shades.to_rgba(np.asarray(layer.values, float))
    paint: dict[str, Any]
    if layer.shape == "ring":
        paint = {"facecolors": "none", "edgecolors": colour, "linewidths": 1.3}
    elif layer.shape == "cross":
        paint = {"facecolors": colour, "linewidths": 1.3}
    else:  # an outline keeps both ends of the ramp visible on either background
        outline = THEME[theme]["background" if layer.values is None else "muted"]
        paint = {"facecolors": colour, "edgecolors": outline, "linewidths": np.where(radii > 2.5, 0.5, 0)}
    diameters = 2 * factor * POINTS_PER_PIXEL * radii
    if len(radii):
        axes.scatter(
            layer.x, layer.y, diameters**2, marker=marker, alpha=layer.opacity, zorder=order, **paint
        )
    return Line2D(
        [],
        [],
        linestyle="",
        marker=marker,
        markersize=np.clip(np.median(diameters), 3.5, 9) if len(radii) else 6,
        color=sample,
        fillstyle="none" if layer.shape == "ring" else "full",
        alpha=max(layer.opacity, 0.5),
    )


def _texts(layer: Points, axes: Axes, theme: str) -> None:
    """Each under its marker."""
    halo = [withStroke(linewidth=2, foreground=THEME[theme]["background"])]
    style = {"ha": "center", "va": "top", "fontsize": SMALL, "color": THEME[theme]["ink"], "zorder": 4}
    for text, x, y, radius in zip(
        layer.texts, *np.broadcast_arrays(layer.x, layer.y, layer.size), strict=False
    ):
        if text:
            drop = -(radius + 2) * POINTS_PER_PIXEL
            label = axes.annotate(shorten(text, 24), (x, y), (0, drop), textcoords="offset points")
            label.set(parse_math=False, path_effects=halo, in_layout=False, **style)


def _links(layer: Links, axes: Axes, theme: str, order: float) -> Artist:
    colour = COLOURS[theme][layer.colour]
    segments = np.column_stack([layer.x, layer.y, layer.x2, layer.y2]).astype(float).reshape(-1, 2, 2)
    widths = POINTS_PER_PIXEL * np.broadcast_to(np.asarray(layer.width, float), len(segments))
    style: dict[str, Any] = {"color": colour, "alpha": layer.opacity, "zorder": order}
    if len(segments):
        axes.add_collection(LineCollection(list(segments), linewidths=widths, **style), autolim=False)
    if layer.arrows and len(segments) <= _MOST_ARROWS:
        # The head sits part of the way along, where the marker at the end cannot hide it.
        for (start, end), width in zip(segments, widths, strict=True):
            tail, tip = (tuple(start + share * (end - start)) for share in (0.3, 0.66))
            head = FancyArrowPatch(tail, tip, arrowstyle="-|>", mutation_scale=9 + 3 * width, lw=0, **style)
            head.set_in_layout(False)
            axes.add_artist(head)
    return Line2D([], [], color=colour, linewidth=1.5, alpha=max(layer.opacity, 0.5))


def _curve(layer: Curve, axes: Axes, theme: str, order: float) -> Artist:
    colour = COLOURS[theme][layer.colour]
    x, y = np.asarray(layer.x, float), np.asarray(layer.y, float)
    (line,) = axes.plot(x, y, "--" if layer.dashed else "-", color=colour, linewidth=1.5, zorder=order)
    if not layer.filled:
        return line
    axes.fill_between(x, y, axes.get_ylim()[0], color=colour, alpha=0.22, linewidth=0, zorder=order)
    return Patch(facecolor=(colour, 0.22), edgecolor=colour)


def _cells(layer: Cells, axes: Axes, shades: ScalarMappable, order: float) -> None:
    values = np.asarray(layer.values, float)
    if values.size:
        extent = (-0.5, values.shape[1] - 0.5, -0.5, values.shape[0] - 0.5)
        style: dict[str, Any] = {"cmap": shades.cmap, "norm": shades.norm, "interpolation": "nearest"}
        axes.imshow(values, origin="lower", extent=extent, aspect="auto", zorder=order, **style)

"""A scene as a picture: its panels side by side, a legend and a colour bar."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...models.core.views import Axis, Cells, Panel, Scene
from .layers import draw_layer
from .palette import THEME
from .style import (
    NORMAL,
    RAMP_MAP,
    Entry,
    add_legend,
    colour_bar,
    label_log_axis,
    new_figure,
    set_title,
)
from .text import shorten

_PIXELS_PER_NAME = 13


def scene_figure(
    scene: Scene, theme: str = "light", size: tuple[float, float] = (720, 600), bare: bool = False
) -> Figure:
    """The scene at `size` pixels. A `bare` one is the picture alone, with no text around it."""
    figure = new_figure(*size, theme)
    if bare:
        figure.set_layout_engine("constrained", w_pad=0, h_pad=0, wspace=0.02, hspace=0.02)
    SceneDrawing(figure, scene, theme, bare)
    return figure


class SceneDrawing:
    """The axes, legend and colour bar of a scene. They can go on to `show` the same map in another period."""

    def __init__(self, figure: Figure, scene: Scene, theme: str, bare: bool = False) -> None:
        self.theme, self.bare = theme, bare
        shape = _arrangement(len(scene.panels), figure.bbox.width / figure.bbox.height)
        self.plots = [figure.add_subplot(*shape, number + 1) for number in range(len(scene.panels))]
        self.shades = ScalarMappable(Normalize(0, 1, clip=True), RAMP_MAP)
        for axes, panel in zip(self.plots, scene.panels, strict=True):
            axes.set(xscale="log" if panel.x.log else "linear", yscale="log" if panel.y.log else "linear")
        self._pixels = self.plots[0].bbox.size
        entries = self.show(scene)
        if not bare:
            add_legend(figure, entries, theme)
            if scene.scale:
                colour_bar(self.plots, self.shades, scene.scale.label, theme)

    def show(self, scene: Scene) -> list[Entry]:
        """Replace what the panels hold. Returns the legend's entries."""
        if scene.scale:
            self.shades.set_clim(scene.scale.low, max(scene.scale.high, scene.scale.low + 1e-9))
        samples = {}
        for axes, panel in zip(self.plots, scene.panels, strict=False):
            for old in [*axes.collections, *axes.lines, *axes.images, *axes.patches, *axes.texts]:
                old.remove()
            axes.set(xlim=_ends(panel.x), ylim=_ends(panel.y))
            for order, layer in enumerate(panel.layers):
                sample = draw_layer(layer, axes, self.theme, self.shades, 2 + order / 100, self.bare)
                if layer.label and sample is not None:
                    samples[layer.label] = sample
            _frame(axes, panel, self.theme, self.bare, self._pixels)
        return [(sample, label) for label, sample in samples.items()]


def _arrangement(count: int, aspect: float) -> tuple[int, int]:
    """The rows and columns that give square panels the most room."""
    columns = max(range(1, count + 1), key=lambda n: min(aspect / n, 1 / math.ceil(count / n)))
    return math.ceil(count / columns), columns


def _frame(axes: Axes, panel: Panel, theme: str, bare: bool, pixels: tuple[float, float]) -> None:
    has_cells = any(isinstance(layer, Cells) for layer in panel.layers)
    if panel.equal and (panel.water or not panel.axes) and not has_cells:
        _show_at_least(axes, panel)
    else:
        axes.set_aspect("equal" if panel.equal else "auto")
    if panel.water:
        axes.set_facecolor(THEME[theme]["water"])
        axes.grid(color=THEME[theme]["background"], alpha=0.6)
    if has_cells or not panel.axes:
        axes.grid(False)
    if bare or not panel.axes:
        axes.tick_params(which="both", labelleft=False, labelbottom=False)
        axes.spines[:].set_visible(False)
    else:
        _label(axes, "x", panel.x, pixels[0])
        _label(axes, "y", panel.y, pixels[1])
    if panel.title and not bare:
        set_title(axes, panel.title, theme, NORMAL)


def _ends(axis: Axis) -> tuple[float, float]:
    if axis.low != axis.high:
        return axis.low, axis.high
    return (axis.low / 2, axis.low * 2) if axis.log else (axis.low - 0.5, axis.low + 0.5)


def _show_at_least(axes: Axes, panel: Panel) -> None:
    """Keep the units equal by showing more of the world, rather than by shrinking the picture."""
    x, y = _ends(panel.x), _ends(panel.y)
    axes.dataLim.set_points(np.array([sorted(x), sorted(y)], float).T)
    axes.margins(0)
    axes.set_aspect("equal", adjustable="datalim")
    axes.autoscale()


def _label(axes: Axes, side: str, axis: Axis, pixels: float) -> None:
    ruler = axes.xaxis if side == "x" else axes.yaxis
    ruler.set_label_text(axis.label)
    if len(axis.names):
        every = math.ceil(len(axis.names) * _PIXELS_PER_NAME / (0.8 * pixels))
        names = [shorten(name, 18) for name in axis.names[::every]]
        ruler.set_ticks(range(0, len(axis.names), every), names, parse_math=False)
        if side == "x" and 8 * len(names) * max(map(len, names)) > 0.8 * pixels:
            axes.tick_params(axis="x", labelrotation=90)
    elif axis.log:
        label_log_axis(ruler, *_ends(axis))
    else:
        ruler.set_major_locator(
            MaxNLocator("auto", steps=[1, 2, 5, 10], integer=abs(axis.high - axis.low) > 3)
        )

"""A diagram as a matplotlib figure."""

import math
import textwrap
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from .diagram import Diagram, Marks, Ruler
from .palette import COLOURS, THEME
from .style import NORMAL, RAMP_MAP, SMALL, add_legend, colour_bar, new_figure, number_labels, shade
from .text import shorten

_PIXELS_A_LETTER = 6.2
_CELL_FOR_TEXT = (66, 42)


def diagram_figure(
    diagram: Diagram, remark: str = "", theme: str = "light", width: int = 860, height: int | None = None
) -> Figure:
    """The diagram at a size in pixels, with `remark` under its caption. Many rows make it taller."""
    rows = len(diagram.y.names) if diagram.has_rows else 0
    figure = new_figure(width, height or max(480, diagram.least_height), theme)
    axes = figure.add_subplot()
    _heading(figure, diagram.title, [diagram.about, remark], theme)
    if diagram.is_empty:
        axes.set_axis_off()
        axes.text(0.5, 0.5, "Too few runs have a result", ha="center", color=THEME[theme]["muted"])
        return figure
    entries = [(_draw(axes, marks, diagram, theme), marks.label) for marks in diagram.marks if len(marks.x)]
    _rule(axes.xaxis, diagram.x, 14, width // 60)
    if rows:
        _rule(axes.yaxis, diagram.y, int(width * 0.3 / _PIXELS_A_LETTER), rows)
        axes.tick_params(axis="y", labelcolor=THEME[theme]["ink"], labelsize=NORMAL - (width < 500))
        axes.set_ylim(rows - 0.4, -0.6)
        axes.grid(False, axis="y")
    else:
        _rule(axes.yaxis, diagram.y, 12, 15)
    if diagram.x.names:
        axes.set_xlim(-0.5, len(diagram.x.names) - 0.5)
    add_legend(figure, [entry for entry in entries if entry[1]], theme)
    return figure


def _heading(figure: Figure, title: str, captions: list[str], theme: str) -> None:
    width, height = figure.bbox.size
    letters = int((width - 24) / _PIXELS_A_LETTER)
    heading = textwrap.wrap(shorten(title, 130), int(letters * 0.7))
    lines = [line for text in captions for line in textwrap.wrap(text, letters)]

    def write(lines: list[str], down: float, **style: Any) -> None:
        where = 10 / width, 1 - down / height
        figure.text(*where, "\n".join(lines), va="top", linespacing=1.35, parse_math=False, **style)

    top = 10 + 20 * len(heading)
    write(heading, 10, fontsize=11.5, weight="bold", color=THEME[theme]["ink"])
    write(lines, top + 2, fontsize=SMALL, color=THEME[theme]["muted"])
    # Figure texts take no part in the layout, so the plot is told to leave room for them.
    room = 1 - (top + 15 * len(lines) + 12) / height
    figure.get_layout_engine().set(rect=(0.005, 0, 0.985, room))  # type: ignore[union-attr, call-arg]


def _rule(axis: Any, ruler: Ruler, letters: int, most: int) -> None:
    """Label an axis: with numbers, or with at most `most` names wrapped at `letters`."""
    axis.set_label_text(ruler.label)
    if ruler.names:
        places = range(0, len(ruler.names), math.ceil(len(ruler.names) / most))
        shown = [textwrap.fill(shorten(ruler.names[i], 3 * letters - 6), letters) for i in places]
        axis.set_ticks(places, shown, parse_math=False)
    else:
        axis.set_major_locator(MaxNLocator("auto", integer=ruler.whole, steps=[1, 2, 5, 10]))
        axis.set_major_formatter(number_labels(ruler.percent))


def _draw(axes: Axes, marks: Marks, diagram: Diagram, theme: str) -> Artist:
    """Returns what stands for the marks in the legend."""
    x, y, colour = marks.x, marks.y, COLOURS[theme][marks.colour]
    match marks.shape:
        case "line":
            shade(axes, x, marks.low, marks.high, colour)
            if len(marks.picks) and np.isnan(y).any():  # a point between gaps has no band
                axes.vlines(x, marks.low, marks.high, color=colour, alpha=0.5)
            return axes.plot(x, y, "o-", color=colour, markersize=5 if len(x) < 60 else 0)[0]
        case "dots" | "stars":
            if len(marks.low):
                axes.vlines(x, marks.low, marks.high, color=colour, linewidth=2)
            marker, size = ("*", 15) if marks.shape == "stars" else ("o", 8 if len(x) < 30 else 4)
            return axes.plot(x, y, marker, color=colour, markersize=size)[0]
        case "bars":
            axes.use_sticky_edges = False
            axes.axvline(0, color=THEME[theme]["muted"], linewidth=1)
            axes.hlines(y, marks.low, marks.high, color=THEME[theme]["ink"], linewidth=1.3)
            return axes.barh(y, np.nan_to_num(x), marks.width, color=colour)[0]
        case "columns":
            return axes.bar(x, y, 0.94 * marks.width, color=colour)[0]
        case "cells":
            return _cells(axes, marks, diagram, theme)
    if len(y):
        return axes.plot(x, y, "X", color=colour, markeredgecolor="white", markeredgewidth=0.5)[0]
    axes.update_datalim([(min(x), 0), (max(x), 0)], updatey=False)
    return axes.plot(x, np.full(len(x), 0.02), "X", color=colour, transform=axes.get_xaxis_transform())[0]


def _cells(axes: Axes, marks: Marks, diagram: Diagram, theme: str) -> Artist:
    shape = len(diagram.x.names), len(diagram.y.names)
    grid = np.full(shape, np.nan)
    grid[np.asarray(marks.x, int), np.asarray(marks.y, int)] = marks.values
    roomy = bool((np.divide(axes.figure.bbox.size, shape) > _CELL_FOR_TEXT).all())
    edges = [np.arange(count + 1) - 0.5 for count in shape]
    gaps = THEME[theme]["background"]
    cells = axes.pcolormesh(*edges, grid.T, cmap=RAMP_MAP, edgecolors=gaps, linewidth=roomy)
    axes.grid(False)
    assert diagram.scale
    bar = colour_bar([axes], cells, diagram.scale.label, theme)
    bar.formatter = number_labels(diagram.scale.percent)
    middle = (np.nanmin(grid) + np.nanmax(grid)) / 2
    for x, y, value, text in zip(marks.x, marks.y, marks.values, marks.texts if roomy else (), strict=False):
        ink = "black" if value >= middle else "white"
        ink = THEME[theme]["muted"] if math.isnan(value) else ink
        axes.text(x, y, text, ha="center", va="center", fontsize=SMALL - 0.5, color=ink)
    return cells

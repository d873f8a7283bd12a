"""The house style: figures, axes and legends in either theme, and figures as files."""

import io
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.colorbar import Colorbar
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.ticker import (
    FuncFormatter,
    LogFormatter,
    LogLocator,
    MaxNLocator,
    NullFormatter,
    ScalarFormatter,
)
from numpy.typing import ArrayLike

from ...models.core import unknown
from .palette import COLOURS, MEMBER_COLOURS, RAMP, THEME
from .text import shorten, show_number

DPI = 96
"""One pixel of a figure is one pixel of a web page."""
POINTS_PER_PIXEL = 72 / DPI
SMALL, NORMAL, LARGE = 8.5, 9.5, 11.0
"""Sizes of type, in points."""
RAMP_MAP = LinearSegmentedColormap.from_list("ramp", RAMP)
_FILE_OPTIONS: dict[str, dict[str, Any]] = {
    "png": {},
    "svg": {"metadata": {"Date": None}},
    "webp": {"pil_kwargs": {"quality": 70}},
}

Entry = tuple[Artist, str]


class ThemedFigure(Figure):
    """A figure whose axes take the house style as they are made, without touching `rcParams`."""

    theme = "light"

    def add_subplot(self, *args: Any, **kwargs: Any) -> Any:
        return style_axes(super().add_subplot(*args, **kwargs), self.theme)

    def _repr_png_(self) -> tuple[bytes, dict[str, float]]:
        """A notebook shows no figure that pyplot has not made, unless it draws itself."""
        return to_bytes(self), {"width": self.bbox.width}


def new_figure(width: float = 720, height: float = 420, theme: str = "light") -> Figure:
    """An empty figure, laid out automatically. The size is in pixels."""
    if theme not in THEME:
        raise unknown("theme", theme, THEME)
    figure = ThemedFigure(
        (width / DPI, height / DPI), dpi=DPI, facecolor=THEME[theme]["background"], layout="constrained"
    )
    figure.theme = theme
    FigureCanvasAgg(figure)
    return figure


def style_axes(axes: Axes, theme: str) -> Axes:
    colours = THEME[theme]
    axes.set_facecolor(colours["background"])
    axes.set_prop_cycle(color=[COLOURS[theme][name] for name in MEMBER_COLOURS])
    axes.set_axisbelow(True)
    axes.grid(color=colours["grid"], linewidth=0.7)
    axes.spines[["top", "right"]].set_visible(False)
    axes.spines[:].set_color(colours["grid"])
    axes.tick_params(which="both", length=0, pad=4, labelsize=SMALL, labelcolor=colours["muted"])
    for axis in (axes.xaxis, axes.yaxis):
        axis.label.set(color=colours["muted"], fontsize=NORMAL, parse_math=False)
        axis.get_offset_text().set(color=colours["muted"], fontsize=SMALL)
        axis.set_major_formatter(ScalarFormatter(useOffset=False))
    return axes


def set_title(axes: Axes, title: str, theme: str, size: float = LARGE) -> None:
    axes.set_title(
        title, loc="left", fontsize=size, weight="bold", color=THEME[theme]["ink"], parse_math=False
    )


def number_labels(percent: bool = False) -> FuncFormatter:
    # Twelve digits drop the noise that binary fractions leave in a round number.
    return FuncFormatter(lambda value, _: show_number(value if abs(value) > 1e-15 else 0, percent, 12, False))


def label_log_axis(axis: Any, low: float, high: float) -> None:
    """Plain numbers on a log axis, with enough of them when it spans less than a few powers of ten."""
    span = max(low, high) / min(low, high)
    if span > 5:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5) if span < 300 else (1,)))
    else:
        axis.set_major_locator(MaxNLocator(5))
    axis.set_major_formatter(number_labels())
    axis.set_minor_formatter(NullFormatter())


def add_legend(figure: Figure, entries: Sequence[Entry], theme: str) -> Legend | None:
    """A legend under the plots, in as many columns as fit. Its labels are never read as maths."""
    if not entries:
        return None
    labels = [shorten(label, 60) for _, label in entries]
    pixels = figure.bbox.width
    columns = next((n for n in range(len(labels), 1, -1) if _legend_width(labels, n) <= pixels), 1)
    legend = figure.legend(
        [handle for handle, _ in entries],
        [" "] * len(labels),  # the labels are put in afterwards, as matplotlib hides any that begins with _
        loc="outside lower center",
        ncols=columns,
        frameon=False,
        fontsize=SMALL,
        handlelength=1.6,
        handletextpad=0.5,
        columnspacing=1.3,
    )
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set(text=label, parse_math=False, color=THEME[theme]["ink"])
    return legend


def _legend_width(labels: list[str], columns: int) -> float:
    """About how many pixels the labels take; matplotlib fills the columns one after another."""
    return sum(40 + 6.3 * lengths.max() for lengths in np.array_split([len(s) for s in labels], columns))


def shade(axes: Axes, x: ArrayLike, low: ArrayLike, high: ArrayLike, colour: str) -> Artist:
    """A band or an interval, behind its line."""
    return axes.fill_between(x, low, high, color=colour, alpha=0.18, linewidth=0)


def colour_bar(plots: Sequence[Axes], shades: ScalarMappable, label: str, theme: str) -> Colorbar:
    bar = plots[0].figure.colorbar(shades, ax=plots, shrink=0.7, aspect=28, pad=0.02)
    bar.set_label(label, color=THEME[theme]["muted"], fontsize=NORMAL, parse_math=False)
    bar.ax.tick_params(length=0, labelsize=SMALL, labelcolor=THEME[theme]["muted"])
    bar.ax.yaxis.get_offset_text().set(color=THEME[theme]["muted"], fontsize=SMALL)
    bar.ax.grid(False)
    bar.ax.spines[:].set_visible(False)
    return bar


def finish(figure: Figure, theme: str) -> None:
    """Give the house style to a figure made with matplotlib's own calls: titles, legends and loose text."""
    entries: dict[str, Artist] = {}
    for axes in figure.axes:
        if title := axes.get_title():
            axes.set_title("")
            set_title(axes, title, theme, NORMAL)
        if legend := axes.get_legend():
            legend.set_frame_on(False)
            for text in (*legend.get_texts(), legend.get_title()):
                text.set_fontsize(SMALL)
        else:
            for handle, label in zip(*axes.get_legend_handles_labels(), strict=True):
                entries.setdefault(label, handle)
        for axis in (axes.xaxis, axes.yaxis):
            if axis.get_scale() == "log" and isinstance(axis.get_major_formatter(), LogFormatter):
                label_log_axis(axis, *axis.get_view_interval())
    if not figure.legends:
        add_legend(figure, [(handle, label) for label, handle in entries.items()], theme)
    for text in figure.findobj(Text):
        if text.get_color() in ("black", "k"):
            text.set_color(THEME[theme]["ink"])


def to_bytes(figure: Figure, kind: str = "png", scale: float = 2) -> bytes:
    """The figure as a "png" or "webp" file, `scale` times its size in pixels, or as an "svg" file."""
    if kind not in _FILE_OPTIONS:
        raise unknown("picture format", kind, _FILE_OPTIONS)
    file = io.BytesIO()
    figure.savefig(file, format=kind, dpi=scale * DPI, **_FILE_OPTIONS[kind])
    return file.getvalue()

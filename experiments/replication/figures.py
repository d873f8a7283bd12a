"""Turning a paper's drawing functions into picture files."""

import io
import zlib
from collections.abc import Mapping, Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.text import Text
from matplotlib.ticker import LogFormatter
from PIL import Image

from ..drawing.style import DPI, NORMAL, SMALL, add_legend, label_log_axis, new_figure, set_title, to_bytes
from ..studies.statistics import Estimate
from .assessment import Picture
from .paper import Drawing
from .plot import Plot
from .published import Target
from .samples import Runs

LARGEST_SVG = 50_000
"""Compressed bytes. A figure of very many marks is smaller as a bitmap."""


def draw(
    drawing: Drawing,
    stem: str,
    themes: Sequence[str],
    runs: Runs,
    published: Mapping[str, Target],
    found: Mapping[str, Estimate],
) -> tuple[Picture, dict[str, bytes]]:
    """The picture, and its file in each theme under "<theme>/<name>"."""
    width, height = (round(inches * DPI) for inches in drawing.size)
    plots = [Plot(new_figure(width, height, theme), theme, published, found) for theme in themes]
    for plot in plots:
        drawing.draw(plot, runs)
        _finish(plot)
    name, files = f"{stem}.svg", [to_bytes(plot.figure, "svg") for plot in plots]
    if len(zlib.compress(files[0])) > LARGEST_SVG:
        name, files = f"{stem}.webp", [_as_webp(to_bytes(plot.figure, "png", 1.75)) for plot in plots]
    named = {f"{theme}/{name}": file for theme, file in zip(themes, files, strict=True)}
    return Picture(drawing.caption, name, width, height), named


def _finish(plot: Plot) -> None:
    """Give titles, legends and loose text the house style, whichever way they were made."""
    entries: dict[str, Artist] = {}
    for axes in plot.figure.axes:
        if title := axes.get_title():
            axes.set_title("")
            set_title(axes, title, plot.theme, NORMAL)
        if axes.get_legend():
            _style_legend(axes)
        else:
            for handle, label in zip(*axes.get_legend_handles_labels(), strict=True):
                entries.setdefault(label, handle)
        _label_log_axes(axes)
    if not plot.figure.legends:
        add_legend(plot.figure, [(handle, label) for label, handle in entries.items()], plot.theme)
    for text in plot.figure.findobj(Text):
        if text.get_color() in ("black", "k"):
            text.set_color(plot.colour("ink"))


def _style_legend(axes: Axes) -> None:
    legend = axes.get_legend()
    assert legend
    legend.set_frame_on(False)
    for text in (*legend.get_texts(), legend.get_title()):
        text.set_fontsize(SMALL)


def _label_log_axes(axes: Axes) -> None:
    for axis in (axes.xaxis, axes.yaxis):
        if axis.get_scale() == "log" and isinstance(axis.get_major_formatter(), LogFormatter):
            label_log_axis(axis, *axis.get_view_interval())


def _as_webp(png: bytes) -> bytes:
    file = io.BytesIO()
    Image.open(io.BytesIO(png)).convert("RGB").save(file, "webp", quality=70)
    return file.getvalue()

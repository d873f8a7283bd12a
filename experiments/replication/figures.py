"""Turning a paper's drawing functions into picture files."""

import zlib
from collections.abc import Mapping, Sequence

from ..drawing.style import DPI, finish, new_figure, to_bytes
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
        finish(plot.figure, plot.theme)
    name, files = f"{stem}.svg", [to_bytes(plot.figure, "svg") for plot in plots]
    if len(zlib.compress(files[0])) > LARGEST_SVG:
        name, files = f"{stem}.webp", [to_bytes(plot.figure, "webp", 1.75) for plot in plots]
    named = {f"{theme}/{name}": file for theme, file in zip(themes, files, strict=True)}
    return Picture(drawing.caption, name, width, height), named

"""A run as an animated GIF: one of its maps beside its first chart."""

import io
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from ...models import Model
from ...models.core import InputError, quote, unknown
from ...models.core.views import Scene
from ..scenarios.scenario import Scenario
from .charts import chart_figure
from .palette import THEME
from .scenes import SceneDrawing
from .style import LARGE, new_figure

FRAMES = 40
_MAP, _CHART, _HEIGHT = 520, 380, 440  # pixels
_FRAME_TIME, _LAST_FRAME_TIME = 180, 2000  # milliseconds


def run_gif(scenario: Scenario, map_name: str, last_period: int, theme: str = "light") -> bytes:
    """The run from its start to `last_period`, or to its end if that comes first."""
    maps = {view.name: view for view in scenario.model_class.views.maps}
    if map_name not in maps:
        raise unknown("map", map_name, maps)
    if not 0 <= last_period <= scenario.periods:
        raise InputError(
            f"An animation cannot end in period {quote(last_period)}: give 0 to {scenario.periods}."
        )
    finished = scenario.build()
    finished.advance(last_period)
    chart = _ChartFrames(finished, theme)
    model, frames = scenario.build(), []
    picture = _MapFrames(maps[map_name].draw(finished), maps[map_name].title, theme)
    for period in np.unique(np.linspace(0, finished.period, FRAMES + 1).round().astype(int)).tolist():
        model.advance(period - model.period)
        pixels = np.hstack([picture.frame(maps[map_name].draw(model)), chart.frame(period)])
        frames.append(Image.fromarray(pixels))
    return _encode(frames)


class _MapFrames:
    """Laid out once, for the last scene, so that the picture does not jump as its labels change."""

    def __init__(self, last: Scene, title: str, theme: str) -> None:
        self.figure = new_figure(_MAP, _HEIGHT, theme)
        ink = THEME[theme]["ink"]
        self.figure.suptitle(title, x=0.02, ha="left", size=LARGE, weight="bold", color=ink, parse_math=False)
        self.drawing = SceneDrawing(self.figure, last, theme)
        _freeze_layout(self.figure)
        # Text is most of the cost of a frame, so what never changes is drawn only once.
        self.backdrop = _backdrop(self.figure, self.figure.axes)

    def frame(self, scene: Scene) -> np.ndarray:
        self.drawing.show(scene)
        return _redraw(self.figure, self.backdrop, self.figure.axes)


class _ChartFrames:
    """The finished chart, uncovered from left to right."""

    def __init__(self, model: Model[Any, Any], theme: str) -> None:
        chart = next(chart for chart in model.views.charts if not chart.when or chart.when(model.params))
        self.figure = chart_figure(chart, model, theme=theme, size=(_CHART, _HEIGHT))
        self.axes = self.figure.axes[0]
        self.stamp = self.axes.set_title(" ", loc="right", size=LARGE, color=THEME[theme]["ink"])
        _freeze_layout(self.figure)
        self.finished = _pixels(self.figure)
        self.backdrop = _backdrop(self.figure, [*self.axes.lines, *self.axes.collections, *self.axes.texts])

    def frame(self, period: int) -> np.ndarray:
        self.stamp.set_text(f"Period {period}")
        pixels = _redraw(self.figure, self.backdrop, [self.stamp])
        top, now = (
            _HEIGHT - int(self.axes.bbox.y1) - 1,
            int(self.axes.transData.transform((period, 1))[0]) + 1,
        )
        pixels[top:, :now] = self.finished[top:, :now]
        return pixels


def _freeze_layout(figure: Figure) -> None:
    figure.canvas.draw()
    figure.set_layout_engine("none")


def _backdrop(figure: Figure, changing: list[Any]) -> Any:
    for artist in changing:
        artist.set_visible(False)
    canvas: Any = figure.canvas
    canvas.draw()
    for artist in changing:
        artist.set_visible(True)
    return canvas.copy_from_bbox(figure.bbox)


def _redraw(figure: Figure, backdrop: Any, changing: list[Any]) -> np.ndarray:
    canvas: Any = figure.canvas
    canvas.restore_region(backdrop)
    for artist in changing:
        figure.draw_artist(artist)
    return _pixels(figure)


def _pixels(figure: Figure) -> np.ndarray:
    canvas: Any = figure.canvas
    return np.array(canvas.buffer_rgba())[:, :, :3]


def _encode(frames: list[Image.Image]) -> bytes:
    """One palette serves every frame: colours then hold still, and only what moves is stored."""
    samples = [np.asarray(frames[position]) for position in (0, len(frames) // 2, -1)]
    palette = Image.fromarray(np.vstack(samples)).quantize(255, Image.Quantize.MAXCOVERAGE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    file = io.BytesIO()
    times = [_FRAME_TIME] * len(rest) + [_LAST_FRAME_TIME]
    first.save(
        file, "GIF", save_all=True, append_images=rest, duration=times if rest else 0, loop=0, optimize=False
    )
    return file.getvalue()

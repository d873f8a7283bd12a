"""Still pictures and animations: that what is asked for is drawn, and that text stays text."""

import io
import subprocess
import sys
from types import SimpleNamespace
from typing import get_args
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.colors import to_hex, to_rgb
from PIL import Image

from innolab.experiments.drawing import chart_figure, new_figure, run_gif, scene_figure, to_bytes
from innolab.experiments.drawing.palette import COLOURS, MEMBER_COLOURS, RAMP, THEME
from innolab.experiments.scenarios.scenario import Scenario
from innolab.models import REGISTRY, InputError, Islands, get_model
from innolab.models.core import Change
from innolab.models.core.views import (
    Axis,
    Cells,
    Chart,
    Colour,
    Curve,
    Line,
    Links,
    Panel,
    Points,
    Scale,
    Scene,
    Shape,
)

AWKWARD = r"_$\nonsense{$ <b>"
UNIT = Axis("", 0, 1)


def picture(figure):
    return np.array(Image.open(io.BytesIO(to_bytes(figure, "png", 1))).convert("RGB"))


def colour_at(figure, x, y):
    pixels = picture(figure)
    across, up = figure.axes[0].transData.transform((x, y))
    return to_hex(pixels[len(pixels) - 1 - int(up), int(across)] / 255)


def legend(figure):
    return [text.get_text() for entry in figure.legends for text in entry.get_texts()]


def contrast(a, b):
    def luminance(colour):
        rgb = np.array(to_rgb(colour))
        return np.where(rgb < 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4) @ [0.2126, 0.7152, 0.0722]

    darker, lighter = sorted(map(luminance, (a, b)))
    return (lighter + 0.05) / (darker + 0.05)


@pytest.mark.parametrize("theme", THEME)
def test_the_palette_names_every_colour_and_its_text_is_readable(theme):
    assert set(COLOURS[theme]) == set(get_args(Colour))
    assert len({COLOURS[theme][name] for name in MEMBER_COLOURS}) == 7
    for text in ("ink", "muted"):
        for ground in ("background", "water"):
            assert contrast(THEME[theme][text], THEME[theme][ground]) >= 4.5  # WCAG AA


def test_the_palette_does_not_load_matplotlib():
    code = "import sys, innolab.experiments.drawing.palette; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize("theme", THEME)
def test_each_layer_is_drawn_in_its_place_and_colour(theme):
    layers = [
        Curve("Curve", [0, 0.3], [0.5, 0.5], colour="sky", filled=True),
        Links("Links", [0.5], [0.1], [0.9], [0.1], width=8, colour="green", opacity=1, arrows=True),
        Points("Plain", [0.2], [0.8], size=10, colour="red"),
        Points("Scaled", [0.5, 0.8], [0.8, 0.8], size=[10, 12], values=[-1, 9]),
        Points("", [], []),
    ]
    figure = scene_figure(Scene([Panel(UNIT, UNIT, layers, water=True)], Scale("Scale", 0, 5)), theme)
    assert [
        colour_at(figure, *at) for at in ((0.2, 0.8), (0.55, 0.1), (0.5, 0.8), (0.8, 0.8), (0.7, 0.5))
    ] == [
        COLOURS[theme]["red"],
        COLOURS[theme]["green"],
        RAMP[0],
        RAMP[-1],
        THEME[theme]["water"],
    ]
    assert colour_at(figure, 0.1, 0.3) != THEME[theme]["water"]
    assert legend(figure) == ["Curve", "Links", "Plain", "Scaled"]
    assert figure.axes[1].get_ylabel() == "Scale"


def test_a_heat_map_can_have_its_first_row_at_the_top_and_blanks():
    panel = Panel(Axis("", -0.5, 1.5), Axis("", 1.5, -0.5), [Cells("", [[0, 1], [np.nan, 1]])], equal=True)
    figure = scene_figure(Scene([panel], Scale("", 0, 1)))
    assert [colour_at(figure, *at) for at in ((0, 0), (1, 0), (0, 1))] == [RAMP[0], RAMP[-1], "#ffffff"]
    assert figure.axes[0].yaxis_inverted()


def test_a_bare_scene_is_the_picture_alone_at_its_size():
    panel = Panel(Axis("x", 0, 1), Axis("y", 0, 9), [Points("A", [], [])], title="T", equal=True, water=True)
    figure = scene_figure(Scene([panel], Scale("S", 0, 1)), size=(300, 200), bare=True)
    pixels = picture(figure)
    assert pixels.shape == (200, 300, 3) and pixels.min() > 200
    assert figure.axes[0].get_ylim() == pytest.approx((0, 9), abs=0.1)


def test_users_text_stays_text_and_settings_are_left_alone():
    before = dict(matplotlib.rcParams)
    axis = Axis(AWKWARD, -1, 1, names=[AWKWARD])
    layers = [Points(AWKWARD, [0], [0], shape=shape, texts=[AWKWARD]) for shape in get_args(Shape)]
    scene = scene_figure(Scene([Panel(axis, axis, layers, title=AWKWARD)], Scale(AWKWARD, 0, 1)))
    chart = chart_figure(Chart("", AWKWARD, AWKWARD, [Line("miners")]), Islands(rng=1), [(AWKWARD, 0, [1])])
    for figure in (scene, chart):
        assert ElementTree.fromstring(to_bytes(figure, "svg")).tag.endswith("svg")
        assert AWKWARD in legend(figure)
    assert dict(matplotlib.rcParams) == before


def test_a_chart_shows_the_run_the_others_the_band_and_changes_already_made():
    model = Islands(rng=1, changes=[Change(20, {"signal_decay": np.inf}), Change(90, {"signal_decay": 0})])
    model.advance(50)
    y = model.history["log_gdp"]
    figure = chart_figure(
        Chart("", "", "", [Line("log_gdp")]), model, [("Old", 20, y[20:] + 1)], (y - 1, y, y + 1)
    )
    run, _median, old, change = figure.axes[0].lines
    assert np.array_equal(run.get_ydata(), y) and np.array_equal(old.get_ydata()[20:], y[20:] + 1)
    assert np.isnan(old.get_ydata()[:20]).all()
    assert change.get_xdata() == [20, 20]
    assert [text.get_text() for text in figure.axes[0].texts] == ["Locality of news: ∞"]
    assert legend(figure) == ["This run", "Median of many seeds", "5–95% of seeds", "Old"]


@pytest.mark.parametrize("stacked", [False, True])
def test_every_line_gets_a_panel_with_its_own_pins_and_bands(stacked):
    model = Islands(rng=1)
    model.advance(9)
    names = ["miners", "explorers", "imitators"]
    pinned = {name: np.arange(21.0) + number for number, name in enumerate(names)}
    band = {name: (values - 1, values, values + 1) for name, values in pinned.items()}
    chart = Chart("", "Roles", "", [Line(name, label=name) for name in names], stacked=stacked)
    figure = chart_figure(chart, model, runs=[("Now", None, {}, band), ("Before", 1, pinned, None)])
    assert [axes.get_title("left") for axes in figure.axes] == names
    for axes, name in zip(figure.axes, names, strict=True):
        live, median, pin = axes.lines
        assert np.array_equal(live.get_ydata(), model.history[name])
        assert np.array_equal(pin.get_ydata(), pinned[name]) and np.array_equal(
            median.get_ydata(), pinned[name]
        )
        assert pin.get_color() not in COLOURS["light"].values() and axes.get_xlim() == (0, 20)
    assert legend(figure) == ["Now", "Median of many seeds", "5–95% of seeds", "Before"]


@pytest.mark.parametrize("stacked", [False, True])
def test_of_many_members_the_seven_largest_are_in_colour(stacked):
    def chart(count):
        history = {f"size_{n}": np.full(3, float(n)) for n in range(1, count + 1)}
        model = SimpleNamespace(history=history, members=list(map(str, range(1, count + 1))), changes=[])
        return chart_figure(Chart("", "", "", members="size", stacked=stacked), model)

    assert legend(chart(8)) == list("12345678")
    many = chart(12)
    assert legend(many) == ["12", "11", "10", "9", "8", "7", "6", "The other 5"]
    if stacked:
        assert many.axes[0].dataLim.y1 == sum(range(13))
    else:
        assert [line.get_color() for line in many.axes[0].lines[7:]] == [COLOURS["light"]["grey"]] * 5


@pytest.mark.slow
@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("model_id", REGISTRY)
def test_every_view_of_every_model_draws(model_id):
    model = get_model(model_id)(rng=1)
    model.advance(30)
    charts = [chart for chart in model.views.charts if not chart.when or chart.when(model.params)]
    figures = [scene_figure(view.draw(model)) for view in model.views.maps]
    for figure in figures + [chart_figure(chart, model) for chart in charts]:
        whole = picture(figure)
        figure.set_layout_engine("none")
        for axes in figure.axes:
            for mark in [*axes.lines, *axes.collections, *axes.images, *axes.patches]:
                mark.set_visible(False)
        # Axes, titles and legends stay, so what differs is the data.
        assert (whole != picture(figure)).any(axis=2).sum() > 200, figure.axes[0].get_title("left")


def test_a_gif_has_a_frame_for_each_period_of_a_run_that_ends_early():
    scenario = Scenario.of("islands", {"signal_decay": 0}, preset="lock_in")
    gif = Image.open(io.BytesIO(run_gif(scenario, "sea", scenario.periods, "dark")))
    assert gif.n_frames == scenario.run().period + 1 < 20
    corner = np.array(gif.convert("RGB").getpixel((0, 0))) / 255
    assert corner == pytest.approx(to_rgb(THEME["dark"]["background"]), abs=0.03)


@pytest.mark.slow
def test_a_gif_of_a_long_run_has_forty_steps_and_one_of_period_0_is_still():
    counts = [Image.open(io.BytesIO(run_gif(Scenario("islands"), "sea", last))).n_frames for last in (200, 0)]
    assert counts == [41, 1]


def test_bad_requests_are_refused():
    for request in (
        lambda: run_gif(Scenario("islands"), "land", 10),
        lambda: run_gif(Scenario("islands"), "sea", 10**9),
        lambda: new_figure(theme="sepia"),
        lambda: to_bytes(new_figure(), "exe"),
    ):
        with pytest.raises(InputError):
            request()

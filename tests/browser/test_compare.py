"""Two worlds side by side, the chart on the main stage, the sliders' curves, and the layout on any screen."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

from innolab.experiments.scenarios.scenario import Scenario
from innolab.models import REGISTRY, get_model
from innolab.models.core import Change
from innolab.models.knowledge_districts.series import REGION_SERIES

from .dashboard import Dashboard, serious_violations

KEEP_APP = "document.addEventListener('live:ready', (event) => { window.liveApp = event.detail; })"
PANELS = """box => box.plot.figure.panels.map((panel) => ({
    title: panel.title,
    live: panel.live.map((line) => line.colour),
    pinned: panel.pinned.map((line) => line.colour),
    bands: panel.bands.length,
}))"""
SCALES = "liveApp.stage.map.scenes.map((scene) => [scene.scale, scene.panels.map(({x, y}) => [x, y])])"
# The share of pixels that painting the whole chart afresh would clearly change.
STALE_PIXELS = """box => {
    const { canvas } = box.plot;
    const pixels = () => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
    const before = pixels();
    box.plot.paintAll();
    return pixels().filter((value, i) => Math.abs(value - before[i]) > 110).length / before.length;
}"""
CUT_CHOICES = """menu => {
    const pen = document.createElement("canvas").getContext("2d");
    pen.font = getComputedStyle(menu).font;
    const texts = [...menu.options].map((option) => option.text);
    return texts.filter((text) => pen.measureText(text).width > menu.clientWidth - 26);
}"""


def test_a_branch_is_compared_region_by_region_and_side_by_side(lab, new_page):
    page = lab.page
    page.add_init_script(KEEP_APP)
    lab.open("/knowledge_districts?firms=200&t=60").press("Pin").seek(20).slide("patent_duration", 100)
    lab.press("Side by side").play_past(70)
    now = lab.now()
    old = Scenario.of("knowledge_districts", {"firms": 200})
    new = Scenario.of("knowledge_districts", {"firms": 200}, changes=[Change(20, {"patent_duration": 100})])
    theirs, ours = old.build(), new.build()
    for model in (theirs, ours):
        model.advance(now)

    first = page.locator(".chart .plot").first
    assert first.evaluate(STALE_PIXELS) < 0.001
    panels = first.evaluate(PANELS)
    assert [(len(panel["live"]), len(panel["pinned"])) for panel in panels] == [(1, 1)] * 4
    assert not {panel["pinned"][0] for panel in panels} & {panel["live"][0] for panel in panels}
    np.testing.assert_array_equal(lab.plotted()[:4], [theirs.history[name] for name in REGION_SERIES])

    sides = page.get_by_test_id("sides")
    expect(sides).to_contain_text("This runPatent duration: 100 from period 20")
    expect(sides).to_contain_text("Run APatent duration: 5")
    live_scales, pinned_scales = page.evaluate(SCALES)
    assert live_scales == pinned_scales
    titles = page.evaluate("liveApp.stage.map.scenes.map((scene) => scene.panels[0].title)")
    assert titles == [model.views.maps[0].draw(model).panels[0].title for model in (ours, theirs)]
    copies = [int(model.history["total_absorptions"][-1]) for model in (ours, theirs)]
    change = f"{copies[0] - copies[1]:+}".replace("-", "−")
    expect(page.get_by_test_id("headlines")).to_contain_text(f"Copies so far{copies[0]}{change}")

    lab.link()
    other = Dashboard(new_page(), "").open(page.url).press("Projector mode")
    expect(other.page.get_by_test_id("sides")).to_have_text(sides.text_content())

    lab.press("Enlarge chart 1").press("Difference")
    gaps = [ours.history[name] - theirs.history[name] for name in reversed(REGION_SERIES)]
    np.testing.assert_array_equal(plotted_on_stage(page), gaps)
    lab.press("Log")
    ratios = [ours.history[name] / theirs.history[name] for name in reversed(REGION_SERIES)]
    np.testing.assert_allclose(plotted_on_stage(page), np.log10(ratios), atol=1e-12)
    assert not serious_violations(page)
    assert "ratio to the pinned run" in lab.press("Share").download("SVG").read_text()
    page.keyboard.press("Escape")
    lab.press("Remove Run A")
    expect(lab.button("Difference")).to_be_disabled()
    expect(page.get_by_test_id("pin")).to_have_count(0)


def plotted_on_stage(page):
    return np.array(page.locator(".big-chart .plot").evaluate("box => box.plot.data.slice(1)"), float)


def test_any_series_zoomed_against_another_or_as_a_distribution(lab):
    page = lab.page
    page.add_init_script(KEEP_APP)
    lab.open("/islands?t=110").tab("Chart")
    model = get_model("islands")(rng=1)
    model.advance(110)
    stage, menu = page.locator(".big-chart .plot"), page.get_by_label("Main chart")
    menu.select_option("series:leading_miners")
    np.testing.assert_array_equal(plotted_on_stage(page), [model.history["leading_miners"]])
    assert stage.evaluate("box => box.plot.ranges.time") == [0, 120]

    box, places = stage.bounding_box(), stage.evaluate("box => [30, 60].map(box.plot.cells[0].x)")
    page.mouse.move(box["x"] + places[0], box["y"] + 100)
    page.mouse.down()
    page.mouse.move(box["x"] + places[1], box["y"] + 100)
    page.mouse.up()
    page.get_by_label("Plot against").select_option("series:explorers")
    lab.link()
    page.reload()
    lab.settle()
    assert stage.evaluate("box => box.plot.ranges.time") == [30, 60]
    assert stage.evaluate("box => box.plot.figure.panels[0].live[0].x(45)") == model.history["explorers"][45]

    menu.select_option(f"spread:{model.populations[0].kind.noun}:role")
    lab.settle()
    counts = [model.history[role][-1] for role in ("miners", "explorers", "imitators")]
    assert page.evaluate("liveApp.stage.map.scene.panels[0].layers[0].heights") == counts
    lab.open("/islands?map=atlas")
    expect(page.locator(".toast")).to_contain_text("no view “atlas”")


def test_bands_for_a_stack_and_curves_for_the_sliders(lab):
    page = lab.page
    lab.open("/islands?periods=20&n_agents=20&t=20").press("Luck or law?").press("See before you drag")
    expect(page.get_by_test_id("bands")).to_have_text("Shaded: 5–95% of 50 seeds, with their median.")
    roles = page.locator(".chart .plot").nth(1).evaluate(PANELS)
    assert [(panel["title"], panel["bands"]) for panel in roles] == [
        ("Miners", 1),
        ("Explorers", 1),
        ("Imitators", 1),
    ]

    page.get_by_label("Outcome along each slider").select_option("mining_share")
    expect(page.get_by_test_id("curves")).to_have_text(
        "Whole runs along each slider: the median and 5–95% of 12 seeds."
    )
    curve = page.locator(".control[data-name=explore_probability] .curve")
    told = curve.get_by_role("img").get_attribute("aria-label")
    shares = [float(share) for share in re.findall(r"([\d.]+)% at", told)]
    assert len(shares) == 9
    assert shares[0] > shares[4] > shares[-1]  # the more they explore, the less they mine
    lab.slide("explore_probability", 0.5)
    slider = page.locator(".control[data-name=explore_probability] input[type=range]").bounding_box()
    mark = curve.locator(".mark").bounding_box()
    assert mark["x"] + mark["width"] / 2 == pytest.approx(slider["x"] + slider["width"] / 2, abs=2)
    assert not serious_violations(page)


@pytest.mark.parametrize("model_id", REGISTRY)
def test_a_laptop_cuts_no_tab_or_name_and_a_reading_keeps_the_preset(lab, model_id):
    kind, page = get_model(model_id), lab.page
    preset = [preset for preset in kind.presets if preset.listed][1]
    lab.open(f"/{model_id}?preset={preset.name}")
    assert page.locator(".stage .tabs").evaluate(
        "row => row.scrollWidth <= row.clientWidth && row.offsetHeight < 45"
    )
    presets, readings = (
        page.get_by_role("combobox", name=name, exact=True) for name in ("Preset", "Reading")
    )
    assert presets.evaluate(CUT_CHOICES) == readings.evaluate(CUT_CHOICES) == []
    reading = next(reading for reading in kind.readings if reading.name != "default")
    readings.select_option(reading.name)
    expect(page.locator(".start")).to_contain_text(reading.about)
    assert lab.link().scenario == Scenario.of(model_id, preset=preset.name, reading=reading.name)


def test_a_phone_shows_the_picture_play_and_the_slider_in_use_together(new_page, server_url):
    lab = Dashboard(new_page(viewport={"width": 390, "height": 844}, has_touch=True), server_url)
    lab.open("/entrepreneurial_state?t=5")
    sliders = lab.page.locator(".settings > div > .control input[type=range]")
    for slider in (sliders.first, sliders.last):
        slider.evaluate("slider => slider.scrollIntoView({ block: 'nearest', behavior: 'instant' })")
        parts = (lab.page.get_by_test_id("map"), slider, lab.button("Play"))
        boxes = [part.bounding_box() for part in parts]
        edges = [edge for box in boxes for edge in (box["y"], box["y"] + box["height"])]
        assert [0, *edges, 844] == sorted([0, *edges, 844])
        assert boxes[0]["height"] > 220

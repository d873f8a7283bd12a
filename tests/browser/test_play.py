"""The home page, and the controls and views of every model's page."""

import numpy as np
import pytest
from playwright.sync_api import expect

from innolab.experiments.scenarios.scenario import Scenario
from innolab.models import REGISTRY, all_models, get_model

from .dashboard import Dashboard, first_line

COLOURS_ON_MAP = """canvas => {
    const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
    return new Set(new Uint32Array(pixels.buffer)).size;
}"""


def test_the_home_page_leads_to_every_model(lab):
    lab.page.goto(lab.url)
    for model in all_models():
        card = lab.page.locator(".model-card", has_text=model.about.question)
        expect(card).to_contain_text(model.about.citation)
        expect(card.locator("img")).not_to_have_js_property("naturalWidth", 0)
    lab.page.get_by_role("link", name="Islands").click()
    lab.settle().press("Step")
    expect(lab.period).to_have_text("1")


def test_play_pause_and_a_slider_plot_the_models_own_numbers(lab):
    lab.open("/islands?seed=7").play_past(12)
    paused = lab.now()
    lab.slide("explore_probability", 0.4)
    assert lab.now() == paused
    lab.play_past(paused + 12)
    model = get_model("islands")(rng=7)
    model.advance(paused)
    model.change(explore_probability=0.4)
    model.advance(lab.now() - paused)
    np.testing.assert_array_equal(lab.plotted()[-1], model.history["log_gdp"])
    expect(lab.page.locator(".changes")).to_contain_text(f"{paused}Willingness to explore → 0.4")

    lab.press("Run to the end")
    expect(lab.period).to_have_text("1000")
    lab.page.locator(".charts .plot").first.hover()
    expect(lab.page.locator(".charts .plot .tip").first).to_contain_text("Log GDP")
    lab.press("Reset")
    assert lab.link().scenario == Scenario("islands", {"explore_probability": 0.4}, seed=7)
    assert lab.now() == 0


@pytest.mark.parametrize("model_id", REGISTRY)
def test_every_view_and_chart_plays(lab, model_id):
    kind = get_model(model_id)
    lab.open(f"/{model_id}?t=20")
    assert lab.page.evaluate("document.documentElement.scrollHeight <= innerHeight")
    canvas = lab.page.get_by_test_id("map")
    for view in kind.views.maps:
        lab.tab(view.title).play_past(lab.now() + 2)
        assert canvas.evaluate(COLOURS_ON_MAP) > 30, view.name
    model = kind(rng=1)
    model.advance(lab.now())
    np.testing.assert_allclose(lab.plotted()[-1], first_line(model), rtol=1e-12)
    for chart in kind.views.charts:
        if not chart.when or chart.when(model.params):
            lab.page.get_by_label("Chart 2", exact=True).select_option(chart.name)
            assert {len(line) for line in lab.plotted(1)} == {lab.now() + 1}, chart.name


def test_each_tab_has_its_own_run_which_survives_a_look_at_the_guide(lab, new_page):
    other = Dashboard(new_page(), lab.url).open("/islands")
    lab.open("/islands").seek(50).slide("path_dependence", 0.9)
    assert other.press("Step").now() == 1
    assert other.link().scenario == Scenario("islands")
    lab.page.get_by_role("link", name="Learn").click()
    expect(lab.page.locator("article math").first).to_be_visible()
    lab.page.get_by_role("link", name="Play").click()
    assert lab.settle().now() == 50
    assert lab.link().scenario.changes[0].values == {"path_dependence": 0.9}


def test_bad_values_are_named_and_leave_the_run_alone(lab):
    lab.open("/islands?t=30")
    alert, box = lab.page.locator(".toast"), lab.page.get_by_label("Value of Path dependence")
    box.fill("7")
    box.press("Enter")
    expect(alert).to_contain_text("path_dependence cannot be 7.0: it must be a number from 0 to 1")
    expect(box).to_have_value("0.5")
    lab.page.get_by_label("Seed", exact=True).fill("<b>x</b>")
    lab.page.keyboard.press("Enter")
    expect(alert).to_contain_text("The seed cannot be '<b>x</b>'")
    box.fill("0,25")
    box.press("Enter")
    expect(box).to_have_value("0.25")
    assert lab.settle().now() == 30
    lab.open("/islands?v=9")
    expect(alert).to_contain_text("newer innolab")


def test_a_run_that_ends_early_says_why(lab):
    lab.open("/input_output?rd_multiplier=3&rd_intensity=0.3,0.3,0.3,0.3,0.3").press("Run to the end")
    model = lab.link().scenario.run()
    assert model.collapsed
    expect(lab.page.get_by_test_id("stop-reason")).to_contain_text(model.stop_reason)


def test_the_map_zooms_pans_and_recentres(lab):
    lab.open("/islands?t=100")
    canvas, recentre = lab.page.get_by_test_id("map"), lab.button("Reset the camera")
    expect(recentre).to_be_disabled()
    canvas.hover()
    lab.page.mouse.wheel(0, -200)
    expect(recentre).to_be_enabled()
    zoomed = canvas.screenshot()
    canvas.drag_to(canvas, source_position={"x": 200, "y": 200}, target_position={"x": 320, "y": 260})
    assert canvas.screenshot() != zoomed
    recentre.click()
    expect(recentre).to_be_disabled()

"""The Experiment tab, as a new user meets it."""

import re

import pandas as pd
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from innolab.experiments.scenarios.scenario import Scenario
from innolab.experiments.studies.sweep import Sweep


@pytest.fixture
def tab(page, server_url):
    """The tab, reached from a short live run with a setting of the visitor's own."""
    page.goto(f"{server_url}/islands?seed=3&periods=50&island_density=0.2")
    page.wait_for_selector(".live[data-idle=true]")
    page.get_by_role("link", name="Experiment").click()
    return page


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def finish(page, runs):
    press(page, "Run")
    expect(page.get_by_test_id("progress")).to_have_text(f"Finished: {runs} runs")
    expect(page.get_by_role("region", name="The numbers")).to_be_visible()


def download(page, name):
    with page.expect_download() as saved:
        press(page, name)
    return saved.value.path()


def test_one_click_gives_a_sweep_of_the_visitors_settings(tab):
    finish(tab, 220)
    assert tab.locator(".results img").evaluate("image => image.decode().then(() => image.naturalWidth)") > 0
    expect(tab.get_by_test_id("command")).to_contain_text("--set island_density=0.2")
    scenario = Scenario.of("islands", {"periods": 50, "island_density": 0.2}, 3)
    expected = Sweep(scenario, {"explore_probability": None}).run(workers=1).table()
    pd.testing.assert_frame_equal(pd.read_parquet(download(tab, "All runs Parquet")), expected)
    assert pd.read_csv(download(tab, "Summary CSV"))["runs"].max() == 20
    assert download(tab, "PNG").read_bytes().startswith(b"\x89PNG")
    assert "<svg" in download(tab, "SVG").read_text()
    violations = Axe().run(tab).response["violations"]
    assert [each["id"] for each in violations if each["impact"] in ("serious", "critical")] == []

    tab.get_by_label("Outcome", exact=True).select_option("volatility")
    expect(tab.locator(".numbers caption")).to_have_text("Volatility of growth")
    tab.get_by_label("To", exact=True).fill("<b>7</b>")
    press(tab, "Run")
    expect(tab.locator(".actions [role=alert]")).to_contain_text("cannot be '<b>7</b>'")
    tab.get_by_role("link", name="Learn").click()
    tab.get_by_role("link", name="Experiment").click()
    expect(tab.get_by_test_id("progress")).to_have_text("Finished: 220 runs")


def test_a_comparison_and_a_sensitivity_analysis(tab):
    press(tab, "Compare")
    tab.get_by_label("Runs a setting").fill("4")
    tab.get_by_label("Periods").fill("30")
    finish(tab, 4 * (1 + tab.locator(".chips [aria-pressed=true]").count()))
    expect(tab.get_by_role("row", name="Your settings")).to_contain_text("pp")
    press(tab, "Sensitivity")
    tab.get_by_label("Samples").fill("3")
    finish(tab, 21)
    expect(tab.get_by_role("row", name="Luck (the seed)")).to_be_visible()


def test_a_heat_map_fills_in_and_can_be_cancelled_and_continued(tab):
    press(tab, "+ Add a second parameter")
    expect(tab.get_by_label("Parameter 2")).to_be_visible()
    tab.get_by_label("Periods").fill("2000")
    tab.get_by_label("Runs a point").fill("500")
    press(tab, "Run")
    expect(tab.locator(".actions [role=alert]")).to_contain_text("limit is 20,000")
    tab.get_by_label("Runs a point").fill("400")
    press(tab, "Run")
    progress = tab.get_by_test_id("progress")
    expect(tab.locator(".results img")).to_be_visible()
    expect(progress).to_have_text(re.compile(r"^[\d,]+ of 19,600 runs"))
    press(tab, "Cancel")
    expect(progress).to_contain_text("Stopped after")
    done = tab.locator(".results progress").evaluate("bar => bar.value")
    assert len(pd.read_csv(download(tab, "All runs CSV"))) == done
    press(tab, "Continue")
    tab.wait_for_function(f"document.querySelector('.results progress').value > {done}")
    press(tab, "Cancel")
    expect(progress).to_contain_text("Stopped after")
    assert not pd.read_csv(download(tab, "All runs CSV")).iloc[:, :3].duplicated().any()

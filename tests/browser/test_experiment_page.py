"""The Experiment tab, as a new user meets it."""

import re

import pandas as pd
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from innolab.experiments.drawing.text import show_number
from innolab.experiments.scenarios.link import from_link
from innolab.experiments.scenarios.scenario import Scenario
from innolab.experiments.scenarios.scenario_file import read_scenario
from innolab.experiments.studies.sweep import Sweep

from .dashboard import STALL

MIDDLE = """(wanted) => {
    const mark = document.querySelectorAll(wanted.marks)[wanted.number];
    mark?.scrollIntoView({ block: "center", behavior: "instant" });
    const box = mark?.getBoundingClientRect();
    const place = box && [box.x + box.width / 2, box.y + box.height / 2];
    wanted.seen = [...wanted.seen.slice(-9), `${place} ${scrollY}`];
    return wanted.seen.length === 10 && new Set(wanted.seen).size === 1 && place;
}"""
NOTE_PROGRESS = """() => {
    window.said = new Set();
    const note = () => said.add(document.querySelector("[data-testid=progress]")?.textContent);
    const changes = { subtree: true, childList: true, characterData: true };
    new MutationObserver(note).observe(document.body, changes);
}"""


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


def marks(page, within=".figure > :first-child"):
    return page.locator(f"{within} [data-pick]")


def place_of(page, number, within=".figure > :first-child"):
    """The middle of a mark, once it has stood still for ten frames. A redraw would detach a locator's."""
    wanted = {"marks": f"{within} [data-pick]", "number": number, "seen": []}
    return page.wait_for_function(MIDDLE, arg=wanted).json_value()


def opened_run(page):
    """The scenario that the Play tab shows at its last period."""
    expect(page.get_by_test_id("period")).to_have_text("50")
    return from_link(page.url).scenario


def download(page, name):
    with page.expect_download() as saved:
        press(page, name)
    return saved.value.path()


def test_one_click_gives_a_sweep_of_the_visitors_settings(tab):
    finish(tab, 220)
    expect(marks(tab)).to_have_count(11)
    expect(tab.get_by_test_id("command")).to_contain_text("--set island_density=0.2")
    scenario = Scenario.of("islands", {"periods": 50, "island_density": 0.2}, 3)
    expected = Sweep(scenario, {"explore_probability": None}).run(workers=1).table()
    pd.testing.assert_frame_equal(pd.read_parquet(download(tab, "All runs Parquet")), expected)
    assert pd.read_csv(download(tab, "Summary CSV"))["runs"].max() == 20
    assert download(tab, "PNG").read_bytes().startswith(b"\x89PNG")
    assert "<svg" in download(tab, "SVG").read_text()

    row = expected[expected["explore_probability"] == expected["explore_probability"].unique()[3]]
    tab.mouse.move(*place_of(tab, 3))
    expect(tab.locator(".tip").first).to_contain_text(show_number(row["growth"].mean(), percent=True))
    tab.mouse.down()
    for width in (1200, 1366):  # a redraw under the button loses no click
        drawn = marks(tab).nth(3).element_handle()
        tab.set_viewport_size({"width": width, "height": 768})
        tab.wait_for_function("mark => !mark.isConnected", arg=drawn)
    tab.mouse.move(*place_of(tab, 3))
    tab.mouse.up()
    expect(marks(tab, ".runs")).to_have_count(20)
    violations = Axe().run(tab).response["violations"]
    assert [each["id"] for each in violations if each["impact"] in ("serious", "critical")] == []

    tab.get_by_label("Outcome", exact=True).select_option("volatility")
    expect(tab.locator(".numbers caption")).to_have_text("Volatility of growth")
    median = row.sort_values("volatility").iloc[9]
    press(tab, f"Median: {show_number(median['volatility'], percent=True)}")
    run = opened_run(tab)
    assert run.seed == median["seed"] and run.run().summary()["volatility"] == median["volatility"]

    tab.go_back()
    expect(marks(tab, ".runs")).to_have_count(20)
    expect(tab.locator(".starting-point")).to_contain_text("seed 3.")
    tab.get_by_label("To", exact=True).fill("<b>7</b>")
    press(tab, "Run")
    expect(tab.locator(".actions [role=alert]")).to_contain_text("cannot be '<b>7</b>'")
    tab.get_by_role("link", name="Learn").click()
    expect(tab.get_by_role("heading", name="Guided lessons")).to_be_visible()
    tab.get_by_role("link", name="Experiment").click()
    expect(tab.get_by_test_id("progress")).to_have_text("Finished: 220 runs")
    tab.reload()
    expect(tab.get_by_test_id("progress")).to_have_text("Finished: 220 runs")
    expect(tab.get_by_label("To", exact=True)).to_have_value("<b>7</b>")


def test_a_design_opens_from_its_address_on_a_phone_and_is_refined_by_touch_and_keys(new_page, server_url):
    page = new_page(viewport={"width": 390, "height": 800}, has_touch=True)
    design = "view.vary.path_dependence=0:1:5&view.vary.island_density=0,1, 0,5&view.runs=2"
    page.goto(f"{server_url}/islands/experiment?periods=50&{design}")
    expect(page.get_by_text("Runs at 0.1; 0.5.")).to_be_visible()
    finish(page, 20)
    expect(marks(page)).to_have_count(10)
    page.locator(".plot").first.focus()
    for key in ("ArrowRight", "ArrowRight", "ArrowUp", "Enter"):
        page.keyboard.press(key)
    expect(page.locator(".runs h2")).to_have_text(re.compile(r"dependence: 0\.25; .*: 0\.5$"))
    press(page, "Refine around here")
    expect(page.get_by_test_id("progress")).to_have_text("Finished: 50 runs")
    expect(page).to_have_url(re.compile(r"view\.vary\.path_dependence=0:0\.5:5&"))
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    page.evaluate(NOTE_PROGRESS)
    press(page, "Back to the wider sweep")
    expect(marks(page)).to_have_count(10)
    page.touchscreen.tap(*place_of(page, 8))
    expect(page.locator(".runs h2")).to_have_text(re.compile(r"dependence: 1; .*: 0\.1$"))
    said = page.evaluate("[...said]")
    assert "Finished: 20 runs" in said and "drawing" not in str(said)  # or the page jumps under the finger
    page.touchscreen.tap(*place_of(page, 0, ".runs"))
    assert opened_run(page).values == {"periods": 50, "path_dependence": 1}


def test_a_fit_is_opened_in_play(tab):
    press(tab, "Fit")
    press(tab, "+ Add a limit or a target")
    tab.get_by_label("Goal 2", exact=True).select_option("mining_share")
    tab.get_by_label("Aim").last.select_option(">=")
    tab.get_by_label("Value", exact=True).fill("60,5 %")
    tab.get_by_label("Runs in all").fill("120")
    expect(tab.get_by_text("Read as 60.5%.")).to_be_visible()
    press(tab, "Run")
    expect(tab.get_by_role("region", name="The rivals")).to_contain_text("fresh seeds")
    expect(tab.get_by_test_id("command")).to_contain_text('--subject-to "mining_share>=0.605"')
    best = read_scenario(download(tab, "Best scenario"))
    press(tab, "Open in Play")
    assert opened_run(tab) == best


def test_a_late_reply_does_not_erase_what_is_being_typed(page, server_url):
    page.add_init_script(STALL)
    page.goto(f"{server_url}/islands/experiment")
    press(page, "Fit")
    press(page, "+ Add a limit or a target")
    box = page.get_by_label("Value", exact=True)
    expect(box).to_be_visible()
    page.evaluate("stalled = []")
    page.get_by_label("Goal 2", exact=True).select_option("mining_share")
    box.press_sequentially("60,")
    page.evaluate("release()")
    expect(box).to_have_attribute("placeholder", "as 2.6%")
    page.keyboard.type("5 %")
    page.keyboard.press("Tab")
    expect(page.get_by_text("Read as 60.5%.")).to_be_visible()


def test_a_comparison_and_a_sensitivity_analysis(tab):
    press(tab, "Compare")
    tab.get_by_label("Runs a setting").fill("4")
    tab.get_by_label("Periods").fill("30")
    finish(tab, 4 * (1 + tab.locator(".chips [aria-pressed=true]").count()))
    expect(tab.get_by_role("row", name="Your settings")).to_contain_text("pp")
    tab.mouse.click(*place_of(tab, 0))
    expect(marks(tab, ".runs")).to_have_count(4)
    press(tab, "Sensitivity")
    tab.get_by_label("Samples").fill("3")
    finish(tab, 21)
    expect(tab.get_by_role("row", name="Luck (the seed)")).to_be_visible()
    tab.mouse.click(*place_of(tab, 0))
    expect(marks(tab, ".runs")).to_have_count(21)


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
    expect(marks(tab)).to_have_count(49)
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

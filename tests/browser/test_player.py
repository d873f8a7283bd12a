"""The player in a real browser: its buffer, the browser's history, and an own model's file being saved."""

import numpy as np
from playwright.sync_api import expect

from innolab.experiments.scenarios.link import from_link
from innolab.experiments.scenarios.scenario import Scenario

from .dashboard import STALL, Dashboard, first_line

PERIOD = "Number(document.querySelector('[data-testid=period]').textContent)"
SLIDE = f"""() => {{
    const slider = document.querySelector("[data-name=explore_probability] input[type=range]");
    slider.value = 0.4;
    slider.dispatchEvent(new Event("change"));
    return {PERIOD};
}}"""


def test_play_goes_on_from_the_buffer_and_a_slider_and_pause_act_at_the_period_on_screen(lab):
    page = lab.page
    page.add_init_script(STALL)
    lab.open("/islands?seed=3")
    lab.button("Play").click()
    lab.wait_for_period(5)
    page.evaluate("stalled = []")
    page.wait_for_function("stalled.length")
    page.evaluate("release(); stalled = []")
    stalled_at = page.evaluate(PERIOD)
    lab.wait_for_period(stalled_at + 1)
    slid_at = page.evaluate(SLIDE)
    page.evaluate("release()")
    lab.wait_for_period(slid_at + 5)
    paused_at = page.evaluate(f"stalled = []; document.querySelector('.play').click(); {PERIOD}")
    expect(lab.button("Play")).to_be_visible()
    page.evaluate("release()")
    assert lab.settle().now() == paused_at

    scenario = lab.link().scenario
    assert [(change.period, change.values) for change in scenario.changes] == [
        (slid_at, {"explore_probability": 0.4})
    ]
    model = scenario.build()
    model.advance(paused_at)
    np.testing.assert_array_equal(lab.plotted()[-1], first_line(model))
    expect(page.get_by_test_id("pin")).to_have_count(0)


def test_a_late_reply_does_not_erase_a_seed_that_is_being_typed(lab):
    page = lab.page
    page.add_init_script(STALL)
    lab.open("/islands?t=5")
    page.evaluate("stalled = []")
    page.evaluate(SLIDE)
    page.get_by_label("Seed", exact=True).fill("4")
    page.evaluate("release()")
    expect(page.locator(".changes")).to_contain_text("0.4")
    page.keyboard.type("2\n")
    assert lab.settle().link().scenario.seed == 42


def test_back_forward_and_reload_keep_the_run_its_pin_and_the_speed(lab):
    page = lab.open("/islands?seed=5&t=20").press("Pin").slide("path_dependence", 0.9).page
    page.get_by_label("Speed", exact=True).select_option("10")
    lab.button("Play").click()
    lab.wait_for_period(24)
    page.get_by_role("link", name="Learn").click()
    expect(page.locator("article").first).to_be_visible()
    page.go_back()
    period = lab.settle().now()
    assert period >= 24

    page.go_forward()
    page.get_by_role("link", name="Play", exact=True).first.click()
    assert lab.settle().now() == period
    lab.slide("explore_probability", 0.3).press("Step")
    page.go_back()
    expect(page.locator("article").first).to_be_visible()
    page.go_back()
    assert lab.settle().now() == period + 1

    lab.button("Play").click()
    lab.wait_for_period(period + 4)
    page.reload()
    assert lab.settle().now() >= period + 4
    assert [change.period for change in lab.link().scenario.changes] == [20, period]
    expect(page.get_by_label("Speed", exact=True)).to_have_value("10")
    expect(page.get_by_test_id("pin")).to_have_count(1)


def test_a_reload_that_loses_the_entrys_state_keeps_the_period(lab):
    page = lab.open("/islands?seed=5&t=20").seek(40).page
    lab.link()
    page.evaluate("history.replaceState(null, '', location.href.replace('t=40', 't=20')); location.reload()")
    page.wait_for_function("performance.getEntriesByType('navigation')[0].type === 'reload'")
    assert lab.settle().now() == 40


def test_a_link_carries_the_split_view_with_its_pinned_run(lab, new_page):
    lab.open("/islands?v=1&seed=2&pin.seed=3&view.pin=Lucky&view.until=50&t=30&split=1").press("Share")
    address = lab.page.get_by_label("Link to this run").input_value()
    assert from_link(address).pin == Scenario("islands", seed=3)
    other = Dashboard(new_page(), "").open(address)
    assert other.now() == 30
    expect(other.page.get_by_label("Name of a pinned run")).to_have_value("Lucky")
    expect(other.page.get_by_test_id("sides")).to_be_visible()


MINE = """from innolab.models import Islands
from innolab.models.islands.agents import Islander


class Sailor(Islander):
    def consider_leaving(self, p, rng):
        {rule}


class Mine(Islands):
    agent_classes = [Sailor]
"""


def test_the_open_page_follows_a_model_file_as_it_is_saved(start_server, page, tmp_path):
    path = tmp_path / "sailors.py"
    path.write_text(MINE.format(rule="pass"))
    with start_server(str(path)) as server:
        lab = Dashboard(page, server.url).open("/sailors?t=15")
        before, notes = lab.plotted()[-1], page.get_by_test_id("code-notes")
        path.write_text(MINE.format(rule="return ("))
        expect(notes).to_contain_text("sailors.py, line 7")
        assert lab.press("Step").now() == 16
        path.write_text(MINE.format(rule="super().consider_leaving(p, rng)"))
        expect(page.get_by_label("Name of a pinned run")).to_have_value("Before your edit")
        expect(notes).to_be_empty()
        assert lab.settle().now() == 16
        old, *_, new = lab.plotted()
        np.testing.assert_array_equal(old[:16], before)
        assert not np.array_equal(old, new)
        path.write_text(MINE.format(rule="self.model.random.random()"))
        expect(notes).to_contain_text("Running as plain Python, which is slower. sailors.py, line 7")
        page.goto("about:blank")

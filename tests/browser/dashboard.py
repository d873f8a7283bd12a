"""Drives a model's page as a visitor does."""

import numpy as np
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from innolab.experiments.scenarios.link import from_link

_PLOTTED = "box => box.plot.data.slice(1).map(line => Array.from(line))"
# Holds back what the server sends, as a network that has stalled does, until `release()`.
STALL = """
window.stalled = null;
window.release = () => { const held = stalled; stalled = null; held.forEach((deliver) => deliver()); };
const native = Object.getOwnPropertyDescriptor(WebSocket.prototype, "onmessage");
Object.defineProperty(WebSocket.prototype, "onmessage", {
    set(listener) {
        native.set.call(this, (event) => (stalled ? stalled.push(() => listener(event)) : listener(event)));
    },
});
"""


class Dashboard:
    def __init__(self, page, server_url):
        self.page, self.url = page, server_url
        self.period = page.get_by_test_id("period")

    def open(self, path):
        self.page.goto(self.url + path)
        return self.settle()

    def settle(self):
        self.page.wait_for_selector(".live[data-idle=true]")
        return self

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def press(self, name):
        self.button(name).click()
        return self.settle()

    def tab(self, name):
        self.page.get_by_role("tab", name=name, exact=True).click()
        return self.settle()

    def now(self):
        return int(self.period.inner_text())

    def wait_for_period(self, at_least):
        self.page.wait_for_function(
            "n => document.querySelector('[data-testid=period]')?.textContent >= n", arg=at_least
        )

    def play_past(self, period):
        self.button("Play").click()
        self.wait_for_period(period)
        self.page.evaluate(
            "document.querySelector('.play[aria-label=Pause]')?.click()"  # unless the run has just ended
        )
        return self.settle()

    def seek(self, period):
        self.page.get_by_label("Timeline").fill(str(period))
        expect(self.period).to_have_text(str(period))
        return self.settle()

    def slide(self, name, value):
        self.page.locator(f".control[data-name={name}] input[type=range]").fill(f"{value:g}")
        return self.settle()

    def plotted(self, chart=0):
        """The lines of a chart as drawn: pinned runs first, and the live run's first line last."""
        lines = self.page.locator(".charts .plot").nth(chart).evaluate(_PLOTTED)
        return [np.array(line, float) for line in lines]

    def link(self):
        """What the address bar holds, once it has caught up with the page."""
        self.press("Share")
        address = self.page.get_by_label("Link to this run").input_value()
        self.page.keyboard.press("Escape")
        expect(self.page).to_have_url(address)
        return from_link(address)

    def download(self, name):
        with self.page.expect_download() as download:
            self.button(name).click()
        return download.value.path()


def first_line(model):
    """What the first chart should plot for `model`."""
    chart = next(chart for chart in model.views.charts if not chart.when or chart.when(model.params))
    values = model.history[chart.lines[0].series]
    return np.log10(values) if chart.log else values


def serious_violations(page):
    found = Axe().run(page, context=".shell", options={"resultTypes": ["violations"]}).response["violations"]
    serious = [violation for violation in found if violation["impact"] in ("serious", "critical")]
    return [
        (violation["id"], [node["html"][:150] for node in violation["nodes"][:3]]) for violation in serious
    ]

"""The browser's own habits: Back, Forward, reload, a second tab, and a frame on another site."""

import json
import os
import shutil
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from .dashboard import Dashboard


def go(page, name):
    page.get_by_role("link", name=name, exact=True).click()


def test_no_navigation_loses_the_run(lab):
    page = lab.open("/islands?seed=4").page
    lab.seek(30).press("Pin").slide("path_dependence", 0.9)
    lab.button("Play").click()
    lab.wait_for_period(40)
    go(page, "Learn")
    expect(page.locator(".learn")).to_be_visible()
    page.go_back()
    period, link = lab.settle().now(), lab.link()
    assert period >= 40 and link.scenario.changes[0].values == {"path_dependence": 0.9}

    def assert_kept():
        assert (lab.settle().now(), lab.link().scenario, len(lab.plotted())) == (period, link.scenario, lines)

    lines = len(lab.plotted())
    assert lines > 1
    page.go_forward()
    expect(page.locator(".learn")).to_be_visible()
    page.reload()
    go(page, "Play")
    assert_kept()
    go(page, "innolab")
    page.locator(".model-card a[href$=input_output]").click()
    lab.settle().seek(7)
    go(page, "innolab")
    page.locator(".model-card a[href$=islands]").click()
    assert_kept()
    page.reload()
    assert_kept()
    page.goto("about:blank")
    page.go_back()
    assert_kept()
    page.go_back()
    expect(page.locator(".home")).to_be_visible()
    page.go_back()
    expect(lab.period).to_have_text("7")

    with page.expect_popup() as popup:  # it starts with a copy of the tab's storage, as a duplicate does
        page.evaluate("window.open('/islands')")
    Dashboard(popup.value, lab.url).settle().press("Reset")
    go(page, "innolab")
    page.locator(".model-card a[href$=islands]").click()
    assert_kept()
    assert len(Dashboard(popup.value, lab.url).plotted()) < lines  # the pin stayed in the first tab


def test_a_reload_keeps_an_experiment(lab):
    page = lab.page
    page.goto(f"{lab.url}/input_output/experiment")
    page.get_by_label("Runs a point").fill("2")
    lab.button("Run").click()
    expect(page.get_by_test_id("progress")).to_have_text("Finished: 22 runs")
    page.reload()
    expect(page.get_by_test_id("progress")).to_have_text("Finished: 22 runs")
    expect(page.get_by_label("Runs a point")).to_have_value("2")


@contextmanager
def other_site(folder):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder)) as site:
        threading.Thread(target=site.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{site.server_port}/"
        site.shutdown()


@pytest.fixture
def strict_page(browser, tmp_path):
    """In a Chromium set to block third-party cookies, which denies a frame its storage too."""
    profile = tmp_path / "profile"
    (profile / "Default").mkdir(parents=True)
    (profile / "Default" / "Preferences").write_text(json.dumps({"profile": {"cookie_controls_mode": 1}}))
    names = (os.environ.get("INNOLAB_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    # Playwright's own headless shell has no such setting.
    options = {"executable_path": program} if program else {"channel": "chromium"}
    context = browser.browser_type.launch_persistent_context(profile, **options)
    page, errors = context.new_page(), []
    page.set_default_timeout(120_000)
    page.on("pageerror", errors.append)
    yield page
    context.close()
    assert not errors


def test_embedded_in_another_site_with_storage_and_cookies_blocked(lab, strict_page, tmp_path):
    lab.open("/islands?seed=4&t=25").press("Share")
    boxes = lab.page.locator("dialog .field").evaluate_all("boxes => boxes.map(box => box.value)")
    snippet = next(text for text in boxes if text.startswith("<iframe"))
    (tmp_path / "index.html").write_text(f'<div style="width: 800px">{snippet}</div>')
    page = strict_page
    with other_site(tmp_path) as address:
        page.goto(address)
    frame = page.frames[1]
    embedded = Dashboard(frame, "")
    assert embedded.settle().now() == 25
    expect(frame.locator(".bar")).to_be_hidden()
    assert frame.evaluate("document.documentElement.scrollHeight <= innerHeight")
    assert frame.evaluate("[document.cookie, localStorage instanceof Storage]") == ["", False]
    embedded.press("Pin")
    frame.evaluate("solara.debug.dropConnection()")
    frame.wait_for_function("solara.debug.reconnectCount === 1")
    lines = len(embedded.seek(60).plotted())
    frame.wait_for_url("**/*t=60*")
    with frame.expect_navigation():
        frame.evaluate("location.reload()")
    assert (embedded.settle().now(), len(embedded.plotted())) == (60, lines) and "embed" in frame.url
    expect(embedded.button("Teach")).to_have_count(0)

"""The example that shows our models in Mesa's own SolaraViz."""

import os
import re
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from playwright.sync_api import expect

from .conftest import cdn_stub

EXAMPLE = Path(__file__).parents[2] / "examples" / "solara_viz.py"


@pytest.fixture
def example_url():
    with cdn_stub() as (cdn, asked):
        settings = {**os.environ, "SOLARA_ASSETS_CDN": cdn}
        command, log = [sys.executable, EXAMPLE, "0"], []
        process = subprocess.Popen(command, env=settings, stderr=subprocess.PIPE, text=True)
        try:
            for line in process.stderr:
                log.append(line)
                if address := re.search(r"running on (http\S+)", line):
                    break
            else:
                pytest.fail("The example did not start:\n" + "".join(log))
            threading.Thread(target=log.extend, args=[process.stderr], daemon=True).start()
            yield address[1]
        finally:
            process.terminate()
            process.wait(30)
    assert not asked and "Traceback" not in "".join(log), "".join(log)


def test_the_lattice_and_the_network_step_and_reset(example_url, page):
    def period(number):
        return page.get_by_text(re.compile(rf"(Step|Time): {number}\b"))

    page.goto(example_url)
    for tab, title in (("Lattice", "Islands"), ("Network", "Who buys machines from whom")):
        page.get_by_role("button", name=tab).click()
        expect(page.get_by_text(title)).to_be_visible()
        pictures = page.locator("img.widget-image")
        expect(pictures).to_have_count(2)
        before = pictures.first.get_attribute("src")
        for number in (1, 2):
            page.get_by_role("button", name="Step").click()
            expect(period(number)).to_be_visible()
        expect(pictures.first).not_to_have_attribute("src", before)
        page.get_by_role("button", name="Reset").click()
        expect(period(0)).to_be_visible()

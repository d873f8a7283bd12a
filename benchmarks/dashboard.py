"""The dashboard in headless Chromium."""

import re
import statistics
import subprocess
import sys
import time
from pathlib import Path

from playwright.sync_api import Page

from innolab.experiments.scenarios.scenario import Scenario
from innolab.models import REGISTRY

from .common import INNOLAB, Rows, browser_page, open_live, server, verdict

_PLAY = """async periods => {
    const clock = document.querySelector("[data-testid=period]"), goal = Number(clock.textContent) + periods;
    const times = [];
    await new Promise((resolve) => {
        const watcher = new MutationObserver(() => {
            times.push(performance.now());
            if (clock.textContent >= goal) watcher.disconnect(), resolve();
        });
        watcher.observe(clock, { childList: true });
        document.querySelector(".play").click();
    });
    if (document.querySelector(".play").textContent === "Pause") document.querySelector(".play").click();
    return [times.length, (1000 * (times.length - 1)) / (times.at(-1) - times[0])];
}"""

_SLIDE = """async (notches) => {
    const root = document.querySelector(".live"), slider = root.querySelector(".control input[type=range]");
    const start = performance.now();
    slider.stepUp(notches);
    slider.dispatchEvent(new Event("input"));
    do await new Promise(requestAnimationFrame); while (root.dataset.idle !== "true");
    await new Promise(requestAnimationFrame);
    return performance.now() - start;
}"""

_BANDS = """async () => {
    const root = document.querySelector(".live"), button = root.querySelector("[aria-label='Luck or law?']");
    const note = root.querySelector("[data-testid=bands]");
    const until = async (met) => { while (!met()) await new Promise((resolve) => setTimeout(resolve, 20)); };
    const start = performance.now();
    button.click();
    await until(() => !note.hidden && note.textContent.includes("with their median."));
    const seconds = (performance.now() - start) / 1000;
    button.click();
    await until(() => note.hidden);
    return seconds;
}"""


def play(page: Page, periods: int) -> tuple[int, float]:
    """Plays `periods` periods at 60 a second. Returns the frames drawn, and frames a second."""
    page.get_by_label("Speed", exact=True).select_option("60")
    frames, rate = page.evaluate(_PLAY, periods)
    page.wait_for_selector(".live[data-idle=true]")
    return frames, rate


def _seek(page: Page, period: int) -> None:
    page.get_by_role("button", name="Reset", exact=True).click()
    page.wait_for_selector(".live[data-idle=true]")
    page.get_by_label("Timeline").fill(str(period))
    page.wait_for_selector(".live[data-idle=true]")


def startup() -> Rows:
    """Start-up, once the models are compiled."""
    yield ["what", "time", "target"]
    start = time.perf_counter()
    subprocess.run([INNOLAB, "--help"], check=True, stdout=subprocess.DEVNULL)
    yield ["`innolab --help`", f"{time.perf_counter() - start:.2f} s", ""]
    with browser_page() as page, server() as lab:
        page.goto(lab.url)
        page.wait_for_selector(".model-card")
        seconds = time.perf_counter() - lab.launched
        yield ["`innolab` to the home page drawn", verdict(f"{seconds:.1f} s", seconds <= 5), "5 s"]


def frame_rates() -> Rows:
    """Frames a second (60 at most) from period 10 and up to the last period; and two waits."""
    yield [
        "model",
        "early",
        "late (30 or more)",
        "ratio (0.8x)",
        "slider to picture (100 ms)",
        "50 seeds (3 s)",
    ]
    with browser_page() as page, server() as lab:
        lab.wait_until_quiet()
        for model in REGISTRY:
            last = Scenario(model).periods
            length = min(90, last // 2 - 10)
            open_live(page, f"{lab.url}/{model}")
            play(page, length)  # lets the browser's own compiler warm up
            rates: dict[int, list[float]] = {10: [], last - length: []}
            for first in [*rates] * 3:
                _seek(page, first)
                rates[first].append(play(page, length)[1])
            early, late = map(statistics.median, rates.values())
            bands = statistics.median(page.evaluate(_BANDS) for _ in range(3))
            open_live(page, f"{lab.url}/{model}?t={last // 2}")
            wait = statistics.median(page.evaluate(_SLIDE, notches) for notches in [1, -1] * 5)
            yield [
                model,
                f"{early:.0f}",
                verdict(f"{late:.0f}", late >= 30),
                verdict(f"{late / early:.2f}x", late / early >= 0.8),
                verdict(f"{wait:.0f} ms", wait < 100),
                verdict(f"{bands:.1f} s", bands <= 3),
            ]


def server_cpu() -> Rows:
    """Server CPU for a frame of the islands: ours (map and three charts) against SolaraViz (the charts)."""
    yield ["SolaraViz", "ours", "ratio", "target"]
    with browser_page() as page:
        with server() as lab:
            open_live(page, f"{lab.url}/islands")
            lab.wait_until_quiet()
            before = lab.cpu()
            frames, _ = play(page, 900)
            ours = (lab.cpu() - before) / frames
        with server(sys.executable, str(Path(__file__).with_name("stock_viz.py"))) as stock:
            page.goto(stock.url)
            page.wait_for_selector("img")
            stock.wait_until_quiet()
            before, frames = stock.cpu(), 20
            for frame in range(frames):  # Step draws each frame once; its Play can skip or repeat some
                page.get_by_role("button", name="Step", exact=True).click()
                page.get_by_text(re.compile(rf"(Step|Time): {frame + 1}\b")).wait_for()
                stock.wait_until_quiet()
            theirs = (stock.cpu() - before) / frames
    yield [
        f"{1000 * theirs:.0f} ms",
        f"{1000 * ours:.2f} ms",
        verdict(f"{theirs / ours:.0f}x", theirs / ours >= 100),
        "100x",
    ]

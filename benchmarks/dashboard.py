"""The dashboard in headless Chromium."""

import re
import statistics
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from playwright.sync_api import Page

from innolab.experiments.scenarios.link import to_link
from innolab.experiments.scenarios.scenario import Scenario
from innolab.models import REGISTRY, InputError

from .common import INNOLAB, Rows, browser_page, open_live, server, verdict

_PLAY = """async periods => {
    const clock = document.querySelector("[data-testid=period]"), goal = Number(clock.textContent) + periods;
    const times = [];
    await new Promise((resolve) => {
        const watcher = new MutationObserver(() => {
            times.push(performance.now());
            if (clock.textContent >= goal) watcher.disconnect(), resolve();
        });
        watcher.observe(clock, { childList: true, characterData: true, subtree: true });
        document.querySelector(".play").click();
    });
    if (document.querySelector(".play").textContent === "Pause") document.querySelector(".play").click();
    return [times.length, (1000 * (times.length - 1)) / (times.at(-1) - times[0])];
}"""

_SHOWN = """async seconds => {
    const clock = document.querySelector("[data-testid=period]"), play = document.querySelector(".play");
    const periods = new Set();
    let watching = true;
    const look = () => watching && (periods.add(clock.textContent), requestAnimationFrame(look));
    play.click();
    requestAnimationFrame(look);
    await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
    watching = false;
    if (play.textContent === "Pause") play.click();
    return (periods.size - 1) / seconds;
}"""

_SLIDE_IN_PLAY = """async (notches) => {
    const live = [...document.querySelectorAll(".control")].find((c) => !c.textContent.includes("restarts"));
    const slider = live.querySelector("input[type=range]"), play = document.querySelector(".play");
    const clock = document.querySelector("[data-testid=period]");
    play.click();
    await new Promise((resolve) => setTimeout(resolve, 700));
    const start = performance.now(), period = clock.textContent;
    slider.stepUp(notches);
    slider.dispatchEvent(new Event("change"));
    const listed = () => document.querySelector(".changes li:last-child b")?.textContent === period;
    while (!listed() && performance.now() < start + 5000) await new Promise(requestAnimationFrame);
    const wait = performance.now() - start;
    play.click();
    return wait;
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


def periods_shown(page: Page, seconds: float) -> float:
    """Plays at 30 periods a second. Returns how many different ones were on screen in a second."""
    page.get_by_label("Speed", exact=True).select_option("30")
    rate = page.evaluate(_SHOWN, seconds)
    page.wait_for_selector(".live[data-idle=true]")
    return rate


def slider_wait(page: Page, notches: int) -> float:
    """Milliseconds from moving a slider in play until the change is shown, at the period then on screen."""
    return page.evaluate(_SLIDE_IN_PLAY, notches)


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


def play_beside_curves() -> Rows:
    """Periods shown a second, of 30, while the sliders' curves fill in, against play alone."""
    yield ["model", "alone", "with curves", "ratio (0.95x)", "they were still filling"]
    with browser_page() as page, server() as lab:
        lab.wait_until_quiet()
        for model in ("islands", "knowledge_districts", "entrepreneurial_state"):
            open_live(page, f"{lab.url}/{model}?seed=2&t=20")
            alone = periods_shown(page, 2)
            page.get_by_role("button", name="See before you drag").click()
            beside = periods_shown(page, 2)
            filling = "% in." in page.get_by_test_id("curves").inner_text()
            ratio = verdict(f"{beside / alone:.2f}x", beside / alone >= 0.95)
            yield [model, f"{alone:.1f}", f"{beside:.1f}", ratio, str(filling)]
            page.get_by_role("button", name="See before you drag").click()


def _largest(model: str) -> Scenario:
    """Every slider that adds agents, at its top."""
    scenario = Scenario(model)
    for spec in scenario.params.specs().values():
        if spec.kind == "int" and spec.slider and not spec.live:
            with suppress(InputError):
                larger = scenario.with_values({spec.name: spec.slider[1]})
                scenario = larger if len(larger.build().agents) > len(scenario.build().agents) else scenario
    return scenario


def largest_populations() -> Rows:
    """Periods shown a second late in a run with the sliders' largest populations, and a slider there."""
    yield ["model", "agents", "of 30 asked for (24 or more)", "slider to picture (100 ms)"]
    with browser_page() as page, server() as lab:
        lab.wait_until_quiet()
        for model in REGISTRY:
            scenario = _largest(model)
            scenario = scenario.with_values({"periods": max(scenario.periods, 250)})
            open_live(page, lab.url + to_link(scenario, scenario.periods - 200))
            rate = periods_shown(page, 3)
            wait = statistics.median(slider_wait(page, notches) for notches in (1, -1, 1))
            agents = str(len(scenario.build().agents))
            yield [model, agents, verdict(f"{rate:.0f}", rate >= 24), verdict(f"{wait:.0f} ms", wait < 100)]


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

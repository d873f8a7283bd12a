"""A class on one server, on loopback.

A hundred browsers would measure the machine's browsers, so the tabs are scripts that speak the page's
protocol over real websockets. One real Chromium plays among them, as a check on what they count.
"""

import asyncio
import statistics
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from queue import Queue

import psutil
from playwright.sync_api import Page

from innolab.experiments.scenarios.scenario import Scenario
from innolab.models import REGISTRY

from .common import Rows, Server, browser_page, open_live, server, verdict
from .dashboard import periods_shown
from .tab import PATIENCE, Tab

TARGETS = {30: 20, 100: 6}
"""Frames a second for each tab, by the number of tabs."""
SETTLING, SECONDS = 4, 15


@dataclass
class Played:
    tabs: list[Tab]
    rates: list[float]
    speed: float
    cores: float
    megabytes: float


async def _play(lab: Server, count: int, started: "Queue[None] | None" = None) -> Played:
    """Each tab has its own seed, and the models take turns. All ask for 30 periods a second."""
    models = list(REGISTRY)
    tabs = [Tab(lab.url, Scenario(models[number % len(models)], seed=number)) for number in range(count)]
    for tab in tabs:
        await tab.open()
    first = time.perf_counter() + SETTLING
    playing = asyncio.gather(*(tab.play(first + SECONDS) for tab in tabs))
    await asyncio.sleep(SETTLING)
    if started:
        started.put(None)
    cpu = lab.cpu()
    await asyncio.sleep(SECONDS)
    cores, megabytes = (lab.cpu() - cpu) / SECONDS, lab.megabytes()
    await playing
    await asyncio.gather(*(tab.close() for tab in tabs))
    rates = [sum(first <= shown < first + SECONDS for shown in tab.shown) / SECONDS for tab in tabs]
    speed = statistics.median(tab.periods for tab in tabs) / (SETTLING + SECONDS)
    return Played(tabs, rates, speed, cores, megabytes)


def _play_with_chromium(lab: Server, count: int, page: Page) -> tuple[Played, float]:
    open_live(page, f"{lab.url}/islands?seed={count}")
    started: Queue[None] = Queue()
    with ThreadPoolExecutor(1) as thread:  # Playwright has this thread's event loop
        played = thread.submit(asyncio.run, _play(lab, count - 1, started))
        started.get(timeout=PATIENCE)
        rate = periods_shown(page, SECONDS - 2)
        return played.result(), rate


def lecture_hall() -> Rows:
    """Frames shown a second in each tab, when all play at 30 periods a second with their own seeds."""
    yield [
        "tabs",
        "median, lowest",
        "target",
        "against one tab",
        "the Chromium among them",
        "periods a second",
        "runs exact",
        "server CPU",
    ]
    with browser_page() as page, server() as lab:
        lab.wait_until_quiet()
        open_live(page, f"{lab.url}/islands")
        alone = periods_shown(page, 4)
        for count, target in TARGETS.items():
            played, chromium = _play_with_chromium(lab, count, page)
            median, exact = statistics.median(played.rates), sum(tab.is_exact() for tab in played.tabs)
            yield [
                str(count),
                verdict(f"{median:.1f}, {min(played.rates):.1f}", min(played.rates) >= target),
                str(target),
                f"{median / alone:.2f}x",
                verdict(f"{chromium:.1f}", chromium >= target),
                f"{played.speed:.0f}",
                verdict(f"{exact} of {count - 1}", exact == count - 1),
                f"{played.cores:.2f} cores",
            ]


async def _bands(lab: Server) -> float:
    tab = Tab(lab.url, Scenario("islands"))
    await tab.open()
    start = time.perf_counter()
    while time.perf_counter() < start + PATIENCE:
        if not (await tab.ask(same_view=True, pooled={"lines": ["log_gdp"]}))["waiting"]:
            break
        await asyncio.sleep(0.3)
    seconds = time.perf_counter() - start
    await tab.close()
    return seconds


async def _class_and_bands(lab: Server) -> tuple[Played, float]:
    return await asyncio.gather(_play(lab, 30), _bands(lab))


async def _resets(lab: Server) -> list[float]:
    tab, sizes = Tab(lab.url, Scenario("knowledge_districts")), []
    await tab.open()
    for _ in range(2):
        for _ in range(200):
            await tab.ask(actions=[{"what": "reset"}, {"what": "seek", "period": 20}])
        sizes.append(lab.megabytes())
    await tab.close()
    return sizes


def load_run() -> Rows:
    """30 tabs, six of each model, play while an experiment fills the pool."""
    yield ["what", "measured"]
    with server() as lab, ThreadPoolExecutor(1) as thread:
        lab.wait_until_quiet()
        with browser_page() as page:
            page.goto(f"{lab.url}/entrepreneurial_state/experiment")
            page.get_by_label("Runs a point").fill("1000")
            page.get_by_role("button", name="Run", exact=True).click()
            cancel = page.get_by_role("button", name="Cancel")
            cancel.wait_for()
            played, bands = thread.submit(asyncio.run, _class_and_bands(lab)).result()
            yield ["the experiment was still running at the end", str(cancel.is_visible())]
            if cancel.is_visible():
                cancel.click()
            page.goto("about:blank")
        rates = f"{statistics.median(played.rates):.1f}, {min(played.rates):.1f}"
        yield ["frames a second for each tab: median, lowest", rates]
        yield ["another visitor's 50 seeds", f"{bands:.1f} s"]
        yield ["server memory", f"{played.megabytes:.0f} MB"]
        lab.wait_until_quiet()
        before = lab.cpu()
        time.sleep(5)
        yield ["server CPU once the tabs are closed", f"{(lab.cpu() - before) / 5:.3f} cores"]
        sizes = thread.submit(asyncio.run, _resets(lab)).result()
        yield ["server memory after 200 and 400 resets", ", ".join(f"{size:.0f} MB" for size in sizes)]
        workers = lab.process.children(recursive=True)
    left = psutil.wait_procs(workers, timeout=10)[1]
    yield ["workers left after the server stops", verdict(f"{len(left)} of {len(workers)}", not left)]

"""A class on one server, on loopback: 30 tabs play at once while a visitor runs a large experiment.

Thirty browsers would measure the machine's browsers, so the tabs are scripts that speak the page's
protocol over real websockets. The visitor with the experiment is a real Chromium.
"""

import asyncio
import json
import statistics
import struct
import time
import urllib.request
import uuid
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
import psutil
from websockets.asyncio.client import connect

from innolab.experiments.scenarios.link import to_link
from innolab.experiments.scenarios.scenario import Scenario
from innolab.models import REGISTRY

from .common import Rows, Server, browser_page, server, verdict

TABS = 30
SECONDS = 20
PATIENCE = 60


class Tab:
    """What `transport.js`, `store.js` and `main.js` do, without the drawing."""

    def __init__(self, url: str, scenario: Scenario) -> None:
        self.url, self.scenario, self.kernel = url, scenario, str(uuid.uuid4())
        self.holdings: dict[str, Any] = {}
        self.values: list[float] = []
        self.waits: list[float] = []

    async def open(self) -> None:
        address = f"{self.url}/jupyter/api/kernels/{self.kernel}/channels?session_id={self.kernel}"
        cookie = {"Cookie": f"solara-session-id={self.kernel}"}
        self.socket = await connect(
            address.replace("http", "ws", 1), additional_headers=cookie, max_size=None, proxy=None
        )
        await self._send("comm_open", {"comm_id": "control", "target_name": "solara.control", "data": {}})
        run = {"method": "run", "args": {"path": f"/{self.scenario.model}", "dark": False}}
        await self._send("comm_msg", {"comm_id": "control", "data": run})
        while (content := (await self._receive())[0]).get("data", {}).get("method") != "finished":
            if "_anywidget_id" in content.get("data", {}).get("state", {}):
                self.widget = content["comm_id"]
        while "compiling" in await self.ask(actions=[{"what": "open_link", "link": to_link(self.scenario)}]):
            await asyncio.sleep(0.15)

    async def ask(self, **request: Any) -> dict[str, Any]:
        message = {"method": "custom", "content": {"id": uuid.uuid4().hex, **self.holdings, **request}}
        await self._send("comm_msg", {"comm_id": self.widget, "data": message})
        content, buffer = await self._receive()
        while content.get("data", {}).get("method") != "custom":
            content, buffer = await self._receive()
        reply = content["data"]["content"]
        if "settings" in reply:
            self.columns = len(reply["settings"]["columns"])
            self.holdings.update(has_model=True, settings_key=reply["settings"]["key"])
        if series := reply.get("series"):
            offset, length, _ = series["values"]["$array"]
            self.values[series["first"] * self.columns :] = np.frombuffer(
                buffer, float, length, offset
            ).tolist()
            self.holdings.update(history_key=series["key"], rows=len(self.values) // self.columns)
        return reply

    async def play(self) -> None:
        """Plays the whole run in `SECONDS`, at the pace that the server sets."""
        speed, start, reply = self.scenario.periods / SECONDS, time.perf_counter(), {"period": 0, "pace": 0}
        while not reply.get("ended") and time.perf_counter() < start + 3 * SECONDS:
            sent = time.perf_counter()
            reply = await self.ask(steps=max(1, int((sent - start) * speed) - reply["period"]))
            self.waits.append(time.perf_counter() - sent)
            await asyncio.sleep(sent + max(reply["pace"] / 1000, 1 / speed) - time.perf_counter())

    async def close(self) -> None:
        await self.socket.close()
        goodbye = f"{self.url}/_solara/api/close/{self.kernel}?session_id={self.kernel}"
        await asyncio.to_thread(lambda: urllib.request.urlopen(goodbye, b"", PATIENCE).close())

    async def _send(self, kind: str, content: dict[str, Any]) -> None:
        header = {"msg_id": uuid.uuid4().hex, "msg_type": kind, "session": self.kernel}
        message = {
            "header": header,
            "parent_header": {},
            "metadata": {},
            "content": content,
            "channel": "shell",
        }
        await self.socket.send(json.dumps({**message, "buffers": []}))

    async def _receive(self) -> tuple[dict[str, Any], bytes]:
        """A kernel message's content and its buffer."""
        data = await asyncio.wait_for(self.socket.recv(), PATIENCE)
        if isinstance(data, str):
            return json.loads(data)["content"], b""
        _, start, end = struct.unpack("!III", data[:12])
        return json.loads(data[start:end])["content"], data[end:]


async def _lesson(lab: Server) -> dict[str, Any]:
    models = list(REGISTRY)
    tabs = [Tab(lab.url, Scenario(models[number % len(models)], seed=number)) for number in range(TABS)]
    await asyncio.gather(*(tab.open() for tab in tabs))

    async def wait_for_bands() -> float:
        tab = Tab(lab.url, Scenario(models[0]))
        await tab.open()
        start = time.perf_counter()
        while (await tab.ask(bands=True))["waiting"] and time.perf_counter() < start + PATIENCE:
            await asyncio.sleep(0.15)
        seconds = time.perf_counter() - start
        await tab.close()
        return seconds

    cpu, start = lab.cpu(), time.perf_counter()
    bands, *_ = await asyncio.gather(wait_for_bands(), *(tab.play() for tab in tabs))
    seconds, cpu, full = time.perf_counter() - start, lab.cpu() - cpu, lab.megabytes()
    await asyncio.gather(*(tab.close() for tab in tabs))
    return {"tabs": tabs, "seconds": seconds, "cores": cpu / seconds, "bands": bands, "megabytes": full}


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
    """30 tabs, six of each model, play a whole run in 20 s while an experiment fills the pool."""
    yield ["what", "measured"]
    with server() as lab, ThreadPoolExecutor(1) as thread:  # Playwright has this thread's event loop
        lab.wait_until_quiet()
        with browser_page() as page:
            page.goto(f"{lab.url}/entrepreneurial_state/experiment")
            page.get_by_label("Runs a point").fill("1000")
            page.get_by_role("button", name="Run", exact=True).click()
            page.get_by_role("button", name="Cancel").wait_for()
            first = thread.submit(asyncio.run, _lesson(lab)).result()
            yield [
                "the experiment was still running at the end",
                str(page.get_by_role("button", name="Cancel").is_visible()),
            ]
            page.goto("about:blank")
        tabs = first["tabs"]
        waits = sorted(1000 * wait for tab in tabs for wait in tab.waits)
        exact = sum(
            np.array_equal(tab.values, tab.scenario.run().table().ravel(), equal_nan=True) for tab in tabs
        )
        rates = [len(tab.waits) / first["seconds"] for tab in tabs]
        yield ["tabs with exactly their solo run's numbers", verdict(f"{exact} of {TABS}", exact == TABS)]
        yield [
            "request to frame: median, 95%, worst",
            ", ".join(f"{waits[int(q * (len(waits) - 1))]:.0f} ms" for q in (0.5, 0.95, 1)),
        ]
        yield [
            "frames a second for each tab: median, lowest",
            f"{statistics.median(rates):.1f}, {min(rates):.1f}",
        ]
        yield ["time for all to finish", f"{first['seconds']:.1f} s"]
        yield ["server CPU", f"{first['cores']:.2f} cores"]
        yield ["another visitor's 50 seeds", f"{first['bands']:.1f} s"]
        lab.wait_until_quiet()
        before = lab.cpu()
        time.sleep(5)
        yield ["server CPU once the tabs are closed", f"{(lab.cpu() - before) / 5:.3f} cores"]
        sizes = [
            first["megabytes"],
            *(thread.submit(asyncio.run, _lesson(lab)).result()["megabytes"] for _ in range(2)),
        ]
        yield [
            "server memory with a first, second and third class",
            ", ".join(f"{size:.0f} MB" for size in sizes),
        ]
        sizes = thread.submit(asyncio.run, _resets(lab)).result()
        yield ["server memory after 200 and 400 resets", ", ".join(f"{size:.0f} MB" for size in sizes)]
        workers = lab.process.children(recursive=True)
    left = psutil.wait_procs(workers, timeout=10)[1]
    yield ["workers left after the server stops", verdict(f"{len(left)} of {len(workers)}", not left)]

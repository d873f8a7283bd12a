"""A room of scripted members on loopback, with the teacher's page in a real browser."""

import asyncio
import json
import secrets
import statistics
import threading
import time
from collections.abc import Coroutine
from typing import Any

from playwright.sync_api import Page
from websockets.asyncio.client import ClientConnection, connect

from .common import Rows, browser_page, open_live, server, verdict

MEMBERS = 100
SINGLE_VOTES = 20
LIMIT_SECONDS = 1.0


class Member:
    """Speaks as a student's page does."""

    def __init__(self, socket: ClientConnection) -> None:
        self.socket = socket
        self.view: dict[str, Any] = {}

    @classmethod
    async def join(cls, address: str) -> "Member":
        origin, _, code = address.rpartition("/")
        member = cls(await connect(f"{origin.replace('http', 'ws', 1)}/_room/socket", proxy=None))
        await member.socket.send(
            json.dumps({"role": "student", "code": code, "secret": secrets.token_hex(8)})
        )
        await member.wait_for("seat")
        return member

    async def wait_for(self, key: str) -> None:
        while not self.view.get(key):
            self.view |= json.loads(await self.socket.recv()).get("view", {})

    async def send(self, what: str, **details: Any) -> None:
        await self.socket.send(json.dumps({"id": secrets.token_hex(8), "what": what, **details}))

    async def vote(self) -> None:
        await self.send("vote", ballot=self.view["question"]["ballot"], option=self.view["seat"] % 2)

    async def finish_run(self) -> None:
        await self.wait_for("run")
        await self.send("progress", key=self.view["run"]["key"], period=10**6)


class Hall:
    """The members' event loop runs beside the browser's."""

    def __init__(self, page: Page) -> None:
        self.page, self.loop = page, asyncio.new_event_loop()
        threading.Thread(target=self.loop.run_forever, daemon=True).start()

    def all(self, jobs: list[Coroutine[Any, Any, Any]]) -> list[Any]:
        futures = [asyncio.run_coroutine_threadsafe(job, self.loop) for job in jobs]
        return [future.result(60) for future in futures]

    def until_shown(self, jobs: list[Coroutine[Any, Any, Any]], name: str, count: int) -> float:
        """Seconds from starting `jobs` until the teacher's page shows `count`."""
        started = time.perf_counter()
        self.all(jobs)
        self.wait(name, count)
        return time.perf_counter() - started

    def wait(self, name: str, count: int) -> None:
        shown = f"document.querySelector('[data-testid={name}]').textContent"
        self.page.wait_for_function(f"{shown} === '{count}'")


def _row(what: str, seconds: float, target: bool = True) -> list[str]:
    share = seconds / LIMIT_SECONDS
    return [what, f"{1000 * seconds:.0f} ms", verdict(f"{share:.2f}x", share <= 1) if target else ""]


def hundred_members() -> Rows:
    """A room of 100 scripted members, until the teacher's page in Chromium shows it"""
    yield ["what", "time", "against one second"]
    with server() as running, browser_page() as page:
        open_live(page, f"{running.url}/islands")
        running.wait_until_quiet()
        page.get_by_role("button", name="Teach").click()
        address, hall = page.locator(".address").get_attribute("href") or "", Hall(page)
        started = time.perf_counter()
        members = hall.all([Member.join(address) for _ in range(MEMBERS)])
        hall.wait("joined", MEMBERS)
        yield _row("all join at once", time.perf_counter() - started, target=False)

        page.get_by_role("tab", name="Predict").click()
        page.locator(".offer:visible").first.click()
        hall.all([member.wait_for("question") for member in members])
        singles, rest = members[:SINGLE_VOTES], members[SINGLE_VOTES:]
        delays = [hall.until_shown([member.vote()], "voted", n) for n, member in enumerate(singles, 1)]
        yield _row(f"one vote, median of {SINGLE_VOTES}", statistics.median(delays))
        yield _row(f"one vote, slowest of {SINGLE_VOTES}", max(delays))
        together = hall.until_shown([member.vote() for member in rest], "voted", MEMBERS)
        yield _row(f"the other {len(rest)} votes at once", together)

        page.get_by_role("tab", name="Pool the class").click()
        page.get_by_role("button", name="Deal seeds").click()
        started = time.perf_counter()
        hall.all([member.finish_run() for member in members])
        page.wait_for_function(f"document.querySelectorAll('.class-chart .trace').length === {MEMBERS}")
        yield _row(
            "all finish a run at once, and the fan is drawn", time.perf_counter() - started, target=False
        )
        hall.all([member.socket.close() for member in members])

"""Waiting for the compiler, and for the network."""

import asyncio
import os
import statistics
import tempfile
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from unittest.mock import patch
from urllib.parse import urlsplit

from .common import Rows, browser_page, open_live, server, verdict
from .dashboard import periods_shown, slider_wait

ROUND_TRIP = 0.12
_PAST_10 = "document.querySelector('[data-testid=period]').textContent >= 10"


def _start_to_period_10() -> float:
    with browser_page() as page, server() as lab:
        open_live(page, f"{lab.url}/entrepreneurial_state")
        page.get_by_role("button", name="Play", exact=True).click()
        page.wait_for_function(_PAST_10)
        return time.perf_counter() - lab.launched


def first_start() -> Rows:
    """From the command to period 10 of K+S on screen: with nothing compiled, and with everything."""
    yield ["first start", "a later start", "ratio", "target"]
    firsts, laters = [], []
    for _ in range(3):
        laters.append(_start_to_period_10())
        with tempfile.TemporaryDirectory() as empty, patch.dict(os.environ, NUMBA_CACHE_DIR=empty):
            firsts.append(_start_to_period_10())
    first, later = statistics.median(firsts), statistics.median(laters)
    yield [f"{first:.1f} s", f"{later:.1f} s", verdict(f"{first / later:.2f}x", first / later <= 1.3), "1.3x"]


@contextmanager
def delayed(url: str, round_trip: float) -> Iterator[str]:
    """The address of a proxy on loopback that holds every byte back by half of `round_trip`, each way."""
    loop, target = asyncio.new_event_loop(), urlsplit(url)

    async def carry(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with suppress(ConnectionError):
            while data := await reader.read(2**20):
                loop.call_later(round_trip / 2, writer.write, data)
        await asyncio.sleep(round_trip)
        writer.close()

    async def join(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        far_reader, far_writer = await asyncio.open_connection(target.hostname, target.port)
        await asyncio.gather(carry(reader, far_writer), carry(far_reader, writer))

    threading.Thread(target=loop.run_forever, daemon=True).start()
    proxy = asyncio.run_coroutine_threadsafe(asyncio.start_server(join, "127.0.0.1", 0), loop).result()
    try:
        yield f"http://127.0.0.1:{proxy.sockets[0].getsockname()[1]}"
    finally:
        loop.call_soon_threadsafe(proxy.close)


def round_trip() -> Rows:
    """Play at 30 periods a second over a 120 ms round trip, against loopback; and a slider during play."""
    yield ["model", "periods shown a second", "on loopback", "ratio (0.9x)", "slider to picture (220 ms)"]
    with browser_page() as page, server() as lab, delayed(lab.url, ROUND_TRIP) as far:
        lab.wait_until_quiet()
        for model in ("islands", "knowledge_districts", "entrepreneurial_state"):
            rates = []
            for url in (lab.url, far):
                open_live(page, f"{url}/{model}?seed=2&t=20")
                rates.append(periods_shown(page, 5))
            near, slow = rates
            wait = statistics.median(slider_wait(page, notches) for notches in [1, -1] * 3)
            yield [
                model,
                f"{slow:.1f}",
                f"{near:.1f}",
                verdict(f"{slow / near:.2f}x", slow / near >= 0.9),
                verdict(f"{wait:.0f} ms", wait <= 100 + 1000 * ROUND_TRIP),
            ]

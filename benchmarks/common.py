"""What the benchmarks share: verdicts, and servers and browsers on loopback."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil
from playwright.sync_api import Page, sync_playwright

Rows = Iterator[list[str]]
"""A table: its header, then each row as it is measured."""

INNOLAB = str(Path(sys.executable).with_name("innolab"))


def verdict(text: str, met: bool) -> str:
    return text if met else f"**{text} (missed)**"


@dataclass
class Server:
    url: str
    process: psutil.Process
    launched: float

    def cpu(self) -> float:
        """Seconds used so far, by the server alone."""
        return sum(self.process.cpu_times()[:2])

    def megabytes(self) -> float:
        return self.process.memory_info().rss / 1e6

    def wait_until_quiet(self) -> None:
        """Its workers load every model soon after it starts."""
        while not self.process.children() and time.perf_counter() < self.launched + 15:
            time.sleep(0.2)
        for _ in range(120):
            family = [self.process, *self.process.children()]
            before = sum(sum(member.cpu_times()[:2]) for member in family)
            time.sleep(1)
            if sum(sum(member.cpu_times()[:2]) for member in family) - before < 0.1:
                return


@contextmanager
def server(*command: str) -> Iterator[Server]:
    """Runs `command --port N` on a free loopback port; the dashboard if no command is given."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    launched, url = time.perf_counter(), f"http://127.0.0.1:{port}"
    process = psutil.Popen(
        [*(command or (INNOLAB, "serve", "--no-browser")), "--port", str(port)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    try:
        while True:
            with suppress(OSError), urllib.request.urlopen(f"{url}/readyz", timeout=60):
                break
            if process.poll() is not None or time.perf_counter() > launched + 60:
                raise RuntimeError(f"This did not start a server: {' '.join(process.args)}")
            time.sleep(0.05)
        yield Server(url, process, launched)
    finally:
        with suppress(psutil.NoSuchProcess):
            process.terminate()
            process.wait(30)


@contextmanager
def browser_page() -> Iterator[Page]:
    names = (os.environ.get("INNOLAB_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=next(filter(None, map(shutil.which, names)), None)
        )
        page = browser.new_page(viewport={"width": 1366, "height": 768})
        page.set_default_timeout(120_000)
        yield page
        browser.close()


def open_live(page: Page, address: str) -> None:
    page.goto(address)
    page.wait_for_selector(".live[data-idle=true]")

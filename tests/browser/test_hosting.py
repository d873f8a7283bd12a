"""A class's server: behind a proxy at a sub-path, over a connection that drops, with a teacher's lessons."""

import asyncio
import json
import socket
import threading
import time
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection
from urllib.parse import urlsplit

import numpy as np
import psutil
import pytest
from playwright.sync_api import expect
from websockets.sync.client import connect

from innolab.experiments.scenarios.scenario import Scenario

from .dashboard import Dashboard

LESSON = """+++
title = "My <b>own</b> lesson"
model = "islands"
minutes = 5
question = "Will it grow?"
options = ["Yes", "No"]
answer = "No"
[[runs]]
label = "Nobody explores"
parameters = { explore_probability = 0 }
+++
Nobody leaves home. <script>alert(1)</script>
## Watch
GDP.
## Explain
No new islands.
## Discuss
Why not?
"""


@contextmanager
def reverse_proxy(port, strip):
    """A loopback proxy that removes `strip` from each request's path. Yields its port and a `cut`."""
    loop, writers = asyncio.new_event_loop(), set()

    async def pipe(reader, writer, rewrite):
        with suppress(OSError):
            while data := await reader.read(65536):
                for method in (b"GET ", b"POST ") if rewrite else ():
                    if data.startswith(method + strip):
                        data = method + data[len(method + strip) :]
                writer.write(data)
                await writer.drain()
        writer.close()

    async def relay(reader, writer):
        upstream = await asyncio.open_connection("127.0.0.1", port)
        writers.update([writer, upstream[1]])
        await asyncio.gather(pipe(reader, upstream[1], True), pipe(upstream[0], writer, False))

    def cut():
        loop.call_soon_threadsafe(lambda: [writer.transport.abort() for writer in list(writers)])

    threading.Thread(target=loop.run_forever, daemon=True).start()
    server = asyncio.run_coroutine_threadsafe(asyncio.start_server(relay, "127.0.0.1", 0), loop).result()
    yield server.sockets[0].getsockname()[1], cut
    loop.call_soon_threadsafe(server.close)
    cut()


@pytest.fixture(scope="module")
def hosted(start_server, tmp_path_factory):
    folder = tmp_path_factory.mktemp("lessons")
    (folder / "mine.md").write_text(LESSON)
    with start_server("--root-path", "/lab", "--lessons", str(folder)) as server:
        yield server
        while not (workers := psutil.Process(server.process.pid).children(recursive=True)):
            time.sleep(0.1)  # they start some seconds after the server
    assert not [
        left for left in psutil.wait_procs(workers, timeout=20)[1] if left.status() != psutil.STATUS_ZOMBIE
    ]


@pytest.mark.parametrize("strip", [b"/lab", b""], ids=["proxy strips the sub-path", "proxy passes it on"])
def test_at_a_sub_path(hosted, page, strip):
    with reverse_proxy(urlsplit(hosted.url).port, strip) as (port, _):
        lab = Dashboard(page, f"http://127.0.0.1:{port}/lab")
        page.goto(lab.url + "/")
        page.get_by_role("link", name="Islands").click()
        lab.settle().play_past(5)
        period = lab.link().period
        assert page.url.startswith(lab.url + "/islands?")
        page.reload()
        assert lab.settle().now() == period
        page.get_by_role("link", name="Learn").click()
        page.get_by_role("link", name="My <b>own</b> lesson").click()
        expect(page.locator(".lessons")).to_contain_text("Nobody leaves home. <script>alert(1)</script>")
        page.goto("about:blank")


def test_play_survives_a_dropped_connection(server_url, page):
    with reverse_proxy(urlsplit(server_url).port, b"") as (port, cut):
        lab = Dashboard(page, f"http://127.0.0.1:{port}").open("/islands")
        lab.button("Play").click()
        lab.wait_for_period(10)
        cut()
        lab.wait_for_period(lab.now() + 60)
        page.keyboard.press("e")
        expect(lab.period).to_have_text("1000")
        np.testing.assert_array_equal(
            lab.settle().plotted()[-1], Scenario("islands").run().history["log_gdp"]
        )
        page.goto("about:blank")
    page.problems[:] = [problem for problem in page.problems if "websocket" not in problem.lower()]


def status_of(server_url, path, **headers):
    with closing(HTTPConnection("127.0.0.1", urlsplit(server_url).port)) as connection:
        connection.request("GET", path, headers=headers)
        return connection.getresponse().status


def test_only_installed_files_are_served(server_url):
    """The server's fixture also fails if anything is asked of its stand-in for the CDN."""
    installed = "/_solara/cdn/requirejs@2.3.6/require.js"
    assert status_of(server_url, installed) == 200
    for missing in ("left-pad@1.3.0/index.js", "left-pad", "../../../pyvenv.cfg", "a%00b", "a" * 5000):
        assert status_of(server_url, f"/_solara/cdn/{missing}") == 404
    assert status_of(server_url, installed, Host="other.example") == 403


def test_a_room_behind_the_documented_proxy(hosted):
    """The headers are those that the manual's nginx block sends."""
    headers = {"X-Forwarded-Proto": "https"}
    assert (
        status_of(hosted.url, "/lab/islands", Host="lab.example.edu", Connection="upgrade", **headers) == 200
    )
    address, origin = "ws://lab.example.edu/lab/_room/socket", "https://lab.example.edu"
    upstream = socket.create_connection(("127.0.0.1", urlsplit(hosted.url).port))
    with connect(address, sock=upstream, origin=origin, additional_headers=headers) as teacher:
        teacher.send(json.dumps({"role": "teacher"}))
        welcome = json.loads(teacher.recv())["welcome"]
    assert (welcome["addresses"][0]["url"], welcome["local"]) == (f"{origin}/lab/{welcome['code']}", False)
    assert status_of(hosted.url, f"/lab/{welcome['code']}") == 200

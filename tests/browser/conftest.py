"""A real server and a real Chromium. Every page fails its test on an error or a request to the outside."""

import os
import re
import shutil
import subprocess
import sys
import threading
from contextlib import contextmanager
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from .dashboard import Dashboard

PATIENCE_MS = 120_000  # a first compile on a busy machine
expect.set_options(timeout=PATIENCE_MS)


def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.browser)


@contextmanager
def cdn_stub():
    """Solara's server fetches any file that it lacks from a CDN. This stands in for it, and records."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as stub:
        threading.Thread(target=stub.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{stub.server_port}/", asked
        stub.shutdown()


@dataclass
class Server:
    url: str
    process: subprocess.Popen
    log: list[str]


@contextmanager
def running_server(*options):
    with cdn_stub() as (cdn, asked):
        command = [sys.executable, "-c", "from innolab.cli.main import main; main()"]
        process = subprocess.Popen(
            [*command, "serve", "--port", "0", "--no-browser", *options],
            env={**os.environ, "SOLARA_ASSETS_CDN": cdn},
            stderr=subprocess.PIPE,
            text=True,
        )
        try:
            log = []
            for line in process.stderr:
                log.append(line)
                if address := re.search(r"running at (http\S+)/ ", line):
                    break
            else:
                pytest.fail("The server did not start:\n" + "".join(log))
            threading.Thread(target=log.extend, args=[process.stderr], daemon=True).start()
            yield Server(address[1], process, log)
        finally:
            process.terminate()
            process.wait(30)
        assert not asked
        assert "Traceback" not in "".join(log), "".join(log)


@pytest.fixture(scope="session")
def start_server():
    """For a test that needs a server with options of its own: `with start_server("--flag") as server`."""
    return running_server


@pytest.fixture(scope="session")
def server_url():
    """Without a slash at the end."""
    with running_server() as server:
        yield server.url


@pytest.fixture(scope="session")
def browser():
    names = (os.environ.get("INNOLAB_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(
            executable_path=next(filter(None, map(shutil.which, names)), None)
        )
        yield chromium
        chromium.close()


@pytest.fixture
def new_page(browser):
    """Opens a page as a new visitor. Options are those of Playwright's `new_context`."""
    contexts, problems = [], []

    def check_request(request):
        address = urlsplit(request.url)
        if address.scheme not in ("blob", "data") and address.hostname not in ("localhost", "127.0.0.1"):
            problems.append(f"outside request: {request.url}")

    def check_failure(request):
        if "ERR_ABORTED" not in request.failure:  # which only means that the page moved on
            problems.append(f"failed request: {request.url} {request.failure}")

    def open_page(**options):
        contexts.append(browser.new_context(**{"viewport": {"width": 1366, "height": 768}, **options}))
        page = contexts[-1].new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.on("request", check_request)
        page.on("requestfailed", check_failure)
        page.on(
            "response", lambda reply: reply.status >= 400 and problems.append(f"{reply.status}: {reply.url}")
        )
        page.on("console", lambda message: message.type == "error" and problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(error.stack))
        page.problems = problems  # a test that causes one on purpose removes it
        return page

    yield open_page
    found = list(problems)
    for context in contexts:
        for page in context.pages:
            page.goto("about:blank")  # says goodbye, so that the server frees the tab
        context.close()
    assert not found


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def lab(page, server_url):
    return Dashboard(page, server_url)

"""Starts the dashboard: offline, with telemetry off, and on loopback unless told otherwise."""

import errno
import gc
import os
import socket
import threading
import time
import warnings
import webbrowser
from collections.abc import Callable, Iterable
from pathlib import Path

from ..models import InputError
from .hosting import MAX_REQUESTS, MAX_TABS, Hosting, own_addresses
from .resources import WEB

DEFAULT_PORT = 8765
LESSONS_VARIABLE = "INNOLAB_LESSONS"
QUIET_SECONDS = 8
"""The workers load the other models once no page has been loading for this long."""

SOLARA_SETTINGS = {
    "SOLARA_APP": "innolab.server.app",
    "SOLARA_MODE": "production",
    "SOLARA_ASSETS_PROXY": "true",
    "SOLARA_ASSETS_FONTAWESOME_ENABLED": "false",
    "SOLARA_ASSETS_EXTRA_LOCATIONS": str(WEB / "shell"),
    "SOLARA_TELEMETRY_MIXPANEL_ENABLE": "false",
    "SOLARA_THEME_SHOW_BANNER": "false",
    "SOLARA_THEME_LOADER": "plain",
    "SOLARA_THEME_TITLE": "innolab",
}


def serve(
    host: str = "127.0.0.1",
    port: int | None = None,
    *,
    open_browser: bool = True,
    root_path: str = "",
    lessons: Path | None = None,
    say: Callable[[str], None] = print,
    models: Iterable[str] = (),
    allowed_hosts: Iterable[str] = (),
    max_tabs: int = MAX_TABS,
    max_requests: int = MAX_REQUESTS,
) -> None:
    """Serve until interrupted. With no `port`, take the first free one from 8765 on.

    `models` are files with models of the host's own.
    """
    hosting = Hosting(host, allowed_hosts, max_tabs, max_requests)
    root_path = "/" + root_path.strip("/") if root_path.strip("/") else ""
    _configure(root_path)
    if hosting.loopback and not root_path and not hosting.allowed_hosts:
        os.environ.setdefault("SOLARA_SERVER_HTTP_GZIP", "false")  # it would only delay the first page
    own_ids = [_watch(path) for path in models]
    if lessons:
        _offer_lessons(lessons)
    listener = _listen(host, port)

    import uvicorn

    from .pool import shared_pool
    from .site import Site

    site = Site(hosting)
    config = uvicorn.Config(
        site,
        log_level="warning",
        timeout_graceful_shutdown=2,
        ws_per_message_deflate=False,  # frames are packed numbers: compressing them costs more than it saves
        ws_max_size=64 * 2**20,
    )
    server = uvicorn.Server(config)

    def announce() -> None:
        while not server.started:
            time.sleep(0.05)
        gc.freeze()  # what has been imported stays for good, so collections need not search it
        gc.enable()
        address = _announce(hosting, f":{listener.getsockname()[1]}{root_path}/", say)
        if open_browser:
            address += own_ids[0] if len(own_ids) == 1 else ""
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        time.sleep(QUIET_SECONDS)
        while time.monotonic() - site.last_page_at < QUIET_SECONDS:  # a model's page does not wait for this
            time.sleep(1)
        if not server.should_exit:
            shared_pool().warm()

    threading.Thread(target=announce, daemon=True).start()
    try:
        server.run(sockets=[listener])
    except KeyboardInterrupt:
        pass
    finally:
        shared_pool().close()


def _announce(hosting: Hosting, suffix: str, say: Callable[[str], None]) -> str:
    """Says where the dashboard is, and returns its address on this machine."""
    name = f"[{hosting.host}]" if ":" in hosting.host else hosting.host
    if hosting.everywhere or name == "127.0.0.1":
        name = "localhost"
    say(f"innolab is running at http://{name}{suffix} (Ctrl-C stops it)")
    for address in own_addresses() if hosting.everywhere else ():
        say(f"Students on your network can open http://{address}{suffix}")
    return f"http://{name}{suffix}"


def _configure(root_path: str) -> None:
    """Solara reads these once, when it is imported."""
    os.environ.update(SOLARA_SETTINGS, SOLARA_ROOT_PATH=root_path)
    # A tab that vanishes without a goodbye (a closed lid, lost Wi-Fi) keeps its page for this long.
    os.environ.setdefault("SOLARA_KERNEL_CULL_TIMEOUT", "30m")
    warnings.filterwarnings("ignore", message=r"(?s).*samesite=none")  # advice on a cookie that we do not use


def _watch(path: str) -> str:
    from . import reloading

    return reloading.watch(path)


def _offer_lessons(folder: Path) -> None:
    from .lesson_files import load_lessons

    load_lessons(folder)  # so that a mistake in a lesson is reported now, to the teacher
    os.environ[LESSONS_VARIABLE] = str(folder.resolve())


def _listen(host: str, port: int | None) -> socket.socket:
    if port is not None and not 0 <= port <= 65535:
        raise InputError(f"The port cannot be {port}: it must be from 0 to 65535.")
    for candidate in range(DEFAULT_PORT, DEFAULT_PORT + 20) if port is None else [port]:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.socket(family, socket.SOCK_STREAM, socket.IPPROTO_TCP)
        # Nagle's delay would hold back each reply. Connections inherit this; on Windows asyncio leaves it on.
        listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if os.name == "posix":
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            if host == "::":  # the addresses that students are given are IPv4
                listener.setsockopt(socket.IPPROTO_IPV6, socket.IPV6_V6ONLY, 0)
            listener.bind((host, candidate))
            listener.listen(256)
        except OSError as error:
            listener.close()
            if error.errno != errno.EADDRINUSE:
                cause = error.strerror or error
                raise InputError(
                    f"Cannot listen on {host}:{candidate} ({cause}): check --host and --port."
                ) from None
        else:
            return listener
    raise InputError(
        f"Port {port or DEFAULT_PORT} is in use: stop what is using it, or choose another with --port."
    )

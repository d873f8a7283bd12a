"""Stands before the site, and turns away what `hosting.py` does not allow with a page that says why."""

import asyncio
import html
import re
from collections import OrderedDict
from functools import partial

from starlette.datastructures import Headers
from starlette.responses import HTMLResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocket

from .hosting import Allowance, Hosting

SERVER_FULL = 1013
"""The code with which a websocket is closed beyond the limit on tabs."""
MESSAGES_A_SECOND = 200
FILE_SHARE = 0.1
"""Of a request: what a script, font or picture counts for, as a first visit needs some twenty."""
RETRY_SECONDS = 15
_MOST_ADDRESSES = 10_000
_FILES = ("/static/", "/_solara/", "/jupyter/", "/_room/", "/readyz", "/favicon.ico")
_TAB_SOCKETS = ("/jupyter/", "/_room/live")

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
<title>{title} · innolab</title>
<main style="max-width: 34em; margin: 15vh auto; padding: 0 20px; font: 18px/1.5 system-ui, sans-serif">
<h1>{title}</h1>
<p>{text}</p>
</main>
</html>
"""


def notice(status: int, title: str, text: str, *, retry: bool = False) -> HTMLResponse:
    """A page that needs nothing else from the server. With `retry` it reloads by itself."""
    headers = {"Cache-Control": "no-store"}
    if retry:
        headers |= {"Retry-After": str(RETRY_SECONDS), "Refresh": str(RETRY_SECONDS)}
        text += f" This page tries again every {RETRY_SECONDS} seconds."
    words = re.sub(r"--[a-z-]+", r'<code style="white-space: nowrap">\g<0></code>', html.escape(text))
    return HTMLResponse(_PAGE.format(title=html.escape(title), text=words), status, headers)


def inner_path(scope: Scope) -> str:
    return scope["path"].removeprefix(scope.get("root_path", ""))


def is_page(scope: Scope) -> bool:
    return scope["type"] == "http" and not inner_path(scope).startswith(_FILES)


def is_room(scope: Scope) -> bool:
    """A room's address is its number, which no model's id can be."""
    return inner_path(scope).startswith("/_room/") or inner_path(scope).strip("/").isdecimal()


class Guard:
    def __init__(self, app: ASGIApp, hosting: Hosting) -> None:
        self.app, self.hosting = app, hosting
        self.tabs = 0
        self._allowances: OrderedDict[str, Allowance] = OrderedDict()

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        refusal = self._refusal(scope)
        if scope["type"] == "http":
            await (refusal or self.app)(scope, receive, send)
        elif refusal or not self.hosting.is_own_page(Headers(scope=scope)):
            await WebSocket(scope, receive, send).close()  # before it is accepted, this answers 403
        else:
            await self._connect(scope, partial(_paced, receive, Allowance(5 * MESSAGES_A_SECOND, 5)), send)

    def _refusal(self, scope: Scope) -> HTMLResponse | None:
        hosting, headers = self.hosting, Headers(scope=scope)
        if not hosting.knows_name(headers, sub_path=bool(scope.get("root_path"))):
            text = (
                f"This server does not answer as “{headers['host'][:100]}”. If that is its name behind a "
                "proxy, start it with --allow-host and that name."
            )
            return notice(403, "Unknown host name", text)
        is_file = scope["type"] == "http" and not is_page(scope)
        if not self._allowance(scope).take(FILE_SHARE if is_file else 1):
            text = (
                f"Your address has sent more than {hosting.max_requests:,} requests a minute. "
                "Whoever runs the server can raise that limit with --max-requests."
            )
            return notice(429, "Too many requests", text, retry=True)
        if self.tabs >= hosting.max_tabs and is_page(scope) and not is_room(scope):  # voting takes no place
            text = (
                f"It has reached its limit on open tabs, which is {hosting.max_tabs:,}. Close any that you "
                "do not need. Whoever runs the server can raise the limit with --max-tabs."
            )
            return notice(503, "The server is full", text, retry=True)
        return None

    def _allowance(self, scope: Scope) -> Allowance:
        address = (scope.get("client") or [""])[0]
        self._allowances.setdefault(address, Allowance(self.hosting.max_requests, 60))
        self._allowances.move_to_end(address)
        if len(self._allowances) > _MOST_ADDRESSES:
            self._allowances.popitem(last=False)
        return self._allowances[address]

    async def _connect(self, scope: Scope, receive: Receive, send: Send) -> None:
        is_tab = inner_path(scope).startswith(_TAB_SOCKETS)
        if is_tab and self.tabs >= self.hosting.max_tabs:
            socket = WebSocket(scope, receive, send)
            await socket.accept()  # a page learns the reason only of a socket that was open
            await socket.close(SERVER_FULL, "The server is full")
            return
        self.tabs += is_tab
        try:
            await self.app(scope, receive, send)
        finally:
            self.tabs -= is_tab


async def _paced(receive: Receive, allowance: Allowance) -> Message:
    """Messages that come too fast wait their turn."""
    while not allowance.take():
        await asyncio.sleep(1 / MESSAGES_A_SECOND)
    return await receive()

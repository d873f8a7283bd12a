"""The ASGI application: Solara's behind the guard, reachable with or without the sub-path in front."""

import asyncio
import hashlib
import time
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import solara.server.starlette  # first: `patch` cannot be imported before it
from solara.server import kernel_context, patch, server, settings
from starlette.datastructures import QueryParams
from starlette.types import Receive, Scope, Send

from .guard import Guard, inner_path, is_page, is_room
from .hosting import Hosting
from .resources import WEB
from .room.routes import room_app


class _NoEvents:
    """Stands in for IPython's event hooks, which have no listeners on a server."""

    def trigger(self, *_: object) -> None:
        pass

    register = unregister = trigger


def _installed_file(folder: Path, path: str) -> Path:
    """Solara's own would download a file that it lacks, and delete a folder that a visitor names."""
    file = folder / path
    if Path(path).anchor or ".." in Path(path).parts or not file.is_file():
        raise FileNotFoundError(path)
    return file


# Solara builds a `MagicMock` for those hooks at every message, which costs as much as a frame's economics.
patch.mock = SimpleNamespace(MagicMock=_NoEvents)  # type: ignore[assignment]
solara.server.starlette.get_path = _installed_file  # type: ignore[assignment]
# Solara's template reads the browser's storage before it runs `custom.js`, and stops if that is blocked.
_first_script = f"<script>{(WEB / 'shell' / 'tab.js').read_text(encoding='utf-8')}</script>"
server.read_root = partial(server.read_root, render_kwargs={"pre_rendered_metas": _first_script})


class Site:
    def __init__(self, hosting: Hosting) -> None:
        self.last_page_at = 0.0
        self._hosting = hosting
        self._rooms = room_app(hosting)
        self._guard = Guard(self._route, hosting)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Some proxies strip the sub-path and some pass it on. Solara wants it there, named as the root."""
        if scope["type"] == "lifespan":
            return await solara.server.starlette.app(scope, receive, send)
        if root := settings.main.root_path:
            path = scope["path"]
            inside = path.removeprefix(root) if f"{path}/".startswith(f"{root}/") else path
            scope = {**scope, "root_path": root, "path": root + (inside or "/")}
        await self._guard(scope, receive, send)

    async def _route(self, scope: Scope, receive: Receive, send: Send) -> None:
        if is_page(scope):
            self.last_page_at = time.monotonic()
        if is_room(scope):
            return await self._rooms(scope, receive, send)
        if scope["type"] == "websocket":
            scope = _with_tab_as_session(scope)
            await self._drop_vanished_pages()
        await solara.server.starlette.app(scope, receive, send)

    async def _drop_vanished_pages(self) -> None:
        """Solara waits for any number of pages that have lost their connection, each with its memory."""
        vanished = [
            context
            for context in list(kernel_context.contexts.values())
            if set(context.page_status.copy().values()) == {kernel_context.PageStatus.DISCONNECTED}
        ]
        if len(vanished) > self._hosting.max_tabs:
            await asyncio.to_thread(vanished[0].close)


def _with_tab_as_session(scope: Scope) -> Scope:
    """Solara reads its session from a cookie, which tabs share and a frame on another site may lack."""
    tab = QueryParams(scope["query_string"]).get("tab") or inner_path(scope)
    cookie = f"{server.COOKIE_KEY_SESSION_ID}={hashlib.sha256(tab.encode()).hexdigest()[:32]}"
    headers = [header for header in scope["headers"] if header[0] != b"cookie"]
    return {**scope, "headers": [*headers, (b"cookie", cookie.encode())]}


site = Site(Hosting("0.0.0.0"))
"""For another ASGI server. Where that listens is not known here, so any host name is answered."""

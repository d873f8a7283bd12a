"""A room's addresses. They need no Solara, so a phone joins with two small requests."""

import hashlib
import html
from collections.abc import Callable
from functools import cache, partial

from starlette.applications import Starlette
from starlette.middleware import Middleware
from starlette.middleware.gzip import GZipMiddleware
from starlette.requests import Request
from starlette.responses import HTMLResponse, Response
from starlette.routing import Route, WebSocketRoute

from ..guard import notice
from ..hosting import Hosting
from ..resources import WEB, live_css, live_script, script
from .live_socket import live_socket
from .room import NoRoomError, rooms
from .sockets import room_socket


def _text(*names: str) -> str:
    return "\n".join((WEB / name).read_text(encoding="utf-8") for name in names)


_FILES: dict[str, Callable[[], str]] = {
    "student.js": partial(script, "room/student.js"),
    "teacher.js": partial(script, "room/teacher.js"),
    "teacher.css": partial(_text, "room/room.css", "room/teacher.css"),
    "live.js": live_script,
    "live.css": live_css,
}


@cache
def _file(name: str) -> tuple[bytes, str]:
    content = _FILES[name]().encode()
    return content, f'"{hashlib.sha256(content).hexdigest()[:16]}"'


async def _serve_file(request: Request) -> Response:
    name = request.path_params["name"]
    if name not in _FILES:
        return Response(status_code=404)
    content, version = _file(name)
    headers = {"ETag": version, "Cache-Control": "no-cache"}
    if version in request.headers.get("if-none-match", ""):
        return Response(status_code=304, headers=headers)
    kind = "text/css" if name.endswith(".css") else "text/javascript"
    return Response(content, headers=headers, media_type=kind)


@cache
def _student_page(root: str) -> str:
    style = _text("base.css", "room/room.css", "room/student.css")
    return _text("room/student.html").format(root=html.escape(root), style=style, tab=_text("shell/tab.js"))


async def _join(request: Request) -> Response:
    try:
        rooms.find(request.path_params["code"].rstrip("/"))
    except NoRoomError as error:
        return notice(404, "No such room", str(error))
    return HTMLResponse(
        _student_page(request.scope.get("root_path", "")), headers={"Cache-Control": "no-store"}
    )


def room_app(hosting: Hosting) -> Starlette:
    routes = [
        WebSocketRoute("/_room/socket", partial(room_socket, hosting)),
        WebSocketRoute("/_room/live", live_socket),
        Route("/_room/{name}", _serve_file),
        Route("/{code:path}", _join),
    ]
    return Starlette(routes=routes, middleware=[Middleware(GZipMiddleware, compresslevel=4)])

"""The ASGI application: Solara's, reachable with or without the sub-path in front."""

from solara.server import settings
from solara.server.starlette import app
from starlette.types import Receive, Scope, Send


async def site(scope: Scope, receive: Receive, send: Send) -> None:
    """Some proxies strip the sub-path and some pass it on. Solara wants it present, and named as the root."""
    if (root := settings.main.root_path) and scope["type"] != "lifespan":
        path = scope["path"]
        inside = path.removeprefix(root) if f"{path}/".startswith(f"{root}/") else path
        scope = {**scope, "root_path": root, "path": root + (inside or "/")}
    await app(scope, receive, send)

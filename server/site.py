"""The ASGI application: Solara's, reachable with or without the sub-path in front."""

from types import SimpleNamespace

import solara.server.starlette  # first: `patch` cannot be imported before it
from solara.server import patch, settings
from starlette.types import Receive, Scope, Send


class _NoEvents:
    """Stands in for IPython's event hooks, which have no listeners on a server."""

    def trigger(self, *_: object) -> None:
        pass

    register = unregister = trigger


# Solara builds a `MagicMock` for those hooks at every message, which costs as much as a frame's economics.
patch.mock = SimpleNamespace(MagicMock=_NoEvents)  # type: ignore[assignment]


async def site(scope: Scope, receive: Receive, send: Send) -> None:
    """Some proxies strip the sub-path and some pass it on. Solara wants it present, and named as the root."""
    if (root := settings.main.root_path) and scope["type"] != "lifespan":
        path = scope["path"]
        inside = path.removeprefix(root) if f"{path}/".startswith(f"{root}/") else path
        scope = {**scope, "root_path": root, "path": root + (inside or "/")}
    await solara.server.starlette.app(scope, receive, send)

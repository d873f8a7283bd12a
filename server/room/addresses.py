"""Where students can reach a room."""

from typing import Any
from urllib.parse import urlsplit

import segno

from ..hosting import Hosting, is_loopback, own_addresses


def join_addresses(hosting: Hosting, origin: str, path: str) -> dict[str, Any]:
    """`origin` is where the teacher's page is. `local` means that no other device can come in."""
    page = urlsplit(origin)
    on_this_machine = is_loopback(page.hostname or "localhost") or page.hostname in ("0.0.0.0", "::")
    origins = [origin]
    if on_this_machine and hosting.everywhere:
        port = f":{page.port}" if page.port else ""
        origins = [f"http://{address}{port}" for address in own_addresses()]
    return {
        "addresses": [{"url": start + path, "qr": _qr_code(start + path)} for start in origins],
        "local": on_this_machine and not hosting.everywhere,
    }


def _qr_code(url: str) -> str:
    return segno.make_qr(url, error="m").svg_data_uri(light="#fff", omitsize=True)

"""Whom the server answers, and how much: host names, origins, and the limits on tabs and requests."""

import ipaddress
import re
import socket
import time
from collections.abc import Iterable, Mapping
from urllib.parse import urlsplit

from ..models.errors import InputError, quote

MAX_TABS = 500
MAX_REQUESTS = 3000
"""A minute, from one address, which may be a whole lecture hall's."""

_VIRTUAL = re.compile(r"docker|br-|bridge|veth|virbr|vbox|virtualbox|vmnet|vmware|u?tun|wg|tailscale", re.I)
_DEFAULT_PORTS = {"http": 80, "https": 443}


class Hosting:
    """`host` is the address listened on, and `allowed_hosts` are the server's names behind a proxy."""

    def __init__(
        self,
        host: str,
        allowed_hosts: Iterable[str] = (),
        max_tabs: int = MAX_TABS,
        max_requests: int = MAX_REQUESTS,
    ) -> None:
        for option, limit in (("--max-tabs", max_tabs), ("--max-requests", max_requests)):
            if limit < 1:
                raise InputError(f"{option} cannot be {limit}: it must be 1 or more.")
        self.host, self.max_tabs, self.max_requests = host, max_tabs, max_requests
        self.allowed_hosts = {_allowed_name(name) for names in allowed_hosts for name in names.split(",")}
        self.everywhere = host in ("", "0.0.0.0", "::")
        self.loopback = is_loopback(host)

    def knows_name(self, headers: Mapping[str, str], sub_path: bool) -> bool:
        """Whether to answer under this `Host`. Another site can point a name of its own at our address."""
        name, _ = _name_and_port(headers.get("host", "localhost"))
        if is_loopback(name) or _is_address(name) or name in self.allowed_hosts:
            return True
        if self.allowed_hosts:
            return False
        # A page can add the first header to a fetch, but not the second, and neither to a websocket.
        upgrade = "upgrade" in headers.get("connection", "").lower()
        proxied = "x-forwarded-proto" in headers and (upgrade or sub_path)
        return proxied or not self.loopback

    def is_own_page(self, headers: Mapping[str, str]) -> bool:
        """Whether a websocket comes from a page of ours. Only programs leave out the origin."""
        if "origin" not in headers:
            return True
        scheme, _, place = headers["origin"].partition("://")
        name, port = _name_and_port(place)
        if not name or scheme not in _DEFAULT_PORTS:
            return False
        default = _DEFAULT_PORTS[scheme]
        for header in ("host", "x-forwarded-host"):
            own_name, own_port = _name_and_port(headers.get(header, "").partition(",")[0])
            port_dropped = own_port is None and "x-forwarded-proto" in headers  # as by nginx's $host
            if name == own_name and (port_dropped or (port or default) == (own_port or default)):
                return True
        return name in self.allowed_hosts


class Allowance:
    """A bucket that holds `size` and fills from empty in `seconds`."""

    def __init__(self, size: float, seconds: float) -> None:
        self._size, self._rate = size, size / seconds
        self._left, self._counted_at = size, time.monotonic()

    def take(self, amount: float = 1) -> bool:
        now = time.monotonic()
        self._left = min(self._size, self._left + (now - self._counted_at) * self._rate)
        self._counted_at = now
        if self._left < amount:
            return False
        self._left -= amount
        return True


def is_loopback(name: str) -> bool:
    if _is_address(name):
        return ipaddress.ip_address(name).is_loopback
    return name.lower() == "localhost" or name.lower().endswith(".localhost")


def own_addresses() -> list[str]:
    """This machine's addresses on its networks, the likeliest to reach phones first; or else its name."""
    import psutil

    down = {name for name, state in psutil.net_if_stats().items() if not state.isup}
    interfaces = sorted(psutil.net_if_addrs().items(), key=lambda named: bool(_VIRTUAL.match(named[0])))
    found = [
        address.address
        for name, addresses in interfaces
        for address in addresses
        if name not in down
        and address.family == socket.AF_INET
        and not address.address.startswith(("127.", "169.254."))
    ]
    return found or [socket.gethostname()]


def _is_address(name: str) -> bool:
    try:
        ipaddress.ip_address(name)
    except ValueError:
        return False
    return True


def _name_and_port(place: str) -> tuple[str, int | None]:
    """The name is empty if `place` cannot be read."""
    try:
        parts = urlsplit(f"//{place.strip()}")
        return "" if "@" in place else (parts.hostname or "").rstrip("."), parts.port
    except ValueError:
        return "", None


def _allowed_name(text: str) -> str:
    """People paste whole addresses."""
    name, _ = _name_and_port(text.rpartition("://")[2])
    if not (re.fullmatch(r"[\w-]{1,63}(\.[\w-]{1,63})*", name) or _is_address(name)):
        raise InputError(f"--allow-host cannot be {quote(text)}: give a name such as lab.example.edu.")
    return name.encode("idna").decode()

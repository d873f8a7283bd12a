"""The guards before the site, tried in memory, and the listener and its addresses."""

import socket
from types import SimpleNamespace

import psutil
import pytest
from anyio.from_thread import start_blocking_portal
from starlette.responses import PlainTextResponse
from starlette.testclient import TestClient
from starlette.websockets import WebSocket, WebSocketDisconnect

from innolab.models import InputError
from innolab.server import guard, hosting, launch, visits
from innolab.server.guard import Guard
from innolab.server.hosting import Hosting
from innolab.server.room.addresses import join_addresses

TAB = "/jupyter/api/kernels/1/channels"
NGINX = {"host": "lab.example.edu", "x-forwarded-proto": "https", "connection": "upgrade"}


async def echo(scope, receive, send):
    if scope["type"] == "http":
        return await PlainTextResponse("served")(scope, receive, send)
    connection = WebSocket(scope, receive, send)
    await connection.accept()
    async for text in connection.iter_text():
        await connection.send_text(text)


def client(host="127.0.0.1", root_path="", **options):
    app = Guard(echo, Hosting(host, **options))
    return TestClient(app, root_path=root_path, headers={"host": "localhost:8765"})


def connects(visitor, **headers):
    try:
        with visitor.websocket_connect(TAB, headers=headers) as connection:
            connection.send_text("hello")
            return connection.receive_text() == "hello"
    except WebSocketDisconnect:
        return False


@pytest.mark.parametrize(
    "name", ["localhost:8765", "LOCALHOST", "127.0.0.1:1", "[::1]:8765", "lab.localhost"]
)
def test_loopback_answers_to_its_own_names(name):
    assert client().get("/", headers={"host": name}).text == "served"
    assert connects(client(), host=name, origin=f"http://{name}")


@pytest.mark.parametrize(
    "name", ["other.example", "localhost.example", "127.0.0.1.example", "a@localhost", "<b>"]
)
def test_loopback_refuses_other_names(name):
    page = client().get("/", headers={"host": name})
    assert page.status_code == 403 and "--allow-host" in page.text and "<b>" not in page.text
    assert not connects(client(), host=name, origin=f"http://{name}")
    assert client().get("/", headers={"host": name, "x-forwarded-proto": "http"}).status_code == 403
    assert client("0.0.0.0").get("/", headers={"host": name}).text == "served"


@pytest.mark.parametrize("origin", ["http://other.example", "http://localhost:9000", "null", "", "http://["])
@pytest.mark.parametrize("host", ["127.0.0.1", "0.0.0.0"])
def test_websockets_from_another_origin_are_refused(host, origin):
    assert not connects(client(host), origin=origin)


@pytest.mark.parametrize("root_path", ["/innolab", ""])
def test_the_documented_nginx_needs_no_option(root_path):
    proxied = client(root_path=root_path)
    assert proxied.get(f"{root_path}/", headers=NGINX).text == "served"
    assert connects(proxied, **NGINX, origin="https://lab.example.edu")
    assert not connects(proxied, **NGINX, origin="https://other.example")


def test_allowed_hosts_are_the_only_names():
    visitor = client(allowed_hosts=["https://Lab.example.edu/innolab/"])
    assert visitor.get("/", headers={"host": "lab.example.edu:8443"}).text == "served"
    assert connects(visitor, host="127.0.0.1:8765", origin="https://lab.example.edu")  # Host was rewritten
    assert visitor.get("/", headers={**NGINX, "host": "other.example"}).status_code == 403


@pytest.mark.parametrize(
    ("options", "named"),
    [
        ({"allowed_hosts": ["*"]}, "--allow-host"),
        ({"max_tabs": 0}, "--max-tabs"),
        ({"max_requests": -1}, "--max-requests"),
    ],
)
def test_bad_options_are_named(options, named):
    with pytest.raises(InputError, match=named):
        Hosting("127.0.0.1", **options)


def test_a_full_server_says_so_until_a_tab_closes():
    visitor = client(max_tabs=1)
    with visitor.websocket_connect(TAB):
        page = visitor.get("/islands")
        assert page.status_code == 503 and "--max-tabs" in page.text and page.headers["retry-after"]
        with visitor.websocket_connect(TAB) as second:
            assert second.receive()["code"] == guard.SERVER_FULL
        assert visitor.get("/static/assets/favicon.svg").text == visitor.get("/48213").text == "served"
    assert visitor.get("/islands").text == "served"


def test_too_many_requests_are_refused_for_a_while(monkeypatch):
    clock = SimpleNamespace(monotonic=lambda: 0)
    monkeypatch.setattr(hosting, "time", clock)
    visitor = client(max_requests=3)
    assert [visitor.get("/").status_code for _ in range(4)] == [200, 200, 200, 429]
    assert "--max-requests" in visitor.get("/").text and not connects(visitor)
    assert TestClient(visitor.app, "http://localhost", client=("127.0.0.2", 1)).get("/").text == "served"
    clock.monotonic = lambda: 20
    assert [visitor.get("/").status_code for _ in range(2)] == [200, 429]


def test_a_hall_behind_one_address_meets_no_limit(monkeypatch):
    monkeypatch.setattr(hosting, "time", SimpleNamespace(monotonic=lambda: 0))
    served = []

    async def count(scope, receive, send):
        served.append(scope["path"])

    async def arrive_and_reload():
        app = Guard(count, Hosting("0.0.0.0"))
        for kind, path in [("http", "/islands"), *[("http", "/static/a.js")] * 25, ("websocket", TAB)] * 600:
            await app({"type": kind, "path": path, "headers": [], "client": ("127.0.0.1", 1)}, None, None)

    with start_blocking_portal() as loop:  # this thread may be running Playwright's
        loop.call(arrive_and_reload)
    assert served.count(TAB) == 600


def test_connections_inherit_no_delay():
    with launch._listen("127.0.0.1", 0) as listener, socket.create_connection(listener.getsockname()):
        accepted, _ = listener.accept()
        with accepted:
            assert accepted.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)


@pytest.fixture
def interfaces(monkeypatch):
    addresses = {
        "lo": "127.0.0.1",
        "docker0": "198.51.100.1",
        "eth0": "203.0.113.9",
        "eth1": "169.254.3.4",
        "wlan0": "192.0.2.17",
    }
    six = SimpleNamespace(family=socket.AF_INET6, address="2001:db8::1")
    listed = {
        name: [SimpleNamespace(family=socket.AF_INET, address=ip), six] for name, ip in addresses.items()
    }
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: listed)
    monkeypatch.setattr(
        psutil, "net_if_stats", lambda: {name: SimpleNamespace(isup=name != "eth0") for name in listed}
    )
    return listed


def announced(host):
    lines = []
    launch._announce(Hosting(host), ":8765/lab/", lines.append)
    return lines


def test_the_addresses_printed_for_students(interfaces):
    assert announced("0.0.0.0") == [
        "innolab is running at http://localhost:8765/lab/ (Ctrl-C stops it)",
        "Students on your network can open http://192.0.2.17:8765/lab/",
        "Students on your network can open http://198.51.100.1:8765/lab/",
    ]
    assert announced("127.0.0.1") == announced("0.0.0.0")[:1]
    assert announced("::1") == ["innolab is running at http://[::1]:8765/lab/ (Ctrl-C stops it)"]
    interfaces.clear()
    assert announced("::")[1] == f"Students on your network can open http://{socket.gethostname()}:8765/lab/"


@pytest.mark.parametrize(
    ("host", "origin", "first", "local"),
    [
        ("127.0.0.1", "http://localhost:8765", "http://localhost:8765", True),
        ("0.0.0.0", "http://localhost:8765", "http://192.0.2.17:8765", False),
        ("0.0.0.0", "http://lectern:8765", "http://lectern:8765", False),
        ("127.0.0.1", "https://lab.example.edu", "https://lab.example.edu", False),
    ],
)
def test_the_address_on_the_projector(interfaces, host, origin, first, local):
    found = join_addresses(Hosting(host), origin, "/48213")
    assert (found["addresses"][0]["url"], found["local"]) == (f"{first}/48213", local)


def test_a_departed_tab_is_kept_for_a_while_and_then_closed(monkeypatch):
    monkeypatch.setattr(visits, "MAX_DEPARTED", 1)
    register, closed = visits.Visits(), []
    for tab in ("first", "second", "second"):
        visit = register.arrive(tab)
        visit.kept("run", lambda tab=tab: [tab], closed.append).append("played")
        register.leave(visit)
    assert closed == [["first", "played"]]
    monkeypatch.setattr(visits, "KEEP_SECONDS", -1)
    register.arrive("third")
    assert closed[1:] == [["second", "played", "played"]]

"""A scenario as the address of its page.

    /islands?v=1&seed=3&path_dependence=0.3&at100.signal_decay=0.5&t=250

`at100.` marks a change at period 100, and `t` is the period to open at. `preset=` and `reading=` may stand
for their values. Entries that begin with `pin.` give a pinned run in the same way, and the `VIEWS` and
those that begin with `view.` say what the page shows. A scenario too large or too irregular for that, such
as one that carries a table, is compressed into the part after `#z=`, which browsers do not send to servers
or proxies and so may be long.
"""

import base64
import binascii
import json
import re
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import parse_qsl, unquote, urlencode, urlsplit

from ...models import get_model
from ...models.core import Change, InputError, quote
from ...models.registry import Ref
from ...models.typed import write
from .scenario import FORMAT, Scenario, check_format

MAX_LINK = 1_000_000
"""Characters. Chromium opens addresses of up to two million."""
MAX_UNPACKED = 16_000_000
VIEWS = ("embed", "room", "split", "map", "chart")
_PIN, _VIEW = "pin.", "view."
_LONGEST_READABLE = 1500
_CHANGE = re.compile(r"at(\d{1,9})\.(.+)")
_TRACKING = re.compile(r"utm_\w+|fbclid|gclid|msclkid|authuser|usp")  # added by mail and chat programs


@dataclass(frozen=True)
class Link:
    scenario: Scenario
    period: int = 0
    lesson: str = ""
    pin: Scenario | None = None
    view: Mapping[str, str] = field(default_factory=dict)


def to_link(
    scenario: Scenario,
    period: int = 0,
    lesson: str = "",
    pin: Scenario | None = None,
    view: Mapping[str, str] | None = None,
) -> str:
    """The path and query that replay `scenario`, or an `InputError` if it is too large for an address."""
    query, packed = [f"v={FORMAT}"], []
    for prefix, key, one in (("", "z", scenario), (_PIN, "pin", pin)):
        if one and (readable := _readable(one, prefix)):
            query.append(readable)
        elif one:
            data = zlib.compress(json.dumps(one.to_dict(), separators=(",", ":")).encode())
            packed.append(f"{key}={base64.urlsafe_b64encode(data).decode().rstrip('=')}")
    pairs: list[tuple[str, Any]] = [pair for pair in (("t", period), ("lesson", lesson)) if pair[1]]
    plain = _plain_views(scenario.ref)
    pairs += [(name if name in plain else _VIEW + name, value) for name, value in (view or {}).items()]
    query += [urlencode([pair], safe=",:") for pair in pairs]
    link = f"/{scenario.model}?{'&'.join(query)}{'#' * bool(packed)}{'&'.join(packed)}"
    if len(link) > MAX_LINK:
        raise InputError("This scenario is too large for a link: share its scenario file instead.")
    return link


def from_link(address: str) -> Link:
    """Read a whole address, or only its path onwards."""
    if len(address) > MAX_LINK + 1000:
        raise InputError(f"The link is longer than {MAX_LINK:,} characters: share a scenario file instead.")
    try:
        parts = urlsplit(address.strip())
        pairs = parse_qsl(parts.query.replace("&amp;", "&"), keep_blank_values=True, max_num_fields=5000)
    except ValueError:
        raise InputError("The link cannot be read as an address. Copy it again, whole.") from None
    model = unquote(parts.path.rstrip("/").rpartition("/")[2])
    entries = _without_repeats(pairs)
    check_format(_whole_number("v", entries.pop("v", str(FORMAT))))
    period, lesson = _whole_number("t", entries.pop("t", "0")), entries.pop("lesson", "")
    view = _take(entries, _VIEW) | {
        name: entries.pop(name) for name in _plain_views(model) if name in entries
    }
    packed = dict(part.split("=", 1) for part in parts.fragment.split("&") if "=" in part)
    pinned = _take(entries, _PIN)
    pin = _scenario(model, pinned, packed.get("pin")) if pinned or "pin" in packed else None
    return Link(_scenario(model, entries, packed.get("z")), period, lesson, pin, view)


def _plain_views(model: Ref) -> list[str]:
    """A model of one's own may have a parameter of the same name."""
    return [name for name in VIEWS if name not in get_model(model).Params.specs()]


def _take(entries: dict[str, str], prefix: str) -> dict[str, str]:
    return {name.removeprefix(prefix): entries.pop(name) for name in list(entries) if name.startswith(prefix)}


def _scenario(model: str, entries: dict[str, str], packed: str | None) -> Scenario:
    if packed is not None:
        scenario = Scenario.from_dict(_unpack(packed))
        if scenario.model != model or entries:
            raise InputError("The two halves of the link do not belong together. Copy it again, whole.")
        return scenario
    seed, preset, reading = entries.pop("seed", 1), entries.pop("preset", None), entries.pop("reading", None)
    changes = [
        (_CHANGE.fullmatch(name), entries.pop(name)) for name in list(entries) if _CHANGE.fullmatch(name)
    ]
    made = [Change(int(match[1]), {match[2]: value}) for match, value in changes if match]
    return Scenario.of(model, entries, seed, made, preset, reading)


def _readable(scenario: Scenario, prefix: str) -> str | None:
    entries = [("seed", scenario.seed), *scenario.values.items()]
    entries += [(f"at{c.period}.{name}", value) for c in scenario.changes for name, value in c.values.items()]
    if any(isinstance(value, tuple) and not _is_short_vector(value) for _, value in entries):
        return None
    query = urlencode([(prefix + name, write(value)) for name, value in entries], safe=",")
    return query if len(query) <= _LONGEST_READABLE else None


def _is_short_vector(value: tuple[Any, ...]) -> bool:
    return 0 < len(value) <= 50 and isinstance(value[0], int | float)


def _without_repeats(pairs: list[tuple[str, str]]) -> dict[str, str]:
    entries: dict[str, str] = {}
    for name, value in pairs:
        if not _TRACKING.fullmatch(name) and entries.setdefault(name, value) != value:
            raise InputError(f"The link gives {quote(name)} two different values: remove one.")
    return entries


def _whole_number(name: str, text: str) -> int:
    if not (text.isdecimal() and len(text) < 10):
        raise InputError(f"The link's {name} cannot be {quote(text)}: it must be a whole number.")
    return int(text)


def _unpack(text: str) -> dict[str, Any]:
    damaged = InputError("The link is damaged or cut short. Copy it again, whole.")
    try:
        stream = zlib.decompressobj()
        raw = stream.decompress(base64.urlsafe_b64decode(text + "=" * (-len(text) % 4)), MAX_UNPACKED)
        data = json.loads(raw) if stream.eof else None
    except (binascii.Error, zlib.error, ValueError, RecursionError):
        raise damaged from None
    if stream.unconsumed_tail:
        raise InputError(
            f"The link unpacks to more than {MAX_UNPACKED // 10**6} MB, which no scenario needs."
        )
    if not isinstance(data, dict):
        raise damaged
    return data

"""The API page, from the docstrings of the public names."""

import inspect
import re
from collections.abc import Iterator
from importlib import import_module
from typing import Any

MODULES = (
    "innolab.models",
    "innolab.models.core",
    "innolab.models.core.views",
    "innolab.experiments",
    "innolab.server",
)
OPENING = "# Python API\n\n`python docs/refresh.py` writes this page from the docstrings.\n"


def api_page() -> str:
    parts, done = [OPENING], set()
    for name in MODULES:
        module = import_module(name)
        parts.append(f"## `{name}`\n\n{_prose(module).partition(chr(10))[0]}\n")
        own = [each for each, thing in vars(module).items() if getattr(thing, "__module__", "") == name]
        for public in getattr(module, "__all__", own):
            thing = getattr(module, public)
            if (
                (inspect.isclass(thing) or inspect.isfunction(thing))
                and public[0] != "_"
                and thing not in done
            ):
                done.add(thing)
                parts.extend(_entry(public, thing))
    return "\n".join(parts)


def _entry(name: str, thing: Any) -> Iterator[str]:
    yield f"### `{name}`\n"
    lines = [f"{name}{_signature(thing)}"] if _signature(thing) else []
    lines += [""] * bool(lines and _prose(thing)) + _prose(thing).splitlines()
    if lines:
        yield "```text\n" + "\n".join(lines) + "\n```\n"
    members = []
    for member, value in vars(thing).items() if inspect.isclass(thing) else ():
        function = getattr(value, "fget", None) or getattr(value, "__func__", value)
        if member[0] != "_" and inspect.isfunction(inspect.unwrap(function)) and function.__doc__:
            call = "" if isinstance(value, property) else _signature(function)
            summary = " ".join(_prose(function).partition("\n\n")[0].split())
            members.append(f"- `{member}{call}`: {summary}")
    if members:
        yield "\n".join(members) + "\n"


def _prose(thing: Any) -> str:
    """Its own docstring: not a parent's, nor one that `dataclass` made up."""
    text = inspect.cleandoc(thing.__doc__ or "")
    return "" if text.startswith(f"{thing.__name__}(") else text


def _signature(thing: Any) -> str:
    """Names and plain defaults, which read the same under every version of Python and of the libraries."""
    if inspect.isclass(thing):
        thing = vars(thing).get("__init__")
    if not callable(thing):
        return ""
    plain = [
        each.replace(annotation=each.empty)
        for each in inspect.signature(thing).parameters.values()
        if each.name not in ("self", "cls")
    ]
    return re.sub(r"<[^<>]*>", "...", str(inspect.Signature(plain)))

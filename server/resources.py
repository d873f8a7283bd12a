"""Our own front-end files."""

import json
import posixpath
import re
from functools import cache
from importlib.resources import files
from pathlib import Path

ASSETS = Path(str(files("innolab.assets")))
WEB = ASSETS / "web"
_IMPORT = re.compile(r'(?<= from ")\.[\w./]+\.js(?=";$)', re.MULTILINE)


def _join(paths: list[Path]) -> str:
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)


@cache
def page_css() -> str:
    """`base.css`, then each page's own sheet."""
    return _join(sorted(WEB.glob("*.css"), key=lambda path: (path.name != "base.css", path.name)))


@cache
def live_css() -> str:
    return _join([WEB / "base.css", *sorted((WEB / "live").glob("*.css"))])


@cache
def live_script() -> str:
    return script("live/main.js")


def script(entry: str) -> str:
    """A module of `assets/web` with all that it imports, as one text with the same default export.

    A widget's code has no address for relative imports to start from, in a notebook or in a saved page.
    So `loader.js` gives each module an address in the browser's memory. Imports may not form a circle.
    """
    modules: dict[str, str] = {}  # each after those that it imports

    def add(name: str, importers: tuple[str, ...] = ()) -> str:
        if name in importers:
            raise ValueError(f"These modules import each other in a circle: {', '.join(importers)}.")
        if name not in modules:
            folder = posixpath.dirname(name)
            modules[name] = _IMPORT.sub(
                lambda match: add(posixpath.normpath(f"{folder}/{match[0]}"), (*importers, name)),
                _join([WEB / name]),
            )
        return f"innolab:{name}"

    add(entry)
    return f"{_join([WEB / 'loader.js'])}\nexport default (await load({json.dumps(modules)})).default;\n"

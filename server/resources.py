"""Our own front-end files, and uPlot's from its package."""

from functools import cache
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path

ASSETS = Path(str(files("innolab.assets")))
WEB = ASSETS / "web"


def _uplot(name: str) -> Path:
    spec = find_spec("uplot")  # found without importing it, which would load IPython
    assert spec and spec.origin, "uplot-python is not installed"
    return Path(spec.origin).parent / "static" / name


def _join(paths: list[Path]) -> str:
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)


@cache
def page_css() -> str:
    """`base.css`, then each page's own sheet."""
    return _join(sorted(WEB.glob("*.css"), key=lambda path: (path.name != "base.css", path.name)))


@cache
def live_css() -> str:
    return _join([_uplot("uPlot.min.css"), WEB / "base.css", *sorted((WEB / "live").glob("*.css"))])


@cache
def live_script() -> str:
    """One module, joined from files that share its scope. Nothing runs until `render` is called."""
    return _join([_uplot("uPlot.iife.js"), *sorted((WEB / "live").glob("*.js"))])

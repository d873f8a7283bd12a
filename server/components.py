"""Small pieces that every page uses."""

from collections.abc import Callable
from typing import Any

import solara
from reacton.ipyvue import use_event


def url(path: str) -> str:
    """`path` as the browser must ask for it, when the dashboard is served at a sub-path."""
    from solara.server import settings

    return (settings.main.root_path or "") + path


def tag(name: str, *children: Any, classes: str = "", **attributes: str) -> solara.Element:
    """A plain HTML element. Text children stay text; `aria_label` becomes `aria-label`."""
    named = {key.replace("_", "-"): value for key, value in attributes.items()}
    return solara.v.Html(tag=name, children=list(children), class_=classes, attributes=named)


def link(path: str, *children: Any, classes: str = "", **attributes: str) -> solara.Element:
    """A link to another page of the dashboard, which opens without a reload."""
    return tag("a", *children, classes=classes, href=url(path), data_page="", **attributes)


@solara.component
def Button(
    text: str, action: Callable[[], None], classes: str = "button", **attributes: str
) -> solara.Element:
    button = tag("button", text, classes=classes, type="button", **attributes)
    use_event(button, "click", lambda *_: action())
    return button

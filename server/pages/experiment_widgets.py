"""The two parts of the Experiment page that live in the browser: a diagram, and the address bar."""

import math
from dataclasses import asdict
from typing import Any

import anywidget
import numpy as np
import traitlets

from ...experiments.drawing.diagram import Diagram
from ...experiments.drawing.palette import COLOURS, RAMP
from ..resources import script


class _Messenger(anywidget.AnyWidget):
    """Hands each message of the browser to `heard`."""

    heard = traitlets.Callable()

    def __init__(self, **traits: Any) -> None:
        super().__init__(**traits)
        self.on_msg(lambda _widget, message, _buffers: isinstance(message, dict) and self.heard(message))


class DiagramView(_Messenger):
    """Sends `{pick}` when a mark is chosen. `chosen` is the pick to outline."""

    _esm = script("experiment/diagram.js")
    diagram = traitlets.Dict().tag(sync=True)
    chosen = traitlets.Int(-1).tag(sync=True)


class AddressBar(_Messenger):
    """Sends `{opened, typed}` when the page appears. Then it shows `address`, and goes to any `leave_for`."""

    _esm = script("experiment/address.js")
    address = traitlets.Unicode().tag(sync=True)
    leave_for = traitlets.Unicode().tag(sync=True)


def for_browser(diagram: Diagram, theme: str, height: int, hint: str, remark: str = "") -> dict[str, Any]:
    """The diagram as JSON, as `assets/web/experiment/types.js` describes it."""
    data = _plain(asdict(diagram))
    data |= {"height": height, "hint": hint, "remark": remark, "colours": COLOURS[theme], "ramp": RAMP}
    return data | {"hasRows": diagram.has_rows, "isEmpty": diagram.is_empty}


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value

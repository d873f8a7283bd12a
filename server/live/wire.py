"""Scenes and arrays as they travel to the browser: JSON that points into one binary buffer.

`assets/web/live/wire.js` is the other end.
"""

import math
from collections.abc import Hashable
from dataclasses import fields
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...models.core.views import Cells, Layer, Panel, Scene

_ARRAYS = {"x", "y", "x2", "y2", "size", "width", "values", "agents"}
_LISTS = {list, np.ndarray}


class Packet:
    """Collects the arrays and the styles of one reply, which carries the latter as `styles`."""

    def __init__(self) -> None:
        self._parts: list[bytes] = []
        self._length = 0
        self.styles: list[dict[str, Any]] = []
        self.style_numbers: dict[Hashable, int] = {}

    def add(self, values: ArrayLike, dtype: type = np.float64) -> dict[str, list[int]]:
        array: np.ndarray = np.asarray(values, dtype)
        reference = {"$array": [self._length, array.size, array.itemsize]}
        self._parts.append(array.tobytes() + bytes(-array.nbytes % 8))  # typed arrays must be aligned
        self._length += len(self._parts[-1])
        return reference

    def add_style(self, key: Hashable, style: dict[str, Any]) -> int:
        self.style_numbers[key] = len(self.styles)
        self.styles.append(style)
        return self.style_numbers[key]

    def buffers(self) -> list[bytes]:
        return [b"".join(self._parts)] if self._length else []


def plain(value: Any) -> Any:
    """A parameter's value for JSON, which has no infinity."""
    if isinstance(value, tuple):
        return [plain(item) for item in value]
    return "inf" if value == math.inf else value


def _finite(value: float, otherwise: float) -> float:
    return float(value) if math.isfinite(value) else otherwise  # a collapsed economy can hold anything


@cache
def _fields(kind: type) -> tuple[list[str], list[str]]:
    """A layer's arrays, and its other fields."""
    names = [field.name for field in fields(kind)]
    return [name for name in names if name in _ARRAYS], [name for name in names if name not in _ARRAYS]


def _layer(layer: Layer, packet: Packet, arrays: list[ArrayLike]) -> list[int]:
    """Its style, then the length of each of its arrays: -1 for one that it lacks."""
    kind: Any = type(layer)
    given, (array_names, other_names) = vars(layer), _fields(kind)
    others = [given[name] for name in other_names]
    if isinstance(layer, Cells):
        other_names, others = [*other_names, "shape"], [*others, np.shape(layer.values)]
    key = (kind, *[tuple(value) if type(value) in _LISTS else value for value in others])
    if (style := packet.style_numbers.get(key)) is None:
        described = dict(zip(other_names, key[1:], strict=True))
        style = packet.add_style(key, {"type": kind.__name__, "arrays": array_names, **described})
    encoded = [style]
    for name in array_names:
        if (values := given[name]) is None:
            encoded.append(-1)
        else:
            arrays.append(values)
            encoded.append(1 if type(values) is float else np.size(values))
    return encoded


def _panel(panel: Panel, packet: Packet, arrays: list[ArrayLike]) -> list[Any]:
    """Its style, the ends of its axes, and its layers."""
    options = {name: value for name, value in vars(panel).items() if name not in ("x", "y", "layers")}
    axes = [{"label": axis.label, "log": axis.log, "names": tuple(axis.names)} for axis in (panel.x, panel.y)]
    key = (*options.values(), *axes[0].values(), *axes[1].values())
    if (style := packet.style_numbers.get(key)) is None:
        style = packet.add_style(key, {**options, "x": axes[0], "y": axes[1]})
    ends = [[_finite(axis.low, 0.1), _finite(axis.high, 1)] for axis in (panel.x, panel.y)]
    return [style, *ends, [_layer(layer, packet, arrays) for layer in panel.layers]]


@np.errstate(over="ignore")  # what is too large for a float32 is left out of the picture
def encode_scene(scene: Scene, packet: Packet) -> dict[str, Any]:
    """All its arrays travel as one, and what is the same in every frame of a batch only once."""
    arrays: list[ArrayLike] = [()]
    panels = [_panel(panel, packet, arrays) for panel in scene.panels]
    numbers = np.concatenate(arrays, axis=None, dtype=np.float32, casting="unsafe")
    scale = scene.scale
    bar = scale and {"label": scale.label, "low": _finite(scale.low, 0), "high": _finite(scale.high, 1)}
    return {"$panels": panels, "numbers": packet.add(numbers, np.float32), "scale": bar}

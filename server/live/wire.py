"""Scenes and arrays as they travel to the browser: JSON that points into one binary buffer."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...models.core.views import Axis, Cells, Layer, Points, Scene

_ARRAYS = {"x", "y", "x2", "y2", "size", "width", "values", "agents"}


class Packet:
    """Collects the arrays of one reply. `unpack` in `transport.js` turns each reference back into one."""

    def __init__(self) -> None:
        self._parts: list[bytes] = []
        self._length = 0

    def add(self, values: ArrayLike, dtype: type = np.float64) -> dict[str, list[int]]:
        array: np.ndarray = np.asarray(values, dtype)
        reference = {"$array": [self._length, array.size, array.itemsize]}
        self._parts.append(array.tobytes() + bytes(-array.nbytes % 8))  # typed arrays must be aligned
        self._length += len(self._parts[-1])
        return reference

    def buffers(self) -> list[bytes]:
        return [b"".join(self._parts)] if self._length else []


def plain(value: Any) -> Any:
    """A parameter's value for JSON, which has no infinity."""
    if isinstance(value, tuple):
        return [plain(item) for item in value]
    return "inf" if value == math.inf else value


def _finite(value: float, otherwise: float) -> float:
    return float(value) if math.isfinite(value) else otherwise  # a collapsed economy can hold anything


def _axis(axis: Axis) -> dict[str, Any]:
    return {
        **vars(axis),
        "low": _finite(axis.low, 0.1),
        "high": _finite(axis.high, 1),
        "names": list(axis.names),
    }


def _layer(layer: Layer, packet: Packet) -> dict[str, Any]:
    encoded: dict[str, Any] = {"type": type(layer).__name__, **vars(layer)}
    for name in _ARRAYS & encoded.keys():
        if encoded[name] is not None:
            encoded[name] = packet.add(encoded[name], np.float32)
    if isinstance(layer, Points):
        encoded.update(tips=list(layer.tips), texts=list(layer.texts))
    if isinstance(layer, Cells):
        encoded["shape"] = np.shape(layer.values)
    return encoded


@np.errstate(over="ignore")  # what is too large for a float32 is left out of the picture
def encode_scene(scene: Scene, packet: Packet) -> dict[str, Any]:
    panels = [
        {
            **vars(panel),
            "x": _axis(panel.x),
            "y": _axis(panel.y),
            "layers": [_layer(x, packet) for x in panel.layers],
        }
        for panel in scene.panels
    ]
    scale = scene.scale
    bar = scale and {"label": scale.label, "low": _finite(scale.low, 0), "high": _finite(scale.high, 1)}
    return {"panels": panels, "scale": bar}

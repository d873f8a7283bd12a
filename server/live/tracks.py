"""A recording's maps: the scenes of each, packed small, at as many periods as there is room for."""

import base64
import json
import math
import struct
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...experiments.scenarios.scenario import Scenario
from ...models import Model
from .describe import find_map
from .frames import scene
from .wire import Packet

_MOST_FRAMES = 1500  # of one map of one run
_SAMPLES, _SAMPLE_LENGTH = 6, 8
_MOST_UNPACKED = 60e6  # bytes of one track, which the browser holds whole


def rounded(array: np.ndarray, bits: int) -> np.ndarray:
    """Floats with so many of their last bits zero, which then take no room. Whole numbers are kept."""
    kind = np.dtype(f"u{array.itemsize}")
    short = (array.view(kind) + kind.type(1 << bits - 1)) >> bits << bits
    return np.where(np.isfinite(array) & (array != np.floor(array)), short.view(array.dtype), array)


def compressed(message: Any, packet: Packet, *, coarse: bool = False) -> str:
    """As text for a page: the length of the JSON, the JSON and the arrays, deflated.

    `coarse` keeps about five digits of each number, all of which must then be float32.
    """
    arrays = b"".join(packet.buffers())
    if coarse:
        arrays = rounded(np.frombuffer(arrays, np.float32), 8).tobytes()
    text = json.dumps(message, separators=(",", ":"), allow_nan=False).encode()
    return base64.b64encode(zlib.compress(struct.pack("<I", len(text)) + text + arrays)).decode()


class _Track:
    def __init__(self, name: str) -> None:
        self.name, self.packet = name, Packet()
        self.frames: list[dict[str, Any]] = []

    def add(self, model: Model[Any, Any]) -> None:
        self.frames.append({"period": model.period, "scene": scene(model, self.name, self.packet)})

    def text(self) -> str:
        return compressed({"frames": self.frames, "styles": self.packet.styles}, self.packet, coarse=True)


def _visit(model: Model[Any, Any], periods: list[int]) -> Iterator[int]:
    for period in periods:
        model.advance(period - model.period)
        yield model.period
        if model.stop_reason:
            return


def record_tracks(scenario: Scenario, gaps: dict[str, int]) -> dict[str, str]:
    """Each map, by name, at every so many periods and at the last."""
    model, last = scenario.build(), scenario.periods
    tracks = [_Track(name) for name in gaps]
    periods = sorted({last, *(period for gap in gaps.values() for period in range(0, last, gap))})
    for period in _visit(model, periods):
        for track in tracks:
            if period % gaps[track.name] == 0 or period == last or model.stop_reason:
                track.add(model)
    return {track.name: track.text() for track in tracks}


def thinning(scenario: Scenario, room: float) -> dict[str, int]:
    """For each map, the gap between recorded periods at which the run should fit into `room` bytes.

    It is judged from a few short stretches. What the small maps leave goes to the large ones.
    """
    model, last = scenario.build(), scenario.periods
    tracks = [_Track(view.name) for view in model.views.maps or [find_map(model, "")]]
    starts = np.linspace(0, last, _SAMPLES, endpoint=False).astype(int) + last // (2 * _SAMPLES)
    periods = {min(int(start) + step, last) for start in starts for step in range(_SAMPLE_LENGTH)}
    for _ in _visit(model, sorted(periods)):
        for track in tracks:
            track.add(model)
    gaps, sizes = {}, {track: len(track.text()) for track in tracks}
    for place, track in enumerate(sorted(tracks, key=sizes.__getitem__)):
        scale = (last + 1) / len(track.frames)
        size, unpacked = sizes[track] * scale, sum(map(len, track.packet.buffers())) * scale
        share = 0.95 * room / (len(tracks) - place)
        gaps[track.name] = math.ceil(max(size / share, last / _MOST_FRAMES, unpacked / _MOST_UNPACKED))
        room -= size / gaps[track.name]
    return gaps

"""What the pool works out beside a live run: the charts' bands and the sliders' curves."""

from typing import Annotated, Any

import numpy as np
from pydantic import BaseModel, Field

from ...models import InputError
from .bands import RUNS, Bands
from .curves import SEEDS, Curves
from .run import Run
from .wire import Packet


class PooledRequest(BaseModel):
    """What is on screen. `held_bands` and `held_curves` are the keys of what the browser has already."""

    lines: list[Annotated[str, Field(max_length=200)]] | None = Field(None, max_length=100)
    """The lines that want a band, or None while bands are off. `minus NAME` and `over NAME` ask for the
    band of the difference from the pinned run, or of the ratio to it."""
    pin: int | None = None
    held_bands: str = ""
    outcome: str = ""
    """Of the sliders' curves; empty while they are off."""
    member: int = Field(0, ge=0)
    held_curves: str = ""


class Pooled:
    def __init__(self, visitor: str) -> None:
        self.bands, self.curves = Bands(visitor), Curves(visitor)

    def answer(self, run: Run, request: dict[str, Any] | None, packet: Packet) -> dict[str, Any]:
        """Starts what is wanted, stops what is not, and gives what is new. `waiting` says: ask again."""
        wanted = PooledRequest.model_validate(request or {})
        try:
            reply = {**self._bands(run, wanted, packet), **self._curves(run, wanted)}
        except InputError as error:  # this visitor has too much waiting
            self.close()
            return {"error": str(error), "waiting": False}
        filling = any(band.done < RUNS for band in self.bands.shown.values())
        return {
            **reply,
            "waiting": filling or (bool(wanted.outcome) and self.curves.done < self.curves.total),
        }

    def close(self) -> None:
        self.bands.show({})
        self.curves.pause()

    def _bands(self, run: Run, wanted: PooledRequest, packet: Packet) -> dict[str, Any]:
        if wanted.lines is None:
            self.bands.show({})
            return {}
        pins = [pin for pin in run.pins if pin.key == wanted.pin]
        self.bands.show({0: run.scenario} | {pin.key: pin.scenario for pin in pins})
        shown = self.bands.shown
        key = f"{[(pin, band.key) for pin, band in shown.items()]} {hash(tuple(wanted.lines))}"
        if key == wanted.held_bands:
            return {}
        runs = [
            {
                "pin": pin,
                "done": band.done,
                "stopped": band.stopped,
                "of": RUNS,
                "every": band.every,
                "lines": [
                    {"name": name, "values": packet.add(values, np.float32)}
                    for name in wanted.lines
                    if (values := self._band(pin, name, wanted.pin)) is not None
                ],
            }
            for pin, band in shown.items()
        ]
        return {"bands": {"key": key, "runs": runs}}

    def _band(self, key: int, name: str, pin: int | None) -> np.ndarray | None:
        shown = self.bands.shown
        how, _, line = name.partition(" ")
        if not line:
            return shown[key].of(name)
        if key or pin not in shown:
            return None
        return shown[0].against(shown[pin], line, ratio=how == "over")

    def _curves(self, run: Run, wanted: PooledRequest) -> dict[str, Any]:
        curves = self.curves
        if not wanted.outcome:
            curves.pause()
            return {}
        curves.show(run.scenario, run.params, wanted.member)
        key = f"{curves.version} {curves.done} {wanted.outcome}"
        if key == wanted.held_curves:
            return {}
        sliders = {name: curve.describe(wanted.outcome) for name, curve in curves.shown.items()}
        progress = {"done": curves.done, "of": curves.total, "seeds": SEEDS}
        return {"curves": {"key": key, "outcome": wanted.outcome, "sliders": sliders, **progress}}

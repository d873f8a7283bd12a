"""Answers one tab's requests.

The browser asks for each frame, says what it already has, and gets what it lacks. So a slow tab is
never flooded, a closed one costs nothing, and after a lost message the next request mends everything.
"""

import logging
import secrets
import time
from typing import Any
from weakref import WeakKeyDictionary

from pydantic import BaseModel, Field, ValidationError

from ...experiments.scenarios.scenario import Scenario
from ...models import InputError
from ..pool import shared_pool
from .actions import Actions
from .bands import RUNS, Bands
from .describe import comparison, describe_model, describe_settings
from .inspector import Trace, agent_table
from .run import Build, Run
from .wire import Packet, encode_scene

_PLAY_BUDGET = 0.02  # seconds of simulation in a frame
_SEEK_BUDGET = 0.15
_MOST_VALUES = 250_000  # of the series, in one reply
_MS_PER_PLAYING_TAB = 6

_last_frames: "WeakKeyDictionary[Session, float]" = WeakKeyDictionary()
log = logging.getLogger(__name__)


class Table(BaseModel):
    kind: int = 0
    column: int = 0
    descending: bool = False
    page: int = 0


class Request(BaseModel):
    """What to do, what is on screen, and what the browser holds from earlier replies."""

    id: str = Field(max_length=50)
    actions: list[dict[str, Any]] = Field([], max_length=100)
    steps: int = Field(0, ge=0)
    map: str = ""
    same_view: bool = False
    """Only waiting for the pool: nothing on the map has changed."""
    table: Table | None = None
    compare: bool = False
    follow: int | None = None
    bands: bool = False
    band_pin: int | None = None
    has_model: bool = False
    settings_key: int = 0
    history_key: int = 0
    rows: int = Field(0, ge=0)
    pin_keys: list[int] = Field([], max_length=10)
    band_keys: list[str] = Field([], max_length=10)


class Session:
    def __init__(self, scenario: Scenario, build: Build = Scenario.build, *, served: bool = False) -> None:
        """`build` replaces the registry's model with the user's own. `served` is false in a notebook."""
        visitor = secrets.token_hex(8)
        self.run = Run(scenario, build)
        self.bands = Bands(visitor)
        self.actions = Actions(self.run, self.bands, visitor)
        self._compiled = not served
        self._last_id = ""
        self._settings: tuple[Any, ...] = (None, None)
        self._settings_key = 0
        self._trace: Trace | None = None

    def handle(self, message: dict[str, Any]) -> tuple[dict[str, Any], list[bytes]]:
        """Always replies, since the browser waits for it."""
        reply, packet = {"id": str(message.get("id"))[:50]}, Packet()
        try:
            self._answer(Request.model_validate(message), reply, packet)
        except ValidationError:
            return {"id": reply["id"], "failure": "The request was not understood. Reload the page."}, []
        except Exception as error:
            log.exception("A live run failed")
            self.run.load(self.run.scenario)
            return {"id": reply["id"], "failure": f"The run failed and was reset ({error!r})."}, []
        return reply, packet.buffers()

    def close(self) -> None:
        self.actions.close()
        self.bands.show({})

    def _answer(self, request: Request, reply: dict[str, Any], packet: Packet) -> None:
        run = self.run
        # A worker compiles the model, so that this process, which serves every tab, only loads it.
        self._compiled = self._compiled or shared_pool().ready(run.scenario.model)
        if not self._compiled:
            reply["compiling"] = True
            return
        if request.id != self._last_id:  # a repeat follows a lost reply, and must not act twice
            self._last_id = request.id
            self.actions.perform(request.actions)
            if request.steps:
                run.play(request.steps, time.perf_counter() + _PLAY_BUDGET)
        run.catch_up(time.perf_counter() + _SEEK_BUDGET)
        reply.update(period=run.model.period, ended=run.ended, busy=run.behind, pace=self._pace())
        reply.update(stopReason=run.model.stop_reason, collapsed=run.model.collapsed)
        if not request.has_model:
            reply["model"] = describe_model(run.scenario.model)
        self._add_settings(request, reply)
        self._add_series(request, reply, packet)
        if not request.same_view:
            self._add_view(request, reply, packet)
        self._add_bands(request, reply, packet)
        self.actions.deliver(reply, packet)

    def _pace(self) -> int:
        """The least time between frames, in ms: with a whole class playing, each tab draws fewer."""
        now = _last_frames[self] = time.monotonic()
        playing = sum(now - _last_frames.get(ref() or self, 0) < 1 for ref in _last_frames.keyrefs())
        return _MS_PER_PLAYING_TAB * playing

    def _add_settings(self, request: Request, reply: dict[str, Any]) -> None:
        run = self.run
        if self._settings[0] is not run.scenario or self._settings[1] is not run.params:
            self._settings, self._settings_key = (run.scenario, run.params), self._settings_key + 1
        if request.settings_key != self._settings_key or "error" in self.actions.news:
            reply["settings"] = {**describe_settings(run), "key": self._settings_key}

    def _add_series(self, request: Request, reply: dict[str, Any], packet: Packet) -> None:
        run = self.run
        known = request.history_key == run.history_key
        first = min(request.rows, run.furthest.period + 1) if known else 0
        rows = run.furthest.table(first)[: max(1, _MOST_VALUES // len(run.model.columns))]
        reply["series"] = {"key": run.history_key, "first": first, "values": packet.add(rows)}
        reply["busy"] |= first + len(rows) <= run.furthest.period
        if not known:
            reply["names"] = {agent.unique_id: agent.name for agent in run.model.agents}
        reply["pins"] = [
            {"key": pin.key, "label": pin.label, "slot": pin.slot}
            | ({} if pin.key in request.pin_keys else {"values": packet.add(pin.values)})
            for pin in run.pins
        ]

    def _add_view(self, request: Request, reply: dict[str, Any], packet: Packet) -> None:
        model = self.run.model
        if request.table:
            reply["table"] = agent_table(model, **request.table.model_dump())
        elif request.compare:
            reply["comparison"] = comparison(self.run)
        else:
            view = next((view for view in model.views.maps if view.name == request.map), model.views.maps[0])
            reply["scene"] = {"name": view.name, **encode_scene(view.draw(model), packet)}
        if request.follow is None:
            self._trace = None
            return
        if self._trace is None or self._trace.unique_id != request.follow:
            self._trace = Trace(request.follow)
        reply["busy"] |= not self._trace.catch_up(self.run, time.perf_counter() + _PLAY_BUDGET)
        reply["agent"] = self._trace.card(model)

    def _add_bands(self, request: Request, reply: dict[str, Any], packet: Packet) -> None:
        run = self.run
        wanted = {0: run.scenario} | {
            pin.key: pin.scenario for pin in run.pins if pin.key == request.band_pin
        }
        try:
            if request.bands:
                run.require_stock("Bands")
            self.bands.show(wanted if request.bands else {})
        except InputError as error:
            reply.update(error=str(error), noBands=True)
        reply["bands"] = [
            {"key": band.key, "pin": pin, "done": band.done, "stopped": band.stopped, "of": RUNS}
            | ({} if band.key in request.band_keys else {"values": packet.add(band.values)})
            for pin, band in self.bands.shown.items()
        ]
        reply["waiting"] = any(band.done < RUNS for band in self.bands.shown.values())

"""Frames: the one on screen, and batches of those that come after it."""

import math
import time
from typing import Any

from ...models import Model
from .describe import comparison, describe_settings, find_map
from .inspector import Trace, agent_table
from .pace import Clock, Pace
from .replay import copy_of
from .request import Ahead, Request
from .run import Pin, Run
from .wire import Packet, encode_scene

_BATCH_SECONDS = 0.03  # of work on one batch: a slider's request may have to wait for it
_AWAITED_SECONDS = 0.012  # of work on the batch that goes with a slider's own reply
_SHORTEST_BATCH = 0.5  # seconds of play
_CROWDED_BATCH = 2.5  # seconds of play: less would spend a busy server on messages
_TRACE_SECONDS = 0.01


def scene(model: Model[Any, Any], name: str, packet: Packet) -> dict[str, Any]:
    view = find_map(model, name)
    return {"name": view.name, **encode_scene(view.draw(model), packet)}


def agent_names(model: Model[Any, Any]) -> dict[int, str]:
    """By id. They are read from a copy, as a model that has made its agent objects is slower to copy."""
    populations = (copy_of(model) or model).populations
    return {agent.unique_id: agent.name for population in populations for agent in population}


def split_pin(run: Run, request: Request) -> Pin | None:
    return next((pin for pin in run.pins if pin.key == request.split), None)


class Frames:
    def __init__(self, run: Run) -> None:
        self.run = run
        self.held_settings = 0
        """The key of the settings that the browser will have when it comes to the next frame."""
        self.tracing = False
        """Whether the followed agent's history is still filling in."""
        self._pace = Pace()
        self._settings: tuple[Any, ...] = (None, None)
        self._settings_key = 0
        self._trace: Trace | None = None

    def draw(self, request: Request, packet: Packet) -> dict[str, Any]:
        """The frame of the period that the run's model is at."""
        run, model = self.run, self.run.model
        frame: dict[str, Any] = {"period": model.period, "ended": run.ended}
        frame.update(stopReason=model.stop_reason, collapsed=model.collapsed)
        self._add_settings(frame)
        if request.table:
            frame["table"] = agent_table(model, **request.table.model_dump())
        elif request.compare:
            frame["comparison"] = comparison(run)
        elif request.map is not None:
            frame["scene"] = scene(model, request.map, packet)
        if pin := split_pin(run, request):
            self._add_pin(pin, frame, packet)
        self._add_agent(request.follow, frame)
        return frame

    def read_ahead(self, request: Request, ahead: Ahead, packet: Packet) -> dict[str, Any]:
        """The frames that follow the browser's last, and the milliseconds between them."""
        run, awaited = self.run, not request.same_view
        seconds, stride = self._pace.plan(ahead.speed, ahead.rate)
        crowded = seconds > 1 / min(ahead.speed, ahead.rate) and not awaited
        count = math.ceil(max(ahead.seconds, _CROWDED_BATCH if crowded else _SHORTEST_BATCH) / seconds)
        first = run.period if ahead.after is None else min(ahead.after, run.replay.longest.period)
        periods = [first + round(step * stride) for step in range(1, count + 1)]
        with self._pace.turn(urgent=awaited) as clock:
            return {"frames": self._batch(request, first, periods, packet, clock), "pace": 1000 * seconds}

    def _batch(
        self, request: Request, first: int, periods: list[int], packet: Packet, clock: Clock
    ) -> list[dict[str, Any]]:
        run, pin = self.run, split_pin(self.run, request)
        on_screen, budget = run.period, _BATCH_SECONDS if request.same_view else _AWAITED_SECONDS
        frames: list[dict[str, Any]] = []
        started, running = clock(), 0.0
        try:
            for period in periods:
                run.seek(period)
                before = clock()
                run.replay.go_to(run.period, math.inf)
                if pin:
                    pin.go_to(run.model.period, math.inf)
                running += clock() - before
                frames.append(self.draw(request, packet))
                if run.ended or clock() - started > budget:
                    break
        finally:
            run.period = on_screen
        self._pace.record(len(frames), run.model.period - first, clock() - started, running)
        return frames

    def _add_settings(self, frame: dict[str, Any]) -> None:
        run = self.run
        if self._settings[0] is not run.scenario or self._settings[1] is not run.model.params:
            self._settings, self._settings_key = (run.scenario, run.model.params), self._settings_key + 1
        if self.held_settings != self._settings_key:
            self.held_settings = self._settings_key
            frame["settings"] = {**describe_settings(run), "key": self._settings_key}

    def _add_pin(self, pin: Pin, frame: dict[str, Any], packet: Packet) -> None:
        model = pin.replay.model
        frame["pinPeriod"] = model.period
        if "scene" in frame and find_map(model, name := frame["scene"]["name"]).name == name:
            frame["pinScene"] = scene(model, name, packet)

    def _add_agent(self, follow: int | None, frame: dict[str, Any]) -> None:
        if follow is None:
            self._trace, self.tracing = None, False
            return
        if self._trace is None or self._trace.unique_id != follow:
            self._trace = Trace(follow)
        self.tracing = not self._trace.catch_up(self.run, time.perf_counter() + _TRACE_SECONDS)
        frame["agent"] = self._trace.card(self.run.model)

"""Answers one tab's requests.

The browser asks for frames in batches, says what it already has, and gets what it lacks. So a slow tab
is never flooded, a closed one costs nothing, and after a lost message the next request mends everything.
"""

import logging
import math
import secrets
import threading
import time
from typing import Any

from pydantic import ValidationError

from ...experiments.scenarios.link import to_link
from ...experiments.scenarios.scenario import Scenario
from ...models import InputError
from ...models.errors import explain
from .actions import Actions
from .describe import describe_model, differences
from .frames import Frames, agent_names, split_pin
from .own_code import OwnCode
from .pooled import Pooled
from .replay import Replay
from .request import Request, Table
from .run import Build, Pin, Run, build_at_once
from .wire import Packet

__all__ = ["Request", "Session", "Table"]

_PLAY_BUDGET = 0.02  # seconds of simulation in a reply
_SEEK_BUDGET = 0.15
_MOST_VALUES = 250_000  # of one run's series, in one reply

log = logging.getLogger(__name__)


class Session:
    def __init__(self, scenario: Scenario, build: Build = build_at_once, *, served: bool = False) -> None:
        """`build` makes the models, if the scenario alone cannot. `served` is false in a notebook."""
        visitor = secrets.token_hex(8)
        self.run = Run(scenario, build)
        self.pooled = Pooled(visitor)
        self.bands = self.pooled.bands
        self.actions = Actions(self.run, self.bands, visitor)
        self._frames = Frames(self.run)
        self._code = OwnCode(self.run, served)
        self._last_id = ""
        self._lock = threading.Lock()  # during a reload, two pages share the session

    def handle(self, message: dict[str, Any]) -> tuple[dict[str, Any], list[bytes]]:
        """Always replies, since the browser waits for it."""
        reply, packet = {"id": str(message.get("id"))[:50]}, Packet()
        try:
            request = Request.model_validate(message)
        except ValidationError:
            return {**reply, "failure": "The request was not understood. Reload the page."}, []
        with self._lock:
            try:
                return {**reply, **self._answer(request, packet)}, packet.buffers()
            except Exception as error:
                return {**reply, **self._recover(error)}, []

    def close(self) -> None:
        self.actions.close()
        self.pooled.close()

    def _answer(self, request: Request, packet: Packet) -> dict[str, Any]:
        run = self.run
        acted = self._act(request)
        self._code.check()
        known = request.history_key == run.history_key
        reply: dict[str, Any] = {"frames": [], "pace": 0, "busy": False}
        if not request.has_model or request.model_key != self._code.key:
            reply.update(model=describe_model(run.scenario.ref), modelKey=self._code.key)
        typed = any(action.get("what") in ("set", "seed") for action in request.actions)
        refill = typed or "error" in self.actions.news  # the boxes then show what was understood, or kept
        self._frames.held_settings = 0 if refill else request.settings_key
        redraw = acted or not known or not request.same_view
        if redraw:
            reply["busy"] = not self._catch_up(request)
            reply.update(self._frames.draw(request, packet))
        held = request.rows if known else 0
        reply["busy"] |= (run.reached + 1 - held) * len(run.model.columns) > _MOST_VALUES
        ahead = request.ahead
        if ahead and not reply["busy"] and not reply.get("ended"):
            ahead.after = None if redraw else ahead.after
            reply.update(self._frames.read_ahead(request, ahead, packet))
        last = reply["frames"][-1]["period"] if reply["frames"] else 0
        reply["series"] = {"key": run.history_key, **_rows(run.replay, held, run.reached, last, packet)}
        filling = not self._add_pins(request, last, reply, packet)
        reply["busy"] |= not ahead and (filling or self._frames.tracing)
        self._add_names(request, reply)
        self._add_pooled(request, reply, packet)
        self._code.report(reply)
        self.actions.deliver(reply, packet)
        return {**reply, "styles": packet.styles}

    def _act(self, request: Request) -> bool:
        """Returns whether anything was asked that may have changed the frame on screen."""
        run = self.run
        if request.id != self._last_id:  # a repeat follows a lost reply, and must not act twice
            self._last_id = request.id
            if request.at is not None and request.history_key == run.history_key:
                run.played_to(request.at)
            if pin := split_pin(run, request):
                pin.period = max(pin.period, min(run.reached, pin.replay.longest.period))
            self.actions.perform(request.actions)
            if request.steps:
                run.play(request.steps, time.perf_counter() + _PLAY_BUDGET)
        for replay in (run.replay, *(pin.replay for pin in run.pins)):
            replay.forget_before(run.period)
        return bool(request.actions or request.steps)

    def _catch_up(self, request: Request) -> bool:
        """Brings the run, and the pin beside it, to the period to show. Returns whether both are there."""
        run, deadline = self.run, time.perf_counter() + _SEEK_BUDGET
        run.catch_up(deadline)
        if not (pin := split_pin(run, request)):
            return not run.behind
        in_step = pin.go_to(run.model.period, deadline)
        pin.period = max(pin.period, pin.replay.model.period)
        return in_step and not run.behind

    def _add_pins(self, request: Request, last: int, reply: dict[str, Any], packet: Packet) -> bool:
        """Returns whether the browser now has all of every pin."""
        run, complete = self.run, True
        deadline = time.perf_counter() + (_PLAY_BUDGET if request.ahead else _SEEK_BUDGET)
        key = f"{run.history_key} {hash(repr(run.scenario.changes))} {[pin.key for pin in run.pins]}"
        reply.update(pins=[], pinsKey=key)
        for pin in run.pins:
            held = max(0, request.pin_rows.get(pin.key, 0))
            if pin.key != request.split or pin.replay.model.compiled:  # else it fills in as it plays
                complete &= pin.replay.extend(pin.period, deadline)
            lacking = min(pin.period, pin.replay.longest.period) + 1 - held
            complete &= lacking * len(pin.columns) <= _MOST_VALUES
            rows = _rows(pin.replay, held, pin.period, last if pin.key == request.split else 0, packet)
            details = {} if key == request.pins_key else {"details": _details(run, pin)}
            reply["pins"].append({"key": pin.key, "label": pin.label, "slot": pin.slot, **rows, **details})
        return complete

    def _add_names(self, request: Request, reply: dict[str, Any]) -> None:
        model = self.run.model
        key = f"{self.run.history_key} {model.roster.turnover}"
        if key != request.names_key:
            reply.update(names=agent_names(model), namesKey=key)

    def _add_pooled(self, request: Request, reply: dict[str, Any], packet: Packet) -> None:
        wanted = request.pooled or {}
        try:
            if wanted.get("lines") is not None or wanted.get("outcome"):
                self.run.require_stock("Bands and curves")
            reply["pooled"] = self.pooled.answer(self.run, wanted, packet)
        except (InputError, ValidationError) as error:
            reply["pooled"] = {"error": str(error).partition("\n")[0], "waiting": False}
        reply["waiting"] = reply["pooled"]["waiting"]

    def _recover(self, error: Exception) -> dict[str, Any]:
        """A model that has raised cannot be trusted, so it is replaced."""
        run, why = self.run, explain(error, locate=True)
        if run.scenario.own is None:
            log.exception("A live run failed")
        if self._code.go_back(why):
            return {"failure": why}
        self.pooled.close()
        run.load(run.scenario, min(run.period, run.reached))
        return {"failure": f"The run failed. {why}"}


def _rows(replay: Replay, held: int, reached: int, last: int, packet: Packet) -> dict[str, Any]:
    """The rows that the browser lacks: those shown, and those of the frames that go with them."""
    columns = replay.model.columns
    first = min(held, replay.longest.period + 1)
    end = max(last, min(reached, first + math.ceil(_MOST_VALUES / len(columns))))
    rows = {"first": first, "reached": reached, "values": packet.add(replay.table(first, end))}
    return rows if first else {**rows, "columns": columns}


def _details(run: Run, pin: Pin) -> dict[str, Any]:
    if pin.scenario.model_class is not run.scenario.model_class:
        return {"members": pin.members, "differs": {"live": "As saved now", "pin": pin.label}, "link": ""}
    try:
        link = to_link(run.scenario, pin=pin.scenario)
    except InputError:
        link = ""
    return {"members": pin.members, "differs": differences(run.scenario, pin.scenario), "link": link}

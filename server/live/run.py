"""A visitor's run: a scenario, a place in its history, and the runs pinned beside it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np

from ...experiments.scenarios.scenario import Scenario
from ...models import InputError, Model
from ...models.core import BaseParams, Change, Names
from ..pool import shared_pool
from .replay import Build, Replay, advance_until

__all__ = ["Build", "Pin", "Run", "advance_until", "build_at_once", "lead_series", "lead_values"]

MAX_PINS = 4
MAX_LABEL = 60
_keys = count(1)


def lead_series(model: type[Model[Any, Any]]) -> list[str]:
    """Each line chart's first line."""
    charts = [chart for chart in model.views.charts if chart.lines and not chart.stacked]
    return list(dict.fromkeys(chart.lines[0].series for chart in charts))


def lead_values(model: Model[Any, Any]) -> np.ndarray:
    """The lead series so far, a row each."""
    history = model.history
    return np.array([history[name] for name in lead_series(type(model))])


def build_at_once(scenario: Scenario) -> Model[Any, Any]:
    """A model that runs as plain Python until a worker has compiled it."""
    model = scenario.build(compiled="when_ready")
    if not model.compiled and not model.not_compiled:
        shared_pool().ready(scenario.ref)
    return model


def build_plain(scenario: Scenario) -> Model[Any, Any]:
    return scenario.build(compiled=False)


@dataclass(eq=False)
class Pin:
    """A run kept for comparison, up to `period`. In the split view it goes on with the live one."""

    label: str
    slot: int
    replay: Replay
    period: int
    automatic: bool
    key: int = field(default_factory=lambda: next(_keys))
    _outcomes: tuple[int, dict[str, float]] | None = None

    @property
    def scenario(self) -> Scenario:
        return self.replay.scenario

    @cached_property
    def params(self) -> BaseParams:
        """At the start."""
        return self.scenario.params

    @property
    def columns(self) -> list[str]:
        return self.replay.model.columns

    @property
    def members(self) -> Names:
        return self.replay.model.members

    @property
    def values(self) -> np.ndarray:
        """A row for each of `columns`."""
        return self.replay.table(0, self.period).T

    @property
    def outcomes(self) -> dict[str, float]:
        period = min(self.period, self.replay.longest.period)
        if self._outcomes is None or self._outcomes[0] != period:
            self._outcomes = period, self.replay.at(period).summary()
        return self._outcomes[1]

    def go_to(self, period: int, deadline: float) -> bool:
        """Keep step with the live run, as far as this one goes."""
        return self.replay.go_to(min(period, self._last_period), deadline)

    @cached_property
    def _last_period(self) -> int:
        return self.scenario.periods


class Run:
    def __init__(self, scenario: Scenario, build: Build = build_at_once) -> None:
        self.build = build
        self.pins: list[Pin] = []
        self.replay = Replay(scenario, build)
        self._params: tuple[Scenario, int, BaseParams] | None = None
        self.load(scenario)
        self.first_key = self.history_key

    def load(self, scenario: Scenario, period: int = 0) -> None:
        """Start afresh. The model is built when it is first looked at."""
        earlier, self.replay = self.replay, Replay(scenario, self.build)
        self.replay.inherit(earlier)
        self.on_reset = scenario
        """What Reset starts: the scenario as loaded, with the sliders where they now stand."""
        self.last_period = scenario.periods
        self.period = max(0, min(period, self.last_period))
        """The period to show. `model` reaches it as fast as `catch_up` is given time."""
        self.reached = 0
        """The latest period that has been shown, which is after `period` following a rewind."""
        self.changed_at = 0
        """Where a slider last acted. What had been read ahead of that period is no longer true."""
        self.history_key = next(_keys)
        """Changes whenever periods already shown stop being true."""

    @property
    def scenario(self) -> Scenario:
        return self.replay.scenario

    @property
    def model(self) -> Model[Any, Any]:
        """The economy. After `catch_up` it is at `period`; during play it is ahead of the screen."""
        return self.replay.model

    @property
    def furthest(self) -> Model[Any, Any]:
        """The economy at the latest period played."""
        return self.replay.at(max(self.reached, min(self.period, self.model.period)))

    @property
    def params(self) -> BaseParams:
        """At `period`."""
        if self.model.period == self.period:
            return self.model.params
        scenario = self.scenario
        made = [change for change in scenario.changes if change.period <= self.period]
        if self._params is None or self._params[0] is not scenario or self._params[1] != len(made):
            params = scenario.params
            for change in made:
                params = params.updated(change.values)
            self._params = scenario, len(made), params
        return self._params[2]

    @property
    def behind(self) -> bool:
        """Whether `catch_up` has work to do, forwards or back."""
        model = self.model
        return model.period > self.period or (model.period < self.period and not model.stop_reason)

    @property
    def ended(self) -> bool:
        return self.model.period >= self.last_period or bool(self.model.stop_reason)

    @property
    def untouched(self) -> bool:
        return self.history_key == self.first_key and not self.reached

    @property
    def is_stock(self) -> bool:
        """Whether workers, which know only the scenario, would run the same rules."""
        return self.build in (build_at_once, build_plain, Scenario.build)

    def require_stock(self, things: str) -> None:
        if not self.is_stock:
            raise InputError(f"{things} are made by workers, which cannot use your own `build`.")

    def table(self) -> np.ndarray:
        """The series of the periods shown so far, a row each."""
        return self.replay.table(0, self.reached)

    def seek(self, period: int) -> None:
        self.period = max(0, min(period, self.last_period))

    def played_to(self, period: int) -> None:
        """The browser has shown the frames that were read ahead, up to this one."""
        self.seek(min(period, self.replay.longest.period))
        self.reached = max(self.reached, self.period)

    def catch_up(self, deadline: float) -> None:
        if self.replay.go_to(self.period, deadline):
            self.period = self.model.period
        self.reached = max(self.reached, self.model.period)

    def play(self, periods: int, deadline: float) -> None:
        """Go on by up to `periods`: on a busy server play slows down, rather than falling behind."""
        if self.model.period >= self.period:
            self.seek(self.period + periods)
            self.catch_up(deadline)
            self.period = self.model.period

    def set(self, values: Mapping[str, Any]) -> str:
        """Move sliders: from now on if they are all live, else by restarting. Returns any news."""
        if self.model.period > self.period:
            self.catch_up(np.inf)
        period = self.period = self.model.period
        params = self.params.updated(values)
        values = {
            name: params.value(name) for name in values if params.value(name) != self.params.value(name)
        }
        if not values:
            return ""
        on_reset = self._with_start_values(values, params)
        if not all(params.spec(name).live for name in values) or params.periods < period:
            self.load(on_reset)
            return ""
        scenario = self._changed_at(period, values)
        news = self._keep_old_future(period)
        if period == 0:
            self.load(scenario)
        else:
            self.replay.change(scenario, values)
            self.last_period, self.changed_at = scenario.periods, period
        self.on_reset = on_reset
        return news

    def pin(self, label: str, model: Model[Any, Any], scenario: Scenario, *, automatic: bool = False) -> None:
        """Keep `model`, a run of `scenario`, as far as it has got."""
        self.pin_scenario(label, scenario, model.period, automatic=automatic).replay.start_at(model)

    def pin_scenario(self, label: str, scenario: Scenario, period: int, *, automatic: bool = False) -> Pin:
        if len(self.pins) == MAX_PINS:
            spare = next((pin for pin in self.pins if pin.automatic), None)
            if spare is None:
                raise InputError(f"{MAX_PINS} runs are pinned already: remove one first.")
            self.pins.remove(spare)
        slot = min(set(range(MAX_PINS)) - {pin.slot for pin in self.pins})
        label = label[:MAX_LABEL] or f"Run {'ABCD'[slot]}"
        pin = Pin(label, slot, Replay(scenario, self.build), min(period, scenario.periods), automatic)
        self.pins.append(pin)
        return pin

    def compare_with(self, chosen: Pin) -> None:
        """The page measures the live run against the last pin."""
        self.pins.sort(key=lambda pin: pin is chosen)

    def _with_start_values(self, values: Mapping[str, Any], now: BaseParams) -> Scenario:
        try:
            return self.on_reset.with_values(values)
        except InputError:  # valid now, but not together with the values that the run started from
            return Scenario.of(self.scenario.ref, now.changed(), self.scenario.seed)

    def _changed_at(self, period: int, values: Mapping[str, Any]) -> Scenario:
        """The scenario with this change in it, in place of any later change to the same parameters."""
        old = self.scenario
        changes = [
            Change(c.period, {k: v for k, v in c.values.items() if c.period < period or k not in values})
            for c in old.changes
        ]
        if period == 0:
            return Scenario.of(old.ref, old.params.updated(values).changed(), old.seed, changes)
        return Scenario.of(old.ref, old.values, old.seed, [*changes, Change(period, values)])

    def _keep_old_future(self, period: int) -> str:
        """A change after a rewind starts a branch, and the history that it replaces is pinned."""
        if self.reached <= period:
            return ""
        if same := next((pin for pin in self.pins if pin.scenario == self.scenario), None):
            same.period = max(same.period, self.reached)
            self.compare_with(same)
        else:
            self.pin(f"Without the change at {period}", self.furthest, self.scenario, automatic=True)
        self.reached, self.history_key = period, next(_keys)
        return f"Branched at period {period}. The old history stays on the charts: press Play to compare."

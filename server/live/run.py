"""A visitor's run: a scenario, a place in its history, and the runs pinned beside it.

A scenario decides every number, so nothing is stored to go back in time: the run is replayed.
"""

import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import numpy as np

from ...experiments.scenarios.scenario import Scenario
from ...models import InputError, Model
from ...models.core import BaseParams, Change

MAX_PINS = 4
MAX_LABEL = 60
Build = Callable[[Scenario], Model[Any, Any]]
_keys = count(1)


def lead_series(model: type[Model[Any, Any]]) -> list[str]:
    """Each line chart's first line: the series that pinned runs and bands are drawn for."""
    charts = [chart for chart in model.views.charts if chart.lines and not chart.stacked]
    return list(dict.fromkeys(chart.lines[0].series for chart in charts))


def lead_values(model: Model[Any, Any]) -> np.ndarray:
    """The lead series so far, a row each."""
    history = model.history
    return np.array([history[name] for name in lead_series(type(model))])


def advance_until(model: Model[Any, Any], period: int, deadline: float) -> None:
    """Advance towards `period` in growing strides, by at least one period, until time is up."""
    stride = 8
    while model.period < period and not model.stop_reason:
        model.advance(min(stride, period - model.period))
        stride *= 2
        if time.perf_counter() > deadline:
            return


@dataclass
class Pin:
    """A finished piece of history, kept for comparison."""

    label: str
    slot: int
    scenario: Scenario
    values: np.ndarray
    outcomes: dict[str, float]
    automatic: bool
    key: int = field(default_factory=lambda: next(_keys))


class Run:
    def __init__(self, scenario: Scenario, build: Build = Scenario.build) -> None:
        self.build = build
        self.pins: list[Pin] = []
        self.load(scenario)

    def load(self, scenario: Scenario, period: int = 0) -> None:
        """Start afresh. The model is built when it is first looked at."""
        self.scenario = scenario
        self.on_reset = scenario
        """What Reset starts: the scenario as loaded, with the sliders where they now stand."""
        self.last_period = scenario.periods
        self.period = min(period, self.last_period)
        """The period to show. `model` reaches it as fast as `catch_up` is given time."""
        self.history_key = next(_keys)
        """Changes whenever periods already shown stop being true."""
        self._model: Model[Any, Any] | None = None
        self._furthest: Model[Any, Any] | None = None

    @property
    def model(self) -> Model[Any, Any]:
        """The economy at the period on screen."""
        if self._model is None:
            self._model = self.build(self.scenario)
        return self._model

    @property
    def furthest(self) -> Model[Any, Any]:
        """The economy at the latest period played, which is ahead of `model` after a rewind."""
        if self._furthest is None or self._furthest.period <= self.model.period:
            self._furthest = self.model
        return self._furthest

    @property
    def params(self) -> BaseParams:
        return self.model.params

    @property
    def behind(self) -> bool:
        return self.model.period < self.period and not self.model.stop_reason

    @property
    def ended(self) -> bool:
        return self.model.period >= self.last_period or bool(self.model.stop_reason)

    @property
    def is_stock(self) -> bool:
        """Whether workers, which know only the registry's models, would run the same rules."""
        return self.build is Scenario.build

    def require_stock(self, things: str) -> None:
        if not self.is_stock:
            raise InputError(f"{things} are made by workers, which cannot see your own classes.")

    def seek(self, period: int) -> None:
        self.period = max(0, min(period, self.last_period))
        if self.period < self.model.period:
            self._furthest, self._model = self.furthest, None

    def catch_up(self, deadline: float) -> None:
        advance_until(self.model, self.period, deadline)
        if self.model.stop_reason:
            self.period = self.model.period

    def play(self, periods: int, deadline: float) -> None:
        """Go on by up to `periods`: on a busy server play slows down, rather than falling behind."""
        if not self.behind:
            self.seek(self.period + periods)
            self.catch_up(deadline)
            self.period = self.model.period

    def set(self, values: Mapping[str, Any]) -> str:
        """Move sliders: from now on if they are all live, else by restarting. Returns any news."""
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
            self.model.plan(scenario.changes)
            self.model.change(**values)
            self.scenario, self.last_period = scenario, scenario.periods
        self.on_reset = on_reset
        return news

    def pin(self, label: str, model: Model[Any, Any], scenario: Scenario, *, automatic: bool = False) -> None:
        if len(self.pins) == MAX_PINS:
            spare = next((pin for pin in self.pins if pin.automatic), None)
            if spare is None:
                raise InputError(f"{MAX_PINS} runs are pinned already: remove one first.")
            self.pins.remove(spare)
        slot = min(set(range(MAX_PINS)) - {pin.slot for pin in self.pins})
        label = label[:MAX_LABEL] or f"Run {'ABCD'[slot]}"
        self.pins.append(Pin(label, slot, scenario, lead_values(model), model.summary(), automatic))

    def _with_start_values(self, values: Mapping[str, Any], now: BaseParams) -> Scenario:
        try:
            return self.on_reset.with_values(values)
        except InputError:  # valid now, but not together with the values that the run started from
            return Scenario.of(self.scenario.model, now.changed(), self.scenario.seed)

    def _changed_at(self, period: int, values: Mapping[str, Any]) -> Scenario:
        """The scenario with this change in it, in place of any later change to the same parameters."""
        old = self.scenario
        changes = [
            Change(c.period, {k: v for k, v in c.values.items() if c.period < period or k not in values})
            for c in old.changes
        ]
        if period == 0:
            return Scenario.of(old.model, old.params.updated(values).changed(), old.seed, changes)
        return Scenario.of(old.model, old.values, old.seed, [*changes, Change(period, values)])

    def _keep_old_future(self, period: int) -> str:
        """A change after a rewind starts a branch, and the history that it replaces is pinned."""
        if self.furthest.period <= period:
            return ""
        self.pin(f"Without the change at {period}", self.furthest, self.scenario, automatic=True)
        self._furthest, self.history_key = None, next(_keys)
        return f"Branched at period {period}. The old history stays on the charts: press Play to compare."

"""Pool the class: each student is dealt a seed, or a value of one slider.

A scenario decides every number, so a student's page reports only how far it has played. The workers
compute the run, and the teacher's chart shows that much of it.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ...experiments.running.jobs import Job
from ...experiments.scenarios.link import to_link
from ...experiments.scenarios.scenario import Scenario
from ...models import InputError, Model
from ...models.core import BaseParams, unknown
from ...models.typed import write
from ..pool import Batch, shared_pool
from .sliders import Slider

FAN_POINTS = 200
SWEEP_POINTS = 20
_LONGEST_CELL = 32_000  # of a spreadsheet
_GOLDEN = (math.sqrt(5) - 1) / 2  # its multiples fall evenly between 0 and 1, however many are taken

Traces = dict[str, tuple[np.ndarray, np.ndarray]]
"""Periods and values, for each `series:name` and `outcome:name`."""


def _measures(model: type[Model[Any, Any]], params: BaseParams) -> dict[str, dict[str, Any]]:
    """What the teacher can chart: the first line of each chart, and the outcomes."""
    found = {}
    for chart in model.views.charts:
        offered = chart.lines and (not chart.when or chart.when(params))
        if offered and (measure := model.Series.measures().get(chart.lines[0].series)):
            line = {"label": measure.label, "percent": measure.percent, "log": chart.log}
            found[f"series:{chart.lines[0].series}"] = line
    for outcome in model.outcomes:
        found[f"outcome:{outcome.name}"] = {"label": outcome.label, "percent": outcome.percent, "log": False}
    return found


def traces(model: Model[Any, Any]) -> Traces:
    """Of a finished run. An outcome sums up the run so far, so its path takes a second run."""
    periods = np.unique(np.linspace(0, model.period, FAN_POINTS + 1).round().astype(int))
    names = [chart.lines[0].series for chart in model.views.charts if chart.lines]
    history = model.history
    found = {f"series:{name}": (periods, history[name][periods]) for name in names if name in model.columns}
    stops = np.unique(np.linspace(0, model.period, SWEEP_POINTS + 1)[1:].round().astype(int))
    again, summaries = (
        Scenario.of(type(model), model.initial_params.changed(), model.seed, model.changes).build(),
        [],
    )
    for stop in stops:
        again.advance(int(stop) - again.period)
        summaries.append(again.summary())
    for name in summaries[0]:
        found[f"outcome:{name}"] = stops, np.array([summary[name] for summary in summaries])
    return found


def _later_seed(scenario: Scenario, by: int) -> Scenario:
    """Students read their seeds out, so these are short when the teacher's is."""
    return scenario.with_seed((scenario.seed + by) % 2**32) if by else scenario


@dataclass
class Hand:
    """What one student was dealt, and how far they have played it."""

    scenario: Scenario
    value: float | None
    period: int = 0
    traces: Traces = field(default_factory=dict)
    error: str = ""
    drawn: dict[str, Any] | None = None
    """The trace of the chosen measure, as the teacher's page gets it."""

    @cached_property
    def link(self) -> str:
        return to_link(self.scenario)

    @property
    def last_period(self) -> int:
        """A run may stop early."""
        return int(next(iter(self.traces.values()))[0][-1]) if self.traces else self.scenario.periods


class Deal:
    def __init__(
        self,
        key: str,
        scenario: Scenario,
        seats: Sequence[int],
        slider: Slider | None = None,
    ) -> None:
        """With no `slider` it deals seeds. The values for `seats` span the slider's range evenly."""
        self.key, self.scenario, self.slider = key, scenario, slider
        self.measures = _measures(scenario.model_class, scenario.params)
        kind = "outcome:" if slider else "series:"
        self.measure = min(self.measures, key=lambda name: not name.startswith(kind))
        self.hands: dict[int, Hand] = {}
        self._unsent: list[Hand] = []
        self._running: list[Hand] = []
        self._batch: Batch | None = None
        for end in (slider.low, slider.high) if slider else ():
            self._hand(end)  # a range that the model refuses is refused now, even in an empty room
        for position, seat in enumerate(seats):
            self._deal(seat, position / max(len(seats) - 1, 1))

    def hand(self, seat: int) -> Hand:
        """A latecomer is dealt in."""
        if seat not in self.hands:
            self._deal(seat, (len(self.hands) + 1) * _GOLDEN % 1)
        return self.hands[seat]

    def report(self, seat: int, period: int) -> None:
        """Rewinding takes nothing off the chart."""
        hand = self.hand(seat)
        hand.period = max(hand.period, min(period, hand.scenario.periods))

    def choose(self, measure: str) -> None:
        if measure not in self.measures:
            raise unknown("measure", measure, self.measures)
        self.measure = measure
        for hand in self.hands.values():
            hand.drawn = None

    def poll(self) -> bool:
        """Collects finished runs and starts those that are wanted. Returns whether any came in."""
        arrived = False
        if self._batch:
            finished = self._batch.finished
            for result in self._batch.results():
                hand = self._running[result.index]
                if not (hand.traces or hand.error):
                    hand.traces, hand.error, arrived = result.value or {}, result.error or "", True
            if finished:
                self._unsent += [hand for hand in self._running if not (hand.traces or hand.error)]
                self._batch = None
        if self._unsent and not self._batch:
            self._running, self._unsent = self._unsent, []
            self._batch = shared_pool().submit(self.key, [Job(h.scenario, traces) for h in self._running])
        return arrived

    def task(self, seat: int) -> str:
        hand = self.hand(seat)
        if self.slider is None:
            return f"Your seed is {hand.scenario.seed}."
        return f"{self.slider.label}: yours is {write(hand.value)}."

    def view(self) -> dict[str, Any]:
        """For the teacher. Each run has a key of its own, so that it is sent once."""
        slider = self.slider and {
            "label": self.slider.label,
            "low": self.slider.low,
            "high": self.slider.high,
        }
        about = {"key": self.key, "slider": slider, "periods": self.scenario.periods}
        return {
            "deal": {**about, "measures": self.measures, "measure": self.measure},
            "progress": {seat: hand.period for seat, hand in self.hands.items()},
            **{f"run:{seat}": self._drawn(hand) for seat, hand in self.hands.items()},
        }

    def rows(self) -> Iterator[dict[str, Any]]:
        """Outcomes are those of the whole run, and are left out until the student has finished it."""
        for seat, hand in sorted(self.hands.items()):
            finished = hand.period >= hand.last_period
            outcomes = {
                key.removeprefix("outcome:"): float(values[-1]) if finished else ""
                for key, (_, values) in hand.traces.items()
                if key.startswith("outcome:")
            }
            yield {
                "model": self.scenario.model,
                "student": seat,
                "seed": hand.scenario.seed,
                "slider": self.slider.name if self.slider else "",
                "value": "" if hand.value is None else hand.value,
                "period": hand.period,
                "finished": int(finished),
                "link": hand.link if len(hand.link) <= _LONGEST_CELL else "",
                **outcomes,
            }

    def _deal(self, seat: int, position: float) -> None:
        """The run is worked out at once, so that it is ready when its student presses Play."""
        self.hands[seat] = self._at(position) if self.slider else Hand(_later_seed(self.scenario, seat), None)
        self._unsent.append(self.hands[seat])

    def _at(self, position: float) -> Hand:
        assert self.slider
        low, high = self.slider.low, self.slider.high
        digits = 0 if self.slider.spec.kind == "int" else 3 - math.floor(math.log10(high - low))
        try:
            return self._hand(min(max(round(low + position * (high - low), digits), low), high))
        except InputError:  # the model takes both ends of the range but not this value
            return self._hand(low)

    def _hand(self, value: float) -> Hand:
        """Values share the teacher's seed, so that only the slider differs. A repeated one gets another."""
        assert self.slider
        value = int(value) if self.slider.spec.kind == "int" else value
        repeats = sum(hand.value == value for hand in self.hands.values())
        scenario = self.scenario.with_values({self.slider.name: value})
        return Hand(_later_seed(scenario, repeats), value)

    def _drawn(self, hand: Hand) -> dict[str, Any]:
        about = {"seed": hand.scenario.seed, "value": hand.value, "error": hand.error}
        if hand.drawn is None and self.measure in hand.traces:
            periods, values = hand.traces[self.measure]
            rounded = [float(f"{value:.6g}") if math.isfinite(value) else None for value in values]
            hand.drawn = {**about, "periods": periods.tolist(), "values": rounded}
        return hand.drawn or {**about, "periods": [], "values": []}

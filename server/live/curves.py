"""See before you drag: each outcome along the range of each main slider, the other settings as they stand."""

import math
import time
from dataclasses import replace
from typing import Any

import numpy as np

from ...experiments.running.jobs import Job, outcomes, run_seed
from ...experiments.scenarios.scenario import Scenario
from ...experiments.studies.statistics import band
from ...models import InputError
from ...models.core import BaseParams, Spec
from ..pool import Batch, shared_pool
from .wire import plain

POINTS, SEEDS = 9, 12
_ROUNDS = ((4, 2), (2, 2), (1, 2), (1, 6), (1, SEEDS))
"""Coarse first: every nth point of every slider, with so many seeds."""
_SETTLE_SECONDS = 0.4  # nothing is run for the values that a drag passes through


def slider_points(spec: Spec) -> list[Any]:
    """Up to `POINTS` values that the slider can take, from end to end."""
    shares = np.linspace(0, 1, POINTS)
    if spec.slider:
        low, high, step = spec.slider
        values = [min(high, low + step * round(share * (high - low) / step)) for share in shares]
    else:
        values = [spec.stops[round(share * (len(spec.stops) - 1))] for share in shares]
    return list(dict.fromkeys(round(v) if spec.kind == "int" else float(f"{v:.12g}") for v in values))


class OutcomeCurve:
    """One slider's runs. They stay true while only that slider moves."""

    def __init__(self, name: str, start: Scenario, params: BaseParams) -> None:
        self.name, self._start, self._params = name, start, params
        self._model_class = start.model_class
        self.points = slider_points(params.spec(name))
        self.results: dict[tuple[int, int], dict[str, float]] = {}
        """By point and run. A run that collapsed or was refused has no outcomes."""

    def holds_for(self, start: Scenario, params: BaseParams) -> bool:
        if start.seed != self._start.seed or start.model_class is not self._model_class:
            return False
        try:
            return self._params.updated({self.name: params.value(self.name)}) == params
        except InputError:
            return False

    def jobs(self, every: int, seeds: int) -> dict[tuple[int, int], Job]:
        """The runs that a round still needs."""
        jobs = {}
        for point in sorted({*range(0, len(self.points), every), len(self.points) - 1}):
            runs = [run for run in range(seeds) if (point, run) not in self.results]
            try:
                scenario = self._start.with_values({self.name: self.points[point]}) if runs else self._start
            except InputError:  # not valid together with the other settings
                self.results.update({(point, run): {} for run in runs})
                continue
            for run in runs:
                jobs[point, run] = Job(scenario.with_seed(run_seed(scenario.seed, run + 1)), outcomes)
        return jobs

    def describe(self, outcome: str) -> dict[str, Any]:
        """The points tried so far, with the outcome's 5%, median and 95% at each."""
        tried = sorted({point for point, _ in self.results})
        table = np.full((SEEDS, len(self.points)), np.nan)
        for (point, run), result in self.results.items():
            if math.isfinite(result.get(outcome, math.nan)):
                table[run, point] = result[outcome]
        edges = [[None if math.isnan(x) else x for x in edge] for edge in band(table)[:, tried].tolist()]
        return {
            "at": [plain(self.points[point]) for point in tried],
            **dict(zip(("low", "median", "high"), edges, strict=True)),
            "lost": sum(not result for result in self.results.values()),
        }


class Curves:
    """The curves that one tab shows."""

    def __init__(self, visitor: str) -> None:
        self._visitor = visitor
        self.shown: dict[str, OutcomeCurve] = {}
        self.version = 0
        """Changes whenever a curve does."""
        self._wanted: tuple[Any, ...] = ()
        self._changed_at = 0.0
        self._batch: Batch | None = None
        self._places: list[tuple[OutcomeCurve, tuple[int, int]]] = []
        self._collected = 0

    def show(self, scenario: Scenario, params: BaseParams, member: int) -> None:
        """Keep the curves filling in. `member` is the element that per-member sliders stand for."""
        if self._wanted != (wanted := (params, scenario.seed, scenario.model_class, member)):
            self.pause()
            self._wanted, self._changed_at = wanted, time.monotonic() if self.shown else 0.0
            self._renew(replace(scenario, values=params.changed(), changes=()), params, member)
        self._collect()
        if not self._batch and time.monotonic() - self._changed_at > _SETTLE_SECONDS:
            self._submit_round()

    def pause(self) -> None:
        """Stop asking for runs, and keep those that are in."""
        self._collect()
        if self._batch:
            self._batch.cancel()
        self._batch = None

    @property
    def done(self) -> int:
        return sum(len(curve.results) for curve in self.shown.values())

    @property
    def total(self) -> int:
        return sum(len(curve.points) for curve in self.shown.values()) * SEEDS

    def _renew(self, start: Scenario, params: BaseParams, member: int) -> None:
        old, self.shown = self.shown, {}
        self.version += 1
        for spec in params.specs().values():
            if not (spec.main and (spec.slider or spec.stops)):
                continue
            name = spec.name
            if spec.kind == "vector":
                name += f"[{member + 1 if member < len(params.value(name)) else 1}]"
            kept = old.get(spec.name)
            still_true = kept and kept.name == name and kept.holds_for(start, params)
            self.shown[spec.name] = kept if kept and still_true else OutcomeCurve(name, start, params)

    def _submit_round(self) -> None:
        for every, seeds in _ROUNDS if self.done < self.total else ():
            jobs = [
                (curve, place, job)
                for curve in self.shown.values()
                for place, job in curve.jobs(every, seeds).items()
            ]
            if jobs:
                self._batch = shared_pool().submit(self._visitor, [job for _, _, job in jobs])
                self._places, self._collected = [(curve, place) for curve, place, _ in jobs], 0
                return

    def _collect(self) -> None:
        if not self._batch:
            return
        finished = self._batch.finished
        for result in self._batch.results(self._collected):
            curve, place = self._places[result.index]
            curve.results[place] = {} if result.error or result.collapsed else result.value
            self._collected += 1
            self.version += 1
        if finished:
            self._batch = None

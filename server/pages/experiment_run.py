"""One visitor's experiment as it runs in the shared pool."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import CancelledError, Future
from dataclasses import replace
from typing import NamedTuple

from ...experiments.running.workers import WorkerError
from ...experiments.scenarios.scenario import Scenario
from ...experiments.studies.study import Status
from ..pool import shared_pool
from .experiment_plan import Plan
from .study_view import View, view

POLL_SECONDS = 0.3
REST = 3
"""After a drawing, wait this many times as long as it took. A busy server thus redraws less often."""


class _Request(NamedTuple):
    outcome: str
    theme: str
    runs: int
    last: bool


class Experiment:
    """A study, the batch that fills it in, and the last picture of it. Making one starts it."""

    def __init__(self, plan: Plan, scenario: Scenario, visitor: str) -> None:
        self.plan, self.scenario = plan, scenario
        self.study = plan.study(scenario)
        self.done = self.shown = 0
        """How many runs have come in, and how many of them the last drawing holds."""
        self.view: View | None = None
        self.problem = ""
        self._visitor = visitor
        self._drawn: _Request | None = None
        self._lock = threading.Lock()
        self.resume()

    def resume(self) -> None:
        """Hand the pool the runs that are still missing."""
        with self._lock:
            study = self.study
            jobs = {
                i: job for i, job in enumerate(study.jobs()) if study.status[study.place(i)] == Status.WAITING
            }
            self._batch = shared_pool().submit(self._visitor, jobs.values())
            self._indices, self._seen = list(jobs), 0
            self.running = True

    def cancel(self) -> None:
        self._batch.cancel()

    def follow(self, outcome: str, theme: str, changed: Callable[[], None], leave: threading.Event) -> None:
        """Take in results and redraw until the last picture is up, calling `changed` at each step."""
        drawing: Future[View] | None = None
        asked = _Request(outcome, theme, 0, False)
        asked_at = rested_at = 0.0
        while not leave.is_set():
            if self._collect():
                changed()
            wanted = _Request(outcome, theme, self.done, not self.running)
            if drawing and drawing.done():
                self._show(drawing, asked)
                drawing, rested_at = None, time.monotonic() + REST * min(time.monotonic() - asked_at, 2)
                changed()
            if not self.running and (self._drawn == wanted or not self.done):
                return
            rested = not self.running or time.monotonic() >= rested_at
            if rested and not drawing and self.done and self._drawn != wanted:
                asked, asked_at = wanted, time.monotonic()
                with self._lock:
                    drawing = shared_pool().call(view, self.study.copy(), outcome, theme, wanted.last)
            leave.wait(POLL_SECONDS if self.running else 0.05)
        if drawing:
            drawing.cancel()

    def _collect(self) -> bool:
        """Whether there was any news."""
        with self._lock:
            was_running, finished = self.running, self._batch.finished
            new = self._batch.results(self._seen)
            for result in new:
                self.study.record(replace(result, index=self._indices[result.index]))
            self._seen += len(new)
            self.done += len(new)
            self.running = not finished
            return bool(new) or self.running != was_running

    def _show(self, drawing: Future[View], asked: _Request) -> None:
        try:
            self.view, self.problem = drawing.result(), ""
        except (WorkerError, CancelledError) as error:
            self.problem = f"The figure could not be drawn. {error}"
        self._drawn, self.shown = asked, asked.runs

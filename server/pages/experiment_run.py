"""One visitor's study as it runs in the shared pool."""

import logging
import threading
import time
from collections.abc import Callable

from ...experiments.running.jobs import Job, explain
from ...experiments.scenarios.scenario import Scenario
from ...models import InputError
from ..pool import ABANDONED_SECONDS, shared_pool
from .experiment_plan import Plan
from .study_view import View, view

POLL_SECONDS = 0.3
REST = 3
"""After making a view, wait this many times as long as it took. A busy server thus makes fewer."""
_COLLECT_SECONDS = 0.03


class RunningStudy:
    """A study, the thread that fills it in, and the last view of it. Making one starts it.

    It goes on while the visitor is on other tabs. `wider` is the sweep that it refines, if any.
    """

    def __init__(
        self, plan: Plan, scenario: Scenario, visitor: str, wider: "RunningStudy | None" = None
    ) -> None:
        self.plan, self.scenario, self.wider = plan, scenario, wider
        self.study = plan.study(scenario)
        self.done = self.shown = 0
        """How many runs have come in, and how many of them the view holds."""
        self.view: View | None = None
        self.problem = ""
        self.running = self.complete = self._deserted = False
        self._visitor = visitor
        self._viewed: object = None
        self._lock = threading.Lock()
        self._stop, self._page_closed = threading.Event(), threading.Event()
        self.resume()

    def resume(self) -> None:
        """Do the runs that are still missing."""
        if not self.running:
            self._stop.clear()
            self._attended = time.monotonic()
            self.running, self._deserted, self.problem = True, False, ""
            threading.Thread(target=self._drive, daemon=True).start()

    def cancel(self) -> None:
        self._stop.set()

    def attend(self, page_closed: threading.Event) -> None:
        """Tie the work to an open page. It pauses some time after that closes, and goes on with the next."""
        self._page_closed = page_closed
        if self._deserted:
            self.resume()

    def follow(self, outcome: str, theme: str, changed: Callable[[], None], leave: threading.Event) -> None:
        """Renew the view until it holds every run, calling `changed` at each step."""
        while not leave.is_set():
            started = time.monotonic()
            with self._lock:
                running, done, study = self.running, self.done, self.study.copy()
            if done and self._viewed != (wanted := (outcome, theme, done, running)):
                made = view(study, outcome, theme)
                if leave.is_set():
                    return
                self.view, self.shown, self._viewed = made, done, wanted
            changed()
            if not running:
                return
            leave.wait(max(POLL_SECONDS, REST * min(time.monotonic() - started, 2)))

    def _drive(self) -> None:
        try:
            while not self._stop.is_set():
                with self._lock:
                    jobs = self.study.ask()
                if not jobs:
                    self.complete = True
                    break
                self._do(jobs)
        except Exception as error:
            if not isinstance(error, InputError):
                logging.getLogger(__name__).exception("An experiment stopped")
            self.problem = explain(error)
        finally:
            self.running = False

    def _do(self, jobs: list[Job]) -> None:
        batch = shared_pool().submit(self._visitor, jobs)
        seen = 0
        while seen < len(jobs) and not self._stop.wait(_COLLECT_SECONDS):
            if new := batch.results(seen):
                with self._lock:
                    self.study.tell(new)
                    self.done += len(new)
                seen += len(new)
            if not self._page_closed.is_set():
                self._attended = time.monotonic()
            self._deserted = time.monotonic() - self._attended > ABANDONED_SECONDS
            if self._deserted or batch.cancelled:
                self._stop.set()
        batch.cancel()

"""A paper's replication in the pool that all visitors share."""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import islice, starmap
from typing import Any

from ...experiments.replication import Paper, Sample, get_paper
from ...experiments.replication.assessment import Assessment
from ...experiments.replication.plan import Effort, each_run, gather, job_of
from ...experiments.replication.shipped import THEMES
from ...experiments.running.jobs import Job, Result, explain
from ...experiments.scenarios.scenario import Scenario
from ...models import InputError
from ..pool import shared_pool

BATCH = 2000
"""A full replication is far more than a visitor may have waiting, so it goes in parts."""
POLL_SECONDS = 0.25


class Reruns:
    """One visitor's rerun of a paper. It goes on while they look at other pages."""

    def __init__(self, model_id: str, visitor: str) -> None:
        self.model_id, self._visitor = model_id, visitor
        self.done = self.total = 0
        self.result: list[Assessment] | None = None
        self.message = ""
        self._stopped = threading.Event()
        self._stopped.set()

    @property
    def running(self) -> bool:
        return not self._stopped.is_set()

    def start(self, effort: Effort) -> None:
        self.cancel()
        self.done, self.total, self.message = 0, sum(map(effort.total, readings_of(self.model_id))), ""
        self._stopped = threading.Event()
        threading.Thread(target=self._work, args=[effort, self._stopped], daemon=True).start()

    def cancel(self) -> None:
        self.message = "The rerun was cancelled."
        self._stopped.set()

    def _work(self, effort: Effort, stopped: threading.Event) -> None:
        found: list[Assessment] = []

        def report(done: int) -> None:
            if not stopped.is_set():
                self.done = done + sum(earlier.stamp.runs for earlier in found)

        for reading in get_paper(self.model_id).readings:
            ending = rerun(self.model_id, effort, self._visitor, report, stopped, reading)
            if stopped.is_set():
                return
            if isinstance(ending, str):
                self.message = ending
                break
            found.append(ending)
        else:
            self.result = found
        stopped.set()


def readings_of(model_id: str) -> list[Paper]:
    paper = get_paper(model_id)
    return [paper.under(name) for name in paper.readings]


def rerun(
    model_id: str,
    effort: Effort,
    visitor: str,
    progress: Callable[[int], object],
    cancelled: threading.Event,
    reading: str = "default",
) -> Assessment | str:
    """The result under one reading, or a sentence that says why there is none."""
    paper = get_paper(model_id).under(reading)
    jobs = starmap(job_of, each_run(paper, effort))
    try:
        samples = gather(paper, effort, _results(jobs, visitor, progress, cancelled))
        # Drawing takes seconds of plain Python, which here would stall every visitor's play.
        last = Job(Scenario(model_id), partial(_assess, reading, samples))
        (result,) = _results([last], visitor, lambda done: None, cancelled)
    except InputError as error:
        return str(error)
    except Exception as error:
        return f"The rerun failed: {explain(error)}"
    return result.value or f"The rerun failed: {result.error}"


def _assess(reading: str, samples: Mapping[str, Sample], model: Any) -> Assessment:
    from ...experiments.replication.assess import assess  # loads matplotlib, so only in the worker

    return assess(get_paper(model.about.id).under(reading), samples, THEMES)


def _results(
    jobs: Iterable[Job], visitor: str, progress: Callable[[int], object], cancelled: threading.Event
) -> Iterator[Result]:
    rest, before = iter(jobs), 0
    while part := list(islice(rest, BATCH)):
        batch = shared_pool().submit(visitor, part)
        try:
            while not batch.finished and not cancelled.wait(POLL_SECONDS):
                progress(before + batch.done)
        finally:
            batch.cancel()
        if batch.cancelled or cancelled.is_set():
            raise InputError("The rerun was cancelled.")
        before += batch.total
        progress(before)
        yield from sorted(batch.results(), key=lambda result: result.index)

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


def readings_of(model_id: str) -> list[Paper]:
    paper = get_paper(model_id)
    return [paper.under(name) for name in paper.readings]


def rerun_readings(
    model_id: str, effort: Effort, visitor: str, progress: Callable[[int], object], cancelled: threading.Event
) -> list[Assessment] | str:
    """The result under every reading, or a sentence that says why there is none."""
    found: list[Assessment] = []

    def report(done: int) -> None:
        progress(done + sum(earlier.stamp.runs for earlier in found))

    for reading in get_paper(model_id).readings:
        ending = rerun(model_id, effort, visitor, report, cancelled, reading)
        if isinstance(ending, str):
            return ending
        found.append(ending)
    return found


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

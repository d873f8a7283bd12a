"""Running a paper's cells with a journal, so that nothing is simulated twice."""

from collections.abc import Callable
from contextlib import closing
from itertools import starmap
from pathlib import Path

import numpy as np

from ..running.jobs import Result
from ..running.journal import Journal
from ..running.runner import run_jobs
from .paper import Paper
from .plan import Effort, each_run, gather, job_of
from .samples import Sample


def run_cells(
    paper: Paper,
    effort: Effort,
    journal: Path,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int], object] = lambda done: None,
) -> dict[str, Sample]:
    """Every cell's sample, running only what `journal` lacks. The options are those of `run_jobs`."""
    with closing(Journal(journal)) as kept:
        _adopt_old_runs(paper, kept)
    jobs = starmap(job_of, each_run(paper, effort))
    options = {"workers": workers, "scheduler": scheduler, "journal": journal, "progress": progress}
    with closing(run_jobs(jobs, **options)) as results:  # type: ignore[arg-type]
        return gather(paper, effort, results)


def _adopt_old_runs(paper: Paper, journal: Journal) -> None:
    """The first format's key was eight bytes for the cell's code and then the run's number.

    That code is gone, so a cell is recognised by its first and last runs coming out the same again.
    """
    kept: dict[bytes, list[int]] = {}
    for key in journal.old_keys():
        kept.setdefault(key[:8], []).append(int.from_bytes(key[8:]))
    for cell in paper.cells.values() if kept else ():
        if journal.get(journal.key(job_of(cell, 0)), 0):
            continue
        for key in journal.repeating(job_of(cell, 0), [prefix + bytes(4) for prefix in kept]):
            prefix, numbers = key[:8], kept[key[:8]]
            runs = {number: journal.get(prefix + number.to_bytes(4), number) for number in numbers}
            last = max(numbers)
            if _is_telling(runs[0]) and journal.repeating(job_of(cell, last), [prefix + last.to_bytes(4)]):
                journal.add([(journal.key(job_of(cell, n)), result) for n, result in runs.items() if result])
                break


def _is_telling(result: Result | None) -> bool:
    """Counts and switches can be the same by chance; a number with all its digits cannot."""
    numbers = [np.asarray(value, float) for value in result.value.values()] if result else []
    return any((np.isfinite(each) & (np.round(each, 9) != each)).any() for each in numbers)

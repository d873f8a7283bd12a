"""Messages and progress. They go to standard error, which leaves standard output to the results."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

LOG_SECONDS = 10


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


@contextmanager
def progress_bar(label: str, total: int) -> Iterator[Callable[[int], None]]:
    """A function to call with the number of runs done: a bar on a terminal, a line now and then in a log."""
    if total < 2 or not sys.stderr.isatty():
        yield _logger(label, total)
        return
    from rich import progress
    from rich.console import Console

    bar = progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeRemainingColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        refresh_per_second=4,
    )
    with bar:
        task = bar.add_task(label, total=total)
        yield lambda done: bar.update(task, completed=done)


def _logger(label: str, total: int) -> Callable[[int], None]:
    due = time.monotonic() + LOG_SECONDS

    def log(done: int) -> None:
        nonlocal due
        if time.monotonic() >= due and done < total:
            due = time.monotonic() + LOG_SECONDS
            say(f"{label}: {done:,} of {total:,} runs")

    return log

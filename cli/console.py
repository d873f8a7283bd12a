"""Messages and progress. They go to standard error, which leaves standard output to the results."""

import math
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TextIO

LOG_SECONDS = 10


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


@contextmanager
def progress_bar(label: str, total: int) -> Iterator[Callable[[int], None]]:
    """A function to call with the number of runs done: a bar on a terminal, a line now and then in a log."""
    if total < 2 or not sys.stderr.isatty():
        yield _at_most_every(
            LOG_SECONDS if total > 1 else math.inf, lambda done: say(f"{label}: {done:,} of {total:,} runs")
        )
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
        auto_refresh=False,  # its thread would rule out the quick way to start workers
    )
    with bar:
        task = bar.add_task(label, total=total)
        bar.refresh()
        yield _at_most_every(0.2, lambda done: bar.update(task, completed=done, refresh=True))


def _at_most_every(seconds: float, report: Callable[[int], None]) -> Callable[[int], None]:
    due = time.monotonic() + seconds

    def throttled(done: int) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + seconds
            report(done)

    return throttled


def show_table(rows: Sequence[Sequence[str]], file: TextIO, title: str = "", numbers_from: int = 99) -> None:
    """Print text in columns under the headings in its first row. None of it is read as markup."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for position, heading in enumerate(rows[0]):
        table.add_column(
            Text(heading),
            justify="right" if position >= numbers_from else "left",
            overflow="fold",
            no_wrap=position == 0,  # names must stay whole, to be copied
        )
    for row in rows[1:]:
        table.add_row(*map(Text, row))
    console = Console(file=file, width=None if file.isatty() else 160)
    with console.capture() as drawn:
        if title:
            console.print(Text(f"\n{title}", style="bold"))
        console.print(table)
    print("\n".join(line.rstrip() for line in drawn.get().splitlines()), file=file)

"""What the commands that run a study share: checking destinations, resuming, saving and reporting."""

import hashlib
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

import pandas as pd
import typer

from ..experiments.running import old_journal
from ..experiments.scenarios.files import check_writable, write_atomic
from ..experiments.studies import export
from ..experiments.studies.findings import findings
from ..experiments.studies.study import Status, Study
from ..models.core import InputError, quote
from .console import progress_bar, say, show_table

LONGEST_SHOWN = 40


@dataclass
class Delivery:
    """Where a study's results go. `out` is standard output if it is None or "-"."""

    study: Study
    out: Path | None
    extra: Path | None
    plot: Path | None
    outcome: str | None
    force: bool

    def __post_init__(self) -> None:
        self.study.outcome(self.outcome)
        self.out = None if self.out == Path("-") else self.out
        paths = [path for path in (self.out, self.extra, self.plot) if path]
        if len({path.resolve() for path in paths}) < len(paths):
            raise InputError("Two results cannot go to the same file: give each its own name.")
        for path in filter(None, (self.out, self.extra)):
            export.check_destination(path, self.force)
        if self.plot:
            if self.plot.suffix.lower() not in (".png", ".svg"):
                raise InputError(f"Cannot draw {quote(self.plot.name)}: end the name in .png or .svg.")
            check_writable(self.plot, self.force)

    @contextmanager
    def running(
        self, workers: int | None, scheduler: str | None, bar: bool = True
    ) -> Iterator[dict[str, Any]]:
        """The options for `run_jobs`. The journal stays only if the work or the saving is cut short."""
        journal = self._journal() if self.study.total > 1 else None
        if journal and journal.exists():
            say("Resuming: the runs that finished earlier are not run again.")
        try:
            with progress_bar(self.study.kind.capitalize(), self.study.total if bar else 0) as progress:
                yield {"workers": workers, "scheduler": scheduler, "journal": journal, "progress": progress}
        except KeyboardInterrupt as stop:
            if journal and journal.exists():
                stop.add_note(f"The finished runs are kept in {journal}: the same command resumes.")
            raise
        except BrokenPipeError:  # the reader has seen enough
            _discard(journal)
            raise
        _discard(journal)

    def run(
        self,
        workers: int | None,
        scheduler: str | None,
        main: Callable[[], pd.DataFrame],
        extra: Callable[[], pd.DataFrame],
    ) -> None:
        """Do the study, and deliver its `main` table and, if it was asked for, its `extra` one."""
        with self.running(workers, scheduler) as options:
            self.study.run(**options)
            if self.study.count(Status.INVALID, Status.FAILED) == self.study.total:
                self.give_up()
            if self.out:
                self.study.save(main(), self.out, self.force)
            self.save_rest(extra)
        if not self.out:
            sys.stdout.buffer.write(self.study.to_bytes(main(), "csv"))
        self.report()

    def give_up(self) -> NoReturn:
        """No run gave a result, so there is nothing to write."""
        if not self.study.count(Status.FAILED):
            raise InputError(self.study.notes()[0])
        say(" ".join(self.study.notes()))
        raise typer.Exit(1)

    def save_rest(self, extra: Callable[[], pd.DataFrame]) -> None:
        if self.extra:
            self.study.save(extra(), self.extra, self.force)
        if self.plot:
            from ..experiments.drawing import to_bytes

            picture = to_bytes(self.study.figure(self.outcome), self.plot.suffix.lower()[1:])
            write_atomic(self.plot, picture, self.force)

    def report(self) -> None:
        """The findings in brief and all that qualifies them. The exit status is 1 if any run failed."""
        study = self.study
        sys.stdout.flush()
        if study.total > 1:
            shown = findings(study, study.outcome(self.outcome))
            if len(shown.rows) <= LONGEST_SHOWN:
                show_table([shown.headings, *shown.rows], sys.stderr, shown.title, shown.numbers_from)
        for line in filter(None, [*study.notes(), study.marks(names=True)]):
            say(line)
        if saved := [str(path) for path in (self.out, self.extra, self.plot) if path]:
            say(f"Saved {', '.join(saved)}.")
        if study.count(Status.FAILED):
            raise typer.Exit(1)

    def _journal(self) -> Path | None:
        """Beside the results, or else in the user's cache under a name that only this study has."""
        if self.out and not export.is_stream(self.out):
            return self.out.with_name(self.out.name + ".journal")
        with suppress(OSError, RuntimeError):
            folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "innolab"
            folder.mkdir(parents=True, exist_ok=True)
            if os.access(folder, os.W_OK):
                path = (
                    folder
                    / f"{hashlib.sha256(repr(self.study.metadata()).encode()).hexdigest()[:16]}.journal"
                )
                first = next(iter(self.study.jobs()), None)
                if not path.exists() and first and (old := old_journal.holding(first, folder)):
                    old.rename(path)
                return path
        return None


def _discard(journal: Path | None) -> None:
    if journal:
        journal.unlink(missing_ok=True)

"""Runs many jobs, here or in workers, and hands back their results in order."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import ExitStack, closing
from itertools import chain, islice
from pathlib import Path
from typing import Self

from ...models.core import InputError, quote
from ...models.registry import Ref
from .backends import Answer, AtOnce, Backend, Cluster, Processes
from .jobs import Job, Result
from .journal import Journal
from .workers import Chunk, usable_cores

MAX_WORKERS = 256
CHUNK_SECONDS = 0.1  # long enough to hide the cost of a message, short enough to lose little to Ctrl-C
MAX_CHUNK = 100


def run_jobs(
    jobs: Iterable[Job],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    journal: Path | None = None,
    progress: Callable[[int], object] | None = None,
    at_once: bool = False,
) -> Generator[Result, None, None]:
    """The result of every job, in the jobs' order. Jobs are read, and results held, a few at a time.

    workers:   how many processes; one a core if left out. With 1, the jobs run in this process.
    scheduler: the address of a Dask scheduler, to use in place of local workers.
    journal:   a file in which finished runs are kept. Those already in it are not run again.
    progress:  called with the number of results so far.
    at_once:   run here, without waiting for the compiler. It is meant for a single job.

    The workers end when the iterator is used up or closed.
    """
    runner = Runner(workers=workers, scheduler=scheduler, journal=journal)
    runner.backend = AtOnce() if at_once else None

    def results() -> Generator[Result, None, None]:
        with runner, closing(runner.run(jobs, progress)) as each:
            yield from each

    return results()


class Runner:
    """Keeps its workers and journal between rounds of jobs, until it is closed. See `run_jobs`."""

    def __init__(
        self, *, workers: int | None = None, scheduler: str | None = None, journal: Path | None = None
    ) -> None:
        if workers is not None and (type(workers) is not int or not 1 <= workers <= MAX_WORKERS):
            raise InputError(
                f"There cannot be {quote(workers)} workers: give a number from 1 to {MAX_WORKERS}."
            )
        if workers is not None and scheduler is not None:
            raise InputError(
                "A cluster has its own workers: give a number of workers or a scheduler, not both."
            )
        self._workers, self._scheduler, self._path = workers or usable_cores(), scheduler, journal
        self.journal: Journal | None = None
        self.backend: Backend | None = None  # started by the first job that is not in the journal
        self._prepared: set[Ref] = set()

    def run(
        self, jobs: Iterable[Job], progress: Callable[[int], object] | None = None
    ) -> Generator[Result, None, None]:
        """The result of every job, in order, numbered from 0."""
        rest = iter(jobs)
        first = list(islice(rest, self._workers))
        if self._path and not self.journal:
            self.journal = Journal(Path(self._path))
        with closing(_Flow(chain(first, rest), self, len(first))) as flow:
            for result in flow:
                if progress:
                    progress(result.index + 1)
                yield result

    def submit(self, chunk: Chunk, workers: int) -> Future[Answer]:
        if self.backend is None and self._scheduler is not None:
            self.backend = Cluster(self._scheduler)
        self.backend = self.backend or (Processes(workers) if workers > 1 else Backend())
        for model in {job.scenario.ref for _, job in chunk} - self._prepared:
            self.backend.prepare(model)
            self._prepared.add(model)
        return self.backend.submit(chunk)

    def close(self) -> None:
        with ExitStack() as stack:
            for resource in (self.journal, self.backend):
                if resource:
                    stack.callback(resource.close)
            self.journal, self.backend, self._prepared = None, None, set()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class _Flow:
    """Cuts jobs into chunks, keeps the backend busy, and puts what comes back in order."""

    def __init__(self, jobs: Iterable[Job], runner: Runner, workers: int) -> None:
        self._jobs = enumerate(jobs)
        self._runner, self._journal, self._workers = runner, runner.journal, workers
        self._size = 1
        self._line: deque[tuple[Future[Answer] | None, list[Result]]] = deque()
        """Each chunk not yet handed back: its work, and its results known so far."""
        self._running: dict[Future[Answer], tuple[list[bytes], list[Result]]] = {}

    def __iter__(self) -> Iterator[Result]:
        while True:
            while len(self._line) < getattr(self._runner.backend, "window", 1) and self._send_chunk():
                pass
            if not self._line:
                return
            future, results = self._line.popleft()
            while future in self._running:
                # The timeout lets Ctrl-C through on Windows.
                for done in wait(self._running, timeout=1, return_when=FIRST_COMPLETED).done:
                    self._collect(done)
            yield from sorted(results, key=lambda result: result.index)

    def _send_chunk(self) -> bool:
        chunk, keys, results = [], [], []
        for index, job in islice(self._jobs, self._size):
            key = self._journal.key(job) if self._journal else b""
            if self._journal and (kept := self._journal.get(key, index)):
                results.append(kept)
            else:
                chunk.append((index, job))
                keys.append(key)
        future = None
        if chunk:
            future = self._runner.submit(chunk, self._workers)
            self._running[future] = keys, results
        if chunk or results:
            self._line.append((future, results))
        return bool(chunk or results)

    def _collect(self, future: Future[Answer]) -> None:
        keys, results = self._running.pop(future)
        new, seconds = future.result()
        results += new
        if self._journal:
            self._journal.add(list(zip(keys, new, strict=True)))
        fitting = int(CHUNK_SECONDS * len(new) / max(seconds, 1e-6))
        self._size = max(1, min(fitting, 4 * self._size, MAX_CHUNK))

    def close(self) -> None:
        for future in list(self._running):  # keep what finished while we were being interrupted
            if future.done() and not future.exception():
                self._collect(future)

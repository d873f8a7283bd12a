"""The worker processes that all visitors share, for everything that is more than one live run.

Visitors take turns of a tenth of a second. Within a visitor's turn the batch nearest to its end goes
first, so an uncertainty band overtakes a big experiment.
"""

import atexit
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import Future
from functools import partial
from itertools import islice
from typing import Any, TypeVar

from ..experiments.running.jobs import Job, Result
from ..experiments.running.workers import Chunk, Worker, WorkerError, usable_cores
from ..models import REGISTRY, InputError
from ..models.registry import Ref, find_model

T = TypeVar("T")

MAX_RUNS = 20_000
"""The most runs that one visitor may have waiting."""
MAX_BATCHES = 16
MAX_WORKERS = 8
NICENESS = 10
TURN_SECONDS = 0.1
MAX_CHUNK = 100
SLOW_SECONDS = 1.0
"""Runs that take longer than this never get the last worker, nor does compiling that nobody waits for."""
GRACE_SECONDS = 2.0
"""How long a cancelled run may go on before its worker is replaced, which takes about as long."""
ABANDONED_SECONDS = 90.0
"""A batch that nobody has looked at for this long is cancelled. Hidden tabs may poll only once a minute."""
RUN_SECONDS = 600.0


class Batch:
    """Jobs handed to the pool. Reading `results`, `done` or `finished` keeps them wanted."""

    def __init__(self, visitor: str, jobs: list[Job], lock: threading.Condition) -> None:
        self.visitor = visitor
        self.total = len(jobs)
        self.cancelled = False
        self._lock = lock
        self._waiting = deque(enumerate(jobs))
        self._results: list[Result] = []
        self._polled = time.monotonic()
        self._seconds_a_run: float | None = None
        self._workers = 0

    def results(self, start: int = 0) -> list[Result]:
        """The results so far, in the order that they arrived, less the first `start`."""
        self._polled = time.monotonic()
        return self._results[start:]

    @property
    def done(self) -> int:
        self._polled = time.monotonic()
        return len(self._results)

    @property
    def finished(self) -> bool:
        """Whether no more results will come: all are in, or the batch was cancelled."""
        return self.done == self.total or self.cancelled

    def cancel(self) -> None:
        with self._lock:
            self.cancelled = len(self._results) < self.total
            self._waiting.clear()

    @property
    def _slow(self) -> bool:
        return (self._seconds_a_run or 0) > SLOW_SECONDS

    def _take(self) -> Chunk:
        size = int(TURN_SECONDS / self._seconds_a_run) + 1 if self._seconds_a_run else 1
        chunk = [self._waiting.popleft()]
        model = chunk[0][1].scenario.ref
        while self._waiting and len(chunk) < min(size, MAX_CHUNK):
            if self._waiting[0][1].scenario.ref != model:  # it may not be compiled yet
                break
            chunk.append(self._waiting.popleft())
        self._workers += 1
        return chunk

    def _receive(self, chunk: Chunk, results: list[Result], seconds: float) -> None:
        self._workers -= 1
        if not self.cancelled:
            self._results += results
            self._waiting.extendleft(reversed(chunk[len(results) :]))
            self._seconds_a_run = max(seconds, 1e-6) / max(len(results), 1)


class Pool:
    """Workers start at the first `warm`, `ready` or `submit`. No method waits for them."""

    def __init__(self, workers: int | None = None) -> None:
        self.size = workers or min(max(usable_cores(), 2), MAX_WORKERS)
        self.closed = False
        self._lock = threading.Condition()
        self._workers: list[Worker] = []
        self._visitors: dict[str, list[Batch]] = {}
        """Unfinished batches. The visitor served longest ago comes first."""
        self._calls: deque[tuple[Future[Any], Callable[[], Any]]] = deque()
        self._to_compile: list[Ref] = []
        self._awaited: set[Ref] = set()
        self._compiling: set[Ref] = set()
        self._compiled: set[Ref] = set()
        self._busy: dict[Worker, tuple[Batch, float]] = {}

    def warm(self) -> None:
        """Start the workers and have them compile every model into the disk cache."""
        with self._lock:
            known = {*self._to_compile, *self._compiling, *self._compiled}
            self._to_compile += [model_id for model_id in REGISTRY if model_id not in known]
            self._wake()

    def ready(self, model_id: Ref) -> bool:
        """Whether the model is compiled. If it is not, it is compiled next."""
        model_id = find_model(model_id)
        with self._lock:
            if model_id not in self._compiled | self._compiling | self._awaited:
                others = [other for other in self._to_compile if other != model_id]
                self._to_compile = sorted([model_id, *others], key=lambda other: other not in self._awaited)
                self._awaited.add(model_id)
                self._wake()
            return model_id in self._compiled

    def submit(self, visitor: str, jobs: Iterable[Job]) -> Batch:
        """Queue jobs, or raise an `InputError` if this visitor has too many waiting."""
        batch = Batch(visitor, list(islice(jobs, MAX_RUNS + 1)), self._lock)
        with self._lock:
            self._tidy()
            own = [*self._visitors.get(visitor, []), batch]
            if len(own) > MAX_BATCHES or sum(len(each._waiting) for each in own) > MAX_RUNS:
                raise InputError(
                    f"One visitor can have {MAX_RUNS:,} runs in {MAX_BATCHES} requests waiting: "
                    "ask for fewer, or cancel an experiment."
                )
            if self.closed:
                batch.cancel()
            for model_id in {job.scenario.ref for _, job in batch._waiting}:
                self.ready(model_id)
            self._visitors[visitor] = own
            self._wake()
        return batch

    def call(self, function: Callable[..., T], *arguments: Any) -> Future[T]:
        """Do a short piece of work, such as drawing a figure, ahead of the runs and off the server's GIL."""
        future: Future[T] = Future()
        with self._lock:
            self._calls.append((future, partial(function, *arguments)))
            if self.closed:
                future.cancel()
            self._wake()
        return future

    def cancel(self, visitor: str) -> None:
        """Cancel all that a visitor has waiting."""
        with self._lock:
            for batch in self._visitors.get(visitor, []):
                batch.cancel()

    def close(self) -> None:
        """Cancel everything and end the workers."""
        with self._lock:
            self.closed = True
            for future, _ in self._calls:
                future.cancel()
            for visitor in self._visitors:
                self.cancel(visitor)
            self._lock.notify_all()
        for worker in self._workers:
            worker.close()

    def _wake(self) -> None:
        if not self._workers and not self.closed:
            self._workers = [Worker(NICENESS) for _ in range(self.size)]
            for worker in self._workers:
                threading.Thread(target=self._feed, args=[worker], daemon=True).start()
            threading.Thread(target=self._watch, daemon=True).start()
        self._lock.notify_all()

    def _feed(self, worker: Worker) -> None:
        while True:
            with self._lock:
                while not self.closed and not (task := self._next_task(worker)):
                    self._lock.wait()
                if self.closed:
                    return
            assert task
            task()
            task = None  # it holds a batch, which must be freed once its owner drops it

    def _next_task(self, worker: Worker) -> Callable[[], None] | None:
        self._tidy()
        tied_up = len(self._compiling) + sum(
            batch._slow or time.monotonic() - since > SLOW_SECONDS for batch, since in self._busy.values()
        )
        may_be_slow = tied_up < max(self.size - 1, 1)
        if self._calls:
            return partial(_do_call, worker, *self._calls.popleft())
        if self._to_compile and self._to_compile[0] in self._awaited:
            return self._compile_next(worker)
        for visitor, batches in self._visitors.items():
            if able := [batch for batch in batches if self._can_run(batch, may_be_slow)]:
                batch = min(able, key=lambda batch: len(batch._waiting))
                self._visitors[visitor] = self._visitors.pop(visitor)
                self._busy[worker] = batch, time.monotonic()
                return partial(self._run, worker, batch, batch._take())
        if self._to_compile and may_be_slow:
            return self._compile_next(worker)
        if unloaded := (self._compiled & REGISTRY.keys()) - worker.models:
            return partial(worker.load, unloaded.pop())
        return None

    def _can_run(self, batch: Batch, may_be_slow: bool) -> bool:
        if not batch._waiting or batch._waiting[0][1].scenario.ref not in self._compiled:
            return False
        if batch._seconds_a_run is None:  # one worker only, until we know how slow it is
            return not batch._workers
        return may_be_slow or not batch._slow

    def _compile_next(self, worker: Worker) -> Callable[[], None]:
        model_id = self._to_compile.pop(0)
        self._compiling.add(model_id)

        def compile_model() -> None:
            worker.load(model_id)
            with self._lock:
                self._compiling.remove(model_id)
                self._compiled.add(model_id)
                self._lock.notify_all()

        return compile_model

    def _run(self, worker: Worker, batch: Batch, chunk: Chunk) -> None:
        started = time.monotonic()

        def wanted() -> bool:
            return not batch.cancelled and time.monotonic() - started < RUN_SECONDS

        if (model_id := chunk[0][1].scenario.ref) not in worker.models:
            worker.load(model_id)  # apart from the runs, which it would make look slow
        results, seconds = worker.run(chunk, TURN_SECONDS, wanted) if wanted() else ([], 0.0)
        if not results:
            results = [Result(chunk[0][0], error=f"The run was stopped after {RUN_SECONDS:.0f} seconds.")]
        with self._lock:
            del self._busy[worker]
            batch._receive(chunk, results, seconds)
            self._lock.notify_all()

    def _watch(self) -> None:
        """Stop the long runs that nobody wants any more."""
        while not self.closed:
            time.sleep(0.5)
            with self._lock:
                self._tidy()
                for worker in self._overdue():
                    worker.interrupt()

    def _overdue(self) -> list[Worker]:
        return [
            worker
            for worker, (batch, since) in self._busy.items()
            if time.monotonic() - since > (GRACE_SECONDS if batch.cancelled else RUN_SECONDS)
        ]

    def _tidy(self) -> None:
        """Cancel abandoned batches and let go of finished ones."""
        for visitor, batches in list(self._visitors.items()):
            for batch in batches:
                if time.monotonic() - batch._polled > ABANDONED_SECONDS:
                    batch.cancel()
            batches[:] = [b for b in batches if not b.cancelled and len(b._results) < b.total]
            if not batches:
                del self._visitors[visitor]


def _do_call(worker: Worker, future: Future[Any], function: Callable[[], Any]) -> None:
    if future.set_running_or_notify_cancel():
        try:
            future.set_result(worker.call(function))
        except WorkerError as error:
            future.set_exception(error)


_shared: Pool | None = None
_making = threading.Lock()


def shared_pool() -> Pool:
    """The server's one pool."""
    global _shared
    with _making:
        if _shared is None or _shared.closed:
            _shared = Pool()
            atexit.register(_shared.close)
        return _shared

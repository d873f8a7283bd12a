"""A worker process that is replaced when it dies.

The standard process pools do not serve here: one dead worker breaks the whole pool, a single call
cannot be stopped, and their `spawn` method runs the user's script again in every worker.
"""

import math
import os
import pickle
import subprocess
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, TypeVar

import cloudpickle

from ...models.registry import Ref
from ..scenarios.scenario import Scenario
from .jobs import Job, Result, execute, explain
from .worker_main import read_message, write_message
from .worker_start import Fork, spawn

T = TypeVar("T")
Chunk = Sequence[tuple[int, Job]]
Process = subprocess.Popen[bytes] | Fork

DIED = "The worker process died during this run, twice. It may have run out of memory."


class WorkerError(RuntimeError):
    """A call got no answer: the worker died, or the call or its answer could not be pickled."""


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def execute_chunk(chunk: Chunk, seconds: float = math.inf) -> tuple[list[Result], float]:
    """The results of the chunk's jobs, or of those started within `seconds`, and the time taken."""
    results, start = [], time.perf_counter()
    for index, job in chunk:
        results.append(execute(job, index))
        if time.perf_counter() - start > seconds:
            break
    return results, time.perf_counter() - start


def load_model(model_id: Ref) -> None:
    """Compile a model, or read it from the disk cache. A fault is left for its runs to report."""
    with suppress(Exception):
        Scenario.of(model_id).build()


class Worker:
    """One process, used by one thread at a time. `interrupt` and `close` may come from any thread."""

    def __init__(self, niceness: int = 0, fork: bool = False) -> None:
        self.models: set[Ref] = set()
        """The models that the present process has loaded."""
        self._niceness = niceness
        self._lock = threading.Lock()
        self._closed = False
        self._process: Process = Fork() if fork else spawn(niceness)

    def call(self, function: Callable[..., T], *arguments: Any) -> T:
        """`function(*arguments)`, computed in the worker."""
        try:
            message = cloudpickle.dumps((function, arguments))
        except Exception as error:
            raise WorkerError(f"The measure cannot be sent to a worker ({error}): use workers=1.") from None
        process = self._living()
        assert process.stdin and process.stdout
        try:
            write_message(process.stdin, message)
            answer = read_message(process.stdout)
        except (EOFError, OSError, ValueError):
            _end(process)
            self.models = set()
            raise WorkerError(DIED) from None
        try:
            value, fault = pickle.loads(answer)
        except Exception as error:
            value, fault = None, explain(error)
        if fault:
            raise WorkerError(f"The worker could not read the work or send its answer ({fault}).")
        return value

    def load(self, model_id: Ref) -> None:
        with suppress(WorkerError):
            self.call(load_model, model_id)
        self.models.add(model_id)

    def run(
        self, chunk: Chunk, seconds: float = math.inf, wanted: Callable[[], bool] = lambda: True
    ) -> tuple[list[Result], float]:
        """As `execute_chunk`. After a death the jobs run one by one, to find the one that is to blame."""
        with suppress(WorkerError):
            return self.call(execute_chunk, chunk, seconds)
        results: list[Result] = []
        start = time.perf_counter()
        for index, job in chunk:
            if self._closed or not wanted() or (results and time.perf_counter() - start > seconds):
                break
            try:
                results.append(self.call(execute, job, index))
            except WorkerError as error:
                results.append(Result(index, error=str(error)))
        return results, time.perf_counter() - start

    def interrupt(self) -> None:
        """Stop the call in progress. The next one starts a new process."""
        self._process.kill()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            _end(self._process)

    def _living(self) -> Process:
        with self._lock:
            if self._process.poll() is not None and not self._closed:
                _end(self._process)
                try:
                    self._process = spawn(self._niceness)
                except OSError as error:
                    raise WorkerError(f"No worker process can be started: {error.strerror}.") from None
            return self._process


def _end(process: Process) -> None:
    process.kill()
    process.wait()
    for pipe in (process.stdin, process.stdout):
        if pipe:
            with suppress(OSError):
                pipe.close()

"""Where chunks of jobs are run: in this process, in local workers or on a Dask cluster."""

import logging
import queue
import re
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import Any

from ...models.core import InputError, quote
from ...models.registry import Ref
from ..scenarios.scenario import Scenario
from .jobs import Result, execute
from .worker_start import can_fork, compile_apart
from .workers import DIED, Chunk, Worker, execute_chunk, load_model

Answer = tuple[list[Result], float]
"""A chunk's results and the seconds that they took."""

CONNECT_SECONDS = 10


class Backend:
    """Runs each chunk in this process, before `submit` returns."""

    window = 1
    """How many chunks to have under way at once."""

    def prepare(self, model_id: Ref) -> None:
        """Compile once, so that the workers find the model in the disk cache and do not each compile it."""
        load_model(model_id)

    def submit(self, chunk: Chunk) -> Future[Answer]:
        future: Future[Answer] = Future()
        future.set_result(execute_chunk(chunk))
        return future

    def close(self) -> None:
        pass


class AtOnce(Backend):
    """Never waits for the compiler: a run starts as plain Python, while another process compiles."""

    def prepare(self, model_id: Ref) -> None:
        pass

    def submit(self, chunk: Chunk) -> Future[Answer]:
        future: Future[Answer] = Future()
        future.set_result(([execute(job, index, self._run) for index, job in chunk], 0.0))
        return future

    @staticmethod
    def _run(scenario: Scenario) -> Any:
        model = scenario.build(compiled="when_ready")
        if not (model.compiled or model.not_compiled):
            compiling = compile_apart(scenario)
            while model.running and not model.compiled and compiling.poll() is None:
                model.step()
            if model.running and not model.not_compiled:
                model.compiled = True  # from the cache, or here after all if that cannot be written
        model.run_model()
        return model


class Processes(Backend):
    """Local worker processes, each fed by a thread."""

    def __init__(self, count: int) -> None:
        self.window = 4 * count
        self._count = count
        self._workers: list[Worker] = []
        self._idle: queue.SimpleQueue[Worker] = queue.SimpleQueue()
        self._threads = ThreadPoolExecutor(count)

    def prepare(self, model_id: Ref) -> None:
        """New interpreters start up while we compile. Forks come after, to inherit the compiled model."""
        if not can_fork():
            self._start_workers(fork=False)
        super().prepare(model_id)
        self._start_workers(fork=True)

    def _start_workers(self, fork: bool) -> None:
        while len(self._workers) < self._count:
            self._workers.append(Worker(fork=fork))
            self._idle.put(self._workers[-1])

    def submit(self, chunk: Chunk) -> Future[Answer]:
        return self._threads.submit(self._run, chunk)

    def _run(self, chunk: Chunk) -> Answer:
        worker = self._idle.get()
        try:
            return worker.run(chunk)
        finally:
            self._idle.put(worker)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._workers:
            worker.close()
        self._threads.shutdown()


class Cluster(Backend):
    """A Dask cluster whose workers have the same release of innolab."""

    def __init__(self, address: str) -> None:
        if not re.fullmatch(r"(\w+://)?[\w.\[\]:-]+:\d{1,5}/?", address):
            raise InputError(f"{quote(address)} is not a scheduler's address: write it as tcp://HOST:PORT.")
        try:
            import distributed
        except ImportError:
            raise InputError("A scheduler needs Dask: install innolab with its [cluster] extra.") from None
        self._lost = distributed.KilledWorker
        try:
            self._client = distributed.Client(
                address.rstrip("/"), timeout=CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError, TypeError):
            raise InputError(
                f"No Dask scheduler answers at {quote(address)}: check the address and that it is running."
            ) from None
        threads = sum(self._client.nthreads().values())
        if not threads:
            logging.getLogger(__name__).warning("The cluster has no workers yet: waiting for one.")
            self._client.wait_for_workers(1)
        self.window = 4 * max(threads, 4)
        self._threads = ThreadPoolExecutor(self.window)

    def prepare(self, model_id: Ref) -> None:
        try:
            self._client.submit(load_model, model_id, pure=False).result()
        except Exception as error:
            raise _unusable(error) from None

    def submit(self, chunk: Chunk) -> Future[Answer]:
        return self._threads.submit(self._run, chunk)

    def _run(self, chunk: Chunk) -> Answer:
        try:
            # Inside a function, because Dask would take the jobs apart in search of its own objects.
            return self._client.submit(lambda: execute_chunk(chunk), pure=False).result()
        except self._lost:
            if len(chunk) == 1:
                return [Result(chunk[0][0], error=DIED)], 0.0
        except Exception as error:
            raise _unusable(error) from None
        answers = [self._run([job]) for job in chunk]
        return [results[0] for results, _ in answers], sum(seconds for _, seconds in answers)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        with suppress(Exception):
            self._client.close()


def _unusable(error: Exception) -> InputError:
    return InputError(
        f"The cluster could not do the work ({type(error).__name__}): check that it is still running "
        "and that its scheduler and workers have this release of innolab."
    )

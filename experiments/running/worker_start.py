"""The two ways to start a worker process. Either way it is reached through two pipes."""

import gc
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
import warnings
import weakref
from contextlib import suppress
from typing import IO, Any

from threadpoolctl import threadpool_limits

from . import worker_main

_THREAD_LIMITS = ("OMP", "OPENBLAS", "MKL", "NUMBA", "NUMEXPR")
_lifelines: weakref.WeakSet[IO[bytes]] = weakref.WeakSet()
"""Our ends of the workers' pipes. A worker ends when its own closes, so no copy of us may hold one open."""


def spawn(niceness: int) -> subprocess.Popen[bytes]:
    """A new interpreter. It spends about two seconds on imports, but is safe to start from anywhere."""
    process = _python(["-m", worker_main.__name__, str(niceness)], niceness, stdout=subprocess.PIPE)
    assert process.stdin
    _lifelines.add(process.stdin)
    return process


def compile_apart(scenario: object) -> subprocess.Popen[bytes]:
    """A process that builds the scenario, which fills the disk cache, even if this one ends first."""
    program = "import pickle, sys; pickle.loads(sys.stdin.buffer.read()).build()"
    silent = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = _python(["-c", program], 0, cwd=tempfile.gettempdir(), **silent)
    assert process.stdin
    with suppress(OSError), process.stdin:
        process.stdin.write(pickle.dumps(scenario))
    return process


def _python(arguments: list[str], niceness: int, **options: Any) -> subprocess.Popen[bytes]:
    environment = {
        **os.environ,
        **{f"{library}_NUM_THREADS": "1" for library in _THREAD_LIMITS},
        "VECLIB_MAXIMUM_THREADS": "1",
        "PYTHONPATH": os.pathsep.join(map(str, sys.path)),
    }
    # In a process group of its own, it does not get the terminal's Ctrl-C: the parent decides.
    apart: dict[str, Any] = {"process_group": 0}
    if sys.platform == "win32":
        priority = subprocess.BELOW_NORMAL_PRIORITY_CLASS if niceness else 0  # there is no `os.nice`
        apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | priority}
    command = [sys.executable, "-P", *arguments]
    return subprocess.Popen(command, stdin=subprocess.PIPE, env=environment, **apart, **options)


def can_fork() -> bool:
    """A copy would inherit the locks that other threads hold; and macOS's libraries do not survive one."""
    return sys.platform == "linux" and threading.active_count() == 1


class Fork:
    """A copy of this process, ready at once with its models compiled. It is handled like a `Popen`."""

    def __init__(self) -> None:
        (their_input, our_output), (our_input, their_output) = os.pipe(), os.pipe()
        self.stdin, self.stdout = os.fdopen(our_output, "wb"), os.fdopen(our_input, "rb")
        _lifelines.add(self.stdin)
        self._status: int | None = None
        self._lock = threading.Lock()
        sys.stderr.flush()
        with warnings.catch_warnings():
            # Python 3.12 warns of BLAS's and Arrow's own threads, which prepare for a fork themselves.
            warnings.simplefilter("ignore", DeprecationWarning)
            self.pid = os.fork()
        if not self.pid:
            try:
                _become_worker(their_input, their_output)
            finally:
                os._exit(1)  # it must never return into the caller's code
        os.close(their_input)
        os.close(their_output)

    def poll(self, flags: int | None = None) -> int | None:
        with self._lock:
            if self._status is None:
                try:
                    ended, status = os.waitpid(self.pid, os.WNOHANG if flags is None else flags)
                except ChildProcessError:  # someone else has collected it
                    ended, status = self.pid, 0
                self._status = status if ended else None
            return self._status

    def wait(self) -> None:
        self.poll(0)

    def kill(self) -> None:
        if self.poll() is None:
            with suppress(ProcessLookupError):
                os.kill(self.pid, signal.SIGKILL)


def _become_worker(calls: int, answers: int) -> None:
    gc.freeze()  # the parent's garbage, and what its finalisers would remove, is not ours to collect
    os.setpgid(0, 0)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for pipe in _lifelines:
        if not pipe.closed:
            os.dup2(nowhere, pipe.fileno())
    os.dup2(calls, 0)
    os.dup2(answers, 1)
    threadpool_limits(1)
    worker_main.main(0)

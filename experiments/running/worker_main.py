"""The program of a worker process: read a call from standard input, answer it, and again.

Only the process that started it can write to that pipe, so the pickles are our own.
"""

import os
import pickle
import queue
import sys
import threading
from typing import IO


def write_message(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(8))
    pipe.write(message)
    pipe.flush()


def read_message(pipe: IO[bytes]) -> bytes:
    """The next message, or an `EOFError` if the other side has gone."""
    size = int.from_bytes(pipe.read(8))
    message = pipe.read(size)
    if not message or len(message) < size:
        raise EOFError
    return message


def _listen(pipe: IO[bytes], calls: queue.SimpleQueue[bytes]) -> None:
    """The pipe closes however the parent ends, even by SIGKILL, and that ends the worker mid-run."""
    try:
        while True:
            calls.put(read_message(pipe))
    finally:
        os._exit(0)


def main(niceness: int) -> None:
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # a measure that prints must not garble the answers
    sys.stdout = sys.stderr
    if hasattr(os, "nice"):
        os.nice(niceness)
    calls: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(requests, calls), daemon=True).start()
    from .jobs import explain  # slow, so done while the parent is still preparing the first call

    while True:
        try:
            function, arguments = pickle.loads(calls.get())
            answer = pickle.dumps((function(*arguments), None))
        except Exception as error:
            answer = pickle.dumps((None, explain(error)))
        try:
            write_message(answers, answer)
        except OSError:
            os._exit(0)


if __name__ == "__main__":
    main(int(sys.argv[1]))

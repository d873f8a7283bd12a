"""Shares the server's one interpreter between the tabs that are playing.

All get the same time between frames, just long enough for the server to keep up. What is left over
buys periods between frames, so that on a busy server play slows down before it turns jerky. A very
costly run, such as one in plain Python, slows only itself.
"""

import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from statistics import median_low
from typing import ClassVar

_LOAD = 0.9  # of the interpreter: the rest keeps sliders and other pages quick
_SPARE = 1.05  # a busy server's frames are this much further apart than they must be, to pay for speed
_MESSAGE_SECONDS = 0.0012  # what Solara spends on a request and its reply
_COSTLY = 0.002  # seconds a frame: no tab is given a larger share than one that costs this
_TOO_SLOW_TO_QUEUE = 0.01  # seconds a frame: others would wait too long behind it
_LONGEST_QUEUE = 3.0  # seconds: above what a hall that starts all at once has to wait
_STILL_PLAYING = 5.0  # seconds since a tab last asked

Clock = Callable[[], float]


class Pace:
    """One tab's costs, in seconds."""

    _playing: ClassVar[dict["Pace", float]] = {}
    _lock = threading.Lock()
    _turn = threading.Lock()

    def __init__(self) -> None:
        self._frame, self._period = 0.001, 0.0001
        self._batches: deque[tuple[float, float]] = deque([(self._frame, self._period)], maxlen=3)

    def plan(self, speed: float, rate: float) -> tuple[float, float]:
        """The seconds and the periods from frame to frame, for `speed` periods and `rate` frames a second."""
        now = time.monotonic()
        with self._lock:
            self._playing[self] = now
            for pace in [pace for pace, asked in self._playing.items() if now - asked > _STILL_PLAYING]:
                del self._playing[pace]
            share = _LOAD * self._claim / sum(pace._claim for pace in self._playing)
        cost = self._frame + self._period
        seconds = max(1 / min(speed, rate), _SPARE * cost / share)
        affordable = 1 + (share * seconds - cost) / self._period
        return seconds, max(1, min(speed * seconds, affordable))

    @contextmanager
    def turn(self, urgent: bool) -> Iterator[Clock]:
        """Batches go one at a time: threads that take the interpreter from each other all run slower.

        Gives the clock to charge this one by. The queue stays short only if a turn costs all the time that
        it takes, including what other threads take from it.
        """
        queues = not urgent and self._frame + self._period < _TOO_SLOW_TO_QUEUE
        holds = queues and self._turn.acquire(timeout=_LONGEST_QUEUE)
        try:
            yield time.perf_counter if holds else time.thread_time
        finally:
            if holds:
                self._turn.release()

    @property
    def _claim(self) -> float:
        return min(self._frame + self._period, _COSTLY)

    def record(self, frames: int, periods: int, seconds: float, running: float) -> None:
        """A batch took `seconds`, of which `running` went on the economy itself.

        Medians pass over one that has paid for a garbage collection, which would stall its tab for seconds.
        """
        frame, period = (seconds - running + _MESSAGE_SECONDS) / frames, running / max(periods, 1)
        self._batches.append((frame, max(period, 1e-6)))
        self._frame, self._period = map(median_low, zip(*self._batches, strict=True))

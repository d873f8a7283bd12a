"""What the server keeps for a browser tab: it outlasts a change of page, a reload and a dropped connection.

A tab names itself in `assets/web/shell/tab.js`, and `site.py` makes that name Solara's session id.
"""

import threading
import time
from collections.abc import Callable, Hashable
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import partial
from typing import Any, TypeVar

import solara
from solara.server import kernel_context

T = TypeVar("T")

KEEP_SECONDS = 30 * 60
MAX_DEPARTED = 300
"""Of the tabs that have gone, only the latest are kept."""


@dataclass
class Visit:
    things: dict[Hashable, Any] = field(default_factory=dict)
    cleanup: ExitStack = field(default_factory=ExitStack)
    pages: int = 0
    """How many use it now. During a reload there may be two."""
    left_at: float = 0.0

    def kept(self, key: Hashable, make: Callable[[], T], close: Callable[[T], None] | None = None) -> T:
        if key not in self.things:
            self.things[key] = make()
            if close:
                self.cleanup.callback(close, self.things[key])
        return self.things[key]


class Visits:
    def __init__(self) -> None:
        self._visits: dict[str, Visit] = {}
        self._lock = threading.Lock()

    def arrive(self, tab: str) -> Visit:
        with self._lock:
            visit = self._visits.setdefault(tab, Visit())
            visit.pages += 1
        self._forget_departed()
        return visit

    def leave(self, visit: Visit) -> None:
        with self._lock:
            visit.pages -= 1
            visit.left_at = time.monotonic()
        self._forget_departed()

    def _forget_departed(self) -> None:
        with self._lock:
            departed = [(visit.left_at, tab) for tab, visit in self._visits.items() if not visit.pages]
            forgotten = [
                self._visits.pop(tab)
                for place, (left_at, tab) in enumerate(sorted(departed, reverse=True))
                if place >= MAX_DEPARTED or time.monotonic() - left_at > KEEP_SECONDS
            ]
        for visit in forgotten:
            visit.cleanup.close()


visits = Visits()


def visitor() -> str:
    """The name of the tab that is being served."""
    return solara.get_session_id()


def kept(key: Hashable, make: Callable[[], T], close: Callable[[T], None] | None = None) -> T:
    """This tab's object under `key`, made at first use. `close` gets it when the tab is forgotten.

    It must not hold a `solara.Reactive`, whose value ends with the page: see `use_kept`.
    """
    context = kernel_context.get_current_context()
    own = context.user_dicts.setdefault(__name__, {})
    if "visit" not in own:
        own["visit"] = visits.arrive(visitor())
        context.on_close(partial(visits.leave, own["visit"]))
    return own["visit"].kept(key, make, close)


def use_kept(key: Hashable, make: Callable[[], T]) -> solara.Reactive[T]:
    """Like `solara.use_reactive`, with a value that is there again when the visitor comes back."""
    box = kept(key, lambda: [make()])
    state = solara.use_memo(lambda: solara.Reactive(box[0]), [key])

    def keep_changes() -> Callable[[], None]:
        box[0] = state.peek()
        return state.subscribe(partial(box.__setitem__, 0))

    solara.use_effect(keep_changes, [state])
    return state

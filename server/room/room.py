"""A room and its members, and the server's register of rooms."""

import asyncio
import logging
import secrets
import time
from collections import deque
from dataclasses import dataclass, field
from typing import Any, Literal

from ...models import InputError
from ..pool import shared_pool
from .contest import Contest
from .deal import Deal
from .question import Question

MAX_ROOMS = 50
MAX_MEMBERS = 300
MAX_ACTIVITIES = 50
"""Of each kind, in one room."""
IDLE_HOURS = 3
"""A room ends when its teacher has been away for this long, and after `LONGEST_HOURS` in any case."""
LONGEST_HOURS = 24
LEAD_SECONDS = 120
"""How long students go on following a teacher who has lost her connection."""
_POLL_SECONDS = 0.2

log = logging.getLogger(__name__)

Showing = Literal["wait", "predict", "follow", "play", "pool", "challenge"]


class NoRoomError(InputError):
    """There is no point in connecting again."""


@dataclass(eq=False)
class Person:
    """The teacher or a student. Each open page has an event, which is set when it may be out of date."""

    secret: str = field(default_factory=lambda: secrets.token_urlsafe(18))
    seat: int = 0
    pages: set[asyncio.Event] = field(default_factory=set)
    seen_at: float = field(default_factory=time.monotonic)
    handled: deque[str] = field(default_factory=lambda: deque(maxlen=100))
    """The ids of the latest messages: one that is sent again after a dropped connection acts once."""

    def update(self) -> None:
        for page in self.pages:
            page.set()


class Room:
    def __init__(self, code: str) -> None:
        self.code = code
        self.opened_at = time.monotonic()
        self.ended = False
        self.teacher = Person()
        self.members: dict[str, Person] = {}
        """By their secrets."""
        self.showing: Showing = "wait"
        self.questions: list[Question] = []
        self.deals: list[Deal] = []
        self.contests: list[Contest] = []
        self.led: dict[str, Any] = {}
        """The teacher's run as she last showed it."""
        self.times_led = 0

    def join(self, secret: str) -> Person:
        """A student's page makes up its own secret, so that a lost reply cannot cost a second seat."""
        if secret not in self.members:
            if len(self.members) == MAX_MEMBERS:
                raise NoRoomError(f"This room is full: it has {MAX_MEMBERS} places.")
            self.members[secret] = Person(secret, len(self.members) + 1)
        return self.members[secret]

    def present(self) -> list[int]:
        return [member.seat for member in self.members.values() if member.pages]

    def next_number(self, earlier: list[Any], what: str) -> int:
        if len(earlier) == MAX_ACTIVITIES:
            raise InputError(f"A room holds {MAX_ACTIVITIES} {what}: download them and open a new room.")
        return len(earlier) + 1

    def update_all(self) -> None:
        for person in (self.teacher, *self.members.values()):
            person.update()

    def let_go(self) -> None:
        if self.showing == "follow":
            self.showing = "play"
            self.times_led += 1
            self.update_all()

    def poll(self) -> None:
        """Takes in what the workers have finished, and frees a class whose teacher has gone."""
        if self._teacher_away() > LEAD_SECONDS:
            self.let_go()
        if sum(deal.poll() for deal in self.deals):
            self.teacher.update()
        if sum(contest.poll() for contest in self.contests):
            self.update_all()

    @property
    def expired(self) -> bool:
        age = time.monotonic() - self.opened_at
        return self._teacher_away() > IDLE_HOURS * 3600 or age > LONGEST_HOURS * 3600

    def _teacher_away(self) -> float:
        return 0 if self.teacher.pages else time.monotonic() - self.teacher.seen_at

    def end(self) -> None:
        self.ended = True
        for contest in self.contests:
            contest.end()
        for key in [deal.key for deal in self.deals] + [contest.key for contest in self.contests]:
            shared_pool().cancel(key)
        self.update_all()


class Rooms:
    def __init__(self) -> None:
        self._rooms: dict[str, Room] = {}
        self._tending: asyncio.Task[None] | None = None

    def open(self) -> Room:
        self._drop_ended()
        if len(self._rooms) == MAX_ROOMS:
            self._make_space()
        while (code := str(10_000 + secrets.randbelow(90_000))) in self._rooms:
            pass
        self._rooms[code] = Room(code)
        if self._tending is None or self._tending.done():
            self._tending = asyncio.create_task(self._tend())
        return self._rooms[code]

    def find(self, code: str) -> Room:
        self._drop_ended()
        if code not in self._rooms:
            raise NoRoomError("There is no such room, or it has ended. Check the address on the projector.")
        return self._rooms[code]

    def find_as_teacher(self, code: str, secret: str) -> Room:
        self._drop_ended()
        room = self._rooms.get(code)
        is_hers = room and secrets.compare_digest(secret.encode(), room.teacher.secret.encode())
        if not room or not is_hers:
            raise NoRoomError("That room has ended, or is not yours. Press Teach to open a new one.")
        return room

    def _make_space(self) -> None:
        """Students press Teach too. The room that gives way is one that nobody has joined."""
        unused = [room for room in self._rooms.values() if not room.members]
        if not unused:
            raise NoRoomError(f"This server holds {MAX_ROOMS} rooms, and all are in use: end one first.")
        min(unused, key=lambda room: bool(room.teacher.pages)).end()
        self._drop_ended()

    def _drop_ended(self) -> None:
        for room in list(self._rooms.values()):
            if room.expired:
                room.end()
            if room.ended:
                del self._rooms[room.code]

    async def _tend(self) -> None:
        while self._rooms:
            for room in self._rooms.values():
                try:
                    room.poll()
                except Exception:  # one room's trouble must not stop the others
                    log.exception("A room's work failed")
            await asyncio.sleep(_POLL_SECONDS)
            self._drop_ended()


rooms = Rooms()

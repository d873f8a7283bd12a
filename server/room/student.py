"""What a student's page is told, and what it may do. Each `do_` method is one action."""

from typing import Any

from pydantic import validate_call

from ...models import InputError
from .room import Person, Room


class Student:
    def __init__(self, room: Room, person: Person) -> None:
        self.room, self.person, self.seat = room, person, person.seat

    def view(self) -> dict[str, Any]:
        """The link has a key of its own, since it may be long and changes far less often than the period."""
        room, seat = self.room, self.seat
        view: dict[str, Any] = {"seat": seat, "showing": room.showing}
        if room.showing == "predict":
            question = room.questions[-1]
            view |= {"question": question.view(), "vote": question.rounds[-1].get(seat)}
        elif room.showing in ("follow", "play"):
            state = {key: value for key, value in room.led.items() if key != "link"}
            view |= {"link": room.led["link"], "run": {"key": f"led:{room.times_led}", "state": state}}
        elif room.showing == "pool":
            deal = room.deals[-1]
            view |= {"link": deal.hand(seat).link, "run": {"key": deal.key}, "task": deal.task(seat)}
        elif room.showing == "challenge":
            contest = room.contests[-1]
            view |= {"link": contest.link, "run": {"key": contest.key}, **contest.view_for(seat)}
        return view

    def acted(self) -> None:
        self.room.teacher.update()

    @validate_call
    def do_vote(self, ballot: str, option: int) -> None:
        if not self.room.questions:
            raise InputError("No question has been asked.")
        self.room.questions[-1].vote(self.seat, ballot, option)

    @validate_call
    def do_progress(self, key: str, period: int) -> None:
        if self.room.deals and self.room.deals[-1].key == key:
            self.room.deals[-1].report(self.seat, period)

    @validate_call
    def do_enter(self, key: str, values: dict[str, Any]) -> None:
        if not self.room.contests or self.room.contests[-1].key != key:
            raise InputError("That challenge is over.")
        self.room.contests[-1].enter(self.seat, values)

"""What the teacher's page is told, and what it may do. Each `do_` method is one action."""

import base64
import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, Literal

from pydantic import validate_call

from ...experiments.scenarios.link import from_link, to_link
from ...experiments.scenarios.scenario import Scenario
from ...experiments.studies.goals import Goal
from ...models import InputError
from ...models.core import unknown
from ...models.typed import read_number, understood, write
from ..lessons import lessons_for
from ..live.exports import csv_bytes
from .challenge import Challenge, find_outcome, shipped_challenge
from .contest import Contest
from .deal import Deal
from .question import Question
from .room import Room
from .sliders import find_slider, sliders, without_changes

_LONGEST_STATE = 5000
Reply = dict[str, Any]


class Teacher:
    def __init__(self, room: Room) -> None:
        self.room, self.person = room, room.teacher

    def view(self) -> dict[str, Any]:
        room = self.room
        view: dict[str, Any] = {
            "showing": room.showing,
            "joined": len(room.members),
            "present": len(room.present()),
        }
        if room.questions:
            view |= {"question": room.questions[-1].view(), "voted": len(room.questions[-1].rounds[-1])}
        if room.deals:
            view |= room.deals[-1].view()
        if room.contests:
            view |= room.contests[-1].view()
        return view

    def acted(self) -> None:
        self.room.update_all()

    @validate_call
    def do_menu(self, link: str) -> Reply:
        """What there is to choose from for the run on her screen."""
        scenario = _scenario(link)
        model, params = scenario.model_class, scenario.params
        shipped, unused = shipped_challenge(scenario.model), params.unused()
        return {
            "lessons": [
                {"name": lesson.name, "title": lesson.title, "question": lesson.question}
                for lesson in lessons_for(scenario.model)
            ],
            "sliders": [
                {
                    "name": s.name,
                    "label": s.label,
                    "range": [write(end, for_box=True) for end in (s.low, s.high)],
                }
                for s in sliders(params).values()
                if s.spec.name not in unused
            ],
            "outcomes": [{"name": o.name, "label": o.label, "percent": o.percent} for o in model.outcomes],
            "challenge": shipped and {"title": shipped.title, "task": shipped.task},
        }

    @validate_call
    def do_show(self, activity: Literal["predict", "pool", "challenge"]) -> None:
        """Brings an earlier activity back to the phones."""
        room = self.room
        _latest({"predict": room.questions, "pool": room.deals, "challenge": room.contests}[activity])
        room.showing = activity

    @validate_call
    def do_end(self) -> None:
        self.room.end()

    # Predict

    @validate_call
    def do_ask_lesson(self, link: str, name: str) -> None:
        lessons = {lesson.name: lesson for lesson in lessons_for(_scenario(link).model)}
        if name not in lessons:
            raise unknown("lesson", name, lessons)
        lesson, number = lessons[name], self.room.next_number(self.room.questions, "questions")
        answer = lesson.options.index(lesson.answer)
        self.room.questions.append(Question(number, lesson.question, lesson.options, answer))
        self.room.showing = "predict"

    @validate_call
    def do_ask(self, text: str, options: list[str]) -> None:
        number = self.room.next_number(self.room.questions, "questions")
        self.room.questions.append(Question.typed(number, text, options))
        self.room.showing = "predict"

    @validate_call
    def do_reveal_votes(self) -> None:
        _latest(self.room.questions).reveal_votes()
        self.room.showing = "predict"

    @validate_call
    def do_reveal_answer(self, option: int | None = None) -> None:
        _latest(self.room.questions).reveal_answer(option)
        self.room.showing = "predict"

    @validate_call
    def do_ask_again(self) -> None:
        _latest(self.room.questions).ask_again()
        self.room.showing = "predict"

    # Follow me

    @validate_call
    def do_follow(self, link: str, state: dict[str, Any]) -> None:
        """`state` is the live view's own, and is passed on as it is."""
        self._take_state(link, state)
        self.room.showing = "follow"

    @validate_call
    def do_lead(self, state: dict[str, Any], link: str | None = None) -> None:
        """The link is left out while it stays the same."""
        if self.room.showing == "follow":
            self._take_state(self.room.led["link"] if link is None else link, state)

    @validate_call
    def do_let_go(self) -> None:
        self.room.let_go()

    def _take_state(self, link: str, state: dict[str, Any]) -> None:
        if len(json.dumps(state)) > _LONGEST_STATE:
            raise InputError("The page's state is too large to follow: reload the page.")
        if link != self.room.led.get("link"):
            _scenario(link)
        self.room.led = {**state, "link": link}

    # Pool the class

    @validate_call
    def do_deal(self, link: str, slider: str = "", low: str = "", high: str = "") -> Reply:
        """With no slider, it deals seeds."""
        room, scenario, dealt, news = self.room, _scenario(link), None, ""
        if slider:
            whole = find_slider(scenario.params, slider)
            ends = [whole.spec.read(text, from_box=True) for text in (low, high)]
            if not ends[0] < ends[1] < math.inf:
                raise InputError("From must be below To, and both must be finite.")
            dealt = replace(whole, low=ends[0], high=ends[1])
            news = f"{understood(low, ends[0])} {understood(high, ends[1])}".strip()
            hers, scenario = scenario, without_changes(scenario, [dealt])
            news += " Your changes to that slider during the run are left out." * (scenario != hers)
        key = f"{room.code}:deal:{room.next_number(room.deals, 'deals')}"
        room.deals.append(Deal(key, scenario, room.present(), dealt))
        room.showing = "pool"
        return {"news": news}

    @validate_call
    def do_measure(self, name: str) -> None:
        _latest(self.room.deals).choose(name)

    @validate_call
    def do_open_run(self, activity: Literal["pool", "challenge"], seat: int) -> Reply:
        if activity == "challenge":
            scenario = _latest(self.room.contests).scenario_of(seat)
            return {"link": to_link(scenario), "period": scenario.periods}
        if hand := _latest(self.room.deals).hands.get(seat):
            return {"link": hand.link, "period": hand.period}
        raise InputError(f"Student {seat} has no run.")

    # A challenge

    @validate_call
    def do_shipped_challenge(self, link: str) -> None:
        if not (challenge := shipped_challenge(_scenario(link).model)):
            raise InputError("This model comes with no challenge: set one of your own.")
        self._start(challenge)

    @validate_call
    def do_challenge(
        self,
        link: str,
        outcome: str,
        aim: Literal["max", "min"],
        free: list[str],
        limited: str = "",
        relation: Literal["<=", ">="] = "<=",
        bound: str = "",
    ) -> Reply:
        """The box for the bound on a share is in per cent."""
        scenario, limit = _scenario(link), None
        if limited:
            if not bound.strip():
                raise InputError("Type the limit, or choose No limit.")
            unit = "%" * (find_outcome(scenario, limited).percent and "%" not in bound)
            limit = Goal(limited, relation, read_number(bound.strip() + unit, "The limit", from_box=True))
        challenge = Challenge.of(scenario, Goal(outcome, aim), limit, free)
        self._start(challenge)
        dropped = challenge.scenario.changes != scenario.changes
        return {"news": "Your changes to the free sliders during the run are left out." * dropped}

    @validate_call
    def do_close_entries(self) -> None:
        _latest(self.room.contests).is_open = False

    def _start(self, challenge: Challenge) -> None:
        room = self.room
        number = room.next_number(room.contests, "challenges")
        room.contests.append(Contest(f"{room.code}:challenge:{number}", challenge))
        for earlier in room.contests[:-1]:
            earlier.end()
        room.showing = "challenge"

    # Downloads

    @validate_call
    def do_download(self, table: Literal["votes", "runs", "entries"]) -> Reply:
        room = self.room
        column, activities = {
            "votes": ("question", room.questions),
            "runs": ("deal", room.deals),
            "entries": ("challenge", room.contests),
        }[table]
        rows = list(_numbered(column, activities))
        if not rows:
            raise InputError(f"There are no {table} yet.")
        header = list(dict.fromkeys(name for row in rows for name in row))
        content = csv_bytes(header, [[row.get(name, "") for name in header] for row in rows])
        return {"name": f"room-{room.code}-{table}.csv", "content": base64.b64encode(content).decode()}


def _numbered(column: str, activities: Any) -> Iterable[Mapping[str, Any]]:
    for number, activity in enumerate(activities, 1):
        yield from ({column: number, **row} for row in activity.rows())


def _scenario(link: str) -> Scenario:
    if not link:
        raise InputError("This scenario is too large to send to the phones: try a smaller table.")
    return from_link(link).scenario


def _latest(activities: Any) -> Any:
    if not activities:
        raise InputError("That has not been started yet.")
    return activities[-1]

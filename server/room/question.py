"""Predict: a question, asked once or several times, and each student's vote."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from ...models import InputError
from ...models.core import quote

MAX_QUESTION = 500
MAX_OPTION = 200
MAX_OPTIONS = 8
MAX_ROUNDS = 4


class Question:
    def __init__(self, number: int, text: str, options: Sequence[str], answer: int | None = None) -> None:
        self.number, self.text, self.options, self.answer = number, text, list(options), answer
        self.rounds: list[dict[int, int]] = [{}]
        """The option that each seat chose."""
        self.rounds_revealed = 0
        self.answer_revealed = False

    @classmethod
    def typed(cls, number: int, text: str, lines: Sequence[str]) -> "Question":
        """The teacher's own. She types it on the projector, so she names its answer only to reveal it."""
        text, options = text.strip(), [line.strip() for line in lines if line.strip()]
        if not text:
            raise InputError("Type the question first.")
        if len(text) > MAX_QUESTION:
            raise InputError(f"A question can have {MAX_QUESTION} characters; this one has {len(text):,}.")
        if not 2 <= len(options) <= MAX_OPTIONS:
            raise InputError(f"Give 2 to {MAX_OPTIONS} choices, one a line; this has {len(options)}.")
        for option in options:
            if len(option) > MAX_OPTION:
                raise InputError(f"A choice can have {MAX_OPTION} characters: shorten {quote(option)}.")
            if options.count(option) > 1:
                raise InputError(f"The choice {quote(option)} is there twice: remove one.")
        return cls(number, text, options)

    @property
    def is_open(self) -> bool:
        return self.rounds_revealed < len(self.rounds)

    @property
    def ballot(self) -> str:
        """Names the present round, so that a vote held up on its way cannot count in the next."""
        return f"{self.number}.{len(self.rounds)}"

    def vote(self, seat: int, ballot: str, option: int) -> None:
        if ballot != self.ballot or not self.is_open:
            raise InputError("That vote came too late: the voting has closed.")
        self.rounds[-1][seat] = self._checked(option)

    def reveal_votes(self) -> None:
        self.rounds_revealed = len(self.rounds)

    def reveal_answer(self, option: int | None) -> None:
        if option is not None:
            self.answer = self._checked(option)
        if self.answer is None:
            raise InputError("Choose the right answer first.")
        self.reveal_votes()
        self.answer_revealed = True

    def ask_again(self) -> None:
        if len(self.rounds) == MAX_ROUNDS:
            raise InputError(f"A question can be asked {MAX_ROUNDS} times.")
        self.rounds.append({})
        self.answer_revealed = False

    def view(self) -> dict[str, Any]:
        """What anyone may see. The teacher's page is on the projector, so she sees no more."""
        tallies = [Counter(votes.values()) for votes in self.rounds[: self.rounds_revealed]]
        return {
            "ballot": self.ballot,
            "text": self.text,
            "options": self.options,
            "round": len(self.rounds),
            "open": self.is_open,
            "tallies": [[tally[option] for option in range(len(self.options))] for tally in tallies],
            "hasAnswer": self.answer is not None,
            "answer": self.answer if self.answer_revealed else None,
        }

    def rows(self) -> Iterator[dict[str, Any]]:
        for round_number, votes in enumerate(self.rounds, 1):
            for seat, option in sorted(votes.items()):
                correct = "" if self.answer is None else int(option == self.answer)
                vote = {"student": seat, "vote": self.options[option], "correct": correct}
                yield {"text": self.text, "round": round_number, **vote}

    def _checked(self, option: int) -> int:
        if not 0 <= option < len(self.options):
            raise InputError(f"There is no choice {option + 1}: the question has {len(self.options)}.")
        return option

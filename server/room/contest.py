"""A challenge under way: the class's entries and `fit`'s, each scored on the same unseen seeds."""

import logging
import math
import secrets
import threading
from collections import deque
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...experiments.drawing.text import show_number, show_setting
from ...experiments.running.jobs import Job, Result, explain, outcomes
from ...experiments.scenarios.link import to_link
from ...experiments.scenarios.scenario import Scenario
from ...models import InputError
from ..pool import Batch, shared_pool
from .challenge import Challenge

SEEDS = 20
MAX_ENTRIES = 10
"""For each student."""
FIT_BUDGET = 2000
FIT_RUNS = 4
"""Seeds for each setting tried. With several sliders, trying more settings is worth more than more seeds."""
FIT_SEAT = 0
_SCORED_AT_ONCE = 4

log = logging.getLogger(__name__)


@dataclass(eq=False)
class Entry:
    seat: int
    values: dict[str, float]
    means: Sequence[float] = ()
    """Of the challenge's outcomes, once it is scored."""
    problem: str = ""

    @property
    def scored(self) -> bool:
        return bool(self.means or self.problem)


class Yardstick:
    """What `innolab fit` finds, on seeds of its own. A thread plans the rounds, which the workers run."""

    def __init__(self, challenge: Challenge, visitor: str) -> None:
        self.percent = 0
        self.found: Entry | None = None
        self.stop = threading.Event()
        threading.Thread(target=self._work, args=[challenge, visitor], daemon=True).start()

    def _work(self, challenge: Challenge, visitor: str) -> None:
        try:
            self.found = Entry(FIT_SEAT, self._fit(challenge, visitor))
        except Exception as error:
            if not isinstance(error, InputError):
                log.exception("A challenge's fit failed")
            self.found = Entry(FIT_SEAT, {}, problem=explain(error))

    def _fit(self, challenge: Challenge, visitor: str) -> dict[str, float]:
        from ...experiments.studies.fit import Fit

        direction = "maximise" if challenge.aim.relation == "max" else "minimise"
        aim: dict[str, Any] = {direction: challenge.aim.outcome}
        free = dict.fromkeys(slider.name for slider in challenge.free)
        limits = challenge.limit or ()
        fit = Fit(challenge.scenario, free, **aim, subject_to=limits, budget=FIT_BUDGET, runs=FIT_RUNS)
        while jobs := fit.ask():
            batch = shared_pool().submit(visitor, jobs)
            while not batch.finished and not self.stop.wait(0.05):
                self.percent = 100 * (fit.done + batch.done) // FIT_BUDGET
            if batch.cancelled or self.stop.is_set():
                batch.cancel()
                raise InputError("Stopped, as another challenge began.")
            fit.tell(batch.results())
        return fit.best_values


class Contest:
    def __init__(self, key: str, challenge: Challenge) -> None:
        self.key, self.challenge = key, challenge
        self.link = to_link(challenge.scenario)
        self.is_open = True
        self.seeds = [secrets.randbelow(2**32) for _ in range(SEEDS)]
        self.entries: list[Entry] = []
        self._standings: list[Entry] = []
        """Each student's best entry and `fit`'s, the best first."""
        self._waiting: deque[Entry] = deque()
        self._scoring: dict[Entry, Batch] = {}
        self._search = Yardstick(challenge, f"{key}:fit")
        self._searched = 0

    def enter(self, seat: int, sliders: Mapping[str, Any]) -> None:
        own = self._entries_of(seat)
        if not self.is_open:
            raise InputError("The challenge has closed.")
        if len(own) == MAX_ENTRIES:
            raise InputError(f"You have used all {MAX_ENTRIES} entries.")
        values = self.challenge.entry(sliders)
        if any(entry.values == values for entry in own):
            raise InputError("You have entered these settings already: move a slider first.")
        if own and not own[-1].scored:
            raise InputError("Your last entry is still being scored: wait for it.")
        self.challenge.scenario.with_values(values)  # they may clash with a change later in the run
        self.entries.append(Entry(seat, values))
        self._waiting.append(self.entries[-1])

    def poll(self) -> bool:
        """Scores the entries in turn. Returns whether the board has changed."""
        changed, self._searched = self._searched != self._search.percent, self._search.percent
        if (found := self._search.found) and not self._entries_of(FIT_SEAT):
            self.entries.append(found)
            self._waiting.extend([] if found.problem else [found])
            changed = True
        for entry, batch in list(self._scoring.items()):
            if batch.finished:
                self._score(entry, self._scoring.pop(entry).results())
                changed = True
        while self._waiting and len(self._scoring) < _SCORED_AT_ONCE:
            entry = self._waiting.popleft()
            scenario = self.challenge.scenario.with_values(entry.values)
            jobs = [Job(scenario.with_seed(seed), outcomes) for seed in self.seeds]
            self._scoring[entry] = shared_pool().submit(self.key, jobs)
        if changed:
            ranked = sorted((entry for entry in self.entries if entry.scored), key=self._rank)
            best = {entry.seat: entry for entry in reversed(ranked)}
            self._standings = [entry for entry in ranked if best[entry.seat] is entry]
        return changed

    def end(self) -> None:
        """Entries that have been made are still scored."""
        self.is_open = False
        self._search.stop.set()

    def scenario_of(self, seat: int) -> Scenario:
        """A seat's best entry, under the seed that the class played."""
        for entry in self._standings:
            if entry.seat == seat and entry.values:
                return self.challenge.scenario.with_values(entry.values)
        raise InputError("That entry has not been scored yet.")

    def view(self) -> dict[str, Any]:
        """For the projector. It keeps the settings back while they could still be copied."""
        board = [self._line(entry, not self.is_open) for entry in self._standings]
        made = [entry for entry in self.entries if entry.seat != FIT_SEAT]
        searching = None if any(entry.seat == FIT_SEAT for entry in self._standings) else self._searched
        counts = {"entries": len(made), "waiting": sum(not entry.scored for entry in made)}
        return {"contest": self._about(), "board": board, "scoring": {**counts, "searching": searching}}

    def view_for(self, seat: int) -> dict[str, Any]:
        """As on the board, only an entry that keeps the limit has a place."""
        students = [entry for entry in self._standings if entry.seat != FIT_SEAT]
        placed = [entry.seat for entry in students if self._within(entry)]
        return {
            "contest": self._about(),
            "entries": [self._line(entry, True) for entry in self._entries_of(seat)],
            "place": [placed.index(seat) + 1, len(students)] if seat in placed else None,
        }

    def rows(self) -> Iterator[dict[str, Any]]:
        for entry in self.entries:
            means = {
                outcome.name: mean
                for outcome, mean in zip(self.challenge.outcomes, entry.means, strict=False)
            }
            yield {
                "model": self.challenge.scenario.model,
                "task": self.challenge.task,
                "student": entry.seat or "fit",
                "within_limit": int(self._within(entry)) if entry.scored else "",
                "problem": entry.problem,
                "seeds": " ".join(map(str, self.seeds)),
                **{f"mean_{name}": mean for name, mean in means.items()},
                **entry.values,
            }

    def _entries_of(self, seat: int) -> list[Entry]:
        return [entry for entry in self.entries if entry.seat == seat]

    def _score(self, entry: Entry, results: list[Result]) -> None:
        """A mean over the surviving economies alone would reward an entry for those that it ruins."""
        names = [outcome.name for outcome in self.challenge.outcomes]
        results = sorted(results, key=lambda result: result.index)
        if failed := [result.error for result in results if result.error]:
            entry.problem = failed[0]
        elif collapsed := sum(result.collapsed for result in results):
            entry.problem = f"The economy collapsed under {collapsed} of the {SEEDS} seeds."
        elif len(results) < SEEDS:
            entry.problem = "The scoring was interrupted."
        else:
            means = [float(np.mean([result.value[name] for result in results])) for name in names]
            if all(map(math.isfinite, means)):
                entry.means = means
            else:
                entry.problem = "The outcome is undefined under some seeds."

    def _within(self, entry: Entry) -> bool:
        return bool(entry.means) and self.challenge.keeps_limit(entry.means[-1])

    def _rank(self, entry: Entry) -> tuple[int, float]:
        """Smaller is better. Beyond the limit, the nearest to it comes first."""
        if not entry.means:
            return 2, 0
        if self.challenge.limit and not self._within(entry):
            return 1, abs(entry.means[-1] - self.challenge.limit.value)
        return 0, -entry.means[0] if self.challenge.aim.relation == "max" else entry.means[0]

    def _about(self) -> dict[str, Any]:
        challenge = self.challenge
        return {
            "key": self.key,
            "title": challenge.title,
            "task": challenge.task,
            "open": self.is_open,
            "outcomes": [outcome.label for outcome in challenge.outcomes],
            "labels": [slider.label for slider in challenge.free],
            "controls": list(dict.fromkeys(slider.spec.name for slider in challenge.free)),
            "seeds": SEEDS,
            "allowed": MAX_ENTRIES,
        }

    def _line(self, entry: Entry, with_settings: bool) -> dict[str, Any]:
        scores = zip(entry.means, self.challenge.outcomes, strict=False)
        return {
            "seat": entry.seat,
            "scores": [show_number(mean, outcome.percent, 4) for mean, outcome in scores],
            "within": self._within(entry),
            "problem": entry.problem,
            "settings": [show_setting(value) for value in entry.values.values()] if with_settings else [],
        }

"""A challenge: an outcome to make the most or the least of, a limit on another, and the free sliders."""

import math
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ...assets import PAPERS
from ...experiments.drawing.text import show_number, show_setting
from ...experiments.scenarios.scenario import Scenario
from ...experiments.studies.goals import Goal
from ...models import InputError
from ...models.core import Outcome, quote, unknown
from .sliders import Slider, find_slider, without_changes

MAX_FREE = 8


@dataclass(frozen=True)
class Challenge:
    scenario: Scenario
    aim: Goal
    limit: Goal | None
    free: Sequence[Slider]
    title: str = ""

    @classmethod
    def of(
        cls, scenario: Scenario, aim: Goal, limit: Goal | None, free: Sequence[str], title: str = ""
    ) -> "Challenge":
        """A checked challenge."""
        params, names = scenario.params, list(dict.fromkeys(free))
        if not 1 <= len(names) <= MAX_FREE:
            raise InputError(f"Set 1 to {MAX_FREE} sliders free; this challenge has {len(names)}.")
        for goal in filter(None, (aim, limit)):
            find_outcome(scenario, goal.outcome)
        sliders = [find_slider(params, name) for name in names]
        return cls(without_changes(scenario, sliders), aim, limit, sliders, title)

    @cached_property
    def outcomes(self) -> list[Outcome]:
        """The one aimed at, and then the one that is limited."""
        return [find_outcome(self.scenario, goal.outcome) for goal in (self.aim, self.limit) if goal]

    @property
    def task(self) -> str:
        task = f"{self.outcomes[0].label}: as {'high' if self.aim.relation == 'max' else 'low'} as you can."
        if self.limit:
            bound = show_number(self.limit.value, self.outcomes[1].percent, 6, zeros=False)
            side = "at most" if self.limit.relation == "<=" else "at least"
            task += f" {self.outcomes[1].label}: {side} {bound}."
        return task

    def keeps_limit(self, value: float) -> bool:
        if self.limit is None:
            return True
        # A mean of equal shares can miss them in the last digit.
        within = value <= self.limit.value if self.limit.relation == "<=" else value >= self.limit.value
        return within or math.isclose(value, self.limit.value)

    def entry(self, sliders: Mapping[str, Any]) -> dict[str, float]:
        """The free sliders' values, from those on a student's page. A list is given whole."""
        start = self.scenario.params
        given, free = start.updated(sliders), {slider.name: slider for slider in self.free}
        entry = {name: given.value(name) for name in free}
        for name, value in entry.items():
            slider = free[name]
            offered = slider.low <= value <= slider.high or value in slider.spec.stops
            if not offered and value != start.value(name):
                raise InputError(
                    f"{slider.label} cannot be {quote(value)} in this challenge: "
                    f"keep it from {show_setting(slider.low)} to {show_setting(slider.high)}."
                )
        if start.updated(entry).values() != given.values():
            labels = "; ".join(slider.label for slider in self.free)
            raise InputError(f"Only these may move: {labels}. Put the others back, or press Start again.")
        return entry


def find_outcome(scenario: Scenario, name: str) -> Outcome:
    outcomes = {outcome.name: outcome for outcome in scenario.model_class.outcomes}
    if name not in outcomes:
        raise unknown("outcome", name, outcomes)
    return outcomes[name]


def shipped_challenge(model_id: str) -> Challenge | None:
    """A model of one's own has none."""
    path = PAPERS / model_id / "challenge.toml"
    if not path.is_file():
        return None
    file = tomllib.loads(path.read_text(encoding="utf-8"))
    scenario = Scenario.of(model_id, file.get("parameters"), preset=file.get("preset"))
    aim = Goal(file["maximise"], "max") if "maximise" in file else Goal(file["minimise"], "min")
    return Challenge.of(scenario, aim, Goal.read(file["subject_to"]), file["free"], file["title"])

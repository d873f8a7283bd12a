"""Agents in plain words: the one being followed, with its history, the table of all, and their spread."""

import math
import time
from typing import Any

import numpy as np

from ...experiments.drawing.text import show_number
from ...models import Model
from ...models.core import Agent, Field, Population
from ...models.core.views import Axis, Panel, Points, Scene
from .run import Run, advance_until

PAGE_SIZE = 25
_SPARKLINE_POINTS = 80


def number_text(value: float, percent: bool = False) -> str:
    return show_number(value, percent, 3 if percent else 4, zeros=False)


def shown_fields(agent: Agent | type[Agent]) -> list[Field]:
    return [field for field in agent.fields.values() if field.label and not field.length]


def field_text(agent: Agent, field: Field) -> str:
    value = getattr(agent, field.name)
    if field.words:
        return field.words[value]
    return ("no", "yes")[value] if isinstance(value, bool) else number_text(value, field.percent)


def find_agent(model: Model[Any, Any], unique_id: int) -> Agent | None:
    for population in model.populations:
        for row in np.flatnonzero(population.ids == unique_id):
            return population[int(row)]
    return None


class Trace:
    """One agent's past, recovered by replaying the run a period at a time on a model of its own."""

    def __init__(self, unique_id: int) -> None:
        self.unique_id = unique_id
        self._rows: list[list[float] | None] = []
        """None for a period before the agent joined, or after it left."""
        self._history_key = 0
        self._source: object = None
        self._name = f"Agent {unique_id}"

    def catch_up(self, run: Run, deadline: float) -> bool:
        """Returns whether the trace has reached the period on screen."""
        if self._history_key != run.history_key:
            self._history_key, self._rows, self._source = run.history_key, [], None
        if self._source is not run.scenario:  # a change leaves the rows up to it true
            del self._rows[run.changed_at + 1 :]
            self._source, self._model = run.scenario, run.build(run.scenario)
        while len(self._rows) <= run.model.period:
            advance_until(self._model, len(self._rows), deadline)
            if self._model.period == len(self._rows):
                self._rows.append(self._state())
            elif self._model.stop_reason:
                break
            if time.perf_counter() > deadline:
                return False
        return True

    def card(self, model: Model[Any, Any]) -> dict[str, Any]:
        agent = find_agent(model, self.unique_id)
        if agent is None:
            about = f"Not in the economy in period {model.period}."
            return {"id": self.unique_id, "name": self._name, "about": about, "fields": []}
        known = min(len(self._rows), model.period + 1)
        periods = np.linspace(0, known - 1, min(known, _SPARKLINE_POINTS)).round().astype(int)
        past = [self._rows[period] for period in periods]
        fields = [
            {
                "label": field.label,
                "text": field_text(agent, field),
                "past": [float(row[i]) if row and math.isfinite(row[i]) else None for row in past],
            }
            for i, field in enumerate(shown_fields(agent))
        ]
        return {"id": self.unique_id, "name": agent.name, "about": agent.describe(), "fields": fields}

    def _state(self) -> list[float] | None:
        agent = find_agent(self._model, self.unique_id)
        if agent is None:
            return None
        self._name = agent.name
        return [getattr(agent, field.name) for field in shown_fields(agent)]


def agent_table(
    model: Model[Any, Any], kind: int, column: int, descending: bool, page: int
) -> dict[str, Any]:
    """One page of one class of agents. Column 0 is the name, which sorts in the agents' own order."""
    if not model.populations:
        return {"kinds": ["No agents"], "columns": ["Name"], "rows": [], "page": 0, "pages": 1}
    population = model.populations[kind % len(model.populations)]
    fields = shown_fields(population.kind)
    keys = population.rows[fields[column - 1].name if 0 < column <= len(fields) else "index"].astype(float)
    order = np.argsort(-keys if descending else keys, kind="stable")
    pages = max(1, math.ceil(len(order) / PAGE_SIZE))
    page = max(0, min(page, pages - 1))
    agents = [population[int(row)] for row in order[page * PAGE_SIZE : (page + 1) * PAGE_SIZE]]
    return {
        "kinds": [f"{each.kind.noun} ({len(each)})" for each in model.populations],
        "columns": ["Name", *(field.label for field in fields)],
        "rows": [[agent.unique_id, agent.name, *(field_text(agent, f) for f in fields)] for agent in agents],
        "page": page,
        "pages": pages,
    }


def _spread_name(population: Population[Any], field: Field) -> str:
    return f"spread:{population.kind.noun}:{field.name}"


def spreads(model: Model[Any, Any]) -> list[dict[str, Any]]:
    """The fields whose distribution can be shown: those of every class but the one-of-a-kind."""
    return [
        {
            "name": _spread_name(population, field),
            "title": f"{population.kind.noun}: {field.label}",
            "percent": field.percent,
        }
        for population in model.populations
        if len(population) != 1 or len(model.populations) == 1
        for field in shown_fields(population.kind)
    ]


def draw_spread(name: str, model: Model[Any, Any]) -> Scene:
    """Every agent's value of a field, as x. The browser counts them, so that two runs share their bins."""
    axis, values = Axis("", 0, 1), np.empty(0)
    for population in model.populations:
        for field in shown_fields(population.kind):
            if _spread_name(population, field) == name:
                words = field.words or (("no", "yes") if field.dtype is np.bool_ else ())
                axis, values = Axis(field.label, 0, 1, names=words), population.rows[field.name].astype(float)
    return Scene([Panel(axis, Axis("Agents", 0, 1), [Points("", values, np.zeros(len(values)))])])

"""Agents in plain words: the one being followed, with its history, and the table of all."""

import math
import time
from typing import Any

import numpy as np

from ...models import Model
from ...models.core import Agent, Field
from .run import Run, advance_until

PAGE_SIZE = 25
_SPARKLINE_POINTS = 80


def number_text(value: float, percent: bool = False) -> str:
    if math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if percent:
        return f"{100 * value:.3g}%" if abs(value) < 10 else f"{100 * value:,.0f}%"
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e9 else f"{value:.4g}"


def shown_fields(agent: Agent) -> list[Field]:
    return [field for field in agent.fields.values() if field.label and not field.length]


def field_text(agent: Agent, field: Field) -> str:
    value = getattr(agent, field.name)
    if field.words:
        return field.words[value]
    return ("no", "yes")[value] if isinstance(value, bool) else number_text(value, field.percent)


def find_agent(model: Model[Any, Any], unique_id: int) -> Agent | None:
    return next((agent for agent in model.agents if agent.unique_id == unique_id), None)


class Trace:
    """One agent's past, recovered by replaying the run a period at a time on a model of its own."""

    def __init__(self, unique_id: int) -> None:
        self.unique_id = unique_id
        self._rows: list[list[float]] = []
        self._history_key = 0
        self._source: object = None

    def catch_up(self, run: Run, deadline: float) -> bool:
        """Returns whether the trace has reached the period on screen."""
        if self._history_key != run.history_key:
            self._history_key, self._rows, self._source = run.history_key, [], None
        if self._source is not run.scenario:  # a later change leaves the rows so far true
            self._source, self._model = run.scenario, run.build(run.scenario)
            self._agent = find_agent(self._model, self.unique_id)
        while self._agent and len(self._rows) <= run.model.period:
            advance_until(self._model, len(self._rows), deadline)
            if self._model.period == len(self._rows):
                self._rows.append([getattr(self._agent, field.name) for field in shown_fields(self._agent)])
            if time.perf_counter() > deadline:
                return False
        return True

    def card(self, model: Model[Any, Any]) -> dict[str, Any] | None:
        agent = find_agent(model, self.unique_id)
        if agent is None:
            return None
        known = min(len(self._rows), model.period + 1)
        periods = np.linspace(0, known - 1, min(known, _SPARKLINE_POINTS)).round().astype(int)
        past = [self._rows[period] for period in periods]
        fields = [
            {
                "label": field.label,
                "text": field_text(agent, field),
                "past": [float(row[i]) if math.isfinite(row[i]) else None for row in past],
            }
            for i, field in enumerate(shown_fields(agent))
        ]
        return {"id": self.unique_id, "name": agent.name, "about": agent.describe(), "fields": fields}


def agent_table(
    model: Model[Any, Any], kind: int, column: int, descending: bool, page: int
) -> dict[str, Any]:
    """One page of one class of agents. Column 0 is the name, which sorts in the agents' own order."""
    firsts = [next(iter(agents)) for agents in model.agents_by_type.values()]
    first = firsts[kind % len(firsts)]
    population, fields = first.population, shown_fields(first)
    keys = population.rows[fields[column - 1].name if 0 < column <= len(fields) else "index"].astype(float)
    order = np.argsort(-keys if descending else keys, kind="stable")
    pages = math.ceil(len(order) / PAGE_SIZE)
    page = max(0, min(page, pages - 1))
    agents = [population[row] for row in order[page * PAGE_SIZE : (page + 1) * PAGE_SIZE]]
    return {
        "kinds": [f"{agent.noun} ({len(agent.population)})" for agent in firsts],
        "columns": ["Name", *(field.label for field in fields)],
        "rows": [[agent.unique_id, agent.name, *(field_text(agent, f) for f in fields)] for agent in agents],
        "page": page,
        "pages": pages,
    }

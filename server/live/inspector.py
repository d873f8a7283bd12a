"""Agents in plain words: the one being followed, with its history, the table of all, and their spread."""

import math
import time
from typing import Any

import numpy as np

from ...experiments.drawing.text import show_number
from ...models import Model
from ...models.core import Agent, Field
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
    return next((agent for agent in model.agents if agent.unique_id == unique_id), None)


class Trace:
    """One agent's past, recovered by replaying the run a period at a time on a model of its own."""

    def __init__(self, unique_id: int) -> None:
        self.unique_id = unique_id
        self._rows: list[list[float] | None] = []
        """None for a period before the agent joined, or after it left."""
        self._history_key = 0
        self._source: object = None
        self._agent: Agent | None = None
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
        if self._agent is None or self._agent not in self._model.agents:
            self._agent = find_agent(self._model, self.unique_id)
        if self._agent is None:
            return None
        self._name = self._agent.name
        return [getattr(self._agent, field.name) for field in shown_fields(self._agent)]


def _kinds(model: Model[Any, Any]) -> dict[type[Agent], Any]:
    """The agents of each class that has declared state. A class stays listed when none of it is left."""
    return {kind: agents for kind, agents in model.agents_by_type.items() if issubclass(kind, Agent)}


def _field_values(agents: list[Agent], name: str) -> np.ndarray:
    if not agents:
        return np.empty(0)
    return np.asarray(agents[0].population.rows[name][[agent.index for agent in agents]], float)


def agent_table(
    model: Model[Any, Any], kind: int, column: int, descending: bool, page: int
) -> dict[str, Any]:
    """One page of one class of agents. Column 0 is the name, which sorts in the agents' own order."""
    kinds = _kinds(model) or {Agent: []}
    chosen = list(kinds)[kind % len(kinds)]
    everyone, fields = list(kinds[chosen]), shown_fields(chosen)
    keys = _field_values(everyone, fields[column - 1].name if 0 < column <= len(fields) else "index")
    order = np.argsort(-keys if descending else keys, kind="stable")
    pages = max(1, math.ceil(len(order) / PAGE_SIZE))
    page = max(0, min(page, pages - 1))
    agents = [everyone[row] for row in order[page * PAGE_SIZE : (page + 1) * PAGE_SIZE]]
    return {
        "kinds": [f"{each.noun} ({len(members)})" for each, members in kinds.items()],
        "columns": ["Name", *(field.label for field in fields)],
        "rows": [[agent.unique_id, agent.name, *(field_text(agent, f) for f in fields)] for agent in agents],
        "page": page,
        "pages": pages,
    }


def _spread_name(kind: type[Agent], field: Field) -> str:
    return f"spread:{kind.__name__}:{field.name}"


def spreads(model: Model[Any, Any]) -> list[dict[str, Any]]:
    """The fields whose distribution can be shown: those of every class but the one-of-a-kind."""
    return [
        {"name": _spread_name(kind, field), "title": f"{kind.noun}: {field.label}", "percent": field.percent}
        for kind, agents in _kinds(model).items()
        if len(agents) != 1 or len(agents) == len(model.agents)
        for field in shown_fields(kind)
    ]


def draw_spread(name: str, model: Model[Any, Any]) -> Scene:
    """Every agent's value of a field, as x. The browser counts them, so that two runs share their bins."""
    axis, values = Axis("", 0, 1), np.empty(0)
    for kind, agents in _kinds(model).items():
        for field in shown_fields(kind):
            if _spread_name(kind, field) == name:
                words = field.words or (("no", "yes") if field.dtype is np.bool_ else ())
                axis, values = Axis(field.label, 0, 1, names=words), _field_values(list(agents), field.name)
    return Scene([Panel(axis, Axis("Agents", 0, 1), [Points("", values, np.zeros(len(values)))])])

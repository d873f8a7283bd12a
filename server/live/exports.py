"""A run as files and as code."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...experiments.scenarios.files import safe_cell
from ...experiments.scenarios.scenario import Scenario
from ...models import REGISTRY, Model
from ...models.core import unknown
from .inspector import shown_fields
from .run import Build, lead_series

MEDIA_TYPES = {
    "csv": "text/csv",
    "toml": "application/toml",
    "png": "image/png",
    "svg": "image/svg+xml",
    "gif": "image/gif",
}
_LONGEST_CODE = 4000


def _csv(header: Sequence[str], rows: Sequence[Sequence[Any]], encoding: str) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([_cell(value) for value in row] for row in rows)
    return text.getvalue().encode(encoding)


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        return safe_cell(value)
    return "" if value != value else value  # NaN


def series_csv(model: Model[Any, Any]) -> bytes:
    """The same columns as `innolab run` writes."""
    rows = [[0, model.seed, period, *row] for period, row in enumerate(model.table().tolist())]
    return _csv(["run", "seed", "period", *model.columns], rows, "utf-8")


def agents_csv(model: Model[Any, Any]) -> bytes:
    """A row for each agent, as the inspector shows it. The mark at its start tells Excel it is UTF-8."""
    states = [
        {
            f.name: f.words[getattr(agent, f.name)] if f.words else getattr(agent, f.name)
            for f in shown_fields(agent)
        }
        for agent in model.agents
    ]
    fields = list(dict.fromkeys(name for state in states for name in state))
    rows = [
        [model.period, agent.unique_id, agent.noun, agent.name, *(state.get(name, "") for name in fields)]
        for agent, state in zip(model.agents, states, strict=True)
    ]
    return _csv(["period", "agent", "class", "name", *fields], rows, "utf-8-sig")


def python_code(scenario: Scenario, period: int) -> str:
    """A script that rebuilds the run up to `period`, or to its end from period 0."""
    name = REGISTRY[scenario.model]
    arguments = [
        f"rng={scenario.seed}",
        *(f"{key}={_literal(value)}" for key, value in scenario.values.items()),
    ]
    lines = [f"from innolab.models import {name}"]
    if scenario.changes:
        lines.append("from innolab.models.core import Change")
        changes = [f"        Change({c.period}, {_literal(dict(c.values))})," for c in scenario.changes]
        arguments.append("\n".join(["changes=[", *changes, "    ]"]))
    lines += ["", f"model = {name}(", *(f"    {argument}," for argument in arguments), ")"]
    if sum(map(len, lines)) > _LONGEST_CODE:
        lines = [
            "from innolab.experiments.scenarios.scenario_file import read_scenario",
            "",
            "# This scenario is long: save it as TOML first.",
            f'model = read_scenario("{file_name(scenario, "", "toml")}").build()',
        ]
    lines.append(f"model.advance({period})" if period else "model.run_model()")
    return "\n".join(
        [*lines, "series = model.datacollector.get_model_vars_dataframe()", "print(series.tail())", ""]
    )


def _literal(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{name!r}: {_literal(item)}" for name, item in value.items()) + "}"
    return 'float("inf")' if value == float("inf") else repr(value)


def file_name(scenario: Scenario, part: str, extension: str) -> str:
    return "-".join(filter(None, [scenario.model, f"seed{scenario.seed}", part])) + f".{extension}"


@dataclass(frozen=True)
class Picture:
    """A figure to draw. It is a job's measure, so that matplotlib runs in a worker and not in the server."""

    scenario: Scenario
    period: int
    figure: str
    """`chart:NAME` or `map:NAME`."""
    format: str
    theme: str
    pins: Sequence[tuple[str, np.ndarray]] = ()
    band: np.ndarray | None = None

    def __post_init__(self) -> None:
        if self.figure not in self._views():
            raise unknown("picture", self.figure, self._views())

    @property
    def file_name(self) -> str:
        return file_name(self.scenario, self._views()[self.figure].name, self.format)

    def __call__(self, _finished: object = None, build: Build = Scenario.build) -> bytes:
        from ...experiments import drawing

        view = self._views()[self.figure]
        if self.format == "gif":
            return drawing.run_gif(self.scenario, view.name, self.period, self.theme)
        model = build(self.scenario)
        model.advance(self.period)
        if self.figure.startswith("map:"):
            return drawing.to_bytes(drawing.scene_figure(view.draw(model), self.theme), self.format)
        others, band = [], None
        if view.lines and not view.stacked:
            row = lead_series(type(model)).index(view.lines[0].series)
            others = [(label, 0, values[row]) for label, values in self.pins]
            band = None if self.band is None else tuple(self.band[:, row])
        return drawing.to_bytes(drawing.chart_figure(view, model, others, band, self.theme), self.format)

    def _views(self) -> dict[str, Any]:
        views = self.scenario.model_class.views
        return {f"map:{view.name}": view for view in views.maps} | {
            f"chart:{c.name}": c for c in views.charts
        }

"""A run as files and as code."""

import csv
import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...experiments.drawing.staging import Staging
from ...experiments.scenarios.files import safe_cell
from ...experiments.scenarios.scenario import Scenario
from ...models import Model, source_of
from ...models.core import unknown
from ...models.core.views import Chart
from .bands import Bands
from .describe import find_chart, find_map
from .inspector import shown_fields
from .request import MainChart
from .run import Build, Run, lead_series

MEDIA_TYPES = {
    "csv": "text/csv",
    "toml": "application/toml",
    "png": "image/png",
    "svg": "image/svg+xml",
    "gif": "image/gif",
    "html": "text/html",
}
ShownRun = tuple[str, int | None, Mapping[str, np.ndarray], Mapping[str, np.ndarray] | None]
"""A run on a chart: its label, its pin's slot (None for the live run), its series and their bands."""
_LONGEST_CODE = 4000


def csv_bytes(header: Sequence[str], rows: Sequence[Sequence[Any]]) -> bytes:
    """Beyond ASCII, Excel needs the mark at the start to know that the file is UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([_cell(value) for value in row] for row in rows)
    content = text.getvalue()
    return content.encode("ascii" if content.isascii() else "utf-8-sig")


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        return safe_cell(value)
    return "" if value != value else value  # NaN


def series_csv(model: Model[Any, Any]) -> bytes:
    """The same columns as `innolab run` writes."""
    rows = [[0, model.seed, period, *row] for period, row in enumerate(model.table().tolist())]
    return csv_bytes(["run", "seed", "period", *model.columns], rows)


def agents_csv(model: Model[Any, Any]) -> bytes:
    """A row for each agent, as the inspector shows it."""
    states = [
        {
            f.name: f.words[getattr(agent, f.name)] if f.words else getattr(agent, f.name)
            for f in shown_fields(agent)
        }
        for agent in model.residents
    ]
    fields = list(dict.fromkeys(name for state in states for name in state))
    rows = [
        [model.period, agent.unique_id, agent.noun, agent.name, *(state.get(name, "") for name in fields)]
        for agent, state in zip(model.residents, states, strict=True)
    ]
    return csv_bytes(["period", "agent", "class", "name", *fields], rows)


def python_code(scenario: Scenario, period: int) -> str:
    """A script that rebuilds the run up to `period`, or to its end from period 0."""
    imports, name = source_of(scenario.ref)
    arguments = [
        f"rng={scenario.seed}",
        *(f"{key}={_literal(value)}" for key, value in scenario.values.items()),
    ]
    lines = [*imports]
    if scenario.changes:
        lines.append("from innolab.models.core import Change")
        changes = [f"        Change({c.period}, {_literal(dict(c.values))})," for c in scenario.changes]
        arguments.append("\n".join(["changes=[", *changes, "    ]"]))
    lines += ["", f"model = {name}(", *(f"    {argument}," for argument in arguments), ")"]
    if sum(map(len, lines)) > _LONGEST_CODE:
        lines = [
            *(imports if scenario.own else ()),
            "from innolab.experiments import read_scenario",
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
    runs: Sequence[ShownRun] = ()
    """The runs and bands to compare, for every line. `pins` and `band` are for the lead series alone."""
    staging: Staging | None = None

    def __post_init__(self) -> None:
        kind, _, name = self.figure.partition(":")
        maps = [f"map:{view.name}" for view in self.scenario.model_class.views.maps]
        if kind == "chart":
            find_chart(self.scenario.model_class, name)
        elif self.figure not in maps and not self.figure.startswith("map:spread:"):
            raise unknown("picture", self.figure, maps)

    @property
    def file_name(self) -> str:
        return file_name(self.scenario, self.figure.rpartition(":")[2], self.format)

    def __call__(self, _finished: object = None, build: Build = Scenario.build) -> bytes:
        from ...experiments import drawing

        kind, _, name = self.figure.partition(":")
        if self.format == "gif":
            return drawing.run_gif(self.scenario, name, self.period, self.theme)
        model = build(self.scenario)
        model.advance(self.period)
        if kind == "map":
            figure = drawing.scene_figure(find_map(model, name).draw(model), self.theme)
        else:
            chart = find_chart(type(model), name)
            figure = drawing.chart_figure(
                chart, model, theme=self.theme, staging=self.staging, **self._compared(chart)
            )
        return drawing.to_bytes(figure, self.format)

    def _compared(self, chart: Chart) -> dict[str, Any]:
        leads = lead_series(self.scenario.model_class)
        if self.runs or not chart.lines or chart.lines[0].series not in leads:
            return {"runs": self.runs}
        row = leads.index(chart.lines[0].series)
        others = [(label, 0, values[row]) for label, values in self.pins]
        return {"others": others, "band": None if self.band is None else tuple(self.band[:, row])}


def picture_of(run: Run, bands: Bands, figure: str, format: str, theme: str, shown: MainChart) -> Picture:
    """A figure of the live run as the page shows it, with its pinned runs and bands."""
    model = run.scenario.model_class
    against = shown.against.removeprefix("series:")
    if against and against not in model.Series.measures():
        raise unknown("series", against, model.Series.measures())
    chart = find_chart(model, figure.removeprefix("chart:")) if figure.startswith("chart:") else None
    pins = [pin for pin in run.pins if not (chart and chart.members) or pin.members == run.model.members]
    series = {pin.key: dict(zip(pin.columns, pin.values, strict=True)) for pin in pins}
    staging = Staging(shown.log, against, shown.zoom, series.get(shown.base or 0))
    runs: list[ShownRun]
    if chart and shown.base and staging.base:
        band = None if against else bands.table_against(shown.base, ratio=staging.restyle(chart).log)
        runs = [("This run", None, {}, band)]
    else:
        tables = {} if against else bands.tables()
        runs = [("This run", None, {}, tables.get(0))]
        runs += [(pin.label, pin.slot, series[pin.key], tables.get(pin.key)) for pin in pins]
    return Picture(run.scenario, run.period, figure, format, theme, runs=runs, staging=staging)

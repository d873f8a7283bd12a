"""What the browser is told about a model, once, and about a run's settings, whenever they change."""

from functools import cache
from typing import Any

from ...experiments.drawing import palette
from ...experiments.scenarios.link import to_link
from ...experiments.scenarios.scenario import Scenario
from ...models import InputError, Model, get_model
from ...models.core import BaseParams, Spec
from ...models.core.views import Chart
from ..lesson_files import Lesson, render_markdown
from ..lessons import lessons_for
from .inspector import number_text
from .run import Run, lead_series
from .wire import plain


@cache
def describe_model(model_id: str) -> dict[str, Any]:
    model = get_model(model_id)
    specs = [spec for spec in model.Params.specs().values() if spec.kind not in ("matrix", "names")]
    return {
        "params": [_control(spec) for spec in specs if spec.kind != "vector" or spec.slider],
        "presets": [{"name": p.name, "title": p.title, "about": p.about} for p in model.presets],
        "maps": [{"name": view.name, "title": view.title, "about": view.about} for view in model.views.maps],
        "charts": [_chart(model, chart) for chart in model.views.charts],
        "leads": lead_series(model),
        "lessons": [_lesson(lesson) for lesson in lessons_for(model_id)],
        "palette": {
            "colours": palette.COLOURS,
            "members": palette.MEMBER_COLOURS,
            "ramp": palette.RAMP,
            "theme": palette.THEME,
        },
    }


def _control(spec: Spec) -> dict[str, Any]:
    names = ("name", "kind", "label", "help", "symbol", "slider", "stops", "options", "source", "note")
    return {name: plain(getattr(spec, name)) for name in (*names, "live", "main", "group")}


def _chart(model: type[Model[Any, Any]], chart: Chart) -> dict[str, Any]:
    measures = model.Series.measures()
    lines = [{**vars(line), "label": line.label or measures[line.series].label} for line in chart.lines]
    events = chart.events and {"series": chart.events, "label": measures[chart.events].label}
    return {**vars(chart), "lines": lines, "events": events, "when": None}


def _lesson(lesson: Lesson) -> dict[str, Any]:
    names = ("name", "title", "minutes", "map", "charts", "question", "options", "answer")
    texts = ("intro", "watch", "explain", "discuss")
    return {
        **{name: getattr(lesson, name) for name in names},
        **{name: render_markdown(getattr(lesson, name)) for name in texts},
        "runs": [run.label for run in lesson.runs],
    }


def describe_settings(run: Run) -> dict[str, Any]:
    model, params, scenario = run.model, run.params, run.scenario
    controls = describe_model(scenario.model)["params"]
    try:
        link = to_link(scenario)
    except InputError:
        link = ""
    departures: dict[str, list[str]] = {}
    for spec in params.departures():
        departures.setdefault(spec.source, []).append(spec.label)
    return {
        "values": {control["name"]: plain(params.value(control["name"])) for control in controls},
        "seed": scenario.seed,
        "preset": _preset_name(scenario),
        "unused": sorted(params.unused()),
        "departures": departures,
        "changes": [{"period": c.period, "text": change_text(params, c.values)} for c in scenario.changes],
        "charts": [chart.name for chart in model.views.charts if not chart.when or chart.when(params)],
        "lastPeriod": run.last_period,
        "members": model.members,
        "columns": model.columns,
        "link": link,
    }


@cache
def _preset_scenarios(model_id: str) -> dict[str, Scenario]:
    return {preset.name: Scenario.of(model_id, preset=preset.name) for preset in get_model(model_id).presets}


def _preset_name(scenario: Scenario) -> str:
    presets = _preset_scenarios(scenario.model).items()
    return next((name for name, preset in presets if preset == scenario.with_seed(preset.seed)), "")


def value_text(spec: Spec, value: Any) -> str:
    if spec.options:
        return spec.options[value]
    if isinstance(value, tuple):
        listed = spec.kind == "vector" and len(value) <= 6
        return ", ".join(map(number_text, value)) if listed else f"{len(value)} entries"
    return ("off", "on")[value] if isinstance(value, bool) else number_text(value)


def change_text(params: BaseParams, values: Any) -> str:
    def one(name: str) -> str:
        spec = params.spec(name)
        member = f" ({params.members()[int(name[len(spec.name) + 1 : -1]) - 1]})" if name != spec.name else ""
        return f"{spec.label}{member} → {value_text(spec, values[name])}"

    return "; ".join(map(one, values))


def comparison(run: Run) -> dict[str, Any]:
    """The settings that differ between the live run and the pinned ones, and all their outcomes."""
    scenarios = [run.scenario, *(pin.scenario for pin in run.pins)]
    starts = [scenario.params for scenario in scenarios]
    settings = [
        [spec.label, *(value_text(spec, start.value(name)) for start in starts)]
        for name, spec in starts[0].specs().items()
        if any(start.value(name) != starts[0].value(name) for start in starts)
    ]
    seeds = [str(scenario.seed) for scenario in scenarios]
    changes = [
        "\n".join(f"{c.period}: {change_text(start, c.values)}" for c in scenario.changes) or "none"
        for scenario, start in zip(scenarios, starts, strict=True)
    ]
    settings += [[label, *row] for label, row in (("Seed", seeds), ("Changes", changes)) if len(set(row)) > 1]
    results = [run.furthest.summary(), *(pin.outcomes for pin in run.pins)]
    outcomes = [
        [outcome.label, *(number_text(result[outcome.name], outcome.percent) for result in results)]
        for outcome in run.model.outcomes
    ]
    lengths = [run.furthest.period, *(pin.values.shape[1] - 1 for pin in run.pins)]
    return {"settings": settings, "outcomes": [["Periods run", *map(str, lengths)], *outcomes]}

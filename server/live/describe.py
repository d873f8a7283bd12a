"""What the browser is told about a model, once, and about a run's settings, whenever they change."""

import math
from collections.abc import Hashable, Mapping
from functools import lru_cache, partial
from typing import Any, cast

from ...experiments.drawing import palette
from ...experiments.drawing.text import show_number, show_setting
from ...experiments.scenarios.link import to_link
from ...experiments.scenarios.scenario import Scenario
from ...models import InputError, Model, get_model
from ...models.core import BaseParams, Spec, unknown
from ...models.core.views import Chart, Headline, Line, Map
from ...models.registry import Ref
from ..lesson_files import Lesson, render_markdown
from ..lessons import lessons_for
from .inspector import draw_spread, spreads
from .run import Run
from .wire import plain

Kind = type[Model[Any, Any]]
_MOST_DIFFERENCES = 3  # named above a map; Compare lists them all


def describe_model(model_id: Ref) -> dict[str, Any]:
    return _describe(cast(Hashable, get_model(model_id)))


@lru_cache(32)  # by class: a reloaded file gives a new one under the same id
def _describe(model: Any) -> dict[str, Any]:
    specs = [spec for spec in model.Params.specs().values() if spec.kind not in ("matrix", "names")]
    return {
        "title": model.about.title,
        "citation": model.about.citation,
        "params": [_control(spec) for spec in specs if spec.kind != "vector" or spec.slider],
        "presets": [_named(preset) for preset in model.presets if preset.listed],
        "readings": [_named(reading) for reading in model.readings],
        "maps": [_named(view) for view in model.views.maps],
        "charts": [_chart(model, chart) for chart in model.views.charts],
        "series": [_chart(model, chart) for chart in _series_charts(model)],
        "headlines": [_headline(model, headline) for headline in model.views.headlines],
        "outcomes": [{"name": o.name, "label": o.label, "percent": o.percent} for o in model.outcomes],
        "lessons": [describe_lesson(lesson) for lesson in lessons_for(model.about.id)],
        "palette": {
            "colours": palette.COLOURS,
            "members": palette.MEMBER_COLOURS,
            "runs": palette.RUN_COLOURS,
            "dashes": palette.RUN_DASHES,
            "ramp": palette.RAMP,
            "theme": palette.THEME,
        },
    }


def find_map(model: Model[Any, Any], name: str) -> Map:
    """One of the model's maps, or an agent field's distribution. For any other name, the first map."""
    if name.startswith("spread:") or not model.views.maps:
        return Map(name, "Distribution", "", partial(draw_spread, name))
    return next((view for view in model.views.maps if view.name == name), model.views.maps[0])


def find_chart(model: Kind, name: str) -> Chart:
    """One of the model's charts, or the chart of one series: `series:NAME` or `members:NAME`."""
    charts = {chart.name: chart for chart in (*model.views.charts, *_series_charts(model))}
    if name not in charts:
        raise unknown("chart", name, charts)
    return charts[name]


def _series_charts(model: Kind) -> list[Chart]:
    """A chart for each series. Where a label makes sense only in its own chart, the name is added."""
    measures = model.Series.measures()
    charts = []
    for name, measure in (*measures.items(), *model.member_series.items()):
        words = name.replace("_", " ")
        title = measure.label if words in measure.label.lower() else f"{measure.label} ({words})"
        if name in measures and measures[name] is measure:
            charts.append(
                Chart(f"series:{name}", title, measure.label, [Line(name)], percent=measure.percent)
            )
        else:
            charts.append(
                Chart(f"members:{name}", title, measure.label, members=name, percent=measure.percent)
            )
    return charts


def _named(thing: Any) -> dict[str, str]:
    return {"name": thing.name, "title": thing.title, "about": thing.about}


def _measure(model: Kind, name: str) -> Any:
    measures = model.Series.measures()
    if name not in measures:
        raise unknown("series", name, measures)
    return measures[name]


def _headline(model: Kind, headline: Headline) -> dict[str, Any]:
    percent = _measure(model, headline.series).percent or headline.how not in ("now", "mean")
    return {**vars(headline), "percent": percent}


def _control(spec: Spec) -> dict[str, Any]:
    names = ("name", "kind", "label", "help", "symbol", "slider", "stops", "options", "source", "note")
    return {name: plain(getattr(spec, name)) for name in (*names, "live", "main", "group")}


def _chart(model: Kind, chart: Chart) -> dict[str, Any]:
    if chart.members and chart.members not in model.member_series:
        raise unknown("per-member series", chart.members, model.member_series)
    labels = [_measure(model, line.series).label for line in chart.lines]
    lines = [
        {**vars(line), "label": line.label or label} for line, label in zip(chart.lines, labels, strict=True)
    ]
    events = chart.events and {"series": chart.events, "label": _measure(model, chart.events).label}
    return {**vars(chart), "lines": lines, "events": events, "when": None}


def describe_lesson(lesson: Lesson) -> dict[str, Any]:
    names = ("name", "title", "minutes", "map", "charts", "question", "options", "answer")
    texts = ("intro", "watch", "explain", "discuss")
    return {
        **{name: getattr(lesson, name) for name in names},
        **{name: render_markdown(getattr(lesson, name)) for name in texts},
        "robustness": lesson.robustness,
        "runs": [run.label for run in lesson.runs],
    }


def describe_settings(run: Run) -> dict[str, Any]:
    model, params, scenario = run.model, run.params, run.scenario
    controls = describe_model(scenario.ref)["params"]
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
        "preset": scenario.preset,
        "reading": scenario.reading,
        "unused": sorted(params.unused()),
        "departures": departures,
        "changes": [{"period": c.period, "text": change_text(params, c.values)} for c in scenario.changes],
        "charts": [chart.name for chart in model.views.charts if not chart.when or chart.when(params)],
        "lastPeriod": run.last_period,
        "members": model.members,
        "columns": model.columns,
        "spreads": spreads(model),
        "link": link,
    }


def value_text(spec: Spec, value: Any) -> str:
    if not isinstance(value, tuple):
        return show_setting(value, spec.options)
    listed = spec.kind == "vector" and len(value) <= 6
    return ", ".join(map(show_setting, value)) if listed else f"{len(value)} entries"


def _label(params: BaseParams, name: str) -> str:
    """A parameter's label, with the member's name if `name` is an element such as `rd_intensity[2]`."""
    spec = params.spec(name)
    if not name.endswith("]"):
        return spec.label
    number, members = int(name[:-1].partition("[")[2]), params.members()
    return f"{spec.label} ({members[number - 1] if number <= len(members) else number})"


def change_text(params: BaseParams, values: Any) -> str:
    return "; ".join(
        f"{_label(params, name)} → {value_text(params.spec(name), values[name])}" for name in values
    )


def _differing(ours: BaseParams, theirs: BaseParams) -> list[str]:
    """The parameters that differ. Of a list in which only one element does, that element."""
    names = []
    for name, spec in ours.specs().items():
        one, other = ours.value(name), theirs.value(name)
        if one == other:
            continue
        comparable = spec.kind == "vector" and len(one) == len(other)
        places = [i + 1 for i in range(len(one)) if one[i] != other[i]] if comparable else []
        names.append(f"{name}[{places[0]}]" if len(places) == 1 else name)
    return names


def _what_sets_apart(ours: Scenario, theirs: Scenario) -> list[str]:
    """What `ours` has that `theirs` has not, a phrase each."""
    kind, params = ours.model_class, ours.params

    def setting(name: str, value: Any) -> str:
        return f"{_label(params, name)}: {value_text(params.spec(name), value)}"

    phrases = []
    if ours.reading and theirs.reading and ours.reading != theirs.reading:
        phrases.append(f"Reading: {kind.find_reading(ours.reading).title}")
        theirs = theirs.with_reading(ours.reading)
    names = _differing(params, theirs.params)
    if len(names) > _MOST_DIFFERENCES and ours.preset:
        phrases.append(kind.preset(ours.preset).title)
    else:
        phrases += [setting(name, params.value(name)) for name in names]
    own, other = _changes(ours), _changes(theirs)
    last = {
        name: (period, value) for (period, name), value in own.items() if other.get((period, name)) != value
    }
    phrases += [f"{setting(name, value)} from period {period}" for name, (period, value) in last.items()]
    for period, name in other.keys() - own.keys():  # what stays as it was, where the other run changes it
        if name not in last and name not in names:
            before = [value for (when, changed), value in own.items() if changed == name and when < period]
            phrases.append(setting(name, before[-1] if before else params.value(name)))
    if ours.seed != theirs.seed:
        phrases.append(f"Seed {ours.seed}")
    return list(dict.fromkeys(phrases))


def _changes(scenario: Scenario) -> dict[tuple[int, str], Any]:
    return {
        (change.period, name): value for change in scenario.changes for name, value in change.values.items()
    }


def differences(live: Scenario, pinned: Scenario) -> dict[str, str]:
    """What differs between two runs, in a line for each."""

    def line(ours: Scenario, theirs: Scenario) -> str:
        try:
            phrases = _what_sets_apart(ours, theirs)
        except InputError:  # such as a change to an industry that only one of them has
            return "Other settings: see Compare"
        more = len(phrases) - _MOST_DIFFERENCES
        named = [*phrases[:_MOST_DIFFERENCES], *([f"{more} more in Compare"] if more > 0 else [])]
        return " · ".join(named) or "The same settings and seed"

    return {"live": line(live, pinned), "pin": line(pinned, live)}


def comparison(run: Run) -> dict[str, Any]:
    """The settings that differ between the live run and the pinned ones, and all their outcomes.

    A pinned run may be of an earlier version of the model, with other parameters and outcomes.
    """
    scenarios = [run.scenario, *(pin.scenario for pin in run.pins)]
    starts = [run.scenario.params, *(pin.params for pin in run.pins)]
    values: list[Mapping[str, Any]] = [start.values() for start in starts]
    settings = [
        [spec.label, *(value_text(spec, each[name]) if name in each else "–" for each in values)]
        for name, spec in starts[0].specs().items()
        if any(each.get(name) != values[0][name] for each in values)
    ]
    seeds = [str(scenario.seed) for scenario in scenarios]
    changes = [
        "\n".join(f"{c.period}: {change_text(start, c.values)}" for c in scenario.changes) or "none"
        for scenario, start in zip(scenarios, starts, strict=True)
    ]
    settings += [[label, *row] for label, row in (("Seed", seeds), ("Changes", changes)) if len(set(row)) > 1]
    results = [run.furthest.summary(), *(pin.outcomes for pin in run.pins)]
    outcomes = [
        [
            outcome.label,
            *(show_number(result.get(outcome.name, math.nan), outcome.percent) for result in results),
        ]
        for outcome in run.model.outcomes
    ]
    lengths = [run.furthest.period, *(min(pin.period, pin.replay.longest.period) for pin in run.pins)]
    return {"settings": settings, "outcomes": [["Periods run", *map(str, lengths)], *outcomes]}

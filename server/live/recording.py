"""Runs as one HTML page that plays them with no server: `assets/web/recording` is the other end."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from jinja2 import Template

from ...experiments.scenarios.scenario import Scenario
from ...experiments.scenarios.scenario_file import to_toml
from ...models import InputError
from ...models.core import unknown
from ..lesson_files import Lesson
from ..resources import WEB, live_css, script
from . import exports
from .describe import describe_lesson, describe_model, describe_settings, differences
from .frames import agent_names
from .run import Run
from .tracks import compressed, record_tracks, rounded, thinning
from .wire import Packet, plain

MAX_BYTES = 10_000_000
MAX_VALUES = 21
_FOLDER = WEB / "recording"
_USUAL_VALUES = 7
_EXACT_VALUES = 300_000  # of all the series together: more are rounded to nine digits
_LEAST_FOR_MAPS = 500_000


def find_lesson(name: str, lessons: Iterable[Lesson]) -> Lesson:
    named = {lesson.name: lesson for lesson in lessons}
    if name not in named:
        raise unknown("lesson", name, named)
    return named[name]


def slider_values(scenario: Scenario, name: str, given: str | None = None) -> list[Any]:
    """The values to record: those `given`, as for a sweep, or the present one and a few along the slider."""
    from ...experiments.studies.factors import grid_factor

    params = scenario.params
    factor = grid_factor(params, name, given)
    values, spec = list(factor.values), factor.spec
    if given is None and spec.slider:
        low, high, step = spec.slider
        notches = np.linspace(0, round((high - low) / step), _USUAL_VALUES).round()
        values = [params.updated({name: f"{low + step * notch:.12g}"}).value(name) for notch in notches]
    if given is None and params.value(name) not in values:
        values.append(params.value(name))
    if len(values) > MAX_VALUES:
        raise InputError(f"A recording holds up to {MAX_VALUES} values of its slider, not {len(values)}.")
    return values if spec.options else sorted(set(values))


@dataclass(frozen=True)
class Recording:
    """What to record. It is a job's measure, so that the server leaves the work to a worker."""

    scenario: Scenario
    lesson: Lesson | None = None
    vary: tuple[str, Sequence[Any]] | None = None
    pins: Sequence[tuple[str, Scenario]] = ()
    view: Mapping[str, str] = field(default_factory=dict)
    """What the page shows first, as in a link."""

    @property
    def file_name(self) -> str:
        if self.lesson:
            return f"{self.scenario.model}-{self.lesson.name}.html"
        return exports.file_name(self.scenario, "", "html")

    def __call__(self, _finished: object = None) -> bytes:
        scenarios, choices = self._contents()
        packet = Packet()
        runs = _describe_runs(scenarios, packet)
        contents = compressed({**choices, "model": self._model(), "runs": runs}, packet)
        room = MAX_BYTES - len(self._page(contents, [], {})) - 10_000
        if room < _LEAST_FOR_MAPS:
            raise InputError(
                f"The series alone would fill the {MAX_BYTES // 10**6} MB that a recording may take: "
                "record fewer periods, or fewer values of the slider."
            )
        gaps = thinning(scenarios[0], room / len(scenarios))
        while True:
            tracks = [record_tracks(scenario, gaps) for scenario in scenarios]
            size = sum(len(text) for run in tracks for text in run.values())
            if size <= room:
                return self._page(contents, tracks, gaps)
            if min(gaps.values()) > max(scenario.periods for scenario in scenarios):
                raise InputError("These maps are too large to record: use fewer agents, or fewer runs.")
            gaps = {name: math.ceil(gap * 1.05 * size / room) for name, gap in gaps.items()}

    def _contents(self) -> tuple[list[Scenario], dict[str, Any]]:
        """The different runs, and by their numbers which one each button, pin and slider value plays."""
        scenarios: list[Scenario] = []

        def number(scenario: Scenario) -> int:
            if scenario not in scenarios:
                scenarios.append(scenario)
            return scenarios.index(scenario)

        contents: dict[str, Any] = {"view": dict(self.view), "lesson": None, "vary": None}
        if self.lesson:
            runs = [{"label": run.label, "run": number(run.scenario)} for run in self.lesson.runs]
            contents["lesson"] = {"name": self.lesson.name, "runs": runs}
        if self.vary:
            name, values = self.vary
            numbers = [number(self.scenario.with_values({name: value})) for value in values]
            contents["vary"] = {"name": name, "values": plain(tuple(values)), "runs": numbers}
        contents["start"] = 0 if self.vary and self.scenario not in scenarios else number(self.scenario)
        contents["pins"] = [{"label": label, "run": number(scenario)} for label, scenario in self.pins]
        return scenarios, contents

    def _model(self) -> dict[str, Any]:
        lessons = [describe_lesson(self.lesson)] if self.lesson else []
        return {**describe_model(self.scenario.ref), "lessons": lessons}

    def _page(self, contents: str, tracks: list[dict[str, str]], gaps: dict[str, int]) -> bytes:
        kind = self.scenario.model_class
        template = Template((_FOLDER / "page.html").read_text(encoding="utf-8"), autoescape=True)
        return template.render(
            about=kind.about,
            lesson=self.lesson,
            version=version("innolab"),
            thinned=[(view.title, gaps[view.name]) for view in kind.views.maps if gaps.get(view.name, 1) > 1],
            css=live_css() + (_FOLDER / "page.css").read_text(encoding="utf-8"),
            script=script("recording/main.js").replace("</", "<\\/").replace("<!--", "<\\u0021--"),
            contents=contents,
            tracks=tracks,
        ).encode()


def _python(scenario: Scenario) -> str:
    """A page that is handed out names an own model's file, but not its author's folders."""
    code, path = exports.python_code(scenario, 0), scenario.own and scenario.own.path
    return code.replace(repr(str(path)), repr(Path(path).name)) if path else code


def _describe_runs(scenarios: list[Scenario], packet: Packet) -> list[dict[str, Any]]:
    described, tables = [], []
    for scenario in scenarios:
        run, settings = Run(scenario, Scenario.build), []
        for period in dict.fromkeys([0, *(change.period for change in scenario.changes)]):
            run.seek(period)
            run.catch_up(math.inf)
            settings.append({**describe_settings(run), "link": "", "from": run.period})
        run.seek(run.last_period)
        run.catch_up(math.inf)
        model = run.model
        tables.append(model.table())
        described.append(
            {
                "settings": settings,
                "last": model.period,
                "stopReason": model.stop_reason,
                "collapsed": model.collapsed,
                "columns": model.columns,
                "names": agent_names(model),
                "differs": [differences(scenario, other) for other in scenarios],
                "toml": to_toml(scenario),
                "python": _python(scenario),
                "fileName": exports.file_name(scenario, "", "").rstrip("."),
            }
        )
    exact = sum(table.size for table in tables) <= _EXACT_VALUES
    for each, table in zip(described, tables, strict=True):
        each["values"] = packet.add(table if exact else rounded(table, 20))
    return described

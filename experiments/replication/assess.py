"""Judging a paper's samples against what it published."""

import logging
import math
import warnings
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from importlib.metadata import version
from typing import Any

import numpy as np

from ...models import get_model
from ...models.core.params import Spec
from ..drawing.text import show_setting
from ..running.jobs import explain
from ..scenarios.link import to_link
from ..scenarios.scenario import Scenario
from ..studies.statistics import Estimate
from .assessment import Assessment, Departure, Judged, Point, Row, Section, Stamp
from .figures import draw
from .paper import Claim, Conclusion, Finding, NotRun, NullModel, Paper
from .published import Target
from .samples import Runs, Sample
from .verdict import AGREEING, MISSING, is_loose, judge

_NO_FINDING = Judged("not_run", evidence="No experiment gave a result for this row.")


def assess(paper: Paper, samples: Mapping[str, Sample], themes: Sequence[str] = ("light",)) -> Assessment:
    """Judge every published row and draw the figures. An experiment that raises spoils no other."""
    published = paper.published
    rows = {id: Row(target, _NO_FINDING) for id, target in published.items()}
    problems = _failures(samples)
    work = [
        (experiment, Runs(samples, paper.reading_name), Section(experiment.title, experiment.text))
        for experiment in paper.experiments
    ]
    for experiment, runs, section in work:
        with _noting(problems, experiment.title):
            for finding in experiment.evaluate(runs):
                _enter(finding, experiment.reading, rows, section)
    for null in paper.nulls:
        with _noting(problems, null.title):
            _check_null(paper, null, samples, [section for *_, section in work], rows)

    found = {id: row.ours.estimate for id, row in rows.items() if row.ours.estimate}
    images: dict[str, bytes] = {}
    for number, (experiment, runs, section) in enumerate(work, 1):
        for place, drawing in enumerate(experiment.drawings, 1):
            with _noting(problems, drawing.caption):
                picture, files = draw(drawing, f"{number}-{place}", themes, runs, published, found)
                section.pictures.append(picture)
                images |= files
        section.links = dict(_link(paper, *labelled) for labelled in experiment.live.items())
        section.departures = _departures([paper.cells[name].scenario for name in sorted(runs.used)])
        section.runs = sorted(samples[name].total for name in runs.used)

    sections = _in_published_order([section for *_, section in work], list(published))
    if left := [row for row in rows.values() if row.ours is _NO_FINDING]:
        sections.append(Section("Rows without a result", rows=left))
    points = [_point(paper, conclusion, rows, sections) for conclusion in paper.conclusions]
    stamp = _stamp(paper, samples)
    return Assessment(
        paper.model, paper.summary, points, sections, stamp, problems, images, paper.reading_name
    )


@contextmanager
def _noting(problems: list[str], what: str) -> Iterator[None]:
    try:
        # A few runs can leave a statistic undefined. That shows as `not_run`, so NumPy need not warn too.
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            yield
    except Exception as error:
        logging.getLogger(__name__).exception("%s could not be computed.", what)
        problems.append(f"“{what}” could not be computed: {explain(error)}")


def _enter(finding: Finding, main_reading: str, rows: Mapping[str, Row], section: Section) -> None:
    if finding.id not in rows:
        raise ValueError(f"{finding.id} is not a published id.")
    row = rows[finding.id]
    judged = _judged(finding, row.target, finding.reading or main_reading)
    if finding.reading:
        row.others.append(judged)
    elif row.ours is _NO_FINDING:
        row.ours = judged
        section.rows.append(row)
    else:
        raise ValueError(f"{finding.id} is given twice.")


def _judged(finding: Finding, target: Target, reading: str) -> Judged:
    if isinstance(finding, NotRun):
        return Judged("not_run", None, finding.reason, reading)
    if isinstance(finding, Claim) != (target.kind == "claim"):
        raise ValueError(f"{target.id} is published as a {target.kind}.")
    if isinstance(finding, Claim):
        if not isinstance(finding.holds, bool | np.bool_):
            raise TypeError(f"The claim {target.id} must be true or false.")
        return Judged("holds" if finding.holds else "fails", None, finding.evidence, reading)
    given = finding.estimate if isinstance(finding.estimate, Estimate) else Estimate(finding.estimate)
    if not math.isfinite(given.value):
        return Judged("not_run", None, "The statistic is undefined in these runs.", reading)
    ours = Estimate(float(given.value), float(given.se) if math.isfinite(given.se) else 0.0, int(given.runs))
    return Judged(judge(target, ours), ours, finding.evidence, reading, is_loose(target, ours))


def _check_null(
    paper: Paper,
    null: NullModel,
    samples: Mapping[str, Sample],
    sections: list[Section],
    rows: Mapping[str, Row],
) -> None:
    """Evaluate the experiments that give the null model's rows again, on its runs."""
    if stray := {*null.rows} - {*rows}:
        raise ValueError(f"{stray.pop()} is not a published id.")
    twins = {name: samples[null.twin(name)] for name in null.cells if null.twin(name) in samples}
    for experiment, section in zip(paper.experiments, sections, strict=True):
        if twins and any(row.target.id in null.rows for row in section.rows):
            for finding in experiment.evaluate(Runs({**samples, **twins}, paper.reading_name)):
                if finding.id in null.rows and not finding.reading:
                    row = rows[finding.id]
                    row.nulls.append(_judged(finding, row.target, null.title))


def _link(paper: Paper, label: str, live: str | Scenario) -> tuple[str, str]:
    """A label and an address, for a scenario or for the name of a preset or a cell."""
    presets = {preset.name: preset for preset in get_model(paper.model).presets}
    reading = paper.reading_name
    if isinstance(live, Scenario):
        values = live.model_class.find_reading(reading).values
        return label, to_link(live.with_values({**values, **live.values}))
    if live in presets:
        return label or presets[live].title, to_link(Scenario.of(paper.model, preset=live, reading=reading))
    return label, to_link(paper.cells[live].scenario)


def _departures(scenarios: Sequence[Scenario]) -> list[Departure]:
    values: dict[str, dict[Any, None]] = {}
    specs: dict[str, Spec] = {}  # as the settings mark them, which may differ from their declarations
    for scenario in scenarios:
        stages = [scenario.params]
        for change in scenario.changes:
            stages.append(stages[-1].updated(change.values))
        for params in stages:
            for spec in params.departures():
                specs[spec.name] = spec
                values.setdefault(spec.name, {})[params.value(spec.name)] = None
    return [_departure(specs[name], list(taken)) for name, taken in values.items()]


def _departure(spec: Spec, values: Sequence[Any]) -> Departure:
    label = spec.label
    if spec.options:
        label += ": " + " or ".join(spec.options[value] for value in values)
    elif spec.kind in ("int", "float"):
        label += " = " + " to ".join(show_setting(end) for end in sorted({min(values), max(values)}))
    return Departure(label, spec.source.value, spec.note)


def _in_published_order(sections: list[Section], ids: list[str]) -> list[Section]:
    """A section with no rows, which only draws, stays behind the one declared before it."""
    places = {id: place for place, id in enumerate(ids)}
    starts = [-1]
    for section in sections:
        section.rows.sort(key=lambda row: places[row.target.id])
        starts.append(places[section.rows[0].target.id] if section.rows else starts[-1])
    return [
        section for _, section in sorted(zip(starts[1:], sections, strict=True), key=lambda pair: pair[0])
    ]


def _point(paper: Paper, conclusion: Conclusion, rows: Mapping[str, Row], sections: list[Section]) -> Point:
    ids = list(dict.fromkeys([*conclusion.rows, *conclusion.agrees, *conclusion.misses]))
    agrees, misses = ([id for id in ids if rows[id].ours.verdict in kind] for kind in (AGREEING, MISSING))
    if agrees:  # a conclusion is not whole while a row of it has no verdict
        misses = [id for id in ids if id not in agrees]
    belied = [id for id in conclusion.agrees if id not in agrees]
    belied += [id for id in conclusion.misses if rows[id].ours.verdict not in MISSING]
    if conclusion.live:
        links = [_link(paper, "", conclusion.live)[1]]
    else:
        first = [section for section in sections for row in section.rows if [row.target.id] == ids[:1]]
        links = [link for section in first for link in section.links.values()]
    return Point(
        conclusion.text,
        agrees,
        misses,
        belied if paper.reading_name == "default" else [],
        conclusion.note,
        links[0] if links else "",
        blind=all(rows[id].group == "test" for id in ids),
    )


def _failures(samples: Mapping[str, Sample]) -> list[str]:
    errors = Counter(error for sample in samples.values() for error in sample.errors)
    return [f"Runs that failed ({times:,}): {error}" for error, times in errors.most_common(3)]


def _stamp(paper: Paper, samples: Mapping[str, Sample]) -> Stamp:
    totals = [sample.total for sample in samples.values()]
    return Stamp(
        version=version("innolab"),
        runs=sum(totals),
        cells=len(totals),
        most_runs=max(totals),
        reduced=any(samples[name].total < cell.runs for name, cell in paper.cells.items()),
        collapsed=sum(sample.collapsed for sample in samples.values()),
        failed=sum(len(sample.errors) for sample in samples.values()),
    )

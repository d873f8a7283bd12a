"""The single runs behind one mark of a study's diagram."""

from typing import NamedTuple

import numpy as np

from ..drawing.diagram import Diagram, Marks, Ruler
from ..drawing.text import show_number
from .store import COLLAPSED, Place, Status
from .study import Study

MOST_DRAWN = 1000


class RunsBehind(NamedTuple):
    diagram: Diagram
    """A dot a run. Its pick is `point * study.runs + run`."""
    notable: dict[str, Place]
    """The best, median and worst run and one that collapsed, each under its name and value."""


def runs_behind(study: Study, pick: int, outcome: str) -> RunsBehind:
    """Of an even number of runs, the median is the lower of the middle two."""
    name, points, along = study.behind(pick)
    label, percent = study.outcomes[outcome]
    values = study.store.values(outcome, list(points)).ravel()
    order = np.argsort(values, kind="stable")[: np.isfinite(values).sum()]

    def place(index: int) -> Place:
        return points[index // study.runs], int(index % study.runs)

    notable = {}
    if len(order):
        best, worst = (0, -1) if _lower_is_better(study, outcome) else (-1, 0)
        for title, rank in (("Best", best), ("Median", (len(order) - 1) // 2), ("Worst", worst)):
            notable[f"{title}: {show_number(values[order[rank]], percent)}"] = place(order[rank])
    collapsed = np.flatnonzero(study.status[list(points)] == Status.COLLAPSED)
    if len(collapsed):
        notable["One that collapsed"] = place(collapsed[0])

    drawn = order[np.linspace(0, len(order) - 1, min(len(order), MOST_DRAWN)).round().astype(int)]
    places, shown = [place(index) for index in drawn], values[drawn]
    tips = [
        f"{label}: {show_number(value, percent)}\nSeed {study.seed_at(*at)}"
        for at, value in zip(places, shown, strict=True)
    ]
    if along:
        key = study.scenario.model_class.Params.present_name(along.name)
        settings = [study.scenario_at(point).values[key] for point, _ in places]
        tips = [
            f"{along.label}: {along.show(value)}\n{tip}" for value, tip in zip(settings, tips, strict=True)
        ]
        x, y, rulers = list(map(along.position, settings)), shown, (along.ruler, Ruler(label, percent))
    else:  # neighbours in value are set apart, up and down
        x, y = shown, 0.7 * ((0.618 * np.arange(len(drawn)) + 0.5) % 1 - 0.5)
        rulers = Ruler(label, percent), Ruler("", names=[""])
    dots = Marks("dots", "", x, y, picks=[point * study.runs + run for point, run in places], tips=tips)
    about = f"{len(order):,} run{'s' * (len(order) != 1)} with a result"
    about += f", of which {len(drawn):,} are drawn" * (len(drawn) < len(order))
    reasons = [text for (point, _), text in study.store.reasons.items() if point in points]
    about += f": {reasons[0].rstrip('.')}." if reasons and not len(order) else "."
    return RunsBehind(Diagram(name, about, *rulers, [dots]), notable)


def _lower_is_better(study: Study, outcome: str) -> bool:
    declared = (each.lower_is_better for each in study.scenario.model_class.outcomes if each.name == outcome)
    return next(declared, outcome == COLLAPSED)

"""Each form of a study's figure by name. `Study.figure` chooses the one that suits."""

from typing import Any

from matplotlib.figure import Figure

from ..drawing.diagrams import diagram_figure
from .study import Study
from .sweep import Sweep


def band_figure(study: Study, outcome: str | None = None, **style: Any) -> Figure:
    return study.figure(outcome, **style)


histogram_figure = difference_figure = index_figure = band_figure


def curve_figure(study: Sweep, outcome: str, **style: Any) -> Figure:
    return diagram_figure(study.curves(outcome), study.marks(), **style)


def heat_figure(study: Sweep, outcome: str, **style: Any) -> Figure:
    return diagram_figure(study.heat_map(outcome), study.marks(), **style)

"""A study's findings on one outcome as a small table of text, for the terminal and the dashboard."""

import math
from typing import Any, NamedTuple

from ..drawing.text import show_number
from .comparison import Comparison
from .sensitivity import Sensitivity
from .study import Study

_LOST = ("collapsed", "invalid", "failed")


class Findings(NamedTuple):
    title: str
    headings: list[str]
    rows: list[list[str]]
    numbers_from: int
    """The first column that holds numbers."""


def findings(study: Study, outcome: str) -> Findings:
    """An ensemble has only one point, so it shows every outcome instead."""
    label, percent = study.outcomes[outcome]
    if isinstance(study, Sensitivity):
        return _indices(study, outcome)
    summary = study.summary()
    if not study.factors and not isinstance(study, Comparison):
        rows = [
            [name, *_mean_cells(row, is_share)]
            for (name, is_share), row in zip(study.outcomes.values(), summary.to_dict("records"), strict=True)
        ]
        return Findings("Outcomes", ["Outcome", "Mean", "95% interval", "Runs"], rows, 1)
    records = summary[summary["outcome"] == outcome].to_dict("records")
    if isinstance(study, Comparison):
        headings = ["Setting", "Mean", "95% interval", "Runs", "Difference", "95% interval"]
        rows = [[row["setting"], *_mean_cells(row, percent), *_difference(row, percent)] for row in records]
        rows[0][-2:] = ["baseline", ""]
        return Findings(label, headings, rows, 1)
    headings = [*(factor.label for factor in study.factors), "Mean", "95% interval", "Runs"]
    settings = study.settings().to_dict("records")
    rows = [
        [*(factor.show(point[factor.name]) for factor in study.factors), *_mean_cells(row, percent)]
        for point, row in zip(settings, records, strict=True)
    ]
    return Findings(label, headings, rows, len(study.factors))


def _interval(row: Any, prefix: str, percent: bool, digits: int = 3) -> str:
    low, high = (show_number(row[prefix + end], percent, digits) for end in ("low", "high"))
    return f"{low} to {high}" if math.isfinite(row[prefix + "low"]) else "–"


def _mean_cells(row: Any, percent: bool) -> list[str]:
    lost = ", ".join(f"{row[word]:,} {word}" for word in _LOST if row[word])
    runs = f"{row['runs']:,} ({lost})" if lost else f"{row['runs']:,}"
    return [show_number(row["mean"], percent), _interval(row, "", percent), runs]


def _difference(row: Any, percent: bool) -> list[str]:
    """A difference between percentages is in points."""
    cells = ["+" * (row["difference"] > 0) + show_number(row["difference"], percent)]
    cells.append(_interval(row, "difference_", percent))
    return [cell.replace("% to", " to").replace("%", " pp") for cell in cells]


def _indices(study: Sensitivity, outcome: str) -> Findings:
    label, percent = study.outcomes[outcome]
    rows = []
    for name, row in zip(study.labels, study.indices(outcome).to_dict("records"), strict=True):
        if study.method == "morris":
            size, cells = (
                row["mu_star"],
                [show_number(row["mu_star"], percent), _interval(row, "mu_star_", percent)],
            )
            cells += [show_number(row[key], percent) for key in ("mu", "sigma")]
        else:
            size, cells = row["total"], []
            for key in ("total", "first"):
                cells += [show_number(row[key], True, 2), _interval(row, f"{key}_", True, 2)]
        rows.append((size, [name, *cells]))
    headings = ["Total", "95% interval", "First order", "95% interval"]
    if study.method == "morris":
        headings = ["Absolute effect (μ*)", "95% interval", "Signed effect (μ)", "Spread (σ)"]
    rows.sort(key=lambda item: -item[0])
    return Findings(label, ["Parameter", *headings], [row for _, row in rows], 1)

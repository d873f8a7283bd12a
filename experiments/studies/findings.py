"""A study's findings on one outcome as a small table of text, for the terminal and the dashboard."""

from typing import Any, NamedTuple

from ..drawing.text import show_difference, show_interval, show_number
from .comparison import Comparison
from .fit import Fit
from .notes import counted, ends
from .sensitivity import Sensitivity
from .statistics import mean_interval
from .study import Study

_MEAN = ["Mean", "95% interval", "Runs"]


class TextTable(NamedTuple):
    title: str
    headings: list[str]
    rows: list[list[str]]
    numbers_from: int
    """The first column that holds numbers."""


def findings(study: Study, outcome: str) -> TextTable:
    """An ensemble has only one point and a fit one answer, so they show every outcome instead."""
    if isinstance(study, Sensitivity):
        return _indices(study, outcome)
    records = study.summary().to_dict("records")
    if isinstance(study, Fit):
        best = [row for row in records if row["verdict"] == "best"]
        return _outcomes("The best setting, on fresh seeds", study, best)
    if not study.factors and not isinstance(study, Comparison):
        return _outcomes("Outcomes", study, records)
    label, percent = study.outcomes[outcome]
    records = [row for row in records if row["outcome"] == outcome]
    if isinstance(study, Comparison):
        rows = [
            [row["setting"], *_mean_cells(row, percent), *show_difference(*ends(row, "difference"), percent)]
            for row in records
        ]
        rows[0][-2:] = ["baseline", ""]
        return TextTable(label, ["Setting", *_MEAN, "Difference", "95% interval"], rows, 1)
    settings = study.settings().to_dict("records")
    rows = [
        [*(factor.show(point[factor.name]) for factor in study.factors), *_mean_cells(row, percent)]
        for point, row in zip(settings, records, strict=True)
    ]
    return TextTable(label, [*(factor.label for factor in study.factors), *_MEAN], rows, len(study.factors))


def finalists(study: Fit) -> TextTable:
    """A fit's best setting and the rivals that were checked beside it, with their goals' values."""
    report, rows = study.report(), []
    for finalist in sorted(report.finalists, key=lambda each: each.verdict in ("worse", "breaks a limit")):
        row = [finalist.verdict.capitalize()]
        row += [factor.show(value) for factor, value in zip(study.factors, finalist.setting, strict=True)]
        found = mean_interval(finalist.samples)
        for aim, mean, high in zip(report.aims, found["mean"], found["high"], strict=True):
            row.append(f"{show_number(mean, aim.percent)} ± {show_number(high - mean, aim.percent, 2)}")
        rows.append(row)
    headings = ["Setting", *(factor.label for factor in study.factors), *(aim.label for aim in report.aims)]
    seeds = len(study.fresh) * study.runs
    return TextTable(f"The best and its rivals on {seeds:,} fresh seeds, ± 95% intervals", headings, rows, 1)


def _outcomes(title: str, study: Study, records: list[dict[Any, Any]]) -> TextTable:
    rows = []
    for row in records:
        label, percent = study.outcomes[row["outcome"]]
        rows.append([", ".join(filter(None, [label, row.get("under")])), *_mean_cells(row, percent)])
    return TextTable(title, ["Outcome", *_MEAN], rows, 1)


def _mean_cells(row: Any, percent: bool) -> list[str]:
    return [*_with_interval(row, "mean", percent), counted(row)]


def _with_interval(row: Any, column: str, percent: bool, digits: int = 3) -> list[str]:
    value, low, high = ends(row, column)
    return [show_number(value, percent, digits), show_interval(low, high, percent, digits)]


def _indices(study: Sensitivity, outcome: str) -> TextTable:
    label, percent = study.outcomes[outcome]
    is_morris = study.method == "morris"
    table = study.indices(outcome).assign(label=study.labels)
    rows = []
    for row in table.sort_values("mu_star" if is_morris else "total", ascending=False).to_dict("records"):
        if is_morris:
            cells = _with_interval(row, "mu_star", percent)
            cells += [show_number(row[key], percent) for key in ("mu", "sigma")]
        else:
            cells = _with_interval(row, "total", True, 2) + _with_interval(row, "first", True, 2)
        rows.append([row["label"], *cells])
    headings = ["Total", "95% interval", "First order", "95% interval"]
    if is_morris:
        headings = ["Absolute effect (μ*)", "95% interval", "Signed effect (μ)", "Spread (σ)"]
    return TextTable(label, ["Parameter", *headings], rows, 1)

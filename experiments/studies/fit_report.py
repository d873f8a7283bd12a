"""What a fit found, in sentences and as a diagram: which goals were met, and how sure the answer is."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..drawing.diagram import Diagram, Marks, Ruler
from ..drawing.text import shorten, show_interval, show_number
from .factors import Factor, describe
from .goals import NEGLIGIBLE, Goal
from .search import Setting
from .statistics import mean_interval

_LOOSE = 0.2
"""Good settings that differ by this share of a parameter's range leave it undetermined."""
_MOST_DOTS = 3000
_GOOD = ("best", "as well", "better")


class Aim(NamedTuple):
    goal: Goal
    label: str
    percent: bool


class Tried(NamedTuple):
    """A setting under the search's seeds: its goals' means, and that of the outcome on show."""

    setting: Setting
    point: int
    means: np.ndarray
    shown: float


class Finalist(NamedTuple):
    """A setting under the fresh seeds."""

    setting: Setting
    verdict: str
    point: int
    samples: np.ndarray


class Report(NamedTuple):
    factors: Sequence[Factor]
    aims: Sequence[Aim]
    scales: Sequence[float]
    runs: int
    tried: Sequence[Tried]
    finalists: Sequence[Finalist]
    """The best comes first. There are none until the fit has finished."""


def wanted(report: Report) -> str:
    return "Wanted: " + "; ".join(aim.goal.describe(aim.label, aim.percent) for aim in report.aims)


def attained(report: Report) -> list[dict[str, Any]]:
    """For each goal, the best setting's result on the fresh seeds."""
    if not report.finalists:
        return []
    found = mean_interval(report.finalists[0].samples)
    rows = []
    for number, (goal, label, _) in enumerate(report.aims):
        row = {"goal": label, "relation": goal.relation, "value": goal.value}
        row |= {key: column[number] for key, column in found.items()}
        rows.append({**row, "verdict": _verdict(report, number, row)})
    return rows


def _verdict(report: Report, number: int, row: dict[str, Any]) -> str:
    """met, within luck, missed or out of reach; empty for an objective."""
    goal, half = report.aims[number].goal, np.nan_to_num(row["high"] - row["mean"])
    miss = row["mean"] - goal.value
    lowest, highest = _reach(report, number)
    if goal.relation == "=":
        slack = NEGLIGIBLE * report.scales[number]
        if abs(miss) <= max(half, slack):
            return "met"
        in_reach = lowest - slack <= goal.value <= highest + slack
        half *= math.sqrt(1 + row["runs"] / report.runs)  # the search's own seeds had their luck too
    elif goal.is_limit:
        if (miss if goal.relation == "<=" else -miss) <= 1e-12 * report.scales[number]:
            return "met"
        in_reach = lowest <= goal.value if goal.relation == "<=" else highest >= goal.value
    else:
        return ""
    if not in_reach:
        return "out of reach"
    return "within luck" if abs(miss) <= half else "missed"


def _reach(report: Report, number: int) -> tuple[float, float]:
    means = [tried.means[number] for tried in report.tried if not math.isnan(tried.means[number])]
    return min(means), max(means)


def cautions(report: Report) -> list[str]:
    """Goals that were not met, and the ways in which the answer is not the only one."""
    notes = []
    for number, row in enumerate(attained(report)):
        goal, label, percent = report.aims[number]
        start = f"The {'limit' if goal.is_limit else 'target'} “{goal.describe(label, percent)}”"
        result = f"The best setting gives {show_number(row['mean'], percent)}"
        if row["verdict"] == "out of reach":
            reach = show_interval(*_reach(report, number), percent)
            notes.append(
                f"{start} is unreachable, as far as the search could find: all its settings gave {reach}."
            )
        elif row["verdict"] == "missed":
            why = (
                "It may be unreachable together with the other goals, or"
                if len(report.aims) > 1
                else "It may"
            )
            notes.append(f"{start} is not met. {result}. {why} need a larger budget.")
        elif row["verdict"] == "within luck":
            notes.append(f"{start} is missed by no more than luck explains. {result}; more runs would tell.")
    good = [finalist.setting for finalist in report.finalists if finalist.verdict in _GOOD]
    for factor, values in zip(report.factors, zip(*good, strict=True), strict=False):
        low, high = min(values, key=factor.share), max(values, key=factor.share)
        if factor.share(high) - factor.share(low) >= _LOOSE:
            ends = f"{factor.show(low)} and with {factor.show(high)}"
            notes.append(
                f"{factor.label} is not pinned down: there are settings with {ends} that do as well."
            )
        elif _at_an_open_end(factor, values[0]):
            notes.append(f"{factor.label} is at an end of its range: a wider range may do better.")
    if any(finalist.verdict == "better" for finalist in report.finalists):
        notes.append(
            "Another setting did better on the fresh seeds, so luck led the search: give it more runs."
        )
    return notes


def _at_an_open_end(factor: Factor, value: Any) -> bool:
    ends = set(factor.span or ()) - set(factor.spec.valid or ())
    return any(abs(factor.share(value) - factor.share(end)) <= NEGLIGIBLE for end in ends)


def diagram(report: Report, label: str, percent: bool) -> Diagram:
    """The settings tried: against the outcome for one parameter, on a plane for two, else a row each."""
    factors = report.factors
    shown = {tried.setting: tried.shown for tried in report.tried}

    def spots(setting: Setting) -> list[tuple[float, float]]:
        if len(factors) > 2:
            return [
                (f.share(value), row) for row, (f, value) in enumerate(zip(factors, setting, strict=True))
            ]
        up = factors[1].position(setting[1]) if len(factors) == 2 else shown[setting]
        return [(factors[0].position(setting[0]), up)]

    def marks(shape: Any, name: str, colour: Any, found: list[tuple[Setting, int, Any]]) -> Marks:
        x, y, picks, tips = [], [], [], []
        for setting, point, means in found:
            results = [
                f"{a.label}: {show_number(m, a.percent)}" for a, m in zip(report.aims, means, strict=True)
            ]
            for across, up in spots(setting):
                x.append(across)
                y.append(up)
                picks.append(point)
                tips.append("\n".join([describe(factors, setting), *results]))
        return Marks(shape, name, x, y, colour=colour, picks=picks, tips=tips)

    def finalists(*verdicts: str) -> list[tuple[Setting, int, Any]]:
        chosen = (each for each in report.finalists if each.verdict in verdicts)
        return [(each.setting, each.point, mean_interval(each.samples)["mean"]) for each in chosen]

    checked = {each.setting for each in report.finalists if each.verdict in _GOOD}
    rest = [tried[:3] for tried in report.tried if tried.setting not in checked]
    every = len(rest) * len(factors) // _MOST_DOTS + 1
    layers = [
        marks("dots", "Tried" if every == 1 else f"Tried (one in {every})", "grey", rest[::every]),
        marks("dots", "Does as well on fresh seeds", "blue", finalists("as well", "better")),
        marks("stars", "Best", "orange", finalists("best")),
    ]
    if len(factors) > 2:
        names = [shorten(f"{f.label} ({f.show(f.at(0))} to {f.show(f.at(1))})", 90) for f in factors]
        x, y = Ruler("Place in the parameter's range", percent=True), Ruler("", names=names)
    else:
        x, y = factors[0].ruler, factors[1].ruler if len(factors) == 2 else Ruler(label, percent)
    about = f"{len(report.tried):,} settings, each tried under the same {report.runs:,} seeds."
    return Diagram(wanted(report), about, x, y, layers)

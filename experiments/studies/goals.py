"""What a fit aims for, and how two settings are weighed against each other."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, Self

import numpy as np

from ...models.core import InputError, quote
from ...models.typed import read_number, write
from ..drawing.text import show_number
from .statistics import RESAMPLES, mean_interval
from .store import COLLAPSED

Relation = Literal["max", "min", "=", "<=", ">="]

NEGLIGIBLE = 0.01
"""A gap that does not count: this share of a target, or of the range that an objective covers."""
MARGIN = 2
"""A limit is kept by this many standard errors in the search, so that it still holds on other seeds."""

_WRITTEN = re.compile(r"\s*([\w-]+)\s*(<=|>=|=<|=>|==|[<>≤≥=])(.*)", re.DOTALL)
_SIGNS = {"=": "=", "<=": "≤", ">=": "≥"}


@dataclass(frozen=True)
class Goal:
    """An outcome's mean: to make largest or smallest, to bring to `value`, or to keep within it.

    under: the name of one of the fit's `scenarios`; the fit's own scenario if left out.
    over:  another such name. The goal is then the ratio of the two means.
    scale: the miss that counts as 1; the size of `value` if left out. A smaller one gives more weight.
    """

    outcome: str
    relation: Relation
    value: float = math.nan
    under: str = ""
    over: str | None = None
    scale: float | None = None

    def __post_init__(self) -> None:
        if self.relation not in ("max", "min", *_SIGNS):
            raise InputError(
                f"A goal's relation cannot be {quote(self.relation)}: use max, min, =, <= or >=."
            )
        if self.relation in _SIGNS and not math.isfinite(self.value):
            raise InputError(f"The goal for {self.outcome} needs a finite number.")
        if self.scale is not None and not 0 < self.scale < math.inf:
            raise InputError(f"The scale of the goal for {self.outcome} must be a positive number.")

    @classmethod
    def read(cls, text: str) -> Self:
        """A target or a limit as it is typed: `growth=2%`, `cost<=0.026`."""
        parts = _WRITTEN.fullmatch(text)
        if not parts:
            raise InputError(
                f"Cannot read {quote(text)}: write OUTCOME=VALUE, OUTCOME<=VALUE or OUTCOME>=VALUE."
            )
        outcome, sign = parts[1].replace("-", "_"), set(parts[2])
        relation: Relation = "<=" if sign & set("<≤") else ">=" if sign & set(">≥") else "="
        return cls(outcome, relation, read_number(parts[3], f"The goal for {outcome}"))

    @property
    def is_limit(self) -> bool:
        return self.relation in ("<=", ">=")

    @property
    def text(self) -> str:
        """As `read` takes it."""
        return f"{self.outcome}{self.relation}{write(self.value)}"

    def name(self, label: str) -> str:
        """What is measured, given the outcome's label."""
        if self.over is not None:
            return f"{label}, {self.under or 'the scenario'} ÷ {self.over or 'the scenario'}"
        return f"{label}, {self.under}" if self.under else label

    def describe(self, name: str, percent: bool) -> str:
        if self.relation in _SIGNS:
            return f"{name} {_SIGNS[self.relation]} {show_number(self.value, percent, 6, zeros=False)}"
        return f"{name} as {'high' if self.relation == 'max' else 'low'} as possible"

    def samples(self, measured: Callable[[str, str], np.ndarray]) -> np.ndarray:
        """A number a seed whose mean is the goal's value. A ratio's come from the delta method."""
        above = measured(self.outcome, self.under)
        if self.over is None:
            return above
        below = measured(self.outcome, self.over)
        both = np.isfinite(above + below)
        if not both.any() or not (base := below[both].mean()):
            return np.full(len(above), math.nan)
        ratio = above[both].mean() / base
        return ratio + (above - ratio * below) / base


Goals = Iterable[Goal | str] | Goal | str


def goals_of(maximise: str | None, minimise: str | None, targets: Any, subject_to: Goals) -> list[Goal]:
    """What is aimed for, and then the limits."""

    def read(given: Goals) -> list[Goal]:
        listed = [given] if isinstance(given, str | Goal) else given
        return [Goal.read(each) if isinstance(each, str) else each for each in listed]

    if isinstance(targets, Mapping):
        targets = [f"{name}={value}" for name, value in targets.items()]
    aims, limits = read(targets), read(subject_to)
    if any(goal.relation != "=" for goal in aims):
        raise InputError("A target is a value to reach, as in growth=0.02: give a limit as 'subject to'.")
    if not all(goal.is_limit for goal in limits):
        raise InputError("A limit needs <= or >=, as in cost<=0.026: give a value to reach as a target.")
    if (maximise is not None) + (minimise is not None) + bool(aims) != 1:
        raise InputError(
            "Say what to aim for, in one way: maximise an outcome, minimise one, or give targets."
        )
    if len({replace(goal, value=0, scale=None) for goal in aims}) < len(aims):
        raise InputError("An outcome has two targets: remove one.")
    if maximise is not None:
        aims = [Goal(maximise, "max")]
    elif minimise is not None:
        aims = [Goal(minimise, "min")]
    return aims + limits


class Scoring:
    """Ranks settings by their samples, which have a row a goal and a column a seed.

    `survey` has each goal's mean at settings all over the ranges, a row each. It gives the units of
    goals that have none of their own.
    """

    def __init__(self, goals: Sequence[Goal], survey: np.ndarray) -> None:
        self._wanted = np.array([goal.value for goal in goals])
        self._is_target = np.array([goal.relation == "=" for goal in goals])
        self._is_limit = np.array([goal.is_limit for goal in goals])
        self._signs = np.array([-1 if goal.relation in ("max", ">=") else 1 for goal in goals])
        self._minds_losses = all(goal.outcome != COLLAPSED for goal in goals)
        self.scales = np.array([_scale(goal, means) for goal, means in zip(goals, survey.T, strict=True)])

    def rank(self, samples: np.ndarray) -> tuple[float, float, float]:
        """Smaller is better: first the share of runs with no result, then broken limits, then the score."""
        found = mean_interval(samples)
        if np.isnan(found["mean"]).any():
            return math.inf, math.inf, math.inf
        margin = MARGIN * np.nan_to_num(found["sd"]) / np.sqrt(found["runs"])
        return self._lost(samples), self._excess(found["mean"], margin), float(self._score(found["mean"]))

    def has_settled(self, ranks: Sequence[tuple[float, ...]], best: np.ndarray) -> bool:
        """Whether more digits would be of no use, given a generation's sorted ranks and its best samples."""
        lost, excess, score = ranks[0]
        if lost or excess:
            return False
        if self._is_target.any():
            found = mean_interval(best)
            errors = np.nan_to_num(found["sd"]) / np.sqrt(found["runs"]) / self.scales
            if score <= max(errors[self._is_target].min(), NEGLIGIBLE) / 4:
                return True
        return all(rank[:2] == (0, 0) and rank[2] - score <= NEGLIGIBLE**2 for rank in ranks[:-1])

    def compare(self, rival: np.ndarray, best: np.ndarray) -> str:
        """How `rival` does beside `best` under the same seeds: worse, as well, or better."""
        means, best_means = mean_interval(rival)["mean"], mean_interval(best)["mean"]
        if np.isnan(means).any() or self._lost(rival) > self._lost(best):
            return "worse"
        if self._excess(means) > self._excess(best_means):
            return "breaks a limit"
        seeds = rival.shape[1]
        weights = np.random.default_rng(0).multinomial(seeds, np.full(seeds, 1 / seeds), RESAMPLES)
        gaps = self._score(_resampled(rival, weights)) - self._score(_resampled(best, weights))
        gaps = gaps[np.isfinite(gaps)]
        luck = 2 * gaps.std() if len(gaps) else 0
        gap = self._score(means) - self._score(best_means)
        if abs(gap) <= max(luck, NEGLIGIBLE):
            return "as well"
        return "better" if gap < 0 else "worse"

    def reach(self, inside: np.ndarray, means: np.ndarray) -> np.ndarray:
        """How far one can go from `inside` towards each row of `means`, as a multiple of the way there.

        It is where the first limit would break if the outcomes changed in a straight line.
        """
        room, used = (self._signs * (each - inside) for each in (self._wanted, means))
        ratios = np.divide(room, used, out=np.full(used.shape, np.inf), where=used > 0)
        return ratios[:, self._is_limit].min(axis=1)

    def _lost(self, samples: np.ndarray) -> float:
        """Means over the survivors alone would reward a setting for the runs that it ruins."""
        return float(np.isnan(samples).mean()) if self._minds_losses else 0.0

    def _excess(self, means: np.ndarray, margin: np.ndarray | float = 0) -> float:
        beyond = (self._signs * (means - self._wanted) + margin) / self.scales
        return float(np.maximum(beyond[self._is_limit] - 1e-12, 0).sum())

    def _score(self, means: np.ndarray) -> np.ndarray:
        """The root mean square of the targets' misses, or else the objective. Goals are on the last axis."""
        if self._is_target.any():
            misses = (means - self._wanted) / self.scales
            return np.sqrt(np.square(misses[..., self._is_target]).mean(axis=-1))
        return (self._signs * means / self.scales)[..., ~self._is_limit].sum(axis=-1)


def _scale(goal: Goal, means: np.ndarray) -> float:
    known = means[np.isfinite(means)]
    own = abs(goal.value) if goal.relation in _SIGNS else 0
    return goal.scale or own or (float(np.ptp(known)) if len(known) else 0) or 1


def _resampled(samples: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """The goals' means, a row for each way of weighing the seeds."""
    with np.errstate(invalid="ignore"):
        return (weights @ np.nan_to_num(samples).T) / (weights @ np.isfinite(samples).T)

"""How a fit spends its budget: a survey, CMA-ES, probes for rivals, a race, and a check on fresh seeds.

The search runs nothing itself. `rounds` yields the trials that it needs, and reads them when it is
resumed. It is deterministic, so a journal of the finished runs is all that resuming takes.
"""

import math
import warnings
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ..drawing.text import decimal_places
from .factors import Factor
from .goals import Goal, Scoring
from .statistics import mean_interval

Setting = tuple[Any, ...]
"""A value for each factor."""

FEWEST_TRIALS = 16
_SURVEY_SHARE = 0.2
_FEW_KEEPING = 0.15  # of the survey
_SHORT_OF_A_LIMIT = 0.9
_FIRST_STEP, _LAST_STEP = 0.2, 0.001  # of CMA-ES, as shares of the ranges
_APART = 0.05  # settings nearer than this share of every range are one and the same answer
_PROBE_STEP = 0.3
_RACE_BLOCKS = 3


class Trial(NamedTuple):
    """A setting under one block of seeds. Block 0 is the search's, and the others follow."""

    setting: Setting
    block: int = 0


class Optimiser:
    """`samples(setting, blocks)` gives the goals' values under those seeds, once they have been run."""

    def __init__(
        self,
        factors: Sequence[Factor],
        goals: Sequence[Goal],
        trials: int,
        seed: int,
        samples: Callable[[Setting, range], np.ndarray],
    ) -> None:
        self._factors, self._goals, self._samples = factors, goals, samples
        self._rng = np.random.default_rng(seed)
        for_check = min(trials // 5 + 3, 120)
        blocks = min(max(for_check // 8, 2), 10)
        self._finalists = for_check // blocks
        self._entrants = min(trials // 8 // _RACE_BLOCKS, 20)
        self._probes = min(trials // 10 // len(factors), 5)
        kept_back = self._finalists * blocks + self._entrants * _RACE_BLOCKS + self._probes * len(factors)
        self._allowed = trials - kept_back
        self.fresh = range(_RACE_BLOCKS + 1, _RACE_BLOCKS + 1 + blocks)
        """The blocks of seeds that play no part in choosing the best setting."""
        self.scoring: Scoring
        self.ranks: dict[Setting, tuple[float, ...]] = {}
        self.verdicts: dict[Setting, str] = {}
        """At the end, how each finalist does on the fresh seeds. The best setting is first."""

    def rounds(self, present: Setting | None) -> Iterator[list[Trial]]:
        """`present` is the scenario's own setting, if it lies within the ranges."""
        survey = self._survey(present)
        yield [Trial(setting) for setting in survey]
        self.scoring = Scoring(self._goals, self._means(survey))
        self._rank(survey)
        if math.isinf(min(self.ranks.values())[0]):
            return
        if len(survey) < self._size():
            yield from self._along_the_limits(survey, present)
            yield from self._evolve(list(self.ranks))
            yield from self._probe(self._ranked()[0])

        entrants = self._ranked()[: max(self._entrants, 1)]
        raced = range(_RACE_BLOCKS + 1 if len(entrants) > 1 else 1)
        yield [Trial(setting, block) for setting in entrants for block in raced]
        best = min(entrants, key=lambda setting: self.scoring.rank(self._samples(setting, raced)))

        rivals = self._rivals(best)
        yield [Trial(setting, block) for setting in (best, *rivals) for block in self.fresh]
        standard = self._samples(best, self.fresh)
        verdicts = {
            rival: self.scoring.compare(self._samples(rival, self.fresh), standard) for rival in rivals
        }
        self.verdicts = {best: "best", **verdicts}

    def _survey(self, present: Setting | None) -> list[Setting]:
        """Every setting if the budget allows, and otherwise a sample spread evenly over the ranges."""
        from scipy.stats import qmc

        if self._size() <= self._allowed:
            return list(product(*(factor.choices for factor in self._factors)))
        count = max(int(_SURVEY_SHARE * self._allowed), 4)
        points = qmc.Halton(len(self._factors), seed=self._rng).random(count)
        return list(dict.fromkeys([*filter(None, [present]), *map(self._setting, points)]))

    def _along_the_limits(self, survey: list[Setting], present: Setting | None) -> Iterator[list[Trial]]:
        """Where the limits leave only a corner of the ranges, the survey has missed it: try its edge.

        From a setting that keeps them, go in many directions, each about as far as they allow.
        """
        keeping = [setting for setting in self._ranked() if self.ranks[setting][:2] == (0, 0)]
        is_limited = any(goal.is_limit for goal in self._goals)
        if not (is_limited and 0 < len(keeping) <= _FEW_KEEPING * len(survey)):
            return
        anchor = present if present in keeping else keeping[0]
        assert anchor
        centre = np.array(self._shares(anchor))
        beyond = np.array([self._shares(each) for each in survey if each not in keeping])
        alone = np.diag(np.where(centre < 0.5, 1.0, -1.0))
        mixed = (beyond - centre) ** 3  # so that a few factors move far, rather than all of them a little
        moves = np.vstack([alone, mixed])[: len(survey) // 2]
        moves *= _FIRST_STEP / np.abs(moves).max(axis=1, keepdims=True).clip(1e-9)
        for _ in range(2):
            settings = [self._setting(point) for point in (centre + moves).clip(0, 1)]
            yield from self._try(settings)
            reach = self.scoring.reach(self._means([anchor])[0], self._means(settings))
            moves *= _SHORT_OF_A_LIMIT * reach.clip(0, 1 / _FIRST_STEP)[:, None]

    def _evolve(self, survey: list[Setting]) -> Iterator[list[Trial]]:
        """CMA-ES from the survey's best setting, and then from good ones far from where it has been."""
        starts = sorted(survey, key=self.ranks.__getitem__)
        while starts and len(self.ranks) < self._allowed:
            start = starts[0]
            end = yield from self._climb(start)
            starts = [
                s for s in starts if min(self._distance(s, start), self._distance(s, end)) > _FIRST_STEP
            ]

    def _climb(self, start: Setting) -> Generator[list[Trial], None, Setting]:
        """One run of CMA-ES, until it settles or the budget ends. Returns its last good setting."""
        strategy = self._strategy(start)
        while True:
            points = strategy.ask()
            settings = [self._setting(point) for point in points]
            new = [setting for setting in dict.fromkeys(settings) if setting not in self.ranks]
            new = new[: self._allowed - len(self.ranks)]
            yield from self._try(new)
            if not new or len(self.ranks) == self._allowed:
                return start
            order = sorted(self.ranks[setting] for setting in settings)
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # about ties, which a flat outcome is full of
                strategy.tell(points, [float(order.index(self.ranks[setting])) for setting in settings])
            start = min(settings, key=self.ranks.__getitem__)
            is_still = max(strategy.stds[: len(self._factors)]) < _LAST_STEP
            if is_still or self.scoring.has_settled(order, self._samples(start, range(1))):
                return start

    def _strategy(self, start: Setting) -> Any:
        import cma

        centre = self._shares(start)
        options = {
            "bounds": [0, 1],
            "randn": lambda *shape: self._rng.standard_normal(shape),
            "seed": math.nan,  # leaves NumPy's global generator alone
            "CMA_mirrors": 0,
            "verbose": -9,
        }
        # The library needs two dimensions, so a lone factor gets an idle companion.
        return cma.CMAEvolutionStrategy([*centre, 0.5][: max(len(centre), 2)], _FIRST_STEP, options)

    def _probe(self, best: Setting) -> Iterator[list[Trial]]:
        """Move each factor far from `best`, and then let the others make up for it.

        CMA-ES ends at one spot of a plateau or a ridge. This finds other spots, if there are any.
        """
        centre = np.array(self._shares(best))
        moves = np.where(centre < 0.5, _PROBE_STEP, -_PROBE_STEP)
        points = centre + np.diag(moves)
        for attempt in range(self._probes):
            settings = [self._setting(point) for point in points.clip(0, 1)]
            yield from self._try(settings)
            gaps = np.nan_to_num((self._means(settings) - self._means([best])) / self.scoring.scales)
            if attempt == 0:
                slopes = gaps.T / moves
            for moved, gap in enumerate(gaps):
                of_others = slopes * (np.arange(len(centre)) != moved)
                points[moved] -= np.linalg.lstsq(of_others, gap)[0]

    def _rivals(self, best: Setting) -> list[Setting]:
        """Settings that the search's seeds could not tell from the best, as unlike each other as can be.

        Every other one comes from the better ranks, as the farthest are the likeliest to fail the check.
        """
        standard = self._samples(best, range(1))
        by_spot: dict[tuple[int, ...], Setting] = {}
        for setting in self._ranked():  # one from each small box is enough
            by_spot.setdefault(tuple(int(share / _APART) for share in self._shares(setting)), setting)
        ranked = by_spot.values()
        good = ("as well", "better")
        left = [s for s in ranked if self.scoring.compare(self._samples(s, range(1)), standard) in good]
        chosen = [best]
        while len(chosen) < self._finalists:
            room = {s: min(self._distance(s, other) for other in chosen) for s in left}
            left = [setting for setting in left if room[setting] > _APART]
            if not left:
                break
            among = left if len(chosen) % 2 else left[: len(left) // 4 + 1]
            chosen.append(max(among, key=room.__getitem__))
        return chosen[1:]

    def _try(self, settings: list[Setting]) -> Iterator[list[Trial]]:
        yield [Trial(setting) for setting in settings]
        self._rank(settings)

    def _means(self, settings: list[Setting]) -> np.ndarray:
        """Under the search's seeds: a row a setting, and a column a goal."""
        return np.array([mean_interval(self._samples(setting, range(1)))["mean"] for setting in settings])

    def _rank(self, settings: Iterable[Setting]) -> None:
        for setting in settings:
            self.ranks[setting] = self.scoring.rank(self._samples(setting, range(1)))

    def _ranked(self) -> list[Setting]:
        return sorted(self.ranks, key=self.ranks.__getitem__)

    def _size(self) -> float:
        """How many different settings there are."""
        return math.prod(len(factor.choices) or math.inf for factor in self._factors)

    def _setting(self, point: Iterable[float]) -> Setting:
        return tuple(map(_rounded, self._factors, point))

    def _shares(self, setting: Setting) -> list[float]:
        return [factor.share(value) for factor, value in zip(self._factors, setting, strict=True)]

    def _distance(self, a: Setting, b: Setting) -> float:
        return max(abs(x - y) for x, y in zip(self._shares(a), self._shares(b), strict=True))


def _rounded(factor: Factor, share: float) -> Any:
    """The factor's value, with no more digits than are worth typing."""
    is_at_an_end = min(share, 1 - share) < 2 * _LAST_STEP  # which CMA-ES nears but never reaches
    value = factor.at(round(share) if is_at_an_end else float(share))
    if factor.choices or not factor.span:
        return value
    low, high = factor.span
    return float(min(max(round(value, decimal_places(high - low, 4)), low), high))

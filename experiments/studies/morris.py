"""Morris's screening, with levels that suit each factor.

A trajectory moves every factor once, by about half its levels, and an effect is the change in the
outcome divided by the share of the range moved. One grid for all factors, as SALib has, would skip
listed values, and would credit a switch or the seed with a move of two thirds.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from .factors import Factor
from .statistics import RESAMPLES

LEVELS = 7
"""Of a range. A list has a level for each of its values."""


def trajectories(factors: Sequence[Factor], present: Sequence[Any], samples: int, seed: int) -> np.ndarray:
    """Points in the unit cube, a row each, with the seed's coordinate last. `present` values are tried."""
    rng = np.random.default_rng(seed)
    moves = [_moves(f, _levels(f, value), samples, rng) for f, value in zip(factors, present, strict=True)]
    start, end = np.stack([*moves, np.tile([0.0, 1.0], (samples, 1))], axis=-1).transpose(1, 0, 2)
    count = len(factors) + 1
    turn = rng.permuted(np.tile(np.arange(count), (samples, 1)), axis=1)
    has_moved = turn[:, None, :] < np.arange(count + 1)[None, :, None]
    return np.where(has_moved, end[:, None, :], start[:, None, :]).reshape(-1, count)


def indices(factors: Sequence[Factor], points: np.ndarray, results: np.ndarray) -> list[np.ndarray]:
    """μ*, the two ends of its 95% interval, μ and σ, from whole trajectories and their outcomes.

    Effects are weighted by the length of their moves, so that a short move between two values of an
    uneven list does not blow up its luck. A straight line's effect is still its rise over the range.
    """
    count = len(factors) + 1
    points = points.reshape(-1, count + 1, count)
    turn = (np.diff(points, axis=1) != 0).argmax(axis=1)
    rises = np.take_along_axis(np.diff(results.reshape(-1, count + 1), axis=1), turn, axis=1)
    steps = [_steps(factor, points[:, 0, i], points[:, -1, i]) for i, factor in enumerate(factors)]
    moved = np.column_stack([*steps, np.ones(len(points))])
    effects, weights = rises / moved, np.abs(moved)

    def average(values: np.ndarray, rows: Any = slice(None)) -> np.ndarray:
        return np.average(values[rows], axis=0, weights=weights[rows])

    size, mu = np.abs(effects), average(effects)
    sigma = np.sqrt(average(np.square(effects - mu)) * len(points) / (len(points) - 1))
    rng = np.random.default_rng(1)
    draws = [average(size, rng.integers(len(points), size=len(points))) for _ in range(RESAMPLES)]
    mu_star, half = average(size), 1.96 * np.std(draws, axis=0, ddof=1)
    has_no_direction = [*map(_is_unordered, factors), False]
    return [
        mu_star,
        np.maximum(mu_star - half, 0),
        mu_star + half,
        np.where(has_no_direction, np.nan, mu),
        sigma,
    ]


def _levels(factor: Factor, present: Any) -> list[Any]:
    """In rising order. The present value takes the place of the nearest level inside a range."""
    if not factor.span:
        return sorted(factor.values) if factor.is_number else list(factor.values)
    levels = list(dict.fromkeys(factor.at(share) for share in np.linspace(0, 1, LEVELS).tolist()))
    if factor.holds(present) and present not in levels:
        levels[min(range(1, len(levels) - 1), key=lambda i: abs(levels[i] - present))] = present
    return sorted(levels)


def _moves(factor: Factor, levels: list[Any], samples: int, rng: np.random.Generator) -> np.ndarray:
    """Where each trajectory starts and ends. Levels take turns, so the first few moves reach them all."""
    count, turn = len(levels), np.arange(samples)
    jump = np.full(samples, count // 2)
    if _is_unordered(factor):  # every pair of options is as near as any other
        jump = (jump - 1 + turn // count) % (count - 1) + 1
    pairs = np.column_stack([turn % count, (turn + jump) % count])
    shares = np.array([factor.share(level) for level in levels])
    return shares[rng.permutation(rng.permuted(pairs, axis=1))]


def _steps(factor: Factor, start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """Each move as a share of the factor's whole range, with its sign."""
    if _is_unordered(factor):
        return np.ones(len(start))
    order = sorted(factor.values) if factor.spec.kind != "choice" else list(factor.values)
    by_rank = factor.spec.kind == "choice" or np.isinf(order).any()

    def positions(values: Sequence[Any]) -> np.ndarray:
        return np.array([order.index(value) for value in values] if by_rank else values, float)

    before, after = (positions([factor.at(share) for share in shares.tolist()]) for shares in (start, end))
    return (after - before) / np.ptp(positions(factor.span or order))


def _is_unordered(factor: Factor) -> bool:
    return factor.spec.kind == "choice" and len(factor.values) > 2

"""Statistics across runs, with standard errors, and of one run's series.

Those of one run are computed hundreds of thousands of times, so they are a few lines of NumPy each;
the tests hold them to statsmodels and SciPy. Across runs, NaN marks a run without a value and is left out.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

RESAMPLES = 200


@dataclass(frozen=True)
class Estimate:
    """A value and its standard error, from `runs` runs. An exact value has neither."""

    value: float
    se: float = 0.0
    runs: int = 0

    def __mul__(self, factor: float) -> "Estimate":
        """The same in other units, such as per cent."""
        return Estimate(self.value * factor, self.se * abs(factor), self.runs)

    __rmul__ = __mul__

    def __format__(self, spec: str) -> str:
        """The value ± two standard errors: f"{growth:.2%}" gives 2.68% ± 0.02%."""
        value = format(self.value, spec or ".4g")
        return f"{value} ± {2 * self.se:{spec or '.2g'}}" if self.se > 0 else value

    def __str__(self) -> str:
        return format(self)


# Across runs


def mean(values: ArrayLike | Estimate) -> Estimate:
    """The mean of a value a run (a share, if they are true or false)."""
    if isinstance(values, Estimate):
        return values
    x = _known(values)
    if len(x) < 2:
        return Estimate(float(x[0]) if len(x) else math.nan, 0.0, len(x))
    return Estimate(float(x.mean()), float(x.std(ddof=1)) / math.sqrt(len(x)), len(x))


def difference(a: ArrayLike | Estimate, b: ArrayLike | Estimate) -> Estimate:
    """mean(a) − mean(b) for independent runs. For runs that share their seeds, use `mean(a - b)`."""
    a, b = mean(a), mean(b)
    return Estimate(a.value - b.value, math.hypot(a.se, b.se), min(a.runs, b.runs))


def ratio(a: ArrayLike | Estimate, b: ArrayLike | Estimate) -> Estimate:
    """mean(a) ÷ mean(b) for independent runs, by the delta method."""
    a, b = mean(a), mean(b)
    value = a.value / b.value if b.value else math.nan
    return Estimate(value, math.hypot(a.se, value * b.se) / abs(b.value or 1), min(a.runs, b.runs))


def bootstrap(statistic: Callable[..., float], *samples: ArrayLike, paired: bool = False) -> Estimate:
    """Any statistic of samples with a row a run. `paired` samples are resampled by the same rows."""
    arrays = [np.asarray(sample, float) for sample in samples]
    rng = np.random.default_rng(0)
    draws = []
    for _ in range(RESAMPLES):
        rows = [rng.integers(len(array), size=len(array)) for array in arrays]
        draws.append(statistic(*(a[rows[0] if paired else r] for a, r in zip(arrays, rows, strict=True))))
    known = _known(draws)
    se = float(known.std(ddof=1)) if len(known) > 1 else 0.0
    return Estimate(float(statistic(*arrays)), se, min(map(len, arrays)))


def sd(values: ArrayLike) -> Estimate:
    """The standard deviation across runs."""
    x = _known(values)
    return bootstrap(lambda x: x.std(ddof=1), x) if len(x) > 1 else Estimate(math.nan)


def quantile(values: ArrayLike, share: float) -> Estimate:
    x = _known(values)
    return bootstrap(lambda x: float(np.quantile(x, share)), x) if len(x) else Estimate(math.nan)


def mean_interval(values: np.ndarray, shares: bool = False) -> dict[str, np.ndarray]:
    """Each row's count, mean and 95% interval, skipping NaN: Student's, or Wilson's for zeros and ones."""
    from scipy.special import stdtrit

    count = np.isfinite(values).sum(axis=1)
    with np.errstate(all="ignore"):
        mean = np.nansum(values, axis=1) / count
        sd = np.sqrt(np.nansum((values - mean[:, None]) ** 2, axis=1) / (count - 1))
        sd[count < 2] = math.nan
        centre, half = mean, stdtrit(count - 1, 0.975) * sd / np.sqrt(count)
        if shares:
            pull = 1.96**2 / count
            centre = (mean + pull / 2) / (1 + pull)
            half = np.sqrt(pull * mean * (1 - mean) + pull**2 / 4) / (1 + pull)
    return {"mean": mean, "low": centre - half, "high": centre + half, "sd": sd, "runs": count}


def band(runs: Sequence[ArrayLike] | np.ndarray) -> np.ndarray:
    """The 5th, 50th and 95th percentiles in each period, over the runs that have a value in it.

    A run is an array whose last axis is time, and may end early. The three take the place of the runs
    on the first axis.
    """
    arrays = [np.asarray(run, float) for run in runs]
    stack = np.full((len(arrays), *arrays[0].shape[:-1], max(run.shape[-1] for run in arrays)), np.nan)
    for layer, run in zip(stack, arrays, strict=True):
        layer[..., : run.shape[-1]] = run
    # np.nanquantile gives the same, but loops in Python over every period once there is a gap.
    stack.sort(axis=0)
    last = np.maximum((~np.isnan(stack)).sum(axis=0) - 1, 0)
    position = np.multiply.outer([0.05, 0.5, 0.95], last)
    below = np.take_along_axis(stack, np.floor(position).astype(int), axis=0)
    above = np.take_along_axis(stack, np.ceil(position).astype(int), axis=0)
    return below + (above - below) * (position % 1)


def t_test(a: ArrayLike | Estimate, b: ArrayLike | Estimate | float = 0.0) -> float:
    """The two-sided p-value of Welch's test that `a` and `b` have the same mean. `b` may be a number."""
    from scipy.special import stdtr

    a, b = mean(a), mean(b)
    gap = difference(a, b)
    if not gap.se > 0:
        return math.nan if math.isnan(gap.value) else float(gap.value == 0)
    freedom = 1 / sum((e.se / gap.se) ** 4 / max(e.runs - 1, 1) for e in (a, b))
    return float(2 * stdtr(freedom, -abs(gap.value) / gap.se))


def exceeds(a: ArrayLike | Estimate | float, b: ArrayLike | Estimate | float = 0.0) -> bool:
    """Whether the mean of `a` is above that of `b`, and significantly so at 5% (two-sided)."""
    return mean(a).value > mean(b).value and t_test(a, b) < 0.05


class Regression(NamedTuple):
    coefficients: np.ndarray
    se: np.ndarray


def regress(y: ArrayLike, *regressors: ArrayLike) -> Regression:
    """Least squares on a constant, which comes first, and `regressors`. All NaN if they are collinear."""
    y = np.asarray(y, float)
    x = np.column_stack([np.ones(len(y)), *regressors])
    scale = np.linalg.norm(x, axis=0)
    if len(y) > x.shape[1] and np.isfinite(scale).all() and scale.all():
        u, singular, v = np.linalg.svd(x / scale, full_matrices=False)
        if singular[-1] > 1e-12:
            inverse = v.T / singular / scale[:, None]
            coefficients = inverse @ (u.T @ y)
            variance = np.square(y - x @ coefficients).sum() / (len(y) - x.shape[1])
            return Regression(coefficients, np.sqrt(variance * np.square(inverse).sum(axis=1)))
    return Regression(*np.full((2, x.shape[1]), np.nan))


def slope(x: ArrayLike, y: ArrayLike) -> Estimate:
    """The trend of `y` in `x`, for independent points."""
    fit = regress(y, x)
    return Estimate(float(fit.coefficients[1]), float(fit.se[1]), np.size(y))


# Of one series


def adf(series: ArrayLike, lags: int = 1) -> float:
    """The augmented Dickey-Fuller t-ratio, with a constant and a trend. NaN for a series with no noise."""
    level = np.asarray(series, float)
    change = np.diff(level)
    earlier = [change[lags - lag : -lag] for lag in range(1, lags + 1)]
    fit = regress(change[lags:], level[lags:-1], np.arange(len(change) - lags), *earlier)
    return float(fit.coefficients[1] / fit.se[1]) if fit.se[1] > 0 else math.nan


def acf(series: ArrayLike, lags: int) -> np.ndarray:
    """Autocorrelations at lags 0 to `lags`, over the whole sample's sum of squares. NaN if constant."""
    x = np.asarray(series, float)
    x = x - x.mean()
    sums = np.correlate(np.concatenate([x, np.zeros(lags)]), x, "valid")
    return sums / sums[0] if sums[0] > 0 else np.full(lags + 1, np.nan)


def spectrum(series: ArrayLike, frequencies: ArrayLike, window: int = 50) -> np.ndarray:
    """The spectral density at `frequencies` (0 to π), by a Bartlett window of `window` lags."""
    x = np.asarray(series, float)
    waves = np.cos(np.outer(np.asarray(frequencies, float), np.arange(1, window + 1)))
    return x.var() / (2 * np.pi) * (1 + 2 * waves @ _tapered(acf(x, window), window))


def variance_ratio(correlations: np.ndarray, window: int, length: int) -> float:
    """Cochrane's V^k, from the `acf` of `length` growth rates. It is 1 for a random walk."""
    return float(length / (length - window) * (1 + 2 * _tapered(correlations, window).sum()))


def persistence(variance_ratio: float, first_correlation: float) -> float:
    """Campbell and Mankiw's A^k(1): how much of a shock lasts."""
    return math.sqrt(variance_ratio / (1 - first_correlation**2))


def baxter_king(series: ArrayLike, shortest: float = 6, longest: float = 32, reach: int = 12) -> np.ndarray:
    """The cycles of `shortest` to `longest` periods. The filter loses `reach` periods at each end."""
    return np.convolve(np.asarray(series, float), _band_pass(shortest, longest, reach), "valid")


def correlation(a: ArrayLike, b: ArrayLike) -> float:
    """Pearson's correlation, or NaN if either is constant."""
    return float(np.mean(_standardised(a) * _standardised(b)))


def skewness(values: ArrayLike) -> float:
    return float(np.mean(_standardised(values) ** 3))


def excess_kurtosis(values: ArrayLike) -> float:
    return float(np.mean(_standardised(values) ** 4) - 3)


# Distributions


class DistributionFit(NamedTuple):
    """A maximum-likelihood fit. The log-likelihood is the sum over the sample."""

    location: float
    scale: float
    log_likelihood: float


def fit_normal(values: ArrayLike) -> DistributionFit:
    x = _known(values)
    scale = float(x.std())
    return DistributionFit(
        float(x.mean()), scale, -len(x) * (_log(scale) + math.log(2 * math.pi * math.e) / 2)
    )


def fit_laplace(values: ArrayLike) -> DistributionFit:
    x = _known(values)
    location = float(np.median(x))
    scale = float(np.abs(x - location).mean())
    return DistributionFit(location, scale, -len(x) * (_log(2 * scale) + 1))


class PowerLaw(NamedTuple):
    """A density proportional to x^−exponent for the `tail` values from `cutoff` up."""

    exponent: float
    cutoff: float
    distance: float
    tail: int
    log_likelihood: float


def fit_power_law(values: ArrayLike, smallest_tail: int = 10) -> PowerLaw:
    """Maximum likelihood above the cut-off with the least Kolmogorov-Smirnov distance.

    The method is Clauset, Shalizi and Newman's (2009). At most 200 cut-offs are tried, evenly by rank.
    """
    x = np.sort(_known(values))
    x = x[x > 0]
    logs = np.log(x)
    starts = np.unique(logs, return_index=True)[1][:-1]
    starts = starts[starts <= len(x) - smallest_tail]
    if not len(starts):
        return PowerLaw(math.nan, math.nan, math.nan, 0, math.nan)
    starts = starts[:: math.ceil(len(starts) / 200), None]
    tails, ranks = len(x) - starts, np.arange(len(x)) - starts
    excess = np.maximum(logs - logs[starts], 0)
    rates = tails / excess.sum(axis=1, keepdims=True)
    gaps = -np.expm1(-rates * excess) - ranks / tails
    distances = np.where(ranks >= 0, np.maximum(gaps, 1 / tails - gaps), 0).max(axis=1)
    best = distances.argmin()
    rate, cutoff, tail = float(rates[best, 0]), float(x[starts[best, 0]]), int(tails[best, 0])
    likelihood = tail * (math.log(rate / cutoff) - 1 - 1 / rate)
    return PowerLaw(1 + rate, cutoff, float(distances[best]), tail, likelihood)


def power_law_p_value(values: ArrayLike, resamples: int = 50) -> float:
    """The share of samples drawn from the fitted law that fit worse. Below 0.1 rejects the law.

    Each sample is fitted afresh: the usual Kolmogorov-Smirnov table would accept far too often.
    """
    x = _known(values)
    fit = fit_power_law(x)
    if not fit.tail:
        return math.nan
    rng = np.random.default_rng(0)
    worse = 0
    for _ in range(resamples):
        sample = rng.choice(x, len(x))
        in_tail = sample >= fit.cutoff
        sample[in_tail] = fit.cutoff * (1 + rng.pareto(fit.exponent - 1, in_tail.sum()))
        worse += fit_power_law(sample).distance >= fit.distance
    return worse / resamples


def _known(values: ArrayLike) -> np.ndarray:
    x = np.asarray(values, float).ravel()
    return x[~np.isnan(x)]


def _log(scale: float) -> float:
    return math.log(scale) if scale > 0 else math.nan


def _standardised(values: ArrayLike) -> np.ndarray:
    x = np.asarray(values, float)
    return (x - x.mean()) / (x.std() if np.ptp(x) > 0 else math.nan)


def _tapered(correlations: np.ndarray, window: int) -> np.ndarray:
    return (1 - np.arange(1, window + 1) / (window + 1)) * correlations[1 : window + 1]


@cache
def _band_pass(shortest: float, longest: float, reach: int) -> np.ndarray:
    lags = np.arange(-reach, reach + 1)
    weights = 2 / shortest * np.sinc(2 * lags / shortest) - 2 / longest * np.sinc(2 * lags / longest)
    return weights - weights.mean()

"""What is kept of a run in the open sea. q is log GDP, carried through the periods in which nobody mines."""

import math
from typing import Any

import numpy as np

from ....models.islands.model import Islands
from ....models.islands.series import filled_log_gdp
from ...studies.statistics import acf, adf, spectrum, variance_ratio

SHORT = 150
"""The horizon of Figures 6, 7 and 10, inferred from their levels and from Figure 10's critical values."""
ADF_5_PERCENT = -3.441
SAMPLE_ENDS = np.arange(70, 1001, 30)
"""Where the samples of the recursive standard deviation end. They all begin in period 50."""
WINDOWS = (10, 20, 30, 40, 50)
FREQUENCIES = np.linspace(0, 1, 101)
"""As shares of π."""
HORIZONS = (600, 1600, 2600, 3600, 4600)
STRIDE = 10
"""Whole paths are kept at every tenth period."""


def log_growth(q: np.ndarray) -> float:
    """g′ of footnote 8, in per cent: the growth of *log* GDP, which the figures call the AGR."""
    return 100 * ((q[-1] / q[0]) ** (1 / len(q)) - 1) if q[0] > 0 and q[-1] > 0 else math.nan


def relative_changes(q: np.ndarray) -> np.ndarray:
    """h of eq. 12. It is missing after a period with q = 0."""
    return np.diff(q) / np.where(q[:-1] > 0, q[:-1], np.nan)


def recursive_sd(h: np.ndarray) -> np.ndarray:
    """The standard deviation of h from period 50 to each of `SAMPLE_ENDS`."""
    h = h[49:]
    count, total, squares = (np.nancumsum(x)[SAMPLE_ENDS - 50] for x in (~np.isnan(h), h, h * h))
    return np.sqrt(np.maximum(squares / count - (total / count) ** 2, 0))


def short_run(model: Islands) -> dict[str, Any]:
    q = filled_log_gdp(model)
    return {"agr": log_growth(q), "agr_from_1": log_growth(q[1:])}


def long_run(model: Islands) -> dict[str, Any]:
    q = filled_log_gdp(model)
    h, change = relative_changes(q), np.diff(q)
    return {
        "agr": log_growth(q),
        "growth": change.mean(),
        "volatility": np.nanstd(h),
        "recursive_sd": recursive_sd(h),
        "adf": adf(q[: SHORT + 1]),
        "adf_whole": adf(q),
        "adf_changes": [adf(change[:SHORT]), adf(np.expm1(change[:SHORT]))],
    }


def unit_root(model: Islands) -> dict[str, Any]:
    statistic = adf(filled_log_gdp(model))
    return {"adf": statistic, "accepted": accepted(statistic)}


def accepted(statistic: Any) -> Any:
    """1 if the 5% test keeps the unit root and 0 if it rejects it. A constant GDP has no test."""
    return np.where(np.isnan(statistic), np.nan, np.greater(statistic, ADF_5_PERCENT))[()]


def path(model: Islands) -> dict[str, Any]:
    return {"q": filled_log_gdp(model)[::STRIDE]}


def cycles(model: Islands) -> dict[str, Any]:
    change = np.diff(filled_log_gdp(model))
    return {"acf": acf(change, 50), "spectrum": spectrum(change, np.pi * FREQUENCIES)}


def shocks(model: Islands) -> dict[str, Any]:
    correlations = acf(np.diff(filled_log_gdp(model)), max(WINDOWS))
    return {"V": [variance_ratio(correlations, k, model.period) for k in WINDOWS], "r1": correlations[1]}


def horizons(model: Islands) -> dict[str, Any]:
    q = filled_log_gdp(model)
    return {"agr": [log_growth(q[: T + 1]) for T in HORIZONS], "growth": (q[-1] - q[0]) / model.period}


def net_output(model: Islands) -> dict[str, Any]:
    naive, rational = model.history["net_output"], model.history["rational_output"]
    return {"path": naive[::STRIDE], "ahead": np.mean(naive[1:] > rational[1:])}

"""What is taken from each finished run. The worker keeps nothing else."""

import math
import warnings
from typing import Any

import numpy as np

from ....models import Model
from ...studies.statistics import (
    acf,
    correlation,
    fit_laplace,
    fit_normal,
    fit_power_law,
    power_law_p_value,
    skewness,
    slope,
    t_test,
)

Economy = Model[Any, Any]
TRANSIENT = 100
SUCCESSES = {
    "singles": "single_successes",
    "collaborators": "collaborator_successes",
    "imitators": "imitator_successes",
}
"""The classes, in the order of the per-class series, and their running counts of successes."""


def averages(model: Economy) -> dict[str, Any]:
    history = model.history
    technology = history["technology"]
    return {
        "growth": np.nanmean(history["equity_growth"]),
        "technology": technology[1:].mean(),
        "log_output": np.log(history["output"][1:]).mean(),
        "cost": history["policy_cost"][1:].mean(),
    }


def technology_path(model: Economy) -> dict[str, Any]:
    technology = model.history["technology"]
    return {
        "path": technology[TRANSIENT::10],
        "settled": technology[TRANSIENT + 1 :].mean(),
        "early": technology[TRANSIENT + 1 : TRANSIENT + 101].mean(),
        "late": technology[-100:].mean(),
    }


def accounts(model: Economy) -> dict[str, Any]:
    """Table 1, and each class's dealings with the bank. Both use every period."""
    history = {name: values[1:] for name, values in model.history.items()}
    shares = {
        name: np.diff(history[count], prepend=0) / model.params.n_firms for name, count in SUCCESSES.items()
    }
    over_time = {"growth": history["equity_growth"], "bankruptcy": history["bankruptcy_ratio"], **shares}
    moments = {name: (values.mean(), values.std()) for name, values in over_time.items()}
    for name in ("equity_ratio", "technology"):
        moments[name] = history[name].mean(), history[f"{name}_sd"].mean()
    found = averages(model)
    for name, (level, spread) in moments.items():
        found |= {f"{name}_mean": level, f"{name}_sd": spread}
        found[f"{name}_cv"] = spread / level if level else math.nan
    successes = np.rint(model.params.n_firms * np.array(list(shares.values())))
    for name in model.member_series:
        totals = np.array([history[f"{name}_{number}"] for number in (1, 2, 3)])
        found[name] = totals.mean(axis=1)
        found[f"average_{name}"] = (totals / np.maximum(successes, 1)).mean(axis=1)
    members = np.array([history[name].sum() for name in SUCCESSES])
    found["membership"] = members / max(members.sum(), 1)
    found["successes"] = [history[count][-1] / model.period for count in SUCCESSES.values()]
    found["output_growth"] = _growth(model.history["output"]).mean()
    return found


def whole_run(model: Economy) -> dict[str, Any]:
    return {**model.history, "final_equity": model.world.firms.rows["equity"]}


def stylised_facts(model: Economy) -> dict[str, Any]:
    """Section 3.1, without the first 100 periods where the paper's figures leave them out."""
    settled = {name: values[TRANSIENT:] for name, values in model.history.items()}
    firms = model.world.firms.rows
    first_wage_share = model.params.initial_wage / model.params.initial_productivity
    return {
        **_fluctuations(settled),
        **_kaldor(settled),
        "wage_kept": (settled["wage"] / settled["technology"]).mean() / first_wage_share,
        **_failures(settled),
        **_sizes(firms["equity"]),
        **_growth_shapes(model.history["equity_growth"][1:], firms),
        "productivities": firms["productivity"],
        "improved": (firms["productivity"] > model.params.initial_productivity).mean(),
    }


def mean_excess(sizes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each size but the three largest as a threshold, and the mean by which larger ones exceed it."""
    ordered = np.sort(sizes)
    above = np.cumsum(ordered[::-1])[::-1][1:] / np.arange(len(ordered) - 1, 0, -1)
    return ordered[:-3], (above - ordered[:-1])[:-2]


def unit_root_p(series: np.ndarray) -> float:
    """The ADF test with four lags and a constant. A ratio that is "roughly constant" gets no trend."""
    from statsmodels.tsa.stattools import adfuller  # slow to import, and only this cell needs it

    if np.ptp(series) < 1e-9 * abs(series.mean()):  # constant but for rounding, which the test refuses
        return 0.0
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", FutureWarning)  # about the type of the result; both kinds index alike
        return float(adfuller(series, maxlag=4, regression="c", autolag=None)[1])


def _growth(levels: np.ndarray) -> np.ndarray:
    return levels[1:] / levels[:-1] - 1


def _fluctuations(settled: dict[str, np.ndarray]) -> dict[str, Any]:
    log_output, growth = np.log(settled["output"]), _growth(settled["output"])
    productivity = settled["output_per_capital"]
    steps = np.diff(productivity)
    return {
        "log_output": log_output[[0, -1]],
        "trend": slope(np.arange(len(log_output)), log_output).value,
        "falls": (growth < 0).mean(),
        "clustering": acf(np.abs(growth), 1)[1],
        "level_acf": acf(log_output, 1)[1],
        "productivity": productivity[-1],
        "jumps_and_falls": min(steps.max(), -steps.min()) > 3 * steps.std(),
    }


def _kaldor(settled: dict[str, np.ndarray]) -> dict[str, Any]:
    return {
        "capital_output": unit_root_p(settled["capital"] / settled["output"]),
        "investment_output": unit_root_p(settled["investment"] / settled["output"]),
        "wage_productivity": unit_root_p(settled["wage"] / settled["technology"]),
    }


def _failures(settled: dict[str, np.ndarray]) -> dict[str, Any]:
    share, next_growth = settled["bankruptcy_ratio"], _growth(settled["output"])
    blocks = (
        share[1:].reshape(-1, 100).mean(axis=1)
    )  # failures come in spells: single periods overstate a trend
    return {
        "failure_trend_p": t_test(slope(np.arange(len(blocks)), blocks)),
        "peak_failures": share[1:].max(),
        "smallest_failure": np.nanmin(settled["smallest_failure"]),
        "largest_failure": np.nanmax(settled["largest_failure"]),
        "failed_share": (settled["failed_equity"] / settled["equity"]).mean(),
        "with_size": correlation(settled["failed_equity"][:-1], next_growth),
        "with_number": correlation(share[:-1], next_growth),
    }


def _sizes(equity: np.ndarray) -> dict[str, Any]:
    law = fit_power_law(equity)
    return {
        "exponent": law.exponent,
        "cutoff": law.cutoff,
        "power_law_p": power_law_p_value(equity),
        "skewness": skewness(equity),
        "excess_slope": slope(*mean_excess(equity)).value,
    }


def _growth_shapes(aggregate: np.ndarray, firms: np.ndarray) -> dict[str, Any]:
    solvent = firms[firms["equity"] > 0]
    of_firms = np.log(solvent["equity"] / solvent["opening_equity"])
    laplace = fit_laplace(aggregate)
    return {
        "location": laplace.location,
        "scale": laplace.scale,
        "tent": laplace.log_likelihood > fit_normal(aggregate).log_likelihood,
        "firms_tent": fit_laplace(of_firms).log_likelihood > fit_normal(of_firms).log_likelihood,
    }

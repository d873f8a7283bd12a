"""What is kept of one run. The paper states no burn-in, so means cover all 400 periods."""

from typing import Any

import numpy as np

from ....models.entrepreneurial_state.model import EntrepreneurialState
from ...studies import statistics as stats

SETTLED = 101
"""Business cycles are measured from this period on, once the start has faded."""
LAGS = range(-4, 5)
CYCLICAL = ("gdp", "consumption", "investment", "research", "unemployment", "bankruptcies")
LONGEST_RECESSION = 30
SPIKE = 0.35
"""A firm that buys more than this share of its machines in a period has a spike of investment."""


def means(model: EntrepreneurialState) -> dict[str, Any]:
    """The statistics of Tables 1 to 3 and 9, under the names that the published ids use."""
    summary = model.summary()
    series = {name: values[1:] for name, values in model.history.items()}
    return {
        "gdp_growth": summary["growth"],
        "gdp_volatility": summary["volatility"],
        "unemployment": summary["unemployment"],
        "deficit_to_gdp": summary["deficit"],
        "crisis_likelihood": summary["crises"],
        "cost": summary["policy_cost"],
        "radicals_per_run": summary["radicals"],
        "productivity_growth": np.diff(model.history["log_productivity"]).mean(),
        "full_employment_share": series["full_employment"].mean(),
        "hhi_capital": np.nanmean(series["hhi_capital"]),
        "hhi_consumer_normalised": series["hhi_consumer"].mean(),
        "innovation_likelihood": series["innovation"].mean(),
        "imitation_likelihood": series["imitation"].mean(),
        "innovation_and_imitation_likelihood": series["innovation_and_imitation"].mean(),
    }


def paths(model: EntrepreneurialState) -> dict[str, Any]:
    """`means`, the series behind Figures 4 to 10 and Table 4, and the data of equation 25."""
    history = model.history
    late = {name: values[200:] for name, values in history.items()}
    with np.errstate(divide="ignore"):
        log_policy = np.log(late["policy_cost"] * late["gdp"])
    return {
        **means(model),
        **{name: history[name] for name in ("log_gdp", "deficit", "debt", "radical_innovations")},
        "copies": history["public_copies"][1:].reshape(4, -1),
        "public_distance": history["public_distance"][1:].mean(),
        "public_market_share": history["public_market_share"][1:].mean(),
        "log_private_research": np.log(late["private_research"][1:]).mean(),
        "mean_log_research": (late["log_research_mean"] - np.log(late["cpi"]))[1:],
        "variance_log_research": late["log_research_variance"][1:].mean(),
        "last_log_gdp": late["log_gdp"][:-1],
        "last_log_policy": log_policy[:-1],
    }


def whole_run(model: EntrepreneurialState) -> dict[str, Any]:
    return model.history


def stylised_facts(model: EntrepreneurialState) -> dict[str, Any]:
    """`paths`, and Table 7's statistics of the economy and of its firms."""
    history = model.history
    growth = np.diff(history["log_gdp"])
    return {
        **paths(model),
        **business_cycles(history),
        "growth": growth[SETTLED - 1 :],
        "least_gain": min(
            history[s][-1] - history[s][0] for s in ("log_gdp", "log_productivity", "log_real_wage")
        ),
        "recessions": np.bincount(recession_lengths(growth), minlength=LONGEST_RECESSION)[:LONGEST_RECESSION],
        "surplus_share": np.mean(history["deficit"][1:] < 0),
        "deficit_and_unemployment": stats.correlation(history["deficit"][1:], history["unemployment"][1:]),
        **firms_next_period(model),  # last, as it moves the model on
    }


def cycle(history: Any, name: str) -> np.ndarray:
    """The band-pass (6, 32, 12) component. Rates and counts are filtered as they are, the rest in logs."""
    values = history[name][SETTLED:]
    return stats.baxter_king(
        values if name in ("unemployment", "bankruptcies") else np.log(np.maximum(values, 1))
    )


def business_cycles(history: dict[str, np.ndarray]) -> dict[str, Any]:
    gdp, reach = cycle(history, "gdp"), max(LAGS)
    early, late = gdp[:100].std(), gdp[-100:].std()
    found: dict[str, Any] = {"late_to_early_cycle": late / early if early else np.nan}
    for name in CYCLICAL:
        other = cycle(history, name)
        found[f"{name}_cycle_sd"] = other.std()
        found[f"{name}_with_gdp"] = [
            stats.correlation(gdp[reach:-reach], np.roll(other, -lag)[reach:-reach]) for lag in LAGS
        ]
    return found


def recession_lengths(growth: np.ndarray) -> np.ndarray:
    """The lengths of the unbroken spells of falling GDP."""
    turns = np.flatnonzero(np.diff(np.concatenate([[0], growth < 0, [0]])))
    return turns[1::2] - turns[::2]


def firms_next_period(model: EntrepreneurialState) -> dict[str, Any]:
    """Run one more period, and compare the goods makers that sold something in both."""
    before = model.world.consumer_firms.rows.copy()
    model.advance(1)
    after = model.world.consumer_firms.rows
    stayed = (before["sales"] > 0) & (after["sales"] > 0)
    before, after = before[stayed], after[stayed]
    size, productivity = np.log(after["sales"]), np.log(after["productivity"])
    growth = size - np.log(before["sales"])
    return {
        "log_size": size - size.mean(),
        "firm_growth": growth - growth.mean(),
        "investment_rate": after["investment_rate"],
        "log_size_skewness": stats.skewness(size),
        "size_skewness": stats.skewness(after["sales"]),
        "firm_growth_kurtosis": stats.excess_kurtosis(growth),
        "productivity_sd": productivity.std(),
        "productivity_persistence": stats.correlation(productivity, np.log(before["productivity"])),
        "near_zero_investment": np.mean(after["investment_rate"] < 0.02),
        "investment_spikes": np.mean(after["investment_rate"] > SPIKE),
    }

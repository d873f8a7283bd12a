"""Tables 5 and 6: does public money crowd private research in?"""

from typing import NamedTuple

import numpy as np

from ...studies.statistics import Estimate, difference, exceeds
from .. import Claim, Findings, NotRun, Plot, Runs, Sample, Value
from .design import (
    BASELINE,
    LIVE,
    MIXES,
    SINGLE,
    paper,
    slug,
)

FIXED_SHARE = ("III", "IV", "V", "IV+V")
"""The experiments whose whole budget is a fixed share of GDP."""
REGRESSED = (BASELINE, *(mix for mix in MIXES if mix != "I+II"))


class PanelFit(NamedTuple):
    coefficients: list[Estimate]
    r_squared: Estimate


def fit_panel(y: np.ndarray, variance: np.ndarray, regressors: list[np.ndarray]) -> PanelFit:
    """Least squares with run and period effects, and standard errors clustered by run.

    `y` is the mean over firms and `regressors` are common to them, all [run, period]. So the coefficients
    are those of the firm-level regression, and R² needs only each run's mean `variance` between firms.
    Firm effects, which cannot move the coefficients, are left out of R²: entrants keep taking firms' places.
    """
    usable = np.isfinite([y, *regressors]).all(axis=(0, 2))
    y, variance, runs = y[usable], variance[usable], int(usable.sum())
    x = np.stack([_within(regressor[usable]) for regressor in regressors], axis=-1)
    inverse = np.linalg.inv(np.einsum("rtk,rtl->kl", x, x))
    coefficients = inverse @ np.einsum("rtk,rt->k", x, _within(y))
    residuals = _within(y) - x @ coefficients
    errors = np.linalg.norm(np.einsum("rtk,rt->rk", x, residuals) @ inverse, axis=0)
    unexplained = variance + np.square(residuals).mean(axis=1)
    total = variance + np.square(y - y.mean()).mean(axis=1)
    share = unexplained.sum() / total.sum()
    share_error = np.linalg.norm(unexplained - share * total) / total.sum()
    estimates = [Estimate(value, error, runs) for value, error in zip(coefficients, errors, strict=True)]
    return PanelFit(estimates, Estimate(1 - share, share_error, runs))


def _within(values: np.ndarray) -> np.ndarray:
    return values - values.mean(axis=0) - values.mean(axis=1, keepdims=True) + values.mean()


def _regression(mix: str, sample: Sample) -> Findings:
    prefix = f"{'t6' if '+' in mix else 't5'}_{slug(mix)}"
    beta_1, beta_2 = f"{prefix}_crowding_in_beta1", f"{prefix}_crowding_in_beta2"
    names = ["last_log_gdp"] if mix in (BASELINE, *FIXED_SHARE) else ["last_log_gdp", "last_log_policy"]
    fit = fit_panel(sample["mean_log_research"], sample["variance_log_research"], [sample[n] for n in names])
    if mix in FIXED_SHARE:
        reason = f"Only β₁ + β₂ can be estimated: {fit.coefficients[0]:.2f}."
        yield from (NotRun(beta_1, reason), NotRun(beta_2, reason))
    else:
        no_budget = NotRun(beta_1, "There is no budget to take the log of. The paper's zero is no estimate.")
        yield no_budget if mix == BASELINE else Value(beta_1, fit.coefficients[1])
        yield Value(beta_2, fit.coefficients[0])
    yield Value(f"{prefix}_r2", fit.r_squared)


def _gain(runs: Runs, mix: str, to_gdp: bool = False) -> Estimate:
    """How far log private R&D lies above the baseline's in periods 201-400, or its ratio to GDP does."""
    ours, base = (
        sample["log_private_research"] - to_gdp * sample["log_gdp"][:, 201:].mean(axis=1)
        for sample in (runs[mix], runs[BASELINE])
    )
    return difference(ours, base)


@paper.experiment("Tables 5 and 6: crowding in", live=LIVE)
def tables_5_and_6(runs: Runs) -> Findings:
    """Equation 25 regresses a firm's log R&D on last period's log policy budget and log GDP, with fixed
    effects. We use private firms' own real spending in periods 201-400, which fits the paper's 1,960,000
    observations. Under I and II the budget follows machine sales, as private R&D does, so β₁ is no causal
    effect. The claim is therefore tested on the simulated counterfactual: private R&D with the policy against
    without it. Like equation 25 it allows for GDP, or anything that raised growth would pass."""
    for mix in REGRESSED:
        yield from _regression(mix, runs[mix])
    gains = {mix: _gain(runs, mix, to_gdp=True) for mix in REGRESSED[1:]}
    largest = max(gains, key=lambda mix: gains[mix].value)
    figures = ", ".join(f"{mix} {gains[mix].value:+.2f}" for mix in (*SINGLE, "IV+V"))
    unmet = [mix for mix, gain in gains.items() if exceeds(gain) == (mix == "III")]
    yield Claim(
        "c_crowding_in",
        largest == "IV+V" and not unmet,
        f"Log private R&D to GDP, above the baseline: {figures}. The largest gain is under {largest}."
        + (f" Not as claimed: {', '.join(unmet)}." if unmet else ""),
    )


@tables_5_and_6.figure("Private R&D against the baseline, periods 201-400.")
def private_research(plot: Plot, runs: Runs) -> None:
    panels = plot.panels(["Private R&D", "Private R&D to GDP"], xlabel="Log difference from the baseline")
    for axes, to_gdp in zip(panels, (False, True), strict=True):
        axes.axvline(0, color=plot.colour("muted"), linewidth=0.8)
        gains = [_gain(runs, mix, to_gdp).value for mix in MIXES]
        plot.line(axes, gains, range(len(MIXES)), marker="o", linestyle="")
        axes.set_yticks(range(len(MIXES)), MIXES)
        axes.set_ylim(len(MIXES) - 0.5, -0.5)

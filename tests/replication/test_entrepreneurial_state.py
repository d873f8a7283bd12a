"""The statistics that only the K+S replication uses."""

import numpy as np
import pytest
import statsmodels.api as sm

from innolab.experiments.replication.entrepreneurial_state import paper
from innolab.experiments.replication.entrepreneurial_state.crowding import FIXED_SHARE, fit_panel
from innolab.experiments.replication.entrepreneurial_state.facts import recession_fits
from innolab.experiments.replication.entrepreneurial_state.measures import (
    LAGS,
    business_cycles,
    paths,
    recession_lengths,
)
from innolab.experiments.replication.entrepreneurial_state.ranking import ordering
from innolab.experiments.replication.entrepreneurial_state.tables import FITTED_GROWTH, SUBSIDIES
from innolab.experiments.replication.verdict import judge
from innolab.experiments.studies.statistics import Estimate
from innolab.models.core import Source
from innolab.models.entrepreneurial_state.formulas import radical_chance


def test_the_panel_fit_is_the_firm_level_regression_with_dummies():
    rng, (runs, periods, firms) = np.random.default_rng(1), (8, 10, 5)
    gdp, policy = rng.normal(size=(2, runs, periods))
    common = 0.7 * gdp + 0.3 * policy + rng.normal(size=(runs, 1)) + np.arange(periods) / 5
    research = common[..., None] + rng.normal(size=(runs, periods, firms))
    ours = fit_panel(research.mean(axis=2), research.var(axis=2).mean(axis=1), [gdp, policy])

    run, period, _ = np.indices(research.shape).reshape(3, -1)
    x = np.column_stack(
        [gdp[run, period], policy[run, period], np.eye(runs)[run], np.eye(periods)[period, 1:]]
    )
    full = sm.OLS(research.ravel(), x).fit(
        cov_type="cluster", cov_kwds={"groups": run, "use_correction": False}
    )
    assert [estimate.value for estimate in ours.coefficients] == pytest.approx(full.params[:2])
    assert [estimate.se for estimate in ours.coefficients] == pytest.approx(full.bse[:2])
    assert ours.r_squared.value == pytest.approx(full.rsquared)


@pytest.mark.parametrize("mix", FIXED_SHARE)
def test_a_fixed_share_budget_has_no_variation_of_its_own(mix):
    """The reason that equation 25 is not identified. Only the public firm's bail-outs add to the budget."""
    history = paper.cells[mix].scenario.run().history
    money_gdp = history["gdp"] * history["cpi"]
    share = (history["policy_cost"] * money_gdp)[1:] / money_gdp[:-1]
    assert (share.min(), np.median(share)) == pytest.approx((0.026, 0.026), rel=1e-3)


def test_the_regressors_lag_research_by_one_period():
    model = paper.cells["I"].scenario.run()
    measured, history = paths(model), model.history
    assert measured["last_log_gdp"].tolist() == history["log_gdp"][200:400].tolist()
    assert measured["mean_log_research"][0] == history["log_research_mean"][201] - np.log(history["cpi"][201])


def test_recessions_are_unbroken_spells_of_decline():
    assert recession_lengths(np.array([-1, -1, 1, 0, -1, 1, -1, -1, -1])).tolist() == [2, 1, 3]


@pytest.mark.parametrize("law", ["geometric", "zipf"])
def test_recession_fits_tell_the_two_laws_apart(law):
    rng = np.random.default_rng(1)
    counts = np.bincount(rng.geometric(0.5, 3000) if law == "geometric" else rng.zipf(2.5, 3000))[1:30]
    exponential, power = recession_fits(counts)
    assert (counts @ np.log(exponential / power) > 0) == (law == "geometric")


def test_a_series_that_follows_gdp_peaks_at_a_positive_lag():
    wave = np.sin(np.arange(403) * 2 * np.pi / 16)
    history = dict.fromkeys(("gdp", "consumption", "investment"), np.exp(10 + wave[2:]))
    history |= {"research": np.exp(10 + wave[:-2]), "unemployment": -wave[2:], "bankruptcies": wave[2:]}
    found = business_cycles(history)
    assert LAGS[np.argmax(found["research_with_gdp"])] == 2
    assert found["unemployment_with_gdp"][LAGS.index(0)] == pytest.approx(-1)


def test_a_near_tie_fails_an_ordering():
    noise = np.random.default_rng(1).normal(size=100)
    values = {"a": noise + 1, "b": noise + 0.01, "c": noise}
    assert ordering("", values, [("a", "b")], "Growth").holds
    tied = ordering("", values, [("a", "b"), ("b", "c")], "Growth")
    assert not tied.holds and tied.evidence.endswith("Not shown: b above c.")


@pytest.mark.parametrize("reading", ["default", "closest"])
def test_growth_that_rests_on_an_addition_has_a_twin_without(reading):
    def additions(name):
        params = paper.under(reading).cells[name].scenario.params
        return [spec for spec in params.departures() if spec.source == Source.ADDITION]

    assert all(additions(mix) and not additions(f"{mix} as printed") for mix in FITTED_GROWTH)


def test_table_4s_first_and_last_rows_break_the_bound_on_a_standard_deviation():
    """The bound is reached when every value is 0 or the maximum."""
    printed = {"1-100": 1.8, "101-200": 2.5, "201-300": 3.1, "301-400": 2.2}
    for span, deviation in printed.items():
        mean, most = (paper.published[f"t4_{span}_{name}"] for name in ("mean", "max"))
        bound = np.sqrt(mean.value * (most.value - mean.value))
        assert (deviation - 0.05 > bound) == (mean.apart == "impossible")


def test_eq_21_cannot_cost_what_table_2_prints():
    for rate in SUBSIDIES:
        bound = rate * 0.02 / (1 - rate)
        cost = paper.under("printed").cells[SUBSIDIES[rate]].scenario.run().summary()["policy_cost"]
        assert 0 < cost < bound < paper.published[f"t2_q{rate}_cost"].value / 7


def test_eq_12_cannot_give_as_few_discoveries_as_table_1():
    least = 50 * radical_chance(0, paper.cells["baseline"].scenario.params)
    assert 400 * least == pytest.approx(2.47, abs=0.01)
    assert least > 100 * paper.published["t1_private_radical_likelihood_per_period"].value


def test_a_ratio_of_one_is_not_close_to_a_small_published_effect():
    row = paper.published["t2_q0.05_gdp_growth"]
    assert (judge(row, Estimate(1.0)), judge(row, Estimate(1.04))) == ("differs", "matches")

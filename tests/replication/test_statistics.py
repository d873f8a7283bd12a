"""The lean statistics against statsmodels, SciPy and known answers."""

import math

import numpy as np
import pytest
from scipy import stats
from statsmodels.api import OLS, add_constant
from statsmodels.tsa import stattools
from statsmodels.tsa.filters.bk_filter import bkfilter

from innolab.experiments.studies import statistics as st

rng = np.random.default_rng(7)
WALK = np.cumsum(0.02 + np.convolve(rng.normal(size=502), [1, 0.5, 0.2], "valid"))
GROWTH = np.diff(WALK)
A, B = rng.normal(1.3, 1, 40), rng.normal(1, 2, 25)


@pytest.mark.filterwarnings("ignore:adfuller:FutureWarning")
@pytest.mark.parametrize("lags", [0, 1, 4])
def test_adf(lags):
    expected = stattools.adfuller(WALK, maxlag=lags, regression="ct", autolag=None)[0]
    assert st.adf(WALK, lags) == pytest.approx(expected)


def test_acf_and_band_pass():
    assert st.acf(GROWTH, 50) == pytest.approx(stattools.acf(GROWTH, nlags=50))
    assert st.baxter_king(WALK) == pytest.approx(bkfilter(WALK, 6, 32, 12))


def test_regression():
    fit, expected = (
        st.regress(WALK[1:], GROWTH, WALK[:-1] ** 2),
        OLS(WALK[1:], add_constant(np.c_[GROWTH, WALK[:-1] ** 2])).fit(),
    )
    assert fit.coefficients == pytest.approx(expected.params)
    assert fit.se == pytest.approx(expected.bse)
    assert st.slope(A[:25], B).se == pytest.approx(stats.linregress(A[:25], B).stderr)
    assert np.isnan(st.regress(A, A**2, 3 * A**2).coefficients).all()


def test_the_spectrum_holds_the_variance_and_gives_the_variance_ratio():
    frequencies = np.linspace(0, np.pi, 1001)
    density = st.spectrum(GROWTH, frequencies, 20)
    assert 2 * np.trapezoid(density, frequencies) == pytest.approx(GROWTH.var())
    ratio = st.variance_ratio(st.acf(GROWTH, 50), 20, len(GROWTH))
    assert ratio == pytest.approx(2 * np.pi * density[0] / GROWTH.var() * 499 / 479)


def test_persistence_of_a_known_process():
    # Growth that follows an AR(1) with 0.5 turns a shock of 1 into a lasting 1 ÷ (1 − 0.5).
    ratio = st.variance_ratio(0.5 ** np.arange(2001), 2000, 10**9)
    assert st.persistence(ratio, 0.5) == pytest.approx(2, rel=1e-3)


def test_t_tests():
    assert st.t_test(A, B) == pytest.approx(stats.ttest_ind(A, B, equal_var=False).pvalue)
    assert st.t_test(A, 1.0) == pytest.approx(stats.ttest_1samp(A, 1).pvalue)
    assert st.exceeds(A + 2, B)
    assert not st.exceeds(B, A + 2)
    assert not st.exceeds(A + 0.01, A)
    assert st.exceeds([2, 2], [1, 1])


def test_standard_errors_agree_with_resampling():
    assert st.mean([*A, math.nan]) == st.Estimate(pytest.approx(A.mean()), pytest.approx(stats.sem(A)), 40)
    a, b = A + 5, B + 9
    # 200 resamples give a standard error to about 5%.
    assert st.ratio(a, b).se == pytest.approx(
        st.bootstrap(lambda a, b: a.mean() / b.mean(), a, b).se, rel=0.15
    )
    assert st.difference(a, b).se == pytest.approx(math.hypot(stats.sem(a), stats.sem(b)))
    assert st.bootstrap(lambda a, b: (a - b).mean(), A, A, paired=True).se == 0
    normal = np.random.default_rng(1).normal(size=2000)
    assert st.sd(normal).se == pytest.approx(1 / math.sqrt(4000), rel=0.15)
    assert st.quantile(normal, 0.95).value == pytest.approx(1.645, abs=0.15)


def test_moments_and_fits():
    assert st.skewness(B) == pytest.approx(stats.skew(B))
    assert st.excess_kurtosis(B) == pytest.approx(stats.kurtosis(B))
    assert st.correlation(A[:25], B) == pytest.approx(stats.pearsonr(A[:25], B)[0])
    for fit, family in ((st.fit_normal(B), stats.norm), (st.fit_laplace(B), stats.laplace)):
        assert fit[:2] == pytest.approx(family.fit(B))
        assert fit.log_likelihood == pytest.approx(family.logpdf(B, *fit[:2]).sum())


def test_a_power_law_tail_is_found_above_a_body():
    draws = np.random.default_rng(3)
    sample = np.r_[draws.uniform(0.1, 2, 400), 2 * (1 + draws.pareto(1.5, 600))]
    fit = st.fit_power_law(sample)
    law, tail = stats.pareto(fit.exponent - 1, scale=fit.cutoff), sample[sample >= fit.cutoff]
    assert fit.exponent == pytest.approx(2.5, abs=0.2)  # three standard errors
    assert 1.6 < fit.cutoff < 4
    assert fit.distance == pytest.approx(stats.kstest(tail, law.cdf).statistic)
    assert fit.log_likelihood == pytest.approx(law.logpdf(tail).sum())


def test_the_power_law_test_rejects_about_as_often_as_it_should():
    draws = np.random.default_rng(5)
    true = [st.power_law_p_value(1 + draws.pareto(1.5, 60), 20) for _ in range(30)]
    false = [st.power_law_p_value(draws.beta(3, 1, 60) + 5 * (np.arange(60) < 25), 20) for _ in range(30)]
    assert np.mean(np.array(true) < 0.1) < 0.25 < np.mean(np.array(false) < 0.1)


@pytest.mark.filterwarnings("error")
def test_undefined_statistics_are_nan_without_warnings():
    flat = np.ones(50)
    values = [st.adf(flat), st.acf(flat, 3)[1], st.skewness(flat), st.correlation(flat, WALK[:50])]
    values += [
        st.mean([]).value,
        st.ratio(A, [0, 0]).value,
        st.fit_power_law(flat).exponent,
        st.sd([1]).value,
    ]
    assert np.isnan(values).all()


def test_estimates_read_as_value_and_interval():
    assert f"{st.Estimate(0.0268, 0.0001):.2%}" == "2.68% ± 0.02%"
    assert str(100 * st.Estimate(0.5)) == "50"

"""The islands' own measures and tests of shape, on cases with a known answer."""

import math

import numpy as np
import pytest
from scipy.stats import poisson

from innolab.experiments.replication.islands import paper
from innolab.experiments.replication.islands.bounded import lock_in_when_news_is_rare, winner
from innolab.experiments.replication.islands.design import bend, falls, never_falls, peaks_inside, rises
from innolab.experiments.replication.islands.leaders import takeovers, waves
from innolab.experiments.replication.islands.measures import (
    SAMPLE_ENDS,
    accepted,
    log_growth,
    recursive_sd,
    relative_changes,
)
from innolab.experiments.scenarios.scenario import Scenario


def test_footnote_8s_growth_is_that_of_log_gdp():
    assert log_growth(np.linspace(8, 8 * 1.01**151, 151)) == pytest.approx(1)
    assert np.isnan(log_growth(np.array([8.0, 0.0])))


def test_equation_12_skips_a_log_gdp_of_zero():
    assert relative_changes(np.array([2.0, 3, 0, 1])) == pytest.approx([0.5, -1, np.nan], nan_ok=True)


def test_the_recursive_sd_runs_from_period_50():
    h = np.random.default_rng(1).normal(size=1000)  # h[0] is period 1
    h[60] = np.nan
    assert recursive_sd(h) == pytest.approx([np.nanstd(h[49:end]) for end in SAMPLE_ENDS])


def test_a_constant_gdp_neither_has_nor_lacks_a_unit_root():
    assert accepted(np.array([-1, -5, np.nan])) == pytest.approx([1, 0, np.nan], nan_ok=True)


def test_an_island_takes_over_once_when_it_first_holds_most_miners():
    history = {
        "leading_island": np.array([5, 5, 2, 2, 5, 9]),
        "leading_miners": np.array([4, 6, 5, 7, 6, 8]),
        "miners": np.full(6, 10),
    }
    assert [part.tolist() for part in takeovers(history)] == [[4, 1, 8], [1, 3, 5]]


def test_a_logistic_wave_is_slow_at_both_ends_and_a_ramp_is_not():
    t = np.arange(200)
    logistic, ramp = np.floor(100.5 / (1 + np.exp((100 - t) / 10))), np.minimum(t, 100)
    (foot, middle, top, overlap), (*even, _) = waves(np.array([logistic, ramp]))
    assert foot > middle < top and overlap
    assert even == [20, 20, 20]
    assert not waves(np.array([logistic, 0 * t]))[0, 3]


def test_shapes_are_judged_against_the_noise():
    noise = np.random.default_rng(1).normal(size=400)
    up, flat, hump = (
        [noise + level for level in levels] for levels in ([0, 1, 0.99, 2], [0, 0.01, 0.02], [0, 2, 1])
    )
    assert rises(up) and falls(up[::-1]) and not falls(up) and not peaks_inside(up)
    assert never_falls(flat) and not rises(flat)
    assert peaks_inside(hump) and not rises(hump)
    assert (bend([0, 1, 2], [1, 3, 5]), bend([0, 1, 2], [0, 1, 0])) == pytest.approx((0, 2 / 3))


@pytest.mark.parametrize(
    ("rule", "runs"),
    [
        ({"own_signal_by_chance": True, "second_island_productivity": 3}, 400),
        ({"imitation_rule": "lottery", "compare_total_output": True, "second_island_productivity": 3}, 400),
        ({}, 10),
        ({"initial_on_first": 9}, 10),
    ],
)
@pytest.mark.slow
def test_the_exact_chance_of_lock_in_is_the_simulated_one_when_news_is_rare(rule, runs):
    values = {"n_agents": 10, "initial_on_first": 7, "signal_decay": 2, "periods": 20_000} | rule
    scenario = Scenario.of("islands", values, preset="lock_in")
    simulated = np.mean([winner(scenario.with_seed(seed).run())["first"] for seed in range(runs)])
    assert simulated == pytest.approx(lock_in_when_news_is_rare(scenario.params), abs=0.075)  # three errors


def test_figure_5d_at_no_path_dependence_is_out_of_eq_5s_reach():
    lowest_start, highest_end = math.log(100), math.log(26 * 1022 * 100**1.5)
    assert poisson.sf(25, 5) * 100 * 1000 < 1e-5  # the chance that any find of a run has W above 25
    assert log_growth(np.linspace(lowest_start, highest_end, 1001)) < 0.14 < paper.published["f5d_phi0"].value
    run = Scenario.of(
        "islands", {"signal_decay": 0.1, "path_dependence": 0}, preset="high_opportunities"
    ).run()
    assert lowest_start < run.history["log_gdp"][0] and np.nanmax(run.history["log_gdp"]) < highest_end


def test_the_default_reading_is_judged_on_the_rules_that_play_runs():
    departing = {spec.name for cell in paper.cells.values() for spec in cell.scenario.params.departures()}
    assert departing == {"torus_side", "sail_at_once"}  # the first is not stated, the second a side result

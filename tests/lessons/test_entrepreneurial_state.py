"""Each K+S lesson's claims, at its own seed (the first run of each list) and at many others."""

import math

import numpy as np
import pytest

from innolab.models import EntrepreneurialState
from innolab.models.entrepreneurial_state.formulas import success_chance
from innolab.server.lesson_files import load_lessons

SEEDS = 30


def lesson(name, reading="default"):
    return next(
        each for each in load_lessons(model="entrepreneurial_state", reading=reading) if each.name == name
    )


def scenarios(name, reading="default"):
    return [run.scenario for run in lesson(name, reading).runs]


def played(scenario, seeds=SEEDS):
    return [scenario.with_seed(scenario.seed + n).run() for n in range(seeds)]


def series(models, name):
    return np.array([model.history[name] for model in models])


def outcome(models, name):
    return np.array([model.summary()[name] for model in models])


def mostly(true, share=0.8):
    return true[0] and np.mean(true) >= share


def subsidy_first_and_lab_in_the_end(none, subsidy, lab):
    lead = series(played(subsidy, 16), "log_gdp") - series(played(lab, 16), "log_gdp")
    assert mostly(lead[:, 400] < 0, 0.75)  # under every reading
    return mostly(lead[:, 100] > 0, 0.75)


def countries_end_a_hundredfold_apart(lab, *others):
    return np.ptp(series(played(lab, 10), "log_gdp")[:, -1]) > math.log(100)


def the_grant_does_next_to_nothing(none, public, parallel):
    """The gain is nearer to nothing than to the next option, a quarter."""
    return outcome(played(public, 16), "growth").mean() < 1.125 * outcome(played(none, 16), "growth").mean()


def unemployment_more_than_doubles(full, cut, none):
    return mostly(outcome(played(cut, 12), "unemployment") > 2 * outcome(played(full, 12), "unemployment"))


ANSWERS = {
    "1-subsidy-or-lab": subsidy_first_and_lab_in_the_end,
    "2-a-bet-on-a-breakthrough": countries_end_a_hundredfold_apart,
    "3-can-money-buy-ideas": the_grant_does_next_to_nothing,
    "4-schumpeter-needs-keynes": unemployment_more_than_doubles,
}


@pytest.mark.slow
@pytest.mark.parametrize("reading", [reading.name for reading in EntrepreneurialState.readings])
@pytest.mark.parametrize("name", ANSWERS)
def test_the_answer_holds_under_just_the_readings_that_the_lesson_names(name, reading):
    assert ANSWERS[name](*scenarios(name, reading)) == (reading in lesson(name).holds_under)


@pytest.mark.slow
def test_subsidy_or_lab():
    none, subsidy, lab = map(played, scenarios("1-subsidy-or-lab"))
    for models in (subsidy, lab):
        assert outcome(models, "policy_cost").mean() == pytest.approx(0.025, abs=0.002)
    assert 0.5 < series(none, "innovation").mean() < 0.6 and series(subsidy, "innovation").mean() > 0.95
    assert (outcome(subsidy, "growth") - outcome(none, "growth")).mean() == pytest.approx(0.002, abs=0.0005)
    lead = series(subsidy, "log_gdp") - series(lab, "log_gdp")
    assert mostly(lead[:, 100] > 0) and mostly(lead[:, 400] < 0)
    assert mostly(outcome(lab, "deficit") > outcome(none, "deficit"))
    assert np.mean(series(lab, "radical_innovations")[:, :101].sum(axis=1) == 0) > 0.5
    for model in lab:
        assert model.world.capital_firms.rows["shift"] == pytest.approx(0.025 * model.world.lab.discoveries)
    assert lab[0].params.knowledge_scale == 2.5


@pytest.mark.slow
def test_a_bet_on_a_breakthrough():
    lucky, unlucky, printed = scenarios("2-a-bet-on-a-breakthrough")
    assert lucky.with_seed(unlucky.seed) == unlucky
    labs, as_printed, loser = played(lucky, 60), played(printed), unlucky.run()
    assert [model.summary()["radicals"] for model in (labs[0], loser, as_printed[0])] == [3, 0, 0]
    assert labs[0].history["log_gdp"][-1] - loser.history["log_gdp"][-1] > math.log(100)
    assert labs[0].history["debt"][-1] < loser.history["debt"][-1]
    assert loser.summary()["growth"] == pytest.approx(0.0255, abs=0.0012)  # two sd of runs with no policy
    assert (
        np.mean(outcome(labs, "radicals") == 0) < 0.1 and np.mean(outcome(as_printed, "radicals") == 0) > 0.5
    )

    found = series(labs, "radical_innovations").cumsum(axis=1)[:, 300:].mean(axis=1)
    late_growth = np.diff(series(labs, "log_gdp")[:, 300:]).mean(axis=1)
    assert np.polyfit(found, late_growth, 1)[0] == pytest.approx(0.02, abs=0.005)
    odds, first = series(labs, "radical_chance"), series(labs, "radical_innovations").argmax(axis=1)
    assert mostly([run[400] < run[t] for run, t in zip(odds, first, strict=True) if 150 < t < 350])


def test_can_money_buy_ideas():
    none, printed, parallel = (played(scenario, 20) for scenario in scenarios("3-can-money-buy-ideas"))
    p = printed[0].params
    assert success_chance(p.innovation_skill, p.innovation_share * 31) == pytest.approx(0.99, abs=0.001)
    researchers = np.array([model.world.capital_firms.rows["researchers"] for model in printed])
    assert researchers[:, 0].mean() == pytest.approx(8000, rel=0.1) and np.median(researchers) < 10
    for models, gain, market in ((printed, 1, (0.005, 0.02)), (parallel, 1.27, (0.7, 0.8))):
        ratios, shares = (
            outcome(models, "growth") / outcome(none, "growth"),
            series(models, "public_market_share"),
        )
        assert (ratios[0], ratios.mean()) == pytest.approx((gain, gain), abs=0.04)
        assert market[0] < shares[0].mean() < market[1] and market[0] < shares.mean() < market[1]


def test_schumpeter_needs_keynes():
    full, cut, none = map(played, scenarios("4-schumpeter-needs-keynes"))
    assert full[0].history["unemployment"][0] == pytest.approx(1 / 3, abs=0.04)
    assert mostly(outcome(cut, "unemployment") > 2 * outcome(full, "unemployment"), 0.9)
    assert [outcome(models, "unemployment").mean() for models in (full, cut)] == pytest.approx(
        [0.15, 0.45], abs=0.03
    )
    assert mostly(series(cut, "innovation").mean(axis=1) < series(full, "innovation").mean(axis=1), 0.9)
    assert mostly([model.collapsed for model in none], 0.9)

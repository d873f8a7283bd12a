"""Each islands lesson's claims, at its own seed (the first run of each list) and at many others."""

import math
from functools import cache

import numpy as np
import pytest

from innolab.models import Islands
from innolab.models.islands.representative import stays_home
from innolab.server.lesson_files import load_lessons

SEEDS = 40


@cache
def lesson(name, reading="default"):
    return next(lesson for lesson in load_lessons(model="islands", reading=reading) if lesson.name == name)


def played(name, reading="default", seeds=SEEDS):
    scenarios = [run.scenario for run in lesson(name, reading).runs]
    return [[scenario.with_seed(scenario.seed + n).run() for n in range(seeds)] for scenario in scenarios]


def series(models, name):
    return np.array([model.history[name] for model in models])


def outcome(models, name):
    return np.array([model.summary()[name] for model in models])


def usually(true):
    """At the lesson's own seed, and at nine in ten of all."""
    return true[0] and np.mean(true) >= 0.9


def worse_island_wins(seventy, eighty_five, no_crowds):
    return [model.history["leading_island"][-1] == 1 for model in eighty_five]


def a_few_explorers_are_richest(*economies):
    return np.argmax([outcome(models, "final_log_gdp") for models in economies], axis=0) == 1


def secrecy_finds_more_and_grows_less(news, secrecy):
    finds_more = outcome(secrecy, "discoveries") > outcome(news, "discoveries")
    return finds_more & (outcome(secrecy, "growth") < outcome(news, "growth"))


def naive_firms_earn_more(home, naive):
    return series(naive, "net_output")[:, -1] > series(naive, "rational_output")[:, -1]


ANSWERS = {
    "1-lock-in": worse_island_wins,
    "2-how-much-to-explore": a_few_explorers_are_richest,
    "3-copycats": secrecy_finds_more_and_grows_less,
    "4-naive-or-rational": naive_firms_earn_more,
}


@pytest.mark.slow
@pytest.mark.parametrize("reading", [reading.name for reading in Islands.readings])
@pytest.mark.parametrize("name", ANSWERS)
def test_the_answer_holds_under_just_the_readings_that_the_lesson_names(name, reading):
    """It holds if it comes out at the lesson's own seed, and at three in four of all."""
    right = ANSWERS[name](*played(name, reading, 20))
    assert (right[0] and np.mean(right) >= 0.75) == (reading in lesson(name).holds_under)


def test_under_the_closest_reading_every_start_locks_in_and_secrecy_finds_about_as_much():
    assert all(
        model.history["leading_island"][-1] == 1 for run in played("1-lock-in", "closest", 5) for model in run
    )
    news, secrecy = played("3-copycats", "closest", 20)
    assert outcome(secrecy, "discoveries").mean() == pytest.approx(
        outcome(news, "discoveries").mean(), rel=0.15
    )
    assert usually(outcome(secrecy, "growth") < outcome(news, "growth") / 5)


def test_lock_in():
    seventy, eighty_five, no_crowds = played("1-lock-in")
    for models, winner in ((seventy, 2), (eighty_five, 1), (no_crowds, 2)):
        assert all(model.stop_reason and model.history["leading_island"][-1] == winner for model in models)
    lost = outcome(seventy, "final_log_gdp") - outcome(eighty_five, "final_log_gdp")
    assert np.exp(lost) == pytest.approx(2)

    def pay(**values):
        return np.exp(
            lesson("1-lock-in")
            .runs[1]
            .scenario.with_values(values)
            .build()
            .world.islands.rows["log_yield"][:2]
        )

    assert pay().round(1).tolist() == [9.2, 7.7]
    assert np.ptp(pay(initial_on_first=80)) == pytest.approx(0, abs=1e-9)


def test_how_much_to_explore():
    nobody, few, most = played("2-how-much-to-explore")
    still, moderate, restless = (outcome(models, "final_log_gdp") for models in (nobody, few, most))
    assert usually(np.ptp(series(nobody, "log_gdp")[:, 300:], axis=1) == 0)
    assert usually(series(nobody, "leading_miners")[:, -1] == 100)
    assert usually(outcome(most, "discoveries") > 3 * outcome(few, "discoveries"))
    assert usually(abs(restless - still) < 0.15 * (moderate - still))
    assert usually(abs(outcome(most, "mining_share") - 0.1) < 0.03)
    assert usually(series(most, "leading_miners")[:, 50:].mean(axis=1) < 5)
    assert usually(moderate - np.maximum(still, restless) > math.log(1000))


def test_copycats():
    news, secrecy = played("3-copycats")
    assert usually(outcome(secrecy, "discoveries") > outcome(news, "discoveries"))
    assert usually(outcome(secrecy, "growth") < outcome(news, "growth") / 5)
    assert usually(series(secrecy, "colonised_islands")[:, -1] >= 24)
    assert usually(series(secrecy, "miners")[:, -1] < 2 * series(secrecy, "colonised_islands")[:, -1])
    assert usually(series(news, "colonised_islands")[:, 100:].mean(axis=1) < 7)


def test_naive_or_rational():
    home, naive = played("4-naive-or-rational")
    assert series(home, "net_output") == pytest.approx(100)
    assert (series(naive, "rational_output") == 100).all()
    income = series(naive, "net_output")
    assert usually(income[:, 1:11].min(axis=1) < 100)
    assert usually(income[:, -1] > 300)
    p = naive[0].params
    voyage = 1 / p.island_density
    assert 90 < ((1 + p.breakthrough_mean) * (100 + voyage) - p.travel_cost * voyage) / voyage < 100
    assert stays_home(p.updated({"travel_cost": 0}))


def test_the_guides_things_to_notice():
    def finished(**values):
        models = [Islands(rng=seed, **values) for seed in range(1, 11)]
        for model in models:
            model.run_model()
        return models

    def late_gain(models):
        return np.mean(series(models, "log_gdp")[:, -1] - series(models, "log_gdp")[:, 500])

    baseline = finished()
    assert usually(outcome(baseline, "mining_share") < 0.5)
    for lost in ({"explore_probability": 0}, {"path_dependence": 0}, {"signal_decay": math.inf}):
        assert late_gain(finished(**lost)) < late_gain(baseline) / 10
    islands = [model.world.islands.rows for model in baseline]
    assert any(not rows["miners"][rows["log_productivity"].argmax()] for rows in islands)

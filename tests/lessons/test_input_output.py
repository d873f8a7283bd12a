"""Every figure in the input-output lessons, to the precision at which the text gives it."""

import numpy as np
import pytest
from pytest import approx

from innolab.server.lesson_files import load_lessons


@pytest.fixture(scope="module")
def scenarios():
    return {
        lesson.name: [run.scenario for run in lesson.runs] for lesson in load_lessons(model="input_output")
    }


def without_luck(scenarios):
    """The finished runs, which must be the same whatever the seed."""
    models = [scenario.run() for scenario in scenarios]
    for scenario, model in zip(scenarios, models, strict=True):
        for seed in range(100, 110):
            assert scenario.with_seed(seed).run().summary() == model.summary()
    return models


def npv(model):
    return model.summary()["npv"]


def consumption_ratio(model, base):
    return model.history["consumption"] / base.history["consumption"]


def test_the_star_loses_its_jobs(scenarios):
    benchmark, demand = scenarios["1-where-do-the-jobs-go"]
    assert len(set(benchmark.params.output)) == 1 and benchmark.params.rd_intensity[1] == 0.1
    early, late, productivity, star_jobs, keen_jobs = [], [], [], [], []
    for seed in [benchmark.seed, *range(100, 140)]:
        model, keen = benchmark.with_seed(seed).run(), demand.with_seed(seed).run()
        printed = benchmark.with_values({"spillover_form": "printed"}).with_seed(seed).run()
        jobs = model.by_industry("employment_share")
        assert round(jobs[0, 1], 2) == 0.19 and jobs[-1, 1] < 0.025
        star_jobs.append(jobs[-1, 1])
        assert jobs[-1, [0, 3, 4]].sum() > 0.9
        assert model.by_industry("output_share")[-1, 1] == approx(0.2, abs=0.02)
        assert printed.by_industry("employment_share")[-1, 1] < 0.03
        assert keen.by_industry("consumption_share")[-1, 1] == approx(0.5, abs=0.001)
        keen_jobs.append(keen.by_industry("employment_share")[-1, 1])
        assert npv(keen) > npv(model)
        productivity.append(model.by_industry("productivity")[-1, 1])
        early.append(model.history["gdp_growth"][1:21].mean())
        late.append(model.history["gdp_growth"][81:].mean())
    assert min(productivity) > 100
    for summary in (np.mean, lambda values: values[0]):  # over the seeds, and at the lesson's own
        assert round(summary(star_jobs), 2) == 0.01 and round(summary(keen_jobs), 2) == 0.02
        assert 0.026 < summary(early) < 0.031 and 0.017 < summary(late) < 0.023


def test_a_burst_lifts_the_level_and_a_lasting_rise_the_growth(scenarios):
    base, burst, lasting = without_luck(scenarios["2-a-burst-of-research"])
    lead = consumption_ratio(burst, base)
    assert lead[[1, 6, 100]] == approx([0.9, 1.06, 1.03], abs=0.005)
    usual, after_burst, for_good = (m.history["gdp_growth"][81:].mean() for m in (base, burst, lasting))
    assert usual - 0.0005 < after_burst < usual < for_good - 0.002
    slow_jobs = [m.by_industry("employment_share")[10:, [0, 3, 4]].sum(axis=1) for m in (base, burst)]
    assert (slow_jobs[1] > slow_jobs[0]).all()
    lead = consumption_ratio(lasting, base)
    assert np.flatnonzero(lead < 1).tolist() == list(range(1, 11))
    assert 1.45 < lead[100] < 1.5


def test_more_research_pays_only_if_it_spills_over(scenarios):
    runs = scenarios["3-too-much-research"]
    secret, secret_more, opened, opened_more = without_luck(runs)
    assert consumption_ratio(secret_more, secret)[1] == approx(0.89, abs=0.005)
    assert consumption_ratio(opened_more, opened)[1] == approx(0.89, abs=0.005)
    assert (consumption_ratio(secret_more, secret)[1:] < 1).all()
    assert npv(secret_more) / npv(secret) == approx(0.93, abs=0.005)
    assert npv(opened_more) / npv(opened) == approx(1.09, abs=0.005)
    low_tech = [m.by_industry("productivity")[-1, [0, 3, 4]] for m in (opened, opened_more)]
    assert (low_tech[1] > 1.2 * low_tech[0]).all()
    for scenario, best in ((runs[0], 10), (runs[2], 25)):
        values = [npv(scenario.with_values({"rd_intensity[2]": k / 100}).run()) for k in range(31)]
        assert np.argmax(values) == best


def test_the_laggard_is_the_better_bet(scenarios):
    base, star, laggard = without_luck(scenarios["4-back-the-laggard"])
    p = base.params
    assert (np.argmax(p.rd_productivity), np.argmin(p.rd_productivity)) == (1, 4)
    assert np.count_nonzero(p.spillover_matrix, axis=1)[[1, 4]].tolist() == [4, 0]
    assert star.params.rd_intensity[1] / p.rd_intensity[1] == approx(1.2)
    assert laggard.params.rd_intensity[4] / p.rd_intensity[4] == approx(5)
    assert 1 < npv(star) / npv(base) < 1.01
    assert npv(laggard) / npv(base) == approx(1.07, abs=0.005)
    first, last = base.by_industry("employment_share")[[0, -1], 4]
    assert round(first, 2) == 0.3 and last > 0.5


def almost_no_jobs_are_left(benchmark, demand):
    return benchmark.by_industry("employment_share")[-1, 1] < 0.03


def only_the_level_is_higher(base, burst, lasting):
    usual, after_burst = (model.history["gdp_growth"][81:].mean() for model in (base, burst))
    return consumption_ratio(burst, base)[100] > 1.01 and after_burst <= usual


def it_pays_only_in_the_open(secret, secret_more, opened, opened_more):
    return npv(secret_more) < npv(secret) and npv(opened_more) > npv(opened)


def the_laggard_does_more_good(base, star, laggard):
    return npv(laggard) - npv(base) > 2 * abs(npv(star) - npv(base))


ANSWERS = {
    "1-where-do-the-jobs-go": almost_no_jobs_are_left,
    "2-a-burst-of-research": only_the_level_is_higher,
    "3-too-much-research": it_pays_only_in_the_open,
    "4-back-the-laggard": the_laggard_does_more_good,
}


@pytest.mark.parametrize("reading", ["printed", "default"])
def test_each_answer_holds_under_just_the_readings_that_its_lesson_names(reading):
    for lesson in load_lessons(model="input_output", reading=reading):
        holds = ANSWERS[lesson.name](*(run.scenario.run() for run in lesson.runs))
        assert holds == (reading in lesson.holds_under), lesson.name

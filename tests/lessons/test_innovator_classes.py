"""Each lesson's claims, on average over many seeds and in the run that the class sees."""

from functools import cache

import numpy as np
import pytest

from innolab.experiments.studies.statistics import exceeds
from innolab.models.innovator_classes.agents import COLLABORATOR, SINGLE
from innolab.server.lesson_files import load_lessons

SEEDS = range(100, 140)


@cache
def scenarios(name):
    lesson = next(lesson for lesson in load_lessons(model="innovator_classes") if lesson.name == name)
    return [run.scenario for run in lesson.runs]


def measured(scenario):
    model = scenario.run()
    history = model.history
    return {
        **model.summary(),
        "late_share": history["top_share"][500:].mean(),
        "output_multiple": history["output"][-1] / history["output"][0],
        "credit_multiple": history["credit"][-1] / history["credit"][0],
        "final_gain": history["technology"][-1] / 0.1 - 1,
        "successes": history["single_successes"][-1] + history["collaborator_successes"][-1],
    }


def ensemble(scenario):
    """By measure, the lesson's own run and then the others."""
    runs = [measured(scenario.with_seed(seed)) for seed in (scenario.seed, *SEEDS)]
    return {name: np.array([run[name] for run in runs]) for name in runs[0]}


def seen_and_typical(values):
    return np.array([values[0], values[1:].mean()])


def times(a, b, name):
    return seen_and_typical(a[name]) / seen_and_typical(b[name])


def firms_over_time(scenario, seeds):
    for seed in seeds:
        model = scenario.with_seed(seed).build()
        model.advance(200)
        for _ in range(160):
            model.advance(5)
            yield model.world.firms.rows.copy()


def test_a_giant_by_luck():
    idle, keen = scenarios("1-a-giant-by-luck")
    none, heavy = ensemble(idle), ensemble(keen)
    assert not none["successes"].any()
    assert (none["late_share"] > 1 / 3).mean() > 0.9 and none["late_share"][0] > 1 / 3
    assert (heavy["bankruptcies"] > 2 * none["bankruptcies"]).all()
    assert (times(heavy, none, "late_share") > 1.2).all()


def test_what_drives_growth():
    baseline, barren, no_margin = map(ensemble, scenarios("2-what-drives-growth"))
    assert (baseline["output_multiple"] > 2).all() and (barren["output_multiple"] > 2).all()
    assert not barren["successes"].any()
    assert (baseline["final_gain"] < 0.01).all()
    assert (baseline["credit_multiple"] > 2).all() and (no_margin["credit_multiple"] <= 1).all()
    assert (no_margin["output_multiple"] < 1).mean() > 0.9 and no_margin["output_multiple"][0] < 1
    model = scenarios("2-what-drives-growth")[0].run()
    _, _, _, intact = zip(*model.network(1000).edges(data="intact", keys=True), strict=True)
    assert np.mean(intact) < 0.2
    assert model.history["credit"][-1] > model.history["capital"][-1] / 2


@pytest.mark.slow
def test_alone_or_together():
    alone, together, unshared = map(ensemble, scenarios("3-alone-or-together"))
    assert times(together, alone, "successes") == pytest.approx([2, 2], rel=0.15)
    assert times(unshared, alone, "technology_gain") == pytest.approx([2, 2], rel=0.15)
    assert times(together, alone, "technology_gain") == pytest.approx([5, 5], rel=0.25)
    assert (together["technology_gain"] > 3 * alone["technology_gain"]).mean() > 0.9
    assert unshared["final_gain"].mean() < 0.039 / 2  # the paper's Figure 6 ends at 0.1039


@pytest.mark.slow
def test_whom_to_fund():
    runs = scenarios("4-whom-to-fund")
    grant_pairs, grant_singles, tax_pairs, tax_singles = map(ensemble, runs)
    assert (grant_singles["technology_gain"] > grant_pairs["technology_gain"]).mean() > 0.6
    assert all(1 < ratio < 1.7 for ratio in times(grant_singles, grant_pairs, "technology_gain"))
    assert (times(grant_singles, grant_pairs, "cost") > 3).all()
    assert times(tax_pairs, tax_singles, "technology_gain") == pytest.approx([2, 2], rel=0.25)
    assert (tax_pairs["cost"] < tax_singles["cost"]).all()

    unfunded = ensemble(runs[0].with_values({"policy": "none"}))
    for run in runs[2:]:
        as_worded = ensemble(run.with_values({"eligibility": "by_rule"}))
        assert not exceeds(as_worded["technology_gain"] - unfunded["technology_gain"])


def test_whom_to_fund_finds_the_giant_among_the_singles_and_small_firms_in_pairs():
    _, grant_singles, tax_pairs, _ = scenarios("4-whom-to-fund")
    states = list(firms_over_time(grant_singles, [grant_singles.seed, 100, 101]))
    giants = np.array([firms[firms["capital"].argmax()] for firms in states])
    assert (giants["role"] == SINGLE).sum() > 2 * (giants["role"] == COLLABORATOR).sum()
    assert giants["productivity"].mean() > 1.1 * np.mean([firms["productivity"] for firms in states])
    assert giants["grant"].sum() > sum(firms["grant"].sum() for firms in states) / 2
    firms = np.concatenate(list(firms_over_time(tax_pairs, [tax_pairs.seed, 100, 101])))
    funded = firms[firms["grant"] > 0]
    assert np.median(funded["equity"]) < firms["equity"].mean() / 2
    assert np.median(funded["grant"] / funded["research"]) > 3


def sample(run, name, seeds=8):
    return np.array([measured(run.scenario.with_seed(seed))[name] for seed in SEEDS[:seeds]])


def a_giant_emerges(runs):
    return np.median(sample(runs[0], "late_share")) > 1 / 3


def only_the_bank_stops_growth(runs):
    baseline, barren, no_margin = (np.median(sample(run, "output_multiple")) for run in runs)
    return min(baseline, barren) > 1 > no_margin


def groups_gain_three_times_as_much(runs):
    alone, together = (sample(run, "technology_gain").mean() for run in runs[:2])
    return together > 3 * alone


def collaborators_leads(runs):
    """Under the grant, and under the tax."""
    gains = [sample(run, "technology_gain", 30) for run in runs]
    return gains[0] - gains[1], gains[2] - gains[3]


def the_schemes_disagree(runs):
    grant, tax = collaborators_leads(runs)
    return (exceeds(grant) and exceeds(-tax)) or (exceeds(-grant) and exceeds(tax))


ANSWERS = {
    "1-a-giant-by-luck": a_giant_emerges,
    "2-what-drives-growth": only_the_bank_stops_growth,
    "3-alone-or-together": groups_gain_three_times_as_much,
    "4-whom-to-fund": the_schemes_disagree,
}


@pytest.mark.slow
@pytest.mark.parametrize("reading", ["printed", "default", "closest"])
def test_each_answer_holds_under_just_the_readings_that_its_lesson_names(reading):
    for lesson in load_lessons(model="innovator_classes", reading=reading):
        assert ANSWERS[lesson.name](lesson.runs) == (reading in lesson.holds_under), lesson.name


@pytest.mark.slow
def test_under_the_closest_reading_the_collaborators_grant_goes_to_the_giant_and_wins():
    runs = load_lessons(model="innovator_classes", reading="closest")[3].runs
    assert all(map(exceeds, collaborators_leads(runs)))
    states = list(firms_over_time(runs[0].scenario, [1, 100, 101]))
    to_giants = sum(firms["grant"][firms["capital"].argmax()] for firms in states)
    assert to_giants > sum(firms["grant"].sum() for firms in states) / 2

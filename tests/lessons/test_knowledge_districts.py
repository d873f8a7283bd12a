"""Each districts lesson's claims, at its own seed (the first run of each list) and at many others."""

import numpy as np
import pytest

from innolab.experiments.studies.statistics import exceeds
from innolab.models.knowledge_districts.agents import ABSORPTION, ENTRY
from innolab.models.knowledge_districts.series import REGION_SERIES
from innolab.server.lesson_files import load_lessons

ONE, NONE = 0, 3


def scenarios(name, seeds):
    """For each of the lesson's runs, its scenario at `seeds` seeds."""
    lesson = next(lesson for lesson in load_lessons(model="knowledge_districts") if lesson.name == name)
    return [[run.scenario.with_seed(run.scenario.seed + n) for n in range(seeds)] for run in lesson.runs]


def played(name, seeds):
    return [[scenario.run() for scenario in runs] for runs in scenarios(name, seeds)]


def final(models, name="productivity"):
    return np.array([model.history[name][-1] for model in models])


def total(models, name):
    return np.array([model.history[name].sum() for model in models])


def regions(models):
    return np.array([final(models, name) for name in REGION_SERIES])


@pytest.mark.slow
def test_longer_patents():
    short, middle, long = played("1-longer-patents", 8)
    for models, level in [(short, 0.28), (middle, 0.25), (long, 0.19)]:
        assert final(models) == pytest.approx(level, abs=0.012)
    assert (total(long, "absorptions") < total(short, "absorptions") / 3).all()
    assert (final(long, "best_productivity") < final(short, "best_productivity")).all()
    assert (total(long, "exits") > 5 * total(short, "exits")).all()
    steps_each = total(short, "own_steps") / 1000
    frontier_gain = 200 * (final(short, "best_productivity") - 0.24)
    assert (steps_each < 3).all() and (frontier_gain > 2 * steps_each).all()
    assert (total(middle, "own_steps") < total(short, "own_steps")).all()  # the spur adds no knowledge


@pytest.mark.slow
def test_cluster_or_scatter():
    many, few = played("2-cluster-or-scatter", 16)
    assert (np.diff(regions(many)[:, 0]) > 0).all()
    assert all(exceeds(step) for step in np.diff(regions(many), axis=0))
    assert regions(many).mean(axis=1)[[ONE, NONE]] == pytest.approx([0.76, 0.97], abs=0.03)
    assert (regions(many).argmax(axis=0) == NONE).mean() > 0.9
    for model in many:
        rows = model.world.firms.rows
        region = rows[rows["region"] == ONE]
        from_centre = np.maximum(abs(region["x"] - 50), abs(region["y"] - 50))
        assert region["productivity"][from_centre <= 10].mean() > 0.9
        assert region["productivity"][from_centre >= 40].mean() < 0.6
    assert all(exceeds(*pair) for pair in zip(regions(many), regions(few), strict=True))
    assert (regions(few)[:, 0] < regions(many)[:, 0]).all()
    assert (regions(few).argmax(axis=0) != NONE).mean() > 0.4


@pytest.mark.slow
def test_no_failure():
    closing, rescued, unlimited = played("3-no-failure", 8)
    assert final(closing) == pytest.approx(0.75, abs=0.08)
    assert final(rescued) == pytest.approx(0.19, abs=0.015)
    assert (final(unlimited) > 0.98).all()
    assert not any(
        total(models, name).any() for models in (rescued, unlimited) for name in ("exits", "entries")
    )
    for models, bridged in [(closing, True), (rescued, False)]:
        for model in models:
            productivity = model.world.firms.rows["productivity"]
            assert ((productivity > 0.35) & (productivity < 0.7)).any() == bridged


def first_cycles(scenario):
    """Whether each long leap closed its firm at once, and each region's best entrant of the first wave."""
    model = scenario.build()
    rows = model.world.firms.rows
    ruined, best, leapt = [], np.zeros(4), np.zeros(len(rows), bool)
    for cycle in range(40):
        model.step()
        ruined += (~rows["is_open"][leapt]).tolist()
        leapt = (rows["action"] == ABSORPTION) & (rows["research"] > 100)
        if cycle < 20:
            entrants = rows[rows["action"] == ENTRY]
            np.maximum.at(best, entrants["region"], entrants["productivity"])
    assert model.history["wage"][1] == pytest.approx(100, abs=2)
    return np.mean(ruined), best


@pytest.mark.slow
def test_when_a_district_wins():
    cheap, costly = scenarios("4-when-a-district-wins", 100)
    cheap, costly = (regions([scenario.run() for scenario in runs]) for runs in (cheap[:40], costly))
    assert (cheap.mean(axis=1) > 0.92).all() and (cheap[:, 0] > 0.85).all()
    assert set(cheap.argmax(axis=0)) == {0, 1, 2, 3}
    assert not exceeds(cheap[ONE] - cheap[NONE])
    lead = costly[ONE] - costly[NONE]
    assert exceeds(lead) and lead.mean() == pytest.approx(0.05, abs=0.03)  # two standard errors
    assert lead[0] > np.quantile(lead, 0.8) and (lead < 0).any()
    ruined, best = zip(*map(first_cycles, scenarios("4-when-a-district-wins", 20)[1]), strict=True)
    assert min(ruined) > 0.5
    assert exceeds(np.array(best)[:, ONE], np.array(best)[:, NONE])


def rerun(run, seeds):
    return [run.scenario.with_seed(seed).run() for seed in range(1, seeds + 1)]


def shortest_patents_win(runs):
    short, *longer = (final(rerun(run, 3)) for run in runs)
    return all((short > other).all() for other in longer)


def no_district_wins(runs):
    table = regions(rerun(runs[0], 12))
    return all(exceeds(table[NONE] - other) for other in table[:NONE])


def growth_needs_failure(runs):
    closing, rescued = (np.array([m.history["productivity"][[0, -1]] for m in rerun(r, 2)]) for r in runs[:2])
    return bool((np.diff(rescued) < np.diff(closing) / 10).all())


def a_district_wins_when_copying_is_costly(runs):
    table = regions(rerun(runs[1], 100))  # its lead is a third of one run's spread
    return exceeds(table[ONE] - table[NONE])


ANSWERS = {
    "1-longer-patents": shortest_patents_win,
    "2-cluster-or-scatter": no_district_wins,
    "3-no-failure": growth_needs_failure,
    "4-when-a-district-wins": a_district_wins_when_copying_is_costly,
}


@pytest.mark.slow
@pytest.mark.parametrize("reading", ["printed", "default", "closest"])
def test_each_answer_holds_under_just_the_readings_that_its_lesson_names(reading):
    for lesson in load_lessons(model="knowledge_districts", reading=reading):
        assert ANSWERS[lesson.name](lesson.runs) == (reading in lesson.holds_under), lesson.name

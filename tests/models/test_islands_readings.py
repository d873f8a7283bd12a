"""The fitted rules of the islands' closest reading, one at a time and together."""

import math
from collections import Counter

import numpy as np
import pytest

from innolab.experiments import Scenario
from innolab.models import Islands
from innolab.models.islands.agents import log_of_sum
from innolab.models.islands.period import spread_news
from innolab.models.islands.sea import EXPLORER, IMITATOR, MINER

CLOSEST = Islands.find_reading("closest").values


def three_islands(crowds, **values):
    """Islands of productivity 1, 1 and 2 with these miners and global news; and the first miner."""
    sizes = {"n_agents": sum(crowds), "island_density": 1, "initial_extent": 1}
    model = Islands(rng=1, compiled=False, signal_decay=0, **sizes | values)
    world = model.world
    for islander, home in zip(world.islanders, np.repeat(range(3), crowds), strict=True):
        islander.island, islander.x, islander.y = home, world.islands[home].x, world.islands[home].y
    world.sea.take_census(world, model.params)
    return model, world.islanders[0]


def shares(pick, model, draws=4000):
    picks = Counter(pick(model.world, model.params, model.rng) for _ in range(draws))
    return [picks[island] / draws for island in range(3)]


def test_huge_signals_add_up_in_logs():
    assert log_of_sum(math.log(2), math.log(3)) == pytest.approx(math.log(5))
    assert log_of_sum(5000.0, 5000.0) == pytest.approx(5000 + math.log(2))
    assert log_of_sum(1.0, 5000.0) == 5000


def test_the_lottery_weighs_her_own_island_and_those_heard_by_their_signals():
    """The signals are 2, 3 and 6, and the other two islands are each heard 9 times in 22."""
    model, miner = three_islands([4, 9, 9], imitation_rule="lottery")
    one, both = 9 / 22 * 13 / 22, (9 / 22) ** 2
    second, third = one * 3 / 5 + both * 3 / 11, one * 6 / 8 + both * 6 / 11
    expected = [1 - second - third, second, third]
    assert shares(miner.pick_by_lottery, model) == pytest.approx(expected, abs=0.03)  # four standard errors


def test_the_printed_rule_takes_the_best_heard_and_never_a_worse_island():
    model, miner = three_islands([4, 9, 9])
    expected = [(13 / 22) ** 2, 13 / 22 * 9 / 22, 9 / 22]
    assert shares(miner.pick_best, model) == pytest.approx(expected, abs=0.03)
    assert shares(model.world.islanders[-1].pick_best, model, 100) == [0, 0, 1]


def test_an_explorer_weighs_a_deserted_home_by_its_productivity():
    model, explorer = three_islands([1, 0, 4], imitation_rule="lottery")
    explorer.role = EXPLORER
    model.world.sea.take_census(model.world, model.params)
    assert shares(explorer.pick_by_lottery, model) == pytest.approx([1 / 5, 0, 4 / 5], abs=0.03)


@pytest.mark.parametrize(("listens", "role"), [(False, EXPLORER), (True, IMITATOR)])
def test_explorers_follow_news_only_if_they_listen(listens, role):
    model, explorer = three_islands([1, 0, 4], explorers_listen=listens)
    explorer.role = EXPLORER
    spread_news(model.world, model.params, model.rng)
    assert explorer.role == role


@pytest.mark.parametrize(("old_news", "role"), [(False, IMITATOR), (True, MINER)])
def test_with_last_periods_news_whoever_lands_produces_before_she_listens(old_news, role):
    model, sailor = three_islands([1, 0, 200], last_periods_news=old_news, explore_probability=0)
    sailor.role, sailor.x = IMITATOR, sailor.x - 1
    model.step()
    assert sailor.role == role
    model.step()
    assert sailor.imitations == 1


@pytest.mark.parametrize(("old_news", "role"), [(False, MINER), (True, IMITATOR)])
def test_last_periods_news_still_tells_of_an_island_that_all_have_left(old_news, role):
    model, miner = three_islands([1, 0, 200], last_periods_news=old_news)
    model.world.islanders.rows["role"][1:] = EXPLORER
    spread_news(model.world, model.params, model.rng)
    assert miner.role == role


def test_a_step_out_of_the_quadrant_is_not_taken_and_lands_nowhere():
    model, explorer = three_islands([1, 0, 1], positive_quadrant=True)
    ends = set()
    for _ in range(60):
        explorer.role, explorer.x, explorer.y = EXPLORER, 0, 1  # on her island, at the western edge
        explorer.sail(model.world, model.params, model.rng)
        ends.add((explorer.x, explorer.y, explorer.role))
    assert ends == {(0, 1, EXPLORER), (0, 0, EXPLORER), (0, 2, MINER), (1, 1, MINER)}


def test_an_imitator_who_is_already_there_lands():
    model, sailor = three_islands([1, 0, 1])
    sailor.role = IMITATOR
    sailor.approach(model.world.islands[0])
    assert (sailor.x, sailor.y, sailor.role) == (0, 1, MINER)


def test_two_islands_are_compared_by_total_output_only_without_exploring():
    def signals(economy):
        model = Islands(rng=1, reading="closest", economy=economy, initial_on_first=64)
        return np.exp(model.world.islands.rows["signal"][:2])

    assert signals("two_islands") == pytest.approx([64**1.5, 2 * 36**1.5])
    assert signals("torus") == pytest.approx([8, 2 * 6])


@pytest.mark.parametrize("preset", ["baseline", "high_opportunities", "lock_in", "torus", "rationality"])
def test_compiled_and_plain_agree_under_the_closest_reading(preset):
    scenario = Scenario.of("islands", {"periods": 60}, 5, preset=preset, reading="closest")
    assert np.array_equal(scenario.run().table(), scenario.run(compiled=False).table(), equal_nan=True)


def test_the_closest_reading_agrees_with_an_independent_implementation():
    """Its log GDP in period 1000, and its miners in Figure 2b. The tolerances are three standard errors."""
    sea = Scenario.of("islands", reading="closest")
    runs = [sea.with_seed(seed).run() for seed in range(40)]
    assert np.mean([run.summary()["final_log_gdp"] for run in runs]) == pytest.approx(34.9, abs=4.5)
    assert min(run.world.islanders.rows[axis].min() for run in runs for axis in "xy") >= 0
    torus = Scenario.of("islands", {"returns_to_scale": 1.4}, preset="torus", reading="closest")
    histories = [torus.with_seed(seed).run().history for seed in range(30)]
    miners = [np.mean([h[f"{island}_island_miners"] for h in histories]) for island in ("first", "second")]
    assert miners == pytest.approx([7.1, 17.6], abs=1)


def test_every_rule_of_the_closest_reading_is_marked_where_it_acts():
    def marked(preset):
        params = Scenario.of("islands", preset=preset, reading="closest").params
        return {spec.name for spec in params.departures()}

    assert marked("baseline") | marked("lock_in") | marked("torus") == set(CLOSEST) - {"own_signal_by_chance"}
    assert marked("no_news") == {"discovery_rule", "positive_quadrant"}


@pytest.mark.parametrize(
    ("old", "new"),
    [("futile_search", "poor_seas"), ("balance", "rich_seas"), ("sedentary", "half_sedentary")],
)
def test_a_preset_that_held_a_rule_keeps_it_unless_a_reading_is_asked_for(old, new):
    assert Scenario.of("islands", preset=old) == Scenario.of(
        "islands", {"discovery_rule": "frontier"}, preset=new
    )
    assert Scenario.of("islands", preset=old, reading="printed") == Scenario.of("islands", preset=new)


def test_no_listed_preset_chooses_a_rule():
    assert not [preset.name for preset in Islands.presets if preset.listed and preset.values.keys() & CLOSEST]

"""The islands' rules one at a time, their accounts, and the paper's regimes."""

import math
from collections import Counter

import numpy as np
import pytest

from innolab.experiments.scenarios.scenario import Scenario
from innolab.models import InputError, Islands
from innolab.models.core import Change
from innolab.models.islands.agents import EXPLORER, IMITATOR, MINER, new_log_productivity
from innolab.models.islands.atlas import UNVISITED, WATER, blank_atlas, copy_entries, look_up, write
from innolab.models.islands.representative import critical_density, expected_output, stays_home


def finished(seed=1, **values):
    model = Islands(rng=seed, **values)
    model.run_model()
    return model


def preset(name, seed=1, **values):
    return Scenario.of("islands", values, seed, preset=name).run()


def known(model):
    return model.world.islands.rows[: model.world.sea.known]


# Single rules


def test_a_new_island_follows_equation_5():
    assert math.exp(new_log_productivity(7, math.log(0.5 * 40), 0.25, 2)) == pytest.approx(3 * 27.25)


def test_a_new_island_next_to_the_origin_has_a_floor_of_one():
    assert new_log_productivity(1, -math.inf, -1.7, 0) == 0


def test_a_huge_memory_is_carried_in_logs():
    assert new_log_productivity(7, 5000.0, 1.0, 1) == pytest.approx(5000 + math.log(2))


def test_a_find_has_the_mean_and_spread_of_equation_5():
    model = Islands(rng=1, breakthrough_mean=0)
    explorer = model.world.islanders[0]
    explorer.x, explorer.y, explorer.log_output = -30, 20, math.log(100)
    plain = np.exp([explorer.appraise(model.params, model.rng) for _ in range(4000)])
    jumping = model.params.updated({"breakthrough_mean": 3})
    lucky = np.exp([explorer.appraise(jumping, model.rng) for _ in range(4000)])
    # Each tolerance is about four standard errors.
    assert (plain.mean(), plain.var()) == pytest.approx((100, 1), abs=0.06)
    assert lucky.mean() == pytest.approx(400, abs=11)


def test_an_explorer_steps_to_each_neighbour_equally_often():
    model = Islands(rng=1)
    explorer, steps = model.world.islanders[0], Counter()
    for _ in range(4000):
        explorer.x = explorer.y = 0
        explorer.wander(model.params, model.rng)
        steps[explorer.x, explorer.y] += 1
    assert set(steps) == {(1, 0), (-1, 0), (0, 1), (0, -1)}
    assert all(abs(count - 1000) < 110 for count in steps.values())  # four standard errors


def test_news_is_heard_as_often_as_equation_6_says():
    model = Islands(rng=1, economy="two_islands", second_island_productivity=3, initial_on_first=40)
    miner, other = model.world.islanders[0], model.world.islands[1]
    heard = np.mean([miner.hears(other, model.params, model.rng) for _ in range(10_000)])
    assert heard == pytest.approx(0.6 * math.exp(-0.1 * 3), abs=0.02)  # four standard errors


def test_an_imitator_loses_a_period_for_each_step():
    model = Islands(
        rng=1, economy="two_islands", second_island_productivity=4, initial_on_first=1, signal_decay=0
    )
    model.run_model()
    assert model.history["imitators"].tolist() == [0, 1, 1, 1, 1, 0]


@pytest.mark.parametrize(("at_once", "steps"), [(False, 0), (True, 1)])
def test_a_new_explorer_sails_in_the_next_period_unless_told_otherwise(at_once, steps):
    model = Islands(rng=1, economy="torus", explore_probability=1, sail_at_once=at_once)
    first = model.world.islanders[0]
    model.step()
    assert first.role == EXPLORER
    assert min(first.x, 6 - first.x) + min(first.y, 6 - first.y) == steps
    assert first.log_output == pytest.approx(0.5 * math.log(65))
    assert math.isnan(model.history["log_gdp"][1])


def test_the_atlas_keeps_every_point_when_it_grows():
    points = {(x, y): (x * y) % 7 - 1 for x in range(-9, 10) for y in range(-6, 7)}
    small, large = blank_atlas(256), blank_atlas(1024)
    for (x, y), content in points.items():
        write(small, x, y, content)
    copy_entries(small, large)
    assert {point: look_up(large, *point) for point in points} == points
    assert look_up(large, 10, 0) == UNVISITED


# Accounts and geography


@pytest.mark.parametrize("name", ["baseline", "frontier", "torus", "rationality"])
def test_agents_and_output_add_up_in_every_period(name):
    model = Scenario.of("islands", seed=3, preset=name).build()
    p = model.params
    for _ in range(600):
        model.step()
        agents, islands = model.world.islanders.rows, model.world.islands.rows
        row = dict(zip(model.columns, model.table(model.period)[0], strict=True))
        miners = agents[agents["role"] == MINER]
        crowds = np.bincount(miners["island"], minlength=len(islands))
        assert np.array_equal(crowds, islands["miners"])
        assert all(np.array_equal(miners[axis], islands[axis][miners["island"]]) for axis in "xy")
        assert [row["miners"], row["explorers"], row["imitators"]] == [
            np.sum(agents["role"] == role) for role in (MINER, EXPLORER, IMITATOR)
        ]
        assert (row["colonised_islands"], row["leading_miners"]) == (np.count_nonzero(crowds), crowds.max())
        gdp = np.sum(np.exp(islands["log_productivity"]) * crowds**p.returns_to_scale)  # eq. 3
        assert np.nan_to_num(np.exp(row["log_gdp"])) == pytest.approx(gdp)
        assert np.exp(miners["log_output"]).sum() == pytest.approx(gdp)
    assert agents["discoveries"].sum() == model.summary()["discoveries"]


def test_the_first_islands_are_as_productive_as_they_are_far():
    islands = known(Islands(rng=1, island_density=1, initial_extent=4))
    assert len(islands) == 24
    assert np.exp(islands["log_productivity"]) == pytest.approx(islands["x"] + islands["y"])


def test_even_an_empty_sea_starts_with_one_island():
    assert finished(island_density=0, periods=50).history["known_islands"].tolist() == [1] * 51


def test_the_printed_map_is_drawn_once_with_the_stated_density():
    model = finished(island_density=0.2, signal_decay=math.inf, periods=3000)
    charted = model.world.atlas[model.world.atlas[:, 2] != UNVISITED]
    assert len(np.unique(charted[:, :2], axis=0)) == len(charted) > 2000
    assert np.mean(charted[:, 2] != WATER) == pytest.approx(0.2, abs=0.03)  # over three standard errors


def test_under_the_frontier_rule_every_find_lies_outside_the_islands_before_it():
    model = finished(discovery_rule="frontier")
    islands, first = known(model), int(model.history["known_islands"][0])
    assert len(islands) > first + 30
    for index in range(first, len(islands)):
        assert any(
            not islands[:index][a].min() <= islands[index][a] <= islands[:index][a].max() for a in "xy"
        )
    assert model.history["reach_x"][-1] == np.abs(islands["x"]).max()


def test_sedentary_agents_imitate_but_never_explore():
    agents = finished(sedentary_share=0.29).world.islanders.rows
    assert not agents["discoveries"][:29].any() and agents["discoveries"][29:].any()
    assert agents["imitations"][:29].all()
    model = Islands(rng=1, sedentary_share=0.29, explore_probability=1)
    model.step()
    assert model.history["explorers"][1] == 71


# The bounded economies


@pytest.mark.parametrize(("on_first", "winner", "productivity"), [(79, "second", 2), (81, "first", 1)])
def test_a_head_start_past_the_threshold_locks_in_the_worse_island(on_first, winner, productivity):
    """At α = 1.5 and s = 2 the islands pay the same when √m₀ = 2√(100 − m₀), so at m₀ = 80."""
    for seed in range(10):
        model = preset("lock_in", seed, initial_on_first=on_first, periods=300)
        assert model.stop_reason and not model.collapsed and not model.running
        assert model.history[f"{winner}_island_miners"][-1] == 100
        assert model.history["log_gdp"][-1] == pytest.approx(math.log(productivity * 100**1.5))


def test_under_figure_1s_rule_luck_decides():
    worse = [
        preset("lock_in_by_chance", seed, signal_decay=0).history["leading_island"][-1] == 1
        for seed in range(200)
    ]
    assert np.mean(worse) == pytest.approx(0.46, abs=0.14)  # four standard errors


def test_a_torus_fluctuates_below_its_ceiling():
    model = preset("torus")
    assert model.history["log_gdp"].max() <= math.log(2 * 100**1.5)
    assert model.history["log_gdp"][200:].std() > 0.05
    agents = model.world.islanders.rows
    assert model.world.sea.known == 2 and all(set(agents[axis]) <= set(range(6)) for axis in "xy")


@pytest.mark.parametrize(
    "values", [{"economy": "torus", "torus_side": 5}, {"economy": "two_islands", "n_agents": 10}]
)
def test_an_impossible_geography_is_refused(values):
    with pytest.raises(InputError, match=r"must be even|more than n_agents"):
        Islands(**values)


# The representative individual


def test_equation_14_at_figure_13s_values():
    assert critical_density(6, 5, 100) == pytest.approx(1 / 6)
    assert stays_home(Scenario.of("islands", preset="rationality").params)


def test_she_leaves_just_where_exploring_starts_to_pay():
    p = Scenario.of("islands", {"travel_cost": 6}, preset="rationality").params
    below, above, rich = (p.updated({"island_density": pi}) for pi in (1 / 6 - 1e-9, 1 / 6 + 1e-9, 0.25))
    assert stays_home(below) and not stays_home(above)
    assert expected_output(below) == 100 == pytest.approx(expected_output(above))
    assert expected_output(rich) == pytest.approx((6 * (100 + 4) - 6 * 4) / 4)


def test_net_output_is_gdp_less_the_cost_of_travel():
    history = preset("rationality", travel_cost=7, periods=200).history
    assert history["net_output"] == pytest.approx(
        (np.exp(history["log_gdp"]) - 7 * history["explorers"]) / 100
    )
    assert set(history["rational_output"]) == {100}


# Growth


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rule", "expected", "spread"), [("fixed", 0.035, 0.007), ("frontier", 0.011, 0.005)]
)
def test_baseline_growth(rule, expected, spread):
    """The expected values are an independent implementation's, over about 200 runs and rounded."""
    growth = [finished(seed, discovery_rule=rule).summary()["growth"] for seed in range(200)]
    assert np.mean(growth) == pytest.approx(expected, abs=0.0005 + 2 * spread * math.sqrt(2 / 200))
    assert np.std(growth) == pytest.approx(spread, abs=0.0015)


def test_explorers_get_lost_behind_the_frontier():
    miners = np.mean(
        [finished(seed, discovery_rule="frontier", periods=500).history["miners"] for seed in range(60)], 0
    )
    assert (miners[50], miners[500]) == pytest.approx((43, 20), abs=4)  # three standard errors


def test_ending_exploration_mid_run_ends_growth():
    model = finished(changes=[Change(200, {"explore_probability": 0})], periods=2000)
    log_gdp = model.history["log_gdp"]
    assert log_gdp[200] > log_gdp[0] + 3
    assert np.ptp(log_gdp[1800:]) < 0.1 and model.history["explorers"][-1] == 0


def test_only_the_readings_that_act_are_marked():
    marks = {p.name: [s.name for s in Islands.Params.of(p.values).departures()] for p in Islands.presets}
    assert marks["baseline"] == marks["lock_in"] == marks["rationality"] == []
    assert (marks["frontier"], marks["torus"]) == (["discovery_rule"], ["torus_side"])
    assert marks["lock_in_by_chance"] == ["own_signal_by_chance"]


def test_stored_baseline():
    """Changes only when a rule is changed on purpose."""
    history = finished(periods=300).history
    assert history["log_gdp"][[0, 100, 300]] == pytest.approx([8.2230985, 12.9023382, 16.1493244], abs=1e-6)
    assert (history["known_islands"][-1], history["miners"].sum()) == (67, 11712)

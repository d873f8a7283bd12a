"""What the live view is given to draw: bands, sliders' curves, distributions and what differs."""

from dataclasses import replace

import numpy as np
import pytest

from innolab.experiments.drawing import palette
from innolab.experiments.running.jobs import execute, run_seed
from innolab.experiments.scenarios.scenario import Scenario
from innolab.models import InputError, Islands, all_models
from innolab.models.core import Change
from innolab.models.core.views import Chart, Headline, Line
from innolab.server.live import bands, curves
from innolab.server.live.describe import describe_model, differences, find_chart, find_map
from innolab.server.live.inspector import agent_table, spreads


class Batch:
    """Runs its jobs at once, in this process, and hands them back last first."""

    cancelled, finished = False, True

    def __init__(self, jobs):
        self.jobs = jobs
        self._results = [execute(job, index) for index, job in enumerate(jobs)][::-1]

    def results(self, start=0):
        return self._results[start:]

    def cancel(self):
        pass


class Pool(list):
    def submit(self, visitor, jobs):
        self.append(Batch(jobs))
        return self[-1]


@pytest.fixture
def pool(monkeypatch):
    pool = Pool()
    for module in (bands, curves):
        monkeypatch.setattr(module, "shared_pool", lambda: pool)
    monkeypatch.setattr(bands, "RUNS", 6)
    monkeypatch.setattr(curves, "_SETTLE_SECONDS", -1)
    return pool


def histories(scenario, count):
    return [scenario.with_seed(run_seed(scenario.seed, run + 1)).run().history for run in range(count)]


def edges(lines):
    return np.quantile(lines, [0.05, 0.5, 0.95], axis=0)


def test_any_line_has_a_band_and_so_has_the_difference_seed_by_seed(pool):
    old = Scenario.of("input_output", {"periods": 12})
    new = replace(old, changes=(Change(5, {"rd_multiplier": 2.0}),))
    shown = bands.Bands("visitor")
    shown.show({0: old})
    shown.show({0: new, 7: old})
    assert len(pool) == 2  # the run that was replaced keeps its band
    ours, theirs = histories(new, 6), histories(old, 6)
    live = shown.shown[0]
    np.testing.assert_allclose(live.of("price_3"), edges([run["price_3"] for run in ours]), rtol=1e-6)
    rest = [run["output_share_2"] + run["output_share_4"] + run["output_share_5"] for run in ours]
    np.testing.assert_allclose(live.of("sum:output_share:1,3"), edges(rest), rtol=1e-6)
    ratio = live.against(shown.shown[7], "gdp", ratio=True)
    expected = edges([a["gdp"] / b["gdp"] for a, b in zip(ours, theirs, strict=True)])
    np.testing.assert_allclose(ratio, expected, rtol=1e-6)
    assert not live.against(shown.shown[7], "gdp", ratio=False)[:, :6].any()
    assert live.of("no_such_series") is None


def test_a_long_band_keeps_every_nth_period(pool, monkeypatch):
    monkeypatch.setattr(bands, "_MOST_VALUES", 250)
    scenario = Scenario.of("islands", {"periods": 30})
    band = bands.Band("visitor", scenario)
    band.update()
    assert band.every > 1
    expected = edges([run["miners"] for run in histories(scenario, 6)])[:, :: band.every]
    np.testing.assert_allclose(band.of("miners"), expected)
    np.testing.assert_allclose(band.table(["miners"])["miners"][:, :: band.every], expected)


@pytest.mark.slow
def test_curves_come_coarse_first_and_outlast_a_move_of_their_own_slider(pool):
    scenario = Scenario.of("islands", {"periods": 8, "n_agents": 10})
    shown = curves.Curves("visitor")
    shown.show(scenario, scenario.params, 0)
    assert len(pool[0].jobs) == len(shown.shown) * 3 * 2  # both ends and the middle, of every slider
    while shown.done < shown.total:
        shown.show(scenario, scenario.params, 0)
    curve = shown.shown["explore_probability"].describe("mining_share")
    there = scenario.with_values({"explore_probability": curve["at"][3]})
    runs = [there.with_seed(run_seed(1, run + 1)).run().summary() for run in range(curves.SEEDS)]
    expected = edges([run["mining_share"] for run in runs])
    np.testing.assert_allclose([curve[edge][3] for edge in ("low", "median", "high")], expected)

    shown.show(scenario, there.params, 0)
    assert [name for name, each in shown.shown.items() if each.results] == ["explore_probability"]


@pytest.mark.parametrize("kind", all_models())
def test_every_main_slider_is_tried_from_end_to_end_with_valid_values(kind):
    for spec in kind.Params.specs().values():
        if spec.main and (spec.slider or spec.stops):
            points = curves.slider_points(spec)
            ends = spec.slider[:2] if spec.slider else (spec.stops[0], spec.stops[-1])
            assert (points[0], points[-1]) == pytest.approx(ends)
            assert points == sorted(set(points))


def test_what_differs_is_named_for_each_run():
    old = Scenario.of("islands")
    branch = Scenario.of(
        "islands", changes=[Change(9, {"path_dependence": 0.7}), Change(20, {"path_dependence": 0.9})]
    )
    assert differences(branch, old) == {
        "live": "Path dependence: 0.9 from period 20",
        "pin": "Path dependence: 0.5",
    }
    assert differences(old, old.with_seed(4)) == {"live": "Seed 1", "pin": "Seed 4"}
    assert differences(old, old)["live"] == "The same settings and seed"
    closest = Islands.find_reading("closest").title
    assert differences(old.with_reading("closest"), old)["live"] == f"Reading: {closest}"
    table = Scenario.of("input_output")
    named = differences(table.with_values({"rd_intensity[2]": 0.2}), table)["live"]
    assert named.endswith(f"({table.params.members()[1]}): 0.2")


@pytest.mark.parametrize("kind", all_models())
def test_every_series_can_be_charted_under_a_name_of_its_own(kind):
    described = describe_model(kind.about.id)
    titles = [chart["title"] for chart in described["series"]]
    assert len(set(titles)) == len(kind.Series.measures()) + len(kind.member_series)
    assert all(find_chart(kind, chart["name"]).title == chart["title"] for chart in described["series"])
    assert [preset["name"] for preset in described["presets"]] == [p.name for p in kind.presets if p.listed]
    assert len(described["headlines"]) >= 3
    with pytest.raises(InputError, match="chart"):
        find_chart(kind, "series:nothing")


def test_the_technology_map_holds_a_leader_who_is_far_from_the_rest():
    model = Scenario.of("entrepreneurial_state", reading="closest").build()
    model.advance(100)
    firms = model.world.capital_firms
    leader = firms.ids[firms.rows["customers"].argmax()]
    [panel] = model.views.maps[0].draw(model).panels
    [layer] = [layer for layer in panel.layers if leader in getattr(layer, "agents", ())]
    [[x, y]] = np.column_stack([layer.x, layer.y])[layer.agents == leader]
    assert panel.x.low < x < panel.x.high
    assert panel.y.low < y < panel.y.high


def test_no_run_has_the_colour_of_a_series():
    for theme, colours in palette.RUN_COLOURS.items():
        assert len(set(colours) - set(palette.COLOURS[theme].values())) == 4


def test_a_variant_puts_its_views_in_front_and_leaves_its_parents_alone():
    mine, gdp = (
        Chart("mine", "Mine", "Agents", [Line("miners")]),
        Chart("gdp", "Output", "Log", [Line("log_gdp")]),
    )
    views = Islands.views.plus(mine, gdp, Headline("Miners", "miners"))
    assert views.charts[:2] == [mine, gdp]
    assert len(views.charts) == len(Islands.views.charts) + 1
    assert views.headlines[0].label == "Miners"
    assert mine not in Islands.views.charts


def test_a_distribution_holds_every_agents_value():
    model = Islands(rng=1)
    model.advance(20)
    name = next(spread["name"] for spread in spreads(model) if spread["name"].endswith(":role"))
    [panel] = find_map(model, name).draw(model).panels
    assert len(panel.x.names) == 3
    counts = [model.history[role][-1] for role in ("miners", "explorers", "imitators")]
    assert np.bincount(panel.layers[0].x.astype(int), minlength=3).tolist() == counts


def test_maps_and_the_table_follow_agents_who_leave_down_to_none():
    model = Islands(rng=1, n_agents=10)
    model.advance(5)
    for staying in (4, 0):
        for agent in list(model.agents)[: len(model.agents) - staying]:
            agent.remove()
        model.advance(2)
        ids = sorted(agent.unique_id for agent in model.agents)
        [panel] = model.views.maps[0].draw(model).panels
        drawn = [layer.agents for layer in panel.layers if getattr(layer, "agents", None) is not None]
        assert sorted(np.concatenate(drawn)) == ids
        assert np.isfinite([panel.x.low, panel.y.high]).all()
        table = agent_table(model, 0, 1, True, 3)
        assert sorted(row[0] for row in table["rows"]) == ids
        assert (table["page"], table["pages"]) == (0, 1)

"""Economies made from input-output tables, from one industry to the most that the model takes."""

import csv
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from innolab.experiments.scenarios.link import from_link, to_link
from innolab.experiments.scenarios.scenario import Scenario
from innolab.experiments.scenarios.scenario_file import from_toml, to_toml
from innolab.models import InputError, InputOutput
from innolab.models.core import Source
from innolab.models.core.views import Links, Points

BELGIUM = Path(__file__).parents[3] / "shared" / "io-tables" / "BEL2020ttl.csv"


def invented_table(count):
    rng = np.random.default_rng(count)
    output = rng.lognormal(8, 1, count)
    flows = rng.random((count, count)) * np.outer(output, output) / output.sum()
    return [f"Industry {i}" for i in range(count)], flows * 0.8, output


def with_high_tech(count, positions):
    ordinary, high = (InputOutput.table_profiles[kind] for kind in ("Ordinary", "High-tech"))
    return {name: [(high if i in positions else ordinary)[name] for i in range(count)] for name in ordinary}


def economy(count, high_tech=(0,)):
    values, warnings = InputOutput.values_from_table(*invented_table(count), with_high_tech(count, high_tech))
    assert not warnings
    return values


def run(values, **more):
    return Scenario.of("input_output", {**values, **more}).run()


def test_a_small_table_is_mapped_as_documented():
    assumptions = {"rd_intensity": [0.1, 0]}
    values, _ = InputOutput.values_from_table(["a", "b"], [[10, 40], [30, 20]], [100, 200], assumptions)
    assert np.array(values["input_coefficients"]) == approx(np.array([[0.09, 0.2], [0.27, 0.1]]))
    assert values["labour_coefficients"] == approx([0.54, 0.7])
    assert values["rd_labour"] == approx([6, 0])
    assert values["consumption_shares"] == values["asymptotic_shares"] == approx([0.25, 0.75])
    assert [values[name] for name in ("consumption", "labour_supply")] == approx([200, 200])
    assert values["share_adjustment"] == approx(1.334 / 200)
    assert InputOutput.table_summary(values) == (["a", "b"], [100, 200], approx([1.2 / 0.75, 1.1 / 0.75]))


@pytest.mark.parametrize("count", [1, 2, 13, 120])
def test_without_innovations_a_table_stands_still(count):
    values = economy(count)
    model = run(values, innovation_size=0)
    assert model.by_industry("price") == approx(1, rel=1e-12)
    assert model.agents.get("output") == approx(values["output"], rel=1e-12)
    assert tuple(model.agents.get("name")) == values["industries"]


def test_the_unit_of_money_does_not_matter():
    names, flows, output = invented_table(8)
    assumptions = {**with_high_tech(8, [2]), "asymptotic_shares": np.arange(1, 9)}
    small, large = (
        run(InputOutput.values_from_table(names, k * flows, k * output, assumptions)[0]) for k in (1, 1000)
    )
    assert large.history["gdp"] == approx(1000 * small.history["gdp"], rel=1e-12)
    assert small.by_industry("consumption_share")[-1] == approx(np.arange(1, 9) / 36, abs=0.001)


def test_growth_does_not_depend_on_how_finely_the_table_is_cut():
    coarse, fine = (run(economy(n, ()), expected_value=True).summary()["growth"] for n in (6, 120))
    assert fine == approx(coarse, rel=0.02)


def test_negative_final_demand_is_repaired_with_a_warning():
    values, warnings = InputOutput.values_from_table(["Ore", "Steel"], [[0, 12], [1, 10]], [10, 100])
    assert len(warnings) == 1 and "'Ore'" in warnings[0]
    assert values["consumption_shares"] == (0, 1) and values["output"][0] > 12
    assert run(values, innovation_size=0).agents.get("output") == approx(values["output"])


@pytest.mark.parametrize(
    ("flows", "output", "assumptions", "message"),
    [
        ([[1, 6], [1, 4]], [10, 10], {}, "inputs of 'b' cost as much"),
        ([[1, 0], [1, 0]], [10, 0], {}, "no output for 'b'"),
        ([[1, -1], [1, 1]], [10, 10], {}, "deliveries of 'a' are negative"),
        ([[1, 1], [1]], [10, 10], {}, "2 rows of 2 flows"),
        ([[1, 1], [1, np.nan]], [10, 10], {}, "all numbers"),
        ([[1, 1], [1, 1]], [10, 10], {"rd_intensty": [0, 0]}, "Did you mean 'rd_intensity'"),
        ([[1, 1], [1, 1]], [10, 10], {"rd_intensity": [0.1]}, "1 numbers but there are 2"),
        ([[1, 1], [1, 1]], [10, 10], {"rd_intensity": [0, 1]}, "must also produce"),
        ([[1, 1], [1, 1]], [10, 10], {"rd_elasticity": [0.5, "much"]}, "rd_elasticity cannot be"),
    ],
)
def test_an_impossible_table_is_refused(flows, output, assumptions, message):
    with pytest.raises(InputError, match=message):
        InputOutput.values_from_table(["a", "b"], flows, output, assumptions)


def test_research_parameters_of_a_table_are_marked_as_assumptions():
    def assumed(values):
        return [s.name for s in InputOutput.Params.of(values).departures() if s.source == Source.ASSUMED]

    assert assumed(economy(5)) == list(InputOutput.table_assumptions)
    assert set(InputOutput.table_profiles["Ordinary"]) <= set(InputOutput.table_assumptions)
    assert assumed({"rd_intensity[2]": 0.2}) == []


def test_files_and_links_carry_120_industries():
    scenario = Scenario.of("input_output", economy(120))
    assert from_toml(to_toml(scenario).encode()) == scenario
    assert from_link(to_link(scenario)).scenario == scenario


def test_compiled_and_plain_runs_of_a_table_are_identical():
    compiled, plain = (InputOutput(rng=1, compiled=flag, **economy(20)) for flag in (True, False))
    for model in (compiled, plain):
        model.advance(10)
    assert np.array_equal(compiled.table(), plain.table(), equal_nan=True)


def test_the_largest_economy_runs_for_as_long_as_the_limit_allows():
    values = economy(500)
    assert run(values, periods=3).history["employment"] == approx(values["labour_supply"])
    with pytest.raises(InputError, match="the most is 1000"):
        InputOutput(periods=1001, **values)


@pytest.mark.parametrize(("count", "senders"), [(1, 1), (13, 0), (120, 1), (120, 120)])
def test_maps_stay_uncluttered(count, senders):
    model = run(economy(count, range(senders)), periods=20)
    for view in model.views.maps:
        for layer in view.draw(model).panels[0].layers:
            if isinstance(layer, Links | Points):
                assert len(layer.x) <= 200 and np.isfinite([layer.x, layer.y]).all()
            if isinstance(layer, Points):
                assert sum(map(bool, layer.texts)) <= 12


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("seed", range(25))
def test_no_slider_breaks_an_economy_from_a_table(seed):
    rng, count = np.random.default_rng(seed), 15
    settings = {"periods": 500}
    for spec in InputOutput.Params.specs().values():
        if spec.slider and spec.kind != "int" and rng.random() < 0.5:
            low, high, _ = spec.slider
            settings[spec.name] = rng.choice(
                [low, high, (low + high) / 8], count if spec.kind == "vector" else None
            ).clip(low)
    model = run(economy(count), **settings)
    assert model.period == 500 or model.stop_reason
    assert np.isfinite(model.table()[1:]).all()
    for view in model.views.maps:
        scene = view.draw(model)
        assert np.isfinite([scene.scale.high, scene.panels[0].x.high]).all()


@pytest.mark.skipif(not BELGIUM.exists(), reason="the sample tables are not beside this checkout")
def test_belgium():
    header, *rows = csv.reader(BELGIUM.read_text().splitlines())
    cells = np.array([row[1:] for row in rows], float)
    output, imports = cells[-1, :50], -cells[:50, header.index("IMPO") - 1]
    flows, kept = cells[:50, :50] * (output / (output + imports))[:, None], output > 0
    values, _ = InputOutput.values_from_table(
        np.array(header[1:51])[kept], flows[kept][:, kept], output[kept]
    )
    names, _, multipliers = InputOutput.table_summary(values)
    assert len(names) == 47
    assert multipliers[:3] == approx([1.9573, 1.9005, 1.8259], abs=5e-5)
    assert values["consumption"] == approx(622_845.5, abs=0.05)
    assert 0.018 <= run(values, expected_value=True).summary()["growth"] < 0.0195

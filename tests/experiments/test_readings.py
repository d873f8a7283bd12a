"""Any preset runs under any reading, by every way in."""

import pytest

from innolab.cli.options import chosen_scenario
from innolab.experiments import Scenario, from_link, from_toml, to_link, to_toml
from innolab.models import REGISTRY, InputError, get_model


@pytest.mark.parametrize("name", ["printed", "default", "closest"])
@pytest.mark.parametrize("model", REGISTRY)
def test_python_the_command_a_link_and_the_selector_agree(model, name):
    kind = get_model(model)
    reading = kind.find_reading(name)
    assert kind(rng=1, reading=name, compiled=False).params == Scenario.of(model, reading=name).params
    for preset in kind.presets:
        scenario = Scenario.of(model, preset=preset.name, reading=name)
        assert all(scenario.params.value(key) == value for key, value in reading.under(preset.name).items())
        assert from_link(f"/{model}?preset={preset.name}&reading={name}").scenario == scenario
        assert chosen_scenario(model, preset.name, reading=name) == scenario
        assert from_link(to_link(scenario)).scenario == from_toml(to_toml(scenario).encode()) == scenario
        if preset.listed:
            assert Scenario.of(model, preset=preset.name).with_reading(name) == scenario


def test_a_reading_follows_an_experiment_whose_sliders_have_moved():
    def moved(reading):
        return Scenario.of("knowledge_districts", {"patent_duration": 50}, preset="patent", reading=reading)

    assert moved("default").with_reading("closest") == moved("closest")
    assert moved("closest").with_reading("default") == moved("default")
    own = moved("default").with_values({"absorption_threshold": 9})
    assert own.with_reading("closest").params.absorption_threshold == 9


def test_a_mix_has_no_name_and_a_misspelt_reading_is_refused():
    assert Scenario.of("islands", {"n_agents": 50}, reading="closest").reading == "closest"
    assert Scenario.of("islands", {"discovery_rule": "frontier", "n_agents": 50}).reading == ""
    with pytest.raises(InputError, match="Did you mean 'closest'"):
        from_link("/islands?reading=closet")


def test_a_link_carries_a_pinned_run_and_the_view():
    small, large = (
        Scenario.of("input_output", seed=2),
        Scenario.of("input_output", {"industries": "a,b,c,d,e"}),
    )
    for live, pin in [(small, small.with_seed(3)), (small, large), (large, small), (large, large)]:
        link = from_link(to_link(live, 7, pin=pin, view={"split": "1", "label": "a&b"}))
        assert (link.scenario, link.period, link.pin) == (live, 7, pin)
        assert link.view == {"split": "1", "label": "a&b"}

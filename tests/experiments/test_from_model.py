"""A scenario made from a model replays it, or says that it cannot."""

import warnings

import pytest

from innolab.experiments import Scenario
from innolab.models import InputError, Islands
from innolab.models.core import NoEffectWarning


def test_changed_parameters_are_replayed_and_edited_agents_are_pointed_out():
    model = Islands(rng=1)
    model.advance(3)
    model.explore_probability = 0.5
    model.advance(3)
    with warnings.catch_warnings(action="error"):
        assert Scenario.from_model(model).changes[0].values == {"explore_probability": 0.5}
    model.agents[0].remove()
    model.advance(3)
    with pytest.warns(NoEffectWarning, match="added, removed or edited"):
        Scenario.from_model(model)


def test_changes_made_by_an_own_step_are_not_made_twice():
    class Tiring(Islands):
        def step(self):
            super().step()
            self.explore_probability *= 0.8

    model = Tiring(rng=1, periods=12, explore_probability=0.9)
    model.run_model()
    assert Scenario.from_model(model).run().explore_probability == model.explore_probability


def test_editing_the_frozen_parameters_names_the_remedy():
    with pytest.raises(InputError, match=r"model\.explore_probability = "):
        Islands(rng=1).params.explore_probability = 0.9

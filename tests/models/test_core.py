"""The machinery under every model, seen through the islands."""

import math
import sys
import warnings
from fractions import Fraction

import numpy as np
import pytest

from innolab.models import InputError, Islands, get_model
from innolab.models.core import Agent, NotCompiledWarning, field
from innolab.models.islands.agents import EXPLORER, MINER, Islander

# Parameters


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"path_dependance": 0.3}, "Unknown parameter 'path_dependance'. Did you mean 'path_dependence'?"),
        ({"path_dependence": 1.5}, "path_dependence cannot be 1.5: it must be a number from 0 to 1."),
        ({"path_dependence": math.nan}, "path_dependence cannot be nan: it must be a number from 0 to 1."),
        ({"path_dependence": "high"}, "path_dependence cannot be 'high': it must be a number from 0 to 1."),
        ({"path_dependence": True}, "path_dependence cannot be True: it must be a number from 0 to 1."),
        ({"n_agents": 2.5}, "n_agents cannot be 2.5: it must be a whole number from 1 to 10000."),
        ({"n_agents": 10**9}, "n_agents cannot be 1000000000: it must be a whole number from 1 to 10000."),
        ({"discovery_rule": "near"}, "discovery_rule cannot be 'near': it must be one of fixed, frontier."),
        ({"sail_at_once": "perhaps"}, "sail_at_once cannot be 'perhaps': it must be true or false."),
        ({"periods[2]": 5}, "periods is not a list of numbers: leave out the [2]."),
    ],
)
def test_a_bad_parameter_is_refused_with_its_cause_and_remedy(values, message):
    with pytest.raises(InputError) as refusal:
        Islands(**values)
    assert str(refusal.value) == message


@pytest.mark.parametrize("value", ["a\nb" * 1000, 10**5000, [0.5] * 1000, None], ids=type)
def test_a_refusal_is_one_short_line_whatever_was_given(value):
    with pytest.raises(InputError) as refusal:
        Islands(path_dependence=value)
    assert len(str(refusal.value).splitlines()) == 1 and len(str(refusal.value)) < 120


@pytest.mark.parametrize("seed", [-1, 1.5, "one", True, 2**53])
def test_a_bad_seed_is_refused(seed):
    with pytest.raises(InputError, match="whole number from 0"):
        Islands(rng=seed)


def test_an_unknown_model_or_preset_suggests_the_nearest():
    with pytest.raises(InputError, match="Did you mean 'islands'"):
        get_model("Island")
    with pytest.raises(InputError, match="Did you mean 'lock_in'"):
        Islands.preset("lockin")


def test_values_may_be_given_as_typed():
    p = Islands.Params.of({"signal_decay": "∞", "n_agents": " 20 ", "sail_at_once": "true"})
    assert (p.signal_decay, p.n_agents, p.sail_at_once) == (math.inf, 20, True)


def test_a_refused_change_leaves_the_run_as_it_was():
    model = Islands(rng=1)
    with pytest.raises(InputError, match="n_agents cannot change during a run"):
        model.change(path_dependence=0.1, n_agents=50)
    assert (model.params.path_dependence, model.changes) == (0.5, [])


# Changing a rule


@pytest.fixture(scope="module")
def restless():
    """Runs with a subclass defined as in a notebook: after numba's first compile, and with a new method."""
    Islands(rng=1)

    class Restless(Islander):
        voyages: int = field("Voyages")

        def is_restless(self):
            return self.index < 10

        def consider_leaving(self, p, rng):
            if self.role == MINER and self.is_restless():
                self.role, self.in_harbour = EXPLORER, True
                self.voyages += 1

    return lambda **options: advanced(Islands(rng=1, agent_classes=[Restless], **options))


class UsesALibrary(Islander):
    def consider_leaving(self, p, rng):
        if self.role == MINER and Fraction(self.index, 10) < 1:
            self.role, self.in_harbour = EXPLORER, True


class ReadsTheModel(Islander):
    def consider_leaving(self, p, rng):
        if self.role == MINER and self.index < len(self.model.agents) / 10:
            self.role, self.in_harbour = EXPLORER, True


def advanced(model, periods=30):
    model.advance(periods)
    return model


def same(a, b):
    return np.array_equal(a.table(), b.table(), equal_nan=True)


@pytest.mark.slow
def test_an_overridden_rule_is_compiled_with_its_new_field_and_method(restless):
    with warnings.catch_warnings():
        warnings.simplefilter("error", NotCompiledWarning)
        model = restless()
    assert model.compiled and same(model, restless(compiled=False))
    assert model.history["explorers"][1] == model.history["explorers"].max() == 10
    assert len(model.agents.select(lambda agent: agent.voyages > 0)) == 10
    assert advanced(Islands(rng=1)).history["explorers"].max() > 10


@pytest.mark.slow
@pytest.mark.parametrize("kind", [UsesALibrary, ReadsTheModel])
def test_a_rule_that_cannot_be_compiled_runs_as_plain_python_with_a_notice(restless, kind):
    with pytest.warns(NotCompiledWarning, match="plain Python"):
        model = advanced(Islands(rng=1, agent_classes=[kind]))
    assert not model.compiled and same(model, restless(compiled=False))


@pytest.mark.slow
def test_a_rule_patched_on_the_class_acts_at_once_and_can_be_undone(monkeypatch):
    def stay(self, p, rng):
        pass

    before, model = advanced(Islands(rng=1)), Islands(rng=1)
    with monkeypatch.context() as patch:
        patch.setattr(Islander, "consider_leaving", stay)
        assert not advanced(model).history["explorers"].any()
        assert model.compiled
    assert advanced(model).history["explorers"].any()
    assert same(before, advanced(Islands(rng=1)))


def test_a_class_that_replaces_nothing_is_refused():
    class Stranger(Agent):
        pass

    with pytest.raises(InputError, match="Stranger does not replace any agent class"):
        Islands(agent_classes=[Stranger])


# Mesa's own tools, and large numbers


@pytest.mark.slow
def test_mesas_solaraviz_shows_and_steps_our_model():
    import ipyvuetify
    import ipywidgets
    import solara
    from mesa.visualization import SolaraViz, make_plot_component

    model = Islands(rng=1)
    page = SolaraViz(model, components=[make_plot_component("log_gdp")], model_params={"rng": 1})
    _, screen = solara.render(solara.AppLayout(children=[page]), handle_error=False)
    try:
        screen.find(ipyvuetify.Btn, children=["Step"]).widget.click()
        assert model.period == 1
        assert screen.find(ipywidgets.Image).widget.value
        screen.find(ipyvuetify.Btn, children=["Reset"]).widget.click()  # Mesa 3.5 passes a `scenario`
        screen.find(ipyvuetify.Btn, children=["Step"]).widget.click()
        assert model.period == 1
    finally:
        screen.close()


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("economy", ["open_sea", "lone_island"])
def test_gdp_never_overflows(economy):
    fastest = {"path_dependence": 1, "returns_to_scale": 2, "breakthrough_mean": 5, "island_density": 0.3}
    model = Islands(rng=1, economy=economy, signal_decay=0, periods=10_000, **fastest)
    model.run_model()
    history = model.history
    assert history["log_gdp"][-1] > math.log(sys.float_info.max)
    assert np.isfinite(history["log_gdp"][history["miners"] > 0]).all()
    assert not np.isinf(model.table()).any()
    assert np.isfinite(list(model.summary().values())).all()

"""What every model promises, whatever its paper."""

import gc
import pickle
import weakref

import mesa
import numpy as np
import pytest
from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from innolab.experiments.scenarios.scenario import Scenario
from innolab.models import REGISTRY, InputError, get_model
from innolab.models.core import Change
from innolab.models.core.views import Cells, Points

REQUIRED_SERIES = {
    "islands": {"log_gdp", "miners", "explorers", "imitators"},
    "knowledge_districts": {"productivity"},
    "entrepreneurial_state": {"gdp", "unemployment"},
    "innovator_classes": {"output", "bankruptcy_ratio", "equity_ratio", "technology"},
    "input_output": {"consumption", "gdp"},
}


@pytest.fixture(params=REGISTRY, scope="module")
def kind(request):
    return get_model(request.param)


def advanced(model, periods):
    model.advance(periods)
    return model


def same(a, b):
    return np.array_equal(a.table(), b.table(), equal_nan=True)


def a_change(kind):
    """The first main slider that is live, moved part of the way to the far end of its range."""
    spec = next(
        s for s in kind.Params.specs().values() if s.main and s.live and s.slider and s.kind != "vector"
    )
    far = max(spec.slider[:2], key=lambda end: abs(end - spec.default))
    return {spec.name: type(spec.default)((spec.default + far) / 2)}


@pytest.mark.slow
def test_compiled_and_plain_runs_are_identical_in_every_preset(kind):
    for preset in kind.presets:
        scenario = Scenario.of(kind.about.id, seed=5, preset=preset.name)
        periods = 40 if preset is kind.presets[0] else 12
        compiled, plain = (advanced(scenario.build(compiled=flag), periods) for flag in (True, False))
        assert compiled.compiled and not plain.compiled
        assert same(compiled, plain), preset.name


def test_step_and_advance_agree(kind):
    stepped = kind(rng=2)
    for _ in range(60):
        stepped.step()
    assert stepped.steps == stepped.period == 60
    assert same(stepped, advanced(advanced(kind(rng=2), 7), 53))


def test_the_seed_decides_the_run(kind):
    first, again, other = (advanced(kind(rng=seed), 40) for seed in (1, np.int64(1), 2))
    assert same(first, again)
    assert not same(first, other)


def test_a_pickled_model_continues_identically(kind):
    model = advanced(kind(rng=3), 20)
    copy = pickle.loads(pickle.dumps(model))
    copy.compiled = False  # the plain rules go through the agents, so this checks their links to the arrays
    copy.step()
    copy.compiled = True
    assert same(advanced(model, 20), advanced(copy, 19))
    assert len(copy.datacollector.get_model_vars_dataframe()) == 41


def test_the_data_collector_holds_every_period(kind):
    model = kind(rng=1, periods=50)
    model.run_model()
    frame = model.datacollector.get_model_vars_dataframe()
    assert isinstance(model.datacollector, mesa.DataCollector)
    assert REQUIRED_SERIES[kind.about.id] <= set(frame.columns)
    assert np.array_equal(frame.to_numpy(), model.table(), equal_nan=True)
    assert (len(frame), model.running, model.stop_reason) == (51, False, None)


def test_a_change_acts_from_the_next_period_and_replays(kind):
    values = a_change(kind)
    model = advanced(kind(rng=4), 10)
    model.change(**values)
    model.advance(60)
    unchanged = advanced(kind(rng=4), 70)
    assert np.array_equal(model.table()[:11], unchanged.table()[:11], equal_nan=True)
    assert not same(model, unchanged)
    assert same(model, advanced(kind(rng=4, changes=[Change(10, values)]), 70))


def test_agents_are_mesa_agents_with_agent_level_data(kind):
    model = advanced(kind(rng=1, collect_agents=True), 3)
    frame = model.datacollector.get_agent_vars_dataframe()
    assert len(frame) == 4 * len(model.agents) and not frame.tail(len(model.agents)).map(callable).any(
        axis=None
    )
    for agents in model.agents_by_type.values():
        agent = agents[0]
        shown = [f.name for f in agent.fields.values() if f.label and not f.length]
        assert isinstance(agent, mesa.Agent) and agent.describe() and shown
        assert agents.get(shown[0]) == agent.population.rows[shown[0]].tolist()
        assert frame.loc[(3, agent.unique_id), shown[0]] == getattr(agent, shown[0])
    assert same(model, advanced(kind(rng=1), 3))


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_mesa_batch_run(kind):
    rows = mesa.batch_run(kind, {"periods": [8, 12]}, data_collection_period=1, display_progress=False)
    assert {row["periods"] for row in rows} == {8, 12}
    assert all(set(kind.Series.measures()) <= set(row) for row in rows)
    assert len(rows) >= 20  # Mesa 3.3 leaves out each run's last period


@pytest.mark.slow
def test_a_dropped_model_is_freed(kind):
    reference = weakref.ref(advanced(kind(rng=1), 2))
    gc.collect()
    assert reference() is None


def test_every_parameter_is_fully_declared(kind):
    specs = kind.Params.specs().values()
    assert 3 <= sum(spec.main for spec in specs) <= 7
    for spec in specs:
        assert spec.label and spec.help.endswith("."), spec.name
        if spec.kind in ("int", "float", "vector", "matrix"):
            offered = spec.stops or (spec.slider or ())[:2]
            assert all(spec.valid[0] <= value <= spec.valid[1] for value in offered), spec.name


def check_views(model):
    ids = {agent.unique_id for agent in model.agents}
    before = model.rng.bit_generator.state
    for view in model.views.maps:
        for panel in view.draw(model).panels:
            assert all(np.isfinite([a.low, a.high]).all() and a.low != a.high for a in (panel.x, panel.y)), (
                view
            )
            for layer in panel.layers:
                assert isinstance(layer, Cells) or len(layer.x) == len(layer.y), (view.name, layer.label)
                if isinstance(layer, Points) and layer.agents is not None:
                    assert set(np.asarray(layer.agents).tolist()) <= ids
    assert model.rng.bit_generator.state == before


def test_views_draw_and_name_real_series(kind):
    model = kind(rng=1)
    check_views(model)
    check_views(advanced(model, 50))
    for chart in kind.views.charts:
        assert chart.members in kind.member_series if chart.members else chart.lines
        assert {line.series for line in chart.lines} | {chart.events} <= {*model.columns, ""}
    assert all(np.isfinite(value) for value in model.summary().values())


def slider_values(spec):
    if spec.kind == "choice":
        return st.sampled_from(list(spec.options))
    if spec.kind == "bool":
        return st.booleans()
    if spec.stops:
        return st.sampled_from(spec.stops)
    low, high, step = spec.slider
    notches = st.integers(0, round((high - low) / step)).map(lambda notch: min(high, low + notch * step))
    numbers = st.one_of(st.sampled_from([low, high]), notches)
    return st.tuples(*[numbers] * len(spec.default)) if spec.kind == "vector" else numbers


@pytest.mark.slow
@settings(max_examples=60, deadline=None, derandomize=True, suppress_health_check=list(HealthCheck))
@given(data=st.data())
def test_no_slider_setting_crashes_or_hides_a_nan(kind, data):
    specs = [s for s in kind.Params.specs().values() if s.slider or s.stops or s.kind in ("choice", "bool")]
    start = data.draw(st.fixed_dictionaries({}, optional={s.name: slider_values(s) for s in specs}))
    later = data.draw(st.fixed_dictionaries({}, optional={s.name: slider_values(s) for s in specs if s.live}))
    try:
        scenario = Scenario.of(kind.about.id, start, data.draw(st.integers(0, 99)), [Change(30, later)])
    except InputError:
        assume(False)  # two sliders contradict each other, which is refused with a message
    model = scenario.build()
    model.advance(min(scenario.periods, 600))
    assert model.stop_reason or model.period == min(scenario.periods, 600)
    for name, values in model.history.items():
        measure = kind.Series.measures().get(name) or kind.member_series[name.rpartition("_")[0]]
        assert not np.isinf(values).any(), name
        assert measure.gaps or not np.isnan(values).any(), name
    check_views(model)
    assert set(model.summary()) == {outcome.name for outcome in kind.outcomes}

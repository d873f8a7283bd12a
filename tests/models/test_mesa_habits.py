"""The contract with Mesa's users: each habit acts on every model, or a warning names the remedy.

Own rules run as plain Python here, to save compiling them. `test_compiler.py` compiles some.
"""

import copy
import pickle
from functools import partial

import mesa
import numpy as np
import pytest

from innolab.models import InputError, get_model
from innolab.models.core import Change, NoEffectWarning, NotCompiledWarning

pytestmark = [
    pytest.mark.filterwarnings("error::innolab.models.core.NoEffectWarning"),
    pytest.mark.filterwarnings("error::innolab.models.core.NotCompiledWarning"),
]
needs_events = pytest.mark.skipif(not hasattr(mesa.Model, "schedule_event"), reason="Mesa 3.5 has events")

# For each model: a live parameter with a far value, a field of its first agents with one, and a rule.
CASES = {
    "islands": ("explore_probability", 0.9, "role", 1, "consider_leaving"),
    "knowledge_districts": ("learning_rate", 0.5, "labour", 0.5, "learn"),
    "entrepreneurial_state": ("rd_share", 0.2, "a", 2.0, "innovate"),
    "innovator_classes": ("rd_share", 0.3, "productivity", 0.2, "set_wage"),
    "input_output": ("innovation_size", 0.01, "labour_coefficient", 0.01, "innovate"),
}


@pytest.fixture(params=CASES, scope="module")
def kind(request):
    return get_model(request.param)


def first_class(kind):
    return kind(rng=1).populations[0].kind


def stepped(model, periods=5):
    for _ in range(periods):
        model.step()
    return model


def same(a, b):
    return np.array_equal(a.table(), b.table(), equal_nan=True)


def clocks(model):
    return {model.period, model.steps, getattr(model, "time", model.period)}


def frame(model):
    return model.datacollector.get_model_vars_dataframe()


# Parameters and fields


def test_parameters_are_attributes_and_assigning_one_is_a_change(kind):
    name, value = CASES[kind.about.id][:2]
    model = stepped(kind(rng=1))
    assert all(getattr(model, name) == held for name, held in model.params.values().items())
    setattr(model, name, value)
    assert getattr(model, name) == value and model.changes == [Change(5, {name: value})]
    assert same(stepped(model), stepped(kind(rng=1, changes=model.changes), 10))
    assert not same(model, stepped(kind(rng=1), 10))
    model.params = model.initial_params
    assert model.changes[-1] == Change(10, {name: model.initial_params.value(name)})


def test_an_assignment_that_cannot_act_says_so(kind):
    name, model = CASES[kind.about.id][0], kind(rng=1)
    with pytest.raises(InputError, match="must be a number"):
        setattr(model, name, -5)
    fixed = next(s for s in kind.Params.specs().values() if not s.live and s.kind in ("int", "float"))
    with pytest.raises(InputError, match="set it at the start"):
        setattr(model, fixed.name, fixed.default * 2)
    with pytest.warns(NoEffectWarning, match=f"Did you mean '{name}'"):
        setattr(model, name + "s", 0.1)
    with pytest.raises(InputError, match="hides the parameter"):
        type("Hiding", (kind,), {name: 0.1})()
    with pytest.warns(NoEffectWarning, match="reset_rng"):
        model.seed = 2
    with pytest.warns(NoEffectWarning, match=f"set model.{name}"):
        model.agents.set(name, 0.1)
    model.steps = 7
    with pytest.warns(NoEffectWarning, match="cannot be set"):
        model.advance(1)


@pytest.mark.parametrize("early", [True, False])
def test_a_subclass_may_assign_parameters_in_its_own_init(kind, early):
    name, value = CASES[kind.about.id][:2]

    class Mine(kind):
        def __init__(self, level=0.0, rng=None):
            if early:
                setattr(self, name, level)
            super().__init__(rng=rng)
            setattr(self, name, level)
            self.running = True

    expected = kind(rng=1, **{name: value}) if early else kind(rng=1, changes=[Change(0, {name: value})])
    assert same(stepped(Mine(value, rng=1)), stepped(expected))


def test_assigning_to_a_series_warns(kind):
    model = kind(rng=1)
    name = next(name for name in model.columns if name != "consumption")
    with pytest.warns(NoEffectWarning, match=f"{name} is measured"):
        setattr(model, name, 1.0)


def test_agent_sets_read_and_write_the_economy(kind):
    field, value = CASES[kind.about.id][2:4]
    model = stepped(kind(rng=1))
    population = model.populations[0]
    agents = model.agents.select(agent_type=population.kind)
    assert agents.get("unique_id") == population.ids.tolist()
    assert agents.agg(field, max) == population.rows[field].max()
    assert sum(agents.groupby(field).count().values()) == len(population)
    assert agents.sort(field)[0] in model.agents_by_type[population.kind]
    agents.set(field, value)
    assert (population.rows[field] == value).all()
    assert not same(stepped(model), stepped(kind(rng=1), 10))


# Time


def test_all_ways_to_run_keep_the_same_clocks(kind):
    model = stepped(kind(rng=1, periods=20), 3)
    model.advance(4)
    model.step()
    assert clocks(model) == {8}
    model.run_model()
    assert clocks(model) == {20} and not model.running and same(model, stepped(kind(rng=1), 20))
    with pytest.warns(NoEffectWarning, match="raise `periods`"):
        model.running = True
    model.periods = 25
    model.run_model()
    assert clocks(model) == {25}


def test_running_false_stops_the_run_until_it_is_set_again(kind):
    class Brief(kind):
        def step(self):
            super().step()
            if self.steps == 4:
                self.running = False

    model = Brief(rng=1, periods=9)
    model.run_model()
    model.advance(2)
    assert (model.period, model.running) == (4, False) and "running" in model.stop_reason
    model.running = True
    model.run_model()
    assert (model.period, model.stop_reason) == (9, None)


def test_a_models_own_step_is_called_however_it_is_run(kind):
    class Counting(kind):
        def step(self):
            seen.append(self.steps)
            super().step()

    seen, model = [], Counting(rng=1, periods=6)
    model.step()
    model.advance(2)
    model.run_model()
    assert seen == [1, 2, 3, 4, 5, 6] and same(model, stepped(kind(rng=1), 6))

    patched, calls = kind(rng=1), []
    original = patched.step
    patched.step = lambda: calls.append(original())
    patched.advance(3)
    assert len(calls) == patched.period == 3


def test_a_step_that_forgets_the_paper_still_runs_it(kind):
    class Forgetful(kind):
        def step(self):
            pass

    model = Forgetful(rng=1, periods=3)
    with pytest.warns(NoEffectWarning, match=r"super\(\).step\(\)"):
        model.run_model()
    assert same(model, stepped(kind(rng=1), 3))


def test_a_model_steps_on_after_an_error_in_its_step(kind):
    class Stumbling(kind):
        broken = True

        def step(self):
            if self.broken:
                raise KeyError("stumble")
            super().step()

    model = Stumbling(rng=1)
    with pytest.raises(KeyError):
        model.step()
    model.broken = False
    assert clocks(stepped(model, 2)) == {2}


@pytest.mark.parametrize("also_super", [True, False])
def test_stepping_all_agents_is_one_period(kind, also_super):
    class Tutorial(kind):
        def step(self):
            self.agents.shuffle_do("step")
            if also_super:
                super().step()
            self.datacollector.collect(self)

    inside, outside = Tutorial(rng=1), kind(rng=1)
    inside.advance(3)
    outside.agents.shuffle_do("step")
    outside.agents.shuffle().do("step")
    for agents in outside.agents_by_type.values():
        agents.do("step")
    assert same(inside, stepped(kind(rng=1), 3)) and same(inside, outside) and clocks(outside) == {3}


def test_stepping_only_some_agents_warns(kind):
    with pytest.warns(NoEffectWarning, match=r"model.step\(\)"):
        kind(rng=1).agents[0].step()
    model = kind(rng=1)
    model.agents.select(at_most=1).do("step")
    with pytest.warns(NoEffectWarning, match=r"model.step\(\)"):
        model.step()


@needs_events
def test_scheduled_events_happen_however_the_model_is_run(kind):
    from mesa.time import Schedule

    name, value = CASES[kind.about.id][:2]

    def reform():
        setattr(model, name, value)

    def note():
        seen.append(model.period)

    seen, model = [], kind(rng=1, periods=30)
    model.advance(2)
    model.schedule_event(reform, at=10)
    model.schedule_recurring(note, Schedule(interval=5, start=5, count=4))
    model.run_for(2)
    model.advance(3)
    model.run_until(8)
    model.run_model()
    assert seen == [5, 10, 15, 20] and clocks(model) == {30}
    assert same(model, stepped(kind(rng=1, changes=[Change(10, {name: value})]), 30))


@needs_events
def test_a_mesa_scenario_gives_parameters_and_seed(kind):
    from mesa.experimental.scenarios import Scenario

    name, value = CASES[kind.about.id][:2]
    model = kind(scenario=Scenario(rng=3, mine="kept", **{name: value}))
    assert (model.seed, getattr(model, name), model.scenario.mine) == (3, value, "kept")


# Own agents


class Observer(mesa.Agent):
    calls = 0

    def step(self):
        self.calls += 1


@pytest.mark.parametrize("activation", [None, "before", "after", "loop"])
def test_agents_own_steps_are_called_once_a_period(kind, activation):
    class Counting(first_class(kind)):
        calls: int

        def step(self):
            super().step()
            self.calls += 1

    class Activating(kind):
        def step(self):
            if activation == "before":
                self.agents.shuffle_do("step")
            super().step()
            if activation == "after":
                self.agents.shuffle_do("step")
            if activation == "loop":
                for agent in self.agents_by_type[Counting]:
                    agent.step()

    model = (Activating if activation else kind)(rng=1, agent_classes=[Counting], compiled=False)
    observer = Observer(model)
    model.advance(2)
    model.step()
    assert set(model.agents_by_type[Counting].get("calls")) == {observer.calls} == {3}
    assert same(model, stepped(kind(rng=1), 3))


def test_plain_mesa_agents_come_and_go_beside_the_economy(kind):
    model = kind(rng=1)
    observers = Observer.create_agents(model, 2)
    assert len(set(model.agents.get("unique_id"))) == len(model.residents) + 2
    first, second = observers
    stepped(model, 2)
    first.remove()
    model.advance(2)
    assert (first.calls, second.calls) == (2, 4) and model.compiled


def test_what_an_agents_own_init_sets_is_kept(kind):
    field, value = CASES[kind.about.id][2:4]

    class Mine(first_class(kind)):
        patience: float = 3

        def __init__(self, model):
            self.diary = []
            super().__init__(model)
            setattr(self, field, value)
            self.luck = self.random.random()

    agents = kind(rng=1, agent_classes=[Mine], compiled=False).agents_by_type[Mine]
    assert set(agents.get(field)) == {value} and set(agents.get("patience")) == {3}
    assert len(set(agents.get("luck"))) == len(agents)


def test_a_rule_patched_on_one_agent_acts(kind):
    name, calls, model = CASES[kind.about.id][4], [], kind(rng=1)
    setattr(model.agents[0], name, lambda *args: calls.append(args))
    with pytest.warns(NotCompiledWarning, match=name):
        model.step()
    assert len(calls) == 1


# Chance and copies


def test_resetting_the_generators_decides_the_rest_of_the_run(kind):
    def run(reset):
        model = stepped(kind(rng=1))
        reset(model)
        return stepped(model, 30)

    first = run(lambda model: model.reset_rng(7))
    assert same(first, run(lambda model: model.reset_randomizer(7)))
    assert same(first, run(lambda model: setattr(model, "rng", np.random.default_rng(7))))
    assert not same(first, run(lambda model: model.reset_rng(8)))
    assert same(run(lambda model: model.reset_rng()), run(lambda model: model.reset_rng(1)))
    assert first.agents[0].rng is first.rng and first.agents[0].random is first.random


def test_any_seed_of_mesas_is_taken(kind):
    a, b = (kind(rng=np.random.default_rng(5)) for _ in range(2))
    assert a.seed == b.seed and a.random.random() == b.random.random() and kind(seed=4).seed == 4
    with pytest.raises(InputError, match="Two seeds"):
        kind(rng=1, seed=2)


@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda model: pickle.loads(pickle.dumps(model))])
def test_a_copy_runs_on_by_itself(kind, duplicate):
    model = stepped(kind(rng=1, collect_agents=True), 2)
    observer, places = Observer(model), [agent.pos for agent in model.space.agents]
    twin = duplicate(model)
    assert [agent.pos for agent in twin.space.agents] == places
    stepped(twin, 2)
    assert (model.period, observer.calls, twin.agents[-1].calls) == (2, 0, 2) and clocks(twin) == {4}
    assert same(twin, stepped(model, 2)) and frame(twin).equals(frame(model))


# Data


def population_size(model):
    return len(model.agents)


def scaled(agent, factor):
    return factor * agent.unique_id


@pytest.mark.parametrize("collecting", ["never", "before", "after"])
@pytest.mark.parametrize("replaced", [True, False])
def test_reporters_of_every_form_get_one_row_a_period(kind, replaced, collecting):
    field, series, agents = CASES[kind.about.id][2], kind(rng=1).columns[0], first_class(kind)

    class Reporting(kind):
        def __init__(self, **values):
            super().__init__(**values)
            reporters = {
                "name": series,
                "lambda": lambda model: model.period,
                "function": population_size,
                "partial": partial(population_size),
                "method": self.count,
                "list": [max, [1, 2]],
            }
            of_agents = {"id": "unique_id", "twice": [scaled, [2]], "now": lambda agent: agent.model.period}
            if replaced:
                by_type = {agents: {"held": field}}
                self.datacollector = mesa.DataCollector(reporters, of_agents, by_type, {"log": ["period"]})
            else:
                self.datacollector.model_reporters.update(reporters)
                self.datacollector.agent_reporters.update(of_agents)
                self.datacollector._new_agenttype_reporter(agents, "held", field)
                self.datacollector._new_table("log", ["period"])

        def count(self):
            return len(self.agents)

        def step(self):
            if collecting == "before":
                self.datacollector.collect(self)
            super().step()
            self.datacollector.add_table_row("log", {"period": self.period})
            if collecting == "after":
                self.datacollector.collect(self)

    model = Reporting(rng=1, periods=4)
    model.run_model()
    collector, count = model.datacollector, len(model.agents)
    assert frame(model)["lambda"].tolist() == [0, 1, 2, 3, 4] and (series in frame(model)) != replaced
    assert frame(model)["name"].tolist() == model.history[series].tolist()
    assert frame(model).iloc[-1][["function", "partial", "method", "list"]].tolist() == [count] * 3 + [2]
    by_agent = collector.get_agent_vars_dataframe().reset_index()
    assert len(by_agent) == 5 * count and (by_agent["Step"] == by_agent["now"]).all()
    assert (by_agent["twice"] == 2 * by_agent["id"]).all()
    by_type = collector.get_agenttype_vars_dataframe(agents)
    assert by_type.loc[4, "held"].tolist() == model.agents_by_type[agents].get(field)
    assert collector.get_table_dataframe("log")["period"].tolist() == [1, 2, 3, 4]


def test_a_reporter_added_during_a_run_starts_there(kind):
    model = stepped(kind(rng=1), 2)
    model.datacollector.collect(model)
    model.datacollector._new_model_reporter("late", "period")
    assert len(frame(model)) == 3
    model.advance(2)
    assert frame(model)["late"].fillna(-1).tolist() == [-1, -1, 2, 3, 4]
    assert np.array_equal(frame(model).drop(columns="late"), model.table(), equal_nan=True)


def test_a_reporter_may_read_what_only_step_sets(kind):
    class Late(kind):
        def step(self):
            super().step()
            self.latest = self.period

    model = Late(rng=1)
    model.datacollector = mesa.DataCollector({"latest": lambda model: model.latest})
    assert frame(stepped(model, 2))["latest"].fillna(-1).tolist() == [-1, 1, 2]


def test_batch_run_keeps_parameters_apart_from_series(kind):
    name, value = CASES[kind.about.id][:2]
    settings = {name: [value, value / 2], "periods": 6, "rng": 1}
    rows = mesa.batch_run(kind, settings, data_collection_period=1, display_progress=False)
    model, series = stepped(kind(rng=1, **{name: value})), kind(rng=1).columns[0]
    assert [row[series] for row in rows if row[name] == value][:6] == model.history[series].tolist()

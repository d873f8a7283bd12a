"""Own rules, compiled: variants, refusals, the disk cache, and never waiting."""

import os
import subprocess
import sys
import types
import warnings

import cloudpickle
import numpy as np
import pytest

from innolab.models import Islands
from innolab.models.core import NoEffectWarning, NotCompiledWarning, cache, param, program, series
from innolab.models.islands.agents import Islander

pytestmark = pytest.mark.slow

TINY = """
import math, random
from fractions import Fraction
from typing import NamedTuple
import numpy as np
from innolab.models.core import Agent, BaseParams, BaseSeries, Model, Rules, param, series

RATE = 1.0
WEIGHTS = np.ones(2)

class Tastes:
    THRIFT = 1.0

def income(scale=1.0):
    return RATE * scale * WEIGHTS[1] * Tastes.THRIFT

class Saver(Agent):
    wealth: float
    age: int

    def save(self, p, rng):
        self.wealth += income()

    def total(self):  # named like a series, which it must not hide
        return self.wealth

class Params(BaseParams):
    periods: int = param(5, "Periods", "The length of a run.", valid=(1, 100))

class Series(BaseSeries):
    total: float = series("Wealth")

class World(NamedTuple):
    savers: object

def period(world, p, rng):
    for saver in world.savers:
        saver.save(p, rng)

def measure(world, p, row):
    row.total = world.savers[0].total()

class Tiny(Model):
    Params, Series, rules = Params, Series, Rules(period, measure)

    def build(self):
        return World(self.populate(Saver, 2))
"""
RULE = "self.wealth += income()"
RULE_LINE = TINY[: TINY.index(RULE)].count("\n") + 1


@pytest.fixture
def load(tmp_path, monkeypatch):
    """Saves a model file and loads it afresh, with an empty cache of its own."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(program, "_loaded", {})

    def load(source=TINY):
        path = tmp_path / "tiny.py"
        path.write_text(source)
        module = types.ModuleType("tiny")
        exec(compile(source, str(path), "exec"), vars(module))
        return module

    return load


def wealth(model):
    model.run_model()
    return model.total


def another_process(script, folder, **settings):
    done = subprocess.run(
        [sys.executable, "-B", "-c", script], cwd=folder, env=os.environ | settings, capture_output=True
    )
    assert done.returncode == 0, done.stderr.decode()
    return done.stdout.decode().strip()


def test_constants_helpers_and_patches_act_at_once_in_a_compiled_run(load):
    tiny = load()
    model, gains = tiny.Tiny(periods=100), []
    for edit in (
        lambda: None,
        lambda: setattr(tiny, "RATE", 2.0),
        lambda: tiny.WEIGHTS.fill(3),
        lambda: setattr(tiny.Tastes, "THRIFT", 0.5),
        lambda: setattr(tiny, "income", lambda: 7.0),
    ):
        edit()
        model.step()
        gains.append(np.diff(model.history["total"])[-1])
    assert gains == [1, 2, 6, 3, 7] and model.compiled


def test_a_reloaded_file_is_compiled_again_only_if_its_rules_have_changed(load):
    assert wealth(load().Tiny()) == 5
    assert load("# A comment\n" + TINY + "UNREAD = 2\n").Tiny(compiled="when_ready").compiled
    edited = load(TINY.replace("RATE = 1.0", "RATE = 3.0"))
    assert not edited.Tiny(compiled="when_ready").compiled
    assert wealth(edited.Tiny()) == 15


def test_a_run_starts_as_plain_python_and_switches_once_a_worker_has_compiled_its_class(load, tmp_path):
    tiny = load(TINY.replace(RULE, "self.wealth += rng.normal()"))
    model = tiny.Tiny(rng=1, compiled="when_ready")
    model.advance(2)
    assert not model.compiled and model.not_compiled is None
    (tmp_path / "class").write_bytes(cloudpickle.dumps(tiny.Tiny))
    worker = "import pickle; m = pickle.load(open('class', 'rb'))(rng=1); m.run_model(); print(m.total)"
    assert float(another_process(worker, tmp_path)) == wealth(model)
    assert model.compiled


@pytest.mark.parametrize(
    ("rule", "why"),
    [
        ("self.wealth += float(Fraction(1))", "numba does not know `Fraction`"),
        ("self.wealth += len(self.model.agents) / 2", "`model` of Saver exists only in Python"),
        ("self.wealth += 1 + 0 * self.random.random()", "use the rule's `rng`"),
        ("self.wealth += 1 + 0 * random.random()", "ignores the seed"),
        ("self.wealth += 1 + 0 * np.random.rand()", "ignores the seed"),
        ("self.note = 1; self.wealth += 1", "Saver has no field `note`"),
        ("self.age = self.wealth = self.wealth + 1", "`age` holds whole numbers"),
        ("self.wealth += math.comb(1, 1)", "comb"),
        ("self.wealth += sum(1 for _ in range(1))", ""),
    ],
)
def test_a_rule_that_cannot_be_compiled_says_where_and_why_and_runs_as_plain_python(load, rule, why):
    with pytest.warns(NotCompiledWarning, match="plain Python") as caught:
        model = load(TINY.replace(RULE, rule)).Tiny()
    assert model.not_compiled.startswith(f"tiny.py, line {RULE_LINE}, in save: ")
    assert why in model.not_compiled and model.not_compiled in str(caught[0].message)
    assert len(model.not_compiled) < 200
    assert wealth(model) == 5 and not model.compiled


@pytest.mark.filterwarnings("ignore::innolab.models.core.NotCompiledWarning")
def test_a_refusal_reaches_a_model_that_does_not_wait(load):
    source = TINY.replace(RULE, "self.wealth += float(Fraction(1))")
    waiting = load(source).Tiny(compiled="when_ready")
    why = load(source).Tiny().not_compiled
    waiting.step()
    assert why and waiting.not_compiled == why


def test_a_wrong_index_in_an_own_rule_is_an_error_at_its_line(load):
    with pytest.raises(IndexError) as caught:
        load(TINY.replace(RULE, "self.wealth += WEIGHTS[self.index + 10**6]")).Tiny().step()
    assert RULE_LINE in [entry.lineno + 1 for entry in caught.traceback if entry.name == "save"]


def test_a_period_may_end_the_run(load):
    source = TINY.replace("saver.save(p, rng)", "saver.save(p, rng)\n    if saver.wealth > 2: return 7")
    model = load(source).Tiny()
    assert (wealth(model), model.compiled, model.stop_reason) == (3, True, "The period returned 7.")


def test_a_compiled_rule_can_print(load, capsys):
    source = TINY.replace(RULE, "print('saving', self.index)")
    load(source).Tiny().step()
    program._loaded.clear()
    stored = load(source).Tiny(compiled="when_ready")
    stored.step()
    assert stored.compiled and capsys.readouterr().out == "saving 0\nsaving 1\n" * 2


@pytest.mark.parametrize("damage", [lambda _: b"", lambda held: held[:-99], lambda held: held[::-1]])
def test_a_damaged_cache_is_mended(load, damage):
    load().Tiny()
    (file,) = cache.folders()[0].iterdir()
    file.write_bytes(damage(file.read_bytes()))
    program._loaded.clear()
    assert not load().Tiny(compiled="when_ready").compiled
    assert wealth(load().Tiny()) == 5 and cache.read(file.name)


def test_a_cache_that_cannot_be_written_is_kept_elsewhere(load, tmp_path, monkeypatch):
    (tmp_path / "cache").write_text("a file, where the folder should be")
    monkeypatch.setattr(cache, "_user_cache", lambda: tmp_path / "home")
    model = load().Tiny()
    assert model.compiled and wealth(model) == 5 and any((tmp_path / "home" / "innolab").iterdir())


def test_every_model_runs_without_numba(tmp_path):
    script = (
        "import sys; sys.modules['numba'] = None\n"
        "from innolab.models import all_models\n"
        "for kind in all_models():\n"
        "    model = kind(rng=1); model.advance(2); print(model.period, model.not_compiled)"
    )
    lines = another_process(script, tmp_path).splitlines()
    assert len(lines) == 5 and all(line.startswith("2 numba does not work") for line in lines)


class Cautious(Islander):
    doubts: int

    def consider_leaving(self, p, rng):
        if p.caution == 0 or rng.random() >= p.caution:
            super().consider_leaving(p, rng)
        else:
            self.doubts += 1


class Variant(Islands):
    agent_classes = [Cautious]

    class Params(Islands.Params):
        caution: float = param(0.5, "Caution", "The chance of not thinking of leaving.", valid=(0, 1))

    class Series(Islands.Series):
        doubts: float = series("Doubts so far")

        def measure(self, world, p):
            for islander in world.islanders:
                self.doubts += islander.doubts


def test_a_variant_with_its_own_rule_parameter_and_series_is_compiled():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        runs = [Variant(rng=1), Variant(rng=1, compiled=False), Variant(rng=1, caution=0), Islands(rng=1)]
        for model in runs:
            model.advance(30)
    compiled, plain, bold, stock = runs
    assert compiled.compiled and np.array_equal(compiled.table(), plain.table(), equal_nan=True)
    assert compiled.doubts == compiled.agents.agg("doubts", sum) > 1000
    assert np.array_equal(bold.history["log_gdp"], stock.history["log_gdp"]) and bold.doubts == 0


def test_a_series_that_nothing_measures_is_pointed_out():
    class Forgetful(Islands):
        class Series(Islands.Series):
            forgotten: float = series("Forgotten")

    with pytest.warns(NoEffectWarning, match="Nothing measures the series forgotten"):
        Forgetful(compiled="when_ready")

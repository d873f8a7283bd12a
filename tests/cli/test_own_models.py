"""A user's own model: in a file, in a notebook, or in an installed package."""

import csv
import io
import os
import subprocess
import sys
import textwrap
from contextlib import closing
from operator import attrgetter

import pytest

from innolab.cli.main import main
from innolab.experiments import Job, Scenario, Sweep, from_link, from_toml
from innolab.experiments.running.workers import Worker
from innolab.models import REGISTRY, InputError, Islands, get_model, load_model_file, registry
from innolab.server import reloading
from innolab.server.pages.steps import steps_of


@pytest.fixture(autouse=True)
def at_home(tmp_path, monkeypatch):
    """In a folder of its own, and leaving no model behind."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(registry, "_by_id", {})
    monkeypatch.setattr(reloading, "_watched", {})
    monkeypatch.setattr(reloading, "_SETTLE_SECONDS", -1)


@pytest.fixture
def innolab(capfd):
    def command(*words, status=0):
        with pytest.raises(SystemExit) as stop:
            main(words)
        printed = capfd.readouterr()
        assert stop.value.code == status, printed.err
        return printed.err if status else printed.out

    return command


@pytest.fixture
def mine(innolab, tmp_path):
    innolab("new", "mine", "--from", "islands")
    return tmp_path / "mine.py"


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")
    return 1 + text[: text.index(old)].count("\n")


@pytest.mark.slow
@pytest.mark.parametrize("parent", REGISTRY)
def test_a_new_variant_has_a_rule_a_parameter_and_a_series_that_act(parent, innolab):
    innolab("new", "mine", "--from", parent)
    kind, stock = load_model_file("mine.py"), get_model(parent)
    (parameter,) = kind.Params.specs().keys() - stock.Params.specs().keys()
    (series,) = kind.Series.measures().keys() - stock.Series.measures().keys()
    never, always = (kind(rng=1, compiled=False, **{parameter: value}) for value in (0, 1))
    for model in (never, always):
        model.advance(15)
    assert never.table().tobytes() != always.table().tobytes()
    assert never.history[series].any() or series == "closed_firms"
    assert kind.views.charts[0].lines[0].series == series
    assert any(each.file.startswith("mine.py") for step in steps_of(kind) for each in step.listings)


@pytest.mark.slow
def test_a_whole_new_model_goes_through_every_command(innolab, tmp_path):
    innolab("new", "my-firms")
    assert "copying" in innolab("describe", "my-firms.py")
    rows = list(csv.DictReader(io.StringIO(innolab("run", "my-firms.py", "--plot", "run.png"))))
    assert float(rows[-1]["technology"]) > 0.4
    sweep = ["sweep", "my-firms.py", "--vary", "copying=0,1", "--runs", "3"]
    assert innolab(*sweep, "--workers", "2") == innolab(*sweep, "--workers", "1")
    assert "copying" in innolab("sensitivity", "my-firms.py", "--samples", "2", "--workers", "1")
    assert "already exists" in innolab("new", "my-firms", status=2)


@pytest.mark.slow
def test_a_file_and_its_neighbour_reach_new_interpreters_and_a_cluster(innolab, tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    innolab("new", "mine")
    (tmp_path / "steps.py").write_text("STEP = 0.02\ndef step(rng):\n    return STEP * rng.random()\n")
    edit(tmp_path / "mine.py", "0.01 * rng.random()", "step(rng)")
    edit(tmp_path / "mine.py", "from typing", "from steps import step\nfrom typing")
    scenario = Scenario.of(load_model_file("mine.py"))
    for path in tmp_path.glob("*.py"):
        path.unlink()  # a cluster's machines do not have them
    monkeypatch.setattr("innolab.experiments.running.backends.can_fork", lambda: False)

    def swept(**options):
        return Sweep(scenario, {"copying": "0,0.5"}, 3).run(**options).table()["technology"].tolist()

    here = swept(workers=1)
    assert min(here) > 0.8 and swept(workers=2) == here
    settings = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=1, threads_per_worker=1, **settings) as cluster:
        assert swept(scheduler=cluster.scheduler_address) == here


@pytest.mark.slow
def test_a_worker_compiles_the_variant_and_knows_its_lines_after_the_file_has_gone(mine):
    line = edit(mine, "self.finders +=", "self.finders += 0 / (1 - p.caution) +")
    scenario = Scenario.of(load_model_file(mine), {"periods": 5})
    mine.unlink()
    jobs = [Job(scenario.with_values({"caution": value}), attrgetter("compiled")) for value in (0.5, 1)]
    with closing(Worker()) as worker:
        (good, bad), _ = worker.run(list(enumerate(jobs)))
    assert good.value is True
    assert bad.error.startswith(f"mine.py, line {line}: ZeroDivisionError")


def test_a_class_typed_into_a_notebook_is_a_model_of_its_own():
    cell = {"__name__": "__main__"}
    code = """
        from innolab.models import Islands
        from innolab.models.islands.agents import Islander
        class Homebody(Islander):
            def consider_leaving(self, p, rng):
                pass
        class StayAtHome(Islands):
            agent_classes = [Homebody]
    """
    exec(textwrap.dedent(code), cell)
    by_class = Scenario.of(cell["StayAtHome"], {"periods": 5})
    by_agents = Scenario.from_model(
        Islands(rng=1, periods=5, agent_classes=[cell["Homebody"]], compiled=False)
    )
    assert (by_class.model, by_agents.model, Islands.about.id) == (
        "stay_at_home",
        "islands_homebody",
        "islands",
    )
    for scenario in (by_class, by_agents):
        assert not scenario.with_values({"n_agents": 50}).run(compiled=False).history["explorers"].any()


def test_saving_the_file_reloads_it_and_a_mistake_keeps_the_last_version(mine):
    assert reloading.watch("mine.py") == "mine"
    old = Scenario.of("mine", {"caution": 0.9, "periods": 10})
    for right, wrong, cause in [
        ("if rng.random() >= p.caution:", "if rng.random() >= p.caution", "SyntaxError"),
        ("p.caution:", "p.cation:", "AttributeError"),
        ("[Cautious]", "[Cautios]", "NameError"),
    ]:
        line = edit(mine, right, wrong)
        assert reloading.check("mine").startswith(f"mine.py, line {line}: {cause}")
        assert get_model("mine") is old.model_class
        edit(mine, wrong, right)
    mine.write_text(mine.read_text("utf-8").replace("caution", "timidity"), "utf-8")
    assert reloading.check("mine") == ""
    new, note = old.reloaded()
    assert (dict(new.values), note) == ({"periods": 10}, "The new version does not take caution.")
    assert old.params.caution == 0.9 and new.params.timidity == 0.5


def test_links_and_scenarios_never_load_code(tmp_path):
    (tmp_path / "mine.py").write_text("open('ran', 'w').close()")
    for name in ("mine", "mine.py"):
        with pytest.raises(InputError, match="Unknown model"):
            from_link(f"/{name}?v=1")
        with pytest.raises(InputError, match=r"Unknown model.*needs its \.py file"):
            from_toml(f'model = "{name}"'.encode())
    assert not (tmp_path / "ran").exists()


def test_bad_files_and_names_are_refused_with_a_remedy(innolab, mine, tmp_path):
    assert "write mine.py" in innolab("describe", "mine", status=2)
    assert "innolab new other" in innolab("describe", "other.py", status=2)
    assert "would hide the module mesa" in innolab("new", "mesa", status=2)
    assert "is taken" in innolab("new", "islands", status=2)
    assert "Did you mean 'islands'" in innolab("new", "other", "--from", "islnds", status=2)
    (tmp_path / "empty.py").write_text("x = 1")
    assert "holds no model" in innolab("describe", "empty.py", status=2)
    mine.write_text(mine.read_text("utf-8") + "\nclass Other(Islands):\n    pass\n", "utf-16", newline="\r\n")
    assert "mine.py:Other" in innolab("describe", "mine.py", status=2)
    assert "caution" in innolab("describe", "mine.py:Mine")


@pytest.mark.slow
def test_an_installed_package_registers_a_model(mine, tmp_path):
    (info := tmp_path / "lab-1.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: lab\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[innolab.models]\ncareful = mine:Mine\nbroken = missing:Model\n")
    done = subprocess.run(
        [sys.executable, "-c", "from innolab.cli.main import main; main()", "list"],
        env={**os.environ, "PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert "careful" in done.stdout and "islands" in done.stdout
    assert "broken cannot be loaded" in done.stderr

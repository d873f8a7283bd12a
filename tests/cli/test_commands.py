"""The commands, called in this process."""

import io
import json
import shlex

import numpy as np
import pandas as pd
import pyarrow.parquet
import pytest

from innolab.cli.main import main
from innolab.experiments.scenarios.scenario import Scenario
from innolab.experiments.scenarios.scenario_file import from_toml, to_toml
from innolab.models import REGISTRY, Islands, get_model
from innolab.models.core import Change
from innolab.server.pages.experiment_plan import SCENARIO_FILE, YOURS, Plan, Row


@pytest.fixture
def innolab(tmp_path, monkeypatch, capsys):
    """Runs a command line in an empty folder, and returns what it printed to each stream."""
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setattr("innolab.experiments.running.runner.usable_cores", lambda: 1)

    def call(line, status=0):
        with pytest.raises(SystemExit) as stop:
            main(shlex.split(line))
        printed = capsys.readouterr()
        assert stop.value.code == status, printed.err
        return printed

    return call


def read(text):
    return pd.read_csv(io.BytesIO(text.encode()), engine="pyarrow")  # which reads every digit


def files(tmp_path):
    """matplotlib keeps its list of fonts in the cache, if this is the first test to draw."""
    paths = (path for path in tmp_path.rglob("*") if path.parent.name != "matplotlib")
    return sorted(path.name for path in paths if path.is_file())


def test_no_command_means_serve(innolab, monkeypatch):
    calls = []
    monkeypatch.setattr("innolab.server.launch.serve", lambda host, port, **more: calls.append((port, more)))
    innolab("")
    innolab("--port 9000 --no-browser")
    assert [(port, more["open_browser"]) for port, more in calls] == [(None, True), (9000, False)]


def test_list_names_every_model(innolab):
    assert [about["id"] for about in json.loads(innolab("list --json").out)] == list(REGISTRY)
    assert {line.split(" ")[0] for line in innolab("list").out.splitlines()} >= set(REGISTRY)


@pytest.mark.parametrize("model_id", REGISTRY)
def test_describe_gives_every_parameter_as_text_and_as_strict_json(innolab, model_id):
    model, text = get_model(model_id), innolab(f"describe {model_id}").out
    data = json.loads(innolab(f"describe {model_id} --json").out, parse_constant=pytest.fail)
    defaults = {each["name"]: each["default"] for each in data["parameters"]}
    assert list(defaults) == list(model.Params.specs()) and model.Params.of(defaults).changed() == {}
    assert all(f"\n{name} " in text for name in [*defaults, *(preset.name for preset in model.presets)])


def test_run_prints_the_models_numbers_and_marks_what_is_fitted(innolab, tmp_path):
    printed = innolab("run islands --preset frontier --set path_dependence=0.3 --seed 7 --periods 20")
    model = Islands(rng=7, discovery_rule="frontier", path_dependence=0.3, periods=20)
    model.run_model()
    assert printed.out.startswith(",".join(["run", "seed", "period", *model.columns]) + "\n0,7,0,")
    np.testing.assert_array_equal(read(printed.out).iloc[:, 3:], model.table())
    assert printed.err == "Fitted: discovery_rule.\n"
    assert files(tmp_path) == []


def test_a_run_of_an_ensemble_is_reproduced_by_its_seed(innolab, tmp_path):
    last = read(innolab("run islands --periods 10 --runs 3").out).query("run == 2")
    alone = read(innolab(f"run islands --periods 10 --seed {last['seed'].iloc[0]}").out)
    np.testing.assert_array_equal(last.iloc[:, 1:], alone.iloc[:, 1:])
    assert files(tmp_path) == []


def test_saved_results_carry_the_scenario_that_makes_them_again(innolab, tmp_path):
    scenario = Scenario.of("islands", {"periods": 15}, 4, [Change(5, {"signal_decay": "inf"})])
    (tmp_path / "work/mine.toml").write_text(to_toml(scenario))
    innolab("run --scenario mine.toml --runs 2 --out a.csv")
    innolab("run --scenario a.csv.toml --runs 2 --out b.parquet --runs-out c.parquet --plot d.svg")
    assert files(tmp_path) == ["a.csv", "a.csv.toml", "b.parquet", "c.parquet", "d.svg", "mine.toml"]
    np.testing.assert_array_equal(read((tmp_path / "work/a.csv").read_text()), pd.read_parquet("b.parquet"))
    metadata = pyarrow.parquet.read_schema("b.parquet").metadata
    assert from_toml(metadata[b"innolab.scenario"]) == scenario
    assert innolab("--version").out == f"innolab {metadata[b'innolab.version'].decode()}\n"
    assert pd.read_parquet("c.parquet")["status"].tolist() == ["finished"] * 2


def test_nothing_is_overwritten_unasked(innolab, tmp_path):
    table, companion = tmp_path / "work/a.csv", tmp_path / "work/a.csv.toml"
    table.write_text("mine")
    assert "--force" in innolab("run islands --periods 5 --out a.csv", 2).err
    assert table.read_text() == "mine"
    innolab("run islands --periods 5 --out a.csv --force")
    table.unlink()
    innolab("run islands --periods 6 --out a.csv")  # our own companion file is no obstacle
    table.unlink()
    companion.write_text(companion.read_text().replace("seed = 1", "seed = 2"))
    assert "a.csv.toml" in innolab("run islands --periods 6 --out a.csv", 2).err


def test_a_run_that_raises_is_reported_and_the_rest_are_kept(innolab, monkeypatch):
    summary = Islands.summary
    monkeypatch.setattr(Islands, "summary", lambda model: 1 / 0 if model.seed == 1 else summary(model))
    printed = innolab("run islands --periods 5 --runs 3", status=1)
    assert read(printed.out)["run"].unique().tolist() == [1, 2]
    assert "1 of 3 runs failed: ZeroDivisionError" in printed.err


def test_a_table_can_be_run_and_swept(innolab, tmp_path):
    (tmp_path / "work/table.csv").write_text(
        ",Farms,Mills,Shops,Final demand,Total\nFarms,10,30,5,55,100\nMills,20,40,30,110,200\n"
        "Shops,5,20,15,110,150\nValue added,65,110,100,,\nOutput,100,200,150,,\n"
    )
    innolab("run input_output --table table.csv --periods 5 --out a.csv")
    assert from_toml((tmp_path / "work/a.csv.toml").read_bytes()).params.members() == (
        "Farms",
        "Mills",
        "Shops",
    )
    printed = innolab(
        "sweep input_output --table table.csv --periods 5 --runs 1 --vary rd_intensity[2]=0,0.01"
    )
    assert read(printed.out)["npv"].nunique() == 2 and "Mills" in printed.err


@pytest.mark.parametrize(
    "entries",
    [
        {
            "swept": (Row("path_dependence", ("0", " 1", "2")), Row("signal_decay", ("0, inf",))),
            "sweep_runs": "2",
        },
        {"kind": "compare", "others": frozenset({YOURS, "frontier"}), "compare_runs": "2"},
        {"kind": "sensitivity", "samples": "2"},
    ],
)
@pytest.mark.parametrize("changes", [[], [Change(3, {"island_density": 0.3})]])
def test_the_dashboards_command_line_gives_its_numbers(innolab, tmp_path, entries, changes):
    scenario = Scenario.of("islands", {"n_agents": 30, "returns_to_scale": 1.2}, 5, changes)
    plan = Plan(**{**vars(Plan.first(scenario)), **entries, "periods": "10"})
    if changes:
        (tmp_path / "work" / SCENARIO_FILE).write_text(to_toml(scenario))
    printed = innolab(plan.command(scenario).removeprefix("innolab").partition("--out")[0])
    study = plan.study(scenario).run(workers=1)
    ours = (study.summary() if plan.kind == "sensitivity" else study.table()).select_dtypes("number")
    np.testing.assert_array_equal(read(printed.out)[ours.columns], ours)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("rnu islands", "rnu"),
        ("run", "Name a model"),
        ("describe", "MODEL"),
        ("run ilands", "Did you mean 'islands'?"),
        ("run islands --sed 1", "--sed"),
        ("run islands --seed", "--seed"),
        ("run islands --seed -1", "whole number from 0"),
        ("run islands --seed 1.5", "whole number from 0"),
        ("run islands --runs many", "--runs"),
        ("run islands --runs 0", "from 1 to 1,000,000"),
        ("run islands --runs 99999999999", "from 1 to 1,000,000"),
        ("run islands --periods 99999999999", "periods cannot be"),
        ("run islands --workers 0", "workers"),
        ("run islands --set path_dependence", "NAME=VALUE"),
        ("run islands --set path_dependance=1", "Did you mean 'path_dependence'?"),
        ("run islands --set path_dependence=2", "from 0 to 1"),
        ("run islands --preset fronteer", "Did you mean 'frontier'?"),
        ("run islands --series gdp", "Unknown series"),
        ("run islands --sheet x", "--table"),
        ("run --scenario missing.toml", "missing.toml"),
        ("run islands --runs 999999 --out missing/a.csv", "does not exist"),
        ("run islands --runs 999999 --out .", "folder"),
        ("run islands --runs 999999 --out a.xlsx", ".parquet"),
        ("run islands --runs 999999 --plot a.jpg", ".svg"),
        ("run islands --out a.csv --runs-out a.csv", "same file"),
        ("sweep islands", "--vary"),
        ("sweep islands --vary n_agents --vary n_agents", "twice"),
        ("sweep islands --vary n_agents --outcome groth", "Did you mean 'growth'?"),
        ("sweep islands --preset torus --vary torus_side=5,7 --out a.csv", "must be even"),
        ("compare islands baseline", "needs a baseline and"),
        ("sensitivity islands --method fast", "morris"),
        ("sensitivity islands --samples 1", "samples"),
        ("sensitivity islands --vary path_dependence=1:1", "would not vary"),
    ],
)
def test_bad_input_gets_one_line_and_leaves_nothing(innolab, tmp_path, line, message):
    printed = innolab(line, status=2)
    assert printed.out == "" and printed.err.count("\n") == 1 and message in printed.err
    assert files(tmp_path) == []


def test_a_grouped_seed_is_shown_as_it_was_read(innolab):
    printed = innolab("run islands --seed 1.234 --periods 1")
    assert "'1.234' was read as 1234" in printed.err and set(read(printed.out)["seed"]) == {1234}

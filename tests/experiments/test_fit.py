"""Fit: that it finds known answers, and says so when there is none, or more than one."""

import pickle

import numpy as np
import pytest

from innolab.cli.main import main
from innolab.experiments.running.jobs import Result
from innolab.experiments.scenarios.scenario import Scenario
from innolab.experiments.scenarios.scenario_file import read_scenario
from innolab.experiments.studies.ensemble import Ensemble
from innolab.experiments.studies.findings import finalists, findings
from innolab.experiments.studies.fit import Fit
from innolab.experiments.studies.goals import Goal
from innolab.experiments.studies.sweep import Sweep
from innolab.models import InputError

SHORT = Scenario.of("islands", {"periods": 30})
A, B = "path_dependence", "island_density"
PLANE = {A: "0:1", B: "0:1"}


def solve(study, function, noise=0.0, collapses=lambda values: False):
    """Drive a fit with known outcomes in place of the model's, telling each round in two parts."""
    while jobs := study.ask():
        results = []
        for index, job in enumerate(jobs[: len(jobs) // 2 + 1]):
            values = job.scenario.values
            luck = noise * np.random.default_rng(job.scenario.seed).standard_normal() if noise else 0
            found = {name: value + luck for name, value in function(values).items()}
            results.append(Result(index, found, "It broke." * collapses(values), collapses(values)))
        study.tell(reversed(results))
    return study


def hill(values):
    a, b = values[A], values[B]
    return {"growth": 1 - (a - 0.7) ** 2 - (b - 0.6) ** 2, "volatility": a + b}


def test_the_top_of_a_hill_is_found_within_the_budget():
    study = solve(Fit(SHORT, PLANE, maximise="growth", budget=400, runs=2), hill)
    assert study.best_values == pytest.approx({A: 0.7, B: 0.6}, abs=0.02)
    assert study.total == study.done == len(study.table()) <= 400
    assert findings(study, "growth").rows[0][:2] == ["GDP growth a period", "100%"]
    assert pickle.loads(pickle.dumps(study)).best == study.best


def test_a_dask_cluster_finds_the_same():
    distributed = pytest.importorskip("distributed")
    settings = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    here, there = (Fit(SHORT, PLANE, maximise="growth", budget=120, runs=2) for _ in range(2))
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, processes=False, **settings) as cluster:
        there.run(scheduler=cluster.scheduler_address)
        assert cluster.scheduler.n_tasks > 1
    assert there.table().equals(here.run(workers=1).table()) and there.best == here.best


def test_a_limit_moves_the_answer_to_its_edge_and_holds_on_fresh_seeds():
    study = Fit(SHORT, PLANE, maximise="growth", subject_to="volatility <= 0,9", runs=5, budget=1500)
    solve(study, hill, noise=0.002)
    assert study.best_values == pytest.approx({A: 0.5, B: 0.4}, abs=0.03)
    assert study.attained()["verdict"].tolist() == ["", "met"]
    seeds = study.table().groupby("stage")["seed"].agg(set)
    assert len(seeds["search"]) == 5 and len(seeds["fresh"]) >= 25
    assert not seeds["fresh"] & (seeds["search"] | seeds["race"])
    growth = study.summary().query("verdict == 'best' and outcome == 'growth'").iloc[0]
    assert growth["low"] < growth["mean"] < growth["high"] and growth["runs"] == len(seeds["fresh"])


def test_the_best_use_of_a_tight_limit_is_found_in_a_corner_of_the_ranges():
    names = ["rd_subsidy", "investment_discount", "transfer_share", "public_firm_share", "lab_share"]

    def returns(values):
        """The first pays at once, and the last pays more, but only in earnest."""
        x = np.array([values.get(name, 0) for name in names]) / 0.2
        return {"growth": x[0] + 40 * max(x[4] - 0.06, 0), "policy_cost": x.sum()}

    aims = {"maximise": "growth", "subject_to": "policy_cost <= 0.1", "runs": 1, "budget": 400}
    for seed in range(3):
        study = Fit(Scenario.of("entrepreneurial_state", seed=seed), dict.fromkeys(names, "0:0.2"), **aims)
        assert solve(study, returns).best_values["lab_share"] > 0.016


def test_whole_numbers_lists_and_switches_are_searched():
    def cost(values):
        off = abs(values["n_agents"] - 137) / 100 + abs(np.log10(values["signal_decay"]))
        return {"growth": off + values["own_signal_by_chance"]}

    vary = {"n_agents": "10:300", "signal_decay": [0.01, 0.1, 1, 10], "own_signal_by_chance": None}
    study = solve(Fit(SHORT, vary, minimise="growth", budget=300, runs=1), cost)
    assert study.best_values == {"n_agents": 137, "signal_decay": 1, "own_signal_by_chance": False}


def test_a_few_settings_are_all_tried_once():
    study = solve(Fit(SHORT, {A: [0.1, 0.7, 0.9], B: [0.6, 1]}, maximise="growth", runs=1), hill)
    assert study.best_values == {A: 0.7, B: 0.6} and (study.table()["stage"] == "search").sum() == 6


def test_an_idle_parameter_and_a_ridge_are_not_passed_off_as_answers():
    def loose(function):
        study = solve(Fit(SHORT, PLANE, targets={"growth": 0.9}, budget=400, runs=2), function)
        assert study.attained()["verdict"][0] == "met" and finalists(study).rows[1][0] == "As well"
        return [f.name for f in study.factors if f"{f.label} is not pinned down" in " ".join(study.notes())]

    assert loose(lambda values: {"growth": 3 * values[A]}) == [B]
    assert loose(lambda values: {"growth": values[A] + values[B]}) == [A, B]


@pytest.mark.parametrize(
    ("aims", "verdict", "words"),
    [
        ({"targets": ["growth=2"]}, "out of reach", "is unreachable"),
        ({"maximise": "growth", "subject_to": "volatility>=2.5"}, "out of reach", "is unreachable"),
        ({"targets": {"growth": 1, "volatility": 0.5}}, "missed", "together with the other goals"),
    ],
)
def test_what_cannot_be_reached_is_said_to_be_so(aims, verdict, words):
    study = solve(Fit(SHORT, PLANE, budget=200, runs=2, **aims), hill)
    assert verdict in study.attained()["verdict"].tolist()
    assert words in study.notes()[0] and words in study.best_file()


def test_a_setting_cannot_win_by_ruining_its_runs():
    study = Fit(SHORT, {A: "0:1"}, maximise="growth", budget=100, runs=1)
    solve(study, lambda values: {"growth": values[A]}, collapses=lambda values: values[A] > 0.8)
    assert 0.77 < study.best_values[A] <= 0.8


def test_targets_span_scenarios_as_levels_and_ratios():
    def level(values):
        return {"own": values[A] * (1 + values[B] * (values.get("n_agents") == 50))}

    goals = [Goal("own", "=", 0.4), Goal("own", "=", 1.25, under="policy", over="")]
    policy = {"policy": SHORT.with_values({"n_agents": 50})}
    study = solve(Fit(SHORT, PLANE, targets=goals, scenarios=policy, measure=len, budget=800, runs=2), level)
    assert study.best_values == pytest.approx({A: 0.4, B: 0.25}, abs=0.01)


@pytest.mark.parametrize(
    ("aims", "message"),
    [
        ({}, "what to aim for"),
        ({"maximise": "growth", "minimise": "volatility"}, "in one way"),
        ({"maximise": "grwoth"}, "Did you mean 'growth'"),
        ({"targets": ["growth<=1"]}, "value to reach"),
        ({"targets": ["growth=1", "growth=2"]}, "two targets"),
        ({"targets": ["growth=lots"]}, "must be a number"),
        ({"maximise": "growth", "subject_to": "volatility"}, "Cannot read"),
        ({"maximise": "growth", "budget": 20}, "too small"),
        ({"targets": [Goal("growth", "=", 1, under="other")]}, "Unknown scenario"),
    ],
)
def test_bad_fits_are_refused(aims, message):
    with pytest.raises(InputError, match=message):
        Fit(SHORT, PLANE, **aims)


@pytest.mark.slow
def test_known_parameters_are_recovered_from_the_models_own_output():
    truth = {"explore_probability": 0.3, B: 0.22}
    start = Scenario.of("islands", {"periods": 60})
    made = Ensemble(start.with_values(truth).with_seed(99), runs=100).run(workers=1).summary()
    targets = made.set_index("outcome")["mean"][["mining_share", "discoveries"]].to_dict()
    study = Fit(start, dict.fromkeys(truth, "0.02:0.6"), targets=targets, budget=1200).run(workers=1)
    # The means of 10 to 40 runs are off by about 3%, and both outcomes move by less than their causes.
    assert study.best_values == pytest.approx(truth, rel=0.2)


@pytest.mark.slow
def test_the_optimum_of_a_fine_sweep_is_found():
    start = Scenario.of("input_output", {"periods": 60})
    means = Sweep(start, {"rd_multiplier": "0:6:61"}, runs=3).run(workers=1).means(["npv"])
    top = means.loc[means["mean"].idxmax()]
    study = Fit(start, {"rd_multiplier": "0:6"}, maximise="npv", budget=200, runs=3).run(workers=1)
    found = Sweep(start, {"rd_multiplier": [study.best_values["rd_multiplier"]]}, runs=3).run(workers=1)
    assert 0 < top["rd_multiplier"] < 6
    gain = top["mean"] - means["mean"].min()
    assert found.means(["npv"])["mean"][0] > top["mean"] - 0.03 * gain


def test_the_command_resumes_and_writes_a_scenario(tmp_path, capsys, monkeypatch):
    out = tmp_path / "best.toml"
    words = f"fit islands --periods 20 --vary {B}=0,05:0,5 --maximise discoveries --budget 60 --workers 1"
    words = [*words.split(), "--subject-to", "mining_share>=200%", "--out", str(out)]
    record, ran, run = Fit.record, [], Scenario.run
    monkeypatch.setattr(Scenario, "run", lambda self, **options: ran.append(self) or run(self, **options))

    def interrupted(self, result):
        if result.index == 25:
            raise KeyboardInterrupt
        record(self, result)

    with monkeypatch.context() as patch, pytest.raises(SystemExit, match="130"):
        patch.setattr(Fit, "record", interrupted)
        main(words)
    with pytest.raises(SystemExit, match="0"):
        main(words)
    said, again = capsys.readouterr().err, [(*one.values.items(), one.seed) for one in ran]
    assert len(again) == len(set(again)) > 25
    assert all(text in said for text in ("was read as 0.05", "Resuming", "fresh seeds", "is unreachable"))
    goals = {"maximise": "discoveries", "subject_to": "mining_share>=2"}
    whole = Fit(SHORT.with_values({"periods": 20}), {B: "0.05:0.5"}, **goals, budget=60).run(workers=1)
    assert read_scenario(out) == whole.best and list(tmp_path.iterdir()) == [out]

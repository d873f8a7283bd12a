"""Ensembles, sweeps, comparisons and sensitivity analyses: their designs, statistics and figures."""

import codecs
import io
import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from innolab.cli.main import main
from innolab.experiments import from_link, to_toml
from innolab.experiments.drawing import to_bytes
from innolab.experiments.drawing.text import show_number
from innolab.experiments.running.jobs import Result
from innolab.experiments.scenarios.scenario import Scenario
from innolab.experiments.studies.comparison import Comparison
from innolab.experiments.studies.ensemble import Ensemble
from innolab.experiments.studies.factors import grid_factor, leading, range_factor
from innolab.experiments.studies.findings import findings
from innolab.experiments.studies.runs import runs_behind
from innolab.experiments.studies.sensitivity import Sensitivity
from innolab.experiments.studies.statistics import band, mean_interval
from innolab.experiments.studies.sweep import Sweep
from innolab.models import REGISTRY, InputError
from innolab.models.core import Change

SHORT = Scenario.of("islands", {"periods": 30})


def fill(study, function, collapses=lambda job: False):
    """Answer every job with a known function of its settings and seed, in place of the model."""
    names = [outcome.name for outcome in study.scenario.model_class.outcomes]
    for index, job in enumerate(study.jobs()):
        value = dict.fromkeys(names, function(job.scenario.values, job.scenario.seed))
        study.record(Result(index, value, "It broke." if collapses(job) else None, collapses(job)))
    return study


def texts(figure):
    to_bytes(figure, "svg")
    return " ".join(
        " ".join(text.get_text().split()) for text in figure.findobj(lambda a: hasattr(a, "get_text"))
    )


@pytest.mark.parametrize(
    ("name", "given", "values"),
    [
        ("path_dependence", "0:0.3:4", (0, 0.1, 0.2, 0.3)),
        ("path_dependence", "1:0:3", (1, 0.5, 0)),
        ("path_dependence", np.array([0.5, 0.25]), (0.5, 0.25)),
        ("n_agents", "1:3:9", (1, 2, 3)),
        ("signal_decay", " 0, 1 ,∞", (0, 1, math.inf)),
        ("discovery_rule", None, ("fixed", "frontier")),
        ("own_signal_by_chance", "True,off", (True, False)),
    ],
)
def test_values_to_sweep_are_read(name, given, values):
    assert grid_factor(SHORT.params, name, given).values == values


@pytest.mark.parametrize(
    ("vary", "runs", "message"),
    [
        ({"path_dependance": None}, 1, "Did you mean 'path_dependence'"),
        ({"path_dependence": "0:2:3"}, 1, "from 0 to 1"),
        ({"path_dependence": "0:1:0"}, 1, "points"),
        ({"path_dependence": "0:1:99999999999"}, 1, "points"),
        ({"path_dependence": "0:1:2:3"}, 1, "START:STOP:COUNT"),
        ({"path_dependence": "nan"}, 1, "a number"),
        ({"path_dependence": ""}, 1, "a number"),
        ({"n_agents": "1.5,2"}, 1, "whole number"),
        ({"signal_decay": "0:inf:3"}, 1, "endless"),
        ({"discovery_rule": "0:1:2"}, 1, "fixed,frontier"),
        ({"path_dependence": "0:1:200", "island_density": "0:1:200"}, 1, "40,000 points"),
        ({"path_dependence": "0:1:2000"}, 1000, "2,000,000 runs"),
        ({"path_dependence": None}, 0, "runs"),
        ({}, 1, "one or two"),
    ],
)
def test_bad_sweeps_are_refused(vary, runs, message):
    with pytest.raises(InputError, match=message):
        Sweep(SHORT, vary, runs)


@pytest.mark.parametrize("model_id", REGISTRY)
def test_every_parameter_has_a_default_range_and_the_leading_ones_are_valid(model_id):
    scenario = Scenario.of(model_id)
    params = scenario.params
    for name in leading(params):
        assert len(range_factor(params, name, None).values) != 1
    study = Sweep(scenario, {leading(params)[0]: None})
    for point in range(study.points):
        assert study.scenario_at(point).params.periods == params.periods


def test_one_element_of_a_list_can_be_swept():
    scenario = Scenario.of("input_output", {"periods": 10})
    table = Sweep(scenario, {"rd_intensity[2]": [0.02]}, runs=1).run().table()
    assert table["npv"][0] == scenario.with_values({"rd_intensity[2]": 0.02}).run().summary()["npv"]
    for name, message in (("rd_intensity", r"such as rd_intensity\[1\]"), ("rd_intensity[99]", "not exist")):
        with pytest.raises(InputError, match=message):
            Sweep(scenario, {name: "0:0.1:2"})


def test_a_row_of_a_sweep_is_reproduced_by_its_settings_and_seed():
    vary = {"path_dependence": "0:1:2", "discovery_rule": None}
    study = Sweep(SHORT, vary, runs=3).run(workers=1)
    table = study.table()
    assert len(table) == 12 and table["seed"].nunique() == 3
    for row in table.to_dict("records"):
        alone = SHORT.with_values({name: row[name] for name in vary}).with_seed(row["seed"]).run()
        assert alone.summary()["growth"] == row["growth"]
    assert "Fitted: Where islands are found." in texts(study.figure())


def test_invalid_points_are_reported_and_the_rest_run():
    torus = Scenario.of("islands", {"periods": 10}, preset="torus")
    study = Sweep(torus, {"torus_side": [4, 5]}, runs=2).run(workers=1)
    assert study.table()["status"].tolist() == ["finished"] * 2 + ["invalid"] * 2
    assert study.notes() == ["2 of 4 runs had invalid settings: torus_side cannot be 5: it must be even."]
    assert "Invalid settings" in texts(study.figure())


def test_collapsed_runs_are_counted_and_left_out_of_means():
    study = Sweep(
        Scenario.of("input_output"), {"rd_multiplier": [1, 2], "innovation_size": "0:0.01:2"}, runs=4
    )
    fill(study, lambda values, seed: float(seed == 1), lambda job: job.scenario.seed == 1)
    summary = study.summary().set_index("outcome")
    assert summary.loc["npv", ["mean", "runs", "collapsed"]].values.tolist() == [[0, 3, 1]] * 4
    assert summary.loc["collapsed", "mean"].tolist() == [0.25] * 4
    assert study.notes() == ["4 of 16 runs collapsed: It broke."]
    assert findings(study, "npv").rows[0][-1] == "3 (1 collapsed)"
    assert "Runs collapsed here" in texts(study.figure())


def test_a_sweep_says_when_its_parameter_cannot_act():
    assert "no effect" in Sweep(SHORT, {"torus_side": [4, 6]}).notes()[0]
    changed = Scenario.of("islands", changes=[Change(5, {"path_dependence": 0.1})])
    assert "only until period 5" in Sweep(changed, {"path_dependence": None}).notes()[0]


def test_intervals_are_students_and_wilsons():
    found = mean_interval(np.array([[1, 2, 6, np.nan], [3, *[np.nan] * 3]]))
    assert [found["low"][0], found["high"][0]] == pytest.approx(
        stats.ttest_1samp([1, 2, 6], 0).confidence_interval()
    )
    assert found["mean"][1] == 3 and np.isnan(found["low"][1])
    share = mean_interval(np.zeros((1, 20)), shares=True)
    assert share["high"][0] == pytest.approx(
        stats.binomtest(0, 20).proportion_ci(method="wilson").high, rel=1e-4
    )


def test_a_comparison_pairs_runs_by_seed():
    hostile = "=cmd|$x^{$"
    study = Comparison({"Base": SHORT, hostile: SHORT.with_values({"n_agents": 103}).with_seed(9)}, runs=10)
    fill(study, lambda values, seed: seed % 1000 + values.get("n_agents", 100))
    row = study.summary().iloc[1]
    assert row["high"] - row["low"] > 100
    assert row[["difference", "difference_low", "difference_high", "pairs"]].tolist() == [3, 3, 3, 10]
    assert hostile in texts(study.figure())
    saved = pd.read_csv(io.BytesIO(study.to_bytes(study.summary(), "csv")))
    assert saved["setting"][1] == "'" + hostile and "n_agents=103" in saved["scenario"][1]


def test_an_ensemble_holds_each_seeds_own_series():
    study = Ensemble(SHORT, runs=3)
    series = study.series(workers=1)
    assert list(series.columns[:4]) == ["run", "seed", "period", "log_gdp"]
    for (_, seed), rows in series.groupby(["run", "seed"]):
        np.testing.assert_array_equal(rows.iloc[:, 3:], SHORT.with_seed(seed).run().table())
    assert "band of 3 runs" in texts(study.figure())
    assert "Runs" in texts(study.figure("growth"))


def test_numbers_are_shown_to_three_digits():
    cases = {-0.0: "0", 1234.5: "1,234", -0.012345: "−0.0123", 2.5e9: "2.5e9", math.nan: "–"}
    assert {value: show_number(value) for value in cases} == cases
    assert show_number(0.035, percent=True) == "3.50%"


def test_the_band_is_numpys_over_the_runs_that_reach_each_period():
    runs = np.random.default_rng(1).random((9, 2, 5))
    ragged = [run[:, : 5 - number % 3] for number, run in enumerate(runs)]
    for run, short in zip(runs, ragged, strict=True):
        run[:, short.shape[1] :] = np.nan
    np.testing.assert_allclose(band(ragged), np.nanquantile(runs, [0.05, 0.5, 0.95], axis=0))


def test_a_saved_table_opens_right_in_excel_and_in_programs(tmp_path):
    def as_excel(path):  # it takes a file without the mark to be in the system's code page
        data = path.read_bytes()
        return data.decode("utf-8-sig" if data.startswith(codecs.BOM_UTF8) else "cp1252", "replace")

    for name in ("φ élevé", "Plain"):
        study, path = (
            fill(Comparison({"Base": SHORT, name: SHORT}, 2), lambda *_: 1),
            tmp_path / f"{len(name)}.csv",
        )
        study.save(study.summary(), path)
        assert name in as_excel(path) and pd.read_csv(path)["setting"][1] == name
        assert study.to_bytes(study.summary(), "csv").startswith(b"setting,")  # what a pipe gets
    assert path.read_bytes().startswith(b"setting,")


def test_a_sweep_is_refined_between_a_points_neighbours():
    study = Sweep(SHORT, {"path_dependence": "0:1:5", "signal_decay": "0,1,inf"})
    assert study.around(7) == {"path_dependence": "0.25:0.75:5", "signal_decay": "0:1:5"}
    assert study.around(2) == {"path_dependence": "0:0.25:5", "signal_decay": "1:1:5"}
    assert Sweep(SHORT, {"n_agents": "1,2,3", "discovery_rule": None}).around(2) is None


def test_the_runs_behind_a_point_name_the_best_the_worst_and_a_collapse():
    study = Sweep(Scenario.of("input_output"), {"rd_multiplier": [1, 2]}, runs=6)
    seeds = [study.seed_at(0, run) for run in range(6)]
    fill(
        study, lambda values, seed: [9, 3, 5, 1, 4, 2][seeds.index(seed)], lambda job: job.scenario.seed == 1
    )
    diagram, notable = runs_behind(study, 1, "npv")
    assert notable == {
        "Best: 5.00": (1, 2),
        "Median: 3.00": (1, 1),
        "Worst: 1.00": (1, 3),
        "One that collapsed": (1, 0),
    }
    assert diagram.marks[0].picks == [9, 11, 7, 10, 8]
    assert runs_behind(study, 1, "collapsed").notable["Worst: 100%"] == (1, 0)


def noise(seed):
    return np.random.default_rng(seed).random()


KINDS = {  # each with a term whose rise over its range is 1
    "path_dependence": ("0.2:0.7", lambda value: 2 * value),
    "n_agents": ("10:13", lambda value: -value / 3),
    "periods": ("10:110", lambda value: value / 100),
    "signal_decay": ("0,1,2,5,10,20,100", lambda value: value / 100),
    "own_signal_by_chance": ("true,false", float),
    "discovery_rule": ("fixed,frontier", lambda value: float(value == "frontier")),
}


def all_kinds(method, samples, luck):
    study = Sensitivity(SHORT, {name: given for name, (given, _) in KINDS.items()}, method, samples)
    return fill(study, lambda values, seed: luck(seed) + sum(f(values[n]) for n, (_, f) in KINDS.items()))


def test_morris_gives_every_kind_of_factor_its_rise_over_its_range():
    study = all_kinds("morris", 4, lambda seed: 0)
    found = study.indices("growth")
    assert found["mu"].tolist() == pytest.approx([1, -1, 1, 1, 1, 1, 0])
    assert found["mu_star"].tolist() == pytest.approx([1, 1, 1, 1, 1, 1, 0])
    assert found["sigma"].tolist() == pytest.approx([0] * 7, abs=1e-9)
    assert set(study.table()["signal_decay"]) == {0, 1, 2, 5, 10, 20, 100}
    assert (
        "takes 4 samples"
        in Sensitivity(SHORT, {"signal_decay": KINDS["signal_decay"][0]}, samples=3).notes()[0]
    )


def test_morris_gives_luck_the_mean_gap_between_two_seeds():
    found = all_kinds("morris", 400, noise).indices("growth")
    # Two uniform draws are 1/3 apart on average, which 400 pairs estimate to 0.012.
    assert found["mu_star"].tolist() == pytest.approx([1] * 6 + [1 / 3], abs=0.035)


def test_morris_shows_an_interaction_as_spread():
    study = Sensitivity(SHORT, {"path_dependence": "0:1", "own_signal_by_chance": None}, samples=400)
    found = fill(study, lambda v, _: v["path_dependence"] * (2 * v["own_signal_by_chance"] - 1)).indices(
        "growth"
    )
    assert found.loc[0, ["mu_star", "mu", "sigma"]].tolist() == pytest.approx([1, 0, 1], abs=0.15)


@pytest.mark.parametrize("model_id", REGISTRY)
def test_a_default_screening_tries_the_models_own_values(model_id):
    study = Sensitivity(Scenario.of(model_id))
    tried, params = study.settings(), study.scenario.params
    for factor in study.factors:
        assert {params.value(factor.name), *factor.values} <= set(tried[factor.name]), factor.name


def test_sobol_gives_every_kind_of_factor_and_luck_its_share_of_the_variance():
    study = all_kinds("sobol", 1024, noise)
    whole_numbers = [np.var(np.linspace(0, 1, count)) for count in (4, 101)]
    variances = np.array(
        [1 / 12, *whole_numbers, np.var([0, 1, 2, 5, 10, 20, 100]) / 1e4, 1 / 4, 1 / 4, 1 / 12]
    )
    found = study.indices("growth")
    for key in ("first", "total"):  # luck is the least exact, with a standard error of about 0.012
        assert found[key].tolist() == pytest.approx(variances / variances.sum(), abs=0.03)
    assert "Luck (the seed)" in texts(study.figure())


def test_sensitivity_leaves_out_samples_with_a_collapse_and_says_so():
    study = Sensitivity(Scenario.of("input_output"), {"rd_multiplier": "0:3"}, samples=20)
    assert study.indices("npv")["mu_star"].isna().all()
    fill(
        study,
        lambda values, seed: values["rd_multiplier"],
        lambda job: job.scenario.values["rd_multiplier"] == 3,
    )
    found = study.indices("npv")
    assert 2 <= found["samples"][0] < 20 and found["mu_star"][0] == pytest.approx(3)
    assert f"{20 - found['samples'][0]} of 20 samples" in study.notes()[-1]
    assert study.indices("collapsed")["samples"][0] == 20


def test_each_compared_setting_has_its_own_reading_and_a_mix_is_pointed_out(tmp_path, capsys):
    file, out = tmp_path / "my run.toml", tmp_path / "means.csv"
    file.write_text(to_toml(Scenario.of("islands", {"n_agents": 40}, reading="closest")), encoding="utf-8")
    settings = [str(file), "no_news", "no_news reading=default path_dependence=0,25", "closest", "defaults"]
    options = ["--runs=1", "--periods=5", "--workers=1", f"--out={out}"]
    with pytest.raises(SystemExit, match="0"):
        main(["compare", "islands", *settings, *options])
    ran = [from_link(link).scenario for link in pd.read_csv(out)["scenario"]]
    assert [each.reading for each in ran] == ["closest", "default", "default", "closest", "default"]
    assert ran[2].values["path_dependence"] == 0.25
    assert "follow different readings" in capsys.readouterr().err


def test_a_list_of_decimal_commas_is_not_taken_for_one_with_repeats():
    scenario = Scenario.of("islands")
    with pytest.raises(InputError, match=r"could mean 0, 1, 0 and 5, or 0\.1 and 0\.5"):
        Sweep(scenario, {"signal_decay": "0,1,0,5"})
    for name, text, values in [
        ("signal_decay", "0,1,2,5", (0, 1, 2, 5)),
        ("n_agents", "15,15,25,35", (15, 25, 35)),
    ]:
        assert Sweep(scenario, {name: text}).factors[0].values == values

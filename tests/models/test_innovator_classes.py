"""Whole runs of the innovator classes: accounts, expected figures, endings, policies and the map."""

import numpy as np
import pytest

from innolab.experiments.studies.statistics import exceeds, fit_laplace, fit_power_law
from innolab.models import InnovatorClasses
from innolab.models.core import Change
from innolab.models.core.views import Links
from innolab.models.innovator_classes.agents import Firm
from innolab.models.innovator_classes.network import MEMORY


def run(seed=1, **values):
    model = InnovatorClasses(rng=seed, **values)
    model.run_model()
    return model


def outcomes(name, runs=30, **values):
    return np.array([run(seed, **values).summary()[name] for seed in range(runs)])


def assert_near(sample, expected, rounding, their_runs=100):
    """Within three standard errors of the gap between two samples of runs, plus the figure's rounding."""
    error = np.std(sample, ddof=1) * np.sqrt(1 / len(sample) + 1 / their_runs)
    assert abs(np.mean(sample) - expected) < 3 * error + rounding, (np.mean(sample), expected)


@pytest.mark.parametrize(
    "values", [{}, {"policy": "all", "funding_rule": "tax", "capital_requirement": 0.05}]
)
def test_the_accounts_balance_in_every_period(values):
    model = InnovatorClasses(rng=2, **values)
    p, firms, bank, state = model.params, model.world.firms.rows, model.world.bank, model.world.state
    for _ in range(1000):
        before, bank_equity, revenue = firms.copy(), bank.equity, state.revenue
        model.step()
        opening = np.where(before["failed"], p.entrant_equity, before["equity"])
        own_rd = p.rd_share * np.where(before["failed"], 0, np.maximum(before["profit"], 0))
        retained = firms["profit"] - p.rd_share * np.maximum(firms["profit"], 0)
        q = p.cost_markup * firms["interest_rate"] + firms["wage"]
        wanted = (firms["productivity"] - q) / (firms["productivity"] * q) + opening / (2 * q)
        interest = firms["interest_rate"] @ firms["loan"]
        bad_debt = -np.minimum(firms["equity"], 0).sum()
        tax = p.levies_tax * p.tax_rate / (1 - p.tax_rate) * np.maximum(firms["profit"], 0).sum()
        pairs = [
            (firms["capital"], firms["loan"] + opening),
            (firms["capital"], wanted),  # eq. 11: the credit market clears
            (firms["equity"], opening + retained),
            (firms["research"], own_rd),
            (firms["loan"].sum(), bank_equity / p.capital_requirement),
            (firms["loan"].sum(), bank.deposits + bank_equity),
            (
                bank.equity - bank_equity,
                p.deposit_markdown * interest * (1 - p.capital_requirement) - bad_debt,
            ),
            (firms["grant"].sum(), revenue),
            (state.revenue, tax),
        ]
        for number, (left, right) in enumerate(pairs):
            assert np.abs(left - right).max() < 1e-9, (model.period, number)


def test_the_series_describe_the_firms():
    model = run(rd_share=0.5, policy="all")
    firms, last = model.world.firms.rows, {name: values[-1] for name, values in model.history.items()}
    ratio, failed = firms["opening_equity"] / firms["capital"], firms[firms["failed"]]
    expected = {
        "output": firms["productivity"] @ firms["capital"],
        "technology": firms["productivity"].mean(),
        "technology_sd": firms["productivity"].std(),
        "equity_ratio": ratio.mean(),
        "equity_ratio_sd": ratio.std(),
        "equity_growth": firms["equity"].sum() / model.history["equity"][-2] - 1,
        "bankruptcy_ratio": len(failed) / 100,
        "largest_failure": failed["opening_equity"].max(),
        "public_spending": firms["research"].sum(),
    }
    assert {name: last[name] for name in expected} == pytest.approx(expected)
    assert last["singles"] + last["collaborators"] + last["imitators"] == (firms["research"] > 0).sum()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rd_share", "expected"),
    [
        (0.05, [0.0183, 0.192, 0.0184, 0.0163, 0.1906, 0.0171, 0.0023, 0.0006, 0.0033]),
        (0.10, [0.0199, 0.200, 0.0208, 0.0179, 0.1873, 0.0170, 0.0035, 0.0011, 0.0047]),
        (0.15, [0.0220, 0.211, 0.0232, 0.0196, 0.1844, 0.0170, 0.0046, 0.0016, 0.0056]),
        (0.20, [0.0240, 0.221, 0.0259, 0.0214, 0.1815, 0.0169, 0.0053, 0.0022, 0.0065]),
    ],
)
def test_table_1_agrees_with_an_independent_implementation(rd_share, expected):
    rows = []
    for seed in range(30):
        h = {name: values[1:] for name, values in run(seed, rd_share=rd_share).history.items()}
        together = np.diff(h["collaborator_successes"], prepend=0) / 100
        growth, failures = h["equity_growth"], h["bankruptcy_ratio"]
        over_firms = h["equity_ratio"], h["equity_ratio_sd"], h["technology_sd"] / h["technology"]
        moments = growth.mean(), growth.std(), failures.mean(), failures.std()
        rows.append([*moments, *map(np.mean, over_firms), together.mean(), together.std()])
    for sample, value in zip(np.transpose(rows), expected, strict=True):
        assert_near(sample, value, 0.00005)


def test_sizes_follow_a_power_law_and_growth_has_the_expected_spread():
    models = [run(seed) for seed in range(30)]
    assert_near([fit_power_law(m.world.firms.rows["equity"]).exponent for m in models], 1.79, 0.005, 30)
    assert_near([fit_laplace(m.history["equity_growth"]).scale for m in models], 0.17, 0.005, 30)
    assert_near([np.log(m.history["output"][-1]) for m in models], 4.95, 0.005, 30)


@pytest.mark.parametrize(
    ("classes", "expected"),
    [("single", 0.1005), ("collaborative", 0.1032), ("single_and_collaborative", 0.102)],
)
def test_the_class_experiment(classes, expected):
    late = [run(seed, classes=classes).history["technology"][-100:].mean() for seed in range(20)]
    assert_near(late, expected, 0.00005, 20)


@pytest.mark.parametrize(
    ("policy", "growth", "cost"),
    [
        ("none", 0.030, 0),
        ("all", 0.034, 0.17),
        ("single_and_collaborative", 0.033, 0.15),
        ("single", 0.033, 0.11),
        ("collaborative", 0.031, 0.02),
    ],
)
def test_the_matching_grant(policy, growth, cost):
    summaries = [run(seed, rd_share=0.5, policy=policy).summary() for seed in range(20)]
    assert_near([s["growth"] for s in summaries], growth, 0.0005, 20)
    assert_near([s["cost"] for s in summaries], cost, 0.005, 20)


@pytest.mark.slow
@pytest.mark.parametrize("reading", [{"eligibility": "this_period"}, {"grant_effect": "binding"}])
def test_two_readings_of_the_tax_favour_collaborators(reading):
    pairs, singles = (
        outcomes("growth", 50, rd_share=0.5, funding_rule="tax", policy=policy, **reading)
        for policy in ("collaborative", "single")
    )
    assert exceeds(pairs - singles)


def test_a_policy_starts_and_stops_mid_run():
    changes = [Change(100, {"policy": "all", "funding_rule": "tax"}), Change(200, {"policy": "none"})]
    history = run(changes=changes, periods=300).history
    assert np.flatnonzero(history["tax_revenue"]).tolist() == list(range(101, 201))
    assert np.flatnonzero(history["public_spending"]).tolist() == list(range(102, 201))


def test_a_seed_gives_the_same_prices_under_every_policy():
    plain, funded = run(periods=200), run(periods=200, policy="all", classes="collaborative")
    assert plain.rng.bit_generator.state == funded.rng.bit_generator.state
    assert plain.history["technology"][-1] != funded.history["technology"][-1]


def test_bad_debt_can_ruin_the_bank():
    # Productivity this high makes a bad price cost more than a firm's equity.
    model = run(capital_requirement=0.005, bankruptcy_cost=0.001, initial_productivity=1)
    assert model.collapsed and "bank" in model.stop_reason
    assert model.world.bank.equity <= 0 < model.history["bank_equity"].min()


def test_runaway_growth_stops_before_it_overflows():
    model = run(step_max=0.2)
    assert model.collapsed and "fed on itself" in model.stop_reason
    assert np.nanmax(model.history["output"]) < 1e30


@pytest.mark.parametrize(
    "values",
    [
        {"n_firms": 1},
        {"exit_equity": 0, "rd_share": 1, "capital_requirement": 1, "periods": 20_000, "n_firms": 5},
        {"group_size": 1000, "single_band": 0, "collaborator_band": 1},
        {"policy": "all", "funding_rule": "tax", "tax_rate": 1, "rd_effectiveness": 1000, "step_max": 1},
    ],
)
def test_settings_beyond_the_sliders_still_run_and_draw(values):
    model = run(**values)
    assert model.stop_reason or model.period == model.params.periods
    assert not np.isinf(model.table()).any() and np.isfinite(model.history["output"]).all()
    for view in model.views.maps:
        for layer in view.draw(model).panels[0].layers:
            assert np.isfinite(np.asarray([layer.x, layer.y], np.float32)).all()


def test_a_link_lingers_and_fades():
    model = InnovatorClasses(rng=1)
    while not model.network().number_of_edges():
        model.step()
    model.change(rd_effectiveness=0)
    opacities = []
    for _ in range(MEMORY + 1):
        layers = model.views.maps[0].draw(model).panels[0].layers
        links = [layer for layer in layers if isinstance(layer, Links) and np.ndim(layer.width)]
        opacities.append(max((layer.opacity for layer in links if len(layer.x)), default=0))
        model.step()
    assert opacities == sorted(opacities, reverse=True) and len(set(opacities)) > 4
    assert opacities[-2] > opacities[-1] == 0 == model.network().number_of_edges()


def test_an_overridden_rule_takes_effect():
    class Copycat(Firm):
        def imitate(self, world, p, rng):
            self.productivity = max(firm.opening_productivity for firm in world.firms)

    copying = run(periods=60, compiled=False, agent_classes=[Copycat])
    assert copying.history["technology"][-1] > 1.01 * run(periods=60).history["technology"][-1]


def test_the_stored_baseline():
    history = run(periods=100).history
    found = [history[name][-1] for name in ("output", "equity", "bank_equity", "collaborator_successes")]
    assert found == pytest.approx([42.87465814185868, 68.7288555690456, 27.47829231735601, 24], rel=1e-9)


@pytest.mark.parametrize("reading", ["printed", "closest"])
def test_compiled_and_plain_agree_under_the_other_readings(reading):
    values = {"policy": "collaborative", "collaborator_band": 0.6, "rd_effectiveness": 10, "periods": 60}
    fast, slow = (run(reading=reading, compiled=flag, **values) for flag in (True, False))
    assert np.array_equal(fast.table(), slow.table(), equal_nan=True)
    assert fast.history["public_spending"].any()


def test_the_closest_reading_agrees_with_an_independent_implementation():
    together = [np.diff(run(seed, reading="closest").history["collaborator_successes"]) for seed in range(20)]
    assert_near(np.mean(together, axis=1) / 100, 0.0018, 0.00005)
    assert_near(np.std(together, axis=1) / 100, 0.0084, 0.00005)
    for policy, cost in [("collaborative", 0.133), ("single", 0.012)]:
        assert_near(outcomes("cost", 20, reading="closest", rd_share=0.5, policy=policy), cost, 0.0005)

"""Whole runs of the K+S economy: its accounts, its known behaviour and its endings."""

from functools import cache

import networkx as nx
import numpy as np
import pytest

from innolab.experiments.scenarios.scenario import Scenario
from innolab.models import EntrepreneurialState
from innolab.models.core import Source
from innolab.models.entrepreneurial_state.period import NO_JOBS, OFF_THE_SCALE, ONLY_RESEARCH
from innolab.models.entrepreneurial_state.presets import WITHOUT_ADDITIONS, policy

EVERYTHING = policy("I+II+III+IV+V") | {"wage_tax": 0.03, "private_radicals": True}


def run(seed=1, **values):
    model = EntrepreneurialState(rng=seed, **values)
    model.run_model()
    return model


@cache
def sample(mix="", printed=False):
    """Thirty runs' outcomes and series means."""
    values = (policy(mix) if mix else {}) | (WITHOUT_ADDITIONS if printed else {})
    models = (run(seed, **values) for seed in range(30))
    rows = [{name: np.nanmean(s[1:]) for name, s in m.history.items()} | m.summary() for m in models]
    return {name: np.array([row[name] for row in rows]) for name in rows[0]}


@pytest.mark.parametrize("values", [{}, EVERYTHING], ids=["baseline", "every policy"])
def test_the_accounts_balance_in_every_period(values):
    model = EntrepreneurialState(rng=1, **values)
    p, world = model.params, model.world
    households, government, accounts = world.households, world.government, world.accounts
    for _ in range(400):
        old_makers, old_firms = world.capital_firms.rows.copy(), world.consumer_firms.rows.copy()
        wage, unspent, debt, gdp = households.wage, households.money, government.debt, accounts.nominal_gdp
        model.step()
        makers, firms = world.capital_firms.rows, world.consumer_firms.rows
        spending = accounts.consumption + accounts.investment + accounts.inventory_change
        assert accounts.nominal_gdp == pytest.approx(spending)
        assert government.debt - debt == pytest.approx(government.deficit, abs=1e-9 * gdp)
        assert government.deficit == pytest.approx(government.primary_deficit() + government.bond_rate * debt)
        income = (1 - p.wage_tax) * wage * households.employed + government.benefits + p.transfer_share * gdp
        assert accounts.consumption + households.money == pytest.approx(unspent + income)
        assert households.researchers < households.employed <= p.labour_supply * (1 + 1e-12)

        assert firms["share"].sum() == pytest.approx(1)
        assert makers["orders"].sum() == pytest.approx((firms["expansion"] + firms["replacement"]).sum())
        assert makers["customers"].sum() == (firms["supplier"] >= 0).sum()
        assert np.array_equal(firms["machines"].sum(axis=1), firms["capital"])
        assert (firms["machines"] >= 0).all() and (firms["machines"] % 1 == 0).all()
        assert (firms["output"] <= p.machine_capacity * old_firms["capital"]).all()
        stock = old_firms["inventory"] + firms["output"] - firms["sold"]
        assert np.allclose(firms["inventory"][firms["age"] > 0], stock[firms["age"] > 0], atol=1e-12 * gdp)
        assert (makers["offer"] <= old_makers["offer"])[makers["age"] > 0].all()


@pytest.mark.slow
@pytest.mark.parametrize("values", [{}, EVERYTHING], ids=["baseline", "every policy"])
def test_money_and_labour_are_conserved_until_firms_leave(values, monkeypatch):
    """Entrants bring cash and leavers take theirs, so the books are read just before they do."""
    sizes = {"n_capital_firms": 6, "n_consumer_firms": 16, "labour_supply": 20_000}
    model = EntrepreneurialState(rng=2, compiled=False, **sizes | values)
    world, seen = model.world, []
    bargain = type(world.households).bargain

    def firms_cash():
        return world.capital_firms.rows["cash"].sum() + world.consumer_firms.rows["cash"].sum()

    def read_books(households, accounts, p):
        makers, firms = world.capital_firms.rows, world.consumer_firms.rows
        work = (makers["orders"] / makers["b"] + makers["researchers"]).sum() + world.lab.researchers
        work += (firms["output"] / productivity).sum()
        seen.append((firms_cash() + households.money, work))
        bargain(households, accounts, p)

    monkeypatch.setattr(type(world.households), "bargain", read_books)
    for _ in range(400):
        cash, unspent = firms_cash(), world.households.money
        productivity = world.consumer_firms.rows["productivity"].copy()
        model.step()
        money, work = seen[-1]
        new_money = world.government.primary_deficit() + model.params.interest * cash
        assert money - cash - unspent == pytest.approx(new_money, abs=1e-9 * world.accounts.nominal_gdp)
        assert work == pytest.approx(world.households.employed)


@pytest.mark.parametrize(
    ("name", "expected", "sd", "rounding"),
    [
        ("growth", 0.0255, 0.0006, 0.00005),
        ("unemployment", 0.056, 0.009, 0.0005),
        ("volatility", 0.042, 0.012, 0.0005),
        ("crises", 0.070, 0.037, 0.0005),
        ("deficit", 0.019, 0.010, 0.0005),
        ("full_employment", 0.41, 0.06, 0.005),
        ("innovation", 0.563, 0.013, 0.0005),
        ("imitation", 0.563, 0.013, 0.0005),
        ("innovation_and_imitation", 0.38, 0.015, 0.005),
        ("hhi_capital", 0.36, 0.02, 0.005),
        ("hhi_consumer", 0.0017, 0.0001, 0.00005),
        ("investment_share", 0.148, 0.005, 0.0005),
    ],
)
def test_the_baseline_agrees_with_an_independent_implementation(name, expected, sd, rounding):
    """Within three standard errors of the gap between our 30 runs and its 200."""
    assert sample()[name].mean() == pytest.approx(expected, abs=3 * sd * (1 / 30 + 1 / 200) ** 0.5 + rounding)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("mix", "printed", "expected"),
    [
        ("I", False, 1.07),
        ("II", False, 1.002),
        ("III", False, 0.996),
        ("IV", False, 1.29),
        ("V", False, 1.53),
        ("IV+V", False, 1.61),
        ("IV", True, 0.99),
        ("V", True, 1.07),
    ],
)
def test_growth_ratios_agree_with_an_independent_implementation(mix, printed, expected):
    """Within three of our standard errors, and rounding."""
    ours, base = sample(mix, printed)["growth"], sample()["growth"]
    error = np.hypot(ours.std(), base.std()) / base.mean() / 30**0.5
    assert ours.mean() / base.mean() == pytest.approx(expected, abs=3 * error + 0.005)


def test_policies_cost_alike_and_rank_by_growth():
    growth = {mix: sample(mix, False)["growth"].mean() for mix in ("I", "II", "III", "IV", "V", "IV+V")}
    assert min(growth["IV+V"], growth["V"]) > growth["IV"] > growth["I"] > max(growth["II"], growth["III"])
    assert all(0.022 < sample(mix, False)["policy_cost"].mean() < 0.028 for mix in growth)


def test_a_stored_run():
    """Changes only when a rule or the order of the draws does."""
    history = run(7, periods=60, **EVERYTHING).history
    assert [history[name][-1] for name in ("log_gdp", "unemployment", "debt")] == pytest.approx(
        [14.158999946, 0.03776093, 0.83733207]
    )


def test_policies_switch_on_and_off_during_a_run():
    model = EntrepreneurialState(rng=1)
    model.advance(50)
    model.change(**policy("IV+V"))
    model.advance(50)
    assert [maker.public for maker in model.world.capital_firms] == [True] + [False] * 49
    model.change(public_firm_share=0, lab_share=0)
    model.advance(50)
    assert not model.world.capital_firms.rows["public"].any()
    for name in ("policy_cost", "radical_chance", "public_distance"):
        assert np.flatnonzero(model.history[name]).tolist() == list(range(51, 101))


def test_the_cost_of_debt_and_the_measure_of_gdp_feed_back_on_nothing():
    usual, other = run().history, run(debt_sensitivity=0.1, real_gdp="units").history
    assert np.array_equal(usual["unemployment"], other["unemployment"])
    assert other["debt"][-1] > usual["debt"][-1] and other["gdp"][-1] < usual["gdp"][-1]
    for history in (usual, other):
        assert np.allclose(
            history["gdp"], history["consumption"] + history["investment"] + history["inventory_change"]
        )


@pytest.mark.parametrize(
    ("values", "ending"),
    [
        ({"wage_tax": 1, "benefit_rate": 0}, NO_JOBS),
        ({"rd_share": 1, "rd_subsidy": 1, "capital_markup": 1, "initial_b": 0.001}, ONLY_RESEARCH),
        ({"max_bond_rate": 1, "debt_sensitivity": 1, "periods": 1000}, OFF_THE_SCALE),
    ],
)
def test_a_collapse_stops_the_run_with_its_reason(values, ending):
    model = run(**values)
    assert model.collapsed and model.stop_reason == model.endings[ending]
    assert np.isfinite(model.history["gdp"]).all()


@pytest.mark.parametrize("values", [{"rd_share": 0}, {"payback": 0}])
def test_without_research_or_patience_there_is_no_growth(values):
    summary = run(**values).summary()
    assert abs(summary["growth"]) < 0.003 and summary["unemployment"] > 0.25


@pytest.mark.parametrize(
    "values",
    [
        {"n_capital_firms": 1, "n_consumer_firms": 1},
        {"labour_supply": 1000},
        {"machine_life": 2},
        {"payback": 0},
    ],
)
def test_edge_economies_run_and_draw(values):
    model = run(periods=100, **values | policy("IV+V"))
    assert model.period == 100 or model.stop_reason
    assert all(view.draw(model).panels for view in model.views.maps)
    assert all(agent.describe() for agent in model.agents)


@pytest.mark.parametrize(
    ("preset", "additions"),
    [
        ("baseline", set()),
        ("public_firm", {"public_projects"}),
        ("lab", {"knowledge_scale"}),
        ("as_printed", set()),
    ],
)
def test_additions_are_marked_only_where_they_act(preset, additions):
    marked = Scenario.of("entrepreneurial_state", preset=preset).params.departures()
    assert {spec.name for spec in marked if spec.source == Source.ADDITION} == additions
    assert "investment_discount" not in {spec.name for spec in marked}


def test_the_supply_network_links_makers_to_their_customers():
    model = run(periods=30)
    network = model.supply_network()
    assert len(network) == 250 and nx.is_bipartite(network)
    assert all(network.out_degree(maker) == maker.customers for maker in model.world.capital_firms)

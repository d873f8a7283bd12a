"""Single rules of the K+S economy, on cases worked out by hand."""

import math

import numpy as np
import pytest

from innolab.models import EntrepreneurialState, InputError
from innolab.models.entrepreneurial_state import formulas, markets, turnover
from innolab.models.entrepreneurial_state.capital_firm import COPIED_PUBLIC, ENTERED, KEPT
from innolab.models.entrepreneurial_state.consumer_firm import NOBODY
from innolab.models.entrepreneurial_state.params import Params
from innolab.models.entrepreneurial_state.series import crisis_share


def small(**values):
    """Three machine makers and four goods makers at period 0: wage 1, A = 1, machines at 10.2."""
    sizes = {"n_capital_firms": 3, "n_consumer_firms": 4, "labour_supply": 5000}
    model = EntrepreneurialState(rng=1, compiled=False, **sizes | values)
    return model.world, model.params, model.rng


def equip(world, p, vintages, **state):
    """The first goods maker and its supplier, with machines {age: (count, A)} and nothing in stock."""
    firm, supplier = world.consumer_firms[0], world.capital_firms[0]
    firm.machines[:] = 0
    for age, (count, a) in vintages.items():
        firm.machines[age], firm.labour_per_good[age] = count, 1 / a
    firm.count_machines(supplier, p)
    for name, value in ({"inventory": 0, "cash": 1e6} | state).items():
        setattr(firm, name, value)
    return firm, supplier


def test_formulas():
    p = Params()
    assert formulas.lifetime_cost(2, 0.1, p) == pytest.approx(10.2 + 60)
    assert formulas.success_chance(0.3, 0) == 0
    assert formulas.success_chance(0.3, math.log(2) / 0.3) == pytest.approx(0.5)
    assert formulas.radical_chance(6, p) == 0.5
    assert formulas.radical_chance(0, p) == pytest.approx(1 / (1 + math.exp(9)))
    assert formulas.radical_chance(0, Params(radical_steepness=100, radical_midpoint=100)) < 1e-300
    assert [formulas.pays_back(12, saving, p) for saving in (0.11, 0.09, 0, -1)] == [
        True,
        False,
        False,
        False,
    ]


def test_a_crisis_is_a_deep_fall_or_a_fourth_in_a_row():
    assert crisis_share(np.array([-0.01] * 5 + [0.02, -0.04, 0.01, -0.03, 0.01])) == 0.3


@pytest.mark.parametrize(("base", "subsidy"), [("sales", 150), ("research", 6)])
def test_the_subsidy_follows_its_base(base, subsidy):
    world, p, _ = small(rd_subsidy=0.15, subsidy_base=base)
    maker = world.capital_firms[1]
    maker.latest_sales, maker.research = 1000, 40
    maker.budget_research(world, p)
    assert (maker.research, world.government.policy_cost) == pytest.approx((20 + subsidy, subsidy))


def test_the_public_firm_reinvests_its_profit_and_is_bailed_out():
    world, p, _ = small(public_firm_share=0.026, interest=0)
    public = world.capital_firms[0]
    public.latest_sales, public.profit, world.accounts.nominal_gdp = 1000, 30, 10_000
    public.budget_research(world, p)
    assert public.research == pytest.approx(20 + 30 + 260)
    public.orders = public.customers = 0
    public.cash = 10
    public.close_books(world, p)
    assert (public.cash, world.government.policy_cost) == pytest.approx((0, 260 + 40))
    assert not public.fails() and public.name == "Public firm"


def test_only_near_firms_copy_the_public_firm_for_free():
    world, p, rng = small(public_firm_share=0.026, diffusion_threshold=0.4)
    world.capital_firms.rows["a"] = 1.0, 0.9, 0.6  # shares of the total distance: 0.2 and 0.8
    markets.map_technologies(world, p)
    for maker in world.capital_firms:
        maker.search(world, p, rng)  # nobody has researchers yet
    assert [(maker.a, maker.move) for maker in world.capital_firms] == [
        (1, KEPT),
        (1, COPIED_PUBLIC),
        (0.6, KEPT),
    ]


def test_nearer_rivals_are_imitated_more_often():
    world, p, rng = small(n_capital_firms=4)
    world.capital_firms.rows["a"] = 1.0, 1.1, 1.3, 1.0
    markets.map_technologies(world, p)
    maker, teachers = world.capital_firms[0], []
    for _ in range(2000):
        maker.offer, maker.researchers = math.inf, 1e6
        maker.imitate(world, p, rng)
        teachers.append(maker.teacher)
    assert set(teachers) == {1, 2}
    assert teachers.count(1) / 2000 == pytest.approx(0.75, abs=0.03)  # three standard errors


def test_a_discovery_shifts_everyones_draws():
    world, p, rng = small(lab_share=0.026, radical_midpoint=0, radical_steepness=100, radical_shift=0.2)
    world.lab.knowledge = world.accounts.nominal_gdp
    world.lab.seek_radical_innovation(world, p, rng)
    assert [maker.shift for maker in world.capital_firms] == [0.2] * 3
    maker, draws = world.capital_firms[0], []
    for _ in range(500):
        maker.move, maker.researchers = KEPT, 1e6
        maker.innovate(p, rng)
        draws.append(maker.draw)
    assert min(draws) > 0.1 and max(draws) < 0.3
    assert np.mean(draws) == pytest.approx(0.2, abs=0.005)  # Beta(3, 3) on 0.2 has sd 0.038


def test_a_private_discovery_spreads_by_imitation():
    world, p, rng = small(private_radicals=True, radical_midpoint=0, radical_steepness=100)
    finder, follower, _ = world.capital_firms
    finder.knowledge, finder.a = world.accounts.nominal_gdp, 2
    finder.seek_radical_innovation(world, p, rng)
    markets.map_technologies(world, p)
    follower.learn_from(finder, p)
    assert [maker.shift for maker in world.capital_firms] == [0.025, 0.025, 0]


def test_buyers_switch_to_a_better_brochure_and_stay_on_a_tie():
    world, p, rng = small(brochure_rate=10)
    markets.choose_suppliers(world, p, rng)
    assert [firm.supplier for firm in world.consumer_firms] == [0, 1, 2, 0]
    world.capital_firms[2].offer -= 1
    markets.choose_suppliers(world, p, rng)
    assert [maker.customers for maker in world.capital_firms] == [0, 0, 4]


def test_replacement_takes_worn_out_machines_and_then_the_oldest_obsolete():
    world, p, _ = small()
    vintages = {19: (2, 1.0), 10: (3, 0.8), 5: (4, 0.9), 0: (1, 0.95)}  # 10.2 pays back below A = 0.922
    firm, supplier = equip(world, p, vintages, expected_demand=200)
    assert firm.productivity == pytest.approx(10 / (2 + 3 / 0.8 + 4 / 0.9 + 1 / 0.95))
    firm.plan(supplier, 1.0, p)
    assert (firm.output, firm.expansion, firm.replacement) == pytest.approx((220, 0, 9))
    firm.cut_back(0.7)
    firm.install_machines(supplier, 1.0, p)
    assert {age: count for age, count in enumerate(firm.machines) if count} == {0: 6, 1: 1, 6: 3}


@pytest.mark.parametrize(
    ("values", "state", "plan"),
    [
        ({}, {"expected_demand": 350}, (385, 2, 0)),
        ({}, {"expected_demand": 5000}, (400, 5, 0)),  # capacity, and the cap on expansion
        ({}, {"expected_demand": 5000, "cash": 260, "sales": 100}, (400, 3, 0)),  # credit buys three
        ({}, {"expected_demand": 5000, "cash": -100, "sales": 100}, (95, 0, 0)),
        ({"investment_discount": 0.5}, {"expected_demand": 100}, (110, 0, 10)),
        ({"investment_discount": 0.5, "spare_cuts_replacement": True}, {"expected_demand": 100}, (110, 0, 4)),
    ],
)
def test_plans(values, state, plan):
    world, p, _ = small(**values)
    firm, supplier = equip(world, p, {3: (10, 0.95)}, **state)
    firm.plan(supplier, 1.0, p)
    assert (firm.output, firm.expansion, firm.replacement) == pytest.approx(plan)


@pytest.mark.parametrize(
    ("money", "sold", "left"), [(400, [10, 110, 140, 140], 0), (1000, [10, 110, 200, 200], 480)]
)
def test_customers_of_a_sold_out_firm_go_elsewhere(money, sold, left):
    world, _, _ = small()
    rows = world.consumer_firms.rows
    rows["price"], rows["inventory"], rows["output"] = 1, 0, (10, 110, 200, 200)
    world.households.money = money
    markets.go_shopping(world)
    assert (*rows["sold"], world.households.money) == pytest.approx((*sold, left))
    assert rows["unfilled"][0] == money / 4 - 10


@pytest.mark.parametrize(("rule", "rate"), [("level", 0.005), ("cumulative", 0.015)])
def test_the_budget(rule, rate):
    world, p, _ = small(bond_rule=rule)
    government = world.government
    government.debt, government.bond_rate, government.benefits, government.policy_cost = 500, 0.01, 40, 26
    assert (government.tax_profit(200, p), government.tax_profit(-50, p)) == (20, 0)
    government.close_budget(1000, p)
    assert government.debt == pytest.approx(500 + 46 + 500 * rate)


def test_wages_follow_productivity_prices_and_unemployment():
    world, p, _ = small(wage_inflation=0.5, wage_unemployment=-0.1)
    accounts, households = world.accounts, world.households
    accounts.old_productivity, accounts.productivity, accounts.old_cpi, accounts.cpi = 1, 1.03, 1, 1.02
    households.old_unemployment, households.unemployment = 0, 0.06  # from the floor of 5%, a rise of a fifth
    households.bargain(accounts, p)
    assert households.wage == pytest.approx(1 + 0.03 + 0.01 - 0.02)


def test_if_all_machine_makers_fail_the_best_is_spared_and_copied():
    world, p, rng = small()
    rows = world.capital_firms.rows
    rows["cash"], rows["age"], rows["a"], rows["offer"] = -1, 5, (1, 2, 1), (9, 3, 9)
    turnover.replace_capital_firms(world, p, rng)
    assert [(maker.a, maker.move) for maker in world.capital_firms] == [(2, ENTERED), (2, KEPT), (2, ENTERED)]
    assert [firm.supplier for firm in world.consumer_firms] == [NOBODY, 1, NOBODY, NOBODY]


def test_a_bankrupt_goods_maker_is_replaced_by_a_smaller_one():
    world, p, rng = small()
    world.consumer_firms.rows["age"] = 5
    firm, other = world.consumer_firms[:2]
    firm.cash = -2.1 * firm.sales
    turnover.replace_consumer_firms(world, p, rng)
    assert world.accounts.bankruptcies == 1 and firm.age == 0 and firm.cash > 0
    assert firm.machines[0] == firm.machines.sum() == firm.capital < other.capital
    assert firm.share == firm.old_share < other.share


def test_contradictory_entrant_sizes_are_refused():
    with pytest.raises(InputError, match="entrant_low cannot be more"):
        EntrepreneurialState(entrant_low=0.95)

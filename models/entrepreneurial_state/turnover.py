"""The first firms, and the entrants that replace those who fail (end of section 3.2)."""

import math

from numpy.random import Generator

from ..core import rule
from .agents import World
from .capital_firm import PUBLIC
from .consumer_firm import NOBODY
from .formulas import any_of, lifetime_cost
from .markets import count_customers, map_technologies, rescale_shares
from .params import Params


@rule
def start(world: World, p: Params, rng: Generator) -> None:
    """Identical firms, which replace their machines as they wear out. The paper states no start."""
    demand = p.initial_demand * p.labour_supply / p.n_consumer_firms
    capital = math.ceil(demand / (p.utilisation * p.machine_capacity))
    world.households.wage = 1.0
    for firm in world.consumer_firms:
        firm.supplier = firm.old_supplier = firm.index % p.n_capital_firms
        firm.share = firm.old_share = 1 / p.n_consumer_firms
        firm.markup, firm.price = p.initial_markup, 1 + p.initial_markup
        firm.expected_demand = firm.output = firm.sold = demand
        firm.inventory, firm.sales, firm.cash = (
            p.inventory_share * demand,
            firm.price * demand,
            p.initial_cash,
        )
        firm.capital, firm.productivity, firm.working_productivity = capital, 1.0, 1.0
        for k in range(p.machine_life):  # ages are staggered, or all would be replaced at once
            age = (firm.index + k) % p.machine_life
            firm.machines[age] = capital // p.machine_life + (k < capital % p.machine_life)
            firm.labour_per_good[age] = 1.0
    worn_out = p.n_consumer_firms * capital / p.machine_life
    for maker in world.capital_firms:
        maker.a, maker.b, maker.offer = 1.0, p.initial_b, lifetime_cost(1.0, p.initial_b, p)
        maker.public = p.has_public_firm and maker.index == PUBLIC
        maker.set_price(1.0, p)
        maker.orders, maker.cash = worn_out / p.n_capital_firms, p.initial_cash
        maker.latest_sales = maker.price * maker.orders
        maker.own_research = maker.research = p.rd_share * maker.latest_sales
        world.accounts.research += maker.research
    jobs = p.n_consumer_firms * demand + worn_out / p.initial_b
    world.households.take_jobs(min(jobs, p.labour_supply), False, p)
    count_customers(world)
    map_technologies(world, p)
    world.accounts.add_up_output(world)
    world.accounts.survey_research(world)


@rule
def replace_capital_firms(world: World, p: Params, rng: Generator) -> None:
    """If all would fail, the one with the best machine is spared."""
    makers, accounts = world.capital_firms, world.accounts
    staying, cash, best = 0, 0.0, 0
    accounts.best_a = accounts.best_b = 0.0
    for maker in makers:
        accounts.best_a, accounts.best_b = max(accounts.best_a, maker.a), max(accounts.best_b, maker.b)
        best = maker.index if maker.offer < makers[best].offer else best
        if not maker.fails():
            world.survivors[staying] = maker.index
            staying, cash = staying + 1, cash + maker.cash
    spared = NOBODY
    if staying == 0:
        world.survivors[0], staying, spared = best, 1, best
    for maker in makers:
        if maker.fails() and maker.index != spared:
            maker.enter(makers[world.survivors[any_of(staying, rng)]], cash / staying, world, p, rng)
    for firm in world.consumer_firms:
        if makers[firm.supplier].age == 0:
            firm.supplier = NOBODY
    accounts.capital_exits = len(makers) - staying


@rule
def replace_consumer_firms(world: World, p: Params, rng: Generator) -> None:
    """A leaver's goods, machines and debts vanish. If all would fail, the largest is spared."""
    firms, accounts = world.consumer_firms, world.accounts
    staying, capital, cash, largest = 0, 0.0, 0.0, 0
    for firm in firms:
        largest = firm.index if firm.share > firms[largest].share else largest
        if not firm.fails(p):
            staying, capital, cash = staying + 1, capital + firm.capital, cash + firm.cash
    spared = NOBODY
    if staying == 0:
        staying, capital, cash, spared = 1, firms[largest].capital, firms[largest].cash, largest
    accounts.consumer_exits, accounts.bankruptcies = len(firms) - staying, 0
    all_capital = capital
    for firm in firms:
        if firm.fails(p) and firm.index != spared:
            accounts.bankruptcies += firm.is_bankrupt(p)
            firm.enter(capital / staying, cash / staying, world, p, rng)
            all_capital += firm.capital
    for firm in firms:
        if firm.age == 0:
            firm.share = firm.capital / all_capital
    rescale_shares(world)
    for firm in firms:
        if firm.age == 0:
            firm.old_share = firm.share
    count_customers(world)

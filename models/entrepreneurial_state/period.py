"""One period, in the order of Dosi, Fagiolo and Roventini (2010). The paper gives no timeline of its own."""

from numpy.random import Generator

from ..core import rule
from .agents import World
from .markets import choose_suppliers, compete_for_customers, go_shopping, hire_workers, map_technologies
from .params import Params
from .turnover import replace_capital_firms, replace_consumer_firms

NO_JOBS, ONLY_RESEARCH, OFF_THE_SCALE = -1, -2, -3
_LARGEST = 1e150  # a product of two such numbers still fits a float


@rule
def period(world: World, p: Params, rng: Generator) -> int:
    fund_research(world, p)
    if world.households.researchers >= p.labour_supply:
        return ONLY_RESEARCH
    search_for_technologies(world, p, rng)
    choose_suppliers(world, p, rng)
    for firm in world.consumer_firms:
        firm.plan(world.capital_firms[firm.supplier], world.households.wage, p)
    hire_workers(world, p)
    compete_for_customers(world, p)
    world.households.collect_income(world, p)
    go_shopping(world)
    settle_accounts(world, p)
    world.households.bargain(world.accounts, p)
    replace_capital_firms(world, p, rng)
    replace_consumer_firms(world, p, rng)
    return ending(world)


@rule
def fund_research(world: World, p: Params) -> None:
    world.government.open_budget()
    research = 0.0
    for maker in world.capital_firms:
        maker.budget_research(world, p)
        research += maker.research
    world.lab.do_research(research, world, p)
    world.accounts.research = research
    world.households.researchers = research / world.households.wage + world.lab.researchers


@rule
def search_for_technologies(world: World, p: Params, rng: Generator) -> None:
    world.lab.seek_radical_innovation(world, p, rng)
    world.accounts.private_radicals = 0
    if p.private_radicals:
        for maker in world.capital_firms:
            maker.seek_radical_innovation(world, p, rng)
    map_technologies(world, p)
    for maker in world.capital_firms:
        maker.search(world, p, rng)
    world.accounts.survey_research(world)


@rule
def settle_accounts(world: World, p: Params) -> None:
    """Machines arrive now, so they first work in the next period (footnote 6)."""
    last_gdp = world.accounts.nominal_gdp
    world.accounts.add_up_output(world)
    for maker in world.capital_firms:
        maker.close_books(world, p)
    for firm in world.consumer_firms:
        supplier = world.capital_firms[firm.supplier]
        firm.close_books(supplier, world, p)
        firm.install_machines(supplier, world.households.wage, p)
    world.government.close_budget(last_gdp, p)


@rule
def ending(world: World) -> int:
    accounts = world.accounts
    for size in (accounts.nominal_gdp, accounts.mean_a, accounts.mean_b, 1 + abs(world.government.debt)):
        if not 1 / _LARGEST < size < _LARGEST:
            return OFF_THE_SCALE
    return NO_JOBS if world.households.unemployment > 0.99 else 0

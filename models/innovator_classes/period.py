"""One period of section 2. Failed firms stay on the books until the next one starts, to be counted."""

from numpy.random import Generator

from ..core import rule
from .agents import World
from .params import Params
from .research import hand_out_grants, innovate, sort_into_classes

BANK_FAILED, RUNAWAY = -1, -2
CEILING = 1e30


@rule
def period(world: World, p: Params, rng: Generator) -> int:
    world.industry.now += 1
    replace_failed_firms(world, p)
    plan_research(world, p)
    innovate(world, p, world.research_rng)
    world.bank.lend(world, p)
    produce_and_sell(world, p, rng)
    world.bank.settle(world, p)
    world.industry.take_stock(world)
    if not max(world.industry.output, world.industry.equity, world.bank.equity) < CEILING:
        return RUNAWAY
    return BANK_FAILED if world.bank.equity <= 0 else 0


@rule
def replace_failed_firms(world: World, p: Params) -> None:
    """Entrants take the most common technology (section 3.1). That they are small is our reading."""
    industry = world.industry
    industry.find_common_technology(world, p)
    for firm in world.firms:
        if firm.failed:
            firm.set_up(p.entrant_equity, p.entrant_capital, industry.common_technology, industry.now, p)


@rule
def plan_research(world: World, p: Params) -> None:
    for firm in world.firms:
        firm.set_wage(p)
        firm.plan_research(p)
    sort_into_classes(world, p)
    world.state.spending = 0.0
    if p.funds_anyone:
        hand_out_grants(world, p)


@rule
def produce_and_sell(world: World, p: Params, rng: Generator) -> None:
    """Each firm sells all that it makes, at its own relative price: uniform between 0 and 2."""
    world.state.revenue = 0.0
    for firm in world.firms:
        firm.sell(2 * rng.random(), p)
        if p.levies_tax:
            world.state.tax(firm, p)
        firm.close_books(p)


@rule
def start(world: World, p: Params, rng: Generator) -> None:
    """Identical firms, and a bank with just the equity that their loans call for (eq. 13)."""
    for firm in world.firms:
        firm.set_up(p.initial_capital - p.initial_loans, p.initial_capital, p.initial_productivity, 0, p)
        firm.loan = p.initial_loans
    bank = world.bank
    bank.credit = p.n_firms * p.initial_loans
    bank.equity = p.capital_requirement * bank.credit
    bank.deposits = bank.credit - bank.equity
    world.industry.take_stock(world)

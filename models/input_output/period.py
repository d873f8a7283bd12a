"""One period: the sequence of section 3."""

from numpy.random import Generator

from ..core import rule
from .agents import World
from .leontief import factorise
from .params import Params

OFF_THE_SCALE = 1
NO_PRICES, NOTHING_TO_CONSUME, TASTES_EXPLODE, NO_CUSTOMERS, RUNAWAY = -1, -2, -3, -4, -5


@rule
def period(world: World, p: Params, rng: Generator) -> int:
    for industry in world.industries:
        industry.learn(world, p)
        if not industry.expected_innovations < 1e9:
            return RUNAWAY
    for industry in world.industries:
        industry.innovate(p, rng)
    for industry in world.industries:
        industry.fund_research(world, p)
    if not world.markets.set_prices(world, p):
        return NO_PRICES
    if not world.households.change_tastes(world, p):
        return TASTES_EXPLODE
    world.markets.trace_supply_chains(world)
    if not world.households.consume(world, p):
        return NOTHING_TO_CONSUME
    for industry in world.industries:
        industry.produce(world)
        industry.equip_laboratory(world, p)
    world.markets.add_up_gdp(world)
    return check_scale(world)


@rule
def check_scale(world: World) -> int:
    """Ends the run while the product of any two of its numbers still fits a float."""
    for industry in world.industries:
        if industry.output < 1e-150:
            return NO_CUSTOMERS
        if max(industry.productivity, industry.output) > 1e140:
            return OFF_THE_SCALE
    return 0


@rule
def start(world: World, p: Params, rng: Generator) -> None:
    """Period 0 is given, so there are only its accounts to draw up."""
    factorise(world.leontief)
    for industry in world.industries:
        industry.take_orders(world)
        industry.learn(world, p)
    world.markets.add_up_gdp(world)

"""Where agents meet: the space of technologies, and the markets for machines, labour and goods."""

from numpy.random import Generator

from ..core import rule
from .agents import World
from .capital_firm import PUBLIC
from .consumer_firm import NOBODY
from .formulas import any_of
from .params import Params


@rule
def map_technologies(world: World, p: Params) -> None:
    """Fix where everyone stands before the search, and how far the public firm's knowledge spreads."""
    makers, accounts = world.capital_firms, world.accounts
    total_a = total_b = 0.0
    for maker in makers:
        total_a += maker.a
        total_b += maker.b
    accounts.mean_a, accounts.mean_b = total_a / len(makers), total_b / len(makers)
    for maker in makers:
        maker.take_position(accounts.mean_a, accounts.mean_b)
    distances = 0.0
    if p.has_public_firm:
        for maker in makers:
            distances += maker.distance(makers[PUBLIC])
    accounts.public_distance = distances / max(1, len(makers) - 1)
    accounts.public_reach = p.diffusion_threshold * distances


@rule
def count_customers(world: World) -> None:
    for maker in world.capital_firms:
        maker.customers = 0
    for firm in world.consumer_firms:
        if firm.supplier != NOBODY:
            world.capital_firms[firm.supplier].customers += 1


@rule
def choose_suppliers(world: World, p: Params, rng: Generator) -> None:
    """A buyer knows only its own supplier and those whose brochures reach it."""
    for firm in world.consumer_firms:
        firm.open_post()
    for maker in world.capital_firms:
        maker.advertise(world, p, rng)
    for firm in world.consumer_firms:
        if firm.supplier == NOBODY:
            firm.supplier = any_of(p.n_capital_firms, rng)
        if firm.capital == 0:
            firm.productivity = world.capital_firms[firm.supplier].a
    count_customers(world)


@rule
def hire_workers(world: World, p: Params) -> None:
    """Researchers are hired first. If too few workers are left, every plan shrinks alike."""
    makers, households = world.capital_firms, world.households
    available, needed = p.labour_supply - households.researchers, 0.0
    for firm in world.consumer_firms:
        needed += firm.workers_needed(makers[firm.supplier])
    for maker in makers:
        maker.orders = 0.0
    jobs = households.researchers
    for firm in world.consumer_firms:
        if needed > available:
            firm.cut_back(available / needed)
        makers[firm.supplier].orders += firm.order()
        jobs += firm.workers_needed(makers[firm.supplier])
    households.take_jobs(jobs, needed > available, p)


@rule
def rescale_shares(world: World) -> None:
    total = 0.0
    for firm in world.consumer_firms:
        total += firm.share
    for firm in world.consumer_firms:
        firm.share /= total


@rule
def compete_for_customers(world: World, p: Params) -> None:
    """High prices and empty shelves both drive customers away, but only gradually."""
    firms = world.consumer_firms
    prices = unfilled = mean_handicap = 0.0
    for firm in firms:
        firm.set_price(world.households.wage, p)
        prices += firm.price
        unfilled += firm.unfilled
    mean_price, mean_unfilled = prices / len(firms), unfilled / len(firms)
    for firm in firms:
        firm.handicap = firm.price / mean_price + (1 + firm.unfilled) / (1 + mean_unfilled)
        mean_handicap += firm.share * firm.handicap
    for firm in firms:
        firm.compete(mean_handicap, p)
    rescale_shares(world)


@rule
def go_shopping(world: World) -> None:
    """Spending is split by market share. Those who find a firm sold out try the others."""
    firms, households = world.consumer_firms, world.households
    open_shares = 0.0
    for firm in firms:
        firm.open_shop(households.money)
        open_shares += firm.share if firm.inventory > 0 else 0.0
    while households.money > 0 and open_shares > 0:  # ends: money is left only if a firm has sold out
        per_share = households.money / open_shares
        unspent = open_shares = 0.0
        for firm in firms:
            if firm.inventory > 0:
                unspent += firm.sell(per_share * firm.share)
                open_shares += firm.share if firm.inventory > 0 else 0.0
        households.money = unspent

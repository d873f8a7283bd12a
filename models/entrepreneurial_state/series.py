"""What is measured in the K+S economy. Real values are money values divided by the price of goods."""

import math
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from ..core import BaseSeries, Outcome, rule, series
from .agents import World
from .capital_firm import PUBLIC
from .params import Params

if TYPE_CHECKING:
    from .model import EntrepreneurialState


class Series(BaseSeries):
    gdp: float = series("Real GDP")
    log_gdp: float = series("Log GDP")
    unemployment: float = series("Unemployment", percent=True)
    full_employment: float = series("Full employment", "1 when firms want more workers than there are.")
    consumption: float = series("Consumption")
    investment: float = series("Investment")
    inventory_change: float = series("Change in inventories")
    investment_share: float = series("Investment", "As a share of GDP.", percent=True)
    cpi: float = series("Price of goods")
    log_productivity: float = series("Output per worker", "The log of real GDP per worker.")
    log_real_wage: float = series("Real wage", "In logs, as agreed for the next period.")
    deficit: float = series("Deficit", "As a share of GDP.", percent=True)
    primary_deficit: float = series("Before interest", "The deficit less interest, to GDP.", percent=True)
    policy_cost: float = series("Cost of policy", "As a share of GDP, bail-outs included.", percent=True)
    debt: float = series("Public debt", "As a share of GDP.", percent=True)
    radical_innovations: float = series("Radical innovation", "Discoveries made in this period.")
    radical_chance: float = series("The lab's chance", "Of a discovery in this period.", percent=True)
    log_a: float = series("Machine quality (A)", "The log of its mean over machine makers.")
    log_b: float = series("Ease of building (B)", "The log of its mean over machine makers.")
    research: float = series("Firms' R&D", "Real, public money included.")
    private_research: float = series("Private R&D", "Real, and paid for by private firms.")
    log_research_mean: float = series("Mean log private R&D", "Over firms, in money.", gaps=True)
    log_research_variance: float = series("Variance of log private R&D", "Over firms.", gaps=True)
    innovation: float = series("Found a design", "Share of machine makers, adopted or not.", percent=True)
    imitation: float = series("Studied a rival", "Share of machine makers, adopted or not.", percent=True)
    innovation_and_imitation: float = series("Did both", "Share of machine makers.", percent=True)
    hhi_capital: float = series("Machines", "Herfindahl index; missing when none is sold.", gaps=True)
    hhi_consumer: float = series("Goods", "Herfindahl index, normalised so that equal shares give 0.")
    capital_exits: float = series("Machine makers", "How many left.")
    consumer_exits: float = series("Goods makers", "How many left.")
    bankruptcies: float = series("Bankruptcies", "Goods makers that left because of their debts.")
    public_market_share: float = series("Public firm's share", "Of the machines sold.", percent=True)
    public_copies: float = series("Copies of the public firm", "Firms that adopted its technology.")
    public_distance: float = series("Distance from the public firm", "The mean over its rivals.")


@rule
def measure(world: World, p: Params, row: Series) -> None:
    measure_economy(world, p, row)
    measure_state(world, p, row)
    measure_firms(world, p, row)


@rule
def measure_economy(world: World, p: Params, row: Series) -> None:
    accounts, households = world.accounts, world.households
    row.cpi = accounts.cpi
    if p.counts_units:
        row.gdp = max(1.0, accounts.goods_made + accounts.machines_built)
        row.consumption = accounts.goods_sold
        row.investment = accounts.machines_built
        row.inventory_change = accounts.goods_made - accounts.goods_sold
    else:
        row.gdp = accounts.nominal_gdp / accounts.cpi
        row.consumption = accounts.consumption / accounts.cpi
        row.investment = accounts.investment / accounts.cpi
        row.inventory_change = accounts.inventory_change / accounts.cpi
    row.log_gdp = math.log(row.gdp)
    row.investment_share = accounts.investment / accounts.nominal_gdp
    row.unemployment = households.unemployment
    row.full_employment = households.rationed
    row.log_productivity = math.log(row.gdp / max(1.0, households.employed))
    row.log_real_wage = math.log(households.wage / accounts.cpi)


@rule
def measure_state(world: World, p: Params, row: Series) -> None:
    accounts, government = world.accounts, world.government
    row.deficit = government.deficit / accounts.nominal_gdp
    row.primary_deficit = government.primary_deficit() / accounts.nominal_gdp
    row.policy_cost = government.policy_cost / accounts.nominal_gdp
    row.debt = government.debt / accounts.nominal_gdp
    row.radical_innovations = world.lab.found + accounts.private_radicals
    row.radical_chance = world.lab.chance
    row.public_market_share = world.capital_firms[PUBLIC].market_share if p.has_public_firm else 0.0
    row.public_copies = accounts.public_copies
    row.public_distance = accounts.public_distance


@rule
def measure_firms(world: World, p: Params, row: Series) -> None:
    accounts, firms = world.accounts, p.n_consumer_firms
    row.log_a = math.log(accounts.mean_a)
    row.log_b = math.log(accounts.mean_b)
    row.research = accounts.research / accounts.cpi
    row.private_research = accounts.private_research / accounts.cpi
    row.log_research_mean = accounts.log_research_mean
    row.log_research_variance = accounts.log_research_variance
    row.innovation = accounts.innovators / p.n_capital_firms
    row.imitation = accounts.imitators / p.n_capital_firms
    row.innovation_and_imitation = accounts.both / p.n_capital_firms
    row.hhi_capital = accounts.hhi_capital
    row.hhi_consumer = (firms * accounts.hhi_consumer - 1) / (firms - 1) if firms > 1 else 1.0
    row.capital_exits = accounts.capital_exits
    row.consumer_exits = accounts.consumer_exits
    row.bankruptcies = accounts.bankruptcies


def crisis_share(growth: np.ndarray) -> float:
    """Table 1: the share of periods in which GDP falls by over 3%, or for the fourth time running."""
    falls_in_last_four = np.convolve(growth < 0, np.ones(4))[: len(growth)]
    return float(np.mean((growth < -0.03) | (falls_in_last_four == 4)))


def _of_growth(statistic: Callable[[np.ndarray], float], model: "EntrepreneurialState") -> float:
    return statistic(np.diff(model.history["log_gdp"])) if model.period else math.nan


def _mean(name: str, model: "EntrepreneurialState") -> float:
    return model.history[name][1:].mean() if model.period else math.nan


def _radicals(model: "EntrepreneurialState") -> float:
    return model.history["radical_innovations"].sum()


OUTCOMES = (
    Outcome("growth", "GDP growth a period", partial(_of_growth, np.mean), percent=True),
    Outcome(
        "unemployment",
        "Mean unemployment",
        partial(_mean, "unemployment"),
        percent=True,
        lower_is_better=True,
    ),
    Outcome("deficit", "Mean deficit to GDP", partial(_mean, "deficit"), percent=True, lower_is_better=True),
    Outcome(
        "volatility", "Volatility of growth", partial(_of_growth, np.std), percent=True, lower_is_better=True
    ),
    Outcome(
        "crises", "Periods in crisis", partial(_of_growth, crisis_share), percent=True, lower_is_better=True
    ),
    Outcome(
        "policy_cost",
        "Cost of policy to GDP",
        partial(_mean, "policy_cost"),
        percent=True,
        lower_is_better=True,
    ),
    Outcome("radicals", "Radical innovations", _radicals),
)

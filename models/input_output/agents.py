"""The industries, the households that they work for, and the markets that tie them together."""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ..core import Agent, Population, Record, field, rule
from .leontief import factorise, solve
from .params import Params


@rule
def spillover(relevance: float, effort: float, elasticity: float, as_printed: bool) -> float:
    """One term of the sum in eq. 10. `effort` is the sender's R&D over the root of the two outputs.

    The paper prints η·effort^α. Its Table 1 comes out with (η·effort)^α, our default.
    """
    if as_printed:
        return relevance * math.pow(effort, elasticity)
    return math.pow(relevance * effort, elasticity)


@rule
def arrival_rate(productivity: float, elasticity: float, effort: float, spillovers: float) -> float:
    """λ of eq. 10. `effort` is R&D for each unit of output: without any, spillovers are of no use."""
    return productivity * math.pow((1 + spillovers) * effort, elasticity)


class Industry(Agent):
    """Makes one good in its plants, and innovations in its laboratory."""

    noun = "Industry"

    productivity: float = field("Labour productivity (start = 1)")
    employment: float = field("Workers")
    output: float = field("Gross output")
    price: float = field("Price")
    rd_intensity: float = field("Sales spent on R&D", percent=True)
    rd_labour: float = field("R&D workers")
    innovations: float = field("Innovations this period")
    expected_innovations: float = field("Innovations expected")
    spillovers: float = field("Boost from others' R&D", percent=True)
    consumption_share: float = field("Share of consumption", percent=True)
    labour_coefficient: float = field("Workers per unit of output")
    rd_effort: float
    """R&D workers plus R&D materials, added up as quantities as in eq. 10."""
    rd_deliveries: float
    """What all laboratories buy of this industry's good."""
    rd_productivity: float
    rd_elasticity: float
    spillovers_sent: float
    asymptotic_share: float

    def learn(self, world: "World", p: Params) -> None:
        """Eq. 10: last period's R&D, its own and the others', sets the rate at which innovations arrive."""
        self.spillovers = 0.0
        for sender in world.industries:
            relevance = world.relevance[sender.index, self.index] * sender.spillovers_sent
            received = 0.0
            if relevance > 0:
                effort = sender.rd_effort / math.sqrt(sender.output * self.output)
                received = spillover(relevance, effort, sender.rd_elasticity, p.printed_spillovers)
            world.knowledge_flows[sender.index, self.index] = received
            self.spillovers += received
        self.expected_innovations = arrival_rate(
            self.rd_productivity, self.rd_elasticity, self.rd_effort / self.output, self.spillovers
        )

    def innovate(self, p: Params, rng: Generator) -> None:
        """Eqs. 8-9. The saving counts at once, as Table 1 needs; the printed time indices would delay it."""
        if p.expected_value:
            self.innovations = self.expected_innovations
        else:
            self.innovations = rng.poisson(self.expected_innovations)
        self.labour_coefficient /= self.gain(p)
        self.productivity *= self.gain(p)

    def gain(self, p: Params) -> float:
        """The factor by which this period's innovations raise labour productivity."""
        return 1 + p.innovation_size * self.innovations

    def fund_research(self, world: "World", p: Params) -> None:
        """Eqs. 11-13: a share of sales buys workers and their materials, both as of last period."""
        cost_per_worker = p.wage
        for supplier in world.industries:
            cost_per_worker += supplier.price * world.rd_materials_per_worker[supplier.index, self.index]
        self.rd_labour = self.rd_intensity * self.price * self.output / cost_per_worker
        self.rd_effort = self.rd_labour
        for k in range(len(world.industries)):
            world.rd_materials[k, self.index] = world.rd_materials_per_worker[k, self.index] * self.rd_labour
            self.rd_effort += world.rd_materials[k, self.index]

    def state_costs(self, world: "World", p: Params) -> None:
        """Its line of eq. 14: the price covers wages, inputs and R&D, if it sells as much as last period."""
        j = self.index
        world.new_prices[j] = p.wage * (self.labour_coefficient + self.rd_labour / self.output)
        for k in range(len(world.industries)):
            world.price_system[j, k] = -(world.inputs[k, j] + world.rd_materials[k, j] / self.output)
        world.price_system[j, j] += 1

    def take_orders(self, world: "World") -> None:
        self.rd_deliveries = 0.0
        for j in range(len(world.industries)):
            self.rd_deliveries += world.rd_materials[self.index, j]

    def produce(self, world: "World") -> None:
        """Eq. 18: enough for the laboratories, the households and all the inputs that those call for."""
        for_households = world.output_per_basket[self.index] * world.households.consumption
        self.output = world.output_for_rd[self.index] + for_households
        self.employment = self.labour_coefficient * self.output + self.rd_labour

    def equip_laboratory(self, world: "World", p: Params) -> None:
        """Materials per R&D worker rise with productivity.

        Section 3.b says "inversely to" productivity growth. Table 1 needs inversely to the labour
        coefficient, so that the laboratory saves labour as the plant does.
        """
        for k in range(len(world.industries)):
            world.rd_materials_per_worker[k, self.index] *= self.gain(p)

    @property
    def name(self) -> str:
        return self.model.members[self.index]

    def describe(self) -> str:
        jobs = self.employment / self.population.rows["employment"].sum()
        return (
            f"Employs {jobs:.1%} of the workforce, spends {self.rd_intensity:.1%} of its sales on R&D "
            f"and expects {self.expected_innovations:.1f} innovations a period."
        )


class Households(Record):
    """They supply the labour, and consume all that is left after R&D."""

    labour_supply: float
    consumption: float
    last_rise: float
    """The change in consumption over the last period."""
    discount_factor: float
    present_value: float

    def change_tastes(self, world: "World", p: Params) -> bool:
        """Eq. 17, which with one common τ closes the same part of every share's gap to b*.

        The cap is ours: as printed, that part grows with consumption until the shares overshoot,
        and then any gap explodes. False if a share has turned negative.
        """
        closed = p.share_adjustment * self.last_rise
        if p.cap_adjustment:
            closed = min(closed, 1.0)
        total = 0.0
        for good in world.industries:
            gap = good.consumption_share - good.asymptotic_share
            share = good.asymptotic_share + gap * (1 - closed)
            if share < 0 and not p.cap_adjustment:
                return False
            good.consumption_share = max(share, 0.0)  # when consumption falls, the gaps widen
            total += good.consumption_share
        if not total > 0:
            return False
        for good in world.industries:
            good.consumption_share /= total
        return True

    def consume(self, world: "World", p: Params) -> bool:
        """Eqs. 15-16: as many baskets as the labour not taken by R&D can make. False if none is left."""
        self.labour_supply *= 1 + p.labour_growth
        labour_left, labour_per_basket = self.labour_supply, 0.0
        for industry in world.industries:
            labour_left -= (
                industry.rd_labour + industry.labour_coefficient * world.output_for_rd[industry.index]
            )
            labour_per_basket += industry.labour_coefficient * world.output_per_basket[industry.index]
        if not labour_left > 0:
            return False
        consumption = labour_left / labour_per_basket
        self.last_rise = consumption - self.consumption
        self.consumption = consumption
        self.discount_factor *= 1 - p.discount_rate
        self.present_value += self.discount_factor * consumption
        return True


class Markets(Record):
    """Where the industries' plans are made to fit one another."""

    gdp: float
    gdp_growth: float

    def set_prices(self, world: "World", p: Params) -> bool:
        """Eq. 14, for all goods at once. False if no positive prices cover the costs."""
        for industry in world.industries:
            industry.state_costs(world, p)
        if not factorise(world.price_system):
            return False
        solve(world.price_system, world.new_prices)
        for industry in world.industries:
            industry.price = world.new_prices[industry.index]
        return True

    def trace_supply_chains(self, world: "World") -> None:
        """The outputs, direct and indirect, behind the R&D materials and behind one basket of consumption."""
        for industry in world.industries:
            industry.take_orders(world)
            world.output_for_rd[industry.index] = industry.rd_deliveries
            world.output_per_basket[industry.index] = industry.consumption_share
        solve(world.leontief, world.output_for_rd)
        solve(world.leontief, world.output_per_basket)

    def add_up_gdp(self, world: "World") -> None:
        """Value added at the prices of period 0, which equals final demand. The paper does not define GDP."""
        gdp = world.households.consumption
        for industry in world.industries:
            gdp += industry.rd_deliveries
        self.gdp_growth = gdp / self.gdp - 1 if self.gdp else math.nan
        self.gdp = gdp


class World(NamedTuple):
    """Each matrix has a row and a column for every industry, and each vector an entry."""

    industries: Population[Industry]
    households: Households
    markets: Markets
    inputs: np.ndarray
    """A."""
    leontief: np.ndarray
    """I - A, factorised at the start."""
    relevance: np.ndarray
    """η, before the multipliers."""
    knowledge_flows: np.ndarray
    """The terms of the sum in eq. 10."""
    rd_materials: np.ndarray
    """Zs."""
    rd_materials_per_worker: np.ndarray
    """Zc. It is kept apart from Zs, which is 0 while a laboratory is closed."""
    price_system: np.ndarray
    new_prices: np.ndarray
    output_for_rd: np.ndarray
    output_per_basket: np.ndarray

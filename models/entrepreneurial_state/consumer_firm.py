"""Consumption-good firms, whose investment spreads new technology through the economy (section 3.2).

Machines are whole numbers, kept as floats because a growing economy soon has too many for an integer.
"""

import math
from typing import TYPE_CHECKING

import numpy as np
from numpy.random import Generator

from ..core import Agent, field
from .capital_firm import CapitalFirm
from .formulas import any_of, entrant_size, pays_back
from .params import LONGEST_LIFE, Params

if TYPE_CHECKING:
    from .agents import World

NOBODY = -1


class ConsumerFirm(Agent):
    """Makes the one consumption good with workers and machines of many vintages."""

    noun = "Goods maker"

    share: float = field("Market share", percent=True)
    productivity: float = field("Goods per worker")
    price: float = field("Price")
    markup: float = field("Mark-up", percent=True)
    output: float = field("Goods made")
    capital: float = field("Machines")
    investment_rate: float = field("Machines bought, to machines held", percent=True)
    inventory: float = field("Goods in stock")
    unfilled: float = field("Demand turned away")
    sales: float = field("Sales")
    cash: float = field("Cash (negative: debt)")
    age: int = field("Periods in business")
    machines: np.ndarray = field(length=LONGEST_LIFE)
    """How many it has of each age."""
    labour_per_good: np.ndarray = field(length=LONGEST_LIFE)
    """1/A of the machines of each age."""
    working_productivity: float
    """Goods per worker on the machines that it runs in this period."""
    supplier: int
    old_supplier: int
    latest_brochure: int
    old_share: float
    handicap: float
    """The opposite of competitiveness."""
    expected_demand: float
    wanted_output: float
    expansion: float
    replacement: float
    sold: float

    def open_post(self) -> None:
        self.old_supplier, self.latest_brochure = self.supplier, NOBODY

    def read_brochure(self, sender: CapitalFirm, world: "World") -> None:
        """Switch to the sender if its machine is the better buy. The present supplier keeps a tie."""
        self.latest_brochure = sender.index
        if self.supplier == NOBODY or sender.offer < world.capital_firms[self.supplier].offer:
            self.supplier = sender.index

    def count_machines(self, supplier: CapitalFirm, p: Params) -> None:
        capital = labour = 0.0
        for age in range(p.machine_life):
            capital += self.machines[age]
            labour += self.machines[age] * self.labour_per_good[age]
        self.capital = capital
        self.productivity = capital / labour if capital > 0 else supplier.a

    def plan(self, supplier: CapitalFirm, wage: float, p: Params) -> None:
        """Spend cash and credit on production first, then on more machines, then on newer ones."""
        unit_cost = wage / self.productivity  # eq. 2
        funds = max(0.0, self.cash + p.credit_multiple * self.sales)
        self.wanted_output = max(0.0, (1 + p.inventory_share) * self.expected_demand - self.inventory)
        self.output = min(self.wanted_output, p.machine_capacity * self.capital, funds / unit_cost)
        self.working_productivity = self.productivity
        if p.best_machines_first:
            self.run_best_machines(p)

        net_price = (1 - p.investment_discount) * supplier.price
        affordable = max(0.0, np.floor((funds - unit_cost * self.output) / net_price))
        shortfall = self.wanted_output / (p.utilisation * p.machine_capacity) - self.capital  # eq. 13
        fastest = max(1.0, np.floor(p.max_expansion * self.capital + 0.5))
        self.expansion = min(max(0.0, np.floor(shortfall)), fastest, affordable)

        outdated = self.machines[p.machine_life - 1]
        for age in range(p.machine_life - 1):
            outdated += self.machines[age] if self.is_obsolete(age, supplier, wage, p) else 0.0
        if p.spare_cuts_replacement and shortfall < 0:
            outdated = max(0.0, outdated + np.ceil(shortfall))
        self.replacement = min(outdated, affordable - self.expansion)

    def run_best_machines(self, p: Params) -> None:
        """Fitted: its worst machines stand idle, which saves labour. Its price still counts them all."""
        needed = np.ceil(self.wanted_output / p.machine_capacity)
        if not 0 < needed < self.capital:
            return
        running = labour = last = 0.0
        while running < needed:
            count, last = self.next_best_machines(last, p)
            if count == 0:  # the rounding of very large counts has left a few over
                break
            count = min(count, needed - running)
            running, labour = running + count, labour + count * last
        self.working_productivity = running / labour

    def next_best_machines(self, last: float, p: Params) -> tuple[float, float]:
        """How many it has of the best kind that needs more than `last` labour a good, and what they need."""
        count, least = 0.0, math.inf
        for age in range(p.machine_life):
            labour = self.labour_per_good[age]
            if last < labour <= least and self.machines[age] > 0:
                count = self.machines[age] + (count if labour == least else 0.0)
                least = labour
        return count, least

    def is_obsolete(self, age: int, supplier: CapitalFirm, wage: float, p: Params) -> bool:
        saving = wage * (self.labour_per_good[age] - 1 / supplier.a)
        return pays_back((1 - p.investment_discount) * supplier.price, saving, p)

    def order(self) -> float:
        """Eq. 15."""
        return self.expansion + self.replacement

    def workers_needed(self, supplier: CapitalFirm) -> float:
        """To make its goods, and to build the machines that it has ordered."""
        return self.output / self.working_productivity + self.order() / supplier.b

    def cut_back(self, factor: float) -> None:
        """When workers are short, make and order less. Replacement is dropped first."""
        order = np.floor(factor * self.order())
        self.output *= factor
        self.expansion = min(self.expansion, order)
        self.replacement = order - self.expansion

    def set_price(self, wage: float, p: Params) -> None:
        """The mark-up rises while the market share does."""
        self.markup *= 1 + p.markup_response * (self.share / self.old_share - 1)
        self.price = (1 + self.markup) * wage / self.productivity

    def compete(self, mean_handicap: float, p: Params) -> None:
        """The replicator: a firm with less than the mean handicap gains customers."""
        self.old_share = self.share
        growth = -p.selection * (self.handicap / mean_handicap - 1)
        self.share = max(self.share * (1 + growth), 0.99 * p.min_share)

    def open_shop(self, spending: float) -> None:
        self.inventory += self.output
        self.unfilled = max(0.0, self.share * spending / self.price - self.inventory)
        self.sold = 0.0

    def sell(self, money: float) -> float:
        """Serve customers with this much to spend. Returns what they could not spend here."""
        wanted = money / self.price
        goods = min(wanted, self.inventory)
        self.inventory -= goods
        self.sold += goods
        return (wanted - goods) * self.price

    def close_books(self, supplier: CapitalFirm, world: "World", p: Params) -> None:
        self.sales = self.price * self.sold
        self.expected_demand = self.sold + p.unfilled_weight * self.unfilled
        wages = world.households.wage * self.output / self.working_productivity
        profit = self.sales - wages + p.interest * self.cash
        bill = supplier.price * self.order()
        self.cash += profit - world.government.tax_profit(profit, p) - (1 - p.investment_discount) * bill
        world.government.policy_cost += p.investment_discount * bill
        self.age += 1

    def install_machines(self, supplier: CapitalFirm, wage: float, p: Params) -> None:
        """Worn-out machines go whether replaced or not. Next to go are the oldest obsolete ones."""
        to_scrap = self.replacement - self.machines[p.machine_life - 1]
        for age in range(p.machine_life - 2, -1, -1):
            kept = self.machines[age]
            if to_scrap > 0 and self.is_obsolete(age, supplier, wage, p):
                kept, to_scrap = max(0.0, kept - to_scrap), to_scrap - kept
            self.machines[age + 1], self.labour_per_good[age + 1] = kept, self.labour_per_good[age]
        self.machines[0], self.labour_per_good[0] = self.order(), 1 / supplier.a
        self.investment_rate = self.order() / max(1.0, self.capital)
        self.count_machines(supplier, p)

    def is_bankrupt(self, p: Params) -> bool:
        return self.cash < -p.credit_multiple * self.sales

    def fails(self, p: Params) -> bool:
        return self.share < p.min_share or self.is_bankrupt(p)

    def enter(self, capital: float, cash: float, world: "World", p: Params, rng: Generator) -> None:
        """Start afresh, smaller than the survivors' mean `capital` and `cash`, with new machines."""
        self.supplier = self.old_supplier = any_of(p.n_capital_firms, rng)
        supplier = world.capital_firms[self.supplier]
        self.capital, self.productivity = max(1.0, np.ceil(entrant_size(p, rng) * capital)), supplier.a
        for age in range(p.machine_life):
            self.machines[age] = self.capital if age == 0 else 0.0
        self.labour_per_good[0] = 1 / supplier.a
        self.expected_demand = p.utilisation * p.machine_capacity * self.capital
        unit_cost = world.households.wage / supplier.a
        first_wages = (1 + p.inventory_share) * self.expected_demand * unit_cost
        self.cash = max(entrant_size(p, rng) * cash, first_wages)
        self.markup, self.price, self.age = p.initial_markup, (1 + p.initial_markup) * unit_cost, 0
        self.inventory = self.unfilled = self.sales = self.output = self.investment_rate = 0.0

    def describe(self) -> str:
        if self.supplier == NOBODY:
            return "Its supplier has just failed, so it is looking for another."
        supplier = self.model.world.capital_firms[self.supplier].name.lower()
        if self.age == 0:
            return f"New in business, and buying its machines from {supplier}."
        verb = "Buys from" if self.supplier == self.old_supplier else "Has just switched to"
        return f"{verb} {supplier}. It " + ("has goods left over." if self.inventory > 0 else "sold out.")

"""Households, the government and the national lab (sections 3.3 and 5.1), and the world that all share.

The two kinds of firm have a file each: `capital_firm.py` and `consumer_firm.py`.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ..core import Agent, Population, field
from .accounts import Accounts
from .capital_firm import CapitalFirm
from .consumer_firm import ConsumerFirm
from .formulas import bounded_growth, radical_chance
from .params import Params

LOW_UNEMPLOYMENT = 0.05
"""Our floor under the rates in eq. 17, whose relative change is undefined at full employment."""


class Households(Agent):
    """All the workers together. They try to spend everything that they receive."""

    noun = "Households"

    unemployment: float = field("Unemployment", percent=True)
    wage: float = field("Wage")
    employed: float = field("Workers with a job")
    researchers: float = field("Researchers among them")
    money: float = field("Money left unspent")
    rationed: bool = field("Firms are short of workers")
    old_unemployment: float

    def take_jobs(self, jobs: float, rationed: bool, p: Params) -> None:
        self.old_unemployment = self.unemployment
        self.employed, self.rationed = jobs, rationed
        # Machines come whole, so rationing leaves a few workers over. They do not count as unemployed.
        self.unemployment = 0.0 if rationed else max(0.0, 1 - jobs / p.labour_supply)

    def collect_income(self, world: "World", p: Params) -> None:
        """Eq. 16, with its bracket the right way round, and the transfers of policy III."""
        government = world.government
        wages = self.wage * self.employed
        transfers = government.grant(p.transfer_share, world)
        government.benefits = p.benefit_rate * self.wage * max(0.0, p.labour_supply - self.employed)
        government.taxes += p.wage_tax * wages
        government.policy_cost += transfers
        self.money += (1 - p.wage_tax) * wages + government.benefits + transfers

    def bargain(self, accounts: Accounts, p: Params) -> None:
        """Eq. 17. The wage can at most halve."""
        jobless = max(self.unemployment, LOW_UNEMPLOYMENT)
        rise = (
            p.wage_productivity * bounded_growth(accounts.productivity, accounts.old_productivity)
            + p.wage_inflation * bounded_growth(accounts.cpi, accounts.old_cpi)
            + p.wage_unemployment * bounded_growth(jobless, max(self.old_unemployment, LOW_UNEMPLOYMENT))
        )
        self.wage *= max(0.5, 1 + rise)

    def describe(self) -> str:
        if self.rationed:
            return "Everyone has a job, and firms would hire more."
        return f"{self.unemployment:.1%} of workers are living on benefits."


class Government(Agent):
    """Taxes, pays benefits, funds the innovation policies and borrows the difference."""

    noun = "Government"

    debt: float = field("Debt")
    deficit: float = field("Deficit")
    policy_cost: float = field("Cost of innovation policy")
    benefits: float = field("Benefits paid")
    taxes: float = field("Taxes collected")
    bond_rate: float = field("Interest rate on its debt", percent=True)

    def open_budget(self) -> None:
        self.policy_cost = self.taxes = 0.0

    def grant(self, share: float, world: "World") -> float:
        """IP of section 5.2. It is a share of last period's GDP, as this period's is not yet known."""
        return share * world.accounts.nominal_gdp

    def tax_profit(self, profit: float, p: Params) -> float:
        tax = p.profit_tax * max(0.0, profit)
        self.taxes += tax
        return tax

    def primary_deficit(self) -> float:
        return self.benefits + self.policy_cost - self.taxes

    def close_budget(self, last_gdp: float, p: Params) -> None:
        """Eqs. 18 and 19. The debt affects nothing but the deficit."""
        rate = p.debt_sensitivity * self.debt / last_gdp + (self.bond_rate if p.bond_rate_cumulates else 0.0)
        self.bond_rate = min(p.max_bond_rate, max(0.0, rate))
        self.deficit = self.primary_deficit() + self.bond_rate * self.debt
        self.debt += self.deficit

    def describe(self) -> str:
        gdp = self.model.world.accounts.nominal_gdp
        balance = "surplus" if self.deficit < 0 else "deficit"
        position = "savings" if self.debt < 0 else "debt"
        flow, stock = abs(self.deficit) / gdp, abs(self.debt) / gdp
        return f"A {balance} of {flow:.1%} of GDP, and {position} of {stock:.0%}."


class NationalLab(Agent):
    """Policy V: makes nothing, and draws on everyone's knowledge to look for radical innovations."""

    noun = "National lab"

    discoveries: int = field("Radical innovations")
    chance: float = field("Chance of one this period", percent=True)
    researchers: float = field("Researchers")
    knowledge: float = field("All research ever done")
    own_knowledge: float = field("Its own part of that")
    found: bool

    def do_research(self, firms_research: float, world: "World", p: Params) -> None:
        budget = world.government.grant(p.lab_share, world)
        world.government.policy_cost += budget
        self.researchers = budget / world.households.wage
        self.own_knowledge += budget
        self.knowledge += budget + firms_research

    def seek_radical_innovation(self, world: "World", p: Params, rng: Generator) -> None:
        """Eq. 24. A discovery widens every firm's opportunities at once and for good, eq. 11."""
        self.chance, self.found = 0.0, False
        if p.lab_share > 0:
            # The scale is our addition: as printed, knowledge settles near 1.1 periods of GDP, far below η2.
            self.chance = radical_chance(p.knowledge_scale * self.knowledge / world.accounts.nominal_gdp, p)
            self.found = rng.random() < self.chance
        if self.found:
            self.discoveries += 1
            for firm in world.capital_firms:
                firm.shift += p.radical_shift

    def describe(self) -> str:
        if self.researchers == 0:
            return "Closed: it has no budget."
        return f"{self.researchers:,.0f} researchers, with a {self.chance:.2%} chance of a discovery."


class World(NamedTuple):
    capital_firms: Population[CapitalFirm]
    consumer_firms: Population[ConsumerFirm]
    households: Households
    government: Government
    lab: NationalLab
    accounts: Accounts
    running_total: np.ndarray
    """Scratch space, an element for each capital-good firm, for a weighted draw."""
    survivors: np.ndarray
    """Scratch space for the positions of the capital-good firms that stay."""

"""Firms, and the state that funds their R&D. Their bank is in `bank.py`."""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ..core import Agent, Population, Record, field, rule
from .bank import Bank
from .params import Params

NO_CLASS, SINGLE, COLLABORATOR, IMITATOR = range(4)
NOBODY = -1
_DUST = 1e-100  # with exit at zero, a firm can dwindle for ever: this stops short of dividing by 0


@rule
def chance_of_success(intensity: float, p: Params) -> float:
    """Z, eq. 5, from R&D per unit of capital."""
    return 1 - math.exp(-p.rd_effectiveness * intensity) if intensity > 0 else 0.0


@rule
def clearing_cost(capital: float, equity: float, productivity: float, p: Params) -> float:
    """The cost of a unit of capital, g·r + w/x, at which eq. 11 makes a firm want just `capital`.

    This is eq. 14, whose printed bracket closes too early to clear the market.
    """
    c = p.bankruptcy_cost
    return (2 + c * equity) / (2 * (c * capital + 1 / productivity))


@rule
def draw_step(p: Params, rng: Generator) -> float:
    """ξ, the size of an innovation."""
    return p.step_min + (p.step_max - p.step_min) * rng.random()


class Firm(Agent):
    """A firm. When it fails, an entrant takes its place and its number."""

    noun = "Firm"

    equity: float = field("Equity")
    role: int = field("Class", words=("no R&D", "single innovator", "collaborator", "imitator"))
    productivity: float = field("Productivity")
    profit: float = field("Profit after tax")
    capital: float = field("Capital")
    loan: float = field("Loan")
    interest_rate: float = field("Interest rate", percent=True)
    research: float = field("Own R&D")
    grant: float = field("Public funds")
    chance: float = field("Chance of success alone", percent=True)
    badge: int = field("Known for innovating", words=("none", "alone", "in a group"))
    successes: int = field("Successes")
    wage: float = field("Wage")
    founded: int = field("Founded in period")
    opening_equity: float
    opening_productivity: float
    succeeded: bool
    failed: bool
    innovated_in: int
    """The period of its latest innovation, alone or in a group."""
    teammate: int
    """The next member of this period's group, which forms a ring."""
    copied: int
    """The firm that it last learnt from."""

    def set_up(self, equity: float, capital: float, productivity: float, now: int, p: Params) -> None:
        self.equity = self.opening_equity = equity
        self.productivity = self.opening_productivity = productivity
        self.capital, self.wage, self.founded = capital, p.initial_wage, now
        self.profit, self.successes, self.failed = 0.0, 0, False
        self.role = self.badge = NO_CLASS
        self.teammate = self.copied = NOBODY

    def set_wage(self, p: Params) -> None:
        """Eq. 2: wages follow last period's gain in productivity."""
        gain = self.productivity - self.opening_productivity
        self.wage = p.wage_persistence * self.wage + p.wage_pass_through * gain

    def plan_research(self, p: Params) -> None:
        """Eq. 4, on last period's profit."""
        self.research = p.rd_share * max(self.profit, 0.0)
        self.grant, self.succeeded, self.teammate = 0.0, False, NOBODY
        self.opening_equity, self.opening_productivity = self.equity, self.productivity
        self.chance = chance_of_success(self.intensity(), p)

    def intensity(self) -> float:
        """μ: R&D, public funds included, per unit of capital."""
        return (self.research + self.grant) / self.capital

    def choose_class(self, best_chance: float, p: Params) -> None:
        """Section 2.1: those with the best chances work alone, the next best together, the rest copy."""
        if self.research + self.grant == 0:
            self.role = NO_CLASS
        elif p.singles_allowed and self.chance > (1 - p.single_band) * best_chance:
            self.role = SINGLE
        elif self.chance > 0 and self.chance >= (1 - p.collaborator_band) * best_chance and p.groups_allowed:
            self.role = COLLABORATOR
        else:
            self.role = IMITATOR if p.imitation_allowed else COLLABORATOR if p.groups_allowed else SINGLE

    def stay_in_funded_class(self, p: Params) -> None:
        if (self.badge == SINGLE and p.singles_allowed) or (self.badge == COLLABORATOR and p.groups_allowed):
            self.role = self.badge

    def innovate(self, world: "World", p: Params, rng: Generator) -> None:
        if rng.random() < self.chance:
            badge = self.badge
            self.improve(self.productivity, draw_step(p, rng), world.industry.now)
            if p.badges_last:
                self.remain_a_collaborator(badge)
            world.industry.log_success(self.index, self, world)

    def remain_a_collaborator(self, earlier_badge: int) -> None:
        """To the state, one success in a group makes a firm a collaborator for life. Fitted to Figure 10."""
        if earlier_badge == COLLABORATOR:
            self.badge = COLLABORATOR

    def improve(self, technology: float, step: float, now: int) -> None:
        """Eq. 6, with 1 + ξ: the printed 1 − ξ would make every innovation a loss."""
        self.productivity = technology * (1 + step)
        self.badge, self.innovated_in = self.role, now
        self.successes += not self.succeeded  # a member of several groups counts once
        self.succeeded = True

    def imitate(self, world: "World", p: Params, rng: Generator) -> None:
        """Eq. 7: look at one firm at random, and close a little of the gap if it is ahead."""
        if rng.random() < self.chance:
            other = world.firms[int(rng.random() * p.n_firms)]
            gap = other.opening_productivity - self.productivity
            if gap > 0:
                self.productivity *= 1 + gap * draw_step(p, rng)
                self.copied, self.succeeded = other.index, True
                self.successes += 1
                world.industry.log_success(other.index, self, world)

    def invest(self, loan: float, p: Params) -> None:
        """The firm takes all the credit on offer, at the rate that makes it want to (eqs. 11 and 14)."""
        self.loan = loan
        self.capital = loan + self.equity
        unit_cost = clearing_cost(self.capital, self.equity, self.productivity, p)
        self.interest_rate = (unit_cost - self.wage / p.capital_labour_ratio) / p.cost_markup

    def output(self) -> float:
        """Eq. 1."""
        return self.productivity * self.capital

    def profit_at(self, price: float, p: Params) -> float:
        """Eq. 3. At a price of 1 it is the expected profit."""
        unit_cost = p.cost_markup * self.interest_rate + self.wage / p.capital_labour_ratio
        return price * self.output() - unit_cost * self.capital

    def sell(self, price: float, p: Params) -> None:
        self.profit = self.profit_at(price, p)

    def close_books(self, p: Params) -> None:
        """Eq. 8, setting R&D aside from a gain only. Firms fail at `exit_equity`, where the text says 0."""
        self.equity += self.profit - p.rd_share * max(self.profit, 0.0)
        self.failed = self.equity < max(p.exit_equity, _DUST)

    def bad_debt(self) -> float:
        return max(-self.equity, 0.0)

    def describe(self) -> str:
        if self.failed:
            return "Has just failed: a small entrant takes its place next period."
        if self.role == NO_CLASS:
            return "Does no R&D this period, for want of a budget."
        if self.role == COLLABORATOR and self.teammate == NOBODY:
            return "Wanted to collaborate, but was left without a group."
        doing = {
            SINGLE: "Did R&D alone",
            COLLABORATOR: f"Did R&D in a group with firm {self.teammate + 1}",
            IMITATOR: f"Copied firm {self.copied + 1}" if self.succeeded else "Tried to copy a better firm",
        }[self.role]
        return doing + (", and raised its productivity." if self.succeeded else ", without success.")


class State(Record):
    """The public sector of section 3.2."""

    revenue: float
    """This period's tax, to be shared out in the next. What nobody qualifies for lapses."""
    spending: float

    def supports(self, firm: Firm, now: int, p: Params) -> bool:
        if p.funds_everyone:
            return True
        kind = firm.role if p.funds_by_current_class else firm.badge
        if p.needs_fresh_success and firm.innovated_in != now - 1:
            return False
        return (kind == SINGLE and p.funds_singles) or (kind == COLLABORATOR and p.funds_collaborators)

    def fund(self, world: "World", p: Params) -> None:
        """An equal share of the tax (the text), or as much again as the firm's own R&D (Figure 10)."""
        now, beneficiaries = world.industry.now, 0
        for firm in world.firms:
            beneficiaries += self.supports(firm, now, p)
        for firm in world.firms:
            if self.supports(firm, now, p):
                firm.grant = self.revenue / beneficiaries if p.levies_tax else firm.research
                self.spending += firm.grant

    def tax(self, firm: Firm, p: Params) -> None:
        due = p.tax_rate * max(firm.profit, 0.0)
        firm.profit -= due
        self.revenue += due


class Industry(Record):
    """The clock, and what is known of the firms as a whole."""

    now: int
    common_technology: float
    equity: float
    previous_equity: float
    capital: float
    previous_capital: float
    output: float
    single_successes: int
    collaborator_successes: int
    imitator_successes: int
    logged: int

    def log_success(self, teacher: int, learner: Firm, world: "World") -> None:
        """For the network only: no rule reads the log. Once it is full, the oldest entry goes."""
        entry = world.log[self.logged % len(world.log)]
        entry[0], entry[1], entry[2], entry[3] = self.now, learner.role, teacher, learner.index
        self.logged += 1

    def find_common_technology(self, world: "World", p: Params) -> None:
        """The survivors' most frequent productivity, the lowest of any tie: what entrants start with."""
        survivors = holders = 0
        for firm in world.firms:
            if not firm.failed:
                world.technologies[survivors] = firm.productivity
                survivors += 1
                holders += firm.productivity == self.common_technology
        if 2 * holders > survivors:  # still a majority, as it nearly always is: no need to sort
            return
        levels = world.technologies[:survivors]
        levels.sort()
        self.common_technology, longest, run = p.initial_productivity, 0, 0
        for i in range(survivors):
            run = run + 1 if i > 0 and levels[i] == levels[i - 1] else 1
            if run > longest:
                self.common_technology, longest = levels[i], run

    def take_stock(self, world: "World") -> None:
        """Totals at the end of a period, with the firms that have just failed."""
        self.previous_equity, self.previous_capital = self.equity, self.capital
        equity = capital = output = 0.0
        for firm in world.firms:
            equity += firm.equity
            capital += firm.capital
            output += firm.output()
            if firm.succeeded:
                self.single_successes += firm.role == SINGLE
                self.collaborator_successes += firm.role == COLLABORATOR
                self.imitator_successes += firm.role == IMITATOR
        self.equity, self.capital, self.output = equity, capital, output


class World(NamedTuple):
    firms: Population[Firm]
    bank: Bank
    state: State
    industry: Industry
    research_rng: Generator
    """Research has its own stream, so that a seed gives the same prices under every policy."""
    log: np.ndarray
    """The latest successes, a row each: period, class, the firm learnt from, the firm that learnt."""
    queue: np.ndarray
    """Room to deal the collaborators into groups."""
    technologies: np.ndarray
    """Room to sort the firms' productivities."""

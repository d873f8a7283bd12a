"""The bank that lends to every firm (section 2.2)."""

from typing import TYPE_CHECKING

from ..core import Agent, field
from .params import Params

if TYPE_CHECKING:
    from .agents import World


class Bank(Agent):
    """The whole banking sector."""

    noun = "Bank"

    equity: float = field("Equity")
    credit: float = field("Credit")
    deposits: float = field("Deposits")
    interest_rate: float = field("Mean interest rate", percent=True)
    profit: float = field("Profit")
    bad_debt: float = field("Bad debt")

    def lend(self, world: "World", p: Params) -> None:
        """Eqs. 12 and 13: a multiple of its equity, shared out by firms' capital and equity."""
        self.credit = self.equity / p.capital_requirement
        self.deposits = self.credit - self.equity
        capital = equity = 0.0
        for firm in world.firms:
            capital += firm.capital
            equity += firm.equity
        per_capital = self.credit * p.capital_weight / capital
        per_equity = self.credit * (1 - p.capital_weight) / equity
        for firm in world.firms:
            firm.invest(per_capital * firm.capital + per_equity * firm.equity, p)

    def settle(self, world: "World", p: Params) -> None:
        """Eq. 15, mended: as printed it ruins the bank.

        The mean rate is weighted by loans, the funds paid for are this period's, deposits earn a
        little less than loans, and bad debt is a loss.
        """
        interest = bad_debt = 0.0
        for firm in world.firms:
            interest += firm.interest_rate * firm.loan
            bad_debt += firm.bad_debt()
        self.interest_rate, self.bad_debt = interest / self.credit, bad_debt
        self.profit = interest - self.interest_rate * ((1 - p.deposit_markdown) * self.deposits + self.equity)
        self.equity += self.profit - bad_debt

    def describe(self) -> str:
        return f"Lends {self.credit:.4g} in all, most of it to the firms with the most equity."

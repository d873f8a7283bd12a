"""The statistical office: each period's totals, taken before the firms that failed are replaced."""

import math
from typing import TYPE_CHECKING

from ..core import Record
from .capital_firm import COPIED_PUBLIC

if TYPE_CHECKING:
    from .agents import World


class Accounts(Record):
    """Money values are at current prices."""

    nominal_gdp: float
    consumption: float
    investment: float
    inventory_change: float
    goods_made: float
    goods_sold: float
    machines_built: float
    cpi: float
    old_cpi: float
    productivity: float
    """The mean of eq. 17: goods per worker, weighted by market share."""
    old_productivity: float
    hhi_capital: float
    hhi_consumer: float
    mean_a: float
    mean_b: float
    best_a: float
    best_b: float
    """The highest A and B of any machine maker, just before those that failed are replaced."""
    public_distance: float
    """The mean distance from the public firm to its rivals."""
    public_reach: float
    """The distance within which the public firm can be copied for free."""
    public_copies: int
    research: float
    private_research: float
    log_research_mean: float
    log_research_variance: float
    innovators: int
    imitators: int
    both: int
    private_radicals: int
    capital_exits: int
    consumer_exits: int
    bankruptcies: int

    def add_up_output(self, world: "World") -> None:
        """Eq. 20. GDP is at least one wage, so that ratios to it exist."""
        self.add_up_machines(world)
        self.add_up_goods(world)
        spending = self.consumption + self.investment + self.inventory_change
        self.nominal_gdp = max(spending, world.households.wage)

    def add_up_machines(self, world: "World") -> None:
        self.machines_built = self.investment = 0.0
        for maker in world.capital_firms:
            self.machines_built += maker.orders
            self.investment += maker.price * maker.orders
        self.hhi_capital = 0.0 if self.machines_built > 0 else math.nan
        for maker in world.capital_firms:
            maker.market_share = maker.orders / max(self.machines_built, 1.0)
            self.hhi_capital += maker.market_share * maker.market_share

    def add_up_goods(self, world: "World") -> None:
        self.old_cpi, self.old_productivity = self.cpi, self.productivity
        self.goods_made = self.goods_sold = self.consumption = self.inventory_change = 0.0
        self.cpi = self.productivity = self.hhi_consumer = 0.0
        for firm in world.consumer_firms:
            self.goods_made += firm.output
            self.goods_sold += firm.sold
            self.consumption += firm.price * firm.sold
            self.inventory_change += firm.price * (firm.output - firm.sold)
            self.cpi += firm.share * firm.price
            self.productivity += firm.share * firm.productivity
            self.hhi_consumer += firm.share * firm.share

    def survey_research(self, world: "World") -> None:
        """Who found what, and the private firms' own spending, which is the left side of eq. 25."""
        self.innovators = self.imitators = self.both = self.public_copies = 0
        private = logs = squares = 0.0
        spenders = 0
        for maker in world.capital_firms:
            self.innovators += maker.found_design
            self.imitators += maker.found_rival
            self.both += maker.found_design and maker.found_rival
            self.public_copies += maker.move == COPIED_PUBLIC
            if not maker.public and maker.own_research > 0:
                log = math.log(maker.own_research)
                private, logs, squares = private + maker.own_research, logs + log, squares + log * log
                spenders += 1
        mean = logs / spenders if spenders else math.nan
        self.private_research, self.log_research_mean = private, mean
        self.log_research_variance = squares / max(1, spenders) - mean * mean

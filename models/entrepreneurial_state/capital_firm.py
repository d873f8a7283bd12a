"""Capital-good firms, the economy's Schumpeterian engine (section 3.1). One of them may be public."""

import math
from typing import TYPE_CHECKING

from numpy.random import Generator

from ..core import Agent, field
from .formulas import any_of, entrant_size, lifetime_cost, radical_chance, success_chance
from .params import Params

if TYPE_CHECKING:
    from .agents import World

KEPT, INNOVATED, IMITATED, COPIED_PUBLIC, ENTERED = range(5)
PUBLIC = 0
"""The position of the firm that policy IV makes public."""
ENTRANT_ALPHA, ENTRANT_BETA = 2.0, 4.0
"""The Beta distribution of an entrant's own technology, as in other K+S implementations."""


class CapitalFirm(Agent):
    """Designs machines and builds them to order, with labour alone."""

    noun = "Machine maker"

    customers: int = field("Customers")
    a: float = field("Goods per worker on its machine (A)")
    b: float = field("Machines built per worker (B)")
    move: int = field(
        "Latest move",
        words=("kept its design", "innovated", "imitated a rival", "copied the public firm", "entered"),
    )
    researchers: float = field("Researchers")
    market_share: float = field("Share of machines sold", percent=True)
    price: float = field("Price of a machine")
    cash: float = field("Cash")
    age: int = field("Periods in business")
    public: bool = field("Publicly owned")
    shift: float = field("Gain from radical innovations", percent=True)
    offer: float
    """The lifetime cost of its machine, by which it and its customers judge it."""
    orders: float
    latest_sales: float
    """S of eq. 3. A period without orders leaves it as it was."""
    own_research: float
    research: float
    """RD, public money included."""
    knowledge: float
    """CRD: all its research so far."""
    profit: float
    old_a: float
    old_b: float
    old_shift: float
    """What it knew when the period began. Everyone searches against these."""
    x: float
    y: float
    """`old_a` and `old_b` relative to the industry's means, so that both count in a distance."""
    found_design: bool
    found_rival: bool
    draw: float
    """The change in A that its latest new design offered."""
    teacher: int
    """The firm whose technology it last took."""

    def budget_research(self, world: "World", p: Params) -> None:
        """Eq. 3, with the subsidy of eq. 21 and the public firm's funds of eq. 23."""
        self.public = p.has_public_firm and self.index == PUBLIC
        self.own_research = p.rd_share * self.latest_sales
        support = p.rd_subsidy * (self.latest_sales if p.subsidises_sales else self.research)
        if self.public:
            self.own_research += max(0.0, self.profit)
            support += world.government.grant(p.public_firm_share, world)
        world.government.policy_cost += support
        self.research = self.own_research + support
        self.researchers = self.research / world.households.wage
        self.knowledge += self.research

    def take_position(self, mean_a: float, mean_b: float) -> None:
        self.old_a, self.old_b, self.old_shift = self.a, self.b, self.shift
        self.x, self.y = self.a / mean_a, self.b / mean_b

    def distance(self, other: "CapitalFirm") -> float:
        """Eq. 9."""
        east, north = self.x - other.x, self.y - other.y
        return math.sqrt(east * east + north * north)

    def consider(self, a: float, b: float, move: int, p: Params) -> bool:
        """Adopt a technology if it beats the present one, eq. 10."""
        offer = lifetime_cost(a, b, p)
        if offer >= self.offer:
            return False
        self.a, self.b, self.offer, self.move = a, b, offer, move
        return True

    def innovate(self, p: Params, rng: Generator) -> None:
        """Eqs. 5, 7 and 8. A new design is as likely to be worse as better, until a radical innovation."""
        chance = success_chance(p.innovation_skill, p.innovation_share * self.researchers)
        self.found_design = rng.random() < chance
        if not self.found_design:
            return
        designs = 1
        if self.public:  # our addition: with one draw a period, the grant would buy next to nothing
            designs += int(p.extra_projects + rng.random())
        low, width = p.draw_low + self.shift, p.draw_high - p.draw_low
        for _ in range(designs):
            gain_a = low + width * rng.beta(p.beta_a, p.beta_b)
            gain_b = low + width * rng.beta(p.beta_a, p.beta_b)
            adopted = self.consider(self.old_a * (1 + gain_a), self.old_b * (1 + gain_b), INNOVATED, p)
            if adopted or self.move != INNOVATED:
                self.draw = gain_a

    def imitate(self, world: "World", p: Params, rng: Generator) -> None:
        """Eq. 6. A rival is picked with weight 1/distance; one with the same technology has none."""
        chance = success_chance(p.imitation_skill, (1 - p.innovation_share) * self.researchers)
        self.found_rival = rng.random() < chance
        if not self.found_rival:
            return
        total = 0.0
        for rival in world.capital_firms:
            distance = self.distance(rival)
            total += 1 / distance if distance > 0 else 0.0
            world.running_total[rival.index] = total
        ticket = total * rng.random()
        for rival in world.capital_firms:
            if world.running_total[rival.index] > ticket:
                self.learn_from(rival, p)
                break

    def learn_from(self, rival: "CapitalFirm", p: Params) -> None:
        """A rival's technology brings its wider opportunities with it."""
        if self.consider(rival.old_a, rival.old_b, COPIED_PUBLIC if rival.public else IMITATED, p):
            self.teacher = rival.index
            self.shift = max(self.shift, rival.old_shift)

    def search(self, world: "World", p: Params, rng: Generator) -> None:
        self.move = KEPT
        self.offer = lifetime_cost(self.a, self.b, p)
        public_firm = world.capital_firms[PUBLIC]
        if p.has_public_firm and self.distance(public_firm) < world.accounts.public_reach:
            self.learn_from(public_firm, p)
        self.innovate(p, rng)
        self.imitate(world, p, rng)
        self.set_price(world.households.wage, p)

    def seek_radical_innovation(self, world: "World", p: Params, rng: Generator) -> None:
        """Eqs. 11 and 12: the discovery is its own until it is imitated."""
        knowledge = self.knowledge + world.lab.own_knowledge
        if rng.random() < radical_chance(knowledge / world.accounts.nominal_gdp, p):
            self.shift += p.radical_shift
            world.accounts.private_radicals += 1

    def set_price(self, wage: float, p: Params) -> None:
        """A fixed mark-up on the cost of eq. 1."""
        self.price = (1 + p.capital_markup) * wage / self.b

    def advertise(self, world: "World", p: Params, rng: Generator) -> None:
        """Send brochures to other firms' customers: the more it has, the more it sends."""
        buyers = world.consumer_firms
        brochures = min(max(1, math.ceil(p.brochure_rate * self.customers)), len(buyers) - self.customers)
        while brochures > 0:
            buyer = buyers[any_of(len(buyers), rng)]
            if buyer.old_supplier != self.index and buyer.latest_brochure != self.index:
                buyer.read_brochure(self, world)
                brochures -= 1

    def close_books(self, world: "World", p: Params) -> None:
        sales, wages = self.price * self.orders, world.households.wage * self.orders / self.b
        profit = sales - wages - self.own_research + p.interest * self.cash
        self.profit = profit - world.government.tax_profit(profit, p)
        self.cash += self.profit
        self.age += 1
        if sales > 0:
            self.latest_sales = sales
        if self.public and self.cash < 0:
            world.government.policy_cost -= self.cash
            self.cash = 0.0

    def fails(self) -> bool:
        return not self.public and (self.customers == 0 or self.cash < 0)

    def enter(self, copied: "CapitalFirm", cash: float, world: "World", p: Params, rng: Generator) -> None:
        """Start afresh with a survivor's technology, and the research budget of a one-customer firm."""
        wage = world.households.wage
        self.a, self.b, self.offer, self.shift = copied.a, copied.b, copied.offer, copied.shift
        if p.entrants_draw:
            self.draw_technology(world.accounts.best_a, world.accounts.best_b, p, rng)
        self.set_price(wage, p)
        self.cash = entrant_size(p, rng) * max(cash, p.initial_cash * wage)
        self.latest_sales = max(world.accounts.investment / p.n_consumer_firms, self.price)
        self.move, self.teacher, self.age, self.customers = ENTERED, copied.index, 0, 0
        self.research = self.researchers = self.knowledge = self.profit = self.market_share = 0.0

    def draw_technology(self, best_a: float, best_b: float, p: Params, rng: Generator) -> None:
        """Fitted: an entrant copies nobody. It is mostly far behind the best, and now and then ahead."""
        self.a = p.entrant_ceiling * best_a * rng.beta(ENTRANT_ALPHA, ENTRANT_BETA)
        self.b = p.entrant_ceiling * best_b * rng.beta(ENTRANT_ALPHA, ENTRANT_BETA)
        self.offer = lifetime_cost(self.a, self.b, p)

    @property
    def name(self) -> str:
        return "Public firm" if self.public else super().name

    def describe(self) -> str:
        teacher = self.model.world.capital_firms[self.teacher].name.lower()
        origin = (
            "a technology of its own" if self.model.params.entrants_draw else f"the technology of {teacher}"
        )
        news = (
            "Kept its design",
            "Adopted a design of its own",
            f"Imitated {teacher}",
            "Copied the public firm",
            f"Just entered, with {origin}",
        )[self.move]
        return f"{news}. It has {self.customers} customer{'' if self.customers == 1 else 's'}."

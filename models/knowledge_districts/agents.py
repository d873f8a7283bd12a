"""Firms, the market that they share, and the conditions under which knowledge travels."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ..core import Agent, Population, Record, field, rule
from .directory import Directory, neighbours
from .params import BASE_WAGE, WAGE_SLOPE, Params

REGIONS = ("One district", "Two districts", "Four districts", "No district")
TECHNOLOGY_SIDE = 100
TOP_LEVEL = 199
"""The highest tX + tY: the paper's Table 9 saturates at a productivity of 0.995."""
LABOUR_STEP = 0.01

NOTHING, OWN_STEP, ABSORPTION, MOVE, EXIT, ENTRY = range(6)


@rule
def productivity_of(tech_x: int, tech_y: int) -> float:
    """Eq. 14."""
    return (tech_x + tech_y) / (2 * TECHNOLOGY_SIDE)


@rule
def is_far(profit: float, neighbours_profit: float, tolerance: float) -> bool:
    """Eq. 20 and 21, as one distance: as printed, every profit would be far."""
    return abs(profit - neighbours_profit) > tolerance * abs(neighbours_profit)


@rule
def is_outside_band(profit: float, neighbours_profit: float, tolerance: float) -> bool:
    """Eq. 20 and 21, with 1 + ε in the second. Among neighbours who lose money, every profit is far."""
    return profit < (1 - tolerance) * neighbours_profit or profit > (1 + tolerance) * neighbours_profit


@rule
def is_far_as_printed(profit: float, neighbours_profit: float, tolerance: float) -> bool:
    """Eq. 20 and 21, both with 1 − ε, which leaves no band between them."""
    return profit != (1 - tolerance) * neighbours_profit


class Conditions(Record):
    """Table 1's four parameters as they act in this run: set by the user, or drawn under Mixed."""

    sight: int
    """The view: numba reserves that word."""
    jump: int
    absorption_threshold: int
    patent_duration: int
    revamp_time: int
    """A copy of the parameter, for the rota."""


class Market(Record):
    """The goods and labour markets of all regions."""

    cycle: int
    labour: float
    output: float
    wage: float
    price: float

    def clear(self, firms: "Population[Firm]", p: Params) -> None:
        """Eq. 16 to 18. With nothing to sell there is no price, until entry restarts the economy."""
        labour = output = 0.0
        for firm in firms:
            labour += firm.labour
            output += firm.output()
        self.labour, self.output = labour, output
        self.wage = BASE_WAGE + WAGE_SLOPE * labour
        self.price = p.money / output if output > 0 else 0.0


class Firm(Agent):
    """A site and the firm on it. When one firm closes, the next opens on the same site."""

    noun = "Firm"

    productivity: float = field("Productivity")
    profit: float = field("Profit")
    is_open: bool = field("Open")
    producer: bool = field("Knowledge producer")
    neighbours_profit: float = field("Neighbours' mean profit")
    neighbours_productivity: float = field("Neighbours' mean productivity")
    cumulated_profit: float = field("Profit since opening")
    labour: float = field("Labour")
    potential: float = field("Learnt towards a step", percent=True)
    motivation: int = field("Restless cycles in a row")
    action: int = field(
        "In this cycle",
        words=("carried on", "took its own step", "copied a neighbour", "moved", "closed", "opened"),
    )
    region: int = field("Region", words=REGIONS)
    x: int = field("Position, east")
    y: int = field("Position, north")
    tech_x: int = field("Technology, tX")
    tech_y: int = field("Technology, tY")
    public_x: int
    public_y: int
    """What neighbours see of the technology."""
    research: int
    """Steps of technology and cells of travel to be paid for in the next cycle."""
    research_paid: float
    idle: int
    source: int
    """The site last copied from."""
    column: int
    filed_cell: int
    """Where the `Directory` has filed the site."""
    known: int
    """How many neighbours it remembers for the site."""

    def disclose(self, latest: np.ndarray, expired: np.ndarray) -> None:
        """Eq. 25: file today's technology, and show the one whose patent has run out."""
        site = self.index
        latest[site, 0], latest[site, 1] = self.tech_x, self.tech_y
        self.public_x, self.public_y = expired[site, 0], expired[site, 1]

    def output(self) -> float:
        """Eq. 17. A closed firm has no labour."""
        return self.productivity * self.labour

    def settle_accounts(self, market: Market, p: Params) -> None:
        """Sell, pay for labour and last cycle's research, then hire after a profit or fire (eq. 15)."""
        self.research_paid = self.research * (market.wage if p.research_paid_in_wages else 1.0)
        self.research = 0
        self.profit = market.price * self.output() - market.wage * self.labour - self.research_paid
        self.cumulated_profit += self.profit
        self.labour *= 1 + LABOUR_STEP if self.profit > 0 else 1 - LABOUR_STEP

    def observe(self, world: "World") -> None:
        """The open neighbours' means (eq. 19 and 22). With none, zero profit and its own productivity."""
        count, profit, productivity = 0, 0.0, 0.0
        for k in neighbours(self, world):
            other = world.firms[world.nearby[k]]
            count += other.is_open
            profit += other.profit
            productivity += other.productivity * other.is_open
        alone = count == 0
        self.neighbours_profit = profit / (count + alone)
        self.neighbours_productivity = (productivity + alone * self.productivity) / (count + alone)

    def act(self, world: "World", p: Params, rng: Generator) -> None:
        self.action = NOTHING
        if not self.is_open:
            self.idle += 1
            if self.idle >= p.revamp_time:
                self.enter(world, p)
        elif self.cumulated_profit < -p.max_loss:
            self.exit()
        else:
            self.learn(p)
            self.react(world, p, rng)

    def learn(self, p: Params) -> None:
        """Eq. 22. By default we add the 0.5 that it subtracts, since its text needs that sign."""
        milieu = self.neighbours_productivity + p.learning_offset
        self.potential += p.learning_rate * p.learning_factor * milieu * milieu

    def react(self, world: "World", p: Params, rng: Generator) -> None:
        """A firm long out of step with its neighbours tries everything (3.13); others try on a chance."""
        far = self.is_out_of_step(p)
        self.motivation = self.motivation + 1 if far else 0
        driven = self.motivation >= p.motivation_threshold
        if driven or self.is_tempted(far, world.conditions.patent_duration, p, rng):
            may_step = driven or not p.patents_spur_the_restless
            satisfied = (may_step and self.take_own_step(rng)) or self.absorb(world, p, rng)
            if driven:
                self.motivation = 0
                if not satisfied and not self.producer:
                    self.move(world.conditions.jump, p, rng)

    def is_out_of_step(self, p: Params) -> bool:
        if p.far_is_a_distance:
            return is_far(self.profit, self.neighbours_profit, p.tolerance)
        if p.far_is_outside_a_band:
            return is_outside_band(self.profit, self.neighbours_profit, p.tolerance)
        return is_far_as_printed(self.profit, self.neighbours_profit, p.tolerance)

    def is_tempted(self, far: bool, patent_duration: int, p: Params, rng: Generator) -> bool:
        """Eq. 26, the incentive that patents give. Appendix A and 4.12 differ from it on who responds."""
        responds = far if p.patents_spur_the_restless else not far and patent_duration <= 100
        return responds and 100 * rng.random() < patent_duration

    def take_own_step(self, rng: Generator) -> bool:
        """Turn one unit of what has been learnt into one step of technology (3.15a)."""
        if self.potential < 1 or self.tech_x + self.tech_y >= TOP_LEVEL:
            return False
        self.potential -= 1
        along_x = rng.random() < 0.5
        if self.tech_y == TECHNOLOGY_SIDE or (along_x and self.tech_x < TECHNOLOGY_SIDE):
            self.adopt(self.tech_x + 1, self.tech_y)
        else:
            self.adopt(self.tech_x, self.tech_y + 1)
        self.action, self.research = OWN_STEP, 1
        return True

    def absorb(self, world: "World", p: Params, rng: Generator) -> bool:
        """Look at one neighbour (4.40), and copy what it shows if that is better and near enough (3.15b).

        Returns whether the firm is satisfied with where it is.
        """
        count = self.find_sources(world, p)
        if count == 0:
            return False
        other = world.firms[world.nearby[int(count * rng.random())]]
        gap_x, gap_y = other.public_x - self.tech_x, other.public_y - self.tech_y
        distance = abs(gap_x) + abs(gap_y)
        if distance > world.conditions.absorption_threshold:
            return False
        if gap_x + gap_y <= 0:
            return self.stays_beside(other, p)
        self.adopt(other.public_x, other.public_y)
        self.action, self.research, self.source = ABSORPTION, distance, other.index
        return True

    def stays_beside(self, other: "Firm", p: Params) -> bool:
        """Whether a neighbour in reach, with nothing to teach, is a reason not to move. By default, no."""
        is_equal = other.public_x + other.public_y == self.tech_x + self.tech_y
        return p.stays_among_peers or (p.stays_among_equals and is_equal)

    def move(self, jump: int, p: Params, rng: Generator) -> None:
        """Try another place (3.15c). The neighbours notice from the next cycle."""
        x = min(max(self.x + int((2 * jump + 1) * rng.random()) - jump, 0), p.grid_size - 1)
        y = min(max(self.y + int((2 * jump + 1) * rng.random()) - jump, 0), p.grid_size - 1)
        self.research = self.cost_of_moving(abs(x - self.x) + abs(y - self.y), p)
        self.action = MOVE if self.research else NOTHING
        self.x, self.y = x, y

    def cost_of_moving(self, distance: int, p: Params) -> int:
        """The distance (3.15c), or as much as one step of technology (Appendix C)."""
        return min(distance, 1) if p.moves_cost_one_unit else distance

    def exit(self) -> None:
        self.is_open, self.action, self.idle = False, EXIT, 0
        self.labour, self.potential, self.motivation = 0.0, 0.0, 0

    def enter(self, world: "World", p: Params) -> None:
        """A new firm opens with the mean public technology of the neighbourhood, rounded down."""
        count, sum_x, sum_y = self.find_sources(world, p), 0, 0
        for k in range(count):
            other = world.firms[world.nearby[k]]
            sum_x += other.public_x
            sum_y += other.public_y
        if count:
            self.adopt(sum_x // count, sum_y // count)
        self.is_open, self.action = True, ENTRY
        self.labour, self.cumulated_profit = p.initial_labour, 0.0

    def find_sources(self, world: "World", p: Params) -> int:
        """Lists in `world.nearby` the neighbours whose public technology is on show."""
        count = 0
        for k in neighbours(self, world):
            if p.closed_sites_visible or world.firms[world.nearby[k]].is_open:
                world.nearby[count] = world.nearby[k]
                count += 1
        return count

    def adopt(self, tech_x: int, tech_y: int) -> None:
        self.tech_x, self.tech_y, self.productivity = tech_x, tech_y, productivity_of(tech_x, tech_y)

    @property
    def name(self) -> str:
        return f"{'Knowledge producer' if self.producer else self.noun} {self.index + 1}"

    def describe(self) -> str:
        p = self.model.params
        if not self.is_open:
            wait = max(1, p.revamp_time - self.idle)
            return f"Closed after its losses. Cycles until a new firm opens: {wait}."
        if self.action == ABSORPTION:
            return f"Has just copied the technology of {self.population[self.source].name.lower()}."
        if self.action == OWN_STEP:
            return "Has just turned what it had learnt into a better technology."
        if self.action == MOVE:
            return "Found nothing to copy, and has just moved in search of better neighbours."
        if self.action == ENTRY:
            return "Has just opened, with the mean public technology of its neighbours."
        if self.motivation:
            side = "above" if self.profit > self.neighbours_profit else "below"
            return (
                f"Restless: its profit is well {side} its neighbours'. "
                f"Cycles until it reacts: {max(1, p.motivation_threshold - self.motivation)}."
            )
        return "Producing, and learning as it goes."


class World(NamedTuple):
    firms: Population[Firm]
    market: Market
    conditions: Conditions
    patents: np.ndarray
    """Every site's (tX, tY) in each recent cycle, as a ring. It runs on across exit and entry."""
    directory: Directory
    starts: np.ndarray
    listing: np.ndarray
    nearby: np.ndarray
    """These three arrays are the directory's."""
    movers: np.ndarray
    groups: np.ndarray
    group_sizes: np.ndarray
    turns: np.ndarray
    """These four are the rota: see `rota.py`."""
    tally: np.ndarray
    """The counts that `series.measure` keeps."""

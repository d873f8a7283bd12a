"""Islanders, the islands that they work on, and the sea that they search.

Productivity and output outgrow any float in a long run, so they are kept as logarithms.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ..core import Agent, Population, Record, field, rule
from .atlas import UNVISITED, WATER, look_up, write
from .params import Params

MINER, EXPLORER, IMITATOR = range(3)


@rule
def new_log_productivity(distance: int, log_skill: float, noise: float, jump: int) -> float:
    """ln s of a new island, eq. 5: s = (1 + W)(distance + φ·memory + ω), where `log_skill` is ln φ·memory.

    The bracket can be negative next to the origin. The floor of 1 under it is ours.
    """
    if log_skill > 50:  # distance and noise are lost in the rounding
        return math.log(1 + jump) + log_skill
    return math.log(1 + jump) + math.log(max(1.0, distance + math.exp(log_skill) + noise))


class Island(Record):
    """A technology."""

    x: int
    y: int
    log_productivity: float
    miners: int
    log_yield: float
    """ln of what one miner makes here, eq. 2."""
    signal: float
    """What miners compare islands by: the content of eq. 7."""
    loudness: float
    """The island's share of all miners: the first factor of eq. 6."""

    def assess(self, all_miners: int, p: Params) -> None:
        crowd = math.log(self.miners)
        self.log_yield = self.log_productivity + (p.returns_to_scale - 1) * crowd
        self.signal = self.log_yield + crowd if p.figure_1_signals else self.log_yield
        self.loudness = self.miners / all_miners


class Sea(Record):
    """What is known of the technology space."""

    known: int
    """The first `known` islands have been found; the rest of that population is spare room."""
    colonised: int
    charted: int
    """The number of entries in the atlas."""
    west: int
    east: int
    south: int
    north: int
    log_gdp: float

    def has_room(self, world: "World", p: Params) -> bool:
        """In a period each agent finds at most one island, and charts at most one point."""
        islands_fit = self.known + p.n_agents <= len(world.islands)
        return islands_fit and 2 * (self.charted + p.n_agents) <= len(world.atlas)

    def add_island(self, x: int, y: int, log_productivity: float, world: "World") -> int:
        island = world.islands[self.known]
        island.x, island.y, island.log_productivity = x, y, log_productivity
        if self.known == 0:
            self.west, self.east, self.south, self.north = x, x, y, y
        self.west, self.east = min(self.west, x), max(self.east, x)
        self.south, self.north = min(self.south, y), max(self.north, y)
        self.known += 1
        self.chart(x, y, island.index, world)
        return island.index

    def chart(self, x: int, y: int, content: int, world: "World") -> None:
        write(world.atlas, x, y, content)
        self.charted += 1

    def hides_island(self, x: int, y: int, world: "World", p: Params, rng: Generator) -> bool:
        """Whether a point that is not in the atlas turns out to be an island."""
        if p.on_torus:
            return False
        if p.beyond_frontier_only:  # our reading: nothing new lies among the known islands
            inside = self.west <= x <= self.east and self.south <= y <= self.north
            return not inside and rng.random() < p.island_density
        if rng.random() < p.island_density:
            return True
        self.chart(x, y, WATER, world)
        return False

    def take_census(self, world: "World", p: Params) -> None:
        """Count each island's miners, and list the colonised islands in `colonies`, best first."""
        islands, colonies = world.islands, world.colonies
        for rank in range(self.colonised):
            islands[colonies[rank]].miners = 0
        colonised = miners = 0
        for islander in world.islanders:
            if islander.role == MINER:
                home = islands[islander.island]
                if home.miners == 0:
                    colonies[colonised] = home.index
                    colonised += 1
                home.miners += 1
                miners += 1
        self.colonised = colonised
        for rank in range(colonised):  # an insertion sort: there are only a handful
            island = islands[colonies[rank]]
            island.assess(miners, p)
            while rank > 0 and islands[colonies[rank - 1]].signal < island.signal:
                colonies[rank] = colonies[rank - 1]
                rank -= 1
            colonies[rank] = island.index

    def add_up_gdp(self, world: "World") -> None:
        """ln of the sum of eq. 3 over islands. It is undefined when nobody mines."""
        self.log_gdp = math.nan
        if self.colonised > 0:
            unit = world.islands[world.colonies[0]].log_yield
            total = 0.0
            for rank in range(self.colonised):
                island = world.islands[world.colonies[rank]]
                total += island.miners * math.exp(island.log_yield - unit)
            self.log_gdp = unit + math.log(total)


class Islander(Agent):
    """A firm: by turns a miner, an explorer and an imitator."""

    noun = "Agent"

    role: int = field("Doing", words=("mining", "exploring", "imitating"))
    log_output: float = field("Latest output (log)")
    x: int = field("Position, east")
    y: int = field("Position, north")
    discoveries: int = field("Islands found")
    imitations: int = field("Times imitated")
    island: int
    """Where a miner works, where an imitator is bound, or where an explorer came from."""
    in_harbour: bool
    """Became an explorer in this period, and sails in the next."""

    def consider_leaving(self, p: Params, rng: Generator) -> None:
        if self.role == MINER and self.index >= p.n_sedentary and rng.random() < p.explore_probability:
            self.role = EXPLORER
            self.in_harbour = not p.sail_at_once

    def sail(self, world: "World", p: Params, rng: Generator) -> None:
        if self.in_harbour:
            self.in_harbour = False
        elif self.role == EXPLORER:
            self.wander(p, rng)
            self.look_for_land(world, p, rng)
        elif self.role == IMITATOR:
            self.approach(world.islands[self.island])

    def wander(self, p: Params, rng: Generator) -> None:
        """One step in a random direction, eq. 4."""
        heading = int(4 * rng.random())
        if heading < 2:
            self.x += 2 * heading - 1
        else:
            self.y += 2 * heading - 5
        if p.on_torus:
            self.x %= p.torus_side
            self.y %= p.torus_side

    def look_for_land(self, world: "World", p: Params, rng: Generator) -> None:
        """Settle on any island at this point, whether known or new."""
        here = look_up(world.atlas, self.x, self.y)
        if here == UNVISITED and world.sea.hides_island(self.x, self.y, world, p, rng):
            here = world.sea.add_island(self.x, self.y, self.appraise(p, rng), world)
            self.discoveries += 1
        if here >= 0:
            self.role = MINER
            self.island = here

    def appraise(self, p: Params, rng: Generator) -> float:
        """ln s of the island that she has just found: she brings her past output to it."""
        log_skill = math.log(p.path_dependence) + self.log_output if p.path_dependence > 0 else -math.inf
        noise = math.sqrt(3) * (2 * rng.random() - 1)
        jump = rng.poisson(p.breakthrough_mean)
        return new_log_productivity(abs(self.x) + abs(self.y), log_skill, noise, jump)

    def approach(self, target: Island) -> None:
        """One step along a shortest path, past any islands on the way."""
        east, north = target.x - self.x, target.y - self.y
        if abs(east) > abs(north):
            self.x += 1 if east > 0 else -1
        else:
            self.y += 1 if north > 0 else -1
        if self.x == target.x and self.y == target.y:
            self.role = MINER

    def hears(self, island: Island, p: Params, rng: Generator) -> bool:
        """Eq. 6: crowded islands are louder, and distant ones fainter."""
        distance = abs(island.x - self.x) + abs(island.y - self.y)
        draw = rng.random()
        return draw < island.loudness and draw < island.loudness * math.exp(-p.signal_decay * distance)

    def listen(self, world: "World", p: Params, rng: Generator) -> None:
        """Set out for the best island heard of, if it beats her own (section 3.3).

        Islands are tried from the best down, so the first one heard wins, bar ties. Her own island
        keeps a tie, except in the two-island economy of section 4.1, where a coin decides.
        """
        home = world.islands[self.island]
        choice, best, tied = home.index, home.signal, 1
        if p.figure_1_signals and rng.random() >= home.loudness:
            best = -math.inf
        for rank in range(world.sea.colonised):
            island = world.islands[world.colonies[rank]]
            loyal = choice == home.index and not p.nobody_explores
            if island.signal < best or (island.signal == best and loyal):
                break
            if island.index != home.index and self.hears(island, p, rng):
                tied = tied + 1 if island.signal == best else 1
                if tied == 1 or rng.random() * tied < 1:
                    choice, best = island.index, island.signal
        if choice != home.index:
            self.role = IMITATOR
            self.island = choice
            self.imitations += 1

    def produce(self, home: Island) -> None:
        self.log_output = home.log_yield

    def describe(self) -> str:
        island = self.model.world.islands[self.island]
        place = f"island {island.index + 1}, at ({island.x}, {island.y})"
        if self.role == MINER:
            others = island.miners - 1
            return f"Mining on {place}, " + (f"with {others} more." if others else "alone.")
        if self.role == IMITATOR:
            return f"Sailing to {place}: {abs(island.x - self.x) + abs(island.y - self.y)} steps to go."
        return f"Exploring at random, and producing nothing, since leaving {place}."


class World(NamedTuple):
    islanders: Population[Islander]
    islands: Population[Island]
    sea: Sea
    atlas: np.ndarray
    colonies: np.ndarray
    followed: np.ndarray
    """The islands whose adoption curves are being recorded; see `series.measure_adoption`."""

"""The islands, and what is known of the sea around them.

Productivity and output outgrow any float in a long run, so they are kept as logarithms.
"""

import math
from typing import TYPE_CHECKING

from numpy.random import Generator

from ..core import Record
from .atlas import WATER, write
from .params import Params

if TYPE_CHECKING:
    from .agents import World

MINER, EXPLORER, IMITATOR = range(3)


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
        self.signal = self.log_yield + crowd if p.signals_total_output else self.log_yield
        self.loudness = self.miners / all_miners

    def worth(self) -> float:
        """Its signal; or, once it is deserted, what it would pay a lone miner."""
        return self.signal if self.miners > 0 else self.log_productivity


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
        if p.beyond_frontier_only:
            return self.is_beyond_frontier(x, y) and rng.random() < p.island_density
        if rng.random() < p.island_density:
            return True
        self.chart(x, y, WATER, world)
        return False

    def is_beyond_frontier(self, x: int, y: int) -> bool:
        """Fitted: nothing new lies within the rectangle around the known islands."""
        return not (self.west <= x <= self.east and self.south <= y <= self.north)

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

"""Islanders, who mine, explore and imitate. Like productivity in `sea.py`, output is kept as a logarithm."""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from ..core import Agent, Population, field, rule
from .atlas import UNVISITED, look_up
from .params import Params
from .sea import EXPLORER, IMITATOR, MINER, Island, Sea


@rule
def new_log_productivity(distance: int, log_skill: float, noise: float, jump: int) -> float:
    """ln s of a new island, eq. 5: s = (1 + W)(distance + φ·memory + ω), where `log_skill` is ln φ·memory.

    The bracket can be negative next to the origin. The floor of 1 under it is ours.
    """
    if log_skill > 50:  # distance and noise are lost in the rounding
        return math.log(1 + jump) + log_skill
    return math.log(1 + jump) + math.log(max(1.0, distance + math.exp(log_skill) + noise))


@rule
def log_of_sum(log_a: float, log_b: float) -> float:
    """ln(a + b), for an a and b too large to be floats."""
    return max(log_a, log_b) + math.log(1 + math.exp(-abs(log_a - log_b)))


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
    just_landed: bool

    def consider_leaving(self, p: Params, rng: Generator) -> None:
        if self.role == MINER and self.index >= p.n_sedentary and rng.random() < p.explore_probability:
            self.role = EXPLORER
            self.in_harbour = not p.sail_at_once

    def sail(self, world: "World", p: Params, rng: Generator) -> None:
        at_sea = self.role != MINER
        if self.in_harbour:
            self.in_harbour = False
        elif self.role == EXPLORER:
            self.wander(p, rng)
            if not (p.positive_quadrant and self.turns_back()):
                self.look_for_land(world, p, rng)
        elif self.role == IMITATOR:
            self.approach(world.islands[self.island])
        self.just_landed = at_sea and self.role == MINER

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

    def turns_back(self) -> bool:
        """Fitted: a step out of the positive quadrant is undone, and finds nothing."""
        outside = self.x < 0 or self.y < 0
        self.x, self.y = max(0, self.x), max(0, self.y)
        return outside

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
        elif north != 0:
            self.y += 1 if north > 0 else -1
        if self.x == target.x and self.y == target.y:
            self.role = MINER

    def is_listening(self, p: Params) -> bool:
        """As printed, every miner is and nobody else. The two exceptions are fitted."""
        if self.role == EXPLORER:
            return p.explorers_listen
        return self.role == MINER and not (p.last_periods_news and self.just_landed)

    def hears(self, island: Island, p: Params, rng: Generator) -> bool:
        """Eq. 6: crowded islands are louder, and distant ones fainter."""
        distance = abs(island.x - self.x) + abs(island.y - self.y)
        draw = rng.random()
        return draw < island.loudness and draw < island.loudness * math.exp(-p.signal_decay * distance)

    def listen(self, world: "World", p: Params, rng: Generator) -> None:
        """Set out for another island if the news persuades her (section 3.3)."""
        if p.imitates_by_lottery:
            choice = self.pick_by_lottery(world, p, rng)
        elif p.figure_1_signals:
            choice = self.pick_forgetfully(world, p, rng)
        elif p.nobody_explores:
            choice = self.pick_of_two(world, p, rng)
        else:
            choice = self.pick_best(world, p, rng)
        if choice != self.island:
            self.role = IMITATOR
            self.island = choice
            self.imitations += 1

    def pick_best(self, world: "World", p: Params, rng: Generator) -> int:
        """As printed: the best island heard of, if it beats her own. Chance breaks a tie among others."""
        own = world.islands[self.island].worth()
        choice, best, tied = self.island, own, 0
        for rank in range(world.sea.colonised):  # from the best down
            island = world.islands[world.colonies[rank]]
            if island.signal <= own or island.signal < best:
                break
            if self.hears(island, p, rng):
                tied += 1
                if tied == 1 or rng.random() * tied < 1:
                    choice, best = island.index, island.signal
        return choice

    def pick_by_lottery(self, world: "World", p: Params, rng: Generator) -> int:
        """Fitted: her own island or any that she hears of, each with a chance in proportion to its signal."""
        choice, log_total = self.island, world.islands[self.island].worth()
        for rank in range(world.sea.colonised):
            island = world.islands[world.colonies[rank]]
            if island.index != self.island and self.hears(island, p, rng):
                log_total = log_of_sum(log_total, island.signal)
                if rng.random() < math.exp(island.signal - log_total):  # its share of the tickets so far
                    choice = island.index
        return choice

    def pick_of_two(self, world: "World", p: Params, rng: Generator) -> int:
        """Section 4.1: the other island, if she hears of it and it is better. A coin breaks a tie."""
        home, other = world.islands[self.island], world.islands[1 - self.island]
        if other.miners == 0 or other.signal < home.signal or not self.hears(other, p, rng):
            return home.index
        return other.index if other.signal > home.signal or rng.random() < 0.5 else home.index

    def pick_forgetfully(self, world: "World", p: Params, rng: Generator) -> int:
        """Fitted: of two islands she hears her own only by chance, and otherwise follows any signal."""
        home, other = world.islands[self.island], world.islands[1 - self.island]
        if rng.random() < home.loudness:
            return self.pick_of_two(world, p, rng)
        return other.index if other.miners > 0 and self.hears(other, p, rng) else home.index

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

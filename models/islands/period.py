"""One period: the cycle of section 3.5, with production last."""

import math

from numpy.random import Generator

from ..core import NEEDS_ROOM, rule
from .agents import World
from .params import Params
from .sea import MINER

LOCKED_IN = 1


@rule
def period(world: World, p: Params, rng: Generator) -> int:
    if not world.sea.has_room(world, p):
        return NEEDS_ROOM
    for islander in world.islanders:
        islander.consider_leaving(p, rng)
    for islander in world.islanders:
        islander.sail(world, p, rng)
    spread_news(world, p, rng)
    produce(world, p, rng)
    all_together = world.islands[world.colonies[0]].miners == p.n_agents
    return LOCKED_IN if p.nobody_explores and all_together else 0


@rule
def spread_news(world: World, p: Params, rng: Generator) -> None:
    """Everyone decides on one census of who works where: a fresh one, or that of the last production."""
    if p.signal_decay < math.inf:
        if not p.last_periods_news:
            world.sea.take_census(world, p)
        for islander in world.islanders:
            if islander.is_listening(p):
                islander.listen(world, p, rng)


@rule
def produce(world: World, p: Params, rng: Generator) -> None:
    world.sea.take_census(world, p)
    for islander in world.islanders:
        if islander.role == MINER:
            islander.produce(world.islands[islander.island])
    world.sea.add_up_gdp(world)

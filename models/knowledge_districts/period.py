"""One production cycle: the pseudo-code of Appendix A, with the exit and entry of Appendix C."""

from numpy.random import Generator

from ..core import rule
from .agents import World
from .params import Params


@rule
def period(world: World, p: Params, rng: Generator) -> int:
    world.market.cycle += 1
    disclose_technologies(world)
    world.directory.update(world, world.conditions.sight)
    world.market.clear(world.firms, p)
    for firm in world.firms:
        firm.settle_accounts(world.market, p)
    observe_neighbours(world)
    for site in world.turns:
        world.firms[site].act(world, p, rng)
    return 0


@rule
def disclose_technologies(world: World) -> None:
    """Even with no patents, an innovation is private for the cycle in which it is made (3.15b)."""
    cycle, ring = world.market.cycle, len(world.patents)
    latest = world.patents[(cycle - 1) % ring]
    expired = world.patents[max(0, cycle - max(1, world.conditions.patent_duration)) % ring]
    for firm in world.firms:
        firm.disclose(latest, expired)


@rule
def observe_neighbours(world: World) -> None:
    """Every open firm looks around. It changes nothing that another can see, so any order will do."""
    for group in range(len(world.groups)):
        for place in range(world.group_sizes[group]):
            world.firms[world.groups[group, place]].observe(world)


@rule
def start(world: World, p: Params, rng: Generator) -> None:
    world.market.clear(world.firms, p)

"""The islands economy as a Mesa model: its starting state, and room for an endless sea."""

import math

import numpy as np

from ..core import About, Model, Names, Rules
from .agents import Islander, World
from .atlas import WATER, blank_atlas, copy_entries
from .params import Params
from .period import LOCKED_IN, period, produce
from .presets import PRESETS
from .readings import READINGS
from .sea import Island, Sea
from .series import ADOPTION_CURVES, MEMBER_SERIES, OUTCOMES, Series, measure, measure_adoption
from .space import Space
from .views import VIEWS

Site = tuple[int, int, float]


class Islands(Model[Params, World]):
    """Fagiolo and Dosi's economy of miners, explorers and imitators."""

    about = About(
        id="islands",
        title="Islands",
        question="When do exploring and imitating add up to self-sustained growth?",
        authors="Fagiolo and Dosi (2003)",
        citation=(
            "Fagiolo, G. and Dosi, G. (2003). Exploitation, exploration and innovation in a model of "
            "endogenous growth with locally interacting agents. Structural Change and Economic Dynamics "
            "14, 237-273."
        ),
    )
    Params = Params
    Series = Series
    Space = Space
    rules = Rules(period, measure, start=produce, measure_members=measure_adoption)
    views = VIEWS
    presets = PRESETS
    readings = READINGS
    outcomes = OUTCOMES
    member_series = MEMBER_SERIES
    endings = {LOCKED_IN: "Every agent now works on one island, and nobody will ever leave it."}

    @property
    def members(self) -> Names:
        return tuple(f"Curve {number + 1}" for number in range(ADOPTION_CURVES))

    def build(self) -> World:
        p = self.params
        sites, water = self._first_islands()
        world = World(
            islanders=self.populate(Islander, p.n_agents),
            islands=self.populate(Island, len(sites) + p.n_agents + 200),
            sea=self.single(Sea),
            atlas=blank_atlas(_power_of_two(4 * (len(sites) + len(water) + p.n_agents))),
            colonies=np.zeros(p.n_agents, np.int64),
            followed=np.full(ADOPTION_CURVES, -1),
        )
        for x, y, productivity in sites:
            world.sea.add_island(x, y, math.log(productivity), world)
        copy_entries(np.array([(x, y, WATER) for x, y in water], np.int32).reshape(-1, 3), world.atlas)
        world.sea.charted += len(water)
        if p.nobody_explores or p.on_torus:
            homes = (np.arange(p.n_agents) >= p.initial_on_first).astype(int)
        else:
            homes = self.rng.integers(len(sites), size=p.n_agents)
        islanders = world.islanders.rows
        islanders["island"] = homes
        islanders["x"], islanders["y"] = world.islands.rows["x"][homes], world.islands.rows["y"][homes]
        return world

    def _first_islands(self) -> tuple[list[Site], list[tuple[int, int]]]:
        """The islands (x, y, productivity) known at the start, and the points known to be water."""
        p = self.params
        if p.economy == "two_islands":
            return [(0, 0, 1.0), (round(p.second_island_productivity), 0, p.second_island_productivity)], []
        if p.economy == "torus":
            return [(0, 0, 1.0), (p.torus_side // 2, p.torus_side // 2, p.second_island_productivity)], []
        if p.economy == "lone_island":
            return [(round(p.home_productivity / 2), round(p.home_productivity / 2), p.home_productivity)], []
        # The paper does not say how the economy starts. The origin would have productivity 0.
        points = list(np.ndindex(p.initial_extent + 1, p.initial_extent + 1))
        is_island = self.rng.random(len(points)) < p.island_density
        is_island[0] = False
        if not is_island.any():
            is_island[self.rng.integers(1, len(points))] = True
        sites = [(x, y, float(x + y)) for (x, y), land in zip(points, is_island, strict=True) if land]
        water = [(x, y) for (x, y), land in zip(points, is_island, strict=True) if not land]
        return sites, [] if p.beyond_frontier_only else water

    def make_room(self) -> None:
        world, agents = self.world, self.params.n_agents
        if len(world.islands) < world.sea.known + agents:
            world.islands.grow(len(world.islands))
        if len(world.atlas) < 2 * (world.sea.charted + agents):
            atlas = blank_atlas(4 * len(world.atlas))
            copy_entries(world.atlas, atlas)
            self.world = world._replace(atlas=atlas)


def _power_of_two(at_least: int) -> int:
    return 1 << (at_least - 1).bit_length()

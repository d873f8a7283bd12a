"""The sea as a Mesa space, and how islanders join and leave."""

from typing import Any

import numpy as np

from ..core.space import Limits, Plane, Point, lattice_point
from .agents import EXPLORER, MINER, Islander
from .atlas import look_up


class Space(Plane):
    def __init__(self, model: Any) -> None:
        super().__init__(model, model.params.torus_side if model.params.on_torus else None)

    def position(self, islander: Islander) -> Point:
        return islander.x, islander.y

    def move(self, islander: Islander, pos: Any) -> None:
        """Set down on a known island she mines there. Anywhere else she explores."""
        islander.x, islander.y = self.torus_adj(lattice_point(pos))
        here = look_up(self.model.world.atlas, islander.x, islander.y)
        islander.role, islander.in_harbour = MINER if here >= 0 else EXPLORER, False
        if here >= 0:
            islander.island = here

    def welcome(self, islander: Islander) -> None:
        """The paper has no entry. Our newcomer mines on the best island in use, or on the latest one."""
        world = self.model.world
        home = world.islands[world.colonies[0]]
        islander.island, islander.x, islander.y = home.index, home.x, home.y
        islander.log_output = home.log_yield

    def recount(self) -> None:
        """`n_agents` follows the population, so that shares and totals stay right."""
        model, p, count = self.model, self.model.params, len(self.model.world.islanders)
        counts = {"n_agents": count, "initial_on_first": min(p.initial_on_first, count)}
        vars(model)["params"] = p.model_construct(**{**p.values(), **counts})
        if count > len(model.world.colonies):
            model.world = model.world._replace(colonies=np.pad(model.world.colonies, (0, count)))

    @staticmethod
    def limits(model: Any, kind: type) -> Limits:
        return {"island": (0, model.world.sea.known - 1)}

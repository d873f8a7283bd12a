"""The flows between industries as a Mesa network."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..core.space import Network
from .agents import Industry

_FIXED = "the industries are those of the input-output table. Start the model from another table"


class Space(Network):
    """An edge has the `goods` and the `knowledge` that pass along it, both ways together.

    Mesa cannot draw a directed network.
    """

    fixed = {Industry: _FIXED}

    def links(self) -> Iterator[tuple[int, int, dict[str, Any]]]:
        world = self.model.world
        goods = world.inputs * world.industries.rows["output"] + world.rd_materials
        goods, knowledge = goods + goods.T, world.knowledge_flows + world.knowledge_flows.T
        for i, j in np.argwhere(np.triu(goods + knowledge, 1)).tolist():
            yield i, j, {"goods": goods.item(i, j), "knowledge": knowledge.item(i, j)}

    def close(self, industry: Industry) -> str:
        return _FIXED

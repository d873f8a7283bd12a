"""The flows between industries as a Mesa network."""

from collections.abc import Iterator
from typing import Any

import networkx as nx

from ..core.space import Network
from .agents import Industry

_FIXED = "the industries are those of the input-output table. Start the model from another table"


class Space(Network):
    """An edge runs from supplier to buyer, with the `goods` and the `knowledge` that pass along it."""

    graph_class = nx.DiGraph
    fixed = {Industry: _FIXED}

    def links(self) -> Iterator[tuple[int, int, dict[str, Any]]]:
        world = self.model.world
        goods = world.inputs * world.industries.rows["output"] + world.rd_materials
        for i, j in zip(*((goods > 0) | (world.knowledge_flows > 0)).nonzero(), strict=True):
            if i != j:
                yield (
                    int(i),
                    int(j),
                    {"goods": goods.item(i, j), "knowledge": world.knowledge_flows.item(i, j)},
                )

    def close(self, industry: Industry) -> str:
        return _FIXED

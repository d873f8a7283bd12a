"""Mesa's spaces as views of a paper's world, brought up to date when they are read.

A paper's `space.py` subclasses one of them. It says where its agents are, and how they come and go.
"""

from collections.abc import Iterable, Mapping
from typing import Any, ClassVar

import networkx as nx
import numpy as np
from mesa.space import ContinuousSpace, MultiGrid, NetworkGrid

from ..errors import InputError, quote
from .notices import warn
from .records import NO_CELLS

Limits = dict[str, tuple[int, int]]
Point = tuple[int, int]


class BaseSpace:
    fixed: ClassVar[Mapping[type, str]] = {}
    """The classes whose number the paper fixes, each with the remedy for someone who wants more."""
    placed_by: ClassVar[tuple[str, ...]] = ()
    """The fields that decide positions and links."""

    def __init__(self, model: Any) -> None:
        self.model = model
        self._seen: object = None
        self._shown: object = None

    def position(self, agent: Any) -> Any:
        raise NotImplementedError

    def move(self, agent: Any, pos: Any) -> None:
        raise NotImplementedError

    def welcome(self, agent: Any) -> None:
        """Give a newcomer its first state."""

    def close(self, agent: Any) -> str | None:
        """Make one of a `fixed` number exit, or say why it cannot."""
        return None

    def reopen(self, entrant: Any) -> None:
        """Set up whoever takes its place, if the paper's rules will not."""

    def recount(self) -> None:
        """Called after an agent has joined or left."""

    @staticmethod
    def limits(model: Any, kind: type) -> Limits:
        """The lowest and highest values of the fields that rules use as an index."""
        return {}

    @property
    def all_cells(self) -> Any:
        raise AttributeError(NO_CELLS)

    def refresh(self) -> None:
        roster = self.model.roster
        moment = self.model.period, roster.turnover
        if (moment, roster.edits) != self._seen:
            self._seen = moment, roster.edits
            columns = [
                p.columns[name] for p in roster.populations for name in self.placed_by if name in p.fields
            ]
            state = moment, [column.tobytes() for column in columns]
            if state != self._shown:
                self._shown = state
                self._update()

    def _update(self) -> None:
        raise NotImplementedError

    def _is_resident(self, agent: Any) -> bool:
        return vars(agent).get("population") in self.model.roster.roles

    # Mesa's own methods serve for agents that are no part of the economy.

    def place_agent(self, agent: Any, pos: Any) -> None:
        if self._is_resident(agent):
            self.move(agent, pos)
        else:
            super().place_agent(agent, pos)  # type: ignore[misc]

    def move_agent(self, agent: Any, pos: Any) -> None:
        if self._is_resident(agent):
            self.move(agent, pos)
        else:
            super().move_agent(agent, pos)  # type: ignore[misc]

    def remove_agent(self, agent: Any) -> None:
        if self._is_resident(agent):
            warn(f"{agent.name} keeps its place for as long as it is in the economy: call its remove().")
        elif agent.pos is not None:
            super().remove_agent(agent)  # type: ignore[misc]


def lattice_point(pos: Any) -> Point:
    """`pos` as two ints, or an `InputError`."""
    try:
        x, y = pos
        if x == int(x) and y == int(y) and max(abs(x), abs(y)) < 2**30:
            return int(x), int(y)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"A position cannot be {quote(pos)}: it must be two whole numbers, (x, y).")


class Plane(BaseSpace, ContinuousSpace):
    """A lattice with no edge. Its bounds, which Mesa draws, grow to hold everyone."""

    MARGIN = 20
    placed_by = ("x", "y")

    def __init__(self, model: Any, side: int | None = None) -> None:
        """With a `side`, it is a torus."""
        BaseSpace.__init__(self, model)
        ContinuousSpace.__init__(self, side or 1, side or 1, torus=side is not None)

    @property
    def agents(self) -> Any:
        self.refresh()
        return super().agents

    def get_neighbors(self, pos: Any, radius: float, include_center: bool = True) -> list[Any]:
        self.refresh()
        return super().get_neighbors(pos, radius, include_center) if self._agent_to_index else []

    def out_of_bounds(self, pos: Any) -> bool:
        return self.torus and super().out_of_bounds(pos)

    def _update(self) -> None:
        guests = [agent for agent in self._agent_to_index if agent.pos is not None]
        self._agent_to_index: dict[Any, Any] = dict.fromkeys([*self.model.residents, *guests])
        self._invalidate_agent_cache()
        if not self.torus:
            points = np.array([(0, 0), *(agent.pos for agent in self._agent_to_index)])
            low, high = points.min(axis=0) - self.MARGIN, points.max(axis=0) + self.MARGIN
            (self.x_min, self.y_min), (self.x_max, self.y_max) = low.tolist(), high.tolist()
            self.size, self.center = high - low, (low + high) / 2
            self.width, self.height = self.size.tolist()


class Lattice(BaseSpace, MultiGrid):
    """A grid on which agents may share a cell."""

    def __init__(self, model: Any, width: int, height: int) -> None:
        BaseSpace.__init__(self, model)
        self._filed: dict[Any, Point] = {}
        MultiGrid.__init__(self, width, height, torus=False)

    @property
    def _grid(self) -> list[list[list[Any]]]:
        self.refresh()
        return self._cells

    @_grid.setter
    def _grid(self, cells: list[list[list[Any]]]) -> None:
        self._cells = cells

    @property
    def empties(self) -> set[Point]:
        self.refresh()
        return super().empties

    @property
    def empty_mask(self) -> np.ndarray:
        self.refresh()
        return super().empty_mask

    def swap_pos(self, agent_a: Any, agent_b: Any) -> None:
        first, second = agent_a.pos, agent_b.pos
        self.move_agent(agent_a, second)
        self.move_agent(agent_b, first)

    def move_to_empty(self, agent: Any) -> None:
        self.move_agent(agent, agent.random.choice(sorted(self.empties)))

    def _update(self) -> None:
        now = {agent: self.position(agent) for agent in self.model.residents}
        for agent, (x, y) in self._filed.items():
            if now.get(agent) != (x, y):
                self._cells[x][y].remove(agent)
                self._empty_mask[x, y] = not self._cells[x][y]
        for agent, (x, y) in now.items():
            if self._filed.get(agent) != (x, y):
                self._cells[x][y].append(agent)
                self._empty_mask[x, y] = False
        self._filed, self._empties_built = now, False


class Network(BaseSpace, NetworkGrid):
    """Every agent is a node, numbered from 0 in the order of `model.residents`. The graph is read-only."""

    def __init__(self, model: Any) -> None:
        BaseSpace.__init__(self, model)
        self._graph = nx.freeze(nx.Graph())

    def links(self) -> Iterable[tuple[int, int, dict[str, Any]]]:
        """The edges: two nodes and their attributes."""
        raise NotImplementedError

    @property
    def G(self) -> nx.Graph:
        self.refresh()
        return self._graph

    def position(self, agent: Any) -> int:
        populations = self.model.populations
        return sum(map(len, populations[: populations.index(agent.population)])) + agent.index

    def move(self, agent: Any, pos: Any) -> None:
        if pos != self.position(agent):
            warn(f"{agent.name} is its node, and cannot move. Its links follow from its fields: set those.")

    def _update(self) -> None:
        # In place, since Mesa's renderer keeps the graph. The class's methods are not frozen.
        graph = self._graph
        guests = {node: [a for a in here if a.pos == node] for node, here in graph.nodes(data="agent")}
        nx.Graph.clear(graph)
        for node, agent in enumerate(self.model.residents):
            others = [other for other in guests.get(node, ()) if other is not agent]
            nx.Graph.add_node(graph, node, agent=[agent, *others])
        nx.Graph.add_edges_from(graph, self.links())

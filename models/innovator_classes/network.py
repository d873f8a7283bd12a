"""The network that successful collaborations and imitations leave behind."""

import math
from functools import lru_cache

import networkx as nx
import numpy as np

from .agents import NOBODY, World

_FIELDS = {"collaboration": ("partner", "partnered_in"), "imitation": ("copied", "copied_in")}


def recent_links(world: World, kind: str, memory: int | None) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """(teacher, learner, age) of each firm's latest link of one kind, unless the teacher has since failed."""
    firms = world.firms.rows
    teacher, made = (firms[name] for name in _FIELDS[kind])
    age = world.industry.now - made
    alive = (teacher != NOBODY) & (firms["founded"][teacher] <= made)
    learner = np.flatnonzero(alive if memory is None else alive & (age < memory))
    return teacher[learner], learner, age[learner]


def innovation_network(world: World, memory: int | None) -> nx.MultiDiGraph:
    """Nodes are firms' `unique_id`s. An edge runs from teacher to learner, with its `kind` and `age`."""
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(firm.unique_id for firm in world.firms)
    for kind in _FIELDS:
        for teacher, learner, age in np.column_stack(recent_links(world, kind, memory)).tolist():
            graph.add_edge(teacher + 1, learner + 1, kind=kind, age=age)
    return graph


@lru_cache(maxsize=16)
def seats(count: int) -> np.ndarray:
    """A fixed (x, y) for each firm, in evenly filled rings of radius up to 1 around the bank."""
    rings = max(1, round(math.sqrt(count / 3 + 0.25) - 0.5))
    ends = np.round(count * np.cumsum(np.arange(1, rings + 1)) / (rings * (rings + 1) / 2)).astype(int)
    shells = [["bank"], *(shell.tolist() for shell in np.split(np.arange(count), ends[:-1]))]
    places = nx.shell_layout(nx.empty_graph(["bank", *range(count)]), shells, rotate=0.9)
    xy = np.array([places[firm] for firm in range(count)], float)
    return xy / (np.hypot(*xy.T).max() or 1)

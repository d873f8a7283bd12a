"""The network that successful collaborations and imitations leave behind."""

import math
from functools import lru_cache
from typing import NamedTuple

import networkx as nx
import numpy as np

from .agents import COLLABORATOR, IMITATOR, World

MEMORY = 80
"""Periods for which a success stays on the map. There is only one every few periods."""
_KINDS = {COLLABORATOR: "collaboration", IMITATOR: "imitation"}


class Successes(NamedTuple):
    """Parallel arrays. A single innovator is its own teacher."""

    role: np.ndarray
    teacher: np.ndarray
    learner: np.ndarray
    age: np.ndarray
    intact: np.ndarray


def recent_successes(world: World, memory: int) -> Successes:
    log, founded = world.log[: world.industry.logged], world.firms.rows["founded"]
    made, role, teacher, learner = log[world.industry.now - log[:, 0] < memory].T
    intact = np.maximum(founded[teacher], founded[learner]) <= made
    return Successes(role, teacher, learner, world.industry.now - made, intact)


def innovation_network(world: World, memory: int) -> nx.MultiDiGraph:
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(firm.unique_id for firm in world.firms)
    for role, teacher, learner, age, intact in np.column_stack(recent_successes(world, memory)).tolist():
        if role in _KINDS:
            graph.add_edge(teacher + 1, learner + 1, kind=_KINDS[role], age=age, intact=bool(intact))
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

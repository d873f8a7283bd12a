"""The sea, and the islands' charts."""

from typing import TYPE_CHECKING, Any

import numpy as np

from ..core.views import (
    Axis,
    Chart,
    Curve,
    Headline,
    Layer,
    Line,
    Links,
    Map,
    Panel,
    Points,
    Scale,
    Scene,
    Views,
    fan_of,
)
from .agents import EXPLORER, IMITATOR, MINER
from .params import Params

if TYPE_CHECKING:
    from .model import Islands

_MOST_DESERTED = 1500  # islands drawn, the latest finds first


def _middle(values: np.ndarray) -> float:
    """A median, at a fifth of the cost of NumPy's."""
    return float(np.partition(values, len(values) // 2)[len(values) // 2])


def _camera(model: "Islands", colonies: np.ndarray) -> tuple[Axis, Axis]:
    """Frames where most miners are and the best colonised island; or all of a bounded world."""
    p, agents, islands = model.params, model.world.islanders.rows, model.world.islands.rows
    if _is_bounded(p):
        east = p.torus_side - 1 if p.on_torus else model.world.sea.east
        x, y, margin = np.array([0, east]), np.array([0, east if p.on_torus else 0]), 1.0
    elif not len(agents):
        x, y, margin = islands["x"][: model.world.sea.known], islands["y"][: model.world.sea.known], 7.0
    else:
        bound = agents["role"] != EXPLORER
        x, y = (agents[axis][bound] if bound.any() else agents[axis] for axis in "xy")
        near = np.abs(x - _middle(x)) + np.abs(y - _middle(y)) <= 25
        if near.any():
            x, y = x[near], y[near]
        x, y = np.append(x, islands["x"][colonies[:1]]), np.append(y, islands["y"][colonies[:1]])
        margin = 7.0
    return (
        Axis("Technology space, east", x.min() - margin, x.max() + margin),
        Axis("Technology space, north", y.min() - margin, y.max() + margin),
    )


def draw_sea(model: "Islands") -> Scene:
    world, sea = model.world, model.world.sea
    islands, agents = world.islands.rows, world.islanders.rows
    island_x, island_y, productivity = islands["x"], islands["y"], islands["log_productivity"]
    colonies = world.colonies[: sea.colonised]
    crews = islands["miners"][colonies]
    first = max(0, sea.known - _MOST_DESERTED)
    deserted = first + np.flatnonzero(islands["miners"][first : sea.known] == 0)
    miners, explorers, imitators = (agents["role"] == role for role in (MINER, EXPLORER, IMITATOR))
    targets = agents["island"][imitators]
    dx, dy = fan_of(len(agents), 0.15 if _is_bounded(model.params) else 0.35)
    x, y, ids = agents["x"] + dx, agents["y"] + dy, world.islanders.ids

    def land(label: str, chosen: np.ndarray, **style: Any) -> Points:
        return Points(label, island_x[chosen], island_y[chosen], values=productivity[chosen], **style)

    def fleet(label: str, chosen: np.ndarray, **style: Any) -> Points:
        return Points(label, x[chosen], y[chosen], agents=ids[chosen], **style)

    tips = [f"Island {i + 1}, miners {n}" for i, n in zip(colonies.tolist(), crews.tolist(), strict=True)]
    courses = agents["x"][imitators], agents["y"][imitators], island_x[targets], island_y[targets]
    layers: list[Layer] = [
        land("Deserted island", deserted, size=3.5, opacity=0.55),
        Links("", *courses, colour="purple", opacity=0.2),
        land(
            "Island (area: miners)", colonies, size=5 + 34 * np.sqrt(crews / max(1, len(agents))), tips=tips
        ),
        fleet("Miner", miners, size=1.8, colour="ink"),
        fleet("Explorer", explorers, size=4.5, colour="orange", shape="triangle"),
        fleet("Imitator", imitators, size=4, colour="purple", shape="diamond"),
    ]
    if model.params.beyond_frontier_only and not _is_bounded(model.params):
        x = np.array([sea.west, sea.east, sea.east, sea.west, sea.west]) + np.array([-1, 1, 1, -1, -1]) / 2
        y = (
            np.array([sea.south, sea.south, sea.north, sea.north, sea.south])
            + np.array([-1, -1, 1, 1, -1]) / 2
        )
        layers.insert(0, Curve("Frontier", x, y, colour="grey", dashed=True))
    best = float(productivity[first : sea.known].max())
    scale = Scale("Log productivity", max(0.0, best - 8), max(best, 0.5))
    return Scene([Panel(*_camera(model, colonies), layers, equal=True, water=True)], scale)


def _is_bounded(p: Params) -> bool:
    return p.nobody_explores or p.on_torus


def _is_open(p: Params) -> bool:
    return not _is_bounded(p)


VIEWS = Views(
    maps=[
        Map(
            "sea",
            "The sea",
            "Each island is a technology. The camera follows the miners as they move to better ones.",
            draw_sea,
        )
    ],
    charts=[
        Chart(
            "rationality",
            "Naive against rational",
            "Net output a head",
            [Line("net_output"), Line("rational_output", "red", dashed=True)],
            when=lambda p: p.from_lone_island,
        ),
        Chart("gdp", "GDP", "Log GDP", [Line("log_gdp")]),
        Chart(
            "roles",
            "Who does what",
            "Agents",
            [Line("miners", "blue"), Line("explorers", "orange"), Line("imitators", "purple")],
            stacked=True,
        ),
        Chart(
            "adoption",
            "Adoption of the leading islands",
            "Miners",
            members="adoption",
            legend=False,
            when=_is_open,
        ),
        Chart(
            "pair",
            "The two islands",
            "Miners",
            [Line("first_island_miners", "red"), Line("second_island_miners", "green")],
            when=_is_bounded,
        ),
        Chart(
            "discovery",
            "Islands known and in use",
            "Islands",
            [Line("known_islands", "grey"), Line("colonised_islands", "green")],
            log=True,
            when=_is_open,
        ),
        Chart(
            "reach",
            "The farthest known islands",
            "Steps from the origin",
            [Line("reach_x", "blue"), Line("reach_y", "orange")],
            when=_is_open,
        ),
    ],
    headlines=[
        Headline("Growth a period", "log_gdp", "log_growth"),
        Headline("Log GDP", "log_gdp"),
        Headline("Explorers", "explorers"),
        Headline("Islands known", "known_islands"),
    ],
)

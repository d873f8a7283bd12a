"""The sea, and the islands' charts."""

from typing import TYPE_CHECKING

import numpy as np

from ..core.views import Axis, Chart, Curve, Layer, Line, Links, Map, Panel, Points, Scale, Scene, Views, fan
from .agents import EXPLORER, IMITATOR, MINER
from .params import Params

if TYPE_CHECKING:
    from .model import Islands

_MOST_DESERTED = 1500  # islands drawn, the latest finds first


def _camera(model: "Islands", colonies: np.ndarray) -> tuple[Axis, Axis]:
    """Frames where most miners are and the best colonised island; or all of a bounded world."""
    p, agents = model.params, model.world.islanders.rows
    if _is_bounded(p):
        east = p.torus_side - 1 if p.on_torus else model.world.sea.east
        x, y, margin = np.array([0, east]), np.array([0, east if p.on_torus else 0]), 1.0
    else:
        bound = agents[agents["role"] != EXPLORER]
        crowd = bound if len(bound) else agents
        near = np.abs(crowd["x"] - np.median(crowd["x"])) + np.abs(crowd["y"] - np.median(crowd["y"])) <= 25
        crowd = crowd[near] if near.any() else crowd
        x, y = np.append(crowd["x"], colonies["x"][:1]), np.append(crowd["y"], colonies["y"][:1])
        margin = 7.0
    return (
        Axis("Technology space, east", x.min() - margin, x.max() + margin),
        Axis("Technology space, north", y.min() - margin, y.max() + margin),
    )


def _islands(label: str, rows: np.ndarray, size: np.ndarray | float, opacity: float) -> Points:
    tips = [
        f"Island {index + 1}: {miners} miners, log productivity {productivity:.1f}"
        for index, miners, productivity in rows[["index", "miners", "log_productivity"]].tolist()
        if miners
    ]
    values = rows["log_productivity"]
    return Points(label, rows["x"], rows["y"], size=size, values=values, tips=tips, opacity=opacity)


def draw_sea(model: "Islands") -> Scene:
    world, sea = model.world, model.world.sea
    islands, agents = world.islands.rows, world.islanders.rows
    colonies = islands[world.colonies[: sea.colonised]]
    known = islands[max(0, sea.known - _MOST_DESERTED) : sea.known]
    miners, explorers, imitators = (agents[agents["role"] == role] for role in (MINER, EXPLORER, IMITATOR))
    targets = islands[imitators["island"]]

    def fleet(label: str, crew: np.ndarray, spread: float, **style: object) -> Points:
        dx, dy = fan(crew["index"], spread)
        return Points(label, crew["x"] + dx, crew["y"] + dy, agents=crew["index"] + 1, **style)  # type: ignore[arg-type]

    spread = 0.15 if _is_bounded(model.params) else 0.35
    layers: list[Layer] = [
        _islands("Deserted island", known[known["miners"] == 0], 3.5, 0.55),
        Links("", imitators["x"], imitators["y"], targets["x"], targets["y"], colour="purple", opacity=0.2),
        _islands("Island (area: miners)", colonies, 5 + 34 * np.sqrt(colonies["miners"] / len(agents)), 1),
        fleet("Miner", miners, spread, size=1.8, colour="ink"),
        fleet("Explorer", explorers, spread, size=4.5, colour="orange", shape="triangle"),
        fleet("Imitator", imitators, spread, size=4, colour="purple", shape="diamond"),
    ]
    if model.params.beyond_frontier_only and not _is_bounded(model.params):
        x = np.array([sea.west, sea.east, sea.east, sea.west, sea.west]) + np.array([-1, 1, 1, -1, -1]) / 2
        y = (
            np.array([sea.south, sea.south, sea.north, sea.north, sea.south])
            + np.array([-1, -1, 1, 1, -1]) / 2
        )
        layers.insert(0, Curve("Frontier", x, y, colour="grey", dashed=True))
    best = float(known["log_productivity"].max())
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
)

"""The regions, the technology grid, and the districts' charts."""

import math
from functools import cache
from typing import TYPE_CHECKING, Any

import numpy as np

from ..core.views import (
    Axis,
    Cells,
    Chart,
    Colour,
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
from .agents import ABSORPTION, REGIONS, TECHNOLOGY_SIDE
from .params import Params
from .series import REGION_SERIES

if TYPE_CHECKING:
    from .model import KnowledgeDistricts

REGION_COLOURS: tuple[Colour, ...] = ("red", "purple", "green", "blue")

_PIXELS = 40  # a side of the smoothed landscape
_BLUR = 1.3  # in those pixels


def _fanned(rows: np.ndarray, x: str, y: str) -> tuple[np.ndarray, np.ndarray]:
    dx, dy = fan_of(len(rows), 0.45)
    return rows[x] + dx, rows[y] + dy


def _scale(model: "KnowledgeDistricts") -> Scale:
    """Without producers firms stay close together and low down, where the full scale is all one colour."""
    if model.params.producers:
        return Scale("Productivity", 0, 1)
    productivity = model.world.firms.rows["productivity"]
    high = max(0.3, math.ceil(10 * productivity.max()) / 10)
    return Scale("Productivity", min(math.floor(10 * productivity.min()) / 10, round(high - 0.2, 1)), high)


def _title(p: Params, region: int, productivity: np.ndarray) -> str:
    name = REGIONS[region] if p.producers else f"Region {region + 1}" if p.regions > 1 else "The economy"
    if not len(productivity):
        return f"{name}: all closed"
    return f"{name}: {productivity.sum() / len(productivity):.2f}"


def _square(side: int, margin: float, layers: list[Layer], title: str) -> Panel:
    east, north = (Axis(label, -margin, side - 1 + margin) for label in ("East", "North"))
    return Panel(east, north, layers, title=title, equal=True, axes=False)


def draw_regions(model: "KnowledgeDistricts") -> Scene:
    p, rows = model.params, model.world.firms.rows
    x, y = _fanned(rows, "x", "y")
    # A column of wide rows is slow to read, so each is copied once.
    productivity, is_open, producer, regions = (
        rows[name].copy() for name in ("productivity", "is_open", "producer", "region")
    )
    ids, copying = model.world.firms.ids, np.flatnonzero(rows["action"] == ABSORPTION)
    size = min(6.0, max(1.2, 3.2 * (1000 / p.firms) ** 0.35))

    def points(label: str, sites: np.ndarray, **style: Any) -> Points:
        return Points(label, x[sites], y[sites], agents=ids[sites], **style)

    margin = 0.5 + 0.03 * p.grid_size
    corners = np.array([[0, 1, 1, 0, 0], [0, 0, 1, 1, 0]]) * (p.grid_size - 1 + 2 * margin) - margin
    border = Curve("", *corners, colour="grey")
    panels = []
    for region in range(p.regions):
        here = (regions == region).nonzero()[0]
        running, closed = here[is_open[here]], here[~is_open[here]]
        copied = copying[regions[copying] == region]
        source, values = rows["source"][copied], productivity[running]
        layers: list[Layer] = [
            border,
            points("Closed", closed, size=0.7 * size, colour="grey", shape="cross", opacity=0.6),
            Links("Copying", x[source], y[source], x[copied], y[copied], colour="red", width=1.5),
            points("Firm", running, size=size, values=values),
        ]
        if p.producers:
            sites = here[producer[here]]
            layers.append(points("Knowledge producer", sites, size=size + 2.6, colour="ink", shape="ring"))
        panels.append(_square(p.grid_size, margin, layers, _title(p, region, values)))
    return Scene(panels, _scale(model))


@cache
def _nearness() -> np.ndarray:
    """The weight of each row or column of the landscape at each other one."""
    distance = (np.arange(_PIXELS)[:, None] - np.arange(_PIXELS)) / _BLUR
    return np.asarray((1 + distance**2 / 8) ** -5)  # bell-shaped, but never 0, so no pixel is empty


def _blurred(pixels: np.ndarray, weights: np.ndarray | None = None) -> np.ndarray:
    grid = np.bincount(pixels, weights, _PIXELS**2).reshape(_PIXELS, _PIXELS)
    return np.asarray(_nearness() @ grid @ _nearness())


def draw_landscape(model: "KnowledgeDistricts") -> Scene:
    p, rows = model.params, model.world.firms.rows
    x, y = ((rows[axis] + 0.5) * _PIXELS / p.grid_size for axis in "xy")
    ids = model.world.firms.ids
    pixels = y.astype(int) * _PIXELS + x.astype(int)
    panels = []
    for region in range(p.regions):
        here = rows["region"] == region
        sites = np.flatnonzero(here & rows["is_open"])
        productivity = rows["productivity"][sites]
        layers: list[Layer] = []
        if len(sites):
            nearby = _blurred(pixels[sites], productivity) / _blurred(pixels[sites])
            # Finer steps could not be seen, and would change every pixel of a recording in every period.
            layers.append(Cells("Productivity nearby", np.round(nearby * 256) / 256))
        if p.producers:
            sites = np.flatnonzero(here & rows["producer"])
            place = x[sites] - 0.5, y[sites] - 0.5
            layers.append(
                Points("Knowledge producer", *place, colour="red", shape="diamond", agents=ids[sites])
            )
        panels.append(_square(_PIXELS, 0.5, layers, _title(p, region, productivity)))
    return Scene(panels, _scale(model))


def draw_technologies(model: "KnowledgeDistricts") -> Scene:
    p, rows = model.params, model.world.firms.rows
    x, y = _fanned(rows, "tech_x", "tech_y")
    ids = model.world.firms.ids

    def points(label: str, chosen: np.ndarray, **style: Any) -> Points:
        sites = np.flatnonzero(chosen & rows["is_open"])
        return Points(label, x[sites], y[sites], agents=ids[sites], **style)

    names = REGIONS if p.regions > 1 else ("Firm",)
    colours = REGION_COLOURS if p.regions > 1 else ("blue",)
    layers = [
        points(name, rows["region"] == region, colour=colour, size=2.8, opacity=0.65)
        for region, (name, colour) in enumerate(zip(names, colours, strict=True))
    ]
    if p.producers:
        layers.append(points("Knowledge producer", rows["producer"], colour="ink", size=5, shape="ring"))
    top = TECHNOLOGY_SIDE // 2 if max(x.max(), y.max()) < TECHNOLOGY_SIDE // 2 else TECHNOLOGY_SIDE
    across, up = (Axis(f"Technology, {name}", -0.03 * top, 1.03 * top) for name in ("tX", "tY"))
    return Scene([Panel(across, up, layers, equal=True)])


def _has_regions(p: Params) -> bool:
    return p.regions > 1


def _is_mixed(p: Params) -> bool:
    return p.mixed


VIEWS = Views(
    maps=[
        Map(
            "districts",
            "Regions",
            "Firms, under their mean productivity. Regions differ only in where knowledge producers stand.",
            draw_regions,
        ),
        Map(
            "landscape",
            "Landscape",
            "The mean productivity of the open firms around each place: knowledge as it spreads.",
            draw_landscape,
        ),
        Map(
            "technology",
            "Technologies",
            "Each open firm at its technology. Productivity rises towards the top right.",
            draw_technologies,
        ),
    ],
    charts=[
        Chart(
            "regions",
            "Productivity by region",
            "Productivity",
            [Line(name, colour) for name, colour in zip(REGION_SERIES, REGION_COLOURS, strict=True)],
            when=_has_regions,
        ),
        Chart(
            "productivity",
            "Productivity of all firms",
            "Productivity",
            [Line("productivity", "blue", "Mean"), Line("best_productivity", "grey", "Best", dashed=True)],
        ),
        Chart(
            "innovation",
            "Innovations and moves so far",
            "Count",
            [
                Line("total_absorptions", "red", "Copies"),
                Line("total_own_steps", "green", "Own steps"),
                Line("total_moves", "sky", "Moves", dashed=True),
            ],
        ),
        Chart(
            "reactions",
            "Reactions in each cycle",
            "Firms",
            [Line("absorptions", "red"), Line("own_steps", "green"), Line("moves", "sky")],
        ),
        Chart("open_firms", "Open firms", "Firms", [Line("open_firms")]),
        Chart("turnover", "Exit and entry", "Firms", [Line("exits", "red"), Line("entries", "green")]),
        Chart("output", "Output", "Units", [Line("output")]),
        Chart(
            "price",
            "Price and cost",
            "Money a unit",
            [Line("price"), Line("lowest_unit_cost", "grey", dashed=True)],
        ),
        Chart(
            "conditions",
            "The conditions drawn",
            "Cells, steps, cycles",
            [
                Line("sight"),
                Line("jump", "sky", dashed=True),
                Line("absorption_threshold", "red"),
                Line("patent_duration", "orange", dashed=True),
            ],
            when=_is_mixed,
        ),
    ],
    headlines=[
        Headline("Mean productivity", "productivity"),
        Headline("Open firms", "open_firms"),
        Headline("Copies so far", "total_absorptions"),
        Headline("Best productivity", "best_productivity"),
    ],
)

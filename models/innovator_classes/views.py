"""The network of firms, their sizes and technologies, and the economy's charts."""

import math
from typing import TYPE_CHECKING

import numpy as np

from ..core.views import (
    Axis,
    Chart,
    Colour,
    Curve,
    Layer,
    Line,
    Links,
    Map,
    Panel,
    Points,
    Scene,
    Shape,
    Views,
)
from .agents import COLLABORATOR, IMITATOR, NO_CLASS, NOBODY, SINGLE
from .network import recent_links, seats
from .params import Params

if TYPE_CHECKING:
    from .model import InnovatorClasses

MEMORY = 80
"""Periods for which a success stays on the map. There is only one every few periods."""
_FADES = (0.95, 0.7, 0.5, 0.35, 0.22, 0.12)
_CLASSES: list[tuple[int, str, Colour, float]] = [
    (NO_CLASS, "No R&D", "grey", 0.5),
    (IMITATOR, "Imitator", "sky", 0.85),
    (COLLABORATOR, "Collaborator", "purple", 0.95),
    (SINGLE, "Single innovator", "orange", 0.95),
]


def _firms(firms: np.ndarray, x: np.ndarray, y: np.ndarray, size: np.ndarray) -> list[Layer]:
    """Every firm, by its class in this period."""

    def layer(label: str, chosen: np.ndarray, colour: Colour, opacity: float, shape: Shape) -> Points:
        radius, ids = 4.0 if shape == "cross" else size[chosen], firms["index"][chosen] + 1
        return Points(
            label, x[chosen], y[chosen], size=radius, colour=colour, shape=shape, agents=ids, opacity=opacity
        )

    failed = firms["failed"]
    return [
        *(layer(name, (firms["role"] == role) & ~failed, *look, "circle") for role, name, *look in _CLASSES),  # type: ignore[call-arg, arg-type]
        layer("Just failed", failed, "red", 1, "cross"),
    ]


def _radii(firms: np.ndarray, largest: float) -> np.ndarray:
    """In pixels, by share of all equity. A cube root leaves room for both the giant and the minnows."""
    equity = np.maximum(firms["equity"], 0)
    return min(3.0, 35 / math.sqrt(len(firms))) + largest * np.cbrt(equity / (equity.sum() or 1))


def _fading(age: np.ndarray) -> list[tuple[np.ndarray, float, bool]]:
    """(which, opacity, whether newest) for each stage of fading, the faintest first."""
    stage = age * len(_FADES) // MEMORY
    return [(stage == number, _FADES[number], number == 0) for number in reversed(range(len(_FADES)))]


def _successes(model: "InnovatorClasses", xy: np.ndarray, size: np.ndarray) -> list[Layer]:
    """Links for joint innovations and imitations, and a halo for innovations made alone."""
    layers: list[Layer] = []
    looks: list[tuple[str, str, Colour, float]] = [
        ("imitation", "Copied by", "blue", 1.5),
        ("collaboration", "Innovated together", "purple", 3),
    ]
    for kind, label, colour, width in looks:
        teacher, learner, age = recent_links(model.world, kind, MEMORY)
        arrows = kind == "imitation"
        for which, opacity, newest in _fading(age):
            (x, y), (x2, y2) = xy[teacher[which]].T, xy[learner[which]].T
            name = label if newest else ""
            layers.append(
                Links(name, x, y, x2, y2, width=width, colour=colour, arrows=arrows, opacity=opacity)
            )
    firms = model.world.firms.rows
    alone = np.flatnonzero(firms["badge"] == SINGLE)
    for which, opacity, newest in _fading(model.world.industry.now - firms["innovated_in"][alone]):
        name, (x, y), halo = "Innovated alone" if newest else "", xy[alone[which]].T, size[alone[which]] + 5
        layers.append(Points(name, x, y, size=halo, colour="orange", shape="ring", opacity=opacity))
    return layers


def draw_network(model: "InnovatorClasses") -> Scene:
    firms = model.world.firms.rows
    xy, size = seats(len(firms)), _radii(firms, 36)
    trying = firms[firms["teammate"] != NOBODY]
    (x, y), (x2, y2) = xy[trying["index"]].T, xy[trying["teammate"]].T
    bank = [model.world.bank.unique_id]
    layers = [
        Links("", x, y, x2, y2, width=0.8, colour="purple", opacity=0.25),
        *_successes(model, xy, size),
        Points("Bank", [0], [0], size=7, colour="ink", shape="square", agents=bank, opacity=0.8),
        *_firms(firms, xy[:, 0], xy[:, 1], size),
    ]
    return Scene([Panel(Axis("", -1.14, 1.14), Axis("", -1.14, 1.14), layers, equal=True, axes=False)])


def _equity_axis(model: "InnovatorClasses") -> Axis:
    """Whole decades, from the exit threshold to the most that all firms together have ever held."""
    p = model.params
    low = max(1e-6, min(p.exit_equity, p.initial_capital - p.initial_loans))
    high = max(model.world.industry.equity, 2 * p.n_firms * (p.initial_capital - p.initial_loans), 10 * low)
    return Axis("Equity", 0.7 * low, 10 ** min(31, math.ceil(math.log10(high) + 0.01)), log=True)


def draw_sizes(model: "InnovatorClasses") -> Scene:
    firms, axis = model.world.firms.rows, _equity_axis(model)
    count = len(firms)
    equity = np.clip(firms["equity"], axis.low / 0.8, axis.high)
    at_least = (count - np.searchsorted(np.sort(equity), equity)) / count
    start = float(np.median(equity))
    zipf = Curve(
        "Zipf's law (slope −1)", [start, start * count / 1.4], [0.5, 0.7 / count], colour="ink", dashed=True
    )
    share = Axis("Share of firms at least this large", 0.6 / count, 1.4, log=True)
    return Scene([Panel(axis, share, [zipf, *_firms(firms, equity, at_least, np.full(count, 4.5))])])


def draw_technologies(model: "InnovatorClasses") -> Scene:
    firms, axis = model.world.firms.rows, _equity_axis(model)
    lead = np.minimum(100 * (firms["productivity"] / model.params.initial_productivity - 1), 1e30)
    top = 5 * 2 ** math.ceil(math.log2(max(1, 1.05 * lead.max() / 5)))
    equity = np.clip(firms["equity"], axis.low / 0.8, axis.high)
    height = Axis("Productivity, % above the start", -0.05 * top, top)
    return Scene([Panel(axis, height, _firms(firms, equity, lead, _radii(firms, 14)))])


def _has_policy(p: Params) -> bool:
    return p.funds_anyone


VIEWS = Views(
    maps=[
        Map(
            "network",
            "Firms and their links",
            f"Size shows equity, and colour this period's class. Successes fade over {MEMORY} periods.",
            draw_network,
        ),
        Map(
            "sizes",
            "Size distribution",
            "On these log scales a power law is a straight line.",
            draw_sizes,
        ),
        Map(
            "technologies",
            "Size and technology",
            "Entrants start at the bottom left. A firm that gets ahead earns more, and moves right.",
            draw_technologies,
        ),
    ],
    charts=[
        Chart("output", "Output", "Output", [Line("output")], log=True),
        Chart(
            "technology",
            "Technology",
            "Productivity",
            [Line("technology", "green"), Line("output_per_capital", "grey")],
        ),
        Chart(
            "bankruptcies", "Bankruptcies", "Share of firms", [Line("bankruptcy_ratio", "red")], percent=True
        ),
        Chart("bank", "The bank", "Amount", [Line("bank_equity", "blue"), Line("credit", "grey")], log=True),
        Chart(
            "successes",
            "Successes so far",
            "Firms",
            [
                Line("collaborator_successes", "purple"),
                Line("single_successes", "orange"),
                Line("imitator_successes", "sky"),
            ],
        ),
        Chart(
            "classes",
            "Who does what",
            "Firms",
            [Line("singles", "orange"), Line("collaborators", "purple"), Line("imitators", "sky")],
            stacked=True,
        ),
        Chart("concentration", "The largest firm", "Share of equity", [Line("top_share")], percent=True),
        Chart("growth", "Growth of firms' equity", "Growth", [Line("equity_growth")], percent=True),
        Chart("fragility", "Equity ratio", "Equity / capital", [Line("equity_ratio")], percent=True),
        Chart("interest", "Interest rate", "Rate a period", [Line("interest_rate")], percent=True),
        Chart(
            "cost",
            "Cost of the policy",
            "Share of output",
            [Line("policy_cost", "yellow")],
            percent=True,
            when=_has_policy,
        ),
    ],
)

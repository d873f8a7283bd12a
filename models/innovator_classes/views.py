"""The network of firms, their sizes and technologies, and the economy's charts."""

import math
from typing import TYPE_CHECKING

import numpy as np

from ..core.views import (
    Axis,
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
    Scene,
    Views,
)
from .agents import COLLABORATOR, IMITATOR, NO_CLASS, NOBODY, SINGLE
from .network import MEMORY, recent_successes, seats
from .params import Params

if TYPE_CHECKING:
    from .model import InnovatorClasses

_CROWD = 50
_FADES = (0.95, 0.6, 0.35, 0.15)
_CLASSES: list[tuple[int, str, Colour, float]] = [
    (NO_CLASS, "No R&D", "grey", 0.5),
    (IMITATOR, "Imitator", "sky", 0.85),
    (COLLABORATOR, "Collaborator", "purple", 0.95),
    (SINGLE, "Single innovator", "orange", 0.95),
]
_LINKS: list[tuple[int, str, Colour, float]] = [
    (IMITATOR, "Copied by", "blue", 2),
    (COLLABORATOR, "Innovated together", "purple", 3.5),
]


def _firms(model: "InnovatorClasses", x: np.ndarray, y: np.ndarray, size: np.ndarray) -> list[Layer]:
    """Every firm, by its class in this period."""
    firms, ids = model.world.firms.rows, model.world.firms.ids
    failed = firms["failed"]
    layers: list[Layer] = []
    for role, label, colour, opacity in _CLASSES:
        of = (firms["role"] == role) & ~failed
        layers.append(
            Points(label, x[of], y[of], size=size[of], colour=colour, agents=ids[of], opacity=opacity)
        )
    gone = Points(
        "Just failed", x[failed], y[failed], size=4, colour="red", shape="cross", agents=ids[failed]
    )
    return [*layers, gone]


def _radii(firms: np.ndarray, largest: float) -> np.ndarray:
    """In pixels, by share of all equity. A cube root leaves room for both the giant and the minnows."""
    equity = np.maximum(firms["equity"], 0)
    return min(3.0, 35 / math.sqrt(len(firms))) + largest * np.cbrt(equity / (equity.sum() or 1))


def _successes(model: "InnovatorClasses", xy: np.ndarray, size: np.ndarray) -> list[Layer]:
    """Links for joint innovations and imitations, and a halo for innovations made alone.

    A layer has one opacity, so each stage of fading is a layer; only the freshest is in the legend.
    """
    found = recent_successes(model.world, MEMORY)
    # Where successes are many they fade sooner, or the map would be a tangle.
    memory = max(len(_FADES), np.sort(found.age)[_CROWD]) if len(found.age) > _CROWD else MEMORY
    stages = found.age * len(_FADES) // memory
    # A row for each of x, y, x2, y2, the share of full width, and the halo's radius.
    drawn = np.vstack(
        [xy[found.teacher].T, xy[found.learner].T, 0.5 + found.intact / 2, size[found.learner] + 5]
    )
    having = {role: found.role == role for role in (IMITATOR, COLLABORATOR)}
    alone = (found.role == SINGLE) & found.intact
    layers: list[Layer] = []
    for stage, opacity in reversed(list(enumerate(_FADES))):
        staged = stages == stage
        for role, label, colour, width in _LINKS:
            x, y, x2, y2, share, _ = drawn[:, staged & having[role]]
            name, arrows = "" if stage else label, role == IMITATOR
            layers.append(
                Links(name, x, y, x2, y2, width=width * share, colour=colour, arrows=arrows, opacity=opacity)
            )
        _, _, x, y, _, radius = drawn[:, staged & alone]
        name = "" if stage else "Innovated alone"
        layers.append(Points(name, x, y, size=radius, colour="orange", shape="ring", opacity=opacity))
    return layers


def draw_network(model: "InnovatorClasses") -> Scene:
    firms = model.world.firms.rows
    xy, size = seats(len(firms)), _radii(firms, 36)
    trying = firms["teammate"] != NOBODY  # this period's groups, whatever comes of them
    (x, y), (x2, y2) = xy[trying].T, xy[firms["teammate"][trying]].T
    bank = [model.world.bank.unique_id]
    layers = [
        Links("", x, y, x2, y2, width=0.8, colour="purple", opacity=0.25),
        *_successes(model, xy, size),
        Points("Bank", [0], [0], size=7, colour="ink", shape="square", agents=bank, opacity=0.8),
        *_firms(model, xy[:, 0], xy[:, 1], size),
    ]
    return Scene([Panel(Axis("", -1.14, 1.14), Axis("", -1.14, 1.14), layers, equal=True, axes=False)])


def _equity_axis(model: "InnovatorClasses") -> Axis:
    """Whole decades, from the exit threshold to more than all firms together hold."""
    p = model.params
    low = max(1e-6, min(p.exit_equity, p.initial_capital - p.initial_loans))
    high = max(model.world.industry.equity, 2 * p.n_firms * (p.initial_capital - p.initial_loans), 10 * low)
    return Axis("Equity", 0.7 * low, 10.0 ** min(31, math.ceil(math.log10(high) + 0.01)), log=True)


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
    return Scene([Panel(axis, share, [zipf, *_firms(model, equity, at_least, np.full(count, 4.5))])])


def draw_technologies(model: "InnovatorClasses") -> Scene:
    firms, axis = model.world.firms.rows, _equity_axis(model)
    lead = np.minimum(100 * (firms["productivity"] / model.params.initial_productivity - 1), 1e30)
    top = 5 * 2.0 ** math.ceil(math.log2(max(1, 1.05 * lead.max() / 5)))
    equity = np.clip(firms["equity"], axis.low / 0.8, axis.high)
    height = Axis("Productivity, % above the start", -0.05 * top, top)
    return Scene([Panel(axis, height, _firms(model, equity, lead, _radii(firms, 14)))])


def _has_policy(p: Params) -> bool:
    return p.funds_anyone


VIEWS = Views(
    maps=[
        Map(
            "network",
            "Network",
            f"Size is equity. Successes fade within {MEMORY} periods; a link thins if either firm fails.",
            draw_network,
        ),
        Map(
            "sizes",
            "Firm sizes",
            "On these log scales a power law is a straight line.",
            draw_sizes,
        ),
        Map(
            "technologies",
            "Technologies",
            "Entrants start at the bottom left. A firm that gets ahead earns more, and moves right.",
            draw_technologies,
        ),
    ],
    charts=[
        Chart("output", "Output", "Output", [Line("output")], log=True),
        Chart("technology", "Technology", "Mean productivity", [Line("technology", "green")]),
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
        Chart(
            "frontier",
            "Leaders and the rest",
            "Productivity",
            [
                Line("output_per_capital", "blue"),
                Line("best_technology", "grey"),
                Line("technology", "green"),
            ],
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
    headlines=[
        Headline("Growth of output", "output", "growth"),
        Headline("Gain in technology", "technology", "gain"),
        Headline("Failures a period", "bankruptcy_ratio", "mean"),
        Headline("Largest firm's share", "top_share"),
    ],
)

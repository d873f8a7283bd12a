"""The technology race, the market for machines, the opportunities, and the economy's charts."""

import math
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import networkx as nx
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
)
from .capital_firm import COPIED_PUBLIC, ENTERED, IMITATED, INNOVATED, KEPT, PUBLIC
from .consumer_firm import NOBODY
from .formulas import radical_chance
from .params import Params

if TYPE_CHECKING:
    from .model import EntrepreneurialState

_TRAIL = 25  # periods
_CIRCLE = np.linspace(0, 2 * np.pi, 49)


class _Makers:
    """The machine makers at given places, sized by their share of the customers."""

    def __init__(self, model: "EntrepreneurialState", x: np.ndarray, y: np.ndarray) -> None:
        rows = model.world.capital_firms.rows
        self.x, self.y, self.ids, self.public = x, y, model.world.capital_firms.ids, rows["public"]
        self.size = 16 * np.sqrt(rows["customers"] / max(1, rows["customers"].sum()))

    def points(self, label: str, chosen: np.ndarray, least: float = 3.5, **style: Any) -> Points:
        size = least + self.size[chosen]
        return Points(label, self.x[chosen], self.y[chosen], size=size, agents=self.ids[chosen], **style)

    def public_firm(self) -> list[Layer]:
        if not self.public.any():
            return []
        return [self.points("Public firm", self.public, 8, colour="orange", shape="star")]


def _most(values: np.ndarray, share: float) -> float:
    """The value that `share` of them do not pass. NumPy's quantile costs half as much as a whole map."""
    return float(np.sort(values)[round(share * (len(values) - 1))])


def _notch(value: float, least: float) -> float:
    """The first of least, 2·least, 4·least... that reaches `value`: an axis end that seldom moves."""
    return least * 2 ** math.ceil(math.log2(max(1.0, value / least)))


def draw_technologies(model: "EntrepreneurialState") -> Scene:
    """Positions are relative to the industry's mean, so the picture stands still while the past recedes."""
    p, accounts, rows = model.params, model.world.accounts, model.world.capital_firms.rows
    mean_a, mean_b = rows["a"].mean(), rows["b"].mean()
    a, b = 100 * (rows["a"] / mean_a - 1), 100 * (rows["b"] / mean_b - 1)
    # Many firms share a technology. Each is drawn a little to one side, always the same.
    x, y = a + 0.7 * np.cos(2.4 * rows["index"]), b + 0.7 * np.sin(2.4 * rows["index"])
    old_x, old_y = 100 * (rows["old_a"] / mean_a - 1), 100 * (rows["old_b"] / mean_b - 1)
    # The picture holds most firms, and every one with a tenth of the customers.
    away, leading = np.maximum(np.abs(a), np.abs(b)), rows["customers"] > 0.1 * rows["customers"].sum()
    reach = _notch(max(_most(away, 0.8), 1.1 * away[leading].max(initial=0)), 25)

    past = model.table(max(0, model.period - _TRAIL))
    trail_x = np.append(100 * (np.exp(past[:, model.columns.index("log_a")]) / mean_a - 1), 0)
    trail_y = np.append(100 * (np.exp(past[:, model.columns.index("log_b")]) / mean_b - 1), 0)
    layers: list[Layer] = [
        Curve("Path of the mean", trail_x, trail_y, colour="grey"),
        _best_buy(rows["offer"].min(), mean_a, mean_b, reach, p),
    ]
    if p.has_public_firm:
        east = 100 * accounts.public_reach * accounts.mean_a / mean_a * np.cos(_CIRCLE)
        north = 100 * accounts.public_reach * accounts.mean_b / mean_b * np.sin(_CIRCLE)
        layers.append(
            Curve("Free to copy", x[PUBLIC] + east, y[PUBLIC] + north, colour="orange", dashed=True)
        )
    makers, move, private = _Makers(model, x, y), rows["move"], ~rows["public"]
    innovated, imitated = move == INNOVATED, (move == IMITATED) | (move == COPIED_PUBLIC)
    layers += [
        Links("", old_x[imitated], old_y[imitated], x[imitated], y[imitated], colour="purple", opacity=0.35),
        Links("", old_x[innovated], old_y[innovated], x[innovated], y[innovated], colour="green"),
        makers.points("No change", private & (move == KEPT), colour="blue", opacity=0.75),
        makers.points("Imitated", private & imitated, colour="purple", shape="diamond", opacity=0.8),
        makers.points("Innovated", private & innovated, colour="green", shape="triangle", opacity=0.85),
        makers.points("Entrant", private & (move == ENTERED), least=2.5, colour="grey", shape="ring"),
        *makers.public_firm(),
    ]
    x_axis = Axis("A: goods per worker (% above the mean)", -min(reach, 105), reach)
    y_axis = Axis("B: machines per worker (% above the mean)", -min(reach, 105), reach)
    return Scene([Panel(x_axis, y_axis, layers)])


def _best_buy(offer: float, mean_a: float, mean_b: float, reach: float, p: Params) -> Curve:
    """The technologies that eq. 10 rates as highly as the best on sale."""
    x = np.linspace(max(-reach, -95), reach, 40)
    left_for_price = offer - p.payback / (mean_a * (1 + x / 100))
    x, left_for_price = x[left_for_price > 0], left_for_price[left_for_price > 0]
    y = 100 * ((1 + p.capital_markup) / left_for_price / mean_b - 1)
    return Curve("Best buy", x[y < 2 * reach], y[y < 2 * reach], colour="ink", dashed=True)


@lru_cache(16)
def _seats(makers: int, firms: int) -> tuple[np.ndarray, np.ndarray]:
    """Machine makers on an inner ring and their customers on an outer one. Nobody ever moves."""
    rings = [nx.circular_layout(nx.empty_graph(n), scale=r) for n, r in ((makers, 0.55), (firms, 1.0))]
    inner, outer = (np.array(list(ring.values())) for ring in rings)
    return inner, outer


def _productivity_gap(firms: np.ndarray) -> np.ndarray:
    return 100 * (firms["productivity"] / firms["productivity"].mean() - 1)


def draw_network(model: "EntrepreneurialState") -> Scene:
    makers, firms = model.world.capital_firms.rows, model.world.consumer_firms.rows
    inner, outer = _seats(len(makers), len(firms))
    seated = _Makers(model, *inner.T)
    served, loyal = firms["supplier"] != NOBODY, firms["supplier"] == firms["old_supplier"]

    def ties(label: str, chosen: np.ndarray, **style: Any) -> Links:
        return Links(label, *inner[firms["supplier"][chosen]].T, *outer[chosen].T, **style)

    layers: list[Layer] = [
        ties("Buys from", served & loyal, colour="grey", opacity=0.4),
        ties("Just switched", served & ~loyal, colour="green", opacity=0.55),
        Points(
            "Goods maker",
            *outer.T,
            size=1.5 + 30 * np.sqrt(firms["share"]),
            values=_productivity_gap(firms),
            agents=model.world.consumer_firms.ids,
        ),
        seated.points("Machine maker", ~makers["public"], least=2, shape="square", opacity=0.9),
        *seated.public_firm(),
    ]
    side = Axis("", -1.06, 1.06)
    return Scene(
        [Panel(side, side, layers, equal=True, axes=False)], Scale("Productivity (% above mean)", -20, 20)
    )


def _design_density(position: np.ndarray, p: Params) -> np.ndarray:
    """The Beta density of eqs. 7 and 8, relative to its peak, at positions from 0 to 1 along the support."""
    shape = np.clip(position, 0, 1) ** (p.beta_a - 1) * np.clip(1 - position, 0, 1) ** (p.beta_b - 1)
    mode = (p.beta_a - 1) / (p.beta_a + p.beta_b - 2) if p.beta_a + p.beta_b > 2 else 0.5
    return shape / (mode ** (p.beta_a - 1) * (1 - mode) ** (p.beta_b - 1))


def _designs_panel(model: "EntrepreneurialState") -> Panel:
    p, rows = model.params, model.world.capital_firms.rows
    width, shift = p.draw_high - p.draw_low, float(rows["shift"].max())
    position = np.linspace(0, 1, 61)
    gain, density = 100 * (p.draw_low + width * position), _design_density(position, p)
    # Each design of this period is a dot under the curve, at a height that its firm always keeps.
    x = 100 * rows["draw"]
    y = _design_density((rows["draw"] - rows["shift"] - p.draw_low) / width, p)
    y *= 0.08 + 0.84 * (rows["index"] * 0.618 % 1)
    ids, adopted = model.world.capital_firms.ids, rows["move"] == INNOVATED
    dropped = rows["found_design"] & ~adopted & (rows["move"] != ENTERED)
    layers: list[Layer] = [
        Curve("Opportunities now", gain + 100 * shift, density, filled=True),
        Curve("At the start", gain, density, colour="grey", dashed=True),
        Links("", [0], [0], [0], [1.1], colour="ink"),
        Points("Design dropped", x[dropped], y[dropped], colour="grey", agents=ids[dropped]),
        Points(
            "Design adopted",
            x[adopted],
            y[adopted],
            size=5,
            colour="green",
            shape="triangle",
            agents=ids[adopted],
        ),
    ]
    x_axis = Axis("Change in productivity (%)", gain[0] - 2, gain[-1] + _notch(100 * shift, 5) + 2)
    title = f"New designs: {100 * shift:.1f} points better" if shift else "New designs"
    return Panel(x_axis, Axis("How common (peak = 1)", 0, 1.1), layers, title=title)


def _odds_panel(model: "EntrepreneurialState") -> Panel:
    """Eq. 24 against the stock of knowledge, with and without our scale."""
    p, world = model.params, model.world
    now = world.lab.knowledge / world.accounts.nominal_gdp
    knowledge = np.linspace(0, _notch(now, 2), 41)

    def odds(stocks: Any, scale: float) -> list[float]:
        return [max(1e-6, 100 * radical_chance(scale * stock, p)) for stock in stocks]

    layers: list[Layer] = [
        Curve("Odds as printed", knowledge, odds(knowledge, 1), colour="red", dashed=True),
        Curve("Odds in this run", knowledge, odds(knowledge, p.knowledge_scale), colour="orange"),
        Points(
            "National lab",
            [now],
            odds([now], p.knowledge_scale),
            size=9,
            colour="orange",
            shape="star",
            agents=[world.lab.unique_id],
        ),
    ]
    x_axis = Axis("All research so far, in periods of GDP", 0, knowledge[-1])
    y_axis = Axis("Chance in a period (%)", min(0.01, *odds([0], 1)), 100, log=True)
    return Panel(x_axis, y_axis, layers, title=f"Radical innovations: {world.lab.discoveries} so far")


def draw_opportunities(model: "EntrepreneurialState") -> Scene:
    return Scene([_designs_panel(model), *([_odds_panel(model)] if _has_lab(model.params) else [])])


def draw_goods_makers(model: "EntrepreneurialState") -> Scene:
    p, firms = model.params, model.world.consumer_firms.rows
    ages = (
        firms["machines"][:, : p.machine_life] @ np.arange(p.machine_life) / np.maximum(1, firms["capital"])
    )
    gap, size = _productivity_gap(firms), firms["share"] * len(firms)
    reach = _notch(_most(np.abs(gap), 0.9), 40)
    ids = model.world.consumer_firms.ids
    dots = Points("Goods maker", gap, size, size=4.5, values=ages, agents=ids, opacity=0.85)
    x_axis = Axis("Goods per worker (% above the mean)", -reach, reach)
    y_axis = Axis("Market share (mean = 1)", 0, _notch(_most(size, 0.98), 5))
    return Scene([Panel(x_axis, y_axis, [dots])], Scale("Mean age of machines", 0, p.machine_life * 0.75))


def _has_public_firm(p: Params) -> bool:
    return p.has_public_firm


def _has_lab(p: Params) -> bool:
    return p.lab_share > 0


VIEWS = Views(
    maps=[
        Map(
            "technology",
            "Technologies",
            "Machine makers, sized by customers. Up is a cheaper machine and right a more productive one.",
            draw_technologies,
        ),
        Map(
            "network",
            "Suppliers",
            "Machine makers (inside) and their customers (outside). Buyers flock to the best machine.",
            draw_network,
        ),
        Map(
            "opportunities",
            "Opportunities",
            "Each new design is a draw from this curve. A radical innovation moves it right, for good.",
            draw_opportunities,
        ),
        Map(
            "goods",
            "Goods makers",
            "Firms with younger machines make more goods per worker, and charge less.",
            draw_goods_makers,
        ),
    ],
    charts=[
        Chart("gdp", "GDP", "Log real GDP", [Line("log_gdp")], events="radical_innovations"),
        Chart(
            "unemployment", "Unemployment", "Share of workers", [Line("unemployment", "red")], percent=True
        ),
        Chart(
            "deficit",
            "Public deficit",
            "Share of GDP",
            [Line("deficit", "purple"), Line("policy_cost", "orange")],
            percent=True,
        ),
        Chart("debt", "Public debt", "Share of GDP", [Line("debt", "purple")], percent=True),
        Chart(
            "interest",
            "Deficit with and without interest",
            "Share of GDP",
            [Line("deficit", "purple"), Line("primary_deficit", "sky")],
            percent=True,
        ),
        Chart(
            "productivity",
            "Productivity and wages",
            "Log",
            [Line("log_productivity", "green"), Line("log_real_wage", "orange")],
            events="radical_innovations",
        ),
        Chart("investment", "Investment", "Share of GDP", [Line("investment_share", "sky")], percent=True),
        Chart(
            "search",
            "Success in research",
            "Machine makers",
            [Line("innovation", "green"), Line("imitation", "purple")],
            percent=True,
        ),
        Chart("concentration", "Concentration in machines", "Herfindahl index", [Line("hhi_capital")]),
        Chart(
            "public_firm",
            "The public firm's market",
            "Machines sold",
            [Line("public_market_share", "orange")],
            percent=True,
            when=_has_public_firm,
        ),
        Chart(
            "copies",
            "Copies of the public firm",
            "Firms",
            [Line("public_copies", "orange")],
            when=_has_public_firm,
        ),
        Chart(
            "odds",
            "The lab's chance of a discovery",
            "Chance in a period",
            [Line("radical_chance", "orange")],
            percent=True,
            events="radical_innovations",
            when=_has_lab,
        ),
    ],
    headlines=[
        Headline("Growth a period", "log_gdp", "log_growth"),
        Headline("Mean unemployment", "unemployment", "mean"),
        Headline("Mean deficit to GDP", "deficit", "mean"),
        Headline("Debt to GDP", "debt"),
    ],
)

"""The input-output table, the spillover network, where the jobs go, and the charts."""

import math
from functools import lru_cache
from typing import TYPE_CHECKING

import networkx as nx
import numpy as np

from ..core.views import Axis, Cells, Chart, Curve, Line, Links, Map, Panel, Points, Scale, Scene, Views

if TYPE_CHECKING:
    from .model import InputOutput

_FEW = 12  # up to this many industries, there is room to name every one
_MOST_LINKS = 120
_MOST_NAMED = 6


def _short(name: str, length: int = 22) -> str:
    name = " ".join(name.split())
    return name if len(name) <= length else name[: length - 1].rstrip() + "…"


def _jobs(model: "InputOutput") -> np.ndarray:
    employment = model.world.industries.rows["employment"]
    return employment / employment.sum()


def _labels(model: "InputOutput", importance: np.ndarray) -> list[str]:
    """Every industry's name if they are few, and otherwise only those of the most important."""
    named = np.argsort(-importance, kind="stable")[: _FEW if len(importance) <= _FEW else _MOST_NAMED]
    labels = [""] * len(importance)
    for index in named:
        labels[index] = _short(model.members[index])
    return labels


def money_flows(model: "InputOutput") -> np.ndarray:
    """This period's payments. Rows: each industry, then workers. Columns: each industry, R&D, households."""
    world, rows = model.world, model.world.industries.rows
    bought = rows["consumption_share"] * world.households.consumption
    goods = np.column_stack([world.inputs * rows["output"], rows["rd_deliveries"], bought])
    labour = np.append(rows["labour_coefficient"] * rows["output"], [rows["rd_labour"].sum(), 0])
    return np.vstack([goods * rows["price"][:, None], labour * model.params.wage])


def draw_table(model: "InputOutput") -> Scene:
    flows, count = money_flows(model), len(model.members)
    percent = np.where(flows > 0, 100 * flows / flows[-1].sum(), np.nan)
    if count <= _FEW:
        scale = Scale("% of national income", 0, 10 * math.ceil(np.nanmax(percent) / 10))
    else:  # flows differ by orders of magnitude, and a linear scale would show only the largest
        percent = np.log10(percent)
        scale = Scale("% of national income, as a power of 10", -4 if count > 60 else -3, 1)
    names = [_short(name) for name in model.members]
    buyers = Axis("Buyer", -0.5, count + 1.5, names=[*names, "R&D", "Households"])
    sellers = Axis("Seller", count + 0.5, -0.5, names=[*names, "Workers"])
    return Scene([Panel(buyers, sellers, [Cells("Payment", percent)])], scale)


@lru_cache(maxsize=32)
def _ring(count: int, hubs: tuple[int, ...]) -> np.ndarray:
    """Positions on a circle, with `hubs` on a smaller one inside it."""
    outer = sorted(set(range(count)) - set(hubs))
    places = nx.circular_layout(outer) | nx.circular_layout(hubs, scale=0.45)
    return np.array([places[index][::-1] for index in range(count)])


def _growth_scale(model: "InputOutput") -> tuple[np.ndarray, Scale]:
    percent = 100 * model.params.innovation_size * model.world.industries.rows["expected_innovations"]
    percent = np.nan_to_num(percent).clip(0, 1e6)
    return percent, Scale("Expected productivity growth, %", 0, max(8, 4 * math.ceil(percent.max() / 4)))


def _radii(jobs: np.ndarray) -> np.ndarray:
    return (5 if len(jobs) <= _FEW else 2) + 45 * np.sqrt(jobs)


def draw_network(model: "InputOutput") -> Scene:
    rows, flows, count = model.world.industries.rows, model.world.knowledge_flows, len(model.members)
    senders = np.flatnonzero(rows["spillovers_sent"] * model.world.relevance.any(axis=1))
    hubs = tuple(senders.tolist()) if count > _FEW and len(senders) <= count // 4 else ()
    places, jobs = _ring(count, hubs), _jobs(model)
    links = np.flatnonzero(flows > 0)
    title = "" if len(links) else "No industry is learning from another"
    if len(links) > _MOST_LINKS:
        title = f"The {_MOST_LINKS} strongest of {len(links):,} spillovers"
        links = links[np.argpartition(-flows.flat[links], _MOST_LINKS)[:_MOST_LINKS]]
    source, target = np.divmod(links, count)
    # Arrows stop short of the discs, so that their heads show. The ring's radius is about 190 pixels.
    radii = _radii(jobs)
    step = places[target] - places[source]
    step /= np.linalg.norm(step, axis=1, keepdims=True)
    tails = places[source] + step * (radii[source, None] + 3) / 190
    heads = places[target] - step * (radii[target, None] + 6) / 190
    strength = np.sqrt(flows.flat[links].clip(0, 9))
    growth, scale = _growth_scale(model)
    importance = np.array(model.params.output) / sum(model.params.output)
    importance[list(hubs)] += 1
    layers = [
        Links(
            "Knowledge (width: boost to R&D)",
            *tails.T,
            *heads.T,
            width=0.5 + (3.5 if count <= _FEW else 0.8) * strength,
            colour="orange",
            arrows=True,
        ),
        Points(
            "Industry (area: jobs)",
            *places.T,
            size=radii,
            values=growth,
            agents=rows["index"] + 1,
            texts=_labels(model, importance),
        ),
    ]
    frame = Axis("", -1.3, 1.3)
    return Scene([Panel(frame, frame, layers, title=title, equal=True, axes=False)], scale)


def draw_jobs(model: "InputOutput") -> Scene:
    p, rows, jobs = model.params, model.world.industries.rows, _jobs(model)
    first = np.multiply(p.labour_coefficients, p.output) + p.rd_labour
    rise = np.log10(rows["productivity"])
    change = np.log2((jobs / first * first.sum()).clip(1e-9))
    right = max(1, math.ceil(rise.max() * 1.15))
    growth, scale = _growth_scale(model)
    layers = [
        Curve(
            "Same share of jobs as at the start", [-0.1 * right, right], [0, 0], colour="grey", dashed=True
        ),
        Points(
            "Industry (area: jobs)",
            rise,
            change,
            size=_radii(jobs),
            values=growth,
            agents=rows["index"] + 1,
            texts=_labels(model, np.array(p.rd_intensity) + first / first.sum()),
            opacity=0.85,
        ),
    ]
    x = Axis("Productivity: tenfold rises since the start", -0.1 * right, right)
    y = Axis(
        "Share of jobs: doublings since the start",
        min(-2, math.floor(change.min() - 0.5)),
        max(2, math.ceil(change.max() + 0.5)),
    )
    return Scene([Panel(x, y, layers)], scale)


VIEWS = Views(
    maps=[
        Map(
            "network",
            "Spillovers",
            "Who learns from whose R&D. Watch the fastest innovators shrink: they need ever fewer workers.",
            draw_network,
        ),
        Map(
            "table",
            "Input-output table",
            "What each column pays each row, at current prices. Goods that get cheap fade out of it.",
            draw_table,
        ),
        Map(
            "jobs",
            "Where the jobs go",
            "Each industry's gain in productivity against the change in its share of the jobs.",
            draw_jobs,
        ),
    ],
    charts=[
        Chart(
            "consumption",
            "Consumption",
            "At starting prices",
            [Line("consumption"), Line("discounted_consumption", "orange", "Discounted", dashed=True)],
        ),
        Chart("productivity", "Labour productivity", "Start = 1", members="productivity", log=True),
        Chart("employment", "Employment", "Share", members="employment_share", stacked=True, percent=True),
        Chart("npv", "Present value of consumption", "NPV so far", [Line("npv", "orange")]),
        Chart("output", "Gross output", "Share", members="output_share", stacked=True, percent=True),
        Chart(
            "tastes", "What households buy", "Share", members="consumption_share", stacked=True, percent=True
        ),
        Chart("growth", "GDP growth", "A period", [Line("gdp_growth", "green")], percent=True),
        Chart("gdp", "GDP", "At starting prices", [Line("gdp", "green")], log=True),
        Chart("prices", "Prices", "Wage = 1", members="price", log=True),
        Chart("research", "Workers in R&D", "Share", [Line("rd_employment_share", "purple")], percent=True),
    ],
)

"""The input-output table, the spillover network, where the jobs go, and the charts."""

import math
from functools import lru_cache
from typing import TYPE_CHECKING

import networkx as nx
import numpy as np

from ..core.views import (
    Axis,
    Cells,
    Chart,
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

if TYPE_CHECKING:
    from .model import InputOutput

_FEW = 12  # up to this many industries, there is room to name every one
_MOST_LINKS = 200
_MOST_ROWS = 18


def _short(name: str, length: int = 22) -> str:
    name = " ".join(name.split())
    return name if len(name) <= length else name[: length - 1].rstrip() + "…"


def _jobs(model: "InputOutput") -> np.ndarray:
    employment = model.world.industries.rows["employment"]
    return employment / employment.sum()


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
        percent = percent.round(1)  # the cells are large enough to show their numbers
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


def _first_jobs(model: "InputOutput") -> np.ndarray:
    p = model.params
    employment = np.multiply(p.labour_coefficients, p.output) + p.rd_labour
    return employment / employment.sum()


def _ring_labels(model: "InputOutput", places: np.ndarray, hubs: tuple[int, ...]) -> list[str]:
    """Every name if they are few; otherwise the hubs' and the largest industries', as far as they fit."""
    if len(places) <= _FEW:
        return [_short(name) for name in model.members]
    labels = [""] * len(places)
    named: list[int] = []
    for index in [*hubs[:_FEW], *np.argsort(-_first_jobs(model), kind="stable")[:_FEW]]:
        if (np.abs(places[named] - places[index]) > (0.75, 0.2)).any(axis=1).all():
            labels[index] = _short(model.members[index], 20)
            named.append(index)
    return labels


def draw_network(model: "InputOutput") -> Scene:
    rows, flows, count = model.world.industries.rows, model.world.knowledge_flows, len(model.members)
    few = count <= _FEW
    senders = np.flatnonzero(rows["spillovers_sent"] * model.world.relevance.any(axis=1))
    hubs = tuple(senders.tolist()) if not few and len(senders) <= count // 4 else ()
    places = _ring(count, hubs)
    links = np.flatnonzero(flows > 0)
    title = "" if len(links) else "No industry is learning from another"
    if len(links) > _MOST_LINKS:
        title = f"The {_MOST_LINKS} strongest of {len(links):,} spillovers"
        links = links[np.argpartition(-flows.flat[links], _MOST_LINKS)[:_MOST_LINKS]]
    source, target = np.divmod(links, count)
    strength = flows.flat[links].clip(0, 4)
    growth, scale = _growth_scale(model)
    layers: list[Layer] = [
        Links(
            "Knowledge (width: boost to R&D)",
            *places[source].T,
            *places[target].T,
            width=1 + 4 * strength if few else 0.4 + 0.6 * strength,
            colour="orange",
            arrows=few or not hubs,
            opacity=0.75 if few else 0.4,
        ),
        Points(
            "Industry (size: jobs)",
            *places.T,
            size=4 + 54 * np.sqrt(_jobs(model)) if few else 3 + 36 * np.sqrt(_jobs(model)),
            values=growth,
            agents=model.world.industries.ids,
            texts=_ring_labels(model, places, hubs),
        ),
    ]
    frame = Axis("", -1.25, 1.25)
    return Scene([Panel(frame, frame, layers, title=title, equal=True, axes=False)], scale)


def draw_jobs(model: "InputOutput") -> Scene:
    first, count = _first_jobs(model), len(model.members)
    shown, title = np.arange(count), ""
    if count > _MOST_ROWS:
        # Chosen on the starting state, so that the rows stay put while the run plays.
        largest = np.argsort(-first, kind="stable")
        intensity = np.array(model.initial_params.rd_intensity)[largest]
        innovators = largest[np.argsort(-intensity, kind="stable")[:5]]
        rank = first + np.isin(shown, innovators)
        shown = largest[np.isin(largest, np.argsort(-rank, kind="stable")[:_MOST_ROWS])]
        title = f"The {_MOST_ROWS} largest or most R&D-intensive of {count} industries"
    then, now, y = 100 * first[shown], 100 * _jobs(model)[shown], np.arange(len(shown))
    growth, scale = _growth_scale(model)
    size = 11 if len(shown) <= _FEW else 7
    layers: list[Layer] = [
        Links("", then, y, now, y, width=size / 2, opacity=0.4),
        Points("At the start", then, y, size=size / 2, colour="grey", shape="ring"),
        Points("Now", now, y, size=size, values=growth[shown], agents=model.world.industries.ids[shown]),
    ]
    right = 1.6 * then.max() * 1.5 ** max(0, math.ceil(math.log(now.max() / (1.55 * then.max()), 1.5)))
    x = Axis("Share of all jobs, %", -0.03 * right, min(right, 104))
    names = Axis("Industry", len(shown) - 0.5, -0.5, names=[_short(model.members[i]) for i in shown])
    return Scene([Panel(x, names, layers, title=title)], scale)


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
            "Input-output",
            "What each column pays each row, at current prices. Goods that get cheap fade out of it.",
            draw_table,
        ),
        Map(
            "jobs",
            "Jobs",
            "Workers leave the industries whose productivity grows fastest, and crowd into the slowest.",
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
    headlines=[
        Headline("Growth a period", "gdp_growth", "mean"),
        Headline("Consumption", "consumption"),
        Headline("Present value so far", "npv"),
        Headline("Workers in R&D", "rd_employment_share"),
    ],
)

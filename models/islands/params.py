"""The islands' parameters."""

import math
from typing import Literal, Self

from pydantic import model_validator

from ..core import BaseParams, InputError, Source, param

Economy = Literal["open_sea", "two_islands", "torus", "lone_island"]


class Params(BaseParams):
    explore_probability: float = param(
        0.1,
        "Willingness to explore",
        "The chance, each period, that a miner stops producing and sets sail.",
        symbol="ε",
        valid=(0, 1),
        slider=(0, 1, 0.01),
        main=True,
    )
    path_dependence: float = param(
        0.5,
        "Path dependence",
        "How much of an explorer's past output carries over to the island that she finds.",
        symbol="φ",
        valid=(0, 1),
        slider=(0, 1, 0.01),
        main=True,
    )
    signal_decay: float = param(
        0.1,
        "Locality of news",
        "How fast news of an island fades with distance: at 0 it reaches everywhere, at ∞ nowhere.",
        symbol="ρ",
        valid=(0, math.inf),
        stops=(0, 0.01, 0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 5, 10, math.inf),
        main=True,
    )
    breakthrough_mean: float = param(
        1.0,
        "Size of breakthroughs",
        "The mean of the random jump that multiplies a new island's productivity.",
        symbol="λ",
        valid=(0, 100),
        slider=(0, 5, 0.1),
        main=True,
    )
    island_density: float = param(
        0.1,
        "Density of islands",
        "The chance that an unvisited point of the sea is an island.",
        symbol="π",
        valid=(0, 1),
        slider=(0.01, 0.5, 0.01),
        main=True,
    )
    returns_to_scale: float = param(
        1.5,
        "Returns to scale",
        "An island's output is its productivity times its miners to this power.",
        symbol="α",
        valid=(0, 5),
        slider=(1, 2, 0.05),
        group="Economy",
    )
    sedentary_share: float = param(
        0.0,
        "Sedentary share",
        "The share of agents who never explore, although they do imitate.",
        symbol="μ",
        valid=(0, 1),
        slider=(0, 1, 0.05),
        group="Economy",
    )
    n_agents: int = param(
        100,
        "Agents",
        "The number of firms.",
        symbol="N",
        valid=(1, 10_000),
        slider=(10, 1000, 10),
        live=False,
        group="Economy",
    )
    periods: int = param(
        1000,
        "Periods",
        "The length of a run.",
        symbol="T",
        valid=(1, 20_000),
        slider=(50, 5000, 50),
        group="Economy",
    )
    economy: Economy = param(
        "open_sea",
        "Geography",
        "The endless sea, or one of the bounded economies of sections 4.1, 4.2 and 8.",
        options={
            "open_sea": "Open sea",
            "two_islands": "Two islands, no exploring",
            "torus": "Two islands on a torus",
            "lone_island": "Open sea, one rich island",
        },
        live=False,
        group="The sea",
    )
    discovery_rule: Literal["fixed", "frontier"] = param(
        "fixed",
        "Where islands are found",
        "Anywhere not yet visited, as printed; or only outside the rectangle around the known islands.",
        options={"fixed": "Anywhere (printed)", "frontier": "Beyond the frontier"},
        source=Source.FITTED,
        note="`frontier` is inferred from Figures 6, 7b, 8 and 13 and Table 1",
        printed="fixed",
        live=False,
        group="The sea",
    )
    sail_at_once: bool = param(
        False,
        "Explorers sail at once",
        "A miner who turns explorer takes her first step in the same period, instead of the next.",
        source=Source.FITTED,
        note="another reading of section 3.5, which comes nearer to the shape of Figure 6b",
        printed=False,
        group="The sea",
    )
    positive_quadrant: bool = param(
        False,
        "Keep to the north-east",
        "Explorers never step west or south of the origin.",
        source=Source.FITTED,
        note="Table 1 and Figures 3, 6 and 7; Figure 4a shows only that quadrant",
        printed=False,
        live=False,
        group="The sea",
    )
    initial_extent: int = param(
        10,
        "Size of the starting area",
        "The first islands lie in a square of this side, with a corner at the origin.",
        valid=(1, 100),
        slider=(1, 50, 1),
        source=Source.ASSUMED,
        note="read from Figure 4a",
        live=False,
        group="The sea",
    )
    imitation_rule: Literal["best", "lottery"] = param(
        "best",
        "Whom to imitate",
        "The best island heard of; or a lottery among those and her own, weighted by what each pays.",
        options={"best": "The best (printed)", "lottery": "By lottery"},
        source=Source.FITTED,
        note="`lottery` is fitted to Table 1 and Figures 1 to 3, 6 and 7, against section 3.3",
        printed="best",
        group="News",
    )
    explorers_listen: bool = param(
        False,
        "Explorers hear news too",
        "An explorer may give up her search to imitate. She compares the news with the island that she left.",
        source=Source.FITTED,
        note="Table 1 and Figures 3, 6 and 7, against section 3.3",
        printed=False,
        group="News",
    )
    last_periods_news: bool = param(
        False,
        "News is a period old",
        "Signals tell of the last period's production, and whoever lands produces once before she listens.",
        source=Source.FITTED,
        note="the best of three timings, scored on every figure",
        printed=False,
        group="News",
    )
    second_island_productivity: float = param(
        2.0,
        "Productivity of island 2",
        "Island 1 has productivity 1. Without exploring, this is also the distance between the two.",
        symbol="s",
        valid=(1, 100),
        slider=(1, 5, 0.5),
        live=False,
        group="Two islands",
    )
    initial_on_first: int = param(
        65,
        "Start on island 1",
        "How many agents start on the less productive island.",
        symbol="m₀",
        valid=(0, 10_000),
        slider=(1, 99, 1),
        live=False,
        group="Two islands",
    )
    own_signal_by_chance: bool = param(
        False,
        "Miners may miss their own signal",
        "Miners compare islands' total output, and hear of their own island only by chance.",
        source=Source.FITTED,
        note="one way to get the smooth curves of Figures 1b-d; the lottery is the other",
        printed=False,
        group="Two islands",
    )
    compare_total_output: bool = param(
        False,
        "Miners compare total output",
        "Without exploring, a signal tells what the whole island makes, not what one miner does.",
        source=Source.FITTED,
        note="Figures 1b-d, against eq. 7",
        printed=False,
        group="Two islands",
    )
    torus_side: int = param(
        6,
        "Side of the torus",
        "The sea wraps round after this many points. The islands are as far apart as can be.",
        symbol="L",
        valid=(2, 100),
        slider=(4, 20, 2),
        source=Source.FITTED,
        note="Figure 2",
        live=False,
        group="Two islands",
    )
    home_productivity: float = param(
        100.0,
        "Productivity of the home island",
        "What the single starting island yields a miner, and its distance from the origin.",
        symbol="s*",
        valid=(2, 10_000),
        slider=(10, 500, 10),
        live=False,
        group="One rich island",
    )
    travel_cost: float = param(
        1.0,
        "Cost of travel",
        "What a period of exploring costs.",
        symbol="β",
        valid=(0, 10_000),
        slider=(0, 50, 1),
        source=Source.ASSUMED,
        note="not stated",
        group="One rich island",
    )

    @property
    def beyond_frontier_only(self) -> bool:
        return self.discovery_rule == "frontier"

    @property
    def nobody_explores(self) -> bool:
        return self.economy == "two_islands"

    @property
    def on_torus(self) -> bool:
        return self.economy == "torus"

    @property
    def from_lone_island(self) -> bool:
        return self.economy == "lone_island"

    @property
    def figure_1_signals(self) -> bool:
        return self.own_signal_by_chance and self.nobody_explores and not self.imitates_by_lottery

    @property
    def signals_total_output(self) -> bool:
        return self.figure_1_signals or (self.compare_total_output and self.nobody_explores)

    @property
    def imitates_by_lottery(self) -> bool:
        return self.imitation_rule == "lottery"

    @property
    def n_sedentary(self) -> int:
        return self.n_agents if self.nobody_explores else int(self.sedentary_share * self.n_agents + 1e-9)

    def unused(self) -> set[str]:
        discovery = {"path_dependence", "breakthrough_mean", "island_density", "discovery_rule"}
        discovery |= {"positive_quadrant"}
        exploring = {"explore_probability", "sedentary_share", "sail_at_once", "explorers_listen"}
        pair = {"second_island_productivity", "initial_on_first"}
        used = {
            "open_sea": discovery | exploring | {"initial_extent"},
            "two_islands": pair | {"own_signal_by_chance", "compare_total_output"},
            "torus": pair | exploring | {"torus_side"},
            "lone_island": discovery | exploring | {"home_productivity", "travel_cost"},
        }
        unused = set().union(*used.values()) - used[self.economy]
        if self.signal_decay == math.inf:
            unused |= {"imitation_rule", "explorers_listen", "last_periods_news"}
        if self.imitates_by_lottery:
            unused.add("own_signal_by_chance")
        if self.figure_1_signals:
            unused.add("compare_total_output")
        return unused

    @model_validator(mode="after")
    def _check_geography(self) -> Self:
        if self.on_torus and self.torus_side % 2:
            raise InputError(f"torus_side cannot be {self.torus_side}: it must be even.")
        if self.economy in ("two_islands", "torus") and self.initial_on_first > self.n_agents:
            raise InputError(f"initial_on_first cannot be more than n_agents, which is {self.n_agents}.")
        return self

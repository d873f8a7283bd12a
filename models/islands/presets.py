"""The paper's regimes. Each runs under any reading."""

import math
from collections.abc import Mapping
from typing import Any

from ..core import Preset

_FIGURES_6_AND_7 = {"returns_to_scale": 1.4, "periods": 150}
_POOR_SEAS = {**_FIGURES_6_AND_7, "signal_decay": math.inf, "path_dependence": 0.1}
_RICH_SEAS = {
    **_FIGURES_6_AND_7,
    "island_density": 0.4,
    "breakthrough_mean": 5,
    "signal_decay": math.inf,
    "explore_probability": 0.2,
}
_HALF_SEDENTARY = {
    **_FIGURES_6_AND_7,
    "sedentary_share": 0.5,
    "island_density": 0.2,
    "breakthrough_mean": 2,
    "signal_decay": 0,
    "path_dependence": 0,
}


def _with_frontier(name: str, title: str, values: Mapping[str, Any]) -> Preset:
    about = "New islands lie only beyond the known ones: one of the fitted rules of the closest reading."
    values = {**values, "discovery_rule": "frontier"}
    return Preset(name, f"{title}, frontier rule", about, values, listed=False)


PRESETS = (
    Preset("baseline", "Baseline", "Self-sustained growth (Figure 3).", {}),
    Preset(
        "high_opportunities",
        "Rich seas, global news",
        "Many islands, large breakthroughs and news that reaches everyone: the fastest regime.",
        {"island_density": 0.4, "breakthrough_mean": 5, "signal_decay": 0},
    ),
    Preset("no_news", "No imitation", "News of better islands reaches nobody.", {"signal_decay": math.inf}),
    Preset(
        "no_memory",
        "No path dependence",
        "Explorers bring nothing of their past output to a new island, and growth fades (Figure 5d).",
        {"path_dependence": 0},
    ),
    Preset(
        "poor_seas",
        "Poor seas, no news",
        "Finds are rare, small and never copied, so all exploring is a loss (Figure 6a).",
        _POOR_SEAS,
    ),
    Preset(
        "rich_seas",
        "Rich seas, no news",
        "Figure 6d has growth peak at a middling willingness to explore. Only the closest reading agrees.",
        _RICH_SEAS,
    ),
    Preset(
        "half_sedentary",
        "Half never explore",
        "A mix of explorers and sedentary imitators outgrows either kind alone (Figure 7b).",
        _HALF_SEDENTARY,
    ),
    Preset(
        "rationality",
        "Naive against rational",
        "A fully informed individual stays at home, and naive explorers earn more (Figure 13).",
        {
            "economy": "lone_island",
            "explore_probability": 0.05,
            "path_dependence": 0,
            "breakthrough_mean": 5,
            "island_density": 0.15,
            "signal_decay": math.inf,
            "returns_to_scale": 1,
            "periods": 2000,
        },
    ),
    Preset(
        "lock_in",
        "Two islands: lock-in",
        "With no exploring, a head start can lock everyone in to the worse technology (section 4.1).",
        {"economy": "two_islands", "signal_decay": 1, "initial_on_first": 85, "periods": 100},
    ),
    Preset(
        "lock_in_by_chance",
        "Two islands: luck decides",
        "Miners can miss their own island's signal, and the seed decides which technology wins (Figure 1d).",
        {
            "economy": "two_islands",
            "own_signal_by_chance": True,
            "signal_decay": 1,
            "returns_to_scale": 1.4,
            "second_island_productivity": 3,
            "periods": 300,
        },
        listed=False,
    ),
    Preset(
        "torus",
        "Two islands with explorers",
        "Exploring a closed world brings fluctuations but no growth (section 4.2).",
        {"economy": "torus", "initial_on_first": 50, "periods": 400},
    ),
    _with_frontier("frontier", "Baseline", {}),
    _with_frontier("futile_search", "Poor seas", _POOR_SEAS),
    _with_frontier("balance", "Rich seas", _RICH_SEAS),
    _with_frontier("sedentary", "Half never explore", _HALF_SEDENTARY),
)

"""The paper's regimes."""

import math

from ..core import Preset

_FIGURES_6_AND_7 = {"returns_to_scale": 1.4, "periods": 150, "discovery_rule": "frontier"}

PRESETS = (
    Preset("baseline", "Baseline", "Self-sustained growth under the printed rules (Figure 3).", {}),
    Preset(
        "frontier",
        "Baseline, frontier rule",
        "New islands lie only beyond the known ones: the reading that fits most published results.",
        {"discovery_rule": "frontier"},
    ),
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
        "futile_search",
        "Poor seas, no news",
        "Finds are rare, small and never copied, so all exploring is a loss (Figure 6a).",
        {**_FIGURES_6_AND_7, "signal_decay": math.inf, "path_dependence": 0.1},
    ),
    Preset(
        "balance",
        "Rich seas, no news",
        "Growth is fastest at a middling willingness to explore (Figure 6d).",
        {
            **_FIGURES_6_AND_7,
            "island_density": 0.4,
            "breakthrough_mean": 5,
            "signal_decay": math.inf,
            "explore_probability": 0.2,
        },
    ),
    Preset(
        "sedentary",
        "Half never explore",
        "A mix of explorers and sedentary imitators outgrows either kind alone (Figure 7b).",
        {
            **_FIGURES_6_AND_7,
            "sedentary_share": 0.5,
            "island_density": 0.2,
            "breakthrough_mean": 2,
            "signal_decay": 0,
            "path_dependence": 0,
        },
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
    ),
    Preset(
        "torus",
        "Two islands with explorers",
        "Exploring a closed world brings fluctuations but no growth (section 4.2).",
        {"economy": "torus", "initial_on_first": 50, "periods": 400},
    ),
)

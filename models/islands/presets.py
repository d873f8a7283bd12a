"""The paper's regimes."""

import math

from ..core import Preset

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
        "lock_in",
        "Two islands: lock-in",
        "With no exploring, a head start can lock everyone in to the worse technology (section 4.1).",
        {"economy": "two_islands", "signal_decay": 0.01, "initial_on_first": 85, "periods": 50},
    ),
    Preset(
        "torus",
        "Two islands with explorers",
        "Exploring a closed world brings fluctuations but no growth (section 4.2).",
        {"economy": "torus", "initial_on_first": 50, "periods": 400},
    ),
)

"""The five scenarios of Table 1, and points from the paper's search for the best R&D intensity."""

from ..core import Change, Preset


def with_share(shares: tuple[float, ...], position: int, share: float) -> tuple[float, ...]:
    """`shares` with one of them set and the others scaled in proportion, as in Figures 9 and 10."""
    scale = (1 - share) / (sum(shares) - shares[position])
    return tuple(share if i == position else round(other * scale, 12) for i, other in enumerate(shares))


PRESETS = (
    Preset("benchmark", "Benchmark", "The paper's five industries, as in its appendix (Figures 1-4).", {}),
    Preset(
        "permanent",
        "Permanent R&D increase",
        "Every industry spends a quarter more on R&D, for good (Table 1).",
        {"rd_multiplier": 1.25},
    ),
    Preset(
        "temporary",
        "Temporary R&D increase",
        "Every industry doubles its R&D for the first five periods (Table 1).",
        {"rd_multiplier": 2},
        (Change(5, {"rd_multiplier": 1}),),
    ),
    Preset(
        "no_spillovers",
        "No spillovers",
        "No industry learns from another's R&D (Table 1).",
        {"spillover_multiplier": 0},
    ),
    Preset(
        "no_rd",
        "No R&D",
        "The laboratories close; only the R&D of period 0 still bears fruit (Table 1).",
        {"rd_multiplier": 0},
    ),
    Preset(
        "high_tech_rd",
        "More high-tech R&D",
        "Industry 2 spends 16% of its sales on R&D, the paper's best for a patient society (Figure 5).",
        {"rd_intensity[2]": 0.16},
    ),
    Preset(
        "medium_tech_rd",
        "More medium-tech R&D",
        "Industry 3 triples its R&D, to 6% of its sales (Figure 6).",
        {"rd_intensity[3]": 0.06},
    ),
    Preset(
        "strong_spillovers",
        "Strong high-tech spillovers",
        "Industry 2's R&D is eight times as useful to the others, and it spends 25% on it (Figures 7-8).",
        {"spillovers_sent[2]": 8, "rd_intensity[2]": 0.25},
    ),
    Preset(
        "high_tech_demand",
        "A taste for high-tech",
        "Rich households spend half their consumption on industry 2's good (Figures 9-10).",
        {"asymptotic_shares": with_share((0.05, 0.15, 0.2, 0.25, 0.35), 1, 0.5)},
    ),
    Preset(
        "as_printed",
        "As printed",
        "Eqs. 10 and 17 exactly as printed. Growth is faster than the paper reports.",
        {"spillover_form": "printed", "cap_adjustment": False},
        listed=False,
    ),
)

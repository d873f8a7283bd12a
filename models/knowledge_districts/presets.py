"""The paper's experiments."""

from ..core import Preset

_OPTIMUM = {"view": 15, "jump": 50, "absorption_threshold": 999, "patent_duration": 1, "periods": 250}
# The paper gives its "high capability to observe and absorb" no numbers: ours are fitted to Table 5.
_PATENT = {"regions": 1, "producers": 0, "view": 6, "absorption_threshold": 12, "periods": 500}

RESEARCH_AT_THE_WAGE = {
    "research_price": "wage",
    "move_rule": "out_of_reach",
    "closed_sites_visible": False,
    "motivation_threshold": 5,
}
"""A second reading, chosen with Table 2 in view, under which a few producers do better together."""

PRESETS = (
    Preset("typical", "Typical", "Firms see and copy little. Scattered producers do best (Table 3).", {}),
    Preset(
        "optimum",
        "Optimum",
        "Firms see far, move far and can copy anything, and each region has 4 producers (Table 2).",
        {**_OPTIMUM, "producers": 4},
    ),
    Preset(
        "optimum_wage",
        "Optimum, costly",
        "Research is paid at the wage, and a district wins: a reading fitted to Table 2.",
        {**_OPTIMUM, "producers": 4, **RESEARCH_AT_THE_WAGE},
    ),
    Preset(
        "mixed",
        "Mixed",
        "Each seed draws its own view, jump, threshold and patent duration around Typical's (Table 4).",
        {"mixed": True},
    ),
    Preset(
        "patent",
        "Patents: 1 cycle",
        "One region, no producers: the benchmark of Table 5. Its view and threshold are fitted.",
        {**_PATENT, "patent_duration": 1},
    ),
    Preset(
        "long_patent",
        "Patents: 233 cycles",
        "The same economy with the longest patents of Table 5. Its view and threshold are fitted.",
        {**_PATENT, "patent_duration": 233},
    ),
    Preset(
        "no_innovation",
        "No innovation",
        "Nobody learns or copies, and the market drives the price down to the lowest unit cost (4.2).",
        {**_PATENT, "learning_rate": 0, "absorption_threshold": 0, "periods": 2000},
    ),
)

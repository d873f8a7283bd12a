"""The paper's experiments."""

from ..core import Preset
from .params import PATENT_THRESHOLD, PATENT_VIEW

_OPTIMUM = {"view": 15, "jump": 50, "absorption_threshold": 999, "patent_duration": 1, "periods": 250}
_PATENT = {
    "regions": 1,
    "producers": 0,
    "view": PATENT_VIEW,
    "absorption_threshold": PATENT_THRESHOLD,
    "periods": 500,
}

RESEARCH_AT_THE_WAGE = {
    "research_price": "wage",
    "move_rule": "out_of_reach",
    "closed_sites_visible": False,
    "motivation_threshold": 5,
}
"""The rules of `optimum_wage`, chosen with Table 2 in view. They overshoot Table 3: prefer `closest`."""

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
        listed=False,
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
